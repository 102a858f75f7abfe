//! Limiting other servers.
