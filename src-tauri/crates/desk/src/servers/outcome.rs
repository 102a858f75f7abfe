//! Writes down how a step ended.

use crate::Result;
use crate::place::Place;
use anteroom_connectors::{Failure, Receipt};
use anteroom_engine::model::{PostId, Thread, Time};
use anteroom_engine::plan::{Act, Measure};
use anteroom_store::{AnyStoredStep, Db, StepState};
use chrono::TimeDelta;

/// A step is handed to a person once it has failed this often, for this long, while polls went through.
const PATIENCE: (u32, TimeDelta) = (12, TimeDelta::hours(2));

fn backoff(tries: u32) -> TimeDelta {
    TimeDelta::seconds(5 << tries.min(8))
}

impl Place {
    /// Records a step as done, and its effect in the cache.
    pub(crate) async fn complete(
        &self,
        db: &mut Db,
        mut stored: AnyStoredStep,
        receipt: Receipt,
        now: Time,
    ) -> Result<()> {
        if let Some(account) = stored.step.account() {
            let before = self.stored(db, account).await?;
            let mut after = before.clone();
            stored.step.act.apply(&mut after, &self.rules.capabilities, now);
            db.save_changes(self.id(), &before, &after).await?;
        }
        self.record_in_thread(db, &stored.step.act, receipt.posted_as).await?;
        self.take_in(db, receipt.facts, now).await?;
        (stored.state, stored.delivery.settled_at, stored.delivery.problem) =
            (StepState::Done, Some(now), None);
        Ok(db.save_any_step(&stored).await?)
    }

    /// Records what a done act changes in a thread, which is no part of a dossier.
    pub(super) async fn record_in_thread(
        &self,
        db: &mut Db,
        act: &Act,
        posted_as: Option<PostId>,
    ) -> Result<()> {
        if let Some((id, closed)) = act.measure().and_then(Measure::lock) {
            let thread = db.thread(self.id(), id).await?.unwrap_or_default();
            db.save_thread(self.id(), &Thread { id: id.clone(), closed, ..thread }).await?;
        }
        match act.action() {
            Some(action) => self.record_notice(db, action, posted_as).await,
            None => Ok(()),
        }
    }
}

pub(super) async fn finish(
    mut db: Db,
    place: &Place,
    stored: AnyStoredStep,
    receipt: Receipt,
    now: Time,
) -> Result<()> {
    let (decision, kind, subject) = (stored.decision, stored.step.act.name(), stored.step.subject.clone());
    place.complete(&mut db, stored, receipt, now).await?;
    place.refresh_subject(&mut db, &subject, now).await?;
    db.commit().await?;
    let on = subject.account().map(|id| id.0.as_str()).or(subject.server().map(|server| server.as_str()));
    let on = on.unwrap_or_default().escape_debug();
    tracing::info!("{}: decision {decision}: {kind} on {on}", place.community.name);
    Ok(())
}

pub(super) async fn fail(
    mut db: Db,
    place: &Place,
    mut stored: AnyStoredStep,
    failure: Failure,
    now: Time,
) -> Result<Failure> {
    let delivery = &mut stored.delivery;
    delivery.problem = Some(failure.to_string());
    let mut hopeless = false;
    if matches!(failure, Failure::Unsure(_)) {
        delivery.failures += 1;
        let since = *delivery.failing_since.get_or_insert(now);
        let synced_at = place.server.as_ref().and_then(|server| server.connection.health.synced_at);
        hopeless = delivery.failures >= PATIENCE.0 && synced_at.is_some_and(|at| at - since >= PATIENCE.1);
    }
    delivery.retry_at = match failure {
        Failure::Unsure(_) => Some(now + backoff(delivery.failures)),
        Failure::StepLimited { until } | Failure::RateLimited { until } => Some(until),
        _ => None,
    };
    stored.state = match failure {
        _ if hopeless || matches!(failure, Failure::Refused(_) | Failure::BadInput(_)) => {
            tracing::warn!("{}: step {} failed: {failure}", place.community.name, stored.id);
            db.wake(place.id(), stored.step.account().cloned().as_slice()).await?;
            StepState::Failed
        }
        _ if delivery.tried_at.is_some() => StepState::Unsure,
        _ => StepState::Waiting,
    };
    if stored.state == StepState::Failed {
        pass_on_account_check(&mut db, &stored).await?;
    }
    save(db, place, &stored, now).await.map(|()| failure)
}

/// Only a decision's first step checks the account as a whole, and the next to go must not go unchecked.
async fn pass_on_account_check(db: &mut Db, failed: &AnyStoredStep) -> Result<()> {
    if failed.step.basis.account.is_none() {
        return Ok(());
    }
    db.save_any_step(failed).await?;
    let unsent = super::unsent_beside(db, &failed.step).await?;
    let held_up = super::held_up(&unsent);
    let goes_on = |later: &AnyStoredStep| later.decision == failed.decision && !held_up.contains(&later.id);
    if let Some(mut next) = unsent.into_iter().find(goes_on) {
        next.step.basis.account.clone_from(&failed.step.basis.account);
        db.save_any_step(&next).await?;
    }
    Ok(())
}

pub(super) async fn save(mut db: Db, place: &Place, stored: &AnyStoredStep, now: Time) -> Result<()> {
    db.save_any_step(stored).await?;
    place.refresh_subject(&mut db, &stored.step.subject, now).await?;
    Ok(db.commit().await?)
}
