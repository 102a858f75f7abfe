//! `cargo xtask bench` and `cargo xtask package`, which both start from a release build.

use crate::setup::{self, Purpose};
use crate::shell::{Outcome, ask, built, cargo, npm, root, run};
use crate::{licences, smoke};
use std::path::{Path, PathBuf};
use std::process::Command;

const BUNDLER: &str = "@tauri-apps/cli@2.13.1";
const MAX_PACKAGE_BYTES: u64 = 25_000_000;

pub fn bench(parts: &[&str]) -> Outcome {
    setup::prepare(Purpose::Bench)?;
    run(&mut cargo(
        "build --release --workspace --bin anteroom --bin anteroom-desktop --example empty-window",
    ))?;
    run(cargo("bench --workspace --bench speed --").args(parts))
}

/// A .deb on Linux, a disk image on macOS, an installer on Windows.
pub fn package() -> Outcome {
    setup::prepare(Purpose::Build)?;
    run(&mut cargo("build --locked --release --workspace --bin anteroom --bin anteroom-desktop"))?;
    let release = built("anteroom")?.ancestors().nth(2).ok_or("the build has no folder")?.join("release");
    let anteroom = release.join("anteroom").with_extension(std::env::consts::EXE_EXTENSION);
    smoke::run(&[&anteroom])?;

    // packaging/bundle.json names these files.
    let extras = root().join("target/package");
    let save = |name: &str, content: &[u8]| {
        std::fs::write(extras.join(name), content).map_err(|error| format!("{name}: {error}"))
    };
    std::fs::create_dir_all(&extras).map_err(|error| error.to_string())?;
    let host = ask("rustc", &["--print", "host-tuple"]).ok_or("rustc does not name this system")?;
    std::fs::copy(&anteroom, extras.join(format!("anteroom-{host}{}", std::env::consts::EXE_SUFFIX)))
        .map_err(|error| error.to_string())?;
    for shell in ["bash", "zsh", "fish"] {
        save(&format!("completions.{shell}"), &output_of(&anteroom, &["completions", shell])?)?;
    }
    save("anteroom.1", &output_of(&anteroom, &["manual"])?)?;
    save("third-party.txt", licences::notices()?.as_bytes())?;

    let kind = if cfg!(target_os = "macos") {
        "dmg"
    } else if cfg!(windows) {
        "nsis"
    } else {
        "deb"
    };
    let bundles = release.join("bundle").join(kind);
    std::fs::remove_dir_all(&bundles).ok();
    let mut bundle = npm(&format!(
        "exec --yes --package {BUNDLER} -- tauri bundle --bundles {kind} --config packaging/bundle.json"
    ));
    run(bundle.current_dir(root()))?;
    let files = bundles.read_dir().map_err(|error| format!("{}: {error}", bundles.display()))?.flatten();
    let package: PathBuf = files
        .map(|file| file.path())
        .find(|path| {
            path.is_file() && path.extension().is_some_and(|e| e == "deb" || e == "dmg" || e == "exe")
        })
        .ok_or("the bundler made no package")?;
    if kind == "deb" {
        recompress(&package, &extras.join("unpacked"))?;
    }
    let bytes = package.metadata().map_err(|error| error.to_string())?.len();
    println!("{} ({:.1} MB)", package.display(), bytes as f64 / 1e6);
    if bytes > MAX_PACKAGE_BYTES { Err("the package is larger than 25 MB".into()) } else { Ok(()) }
}

/// The bundler knows only gzip, and xz makes the package a third smaller.
fn recompress(package: &Path, scratch: &Path) -> Outcome {
    std::fs::remove_dir_all(scratch).ok();
    run(Command::new("dpkg-deb").arg("--raw-extract").args([package, scratch]))?;
    run(Command::new("dpkg-deb").args(["--root-owner-group", "-Zxz", "--build"]).args([scratch, package]))
}

fn output_of(program: &Path, arguments: &[&str]) -> Outcome<Vec<u8>> {
    let output = Command::new(program).args(arguments).output().ok().filter(|output| output.status.success());
    output.map(|output| output.stdout).ok_or_else(|| format!("`anteroom {}` failed", arguments.join(" ")))
}
