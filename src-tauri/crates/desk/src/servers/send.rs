//! Sends the outbox. Each step is reread, checked, marked as sending, performed and recorded, in that order,
//! so that whatever fails in between, the next try can tell what happened.

use super::check::{Finding, check};
use super::link::Link;
use super::outcome::{fail, finish, save};
use super::{LOCAL, next_to_send, unsent_beside};
use crate::decisions::{Actor, leave_to_people};
use crate::place::Place;
use crate::{Desk, Result, Synced};
use anteroom_connectors::{AnyOrder, Failure, Progress, Reading};
use anteroom_engine::model::Presence;
use anteroom_engine::plan::{Act, Action, Changing, Conflict, ConflictKind, Intent, StepKind};
use anteroom_store::{AnyStoredStep, Db, Decision, StepState};
use std::collections::HashSet;

/// After this many lost replies in a row the server is taken to be down, and the round ends.
const GIVE_UP_AFTER: u32 = 5;

impl Desk {
    /// Returns why it stopped, if the server as a whole could not take more.
    pub(super) async fn send_outbox(
        &self,
        link: &Link,
        skip_backoff: bool,
        synced: &mut [Synced],
    ) -> Result<Option<Failure>> {
        let mut tried = HashSet::new();
        let (mut lost, mut last_loss, mut blocks) = (0, None, None);
        loop {
            let mut db = self.store.read().await?;
            let places = link.places(&mut db).await?;
            let mut unsent = db.any_unsent().await?;
            drop(db);
            unsent.retain(|stored| places.iter().any(|place| place.id() == stored.step.community));
            let mut ready = next_to_send(&unsent, skip_backoff, self.now());
            ready.retain(|stored| !tried.contains(&stored.id));
            let Some(first) = ready.first() else { return Ok(last_loss) };
            let courtesy = first.step.act.is_courtesy();
            for stored in ready.iter().filter(|stored| stored.step.act.is_courtesy() == courtesy) {
                let Some(place) = places.iter().find(|place| place.id() == stored.step.community) else {
                    continue;
                };
                tried.insert(stored.id);
                let _on_its_way = self.shared.stepping.read().await;
                let run = if link.id == LOCAL { self.send_run(link, place, stored).await? } else { 0 };
                let sent = match stored.step.subject.server() {
                    _ if run > 0 => Ok(run),
                    Some(_) => self.send_block(link, place, stored, &mut blocks).await?.map(u32::from),
                    None => self.send_step(link, place, stored).await?.map(u32::from),
                };
                match sent {
                    Ok(sent) => {
                        lost = 0;
                        synced
                            .iter_mut()
                            .filter(|synced| synced.community == place.id())
                            .for_each(|s| s.sent += sent);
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

    /// A local connector loses no reply and learns nothing new, so a decision's steps on one account go through
    /// it in one transaction. The run ends before anything that the check does not pass, which
    /// takes the ordinary road. Returns how many were done.
    async fn send_run(&self, link: &Link, place: &Place, first: &AnyStoredStep) -> Result<u32> {
        let (mut db, now) = (self.store.write().await?, self.now());
        let Some(decision) = db.decision(first.decision).await? else { return Ok(0) };
        let Some(account) = first.step.account() else { return Ok(0) };
        let place = Place::load(&mut db, place.id()).await?;
        let before = place.stored(&mut db, account).await?;
        let (mut changing, mut done) = (Changing::new(before.clone()), 0);
        let unsent = unsent_beside(&mut db, &first.step).await?;
        for mut stored in
            unsent.into_iter().filter(|stored| stored.decision == decision.id && stored.id >= first.id)
        {
            let act = &stored.step.act;
            let post = act.post().filter(|_| stored.step.basis.account.is_none());
            let finding = changing.narrowed_to(post, |dossier| {
                check(&place, &stored, &decision, Progress::NotDone, dossier, now)
            });
            let order = AnyOrder::new("", act, changing.dossier(), "");
            let ready = stored.state == StepState::Waiting && matches!(finding, Finding::Send);
            if !ready || link.connector.perform_any(&order).await.is_err() {
                break;
            }
            changing.apply_act(act, &place.rules.capabilities, now);
            place.record_in_thread(&mut db, act, None).await?;
            (stored.state, stored.delivery.settled_at) = (StepState::Done, Some(now));
            db.save_any_step(&stored).await?;
            done += 1;
        }
        db.save_changes(place.id(), &before, changing.dossier()).await?;
        place.refresh_one(&mut db, account, now).await?;
        db.commit().await?;
        Ok(done)
    }

    /// The inner result says whether the step is now done.
    async fn send_step(
        &self,
        link: &Link,
        place: &Place,
        listed: &AnyStoredStep,
    ) -> Result<std::result::Result<bool, Failure>> {
        let mut db = self.store.read().await?;
        let (Some(stored), Some(decision)) =
            (db.any_step(listed.id).await?, db.decision(listed.decision).await?)
        else {
            return Ok(Ok(false));
        };
        if stored.state.is_settled() {
            return Ok(Ok(false));
        }
        let Some(account) = listed.step.account() else { return Ok(Ok(false)) };
        let dossier = place.stored(&mut db, account).await?;
        let (act, linked) = match stored.step.act.action() {
            Some(action) => {
                let (action, linked) = place.finished(&mut db, action).await?;
                let action =
                    place.true_to_the_holds(&mut db, action, &decision, &dossier, self.now()).await?;
                (action.into(), linked)
            }
            None => (stored.step.act.clone(), Vec::new()),
        };
        let held = held_post_to_check(&mut db, &stored).await?;
        drop(db);
        let key = format!("anteroom-{}-{}", decision.at.timestamp_millis(), stored.id);
        let check_account = stored.step.basis.account.is_some();
        let mut order = AnyOrder::new(&place.community.remote, &act, &dossier, &key);
        order.cites = listed.step.cites.as_ref();
        order.language = place.rules.language();
        order.linked = &linked;
        order.check_account = check_account;
        order.check_safeguards = check_account && decision.automatic && decision.kind == Intent::Spam.kind();
        order.tried_at = stored.delivery.tried_at;
        let pointless = act.is(StepKind::PostNotice) && linked.is_empty() && order.tried_at.is_none();
        let mut reading =
            if pointless { Ok(Reading::default()) } else { link.connector.reread_any(&order).await };
        if let (Ok(Reading { progress: Progress::NotDone, facts }), Some(act)) = (&mut reading, &held) {
            let of_post = AnyOrder::new(order.remote, act, &dossier, &key);
            match link.connector.reread_any(&of_post).await {
                Ok(post) => facts.extend(post.facts),
                Err(failure) => reading = Err(failure),
            }
        }

        // An undo may have come in during the call, so everything is read again under the write lock.
        let (mut db, now) = (self.store.write().await?, self.now());
        link.save_budget(&mut db).await?;
        let (Some(mut stored), Some(decision)) =
            (db.any_step(listed.id).await?, db.decision(listed.decision).await?)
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
        let fresh = place.stored(&mut db, account).await?;
        stored.step.act = act.clone();
        match check(place, &stored, &decision, progress, &fresh, now) {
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
        db.save_any_step(&stored).await?;
        db.commit().await?;
        order.dossier = &fresh;
        let performed = link.connector.perform_any(&order).await;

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
    pub(crate) async fn stop(
        &self,
        mut db: Db,
        place: &Place,
        mut stored: AnyStoredStep,
        decision: &Decision,
        conflict: Conflict,
    ) -> Result<()> {
        let steps = db.any_steps_of(decision.id).await?;
        let begun = steps.iter().any(|other| !other.step.act.is_mark() && other.state == StepState::Done);
        let builds_on_it = db.later_decision_on_the_same(decision.id).await?.is_some();
        if decision.automatic && !begun && !builds_on_it && conflict.kind != ConflictKind::Unknowable {
            if !matches!(conflict.kind, ConflictKind::PostEdited | ConflictKind::NoLongerQualifies)
                && let Some(account) = stored.step.account()
            {
                leave_to_people(&mut db, place.id(), account).await?;
            }
            stored.delivery.tried_at = None;
            db.save_any_step(&stored).await?;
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
        db.wake(place.id(), stored.step.account().cloned().as_slice()).await?;
        save(db, place, &stored, self.now()).await
    }
}

/// A sanction goes first, and must not land on someone whose held posts a colleague has just released. One of
/// those posts tells.
async fn held_post_to_check(db: &mut Db, stored: &AnyStoredStep) -> Result<Option<Act>> {
    if !stored.step.act.restricts() {
        return Ok(None);
    }
    let unsent = unsent_beside(db, &stored.step).await?;
    let mut acts =
        unsent.into_iter().filter(|later| later.decision == stored.decision).map(|later| later.step.act);
    Ok(acts.find(|act| matches!(act, Act::Action(Action::RemovePost { from: Presence::Held, .. }))))
}
