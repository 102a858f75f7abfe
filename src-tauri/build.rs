//! Builds the UI that the program embeds, so that a plain `cargo build` or `cargo install` gives a whole window.

use std::path::Path;
use std::process::Command;
use std::time::SystemTime;

const NPM: &str = if cfg!(windows) { "npm.cmd" } else { "npm" };
const UI: &str = "../ui";
const SOURCES: [&str; 5] = ["src", "index.html", "package-lock.json", "vite.config.ts", "../icons/icon.svg"];

fn main() {
    let ui = Path::new(UI);
    for source in SOURCES {
        println!("cargo::rerun-if-changed={UI}/{source}");
    }
    if newest(&ui.join("dist/index.html"))
        < SOURCES.iter().filter_map(|source| newest(&ui.join(source))).max()
    {
        if !packages_are_installed() {
            npm(&["ci", "--include=dev", "--no-audit", "--no-fund"]);
        }
        npm(&["run", "build"]);
    }
    tauri_build::build();
}

/// When the file, or anything in the folder, last changed.
fn newest(path: &Path) -> Option<SystemTime> {
    let inside = path.read_dir().into_iter().flatten().flatten().filter_map(|entry| newest(&entry.path()));
    inside.chain(path.metadata().and_then(|file| file.modified())).max()
}

/// Not by the lock file's date, which every checkout changes.
fn packages_are_installed() -> bool {
    let listing = Command::new(NPM).args(["ls", "--include=dev"]).current_dir(UI).output();
    listing.is_ok_and(|listing| listing.status.success())
}

fn npm(args: &[&str]) {
    // Cargo reads a build script's standard output as instructions.
    let problem = match Command::new(NPM).args(args).current_dir(UI).stdout(std::io::stderr()).status() {
        Ok(status) if status.success() => return,
        Ok(_) => format!("`npm {}` failed in ui/. Its output is above.", args.join(" ")),
        Err(error) => {
            format!("npm could not be started ({error}). Install Node 20.19 or later, and build again.")
        }
    };
    eprintln!("{problem}");
    std::process::exit(1);
}
