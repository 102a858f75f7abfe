//! Keeps the open cases' scores up to date.

use super::aside;
use super::learners::{Currency, Fitted};
use super::reading::Reading;
use crate::{Desk, ErrorCode, Result, Target};
use anteroom_engine::learning::Score;
use anteroom_engine::model::{AccountId, CommunityId};
use anteroom_engine::text;
use anteroom_store::learning::{OpenCase, Rescored};
use std::collections::{BTreeMap, HashMap};
use std::sync::Arc;

/// A decision made meanwhile waits while this many scores are written.
const SCORED_AT_ONCE: u32 = 250;

impl Desk {
    /// Learns what there is to learn, and stores the scores that the queue is sorted by. `None` is every community.
    /// [`Desk::run`] does this by itself.
    pub async fn learn(&self, community: Option<CommunityId>) -> Result<()> {
        let communities = self.store.read().await?.communities().await?;
        for id in
            communities.iter().map(|known| known.id).filter(|id| community.is_none_or(|only| only == *id))
        {
            match self.rescore(id).await {
                // It was removed meanwhile.
                Err(error) if error.code == ErrorCode::NotFound => {}
                rescored => rescored?,
            }
        }
        Ok(())
    }

    async fn rescore(&self, community: CommunityId) -> Result<()> {
        let mut db = self.store.read().await?;
        let edition = db.edition(community).await?.number;
        let mut after = AccountId::default();
        let is_due = !db.cases_to_score(community, edition, &after, 1).await?.is_empty();
        let outlived = db.outlived_scores(community).await?;
        drop(db);
        if !is_due && outlived.is_empty() {
            return Ok(());
        }
        let fitted = if is_due { Some(self.learner(community, Currency::Exact).await?) } else { None };
        while let Some(fitted) = &fitted {
            let mut db = self.store.read().await?;
            let cases = db.cases_to_score(community, fitted.edition, &after, SCORED_AT_ONCE).await?;
            drop(db);
            let Some(last) = cases.last() else { break };
            after = last.account.clone();
            let scores = self.score_cases(fitted, cases).await?;
            let mut db = self.store.write().await?;
            db.save_scores(community, fitted.edition, &scores).await?;
            db.commit_quietly().await?;
        }
        let mut db = self.store.write().await?;
        db.drop_scores(community, &outlived).await?;
        if let Some(fitted) = fitted.filter(|fitted| !fitted.borrows) {
            db.stop_borrowing(community, fitted.edition).await?;
        }
        Ok(if is_due { db.commit().await } else { db.commit_quietly().await }?)
    }

    async fn score_cases(&self, fitted: &Arc<Fitted>, cases: Vec<OpenCase>) -> Result<Vec<Rescored>> {
        let readings = Reading::of(&mut self.store.read().await?, fitted.community, cases).await?;
        let fitted = fitted.clone();
        let scored = move |reading: Reading| {
            let score = reading.score(&fitted.learner);
            let links = reading.posts.iter().any(|post| !text::links(post).is_empty());
            (reading.case, score, links)
        };
        aside(move || readings.into_iter().map(scored).collect()).await
    }

    /// The current score of each target, whether or not it is stored yet. It is `None` for one without an open
    /// case, and while too little is known. It writes nothing.
    pub async fn scores(&self, targets: &[Target]) -> Result<Vec<Option<Score>>> {
        let mut by_community = BTreeMap::<CommunityId, Vec<AccountId>>::new();
        for target in targets {
            by_community.entry(target.community).or_default().push(target.account.clone());
        }
        let mut scores = HashMap::new();
        for (community, accounts) in by_community {
            for accounts in accounts.chunks(SCORED_AT_ONCE as usize) {
                let mut db = self.store.read().await?;
                let edition = db.edition(community).await?.number;
                let cases = db.scored_cases(community, accounts).await?;
                drop(db);
                let (current, stale): (Vec<_>, Vec<_>) =
                    cases.into_iter().partition(|case| case.edition == Some(edition));
                let target = |account| Target { community, account };
                scores.extend(current.into_iter().map(|case| (target(case.account), case.score)));
                if !stale.is_empty() {
                    let fitted = self.learner(community, Currency::Exact).await?;
                    let fresh = self.score_cases(&fitted, stale).await?;
                    scores.extend(fresh.into_iter().map(|(case, score, _)| (target(case.account), score)));
                }
            }
        }
        Ok(targets.iter().map(|target| scores.get(target).copied().flatten()).collect())
    }
}
