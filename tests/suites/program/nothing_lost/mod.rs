//! Kills, full disks, locks and wrong clocks.

mod background;
mod backups;
mod forgetting;
mod opening;

use crate::conformance::Setting;
use crate::garden::{POLICY, garden};
use anteroom_desk::*;
use anteroom_engine::plan::Intent;
use anteroom_store::DATABASE_FILE;
use anteroom_tests::host::{Host, token_variable};
use anteroom_tests::program::Program;
use anteroom_tests::stand_in::{Fault, Kind};
use chrono::TimeDelta;
use sqlx::sqlite::SqliteConnectOptions;
use sqlx::{ConnectOptions, Connection, SqliteConnection};
use std::path::{Path, PathBuf};
use std::time::Duration;

async fn raw(data_dir: &Path) -> SqliteConnection {
    SqliteConnectOptions::new().filename(data_dir.join(DATABASE_FILE)).connect().await.unwrap()
}

/// As another program would.
async fn run_sql(data_dir: &Path, statements: &'static str) {
    let mut connection = raw(data_dir).await;
    sqlx::raw_sql(statements).execute(&mut connection).await.unwrap();
    connection.close().await.unwrap();
}

async fn assert_sound(host: &Host) {
    let verdict: String = sqlx::query_scalar("PRAGMA integrity_check")
        .fetch_one(&mut raw(&host.data_dir()).await)
        .await
        .unwrap();
    assert_eq!(verdict, "ok");
}

async fn names(host: &Host) -> Vec<String> {
    host.overview().await.unwrap().communities.into_iter().map(|community| community.name).collect()
}

/// Large enough to spill into the write-ahead log long before it commits.
fn big_table(host: &Host) -> PathBuf {
    let rows =
        (0..40_000).map(|n| format!("{n},author{},Post number {n}. {}\n", n % 4_000, "Words. ".repeat(30)));
    host.file("big.csv", "id,author,content\n".to_owned() + &rows.collect::<String>())
}

/// Kills the program once its open transaction has reached the disk.
async fn kill_while_writing(host: &mut Host, arguments: &[&str]) {
    host.restart().await;
    let log = host.data_dir().join(format!("{DATABASE_FILE}-wal"));
    let mut running = Program::on(&host.data_dir()).command(arguments).spawn().unwrap();
    while std::fs::metadata(&log).map_or(0, |log| log.len()) < 100_000 {
        assert_eq!(running.try_wait().unwrap(), None, "it finished before it could be killed");
        tokio::time::sleep(Duration::from_millis(1)).await;
    }
    running.kill().await.unwrap();
    host.restart().await;
    assert_sound(host).await;
}

#[tokio::test]
async fn an_import_that_is_killed_stores_nothing() {
    let (mut host, garden) = garden().await;
    let file = big_table(&host);
    kill_while_writing(&mut host, &["import", file.to_str().unwrap(), "--community", "Big"]).await;
    assert_eq!(names(&host).await, ["Garden"]);
    assert_eq!(host.queued(garden).await, ["deals", "newt"]);
}

#[tokio::test]
async fn an_import_that_is_cancelled_stores_nothing() {
    let (host, _) = garden().await;
    let request = ImportRequest {
        path: big_table(&host),
        community: "Big".into(),
        policy: None,
        options: Default::default(),
    };
    let mut events = host.subscribe();
    let cancel = async {
        while !matches!(events.recv().await, Ok(Event::Importing { .. })) {}
        host.cancel_import().await.unwrap();
    };
    assert_eq!(tokio::join!(host.import(request), cancel).0.unwrap_err().code, ErrorCode::Cancelled);
    assert_eq!(names(&host).await, ["Garden"]);
}

#[tokio::test]
async fn a_decision_that_is_killed_is_made_whole_or_not_at_all() {
    let (mut host, garden) = garden().await;
    // Stalls the decision's transaction after its journal entry and steps, just before its marks.
    let stall = "CREATE TABLE ballast (bytes); CREATE TRIGGER stall BEFORE INSERT ON accounts BEGIN \
                 INSERT INTO ballast VALUES (randomblob(8000000)); \
                 SELECT count(*) FROM (WITH RECURSIVE n(i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n) SELECT i FROM n); END";
    let mut connection = raw(&host.data_dir()).await;
    sqlx::raw_sql(stall).execute(&mut connection).await.unwrap();
    connection.close().await.unwrap();
    kill_while_writing(&mut host, &["spam", "Garden", "deals"]).await;
    assert_eq!(host.journal(JournalFilter::default()).await.unwrap(), []);
    assert_eq!(host.outbox().await.unwrap(), []);
    assert_eq!(host.reading(garden, "beans").await, "b1 [b2] [b3] b4");
}

#[tokio::test]
async fn a_sync_that_is_killed_misses_nothing() {
    let s = Setting::on(Kind::Lemmy).await;
    let newcomer = s.server.add_newcomer("newt");
    s.server.add_post(&newcomer, Some(&s.topic), "Mine did that from too much water.");
    let (reached, mut requests) = (std::sync::Arc::new(tokio::sync::Notify::new()), 0);
    let signal = reached.clone();
    s.server.wire().set_faults(move |_| {
        requests += 1;
        (requests == 4).then_some(Fault::Hang).inspect(|_| signal.notify_one())
    });
    let program = Program::on(&s.host.data_dir())
        .with_variable(&token_variable(&s.server.community()), &s.server.token());
    let mut running = program.command(&["sync", "--now", &s.host.now().to_rfc3339()]).spawn().unwrap();
    tokio::select! {
        () = reached.notified() => running.kill().await.unwrap(),
        status = running.wait() => panic!("it ended by itself: {status:?}"),
    }
    s.sync().await;
    assert_eq!(s.queued().await, [newcomer]);
}

/// A limit on file size makes the system refuse writes as a full disk does.
#[cfg(unix)]
#[tokio::test]
async fn a_disk_that_fills_up_gives_a_clear_error_and_loses_nothing() {
    let (mut host, garden) = garden().await;
    let file = big_table(&host);
    let mut limited = tokio::process::Command::new("sh");
    limited
        .args(["-c", "trap '' XFSZ; ulimit -f 2000; exec \"$@\"", "sh"])
        .arg(anteroom_tests::program::binary("anteroom"));
    let output = limited
        .arg("--data-dir")
        .arg(host.data_dir())
        .arg("import")
        .arg(file)
        .args(["--community", "Big"])
        .output()
        .await
        .unwrap();
    let error = String::from_utf8_lossy(&output.stderr);
    assert!(output.status.code() == Some(1) && error.contains("full"), "{error}");
    host.restart().await;
    assert_sound(&host).await;
    assert_eq!(names(&host).await, ["Garden"]);
    host.act(garden, "newt", Intent::Approve).await;
}

#[tokio::test]
async fn a_locked_database_can_be_read_and_a_decision_waits_its_turn() {
    let (host, garden) = garden().await;
    let mut other = raw(&host.data_dir()).await;
    sqlx::query("BEGIN IMMEDIATE").execute(&mut other).await.unwrap();
    assert_eq!(Program::on(&host.data_dir()).json(&["queue"]).await["total"], 2);
    let release = async {
        tokio::time::sleep(Duration::from_millis(200)).await;
        sqlx::query("ROLLBACK").execute(&mut other).await.unwrap();
    };
    tokio::join!(host.decide_on(garden, "newt", Intent::Approve), release);
    assert_eq!(host.queued(garden).await, ["deals"]);
}

#[tokio::test]
async fn a_read_only_database_refuses_a_decision_and_says_why() {
    let (host, _) = garden().await;
    host.close().await;
    // Root ignores permissions. A write version that SQLite does not know makes a file read-only for anyone.
    let path = host.data_dir().join(DATABASE_FILE);
    let mut bytes = std::fs::read(&path).unwrap();
    bytes[18] = 3;
    std::fs::write(&path, &bytes).unwrap();
    let ran = Program::on(&host.data_dir()).run(&["approve", "Garden", "newt"]).await;
    assert!(ran.status == 1 && ran.err.contains("cannot be written"), "{ran:?}");
    assert_eq!(std::fs::read(&path).unwrap(), bytes);
}

#[tokio::test]
async fn a_clock_that_jumps_strands_no_decision() {
    for jump in [TimeDelta::days(-400), TimeDelta::days(400)] {
        let s = Setting::on(Kind::Mastodon46).await;
        let reported = s.stranger_is_reported().await;
        let window = s.host.another_desk_with(|options| options.grace = Duration::from_secs(10)).await;
        window
            .decide(DecideRequest::new(s.community, reported.account.as_str(), Intent::Dismiss))
            .await
            .unwrap();
        let wrong =
            s.host.another_desk_with(|options| options.clock = Clock::fixed(s.host.now() + jump)).await;
        let sent = async {
            while s.server.is_open(&reported.report) {
                tokio::time::sleep(Duration::from_millis(20)).await;
            }
        };
        tokio::time::timeout(Duration::from_secs(120), wrong.run_until(sent)).await.unwrap();
        s.sync().await;
        assert_eq!(s.server.writes().len(), 1);
    }
}

#[tokio::test]
async fn a_window_and_the_command_line_can_decide_at_once() {
    let (host, _) = garden().await;
    let rows: String = (0..12).map(|n| format!("a{n},Hello {n}\n")).collect();
    let many =
        host.import_file(&host.file("many.csv", format!("author,content\n{rows}")), "Many", POLICY).await;
    let anteroom = Program::on(&host.data_dir());
    let in_terminals = futures::future::join_all(
        (0..6).map(async |n| anteroom.json(&["approve", "Many", &format!("a{n}")]).await),
    );
    let in_the_window = futures::future::join_all(
        (6..12).map(async |n| host.decide_on(many, &format!("a{n}"), Intent::Spam).await),
    );
    host.run_until(async { drop(tokio::join!(in_terminals, in_the_window)) }).await;
    host.settle(many).await;
    assert_eq!(host.queued(many).await, Vec::<String>::new());
    assert_eq!(host.journal(JournalFilter::default()).await.unwrap().len(), 12);
}

#[cfg(unix)]
#[tokio::test]
async fn only_their_owner_can_read_the_data_files() {
    use std::os::unix::fs::PermissionsExt;
    let (host, _) = garden().await;
    host.back_up(host.data_dir().join("copy.db")).await.unwrap();
    let files: Vec<PathBuf> =
        std::fs::read_dir(host.data_dir()).unwrap().flatten().map(|file| file.path()).collect();
    assert!(files.len() >= 4, "{files:?}");
    for path in files.iter().chain([&host.data_dir()]) {
        assert_eq!(std::fs::metadata(path).unwrap().permissions().mode() & 0o077, 0, "{path:?}");
    }
}
