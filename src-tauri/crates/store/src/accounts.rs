//! Accounts in the cache.

use crate::database::{ROWS, json, unwrapped};
use crate::{Db, Result};
use anteroom_engine::model::{Account, AccountId, CommunityId, Time};
use serde::Serialize;
use serde::de::DeserializeOwned;
use sqlx::types::Json;
use sqlx::{AssertSqlSafe, QueryBuilder};

impl Db {
    /// The records of a table whose `column` is one of `keys`.
    pub(crate) async fn records<T>(
        &mut self,
        (table, column): (&'static str, &'static str),
        community: CommunityId,
        keys: &[impl Serialize + Sync],
    ) -> Result<Vec<T>>
    where
        T: DeserializeOwned + Send + Unpin + 'static,
    {
        if keys.is_empty() {
            return Ok(Vec::new());
        }
        let select = format!(
            "SELECT data FROM {table} WHERE community = ? AND {column} IN (SELECT value FROM json_each(?))"
        );
        let select = sqlx::query_scalar(AssertSqlSafe(select)).bind(community.0).bind(json(keys));
        Ok(unwrapped(select.fetch_all(self.sql()).await?))
    }

    pub async fn accounts(&mut self, community: CommunityId, ids: &[AccountId]) -> Result<Vec<Account>> {
        self.records(("accounts", "id"), community, ids).await
    }

    pub async fn save_accounts(&mut self, community: CommunityId, accounts: &[Account]) -> Result<()> {
        for chunk in accounts.chunks(ROWS) {
            let mut insert =
                QueryBuilder::new("INSERT OR REPLACE INTO accounts (community, id, name, watched_at, data) ");
            insert.push_values(chunk, |mut row, account| {
                let watched_at = account
                    .marks
                    .approved_at
                    .max(account.told_at)
                    .max(account.first_posted_at())
                    .map(|at| at.timestamp_millis());
                row.push_bind(community.0).push_bind(&account.id.0).push_bind(account.name());
                row.push_bind(watched_at).push_bind(json(account));
            });
            insert.build().persistent(chunk.len() == ROWS || chunk.len() == 1).execute(self.sql()).await?;
        }
        Ok(())
    }

    /// Gives each id that has no record a stand-in, so that every author and target has a row.
    pub async fn ensure_accounts(&mut self, community: CommunityId, ids: &[AccountId]) -> Result<()> {
        let missing = "SELECT DISTINCT value FROM json_each(?2) \
                       WHERE NOT EXISTS (SELECT 1 FROM accounts WHERE community = ?1 AND accounts.id = value)";
        let missing: Vec<String> =
            sqlx::query_scalar(missing).bind(community.0).bind(json(ids)).fetch_all(self.sql()).await?;
        let unknown: Vec<Account> = missing.into_iter().map(|id| Account::unknown(id.into())).collect();
        self.save_accounts(community, &unknown).await
    }

    /// In any community, whatever the letter case.
    pub async fn accounts_named(&mut self, name: &str) -> Result<Vec<(CommunityId, Account)>> {
        let select = sqlx::query_as("SELECT community, data FROM accounts WHERE name = ?").bind(name);
        let rows: Vec<(i64, Json<Account>)> = select.fetch_all(self.sql()).await?;
        Ok(rows.into_iter().map(|(community, account)| (community.into(), account.0)).collect())
    }

    /// One page of a walk through a community. Start with `None`.
    pub async fn account_ids_after(
        &mut self,
        community: CommunityId,
        after: Option<&AccountId>,
    ) -> Result<Vec<AccountId>> {
        let select = "SELECT id FROM accounts WHERE community = ?1 AND id >= ifnull(?2, '') AND id IS NOT ?2 ORDER BY id LIMIT ?3";
        let select =
            sqlx::query_scalar(select).bind(community.0).bind(after.map(|id| &id.0)).bind(ROWS as i64);
        Ok(select.fetch_all(self.sql()).await?.into_iter().map(AccountId).collect())
    }

    /// Those with an open case or an unsent step, or approved, told of a hold or first posting after `since`.
    pub async fn watched_accounts(&mut self, community: CommunityId, since: Time) -> Result<Vec<AccountId>> {
        let select = "SELECT account FROM cases WHERE community = ?1 \
                      UNION SELECT account FROM steps WHERE community = ?1 AND state NOT IN ('done', 'cancelled') \
                      UNION SELECT id FROM accounts INDEXED BY accounts_watched WHERE community = ?1 AND watched_at > ?2";
        let select = sqlx::query_scalar(select).bind(community.0).bind(since.timestamp_millis());
        Ok(select.fetch_all(self.sql()).await?.into_iter().map(AccountId).collect())
    }
}
