//! Waves: listing them, and what moderators said of them. `index` keeps them up to date.

mod index;
mod reread;

use crate::database::{json, time};
use crate::{Db, Result};
use anteroom_engine::model::{AccountId, CommunityId, DecisionId, Post, Time};
use anteroom_engine::waves::{Trace, TraceKind};
use serde::{Deserialize, Serialize};
use sqlx::AssertSqlSafe;
use sqlx::types::Json;
use ts_rs::TS;

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize, TS)]
pub struct WaveId(pub i64);

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize, TS, sqlx::Type)]
#[serde(rename_all = "snake_case")]
#[sqlx(rename_all = "snake_case")]
pub enum WaveState {
    Open,
    /// No account in it waits for a decision.
    Cleared,
    /// A moderator said that it is not spam.
    Dismissed,
    /// Edits and deletions have left it with too few accounts.
    Faded,
}

/// What is left to do about an account in a wave, most pressing first.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Serialize, TS, sqlx::Type)]
#[serde(rename_all = "snake_case")]
#[sqlx(rename_all = "snake_case")]
pub enum WaveProgress {
    /// It was marked as spam, and a step failed or met a conflict.
    Stopped,
    Waiting,
    /// Left out when the wave was cleared, or decided on in some other way since it posted.
    Spared,
    Spam,
    /// Its post is already down.
    Gone,
}

#[derive(Debug, Clone, PartialEq)]
pub struct WaveMember {
    pub community: CommunityId,
    pub account: AccountId,
    pub progress: WaveProgress,
    pub posts: u32,
    /// The sequence of its last post in the wave.
    pub latest: i64,
}

#[derive(Debug, Clone, PartialEq)]
pub struct WaveSize {
    /// Each community with its accounts.
    pub accounts: Vec<(CommunityId, u32)>,
    pub latest_at: Option<Time>,
}

/// Waves in state `?1` with a post in community `?2`, or in any if that is null.
const LISTED: &str = "FROM (
        SELECT id, latest FROM waves INDEXED BY waves_by_state WHERE root = id AND state = ?1
        UNION ALL
        SELECT id, latest FROM waves INDEXED BY waves_by_state WHERE root = id AND state IS NULL
            AND (SELECT state FROM wave_states WHERE wave_states.id = waves.id) = ?1
    ) AS listed WHERE EXISTS (
        SELECT 1 FROM waves CROSS JOIN wave_posts ON grp = waves.id WHERE root = listed.id AND community = ?2
    ) OR ?2 IS NULL";
/// The posts of wave `?1`, once for each of its groups that they are in.
const POSTS: &str = "FROM waves CROSS JOIN wave_posts ON grp = waves.id WHERE root = ?1";

fn trace(kind: Json<TraceKind>, bytes: Vec<u8>) -> Trace {
    Trace { kind: kind.0, bytes }
}

impl Db {
    /// Those that grew last come first.
    pub async fn waves(
        &mut self,
        state: WaveState,
        community: Option<CommunityId>,
        limit: u32,
    ) -> Result<Vec<WaveId>> {
        let select = format!("SELECT id {LISTED} ORDER BY latest DESC, id LIMIT ?3");
        let select = sqlx::query_scalar(AssertSqlSafe(select)).bind(state).bind(community.map(|id| id.0));
        Ok(select.bind(limit).fetch_all(self.sql()).await?.into_iter().map(WaveId).collect())
    }

    pub async fn count_waves(&mut self, state: WaveState, community: Option<CommunityId>) -> Result<u32> {
        let count = sqlx::query_scalar(AssertSqlSafe(format!("SELECT count(*) {LISTED}")));
        Ok(count.bind(state).bind(community.map(|id| id.0)).fetch_one(self.sql()).await?)
    }

    /// The wave that this one now is, as it may have turned out to be part of a larger one.
    pub async fn wave(&mut self, id: WaveId) -> Result<Option<(WaveId, WaveState)>> {
        let select = "SELECT root.id, ifnull(root.state, (SELECT state FROM wave_states WHERE wave_states.id = root.id)) \
                      FROM waves AS own CROSS JOIN waves AS root ON root.id = own.root WHERE own.id = ?";
        let row: Option<(i64, WaveState)> =
            sqlx::query_as(select).bind(id.0).fetch_optional(self.sql()).await?;
        Ok(row.map(|(id, state)| (WaveId(id), state)))
    }

    /// The waves that hold any post of an account, in whatever state.
    pub async fn waves_of(&mut self, community: CommunityId, account: &AccountId) -> Result<Vec<WaveId>> {
        let select = "SELECT DISTINCT root FROM posts INDEXED BY posts_by_author CROSS JOIN wave_posts ON post = sequence \
                      CROSS JOIN waves ON waves.id = grp WHERE posts.community = ? AND posts.author = ? ORDER BY root";
        let select = sqlx::query_scalar(select).bind(community.0).bind(&account.0);
        Ok(select.fetch_all(self.sql()).await?.into_iter().map(WaveId).collect())
    }

    /// How many accounts it has besides this one, and how many of those are marked as spammers.
    pub async fn others_in_wave(
        &mut self,
        id: WaveId,
        community: CommunityId,
        account: &AccountId,
    ) -> Result<(u32, u32)> {
        let count = format!(
            "SELECT count(*), count(*) FILTER (WHERE ifnull(data ->> '$.marks.approval', data ->> '$.approval') = 'spammer') \
             FROM (SELECT DISTINCT community, author {POSTS}) AS member \
             CROSS JOIN accounts ON accounts.community = member.community AND accounts.id = author \
             WHERE (member.community, author) != (?2, ?3)"
        );
        let count = sqlx::query_as(AssertSqlSafe(count)).bind(id.0).bind(community.0).bind(&account.0);
        Ok(count.fetch_one(self.sql()).await?)
    }

    pub async fn wave_size(&mut self, id: WaveId) -> Result<WaveSize> {
        let count = format!("SELECT community, count(DISTINCT author), max(at) {POSTS} GROUP BY community");
        let rows: Vec<(i64, u32, Option<i64>)> =
            sqlx::query_as(AssertSqlSafe(count)).bind(id.0).fetch_all(self.sql()).await?;
        Ok(WaveSize {
            accounts: rows
                .iter()
                .map(|(community, accounts, _)| (CommunityId(*community), *accounts))
                .collect(),
            latest_at: rows.iter().filter_map(|(.., at)| *at).max().map(time),
        })
    }

    /// The example of each of its groups with the group's posts, largest first.
    pub async fn wave_traces(&mut self, id: WaveId) -> Result<Vec<(Trace, u32)>> {
        let select = "SELECT kind, example, size FROM waves CROSS JOIN wave_groups USING (id) WHERE root = ? ORDER BY size DESC, id LIMIT 12";
        let rows: Vec<(_, _, u32)> = sqlx::query_as(select).bind(id.0).fetch_all(self.sql()).await?;
        Ok(rows.into_iter().map(|(kind, bytes, size)| (trace(kind, bytes), size)).collect())
    }

    /// In order of arrival.
    pub async fn wave_members(&mut self, id: WaveId) -> Result<Vec<WaveMember>> {
        let select = "SELECT community, author, progress, count(DISTINCT post), max(post) FROM wave_members WHERE wave = ? \
                      GROUP BY community, author, progress ORDER BY community, author";
        let rows: Vec<(i64, String, WaveProgress, u32, i64)> =
            sqlx::query_as(select).bind(id.0).fetch_all(self.sql()).await?;
        // An account has two rows if only some of its posts are down.
        let accounts = rows.chunk_by(|a, b| (a.0, &a.1) == (b.0, &b.1)).filter_map(|rows| {
            let (community, account, progress, _, latest) = rows.iter().min_by_key(|row| row.2)?.clone();
            let posts = rows.iter().map(|row| row.3).sum();
            Some(WaveMember { community: community.into(), account: account.into(), progress, posts, latest })
        });
        let mut members: Vec<WaveMember> = accounts.collect();
        members.sort_unstable_by_key(|member| member.latest);
        Ok(members)
    }

    /// The sequence and time of each post.
    pub async fn wave_times(&mut self, id: WaveId) -> Result<Vec<(i64, Option<Time>)>> {
        let select = AssertSqlSafe(format!("SELECT DISTINCT post, at {POSTS}"));
        let rows: Vec<(i64, Option<i64>)> = sqlx::query_as(select).bind(id.0).fetch_all(self.sql()).await?;
        Ok(rows.into_iter().map(|(post, at)| (post, at.map(time))).collect())
    }

    /// The sequences of the first posts of its largest group.
    pub async fn wave_sample(&mut self, id: WaveId, limit: u32) -> Result<Vec<i64>> {
        let select = sqlx::query_scalar("SELECT post FROM wave_posts WHERE grp = ? ORDER BY post LIMIT ?");
        Ok(select.bind(id.0).bind(limit).fetch_all(self.sql()).await?)
    }

    /// By sequence, in that order.
    pub async fn posts_numbered(&mut self, sequences: &[i64]) -> Result<Vec<Post>> {
        let select = "SELECT sequence, data FROM posts WHERE sequence IN (SELECT value FROM json_each(?)) ORDER BY sequence";
        Ok(crate::posts::read_posts(
            sqlx::query_as(select).bind(json(sequences)).fetch_all(self.sql()).await?,
        ))
    }

    pub async fn set_wave_dismissed(&mut self, id: WaveId, dismissed: bool) -> Result<()> {
        let update = sqlx::query("UPDATE waves SET dismissed = ?, state = NULL WHERE id = ?");
        update.bind(dismissed).bind(id.0).execute(self.sql()).await?;
        self.settle_wave_states().await
    }

    /// These accounts no longer keep the wave open, for as long as the decision stands.
    pub async fn spare_in_wave(
        &mut self,
        id: WaveId,
        accounts: &[(CommunityId, AccountId)],
        decision: Option<DecisionId>,
    ) -> Result<()> {
        let insert =
            "INSERT OR REPLACE INTO wave_spared SELECT value ->> 0, value ->> 1, ?, ? FROM json_each(?)";
        sqlx::query(insert)
            .bind(id.0)
            .bind(decision.map(|id| id.0))
            .bind(json(accounts))
            .execute(self.sql())
            .await?;
        sqlx::query("UPDATE waves SET state = NULL WHERE id = ?").bind(id.0).execute(self.sql()).await?;
        self.settle_wave_states().await
    }

    /// Forgets that the wave was dismissed, and that any account was spared without a decision.
    pub async fn reopen_wave(&mut self, id: WaveId) -> Result<()> {
        sqlx::query("DELETE FROM wave_spared WHERE wave = ? AND decision IS NULL")
            .bind(id.0)
            .execute(self.sql())
            .await?;
        self.set_wave_dismissed(id, false).await
    }

    /// Saves the states that changes have put in doubt, so that lists need not work them out each time.
    async fn settle_wave_states(&mut self) -> Result<()> {
        let update = "UPDATE waves INDEXED BY waves_by_state SET state = (SELECT state FROM wave_states WHERE wave_states.id = waves.id) \
                      WHERE root = id AND state IS NULL";
        sqlx::query(update).execute(self.sql()).await?;
        Ok(())
    }
}
