//! Making a new database, and bringing an older one up to this release's format.

use crate::backup::{BACKUPS, copy_to};
use crate::database::{options_for, single_connection};
use crate::disk::{lock, private_file, put_in_place, remove_database};
use crate::{DATABASE_FILE, Result, StoreError};
use sqlx::migrate::{Migration, Migrator};
use sqlx::{AssertSqlSafe, ConnectOptions, Connection, SqlSafeStr, SqliteConnection};
use std::path::Path;

static MIGRATIONS: Migrator = sqlx::migrate!();

/// The last migration that a database has had, or 0 if it is not Anteroom's.
pub(crate) async fn version_of(connection: &mut SqliteConnection) -> Result<i64> {
    // Every program that uses sqlx has the first of these tables.
    let ours = "SELECT count(*) = 2 FROM sqlite_schema WHERE name IN ('_sqlx_migrations', 'decision_cases')";
    if !sqlx::query_scalar::<_, bool>(ours).fetch_one(&mut *connection).await? {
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

/// Leaves the folder with a database of the latest format.
pub(crate) async fn prepare(folder: &Path) -> Result<()> {
    let path = folder.join(DATABASE_FILE);
    let exists = || path.try_exists().map_err(StoreError::at(&path));
    if exists()? && stored_version(&path).await? == latest_version() {
        return Ok(());
    }
    // Two programs that start together must not both migrate.
    let _lock = lock(folder, "migration").await?;
    if !exists()? {
        // It gets its name only when it is whole, so an empty file under that name always means a loss.
        let new = folder.join("new.db");
        remove_database(&new)?;
        drop(private_file(&new)?);
        migrate(&new).await?;
        remove_database(&path)?;
        return put_in_place(&new, &path);
    }
    let version = stored_version(&path).await?;
    if version < latest_version() {
        let mut old = options_for(&path).connect().await?;
        let kept = folder.join(BACKUPS).join(format!("before-version-{}.db", version + 1));
        let readied = async {
            remove_database(&kept)?;
            copy_to(&mut old, &kept).await?;
            accept_other_line_endings(&mut old).await
        };
        let readied = readied.await;
        old.close().await?;
        readied?;
        migrate(&path).await?;
    }
    Ok(())
}

async fn stored_version(path: &Path) -> Result<i64> {
    let lost = |what| StoreError::Damaged(format!("{DATABASE_FILE} {what}; to start afresh, move it away"));
    // Asked before SQLite sees it, which would delete the write-ahead log of an empty file.
    if path.metadata().map_err(StoreError::at(path))?.len() == 0 {
        return Err(lost("is empty"));
    }
    let mut connection = options_for(path).connect().await?;
    let version = version_of(&mut connection).await;
    // Dropping would close it some time later, and until then Windows lets no restore move the file.
    connection.close().await?;
    version.and_then(|version| if version == 0 { Err(lost("holds no Anteroom data")) } else { Ok(version) })
}

async fn migrate(path: &Path) -> Result<()> {
    let pool = single_connection(path);
    let migrated = async {
        MIGRATIONS.run(&pool).await?;
        sqlx::query("PRAGMA journal_mode = WAL").execute(&pool).await?;
        Ok(())
    };
    let migrated = migrated.await;
    pool.close().await;
    migrated
}

/// A migration's checksum is taken over its bytes, and Git on Windows may have changed its line endings for the
/// build that made the database, or for this one.
async fn accept_other_line_endings(connection: &mut SqliteConnection) -> Result<()> {
    for ours in MIGRATIONS.iter() {
        let unix = ours.sql.as_str().replace("\r\n", "\n");
        for sql in [unix.replace('\n', "\r\n"), unix] {
            let sql = AssertSqlSafe(sql).into_sql_str();
            let theirs = Migration::new(ours.version, "".into(), ours.migration_type, sql, ours.no_tx);
            sqlx::query("UPDATE _sqlx_migrations SET checksum = ? WHERE version = ? AND checksum = ?")
                .bind(&*ours.checksum)
                .bind(ours.version)
                .bind(&*theirs.checksum)
                .execute(&mut *connection)
                .await?;
        }
    }
    Ok(())
}
