//! A desktop of one test's own: a display, a session bus, an unlocked keyring and a WebDriver.

use std::fs::File;
use std::net::TcpListener;
use std::path::{Path, PathBuf};
use std::process::{Child, Command, Stdio};

use tempfile::TempDir;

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
    pub fn start(variables: &[(&str, &str)]) -> Self {
        let home = TempDir::new().expect("a temporary folder");
        let port =
            TcpListener::bind("127.0.0.1:0").and_then(|free| free.local_addr()).expect("a port").port();
        let log = File::create(home.path().join("log")).expect("a log file");
        let session = Command::new("xvfb-run")
            // Two that search for a free display from the same number can pick the same one.
            .args(["--server-num", &port.to_string(), "--auto-servernum"])
            .args([
                "--server-args",
                &format!("-screen 0 1280x800x24 -fbdir {}", home.path().display()),
                "dbus-run-session",
                "--",
            ])
            .args(["sh", "-c", include_str!("desktop.sh"), "desktop", &port.to_string()])
            .env_clear()
            .envs(std::env::vars_os().filter(|(name, _)| name == "PATH" || name == "ANTEROOM_UI_DIR"))
            .envs(["HOME", "XDG_RUNTIME_DIR"].map(|name| (name, home.path())))
            .envs([("TAURI_WEBVIEW_AUTOMATION", "true"), ("LANG", "C.UTF-8"), ("NO_AT_BRIDGE", "1")])
            .envs(variables.iter().copied())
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

    /// Reads the display's own memory, an XWD file. WebDriver's screenshots wait for a repaint that may never come.
    pub fn photograph(&self, file: &Path) {
        let dump = std::fs::read(self.home().join("Xvfb_screen0")).expect("the display's memory");
        let field = |index: usize| u32::from_be_bytes(dump.as_chunks().0[index]);
        let (header, width, height, colours) = (field(0), field(4), field(5), field(19));
        let (pixels, _) = dump[(header + colours * 12) as usize..].as_chunks();
        let rgb: Vec<u8> = pixels.iter().flat_map(|&[blue, green, red, _]| [red, green, blue]).collect();
        let mut png =
            png::Encoder::new(File::create(file).expect("a file for the screenshot"), width, height);
        png.set_color(png::ColorType::Rgb);
        png.set_compression(png::Compression::Fastest);
        png.write_header().and_then(|mut png| png.write_image_data(&rgb)).expect("the screenshot is saved");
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
