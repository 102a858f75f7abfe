//! A stand-in for Lemmy.
