//! What the score learns from.
