//! Queries over a community's whole past.

use crate::database::{json, time, unwrapped};
use crate::posts::read_posts;
use crate::{Db, Result};
use anteroom_engine::case::Case;
use anteroom_engine::model::{Account, AccountId, Appeal, CommunityId, Post, Report, Time};
use sqlx::types::Json;
use std::collections::HashSet;

/// What one standing decision did about one account.
#[derive(Debug, Clone, PartialEq)]
pub struct PastDecision {
    pub at: Time,
    pub kind: String,
    pub automatic: bool,
    /// The case as it stood.
    pub case: Option<Case>,
    /// Held posts that it let through.
    pub released: u32,
    /// Held posts that it removed.
    pub removed: u32,
}

impl Db {
    /// One page of a walk back through a community's arrivals. Start before `i64::MAX`.
    pub async fn posts_before(
        &mut self,
        community: CommunityId,
        sequence: i64,
        limit: u32,
    ) -> Result<Vec<Post>> {
        let select = "SELECT sequence, data FROM posts NOT INDEXED WHERE sequence < ? AND community = ? \
                      ORDER BY sequence DESC LIMIT ?";
        let select = sqlx::query_as(select).bind(sequence).bind(community.0).bind(limit);
        Ok(read_posts(select.fetch_all(self.sql()).await?))
    }

    pub async fn posts_at(&mut self, sequences: &[i64]) -> Result<Vec<Post>> {
        let select = "SELECT sequence, data FROM posts WHERE sequence IN (SELECT value FROM json_each(?))";
        Ok(read_posts(sqlx::query_as(select).bind(json(sequences)).fetch_all(self.sql()).await?))
    }

    pub async fn all_accounts(&mut self, community: CommunityId) -> Result<Vec<Account>> {
        let select = sqlx::query_scalar("SELECT data FROM accounts WHERE community = ?").bind(community.0);
        Ok(unwrapped(select.fetch_all(self.sql()).await?))
    }

    pub async fn all_reports(&mut self, community: CommunityId) -> Result<Vec<Report>> {
        let select = sqlx::query_scalar("SELECT data FROM reports WHERE community = ?").bind(community.0);
        Ok(unwrapped(select.fetch_all(self.sql()).await?))
    }

    pub async fn all_appeals(&mut self, community: CommunityId) -> Result<Vec<Appeal>> {
        let select = sqlx::query_scalar("SELECT data FROM appeals WHERE community = ?").bind(community.0);
        Ok(unwrapped(select.fetch_all(self.sql()).await?))
    }

    /// Every account that was ever reported or has appealed.
    pub async fn contested_accounts(&mut self, community: CommunityId) -> Result<Vec<AccountId>> {
        let select = "SELECT target FROM reports WHERE community = ?1 UNION SELECT account FROM appeals WHERE community = ?1";
        let ids = sqlx::query_scalar(select).bind(community.0).fetch_all(self.sql()).await?;
        Ok(ids.into_iter().map(AccountId).collect())
    }

    /// The accounts whose approval mark is the autopilot's, and that no person has since confirmed.
    pub async fn marked_by_autopilot(&mut self, community: CommunityId) -> Result<HashSet<AccountId>> {
        // With max(), SQLite takes the other columns from the row that has the maximum.
        let select = "SELECT account FROM ( \
                        SELECT account, automatic AND NOT confirmed AS unchecked, max(steps.id) \
                        FROM steps JOIN decisions ON decisions.id = decision \
                        WHERE community = ? AND steps.kind = 'set_approval' AND undone_by IS NULL AND undoes IS NULL \
                        GROUP BY account) WHERE unchecked";
        let ids = sqlx::query_scalar(select).bind(community.0).fetch_all(self.sql()).await?;
        Ok(ids.into_iter().map(AccountId).collect())
    }

    /// How many posts met the rules on each day (UTC) from `since`. Undated posts have no day.
    pub async fn judged_by_day(
        &mut self,
        community: CommunityId,
        since: Option<Time>,
    ) -> Result<Vec<(Option<Time>, u32)>> {
        let count = "SELECT nullif(position, ?3) / 86400000000 AS day, count(*) FROM posts NOT INDEXED \
                     WHERE community = ?1 AND position >= ?2 AND data ->> 'history' IS NULL GROUP BY day";
        let since = since.map_or(i64::MIN, |since| since.timestamp_micros());
        let count = sqlx::query_as(count).bind(community.0).bind(since).bind(i64::MAX);
        let days: Vec<(Option<i64>, u32)> = count.fetch_all(self.sql()).await?;
        Ok(days.into_iter().map(|(day, posts)| (day.map(|day| time(day * 86_400_000)), posts)).collect())
    }

    /// The decisions on accounts that have not been undone, and the undoings themselves.
    pub async fn past_decisions(&mut self, community: CommunityId) -> Result<Vec<PastDecision>> {
        let select = "SELECT at, decisions.kind, automatic, about.data, \
                        count(*) FILTER (WHERE steps.kind = 'release_post'), \
                        count(*) FILTER (WHERE steps.kind = 'remove_post' AND steps.data ->> '$.action.from' != 'public') \
                      FROM decision_cases AS about JOIN decisions ON decisions.id = about.decision \
                      LEFT JOIN steps INDEXED BY steps_by_subject ON steps.community = about.community \
                        AND steps.account = about.account AND steps.decision = about.decision \
                        AND state NOT IN ('cancelled', 'conflict', 'failed') \
                      WHERE about.community = ? AND about.account != '' AND undone_by IS NULL \
                      GROUP BY about.account, about.decision";
        type Row = (i64, String, bool, Json<Option<Case>>, u32, u32);
        let decision = |(at, kind, automatic, case, released, removed): Row| PastDecision {
            at: time(at),
            kind,
            automatic,
            case: case.0,
            released,
            removed,
        };
        Ok(sqlx::query_as(select)
            .bind(community.0)
            .fetch_all(self.sql())
            .await?
            .into_iter()
            .map(decision)
            .collect())
    }

    /// When the autopilot acted on an account, and whether a person undid it. What it withdrew itself is left out.
    pub async fn automatic_actions(&mut self, community: CommunityId) -> Result<Vec<(Time, bool)>> {
        let select = "SELECT made.at, undo.id IS NOT NULL FROM decisions AS made \
                      JOIN decision_cases ON decision = made.id LEFT JOIN decisions AS undo ON undo.id = made.undone_by \
                      WHERE made.automatic AND made.undoes IS NULL AND community = ? AND undo.automatic IS NOT 1";
        let rows: Vec<(i64, bool)> = sqlx::query_as(select).bind(community.0).fetch_all(self.sql()).await?;
        Ok(rows.into_iter().map(|(at, undone)| (time(at), undone)).collect())
    }

    /// The open cases that have a held post.
    pub async fn cases_with_holds(&mut self, community: CommunityId) -> Result<Vec<Case>> {
        let select = sqlx::query_scalar("SELECT data FROM cases WHERE community = ? AND data ->> 'held' > 0");
        Ok(unwrapped(select.bind(community.0).fetch_all(self.sql()).await?))
    }
}
