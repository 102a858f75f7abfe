//! A desktop of one test's own: a display, a session bus, an unlocked keyring and a WebDriver.

use std::fs::File;
use std::net::TcpListener;
use std::path::{Path, PathBuf};
use std::process::{Child, Command, Stdio};
use std::sync::LazyLock;
use tempfile::TempDir;

/// Cargo builds no other package's program for a test, so the first window does.
pub(super) static PROGRAM: LazyLock<PathBuf> = LazyLock::new(|| {
    let mut build = Command::new(env!("CARGO"));
    build.args(["build", "--quiet", "--workspace", "--bin", "anteroom-desktop"]).current_dir(root());
    for (name, _) in std::env::vars()
        .filter(|(name, _)| name.starts_with("CARGO_PKG_") || name.starts_with("CARGO_MANIFEST_"))
    {
        build.env_remove(name);
    }
    assert!(build.status().expect("cargo starts").success(), "anteroom-desktop does not build");
    profile_folder().join("anteroom-desktop")
});

pub(super) fn root() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR")).parent().expect("the tests lie in the workspace")
}

/// `target/debug`, wherever that is.
pub(super) fn profile_folder() -> PathBuf {
    let test = std::env::current_exe().expect("the test has a path");
    test.ancestors().nth(2).expect("a test lies in deps/").to_owned()
}

pub(super) struct Desktop {
    pub port: u16,
    session: Child,
    home: TempDir,
}

impl Desktop {
    pub fn start() -> Self {
        let home = TempDir::new().expect("a temporary folder");
        let port =
            TcpListener::bind("127.0.0.1:0").and_then(|free| free.local_addr()).expect("a port").port();
        let log = File::create(home.path().join("log")).expect("a log file");
        let session = Command::new("xvfb-run")
            // Two that search for a free display from the same number can pick the same one.
            .args(["--server-num", &port.to_string(), "--auto-servernum"])
            .args(["--server-args", "-screen 0 1920x1200x24", "dbus-run-session", "--"])
            .args(["sh", "-c", include_str!("desktop.sh"), "desktop", &port.to_string()])
            .env_clear()
            .envs(std::env::var_os("PATH").map(|path| ("PATH", path)))
            .envs(["HOME", "XDG_RUNTIME_DIR"].map(|name| (name, home.path())))
            .envs([("TAURI_WEBVIEW_AUTOMATION", "true"), ("LANG", "C.UTF-8"), ("NO_AT_BRIDGE", "1")])
            // With no graphics card, compositing only burns processor time.
            .env("WEBKIT_DISABLE_COMPOSITING_MODE", "1")
            .stdin(Stdio::piped())
            .stdout(Stdio::null())
            .stderr(log)
            .spawn()
            .expect("xvfb-run starts (`cargo xtask test` installs what the window tests need)");
        Self { port, session, home }
    }

    pub fn home(&self) -> &Path {
        self.home.path()
    }

    pub fn read(&self, file: &str) -> String {
        std::fs::read_to_string(self.home().join(file)).unwrap_or_default()
    }
}

impl Drop for Desktop {
    fn drop(&mut self) {
        // `wait` closes the session's standard input, which ends it.
        let _ = self.session.wait();
    }
}
