//! Letting go of data: old posts by the retention setting, and one account on request.

use crate::scrub::DELETIONS;
use crate::{Community, Db, Result};
use anteroom_engine::model::{Account, AccountId, CommunityId, Time};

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

/// Whether any post that a record lists is no longer stored.
macro_rules! lost_a_post {
    ($table:literal, $list:literal) => {
        concat!(
            "EXISTS (SELECT 1 FROM json_each(",
            $table,
            ".data, '",
            $list,
            "') WHERE NOT EXISTS \
             (SELECT 1 FROM posts WHERE posts.community = ",
            $table,
            ".community AND posts.id = value))"
        )
    };
}

/// The words of pruned posts that the journal and the notices repeat. The cutoff is ?1.
const QUOTATIONS: [&str; 9] = [
    // A report's own copy of a post, and of a profile.
    concat!(
        "UPDATE reports SET data = json_remove(data, '$.handles.\"anteroom.as_reported\"') \
         WHERE data ->> '$.handles.\"anteroom.as_reported\"' IS NOT NULL AND ?1 IS NOT NULL AND ",
        lost_a_post!("reports", "$.posts")
    ),
    "UPDATE reports SET data = json_remove(data, '$.handles.\"anteroom.profile_as_reported\"') \
       WHERE data ->> '$.handles.\"anteroom.profile_as_reported\"' IS NOT NULL AND data ->> 'resolved' \
       AND ifnull(unixepoch(data ->> 'created_at'), 0) * 1000 < ?1",
    // The posts that were read beside a case go once it is closed, and a profile with its author's last post.
    "UPDATE accounts SET data = json_remove(data, '$.handles.\"anteroom.background\"') \
       WHERE data ->> '$.handles.\"anteroom.background\"' IS NOT NULL AND ?1 IS NOT NULL \
       AND NOT EXISTS (SELECT 1 FROM cases WHERE cases.community = accounts.community AND account = accounts.id)",
    "UPDATE accounts SET data = json_remove(data, '$.handles.\"anteroom.profile\"') \
       WHERE data ->> '$.handles.\"anteroom.profile\"' IS NOT NULL \
       AND ifnull(unixepoch(data ->> 'created_at'), 0) * 1000 < ?1 \
       AND community NOT IN (SELECT id FROM communities WHERE data ->> 'practice') \
       AND NOT EXISTS (SELECT 1 FROM posts WHERE posts.community = accounts.community AND author = accounts.id) \
       AND NOT EXISTS (SELECT 1 FROM cases WHERE cases.community = accounts.community AND account = accounts.id) \
       AND NOT EXISTS (SELECT 1 FROM decision_cases JOIN decisions ON decisions.id = decision \
         WHERE decision_cases.community = accounts.community AND account = accounts.id AND at >= ?1)",
    // A summary quotes from its first “ to its last ”. Trimming every other character finds the last.
    "UPDATE steps SET data = json_set(data, '$.summary', (SELECT substr(s, 1, instr(s, '“') - 1) || 'a pruned post' \
         || substr(s, length(rtrim(s, replace(s, '”', ''))) + 1) FROM (SELECT data ->> 'summary' AS s))) \
       WHERE data ->> '$.action.post' IS NOT NULL AND data ->> 'summary' LIKE '%“%”%' \
       AND decision IN (SELECT id FROM decisions WHERE at < ?1) \
       AND NOT EXISTS (SELECT 1 FROM posts WHERE posts.community = steps.community AND posts.id = steps.data ->> '$.action.post')",
    // It does not say which posts it quotes.
    "UPDATE steps SET data = json_set(data, '$.action.message.text', 'A message about a hold') \
       WHERE data ->> '$.action.message.purpose' = 'hold' AND data ->> '$.action.message.text' != 'A message about a hold' \
       AND state IN ('done', 'cancelled') AND decision IN (SELECT id FROM decisions WHERE at < ?1)",
    concat!(
        "UPDATE decision_cases SET data = json_set(data, '$.excerpt', '') WHERE data ->> 'excerpt' != '' \
         AND decision IN (SELECT id FROM decisions WHERE at < ?1) AND (json_array_length(data, '$.posts') = 0 OR ",
        lost_a_post!("decision_cases", "$.posts"),
        ")"
    ),
    concat!(
        "UPDATE steps SET data = json_set(data, '$.action.notice.text', 'A notice on pruned posts') \
         WHERE kind IN ('post_notice', 'delete_notice') AND state IN ('done', 'cancelled') \
         AND decision IN (SELECT id FROM decisions WHERE at < ?1) \
         AND data ->> '$.action.notice.text' != 'A notice on pruned posts' AND ",
        lost_a_post!("steps", "$.action.notice.links")
    ),
    concat!(
        "UPDATE notices SET data = json_set(data, '$.text', 'A notice on pruned posts') \
         WHERE unixepoch(data ->> 'created_at') * 1000 < ?1 AND data ->> 'text' != 'A notice on pruned posts' AND ",
        lost_a_post!("notices", "$.links")
    ),
];

const TITLES: &str = "UPDATE threads SET data = json_remove(data, '$.title', '$.url') WHERE data ->> 'title' IS NOT NULL \
    AND NOT EXISTS (SELECT 1 FROM posts WHERE posts.community = threads.community AND thread = threads.id)";

/// In a backup, a case or an unsent notice can be about posts that have been decided on and pruned since.
const OUTLIVED: &str = concat!(
    "UPDATE cases SET data = json_set(data, '$.excerpt', '') WHERE json_array_length(data, '$.posts') = 0 OR ",
    lost_a_post!("cases", "$.posts"),
    "; UPDATE accounts SET data = json_remove(data, '$.handles.\"anteroom.profile\"', '$.handles.\"anteroom.background\"') \
     WHERE (community, id) IN (SELECT community, account FROM cases WHERE ",
    lost_a_post!("cases", "$.posts"),
    "); UPDATE steps SET state = 'cancelled' WHERE kind = 'post_notice' AND state NOT IN ('done', 'cancelled') AND ",
    lost_a_post!("steps", "$.action.notice.links")
);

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
        let pruned = delete.execute(self.sql()).await?.rows_affected() as u32;
        if pruned > 0 {
            self.overhaul_lessons(community).await?;
            self.owe_scrub().await?;
        }
        Ok(pruned)
    }

    /// Takes the words of pruned posts out of the journal, the notices and the threads' titles.
    pub async fn prune_quotations(&mut self, cutoff: Time) -> Result<()> {
        // Data in which no deletion was ever counted may have been pruned without a rewrite.
        let mut changed = self.setting::<i64>(DELETIONS).await?.is_none();
        for statement in QUOTATIONS {
            let done = sqlx::query(statement).bind(cutoff.timestamp_millis()).execute(self.sql()).await?;
            changed |= done.rows_affected() > 0;
        }
        changed |= sqlx::query(TITLES).execute(self.sql()).await?.rows_affected() > 0;
        if changed { self.owe_scrub().await } else { Ok(()) }
    }

    /// For a backup: deletes the posts from before `cutoff` that `live` does not have. One that is still hidden
    /// stays if `live` has never heard of its author, and so cannot have decided on it.
    pub(crate) async fn prune_like(&mut self, live: &mut Db, cutoff: Time) -> Result<()> {
        let old = "SELECT json_group_array(json_array(sequence, id, author, position, hidden)), max(sequence) FROM ( \
            SELECT *, ifnull(data ->> 'presence', '') IN ('held', 'queued') AS hidden FROM posts \
            WHERE sequence > ? AND position < ? * 1000 \
            AND +community NOT IN (SELECT id FROM communities WHERE data ->> 'practice') ORDER BY sequence LIMIT 5000)";
        let absent = "SELECT json_group_array(value ->> 0) FROM json_each(?) WHERE NOT EXISTS ( \
                SELECT 1 FROM communities CROSS JOIN posts INDEXED BY posts_by_id \
                ON community = communities.id AND posts.id = value ->> 1 WHERE author = value ->> 2 AND position = value ->> 3) \
            AND (NOT value ->> 4 OR EXISTS ( \
                SELECT 1 FROM communities CROSS JOIN accounts ON community = communities.id AND accounts.id = value ->> 2))";
        let (mut after, mut pruned) = (0, 0);
        loop {
            let page = sqlx::query_as(old).bind(after).bind(cutoff.timestamp_millis()).fetch_one(self.sql());
            let (posts, Some(last)): (String, Option<i64>) = page.await? else { break };
            let absent: String = sqlx::query_scalar(absent).bind(posts).fetch_one(live.sql()).await?;
            let delete = sqlx::query("DELETE FROM posts WHERE sequence IN (SELECT value FROM json_each(?))");
            pruned += delete.bind(absent).execute(self.sql()).await?.rows_affected();
            after = last;
        }
        if pruned > 0 {
            sqlx::query(OUTLIVED).execute(self.sql()).await?;
            self.owe_scrub().await?;
        }
        self.prune_quotations(cutoff).await
    }

    /// For a backup: erases the account from the community of the same name, and from any that `live` no longer
    /// has under that name if the account there is called the same.
    pub(crate) async fn erase_wherever_found(
        &mut self,
        community: CommunityId,
        account: &Account,
        live: &[Community],
    ) -> Result<()> {
        for here in self.communities().await? {
            let found = self.accounts(here.id, std::slice::from_ref(&account.id)).await?.pop();
            let is_theirs = |found: Account| match live.iter().find(|live| live.name == here.name) {
                Some(live) => live.id == community,
                None => found.name() == account.name(),
            };
            if found.is_some_and(is_theirs) {
                self.erase_account(here.id, &account.id).await?;
            }
        }
        Ok(())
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
        self.wake(community, account).await?;
        self.owe_scrub_for_erasure().await
    }
}
