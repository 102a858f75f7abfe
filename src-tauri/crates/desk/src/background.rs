//! The loop behind the window and `anteroom watch`. It goes by the clock and the database alone, so it needs
//! nothing special after the machine has slept, and shares the work with any other program on the same data.

mod log;
mod quitting;
mod trouble;

pub(crate) use trouble::{Trouble, Work, caught, panicked};

use crate::place::Place;
use crate::servers::{LOCAL, Round, has_come, next_to_send};
use crate::{AlertKind, Desk, Event, Result};
use std::time::{Duration, Instant};
use tokio::task::{AbortHandle, JoinSet};

const TICK: Duration = Duration::from_secs(1);
/// Between turns of what is not urgent: the local autopilot, expiring holds, a token this program lacks.
const CHORES: Duration = Duration::from_secs(60);
const LAST_STEP: Duration = Duration::from_secs(5);
const FIRST_PRUNING: Duration = Duration::from_secs(120);
const PRUNING: Duration = Duration::from_secs(6 * 3_600);
const PRUNING_AGAIN: Duration = Duration::from_secs(600);
/// Learning rests this many times as long as it worked, so a run of decisions does not keep a processor busy.
const LEARNING_REST: u32 = 3;
/// A decision made meanwhile waits for this many.
const INDEXED_AT_ONCE: u32 = 2_500;

#[derive(Default)]
struct Running {
    tasks: JoinSet<()>,
    indexing: Option<AbortHandle>,
    learning: Option<AbortHandle>,
    revision: i64,
    indexed_revision: i64,
    learnt_revision: i64,
    chores_at: Option<Instant>,
    prune_at: Option<Instant>,
    /// Each connection is tried once at the start, because a dead token may have been replaced in the environment.
    started: bool,
    /// It is the loop, and not one turn of it that somebody waits for.
    for_good: bool,
}

impl Desk {
    /// Polls, sends, indexes and learns until it is dropped. Dropping it in the middle of a step loses nothing: the next
    /// round reads the server before it goes on.
    pub async fn run(&self) {
        self.run_until(std::future::pending()).await;
    }

    /// The same, until `stop`. A step that is on its way gets a few seconds to finish.
    pub async fn run_until(&self, stop: impl Future<Output = ()>) {
        let mut running = Running { for_good: true, ..Running::default() };
        tokio::select! {
        () = self.keep_ticking(&mut running) => {}
        () = stop => {}
        }
        // Held until the tasks are gone, so that none of them begins another step.
        let _pause = tokio::time::timeout(LAST_STEP, self.shared.stepping.write()).await;
        running.tasks.shutdown().await;
    }

    /// One turn of that loop, to its end: whatever is due by the clock, and nothing that is not.
    pub async fn run_due(&self) -> Result<()> {
        let mut running = Running { started: true, ..Running::default() };
        self.tick(&mut running).await?;
        running.tasks.join_all().await;
        Ok(())
    }

    async fn keep_ticking(&self, running: &mut Running) {
        loop {
            let ticked = caught(self.tick(running)).await;
            self.note_outcome(Work::Loop, ticked.as_ref().err());
            tokio::time::timeout(TICK, self.shared.nudge.notified()).await.ok();
        }
    }

    async fn tick(&self, running: &mut Running) -> Result<()> {
        // Each task catches its own panics, and notes how it went.
        while running.tasks.try_join_next().is_some() {}
        let chores = running.chores_at.is_none_or(|at| at.elapsed() >= CHORES);
        running.chores_at = if chores { Some(Instant::now()) } else { running.chores_at };

        let (mut db, now) = (self.store.read().await?, self.now());
        let revision = db.revision().await?;
        if std::mem::replace(&mut running.revision, revision) != revision {
            self.emit(Event::Changed);
        }
        let (communities, unsent) = (db.communities().await?, db.any_unsent().await?);
        let sendable = next_to_send(&unsent, false, now);
        let has_steps = |id| {
            let mine = |community| {
                communities.iter().any(|c| c.id == community && c.connection.unwrap_or(LOCAL) == id)
            };
            sendable.iter().any(|stored| mine(stored.step.community))
        };
        let starting = !std::mem::replace(&mut running.started, true);
        let mut due = vec![(LOCAL, chores)];
        for connection in db.connections().await? {
            let health = &connection.health;
            let disconnected = connection.token.is_none();
            let tokenless = !chores && self.memory().tokenless.contains_key(&connection.id);
            // A last sync in the future means that the clock was set back, and its waits mean nothing.
            let set_back =
                health.synced_at.is_some_and(|at| at - now > chrono::TimeDelta::minutes(1)) && chores;
            let at_once = set_back || starting;
            if (!disconnected || starting) && !tokenless && (at_once || has_come(health.retry_at, now)) {
                due.push((connection.id, at_once || has_come(health.next_poll_at, now)));
            }
        }
        drop(db);

        for (id, pull) in due.into_iter().filter(|(id, pull)| *pull || has_steps(*id)) {
            if self.since_it_failed(Work::Round(id)).is_some_and(|since| since < CHORES) {
                continue;
            }
            let Some(turn) = self.try_turn(id)? else { continue };
            let desk = self.clone();
            running
                .tasks
                .spawn(async move { drop(desk.round(id, Round { pull, asked: false }, turn).await) });
        }
        if (chores || running.indexed_revision != revision)
            && running.indexing.as_ref().is_none_or(AbortHandle::is_finished)
        {
            running.indexed_revision = revision;
            // Not at the start, when a clock that is still wrong would prune what should be kept.
            let prune = *running.prune_at.get_or_insert(Instant::now() + FIRST_PRUNING) <= Instant::now()
                || self.since_it_failed(Work::Pruning).is_some_and(|since| since >= PRUNING_AGAIN);
            running.prune_at = if prune { Some(Instant::now() + PRUNING) } else { running.prune_at };
            let desk = self.clone();
            running.indexing = Some(running.tasks.spawn(async move {
                if prune {
                    let pruned = caught(desk.prune()).await;
                    desk.note_outcome(Work::Pruning, pruned.as_ref().err());
                }
                let indexed = caught(desk.catch_up(None)).await;
                desk.note_outcome(Work::Indexing, indexed.as_ref().err());
            }));
        }
        if (chores || running.learnt_revision != revision)
            && running.learning.as_ref().is_none_or(AbortHandle::is_finished)
        {
            running.learnt_revision = revision;
            let (desk, rests) = (self.clone(), running.for_good);
            running.learning = Some(running.tasks.spawn(async move {
                let started = Instant::now();
                let learnt = caught(desk.learn(None)).await;
                desk.note_outcome(Work::Learning, learnt.as_ref().err());
                if rests {
                    tokio::time::sleep((started.elapsed() * LEARNING_REST).min(CHORES)).await;
                }
            }));
        }
        Ok(())
    }

    fn since_it_failed(&self, work: Work) -> Option<Duration> {
        self.memory().troubles.get(&work).map(|trouble| trouble.at.elapsed())
    }

    /// Fills in the search and wave indexes, in short transactions that it can resume, and warns of holds about
    /// to expire. `at_most` bounds the posts indexed.
    pub async fn catch_up(&self, at_most: Option<u32>) -> Result<()> {
        self.warn_of_expiring_holds().await?;
        for _ in 0..at_most.unwrap_or(u32::MAX).div_ceil(INDEXED_AT_ONCE) {
            let backlog = self.store.read().await?.search_backlog().await?;
            let desk = if backlog > INDEXED_AT_ONCE {
                &Desk { store: self.store.for_bulk(), ..self.clone() }
            } else {
                self
            };
            if backlog > 0 {
                let mut db = desk.store.write().await?;
                db.index_for_search(INDEXED_AT_ONCE).await?;
                db.commit_quietly().await?;
            }
            if crate::waves::index_more(desk, INDEXED_AT_ONCE).await? && backlog == 0 {
                break;
            }
        }
        self.look_after_pictures().await
    }

    async fn warn_of_expiring_holds(&self) -> Result<()> {
        let now = self.now();
        let expiring = self.store.read().await?.newly_expiring(now).await?;
        let Some(&(first, _)) = expiring.first() else { return Ok(()) };
        let mut db = self.store.write().await?;
        for (community, account) in &expiring {
            Place::load(&mut db, *community).await?.refresh_one(&mut db, account, now).await?;
        }
        db.commit().await?;
        let body = format!(
            "Decide on {} before the server deletes their posts.",
            anteroom_engine::wording::count(expiring.len(), "account")
        );
        self.alert(AlertKind::HoldExpiring, Some(first), "Held posts will be deleted soon".into(), body);
        Ok(())
    }
}
