//! Posts, the threads they stand in, and catch-up notices.

use super::{AccountId, Handles, PostId, ThreadId, Time, is_default, merge_handles, signs};
use crate::text;
use serde::{Deserialize, Serialize};
use ts_rs::TS;

#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Post {
    pub id: PostId,
    pub author: AccountId,
    pub thread: ThreadId,
    #[serde(skip_serializing_if = "is_default")]
    pub parent: Option<PostId>,
    #[serde(skip_serializing_if = "is_default")]
    pub kind: PostKind,
    #[serde(skip_serializing_if = "is_default")]
    pub created_at: Option<Time>,
    #[serde(skip_serializing_if = "is_default")]
    pub edited_at: Option<Time>,
    /// Plain text.
    #[serde(skip_serializing_if = "is_default")]
    pub title: Option<String>,
    pub content: String,
    #[serde(skip_serializing_if = "is_default")]
    pub format: Format,
    /// The address that a link post points to.
    #[serde(skip_serializing_if = "is_default")]
    pub link: Option<String>,
    #[serde(skip_serializing_if = "is_default")]
    pub media: Vec<Media>,
    /// The post's own page.
    #[serde(skip_serializing_if = "is_default")]
    pub url: Option<String>,
    #[serde(skip_serializing_if = "is_default")]
    pub label: Option<Label>,
    #[serde(skip_serializing_if = "is_default")]
    pub presence: Presence,
    /// It was held once and let through, here or by a colleague. The autopilot never holds it again.
    #[serde(skip_serializing_if = "is_default")]
    pub released: bool,
    /// Published before the community was connected, or fetched only as context or evidence: never gated.
    #[serde(skip_serializing_if = "is_default")]
    pub history: bool,
    /// Not written for everyone, so never linked or quoted in public.
    #[serde(skip_serializing_if = "is_default")]
    pub private: bool,
    /// When the platform began to hide it.
    #[serde(skip_serializing_if = "is_default")]
    pub held_at: Option<Time>,
    #[serde(skip_serializing_if = "is_default")]
    pub ruling: Option<Ruling>,
    /// The author's reputation when the post was first seen.
    #[serde(skip_serializing_if = "is_default")]
    pub reputation_then: Option<f64>,
    #[serde(skip_serializing_if = "is_default")]
    pub link_added_at: Option<Time>,
    #[serde(skip_serializing_if = "is_default")]
    pub handles: Handles,
    /// The order of arrival, which settles ties and missing dates. The store assigns it.
    #[serde(skip)]
    pub sequence: i64,
}

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Serialize, Deserialize, TS)]
#[serde(rename_all = "snake_case")]
pub enum PostKind {
    #[default]
    Comment,
    Topic,
}

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Format {
    /// HTML, or text that may hold tags and entities.
    #[default]
    Html,
    Markdown,
}

#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize, TS)]
#[serde(default)]
pub struct Media {
    pub blurhash: Option<String>,
    pub url: Option<String>,
    pub description: Option<String>,
}

/// The known truth about a post, for backtests. It is not a decision.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize, TS)]
#[serde(rename_all = "snake_case")]
pub enum Label {
    Spam,
    Ok,
}

/// Where a post is on its platform, whatever Anteroom thinks of it.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Serialize, Deserialize, TS)]
#[serde(rename_all = "snake_case")]
pub enum Presence {
    #[default]
    Public,
    /// Hidden with Anteroom's hold marker, by any copy.
    Held,
    /// In the platform's own queue, never published.
    Queued,
    /// Taken down by Anteroom as spam or rejected.
    Removed,
    /// Taken down by someone else's own decision, which Anteroom never overturns.
    RemovedByColleague,
    /// Deleted by its author, or gone with its account.
    Withdrawn,
}

impl Presence {
    pub fn is_waiting(self) -> bool {
        matches!(self, Self::Held | Self::Queued)
    }

    pub fn is_gone(self) -> bool {
        matches!(self, Self::Removed | Self::RemovedByColleague | Self::Withdrawn)
    }
}

/// A moderator's decision on the post itself.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize, TS)]
#[serde(rename_all = "snake_case")]
pub enum Ruling {
    Approved,
    Held,
    Rejected,
}

impl Post {
    /// Its place in a thread: by time, with undated posts last in their order of arrival.
    pub fn position(&self) -> (i64, i64) {
        (self.created_at.map_or(i64::MAX, |time| time.timestamp_micros()), self.sequence)
    }

    /// Changes whenever anything a reader would see changes.
    pub fn fingerprint(&self) -> String {
        let parts = [self.title.as_deref(), Some(self.content.trim()), self.link.as_deref()];
        // A server finds out that a link leads to a picture only after the post is out.
        let own = self.media.iter().filter(|media| media.url.is_none() || media.url != self.link);
        let media = own.map(|media| media.blurhash.as_deref().or(media.url.as_deref()));
        text::digest(parts.into_iter().chain(media).map(Option::unwrap_or_default))
    }

    pub(super) fn is_blank(&self) -> bool {
        self.content.is_empty() && self.media.is_empty() && self.link.is_none()
    }

    /// The fresh record, with what only Anteroom knows carried over.
    pub fn updated_by(&self, mut fresh: Post, now: Time) -> Post {
        // Platforms blank a post that is hidden or gone, and our copy is then the only evidence.
        if fresh.presence != Presence::Public && fresh.is_blank() {
            fresh.title = self.title.clone().or(fresh.title);
            fresh.content.clone_from(&self.content);
            fresh.format = self.format;
            fresh.link.clone_from(&self.link);
            fresh.media.clone_from(&self.media);
            fresh.edited_at = fresh.edited_at.max(self.edited_at);
            fresh.leave_details_alone();
        }
        let mut before = self.handles.clone();
        if fresh.presence != self.presence {
            signs::forget_whereabouts(&mut before);
        }
        let waiting = fresh.presence.is_waiting();
        let mut post = Post {
            thread: if fresh.thread.0.is_empty() { self.thread.clone() } else { fresh.thread },
            label: fresh.label.or(self.label),
            released: self.released || fresh.released,
            history: self.history && fresh.history,
            held_at: if waiting { self.held_at.or(fresh.held_at).or(Some(now)) } else { None },
            ruling: self.ruling,
            reputation_then: self.reputation_then.or(fresh.reputation_then),
            link_added_at: self.link_added_at,
            handles: merge_handles(&before, fresh.handles),
            sequence: self.sequence,
            ..fresh
        };
        post.keep_versions_of(self);
        // What a moderator approved was the earlier text.
        if post.note_edit(self, now) && post.ruling == Some(Ruling::Approved) {
            post.ruling = None;
        }
        post
    }
}

#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Thread {
    pub id: ThreadId,
    pub title: Option<String>,
    pub url: Option<String>,
    /// Locked or archived: no notice is posted there.
    pub closed: bool,
}

/// Tells a thread that posts further up have filled in.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct Notice {
    /// A code that the text carries and every copy of Anteroom derives alike, so it is never posted twice.
    pub reference: String,
    pub thread: ThreadId,
    pub links: Vec<PostId>,
    /// Exactly what is posted.
    pub text: String,
    /// The text quotes the linked posts.
    pub full_text: bool,
    pub created_at: Time,
    /// The post it became on the server.
    #[serde(default)]
    pub posted_as: Option<PostId>,
}
