//! What is known of other servers.

use crate::database::{json, time, unwrapped};
use crate::{Db, Result};
use anteroom_engine::limits::Blocks;
use anteroom_engine::model::{AccountId, CommunityId, Domain, Follows, ServerBlock, Time};
use serde::{Deserialize, Serialize};
use sqlx::types::Json;
use std::collections::HashMap;

/// What Anteroom holds of the accounts on one server.
#[derive(Debug, Clone, Default, PartialEq, sqlx::FromRow)]
#[non_exhaustive]
pub struct ServerTally {
    /// As the accounts' records spell it.
    pub server: String,
    pub accounts: u32,
    /// Against them, open or closed.
    pub reports: u32,
    /// Those marked as spammers.
    pub spam: u32,
}

/// What one account has posted, and how often it has been reported, since some time.
#[derive(Debug, Clone, PartialEq, sqlx::FromRow)]
#[non_exhaustive]
pub struct RecentActivity {
    #[sqlx(try_from = "String")]
    pub account: AccountId,
    pub name: String,
    pub spam: bool,
    pub posts: u32,
    pub reports: u32,
    /// The sequence of the last of those posts.
    pub latest: Option<i64>,
}

#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct ServerWatch {
    /// When the blocks were last read, and when that was last tried.
    pub read_at: Option<Time>,
    pub tried_at: Option<Time>,
    /// The due limits that an alert has told of, by their ends.
    pub announced: Vec<(Domain, Time)>,
}

impl Db {
    pub async fn server_tallies(&mut self, community: CommunityId) -> Result<Vec<ServerTally>> {
        let select = "SELECT server, count(*) AS accounts, sum(approval IS 'spammer') AS spam, \
                        sum((SELECT count(*) FROM reports WHERE community = ?1 AND target = remote.id)) AS reports \
                      FROM remote_accounts AS remote WHERE community = ?1 GROUP BY server";
        Ok(sqlx::query_as(select).bind(community.0).fetch_all(self.sql()).await?)
    }

    /// The server of each of these accounts that is on another one.
    pub async fn servers_of(
        &mut self,
        community: CommunityId,
        accounts: &[&AccountId],
    ) -> Result<Vec<String>> {
        let select = "SELECT server FROM remote_accounts \
                      WHERE community = ? AND +id IN (SELECT value FROM json_each(?))";
        Ok(sqlx::query_scalar(select).bind(community.0).bind(json(accounts)).fetch_all(self.sql()).await?)
    }

    /// The accounts on these servers that have posted or been reported since then, the most reported first.
    pub async fn activity_on_servers(
        &mut self,
        community: CommunityId,
        servers: &[String],
        since: Time,
    ) -> Result<Vec<RecentActivity>> {
        let select = "SELECT remote.id AS account, name, approval IS 'spammer' AS spam, \
                        count(sequence) AS posts, max(sequence) AS latest, \
                        (SELECT count(*) FROM reports WHERE community = ?1 AND target = remote.id \
                            AND unixepoch(data ->> 'created_at') >= ?3) AS reports \
                      FROM remote_accounts AS remote LEFT JOIN posts INDEXED BY posts_by_author \
                        ON posts.community = ?1 AND author = remote.id AND position BETWEEN ?3 * 1000000 AND 1 << 62 \
                      WHERE remote.community = ?1 AND server IN (SELECT value FROM json_each(?2)) \
                      GROUP BY remote.id HAVING posts + reports > 0 ORDER BY reports DESC, latest DESC";
        let select = sqlx::query_as(select).bind(community.0).bind(json(servers)).bind(since.timestamp());
        Ok(select.fetch_all(self.sql()).await?)
    }

    pub async fn server_blocks(&mut self, community: CommunityId) -> Result<Blocks> {
        let select = sqlx::query_scalar("SELECT data FROM server_blocks WHERE community = ?");
        Ok(unwrapped(select.bind(community.0).fetch_all(self.sql()).await?).into_iter().collect())
    }

    /// Only the limits that an Anteroom made.
    pub async fn server_limits(&mut self, community: CommunityId) -> Result<Blocks> {
        let select = "SELECT data FROM server_blocks INDEXED BY server_blocks_ending \
                      WHERE community = ? AND ends IS NOT NULL";
        let rows = sqlx::query_scalar(select).bind(community.0).fetch_all(self.sql()).await?;
        Ok(unwrapped(rows).into_iter().collect())
    }

    /// Writes only what differs, and returns whether anything did.
    pub async fn replace_server_blocks(&mut self, community: CommunityId, blocks: &Blocks) -> Result<bool> {
        let before = self.server_blocks(community).await?;
        let all = before.iter().chain(blocks.iter().filter(|block| before.on(&block.domain).is_none()));
        for domain in all.map(|block| &block.domain).collect::<Vec<_>>() {
            if before.on(domain) != blocks.on(domain) {
                self.save_server_block(community, domain, blocks.on(domain)).await?;
            }
        }
        Ok(before != *blocks)
    }

    /// `None` removes it.
    pub async fn save_server_block(
        &mut self,
        community: CommunityId,
        domain: &Domain,
        block: Option<&ServerBlock>,
    ) -> Result<()> {
        let query = match block {
            None => sqlx::query("DELETE FROM server_blocks WHERE community = ? AND domain = ?"),
            Some(block) => sqlx::query(
                "INSERT OR REPLACE INTO server_blocks (ends, data, community, domain) VALUES (?, ?, ?, ?)",
            )
            .bind(block.ends().map(|at| at.timestamp_millis()))
            .bind(json(block)),
        };
        query.bind(community.0).bind(domain.as_str()).execute(self.sql()).await?;
        Ok(())
    }

    pub async fn server_watch(&mut self, community: CommunityId) -> Result<ServerWatch> {
        let select = sqlx::query_scalar("SELECT data FROM server_watch WHERE community = ?");
        let watch: Option<Json<ServerWatch>> = select.bind(community.0).fetch_optional(self.sql()).await?;
        Ok(watch.map(|watch| watch.0).unwrap_or_default())
    }

    pub async fn save_server_watch(&mut self, community: CommunityId, watch: &ServerWatch) -> Result<()> {
        let insert = sqlx::query("INSERT OR REPLACE INTO server_watch VALUES (?, ?)");
        insert.bind(community.0).bind(json(watch)).execute(self.sql()).await?;
        Ok(())
    }

    /// Each with the time when it was counted.
    pub async fn server_follows(
        &mut self,
        community: CommunityId,
    ) -> Result<HashMap<Domain, (Follows, Time)>> {
        let select = "SELECT domain, follows, followers, counted_at FROM server_follows WHERE community = ?";
        let rows: Vec<(String, u64, u64, i64)> =
            sqlx::query_as(select).bind(community.0).fetch_all(self.sql()).await?;
        let counted = |(domain, follows, followers, at): (String, _, _, _)| {
            Some((Domain::parse(&domain)?, (Follows::new(follows, followers), time(at))))
        };
        Ok(rows.into_iter().filter_map(counted).collect())
    }

    pub async fn save_server_follows(
        &mut self,
        community: CommunityId,
        domain: &Domain,
        counted: Follows,
        at: Time,
    ) -> Result<()> {
        let number = |count: u64| i64::try_from(count).unwrap_or(i64::MAX);
        let insert = sqlx::query("INSERT OR REPLACE INTO server_follows VALUES (?, ?, ?, ?, ?)");
        let insert = insert.bind(community.0).bind(domain.as_str());
        let insert = insert.bind(number(counted.follows)).bind(number(counted.followers));
        insert.bind(at.timestamp_millis()).execute(self.sql()).await?;
        Ok(())
    }
}
