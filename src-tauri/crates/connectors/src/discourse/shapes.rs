//! What the forum sends. Keys are often absent or null, and plugins add their own. E-mail and IP addresses
//! have no field here, so they are never read.

use crate::http::Reply;
use anteroom_engine::model::{SetAside, Time};
use serde::{Deserialize, Deserializer};
use serde_json::Value;

pub(super) const LIKE: i64 = 2;
/// The flag type of a hold. Unlike spam and inappropriate, it costs the author no trust level. Staff still see it
/// among the flags on their profile.
pub(super) const OFF_TOPIC: i64 = 3;
/// The `hidden_reason_id` of a post that the forum hid along with silencing its author.
pub(super) const HIDDEN_WITH_SILENCE: i64 = 3;

pub(super) fn or_default<'de, D: Deserializer<'de>, T: Deserialize<'de> + Default>(
    from: D,
) -> Result<T, D::Error> {
    Option::deserialize(from).map(Option::unwrap_or_default)
}

#[derive(Deserialize)]
pub(super) struct Me {
    pub id: i64,
    pub username: String,
    #[serde(default, deserialize_with = "or_default")]
    pub staff: bool,
    #[serde(default, deserialize_with = "or_default")]
    pub can_review: bool,
    #[serde(default)]
    pub groups: Vec<Group>,
}

#[derive(Deserialize)]
pub(super) struct Group {
    pub id: i64,
    pub name: String,
}

#[derive(Clone, Copy, Deserialize)]
pub(super) struct Reference {
    pub id: i64,
}

#[derive(Clone, Default, Deserialize)]
pub(super) struct ForumPost {
    pub id: i64,
    pub topic_id: i64,
    pub post_number: i64,
    pub post_type: Option<i64>,
    /// What a system line is about, such as `closed.enabled`.
    pub action_code: Option<String>,
    pub reply_to_post_number: Option<i64>,
    pub created_at: Option<Time>,
    pub updated_at: Option<Time>,
    pub version: Option<i64>,
    pub raw: Option<String>,
    pub cooked: Option<String>,
    /// Null once the account is deleted.
    pub user_id: Option<i64>,
    pub username: Option<String>,
    pub name: Option<String>,
    pub trust_level: Option<i64>,
    pub staff: Option<bool>,
    pub topic_title: Option<String>,
    #[serde(default, deserialize_with = "or_default")]
    pub hidden: bool,
    /// It stays once the post is unhidden.
    pub hidden_reason_id: Option<i64>,
    #[serde(default)]
    pub notice: Value,
    #[serde(default, deserialize_with = "or_default")]
    pub locked: bool,
    #[serde(default, deserialize_with = "or_default")]
    pub user_deleted: bool,
    pub deleted_at: Option<Time>,
    pub deleted_by: Option<Reference>,
    /// 0 for none. It need not be the item with the flags.
    #[serde(default, deserialize_with = "or_default")]
    pub reviewable_id: i64,
    #[serde(default, deserialize_with = "or_default")]
    pub reviewable_score_pending_count: i64,
    #[serde(default, deserialize_with = "or_default")]
    pub actions_summary: Vec<ActionCount>,
    /// Pieced together from a queue item, which does not say whether it is locked.
    #[serde(skip)]
    pub partial: bool,
}

#[derive(Clone, Deserialize)]
pub(super) struct ActionCount {
    id: i64,
    count: Option<i64>,
}

impl ForumPost {
    pub fn list(list: &[Value], set_aside: &mut Vec<SetAside>) -> Vec<Self> {
        Reply::items(list, |post| format!("post {}", post["id"].as_i64().unwrap_or_default()), set_aside)
    }

    /// Not a system line or a whisper between staff.
    pub fn is_for_readers(&self) -> bool {
        matches!(self.post_type, None | Some(1 | 2))
    }

    pub fn stands(&self) -> bool {
        !self.hidden && !self.user_deleted && self.deleted_at.is_none()
    }

    pub fn has_likes(&self) -> bool {
        self.actions_summary.iter().any(|action| action.id == LIKE && action.count > Some(0))
    }

    /// An author's edit withdraws the flag that hid the post. A moderator's unhiding leaves it.
    pub fn still_has_hold_flag(&self) -> bool {
        self.actions_summary.iter().any(|action| action.id == OFF_TOPIC && action.count > Some(0))
    }

    /// Anyone can type a reference, so it counts only in a post by staff.
    pub fn carries(&self, reference: &str) -> bool {
        let text = self.raw.as_ref().or(self.cooked.as_ref());
        let last_line = text.and_then(|text| text.trim_end().lines().last());
        self.staff == Some(true)
            && self.deleted_at.is_none()
            && last_line.is_some_and(|line| line.contains(reference))
    }
}

#[derive(Clone, Default, Deserialize)]
#[serde(default)]
pub(super) struct Topic {
    pub id: i64,
    pub title: Option<String>,
    #[serde(deserialize_with = "or_default")]
    pub closed: bool,
    #[serde(deserialize_with = "or_default")]
    pub archived: bool,
    pub deleted_at: Option<Time>,
    pub archetype: Option<String>,
    pub queued_posts_count: Option<i64>,
    pub post_stream: Stream,
}

#[derive(Clone, Default, Deserialize)]
#[serde(default)]
pub(super) struct Stream {
    pub posts: Vec<Value>,
}

impl Topic {
    pub fn is_private(&self) -> bool {
        self.archetype.as_deref() == Some("private_message")
    }

    /// For searching a topic, where a post that cannot be read is simply not the one.
    pub fn posts(&self) -> Vec<ForumPost> {
        ForumPost::list(&self.post_stream.posts, &mut Vec::new())
    }
}

/// One account, as any of several lists describes it. Each gives a different part.
#[derive(Clone, Default, Deserialize)]
pub(super) struct User {
    pub id: i64,
    pub username: Option<String>,
    pub name: Option<String>,
    pub created_at: Option<Time>,
    pub trust_level: Option<i64>,
    pub moderator: Option<bool>,
    pub admin: Option<bool>,
    pub silenced_till: Option<Time>,
}

impl User {
    pub fn absorb(&mut self, other: User) {
        self.id = other.id;
        self.username = other.username.or(self.username.take());
        self.name = other.name.or(self.name.take());
        self.created_at = other.created_at.or(self.created_at);
        self.trust_level = other.trust_level.or(self.trust_level);
        self.moderator = other.moderator.or(self.moderator);
        self.admin = other.admin.or(self.admin);
        self.silenced_till = other.silenced_till.or(self.silenced_till);
    }

    /// Accounts with a negative id are the forum's own bots.
    pub fn is_staff(&self) -> Option<bool> {
        if self.id < 0 { Some(true) } else { self.moderator.max(self.admin) }
    }
}
