//! Asks the moderator's server about other servers: its blocks now and then, and follows only where they are wanted.

use super::LOCAL;
use super::link::Link;
use crate::place::Place;
use crate::{Desk, ErrorCode, Result};
use anteroom_connectors::Failure;
use anteroom_engine::limits::Blocks;
use anteroom_engine::model::{CommunityId, Domain, Time};
use anteroom_engine::powers::ServerLimits;
use anteroom_store::Db;
use chrono::TimeDelta;
use serde::Serialize;
use ts_rs::TS;

const BETWEEN_READINGS: TimeDelta = TimeDelta::minutes(30);
const BETWEEN_COUNTS: TimeDelta = TimeDelta::minutes(15);

#[derive(Debug, Clone, Default, PartialEq, Serialize, TS)]
#[non_exhaustive]
pub struct ServersAsked {
    /// Why the server did not answer everything. What is shown may then be older.
    pub problem: Option<String>,
    /// How many servers it answered for without a count, as it does to a role that may not see them.
    pub uncounted: u32,
}

fn is_recent(time: Option<Time>, within: TimeDelta, now: Time) -> bool {
    time.is_some_and(|time| (now - time).abs() < within)
}

impl Place {
    /// Stores a whole reading.
    pub(super) async fn keep_blocks(&self, db: &mut Db, blocks: &Blocks, now: Time) -> Result<()> {
        db.replace_server_blocks(self.id(), blocks).await?;
        let mut watch = db.server_watch(self.id()).await?;
        (watch.read_at, watch.tried_at) = (Some(now), Some(now));
        Ok(db.save_server_watch(self.id(), &watch).await?)
    }
}

impl Desk {
    /// A round's part. The blocks are a side matter there, so failing to read them fails nothing.
    pub(super) async fn follow_blocks(&self, link: &Link, asked: bool, online: bool) -> Result<()> {
        let places = link.places(&mut self.store.read().await?).await?;
        for place in places.iter().filter(|place| place.reads_blocks()) {
            let tried_at = self.store.read().await?.server_watch(place.id()).await?.tried_at;
            if link.id != LOCAL
                && online
                && (asked || !is_recent(tried_at, BETWEEN_READINGS, self.now()))
                && let Some(failure) = self.read_blocks(link, place).await?
            {
                tracing::debug!("{}: the blocks were not read: {failure}", place.community.name);
            }
            self.announce_due_limits(place).await?;
        }
        Ok(())
    }

    /// Reads the blocks, and counts the follows of those of these servers that were not counted just now. Each count
    /// is a call.
    pub async fn ask_about_servers(
        &self,
        community: CommunityId,
        domains: Vec<Domain>,
    ) -> Result<ServersAsked> {
        let place = Place::load(&mut self.store.read().await?, community).await?;
        let possible = place.limits() != ServerLimits::Impossible;
        let Some(remote) = place.server.as_ref().filter(|_| possible) else {
            return Ok(ServersAsked::default());
        };
        let _turn = self.wait_for_turn(remote.connection.id).await?;
        // A round may have spent calls, or a sign-in have replaced the token, while this waited.
        let place = Place::load(&mut self.store.read().await?, community).await?;
        let link = match self.link(place.server.as_ref().unwrap_or(remote)).await {
            Ok(link) => link,
            Err(error) if error.code == ErrorCode::Storage => return Err(error),
            Err(error) => return Ok(ServersAsked { problem: Some(error.message), uncounted: 0 }),
        };
        let failure = if place.reads_blocks() { self.read_blocks(&link, &place).await? } else { None };
        let asked = match failure {
            Some(failure) => ServersAsked { problem: Some(failure.to_string()), uncounted: 0 },
            None => self.count_follows(&link, &place, &domains).await?,
        };
        self.emit(crate::Event::Changed);
        Ok(asked)
    }

    async fn read_blocks(&self, link: &Link, place: &Place) -> Result<Option<Failure>> {
        let read = link.connector.server_blocks().await;
        let (mut db, now) = (self.store.write().await?, self.now());
        link.save_budget(&mut db).await?;
        if let Ok(Some(blocks)) = read {
            place.keep_blocks(&mut db, &Blocks::from_iter(blocks), now).await?;
            db.commit().await?;
            return Ok(None);
        }
        let mut watch = db.server_watch(place.id()).await?;
        watch.tried_at = Some(now);
        db.save_server_watch(place.id(), &watch).await?;
        db.commit_quietly().await?;
        Ok(read.err())
    }

    async fn count_follows(&self, link: &Link, place: &Place, domains: &[Domain]) -> Result<ServersAsked> {
        let known = self.store.read().await?.server_follows(place.id()).await?;
        let mut asked = ServersAsked::default();
        for domain in domains {
            if is_recent(known.get(domain).map(|(_, at)| *at), BETWEEN_COUNTS, self.now()) {
                continue;
            }
            let counted = link.connector.follows(domain).await;
            let mut db = self.store.write().await?;
            link.save_budget(&mut db).await?;
            match counted {
                Ok(Some(follows)) => db.save_server_follows(place.id(), domain, follows, self.now()).await?,
                Ok(None) => asked.uncounted += 1,
                Err(failure) => asked.problem = Some(failure.to_string()),
            }
            db.commit().await?;
            if asked.problem.is_some() {
                break;
            }
        }
        Ok(asked)
    }
}
