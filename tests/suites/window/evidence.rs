//! Pictures, profiles and edits.
