//! Notes when a newcomer first posted, which is when the watch on their edits begins.

use crate::Result;
use crate::place::Place;
use anteroom_engine::model::{Account, AccountId};
use anteroom_store::Db;

pub(super) fn is_unwatched(account: &Account) -> bool {
    !account.moderator && !account.is_vouched_for() && account.first_posted_at().is_none()
}

impl Place {
    /// Call it once their posts are saved.
    pub(super) async fn note_first_posts(&self, db: &mut Db, ids: &[AccountId]) -> Result<()> {
        if ids.is_empty() {
            return Ok(());
        }
        let mut noted = Vec::new();
        for dossier in db.dossiers(self.id(), ids).await? {
            let first =
                dossier.posts.iter().filter(|post| !post.history).filter_map(|post| post.created_at).min();
            let mut account = dossier.account;
            if let Some(first) = first.filter(|_| is_unwatched(&account)) {
                account.set_first_posted_at(first);
                noted.push(account);
            }
        }
        Ok(db.save_accounts(self.id(), &noted).await?)
    }
}
