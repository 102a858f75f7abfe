//! Small things kept beside the cache: settings, private notes, and items that could not be read.

use crate::database::{json, unwrapped};
use crate::{Db, Result};
use anteroom_engine::model::{AccountId, CommunityId, SetAside, Time};
use serde::Serialize;
use serde::de::DeserializeOwned;
use sqlx::types::Json;

/// Per community. A server that sends nothing readable must not fill the disk.
const MAX_SET_ASIDE: u32 = 100;

impl Db {
    pub async fn setting<T: DeserializeOwned + Send + Unpin + 'static>(
        &mut self,
        key: &str,
    ) -> Result<Option<T>> {
        let select = sqlx::query_scalar::<_, Json<T>>("SELECT data FROM settings WHERE key = ?").bind(key);
        Ok(select.fetch_optional(self.sql()).await?.map(|value| value.0))
    }

    pub async fn save_setting(&mut self, key: &str, value: &(impl Serialize + Sync)) -> Result<()> {
        sqlx::query("INSERT OR REPLACE INTO settings VALUES (?, ?)")
            .bind(key)
            .bind(json(value))
            .execute(self.sql())
            .await?;
        Ok(())
    }

    /// Empty if there is none.
    pub async fn note(&mut self, community: CommunityId, account: &AccountId) -> Result<String> {
        let select = sqlx::query_scalar("SELECT text FROM notes WHERE community = ? AND account = ?");
        Ok(select.bind(community.0).bind(&account.0).fetch_optional(self.sql()).await?.unwrap_or_default())
    }

    pub async fn save_note(&mut self, community: CommunityId, account: &AccountId, text: &str) -> Result<()> {
        let insert = sqlx::query("INSERT OR REPLACE INTO notes VALUES (?, ?, ?)");
        insert.bind(community.0).bind(&account.0).bind(text).execute(self.sql()).await?;
        Ok(())
    }

    /// Newest first.
    pub async fn set_aside(&mut self, community: CommunityId) -> Result<Vec<SetAside>> {
        let select =
            sqlx::query_scalar("SELECT data FROM set_aside WHERE community = ? ORDER BY at DESC, item");
        Ok(unwrapped(select.bind(community.0).fetch_all(self.sql()).await?))
    }

    pub async fn add_set_aside(
        &mut self,
        community: CommunityId,
        items: &[SetAside],
        now: Time,
    ) -> Result<()> {
        for item in items.iter().take(MAX_SET_ASIDE as usize) {
            let insert =
                sqlx::query("INSERT OR REPLACE INTO set_aside VALUES (?, ?, ?, ?)").bind(community.0);
            insert.bind(&item.item).bind(now.timestamp_millis()).bind(json(item)).execute(self.sql()).await?;
        }
        if items.is_empty() { Ok(()) } else { self.trim_set_aside(community, MAX_SET_ASIDE).await }
    }

    pub async fn trim_set_aside(&mut self, community: CommunityId, keep: u32) -> Result<()> {
        let delete = "DELETE FROM set_aside WHERE community = ?1 \
                      AND item NOT IN (SELECT item FROM set_aside WHERE community = ?1 ORDER BY at DESC LIMIT ?2)";
        sqlx::query(delete).bind(community.0).bind(keep).execute(self.sql()).await?;
        Ok(())
    }
}
