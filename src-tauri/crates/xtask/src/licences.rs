//! `cargo xtask licences`: may everything that is built into Anteroom be shipped under MIT or Apache-2.0?

use crate::shell::{Outcome, cargo, root};
use std::collections::BTreeSet;
use std::process::Command;

/// MPL-2.0 reaches only its own files, which are used unchanged.
const ALLOWED: [&str; 14] = [
    "0BSD",
    "Apache-2.0",
    "Apache-2.0 WITH LLVM-exception",
    "BSD-2-Clause",
    "BSD-3-Clause",
    "BSL-1.0",
    "CC0-1.0",
    "ISC",
    "MIT",
    "MIT-0",
    "MPL-2.0",
    "Unicode-3.0",
    "Unlicense",
    "Zlib",
];

const LIST_SCRIPTS: &str = "
    for (const [path, { dev, optional, version }] of Object.entries(require('./package-lock.json').packages))
        if (path && !dev && !optional) {
            const { name, license } = JSON.parse(fs.readFileSync(`${path}/package.json`));
            console.log(`${name} v${version}|${license}`);
        }";

/// Reads an SPDX expression with one level of brackets, which is all that packages use.
fn is_allowed(expression: &str) -> bool {
    let one_of = |choices: &str| {
        choices.trim_matches(['(', ')', ' ']).split(" OR ").any(|name| ALLOWED.contains(&name.trim()))
    };
    expression.replace('/', " OR ").split(" AND ").all(one_of)
}

fn lines_of(command: &mut Command) -> Outcome<Vec<String>> {
    let output = command.output().map_err(|error| error.to_string())?;
    match output.status.success() {
        true => Ok(String::from_utf8_lossy(&output.stdout).lines().map(str::to_owned).collect()),
        false => Err(String::from_utf8_lossy(&output.stderr).into_owned()),
    }
}

/// Each package that this system's build holds, with its licence.
fn packages() -> Outcome<BTreeSet<(String, String)>> {
    let crates = lines_of(&mut cargo(
        "tree --package anteroom --package anteroom-desktop --edges normal,no-proc-macro --prefix none --format {p}|{l}",
    ))?;
    let scripts =
        lines_of(Command::new("node").args(["--eval", LIST_SCRIPTS]).current_dir(root().join("ui")))?;
    let pairs =
        crates.iter().chain(&scripts).filter_map(|line| line.trim_end_matches(" (*)").split_once('|'));
    Ok(pairs
        .filter(|(name, _)| !name.starts_with("anteroom"))
        .map(|(name, licence)| (name.to_owned(), licence.to_owned()))
        .collect())
}

pub fn notices() -> Outcome<String> {
    let packages = packages()?;
    if let Some((name, licence)) = packages.iter().find(|(_, licence)| !is_allowed(licence)) {
        return Err(format!("{name} is under \"{licence}\", which Anteroom cannot ship"));
    }
    let lines = packages.iter().map(|(name, licence)| format!("{name}: {licence}\n"));
    Ok(format!(
        "Anteroom is built with these Rust and JavaScript packages, unchanged, under their own licences.\n\n{}",
        lines.collect::<String>()
    ))
}
