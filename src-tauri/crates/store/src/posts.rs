//! Posts in the cache.

use crate::database::{ROWS, json};
use crate::{Db, Result};
use anteroom_engine::model::{AccountId, CommunityId, Label, Post, PostId};
use sqlx::QueryBuilder;
use sqlx::types::Json;

/// `sequence, data`.
pub(crate) type PostRow = (i64, Json<Post>);

pub(crate) fn read_posts(rows: Vec<PostRow>) -> Vec<Post> {
    rows.into_iter().map(|(sequence, post)| Post { sequence, ..post.0 }).collect()
}

fn is_spam(post: &Post) -> Option<bool> {
    post.label.map(|label| label == Label::Spam)
}

impl Db {
    pub async fn posts(&mut self, community: CommunityId, ids: &[PostId]) -> Result<Vec<Post>> {
        if ids.is_empty() {
            return Ok(Vec::new());
        }
        let select =
            "SELECT sequence, data FROM posts WHERE community = ? AND id IN (SELECT value FROM json_each(?))";
        Ok(read_posts(sqlx::query_as(select).bind(community.0).bind(json(ids)).fetch_all(self.sql()).await?))
    }

    pub(crate) async fn posts_by(
        &mut self,
        community: CommunityId,
        authors: &[AccountId],
    ) -> Result<Vec<Post>> {
        let select = "SELECT sequence, data FROM posts INDEXED BY posts_by_author \
                      WHERE community = ? AND author IN (SELECT value FROM json_each(?))";
        Ok(read_posts(
            sqlx::query_as(select).bind(community.0).bind(json(authors)).fetch_all(self.sql()).await?,
        ))
    }

    /// One page of a walk through a community in order of arrival. Start after 0.
    pub async fn posts_after(
        &mut self,
        community: CommunityId,
        sequence: i64,
        limit: u32,
    ) -> Result<Vec<Post>> {
        let select = "SELECT sequence, data FROM posts NOT INDEXED WHERE sequence > ? AND community = ? ORDER BY sequence LIMIT ?";
        Ok(read_posts(
            sqlx::query_as(select).bind(sequence).bind(community.0).bind(limit).fetch_all(self.sql()).await?,
        ))
    }

    /// Replaces by id, keeping each post's sequence.
    pub async fn save_posts(&mut self, community: CommunityId, posts: &[Post]) -> Result<()> {
        for post in posts {
            let update = sqlx::query(
                "UPDATE posts SET author = ?, thread = ?, position = ?, data = ?, spam = ? WHERE community = ? AND id = ?",
            );
            let update =
                update.bind(&post.author.0).bind(&post.thread.0).bind(post.position().0).bind(json(post));
            update.bind(is_spam(post)).bind(community.0).bind(&post.id.0).execute(self.sql()).await?;
        }
        self.note_labels(community, posts).await
    }

    /// None of the ids may be stored yet.
    pub async fn add_posts(&mut self, community: CommunityId, posts: &[Post]) -> Result<()> {
        for chunk in posts.chunks(ROWS) {
            // A plain INSERT of many rows first copies every page it touches, so that it could abort alone.
            let mut insert = QueryBuilder::new(
                "INSERT OR FAIL INTO posts (community, id, author, thread, position, data, spam) ",
            );
            insert.push_values(chunk, |mut row, post| {
                row.push_bind(community.0)
                    .push_bind(&post.id.0)
                    .push_bind(&post.author.0)
                    .push_bind(&post.thread.0);
                row.push_bind(post.position().0).push_bind(json(post)).push_bind(is_spam(post));
            });
            insert.build().persistent(chunk.len() == ROWS || chunk.len() == 1).execute(self.sql()).await?;
        }
        self.note_labels(community, posts).await
    }

    async fn note_labels(&mut self, community: CommunityId, posts: &[Post]) -> Result<()> {
        if posts.iter().any(|post| post.label.is_some()) {
            self.overhaul_lessons(community).await
        } else {
            Ok(())
        }
    }
}
