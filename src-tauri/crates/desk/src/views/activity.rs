//! The outbox and the journal, for display.

use crate::place::Place;
use crate::{Desk, Resolution, Result, Target};
use anteroom_engine::model::{AccountId, CommunityId, DecisionId, Domain, StepId, Time};
use anteroom_engine::outcome::Assessment;
use anteroom_engine::plan::{AnyStep, Conflict, MeasureKind, StepKind};
use anteroom_store::{AnyStoredStep, Db, JournalQuery, StepState};
use chrono::TimeDelta;
use serde::{Deserialize, Serialize};
use ts_rs::TS;

#[derive(Debug, Clone, PartialEq, Serialize, TS)]
pub struct StepView {
    /// For a measure, the nearest kind. [`Desk::explain_steps`] gives its own.
    pub kind: StepKind,
    pub reversible: bool,
    /// It deletes something for good.
    pub destroys: bool,
    /// It goes to the community, and is not only a mark in Anteroom.
    pub sent: bool,
    pub summary: String,
    pub side_effects: Vec<String>,
    /// The exact words of a message or notice.
    pub text: Option<String>,
    pub community: CommunityId,
    /// Empty for a step on the community itself, or on a server.
    pub account: AccountId,
    /// Absent in a preview.
    pub delivery: Option<DeliveryView>,
}

/// A step, with what the released view has no room for.
#[derive(Debug, Clone, PartialEq, Serialize, TS)]
#[non_exhaustive]
pub struct AnyStepView {
    #[serde(flatten)]
    pub step: StepView,
    pub measure: Option<MeasureKind>,
    pub server: Option<Domain>,
}

impl AnyStepView {
    pub(crate) fn planned(step: &AnyStep) -> Self {
        let server = step.subject.server().cloned();
        Self { step: StepView::planned(step), measure: step.act.measure_kind(), server }
    }
}

#[derive(Debug, Clone, PartialEq, Serialize, TS)]
pub struct DeliveryView {
    pub id: StepId,
    pub decision: DecisionId,
    pub state: StepState,
    /// The end of its grace period, or the time of its next try.
    pub not_before: Option<Time>,
    pub settled_at: Option<Time>,
    pub conflict: Option<Conflict>,
    /// Why it failed, waits or was cancelled, or that a colleague had already done it.
    pub problem: Option<String>,
    /// What a person can do about a stopped step, besides undoing its decision.
    pub resolutions: Vec<Resolution>,
}

impl StepView {
    pub(crate) fn planned(step: &AnyStep) -> Self {
        Self {
            kind: step.act.nearest_kind(),
            reversible: step.reversible,
            destroys: step.destroys,
            sent: !step.act.is_mark(),
            summary: step.summary.clone(),
            side_effects: step.side_effects.clone(),
            text: step.act.text().map(str::to_owned),
            community: step.community,
            account: step.account().cloned().unwrap_or_default(),
            delivery: None,
        }
    }

    pub(crate) fn stored(stored: &AnyStoredStep) -> Self {
        let delivery = &stored.delivery;
        let by_colleague = delivery.by_colleague.then(|| "Already so on the server".to_owned());
        let delivery = DeliveryView {
            id: stored.id,
            decision: stored.decision,
            state: stored.state,
            not_before: delivery.due_at.max(delivery.retry_at).filter(|_| !stored.state.is_settled()),
            settled_at: delivery.settled_at,
            conflict: delivery.conflict.clone(),
            problem: delivery.problem.clone().or(by_colleague),
            resolutions: Resolution::open_to(stored),
        };
        Self { delivery: Some(delivery), ..Self::planned(&stored.step) }
    }
}

#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize, TS)]
#[serde(default)]
pub struct JournalFilter {
    /// Only this one.
    pub decision: Option<DecisionId>,
    pub community: Option<CommunityId>,
    /// "While you were away": the automatic decisions that nobody has confirmed or undone.
    pub unreviewed: bool,
    /// The last id of the previous page.
    pub before: Option<DecisionId>,
    /// `None` is no limit.
    pub limit: Option<u32>,
}

#[derive(Debug, Clone, PartialEq, Serialize, TS)]
pub struct JournalEntry {
    pub decision: DecisionId,
    pub at: Time,
    /// By the autopilot, not a person.
    pub automatic: bool,
    pub confirmed: bool,
    /// An intent's kind, or `policy`, `surge` or `undo`.
    pub kind: String,
    pub summary: String,
    pub undoes: Option<DecisionId>,
    pub undone_by: Option<DecisionId>,
    /// Something in it can be cancelled or reversed.
    pub can_undo: bool,
    /// Where the platform sets a limit on undoing it.
    pub days_left_to_undo: Option<u32>,
    pub subjects: Vec<JournalSubject>,
    pub steps: Vec<StepView>,
}

#[derive(Debug, Clone, PartialEq, Serialize, TS)]
pub struct JournalSubject {
    /// Its account is empty for a change to the community itself.
    pub target: Target,
    pub name: String,
    /// Why it was in the queue then: the reasons, or the rule and its evidence.
    pub why: Option<String>,
    pub excerpt: Option<String>,
    pub assessment: Option<Assessment>,
}

pub(super) async fn entries(db: &mut Db, query: &JournalQuery, now: Time) -> Result<Vec<JournalEntry>> {
    let decisions = db.decisions(query).await?;
    let places = if decisions.is_empty() { Vec::new() } else { Place::all(db).await? };
    let mut entries = Vec::new();
    for decision in decisions {
        let steps = db.any_steps_of(decision.id).await?;
        let undo_ends = steps.iter().filter_map(|stored| {
            let place = places.iter().find(|place| place.id() == stored.step.community)?;
            let days = place.rules.ability_for(&stored.step.act)?.undo_days?;
            Some(
                stored.delivery.settled_at.filter(|_| stored.state == StepState::Done)?
                    + TimeDelta::days(days.into()),
            )
        });
        let days_left = undo_ends.min().map(|end| ((end - now).num_hours().max(0) as u32).div_ceil(24));
        let done = || steps.iter().filter(|stored| stored.state == StepState::Done);
        let reversible =
            done().any(|stored| stored.step.reversible) && !done().any(|stored| stored.step.destroys);
        let standing = decision.undoes.is_none() && decision.undone_by.is_none();
        let subjects = db.decision_cases(decision.id).await?.into_iter().map(|about| JournalSubject {
            target: Target { community: about.community, account: about.account },
            name: about.name,
            why: about.case.as_ref().map(|case| case.why.clone()),
            excerpt: about.case.as_ref().map(|case| case.excerpt.clone()),
            assessment: about.case.and_then(|case| case.assessment),
        });
        entries.push(JournalEntry {
            decision: decision.id,
            at: decision.at,
            automatic: decision.automatic,
            confirmed: decision.confirmed,
            kind: decision.kind,
            summary: decision.summary,
            undoes: decision.undoes,
            undone_by: decision.undone_by,
            can_undo: standing && (reversible || steps.iter().any(|stored| !stored.state.is_settled())),
            days_left_to_undo: days_left.filter(|_| standing),
            subjects: subjects.collect(),
            steps: steps.iter().map(StepView::stored).collect(),
        });
    }
    Ok(entries)
}

impl Desk {
    /// Every step that is not done, oldest first.
    pub async fn outbox(&self) -> Result<Vec<StepView>> {
        Ok(self.store.read().await?.any_unsent().await?.iter().map(StepView::stored).collect())
    }

    /// Looks up what these steps are. One that was never recorded is taken to be an action.
    pub async fn explain_steps(&self, steps: &[StepView]) -> Result<Vec<AnyStepView>> {
        let mut db = self.store.read().await?;
        let mut explained = Vec::new();
        for step in steps.iter().cloned() {
            let recorded = match &step.delivery {
                Some(delivery) => db.any_step(delivery.id).await?,
                None => None,
            };
            explained.push(match recorded {
                Some(stored) => AnyStepView { step, ..AnyStepView::planned(&stored.step) },
                None => AnyStepView { step, measure: None, server: None },
            });
        }
        Ok(explained)
    }

    /// Newest first.
    pub async fn journal(&self, filter: JournalFilter) -> Result<Vec<JournalEntry>> {
        let JournalFilter { decision: id, community, unreviewed, before, limit } = filter;
        let query = JournalQuery {
            id,
            community,
            account: None,
            unreviewed,
            before,
            limit: limit.unwrap_or(u32::MAX),
        };
        entries(&mut self.store.read().await?, &query, self.now()).await
    }

    /// What "undo" means with nothing pointed at: the moderator's own latest decision that still stands, if it is
    /// recent. A practice community's invented past is nobody's own.
    pub async fn last_decision(&self) -> Result<Option<DecisionId>> {
        const RECENT: u32 = 50;
        let db = &mut self.store.read().await?;
        let communities = db.communities().await?;
        let query = JournalQuery {
            id: None,
            community: None,
            account: None,
            unreviewed: false,
            before: None,
            limit: RECENT,
        };
        for decision in db.decisions(&query).await? {
            if decision.automatic || decision.undoes.is_some() || decision.undone_by.is_some() {
                continue;
            }
            let about = db.decision_cases(decision.id).await?;
            let invented = communities.iter().any(|community| {
                community.practice
                    && decision.at < community.connected_at - TimeDelta::minutes(1)
                    && about.iter().any(|case| case.community == community.id)
            });
            if !invented {
                return Ok(Some(decision.id));
            }
        }
        Ok(None)
    }

    /// A person has looked at these automatic decisions, and lets them stand.
    pub async fn confirm(&self, decisions: Vec<DecisionId>) -> Result<()> {
        let mut db = self.store.write().await?;
        db.confirm_decisions(&decisions).await?;
        self.publish(db).await
    }
}
