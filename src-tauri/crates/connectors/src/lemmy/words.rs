//! The fixed words that Anteroom sends in the moderator's name, other than the engine's stock reasons.

/// Above the moderator's own words, in the private message that goes with a ban.
pub(super) const ABOUT_BAN: &str = "About your ban from {community}:";
/// For a community whose name is not known.
pub(super) const SOME_COMMUNITY: &str = "a community that I moderate";
pub(super) const REFERENCE: &str = "Reference";
