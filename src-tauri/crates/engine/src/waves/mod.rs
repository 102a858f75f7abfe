//! Similar posts across accounts.
