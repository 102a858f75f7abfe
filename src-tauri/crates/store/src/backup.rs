//! Backups, and putting one back. The database holds no secrets, so neither does a backup.

use crate::database::{copy_to, private_file, version_of};
use crate::{DATABASE_FILE, Result, Store, StoreError};
use sqlx::sqlite::SqliteConnectOptions;
use sqlx::{ConnectOptions, Connection};
use std::fs::{File, TryLockError};
use std::path::Path;

/// A checked backup that takes the database's place when it is next opened by a program that has it alone.
const STAGED_FILE: &str = "restoring.db";
/// A setting that tells the desk that the database has just been restored.
pub const RESTORED: &str = "restored";

impl Store {
    pub async fn back_up(&self, target: &Path) -> Result<()> {
        let folder = |path: &Path| std::path::absolute(path).ok()?.parent()?.canonicalize().ok();
        let own_name =
            target.file_name().is_some_and(|name| name.to_string_lossy().starts_with(DATABASE_FILE));
        if own_name && folder(target) == self.folder.canonicalize().ok() {
            return Err(StoreError::NotABackup("that is the database itself".into()));
        }
        copy_to(&mut *self.pool.acquire().await?, target).await
    }

    /// Checks a backup, and readies it for the next [`Store::open`]. It works on a damaged database too.
    pub async fn stage_restore(folder: &Path, backup: &Path) -> Result<()> {
        let unusable =
            |cause: &dyn std::fmt::Display| StoreError::NotABackup(format!("{}: {cause}", backup.display()));
        std::fs::metadata(backup).map_err(|error| unusable(&error))?;
        let checked = async {
            let mut source = SqliteConnectOptions::new()
                .filename(backup)
                .read_only(true)
                .disable_statement_logging()
                .connect()
                .await?;
            let verdict: String =
                sqlx::query_scalar("PRAGMA integrity_check(1)").fetch_one(&mut source).await?;
            Ok::<_, StoreError>((version_of(&mut source).await?, verdict, source))
        };
        let mut source = match checked.await {
            Ok((1.., verdict, source)) if verdict == "ok" => source,
            Ok((0, ..)) => return Err(unusable(&"it is not an Anteroom backup")),
            Err(StoreError::Newer) => return Err(unusable(&"it was written by a newer Anteroom")),
            _ => return Err(unusable(&"it is damaged, or is no database")),
        };
        let copy = folder.join("restoring.copy");
        copy_to(&mut source, &copy).await?;
        source.close().await?;
        let mut staged =
            SqliteConnectOptions::new().filename(&copy).disable_statement_logging().connect().await?;
        sqlx::query("INSERT OR REPLACE INTO settings VALUES (?, 'true')")
            .bind(RESTORED)
            .execute(&mut staged)
            .await?;
        sqlx::query("PRAGMA journal_mode = WAL").execute(&mut staged).await?;
        staged.close().await?;
        std::fs::rename(&copy, folder.join(STAGED_FILE)).map_err(StoreError::at(folder))
    }

    /// Drops a staged backup. Returns whether there was one, which means it was not put in place.
    pub fn unstage_restore(folder: &Path) -> bool {
        std::fs::remove_file(folder.join(STAGED_FILE)).is_ok()
    }
}

/// Takes the lock that every program with the database open shares. If nobody else holds it and a backup is
/// staged, that is first put in place, and the database it replaces is kept under `backups/`.
pub(crate) fn enter(folder: &Path) -> Result<File> {
    let path = folder.join("locks/open");
    let lock = private_file(&path)?;
    let staged = folder.join(STAGED_FILE);
    match staged.exists().then(|| lock.try_lock()) {
        None | Some(Err(TryLockError::WouldBlock)) => {}
        Some(Err(TryLockError::Error(error))) => return Err(StoreError::at(&path)(error)),
        Some(Ok(())) => {
            let kept = folder.join(format!(
                "backups/before-restore-{}.db",
                chrono::Utc::now().format("%Y%m%d-%H%M%S%.3f")
            ));
            private_file(&kept)?;
            for suffix in ["", "-wal", "-shm"] {
                let part = folder.join(format!("{DATABASE_FILE}{suffix}"));
                if part.exists() {
                    std::fs::rename(&part, format!("{}{suffix}", kept.display()))
                        .map_err(StoreError::at(&part))?;
                }
            }
            std::fs::rename(&staged, folder.join(DATABASE_FILE))
                .and_then(|()| lock.unlock())
                .map_err(StoreError::at(&staged))?;
        }
    }
    lock.lock_shared().map_err(StoreError::at(&path))?;
    Ok(lock)
}
