//! Taking a decision back: what has not been sent is cancelled, and what has is reversed by a new decision.

use super::notices::NoticeChanges;
use super::record::record;
use super::{Actor, Decided};
use crate::place::Place;
use crate::{AnyStepView, Desk, Error, ErrorCode, Result};
use anteroom_engine::model::{Account, AccountId, CommunityId, DecisionId, Dossier, Time};
use anteroom_engine::plan::{Action, AnyStep, Changing, StepKind, Subject};
use anteroom_store::{AnyStoredStep, Db, Decision, Delivery, StepState};
use std::collections::btree_map::{BTreeMap, Entry};

fn cannot(message: impl ToString) -> Error {
    Error::new(ErrorCode::CannotUndo, message)
}

/// It has reached the server, or may have.
fn went_out(stored: &AnyStoredStep) -> bool {
    match stored.state {
        StepState::Done => !stored.delivery.by_colleague,
        StepState::Cancelled => false,
        _ => stored.delivery.tried_at.is_some(),
    }
}

impl Desk {
    pub async fn undo(&self, decision: DecisionId) -> Result<Decided> {
        let mut db = self.store.write().await?;
        let undone = self.undo_in(&mut db, decision, Actor::Person, None).await?;
        self.publish(db).await?;
        Ok(undone)
    }

    /// What [`Desk::undo`] would do.
    pub async fn preview_undo(&self, decision: DecisionId) -> Result<Decided> {
        Ok(self.preview_any_undo(decision).await?.0)
    }

    /// The same, and its steps with their own kinds.
    pub async fn preview_any_undo(&self, decision: DecisionId) -> Result<(Decided, Vec<AnyStepView>)> {
        let mut rolled_back = self.store.write().await?;
        let mut undone = self.undo_in(&mut rolled_back, decision, Actor::Person, None).await?;
        undone.steps.iter_mut().for_each(|step| step.delivery = None);
        let steps = rolled_back.any_steps_of(undone.decision.take().unwrap_or_default()).await?;
        Ok((undone, steps.iter().map(|stored| AnyStepView::planned(&stored.step)).collect()))
    }

    /// `why` is for the journal, when the autopilot withdraws a decision of its own.
    pub(crate) async fn undo_in(
        &self,
        db: &mut Db,
        id: DecisionId,
        actor: Actor,
        why: Option<&str>,
    ) -> Result<Decided> {
        let now = self.now();
        let decision = undoable(db, id).await?;
        let steps = db.any_steps_of(id).await?;
        let (out, unsent): (Vec<&AnyStoredStep>, Vec<&AnyStoredStep>) =
            steps.iter().partition(|stored| went_out(stored));
        let unsent: Vec<&AnyStoredStep> =
            unsent.into_iter().filter(|stored| !stored.state.is_settled()).collect();
        // A sanction or removal may have closed reports whose own steps had not gone yet. Reopening an open
        // report sends nothing, so they are all reopened.
        let places = Place::all(db).await?;
        let closes_reports = |step: &AnyStep| {
            places.iter().any(|place| {
                place.id() == step.community
                    && place.rules.ability_for(&step.act).is_some_and(|it| it.closes_reports)
            })
        };
        let closing: Vec<_> = out
            .iter()
            .filter(|s| closes_reports(&s.step))
            .map(|s| (s.step.community, &s.step.subject))
            .collect();
        let closed = unsent.iter().filter(|s| {
            s.step.act.is(StepKind::ResolveReport) && closing.contains(&(s.step.community, &s.step.subject))
        });
        let out: Vec<&AnyStoredStep> = out.into_iter().chain(closed.copied()).collect();
        // Clearing the mark on an account that the server has deleted would only look like an undo.
        let destroyed: Vec<_> =
            out.iter().filter(|s| s.step.destroys).map(|s| (s.step.community, &s.step.subject)).collect();
        let reversible = out
            .iter()
            .map(|stored| &stored.step)
            .filter(|step| !destroyed.contains(&(step.community, &step.subject)));
        let inverse = AnyStep::inverse(reversible);
        let kept = out.iter().filter(|stored| !stored.step.reversible);
        let theirs = steps.iter().filter(|stored| stored.delivery.by_colleague && stored.step.reversible);
        let mut kept: Vec<String> = kept
            .map(|stored| format!("{}: this cannot be taken back.", stored.step.summary))
            .chain(
                theirs.map(|stored| format!("{}: someone else did this, so it stays.", stored.step.summary)),
            )
            .collect();
        if inverse.is_empty() && unsent.is_empty() {
            return Err(cannot(format!("nothing in decision {id} can be undone. {}", kept.join(" "))));
        }
        for stored in steps.iter().filter(|stored| !stored.state.is_settled()) {
            let mut stored = stored.clone();
            // A step that may have been applied stays, so that the server is read before it is reversed.
            stored.state = match stored.state {
                StepState::Sending => continue,
                _ if went_out(&stored) => StepState::Unsure,
                _ => StepState::Cancelled,
            };
            stored.delivery.conflict = None;
            db.save_any_step(&stored).await?;
        }

        let cases = db.decision_cases(id).await?;
        let mut subjects = BTreeMap::<(CommunityId, &Subject), (Place, Changing)>::new();
        let mut reversal = Vec::new();
        let (on_servers, inverse): (Vec<_>, Vec<_>) =
            inverse.into_iter().partition(|(step, _)| step.subject.server().is_some());
        for place in &places {
            reversal.extend(place.reverse_limits(db, &on_servers, &mut kept, now).await?);
        }
        for (step, act) in inverse {
            let (place, dossier) = match subjects.entry((step.community, &step.subject)) {
                Entry::Occupied(known) => known.into_mut(),
                Entry::Vacant(new) => new.insert(subject(db, step.community, &step.subject, now).await?),
            };
            reversal.extend(place.rules.take_any_step(step.community, dossier, act, now));
        }
        // Or the autopilot would do again what a person has just taken back.
        let against = steps
            .iter()
            .map(|stored| &stored.step.act)
            .any(|act| act.is(StepKind::HoldPost) || act.is(StepKind::RemovePost) || act.restricts());
        if actor == Actor::Person
            && (decision.automatic
                || against
                || ["spam", "sanction", "answer"].contains(&decision.kind.as_str()))
        {
            for case in &cases {
                leave_to_people(db, case.community, &case.account).await?;
            }
        }
        let summary = match why {
            Some(why) => format!("Withdrew “{}”. {why}", decision.summary),
            None => format!("Undid “{}”", decision.summary),
        };
        let automatic = actor == Actor::Autopilot;
        let undo = Decision {
            at: now,
            automatic,
            kind: "undo".into(),
            summary,
            undoes: Some(id),
            ..Decision::default()
        };
        let undo_id = record(db, &undo, &cases, &reversal, None).await?;
        let mut notices = NoticeChanges::default();
        for place in &places {
            let own = steps.iter().filter(|stored| stored.step.community == place.id());
            let own = own.filter_map(|stored| match stored.step.act.action()? {
                Action::PostNotice { notice } => Some((stored.step.account()?, notice)),
                _ => None,
            });
            place.notices_after_undo(db, &own.collect::<Vec<_>>(), &mut notices, now).await?;
        }
        notices.cancel_called_off(db, now).await?;
        let waiting = notices.steps.iter().map(|step| (step, StepState::Waiting, Delivery::default()));
        db.add_steps(undo_id, &waiting.collect::<Vec<_>>()).await?;
        Ok(Decided { kept, ..Decided::recorded(db, undo_id, undo.summary).await? })
    }
}

async fn undoable(db: &mut Db, id: DecisionId) -> Result<Decision> {
    let decision =
        db.decision(id).await?.ok_or_else(|| Error::not_found(format!("there is no decision {id}")))?;
    if let Some(by) = decision.undone_by {
        return Err(cannot(format!("decision {id} was already undone, by decision {by}")));
    }
    if decision.undoes.is_some() {
        return Err(cannot(format!("decision {id} is itself an undo. Decide again instead")));
    }
    if let Some(later) = db.later_decision_on_the_same(id).await?
        && let Some(later) = db.decision(later).await?
    {
        return Err(cannot(format!(
            "a later decision builds on it. First undo “{}” (decision {})",
            later.summary, later.id
        )));
    }
    Ok(decision)
}

async fn subject(
    db: &mut Db,
    community: CommunityId,
    subject: &Subject,
    now: Time,
) -> Result<(Place, Changing)> {
    let place = Place::load(db, community).await?;
    let dossier = match subject.account() {
        None => Dossier::of(Account::default()),
        Some(account) => place.current_one(db, account, now).await?.dossier,
    };
    Ok((place, Changing::new(dossier)))
}

/// Keeps the autopilot off this account from now on.
pub(crate) async fn leave_to_people(db: &mut Db, community: CommunityId, account: &AccountId) -> Result<()> {
    let mut accounts = db.accounts(community, std::slice::from_ref(account)).await?;
    accounts.iter_mut().for_each(|account| account.marks.left_to_people = true);
    Ok(db.save_accounts(community, &accounts).await?)
}
