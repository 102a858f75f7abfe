//! Writes down how a step ended.

use crate::Result;
use crate::place::Place;
use anteroom_connectors::{Failure, Receipt};
use anteroom_engine::model::{Notice, Presence, Time};
use anteroom_engine::plan::Action;
use anteroom_store::{Db, StepState, StoredStep};
use chrono::TimeDelta;

fn backoff(tries: u32) -> TimeDelta {
    TimeDelta::seconds(5 << tries.min(8))
}

impl Place {
    /// Records a step as done, and its effect in the cache.
    pub(crate) async fn complete(
        &self,
        db: &mut Db,
        mut stored: StoredStep,
        receipt: Receipt,
        now: Time,
    ) -> Result<()> {
        let before = self.stored(db, &stored.step.account).await?;
        let mut after = before.clone();
        stored.step.action.apply(&mut after, &self.rules.capabilities, now);
        db.save_changes(self.id(), &before, &after).await?;
        match &stored.step.action {
            Action::PostNotice { notice } => {
                db.save_notice(self.id(), &Notice { posted_as: receipt.posted_as, ..notice.clone() }).await?
            }
            Action::DeleteNotice { notice } => forget_notice(db, self, notice).await?,
            _ => {}
        }
        self.take_in(db, receipt.facts, now).await?;
        (stored.state, stored.delivery.settled_at, stored.delivery.problem) =
            (StepState::Done, Some(now), None);
        Ok(db.save_step(&stored).await?)
    }
}

pub(super) async fn finish(
    mut db: Db,
    place: &Place,
    stored: StoredStep,
    receipt: Receipt,
    now: Time,
) -> Result<()> {
    let (decision, kind, account) = (stored.decision, stored.step.action.kind(), stored.step.account.clone());
    place.complete(&mut db, stored, receipt, now).await?;
    place.refresh_one(&mut db, &account, now).await?;
    db.commit().await?;
    tracing::info!(
        "{}: decision {decision}: {} on {}",
        place.community.name,
        kind.name(),
        account.0.escape_debug()
    );
    Ok(())
}

/// The cache may also hold the notice as the post it became.
async fn forget_notice(db: &mut Db, place: &Place, notice: &Notice) -> Result<()> {
    let posted = db
        .notices(place.id(), &notice.thread)
        .await?
        .into_iter()
        .filter(|posted| posted.reference == notice.reference);
    let mut posts =
        db.posts(place.id(), &posted.filter_map(|posted| posted.posted_as).collect::<Vec<_>>()).await?;
    posts.iter_mut().for_each(|post| post.presence = Presence::Withdrawn);
    db.save_posts(place.id(), &posts).await?;
    Ok(db.remove_notice(place.id(), notice).await?)
}

pub(super) async fn fail(
    mut db: Db,
    place: &Place,
    mut stored: StoredStep,
    failure: Failure,
    now: Time,
) -> Result<Failure> {
    let delivery = &mut stored.delivery;
    delivery.problem = Some(failure.to_string());
    delivery.retry_at = match failure {
        Failure::Unsure(_) => Some(now + backoff(delivery.tries)),
        Failure::StepLimited { until } | Failure::RateLimited { until } => Some(until),
        _ => None,
    };
    stored.state = match failure {
        Failure::Refused(_) | Failure::BadInput(_) => {
            tracing::warn!("{}: step {} failed: {failure}", place.community.name, stored.id);
            db.wake(place.id(), std::slice::from_ref(&stored.step.account)).await?;
            StepState::Failed
        }
        _ if delivery.tried_at.is_some() => StepState::Unsure,
        _ => StepState::Waiting,
    };
    save(db, place, &stored, now).await.map(|()| failure)
}

pub(super) async fn save(mut db: Db, place: &Place, stored: &StoredStep, now: Time) -> Result<()> {
    db.save_step(stored).await?;
    place.refresh_one(&mut db, &stored.step.account, now).await?;
    Ok(db.commit().await?)
}
