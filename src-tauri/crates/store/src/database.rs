//! Opening the database, and transactions on it.

use crate::{Result, StoreError};
use anteroom_engine::model::Time;
use sqlx::migrate::Migrator;
use sqlx::sqlite::{SqliteConnectOptions, SqliteJournalMode, SqlitePoolOptions, SqliteSynchronous};
use sqlx::{ConnectOptions, Connection, Sqlite, SqliteConnection, SqlitePool, Transaction};
use std::fs::{DirBuilder, File, OpenOptions};
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::Duration;
use tokio::sync::{Mutex, OwnedMutexGuard};

pub const DATABASE_FILE: &str = "anteroom.db";
static MIGRATIONS: Migrator = sqlx::migrate!();
/// Long enough to outwait another program's import of a million posts.
const LOCK_WAIT: Duration = Duration::from_secs(30);

/// In kibibytes, as the minus sign tells SQLite. Enough for the indexes that an import writes at random.
const BULK_CACHE: &str = "-65536";

#[derive(Clone)]
pub struct Store {
    pub(crate) pool: SqlitePool,
    bulk: SqlitePool,
    pub(crate) folder: PathBuf,
    /// Writers in this program queue here, in order and without a time limit.
    pub(crate) writer: Arc<Mutex<()>>,
    /// Keeps a restore from replacing the file under us.
    in_use: Arc<File>,
}

/// One transaction. Dropping it without [`Db::commit`] changes nothing.
pub struct Db {
    transaction: Transaction<'static, Sqlite>,
    _turn: Option<OwnedMutexGuard<()>>,
}

/// Opens a file that only its owner can read, making it and its folders if need be.
pub(crate) fn private_file(path: &Path) -> Result<File> {
    let (mut folders, mut options) = (DirBuilder::new(), OpenOptions::new());
    #[cfg(unix)]
    {
        std::os::unix::fs::DirBuilderExt::mode(&mut folders, 0o700);
        std::os::unix::fs::OpenOptionsExt::mode(&mut options, 0o600);
    }
    let folder = path.parent().unwrap_or(Path::new(""));
    folders.recursive(true).create(folder).map_err(StoreError::at(folder))?;
    options.create(true).append(true).open(path).map_err(StoreError::at(path))
}

/// The last migration that a database has had, or 0 for an empty one.
pub(crate) async fn version_of(connection: &mut SqliteConnection) -> Result<i64> {
    let migrated = "SELECT count(*) FROM sqlite_schema WHERE name = '_sqlx_migrations'";
    if !sqlx::query_scalar::<_, bool>(migrated).fetch_one(&mut *connection).await? {
        return Ok(0);
    }
    let version = sqlx::query_scalar("SELECT ifnull(max(version), 0) FROM _sqlx_migrations")
        .fetch_one(connection)
        .await?;
    if version > latest_version() { Err(StoreError::Newer) } else { Ok(version) }
}

fn latest_version() -> i64 {
    MIGRATIONS.iter().map(|migration| migration.version).max().unwrap_or(0)
}

/// A whole, consistent copy, in place of any file at `target`.
pub(crate) async fn copy_to(connection: &mut SqliteConnection, target: &Path) -> Result<()> {
    let partial = target.with_added_extension("partial");
    std::fs::remove_file(&partial).ok();
    drop(private_file(&partial)?);
    let copied =
        sqlx::query("VACUUM INTO ?").bind(partial.to_string_lossy().as_ref()).execute(connection).await;
    copied.inspect_err(|_| drop(std::fs::remove_file(&partial)))?;
    private_file(&partial)?.sync_all().map_err(StoreError::at(target))?;
    std::fs::rename(&partial, target).map_err(StoreError::at(target))
}

impl Store {
    pub async fn open(folder: &Path) -> Result<Self> {
        let path = folder.join(DATABASE_FILE);
        let in_use = Arc::new(crate::backup::enter(folder)?);
        // Closing any handle on a database drops all of this program's locks on it, so only a new one is touched.
        if !path.exists() {
            private_file(&path)?;
        }
        let options =
            SqliteConnectOptions::new().filename(&path).busy_timeout(LOCK_WAIT).disable_statement_logging();
        let mut first = options.connect().await?;
        if version_of(&mut first).await? < latest_version() {
            // Two programs that start together must not both migrate.
            let lock_path = folder.join("locks/migration");
            let lock = private_file(&lock_path)?;
            let locked = tokio::task::spawn_blocking(move || lock.lock().map(|()| lock)).await;
            let _lock =
                locked.map_err(std::io::Error::other).flatten().map_err(StoreError::at(&lock_path))?;
            let version = version_of(&mut first).await?;
            if (1..latest_version()).contains(&version) {
                copy_to(&mut first, &folder.join(format!("backups/before-version-{}.db", version + 1)))
                    .await?;
            }
            sqlx::query("PRAGMA journal_mode = WAL").execute(&mut first).await?;
            MIGRATIONS.run_direct(None, &mut first, false).await?;
        }
        // FULL, because a step marked as sending must still say so after a power cut.
        let options = options.journal_mode(SqliteJournalMode::Wal).synchronous(SqliteSynchronous::Full);
        let options = options.pragma("journal_size_limit", "16777216");
        let roomy = options.clone().pragma("cache_size", BULK_CACHE).pragma("temp_store", "MEMORY");
        let bulk = SqlitePoolOptions::new()
            .max_connections(2)
            .idle_timeout(Duration::from_secs(5))
            .connect_lazy_with(roomy);
        let pool = SqlitePoolOptions::new()
            .max_connections(6)
            .test_before_acquire(false)
            .connect_with(options)
            .await?;
        first.close().await?;
        Ok(Self { pool, bulk, folder: folder.to_owned(), writer: Arc::default(), in_use })
    }

    /// The same database through connections with a large page cache, which close soon after the work is done.
    pub fn for_bulk(&self) -> Self {
        Self { pool: self.bulk.clone(), ..self.clone() }
    }

    /// A snapshot, which no writer holds up.
    pub async fn read(&self) -> Result<Db> {
        Ok(Db { transaction: self.pool.begin().await?, _turn: None })
    }

    pub async fn write(&self) -> Result<Db> {
        let turn = self.writer.clone().lock_owned().await;
        Ok(Db { transaction: self.pool.begin_with("BEGIN IMMEDIATE").await?, _turn: Some(turn) })
    }

    /// A lock shared by every program on this data folder, or `None` if one holds it. It is released when the
    /// file is dropped or its program dies.
    pub fn try_lock(&self, name: &str) -> Result<Option<File>> {
        let path = self.folder.join("locks").join(name);
        let file = private_file(&path)?;
        match file.try_lock() {
            Ok(()) => Ok(Some(file)),
            Err(std::fs::TryLockError::WouldBlock) => Ok(None),
            Err(std::fs::TryLockError::Error(error)) => Err(StoreError::at(&path)(error)),
        }
    }

    /// Waits for open transactions, and folds the write-ahead log into the database file.
    pub async fn close(&self) {
        self.bulk.close().await;
        self.pool.close().await;
        self.in_use.unlock().ok();
    }
}

impl Db {
    pub(crate) fn sql(&mut self) -> &mut SqliteConnection {
        &mut self.transaction
    }

    pub async fn commit(mut self) -> Result<()> {
        sqlx::query("UPDATE revision SET number = number + 1").execute(self.sql()).await?;
        self.commit_quietly().await
    }

    /// For changes that no screen shows.
    pub async fn commit_quietly(self) -> Result<()> {
        Ok(self.transaction.commit().await?)
    }

    /// Rises with every commit, by any program.
    pub async fn revision(&mut self) -> Result<i64> {
        Ok(sqlx::query_scalar("SELECT number FROM revision").fetch_one(self.sql()).await?)
    }
}

/// The most rows in one `INSERT`.
pub(crate) const ROWS: usize = 500;

/// As text: bound as bytes, SQLite's JSON functions would take it for their binary form.
pub(crate) fn json(value: &(impl serde::Serialize + ?Sized)) -> String {
    serde_json::to_string(value).expect("stored types have string keys and cannot fail")
}

pub(crate) fn time(milliseconds: i64) -> Time {
    Time::from_timestamp_millis(milliseconds).unwrap_or_default()
}

pub(crate) fn unwrapped<T>(rows: Vec<sqlx::types::Json<T>>) -> Vec<T> {
    rows.into_iter().map(|row| row.0).collect()
}
