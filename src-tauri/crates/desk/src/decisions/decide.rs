//! Deciding on one account or many.

use super::record::record;
use super::{Actor, Ask, Draft};
use crate::views::StepView;
use crate::{Desk, Error, ErrorCode, Result};
use anteroom_engine::model::{AccountId, CommunityId, DecisionId, Time};
use anteroom_engine::plan::Intent;
use anteroom_store::{Db, Decision};
use serde::{Deserialize, Serialize};
use ts_rs::TS;

#[derive(Debug, Clone, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize, TS)]
pub struct Target {
    pub community: CommunityId,
    pub account: AccountId,
}

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize, TS)]
pub struct DecideRequest {
    /// They may be in several communities. All make one decision, with one undo.
    pub targets: Vec<Target>,
    pub intent: Intent,
    /// The digest of the preview that was shown. The decision is refused if it would now do anything else.
    pub previewed: Option<String>,
    /// The person has confirmed that something will be deleted for good.
    pub confirmed: bool,
}

impl DecideRequest {
    pub fn new(community: CommunityId, account: impl Into<AccountId>, intent: Intent) -> Self {
        Self {
            targets: vec![Target { community, account: account.into() }],
            intent,
            previewed: None,
            confirmed: false,
        }
    }
}

#[derive(Debug, Clone, PartialEq, Serialize, TS)]
pub struct Decided {
    /// Absent if there was nothing to change, or this is only a preview.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[ts(optional)]
    pub decision: Option<DecisionId>,
    pub summary: String,
    pub steps: Vec<StepView>,
    pub skipped: Vec<Skipped>,
    /// For an undo: what stays as it is, and why.
    pub kept: Vec<String>,
    /// The end of the grace period.
    pub sends_at: Option<Time>,
}

/// An account that a decision on many left out.
#[derive(Debug, Clone, PartialEq, Serialize, TS)]
pub struct Skipped {
    pub target: Target,
    pub name: String,
    pub reason: String,
}

impl Desk {
    /// Records the decision. Its steps go out with the next [`Desk::send`], [`Desk::sync`] or turn of
    /// [`Desk::run`].
    pub async fn decide(&self, request: DecideRequest) -> Result<Decided> {
        let mut db = self.store.write().await?;
        let decided = self.decide_in(&mut db, &request, Actor::Person, self.now()).await?;
        self.publish(db).await?;
        Ok(decided)
    }

    pub(crate) async fn decide_in(
        &self,
        db: &mut Db,
        request: &DecideRequest,
        actor: Actor,
        now: Time,
    ) -> Result<Decided> {
        let draft = Draft::of(db, &request.targets, Ask::Intent(&request.intent), actor, now).await?;
        self.carry_out(db, draft, request.previewed.as_deref(), request.confirmed).await
    }

    /// Records a draft, if it is the one that was previewed and all that it needs has been confirmed.
    pub(crate) async fn carry_out(
        &self,
        db: &mut Db,
        draft: Draft<'_>,
        previewed: Option<&str>,
        confirmed: bool,
    ) -> Result<Decided> {
        let (actor, now) = (draft.actor, draft.now);
        if previewed.is_some_and(|digest| digest != draft.digest()) {
            let message =
                "Something changed after the preview was drawn, and nothing was done. Look at it again.";
            return Err(Error::new(ErrorCode::PlanChanged, message));
        }
        let guarded = self.options.guard_keys && actor == Actor::Person && previewed.is_none();
        if guarded && (draft.ask.takes_a_reason() || draft.destroys() || !draft.warnings.is_empty()) {
            return Err(Error::new(ErrorCode::NeedsPreview, "Look at what this will do first."));
        }
        if let Some(step) = draft.steps.iter().find(|step| step.destroys && !confirmed) {
            let message = format!(
                "\"{}\" deletes for good and cannot be undone, so it must be confirmed",
                step.summary
            );
            return Err(Error::new(ErrorCode::NeedsConfirmation, message));
        }
        if draft.steps.is_empty() {
            return Ok(Decided { skipped: draft.skipped, ..Decided::nothing() });
        }
        let summary = draft.describe().1;
        let automatic = actor == Actor::Autopilot;
        let decision =
            Decision { at: now, automatic, kind: draft.ask.kind(), summary, ..Decision::default() };
        let sends_at = self.end_of_grace(now).filter(|_| !automatic);
        draft.notices.cancel_called_off(db, now).await?;
        let id = record(db, &decision, &draft.cases, &draft.steps, sends_at).await?;
        Ok(Decided { skipped: draft.skipped, sends_at, ..Decided::recorded(db, id, decision.summary).await? })
    }
}

impl Decided {
    pub(crate) fn nothing() -> Self {
        let summary = "Nothing to change".to_owned();
        Self {
            decision: None,
            summary,
            steps: Vec::new(),
            skipped: Vec::new(),
            kept: Vec::new(),
            sends_at: None,
        }
    }

    pub(crate) async fn recorded(db: &mut Db, id: DecisionId, summary: String) -> Result<Self> {
        let steps = db.any_steps_of(id).await?.iter().map(StepView::stored).collect();
        Ok(Self { decision: Some(id), summary, steps, ..Self::nothing() })
    }
}
