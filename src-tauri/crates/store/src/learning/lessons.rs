//! Finding a community's lessons in the journal and among its posts.

use crate::database::{json, time};
use crate::posts::read_posts;
use crate::{Db, Result};
use anteroom_engine::learning::Precedent;
use anteroom_engine::model::{AccountId, CommunityId, Label, Post, PostId, Time};
use sqlx::types::Json;

/// How far back lessons are looked for: this many decided accounts, and this many posts with each label.
const SEARCHED: u32 = 10_000;

/// Which state of a community's lessons something was worked out from.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Edition {
    pub number: i64,
    /// The last number at which more happened than that a decision was added.
    pub overhaul: i64,
}

impl Db {
    pub async fn edition(&mut self, community: CommunityId) -> Result<Edition> {
        let select = sqlx::query_as("SELECT edition, overhaul FROM learning WHERE community = ?");
        let (number, overhaul) =
            select.bind(community.0).fetch_optional(self.sql()).await?.unwrap_or_default();
        Ok(Edition { number, overhaul })
    }

    /// Other communities' decisions no longer make a new edition of this one's lessons, until its own change.
    pub async fn stop_borrowing(&mut self, community: CommunityId, edition: i64) -> Result<()> {
        let update = sqlx::query("UPDATE learning SET borrows = 0 WHERE community = ? AND edition = ?");
        update.bind(community.0).bind(edition).execute(self.sql()).await?;
        Ok(())
    }

    /// For what the journal's triggers do not see: labels, edits and pruning.
    pub(crate) async fn overhaul_lessons(&mut self, community: CommunityId) -> Result<()> {
        sqlx::query("INSERT INTO lesson_changes VALUES (?, 1)").bind(community.0).execute(self.sql()).await?;
        Ok(())
    }

    /// The same wherever one of these posts is by an account that has been decided on.
    pub(crate) async fn overhaul_lessons_for_edits(&mut self, sequences: &[i64]) -> Result<()> {
        let insert = "INSERT INTO lesson_changes SELECT DISTINCT community, 1 FROM posts \
                      WHERE sequence IN (SELECT value FROM json_each(?)) AND EXISTS \
                      (SELECT 1 FROM decision_cases WHERE community = posts.community AND account = posts.author)";
        sqlx::query(insert).bind(json(sequences)).execute(self.sql()).await?;
        Ok(())
    }

    /// Newest first.
    pub async fn precedents(&mut self, community: CommunityId) -> Result<Vec<Precedent>> {
        let select = "SELECT id, at, kind, account, ifnull(data -> 'posts', '[]'), \
                        ifnull(data ->> 'held' OR data ->> 'exposed' OR data ->> 'pending', 0), \
                        data ->> 'urgency' IS 'complaint', \
                        (SELECT json_group_array(steps.data ->> '$.action.post') FROM steps INDEXED BY steps_by_subject \
                         WHERE steps.community = ?1 AND steps.account = about.account AND steps.decision = about.decision \
                         AND steps.kind = 'rule_post') \
                      FROM (SELECT decision_cases.rowid AS place, id, at, kind FROM decision_cases \
                            CROSS JOIN decisions ON id = decision \
                            WHERE community = ?1 AND (confirmed OR NOT automatic) AND undone_by IS NULL \
                            AND kind IN (SELECT value FROM json_each(?2)) ORDER BY id DESC, account LIMIT ?3) \
                      CROSS JOIN decision_cases AS about ON about.rowid = place ORDER BY id DESC, account";
        type Row = (i64, i64, String, String, Json<Vec<PostId>>, bool, bool, Json<Vec<PostId>>);
        let precedent = |(decision, at, kind, account, in_case, waiting, complaint, ruled): Row| {
            let mut precedent = Precedent::default();
            precedent.decision = decision.into();
            precedent.at = time(at);
            precedent.kind = kind;
            precedent.account = account.into();
            precedent.in_case = in_case.0;
            precedent.ruled = ruled.0;
            precedent.waiting = waiting;
            precedent.complaint = complaint;
            precedent
        };
        let select = sqlx::query_as(select).bind(community.0).bind(json(&Precedent::kinds())).bind(SEARCHED);
        Ok(select.fetch_all(self.sql()).await?.into_iter().map(precedent).collect())
    }

    /// The sequences of posts with this label: each author's newest first, and only then anybody's second.
    pub async fn labelled(&mut self, community: CommunityId, label: Label, limit: u32) -> Result<Vec<i64>> {
        let select = "SELECT sequence FROM (SELECT sequence, author FROM posts INDEXED BY posts_labelled \
                        WHERE community = ? AND spam = ? ORDER BY sequence DESC LIMIT ?) \
                      ORDER BY row_number() OVER (PARTITION BY author ORDER BY sequence DESC), sequence DESC LIMIT ?";
        let select = sqlx::query_scalar(select).bind(community.0).bind(label == Label::Spam);
        Ok(select.bind(SEARCHED).bind(limit).fetch_all(self.sql()).await?)
    }

    /// The account's last posts that are not dated after `until`.
    pub async fn last_posts_by(
        &mut self,
        community: CommunityId,
        author: &AccountId,
        until: Time,
        limit: usize,
    ) -> Result<Vec<Post>> {
        let select = "SELECT sequence, data FROM posts INDEXED BY posts_by_author WHERE community = ? AND author = ? \
                      AND (position / 1000 <= ? OR position = ?) ORDER BY sequence DESC LIMIT ?";
        let select = sqlx::query_as(select).bind(community.0).bind(&author.0).bind(until.timestamp_millis());
        Ok(read_posts(select.bind(i64::MAX).bind(limit as i64).fetch_all(self.sql()).await?))
    }
}
