//! Where a screen that is about one community opens when none is chosen.

use crate::{Desk, Result};
use anteroom_engine::model::CommunityId;
use anteroom_store::{CaseKind, CaseQuery};
use serde::Serialize;
use ts_rs::TS;

/// Each is absent where no community has more to show than another.
#[derive(Debug, Clone, Default, PartialEq, Serialize, TS)]
#[non_exhaustive]
pub struct StartingPlaces {
    /// The most reported accounts are waiting there, or failing that some were reported once.
    pub reports: Option<CommunityId>,
    /// It has a past to try settings on, and at best its gate decides what is held.
    pub thresholds: Option<CommunityId>,
    pub phrases: Option<CommunityId>,
}

/// The first of those that score highest, unless that is nothing.
fn best(scores: &[(CommunityId, usize)]) -> Option<CommunityId> {
    scores.iter().rev().filter(|(_, score)| *score > 0).max_by_key(|(_, score)| *score).map(|(id, _)| *id)
}

impl Desk {
    pub async fn starting_places(&self) -> Result<StartingPlaces> {
        let (db, now) = (&mut self.store.read().await?, self.now());
        let (mut reports, mut thresholds, mut phrases) = (Vec::new(), Vec::new(), Vec::new());
        for community in db.communities().await? {
            let (id, policy) = (community.id, &community.policy);
            let query = CaseQuery { community: Some(id), kind: Some(CaseKind::Reports), snoozed: false, now };
            reports.push((id, db.count_cases(&query).await? as usize));
            let has_posts = !db.posts_after(id, 0, 1).await?.is_empty();
            let sliders_work = policy.gate.enabled && !policy.approval.enabled;
            thresholds.push((id, usize::from(has_posts) + usize::from(has_posts && sliders_work)));
            phrases.push((id, policy.reports.phrases.len()));
        }
        if best(&reports).is_none() {
            for (id, score) in &mut reports {
                *score = db.all_reports(*id).await?.len();
            }
        }
        Ok(StartingPlaces { reports: best(&reports), thresholds: best(&thresholds), phrases: best(&phrases) })
    }
}
