//! New and edited posts, for indexes that fill in after the fact. Each index has its own place in the feed,
//! which moves in the transaction that does its work, so it resumes wherever it was stopped.

use crate::database::json;
use crate::{Db, Result};
use anteroom_engine::model::{CommunityId, Post};
use sqlx::types::Json;

#[derive(Debug, Clone, PartialEq)]
pub struct Fed {
    pub community: CommunityId,
    pub post: Post,
    /// The index has seen an earlier text under this sequence.
    pub edited: bool,
}

impl Db {
    /// Notes that the text of the posts with these sequences has changed.
    pub async fn note_edits(&mut self, sequences: &[i64]) -> Result<()> {
        if !sequences.is_empty() {
            sqlx::query("INSERT INTO edits (post) SELECT value FROM json_each(?)")
                .bind(json(sequences))
                .execute(self.sql())
                .await?;
            self.overhaul_lessons_for_edits(sequences).await?;
        }
        Ok(())
    }

    /// The next posts that the index called `name` has not seen, in any community. Empty once it is up to date.
    pub async fn take_from_feed(&mut self, name: &str, limit: u32) -> Result<Vec<Fed>> {
        type Row = (i64, i64, i64, Json<Post>);
        let (mut post, mut edit) = self.place_in_feed(name).await?;
        let new = "SELECT sequence, community, sequence, data FROM posts WHERE sequence > ? ORDER BY sequence LIMIT ?";
        let mut rows: Vec<Row> = sqlx::query_as(new).bind(post).bind(limit).fetch_all(self.sql()).await?;
        let edited = rows.is_empty();
        if edited {
            let changed = "SELECT edits.id, community, sequence, data FROM edits CROSS JOIN posts ON sequence = edits.post \
                           WHERE edits.id > ? ORDER BY edits.id LIMIT ?";
            rows = sqlx::query_as(changed).bind(edit).bind(limit).fetch_all(self.sql()).await?;
        }
        if let Some((last, ..)) = rows.last() {
            *(if edited { &mut edit } else { &mut post }) = *last;
            sqlx::query("INSERT OR REPLACE INTO feeds VALUES (?, ?, ?)")
                .bind(name)
                .bind(post)
                .bind(edit)
                .execute(self.sql())
                .await?;
        }
        let fed = |(_, community, sequence, post): Row| Fed {
            community: community.into(),
            post: Post { sequence, ..post.0 },
            edited,
        };
        Ok(rows.into_iter().map(fed).collect())
    }

    /// Roughly how many posts the index has yet to see; 0 exactly when there are none.
    pub async fn feed_backlog(&mut self, name: &str) -> Result<u32> {
        let (post, edit) = self.place_in_feed(name).await?;
        let count = "SELECT max(0, ifnull((SELECT max(sequence) FROM posts), 0) - ?) \
                     + EXISTS (SELECT 1 FROM edits CROSS JOIN posts ON sequence = edits.post WHERE edits.id > ?)";
        Ok(sqlx::query_scalar(count).bind(post).bind(edit).fetch_one(self.sql()).await?)
    }

    /// The index called `name` will be given every post again.
    pub(crate) async fn restart_feed(&mut self, name: &str) -> Result<()> {
        sqlx::query("DELETE FROM feeds WHERE name = ?").bind(name).execute(self.sql()).await?;
        Ok(())
    }

    async fn place_in_feed(&mut self, name: &str) -> Result<(i64, i64)> {
        let select = sqlx::query_as("SELECT post, edit FROM feeds WHERE name = ?").bind(name);
        Ok(select.fetch_optional(self.sql()).await?.unwrap_or_default())
    }
}
