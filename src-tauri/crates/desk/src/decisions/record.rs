//! Writes a decision down: its journal entry, its marks, and the steps for the outbox.

use crate::place::Place;
use crate::{Desk, Result};
use anteroom_engine::model::{AccountId, CommunityId, DecisionId, Time};
use anteroom_engine::plan::{Action, AnyStep, Changing};
use anteroom_store::{Db, Decision, DecisionCase, Delivery, StepState};
use chrono::TimeDelta;
use std::collections::{BTreeMap, BTreeSet};

/// Where there is a grace period, a notice waits this much longer, so that the next approval can join it.
const NOTICE_WAIT: TimeDelta = TimeDelta::seconds(35);

#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) enum Actor {
    Person,
    Autopilot,
    /// The invented moderator in a practice community's past.
    Past,
}

impl Desk {
    /// When a person's decision may be sent.
    pub(crate) fn end_of_grace(&self, now: Time) -> Option<Time> {
        TimeDelta::from_std(self.options.grace).ok().filter(|grace| !grace.is_zero()).map(|grace| now + grace)
    }
}

/// Also refreshes the case of every account in `cases`.
pub(crate) async fn record(
    db: &mut Db,
    decision: &Decision,
    cases: &[DecisionCase],
    steps: &[AnyStep],
    due_at: Option<Time>,
) -> Result<DecisionId> {
    let now = decision.at;
    let id = db.add_decision(decision, cases).await?;
    let stored = steps.iter().map(|step| match step.act.is_mark() {
        true => (step, StepState::Done, Delivery { settled_at: Some(now), ..Delivery::default() }),
        false => {
            let more = if step.act.is_notice() { NOTICE_WAIT } else { TimeDelta::zero() };
            (step, StepState::Waiting, Delivery { due_at: due_at.map(|at| at + more), ..Delivery::default() })
        }
    });
    db.add_any_steps(id, &stored.collect::<Vec<_>>()).await?;

    let mut accounts = BTreeMap::<CommunityId, BTreeSet<AccountId>>::new();
    for case in cases {
        accounts.entry(case.community).or_default().insert(case.account.clone());
    }
    for (community, accounts) in accounts {
        let place = Place::load(db, community).await?;
        let marks: Vec<&AnyStep> =
            steps.iter().filter(|s| s.community == community && s.act.is_mark()).collect();
        let accounts: Vec<AccountId> = accounts.into_iter().collect();
        for before in db.dossiers(community, &accounts).await? {
            let mut after = Changing::new(before.clone());
            for mark in marks.iter().filter(|mark| mark.account() == Some(&before.account.id)) {
                after.apply_act(&mark.act, &place.rules.capabilities, now);
            }
            db.save_changes(community, &before, after.dossier()).await?;
        }
        db.wake(community, &accounts).await?;

        let mut changed = place.community.clone();
        for mark in marks.iter().filter_map(|mark| mark.act.action()) {
            match mark {
                Action::SetPolicy { to, .. } => changed.policy.clone_from(to),
                Action::SetSurges { to, .. } => changed.surges.clone_from(to),
                _ => {}
            }
        }
        if changed == place.community {
            place.refresh(db, &accounts, now).await?;
        } else {
            db.save_community(&changed).await?;
            Place::new(changed, place.server).refresh_all(db, now).await?;
        }
    }
    Ok(id)
}
