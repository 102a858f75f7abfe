//! What an account says of itself.

use super::{Account, Report, signs};
use serde::{Deserialize, Serialize};
use ts_rs::TS;

const PROFILE: &str = "anteroom.profile";
const AS_REPORTED: &str = "anteroom.profile_as_reported";

/// All its words are plain text.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize, TS)]
#[serde(default)]
#[non_exhaustive]
pub struct Profile {
    pub bio: String,
    pub fields: Vec<ProfileField>,
    /// The addresses behind the links in its bio and fields.
    pub links: Vec<String>,
    /// The moderator's own server's copies, never an address on the account's server.
    pub avatar: Option<String>,
    pub header: Option<String>,
    /// As its server counts them.
    pub posts: Option<u64>,
    pub followers: Option<u64>,
    pub following: Option<u64>,
    pub bot: bool,
    pub moved_to: Option<String>,
    /// The server shows none of these words any more: this is the last copy that had some.
    pub blanked: bool,
}

#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize, TS)]
#[serde(default)]
#[non_exhaustive]
pub struct ProfileField {
    pub name: String,
    pub value: String,
    /// The page that it links has been seen to link back.
    pub verified: bool,
}

impl ProfileField {
    pub fn new(name: impl Into<String>, value: impl Into<String>) -> Self {
        Self { name: name.into(), value: value.into(), verified: false }
    }
}

impl Profile {
    pub fn has_words(&self) -> bool {
        !self.bio.trim().is_empty() || !self.fields.is_empty() || !self.links.is_empty()
    }

    pub fn says_the_same_as(&self, other: &Self) -> bool {
        let written = |field: &ProfileField| (field.name.clone(), field.value.clone());
        (self.bio.trim(), &self.links) == (other.bio.trim(), &other.links)
            && self.fields.iter().map(written).eq(other.fields.iter().map(written))
    }
}

impl Account {
    pub fn profile(&self) -> Option<Profile> {
        signs::get_json(&self.handles, PROFILE)
    }

    /// A record without one leaves the stored one alone.
    pub fn set_profile(&mut self, profile: &Profile) {
        signs::set_json(&mut self.handles, PROFILE, profile);
    }

    /// Servers blank a profile on suspension, and its author may once reported. Our copy is then the only evidence.
    pub(super) fn keep_profile_of(&mut self, before: &Account) {
        if signs::get(&self.handles, PROFILE) == signs::get(&before.handles, PROFILE) {
            return;
        }
        let Some((fresh, kept)) = self.profile().filter(|fresh| !fresh.has_words()).zip(before.profile())
        else {
            return;
        };
        if !kept.has_words() && self.sanctions().is_empty() && !self.suspended_at_home {
            return;
        }
        let counted =
            |fresh: Option<u64>, kept: Option<u64>| fresh.filter(|count| *count > 0).or(kept).or(fresh);
        self.set_profile(&Profile {
            blanked: kept.has_words(),
            avatar: fresh.avatar.or(kept.avatar),
            header: fresh.header.or(kept.header),
            posts: counted(fresh.posts, kept.posts),
            followers: counted(fresh.followers, kept.followers),
            following: counted(fresh.following, kept.following),
            bot: fresh.bot || kept.bot,
            moved_to: fresh.moved_to.or(kept.moved_to),
            ..kept
        });
    }
}

impl Report {
    /// Its target's profile when the report came, if that has been rewritten since.
    pub fn profile_as_reported(&self) -> Option<Profile> {
        signs::get_json(&self.handles, AS_REPORTED)
    }

    /// Keeps the profile that its target has just rewritten, and returns whether it did. The first one stays.
    pub fn keep_profile(&mut self, before: &Profile) -> bool {
        let wanted = !self.resolved && signs::get(&self.handles, AS_REPORTED).is_none();
        if wanted {
            signs::set_json(&mut self.handles, AS_REPORTED, before);
        }
        wanted
    }
}
