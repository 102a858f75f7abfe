//! A round on one connection: send, pull, let the autopilot decide, send again. A lock that every program on
//! the data folder shares makes sure that only one of them has a round on it at a time.

use super::health::{Ended, Exchanged};
use super::link::Link;
use crate::background::{Work, caught};
use crate::place::{Place, Remote};
use crate::{AlertKind, Desk, Error, ErrorCode, Result};
use anteroom_connectors::Failure;
use anteroom_engine::model::{CommunityId, Time};
use anteroom_store::{ConnectionId, Db, Health, Problem, ProblemKind};
use chrono::TimeDelta;
use serde::Serialize;
use std::collections::BTreeSet;
use std::fs::File;
use std::time::Duration;
use ts_rs::TS;

/// Stands for the local communities, which have no connection.
pub(crate) const LOCAL: ConnectionId = ConnectionId(0);
/// No wait that Anteroom sets is longer, so a time further off means that the clock was set back.
const LONGEST_WAIT: TimeDelta = TimeDelta::hours(26);
const TURN_WAIT: Duration = Duration::from_secs(180);

pub(crate) fn has_come(time: Option<Time>, now: Time) -> bool {
    time.is_none_or(|time| time <= now || time - now > LONGEST_WAIT)
}

#[derive(Debug, Clone, Copy)]
pub(crate) struct Round {
    pub pull: bool,
    /// A person asked for it, so any backoff is skipped.
    pub asked: bool,
}

/// How a round went for one community.
#[derive(Debug, Clone, Default, PartialEq, Serialize, TS)]
pub struct Synced {
    pub community: CommunityId,
    pub name: String,
    pub new_posts: u32,
    pub new_reports: u32,
    /// Steps done in this round.
    pub sent: u32,
    pub waiting: u32,
    /// Steps that need a person.
    pub stopped: u32,
    pub problem: Option<Problem>,
}

/// Shows a connection as syncing until it is dropped, however its round ends.
struct Syncing<'a>(&'a Desk, ConnectionId);

impl Drop for Syncing<'_> {
    fn drop(&mut self) {
        self.0.memory().syncing.retain(|syncing| *syncing != self.1);
    }
}

impl Desk {
    /// Pulls, judges and sends once, for one community or all. Servers are synced side by side, and one that
    /// fails gets a `problem` and holds up no other.
    pub async fn sync(&self, community: Option<CommunityId>) -> Result<Vec<Synced>> {
        let synced = self.rounds(community, Round { pull: true, asked: true }).await?;
        self.catch_up(Some(20_000)).await?;
        Ok(synced)
    }

    /// Sends what is due, without pulling.
    pub async fn send(&self, community: Option<CommunityId>) -> Result<Vec<Synced>> {
        self.rounds(community, Round { pull: false, asked: true }).await
    }

    async fn rounds(&self, community: Option<CommunityId>, round: Round) -> Result<Vec<Synced>> {
        let mut db = self.store.read().await?;
        if let Some(community) = community {
            Place::load(&mut db, community).await?;
        }
        let wanted = |id| community.is_none_or(|community| community == id);
        let communities = db.communities().await?.into_iter().filter(|community| wanted(community.id));
        let connections: BTreeSet<ConnectionId> =
            communities.map(|c| c.connection.unwrap_or(LOCAL)).collect();
        drop(db);
        let rounds = connections.into_iter().map(|id| async move {
            let turn = self.wait_for_turn(id).await?;
            self.round(id, round, turn).await
        });
        let all = futures::future::join_all(rounds).await.into_iter().collect::<Result<Vec<_>>>()?;
        self.emit(crate::Event::Changed);
        Ok(all.into_iter().flatten().filter(|synced| wanted(synced.community)).collect())
    }

    pub(crate) fn try_turn(&self, connection: ConnectionId) -> Result<Option<File>> {
        Ok(self.store.try_lock(&format!("connection-{}", connection.0))?)
    }

    pub(super) async fn wait_for_turn(&self, connection: ConnectionId) -> Result<File> {
        let started = std::time::Instant::now();
        while started.elapsed() < TURN_WAIT {
            if let Some(turn) = self.try_turn(connection)? {
                return Ok(turn);
            }
            tokio::time::sleep(Duration::from_millis(50)).await;
        }
        Err(Error::new(
            ErrorCode::Storage,
            "another Anteroom is busy syncing this community, and will send what waits",
        ))
    }

    pub(crate) async fn round(&self, id: ConnectionId, round: Round, _turn: File) -> Result<Vec<Synced>> {
        self.memory().syncing.push(id);
        let syncing = Syncing(self, id);
        let synced = caught(self.round_in_turn(id, round)).await;
        drop(syncing);
        // A round that only sends does not show that pulling works again.
        if round.pull || synced.is_err() {
            self.note_outcome(Work::Round(id), synced.as_ref().err());
        }
        synced
    }

    async fn round_in_turn(&self, id: ConnectionId, round: Round) -> Result<Vec<Synced>> {
        let places =
            Place::matching(&mut self.store.read().await?, |c| c.connection.unwrap_or(LOCAL) == id).await?;
        let report = |place: &Place| Synced {
            community: place.id(),
            name: place.community.name.clone(),
            ..Synced::default()
        };
        let mut synced: Vec<Synced> = places.iter().map(report).collect();
        let problem = match places.first().and_then(|place| place.server.as_ref()) {
            None => self.exchange(&Link::local(), round, &mut synced).await.map(|_| None),
            Some(remote) => self.remote_round(remote, round, &mut synced).await,
        }?;
        let unsent = self.store.read().await?.count_unsent().await?;
        for synced in &mut synced {
            for (_, state, steps) in unsent.iter().filter(|(community, ..)| *community == synced.community) {
                *(if state.is_stopped() { &mut synced.stopped } else { &mut synced.waiting }) += steps;
            }
            synced.problem.clone_from(&problem);
        }
        Ok(synced)
    }

    async fn remote_round(
        &self,
        remote: &Remote,
        round: Round,
        synced: &mut [Synced],
    ) -> Result<Option<Problem>> {
        let link = match self.link(remote).await {
            Ok(link) => link,
            Err(error) if error.code == ErrorCode::Storage => return Err(error),
            Err(error) => return Ok(Some(Problem { kind: ProblemKind::SignedOut, message: error.message })),
        };
        let exchanged = match caught(self.exchange(&link, round, synced)).await {
            Ok(exchanged) => exchanged,
            Err(error) => {
                // The server has counted the calls all the same.
                let counted = async {
                    let mut db = self.store.write().await?;
                    link.save_budget(&mut db).await?;
                    Ok::<_, Error>(db.commit_quietly().await?)
                };
                counted.await.ok();
                return Err(error);
            }
        };

        let (mut db, now) = (self.store.write().await?, self.now());
        link.save_budget(&mut db).await?;
        // A round that sent nothing and pulled nothing has learnt nothing about the server.
        if exchanged.failure().is_none() && !round.pull && synced.iter().all(|synced| synced.sent == 0) {
            return Ok(db.commit_quietly().await.map(|()| None)?);
        }
        let waiting =
            db.count_unsent().await?.into_iter().filter(|(id, ..)| synced.iter().any(|s| s.community == *id));
        let before = &remote.connection.health;
        let ended = Ended {
            round,
            at: now,
            poll_interval: TimeDelta::from_std(remote.platform.poll_interval()).unwrap_or(LONGEST_WAIT),
            waiting: waiting.map(|(.., steps)| steps).sum(),
            refusals: count_refusal(&mut db, remote, &exchanged).await?,
            exchanged,
        };
        let health = ended.health(before);
        // Signing in again during the round has made its failure old news.
        if db.connections().await?.iter().any(|now| now.id == link.id && now.token == remote.connection.token)
        {
            db.save_health(link.id, &health).await?;
        }
        db.commit().await?;

        let kind = |health: &Health| health.problem.as_ref().map(|problem| problem.kind);
        if kind(before) != kind(&health) {
            // By its kind alone, because the message may repeat the server's words.
            let state = kind(&health).map_or("syncing again".into(), |kind| format!("{kind:?}"));
            self.options.log(&format!("{}: {state}", remote.host()));
        }
        match &health.problem {
            Some(problem) if kind(before) == kind(&health) => tracing::debug!("{}", problem.message),
            Some(Problem { kind: ProblemKind::SignedOut, message }) => {
                let community = synced.first().map(|synced| synced.community);
                self.alert(
                    AlertKind::SignedOut,
                    community,
                    format!("Sign in to {} again", remote.host()),
                    message.clone(),
                );
            }
            Some(problem) => tracing::warn!("{}: {}", remote.host(), problem.message),
            None if before.problem.is_some() => tracing::info!("{} is syncing again", remote.host()),
            None => {}
        }
        Ok(health.problem)
    }

    async fn exchange(&self, link: &Link, round: Round, synced: &mut [Synced]) -> Result<Exchanged> {
        // Actions come before polling, so that a poll never spends the budget that they need.
        let sending = self.send_outbox(link, round.asked, synced).await?;
        if !round.pull || sending.as_ref().is_some_and(|failure| !matches!(failure, Failure::Unsure(_))) {
            return Ok(Exchanged { sending, pulling: None, polled: false });
        }
        let pulling = if link.id == LOCAL { None } else { self.pull(link, round.asked, synced).await? };
        self.follow_blocks(link, round.asked, pulling.is_none()).await?;
        let reachable =
            matches!(pulling, None | Some(Failure::RateLimited { .. } | Failure::StepLimited { .. }));
        let mut decided = false;
        for community in synced.iter().map(|synced| synced.community).filter(|_| reachable) {
            decided |= self.run_autopilot(community).await?;
        }
        let after = if decided { self.send_outbox(link, false, synced).await? } else { None };
        Ok(Exchanged { sending: after.or(sending), polled: pulling.is_none(), pulling })
    }
}

/// How often the token has been refused since a round last went well, this round included.
async fn count_refusal(db: &mut Db, remote: &Remote, exchanged: &Exchanged) -> Result<u32> {
    let key = format!("refusals {}", remote.connection.id.0);
    let stored: u32 = db.setting(&key).await?.unwrap_or(0);
    let earlier = if remote.connection.health.problem.is_some() { stored } else { 0 };
    let refusals = earlier + u32::from(matches!(exchanged.failure(), Some(Failure::SignedOut(_))));
    if refusals != stored {
        db.save_setting(&key, &refusals).await?;
    }
    Ok(refusals)
}
