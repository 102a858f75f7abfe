//! What a post carries besides its own words.

use super::{Post, signs};
use serde::{Deserialize, Serialize};
use ts_rs::TS;

const DETAILS: &str = "anteroom.details";

/// All its words are plain text.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize, TS)]
#[serde(default)]
#[non_exhaustive]
pub struct PostDetails {
    pub content_warning: Option<String>,
    /// Marked as sensitive or not safe for work.
    pub sensitive: bool,
    pub quote: Option<QuotedPost>,
    pub card: Option<LinkCard>,
    /// A poll's options.
    pub poll: Vec<String>,
    /// In the order of [`Post::media`].
    pub attachments: Vec<Attachment>,
}

#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize, TS)]
#[serde(default)]
#[non_exhaustive]
pub struct QuotedPost {
    pub author: String,
    pub text: String,
    pub url: Option<String>,
    /// Why the server does not show it, as a clause.
    pub withheld: Option<String>,
}

/// What the server found at an address that the post links.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize, TS)]
#[serde(default)]
#[non_exhaustive]
pub struct LinkCard {
    pub url: String,
    pub title: String,
    pub description: String,
}

#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize, TS)]
#[serde(default)]
#[non_exhaustive]
pub struct Attachment {
    pub kind: AttachmentKind,
    /// A small copy on the moderator's own server or its media host, never an address on the author's server.
    pub preview: Option<String>,
}

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Serialize, Deserialize, TS)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum AttachmentKind {
    #[default]
    Picture,
    Video,
    Audio,
    Other,
}

impl Post {
    pub fn details(&self) -> PostDetails {
        signs::get_json(&self.handles, DETAILS).unwrap_or_default()
    }

    /// A record without them leaves the stored ones alone. Empty ones clear them.
    pub fn set_details(&mut self, details: &PostDetails) {
        match *details == PostDetails::default() {
            true => signs::set(&mut self.handles, DETAILS, None),
            false => signs::set_json(&mut self.handles, DETAILS, details),
        }
    }

    /// This record is blank, and so says nothing of them.
    pub(super) fn leave_details_alone(&mut self) {
        self.handles.remove(DETAILS);
    }
}
