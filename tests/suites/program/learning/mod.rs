//! The learnt score.
