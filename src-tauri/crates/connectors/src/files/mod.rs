//! Archives, tables, policies and phrase lists, as people save them.

mod aliases;
mod archive;
mod authors;
mod cells;
mod conventions;
mod dates;
mod delimited;
mod encoding;
mod entry;
mod export;
mod fields;
mod gaps;
mod header;
mod json;
mod limits;
mod lineage;
mod names;
mod numbers;
mod phrases;
mod profile;
mod repeats;
mod reports;
mod rows;
mod servers;
mod short_years;
mod source;
mod table;
mod threading;

pub use authors::AUTHOR_ID;
pub use export::write_record;
pub use gaps::Gap;
pub use phrases::read_phrases;
pub use servers::{ListedServer, ServerList, read_servers};
pub use table::has_derived_id;

use anteroom_engine::model::{Record, Time};
use archive::{Archive, Volume};
use json::{Holds, Shape};
use names::Assigned;
use rows::Sheet;
use serde::{Deserialize, Serialize};
use source::Source;
use std::collections::BTreeMap;
use std::ops::ControlFlow;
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

/// Everything that a person can say about how to read a file.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize, TS)]
#[serde(default)]
#[non_exhaustive]
pub struct ReadChoices {
    pub options: ReadOptions,
    /// `26-09-21` is in 2026.
    pub year_first: bool,
    /// The column to read each field from, such as `text` from `Message`. An empty name is no column.
    pub columns: BTreeMap<String, String>,
}

impl From<ReadOptions> for ReadChoices {
    fn from(options: ReadOptions) -> Self {
        Self { options, ..Self::default() }
    }
}

/// How a file is being read.
#[derive(Debug, Clone, Default, PartialEq, Serialize, TS)]
pub struct Layout {
    /// For people: "Archive", "Table separated by semicolons".
    pub format: String,
    pub encoding: String,
    /// A table's columns in order, or the keys of another program's JSON. Empty for an archive.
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

enum Opened {
    Archive(Volume),
    Table(Sheet),
}

fn open(path: &Path, choices: &ReadChoices) -> Result<(Source, Opened), FileError> {
    let source = Source::open(path, &choices.options, limits::FILE)?;
    let assigned = Assigned::new(&choices.columns).map_err(|cause| source.error(cause))?;
    Ok((
        source.clone(),
        match Shape::of(&source, &assigned)? {
            Some(shape) if shape.holds != Holds::Rows => Opened::Archive(Volume { source, shape, assigned }),
            shape => Opened::Table(Sheet { source, shape, assigned }),
        },
    ))
}

/// The columns that a person can choose among, even where the file cannot be read without a choice. An archive
/// has some only if its first posts have keys that are not an archive's.
pub fn read_columns(path: &Path, choices: &ReadChoices) -> Result<Vec<Column>, FileError> {
    const SAMPLE: u32 = 20_000;
    Ok(match open(path, choices)?.1 {
        Opened::Table(sheet) => sheet.rows()?.header.choosable_columns(),
        Opened::Archive(volume) => {
            let mut records = 0..SAMPLE;
            let more = |_: &fields::Fields, _| {
                records.next().map_or(ControlFlow::Break(()), |_| ControlFlow::Continue(()))
            };
            volume.each_record(more)?.header.choosable_columns()
        }
    })
}

impl Records {
    pub fn open(path: &Path, options: &ReadOptions) -> Result<Self, FileError> {
        Self::open_with(path, &options.clone().into())
    }

    pub fn open_with(path: &Path, choices: &ReadChoices) -> Result<Self, FileError> {
        let (source, opened) = open(path, choices)?;
        let reader = match opened {
            Opened::Archive(volume) => Reader::Archive(Box::new(Archive::open(volume, choices)?)),
            Opened::Table(sheet) => Reader::Table(Box::new(Table::open(sheet, choices)?)),
        };
        Ok(Self { source, reader, ended: false })
    }

    /// Its notes are complete once the last record has been read. They have the [`Self::gap`] only if columns
    /// were passed over, since otherwise nothing was misread.
    pub fn layout(&self) -> Layout {
        self.layout_with(self.gap().filter(|gap| !gap.ignored.is_empty()))
    }

    /// The layout's notes, and any [`Self::gap`].
    pub fn notes(&self) -> Vec<String> {
        self.layout_with(self.gap()).notes
    }

    fn layout_with(&self, gap: Option<Gap>) -> Layout {
        let mut layout = match &self.reader {
            Reader::Archive(archive) => archive.layout(),
            Reader::Table(table) => table.layout(),
        };
        layout.encoding = self.source.encoding.name().to_owned();
        layout.notes.splice(0..0, self.source.note.clone());
        layout.notes.extend(gap.map(|gap| gap.note));
        layout
    }

    /// What none of the posts read so far has had.
    pub fn gap(&self) -> Option<Gap> {
        match &self.reader {
            Reader::Archive(archive) => {
                archive.found.gap("each post stands alone", archive.aliases.ignored())
            }
            Reader::Table(table) => {
                table.found.gap("the file is read as one thread", table.rows.header.ignored())
            }
        }
    }

    /// From 0 to 1.
    pub fn progress(&self) -> f64 {
        match &self.reader {
            Reader::Archive(archive) => archive.items.progress(),
            Reader::Table(table) => table.rows.progress(),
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
            Reader::Archive(archive) => archive.next().map_err(|error| archive.items.pinpoint(error)),
            Reader::Table(table) => table.next().map_err(|error| match table.rows.json() {
                Some(json) => json.items.pinpoint(error),
                None => error,
            }),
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
