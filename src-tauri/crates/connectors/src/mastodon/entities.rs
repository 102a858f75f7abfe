//! The server's records, cut down to what Anteroom uses. E-mail and IP addresses have no field here, so they
//! cannot be kept. Nearly everything is optional, because one server sends null where another sends nothing.

use anteroom_engine::model::{Account, AccountId, HouseRule, PostId, Time};
use serde::Deserialize;
use serde_json::Value;

pub(super) const ADMINISTRATOR: u64 = 0x1;
pub(super) const VIEW_DASHBOARD: u64 = 0x8;
pub(super) const MANAGE_REPORTS: u64 = 0x10;
pub(super) const MANAGE_FEDERATION: u64 = 0x20;
pub(super) const MANAGE_USERS: u64 = 0x400;

#[derive(Deserialize)]
pub(super) struct Role {
    name: Option<String>,
    /// A bit mask, written as a decimal string.
    permissions: Option<Value>,
}

impl Role {
    fn may(&self, any_of: u64) -> bool {
        let bits = self.permissions.as_ref().and_then(|bits| bits.as_u64().or(bits.as_str()?.parse().ok()));
        bits.unwrap_or_default() & (any_of | ADMINISTRATOR) != 0
    }

    /// GoToSocial's moderators have the name and no permissions.
    fn is_staff(&self) -> bool {
        self.may(MANAGE_REPORTS | MANAGE_USERS) || self.name.as_deref() == Some("moderator")
    }
}

/// The token's owner.
#[derive(Deserialize)]
pub(super) struct Me {
    pub id: String,
    pub username: String,
    role: Option<Role>,
}

impl Me {
    pub fn may(&self, permission: u64) -> bool {
        self.role.as_ref().is_some_and(|role| role.may(permission))
    }
}

/// An account as anyone sees it.
#[derive(Deserialize)]
pub(super) struct Profile {
    pub id: AccountId,
    pub acct: String,
    display_name: Option<String>,
    pub url: Option<String>,
    /// Mastodon rounds it down to midnight.
    pub created_at: Option<Time>,
    pub bot: Option<bool>,
    /// `Some(None)` for null, which remote accounts often have.
    #[serde(default, deserialize_with = "present")]
    pub hide_collections: Option<Option<bool>>,
    pub statuses_count: Option<i64>,
    /// A date without a time.
    pub last_status_at: Option<String>,
    // Only shown, so nothing in these makes the record unreadable.
    #[serde(default)]
    pub note: Value,
    #[serde(default)]
    pub fields: Value,
    #[serde(default)]
    pub avatar_static: Value,
    #[serde(default)]
    pub header_static: Value,
    #[serde(default)]
    pub followers_count: Value,
    #[serde(default)]
    pub following_count: Value,
    #[serde(default)]
    pub moved: Value,
}

fn present<'de, D: serde::Deserializer<'de>>(from: D) -> Result<Option<Option<bool>>, D::Error> {
    Option::deserialize(from).map(Some)
}

/// One spelling for a server. Mastodon's admin API has punycode, and everything else Unicode.
pub(super) fn server_name(domain: &str) -> String {
    url::Host::parse(domain).map_or_else(|_| domain.to_lowercase(), |host| host.to_string())
}

impl Profile {
    pub fn is_member(&self) -> bool {
        !self.acct.contains('@')
    }

    /// A member who is not marked as automated. A bot answers and is followed by anybody.
    pub fn is_a_person_here(&self) -> bool {
        self.is_member() && self.bot != Some(true)
    }

    pub fn to_model(&self) -> Account {
        Account {
            name: self.acct.clone(),
            display_name: self.display_name.clone().filter(|name| !name.is_empty()),
            url: self.url.clone(),
            created_at: self.created_at,
            local: self.is_member(),
            server: self.acct.split_once('@').map(|(_, server)| server_name(server)),
            ..Account::new(self.id.clone())
        }
    }
}

/// An account as moderators see it.
#[derive(Deserialize)]
pub(super) struct AdminAccount {
    pub id: AccountId,
    pub username: String,
    /// Absent for a member.
    pub domain: Option<String>,
    pub created_at: Time,
    pub account: Profile,
    role: Option<Role>,
    confirmed: Option<bool>,
    approved: Option<bool>,
    suspended: Option<bool>,
    silenced: Option<bool>,
    disabled: Option<bool>,
    sensitized: Option<bool>,
    pub invite_request: Option<String>,
}

impl AdminAccount {
    pub fn is_suspended(&self) -> bool {
        self.suspended == Some(true)
    }

    pub fn is_silenced(&self) -> bool {
        self.silenced == Some(true)
    }

    pub fn is_frozen(&self) -> bool {
        self.disabled == Some(true)
    }

    pub fn is_marked_sensitive(&self) -> bool {
        self.sensitized == Some(true)
    }

    pub fn is_admitted(&self) -> bool {
        self.approved == Some(true)
    }

    /// GoToSocial calls every remote account unapproved.
    pub fn is_pending(&self) -> bool {
        self.domain.is_none() && self.approved == Some(false) && !self.is_suspended()
    }

    pub fn is_unconfirmed(&self) -> bool {
        self.confirmed == Some(false)
    }

    /// Who it is, without its standing.
    pub fn to_model(&self) -> Account {
        Account {
            id: self.id.clone(),
            created_at: Some(self.created_at),
            local: self.domain.is_none(),
            server: self.domain.as_deref().map(server_name),
            moderator: self.domain.is_none() && self.role.as_ref().is_some_and(Role::is_staff),
            email_verified: self.confirmed == Some(true),
            ..self.account.to_model()
        }
    }
}

#[derive(Deserialize)]
pub(super) struct AdminReport {
    pub id: String,
    pub action_taken: bool,
    pub action_taken_at: Option<Time>,
    pub action_taken_by_account: Option<AdminAccount>,
    pub assigned_account: Option<AdminAccount>,
    pub category: Option<String>,
    pub comment: Option<String>,
    pub created_at: Option<Time>,
    pub account: AdminAccount,
    pub target_account: AdminAccount,
    /// Read one by one, so that a malformed post does not hide its report.
    pub statuses: Option<Vec<Value>>,
    pub rules: Option<Vec<HouseRule>>,
    /// A copy went to the account's own server. GoToSocial also sets it on one that came from elsewhere.
    pub forwarded: Option<bool>,
}

impl AdminReport {
    pub fn post_ids(&self) -> impl Iterator<Item = PostId> {
        self.statuses.iter().flatten().filter_map(|status| status["id"].as_str()).map(PostId::from)
    }
}
