//! Archives, tables, policies and phrase lists, as people save them.

mod archive;
mod cells;
mod conventions;
mod dates;
mod encoding;
mod export;
mod fields;
mod header;
mod limits;
mod lineage;
mod numbers;
mod phrases;
mod source;
mod table;

pub use export::write_record;
pub use phrases::read_phrases;

use anteroom_engine::model::{Record, Time};
use archive::Archive;
use serde::{Deserialize, Serialize};
use source::Source;
use std::path::Path;
use table::Table;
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
pub struct Records {
    source: Source,
    reader: Reader,
    ended: bool,
}

enum Reader {
    Archive(Box<Archive>),
    Table(Box<Table>),
}

impl Records {
    pub fn open(path: &Path, options: &ReadOptions) -> Result<Self, FileError> {
        let source = Source::open(path, options, limits::FILE)?;
        let reader = if archive::is_archive(&source)? {
            Reader::Archive(Box::new(Archive::open(&source, options)))
        } else {
            Reader::Table(Box::new(Table::open(&source, options)?))
        };
        Ok(Self { source, reader, ended: false })
    }

    /// Its notes are complete once the last record has been read.
    pub fn layout(&self) -> Layout {
        let mut layout = match &self.reader {
            Reader::Archive(archive) => archive.layout(),
            Reader::Table(table) => table.layout(),
        };
        layout.encoding = self.source.encoding.name().to_owned();
        layout.notes.splice(0..0, self.source.note.clone());
        layout
    }

    /// From 0 to 1.
    pub fn progress(&self) -> f64 {
        match &self.reader {
            Reader::Archive(archive) => archive.progress(),
            Reader::Table(table) => table.progress(),
        }
    }
}

impl Iterator for Records {
    type Item = Result<Record, FileError>;

    fn next(&mut self) -> Option<Self::Item> {
        if self.ended {
            return None;
        }
        let next = match &mut self.reader {
            Reader::Archive(archive) => archive.next(),
            Reader::Table(table) => table.next(),
        };
        self.ended = !matches!(next, Ok(Some(_)));
        next.transpose()
    }
}

/// A small text file, such as a policy, decoded and with its line ends made `\n`.
pub fn read_text(path: &Path, options: &ReadOptions) -> Result<String, FileError> {
    let mut lines = Source::open(path, options, limits::TEXT_FILE)?.lines();
    let mut text = String::new();
    while lines.advance()? {
        text.push_str(lines.line());
        text.push('\n');
    }
    Ok(text)
}

/// A time as `--now` takes it: RFC 3339, Unix seconds, or another spelling that cannot be misread.
pub fn parse_time(text: &str) -> Result<Time, String> {
    let cause = match dates::read(text.trim(), dates::Bare::Unix) {
        Ok(dates::Date { reading: conventions::Reading::Either(..), .. }) => {
            "could have the day or the month first. Write the year first, as in 2026-09-21"
        }
        Ok(dates::Date { reading, .. }) => return Ok(reading.first()),
        Err(cause) => cause,
    };
    Err(format!("{} {cause}", source::shown(text)))
}
