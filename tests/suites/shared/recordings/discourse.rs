//! Discourse's recorded answers.
