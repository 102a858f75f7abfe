//! Getting deleted text off the disk. A delete alone leaves it in free pages, in the write-ahead log, in the
//! search index and in the backups that Anteroom has made by itself.

use crate::backup::BACKUPS;
use crate::database::single_connection;
use crate::disk::{self, PARTS};
use crate::migrate::version_of;
use crate::restore::{COPY_FILE, RESTORE_LOCK};
use crate::{DATABASE_FILE, Db, Result, Store, StoreError};
use anteroom_engine::model::{Account, CommunityId, Time};
use sqlx::{Connection, SqliteConnection};
use std::io::ErrorKind;
use std::path::{Path, PathBuf};
use std::sync::Arc;

/// Settings: how many deletions there have been, and the count at the last rewrite and at the last erasure.
pub(crate) const DELETIONS: &str = "deletions";
const SCRUBBED: &str = "scrubbed";
const ERASED: &str = "erased";

impl Db {
    /// In the transaction that deletes, so that a rewrite which fails or is killed is made up for later.
    pub(crate) async fn owe_scrub(&mut self) -> Result<()> {
        let deletions: i64 = self.setting(DELETIONS).await?.unwrap_or(0);
        self.save_setting(DELETIONS, &(deletions + 1)).await
    }

    pub(crate) async fn owe_scrub_for_erasure(&mut self) -> Result<()> {
        self.owe_scrub().await?;
        let deletions: Option<i64> = self.setting(DELETIONS).await?;
        self.save_setting(ERASED, &deletions).await
    }

    /// Whether an account was erased that may still be in the database's files.
    pub async fn has_unfinished_erasure(&mut self) -> Result<bool> {
        Ok(self.setting::<i64>(ERASED).await? > self.setting(SCRUBBED).await?)
    }

    /// Whether anything was deleted that may still be in the database's files.
    pub async fn owes_scrub(&mut self) -> Result<bool> {
        Ok(self.setting::<i64>(DELETIONS).await? != self.setting(SCRUBBED).await?)
    }
}

impl Store {
    /// Rewrites the database, so that what was deleted is no longer in its files either. It fails while
    /// anything goes on reading the data as it was.
    pub async fn scrub(&self) -> Result<()> {
        let _turn = self.writer.lock().await;
        let deletions: Option<i64> = self.read().await?.setting(DELETIONS).await?;
        let rewrite = "INSERT INTO search (search) VALUES ('optimize'); VACUUM";
        sqlx::raw_sql(rewrite).execute(&self.pool).await?;
        self.empty_the_log().await?;
        if let Some(deletions) = deletions {
            let note = sqlx::query("INSERT OR REPLACE INTO settings VALUES (?, ?)").bind(SCRUBBED);
            note.bind(deletions.to_string()).execute(&self.pool).await?;
        }
        Ok(())
    }

    /// Fails if a reader would keep [`Store::scrub`] from succeeding now.
    pub async fn check_unread(&self) -> Result<()> {
        // Only a write shows up a reader that began when the log was empty.
        self.write().await?.commit().await?;
        let _turn = self.writer.lock().await;
        self.empty_the_log().await
    }

    async fn empty_the_log(&self) -> Result<()> {
        // Out of the pool, because it waits less long than the others.
        let mut connection: SqliteConnection = self.pool.acquire().await?.detach();
        let checkpoint = "PRAGMA busy_timeout = 5000; PRAGMA wal_checkpoint(TRUNCATE)";
        let answers = sqlx::query_scalar::<_, i64>(checkpoint).fetch_all(&mut connection).await;
        connection.close().await?;
        // SQLite does not fail when it is held up. It says so in its answer.
        if answers?.last() == Some(&0) {
            return Ok(());
        }
        let busy = std::io::Error::new(
            ErrorKind::ResourceBusy,
            "another program, or a long task in this one, is reading it. Let that finish, or close it",
        );
        Err(StoreError::at(&self.folder.join(DATABASE_FILE))(busy))
    }

    /// Erases an account from the automatic backups. Those may be of other data, in which the ids mean something
    /// else, or from before its community was renamed.
    pub async fn erase_from_backups(&self, community: CommunityId, account: &Account) -> Result<()> {
        let communities = self.read().await?.communities().await?;
        self.clean_backups(Cleaning::Erase { community, account, communities: &communities }).await
    }

    /// Deletes from the automatic backups each post from before `cutoff` that the database no longer has.
    pub async fn prune_backups(&self, cutoff: Time) -> Result<()> {
        self.clean_backups(Cleaning::Prune { cutoff }).await
    }

    /// One that cannot be cleaned holds up no other, and is never deleted: it may be all that is left of the data.
    async fn clean_backups(&self, cleaning: Cleaning<'_>) -> Result<()> {
        let _restoring = disk::lock(&self.folder, RESTORE_LOCK).await?;
        named(&self.folder, COPY_FILE)?.iter().try_for_each(|left_over| disk::remove(left_over))?;
        let mut outcome = Ok(());
        for path in named(&self.folder.join(BACKUPS), "before-")? {
            let name = path.to_string_lossy();
            let part_of = PARTS[1..].iter().find_map(|suffix| name.strip_suffix(suffix));
            let is_empty = |path: &str| std::fs::metadata(path).ok().is_none_or(|file| file.len() == 0);
            let cleaned =
                if name.ends_with(".partial") || part_of.is_some_and(|whole| !Path::new(whole).exists()) {
                    disk::remove(&path)
                } else if name.ends_with(".db") && !(is_empty(&name) && is_empty(&format!("{name}-wal"))) {
                    self.clean_backup(&path, cleaning).await
                } else {
                    Ok(())
                };
            outcome = outcome.and(cleaned);
        }
        outcome
    }

    async fn clean_backup(&self, path: &Path, cleaning: Cleaning<'_>) -> Result<()> {
        let pool = single_connection(path);
        let backup = Self { bulk: pool.clone(), pool, writer: Arc::default(), ..self.clone() };
        let cleaned = async {
            // SQLite would delete the write-ahead log of an empty file.
            let is_empty = path.metadata().map_err(StoreError::at(path))?.len() == 0;
            if is_empty || version_of(&mut *backup.pool.acquire().await?).await? == 0 {
                return Err(StoreError::Damaged(String::new()));
            }
            let mut db = backup.write().await?;
            match cleaning {
                Cleaning::Erase { community, account, communities } => {
                    db.erase_wherever_found(community, account, communities).await?;
                }
                Cleaning::Prune { cutoff } => db.prune_like(&mut self.read().await?, cutoff).await?,
            }
            let owed = db.owes_scrub().await?;
            db.commit_quietly().await?;
            if owed { backup.scrub().await } else { Ok(()) }
        };
        let cleaned = cleaned.await;
        backup.pool.close().await;
        cleaned.map_err(|error| {
            let cause = match error {
                StoreError::Newer => "a newer Anteroom wrote it",
                StoreError::Full => "the disk is full",
                StoreError::Unwritable | StoreError::ReadOnly => "it cannot be written to",
                StoreError::Locked | StoreError::Folder { .. } => "another program has it open",
                _ => "it is damaged",
            };
            let advice = format!(
                "this automatic backup may still hold the text, and cannot be cleaned because {cause}. Delete it \
                 or move it away, and try again"
            );
            StoreError::at(path)(std::io::Error::other(advice))
        })
    }
}

#[derive(Clone, Copy)]
enum Cleaning<'a> {
    Erase { community: CommunityId, account: &'a Account, communities: &'a [crate::Community] },
    Prune { cutoff: Time },
}

/// The files in a folder whose names begin so.
fn named(folder: &Path, beginning: &str) -> Result<Vec<PathBuf>> {
    let listed = match folder.read_dir() {
        Err(error) if error.kind() == ErrorKind::NotFound => return Ok(Vec::new()),
        listed => listed.and_then(Iterator::collect::<std::io::Result<Vec<_>>>),
    };
    let files = listed.map_err(StoreError::at(folder))?.into_iter();
    Ok(files
        .filter(|file| file.file_name().to_string_lossy().starts_with(beginning))
        .map(|file| file.path())
        .collect())
}
