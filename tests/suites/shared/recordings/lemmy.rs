//! Lemmy's recorded answers.
