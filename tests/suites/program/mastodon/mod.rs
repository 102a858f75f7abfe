//! Mastodon's traps.
