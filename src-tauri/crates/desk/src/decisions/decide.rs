//! Deciding on one account or many.

use super::Actor;
use super::notices::NoticeChanges;
use super::record::record;
use crate::cache::Current;
use crate::place::Place;
use crate::views::StepView;
use crate::{Desk, Error, ErrorCode, Result};
use anteroom_engine::messages::Decider;
use anteroom_engine::model::{AccountId, CommunityId, DecisionId, Dossier, Time};
use anteroom_engine::plan::{Action, AnyStep, Intent, Plan, Step};

use anteroom_engine::wording::count;
use anteroom_store::{Db, Decision, DecisionCase};
use serde::{Deserialize, Serialize};
use std::collections::{BTreeMap, HashSet};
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

/// A plan and what it was made from.
#[derive(Default)]
pub(super) struct Draft {
    pub plan: Plan,
    /// Its steps are at the end of the plan.
    notices: NoticeChanges,
    pub cases: Vec<DecisionCase>,
    pub skipped: Vec<Skipped>,
    /// Why the moderator should look before deciding.
    pub warnings: Vec<String>,
    /// Each community, with its accounts as they will be.
    pub after: Vec<(Place, Vec<Dossier>)>,
}

impl Draft {
    pub fn describe(&self, intent: &Intent) -> (String, String) {
        let who = match &self.cases[..] {
            [only] => only.name.clone(),
            many => count(many.len(), "account"),
        };
        let only_admits = self.plan.steps.iter().all(|step| step.action == Action::ApproveSignUp);
        intent.describe(&if only_admits && *intent == Intent::Approve {
            format!("the sign-up of {who}")
        } else {
            who
        })
    }

    /// The plan, after a deletion for each notice that it calls off, for a picture of the threads afterwards.
    pub fn steps_with_notices_called_off(&self) -> Vec<Step> {
        let deletions =
            self.notices.called_off.iter().filter_map(|stored| {
                Some(Step { action: stored.step.action.inverse()?, ..stored.step.clone() })
            });
        deletions.chain(self.plan.steps.iter().cloned()).collect()
    }

    pub fn destroys(&self) -> bool {
        self.plan.steps.iter().any(|step| step.destroys)
    }

    pub async fn of(
        db: &mut Db,
        targets: &[Target],
        intent: &Intent,
        actor: Actor,
        now: Time,
    ) -> Result<Self> {
        let decider = if actor == Actor::Autopilot { Decider::Rule } else { Decider::Moderator };
        let mut by_community = BTreeMap::<CommunityId, Vec<AccountId>>::new();
        for target in targets {
            by_community.entry(target.community).or_default().push(target.account.clone());
        }
        let mut draft = Self::default();
        for (community, accounts) in by_community {
            let place = Place::load(db, community).await?;
            let currents = place.current(db, &accounts, now).await?;
            if let Some(missing) = accounts
                .iter()
                .find(|id| currents.binary_search_by_key(id, |c| &c.dossier.account.id).is_err())
            {
                return Err(place.no_such_account(missing));
            }
            let (mut revealed, mut hidden, mut after) = (Vec::new(), Vec::new(), Vec::new());
            for current in currents {
                let account = &current.dossier.account;
                let name = account.name().to_owned();
                let planned = unblocked(&current).and_then(|()| {
                    Ok(place.rules.plan_by(decider, community, &current.dossier, intent, now)?)
                });
                match planned {
                    Ok(planned) if planned.steps.is_empty() => {
                        // Its case stays open, which among many would go unnoticed.
                        if targets.len() > 1 && place.case(&current, now).is_some() {
                            let target = Target { community, account: account.id.clone() };
                            draft.skipped.push(Skipped {
                                target,
                                name,
                                reason: "this changes nothing in their case".into(),
                            });
                        }
                    }
                    Ok(planned) => {
                        draft.warnings.extend(place.rules.warning(&current.dossier, intent));
                        let case = place.case(&current, now);
                        draft.cases.push(DecisionCase { community, account: account.id.clone(), name, case });
                        let hides = |step: &&Step| {
                            matches!(step.action, Action::HoldPost { .. } | Action::RemovePost { .. })
                        };
                        let ids: HashSet<_> = planned
                            .steps
                            .iter()
                            .filter(hides)
                            .filter_map(|step| step.action.post())
                            .collect();
                        hidden.extend(
                            planned
                                .after
                                .posts
                                .iter()
                                .filter(|post| post.released && ids.contains(&post.id))
                                .cloned(),
                        );
                        draft.plan.steps.extend(planned.steps);
                        revealed.extend(planned.revealed);
                        after.push(planned.after);
                    }
                    Err(error) if targets.len() == 1 => return Err(error),
                    Err(error) => {
                        let target = Target { community, account: account.id.clone() };
                        draft.skipped.push(Skipped { target, name, reason: error.message });
                    }
                }
            }
            place.change_notices(db, &revealed, &hidden, &mut draft.notices, now).await?;
            draft.plan.steps.append(&mut draft.notices.steps);
            draft.after.push((place, after));
        }
        Ok(draft)
    }
}

/// A new decision would only queue behind a stopped one, unseen, and could not call off a deletion.
fn unblocked(current: &Current) -> Result<()> {
    if let Some(deletion) = current.unsent.iter().find(|stored| stored.step.destroys) {
        let (summary, decision) = (&deletion.step.summary, deletion.decision);
        return Err(Error::bad_input(format!(
            "\"{summary}\" is waiting to be sent, and deletes for good. Undo decision {decision} first"
        )));
    }
    match current.unsent.iter().find(|stored| stored.holds_up_its_subject()) {
        None => Ok(()),
        Some(stopped) => Err(Error::bad_input(format!(
            "step {} of decision {} on {} is stopped. Send it, skip it or undo that decision first",
            stopped.id,
            stopped.decision,
            current.dossier.account.name()
        ))),
    }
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
        let draft = Draft::of(db, &request.targets, &request.intent, actor, now).await?;
        if request.previewed.as_ref().is_some_and(|digest| *digest != draft.plan.digest()) {
            let message =
                "Something changed after the preview was drawn, and nothing was done. Look at it again.";
            return Err(Error::new(ErrorCode::PlanChanged, message));
        }
        let guarded = self.options.guard_keys && actor == Actor::Person && request.previewed.is_none();
        let takes_a_reason = matches!(request.intent, Intent::Sanction { .. });
        if guarded && (takes_a_reason || draft.destroys() || !draft.warnings.is_empty()) {
            return Err(Error::new(ErrorCode::NeedsPreview, "Look at what this will do first."));
        }
        if let Some(step) = draft.plan.steps.iter().find(|step| step.destroys && !request.confirmed) {
            let message = format!(
                "\"{}\" deletes for good and cannot be undone, so it must be confirmed",
                step.summary
            );
            return Err(Error::new(ErrorCode::NeedsConfirmation, message));
        }
        if draft.plan.steps.is_empty() {
            return Ok(Decided { skipped: draft.skipped, ..Decided::nothing() });
        }
        let summary = draft.describe(&request.intent).1;
        let automatic = actor == Actor::Autopilot;
        let decision =
            Decision { at: now, automatic, kind: request.intent.kind(), summary, ..Decision::default() };
        let sends_at = self.end_of_grace(now).filter(|_| !automatic);
        draft.notices.cancel_called_off(db, now).await?;
        let steps: Vec<AnyStep> = draft.plan.steps.into_iter().map(Into::into).collect();
        let id = record(db, &decision, &draft.cases, &steps, sends_at).await?;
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
