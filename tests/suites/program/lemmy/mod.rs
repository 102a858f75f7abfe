//! Lemmy's traps.
