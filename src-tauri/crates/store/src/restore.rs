//! Putting a backup in the database's place, which needs the data folder to itself.

use crate::backup::{BACKUPS, copy_to};
use crate::database::options_for;
use crate::disk::{self, PARTS, private_file, private_folder, put_in_place, remove_database, with_suffix};
use crate::migrate::version_of;
use crate::{DATABASE_FILE, Result, Store, StoreError};
use sqlx::{ConnectOptions, Connection, SqliteConnection};
use std::fs::File;
use std::io::ErrorKind;
use std::path::{Path, PathBuf};
use std::time::Duration;

/// A setting that tells the desk that the database has just been restored.
pub const RESTORED: &str = "restored";
/// A backup that is being checked and marked.
pub(crate) const COPY_FILE: &str = "restoring.copy";
/// A checked backup that takes the database's place when it is next opened by a program that has it alone.
const STAGED_FILE: &str = "restoring.db";
/// The lock that every program with the database open shares.
const OPEN_LOCK: &str = "locks/open";
/// Held while [`COPY_FILE`] is in use.
pub(crate) const RESTORE_LOCK: &str = "restore";
/// In tenths of a second. A short command may be just finishing, and Windows frees a dead program's locks late.
const WAIT_TO_BE_ALONE: u32 = 20;
/// A database that was still being written to this long after a backup was staged has work in it that the
/// person did not mean to give up.
const RESTART_WITHIN: Duration = Duration::from_secs(120);

impl Store {
    /// Replaces the database with a backup now, or says why not. It works on a damaged database too.
    pub async fn restore(folder: &Path, backup: &Path) -> Result<()> {
        let _restoring = disk::lock(folder, RESTORE_LOCK).await?;
        let copy = checked_copy(folder, backup).await?;
        let restored = async {
            let path = folder.join(OPEN_LOCK);
            let open = private_file(&path)?;
            for _ in 0..WAIT_TO_BE_ALONE {
                if disk::try_lock(&open, &path)? {
                    // By way of staging, so that the next start finishes what a power cut interrupts.
                    let swapped = put_in_place(&copy, &folder.join(STAGED_FILE)).and_then(|()| swap(folder));
                    disk::unlock(&open);
                    return swapped;
                }
                tokio::time::sleep(Duration::from_millis(100)).await;
            }
            Err(in_use(folder))
        };
        restored.await.inspect_err(|_| drop(remove_database(&copy)))
    }

    /// Checks a backup, and readies it for the next [`Store::open`]. It works on a damaged database too.
    pub async fn stage_restore(folder: &Path, backup: &Path) -> Result<()> {
        let _restoring = disk::lock(folder, RESTORE_LOCK).await?;
        put_in_place(&checked_copy(folder, backup).await?, &folder.join(STAGED_FILE))
    }

    /// Drops a staged backup. Returns whether there was one, which means it was not put in place.
    pub fn unstage_restore(folder: &Path) -> bool {
        std::fs::remove_file(folder.join(STAGED_FILE)).is_ok()
    }

    /// Fails if another program has the data open, and so would keep a staged backup from being put in place.
    pub async fn check_alone(&self) -> Result<()> {
        // This keeps a restore out during the moment in which our own lock is let go.
        let _restoring = disk::lock(&self.folder, RESTORE_LOCK).await?;
        let (open, path) = (&*self.in_use, self.folder.join(OPEN_LOCK));
        disk::unlock(open);
        let alone = disk::try_lock(open, &path);
        if matches!(alone, Ok(true)) {
            disk::unlock(open);
        }
        open.lock_shared().map_err(StoreError::at(&path))?;
        if alone? { Ok(()) } else { Err(in_use(&self.folder)) }
    }
}

fn in_use(folder: &Path) -> StoreError {
    let advice = "the data is in use, and nothing was restored. Quit `anteroom watch` and any other Anteroom, \
                  in the tray too, and try again";
    StoreError::at(folder)(std::io::Error::new(ErrorKind::ResourceBusy, advice))
}

async fn checked_copy(folder: &Path, backup: &Path) -> Result<PathBuf> {
    const DAMAGED: &str = "it is damaged, or is no database";
    let unusable =
        |cause: &dyn std::fmt::Display| StoreError::NotABackup(format!("{}: {cause}", backup.display()));
    let path =
        backup.metadata().and_then(|_| std::path::absolute(backup)).map_err(|error| unusable(&error))?;
    let copy = folder.join(COPY_FILE);
    remove_database(&copy)?;
    let mut source = options_for(&path).read_only(true).connect().await.map_err(|_| unusable(&DAMAGED))?;
    let copied = match version_if_sound(&mut source).await {
        Ok(Some(0)) => Err(unusable(&"it is not an Anteroom backup")),
        Ok(Some(_)) => copy_to(&mut source, &copy).await,
        Err(StoreError::Newer) => Err(unusable(&"it was written by a newer Anteroom")),
        Ok(None) | Err(_) => Err(unusable(&DAMAGED)),
    };
    source.close().await?;
    copied?;
    let mut marking = options_for(&copy).connect().await?;
    let mark = "INSERT OR REPLACE INTO settings VALUES (?, 'true'); PRAGMA journal_mode = WAL";
    let marked = sqlx::query(mark).bind(RESTORED).execute(&mut marking).await;
    marking.close().await?;
    marked?;
    Ok(copy)
}

async fn version_if_sound(connection: &mut SqliteConnection) -> Result<Option<i64>> {
    let verdict: String = sqlx::query_scalar("PRAGMA integrity_check(1)").fetch_one(&mut *connection).await?;
    Ok(Some(version_of(connection).await?).filter(|_| verdict == "ok"))
}

/// Takes the lock that every program with the database open shares. If nobody else holds it and a backup has
/// just been staged, that is first put in place.
pub(crate) fn enter(folder: &Path) -> Result<File> {
    let path = folder.join(OPEN_LOCK);
    let open = private_file(&path)?;
    // Asked again under the lock, since another program may have been quicker.
    if is_freshly_staged(folder) && disk::try_lock(&open, &path)? {
        if is_freshly_staged(folder) {
            swap(folder)?;
        }
        disk::unlock(&open);
    }
    open.lock_shared().map_err(StoreError::at(&path))?;
    Ok(open)
}

fn is_freshly_staged(folder: &Path) -> bool {
    let written = |path: PathBuf| path.metadata().and_then(|file| file.modified()).ok();
    let database = folder.join(DATABASE_FILE);
    let last_write = written(with_suffix(&database, "-wal")).max(written(database));
    written(folder.join(STAGED_FILE)).is_some_and(|staged| last_write <= Some(staged + RESTART_WITHIN))
}

/// Moves the database to `backups/`, and the staged backup into its place. If any move fails, as it does on
/// Windows while some other program has the file open, all is put back and the backup is unstaged.
fn swap(folder: &Path) -> Result<()> {
    let name = format!("before-restore-{}.db", chrono::Utc::now().format("%Y%m%d-%H%M%S%.3f"));
    let (database, kept) = (folder.join(DATABASE_FILE), folder.join(BACKUPS).join(name));
    let mut moved = Vec::new();
    let mut move_all = || {
        private_folder(&folder.join(BACKUPS))?;
        for (from, to) in PARTS.map(|suffix| (with_suffix(&database, suffix), with_suffix(&kept, suffix))) {
            if from.exists() {
                std::fs::rename(&from, &to).map_err(StoreError::at(&from))?;
                moved.push((from, to));
            }
        }
        put_in_place(&folder.join(STAGED_FILE), &database)
    };
    move_all().inspect_err(|_| {
        if moved.iter().rev().all(|(from, to)| std::fs::rename(to, from).is_ok()) {
            Store::unstage_restore(folder);
        }
    })
}
