//! One decision that answers a complaint, and what the window needs to put any decision to a moderator.

mod bulk;
mod guidance;
mod lifting;
mod wording;

pub use bulk::BulkRow;
pub use guidance::Guidance;
pub use lifting::LiftOption;

use crate::api::calls;
use crate::decisions::{Actor, Ask, Draft};
use crate::place::Place;
use crate::{AnyStepView, Decided, Desk, Preview, Result, Target};
use anteroom_engine::model::{AccountId, CommunityId, Thread, ThreadId};
use anteroom_engine::plan::{Answer, AnswerOptions, Intent, Lifting};
use anteroom_store::Db;
use serde::{Deserialize, Serialize};
use std::collections::BTreeSet;
use ts_rs::TS;

/// What [`anteroom_engine::capabilities::Ability::read_by`] puts into a side effect.
const READ_BY: &str = " can be read by ";
/// Such a line about a log's fixed phrase is not about the moderator's words.
const FIXED: &str = " fixed ";

calls! {
    guidance(target: Target) -> Guidance;
    answer_options(target: Target) -> AnswerOptions;
    preview_answer(target: Target, answer: Answer) -> AnswerPreview;
    answer(request: AnswerRequest) -> Decided;
    preview_lifting(target: Target, lifting: Lifting) -> AnswerPreview;
    lift_measure(target: Target, lifting: Lifting, previewed: Option<String>) -> Decided;
    bulk_rows(targets: Vec<Target>, intent: Intent) -> Vec<BulkRow>;
    as_shown(community: CommunityId, text: String) -> Option<String>;
    held_shown_as(community: CommunityId) -> Option<String>;
}

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize, TS)]
#[non_exhaustive]
pub struct AnswerRequest {
    pub target: Target,
    pub answer: Answer,
    /// These two are as in [`crate::DecideRequest`].
    pub previewed: Option<String>,
    pub confirmed: bool,
}

impl AnswerRequest {
    pub fn new(community: CommunityId, account: impl Into<AccountId>, answer: Answer) -> Self {
        Self {
            target: Target { community, account: account.into() },
            answer,
            previewed: None,
            confirmed: false,
        }
    }
}

#[derive(Debug, Clone, PartialEq, Serialize, TS)]
#[non_exhaustive]
pub struct AnswerPreview {
    #[serde(flatten)]
    pub preview: Preview,
    /// The same steps, with their own kinds.
    #[serde(skip)]
    pub any_steps: Vec<AnyStepView>,
    /// Who can read what is written, as the platform's side effects have it.
    pub readers: Vec<String>,
}

impl Desk {
    /// What an answer can hold for this account, and what it starts as.
    pub async fn answer_options(&self, target: Target) -> Result<AnswerOptions> {
        let (db, now) = (&mut self.store.read().await?, self.now());
        let place = Place::load(db, target.community).await?;
        let dossier = place.current_one(db, &target.account, now).await?.dossier;
        let posts = place.rules.posts_to_answer(&dossier);
        let threads: Vec<&ThreadId> = posts.iter().map(|post| &post.thread).collect();
        let threads = place.threads_as_decided(db, threads.into_iter()).await?;
        Ok(place.rules.answer_options(&dossier, &threads, now)?)
    }

    pub async fn preview_answer(&self, target: Target, answer: Answer) -> Result<AnswerPreview> {
        self.preview_of(target, Ask::Answer(&answer)).await
    }

    /// Records the answer, as [`Desk::decide`] records any other decision.
    pub async fn answer(&self, request: AnswerRequest) -> Result<Decided> {
        let AnswerRequest { target, answer, previewed, confirmed } = request;
        self.decide_on_one(target, Ask::Answer(&answer), previewed, confirmed).await
    }

    async fn preview_of(&self, target: Target, ask: Ask<'_>) -> Result<AnswerPreview> {
        let db = &mut self.store.read().await?;
        let draft = Draft::of(db, &[target], ask, Actor::Person, self.now()).await?;
        let writing = draft.steps.iter().filter(|step| step.act.text().is_some());
        let readers = writing
            .flat_map(|step| &step.side_effects)
            .filter(|effect| effect.contains(READ_BY) && !effect.contains(FIXED));
        let readers = readers.cloned().collect();
        let any_steps = draft.steps.iter().map(AnyStepView::planned).collect();
        Ok(AnswerPreview { readers, any_steps, preview: draft.preview(db).await? })
    }

    async fn decide_on_one(
        &self,
        target: Target,
        ask: Ask<'_>,
        previewed: Option<String>,
        confirmed: bool,
    ) -> Result<Decided> {
        let mut db = self.store.write().await?;
        let draft = Draft::of(&mut db, &[target], ask, Actor::Person, self.now()).await?;
        let decided = self.carry_out(&mut db, draft, previewed.as_deref(), confirmed).await?;
        self.publish(db).await?;
        Ok(decided)
    }
}

impl Place {
    /// Each thread once, locked or not as the unsent steps will leave it, whichever account those are about.
    pub(crate) async fn threads_as_decided(
        &self,
        db: &mut Db,
        ids: impl Iterator<Item = &ThreadId>,
    ) -> Result<Vec<Thread>> {
        let ids: BTreeSet<&ThreadId> = ids.collect();
        let mut unsent = if ids.is_empty() { Vec::new() } else { db.any_unsent().await? };
        unsent.retain(|stored| stored.step.community == self.id());
        let locks: Vec<_> =
            crate::cache::counted_as_made(&unsent).filter_map(|it| it.step.act.measure()?.lock()).collect();
        let mut threads = Vec::new();
        for id in ids {
            let known = db.thread(self.id(), id).await?.unwrap_or_default();
            let closed = locks.iter().rfind(|(thread, _)| *thread == id).map_or(known.closed, |lock| lock.1);
            threads.push(Thread { id: id.clone(), closed, ..known });
        }
        Ok(threads)
    }
}
