//! `cargo xtask`: builds, runs and tests Anteroom from a fresh clone. It has no dependencies, so it starts at once.

mod checks;
mod licences;
mod release;
mod setup;
mod shell;
mod smoke;

use setup::Purpose;
use shell::{Outcome, cargo, run};
use std::process::ExitCode;

const USAGE: &str = "Usage: cargo xtask TASK

  run [ARGUMENTS]   Build Anteroom and open its window
  test              Lint and test everything
  bench [PART]...   Measure release builds against their baselines: files, desk, window, wave, learning
  smoke [COMMAND]   Import, decide, undo, back up and restore with a built anteroom, named by its full path
  package           Build this system's installer
  licences          Check and print the licences of everything that is built in";

fn main() -> ExitCode {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    let arguments: Vec<&str> = arguments.iter().map(String::as_str).collect();
    let outcome = match arguments[..] {
        ["run", ref rest @ ..] => open_window(rest),
        ["test"] => checks::all(),
        ["bench", ref parts @ ..] => release::bench(parts),
        ["smoke"] => checks::smoke(),
        ["smoke", ref program @ ..] => smoke::run(program),
        ["package"] => release::package(),
        ["licences"] => licences::notices().map(|notices| print!("{notices}")),
        ["help" | "--help" | "-h"] => {
            println!("{USAGE}");
            Ok(())
        }
        _ => {
            eprintln!("{USAGE}");
            return ExitCode::from(2);
        }
    };
    outcome.map_or_else(
        |problem| {
            eprintln!("xtask: {problem}");
            ExitCode::FAILURE
        },
        |()| ExitCode::SUCCESS,
    )
}

fn open_window(arguments: &[&str]) -> Outcome {
    setup::prepare(Purpose::Build)?;
    // `cargo run` cannot take `--workspace`, and without it other features would rebuild every dependency.
    run(&mut cargo("build --workspace --bin anteroom-desktop --bin anteroom"))?;
    run(std::process::Command::new(shell::built("anteroom-desktop")?).args(arguments))
}
