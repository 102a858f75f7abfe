//! `cargo xtask test`: every linter and every test.

use crate::setup::{self, Purpose};
use crate::shell::{Outcome, built, cargo, npm, run};
use std::process::Command;
use std::time::Instant;

pub fn smoke() -> Outcome {
    run(&mut cargo("build --workspace --bin anteroom"))?;
    crate::smoke::run(&[built("anteroom")?])
}

fn itself(task: &str) -> Outcome<Command> {
    let mut command = Command::new(built("xtask")?);
    command.arg(task);
    Ok(command)
}

pub fn all() -> Outcome {
    setup::prepare(Purpose::Test)?;
    // Always `--workspace`: a narrower choice changes features, and so builds the dependencies a second time.
    let checks = [
        ("rustfmt", cargo("fmt --all --check")),
        ("ESLint and Prettier", npm("run lint")),
        ("svelte-check", npm("run check")),
        ("vitest", npm("test")),
        ("build", cargo("build --workspace --bins --exclude xtask")),
        ("smoke run", itself("smoke")?),
        // Each window test starts its own display, session bus and keyring.
        ("Rust and window tests", cargo("test --workspace --no-fail-fast")),
        ("clippy", cargo("clippy --workspace --all-targets -- --deny warnings")),
    ];
    let results = checks.map(|(name, mut command)| {
        let start = Instant::now();
        let outcome = run(&mut command).inspect_err(|problem| eprintln!("{problem}"));
        (name, outcome.is_ok(), start.elapsed())
    });
    eprintln!();
    for (name, passed, took) in &results {
        eprintln!("{:6} {name} ({} s)", if *passed { "ok" } else { "FAILED" }, took.as_secs());
    }
    let failed: Vec<&str> = results.iter().filter(|(_, passed, _)| !passed).map(|(name, ..)| *name).collect();
    if failed.is_empty() { Ok(()) } else { Err(format!("failed: {}", failed.join(", "))) }
}
