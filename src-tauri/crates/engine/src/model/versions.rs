//! What a post said before it was edited, and what it said when it was reported.

use super::{Format, Media, Post, PostId, Report, Time, is_default, signs};
use serde::{Deserialize, Serialize};
use std::collections::BTreeMap;

const VERSIONS: &str = "anteroom.versions";
const AS_REPORTED: &str = "anteroom.as_reported";
/// Past this many, versions are dropped from the middle.
const MAX_VERSIONS: usize = 12;

#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct Version {
    /// When it was written, by the post's own account.
    pub at: Option<Time>,
    #[serde(skip_serializing_if = "is_default")]
    pub title: Option<String>,
    pub content: String,
    #[serde(skip_serializing_if = "is_default")]
    pub format: Format,
    #[serde(skip_serializing_if = "is_default")]
    pub link: Option<String>,
    #[serde(skip_serializing_if = "is_default")]
    pub media: Vec<Media>,
}

impl Version {
    pub fn of(post: &Post) -> Self {
        Self {
            at: post.edited_at.or(post.created_at),
            title: post.title.clone(),
            content: post.content.clone(),
            format: post.format,
            link: post.link.clone(),
            media: post.media.clone(),
        }
    }

    /// A picture's address changes when a server moves or refetches it, which is no edit.
    pub fn says_the_same_as(&self, other: &Self) -> bool {
        (&self.title, self.content.trim(), &self.link) == (&other.title, other.content.trim(), &other.link)
            && (self.at == other.at
                || self.media.iter().map(|it| &it.blurhash).eq(other.media.iter().map(|it| &it.blurhash)))
    }
}

impl Post {
    /// Oldest first, without the current one.
    pub fn earlier_versions(&self) -> Vec<Version> {
        signs::get_json(&self.handles, VERSIONS).unwrap_or_default()
    }

    /// From the server's own history. Those that Anteroom saw itself are kept beside them.
    pub fn set_earlier_versions(&mut self, versions: &[Version]) {
        signs::set_json(&mut self.handles, VERSIONS, &versions);
    }

    pub(super) fn keep_versions_of(&mut self, before: &Post) {
        let replaced = Some(Version::of(before))
            .filter(|old| !before.is_blank() && !old.says_the_same_as(&Version::of(self)));
        if replaced.is_none() && signs::get(&self.handles, VERSIONS) == signs::get(&before.handles, VERSIONS)
        {
            return;
        }
        let mut versions = Vec::<Version>::new();
        for version in before.earlier_versions().into_iter().chain(replaced).chain(self.earlier_versions()) {
            if !versions.iter().any(|known| known.at == version.at && known.says_the_same_as(&version)) {
                versions.push(version);
            }
        }
        versions.sort_by_key(|version| version.at);
        let surplus = versions.len().saturating_sub(MAX_VERSIONS);
        versions.drain(versions.len().min(MAX_VERSIONS / 2)..versions.len().min(MAX_VERSIONS / 2) + surplus);
        self.set_earlier_versions(&versions);
    }
}

impl Report {
    /// The post as it was when this report was made, as far as anything tells.
    pub fn as_reported(&self, post: &Post) -> Version {
        self.wordings().remove(&post.id).unwrap_or_else(|| {
            let mut versions = post.earlier_versions();
            versions.push(Version::of(post));
            let then = versions.iter().rposition(|version| version.at <= self.created_at);
            versions.swap_remove(then.unwrap_or(0))
        })
    }

    /// For a platform whose reports hold their own copy of a post.
    pub fn set_as_reported(&mut self, post: PostId, version: Version) {
        let mut wordings = self.wordings();
        wordings.insert(post, version);
        signs::set_json(&mut self.handles, AS_REPORTED, &wordings);
    }

    fn wordings(&self) -> BTreeMap<PostId, Version> {
        signs::get_json(&self.handles, AS_REPORTED).unwrap_or_default()
    }
}
