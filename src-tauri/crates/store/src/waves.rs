//! The wave index.
