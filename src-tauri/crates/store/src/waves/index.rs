//! Runs new and edited posts through the engine's wave index, loading only the part that their keys lead to.

use super::{WaveId, trace};
use crate::database::{ROWS, json, time};
use crate::{Db, Fed, Result};
use anteroom_engine::model::Account;
use anteroom_engine::waves::{
    self, Found, GENERATION, GroupId, Index, MIN_ACCOUNTS, Placed, SAMPLE_END, Shelf, Sighting, Trace,
    TraceKind,
};
use sqlx::QueryBuilder;
use sqlx::types::Json;
use std::collections::{BTreeMap, BTreeSet};

/// It is numbered for the reading of text that filled the index.
pub(super) const FEED: &str = "waves 2";
pub(super) const LASTING: i64 = -1;
/// How many of a group's latest posts are read to count its accounts, and to look for a wave that holds it.
const RECENT: i64 = 400;
/// Whether enough groups have gone to make it worth sweeping away their keys.
macro_rules! sweep_is_due {
    () => {
        "(deleted * 4 > posts OR (deleted > 0 AND NOT EXISTS (SELECT 1 FROM wave_groups)))"
    };
}

pub(super) struct Entry<'a> {
    pub fed: &'a Fed,
    pub found: Found,
    pub keys: Vec<i64>,
}

/// A group that posts have just joined.
struct Grown {
    kind: TraceKind,
    added: i64,
    /// Orders the list: a time, or for undated posts a sequence, which puts them last.
    latest: i64,
}

impl Db {
    pub async fn wave_backlog(&mut self) -> Result<u32> {
        self.feed_backlog(FEED).await
    }

    /// Whether decisions or deletions have left work for [`Db::index_for_waves`], even with no backlog.
    pub async fn waves_need_tidying(&mut self) -> Result<bool> {
        let select = concat!(
            "SELECT EXISTS (SELECT 1 FROM waves WHERE root = id AND state IS NULL) OR ",
            sweep_is_due!(),
            " FROM wave_index"
        );
        Ok(sqlx::query_scalar(select).fetch_one(self.sql()).await?)
    }

    /// Indexes up to `limit` more posts, and gives the waves that they began.
    pub async fn index_for_waves(&mut self, limit: u32) -> Result<Vec<WaveId>> {
        self.begin_rereading().await?;
        let fed = self.take_from_feed(FEED, limit).await?;
        // An edit can be in the feed twice, both times with the latest text.
        let fed: BTreeMap<i64, Fed> = fed.into_iter().map(|fed| (fed.post.sequence, fed)).collect();
        let edited: Vec<i64> = fed.values().filter(|fed| fed.edited).map(|fed| fed.post.sequence).collect();
        if !edited.is_empty() {
            let delete = sqlx::query("DELETE FROM wave_posts WHERE post IN (SELECT value FROM json_each(?))");
            delete.bind(json(&edited)).execute(self.sql()).await?;
        }
        let entries = fed.values().flat_map(|fed| {
            Trace::all_in(&fed.post).into_iter().map(move |found| Entry {
                fed,
                keys: found.trace.keys(),
                found,
            })
        });
        let entries = self.keep_places(&fed, entries.collect()).await?;

        let select = sqlx::query_as("SELECT posts, next_group FROM wave_index");
        let (posts, next): (i64, GroupId) = select.fetch_one(self.sql()).await?;
        let generation = posts / GENERATION as i64;
        let mut index = self.load_index(&entries, generation, next).await?;
        let placed: Vec<(Placed, &Entry)> =
            entries.iter().map(|entry| (index.place(&entry.found.trace, &entry.keys), entry)).collect();
        let grown = self.save_placed(&placed, generation).await?;

        let founded = placed.iter().filter(|(placed, _)| placed.founded).count() as i64;
        let posts = posts + fed.len() as i64;
        sqlx::query("UPDATE wave_index SET posts = ?, next_group = ?")
            .bind(posts)
            .bind(next + founded)
            .execute(self.sql())
            .await?;
        self.forget(posts / GENERATION as i64 - 2).await?;
        let begun = self.promote(&grown).await?;
        self.settle_wave_states().await?;
        Ok(begun)
    }

    async fn load_index(&mut self, entries: &[Entry<'_>], generation: i64, next: GroupId) -> Result<Index> {
        let mut keys: Vec<i64> = entries.iter().flat_map(|entry| &entry.keys).copied().collect();
        keys.sort_unstable();
        keys.dedup();
        let (keys, mut index, mut groups) = (json(&keys), Index::starting_at(next), BTreeSet::new());
        let shelves =
            [(Shelf::Lasting, LASTING), (Shelf::Current, generation), (Shelf::Previous, generation - 1)];
        for (shelf, number) in shelves.into_iter().take(if generation == 0 { 2 } else { 3 }) {
            // As one value, since the driver hands rows over one at a time.
            let select = "SELECT json_group_array(json_array(wave_keys.key, grp)) FROM json_each(?) \
                          CROSS JOIN wave_keys ON shelf = ? AND wave_keys.key = value";
            let filed: Json<Vec<(i64, GroupId)>> =
                sqlx::query_scalar(select).bind(&keys).bind(number).fetch_one(self.sql()).await?;
            for (key, group) in filed.0 {
                index.restore_key(shelf, key, group);
                groups.insert(group);
            }
        }
        let select = "SELECT wave_groups.id, kind, example FROM json_each(?) CROSS JOIN wave_groups ON wave_groups.id = value";
        let examples: Vec<(GroupId, _, _)> =
            sqlx::query_as(select).bind(json(&groups)).fetch_all(self.sql()).await?;
        examples.into_iter().for_each(|(group, kind, bytes)| index.restore_group(group, trace(kind, bytes)));
        Ok(index)
    }

    async fn save_placed(
        &mut self,
        placed: &[(Placed, &Entry<'_>)],
        generation: i64,
    ) -> Result<BTreeMap<GroupId, Grown>> {
        let (mut founders, mut grown) = (Vec::new(), BTreeMap::<GroupId, Grown>::new());
        let (mut members, mut keys) = (BTreeMap::new(), BTreeMap::<i64, BTreeMap<i64, GroupId>>::new());
        for (Placed { group, founded }, Entry { fed: Fed { community, post, .. }, found, keys: own }) in
            placed
        {
            let shelf = keys.entry(if *founded { generation } else { LASTING }).or_default();
            shelf.extend(own.iter().map(|key| (*key, *group)));
            let at = post.created_at.map(|at| at.timestamp_millis());
            let new = members
                .insert((*group, post.sequence), (community.0, &post.author.0, found.page, at))
                .is_none();
            if *founded {
                founders.push((*group, &found.trace));
            } else {
                let grown =
                    grown.entry(*group).or_insert(Grown { kind: found.trace.kind, added: 0, latest: 0 });
                grown.added += i64::from(new);
                grown.latest = grown.latest.max(at.unwrap_or(post.sequence));
            }
        }
        for chunk in founders.chunks(ROWS) {
            let mut insert = QueryBuilder::new("INSERT INTO wave_groups ");
            insert.push_values(chunk, |mut row, (group, example)| {
                row.push_bind(group)
                    .push_bind(json(&example.kind))
                    .push_bind(generation)
                    .push("1")
                    .push_bind(&example.bytes);
            });
            insert.build().persistent(chunk.len() == ROWS).execute(self.sql()).await?;
        }
        for (shelf, keys) in keys {
            // An object's members are read in one pass, where each inner array would be parsed again.
            let upsert = "INSERT INTO wave_keys SELECT ?, CAST(key AS INTEGER), value FROM json_each(?) WHERE true \
                          ON CONFLICT DO UPDATE SET grp = excluded.grp WHERE grp != excluded.grp";
            sqlx::query(upsert).bind(shelf).bind(json(&keys)).execute(self.sql()).await?;
        }
        let insert = "INSERT INTO wave_posts SELECT value ->> '$[0][0]', value ->> '$[0][1]', value ->> '$[1][0]', \
                      value ->> '$[1][1]', value ->> '$[1][2]', value ->> '$[1][3]' FROM json_each(?)";
        sqlx::query(insert).bind(json(&Vec::from_iter(members))).execute(self.sql()).await?;
        let added: BTreeMap<_, _> = grown.iter().map(|(group, grown)| (group, grown.added)).collect();
        let update = "UPDATE wave_groups SET generation = NULL, size = size + value FROM json_each(?) WHERE wave_groups.id = CAST(key AS INTEGER)";
        sqlx::query(update).bind(json(&added)).execute(self.sql()).await?;
        Ok(grown)
    }

    /// Drops the lone groups and keys of generations up to this one, and now and then keys that lead nowhere.
    async fn forget(&mut self, generation: i64) -> Result<()> {
        let lone = "DELETE FROM wave_posts WHERE grp IN (SELECT id FROM wave_groups WHERE generation <= ?)";
        sqlx::query(lone).bind(generation).execute(self.sql()).await?;
        sqlx::query("DELETE FROM wave_keys WHERE shelf BETWEEN 0 AND ?")
            .bind(generation)
            .execute(self.sql())
            .await?;
        let due = sqlx::query(concat!("UPDATE wave_index SET deleted = 0 WHERE ", sweep_is_due!()));
        if due.execute(self.sql()).await?.rows_affected() > 0 {
            sqlx::query("DELETE FROM wave_keys WHERE grp NOT IN (SELECT id FROM wave_groups)")
                .execute(self.sql())
                .await?;
        }
        Ok(())
    }

    /// Makes waves of the groups that now qualify, joins those that hold the same posts, and gives the new ones.
    async fn promote(&mut self, grown: &BTreeMap<GroupId, Grown>) -> Result<Vec<WaveId>> {
        let select = "SELECT wave_groups.id, size, waves.root FROM json_each(?) CROSS JOIN wave_groups ON wave_groups.id = value \
                      LEFT JOIN waves ON waves.id = wave_groups.id WHERE size >= ? OR waves.root IS NOT NULL ORDER BY size DESC, wave_groups.id";
        let select =
            sqlx::query_as(select).bind(json(&Vec::from_iter(grown.keys()))).bind(MIN_ACCOUNTS as i64);
        let groups: Vec<(GroupId, i64, Option<GroupId>)> = select.fetch_all(self.sql()).await?;
        let (mut begun, mut growing) = (Vec::new(), BTreeMap::new());
        for (group, size, root) in groups {
            let Grown { kind, added, latest } = grown[&group];
            // A large wave is looked at again each time it has doubled.
            let due = root.is_none()
                || size <= 2 * SAMPLE_END as i64
                || size.ilog2() > (size - added).max(1).ilog2();
            if due && kind == TraceKind::Link && self.is_ordinary_site(group).await? {
                let delete =
                    "DELETE FROM waves WHERE id = ?1 AND NOT (SELECT dismissed FROM waves WHERE id = ?2)";
                sqlx::query(delete).bind(group).bind(root).execute(self.sql()).await?;
                continue;
            }
            if root.is_none() {
                if !self.has_enough_people(group).await? {
                    continue;
                }
                sqlx::query("INSERT INTO waves (id, root, latest) VALUES (?1, ?1, ?2)")
                    .bind(group)
                    .bind(latest)
                    .execute(self.sql())
                    .await?;
            }
            let joined = due && root.is_none_or(|root| root == group) && self.join_host(group, size).await?;
            if root.is_none() && !joined {
                begun.push(WaveId(group));
            }
            growing.insert(group, latest);
        }
        let update = "UPDATE waves SET state = NULL, latest = max(waves.latest, grown.latest) FROM ( \
                          SELECT waves.root, max(value) AS latest FROM json_each(?) CROSS JOIN waves ON waves.id = CAST(key AS INTEGER) GROUP BY waves.root \
                      ) AS grown WHERE waves.id = grown.root";
        sqlx::query(update).bind(json(&growing)).execute(self.sql()).await?;
        Ok(begun)
    }

    async fn is_ordinary_site(&mut self, group: GroupId) -> Result<bool> {
        let select = "SELECT json_group_array(json_array(page, at / 1000)) FROM ( \
                          SELECT * FROM (SELECT post, page, at FROM wave_posts WHERE grp = ?1 ORDER BY post LIMIT ?2) UNION \
                          SELECT * FROM (SELECT post, page, at FROM wave_posts WHERE grp = ?1 ORDER BY post DESC LIMIT ?2))";
        let select = sqlx::query_scalar(select).bind(group).bind(SAMPLE_END as i64);
        let sample: Json<Vec<(i64, Option<i64>)>> = select.fetch_one(self.sql()).await?;
        Ok(waves::is_ordinary_site(
            &sample.0.into_iter().map(|(page, at)| Sighting { page, at }).collect::<Vec<_>>(),
        ))
    }

    async fn has_enough_people(&mut self, group: GroupId) -> Result<bool> {
        let select = "SELECT recent.community, data, max(at) \
                      FROM (SELECT community, author, at FROM wave_posts WHERE grp = ? ORDER BY post DESC LIMIT ?) AS recent \
                      CROSS JOIN accounts ON accounts.community = recent.community AND id = author \
                      GROUP BY recent.community, author ORDER BY 1";
        let rows: Vec<(i64, Json<Account>, Option<i64>)> =
            sqlx::query_as(select).bind(group).bind(RECENT).fetch_all(self.sql()).await?;
        // One person who posts the same thing in three communities has three accounts here, all with one name.
        let names: BTreeSet<&str> = rows.iter().map(|(_, account, _)| account.name()).collect();
        let enough = names.len() >= MIN_ACCOUNTS
            || rows.chunk_by(|a, b| a.0 == b.0).any(|here| here.len() >= MIN_ACCOUNTS);
        let authors: Vec<_> = rows.into_iter().map(|(_, account, at)| (account.0, at.map(time))).collect();
        Ok(enough && !waves::is_coincidence(&authors))
    }

    /// Makes the group's wave part of a larger one that holds most of its posts, if there is one.
    async fn join_host(&mut self, group: GroupId, size: i64) -> Result<bool> {
        // "Not spam" said of a site says nothing of what is later written around a link to it.
        let select = "SELECT json_group_array(other.grp) \
                      FROM (SELECT post FROM wave_posts WHERE grp = ?1 ORDER BY post DESC LIMIT ?3) AS own \
                      CROSS JOIN wave_posts AS other INDEXED BY wave_posts_by_post ON other.post = own.post \
                      CROSS JOIN waves ON waves.id = other.grp CROSS JOIN wave_groups AS host ON host.id = other.grp \
                      CROSS JOIN waves AS root ON root.id = waves.root \
                      WHERE root.id != ?1 AND (host.size, -host.id) > (?2, -?1) AND NOT (root.dismissed AND host.kind = ?4) \
                      AND NOT (SELECT dismissed FROM waves WHERE id = ?1)";
        let select =
            sqlx::query_scalar(select).bind(group).bind(size).bind(RECENT).bind(json(&TraceKind::Link));
        let others: Json<Vec<GroupId>> = select.fetch_one(self.sql()).await?;
        let Some(host) = waves::host(size.min(RECENT) as usize, others.0) else { return Ok(false) };
        for update in [
            "UPDATE OR REPLACE wave_spared SET wave = (SELECT root FROM waves WHERE id = ?2) WHERE wave = ?1",
            "UPDATE waves SET root = (SELECT root FROM waves WHERE id = ?2) WHERE root = ?1",
        ] {
            sqlx::query(update).bind(group).bind(host).execute(self.sql()).await?;
        }
        Ok(true)
    }
}
