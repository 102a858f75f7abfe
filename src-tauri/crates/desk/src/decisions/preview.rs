//! What a decision would do, drawn from the very plan that deciding records.

use super::{Actor, Ask, Draft, Skipped, Target};
use crate::views::{StepView, ThreadView};
use crate::{Desk, Result};
use anteroom_engine::model::{Post, SanctionKind, ThreadId};
use anteroom_engine::plan::{AnyStep, Intent};
use anteroom_engine::threads::Viewer;
use anteroom_store::Db;
use serde::Serialize;
use std::collections::BTreeMap;
use ts_rs::TS;

const MAX_THREADS: usize = 6;
const MAX_POSTS_A_THREAD: usize = 6;

#[derive(Debug, Clone, PartialEq, Serialize, TS)]
pub struct Preview {
    /// Such as "Approve ada".
    pub title: String,
    /// Pass it back as `previewed`.
    pub digest: String,
    /// Empty if there is nothing to change.
    pub steps: Vec<StepView>,
    /// The steps counted by kind, in a sentence.
    pub totals: String,
    /// Why to think twice, such as that members follow the account.
    pub warnings: Vec<String>,
    /// Something is deleted for good, so deciding needs `confirmed`.
    pub destroys: bool,
    pub skipped: Vec<Skipped>,
    /// The first few threads that readers will see change.
    pub threads: Vec<ThreadChange>,
    pub more_threads: u32,
}

/// The changing posts and their neighbours, in the reader's view.
#[derive(Debug, Clone, PartialEq, Serialize, TS)]
pub struct ThreadChange {
    pub before: ThreadView,
    pub after: ThreadView,
}

impl Desk {
    pub async fn preview(&self, targets: Vec<Target>, intent: Intent) -> Result<Preview> {
        let (db, now) = (&mut self.store.read().await?, self.now());
        Draft::of(db, &targets, Ask::Intent(&intent), Actor::Person, now).await?.preview(db).await
    }
}

impl Draft<'_> {
    pub async fn preview(&self, db: &mut Db) -> Result<Preview> {
        let now = self.now;
        let steps = self.steps_with_notices_called_off();
        let (mut threads, mut more_threads) = (Vec::new(), 0);
        for (place, dossiers) in &self.after {
            let rules = &place.rules;
            let ids: Vec<_> = dossiers.iter().map(|dossier| dossier.account.id.clone()).collect();
            let mut changing = BTreeMap::<ThreadId, Vec<Post>>::new();
            for (before, after) in place.current(db, &ids, now).await?.iter().zip(dossiers) {
                for (was, is) in rules.judge_all(&before.dossier).zip(rules.judge_all(after)) {
                    if rules.appearance(&was) != rules.appearance(&is) {
                        changing.entry(was.post.thread.clone()).or_default().push(was.post.clone());
                    }
                }
            }
            for (thread, mut posts) in changing {
                if threads.len() == MAX_THREADS {
                    more_threads += 1;
                    continue;
                }
                posts.truncate(MAX_POSTS_A_THREAD);
                let mut scene = place.excerpt(db, &thread, posts, now).await?;
                let before = scene.view(place, Viewer::Reader);
                scene.apply(place, dossiers, &steps);
                threads.push(ThreadChange { before, after: scene.view(place, Viewer::Reader) });
            }
        }
        let past = |community, kind: SanctionKind| {
            let place = self.after.iter().find(|(place, _)| place.id() == community);
            place.map_or(kind.words(), |(place, _)| place.rules.powers().words(kind)).1
        };
        Ok(Preview {
            title: if self.cases.is_empty() { "Nothing to change".into() } else { self.describe().0 },
            digest: self.digest(),
            steps: self.steps.iter().map(StepView::planned).collect(),
            totals: AnyStep::totals(&self.steps, past),
            destroys: self.destroys(),
            warnings: self.warnings.clone(),
            skipped: self.skipped.clone(),
            threads,
            more_threads,
        })
    }
}
