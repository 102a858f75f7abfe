//! The list of cases, and searching.

use crate::{Desk, Result};
use anteroom_engine::case::Case;
use anteroom_engine::model::{AccountId, CommunityId};
use anteroom_engine::text;
use anteroom_store::{CaseKind, CaseQuery, Db, StoredCase};
use serde::{Deserialize, Serialize};
use std::collections::BTreeMap;
use ts_rs::TS;

/// A search reads this many matching posts, and as many names.
const SEARCH_DEPTH: u32 = 200;

#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize, TS)]
#[serde(default)]
pub struct QueueQuery {
    /// `None` is all communities.
    pub community: Option<CommunityId>,
    pub kind: Option<CaseKind>,
    /// Only the snoozed cases, instead of only the others.
    pub snoozed: bool,
    /// Names and post text. A search finds accounts without a case too, and sets the filters aside.
    pub search: String,
    pub offset: u32,
    /// `None` is no limit.
    pub limit: Option<u32>,
}

#[derive(Debug, Clone, PartialEq, Serialize, TS)]
pub struct QueuePage {
    pub total: u32,
    pub rows: Vec<QueueRow>,
    /// Posts that a search cannot find yet, because they are still being indexed.
    pub unindexed: u32,
}

#[derive(Debug, Clone, PartialEq, Serialize, TS)]
pub struct QueueRow {
    pub community: CommunityId,
    pub account: AccountId,
    pub name: String,
    /// The case's first post, or in a search the post that matched.
    pub excerpt: String,
    /// Absent for a search result with nothing open.
    pub case: Option<Case>,
}

impl From<StoredCase> for QueueRow {
    fn from(StoredCase { community, account, name, case, .. }: StoredCase) -> Self {
        Self { community, account, name, excerpt: case.excerpt.clone(), case: Some(case) }
    }
}

impl Desk {
    pub async fn queue(&self, query: QueueQuery) -> Result<QueuePage> {
        let db = &mut self.store.read().await?;
        let QueueQuery { community, kind, snoozed, search, offset, limit } = query;
        let limit = limit.unwrap_or(u32::MAX);
        if !search.trim().is_empty() {
            let found =
                QueueRow::find(db, community, search.trim(), |post| text::one_line(post, 140)).await?;
            let total = found.len() as u32;
            let rows = found.into_iter().skip(offset as usize).take(limit as usize).collect();
            return Ok(QueuePage { total, rows, unindexed: db.search_backlog().await? });
        }
        let query = CaseQuery { community, kind, snoozed, now: self.now() };
        let rows = db.cases(&query, offset, limit).await?.into_iter().map(QueueRow::from).collect();
        Ok(QueuePage { total: db.count_cases(&query).await?, rows, unindexed: 0 })
    }
}

impl QueueRow {
    /// Open cases first, in the queue's order. `cut` makes an excerpt of the post that matched.
    pub(crate) async fn find(
        db: &mut Db,
        community: Option<CommunityId>,
        typed: &str,
        cut: impl Fn(&str) -> String,
    ) -> Result<Vec<Self>> {
        let mut found = BTreeMap::<CommunityId, BTreeMap<AccountId, Option<String>>>::new();
        for (community, account) in db.search_accounts(community, typed, SEARCH_DEPTH).await? {
            found.entry(community).or_default().insert(account, None);
        }
        for (community, post) in db.search_posts(community, typed, SEARCH_DEPTH).await? {
            let excerpt = found.entry(community).or_default().entry(post.author.clone()).or_default();
            excerpt.get_or_insert_with(|| cut(&text::plain(&post)));
        }
        let mut rows = Vec::new();
        for (community, mut excerpts) in found {
            let ids: Vec<AccountId> = excerpts.keys().cloned().collect();
            let mut cases: BTreeMap<_, _> =
                db.cases_of(community, &ids).await?.into_iter().map(|c| (c.account, c.case)).collect();
            for account in db.accounts(community, &ids).await? {
                let case = cases.remove(&account.id);
                let excerpt =
                    excerpts.remove(&account.id).flatten().or_else(|| Some(case.as_ref()?.excerpt.clone()));
                let name = account.name().to_owned();
                rows.push(Self {
                    community,
                    account: account.id,
                    name,
                    excerpt: excerpt.unwrap_or_default(),
                    case,
                });
            }
        }
        rows.sort_by_key(|row| {
            (row.case.is_none(), row.case.as_ref().map(|case| (case.urgency, case.since)))
        });
        Ok(rows)
    }
}
