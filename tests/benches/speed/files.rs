//! One file of a million posts: import, `check`, waves, and the threshold sliders.

use crate::generate;
use crate::table::{self, median, megabytes, time};
use anteroom_connectors::files::Records;
use anteroom_desk::{Desk, Options};
use anteroom_engine::model::Record;
use anteroom_tests::bench::slider;
use anteroom_tests::program::binary;
use std::path::Path;
use std::process::{Command, Stdio};
use std::time::{Duration, Instant};

const RUNS: usize = 3;
const MEMORY_LIMIT: u64 = 250_000_000;
const FRAME: Duration = Duration::from_millis(16);
const SCHEMA: &str = "CREATE TABLE posts (id TEXT PRIMARY KEY, author, thread, date, content, label, account_created_at, reputation); \
                      CREATE INDEX by_author ON posts (author); CREATE INDEX by_thread ON posts (thread, date);";

/// Resident, so far. It is 0 where the system does not tell it as Linux does.
pub fn peak_memory(process: u32) -> u64 {
    let status = std::fs::read_to_string(format!("/proc/{process}/status")).unwrap_or_default();
    let kilobytes = status
        .lines()
        .find_map(|line| line.strip_prefix("VmHWM:")?.split_whitespace().next()?.parse::<u64>().ok());
    kilobytes.unwrap_or(0) * 1024
}

/// Its time, and its peak memory.
fn run(command: &mut Command) -> (Duration, u64) {
    let started = Instant::now();
    let mut child = command.stdout(Stdio::null()).spawn().unwrap();
    let mut peak = 0;
    loop {
        peak = peak.max(peak_memory(child.id()));
        if let Some(status) = child.try_wait().unwrap() {
            assert!(status.success(), "{command:?}");
            return (started.elapsed(), peak);
        }
        std::thread::sleep(Duration::from_millis(5));
    }
}

fn import(file: &Path, data: &Path) -> (Duration, u64) {
    std::fs::remove_dir_all(data).ok();
    run(Command::new(binary("anteroom"))
        .arg("--data-dir")
        .arg(data)
        .arg("import")
        .arg(file)
        .args(["--community", "One"]))
}

fn import_with_sqlite(file: &Path, database: &Path) -> Duration {
    std::fs::remove_file(database).ok();
    run(Command::new("sqlite3")
        .arg(database)
        .arg(SCHEMA)
        .arg(format!(".import --csv --skip 1 '{}' posts", file.display())))
    .0
}

fn check(file: &Path) -> Duration {
    run(Command::new(binary("anteroom")).args(["check", "--json"]).arg(file)).0
}

fn find_waves(file: &Path) -> Duration {
    let records = Records::open(file, &Default::default()).unwrap().map(Result::unwrap);
    let posts: Vec<_> = records
        .filter_map(|record| if let Record::Post(post) = record { Some(post) } else { None })
        .collect();
    let started = Instant::now();
    assert!(!anteroom_engine::waves::find(&posts.iter().collect::<Vec<_>>()).is_empty());
    started.elapsed()
}

pub async fn measure(folder: &Path) {
    let [tenth, whole] = [100_000, 1_000_000].map(|posts| generate::table(folder, 0, posts, 0..posts));
    let data = folder.join("one");
    let (mut small, mut baseline, mut large, mut peak) = (Vec::new(), Vec::new(), Vec::new(), 0);
    for _ in 0..RUNS {
        small.push(import(&tenth, &data).0);
        baseline.push(import_with_sqlite(&whole, &folder.join("baseline.db")));
        let (took, memory) = import(&whole, &data);
        large.push(took);
        peak = memory.max(peak);
    }
    let large = median(large);
    table::at_most("Import 1,000,000 posts, against `sqlite3 .import`", large, median(baseline), 4.0);
    table::row("Its peak memory", &megabytes(peak), "", "", "under 250 MB", peak < MEMORY_LIMIT);
    table::at_most("Import, against 100,000 posts", large, median(small), 13.0);
    table::at_most(
        "`check`, against 100,000 posts",
        check(&whole),
        median((0..RUNS).map(|_| check(&tenth)).collect()),
        13.0,
    );
    table::at_most(
        "Wave detection, against 100,000 posts",
        find_waves(&whole),
        median((0..RUNS).map(|_| find_waves(&tenth)).collect()),
        13.0,
    );

    let mut options = Options::command_line();
    options.data_dir = Some(data.clone());
    let desk = Desk::open(options).await.unwrap();
    let slid = slider::measure(
        &desk,
        desk.find_community("One").await.unwrap(),
        &data.join(anteroom_store::DATABASE_FILE),
    )
    .await;
    let (faster, met) =
        (format!("{:.0}× faster", slid.times_faster()), slid.times_faster() >= 50.0 && slid.update <= FRAME);
    table::row(
        "A slider update at 1,000,000 posts, against one SQL query",
        &time(slid.update),
        &time(slid.sql),
        &faster,
        "50× faster, 16 ms",
        met,
    );
    table::alone("Reading that history once, when Thresholds opens", &time(slid.index));
    desk.close().await;
}
