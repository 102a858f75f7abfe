//! Which steps of the outbox may go now.

use super::round::has_come;
use crate::Result;
use anteroom_engine::model::{StepId, Time};
use anteroom_engine::plan::{Action, AnyStep};
use anteroom_store::{AnyStoredStep, Db, StepState};
use chrono::TimeDelta;
use std::collections::{HashMap, HashSet};

/// A grace period that ends later than this means that the clock was set back.
const LONGEST_GRACE: TimeDelta = TimeDelta::minutes(5);

/// The unsent steps on the same subject as this one, oldest first.
pub(crate) async fn unsent_beside(db: &mut Db, step: &AnyStep) -> Result<Vec<AnyStoredStep>> {
    let mut unsent =
        db.any_unsent_for(step.community, &[step.account().cloned().unwrap_or_default()]).await?;
    unsent.retain(|stored| stored.step.subject == step.subject);
    Ok(unsent)
}

/// The steps that wait for a person: those that are stopped, and those behind them. Changed facts put the whole
/// decision in doubt, but a refusal holds up only the steps that depend on it. `unsent` is oldest first.
pub(crate) fn held_up(unsent: &[AnyStoredStep]) -> HashSet<StepId> {
    let mut held_up = HashSet::new();
    let mut in_the_way = HashMap::<_, Vec<&AnyStoredStep>>::new();
    for stored in unsent {
        let subject = (stored.step.community, &stored.step.subject);
        let waits_for = |earlier: &&AnyStoredStep| {
            earlier.state == StepState::Conflict || stored.step.act.depends_on(&earlier.step.act)
        };
        if stored.state.is_stopped()
            || in_the_way.get(&subject).is_some_and(|steps| steps.iter().any(waits_for))
        {
            held_up.insert(stored.id);
        }
        if stored.holds_up_its_subject() {
            in_the_way.entry(subject).or_default().push(stored);
        }
    }
    held_up
}

/// The steps that may go now: the first unsent one of each subject, since a subject's steps go in order.
/// Those that hide or restore come before those that only tell, and one that keeps failing goes last.
pub(crate) fn next_to_send(unsent: &[AnyStoredStep], skip_backoff: bool, now: Time) -> Vec<&AnyStoredStep> {
    let held_up = held_up(unsent);
    let mut busy = HashSet::new();
    let mut changed = HashSet::new();
    let mut unreleased = HashSet::new();
    let mut ready = Vec::new();
    for stored in unsent {
        let (step, delivery) = (&stored.step, &stored.delivery);
        let subject = (step.community, &step.subject);
        // A notice may be posted for one account and deleted for another.
        let owner = (!step.act.is_notice()).then_some(&step.subject);
        let behind = busy.contains(&subject) | !changed.insert((step.community, owner, step.changes()));
        // A notice may wait long for a rate limit.
        if !step.act.is_notice() && !held_up.contains(&stored.id) {
            busy.insert(subject);
        }
        unreleased.extend(step.act.post().map(|post| (step.community, post)));
        let early = matches!(step.act.action(), Some(Action::PostNotice { notice })
            if notice.links.iter().any(|post| unreleased.contains(&(step.community, post))));
        let in_grace = delivery.due_at.is_some_and(|at| at > now && at - now <= LONGEST_GRACE);
        if !behind
            && !early
            && !in_grace
            && !held_up.contains(&stored.id)
            && (skip_backoff || has_come(delivery.retry_at, now))
        {
            ready.push(stored);
        }
    }
    ready.sort_by_key(|stored| (stored.step.act.is_courtesy(), stored.delivery.failures));
    ready
}
