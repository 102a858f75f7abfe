//! What the score reads of a case.

use crate::Result;
use anteroom_engine::learning::{Features, Learner, Looks, Score};
use anteroom_engine::model::{Account, AccountId, CommunityId, Post, PostId, Time};
use anteroom_store::Db;
use anteroom_store::learning::OpenCase;
use std::collections::HashMap;

/// Of one case. The reported ones are last in its list, so these are taken from the end.
const MOST_POSTS: usize = 10;
/// Of an account whose case names none.
const LATEST_POSTS: usize = 3;

pub(super) struct Reading {
    pub case: OpenCase,
    pub author: Account,
    pub posts: Vec<Post>,
}

impl Reading {
    pub async fn of(db: &mut Db, community: CommunityId, cases: Vec<OpenCase>) -> Result<Vec<Self>> {
        let read = |case: &OpenCase| case.posts[case.posts.len().saturating_sub(MOST_POSTS)..].to_vec();
        let authors: Vec<AccountId> = cases.iter().map(|case| case.account.clone()).collect();
        let mut authors = accounts_by_id(db, community, &authors).await?;
        let mut named = posts_by_id(db, community, &cases.iter().flat_map(read).collect::<Vec<_>>()).await?;
        let mut readings = Vec::new();
        for case in cases {
            let author =
                authors.remove(&case.account).unwrap_or_else(|| Account::unknown(case.account.clone()));
            let posts = match case.posts.is_empty() {
                true => db.last_posts_by(community, &author.id, Time::MAX_UTC, LATEST_POSTS).await?,
                false => read(&case).iter().filter_map(|id| named.remove(id)).collect(),
            };
            readings.push(Self { case, author, posts });
        }
        Ok(readings)
    }

    /// Each post, or else the account alone.
    pub fn items(&self) -> Vec<Option<&Post>> {
        if self.posts.is_empty() { vec![None] } else { self.posts.iter().map(Some).collect() }
    }

    pub fn features(&self) -> Vec<Features> {
        self.items().into_iter().filter_map(|post| Features::of(post, &self.author)).collect()
    }

    pub fn has_unread_posts(&self) -> bool {
        self.case.posts.len() > MOST_POSTS
    }

    /// Somebody's report is never talked down, and posts that were not read are not vouched for.
    pub fn score(&self, learner: &Learner) -> Option<Score> {
        let mut score = learner.knows_enough().then(|| learner.score(&self.features()))??;
        if score.looks == Looks::Fine && (self.case.reported || self.has_unread_posts()) {
            score.looks = Looks::Unsure;
        }
        Some(score)
    }
}

pub(super) async fn accounts_by_id(
    db: &mut Db,
    community: CommunityId,
    ids: &[AccountId],
) -> Result<HashMap<AccountId, Account>> {
    Ok(db.accounts(community, ids).await?.into_iter().map(|account| (account.id.clone(), account)).collect())
}

pub(super) async fn posts_by_id(
    db: &mut Db,
    community: CommunityId,
    ids: &[PostId],
) -> Result<HashMap<PostId, Post>> {
    Ok(db.posts(community, ids).await?.into_iter().map(|post| (post.id.clone(), post)).collect())
}
