//! Sends the outbox. Each step is reread, checked, marked as sending, performed and recorded, in that order,
//! so that whatever fails in between, the next try can tell what happened.

use super::link::Link;
use super::round::has_come;
use crate::decisions::{Actor, leave_to_people};
use crate::place::Place;
use crate::{Desk, Result, Synced};
use anteroom_connectors::{Failure, Order, Progress, Reading, Receipt};
use anteroom_engine::messages::Purpose;
use anteroom_engine::model::{Dossier, Notice, Post, Presence, Time};
use anteroom_engine::plan::{Action, Conflict, ConflictKind, Intent, StepKind};
use anteroom_store::{Db, Decision, StepState, StoredStep};
use chrono::TimeDelta;
use std::collections::HashSet;

/// After this many lost replies in a row the server is taken to be down, and the round ends.
const GIVE_UP_AFTER: u32 = 5;
const LONGEST_GRACE: TimeDelta = TimeDelta::minutes(5);

/// What the check before sending found.
enum Finding {
    Send,
    Done { receipt: Box<Receipt>, by_colleague: bool },
    Cancel(&'static str),
    Stop(Conflict),
}

/// The steps that may go now: the first unsent one of each account, since an account's steps go in order.
/// Those that hide or restore come before those that only tell.
pub(crate) fn next_to_send(unsent: &[StoredStep], skip_backoff: bool, now: Time) -> Vec<&StoredStep> {
    let mut busy = HashSet::new();
    let mut subjects = HashSet::new();
    let mut unreleased = HashSet::new();
    let mut ready = Vec::new();
    for stored in unsent {
        let (step, delivery) = (&stored.step, &stored.delivery);
        let account = (step.community, &step.account);
        let behind = busy.contains(&account) | !subjects.insert((account, step.action.subject()));
        // A notice may wait long for a rate limit, and one that failed is no reason to stop acting.
        let is_notice = matches!(step.action, Action::PostNotice { .. } | Action::DeleteNotice { .. });
        if !is_notice && (!stored.state.is_stopped() || stored.holds_up_its_account()) {
            busy.insert(account);
        }
        unreleased.extend(step.action.post().map(|post| (step.community, post)));
        let early = matches!(&step.action, Action::PostNotice { notice }
            if notice.links.iter().any(|post| unreleased.contains(&(step.community, post))));
        let in_grace = delivery.due_at.is_some_and(|at| at > now && at - now <= LONGEST_GRACE);
        if !behind
            && !early
            && !in_grace
            && !stored.state.is_stopped()
            && (skip_backoff || has_come(delivery.retry_at, now))
        {
            ready.push(stored);
        }
    }
    ready.sort_by_key(|stored| stored.step.action.kind().is_courtesy());
    ready
}

fn backoff(tries: u32) -> TimeDelta {
    TimeDelta::seconds(5 << tries.min(8))
}

impl Desk {
    /// Returns why it stopped, if the server as a whole could not take more.
    pub(super) async fn send_outbox(
        &self,
        link: &Link,
        skip_backoff: bool,
        synced: &mut [Synced],
    ) -> Result<Option<Failure>> {
        let mut tried = HashSet::new();
        let (mut lost, mut last_loss) = (0, None);
        loop {
            let mut db = self.store.read().await?;
            let places = link.places(&mut db).await?;
            let mut unsent = db.unsent().await?;
            drop(db);
            unsent.retain(|stored| places.iter().any(|place| place.id() == stored.step.community));
            let mut ready = next_to_send(&unsent, skip_backoff, self.now());
            ready.retain(|stored| !tried.contains(&stored.id));
            let Some(first) = ready.first() else { return Ok(last_loss) };
            let courtesy = first.step.action.kind().is_courtesy();
            for stored in ready.iter().filter(|stored| stored.step.action.kind().is_courtesy() == courtesy) {
                let Some(place) = places.iter().find(|place| place.id() == stored.step.community) else {
                    continue;
                };
                tried.insert(stored.id);
                let _on_its_way = self.shared.stepping.read().await;
                match self.send_step(link, place, stored).await? {
                    Ok(sent) => {
                        lost = 0;
                        synced
                            .iter_mut()
                            .filter(|synced| synced.community == place.id())
                            .for_each(|s| s.sent += u32::from(sent));
                    }
                    Err(failure @ Failure::Unsure(_)) if lost + 1 < GIVE_UP_AFTER => {
                        (lost, last_loss) = (lost + 1, Some(failure))
                    }
                    Err(Failure::StepLimited { .. } | Failure::Refused(_) | Failure::BadInput(_)) => {}
                    Err(failure) => return Ok(Some(failure)),
                }
            }
        }
    }

    /// The inner result says whether the step is now done.
    async fn send_step(
        &self,
        link: &Link,
        place: &Place,
        listed: &StoredStep,
    ) -> Result<std::result::Result<bool, Failure>> {
        let mut db = self.store.read().await?;
        let (Some(stored), Some(decision)) = (db.step(listed.id).await?, db.decision(listed.decision).await?)
        else {
            return Ok(Ok(false));
        };
        if stored.state.is_settled() {
            return Ok(Ok(false));
        }
        let dossier = place.stored(&mut db, &stored.step.account).await?;
        let (action, linked) = completed(&mut db, place, &stored.step.action).await?;
        drop(db);
        let key = format!("anteroom-{}-{}", decision.at.timestamp_millis(), stored.id);
        let check_account = stored.step.basis.account.is_some();
        let order = Order {
            remote: &place.community.remote,
            action: &action,
            dossier: &dossier,
            linked: &linked,
            check_account,
            check_safeguards: check_account && decision.automatic && decision.kind == Intent::Spam.kind(),
            tried_at: stored.delivery.tried_at,
            key: &key,
        };
        let reading = link.connector.reread(&order).await;

        // An undo may have come in during the call, so everything is read again under the write lock.
        let (mut db, now) = (self.store.write().await?, self.now());
        link.save_budget(&mut db).await?;
        let (Some(mut stored), Some(decision)) =
            (db.step(listed.id).await?, db.decision(listed.decision).await?)
        else {
            return Ok(Ok(false));
        };
        if stored.state.is_settled() {
            db.commit().await?;
            return Ok(Ok(false));
        }
        let place = &Place::load(&mut db, place.id()).await?;
        let Reading { progress, facts } = match reading {
            Ok(reading) => reading,
            Err(failure) => return fail(db, place, stored, failure, now).await.map(Err),
        };
        place.take_in(&mut db, facts, now).await?;
        let fresh = place.stored(&mut db, &stored.step.account).await?;
        match check(place, &stored, &decision, progress, &fresh, &linked) {
            Finding::Send => {}
            Finding::Done { receipt, by_colleague } => {
                stored.delivery.by_colleague = by_colleague;
                return finish(db, place, stored, *receipt, now).await.map(|()| Ok(true));
            }
            Finding::Cancel(why) => {
                (stored.state, stored.delivery.problem, stored.delivery.settled_at) =
                    (StepState::Cancelled, Some(why.into()), Some(now));
                return save(db, place, &stored, now).await.map(|()| Ok(false));
            }
            Finding::Stop(conflict) => {
                return self.stop(db, place, stored, &decision, conflict).await.map(|()| Ok(false));
            }
        }

        let tried_before = stored.delivery.tried_at;
        stored.state = StepState::Sending;
        stored.delivery.tries += 1;
        stored.delivery.tried_at = tried_before.or(Some(now));
        db.save_step(&stored).await?;
        db.commit().await?;
        let performed = link.connector.perform(&Order { dossier: &fresh, ..order }).await;

        let (mut db, now) = (self.store.write().await?, self.now());
        link.save_budget(&mut db).await?;
        match performed {
            Ok(receipt) => finish(db, place, stored, receipt, now).await.map(|()| Ok(true)),
            Err(failure) => {
                if !matches!(failure, Failure::Unsure(_)) {
                    stored.delivery.tried_at = tried_before;
                }
                fail(db, place, stored, failure, now).await.map(Err)
            }
        }
    }

    /// An automatic decision that has sent nothing yet is withdrawn, and its case goes back to the queue.
    async fn stop(
        &self,
        mut db: Db,
        place: &Place,
        mut stored: StoredStep,
        decision: &Decision,
        conflict: Conflict,
    ) -> Result<()> {
        let steps = db.steps_of(decision.id).await?;
        let begun =
            steps.iter().any(|other| !other.step.action.kind().is_mark() && other.state == StepState::Done);
        let builds_on_it = db.later_decision_on_the_same(decision.id).await?.is_some();
        if decision.automatic && !begun && !builds_on_it && conflict.kind != ConflictKind::Unknowable {
            if !matches!(conflict.kind, ConflictKind::PostEdited | ConflictKind::NoLongerQualifies) {
                leave_to_people(&mut db, place.id(), &stored.step.account).await?;
            }
            stored.delivery.tried_at = None;
            db.save_step(&stored).await?;
            let withdrawn =
                self.undo_in(&mut db, decision.id, Actor::Autopilot, Some(&conflict.explanation)).await?;
            tracing::info!("{}: {}", place.community.name, withdrawn.summary);
            return Ok(db.commit().await?);
        }
        tracing::warn!("{}: step {} stopped: {}", place.community.name, stored.id, conflict.explanation);
        if conflict.kind != ConflictKind::Unknowable {
            stored.delivery.tried_at = None;
        }
        (stored.state, stored.delivery.conflict, stored.delivery.problem) =
            (StepState::Conflict, Some(conflict), None);
        db.wake(place.id(), std::slice::from_ref(&stored.step.account)).await?;
        save(db, place, &stored, self.now()).await
    }
}

/// The action with what was not known when it was planned, and the posts that it links.
async fn completed(db: &mut Db, place: &Place, action: &Action) -> Result<(Action, Vec<Post>)> {
    let (Action::PostNotice { notice } | Action::DeleteNotice { notice }) = action else {
        return Ok((action.clone(), Vec::new()));
    };
    let mut linked = db.posts(place.id(), &notice.links).await?;
    linked.sort_by_key(Post::position);
    let posted = db
        .notices(place.id(), &notice.thread)
        .await?
        .into_iter()
        .find(|posted| posted.reference == notice.reference);
    Ok(match (action, posted) {
        (Action::DeleteNotice { .. }, Some(notice)) => (Action::DeleteNotice { notice }, linked),
        _ => (action.clone(), linked),
    })
}

fn check(
    place: &Place,
    stored: &StoredStep,
    decision: &Decision,
    progress: Progress,
    fresh: &Dossier,
    linked: &[Post],
) -> Finding {
    let step = &stored.step;
    let ours = stored.delivery.tried_at.is_some();
    let receipt = match progress {
        Progress::Done(receipt) if ours => {
            return Finding::Done { receipt: Box::new(receipt), by_colleague: false };
        }
        Progress::Done(receipt) => Some(receipt),
        Progress::NotDone | Progress::Unknowable if decision.undone_by.is_some() => {
            return Finding::Cancel("Undone before it was sent");
        }
        Progress::NotDone => None,
        Progress::Unknowable => {
            let explanation = "The reply was lost, and the server cannot tell whether this was done. Look there, then send or skip it.";
            return Finding::Stop(Conflict::new(ConflictKind::Unknowable, explanation));
        }
    };
    if let Some(conflict) = step
        .conflict(fresh, !decision.automatic)
        .or_else(|| no_longer_qualifies(place, stored, decision, fresh))
    {
        return Finding::Stop(conflict);
    }
    if let Some(receipt) = receipt {
        // A sanction or removal earlier in the same decision closes reports, and undo must reopen those.
        let side_effect = step.action.kind() == StepKind::ResolveReport && step.basis.account.is_none();
        return Finding::Done { receipt: Box::new(receipt), by_colleague: !side_effect };
    }
    match &step.action {
        Action::PostNotice { notice }
            if linked.len() < notice.links.len()
                || linked.iter().any(|post| post.presence != Presence::Public) =>
        {
            Finding::Cancel("A post that it links was not published")
        }
        Action::SendMessage { message }
            if message.purpose == Purpose::Hold
                && !place.rules.judge_all(fresh).any(|judged| judged.presence.is_waiting()) =>
        {
            Finding::Cancel("Nothing of theirs is held")
        }
        _ if step.is_moot(fresh) => Finding::Cancel("No longer needed"),
        _ => Finding::Send,
    }
}

/// The autopilot's rules, applied once more to what the server has just said.
fn no_longer_qualifies(
    place: &Place,
    stored: &StoredStep,
    decision: &Decision,
    fresh: &Dossier,
) -> Option<Conflict> {
    if !decision.automatic || decision.confirmed || stored.step.basis.account.is_none() {
        return None;
    }
    let (rules, autopilot) = (&place.rules, &place.rules.policy.autopilot);
    let holding = stored.step.action.kind() == StepKind::HoldPost;
    let explanation = if !(if holding { autopilot.hold } else { autopilot.suspend }) {
        "The autopilot was switched off.".to_owned()
    } else if holding {
        let vouched_for = fresh.account.is_vouched_for() || fresh.account.moderator;
        let complaint = fresh.open_reports().any(|report| !report.may_be_spam());
        return (vouched_for || complaint)
            .then(|| Conflict::new(ConflictKind::NoLongerQualifies, "It is now a matter for a person."));
    } else if rules.automatic_sanction(fresh).is_some_and(|intent| intent.kind() == decision.kind) {
        return None;
    } else if fresh.open_reports().any(|report| !report.may_be_spam()) {
        "It has also been reported for something other than spam.".to_owned()
    } else {
        rules.assess(fresh).map_or("Its reports are closed.".to_owned(), |assessment| assessment.explain())
    };
    Some(Conflict::new(ConflictKind::NoLongerQualifies, explanation))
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

async fn finish(mut db: Db, place: &Place, stored: StoredStep, receipt: Receipt, now: Time) -> Result<()> {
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

async fn fail(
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

async fn save(mut db: Db, place: &Place, stored: &StoredStep, now: Time) -> Result<()> {
    db.save_step(stored).await?;
    place.refresh_one(&mut db, &stored.step.account, now).await?;
    Ok(db.commit().await?)
}
