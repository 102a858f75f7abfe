//! The few options that the window takes.

use std::path::PathBuf;
use std::process::ExitCode;

const USAGE: &str = "Usage: anteroom-desktop [--data-dir DIR] [--hidden]

  --data-dir DIR   Keep the data here, not in ANTEROOM_DATA_DIR or the system's folder
  --hidden         Start in the tray, if staying in the tray is switched on

The command line is a program of its own: anteroom.";

#[derive(Default)]
pub struct Arguments {
    pub data_dir: Option<PathBuf>,
    pub hidden: bool,
}

impl Arguments {
    /// The error is the status to exit with, once help or a mistake has been printed.
    pub fn read() -> Result<Self, ExitCode> {
        let mut read = Self::default();
        let mut words = std::env::args_os().skip(1);
        while let Some(word) = words.next() {
            match &*word.to_string_lossy() {
                "--hidden" => read.hidden = true,
                "--data-dir" => {
                    read.data_dir =
                        Some(words.next().ok_or_else(|| refuse("--data-dir needs a folder"))?.into());
                }
                "--help" | "-h" => return Err(answer(USAGE)),
                "--version" | "-V" => {
                    return Err(answer(concat!("anteroom-desktop ", env!("CARGO_PKG_VERSION"))));
                }
                other => match other.strip_prefix("--data-dir=") {
                    Some(folder) => read.data_dir = Some(folder.into()),
                    None => return Err(refuse(&format!("there is no option \"{other}\""))),
                },
            }
        }
        Ok(read)
    }
}

fn answer(text: &str) -> ExitCode {
    println!("{text}");
    ExitCode::SUCCESS
}

fn refuse(cause: &str) -> ExitCode {
    eprintln!("anteroom-desktop: {cause}\n\n{USAGE}");
    ExitCode::from(2)
}
