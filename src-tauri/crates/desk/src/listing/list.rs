//! Which cases are listed, and in what order.

use super::hits::Sought;
use super::row::{self, ListedCase};
use crate::{Desk, QueueRow, Result, Target};
use anteroom_engine::model::{AccountId, CommunityId};
use anteroom_store::listing::{Arrangement, CaseKey};
use anteroom_store::{CaseKind, CaseQuery, Db};
use serde::{Deserialize, Serialize};
use std::collections::{BTreeMap, HashSet};
use ts_rs::TS;

const REMEMBERED: &str = "queue arrangement";

#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize, TS)]
#[serde(default)]
#[non_exhaustive]
pub struct ListQuery {
    /// `None` is all communities.
    pub community: Option<CommunityId>,
    pub kind: Option<CaseKind>,
    /// Only the snoozed cases, instead of only the others.
    pub snoozed: bool,
    /// Names and post text. A search finds accounts without a case too, and sets the filters aside.
    pub search: String,
    /// `None` is the one last remembered.
    pub arrangement: Option<Arrangement>,
    /// The rows drawn so far. They keep their places while they are open, whatever their scores have become.
    pub drawn: Vec<Target>,
    /// `None` is no limit.
    pub limit: Option<u32>,
}

#[derive(Debug, Clone, PartialEq, Serialize, TS)]
#[non_exhaustive]
pub struct Listing {
    pub total: u32,
    pub rows: Vec<ListedCase>,
    pub arrangement: Arrangement,
    /// Scores decide this list, so the next query should say which rows were drawn.
    pub follows_scores: bool,
    /// Without `drawn` the list would be different.
    pub outdated: bool,
    /// Complaints, stopped decisions and expiring holds that the arrangement's filters leave out.
    pub urgent_left_out: u32,
    /// Posts that a search cannot find yet, because they are still being indexed.
    pub unindexed: u32,
}

struct Arranged {
    keys: Vec<CaseKey>,
    /// Drawn rows that stay although they no longer pass the filters.
    lingering: u32,
    outdated: bool,
}

async fn arrange(
    db: &mut Db,
    cases: &CaseQuery,
    arrangement: Arrangement,
    drawn: &[Target],
    limit: u32,
) -> Result<Arranged> {
    let pinned = db.pinned_cases(cases, arrangement, limit).await?;
    let rest = db.arranged_cases(cases, arrangement, limit - pinned.len() as u32).await?;
    let fresh = [&pinned[..], &rest].concat();
    if drawn.is_empty() || !arrangement.follows_scores() {
        return Ok(Arranged { keys: fresh, lingering: 0, outdated: false });
    }
    let drawn: Vec<CaseKey> = drawn.iter().map(|row| (row.community, row.account.clone())).collect();
    let kept = db.cases_among(cases, arrangement.whatever_the_scores(), &drawn).await?;
    let lingering = (kept.len() - db.cases_among(cases, arrangement, &drawn).await?.len()) as u32;
    let mut listed = HashSet::new();
    let keys = pinned.into_iter().chain(kept).chain(rest).filter(|key| listed.insert(key.clone()));
    let keys: Vec<CaseKey> = keys.take(limit as usize).collect();
    Ok(Arranged { outdated: keys != fresh, keys, lingering })
}

async fn stored_rows(db: &mut Db, keys: &[CaseKey]) -> Result<Vec<QueueRow>> {
    let mut wanted = BTreeMap::<CommunityId, Vec<AccountId>>::new();
    for (community, account) in keys {
        wanted.entry(*community).or_default().push(account.clone());
    }
    let mut rows = BTreeMap::new();
    for (community, accounts) in wanted {
        for stored in db.cases_of(community, &accounts).await? {
            rows.insert((community, stored.account.clone()), QueueRow::from(stored));
        }
    }
    Ok(keys.iter().filter_map(|key| rows.remove(key)).collect())
}

impl ListQuery {
    fn cases(&self, desk: &Desk) -> CaseQuery {
        CaseQuery { community: self.community, kind: self.kind, snoozed: self.snoozed, now: desk.now() }
    }

    async fn arrangement(&self, db: &mut Db) -> Result<Arrangement> {
        Ok(match self.arrangement {
            Some(arrangement) => arrangement,
            None => db.setting(REMEMBERED).await?.unwrap_or_default(),
        })
    }
}

impl Desk {
    /// Stopped decisions, expiring holds and complaints come first in every order.
    pub async fn listing(&self, query: ListQuery) -> Result<Listing> {
        let mut db = self.store.read().await?;
        let (arrangement, limit) = (query.arrangement(&mut db).await?, query.limit.unwrap_or(u32::MAX));
        let mut listing = Listing {
            total: 0,
            rows: Vec::new(),
            arrangement,
            follows_scores: false,
            outdated: false,
            urgent_left_out: 0,
            unindexed: 0,
        };
        let typed = query.search.trim();
        if typed.is_empty() {
            let cases = query.cases(self);
            let arranged = arrange(&mut db, &cases, arrangement, &query.drawn, limit).await?;
            let rows = stored_rows(&mut db, &arranged.keys).await?;
            listing.rows = row::describe(&mut db, rows, None).await?;
            listing.total = db.count_arranged(&cases, arrangement).await? + arranged.lingering;
            listing.urgent_left_out = db.count_pinned_left_out(&cases, arrangement).await?;
            (listing.follows_scores, listing.outdated) = (arrangement.follows_scores(), arranged.outdated);
        } else {
            let sought = Sought::new(typed);
            let mut found =
                QueueRow::find(&mut db, query.community, typed, |post| sought.excerpt(post)).await?;
            listing.total = found.len() as u32;
            found.truncate(limit as usize);
            listing.rows = row::describe(&mut db, found, Some(&sought)).await?;
            listing.unindexed = db.search_backlog().await?;
        }
        drop(db);
        let targets: Vec<Target> = listing.rows.iter().map(ListedCase::target).collect();
        for (row, score) in listing.rows.iter_mut().zip(self.scores(&targets).await?) {
            row.looks = score.filter(|_| row.urgency.is_some()).map(|score| score.looks);
        }
        Ok(listing)
    }

    /// Everyone in the list, however long it is.
    pub async fn listed_targets(&self, query: ListQuery) -> Result<Vec<Target>> {
        let db = &mut self.store.read().await?;
        let keys = match query.search.trim() {
            "" => {
                let arrangement = query.arrangement(db).await?;
                arrange(db, &query.cases(self), arrangement, &query.drawn, u32::MAX).await?.keys
            }
            typed => {
                let found = QueueRow::find(db, query.community, typed, |_| String::new()).await?;
                found.into_iter().map(|row| (row.community, row.account)).collect()
            }
        };
        Ok(keys.into_iter().map(|(community, account)| Target { community, account }).collect())
    }

    pub async fn remember_arrangement(&self, arrangement: Arrangement) -> Result<()> {
        let mut db = self.store.write().await?;
        db.save_setting(REMEMBERED, &arrangement).await?;
        Ok(db.commit_quietly().await?)
    }
}
