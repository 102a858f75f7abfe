//! Against a real Lemmy.
