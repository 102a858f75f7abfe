//! The real `anteroom` program.

use serde_json::Value;
use std::path::{Path, PathBuf};
use std::process::Stdio;
use tokio::process::Command;

/// A program of this workspace. Cargo builds only a package's own programs for its tests, so build these first,
/// as `cargo xtask test` does.
pub fn binary(name: &str) -> PathBuf {
    let tests = std::env::current_exe().unwrap();
    let built = tests
        .ancestors()
        .skip(1)
        .take(2)
        .map(|folder| folder.join(name).with_extension(std::env::consts::EXE_EXTENSION));
    built
        .into_iter()
        .find(|path| path.is_file())
        .unwrap_or_else(|| panic!("run `cargo build --workspace --bin {name}` first"))
}

#[derive(Debug)]
pub struct Ran {
    pub status: i32,
    pub out: String,
    pub err: String,
}

pub struct Program {
    data_dir: PathBuf,
    variables: Vec<(String, String)>,
}

impl Program {
    pub fn on(data_dir: &Path) -> Self {
        Self { data_dir: data_dir.to_owned(), variables: Vec::new() }
    }

    pub fn with_variable(mut self, name: &str, value: &str) -> Self {
        self.variables.push((name.to_owned(), value.to_owned()));
        self
    }

    pub fn command(&self, arguments: &[&str]) -> Command {
        let mut command = Command::new(binary("anteroom"));
        command.arg("--data-dir").arg(&self.data_dir).args(arguments).envs(self.variables.iter().cloned());
        command.stdin(Stdio::null()).stdout(Stdio::piped()).stderr(Stdio::piped()).kill_on_drop(true);
        command
    }

    pub async fn run(&self, arguments: &[&str]) -> Ran {
        let output = self.command(arguments).output().await.unwrap();
        let text = |bytes| String::from_utf8(bytes).unwrap();
        Ran { status: output.status.code().unwrap_or(-1), out: text(output.stdout), err: text(output.stderr) }
    }

    /// Runs with `--json`, and must succeed.
    pub async fn json(&self, arguments: &[&str]) -> Value {
        let ran = self.run(&[arguments, &["--json"]].concat()).await;
        assert_eq!(ran.status, 0, "{arguments:?}: {}", ran.err);
        serde_json::from_str(&ran.out).unwrap()
    }
}
