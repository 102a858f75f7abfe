//! The learnt score on labelled comments.
