//! A post as the server writes it, and its thread.

use super::api::Api;
use super::entities::Profile;
use super::words::Words;
use anteroom_engine::model::{LinkCard, Post, PostId, PostKind, PostSign, Time};
use serde::Deserialize;
use serde_json::Value;

#[derive(Deserialize)]
pub(super) struct Status {
    pub id: PostId,
    pub account: Profile,
    pub created_at: Time,
    edited_at: Option<Time>,
    pub in_reply_to_id: Option<PostId>,
    #[serde(flatten)]
    pub words: Words,
    visibility: Option<String>,
    local_only: Option<bool>,
    pub url: Option<String>,
    pub replies_count: Option<i64>,
    pub reblog: Option<Value>,
    mentions: Option<Vec<Mention>>,
    #[serde(default)]
    card: Value,
}

#[derive(Deserialize)]
struct Mention {
    acct: String,
}

impl Status {
    pub fn mentions_a_member(&self) -> bool {
        self.mentions.iter().flatten().any(|mention| !mention.acct.contains('@'))
    }

    /// Every member may read it.
    pub fn is_open(&self) -> bool {
        matches!(self.visibility.as_deref(), Some("public" | "unlisted"))
    }

    /// Without its thread, which a post does not name.
    pub fn to_model(&self) -> Post {
        // GoToSocial lets a member backdate a post, which must not pass for a past here.
        let joined_at = self.account.created_at.filter(|_| self.account.is_member());
        let local_only = self.is_open() && self.local_only == Some(true);
        let mut post = Post {
            id: self.id.clone(),
            author: self.account.id.clone(),
            parent: self.in_reply_to_id.clone(),
            kind: if self.in_reply_to_id.is_some() { PostKind::Comment } else { PostKind::Topic },
            created_at: Some(self.created_at).max(joined_at),
            edited_at: self.edited_at,
            url: self.url.clone(),
            private: !self.is_open() || local_only,
            ..self.words.to_model()
        };
        post.set_sign(PostSign::DirectMessage, self.visibility.as_deref() == Some("direct"));
        post.set_sign(PostSign::LocalOnly, local_only);
        post
    }

    /// A link card is among the details, and not the words: the server adds it later, which is no edit.
    pub fn with_details(&self, api: &Api) -> Post {
        let (mut post, mut details) = (self.to_model(), self.words.details(api, &self.account));
        details.card = LinkCard::deserialize(&self.card).ok();
        post.set_details(&details);
        post
    }
}

#[derive(Deserialize)]
pub(super) struct Context {
    /// Oldest first.
    pub ancestors: Vec<Value>,
    pub descendants: Vec<Value>,
    /// Asking has made Mastodon fetch replies from other servers, which this answer lacks.
    #[serde(skip)]
    pub growing: bool,
}
