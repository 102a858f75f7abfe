//! JSON records as the rows of a table. A nested key is a column with dots in its name, and replies nested in a
//! record are rows of their own.

use super::{Items, Shape};
use crate::files::cells::Row;
use crate::files::fields::{self, Fields};
use crate::files::header::Header;
use crate::files::names::{Assigned, Field, is_known, is_wrapper};
use crate::files::source::{Source, folded_name};
use crate::files::{FileError, limits};
use anteroom_engine::wording::count;
use std::collections::HashMap;

/// The columns are those of this many records, until a later one brings another.
const SAMPLE: usize = 1_000;
/// Some keys are ids, and never repeat. Past this many, only one that would be read is added.
const MAX_COLUMNS: usize = 500;
/// How many keys deep a column may be.
const DEPTH: usize = 6;
pub const REPLIES: [&str; 3] = ["replies", "children", "comments"];

pub struct Flattened {
    source: Source,
    pub items: Items,
    /// Each spelling of a name, with its column.
    columns: HashMap<String, usize>,
    /// Nested records, the next one last, each with its depth.
    waiting: Vec<(String, usize)>,
    /// How many rows the current one is nested in.
    pub depth: usize,
    skipped: u64,
    first_skipped: u64,
}

/// One record's values as JSON text.
#[derive(Default)]
struct Cells<'a> {
    by_column: Vec<&'a str>,
    replies: Vec<&'a str>,
}

impl Flattened {
    pub fn open(source: &Source, shape: &Shape, assigned: &Assigned) -> Result<(Self, Header), FileError> {
        let from_the_top = |columns| {
            let (source, items) = (source.clone(), Items::open(source, shape)?);
            Ok(Self { source, items, columns, waiting: Vec::new(), depth: 0, skipped: 0, first_skipped: 0 })
        };
        let (mut sample, mut header) = (from_the_top(HashMap::new())?, Header::of_keys(assigned));
        for _ in 0..SAMPLE {
            match sample.next_record(&mut header, None) {
                Ok(Some(_)) => {}
                Err(error) if header.places.lacking().is_some() => return Err(sample.items.pinpoint(error)),
                _ => break,
            }
        }
        header.from_first_row = sample.items.is_named_by_first_row();
        Ok((from_the_top(sample.columns)?, header))
    }

    pub fn notes(&self) -> Vec<String> {
        let (records, line) = (count(self.skipped, "record"), self.first_skipped);
        let skipped =
            format!("Skipped {records} with neither an author nor a text, the first on line {line}.");
        self.items.note.clone().into_iter().chain((self.skipped > 0).then_some(skipped)).collect()
    }

    pub fn advance(&mut self, header: &mut Header, row: &mut Row) -> Result<bool, FileError> {
        while let Some(is_post) = self.next_record(header, Some(row))? {
            if is_post {
                return Ok(true);
            } else if self.skipped == 0 {
                self.first_skipped = self.items.line;
            }
            self.skipped += 1;
        }
        Ok(false)
    }

    /// Says whether the record is a post.
    fn next_record(&mut self, header: &mut Header, row: Option<&mut Row>) -> Result<Option<bool>, FileError> {
        let nested = self.waiting.pop();
        if nested.is_none() && !self.items.advance()? {
            return Ok(None);
        }
        let (json, depth) = nested.as_ref().map_or((self.items.json(), 0), |(json, depth)| (json, *depth));
        let refuse = |cause: String| self.source.error_at(self.items.line, cause);
        if depth > limits::NESTING {
            return Err(refuse(format!("replies are nested deeper than the limit of {}", limits::NESTING)));
        }
        let (mut cells, known) = (Cells::default(), header.names.len());
        cells.gather(json, &mut String::new(), 0, header, &mut self.columns).map_err(refuse)?;
        if header.names.len() > known {
            header.place_again();
        }
        let filled = |column: &usize| cells.by_column.get(*column).is_some_and(|raw| !raw.is_empty());
        let is_post = [Field::Author, Field::Content]
            .iter()
            .any(|field| header.places.of(*field).columns.iter().any(filled));
        if let Some(row) = row {
            row.restart(self.items.line);
            for (column, raw) in cells.by_column.iter().enumerate() {
                match header.places.field_of(column).filter(|_| !raw.is_empty()) {
                    Some(_) => row.push(&fields::scalar(&header.names[column], raw).map_err(refuse)?),
                    None => row.push(""),
                }
            }
        }
        self.depth = depth;
        self.waiting.extend(cells.replies.iter().rev().map(|reply| ((*reply).to_owned(), depth + 1)));
        Ok(Some(is_post))
    }
}

impl<'a> Cells<'a> {
    /// `name` holds the keys that lead to `json`, each with a dot after it.
    fn gather(
        &mut self,
        json: &'a str,
        name: &mut String,
        depth: usize,
        header: &mut Header,
        columns: &mut HashMap<String, usize>,
    ) -> Result<(), String> {
        let start = name.len();
        for (key, raw) in Fields::parse_as_written(json)?.into_members() {
            name.truncate(start);
            let wraps = start == 0 && is_wrapper(&key);
            name.push_str(&key);
            if raw.starts_with('{') && depth < DEPTH {
                // The same field is inside one wrapper in a thread's first comment, and another in its replies.
                if wraps {
                    name.clear();
                } else {
                    name.push('.');
                }
                self.gather(raw, name, depth + 1, header, columns)?;
            } else if REPLIES.contains(&&*key)
                && raw.strip_prefix('[').is_some_and(|rest| rest.trim_start().starts_with('{'))
            {
                self.replies.extend(fields::items(&key, raw)?);
            } else if raw != "null" || header.is_assigned(name) {
                self.keep(name, raw, header, columns);
            }
        }
        Ok(())
    }

    fn keep(&mut self, name: &str, raw: &'a str, header: &mut Header, columns: &mut HashMap<String, usize>) {
        let column = match columns.get(name) {
            Some(column) => *column,
            None => {
                // `Body` in one record and `body` in the next are one column.
                let same = header.names.iter().position(|known| folded_name(known) == folded_name(name));
                let wanted = is_known(name) || header.is_assigned(name);
                if !wanted && columns.len() >= MAX_COLUMNS {
                    return;
                }
                let column = same.unwrap_or(header.names.len());
                header.names.extend(same.is_none().then(|| name.to_owned()));
                columns.extend((columns.len() < 2 * MAX_COLUMNS).then(|| (name.to_owned(), column)));
                column
            }
        };
        self.by_column.resize(self.by_column.len().max(column + 1), "");
        if raw != "null" {
            self.by_column[column] = raw;
        }
    }
}
