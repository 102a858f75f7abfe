//! Communities, and the connections that reach them.

use crate::database::json;
use crate::{Db, Result};
use anteroom_engine::model::{CommunityId, Time};
use anteroom_engine::policy::Policy;
use anteroom_engine::rules::Surge;
use serde::{Deserialize, Serialize};
use serde_json::Value;
use sqlx::AssertSqlSafe;
use sqlx::types::Json;
use ts_rs::TS;

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
pub struct ConnectionId(pub i64);

#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Community {
    #[serde(skip)]
    pub id: CommunityId,
    #[serde(skip)]
    pub name: String,
    #[serde(skip)]
    pub open_cases: u32,
    /// `None` for a local community.
    pub connection: Option<ConnectionId>,
    /// The server's id for it.
    pub remote: String,
    /// Invented, to practise on.
    pub practice: bool,
    pub connected_at: Time,
    pub policy: Policy,
    pub surges: Vec<Surge>,
}

#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Connection {
    #[serde(skip)]
    pub id: ConnectionId,
    #[serde(skip)]
    pub health: Health,
    /// The connector's own description of the server and the account.
    pub login: Value,
    /// `None` once disconnected.
    pub token: Option<TokenSource>,
}

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum TokenSource {
    /// The name of the keychain's entry.
    Keychain(String),
    /// The name of the variable.
    Environment(String),
}

#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Health {
    pub synced_at: Option<Time>,
    pub next_poll_at: Option<Time>,
    /// Nothing is sent before this either.
    pub retry_at: Option<Time>,
    /// Failed rounds in a row.
    pub failures: u32,
    pub problem: Option<Problem>,
}

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize, TS)]
pub struct Problem {
    pub kind: ProblemKind,
    pub message: String,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize, TS)]
#[serde(rename_all = "snake_case")]
pub enum ProblemKind {
    Offline,
    RateLimited,
    SignedOut,
    ServerError,
}

/// Every table with a `community` column. With `learning` gone first, no trigger unlearns the accounts one by one.
const OWNED_TABLES: [&str; 15] = [
    "learning",
    "scores",
    "cases",
    "accounts",
    "posts",
    "threads",
    "reports",
    "appeals",
    "notices",
    "set_aside",
    "snoozes",
    "notes",
    "steps",
    "decision_cases",
    "would_have",
];

impl Db {
    pub async fn communities(&mut self) -> Result<Vec<Community>> {
        let rows: Vec<(i64, String, u32, Json<Community>)> =
            sqlx::query_as("SELECT id, name, open_cases, data FROM communities ORDER BY id")
                .fetch_all(self.sql())
                .await?;
        Ok(rows
            .into_iter()
            .map(|(id, name, open_cases, data)| Community { id: id.into(), name, open_cases, ..data.0 })
            .collect())
    }

    pub async fn add_community(&mut self, community: &Community) -> Result<CommunityId> {
        let insert = sqlx::query("INSERT INTO communities (name, data) VALUES (?, ?)");
        Ok(insert
            .bind(&community.name)
            .bind(json(community))
            .execute(self.sql())
            .await?
            .last_insert_rowid()
            .into())
    }

    pub async fn save_community(&mut self, community: &Community) -> Result<()> {
        let update = sqlx::query("UPDATE communities SET name = ?, data = ? WHERE id = ?");
        update.bind(&community.name).bind(json(community)).bind(community.id.0).execute(self.sql()).await?;
        Ok(())
    }

    /// With everything in it, its part of the journal too.
    pub async fn remove_community(&mut self, id: CommunityId) -> Result<()> {
        for table in OWNED_TABLES {
            let delete = AssertSqlSafe(format!("DELETE FROM {table} WHERE community = ?"));
            sqlx::query(delete).bind(id.0).execute(self.sql()).await?;
        }
        sqlx::query("DELETE FROM decisions WHERE id NOT IN (SELECT decision FROM decision_cases)")
            .execute(self.sql())
            .await?;
        sqlx::query("DELETE FROM communities WHERE id = ?").bind(id.0).execute(self.sql()).await?;
        self.owe_scrub().await
    }

    pub async fn connections(&mut self) -> Result<Vec<Connection>> {
        let rows: Vec<(i64, Json<Health>, Json<Connection>)> =
            sqlx::query_as("SELECT id, health, data FROM connections ORDER BY id")
                .fetch_all(self.sql())
                .await?;
        Ok(rows
            .into_iter()
            .map(|(id, health, data)| Connection { id: ConnectionId(id), health: health.0, ..data.0 })
            .collect())
    }

    pub async fn add_connection(&mut self, connection: &Connection) -> Result<ConnectionId> {
        let insert = sqlx::query("INSERT INTO connections (data) VALUES (?)").bind(json(connection));
        Ok(ConnectionId(insert.execute(self.sql()).await?.last_insert_rowid()))
    }

    pub async fn save_connection(&mut self, connection: &Connection) -> Result<()> {
        self.set_on_connection(connection.id, "data", json(connection)).await?;
        self.save_health(connection.id, &connection.health).await
    }

    pub async fn remove_connection(&mut self, id: ConnectionId) -> Result<()> {
        sqlx::query("DELETE FROM connections WHERE id = ?").bind(id.0).execute(self.sql()).await?;
        Ok(())
    }

    pub async fn save_health(&mut self, id: ConnectionId, health: &Health) -> Result<()> {
        self.set_on_connection(id, "health", json(health)).await
    }

    /// Where the last pull got to, and the calls that count against the budget.
    pub async fn cursor_and_spent(&mut self, id: ConnectionId) -> Result<(Value, Value)> {
        let select = sqlx::query_as("SELECT cursor, spent FROM connections WHERE id = ?").bind(id.0);
        Ok(select.fetch_optional(self.sql()).await?.unwrap_or_default())
    }

    pub async fn save_cursor(&mut self, id: ConnectionId, cursor: &Value) -> Result<()> {
        self.set_on_connection(id, "cursor", json(cursor)).await
    }

    pub async fn save_spent(&mut self, id: ConnectionId, spent: &(impl Serialize + Sync)) -> Result<()> {
        self.set_on_connection(id, "spent", json(spent)).await
    }

    async fn set_on_connection(
        &mut self,
        id: ConnectionId,
        column: &'static str,
        value: String,
    ) -> Result<()> {
        let update = AssertSqlSafe(format!("UPDATE connections SET {column} = ? WHERE id = ?"));
        sqlx::query(update).bind(value).bind(id.0).execute(self.sql()).await?;
        Ok(())
    }
}
