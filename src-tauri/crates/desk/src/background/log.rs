//! A small log in the data folder, for what goes wrong while nobody is looking. It takes only lines written for
//! it: a server's words, a library's tracing and a panic's message can all quote a post or a token.

use crate::{Desk, Options, Result};
use std::backtrace::{Backtrace, BacktraceStatus};
use std::fs::{DirBuilder, OpenOptions};
use std::io::Write;
use std::path::{Path, PathBuf};

/// Past this the log becomes the one older file, and starts again.
const MAX_BYTES: u64 = 256 * 1024;

impl Options {
    pub fn log_file(&self) -> Result<PathBuf> {
        Ok(self.folder()?.join("logs").join("anteroom.log"))
    }

    /// Adds a line, which must hold no token and no post's text. A log that cannot be written is no error.
    pub fn log(&self, line: &str) {
        if let Ok(path) = self.log_file() {
            append(&path, line).ok();
        }
    }

    /// From now on a panic anywhere in this program is logged and printed by its place alone.
    pub fn log_panics(&self) {
        let path = self.log_file().ok();
        std::panic::set_hook(Box::new(move |panic| {
            let place = panic.location().map(ToString::to_string).unwrap_or_default();
            let line = format!("Anteroom {} panicked at {place}", env!("CARGO_PKG_VERSION"));
            if let Some(path) = &path {
                append(path, &line).ok();
            }
            writeln!(std::io::stderr(), "{line}").ok();
            let backtrace = Backtrace::capture();
            if backtrace.status() == BacktraceStatus::Captured {
                writeln!(std::io::stderr(), "{backtrace}").ok();
            }
        }));
    }
}

impl Desk {
    /// See [`Options::log_panics`].
    pub fn log_panics(&self) {
        self.options.log_panics();
    }
}

/// The file is open only for a moment, so that several programs can share it and any of them can rename it.
fn append(path: &Path, line: &str) -> std::io::Result<()> {
    let (mut folders, mut options) = (DirBuilder::new(), OpenOptions::new());
    #[cfg(unix)]
    {
        std::os::unix::fs::DirBuilderExt::mode(&mut folders, 0o700);
        std::os::unix::fs::OpenOptionsExt::mode(&mut options, 0o600);
    }
    folders.recursive(true).create(path.parent().unwrap_or(path))?;
    if path.metadata().is_ok_and(|log| log.len() >= MAX_BYTES) {
        // Windows refuses while a viewer holds either file. The next line tries again.
        std::fs::rename(path, path.with_extension("old.log")).ok();
    }
    let line: String = line.chars().take(1_000).map(|c| if c.is_control() { ' ' } else { c }).collect();
    let line = format!("{} {line}\n", chrono::Utc::now().format("%Y-%m-%dT%H:%M:%SZ"));
    options.create(true).append(true).open(path)?.write_all(line.as_bytes())
}
