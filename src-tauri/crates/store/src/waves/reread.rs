//! Brings an index that an earlier reading of text filled up to today's.
//!
//! Every post goes through the feed again. The waves keep their numbers and their posts meanwhile, because what
//! a moderator said of a wave goes when its last post does.

use super::index::{Entry, FEED, LASTING};
use super::trace;
use crate::database::json;
use crate::{Db, Fed, Result};
use anteroom_engine::waves::{GroupId, Trace, TraceKind};
use sqlx::types::Json;
use std::collections::BTreeMap;

/// The first release's name for [`FEED`].
const FIRST_FEED: &str = "waves";
/// How many of a group's first posts are tried for a new example.
const TRIED_AS_EXAMPLE: u32 = 3;

impl Db {
    /// Does nothing unless the first release filled the index.
    pub(super) async fn begin_rereading(&mut self) -> Result<()> {
        // The edits that it has seen are in the posts already.
        let rename = sqlx::query("UPDATE OR REPLACE feeds SET name = ?, post = 0 WHERE name = ?");
        if rename.bind(FEED).bind(FIRST_FEED).execute(self.sql()).await?.rows_affected() == 0 {
            return Ok(());
        }
        for delete in
            ["DELETE FROM wave_posts WHERE grp NOT IN (SELECT id FROM waves)", "DELETE FROM wave_keys"]
        {
            sqlx::query(delete).execute(self.sql()).await?;
        }
        let select = sqlx::query_as("SELECT id, kind, example FROM waves CROSS JOIN wave_groups USING (id)");
        let groups: Vec<(GroupId, _, _)> = select.fetch_all(self.sql()).await?;
        for (group, kind, bytes) in groups {
            let stored = trace(kind, bytes);
            let fresh = if stored.kind == TraceKind::Text { self.wording_of(group).await? } else { None };
            let example = fresh.unwrap_or(stored);
            let update = sqlx::query("UPDATE wave_groups SET example = ? WHERE id = ?");
            update.bind(&example.bytes).bind(group).execute(self.sql()).await?;
            self.file_for_good(example.keys().into_iter().map(|key| (key, group)).collect()).await?;
        }
        Ok(())
    }

    async fn wording_of(&mut self, group: GroupId) -> Result<Option<Trace>> {
        let first = self.wave_sample(super::WaveId(group), TRIED_AS_EXAMPLE).await?;
        let posts = self.posts_numbered(&first).await?;
        let mut traces = posts.iter().flat_map(Trace::all_in).map(|found| found.trace);
        Ok(traces.find(|trace| trace.kind == TraceKind::Text))
    }

    async fn file_for_good(&mut self, keys: BTreeMap<i64, GroupId>) -> Result<()> {
        let insert =
            "INSERT OR REPLACE INTO wave_keys SELECT ?, CAST(key AS INTEGER), value FROM json_each(?)";
        sqlx::query(insert).bind(LASTING).bind(json(&keys)).execute(self.sql()).await?;
        Ok(())
    }

    /// Gives back the entries that are still to be placed. A post that is in a wave already stays there, unless
    /// it no longer leaves such a trace.
    pub(super) async fn keep_places<'a>(
        &mut self,
        fed: &BTreeMap<i64, Fed>,
        entries: Vec<Entry<'a>>,
    ) -> Result<Vec<Entry<'a>>> {
        let select = "SELECT post, grp, kind, example FROM json_each(?) \
                      CROSS JOIN wave_posts INDEXED BY wave_posts_by_post ON post = value \
                      CROSS JOIN wave_groups ON wave_groups.id = grp";
        let select = sqlx::query_as(select).bind(json(&Vec::from_iter(fed.keys())));
        let places: Vec<(i64, GroupId, Json<TraceKind>, Vec<u8>)> = select.fetch_all(self.sql()).await?;
        if places.is_empty() {
            return Ok(entries);
        }
        let mut by_post = BTreeMap::<i64, Vec<Entry>>::new();
        entries.into_iter().for_each(|entry| by_post.entry(entry.fed.post.sequence).or_default().push(entry));
        let mut keys = BTreeMap::new();
        for (post, group, kind, bytes) in places {
            let (example, own) = (trace(kind, bytes), by_post.entry(post).or_default());
            let belongs = |entry: &Entry| match example.kind {
                TraceKind::Text => entry.found.trace.kind == TraceKind::Text,
                TraceKind::Link | TraceKind::Image => entry.found.trace.resembles(&example),
            };
            if let Some(at) = own.iter().position(belongs) {
                keys.extend(own.remove(at).keys.into_iter().map(|key| (key, group)));
            } else {
                let delete = sqlx::query("DELETE FROM wave_posts WHERE grp = ? AND post = ?");
                delete.bind(group).bind(post).execute(self.sql()).await?;
            }
        }
        self.file_for_good(keys).await?;
        Ok(by_post.into_values().flatten().collect())
    }
}
