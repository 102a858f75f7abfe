//! Opening data that another version, system or accident has left.

use super::{raw, run_sql};
use crate::garden::garden;
use anteroom_engine::plan::Intent;
use anteroom_store::{DATABASE_FILE, Store};
use anteroom_tests::program::Program;
use sqlx::migrate::Migrator;
use sqlx::sqlite::SqliteConnectOptions;
use sqlx::{ConnectOptions, Connection};
use std::io::Read;
use std::path::Path;

/// A database as the first migration leaves it, built from `sql` as a checkout might have changed it.
async fn first_version(change: impl Fn(&str) -> String) -> tempfile::TempDir {
    let (folder, checkout) = (tempfile::tempdir().unwrap(), tempfile::tempdir().unwrap());
    let sql = include_str!("../../../../src-tauri/crates/store/migrations/0001_schema.sql");
    std::fs::write(checkout.path().join("0001_schema.sql"), change(sql)).unwrap();
    std::fs::write(folder.path().join(DATABASE_FILE), "").unwrap();
    let mut old = raw(folder.path()).await;
    Migrator::new(checkout.path()).await.unwrap().run(&mut old).await.unwrap();
    sqlx::query("INSERT INTO communities (name, data) VALUES ('Old', '{}')").execute(&mut old).await.unwrap();
    old.close().await.unwrap();
    folder
}

async fn first_community(folder: &Path) -> serde_json::Value {
    Program::on(folder).json(&["communities"]).await["communities"][0]["name"].take()
}

#[tokio::test]
async fn an_older_database_is_backed_up_before_it_is_migrated() {
    let folder = first_version(str::to_owned).await;
    assert_eq!(first_community(folder.path()).await, "Old");
    let mut backup = SqliteConnectOptions::new()
        .filename(folder.path().join("backups/before-version-2.db"))
        .connect()
        .await
        .unwrap();
    let kept: (String, i64) =
        sqlx::query_as("SELECT name, (SELECT max(version) FROM _sqlx_migrations) FROM communities")
            .fetch_one(&mut backup)
            .await
            .unwrap();
    assert_eq!(kept, ("Old".into(), 1));
}

#[tokio::test]
async fn a_newer_database_is_refused_untouched() {
    let (host, _) = garden().await;
    host.close().await;
    let mut connection = raw(&host.data_dir()).await;
    let later = "INSERT INTO _sqlx_migrations (version, description, success, checksum, execution_time) VALUES (9999, '', 1, x'', 0)";
    sqlx::query(later).execute(&mut connection).await.unwrap();
    connection.close().await.unwrap();
    let before = std::fs::read(host.data_dir().join(DATABASE_FILE)).unwrap();
    let ran = Program::on(&host.data_dir()).run(&["approve", "Garden", "newt"]).await;
    assert!(ran.status == 1 && ran.err.contains("newer"), "{ran:?}");
    assert_eq!(std::fs::read(host.data_dir().join(DATABASE_FILE)).unwrap(), before);
}

#[tokio::test]
async fn a_database_from_a_build_with_other_line_endings_is_migrated() {
    let folder = first_version(|sql| sql.replace('\n', "\r\n")).await;
    assert_eq!(first_community(folder.path()).await, "Old");
}

#[tokio::test]
async fn a_database_from_a_migration_that_really_differs_is_refused() {
    let folder = first_version(|sql| format!("{sql}CREATE TABLE more (text);\n")).await;
    let ran = Program::on(folder.path()).run(&["communities"]).await;
    assert!(ran.status == 1 && ran.err.contains("migration 1"), "{ran:?}");
}

#[tokio::test]
async fn an_empty_database_file_is_left_alone_and_points_to_restore() {
    let (host, _) = garden().await;
    let (anteroom, backup) = (Program::on(&host.data_dir()), host.file("backup.db", ""));
    host.back_up(backup.clone()).await.unwrap();
    host.close().await;
    let path = host.data_dir().join(DATABASE_FILE);
    std::fs::write(&path, "").unwrap();
    let ran = anteroom.run(&["queue"]).await;
    assert!(ran.status == 1 && ran.err.contains("empty") && ran.err.contains("restore"), "{ran:?}");
    assert_eq!(std::fs::read(&path).unwrap(), b"");

    anteroom.json(&["restore", backup.to_str().unwrap()]).await;
    assert_eq!(anteroom.json(&["queue"]).await["total"], 2);
    std::fs::remove_file(&path).unwrap();
    assert_eq!(anteroom.json(&["queue"]).await["total"], 0);
}

#[tokio::test]
async fn programs_that_start_together_on_a_new_folder_all_open_it() {
    let folder = tempfile::tempdir().unwrap();
    let anteroom = Program::on(folder.path());
    for queue in futures::future::join_all([(); 6].map(async |()| anteroom.json(&["queue"]).await)).await {
        assert_eq!(queue["total"], 0);
    }
}

/// Windows cannot lock a file that is open only for appending.
#[tokio::test]
async fn a_lock_file_is_open_for_reading() {
    let folder = tempfile::tempdir().unwrap();
    let store = Store::open(folder.path()).await.unwrap();
    assert_eq!(store.try_lock("turn").unwrap().unwrap().read(&mut [0]).unwrap(), 0);
}

/// On macOS an ordinary sync stops at the drive's cache. A trigger is the way to ask the desk's own connection.
#[tokio::test]
async fn a_decision_is_committed_with_the_fullest_sync() {
    let (host, garden) = garden().await;
    let ask = "CREATE TABLE asked (level, fully); CREATE TRIGGER ask AFTER INSERT ON decisions BEGIN \
               INSERT INTO asked SELECT * FROM pragma_synchronous, pragma_fullfsync; END";
    run_sql(&host.data_dir(), ask).await;
    host.decide_on(garden, "newt", Intent::Approve).await;
    let asked = sqlx::query_as("SELECT * FROM asked").fetch_one(&mut raw(&host.data_dir()).await).await;
    assert_eq!(asked.ok(), Some((2, true)));
}
