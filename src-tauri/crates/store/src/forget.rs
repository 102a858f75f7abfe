//! Letting go of data: old posts by the retention setting, and one account on request.

use crate::{Db, Result, Store};
use anteroom_engine::model::{AccountId, CommunityId, Time};

/// What the journal and other people's reports call an erased account.
const ERASED: &str = "an erased account";

/// The community is ?1, the account ?2 and [`ERASED`] ?3. Later ones remove what earlier ones
/// look things up by.
const ERASURE: [&str; 14] = [
    "UPDATE decisions SET summary = 'A decision on ' || ?3 WHERE id IN \
       (SELECT decision FROM decision_cases AS own WHERE community = ?1 AND account = ?2 \
        AND (SELECT count(*) FROM decision_cases WHERE decision = own.decision) = 1)",
    "UPDATE OR REPLACE decision_cases SET account = ?3, name = ?3, data = 'null' WHERE community = ?1 AND account = ?2",
    // Other people's steps name a reporter in their summary, and quote an author in a notice.
    "UPDATE steps SET data = json_set(data, '$.summary', 'A step on a report by ' || ?3) WHERE community = ?1 \
       AND subject IN (SELECT 'report ' || id FROM reports WHERE community = ?1 AND reporter = ?2)",
    "UPDATE steps SET data = json_set(data, '$.action.notice.text', 'A notice on ' || ?3) WHERE community = ?1 \
       AND kind IN ('post_notice', 'delete_notice') AND EXISTS (SELECT 1 FROM json_each(steps.data, '$.action.notice.links') \
       WHERE value IN (SELECT id FROM posts WHERE community = ?1 AND author = ?2))",
    "DELETE FROM notices WHERE community = ?1 \
       AND EXISTS (SELECT 1 FROM json_each(notices.data, '$.links') \
       WHERE value IN (SELECT id FROM posts WHERE community = ?1 AND author = ?2))",
    "UPDATE reports SET reporter = ?3, data = json_remove(json_set(data, '$.reporter', ?3), '$.comment') \
       WHERE community = ?1 AND reporter = ?2",
    "UPDATE threads SET data = json_remove(data, '$.title', '$.url') WHERE community = ?1 AND id IN \
       (SELECT thread FROM posts WHERE community = ?1 AND author = ?2 AND data ->> 'kind' = 'topic')",
    "DELETE FROM steps WHERE community = ?1 AND account = ?2",
    "DELETE FROM posts WHERE community = ?1 AND author = ?2",
    "DELETE FROM reports WHERE community = ?1 AND target = ?2",
    "DELETE FROM appeals WHERE community = ?1 AND account = ?2",
    "DELETE FROM notes WHERE community = ?1 AND account = ?2",
    "DELETE FROM would_have WHERE community = ?1 AND account = ?2",
    "DELETE FROM accounts WHERE community = ?1 AND id = ?2",
];

impl Db {
    /// Deletes up to `limit` posts written before `cutoff`, and returns how many. It keeps every thread in which
    /// someone with an open case or an unsent step has written, the posts of anyone decided on since `cutoff`
    /// (undo needs them), and any post that has a decision of its own or is still hidden.
    pub async fn prune_posts(&mut self, community: CommunityId, cutoff: Time, limit: u32) -> Result<u32> {
        let delete = "DELETE FROM posts WHERE sequence IN ( \
            SELECT sequence FROM posts WHERE community = ?1 AND position < ?2 * 1000 \
            AND thread NOT IN (SELECT thread FROM posts INDEXED BY posts_by_author WHERE community = ?1 AND author IN ( \
                SELECT account FROM cases WHERE community = ?1 \
                UNION SELECT account FROM steps WHERE community = ?1 AND state NOT IN ('done', 'cancelled'))) \
            AND author NOT IN (SELECT account FROM decision_cases JOIN decisions ON id = decision WHERE community = ?1 AND at >= ?2) \
            AND data ->> 'ruling' IS NULL AND ifnull(data ->> 'presence', '') NOT IN ('held', 'queued') LIMIT ?3)";
        let delete = sqlx::query(delete).bind(community.0).bind(cutoff.timestamp_millis()).bind(limit);
        Ok(delete.execute(self.sql()).await?.rows_affected() as u32)
    }

    /// The journal keeps that something was decided, and when, without the name or any text.
    pub async fn erase_account(&mut self, community: CommunityId, account: &AccountId) -> Result<()> {
        for statement in ERASURE {
            sqlx::query(statement)
                .bind(community.0)
                .bind(&account.0)
                .bind(ERASED)
                .execute(self.sql())
                .await?;
        }
        let account = std::slice::from_ref(account);
        self.replace_cases(community, account, &[]).await?;
        self.wake(community, account).await
    }
}

impl Store {
    /// Rewrites the database, so that what was deleted is no longer in its files either.
    pub async fn scrub(&self) -> Result<()> {
        let _turn = self.writer.lock().await;
        let rewrite =
            "INSERT INTO search (search) VALUES ('optimize'); VACUUM; PRAGMA wal_checkpoint(TRUNCATE)";
        sqlx::raw_sql(rewrite).execute(&self.pool).await?;
        Ok(())
    }
}
