//! Every kind of server, for the tests that all connectors must pass.

use super::{StandIn, TestClock, discourse, lemmy, mastodon};

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Kind {
    Mastodon43,
    Mastodon46,
    GoToSocial,
    Lemmy,
    Lemmy1,
    OldDiscourse,
    NewDiscourse,
}

impl Kind {
    /// With its real rate limits.
    pub fn start(self, clock: &TestClock) -> Box<dyn StandIn> {
        match self {
            Self::Mastodon43 => Box::new(mastodon::Mastodon::start(clock, mastodon::Version::V4_3)),
            Self::Mastodon46 => Box::new(mastodon::Mastodon::start(clock, mastodon::Version::V4_6)),
            Self::GoToSocial => Box::new(mastodon::Mastodon::start(clock, mastodon::Version::GoToSocial)),
            Self::Lemmy => Box::new(lemmy::Lemmy::start(clock)),
            Self::Lemmy1 => Box::new(lemmy::Lemmy::start_1_0(clock)),
            Self::OldDiscourse => Box::new(discourse::Discourse::start(clock, discourse::Version::Old)),
            Self::NewDiscourse => Box::new(discourse::Discourse::start(clock, discourse::Version::New)),
        }
    }
}
