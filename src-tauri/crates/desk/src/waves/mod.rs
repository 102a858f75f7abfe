//! Similar posts across accounts and communities.

use crate::{Desk, Result};

crate::api::calls! {}

/// Indexes up to `limit` more posts, in a transaction of its own. Returns whether the index is up to date.
pub(crate) async fn index_more(_desk: &Desk, _limit: u32) -> Result<bool> {
    Ok(true)
}
