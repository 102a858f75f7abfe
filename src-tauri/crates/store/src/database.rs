//! Opening the database, and transactions on it.

use crate::Result;
use crate::disk::{private_file, try_lock, unlock};
use anteroom_engine::model::Time;
use sqlx::sqlite::{SqliteConnectOptions, SqliteJournalMode, SqlitePoolOptions, SqliteSynchronous};
use sqlx::{ConnectOptions, Sqlite, SqliteConnection, SqlitePool, Transaction};
use std::fs::File;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::Duration;
use tokio::sync::{Mutex, OwnedMutexGuard};

pub const DATABASE_FILE: &str = "anteroom.db";
/// Long enough to outwait another program's import of a million posts.
const LOCK_WAIT: Duration = Duration::from_secs(30);

/// In kibibytes, as the minus sign tells SQLite. Enough for the indexes that an import writes at random.
const BULK_CACHE: &str = "-65536";

#[derive(Clone)]
pub struct Store {
    pub(crate) pool: SqlitePool,
    pub(crate) bulk: SqlitePool,
    pub(crate) folder: PathBuf,
    /// Writers in this program queue here, in order and without a time limit.
    pub(crate) writer: Arc<Mutex<()>>,
    /// Keeps a restore from replacing the file under us.
    pub(crate) in_use: Arc<File>,
}

/// One transaction. Dropping it without [`Db::commit`] changes nothing.
pub struct Db {
    transaction: Transaction<'static, Sqlite>,
    _turn: Option<OwnedMutexGuard<()>>,
}

pub(crate) fn options_for(path: &Path) -> SqliteConnectOptions {
    // A step marked as sending must still say so after a power cut. On macOS that takes `fullfsync` as well.
    let options = SqliteConnectOptions::new().synchronous(SqliteSynchronous::Full).pragma("fullfsync", "ON");
    options.filename(path).busy_timeout(LOCK_WAIT).disable_statement_logging()
}

pub(crate) fn single_connection(path: &Path) -> SqlitePool {
    SqlitePoolOptions::new().max_connections(1).connect_lazy_with(options_for(path))
}

impl Store {
    pub async fn open(folder: &Path) -> Result<Self> {
        let in_use = Arc::new(crate::restore::enter(folder)?);
        crate::migrate::prepare(folder).await?;
        let options = options_for(&folder.join(DATABASE_FILE)).journal_mode(SqliteJournalMode::Wal);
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
        Ok(try_lock(&file, &path)?.then_some(file))
    }

    /// Waits for open transactions, and folds the write-ahead log into the database file.
    pub async fn close(&self) {
        self.bulk.close().await;
        self.pool.close().await;
        unlock(&self.in_use);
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
