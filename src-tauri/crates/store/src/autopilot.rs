//! What the autopilot has done lately, and what it would have done while off.

use crate::database::json;
use crate::{Db, Result};
use anteroom_engine::model::{AccountId, CommunityId, Time};
use serde::Serialize;
use ts_rs::TS;

/// Accounts it would have acted on, and what people then decided about them.
#[derive(Debug, Clone, Copy, Default, PartialEq, Serialize, TS)]
pub struct TrackRecord {
    pub would_have: u32,
    pub agreed: u32,
    pub disagreed: u32,
}

impl Db {
    /// Automatic decisions of this kind after `since`, and the posts they held. One that the autopilot itself
    /// withdrew before sending anything does not count.
    pub async fn automatic_since(
        &mut self,
        community: CommunityId,
        kind: &str,
        since: Time,
    ) -> Result<(u32, u32)> {
        let count = "SELECT count(DISTINCT made.id), count(*) FILTER (WHERE steps.kind = 'hold_post') \
                     FROM decisions AS made INDEXED BY decisions_automatic CROSS JOIN steps ON steps.decision = made.id \
                     LEFT JOIN decisions AS undo ON undo.id = made.undone_by \
                     WHERE made.automatic AND made.at > ? AND made.kind = ? AND community = ? AND undo.automatic IS NOT 1";
        Ok(sqlx::query_as(count)
            .bind(since.timestamp_millis())
            .bind(kind)
            .bind(community.0)
            .fetch_one(self.sql())
            .await?)
    }

    /// `kind` is the decision it would have made. Only the first time counts.
    pub async fn note_would_have(
        &mut self,
        community: CommunityId,
        kind: &str,
        accounts: &[AccountId],
        now: Time,
    ) -> Result<()> {
        if !accounts.is_empty() {
            let insert =
                sqlx::query("INSERT OR IGNORE INTO would_have SELECT ?, ?, value, ? FROM json_each(?)");
            insert
                .bind(community.0)
                .bind(kind)
                .bind(now.timestamp_millis())
                .bind(json(accounts))
                .execute(self.sql())
                .await?;
        }
        Ok(())
    }

    /// Goes by the latest standing decision of a person that is of an `agreeing` or `disagreeing` kind.
    pub async fn track_record(
        &mut self,
        community: CommunityId,
        kind: &str,
        agreeing: &[&str],
        disagreeing: &[&str],
    ) -> Result<TrackRecord> {
        let count = "SELECT count(*), count(*) FILTER (WHERE agreed), count(*) FILTER (WHERE NOT agreed) FROM ( \
                       SELECT (SELECT decisions.kind IN (SELECT value FROM json_each(?3)) \
                               FROM decision_cases AS about JOIN decisions ON decisions.id = about.decision \
                               WHERE about.community = w.community AND about.account = w.account \
                               AND NOT automatic AND undone_by IS NULL \
                               AND decisions.kind IN (SELECT value FROM json_each(?3) UNION SELECT value FROM json_each(?4)) \
                               ORDER BY about.decision DESC LIMIT 1) AS agreed \
                       FROM would_have AS w WHERE community = ?1 AND kind = ?2)";
        let count =
            sqlx::query_as(count).bind(community.0).bind(kind).bind(json(agreeing)).bind(json(disagreeing));
        let (would_have, agreed, disagreed) = count.fetch_one(self.sql()).await?;
        Ok(TrackRecord { would_have, agreed, disagreed })
    }
}
