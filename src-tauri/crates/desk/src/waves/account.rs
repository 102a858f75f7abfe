//! The wave that an account is in, for its case.

use crate::{Desk, Result, Target};
use anteroom_engine::model::{AccountId, CommunityId};
use anteroom_engine::wording::count;
use anteroom_store::Db;
use anteroom_store::waves::{WaveId, WaveState};
use serde::Serialize;
use ts_rs::TS;

#[derive(Debug, Clone, PartialEq, Serialize, TS)]
#[non_exhaustive]
pub struct AccountWave {
    pub id: WaveId,
    /// Its accounts besides this one.
    pub others: u32,
    /// How many of those are marked as spammers.
    pub marked_as_spam: u32,
    /// The same, as a sentence.
    pub summary: String,
}

impl AccountWave {
    /// Of several, the one with the most spammers. One that was dismissed as not spam says nothing of anybody.
    pub(crate) async fn of(db: &mut Db, community: CommunityId, account: &AccountId) -> Result<Option<Self>> {
        let mut found = Vec::new();
        for id in db.waves_of(community, account).await? {
            if let Some((id, WaveState::Open | WaveState::Cleared)) = db.wave(id).await? {
                let (others, marked_as_spam) = db.others_in_wave(id, community, account).await?;
                found.push((marked_as_spam, others, id));
            }
        }
        Ok(found.into_iter().max().map(|(marked_as_spam, others, id)| {
            let marked = match marked_as_spam {
                0 => String::new(),
                1 => ", and 1 of them was marked as spam".into(),
                all if all == others => ", and all of them were marked as spam".into(),
                some => format!(", and {some} of them were marked as spam"),
            };
            let summary = format!("{} posted much the same{marked}.", count(others, "other account"));
            Self { id, others, marked_as_spam, summary }
        }))
    }
}

impl Desk {
    pub async fn account_wave(&self, target: Target) -> Result<Option<AccountWave>> {
        AccountWave::of(&mut self.store.read().await?, target.community, &target.account).await
    }
}
