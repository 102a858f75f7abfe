//! What an account says of itself.

use super::{Account, signs};
use serde::{Deserialize, Serialize};
use ts_rs::TS;

const PROFILE: &str = "anteroom.profile";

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
        if signs::get(&self.handles, PROFILE) != signs::get(&before.handles, PROFILE)
            && self.profile().is_some_and(|fresh| !fresh.has_words())
            && let Some(kept) = before.profile().filter(Profile::has_words)
        {
            self.set_profile(&Profile { blanked: true, ..kept });
        }
    }
}
