//! What the app remembers about how this person likes to work.

use crate::{Desk, Error, Result};
use anteroom_engine::model::CommunityId;
use anteroom_store::CaseKind;
use serde::{Deserialize, Serialize};
use ts_rs::TS;

const KEY: &str = "preferences";
/// Undo, appeals and the watch on edits all reach back this far.
const MIN_RETENTION_DAYS: u32 = 30;

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize, TS)]
#[serde(default)]
pub struct Preferences {
    pub theme: Theme,
    /// Closing the window leaves Anteroom running in the tray.
    pub stay_in_tray: bool,
    pub notifications: bool,
    /// A notice shows the text of the posts it links.
    pub show_quotes: bool,
    /// Cached posts older than this are pruned. `None` keeps them all.
    pub retention_days: Option<u32>,
    /// The queue's filters, as last left.
    pub queue_community: Option<CommunityId>,
    pub queue_kind: Option<CaseKind>,
    /// Reasons and replies to reuse when writing to an account.
    pub saved_replies: Vec<SavedReply>,
}

impl Default for Preferences {
    fn default() -> Self {
        Self {
            theme: Theme::System,
            stay_in_tray: false,
            notifications: true,
            show_quotes: false,
            retention_days: None,
            queue_community: None,
            queue_kind: None,
            saved_replies: Vec::new(),
        }
    }
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize, TS)]
#[serde(rename_all = "snake_case")]
pub enum Theme {
    System,
    Light,
    Dark,
}

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize, TS)]
pub struct SavedReply {
    pub title: String,
    pub text: String,
}

impl Desk {
    pub async fn preferences(&self) -> Result<Preferences> {
        Ok(self.store.read().await?.setting(KEY).await?.unwrap_or_default())
    }

    pub async fn set_preferences(&self, preferences: Preferences) -> Result<()> {
        if preferences.retention_days.is_some_and(|days| !(MIN_RETENTION_DAYS..=36_500).contains(&days)) {
            return Err(Error::bad_input(format!(
                "posts are kept for {MIN_RETENTION_DAYS} to 36500 days, or for good"
            )));
        }
        let mut db = self.store.write().await?;
        db.save_setting(KEY, &preferences).await?;
        self.publish(db).await
    }
}
