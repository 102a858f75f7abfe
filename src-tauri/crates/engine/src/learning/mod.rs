//! Telling spam from good posts by what a moderator has decided.
