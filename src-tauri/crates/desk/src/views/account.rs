//! An account, for display.

use crate::place::Place;
use anteroom_engine::model::{Account, AccountId, Approval, Followers, Sanction, SignUp, Time};
use serde::Serialize;
use ts_rs::TS;

#[derive(Debug, Clone, PartialEq, Serialize, TS)]
pub struct AccountView {
    pub id: AccountId,
    pub name: String,
    pub display_name: Option<String>,
    pub url: Option<String>,
    /// Only its id was ever seen.
    pub unknown: bool,
    pub created_at: Option<Time>,
    pub reputation: Option<f64>,
    pub local: bool,
    pub server: Option<String>,
    pub moderator: bool,
    pub approval: Approval,
    pub verified: bool,
    pub approved_submitter: bool,
    pub suspended_at_home: bool,
    pub followers: Followers,
    pub dealings: Option<bool>,
    pub sanctions: Vec<Sanction>,
    pub sign_up: Option<SignUp>,
    /// Why the report rules would never act on it, as clauses.
    pub protections: Vec<String>,
}

/// Only a web address is ever offered for opening.
pub(crate) fn web_address(address: &Option<String>) -> Option<String> {
    let url = url::Url::parse(address.as_deref()?).ok()?;
    matches!(url.scheme(), "http" | "https").then(|| url.into())
}

impl AccountView {
    pub(crate) fn of(place: &Place, account: &Account) -> Self {
        Self {
            id: account.id.clone(),
            name: account.name().to_owned(),
            display_name: account.display_name.clone().filter(|name| !name.trim().is_empty()),
            url: web_address(&account.url),
            unknown: account.unknown,
            created_at: account.created_at,
            reputation: account.reputation,
            local: account.local,
            server: account.server.clone(),
            moderator: account.moderator,
            approval: account.approval(),
            verified: account.is_verified(),
            approved_submitter: account.is_approved_submitter(),
            suspended_at_home: account.suspended_at_home,
            followers: account.followers,
            dealings: account.dealings,
            sanctions: account.sanctions().to_vec(),
            sign_up: account.sign_up.clone(),
            protections: match account.is_applicant() {
                true => place.rules.standing(account),
                false => place.rules.safeguards(account),
            },
        }
    }
}
