//! What goes wrong while nobody is asking, and what quitting leaves unsent.

use super::run_sql;
use crate::conformance::Setting;
use crate::garden::garden;
use anteroom_desk::*;
use anteroom_engine::plan::Intent;
use anteroom_tests::stand_in::{Fault, Kind};
use chrono::TimeDelta;
use std::path::PathBuf;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicU32, Ordering};
use std::time::Duration;

/// Each record becomes a JSON string, which a message about its type would quote.
const SPOIL: &str =
    "UPDATE posts SET data = json_quote(data || ''); UPDATE accounts SET data = json_quote(data || '')";
const MEND: &str = "UPDATE posts SET data = data ->> '$'; UPDATE accounts SET data = data ->> '$'";

async fn sync_view(desk: &Desk) -> SyncView {
    desk.overview().await.unwrap().communities.remove(0).sync.unwrap()
}

fn log(s: &Setting) -> String {
    std::fs::read_to_string(s.host.data_dir().join("logs/anteroom.log")).unwrap_or_default()
}

#[tokio::test]
async fn a_failure_in_the_background_shows_on_its_community_and_in_the_log_without_any_text() {
    let s = Setting::on(Kind::Lemmy).await;
    s.newcomer_replies().await;
    run_sql(&s.host.data_dir(), "UPDATE posts SET data = json_quote(data || '')").await;
    s.host.clock.advance(TimeDelta::minutes(10));
    s.host.run_due().await.unwrap();
    let problem = sync_view(&s.host).await.problem.expect("no problem is shown");
    assert!(problem.message.contains("damaged"), "{problem:?}");
    let log = log(&s);
    assert!(log.contains("damaged") && !log.contains("water") && !log.contains(&s.server.token()), "{log}");

    run_sql(&s.host.data_dir(), "UPDATE posts SET data = data ->> '$'").await;
    s.sync().await;
    assert_eq!(sync_view(&s.host).await.problem, None);
}

#[tokio::test]
async fn a_round_that_panics_shows_as_a_problem_and_is_not_retried_at_once() {
    let s = Setting::on(Kind::Lemmy).await;
    let tries = Arc::new(AtomicU32::new(0));
    let counted = tries.clone();
    let panics = move |_: &str| -> Option<String> {
        panic!("cannot slice `Cheap watches` on try {}", counted.fetch_add(1, Ordering::SeqCst))
    };
    let desk = s.host.another_desk_with(|options| options.environment = Arc::new(panics)).await;
    s.host.clock.advance(TimeDelta::minutes(10));
    desk.run_due().await.unwrap();
    desk.run_due().await.unwrap();
    let view = sync_view(&desk).await;
    assert!(!view.syncing && view.problem.is_some(), "{view:?}");
    assert_eq!(tries.load(Ordering::SeqCst), 1);
    assert!(log(&s).contains("fault") && !log(&s).contains("watches"), "{}", log(&s));
}

#[tokio::test]
async fn a_sync_that_is_abandoned_does_not_show_as_syncing_for_ever() {
    let s = Setting::on(Kind::Lemmy).await;
    s.server.wire().set_faults(|_| Some(Fault::Hang));
    let begun = async {
        while !sync_view(&s.host).await.syncing {
            tokio::time::sleep(Duration::from_millis(10)).await;
        }
    };
    tokio::select! {
        _ = s.host.sync(None) => panic!("the server answered"),
        () = begun => {}
    }
    assert!(!sync_view(&s.host).await.syncing);
}

/// For the stand-in's hook, which cannot await.
fn run_sql_now(data_dir: PathBuf, statements: &'static str) {
    let runtime = || tokio::runtime::Builder::new_current_thread().enable_all().build().unwrap();
    std::thread::spawn(move || runtime().block_on(run_sql(&data_dir, statements))).join().unwrap();
}

/// The cache is unreadable from one request to the next, for each request in turn, and well again before the
/// pull is stored.
#[tokio::test]
async fn a_pull_during_which_the_cache_could_not_be_read_is_not_believed() {
    let s = Setting::on(Kind::NewDiscourse).await;
    let reported = s.stranger_is_reported().await;
    s.decide(&reported.account, Intent::Spam).await;
    s.sync().await;
    let mut refused = 0;
    for spoilt_at in 1.. {
        s.server.add_post(&s.member, Some(&s.topic), &format!("Or the wind, on day {spoilt_at}."));
        s.host.clock.advance(TimeDelta::minutes(2));
        let (data_dir, mut request, spoilt) = (s.host.data_dir(), 0, Arc::new(AtomicBool::new(false)));
        let is_spoilt = spoilt.clone();
        s.server.wire().set_faults(move |_| {
            request += 1;
            if is_spoilt.swap(request == spoilt_at, Ordering::SeqCst) != (request == spoilt_at) {
                run_sql_now(data_dir.clone(), if request == spoilt_at { SPOIL } else { MEND });
            }
            None
        });
        let (before, _) = (sync_view(&s.host).await.synced_at, s.server.wire().take_requests());
        let synced = s.host.sync(None).await;
        if spoilt.load(Ordering::SeqCst) {
            run_sql(&s.host.data_dir(), MEND).await;
        } else if let Err(error) = synced {
            assert_eq!((error.code, sync_view(&s.host).await.synced_at), (ErrorCode::Storage, before));
            refused += 1;
        } else if s.server.wire().take_requests().len() < spoilt_at {
            break;
        }
    }
    assert!(refused > 0, "every pull was believed");
}

#[tokio::test]
async fn a_failure_on_a_local_community_is_told_too_and_logged_once() {
    let (host, garden) = garden().await;
    host.decide_on(garden, "newt", Intent::Approve).await;
    let refuse = "CREATE TRIGGER refuse BEFORE UPDATE ON steps BEGIN SELECT raise(ABORT, 'no room'); END";
    run_sql(&host.data_dir(), refuse).await;
    host.run_due().await.unwrap();
    host.send(None).await.unwrap_err();
    let troubles = host.troubles().await.unwrap();
    assert!(
        matches!(&troubles[..], [(Some(id), told)] if *id == garden && told.contains("no room")),
        "{troubles:?}"
    );
    let log = std::fs::read_to_string(host.data_dir().join("logs/anteroom.log")).unwrap();
    assert_eq!(log.matches("no room").count(), 1, "{log}");

    run_sql(&host.data_dir(), "DROP TRIGGER refuse").await;
    host.settle(garden).await;
    assert_eq!(host.troubles().await.unwrap(), []);
}

fn options_on(folder: impl Into<PathBuf>) -> Options {
    let mut options = Options::window();
    options.data_dir = Some(folder.into());
    options
}

#[test]
fn the_log_stays_small_and_keeps_its_latest_lines() {
    let folder = tempfile::tempdir().unwrap();
    let options = options_on(folder.path());
    (0..2_000).for_each(|line| options.log(&format!("line {line}\n{}", "x".repeat(900))));
    let files: Vec<_> = std::fs::read_dir(folder.path().join("logs")).unwrap().flatten().collect();
    assert_eq!(files.len(), 2);
    assert!(files.iter().all(|file| file.metadata().unwrap().len() < 300_000));
    let log = std::fs::read_to_string(options.log_file().unwrap()).unwrap();
    assert!(log.lines().last().unwrap().contains("line 1999 x"));
}

/// The hook belongs to a whole process, so the test runs itself in another.
#[test]
fn a_panic_is_logged_and_printed_by_its_place_and_never_by_its_message() {
    const FOLDER: &str = "ANTEROOM_TEST_PANICS_IN";
    if let Some(folder) = std::env::var_os(FOLDER) {
        options_on(folder).log_panics();
        panic!("Cheap watches");
    }
    let folder = tempfile::tempdir().unwrap();
    let mut again = std::process::Command::new(std::env::current_exe().unwrap());
    again.args([std::thread::current().name().unwrap(), "--exact"]).env("RUST_BACKTRACE", "0");
    let printed = String::from_utf8(again.env(FOLDER, folder.path()).output().unwrap().stderr).unwrap();
    for said in [printed, std::fs::read_to_string(options_on(folder.path()).log_file().unwrap()).unwrap()] {
        assert!(said.contains("background.rs:") && !said.contains("watches"), "{said}");
    }
}

/// A window with a report dismissed just now, by a clock that stands still.
async fn just_decided(s: &Setting) -> (Desk, String) {
    let reported = s.stranger_is_reported().await;
    let window = s.host.another_desk_with(|options| options.grace = Duration::from_secs(10)).await;
    window.decide(DecideRequest::new(s.community, reported.account.as_str(), Intent::Dismiss)).await.unwrap();
    (window, reported.report)
}

async fn finish(window: &Desk) {
    let finished = window.run_until(window.finish_sending(Duration::from_secs(3_600)));
    tokio::time::timeout(Duration::from_secs(120), finished).await.expect("it went on waiting");
}

#[tokio::test]
async fn quitting_sends_a_decision_that_is_still_in_its_grace_period() {
    let s = Setting::on(Kind::Mastodon46).await;
    let (window, report) = just_decided(&s).await;
    window.end_grace().await.unwrap();
    finish(&window).await;
    assert!(!s.server.is_open(&report));
    assert_eq!(window.outbox().await.unwrap(), []);
}

#[tokio::test]
async fn closing_waits_out_the_grace_period_and_sends_nothing_before_its_end() {
    let s = Setting::on(Kind::Mastodon46).await;
    let (window, report) = just_decided(&s).await;
    let time_passes = async {
        tokio::time::sleep(Duration::from_millis(500)).await;
        assert!(s.server.is_open(&report));
        s.host.clock.advance(TimeDelta::seconds(10));
    };
    tokio::join!(finish(&window), time_passes);
    assert!(!s.server.is_open(&report));
}

#[tokio::test]
async fn quitting_does_not_wait_for_a_server_that_is_out_of_reach() {
    let s = Setting::on(Kind::Mastodon46).await;
    let (window, _) = just_decided(&s).await;
    s.server.wire().go_offline().await;
    window.end_grace().await.unwrap();
    finish(&window).await;
    assert_eq!(window.outbox().await.unwrap().len(), 1);
}
