//! Gives a JSON file's records one at a time, each as the text of one object.

use super::scanner::Scanner;
use super::shape::{Arrangement, Shape};
use crate::files::names::{INDEX, is_known};
use crate::files::source::{Lines, Source, trimmed};
use crate::files::{FileError, fields, limits};
use anteroom_engine::wording::count;
use serde_json::Value;

const UNEVEN: &str = "the columns do not have the same rows. Save the file as a list of records";

pub struct Items {
    reader: Reader,
    /// The record, unless it is a line as it stands.
    json: String,
    pub line: u64,
    number: u64,
    pub note: Option<String>,
}

enum Reader {
    Lines(Lines),
    Lists(Walk),
    ByRow(Scanner),
    /// One place in the file for each column, all moving together.
    ByColumn(Vec<(String, Scanner)>),
    ColumnLists(Vec<(String, Scanner)>),
}

struct Walk {
    scanner: Scanner,
    paths: Vec<Vec<String>>,
    /// The names of the values, where a record is a list of them. Without any, the first such list has them.
    columns: Vec<String>,
    /// For each object and list that is open, whether it is a list.
    open: Vec<bool>,
    /// The latest key of each open object.
    path: Vec<String>,
    /// The id of the object that has the list, such as a video's beside its comments.
    owner: Option<String>,
    /// The place in a data frame's list of row names.
    index: Option<Box<Scanner>>,
    named_by_first_row: bool,
}

impl Items {
    pub fn open(source: &Source, shape: &Shape) -> Result<Self, FileError> {
        let inside = || {
            let mut scanner = Scanner::new(source);
            scanner.take('[')?;
            scanner.take('{').map(|_| scanner)
        };
        let column = |index, opening| {
            let mut scanner = inside()?;
            for _ in 0..index {
                scanner.key()?;
                scanner.value(None)?;
            }
            let name = scanner.key()?.unwrap_or_default();
            scanner.take(opening).map(|_| (name, scanner))
        };
        let walk = |paths, columns, index| {
            let (scanner, open, path) = (Scanner::new(source), Vec::new(), Vec::new());
            Reader::Lists(Walk {
                scanner,
                paths,
                columns,
                open,
                path,
                owner: None,
                index,
                named_by_first_row: false,
            })
        };
        let reader = match shape.arrangement.clone() {
            Arrangement::Lines => Reader::Lines(source.lines()),
            Arrangement::Lists { paths, columns } => walk(paths, columns, None),
            Arrangement::Split { columns } => {
                let mut index = inside()?;
                while index.key()?.is_some_and(|key| key != INDEX) {
                    index.value(None)?;
                }
                index.take('[')?;
                walk(vec![vec!["data".into()]], columns, Some(Box::new(index)))
            }
            Arrangement::ByRow => Reader::ByRow(inside()?),
            Arrangement::ByColumn(columns) | Arrangement::ColumnLists(columns)
                if columns > limits::FRAME_COLUMNS =>
            {
                return Err(source.error(format!(
                    "a data frame saved column by column has a limit of {} columns. Save it with \
                     orient=\"records\"",
                    limits::FRAME_COLUMNS
                )));
            }
            Arrangement::ByColumn(columns) => {
                Reader::ByColumn((0..columns).map(|n| column(n, '{')).collect::<Result<_, _>>()?)
            }
            Arrangement::ColumnLists(columns) => {
                Reader::ColumnLists((0..columns).map(|n| column(n, '[')).collect::<Result<_, _>>()?)
            }
        };
        Ok(Self { reader, json: String::new(), line: 0, number: 0, note: shape.note.clone() })
    }

    pub fn advance(&mut self) -> Result<bool, FileError> {
        self.json.clear();
        self.number += 1;
        let line = match &mut self.reader {
            Reader::Lines(lines) => next_line(lines)?,
            Reader::Lists(walk) => walk.next(&mut self.json)?,
            Reader::ByRow(scanner) => match scanner.key()? {
                Some(key) => {
                    let line = scanner.line;
                    scanner.value(Some(&mut self.json))?;
                    if self.json.strip_prefix('{').is_some_and(|rest| rest.trim_start().starts_with('"')) {
                        self.json.insert_str(1, &format!("\"{INDEX}\":{},", Value::from(key)));
                    }
                    Some(line)
                }
                None => None,
            },
            Reader::ByColumn(columns) => across(columns, &mut self.json)?,
            Reader::ColumnLists(columns) => across_lists(columns, &mut self.json)?,
        };
        self.line = line.unwrap_or(self.line);
        if let Some(mended) = line.and_then(|_| without_nan(self.json())) {
            self.json = mended;
        }
        Ok(line.is_some())
    }

    pub fn json(&self) -> &str {
        match &self.reader {
            Reader::Lines(lines) if self.json.is_empty() => trimmed(lines.line()),
            _ => &self.json,
        }
    }

    pub fn owner(&self) -> Option<&str> {
        if let Reader::Lists(walk) = &self.reader { walk.owner.as_deref() } else { None }
    }

    pub fn is_named_by_first_row(&self) -> bool {
        matches!(&self.reader, Reader::Lists(walk) if walk.named_by_first_row)
    }

    pub fn format(&self) -> &'static str {
        if matches!(self.reader, Reader::Lines(_)) { "JSON Lines" } else { "JSON list" }
    }

    pub fn progress(&self) -> f64 {
        match &self.reader {
            Reader::Lines(lines) => lines.progress(),
            Reader::Lists(Walk { scanner, .. }) | Reader::ByRow(scanner) => scanner.progress(),
            Reader::ByColumn(columns) | Reader::ColumnLists(columns) => {
                columns.last().map_or(1.0, |(_, scanner)| scanner.progress())
            }
        }
    }

    /// Adds the record's number to an error about its line, since a whole list may be on that line.
    pub fn pinpoint(&self, error: FileError) -> FileError {
        if matches!(self.reader, Reader::Lines(_)) {
            return error;
        }
        let (line, record) = (format!(", line {}", self.line), self.number);
        let message = error.message.replacen(&format!("{line}:"), &format!("{line}, record {record}:"), 1);
        FileError { message, ..error }
    }
}

fn next_line(lines: &mut Lines) -> Result<Option<u64>, FileError> {
    while lines.advance()? {
        let line = trimmed(lines.line());
        if !(line.is_empty() || line.starts_with('#') || line.starts_with("//")) {
            return Ok(Some(lines.number()));
        }
    }
    Ok(None)
}

fn add_member(json: &mut String, name: &str) {
    json.push(if json.is_empty() { '{' } else { ',' });
    json.push_str(&Value::from(name).to_string());
    json.push(':');
}

fn across(columns: &mut [(String, Scanner)], json: &mut String) -> Result<Option<u64>, FileError> {
    let mut row = None;
    for (name, scanner) in columns.iter_mut() {
        let key = scanner.key()?;
        if *row.get_or_insert_with(|| key.clone()) != key {
            return Err(scanner.error(UNEVEN));
        } else if let Some(key) = key {
            if json.is_empty() {
                add_member(json, INDEX);
                json.push_str(&Value::from(key).to_string());
            }
            add_member(json, name);
            scanner.value(Some(json))?;
        }
    }
    json.push('}');
    Ok(row.flatten().map(|_| columns[0].1.line))
}

fn across_lists(columns: &mut [(String, Scanner)], json: &mut String) -> Result<Option<u64>, FileError> {
    let mut all_ended = None;
    for (name, scanner) in columns.iter_mut() {
        let ended = scanner.take(']')?;
        if *all_ended.get_or_insert(ended) != ended {
            return Err(scanner.error(UNEVEN));
        } else if !ended {
            add_member(json, name);
            scanner.value(Some(json))?;
        }
    }
    json.push('}');
    Ok((all_ended == Some(false)).then(|| columns[0].1.line))
}

impl Walk {
    /// Gives the record's line.
    fn next(&mut self, json: &mut String) -> Result<Option<u64>, FileError> {
        loop {
            let in_list = self.open.last().copied();
            if in_list == Some(false) && !self.next_key()? {
                continue;
            } else if in_list == Some(true) && self.scanner.take(']')? {
                self.open.pop();
                continue;
            }
            let Some(next) = self.scanner.peek()? else {
                return if self.open.is_empty() { Ok(None) } else { Err(self.scanner.cut_short()) };
            };
            let (line, here) = (self.scanner.line, self.paths.contains(&self.path));
            if next == '[' && self.open.len() < limits::NESTING {
                self.scanner.take('[')?;
                let of_values =
                    here && in_list == Some(true) && !matches!(self.scanner.peek()?, Some('{' | ']'));
                if !of_values {
                    self.open.push(true);
                } else if self.values(json)? {
                    return Ok(Some(line));
                }
            } else if here && next != 'n' {
                return self.scanner.value(Some(json)).map(|()| Some(line));
            } else if self.scanner.take('{')? {
                self.open.push(false);
                self.path.push(String::new());
                self.owner.take_if(|_| in_list != Some(false));
            } else {
                self.scanner.value(None)?;
            }
        }
    }

    /// Stops before a value that may lead to records. Says whether there was one before the object closed.
    fn next_key(&mut self) -> Result<bool, FileError> {
        self.path.pop();
        while let Some(key) = self.scanner.key()? {
            let is_id = key == "id" && !matches!(self.scanner.peek()?, Some('{' | '[' | 'n'));
            self.path.push(key);
            if self.paths.iter().any(|path| path.starts_with(&self.path)) {
                return Ok(true);
            }
            self.path.pop();
            let mut raw = String::new();
            self.scanner.value(is_id.then_some(&mut raw))?;
            if is_id {
                self.owner = fields::id("id", &raw).ok().flatten();
            }
        }
        self.open.pop();
        Ok(false)
    }

    /// Makes a record of a list of values, unless it is the one that names them.
    fn values(&mut self, json: &mut String) -> Result<bool, FileError> {
        let (mut values, mut bytes) = (Vec::new(), 0);
        while !self.scanner.take(']')? {
            if values.len() == limits::ITEMS {
                return Err(self
                    .scanner
                    .error(format!("this row has more values than the limit of {}", limits::ITEMS)));
            }
            let mut value = String::new();
            self.scanner.value(Some(&mut value))?;
            bytes += value.len();
            limits::check("this row", bytes, limits::LINE).map_err(|cause| self.scanner.error(cause))?;
            values.push(value);
        }
        if self.columns.is_empty() && self.name_columns(&values) {
            return Ok(false);
        } else if values.len() != self.columns.len() {
            let (values, columns) = (count(values.len(), "value"), count(self.columns.len(), "column"));
            return Err(self.scanner.error(format!("this row has {values}, and the file names {columns}")));
        }
        if let Some(index) = &mut self.index {
            add_member(json, INDEX);
            match index.peek()? {
                Some(']') => json.push_str("null"),
                _ => index.value(Some(json))?,
            }
        }
        for (name, value) in self.columns.iter().zip(&values) {
            add_member(json, name);
            json.push_str(value);
        }
        json.push('}');
        Ok(true)
    }

    /// Says whether the first row has the names. One with a number or a gap, and no known name, is a post.
    fn name_columns(&mut self, first: &[String]) -> bool {
        self.columns =
            first.iter().map(|raw| fields::scalar("", raw).unwrap_or_default().into_owned()).collect();
        self.named_by_first_row = first.iter().all(|raw| raw.starts_with('"'))
            || self.columns.iter().filter(|name| is_known(name)).count() > 1;
        if !self.named_by_first_row {
            self.columns = (1..=first.len()).map(|number| format!("column {number}")).collect();
        }
        self.named_by_first_row
    }
}

/// Python writes a gap as a bare `NaN`, which is not JSON.
fn without_nan(json: &str) -> Option<String> {
    if !json.contains("NaN") {
        return None;
    }
    let (mut mended, mut quoted) = (String::with_capacity(json.len() + 8), false);
    for piece in json.split_inclusive('"') {
        mended.push_str(&if quoted { piece.to_owned() } else { piece.replace("NaN", "null") });
        let escapes = piece.bytes().rev().skip(1).take_while(|byte| *byte == b'\\').count();
        quoted = !quoted || escapes % 2 == 1;
    }
    Some(mended)
}
