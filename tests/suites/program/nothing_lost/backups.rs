//! Making a backup, and putting one back.

use super::{names, run_sql};
use crate::conformance::Setting;
use crate::garden::garden;
use anteroom_engine::plan::Intent;
use anteroom_store::DATABASE_FILE;
use anteroom_tests::host::Host;
use anteroom_tests::program::Program;
use anteroom_tests::stand_in::Kind;
use std::path::PathBuf;
use std::time::{Duration, SystemTime};

/// Many programs keep their migrations in a table of this name.
async fn another_programs_database(host: &Host) -> PathBuf {
    let path = host.file(DATABASE_FILE, "");
    let tables = "CREATE TABLE _sqlx_migrations (version); INSERT INTO _sqlx_migrations VALUES (1); \
                  CREATE TABLE settings (key, data)";
    run_sql(path.parent().unwrap(), tables).await;
    path
}

#[tokio::test]
async fn a_backup_replaces_an_earlier_backup_and_no_other_file() {
    let ((host, _), (other, _)) = (garden().await, garden().await);
    other.close().await;
    let anteroom = Program::on(&host.data_dir());
    let precious = [
        host.file("thesis.txt", "Chapter one"),
        another_programs_database(&host).await,
        other.data_dir().join(DATABASE_FILE),
    ];
    for path in precious {
        let before = std::fs::read(&path).unwrap();
        let ran = anteroom.run(&["backup", path.to_str().unwrap()]).await;
        assert!(ran.status == 2 && ran.err.contains("another name"), "{path:?}: {ran:?}");
        assert_eq!(std::fs::read(&path).unwrap(), before);
    }

    let (backup, beside) = (host.file("weekly", ""), host.file("weekly.partial", "Chapter two"));
    host.back_up(backup.clone()).await.unwrap();
    let first = std::fs::read(&backup).unwrap();
    host.add_practice().await.unwrap();
    host.back_up(backup.clone()).await.unwrap();
    assert!(std::fs::read(&backup).unwrap().len() > first.len());
    assert_eq!(std::fs::read_to_string(beside).unwrap(), "Chapter two");
}

#[tokio::test]
async fn a_backup_never_takes_the_place_of_a_file_that_anteroom_works_with() {
    let (mut host, _) = garden().await;
    let own = [
        "anteroom.db",
        "ANTEROOM.DB",
        "anteroom.db-wal",
        "locks/../anteroom.db",
        "restoring.db",
        "locks/open",
    ];
    for name in own {
        let refused = host.back_up(host.data_dir().join(name)).await;
        assert!(refused.is_err_and(|error| error.is_bad_input()), "{name}");
    }
    let link = host.data_dir().with_file_name("link.db");
    std::fs::hard_link(host.data_dir().join(DATABASE_FILE), &link).unwrap();
    assert!(host.back_up(link).await.unwrap_err().is_bad_input());
    host.restart().await;
    assert_eq!(names(&host).await, ["Garden"]);
}

#[tokio::test]
async fn another_programs_database_is_not_restored() {
    let (mut host, _) = garden().await;
    let foreign = another_programs_database(&host).await;
    host.close().await;
    let ran = Program::on(&host.data_dir()).run(&["restore", foreign.to_str().unwrap()]).await;
    assert!(ran.status == 2 && ran.err.contains("not an Anteroom backup"), "{ran:?}");
    host.restart().await;
    assert_eq!(names(&host).await, ["Garden"]);
}

#[tokio::test]
async fn a_damaged_database_is_left_alone_and_a_backup_brings_everything_back() {
    let (mut host, garden) = garden().await;
    let approval = host.act(garden, "newt", Intent::Approve).await;
    let (anteroom, backup) = (Program::on(&host.data_dir()), host.file("backup.db", ""));
    let backup = backup.to_str().unwrap();
    anteroom.json(&["backup", backup]).await;
    assert!(anteroom.run(&["restore", backup]).await.err.contains("in use"));
    host.close().await;

    let path = host.data_dir().join(DATABASE_FILE);
    let mut bytes = std::fs::read(&path).unwrap();
    bytes[100..8_192].fill(0xff);
    std::fs::write(&path, &bytes).unwrap();
    let ran = anteroom.run(&["queue"]).await;
    assert!(ran.status == 1 && ran.err.contains("damaged") && ran.err.contains("restore"), "{ran:?}");
    assert_eq!(
        anteroom.run(&["restore", host.file("notes.txt", "no database").to_str().unwrap()]).await.status,
        2
    );
    assert_eq!(std::fs::read(&path).unwrap(), bytes);

    anteroom.json(&["restore", backup]).await;
    let kept = std::fs::read_dir(host.data_dir().join("backups")).unwrap().flatten();
    assert!(kept.into_iter().any(|file| std::fs::read(file.path()).unwrap() == bytes));
    host.restart().await;
    host.undo(approval).await.unwrap();
    assert_eq!(host.reading(garden, "beans").await, "b1 [b2] [b3] b4");
}

#[tokio::test]
async fn a_decision_that_was_waiting_in_a_backup_is_not_sent_unasked() {
    let mut s = Setting::on(Kind::Mastodon46).await;
    let reported = s.stranger_is_reported().await;
    let decision = s.decide(&reported.account, Intent::Spam).await;
    let backup = s.host.file("backup.db", "");
    s.host.back_up(backup.clone()).await.unwrap();
    s.host.undo(decision).await.unwrap();
    s.host.restore_on_restart(backup).await.unwrap();
    s.host.restart().await;
    s.sync().await;
    assert!(s.host.stopped().await.unwrap().conflict.unwrap().explanation.contains("backup"));
    assert_eq!(s.server.writes(), Vec::<String>::new());
}

/// A backup from before `newt` was approved.
async fn approved_since_a_backup() -> (Host, PathBuf) {
    let (host, garden) = garden().await;
    let backup = host.file("backup.db", "");
    host.back_up(backup.clone()).await.unwrap();
    host.act(garden, "newt", Intent::Approve).await;
    (host, backup)
}

async fn is_still_approved(host: &Host) -> bool {
    host.journal(Default::default()).await.unwrap().len() == 1
}

#[tokio::test]
async fn a_restore_is_refused_at_once_while_another_program_has_the_data() {
    let (mut host, backup) = approved_since_a_backup().await;
    let watcher = host.another_desk().await;
    assert!(host.restore_on_restart(backup).await.unwrap_err().message.contains("in use"));
    watcher.close().await;
    host.restart().await;
    assert!(is_still_approved(&host).await);
}

#[tokio::test]
async fn a_restore_that_missed_its_restart_is_never_applied_later() {
    let (mut host, backup) = approved_since_a_backup().await;
    host.restore_on_restart(backup).await.unwrap();
    let watcher = host.another_desk().await;
    host.restart().await;
    watcher.close().await;
    host.restart().await;
    assert!(is_still_approved(&host).await);
}

#[tokio::test]
async fn a_backup_that_was_staged_days_before_the_last_decision_is_not_applied() {
    let (mut host, backup) = approved_since_a_backup().await;
    host.restore_on_restart(backup).await.unwrap();
    let staged = std::fs::File::options().write(true).open(host.data_dir().join("restoring.db")).unwrap();
    staged.set_modified(SystemTime::now() - Duration::from_secs(3 * 86_400)).unwrap();
    drop(staged);
    host.restart().await;
    assert!(host.troubles().await.unwrap()[0].1.contains("not restored"));
    assert!(is_still_approved(&host).await);
}

#[tokio::test]
async fn no_export_replaces_the_database() {
    let mut host = Host::new(&Default::default()).await;
    let community = host.add_practice().await.unwrap()[0];
    let arguments = serde_json::json!({"community": community, "format": "csv", "path": host.data_dir().join(DATABASE_FILE)});
    for call in ["export_to", "export_phrases", "export_insights"] {
        let refusal = host.call(call, arguments.clone()).await.unwrap_err();
        assert!(refusal.message.contains("Anteroom's own data"), "{call}: {refusal}");
    }
    host.restart().await;
    assert_eq!(host.overview().await.unwrap().communities.len(), 3);
}
