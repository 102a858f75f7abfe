//! A CSV or TSV file: one post a row, whose authors become local accounts.

use super::cells::Row;
use super::conventions::{self, Conventions, Kind, Visit, Written, is_absent};
use super::dates::Bare;
use super::header::{Field, Header};
use super::source::{Lines, Source, shown, trimmed};
use super::{FileError, Layout, ReadOptions, limits};
use anteroom_engine::model::{Account, Post, PostId, Record, Time};
use anteroom_engine::text::digest;
use std::collections::HashMap;

#[derive(Clone, Copy, Default, PartialEq)]
struct Facts {
    created_at: Option<Time>,
    reputation: Option<f64>,
}

pub struct Table {
    lines: Lines,
    header: Header,
    row: Row,
    conventions: Conventions,
    /// The thread of a row that names none.
    file_thread: String,
    authors: HashMap<Box<str>, Facts>,
    /// How often each row with no id has occurred, by its digest.
    occurrences: HashMap<u64, u32>,
    /// Waits while its author's record goes first.
    post: Option<Post>,
    first_short_row: Option<u64>,
}

impl Table {
    pub fn open(source: &Source, options: &ReadOptions) -> Result<Self, FileError> {
        let mut lines = source.lines();
        let header = Header::find(&mut lines)?;
        let again = source.clone();
        let survey = Box::new(move |kind, visit: Visit| survey(&again, kind, visit));
        Ok(Self {
            lines,
            row: Row::new(header.padded),
            header,
            conventions: Conventions::new(source, options, Bare::Spreadsheet, survey),
            file_thread: source.path.file_stem().unwrap_or_default().to_string_lossy().into_owned(),
            authors: HashMap::new(),
            occurrences: HashMap::new(),
            post: None,
            first_short_row: None,
        })
    }

    pub fn layout(&self) -> Layout {
        let mut notes = self.header.notes.clone();
        notes.extend(self.conventions.notes());
        notes.extend(self.first_short_row.map(|line| {
            format!("Some rows end early, the first on line {line}. Their last cells were taken as empty.")
        }));
        Layout {
            format: self.header.format.clone(),
            columns: self.header.columns(),
            notes,
            ..Layout::default()
        }
    }

    pub fn progress(&self) -> f64 {
        self.lines.progress()
    }

    pub fn next(&mut self) -> Result<Option<Record>, FileError> {
        if let Some(post) = self.post.take() {
            return Ok(Some(Record::Post(post)));
        }
        while self.row.read(&mut self.lines, self.header.delimiter)? {
            if self.header.is_repeated_by(&self.row) {
                continue;
            }
            self.check_shape().map_err(|cause| self.refuse(cause))?;
            let post = self.post()?;
            return Ok(Some(match self.changed_author()? {
                Some(account) => {
                    self.post = Some(post);
                    Record::Account(account)
                }
                None => Record::Post(post),
            }));
        }
        Ok(None)
    }

    fn refuse(&self, cause: String) -> FileError {
        self.lines.source.error_at(self.row.line, cause)
    }

    fn check_shape(&mut self) -> Result<(), String> {
        let (header, row) = (&self.header, &self.row);
        let (cells, columns) = (row.width(), header.names.len());
        let named = header.names.iter().rposition(|name| !name.is_empty()).map_or(0, |last| last + 1);
        let cut_off = |field| header.place(field).is_some_and(|place| place >= cells);
        if (columns..cells).any(|extra| !trimmed(row.cell(extra)).is_empty()) {
            return Err(format!(
                "this row has {cells} cells and the header has {columns}. Put quotation marks around any text \
                 that holds the separator"
            ));
        } else if cut_off(Field::Author) || cut_off(Field::Content) {
            return Err(format!(
                "this row has only {cells} of the header's {named} cells. Complete it, and put quotation marks \
                 around any text that holds a line break"
            ));
        } else if header.cell(row, Field::Author).is_empty() {
            return Err(format!("{} is empty, and every post needs an author", header.name(Field::Author)));
        } else if cells < named {
            self.first_short_row.get_or_insert(row.line);
        }
        for field in [Field::Id, Field::Author, Field::Thread, Field::Parent] {
            let (name, id) = (header.name(field), header.cell(row, field));
            limits::check(name, id.len(), limits::ID)?;
            if is_rounded(id) {
                return Err(format!(
                    "{name} {} is a long number that a spreadsheet has rounded, so different ones may now be \
                     equal. Export the file again with that column as text",
                    shown(id)
                ));
            }
        }
        limits::check("the post", header.cell(row, Field::Content).len(), limits::POST)
    }

    fn post(&mut self) -> Result<Post, FileError> {
        let (header, row) = (&self.header, &self.row);
        let cell = |field| header.cell(row, field);
        let label = conventions::label(cell(Field::Label)).map_err(|cause| {
            self.refuse(format!("{} {} {cause}", header.name(Field::Label), shown(cell(Field::Label))))
        })?;
        let thread = Some(cell(Field::Thread)).filter(|thread| !thread.is_empty());
        let mut post = Post {
            id: cell(Field::Id).into(),
            author: cell(Field::Author).into(),
            thread: thread.unwrap_or(&self.file_thread).into(),
            parent: Some(cell(Field::Parent)).filter(|parent| !is_absent(parent)).map(PostId::from),
            created_at: self.conventions.time(written(header, row, Field::Date))?,
            content: header.place(Field::Content).map_or("", |place| row.cell(place)).to_owned(),
            label,
            ..Post::default()
        };
        if is_absent(&post.id.0) {
            post.id = self.derived_id(&post);
        }
        Ok(post)
    }

    /// The same on every import, wherever in the file the row has moved and however its date is spelled.
    fn derived_id(&mut self, post: &Post) -> PostId {
        let time = post.created_at.map(|time| time.timestamp().to_string()).unwrap_or_default();
        let code = digest([&post.thread.0, &post.author.0, &time, trimmed(&post.content)]);
        let seen = self.occurrences.entry(u64::from_str_radix(&code, 16).unwrap_or_default()).or_default();
        *seen += 1;
        PostId(if *seen == 1 { code } else { format!("{code}-{seen}") })
    }

    fn changed_author(&mut self) -> Result<Option<Account>, FileError> {
        let (header, row) = (&self.header, &self.row);
        let name = header.cell(row, Field::Author);
        let known = self.authors.get(name).copied();
        let earlier = known.unwrap_or_default();
        let facts = Facts {
            created_at: self
                .conventions
                .time(written(header, row, Field::AccountCreatedAt))?
                .or(earlier.created_at),
            reputation: self
                .conventions
                .number(written(header, row, Field::Reputation))?
                .or(earlier.reputation),
        };
        if known == Some(facts) {
            return Ok(None);
        }
        self.authors.insert(name.into(), facts);
        let Facts { created_at, reputation } = facts;
        Ok(Some(Account { name: name.to_owned(), created_at, reputation, ..Account::new(name) }))
    }
}

fn written<'a>(header: &'a Header, row: &'a Row, field: Field) -> Written<'a> {
    Written { field: header.name(field), text: header.cell(row, field), line: row.line }
}

/// Such as `1.23457E+17`.
fn is_rounded(id: &str) -> bool {
    id.len() < 24 && id.contains('+') && id.contains('E') && id.replace(',', ".").parse::<f64>().is_ok()
}

fn survey(source: &Source, kind: Kind, visit: Visit) -> Result<(), FileError> {
    let fields: &[Field] = match kind {
        Kind::Date => &[Field::Date, Field::AccountCreatedAt],
        Kind::Number => &[Field::Reputation],
    };
    let (mut lines, mut row) = (source.lines(), Row::default());
    let header = Header::find(&mut lines)?;
    while row.read(&mut lines, header.delimiter)? {
        if fields.iter().any(|field| visit(header.cell(&row, *field), row.line).is_break()) {
            break;
        }
    }
    Ok(())
}
