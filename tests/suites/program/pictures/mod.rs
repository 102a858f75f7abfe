//! Fetching and keeping pictures.
