//! The list of waves.

use super::shown_text;
use crate::{Desk, Result};
use anteroom_engine::model::{CommunityId, Time};
use anteroom_engine::text;
use anteroom_engine::waves::{Common, TraceKind};
use anteroom_store::Db;
use anteroom_store::waves::{WaveId, WaveState};
use serde::Serialize;
use std::collections::BTreeSet;
use ts_rs::TS;

/// The posts among which an excerpt is chosen.
const SAMPLE: u32 = 5;
const EXCERPT_CHARS: usize = 120;

#[derive(Debug, Clone, PartialEq, Serialize, TS)]
pub struct WavePage {
    pub state: WaveState,
    /// Those that grew last come first.
    pub waves: Vec<WaveRow>,
    /// Roughly how many posts have yet to be compared.
    pub backlog: u32,
}

#[derive(Debug, Clone, PartialEq, Serialize, TS)]
pub struct WaveRow {
    pub id: WaveId,
    pub excerpt: String,
    pub shared: BTreeSet<TraceKind>,
    pub accounts: u32,
    pub communities: Vec<CommunityId>,
    pub latest_at: Option<Time>,
}

impl WaveRow {
    pub(super) async fn of(db: &mut Db, id: WaveId) -> Result<Self> {
        let (size, traces) = (db.wave_size(id).await?, db.wave_traces(id).await?);
        let shared: BTreeSet<TraceKind> = traces.iter().map(|(trace, _)| trace.kind).collect();
        let excerpt = if shared.contains(&TraceKind::Text) {
            let sample = db.wave_sample(id, SAMPLE).await?;
            let posts = db.posts_numbered(&sample).await?;
            let texts: Vec<String> =
                posts.iter().map(|post| text::shorten(&shown_text(post), EXCERPT_CHARS)).collect();
            Common::to(&texts).plainest(&texts).cloned()
        } else {
            let site = traces.iter().find(|(trace, _)| trace.kind == TraceKind::Link);
            site.map(|(site, _)| format!("Links to {}", String::from_utf8_lossy(&site.bytes)))
        };
        Ok(Self {
            id,
            excerpt: excerpt.unwrap_or_default(),
            shared,
            accounts: size.accounts.iter().map(|(_, accounts)| accounts).sum(),
            communities: size.accounts.iter().map(|(community, _)| *community).collect(),
            latest_at: size.latest_at,
        })
    }
}

impl Desk {
    /// The first `limit` waves in that state with a post in that community, or in any.
    pub async fn waves(
        &self,
        community: Option<CommunityId>,
        state: WaveState,
        limit: u32,
    ) -> Result<WavePage> {
        let db = &mut self.store.read().await?;
        let mut waves = Vec::new();
        for id in db.waves(state, community, limit).await? {
            waves.push(WaveRow::of(db, id).await?);
        }
        Ok(WavePage { state, waves, backlog: db.wave_backlog().await? })
    }

    /// How many are open.
    pub async fn count_waves(&self, community: Option<CommunityId>) -> Result<u32> {
        Ok(self.store.read().await?.count_waves(WaveState::Open, community).await?)
    }
}
