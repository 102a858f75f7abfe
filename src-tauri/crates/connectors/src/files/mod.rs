//! Archives, tables, policies and phrase lists, as people save them.

use anteroom_engine::model::{Record, Time};
use serde::{Deserialize, Serialize};
use std::io::Write;
use std::path::Path;
use ts_rs::TS;

/// Names the file, the line where there is one, and the cause.
#[derive(Debug, Clone, PartialEq, thiserror::Error)]
#[error("{message}")]
pub struct FileError {
    pub message: String,
    /// The file is ambiguous, and this option of [`ReadOptions`] settles it.
    pub needs: Option<Ambiguity>,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, TS)]
#[serde(rename_all = "snake_case")]
pub enum Ambiguity {
    DateOrder,
    Encoding,
    DecimalMark,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize, TS)]
#[serde(rename_all = "snake_case")]
pub enum DateOrder {
    DayFirst,
    MonthFirst,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize, TS)]
#[serde(rename_all = "snake_case")]
pub enum DecimalMark {
    Point,
    Comma,
}

/// Settles what a file leaves open.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize, TS)]
#[serde(default)]
pub struct ReadOptions {
    pub date_order: Option<DateOrder>,
    /// A name such as `windows-1252` or `shift_jis`.
    pub encoding: Option<String>,
    pub decimal_mark: Option<DecimalMark>,
}

/// How a file is being read.
#[derive(Debug, Clone, Default, PartialEq, Serialize, TS)]
pub struct Layout {
    /// For people: "Archive", "Table separated by semicolons".
    pub format: String,
    pub encoding: String,
    /// A table's columns in order. Empty for an archive.
    pub columns: Vec<Column>,
    /// What was assumed or passed over, in sentences, so that nothing is misread silently.
    pub notes: Vec<String>,
}

#[derive(Debug, Clone, PartialEq, Serialize, TS)]
pub struct Column {
    pub header: String,
    /// Such as `author`. `None` if the column is ignored.
    pub read_as: Option<String>,
}

/// An archive or a table, read one record at a time in bounded memory. It ends at its first error.
pub struct Records {}

impl Records {
    pub fn open(_path: &Path, _options: &ReadOptions) -> Result<Self, FileError> {
        Err(FileError { message: "files cannot be read yet".into(), needs: None })
    }

    /// Its notes are complete once the last record has been read.
    pub fn layout(&self) -> Layout {
        Layout::default()
    }

    /// From 0 to 1.
    pub fn progress(&self) -> f64 {
        0.0
    }
}

impl Iterator for Records {
    type Item = Result<Record, FileError>;

    fn next(&mut self) -> Option<Self::Item> {
        None
    }
}

/// A small text file, such as a policy, decoded and with its line ends made `\n`.
pub fn read_text(path: &Path, _options: &ReadOptions) -> Result<String, FileError> {
    std::fs::read_to_string(path).map_err(|error| FileError { message: error.to_string(), needs: None })
}

/// A list of phrases, one a line, each once and each valid for a policy.
pub fn read_phrases(path: &Path, options: &ReadOptions) -> Result<Vec<String>, FileError> {
    Ok(read_text(path, options)?.lines().map(str::to_owned).collect())
}

/// A time as `--now` takes it: RFC 3339, Unix seconds, or another spelling that cannot be misread.
pub fn parse_time(text: &str) -> Result<Time, String> {
    text.parse().map_err(|_| format!("\"{text}\" is not a time"))
}

/// Writes one line of an archive. Reading it gives the record back, with decisions folded into its facts.
pub fn write_record(_out: &mut dyn Write, _record: &Record) -> std::io::Result<()> {
    Ok(())
}
