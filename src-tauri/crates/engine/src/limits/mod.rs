//! Limits on other servers: whose a block is, and when it ends.
