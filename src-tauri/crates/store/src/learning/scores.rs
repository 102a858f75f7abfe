//! The stored score of each open case, by which the queue is sorted and filtered.

use crate::database::json;
use crate::{Db, Result};
use anteroom_engine::case::Urgency;
use anteroom_engine::learning::{Looks, Score};
use anteroom_engine::model::{AccountId, CommunityId, PostId, Time};
use sqlx::types::Json;

/// As much of a case as it takes to score it.
#[derive(Debug, Clone, Default, PartialEq)]
#[non_exhaustive]
pub struct OpenCase {
    pub account: AccountId,
    pub posts: Vec<PostId>,
    pub reported: bool,
    pub score: Option<Score>,
    /// Of the lessons that gave that score. `None` if the case has changed since.
    pub edition: Option<i64>,
    version: i64,
}

/// A case's new score, and whether its posts link anywhere.
pub type Rescored = (OpenCase, Option<Score>, bool);

type Row = (String, Json<Vec<PostId>>, bool, Option<f64>, Option<Json<Looks>>, Option<i64>, i64);

macro_rules! open_cases_where {
    ($condition:literal) => {
        concat!(
            "SELECT account, data -> 'posts', json_array_length(data, '$.reports') > 0, score, \
             '\"' || looks || '\"', nullif(edition, -1), version \
             FROM scores CROSS JOIN cases USING (community, account) WHERE community = ? AND ",
            $condition
        )
    };
}

fn read_cases(rows: Vec<Row>) -> Vec<OpenCase> {
    let case = |(account, posts, reported, score, looks, edition, version): Row| OpenCase {
        account: account.into(),
        posts: posts.0,
        reported,
        score: score.zip(looks).map(|(score, looks)| Score::new(score, looks.0)),
        edition,
        version,
    };
    rows.into_iter().map(case).collect()
}

impl Db {
    pub async fn scored_cases(
        &mut self,
        community: CommunityId,
        accounts: &[AccountId],
    ) -> Result<Vec<OpenCase>> {
        let select = sqlx::query_as(open_cases_where!("account IN (SELECT value FROM json_each(?))"));
        Ok(read_cases(select.bind(community.0).bind(json(accounts)).fetch_all(self.sql()).await?))
    }

    /// One page of a walk through the cases that were scored before this edition, or not at all. Start after `""`.
    pub async fn cases_to_score(
        &mut self,
        community: CommunityId,
        edition: i64,
        after: &AccountId,
        limit: u32,
    ) -> Result<Vec<OpenCase>> {
        let select =
            sqlx::query_as(open_cases_where!("account > ? AND edition < ? ORDER BY account LIMIT ?"));
        let select = select.bind(community.0).bind(&after.0).bind(edition).bind(limit);
        Ok(read_cases(select.fetch_all(self.sql()).await?))
    }

    /// A case that has changed since it was read keeps waiting for its score.
    pub async fn save_scores(
        &mut self,
        community: CommunityId,
        edition: i64,
        scores: &[Rescored],
    ) -> Result<()> {
        let rows = scores.iter().map(|(case, score, links)| {
            (&case.account, case.version, score.map(|s| s.spam_score), score.map(|s| s.looks), links)
        });
        let update = "WITH fresh AS MATERIALIZED (SELECT value ->> 0 AS name, value FROM json_each(?3)) \
                      UPDATE scores SET edition = ?2, (score, looks, links) = (value ->> 2, value ->> 3, value ->> 4) \
                      FROM fresh WHERE community = ?1 AND account = name AND account IN (SELECT name FROM fresh) \
                      AND version = value ->> 1 AND edition < ?2";
        let update = sqlx::query(update).bind(community.0).bind(edition);
        update.bind(json(&rows.collect::<Vec<_>>())).execute(self.sql()).await?;
        Ok(())
    }

    /// The accounts that still have a score though their case is closed.
    pub async fn outlived_scores(&mut self, community: CommunityId) -> Result<Vec<AccountId>> {
        let select = "SELECT account FROM scores WHERE community = ?1 \
                      AND NOT EXISTS (SELECT 1 FROM cases WHERE community = ?1 AND account = scores.account)";
        let accounts = sqlx::query_scalar(select).bind(community.0).fetch_all(self.sql()).await?;
        Ok(accounts.into_iter().map(AccountId).collect())
    }

    /// Any of them whose case has opened again keeps its row.
    pub async fn drop_scores(&mut self, community: CommunityId, accounts: &[AccountId]) -> Result<()> {
        let delete = "DELETE FROM scores WHERE community = ?1 AND account IN (SELECT value FROM json_each(?2)) \
                      AND NOT EXISTS (SELECT 1 FROM cases WHERE community = ?1 AND account = scores.account)";
        sqlx::query(delete).bind(community.0).bind(json(accounts)).execute(self.sql()).await?;
        Ok(())
    }

    /// The open cases but those that are snoozed, stopped, complaints or appeals, lowest score first.
    pub async fn routine_cases(&mut self, community: CommunityId, now: Time) -> Result<Vec<AccountId>> {
        // Bit 4 is an appeal, which a case of a higher urgency may have too.
        let select = "SELECT account FROM cases CROSS JOIN scores USING (community, account) \
                      WHERE community = ?1 AND urgency NOT IN (?2, ?3) AND NOT kinds & 4 \
                      AND account NOT IN (SELECT account FROM snoozes WHERE community = ?1 AND until > ?4) \
                      ORDER BY score, since, account";
        let select = sqlx::query_scalar(select).bind(community.0).bind(Urgency::Stopped as i64);
        let select = select.bind(Urgency::Complaint as i64).bind(now.timestamp_millis());
        Ok(select.fetch_all(self.sql()).await?.into_iter().map(AccountId).collect())
    }
}
