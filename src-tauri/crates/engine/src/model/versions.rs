//! What a post said before it was edited, and what it said when it was reported.

use super::{Format, Media, Post, PostDetails, PostId, Presence, Report, Time, is_default, signs};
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
    #[serde(skip_serializing_if = "is_default")]
    pub details: PostDetails,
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
            details: post.details(),
        }
    }

    /// The post as it then was.
    pub fn as_post(&self, post: &Post) -> Post {
        let Self { title, content, format, link, media, details, .. } = self.clone();
        let mut then = Post { title, content, format, link, media, ..post.clone() };
        then.set_details(&details);
        then
    }

    /// A server fills in pictures and details late, and moves a picture's address. Those count only beside a new date.
    pub fn says_the_same_as(&self, other: &Self) -> bool {
        let same_trimmings = || {
            self.media.iter().map(|it| &it.blurhash).eq(other.media.iter().map(|it| &it.blurhash))
                && self.details.content_warning == other.details.content_warning
                && self.details.poll == other.details.poll
        };
        (&self.title, self.content.trim(), &self.link) == (&other.title, other.content.trim(), &other.link)
            && (self.at == other.at || same_trimmings())
    }

    fn is_copy_of(&self, other: &Self) -> bool {
        self.at == other.at && self.says_the_same_as(other)
    }

    fn is_empty(&self) -> bool {
        self.title.is_none()
            && self.content.is_empty()
            && self.link.is_none()
            && self.media.is_empty()
            && self.details.poll.is_empty()
    }
}

/// The one that stood at `time`, or else the first. They are oldest first.
fn standing_at(mut versions: Vec<Version>, time: Option<Time>) -> Version {
    let then = versions.iter().rposition(|version| version.at <= time).unwrap_or(0);
    versions.drain(then..).next().unwrap_or_default()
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

    /// Every earlier version that this record or the stored one knows of, oldest first.
    fn versions_since(&self, before: &Post) -> Vec<Version> {
        let (old, current, known) = (Version::of(before), Version::of(self), before.earlier_versions());
        // Saved again unchanged, its words get a later date, and a report in between would fall to older ones.
        let redated = !known.is_empty() && before.edited_at != self.edited_at;
        let replaced = (!old.is_empty() && (redated || !old.says_the_same_as(&current))).then_some(old);
        let listed = self.earlier_versions().into_iter().filter(|version| !version.is_copy_of(&current));
        let mut versions = Vec::<Version>::new();
        for version in known.into_iter().chain(replaced).chain(listed) {
            if !versions.iter().any(|known| known.is_copy_of(&version)) {
                versions.push(version);
            }
        }
        versions.sort_by_key(|version| version.at);
        versions
    }

    pub(super) fn keep_versions_of(&mut self, before: &Post) {
        if signs::get(&self.handles, VERSIONS) == signs::get(&before.handles, VERSIONS)
            && Version::of(self) == Version::of(before)
        {
            return;
        }
        let mut versions = self.versions_since(before);
        if versions.len() > MAX_VERSIONS {
            versions.drain(MAX_VERSIONS / 2..versions.len() - MAX_VERSIONS / 2);
        }
        match versions.is_empty() {
            true => drop(self.handles.remove(VERSIONS)),
            false => self.set_earlier_versions(&versions),
        }
    }
}

impl Report {
    /// The post as it was when this report was made, as far as anything tells.
    pub fn as_reported(&self, post: &Post) -> Version {
        self.wordings().remove(&post.id).unwrap_or_else(|| {
            let mut versions = post.earlier_versions();
            versions.push(Version::of(post));
            standing_at(versions, self.created_at)
        })
    }

    /// Takes its own copy of the reported words if dates would no longer find them once `fresh` has updated
    /// `stored`, and returns whether it did. No copy is taken sooner, as the server's history may still bring a
    /// better one. `was_known` says that this report was stored before `fresh` was read.
    pub fn keep_wording(&mut self, stored: &Post, fresh: &Post, was_known: bool) -> bool {
        let blanked = fresh.is_blank() && fresh.presence != Presence::Public;
        if blanked || !self.posts.contains(&stored.id) || self.wordings().contains_key(&stored.id) {
            return false;
        }
        let (mut versions, current) = (fresh.versions_since(stored), Version::of(fresh));
        // An edit's date is its author's claim, and some edits have none.
        let backdated = was_known
            && current.at <= self.created_at
            && !versions.is_empty()
            && !current.says_the_same_as(&Version::of(stored));
        if !backdated && versions.len() <= MAX_VERSIONS {
            return false;
        }
        versions.extend((!backdated).then_some(current));
        self.set_as_reported(stored.id.clone(), standing_at(versions, self.created_at));
        true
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
