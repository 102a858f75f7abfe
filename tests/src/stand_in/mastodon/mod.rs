//! A stand-in for Mastodon.
