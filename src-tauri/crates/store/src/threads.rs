//! Threads, the posts in them, and their notices.

use crate::database::{json, unwrapped};
use crate::posts::read_posts;
use crate::{Db, Result};
use anteroom_engine::model::{CommunityId, Notice, Post, Thread, ThreadId};

impl Db {
    pub async fn thread(&mut self, community: CommunityId, id: &ThreadId) -> Result<Option<Thread>> {
        Ok(self.records(("threads", "id"), community, &[id]).await?.pop())
    }

    pub async fn save_thread(&mut self, community: CommunityId, thread: &Thread) -> Result<()> {
        let insert = sqlx::query("INSERT OR REPLACE INTO threads VALUES (?, ?, ?)");
        insert.bind(community.0).bind(&thread.id.0).bind(json(thread)).execute(self.sql()).await?;
        Ok(())
    }

    /// The first ids of a community's threads, to help someone who named none of them.
    pub async fn thread_ids(&mut self, community: CommunityId, limit: u32) -> Result<Vec<ThreadId>> {
        let select = sqlx::query_scalar(
            "SELECT DISTINCT thread FROM posts WHERE community = ? ORDER BY thread LIMIT ?",
        );
        Ok(select
            .bind(community.0)
            .bind(limit)
            .fetch_all(self.sql())
            .await?
            .into_iter()
            .map(ThreadId)
            .collect())
    }

    /// The posts after a [`Post::position`], oldest first.
    pub async fn posts_later(
        &mut self,
        community: CommunityId,
        thread: &ThreadId,
        after: (i64, i64),
        limit: u32,
    ) -> Result<Vec<Post>> {
        let select = "SELECT sequence, data FROM posts WHERE community = ? AND thread = ? AND (position, sequence) > (?, ?) \
                      ORDER BY position, sequence LIMIT ?";
        self.neighbours(select, community, thread, after, limit).await
    }

    /// The posts before a [`Post::position`], newest first.
    pub async fn posts_earlier(
        &mut self,
        community: CommunityId,
        thread: &ThreadId,
        before: (i64, i64),
        limit: u32,
    ) -> Result<Vec<Post>> {
        let select = "SELECT sequence, data FROM posts WHERE community = ? AND thread = ? AND (position, sequence) < (?, ?) \
                      ORDER BY position DESC, sequence DESC LIMIT ?";
        self.neighbours(select, community, thread, before, limit).await
    }

    async fn neighbours(
        &mut self,
        select: &'static str,
        community: CommunityId,
        thread: &ThreadId,
        from: (i64, i64),
        limit: u32,
    ) -> Result<Vec<Post>> {
        let select =
            sqlx::query_as(select).bind(community.0).bind(&thread.0).bind(from.0).bind(from.1).bind(limit);
        Ok(read_posts(select.fetch_all(self.sql()).await?))
    }

    /// Oldest first.
    pub async fn notices(&mut self, community: CommunityId, thread: &ThreadId) -> Result<Vec<Notice>> {
        let select =
            sqlx::query_scalar("SELECT data FROM notices WHERE community = ? AND thread = ? ORDER BY rowid");
        Ok(unwrapped(select.bind(community.0).bind(&thread.0).fetch_all(self.sql()).await?))
    }

    pub async fn save_notice(&mut self, community: CommunityId, notice: &Notice) -> Result<()> {
        let insert = sqlx::query("INSERT OR REPLACE INTO notices VALUES (?, ?, ?, ?)").bind(community.0);
        insert.bind(&notice.thread.0).bind(&notice.reference).bind(json(notice)).execute(self.sql()).await?;
        Ok(())
    }

    pub async fn remove_notice(&mut self, community: CommunityId, notice: &Notice) -> Result<()> {
        let delete = sqlx::query("DELETE FROM notices WHERE community = ? AND thread = ? AND reference = ?");
        delete.bind(community.0).bind(&notice.thread.0).bind(&notice.reference).execute(self.sql()).await?;
        Ok(())
    }
}
