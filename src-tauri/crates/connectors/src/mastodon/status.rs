//! A post as the server writes it, and its thread.

use super::entities::Profile;
use anteroom_engine::model::{Media, Post, PostId, PostKind, PostSign, Time};
use anteroom_engine::text::plain;
use serde::Deserialize;
use serde_json::Value;

/// GoToSocial adds notes of its own after a post's text. No author's markup keeps this class.
const SERVERS_NOTE: &str = r#"<div class="gts-system-message "#;
const FILES_NOTE: &str = "gts-placeholder-attachments";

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
    local_only: Option<bool>,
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

/// Only their names are kept. Their addresses are on the author's server, which would learn who had looked.
fn undownloaded_files(note: &str) -> impl Iterator<Item = Media> {
    note.split("<li>").skip(1).map(|item| {
        let name = plain(&Post {
            content: item.split("</li>").next().unwrap_or_default().into(),
            ..Post::default()
        });
        Media { description: Some(format!("Not downloaded by your server: {name}")), ..Media::default() }
    })
}

impl Status {
    pub fn mentions_a_member(&self) -> bool {
        self.mentions.iter().flatten().any(|mention| !mention.acct.contains('@'))
    }

    /// Every member may read it.
    pub fn is_open(&self) -> bool {
        matches!(self.visibility.as_deref(), Some("public" | "unlisted"))
    }

    /// Without its thread, which a post does not name. Its link preview is left out too: the server adds that
    /// later, and it would look like an edit.
    pub fn to_model(&self) -> Post {
        let mut parts = self.content.as_deref().unwrap_or_default().split(SERVERS_NOTE);
        let mut content = parts.next().unwrap_or_default().to_owned();
        let undownloaded = parts.filter(|note| note.starts_with(FILES_NOTE)).flat_map(undownloaded_files);
        for option in self.poll.iter().flat_map(|poll| &poll.options) {
            content += &format!("<p>○ {}</p>", option.title.replace('&', "&amp;").replace('<', "&lt;"));
        }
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
            title: self.spoiler_text.clone().filter(|warning| !warning.is_empty()),
            content,
            media: self.media_attachments.iter().flatten().cloned().chain(undownloaded).collect(),
            url: self.url.clone(),
            private: !self.is_open() || local_only,
            ..Post::default()
        };
        post.set_sign(PostSign::DirectMessage, self.visibility.as_deref() == Some("direct"));
        post.set_sign(PostSign::LocalOnly, local_only);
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
