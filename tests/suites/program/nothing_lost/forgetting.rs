//! Retention and erasure, down to the bytes in the data folder.

use super::{assert_sound, raw};
use crate::conformance::Setting;
use crate::garden::{POLICY, garden};
use anteroom_desk::*;
use anteroom_engine::model::CommunityId;
use anteroom_engine::plan::Intent;
use anteroom_tests::host::Host;
use anteroom_tests::program::Program;
use anteroom_tests::stand_in::Kind;
use chrono::TimeDelta;
use sqlx::{Connection, SqliteConnection};
use std::path::{Path, PathBuf};

/// The files, at any depth, that hold a word. Nothing is closed first, since that would tidy up.
fn holding(folder: &Path, word: &str) -> Vec<PathBuf> {
    let mut found = Vec::new();
    for path in std::fs::read_dir(folder).unwrap().flatten().map(|file| file.path()) {
        let text = || String::from_utf8_lossy(&std::fs::read(&path).unwrap_or_default()).to_lowercase();
        if path.is_dir() {
            found.extend(holding(&path, word));
        } else if text().contains(word) {
            found.push(path);
        }
    }
    found
}

fn assert_gone(host: &Host, words: &[&str]) {
    for word in words {
        assert_eq!(holding(&host.data_dir(), word), [""; 0].map(PathBuf::from), "{word}");
    }
}

/// Restores a backup of the present, which leaves a second copy of everything under `backups/`.
async fn leave_an_automatic_backup(host: &mut Host) -> PathBuf {
    let backup = host.file("backup.db", "");
    host.back_up(backup.clone()).await.unwrap();
    host.restore_on_restart(backup).await.unwrap();
    host.restart().await;
    std::fs::read_dir(host.data_dir().join("backups")).unwrap().flatten().next().unwrap().path()
}

async fn reader(host: &Host) -> SqliteConnection {
    let mut reader = raw(&host.data_dir()).await;
    sqlx::raw_sql("BEGIN; SELECT count(*) FROM posts").execute(&mut reader).await.unwrap();
    reader
}

async fn keep_30_days(host: &Host) {
    host.set_preferences(Preferences { retention_days: Some(30), ..Preferences::default() }).await.unwrap();
}

fn newt(community: CommunityId) -> Target {
    Target { community, account: "newt".into() }
}

#[tokio::test]
async fn retention_prunes_old_posts_and_keeps_open_cases_approvals_and_the_journal() {
    let (host, garden) = garden().await;
    let old = host
        .import_file(
            &host.file("old.csv", "id,author,date,content\no1,ada,2020-01-01,Old\no2,bob,2020-01-02,Older\n"),
            "Old",
            POLICY,
        )
        .await;
    host.act(old, "ada", Intent::Approve).await;
    host.clock.advance(TimeDelta::days(400));
    host.act(old, "bob", Intent::Approve).await;
    assert_eq!(host.prune().await.unwrap(), 0);
    host.set_preferences(Preferences { retention_days: Some(30), ..Preferences::default() }).await.unwrap();
    assert_eq!(host.prune().await.unwrap(), 1);
    assert_eq!(host.reading(old, "old").await, "o2");
    assert_eq!(host.reading(garden, "beans").await, "b1 [b2] [b3] b4");
    assert_eq!(host.case_of(old, "ada").await.account.approval, anteroom_engine::model::Approval::Approved);
    assert_eq!(host.journal(JournalFilter::default()).await.unwrap().len(), 2);
}

#[tokio::test]
async fn an_erased_account_is_gone_from_the_files_and_nobody_else_is() {
    let (mut host, garden) = garden().await;
    host.set(garden, &["approval.notice=full_text"]).await;
    let newt = Target { community: garden, account: "newt".into() };
    host.set_note(newt.clone(), "Met them at the seed swap".into()).await.unwrap();
    host.act(garden, "newt", Intent::Approve).await;
    host.erase_account(newt).await.unwrap();
    let stored = host.stored_text().await.to_lowercase();
    for trace in ["newt", "scarlet", "seed swap"] {
        assert!(!stored.contains(trace), "{trace}");
    }
    assert_eq!(host.reading(garden, "beans").await, "b1 [b3] b4");
    assert_eq!(
        host.journal(JournalFilter::default()).await.unwrap()[0].summary,
        "A decision on an erased account"
    );
}

#[tokio::test]
async fn pruned_text_leaves_the_database_its_indexes_its_journal_and_its_automatic_backups() {
    let (mut host, garden) = garden().await;
    host.set(garden, &["approval.notice=full_text"]).await;
    host.catch_up(None).await.unwrap();
    let kept = leave_an_automatic_backup(&mut host).await;
    host.act(garden, "newt", Intent::Approve).await;
    host.act(garden, "deals", Intent::Spam).await;
    host.clock.advance(TimeDelta::days(4_000));
    keep_30_days(&host).await;
    assert_eq!(host.prune().await.unwrap(), 4);
    assert_gone(&host, &["scarlet", "hazel", "borlotti", "climb", "watches"]);
    assert_eq!(host.journal(JournalFilter::default()).await.unwrap().len(), 3);

    host.restore_on_restart(kept).await.unwrap();
    host.restart().await;
    assert_sound(&host).await;
    assert_eq!(host.queued(garden).await, ["deals"]);
}

#[tokio::test]
async fn a_pruned_post_is_not_kept_by_the_messages_that_quoted_it() {
    for kind in [Kind::Lemmy, Kind::NewDiscourse] {
        let s = Setting::on(kind).await;
        let (newcomer, _) = s.newcomer_replies().await;
        s.host.act(s.community, &newcomer, Intent::Hold).await;
        s.host.act(s.community, &newcomer, Intent::Approve).await;
        s.host.clock.advance(TimeDelta::days(400));
        keep_30_days(&s.host).await;
        assert!(s.host.prune().await.unwrap() >= 3);
        assert_eq!(s.host.journal(JournalFilter::default()).await.unwrap().len(), 3);
        assert_gone(&s.host, &["much water", "the heat", "tomatoes"]);
    }
}

#[tokio::test]
async fn an_erased_account_leaves_the_automatic_backups_which_keep_everyone_else() {
    let (mut host, garden) = garden().await;
    host.catch_up(None).await.unwrap();
    let kept = leave_an_automatic_backup(&mut host).await;
    host.rename_community(garden, "Allotment".into()).await.unwrap();
    host.erase_account(newt(garden)).await.unwrap();
    assert_gone(&host, &["newt", "scarlet", "hazel"]);
    host.restore_on_restart(kept).await.unwrap();
    host.restart().await;
    assert_eq!(host.reading(garden, "beans").await, "b1 [b3] b4");
}

#[tokio::test]
async fn an_automatic_backup_that_cannot_be_cleaned_is_named_and_deleting_it_helps() {
    let (mut host, garden) = garden().await;
    let kept = leave_an_automatic_backup(&mut host).await;
    let mut bytes = std::fs::read(&kept).unwrap();
    bytes[100..8_192].fill(0xff);
    std::fs::write(&kept, &bytes).unwrap();
    let refusal = host.erase_account(newt(garden)).await.unwrap_err().message;
    assert!(refusal.contains(kept.file_name().unwrap().to_str().unwrap()), "{refusal}");
    assert_eq!(std::fs::read(&kept).unwrap(), bytes);
    std::fs::remove_file(kept).unwrap();
    host.erase_account(newt(garden)).await.unwrap();
    assert_gone(&host, &["scarlet"]);
}

#[tokio::test]
async fn erasing_says_that_another_program_is_reading_and_works_once_it_has_stopped() {
    let (host, _) = garden().await;
    let (anteroom, reader) = (Program::on(&host.data_dir()), reader(&host).await);
    let erase = ["erase", "Garden", "newt", "--confirm"];
    let ran = anteroom.run(&erase).await;
    assert!(ran.status == 1 && ran.err.contains("reading"), "{ran:?}");
    reader.close().await.unwrap();
    assert_eq!(anteroom.json(&erase).await["erased"], "newt");
    assert_gone(&host, &["scarlet"]);
}

#[tokio::test]
async fn retention_says_that_another_program_is_reading_and_finishes_the_next_time() {
    let (host, _) = garden().await;
    let old = host.file("old.csv", "id,author,date,content\no1,ada,2020-01-01,Quinces ripen late\n");
    host.import_file(&old, "Old", "[gate]\nenabled = false\n").await;
    let (anteroom, reader) = (Program::on(&host.data_dir()), reader(&host).await);
    let ran = anteroom.run(&["retention", "30"]).await;
    assert!(ran.status == 1 && ran.err.contains("reading"), "{ran:?}");
    reader.close().await.unwrap();
    anteroom.json(&["retention", "30"]).await;
    assert_gone(&host, &["quinces"]);
}

#[tokio::test]
async fn an_erasure_that_was_killed_before_its_rewrite_is_finished_by_asking_again() {
    let (host, garden) = garden().await;
    let store = anteroom_store::Store::open(&host.data_dir()).await.unwrap();
    let mut db = store.write().await.unwrap();
    db.erase_account(garden, &"newt".into()).await.unwrap();
    db.commit().await.unwrap();
    let (anteroom, erase) = (Program::on(&host.data_dir()), ["erase", "Garden", "newt", "--confirm"]);
    assert!(anteroom.run(&erase).await.out.contains("Finished an earlier erasure"));
    assert_eq!(anteroom.run(&erase).await.status, 2);
    assert_gone(&host, &["scarlet"]);
}

#[tokio::test]
async fn a_removed_community_leaves_the_files_at_the_next_pruning_and_passes_for_no_erasure() {
    let (host, garden) = garden().await;
    let old = host.file("old.csv", "id,author,content\no1,ada,Quinces ripen late\n");
    let old = host.import_file(&old, "Old", POLICY).await;
    host.catch_up(None).await.unwrap();
    host.remove_community(old).await.unwrap();
    let nobody = Target { community: garden, account: "nobody".into() };
    assert_eq!(host.erase_account(nobody).await.unwrap_err().code, ErrorCode::NotFound);
    assert_eq!(host.prune().await.unwrap(), 0);
    assert_gone(&host, &["quinces"]);
}
