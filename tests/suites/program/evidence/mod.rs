//! What a case shows.
