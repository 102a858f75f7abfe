//! An account: what its platform says of it, and what moderators marked here.

use super::{AccountId, Handles, Time, is_default, merge_handles, signs};
use serde::{Deserialize, Serialize};
use ts_rs::TS;

#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Account {
    pub id: AccountId,
    /// What a moderator would type: `ada` or `ada@far.example`.
    #[serde(skip_serializing_if = "is_default")]
    pub name: String,
    #[serde(skip_serializing_if = "is_default")]
    pub display_name: Option<String>,
    /// The account's page, for "open on the server".
    #[serde(skip_serializing_if = "is_default")]
    pub url: Option<String>,
    /// Only its id was ever seen.
    #[serde(skip_serializing_if = "is_default")]
    pub unknown: bool,
    #[serde(skip_serializing_if = "is_default")]
    pub created_at: Option<Time>,
    #[serde(skip_serializing_if = "is_default")]
    pub reputation: Option<f64>,
    pub local: bool,
    /// A remote account's home server.
    #[serde(skip_serializing_if = "is_default")]
    pub server: Option<String>,
    #[serde(skip_serializing_if = "is_default")]
    pub moderator: bool,
    #[serde(skip_serializing_if = "is_default")]
    pub email_verified: bool,
    #[serde(skip_serializing_if = "is_default")]
    pub phone_verified: bool,
    #[serde(skip_serializing_if = "is_default")]
    pub suspended_at_home: bool,
    #[serde(skip_serializing_if = "is_default")]
    pub followers: Followers,
    /// Other dealings with members, or standing in a forum. `None` is unknown, never "no".
    #[serde(skip_serializing_if = "is_default")]
    pub dealings: Option<bool>,
    /// When `followers` and `dealings` were looked up. A record without it leaves the stored ones alone.
    #[serde(skip_serializing_if = "is_default")]
    pub safeguards_read_at: Option<Time>,
    /// Restrictions in force. `None` means the source did not look, and keeps the stored list.
    #[serde(skip_serializing_if = "is_default")]
    pub sanctions: Option<Vec<Sanction>>,
    #[serde(skip_serializing_if = "is_default")]
    pub sign_up: Option<SignUp>,
    /// When it was told of a hold, by this copy of Anteroom or a colleague's.
    #[serde(skip_serializing_if = "is_default")]
    pub told_at: Option<Time>,
    /// These three are the account as it arrived. Read them through the methods, which put `marks` first.
    #[serde(skip_serializing_if = "is_default")]
    pub approval: Approval,
    #[serde(skip_serializing_if = "is_default")]
    pub verified: bool,
    #[serde(skip_serializing_if = "is_default")]
    pub approved_submitter: bool,
    #[serde(skip_serializing_if = "is_default")]
    pub marks: Marks,
    #[serde(skip_serializing_if = "is_default")]
    pub handles: Handles,
}

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Serialize, Deserialize, TS)]
#[serde(rename_all = "snake_case")]
pub enum Approval {
    #[default]
    Unapproved,
    Approved,
    Spammer,
}

/// How many members follow an account.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Serialize, Deserialize, TS)]
#[serde(rename_all = "snake_case")]
pub enum Followers {
    #[default]
    Unknown,
    /// The list was empty, but the platform may have left someone out of it.
    NoneSeen,
    /// `Count(0)` is a proven absence.
    Count(u64),
}

/// What decisions have said of an account. Kept apart from the facts, so that neither a sync nor an import
/// can undo a decision, and a backtest can see the account as it was before any.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Marks {
    pub approval: Option<Approval>,
    pub approved_at: Option<Time>,
    pub verified: Option<bool>,
    pub approved_submitter: Option<bool>,
    /// A person undid an automatic action on it, so the autopilot leaves it alone.
    pub left_to_people: bool,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize, TS)]
#[serde(rename_all = "snake_case")]
pub enum SanctionKind {
    Warn,
    Limit,
    Suspend,
    Ban,
    Silence,
}

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize, TS)]
pub struct Sanction {
    pub kind: SanctionKind,
    pub until: Option<Time>,
    /// Anteroom imposed it. Any other sanction is never lifted.
    pub ours: bool,
}

impl Sanction {
    /// Servers round the end of a sanction, so times within a minute are the same.
    pub fn same_as(&self, other: &Sanction) -> bool {
        self.kind == other.kind
            && match (self.until, other.until) {
                (Some(a), Some(b)) => (a - b).num_seconds().abs() < 60,
                (a, b) => a == b,
            }
    }
}

/// A request to join. It stays on the account once settled, so that a later record can close it.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize, TS)]
pub struct SignUp {
    pub pending: bool,
    /// The applicant's own words, as plain text.
    pub reason: String,
}

impl Account {
    pub fn new(id: impl Into<AccountId>) -> Self {
        Self { id: id.into(), local: true, ..Self::default() }
    }

    /// Stands in for an account that posts or reports mention and no record describes.
    pub fn unknown(id: AccountId) -> Self {
        Self { id, unknown: true, ..Self::default() }
    }

    pub fn name(&self) -> &str {
        if self.name.is_empty() { &self.id.0 } else { &self.name }
    }

    pub fn approval(&self) -> Approval {
        self.marks.approval.unwrap_or(self.approval)
    }

    pub fn is_verified(&self) -> bool {
        self.marks.verified.unwrap_or(self.verified)
    }

    pub fn is_approved_submitter(&self) -> bool {
        self.marks.approved_submitter.unwrap_or(self.approved_submitter)
    }

    /// Verified, an approved submitter, or approved.
    pub fn is_vouched_for(&self) -> bool {
        self.is_verified() || self.is_approved_submitter() || self.approval() == Approval::Approved
    }

    pub fn awaits_admission(&self) -> bool {
        self.sign_up.as_ref().is_some_and(|sign_up| sign_up.pending)
    }

    pub fn sanctions(&self) -> &[Sanction] {
        self.sanctions.as_deref().unwrap_or_default()
    }

    pub fn sanction(&self, kind: SanctionKind) -> Option<&Sanction> {
        self.sanctions().iter().find(|sanction| sanction.kind == kind)
    }

    /// A file's record replaces the stored one whole, apart from what happened here.
    pub fn replaced_by(&self, fresh: Account) -> Account {
        let profile = fresh.profile();
        let mut account = Account {
            marks: self.marks.clone(),
            told_at: fresh.told_at.or(self.told_at),
            handles: signs::carried_over(&self.handles, fresh.handles),
            ..fresh
        };
        if let Some(profile) = profile {
            account.set_profile(&profile);
        }
        account
    }

    /// A server describes an account in pieces, so what a fresh record leaves out is kept.
    pub fn updated_by(&self, mut fresh: Account) -> Account {
        if fresh.unknown {
            return self.clone();
        }
        for sanction in fresh.sanctions.iter_mut().flatten() {
            sanction.ours |= self.sanctions().iter().any(|known| known.ours && known.same_as(sanction));
        }
        let safeguards = if fresh.safeguards_read_at.is_some() { &fresh } else { self };
        let mut account = Account {
            followers: safeguards.followers,
            dealings: safeguards.dealings,
            safeguards_read_at: safeguards.safeguards_read_at,
            suspended_at_home: if fresh.sanctions.is_some() { &fresh } else { self }.suspended_at_home,
            approval: if is_default(&fresh.approval) { self.approval } else { fresh.approval },
            name: if fresh.name.is_empty() { self.name.clone() } else { fresh.name },
            display_name: fresh.display_name.or_else(|| self.display_name.clone()),
            url: fresh.url.or_else(|| self.url.clone()),
            created_at: fresh.created_at.or(self.created_at),
            reputation: fresh.reputation.or(self.reputation),
            sanctions: fresh.sanctions.or_else(|| self.sanctions.clone()),
            sign_up: fresh.sign_up.or_else(|| self.sign_up.clone()),
            told_at: self.told_at.or(fresh.told_at),
            marks: self.marks.clone(),
            handles: merge_handles(&self.handles, fresh.handles),
            ..fresh
        };
        account.keep_profile_of(self);
        account.disown_lifted_measures();
        account
    }
}
