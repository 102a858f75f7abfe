//! One poll: ask the connector what is new, and store it with its cursor in one transaction.

use super::link::Link;
use crate::{AlertKind, Desk, Result, Synced};
use anteroom_connectors::{Failure, Known, Pull, Watched};
use anteroom_engine::model::{Account, AccountId, CommunityId, Post, PostId};
use anteroom_engine::verdict::EDIT_WATCH;
use anteroom_engine::wording::count;
use anteroom_store::{Health, ProblemKind, Store};
use async_trait::async_trait;
use std::collections::HashMap;

struct Cache<'a> {
    store: &'a Store,
    communities: HashMap<String, CommunityId>,
}

// A read that fails only costs the connector a call to the server.
#[async_trait]
impl Known for Cache<'_> {
    async fn accounts(&self, remote: &str, ids: &[AccountId]) -> Vec<Account> {
        let (Some(community), Ok(mut db)) = (self.communities.get(remote), self.store.read().await) else {
            return Vec::new();
        };
        db.accounts(*community, ids)
            .await
            .unwrap_or_default()
            .into_iter()
            .filter(|account| !account.unknown)
            .collect()
    }

    async fn posts(&self, remote: &str, ids: &[PostId]) -> Vec<Post> {
        let (Some(community), Ok(mut db)) = (self.communities.get(remote), self.store.read().await) else {
            return Vec::new();
        };
        db.posts(*community, ids).await.unwrap_or_default()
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
        let mut cache = Cache { store: &self.store, communities: HashMap::new() };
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
        let mut pulled = match link.connector.pull(&pull).await {
            Ok(pulled) => pulled,
            Err(failure) => return Ok(Some(failure)),
        };

        let (mut db, now) = (self.store.write().await?, self.now());
        let places = link.places(&mut db).await?;
        let mut appealed = Vec::new();
        for place in &places {
            let Some(batch) = pulled.batches.remove(&place.community.remote) else { continue };
            let absorbed = place.take_in(&mut db, batch, now).await?;
            for synced in synced.iter_mut().filter(|synced| synced.community == place.id()) {
                synced.new_posts += absorbed.new_posts;
                synced.new_reports += absorbed.new_reports;
            }
            appealed.extend((absorbed.new_appeals > 0).then_some((place, absorbed.new_appeals)));
        }
        db.save_cursor(link.id, &pulled.cursor).await?;
        link.save_budget(&mut db).await?;
        db.commit().await?;
        for (place, appeals) in appealed {
            let title = format!("{} in {}", count(appeals, "new appeal"), place.community.name);
            self.alert(
                AlertKind::Appeal,
                Some(place.id()),
                title,
                "Someone whose post is held has answered.".into(),
            );
        }
        Ok(pulled.interrupted)
    }
}
