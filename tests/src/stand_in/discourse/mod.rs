//! A stand-in for Discourse.
