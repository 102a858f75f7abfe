//! Prints the figures as a Markdown table.

use std::time::Duration;

pub fn heading() {
    println!("| Measure | Anteroom | Baseline | Ratio | Target |\n| --- | --- | --- | --- | --- |");
}

pub fn time(time: Duration) -> String {
    match time.as_secs_f64() {
        seconds if seconds >= 1.0 => format!("{seconds:.1} s"),
        seconds if seconds >= 0.1 => format!("{:.0} ms", seconds * 1e3),
        seconds => format!("{:.2} ms", seconds * 1e3),
    }
}

pub fn megabytes(bytes: u64) -> String {
    format!("{:.0} MB", bytes as f64 / 1e6)
}

pub fn row(measure: &str, ours: &str, baseline: &str, ratio: &str, target: &str, met: bool) {
    println!(
        "| {measure} | {ours} | {baseline} | {ratio} | {target}{} |",
        if met { "" } else { ": **missed**" }
    );
}

pub fn at_most(measure: &str, ours: Duration, baseline: Duration, limit: f64) {
    let ratio = ours.as_secs_f64() / baseline.as_secs_f64();
    row(
        measure,
        &time(ours),
        &time(baseline),
        &format!("{ratio:.2}×"),
        &format!("at most {limit}×"),
        ratio <= limit,
    );
}

pub fn alone(measure: &str, ours: &str) {
    row(measure, ours, "", "", "", true);
}

pub fn median<T: Ord + Copy>(mut values: Vec<T>) -> T {
    values.sort_unstable();
    values[values.len() / 2]
}
