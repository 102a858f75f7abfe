//! Queries over a community's whole past.
