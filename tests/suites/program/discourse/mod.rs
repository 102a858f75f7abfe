//! Discourse's traps.
