//! The server's records, cut down to what Anteroom uses. E-mail and IP addresses have no field here, so they
//! cannot be kept. Nearly everything is optional, because one server sends null where another sends nothing.

use anteroom_engine::model::{Account, AccountId, Media, Post, PostId, PostKind, Time};
use serde::Deserialize;
use serde_json::Value;

pub(super) const ADMINISTRATOR: u64 = 0x1;
pub(super) const VIEW_DASHBOARD: u64 = 0x8;
pub(super) const MANAGE_REPORTS: u64 = 0x10;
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
    url: Option<String>,
    /// Mastodon rounds it down to midnight.
    created_at: Option<Time>,
    /// `Some(None)` for null, which remote accounts often have.
    #[serde(default, deserialize_with = "present")]
    pub hide_collections: Option<Option<bool>>,
    pub statuses_count: Option<i64>,
    /// A date without a time.
    pub last_status_at: Option<String>,
}

fn present<'de, D: serde::Deserializer<'de>>(from: D) -> Result<Option<Option<bool>>, D::Error> {
    Option::deserialize(from).map(Some)
}

impl Profile {
    pub fn is_member(&self) -> bool {
        !self.acct.contains('@')
    }

    pub fn to_model(&self) -> Account {
        Account {
            name: self.acct.clone(),
            display_name: self.display_name.clone().filter(|name| !name.is_empty()),
            url: self.url.clone(),
            created_at: self.created_at,
            local: self.is_member(),
            server: self.acct.split_once('@').map(|(_, server)| server.to_owned()),
            ..Account::new(self.id.clone())
        }
    }
}

/// An account as moderators see it.
#[derive(Deserialize)]
pub(super) struct AdminAccount {
    pub id: AccountId,
    pub username: String,
    /// In punycode. Absent for a member.
    pub domain: Option<String>,
    pub created_at: Time,
    pub account: Profile,
    role: Option<Role>,
    confirmed: Option<bool>,
    approved: Option<bool>,
    suspended: Option<bool>,
    silenced: Option<bool>,
    pub invite_request: Option<String>,
}

impl AdminAccount {
    pub fn is_suspended(&self) -> bool {
        self.suspended == Some(true)
    }

    pub fn is_silenced(&self) -> bool {
        self.silenced == Some(true)
    }

    pub fn is_admitted(&self) -> bool {
        self.approved == Some(true)
    }

    /// GoToSocial calls every remote account unapproved.
    pub fn is_pending(&self) -> bool {
        self.domain.is_none() && self.approved == Some(false) && !self.is_suspended()
    }

    /// Who it is, without its standing.
    pub fn to_model(&self) -> Account {
        Account {
            id: self.id.clone(),
            created_at: Some(self.created_at),
            local: self.domain.is_none(),
            server: self.domain.clone(),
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
    pub rules: Option<Vec<Rule>>,
}

impl AdminReport {
    pub fn post_ids(&self) -> impl Iterator<Item = PostId> {
        self.statuses.iter().flatten().filter_map(|status| status["id"].as_str()).map(PostId::from)
    }
}

#[derive(Deserialize)]
pub(super) struct Rule {
    pub text: String,
}

#[derive(Deserialize)]
pub(super) struct Status {
    pub id: PostId,
    pub account: Profile,
    pub created_at: Time,
    edited_at: Option<Time>,
    pub in_reply_to_id: Option<PostId>,
    pub content: Option<String>,
    spoiler_text: Option<String>,
    visibility: Option<String>,
    pub url: Option<String>,
    pub replies_count: Option<i64>,
    pub reblog: Option<Value>,
    mentions: Option<Vec<Mention>>,
    media_attachments: Option<Vec<Media>>,
    poll: Option<Poll>,
}

#[derive(Deserialize)]
struct Mention {
    acct: String,
}

#[derive(Deserialize)]
struct Poll {
    options: Vec<PollOption>,
}

#[derive(Deserialize)]
struct PollOption {
    title: String,
}

impl Status {
    pub fn mentions_a_member(&self) -> bool {
        self.mentions.iter().flatten().any(|mention| !mention.acct.contains('@'))
    }

    /// Without its thread, which a post does not name. Its link preview is left out too: the server adds that
    /// later, and it would look like an edit.
    pub fn to_model(&self) -> Post {
        let mut content = self.content.clone().unwrap_or_default();
        for option in self.poll.iter().flat_map(|poll| &poll.options) {
            content += &format!("<p>○ {}</p>", option.title.replace('&', "&amp;").replace('<', "&lt;"));
        }
        Post {
            id: self.id.clone(),
            author: self.account.id.clone(),
            parent: self.in_reply_to_id.clone(),
            kind: if self.in_reply_to_id.is_some() { PostKind::Comment } else { PostKind::Topic },
            created_at: Some(self.created_at),
            edited_at: self.edited_at,
            title: self.spoiler_text.clone().filter(|warning| !warning.is_empty()),
            content,
            media: self.media_attachments.clone().unwrap_or_default(),
            url: self.url.clone(),
            private: !matches!(self.visibility.as_deref(), Some("public" | "unlisted")),
            ..Post::default()
        }
    }
}

#[derive(Deserialize)]
pub(super) struct Context {
    /// Oldest first.
    pub ancestors: Vec<Value>,
    pub descendants: Vec<Value>,
}
