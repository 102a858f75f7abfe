//! Looking after the data: backup, restore, retention, and erasing a person on request.

use crate::place::Place;
use crate::{Desk, Error, ErrorCode, Options, Result, Target};
use anteroom_engine::plan::{Conflict, ConflictKind};
use anteroom_store::{RESTORED, StepState, Store};
use chrono::TimeDelta;
use std::path::{Path, PathBuf};

/// In one transaction, so that pruning a large community never holds up a decision for long.
const PRUNED_AT_ONCE: u32 = 20_000;

/// Replaces the data with a backup, even if the database is damaged. No other Anteroom may be running on it.
pub async fn restore(options: Options, backup: &Path) -> Result<()> {
    let folder = options.folder()?;
    Store::stage_restore(&folder, backup).await?;
    let opened = Desk::open(options).await;
    let not_restored = Store::unstage_restore(&folder);
    if let Ok(desk) = &opened {
        desk.close().await;
    }
    if not_restored {
        return Err(Error::new(
            ErrorCode::Storage,
            "the data is in use, and nothing was restored. Quit the window and `anteroom watch` first",
        ));
    }
    opened.map(drop)
}

impl Desk {
    /// Everything but secrets, in one file.
    pub async fn back_up(&self, path: PathBuf) -> Result<()> {
        Ok(self.store.back_up(&path).await?)
    }

    /// Checks a backup, which replaces the data when Anteroom next starts. The host should restart.
    pub async fn restore_on_restart(&self, path: PathBuf) -> Result<()> {
        Ok(Store::stage_restore(&self.options.folder()?, &path).await?)
    }

    /// A step that was unsent when a backup was made may have been sent or undone since, so a person decides.
    pub(crate) async fn stop_restored_steps(&self) -> Result<()> {
        if self.store.read().await?.setting(RESTORED).await? != Some(true) {
            return Ok(());
        }
        let (mut db, now) = (self.store.write().await?, self.now());
        let mut stopped = std::collections::HashSet::new();
        for mut stored in db.unsent().await? {
            let place = Place::load(&mut db, stored.step.community).await?;
            let first = stored.step.action.kind().is_courtesy()
                || stopped.insert((stored.decision, place.id(), stored.step.account.clone()));
            if place.server.is_some() && first && !stored.state.is_stopped() {
                let explanation =
                    "This was waiting when the backup was made, and may have been sent or undone since.";
                (stored.state, stored.delivery.conflict) =
                    (StepState::Conflict, Some(Conflict::new(ConflictKind::Unknowable, explanation)));
                db.save_step(&stored).await?;
                place.refresh_one(&mut db, &stored.step.account, now).await?;
            }
        }
        db.save_setting(RESTORED, &false).await?;
        Ok(db.commit().await?)
    }

    /// Applies the retention setting now, and returns how many posts went.
    pub async fn prune(&self) -> Result<u32> {
        let Some(days) = self.preferences().await?.retention_days else { return Ok(0) };
        let cutoff = self.now() - TimeDelta::days(days.into());
        let communities = self.store.read().await?.communities().await?;
        let mut total = 0;
        for community in communities.iter().filter(|community| !community.practice) {
            let mut pruned = PRUNED_AT_ONCE;
            while pruned == PRUNED_AT_ONCE {
                let mut db = self.store.write().await?;
                pruned = db.prune_posts(community.id, cutoff, PRUNED_AT_ONCE).await?;
                db.commit().await?;
                total += pruned;
            }
        }
        Ok(total)
    }

    /// Erases what Anteroom holds on an account, from the database's files too. It changes nothing on the
    /// server, and cannot be undone.
    pub async fn erase_account(&self, target: Target) -> Result<()> {
        let (mut db, now) = (self.store.write().await?, self.now());
        let place = Place::load(&mut db, target.community).await?;
        let current = place.current_one(&mut db, &target.account, now).await?;
        let name = current.dossier.account.name();
        if !current.unsent.is_empty() {
            return Err(Error::bad_input(format!(
                "a decision on {name} is not sent yet. Let it go out or undo it first"
            )));
        }
        if place.server.is_some() && current.dossier.posts.iter().any(|post| post.presence.is_waiting()) {
            return Err(Error::bad_input(format!(
                "{name} has held posts, which would stay hidden for good. Decide on them first"
            )));
        }
        let reported = db.reports_by(place.id(), std::slice::from_ref(&target.account)).await?;
        db.erase_account(place.id(), &target.account).await?;
        place
            .refresh(&mut db, &reported.into_iter().map(|report| report.target).collect::<Vec<_>>(), now)
            .await?;
        self.publish(db).await?;
        Ok(self.store.scrub().await?)
    }
}
