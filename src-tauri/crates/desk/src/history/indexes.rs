//! Reading a community's past into the engine's indexes, and keeping the last of each in memory.

use crate::place::Place;
use crate::{Desk, Result};
use anteroom_engine::backtest::{Indexer, PhraseIndex, PostIndex, ReportIndex, truth};
use anteroom_engine::model::{Account, AccountId, CommunityId, Label, Post};
use anteroom_store::Db;
use std::collections::HashMap;
use std::sync::Arc;

const PAGE: u32 = 5_000;
const DOSSIERS_AT_ONCE: usize = 500;
/// Phrases need each post's whole text in memory, and old posts say little about today's spam.
const MOST_POSTS_FOR_PHRASES: u32 = 100_000;

#[derive(Default)]
pub(crate) struct Indexes {
    past: Slot<Past>,
    phrases: Slot<PhraseIndex>,
}

/// Locked while its index is built, so that calls that come meanwhile wait for it and do not build their own.
type Slot<T> = Arc<tokio::sync::Mutex<Option<Kept<T>>>>;

struct Kept<T> {
    community: CommunityId,
    revision: i64,
    index: Arc<T>,
}

/// A slider or a keystroke must not wait for a rebuild each time a sync commits.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Freshness {
    Current,
    AsLastRead,
}

pub(super) struct Past {
    pub posts: PostIndex,
    pub reports: ReportIndex,
}

/// Visits up to `limit` posts, latest arrivals first, each with its author and its truth.
async fn walk(
    db: &mut Db,
    community: CommunityId,
    limit: u32,
    mut visit: impl FnMut(&Post, &Account, Option<Label>),
) -> Result<()> {
    let by_autopilot = db.marked_by_autopilot(community).await?;
    let accounts = db.all_accounts(community).await?.into_iter();
    let mut accounts: HashMap<AccountId, Account> =
        accounts.map(|account| (account.id.clone(), account)).collect();
    let (mut before, mut left) = (i64::MAX, limit);
    loop {
        let page = db.posts_before(community, before, PAGE.min(left)).await?;
        let Some(last) = page.last() else { return Ok(()) };
        (before, left) = (last.sequence, left - page.len() as u32);
        for post in &page {
            let author =
                accounts.entry(post.author.clone()).or_insert_with_key(|id| Account::unknown(id.clone()));
            visit(post, author, truth(post, author, by_autopilot.contains(&post.author)));
        }
    }
}

pub(super) async fn index_posts(db: &mut Db, community: CommunityId) -> Result<PostIndex> {
    let mut indexer = Indexer::default();
    walk(db, community, u32::MAX, |post, author, truth| indexer.add(post, author, truth)).await?;
    Ok(indexer.finish())
}

async fn index_past(db: &mut Db, community: CommunityId) -> Result<Past> {
    let mut reports = ReportIndex::new(&Place::load(db, community).await?.rules);
    let by_autopilot = db.marked_by_autopilot(community).await?;
    for ids in db.contested_accounts(community).await?.chunks(DOSSIERS_AT_ONCE) {
        for dossier in db.dossiers(community, ids).await? {
            let by_autopilot = by_autopilot.contains(&dossier.account.id);
            reports.add(dossier, by_autopilot);
        }
    }
    Ok(Past { posts: index_posts(db, community).await?, reports })
}

async fn index_phrases(db: &mut Db, community: CommunityId) -> Result<PhraseIndex> {
    let mut index = PhraseIndex::default();
    walk(db, community, MOST_POSTS_FOR_PHRASES, |post, _, truth| index.add(post, truth)).await?;
    Ok(index)
}

impl Desk {
    pub(super) async fn past(&self, community: CommunityId, freshness: Freshness) -> Result<Arc<Past>> {
        let slot = self.memory().history.past.clone();
        self.kept(slot, community, freshness, |mut db| async move { index_past(&mut db, community).await })
            .await
    }

    pub(super) async fn phrase_index(
        &self,
        community: CommunityId,
        freshness: Freshness,
    ) -> Result<Arc<PhraseIndex>> {
        let slot = self.memory().history.phrases.clone();
        self.kept(slot, community, freshness, |mut db| async move { index_phrases(&mut db, community).await })
            .await
    }

    async fn kept<T, Built: Future<Output = Result<T>>>(
        &self,
        slot: Slot<T>,
        community: CommunityId,
        freshness: Freshness,
        build: impl FnOnce(Db) -> Built,
    ) -> Result<Arc<T>> {
        let mut slot = slot.lock().await;
        let mut db = self.store.read().await?;
        let revision = db.revision().await?;
        let will_do = |kept: &Kept<T>| {
            kept.community == community && (kept.revision == revision || freshness == Freshness::AsLastRead)
        };
        let kept = match slot.take().filter(will_do) {
            Some(kept) => kept,
            None => Kept { community, revision, index: Arc::new(build(db).await?) },
        };
        Ok(slot.insert(kept).index.clone())
    }
}
