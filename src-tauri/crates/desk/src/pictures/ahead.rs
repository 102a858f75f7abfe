//! Fetches the previews of open cases before anybody asks, for the communities that have opted in.

use super::caution::forbids_keeping;
use super::sources::{self, Source, pictures_of};
use super::{PicturePlace, Unshown, keeping};
use crate::place::Place;
use crate::{Desk, Event, Result, Target};
use anteroom_connectors::pictures::PictureError;
use anteroom_engine::model::{CommunityId, Dossier, PostId, Time};
use anteroom_engine::text::digest;
use anteroom_store::{CaseQuery, StoredCase};
use chrono::TimeDelta;
use std::time::{Duration, Instant};

/// The top of the queue.
const MAX_CASES: usize = 200;
const MAX_A_CASE: usize = 8;
/// Indexing waits meanwhile. What is left follows at the next turn.
const ONE_TURN: Duration = Duration::from_secs(15);
/// Before a case that has not changed is looked at again.
const AGAIN: TimeDelta = TimeDelta::minutes(30);
/// Mastodon's allowance for media that it must download again lasts ten minutes.
const PAUSE: TimeDelta = TimeDelta::minutes(10);

fn is_within(span: TimeDelta, then: Time, now: Time) -> bool {
    then <= now && now - then < span
}

/// The most telling first.
fn wanted(dossier: &Dossier, posts: &[PostId]) -> Vec<Source> {
    let in_posts = posts.iter().filter_map(|id| dossier.post(id)).flat_map(|post| pictures_of(dossier, post));
    let own = [PicturePlace::Avatar, PicturePlace::Header].map(|place| sources::at(dossier, &place));
    let all = in_posts.chain(own.into_iter().flatten());
    all.filter(|source| source.address.is_some()).take(MAX_A_CASE).collect()
}

impl Desk {
    /// Deletes the kept previews that are no longer wanted, and fetches those that are missing. A picture that
    /// cannot be had is no failure: its case says why when somebody asks for it.
    pub(crate) async fn look_after_pictures(&self) -> Result<()> {
        self.tidy_pictures().await;
        let (communities, started) = (keeping(&mut self.store.read().await?).await?, Instant::now());
        if communities.is_empty() {
            return Ok(());
        }
        // A sync and the background loop, of this program or another, would fetch the same ones side by side.
        let Some(_turn) = self.store.try_lock("pictures")? else { return Ok(()) };
        for community in communities {
            let now = self.now();
            let refused_at = self.memory().pictures.refused_at.get(&community).copied();
            if !refused_at.is_some_and(|at| is_within(PAUSE, at, now)) {
                self.fetch_ahead(community, started).await?;
            }
        }
        Ok(())
    }

    async fn fetch_ahead(&self, community: CommunityId, started: Instant) -> Result<()> {
        let (mut db, now, shelf) = (self.store.read().await?, self.now(), self.shelf()?);
        let Some(place) = Place::matching(&mut db, |known| known.id == community).await?.pop() else {
            return Ok(());
        };
        // While the server is out of reach nothing is tried, so that no pause outlasts its coming back.
        if place.server.as_ref().is_none_or(|remote| remote.connection.health.problem.is_some()) {
            return Ok(());
        }
        let query = CaseQuery { community: Some(community), kind: None, snoozed: false, now };
        let cases = db.cases(&query, 0, MAX_CASES as u32).await?;
        drop(db);
        self.memory().pictures.looked_at.retain(|_, (_, at)| is_within(AGAIN, *at, now));
        for StoredCase { account, case, .. } in cases {
            let posts = case.posts.iter().map(|id| id.0.as_str());
            let state = digest(posts.chain(case.reports.iter().map(|id| id.0.as_str())));
            let (key, target) = ((community, account.clone()), Target { community, account });
            if self.memory().pictures.looked_at.get(&key).is_some_and(|(then, _)| *then == state) {
                continue;
            }
            let kept = shelf.cases(community)?;
            if kept.len() >= MAX_CASES && kept.iter().all(|(account, _)| *account != target.account) {
                continue;
            }
            let Some(dossier) = self.keepable(&target).await? else {
                self.memory().pictures.looked_at.insert(key, (state, now));
                continue;
            };
            for source in wanted(&dossier, &case.posts) {
                let address = source.address.as_deref().unwrap_or_default();
                if started.elapsed() > ONE_TURN {
                    return Ok(());
                } else if !shelf.wants(&target, address, MAX_A_CASE) {
                    continue;
                }
                match self.fetch_preview(&place, &dossier.account, &source).await {
                    // A decision, an erasure or a graver report may have come meanwhile.
                    Ok(_) if self.keepable(&target).await?.is_none() => break,
                    Ok(preview) => {
                        let written = shelf.write(&target, address, &preview);
                        self.tidy_pictures().await;
                        self.emit(Event::Changed);
                        if let Err(error) = written {
                            self.options.log(&format!("A preview was not kept: {error}"));
                            self.memory().pictures.refused_at.insert(community, self.now());
                            return Ok(());
                        }
                    }
                    Err(Unshown::Fetching(PictureError::Offline(_) | PictureError::Busy(_))) => {
                        self.memory().pictures.refused_at.insert(community, self.now());
                        return Ok(());
                    }
                    Err(_) => {}
                }
            }
            self.memory().pictures.looked_at.insert(key, (state, now));
        }
        Ok(())
    }

    /// The account, if its pictures may be kept at this moment.
    async fn keepable(&self, target: &Target) -> Result<Option<Dossier>> {
        let (db, account) = (&mut self.store.read().await?, std::slice::from_ref(&target.account));
        let open = keeping(db).await?.contains(&target.community)
            && !db.cases_of(target.community, account).await?.is_empty();
        let dossier = if open { db.dossiers(target.community, account).await?.pop() } else { None };
        Ok(dossier.filter(|dossier| !dossier.reports.iter().any(forbids_keeping)))
    }
}
