//! The real window on a million posts, against an empty one. Linux only.

use crate::table::{self, median, megabytes, time};
use anteroom_tests::program::{Program, binary};
use anteroom_tests::stand_in::mastodon::{Mastodon, Version};
use anteroom_tests::stand_in::{StandIn, TestClock};
use anteroom_tests::window::Window;
use std::path::{Path, PathBuf};
use std::time::Duration;

const LAUNCHES: usize = 7;
const KEYS: usize = 60;
const FRAME: Duration = Duration::from_micros(16_700);

/// Notes how long each key takes until another account's name is on screen and that frame is drawn.
const TIME_KEYS: &str = "
    window.keyTimes = [];
    const shown = () => document.querySelector('[aria-label=Case] h2')?.textContent;
    addEventListener('keydown', () => {
        const [pressed, before] = [performance.now(), shown()];
        const drawn = () => keyTimes.push(performance.now() - pressed);
        const look = () => (shown() === before ? requestAnimationFrame(look) : setTimeout(drawn));
        requestAnimationFrame(look);
    }, true);";

/// A script that notes its process id and the time, and becomes the program.
fn launcher(data: &Path, name: &str, command: &str) -> PathBuf {
    let path = data.join(name);
    std::fs::write(&path, format!("#!/bin/sh\necho $$ $(date +%s%3N) > \"$HOME/started\"\nexec {command}\n"))
        .unwrap();
    assert!(std::process::Command::new("chmod").arg("+x").arg(&path).status().unwrap().success());
    path
}

/// The proportional set size of a process and all below it, so that shared libraries count once.
fn memory(process: &str) -> u64 {
    let read = |path: PathBuf| std::fs::read_to_string(path).unwrap_or_default();
    let totals = read(format!("/proc/{process}/smaps_rollup").into());
    let kilobytes = totals
        .lines()
        .find_map(|line| line.strip_prefix("Pss:")?.split_whitespace().next()?.parse::<u64>().ok());
    let is_child = |other: &std::fs::DirEntry| {
        read(other.path().join("status")).lines().any(|line| line.split_whitespace().eq(["PPid:", process]))
    };
    let children = std::fs::read_dir("/proc").unwrap().flatten().filter(is_child);
    kilobytes.unwrap_or(0) * 1024
        + children.map(|child| memory(&child.file_name().to_string_lossy())).sum::<u64>()
}

async fn ready(program: &Path) -> (Window, f64) {
    let window = Window::open_program(program).await;
    window.wait_for("performance.getEntriesByName('queue-ready').length").await;
    let at = window
        .script(
            "return performance.timeOrigin + performance.getEntriesByName('queue-ready')[0].startTime",
            &[],
        )
        .await;
    (window, at.as_f64().unwrap())
}

async fn launch(program: &Path) -> (Duration, u64) {
    let (window, ready_at) = ready(program).await;
    let started = std::fs::read_to_string(window.home().join("started")).unwrap();
    let (process, started_at) = started.trim().split_once(' ').unwrap();
    tokio::time::sleep(Duration::from_secs(3)).await;
    (Duration::from_secs_f64((ready_at - started_at.parse::<f64>().unwrap()) / 1e3), memory(process))
}

/// Each sync brings new reports, so that the queue really changes under the keys.
async fn keys_during_a_sync(data: &Path, anteroom: &str) -> Vec<Duration> {
    let server = Mastodon::start(&TestClock::default(), Version::V4_6);
    server.lift_rate_limit();
    let (member, token) = (server.add_member("olive"), server.token());
    let connect = ["connect", &server.address(), "--community", "Social", "--token-env", "TOKEN"];
    Program::on(data).with_variable("TOKEN", &token).json(&connect).await;
    let (window, _) = ready(&launcher(data, "syncing", &format!("env TOKEN={token} {anteroom}"))).await;
    let sync_on = "(async () => { for (;;) { await callDesk('sync', {}); window.syncs = (window.syncs ?? 0) + 1; await new Promise((go) => setTimeout(go, 500)); } })();";
    window.script(&format!("{TIME_KEYS} {sync_on}"), &[]).await;
    for key in 1..=KEYS {
        let stranger = server.add_stranger(&format!("far{key}"));
        server.add_report(&member, &server.add_post(&stranger, None, "Cheap watches"), true);
        tokio::time::sleep(Duration::from_millis(300)).await;
        window.press('j').await;
        window.wait_for(&format!("keyTimes.length >= {key}")).await;
    }
    window.wait_for("window.syncs > 5").await;
    let times: Vec<f64> = serde_json::from_value(window.script("return keyTimes", &[]).await).unwrap();
    times.into_iter().map(|milliseconds| Duration::from_secs_f64(milliseconds / 1e3)).collect()
}

pub async fn measure(data: &Path) {
    let command = format!("'{}' --data-dir '{}'", binary("anteroom-desktop").display(), data.display());
    let anteroom = launcher(data, "anteroom", &command);
    let empty = launcher(data, "empty", &format!("'{}'", binary("examples/empty-window").display()));
    let (mut ours, mut baseline) = (Vec::new(), Vec::new());
    for _ in 0..LAUNCHES {
        baseline.push(launch(&empty).await);
        ours.push(launch(&anteroom).await);
    }
    let medians = |runs: Vec<(Duration, u64)>| {
        let (times, sizes) = runs.into_iter().unzip();
        (median(times), median(sizes))
    };
    let (ours, baseline) = (medians(ours), medians(baseline));
    table::at_most("Launch to a usable queue, against an empty window", ours.0, baseline.0, 1.5);
    let ratio = ours.1 as f64 / baseline.1 as f64;
    table::row(
        "Memory of all processes, against that window",
        &megabytes(ours.1),
        &megabytes(baseline.1),
        &format!("{ratio:.2}×"),
        "at most 1.3×",
        ratio <= 1.3,
    );

    let mut keys = keys_during_a_sync(data, &command).await;
    keys.sort();
    let (usual, slow) = (keys[keys.len() / 2], keys[keys.len() * 95 / 100]);
    let both = format!("{} (95th percentile {})", time(usual), time(slow));
    table::row("Key press to next case drawn, during a sync", &both, "", "", "one frame", usual <= FRAME);
}
