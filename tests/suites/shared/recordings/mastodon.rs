//! Mastodon's recorded answers.
