//! Looking after the data: backup, restore, retention, and erasing a person on request.

use crate::background::Work;
use crate::place::Place;
use crate::{Desk, Error, ErrorCode, Options, Result, Target};
use anteroom_engine::model::{Account, Time};
use anteroom_engine::plan::{Conflict, ConflictKind};
use anteroom_store::{Db, RESTORED, StepState, Store, StoreError};
use chrono::TimeDelta;
use std::path::{Path, PathBuf};

/// In one transaction, so that pruning a large community never holds up a decision for long.
const PRUNED_AT_ONCE: u32 = 20_000;

/// Replaces the data with a backup, even if the database is damaged. No other Anteroom may be running on it.
pub async fn restore(options: Options, backup: &Path) -> Result<()> {
    Store::restore(&options.folder()?, backup).await?;
    Desk::open(options).await?.close().await;
    Ok(())
}

/// The store's errors end by saying that nothing was changed, which is not so once something has been deleted.
fn still_on_disk(done: &str, cause: StoreError) -> Error {
    let cause = match cause {
        StoreError::Full => "the disk is too full to rewrite them. Free some space".into(),
        StoreError::Unwritable => "the disk refused a write. See whether it is full".into(),
        StoreError::Locked => "another program has them locked. Let it finish".into(),
        cause => cause.to_string(),
    };
    let message =
        format!("{done}, but the text is still in the database's files: {cause}. Then do the same again");
    Error::new(ErrorCode::Storage, message)
}

impl Desk {
    /// Everything but secrets, in one file. It replaces an earlier backup, and no other file.
    pub async fn back_up(&self, path: PathBuf) -> Result<()> {
        Ok(self.store.back_up(&path).await?)
    }

    /// Checks a backup, which replaces the data when Anteroom next starts. The host should restart at once: the
    /// backup is dropped if another program opens the data first.
    pub async fn restore_on_restart(&self, path: PathBuf) -> Result<()> {
        self.store.check_alone().await?;
        Ok(Store::stage_restore(&self.options.folder()?, &path).await?)
    }

    /// A backup that opening did not put in place must not wait, or some later start would swap it in unasked.
    pub(crate) async fn settle_restore(&self) -> Result<()> {
        if Store::unstage_restore(&self.options.folder()?) {
            let cause = "the data stayed in use after it was chosen, and is as it was. Restore it again if you still want it";
            self.note_outcome(Work::Restoring, Some(&Error::new(ErrorCode::Storage, cause)));
        }
        self.stop_restored_steps().await
    }

    /// A step that was unsent when a backup was made may have been sent or undone since, so a person decides.
    async fn stop_restored_steps(&self) -> Result<()> {
        if self.store.read().await?.setting(RESTORED).await? != Some(true) {
            return Ok(());
        }
        let (mut db, now) = (self.store.write().await?, self.now());
        let mut stopped = std::collections::HashSet::new();
        for mut stored in db.any_unsent().await? {
            let place = Place::load(&mut db, stored.step.community).await?;
            let first = stored.step.act.is_courtesy()
                || stopped.insert((stored.decision, place.id(), stored.step.subject.clone()));
            if place.server.is_some() && first && !stored.state.is_stopped() {
                let explanation =
                    "This was waiting when the backup was made, and may have been sent or undone since.";
                (stored.state, stored.delivery.conflict) =
                    (StepState::Conflict, Some(Conflict::new(ConflictKind::Unknowable, explanation)));
                db.save_any_step(&stored).await?;
                place.refresh_subject(&mut db, &stored.step.subject, now).await?;
            }
        }
        // Retention and erasure take posts and reports out of an automatic backup, from under its cases.
        for place in Place::all(&mut db).await? {
            place.refresh_all(&mut db, now).await?;
        }
        db.save_setting(RESTORED, &false).await?;
        Ok(db.commit().await?)
    }

    /// Applies the retention setting now, and returns how many posts went. It succeeds only when their text, and
    /// any that an earlier deletion left behind, is gone from the data folder.
    pub async fn prune(&self) -> Result<u32> {
        let days = self.preferences().await?.retention_days;
        let cutoff = days.map(|days| self.now() - TimeDelta::days(days.into()));
        let pruned = match cutoff {
            Some(cutoff) => self.delete_posts_before(cutoff).await?,
            None => 0,
        };
        if self.store.read().await?.owes_scrub().await? {
            self.store.scrub().await.map_err(|cause| still_on_disk("the posts are deleted", cause))?;
        }
        if let Some(cutoff) = cutoff {
            self.store.prune_backups(cutoff).await?;
        }
        self.delete_unwanted_pictures().await?;
        self.note_outcome(Work::Pruning, None);
        Ok(pruned)
    }

    /// Rewrites the database if an erasure got only as far as deleting, and returns whether one had.
    pub async fn finish_erasure(&self) -> Result<bool> {
        let unfinished = self.store.read().await?.has_unfinished_erasure().await?;
        if unfinished {
            self.store.scrub().await.map_err(|cause| still_on_disk("the account is erased", cause))?;
        }
        Ok(unfinished)
    }

    async fn delete_posts_before(&self, cutoff: Time) -> Result<u32> {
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
        let mut db = self.store.write().await?;
        db.prune_quotations(cutoff).await?;
        db.commit().await?;
        Ok(total)
    }

    /// Erases what Anteroom holds on an account, from the database's files and the automatic backups too. It
    /// changes nothing on the server, and cannot be undone.
    pub async fn erase_account(&self, target: Target) -> Result<()> {
        let found = self.erasable(&mut self.store.read().await?, &target).await;
        // An earlier try may have got as far as deleting it.
        if found.as_ref().is_err_and(|error| error.code == ErrorCode::NotFound)
            && self.finish_erasure().await?
        {
            return Ok(());
        }
        let (_, account) = found?;
        // What can be seen to fail comes first, while the account is still there to be named again.
        let unerased =
            |cause| Error::new(ErrorCode::Storage, format!("{} was not erased: {cause}", account.name()));
        self.store.check_unread().await.map_err(unerased)?;
        self.store.erase_from_backups(target.community, &account).await.map_err(unerased)?;
        self.forget_pictures_of(&target)?;

        let (mut db, now) = (self.store.write().await?, self.now());
        let (place, _) = self.erasable(&mut db, &target).await?;
        let reported = db.reports_by(place.id(), std::slice::from_ref(&target.account)).await?;
        db.erase_account(place.id(), &target.account).await?;
        place
            .refresh(&mut db, &reported.into_iter().map(|report| report.target).collect::<Vec<_>>(), now)
            .await?;
        self.publish(db).await?;
        self.finish_erasure().await.map(drop)
    }

    async fn erasable(&self, db: &mut Db, target: &Target) -> Result<(Place, Account)> {
        let place = Place::load(db, target.community).await?;
        let current = place.current_one(db, &target.account, self.now()).await?;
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
        Ok((place, current.dossier.account))
    }
}
