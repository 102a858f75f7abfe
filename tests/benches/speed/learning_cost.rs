//! What learning costs a decision. Twenty communities are worked twice: with no labels and nothing running, and with
//! every post of the first labelled, the other nineteen borrowing from it, and the background loop at work.

use crate::files::peak_memory;
use crate::generate;
use crate::table::{self, median, megabytes, time};
use anteroom_desk::*;
use anteroom_engine::plan::Intent;
use anteroom_store::DATABASE_FILE;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::time::{Duration, Instant};

/// The setting with which this program runs itself, so that each side's memory is a process's own.
pub const DECIDE_IN: &str = "decide-in";
const COMMUNITIES: u64 = 20;
const ROUNDS: usize = 3;
const DECISIONS: usize = 41;
const BETWEEN_DECISIONS: Duration = Duration::from_millis(250);
const MORE_MEMORY: u64 = 50_000_000;

async fn open(folder: &Path) -> Desk {
    let mut options = Options::command_line();
    options.data_dir = Some(folder.to_owned());
    Desk::open(options).await.unwrap()
}

async fn import(desk: &Desk, community: u64, path: PathBuf) {
    let community = format!("Community {community}");
    desk.import(ImportRequest { path, community, policy: None, options: Default::default() }).await.unwrap();
}

/// Prints the median decision in microseconds, and the peak memory.
pub async fn decide_in(folder: &Path, learning: bool) {
    let desk = open(folder).await;
    let community = Some(desk.find_community("Community 0").await.unwrap());
    let deciding = async {
        let mut times = Vec::new();
        for n in 0..DECISIONS {
            let mut rows = desk
                .queue(QueueQuery { community, limit: Some(40), ..QueueQuery::default() })
                .await
                .unwrap()
                .rows;
            let row = rows.remove(n % rows.len());
            let request = DecideRequest::new(row.community, row.account, Intent::Approve);
            if learning {
                assert!(desk.advice(request.targets[0].clone()).await.unwrap().spam_score.is_some());
            }
            let started = Instant::now();
            let decided = desk.decide(request).await.unwrap();
            times.push(started.elapsed());
            desk.undo(decided.decision.unwrap()).await.unwrap();
            desk.send(None).await.unwrap();
            tokio::time::sleep(BETWEEN_DECISIONS).await;
        }
        println!("{} {}", median(times).as_micros(), peak_memory(std::process::id()));
    };
    if learning {
        desk.run_until(deciding).await
    } else {
        deciding.await
    }
    desk.close().await;
}

fn decide_apart(folder: &Path, learning: bool) -> (Duration, u64) {
    let mut command = Command::new(std::env::current_exe().unwrap());
    command.arg(format!("{DECIDE_IN}={}", folder.display())).args(learning.then_some("learning"));
    let printed = String::from_utf8(command.stderr(Stdio::inherit()).output().unwrap().stdout).unwrap();
    let (micros, peak) = printed.trim().split_once(' ').unwrap();
    (Duration::from_micros(micros.parse().unwrap()), peak.parse().unwrap())
}

pub async fn measure(scratch: &Path, posts: u64) {
    let (size, [plain, labelled]) =
        (posts / COMMUNITIES, ["plain", "labelled"].map(|name| scratch.join(name)));
    let desk = open(&plain).await;
    for n in 0..COMMUNITIES {
        import(&desk, n, generate::unlabelled_table(scratch, n, size)).await;
    }
    desk.catch_up(None).await.unwrap();
    desk.close().await;
    std::fs::create_dir_all(&labelled).unwrap();
    std::fs::copy(plain.join(DATABASE_FILE), labelled.join(DATABASE_FILE)).unwrap();

    let desk = open(&labelled).await;
    import(&desk, 0, generate::table(scratch, 0, size, 0..size)).await;
    desk.catch_up(None).await.unwrap();
    let (first, started) = (desk.find_community("Community 0").await.unwrap(), Instant::now());
    desk.learning_record(first).await.unwrap();
    table::alone(&format!("Learning from {size} labels, with the record"), &time(started.elapsed()));
    let started = Instant::now();
    desk.learn(None).await.unwrap();
    table::alone("Then 19 communities borrowing them, and scoring every open case", &time(started.elapsed()));
    desk.close().await;

    let rounds: Vec<_> =
        (0..ROUNDS).map(|_| [decide_apart(&plain, false), decide_apart(&labelled, true)]).collect();
    let [(time_without, memory_without), (time_with, memory_with)] = [0, 1].map(|side| {
        let (times, peaks) = rounds.iter().map(|round| round[side]).unzip();
        (median::<Duration>(times), median::<u64>(peaks))
    });
    table::at_most(
        &format!("A decision with {posts} posts and {size} labels, against none"),
        time_with,
        time_without,
        1.2,
    );
    let more = memory_with.saturating_sub(memory_without);
    table::row(
        "Its peak memory",
        &megabytes(memory_with),
        &megabytes(memory_without),
        &format!("{} more", megabytes(more)),
        &format!("at most {} more", megabytes(MORE_MEMORY)),
        more <= MORE_MEMORY,
    );
}
