//! Waves among real comments.
