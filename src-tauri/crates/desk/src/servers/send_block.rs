//! Sends a step on a server, in the same five moves as any other.

use super::LOCAL;
use super::link::Link;
use super::outcome::{fail, save};
use super::pull::follow_login;
use crate::place::Place;
use crate::{Desk, Result};
use anteroom_connectors::{BlockChange, Failure};
use anteroom_engine::limits::{Blocks, Outlook, comment};
use anteroom_engine::model::{CommunityId, Time};
use anteroom_engine::plan::{Conflict, ConflictKind, ServerMeasure};
use anteroom_store::{AnyStoredStep, Db, Decision, StepState};
use chrono::TimeDelta;

/// How long one reading of the blocks serves for making new ones.
const READING_LASTS: TimeDelta = TimeDelta::minutes(1);

/// The blocks as the last step that went well left them. The list can take many calls, and a server refuses a second
/// block on a domain, so a run of new limits shares one reading. Changing or lifting a block never does.
pub(super) struct LastReading {
    community: CommunityId,
    at: Time,
    blocks: Blocks,
}

impl Desk {
    /// The inner result says whether the step is now done.
    pub(super) async fn send_block(
        &self,
        link: &Link,
        place: &Place,
        listed: &AnyStoredStep,
        last: &mut Option<LastReading>,
    ) -> Result<std::result::Result<bool, Failure>> {
        let Some((domain, measure)) = listed.step.on_server() else { return Ok(Ok(false)) };
        let is_new = matches!(measure, ServerMeasure::Limit { .. }) && listed.delivery.tried_at.is_none();
        let mut shared = last.take().filter(|last| {
            is_new && last.community == place.id() && (self.now() - last.at).abs() < READING_LASTS
        });
        loop {
            let afresh = shared.is_none();
            let reading = match shared.take() {
                Some(reading) => Ok(reading),
                None => self.reread_blocks(link, place).await?,
            };

            // An undo may have come in during the call, so the step is read again under the write lock.
            let (mut db, now) = (self.store.write().await?, self.now());
            link.save_budget(&mut db).await?;
            let stored = db.any_step(listed.id).await?.filter(|stored| !stored.state.is_settled());
            let (Some(mut stored), Some(decision)) = (stored, db.decision(listed.decision).await?) else {
                db.commit().await?;
                return Ok(Ok(false));
            };
            let mut reading = match reading {
                Ok(reading) => reading,
                Err(failure) => return fail(db, place, stored, failure, now).await.map(Err),
            };
            if afresh && link.id != LOCAL {
                place.keep_blocks(&mut db, &reading.blocks, now).await?;
            }
            let outlook = reading.blocks.outlook(domain, measure);
            if outlook != Outlook::Open || decision.undone_by.is_some() {
                *last = Some(reading);
                return self.settle_unsent(db, place, stored, &decision, outlook).await.map(Ok);
            }

            let tried_before = stored.delivery.tried_at;
            stored.state = StepState::Sending;
            stored.delivery.tries += 1;
            stored.delivery.tried_at = tried_before.or(Some(now));
            db.save_any_step(&stored).await?;
            db.commit().await?;
            let id = reading.blocks.on(domain).map_or("", |block| &block.id);
            let private_comment = &measure.ends().map(comment).unwrap_or_default();
            let change = match measure {
                ServerMeasure::Limit { .. } => BlockChange::Limit { domain, private_comment },
                ServerMeasure::Lift { .. } => BlockChange::Delete { id },
                _ => BlockChange::Comment { id, private_comment },
            };
            let performed = link.connector.change_block(change).await;

            let (mut db, now) = (self.store.write().await?, self.now());
            link.save_budget(&mut db).await?;
            let failure = match performed {
                Ok(block) => {
                    reading.blocks.apply(domain, measure, now);
                    block.into_iter().for_each(|block| reading.blocks.insert(block));
                    db.save_server_block(place.id(), domain, reading.blocks.on(domain)).await?;
                    *last = Some(reading);
                    return done(db, place, stored, None, now).await.map(|()| Ok(true));
                }
                Err(failure) => failure,
            };
            if !matches!(failure, Failure::Unsure(_)) {
                stored.delivery.tried_at = tried_before;
            }
            if afresh || !matches!(failure, Failure::Refused(_)) {
                // A refusal may have shown that the token or the role has lost the right.
                follow_login(&mut db, link).await?;
                return fail(db, place, stored, failure, now).await.map(Err);
            }
            // A colleague may have blocked it since the shared reading, which a fresh one shows.
            stored.state = StepState::Waiting;
            save(db, place, &stored, now).await?;
        }
    }

    async fn reread_blocks(
        &self,
        link: &Link,
        place: &Place,
    ) -> Result<std::result::Result<LastReading, Failure>> {
        let unreadable =
            || Failure::Refused("your role may not read the server's blocks, so nothing was changed".into());
        let blocks = match link.id {
            LOCAL => Ok(self.store.read().await?.server_blocks(place.id()).await?),
            _ => link
                .connector
                .server_blocks()
                .await
                .and_then(|blocks| blocks.map(Blocks::from_iter).ok_or_else(unreadable)),
        };
        Ok(blocks.map(|blocks| LastReading { community: place.id(), at: self.now(), blocks }))
    }

    /// Settles or stops a step that is not to be sent, and says whether it is done.
    async fn settle_unsent(
        &self,
        db: Db,
        place: &Place,
        mut stored: AnyStoredStep,
        decision: &Decision,
        outlook: Outlook,
    ) -> Result<bool> {
        let now = self.now();
        match outlook {
            Outlook::Done => {
                stored.delivery.by_colleague = stored.delivery.tried_at.is_none();
                done(db, place, stored, None, now).await.map(|()| true)
            }
            Outlook::Covered(why) => {
                stored.delivery.by_colleague = true;
                done(db, place, stored, Some(why), now).await.map(|()| true)
            }
            Outlook::Barred(why) if decision.undone_by.is_none() => {
                let conflict = Conflict::new(ConflictKind::WouldOverturn, why);
                self.stop(db, place, stored, decision, conflict).await.map(|()| false)
            }
            _ => {
                (stored.state, stored.delivery.settled_at) = (StepState::Cancelled, Some(now));
                stored.delivery.problem = Some("Undone before it was sent".into());
                save(db, place, &stored, now).await.map(|()| false)
            }
        }
    }
}

async fn done(
    db: Db,
    place: &Place,
    mut stored: AnyStoredStep,
    remark: Option<String>,
    now: Time,
) -> Result<()> {
    (stored.state, stored.delivery.settled_at, stored.delivery.problem) =
        (StepState::Done, Some(now), remark);
    save(db, place, &stored, now).await?;
    tracing::info!("{}: decision {}: {}", place.community.name, stored.decision, stored.step.summary);
    Ok(())
}
