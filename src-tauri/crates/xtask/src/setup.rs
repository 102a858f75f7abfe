//! Installing what a task needs and the machine lacks.

use crate::shell::{Outcome, ask, npm, run};
use std::process::Command;

#[derive(Clone, Copy, PartialEq)]
pub enum Purpose {
    Build,
    Test,
    Bench,
}

/// How to tell that something is installed, on any Linux.
enum Sign {
    Program(&'static str),
    Library(&'static str),
}

use Sign::{Library, Program};

/// Each with the Debian package that provides it.
const TO_BUILD: &[(Sign, &str)] = &[
    (Program("cc"), "build-essential"),
    (Program("pkg-config"), "pkg-config"),
    (Library("openssl"), "libssl-dev"),
    (Library("dbus-1"), "libdbus-1-dev"),
    (Library("webkit2gtk-4.1"), "libwebkit2gtk-4.1-dev"),
    (Library("ayatana-appindicator3-0.1"), "libayatana-appindicator3-dev"),
    (Library("librsvg-2.0"), "librsvg2-dev"),
];

const TO_TEST: &[(Sign, &str)] = &[
    (Program("WebKitWebDriver"), "webkit2gtk-driver"),
    (Program("xvfb-run"), "xvfb"),
    (Program("xauth"), "xauth"),
    (Program("dbus-run-session"), "dbus"),
    (Program("gnome-keyring-daemon"), "gnome-keyring"),
];

const TO_BENCH: &[(Sign, &str)] = &[(Program("sqlite3"), "sqlite3")];

impl Sign {
    fn is_present(&self) -> bool {
        match self {
            Program(name) => std::env::split_paths(&std::env::var_os("PATH").unwrap_or_default())
                .any(|folder| folder.join(name).is_file()),
            Library(name) => ask("pkg-config", &["--exists", name]).is_some(),
        }
    }
}

pub fn prepare(purpose: Purpose) -> Outcome {
    node()?;
    if cfg!(target_os = "linux") {
        system_packages(purpose)?;
    } else {
        let tools =
            if cfg!(windows) { "the C++ build tools and WebView2" } else { "Xcode's command line tools" };
        eprintln!("On this system the build needs {tools}. If it fails, install them first.");
    }
    if purpose == Purpose::Test
        && ["fmt", "clippy"].iter().any(|tool| ask(env!("CARGO"), &[tool, "--version"]).is_none())
    {
        eprintln!("Installing rustfmt and clippy.");
        run(Command::new("rustup").args(["component", "add", "rustfmt", "clippy"]))?;
    }
    npm_packages()
}

fn node() -> Outcome {
    let found = ask("node", &["--version"]).unwrap_or_else(|| "none".into());
    let version: Vec<u32> =
        found.trim_start_matches('v').split('.').map_while(|part| part.parse().ok()).collect();
    if version < vec![20, 19] {
        return Err(format!(
            "the UI is built with Node 20.19 or later (found: {found}). Install it and try again"
        ));
    }
    Ok(())
}

fn system_packages(purpose: Purpose) -> Outcome {
    let needed = TO_BUILD.iter().chain(if purpose == Purpose::Build { &[] } else { TO_TEST });
    let needed = needed.chain(if purpose == Purpose::Bench { TO_BENCH } else { &[] });
    let missing: Vec<&str> =
        needed.filter(|(sign, _)| !sign.is_present()).map(|(_, package)| *package).collect();
    if missing.is_empty() {
        return Ok(());
    }
    let names = missing.join(" ");
    if !Program("apt-get").is_present() {
        return Err(format!(
            "install your system's equivalents of these Debian packages, and try again: {names}"
        ));
    }
    eprintln!("Installing the Debian packages that are missing: {names}");
    let apt = || {
        let is_root = ask("id", &["-u"]).as_deref() == Some("0");
        let mut command = Command::new(if is_root { "env" } else { "sudo" });
        command.args(["DEBIAN_FRONTEND=noninteractive", "apt-get"]);
        command
    };
    // One unreachable source fails the update, and the packages may well come from another.
    if let Err(problem) = run(apt().arg("update")) {
        eprintln!("{problem}. Trying with the lists already here.");
    }
    run(apt().args(["install", "--yes", "--no-install-recommends"]).args(&missing))
        .map_err(|problem| format!("{problem}. Install these as an administrator, and try again: {names}"))
}

fn npm_packages() -> Outcome {
    if npm("ls --include=dev").output().is_ok_and(|listing| listing.status.success()) {
        return Ok(());
    }
    eprintln!("Installing the UI's npm packages into ui/node_modules.");
    run(&mut npm("ci --include=dev --no-audit --no-fund"))
}
