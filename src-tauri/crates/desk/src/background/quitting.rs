//! Sending the last decisions before a host quits.

use super::Work;
use crate::servers::{LOCAL, has_come, next_to_send};
use crate::{Desk, Result};
use anteroom_engine::model::Time;
use anteroom_store::AnyStoredStep;
use chrono::TimeDelta;
use std::time::Duration;

impl Desk {
    /// Waits, for at most `limit`, while [`Desk::run`] sends the decisions that are in their grace period or on
    /// their way. It does not wait for a server that is out of reach, a step that needs a person, or a notice
    /// that is being kept back.
    pub async fn finish_sending(&self, limit: Duration) {
        let sent = async {
            while self.has_more_to_send().await.unwrap_or(false) {
                self.shared.nudge.notify_one();
                tokio::time::sleep(Duration::from_millis(200)).await;
            }
        };
        tokio::time::timeout(limit, sent).await.ok();
    }

    /// Makes the decisions in their grace period due at once, for a host that is quitting and so can no longer
    /// offer to undo them.
    pub async fn end_grace(&self) -> Result<()> {
        let (now, by) = (self.now(), self.last_end_of_grace());
        let in_grace = |stored: &AnyStoredStep| stored.delivery.due_at.is_some_and(|at| now < at && at <= by);
        // A write may have to wait for another program, and mostly there is nothing to write.
        if !self.store.read().await?.any_unsent().await?.iter().any(in_grace) {
            return Ok(());
        }
        let mut db = self.store.write().await?;
        for mut stored in db.any_unsent().await?.into_iter().filter(in_grace) {
            stored.delivery.due_at = Some(now);
            db.save_any_step(&stored).await?;
        }
        self.publish(db).await
    }

    fn last_end_of_grace(&self) -> Time {
        self.now() + TimeDelta::from_std(self.options.grace).unwrap_or_default()
    }

    async fn has_more_to_send(&self) -> Result<bool> {
        let (mut db, now) = (self.store.read().await?, self.now());
        let (communities, unsent) = (db.communities().await?, db.any_unsent().await?);
        let mut connections = db.connections().await?;
        connections.retain(|connection| {
            let memory = self.memory();
            let broken =
                [Work::Loop, Work::Round(connection.id)].iter().any(|w| memory.troubles.contains_key(w));
            let has_token = connection.token.is_some() && !memory.tokenless.contains_key(&connection.id);
            has_token && !broken && has_come(connection.health.retry_at, now)
        });
        let mut coming = next_to_send(&unsent, false, self.last_end_of_grace());
        coming.retain(|stored| !stored.step.act.is_notice());
        coming.extend(next_to_send(&unsent, false, now));
        let mut theirs =
            communities.iter().filter(|c| coming.iter().any(|stored| stored.step.community == c.id));
        Ok(theirs.any(|c| connections.iter().any(|reachable| reachable.id == c.connection.unwrap_or(LOCAL))))
    }
}
