//! One poll: ask the connector what is new, and store it with its cursor in one transaction.

use super::link::Link;
use crate::cache::Absorbed;
use crate::place::Place;
use crate::{AlertKind, Desk, Error, Event, Result, Synced};
use anteroom_connectors::{Failure, Known, Pull, Watched};
use anteroom_engine::model::{Account, AccountId, Batch, CommunityId, Post, PostId};
use anteroom_engine::verdict::EDIT_WATCH;
use anteroom_engine::wording::count;
use anteroom_store::{Db, Health, ProblemKind};
use async_trait::async_trait;
use std::collections::HashMap;
use std::sync::OnceLock;
use tokio::sync::Mutex;

/// The store as one pull sees it.
struct Cache<'a> {
    desk: &'a Desk,
    link: &'a Link,
    communities: HashMap<String, CommunityId>,
    /// A connector takes an empty answer for "not stored", so nothing that it concludes after a failed read is kept.
    failed: OnceLock<Error>,
    kept: Mutex<Vec<(CommunityId, Absorbed)>>,
}

impl Cache<'_> {
    fn or_note_failure<T: Default>(&self, result: Result<T>) -> T {
        result.unwrap_or_else(|error| {
            self.failed.get_or_init(|| error);
            T::default()
        })
    }
}

#[async_trait]
impl Known for Cache<'_> {
    async fn accounts(&self, remote: &str, ids: &[AccountId]) -> Vec<Account> {
        let Some(&community) = self.communities.get(remote) else { return Vec::new() };
        let read = async { Ok(self.desk.store.read().await?.accounts(community, ids).await?) };
        self.or_note_failure(read.await).into_iter().filter(|account| !account.unknown).collect()
    }

    async fn posts(&self, remote: &str, ids: &[PostId]) -> Vec<Post> {
        let Some(&community) = self.communities.get(remote) else { return Vec::new() };
        let read = async { Ok(self.desk.store.read().await?.posts(community, ids).await?) };
        self.or_note_failure(read.await)
    }

    async fn keep(&self, remote: &str, part: &Batch) -> bool {
        let (Some(&community), None) = (self.communities.get(remote), self.failed.get()) else {
            return false;
        };
        let write = async {
            let mut db = self.desk.store.write().await?;
            let place = Place::load(&mut db, community).await?;
            let absorbed = place.take_in(&mut db, part.clone(), self.desk.now()).await?;
            self.link.save_budget(&mut db).await?;
            db.commit().await?;
            self.desk.emit(Event::Changed);
            self.kept.lock().await.push((community, absorbed));
            Ok(true)
        };
        self.or_note_failure(write.await)
    }
}

/// With hundreds of open cases, reading everything again takes more calls than the rate limit gives, and would
/// start over for ever. An ordinary poll goes on from where the last one stopped.
fn keeps_running_out(health: &Health) -> bool {
    health.failures >= 3
        && health.problem.as_ref().is_some_and(|problem| problem.kind == ProblemKind::RateLimited)
}

impl Desk {
    /// Returns why it stopped, if it did not get to the end.
    pub(super) async fn pull(
        &self,
        link: &Link,
        asked: bool,
        synced: &mut [Synced],
    ) -> Result<Option<Failure>> {
        let mut db = self.store.read().await?;
        let (cursor, _) = db.cursor_and_spent(link.id).await?;
        let mut cache = Cache {
            desk: self,
            link,
            communities: HashMap::new(),
            failed: OnceLock::new(),
            kept: Mutex::default(),
        };
        let (mut watched, mut thorough) = (Vec::new(), asked);
        for place in link.places(&mut db).await? {
            let ids = db.watched_accounts(place.id(), self.now() - EDIT_WATCH).await?;
            thorough &=
                !place.server.as_ref().is_some_and(|server| keeps_running_out(&server.connection.health));
            let community = &place.community;
            let surge = community.surges.iter().filter(|surge| surge.covers(self.now()));
            let days = surge
                .map(|surge| surge.min_account_age_days)
                .fold(community.policy.gate.min_account_age_days, f64::max);
            watched.push(Watched {
                remote: community.remote.clone(),
                connected_at: community.connected_at,
                newcomer_seconds: (days * 86_400.0) as i64,
                dossiers: db.dossiers(place.id(), &ids).await?,
            });
            cache.communities.insert(community.remote.clone(), place.id());
        }
        drop(db);

        let pull = Pull { cursor: &cursor, communities: &watched, known: &cache, thorough };
        let pulled = link.connector.pull(&pull).await;
        let Cache { failed, kept, .. } = cache;
        if let Some(error) = failed.into_inner() {
            return Err(error);
        }

        let mut kept = kept.into_inner();
        let interrupted = match pulled {
            Err(failure) => Some(failure),
            Ok(mut pulled) => {
                let (mut db, now) = (self.store.write().await?, self.now());
                follow_login(&mut db, link).await?;
                for place in link.places(&mut db).await? {
                    let Some(batch) = pulled.batches.remove(&place.community.remote) else { continue };
                    kept.push((place.id(), place.take_in(&mut db, batch, now).await?));
                }
                db.save_cursor(link.id, &pulled.cursor).await?;
                link.save_budget(&mut db).await?;
                db.commit().await?;
                pulled.interrupted
            }
        };
        for synced in synced {
            let mut appeals = 0;
            for (_, absorbed) in kept.iter().filter(|(community, _)| *community == synced.community) {
                synced.new_posts += absorbed.new_posts;
                synced.new_reports += absorbed.new_reports;
                appeals += absorbed.new_appeals;
            }
            if appeals > 0 {
                let title = format!("{} in {}", count(appeals, "new appeal"), synced.name);
                let body = "Someone whose post is held has answered.".into();
                self.alert(AlertKind::Appeal, Some(synced.community), title, body);
            }
        }
        Ok(interrupted)
    }
}

/// Stores what the pull learnt about the sign-in itself, such as a setting that an admin has changed.
pub(super) async fn follow_login(db: &mut Db, link: &Link) -> Result<()> {
    let Some(details) = link.connector.changed_login() else { return Ok(()) };
    let connection = db.connections().await?.into_iter().find(|known| known.id == link.id);
    if let Some(mut connection) = connection {
        connection.login["details"] = details;
        db.save_connection(&connection).await?;
    }
    Ok(())
}
