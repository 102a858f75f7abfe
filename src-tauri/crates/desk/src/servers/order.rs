//! Which steps of the outbox may go now.

use super::round::has_come;
use anteroom_engine::model::{StepId, Time};
use anteroom_engine::plan::Action;
use anteroom_store::{StepState, StoredStep};
use chrono::TimeDelta;
use std::collections::{HashMap, HashSet};

/// A grace period that ends later than this means that the clock was set back.
const LONGEST_GRACE: TimeDelta = TimeDelta::minutes(5);

/// The steps that wait for a person: those that are stopped, and those behind them. Changed facts put the whole
/// decision in doubt, but a refusal holds up only the steps that depend on it. `unsent` is oldest first.
pub(crate) fn held_up(unsent: &[StoredStep]) -> HashSet<StepId> {
    let mut held_up = HashSet::new();
    let mut in_the_way = HashMap::<_, Vec<&StoredStep>>::new();
    for stored in unsent {
        let account = (stored.step.community, &stored.step.account);
        let waits_for = |earlier: &&StoredStep| {
            earlier.state == StepState::Conflict || stored.step.action.depends_on(&earlier.step.action)
        };
        if stored.state.is_stopped()
            || in_the_way.get(&account).is_some_and(|steps| steps.iter().any(waits_for))
        {
            held_up.insert(stored.id);
        }
        if stored.holds_up_its_account() {
            in_the_way.entry(account).or_default().push(stored);
        }
    }
    held_up
}

/// The steps that may go now: the first unsent one of each account, since an account's steps go in order.
/// Those that hide or restore come before those that only tell, and one that keeps failing goes last.
pub(crate) fn next_to_send(unsent: &[StoredStep], skip_backoff: bool, now: Time) -> Vec<&StoredStep> {
    let held_up = held_up(unsent);
    let mut busy = HashSet::new();
    let mut subjects = HashSet::new();
    let mut unreleased = HashSet::new();
    let mut ready = Vec::new();
    for stored in unsent {
        let (step, delivery) = (&stored.step, &stored.delivery);
        let account = (step.community, &step.account);
        // A notice may be posted for one account and deleted for another.
        let owner = (!step.action.kind().is_notice()).then_some(&step.account);
        let behind =
            busy.contains(&account) | !subjects.insert((step.community, owner, step.action.subject()));
        // A notice may wait long for a rate limit.
        if !step.action.kind().is_notice() && !held_up.contains(&stored.id) {
            busy.insert(account);
        }
        unreleased.extend(step.action.post().map(|post| (step.community, post)));
        let early = matches!(&step.action, Action::PostNotice { notice }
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
    ready.sort_by_key(|stored| (stored.step.action.kind().is_courtesy(), stored.delivery.failures));
    ready
}
