//! The fixed words that go to the forum in the moderator's name, and that no other platform needs.

/// The subject of the message that takes a moderator's words to somebody they silence.
pub(super) const SILENCE_SUBJECT: &str = "A moderator has written to you about your account";
/// Stands above a held post. It must stay true when members have flagged the post as well.
pub(super) const HOLD_NOTICE: &str = "This post is on hold until a moderator has looked at it. The line about \
    flags is the forum's standard wording, and does not mean that anybody complained.";
