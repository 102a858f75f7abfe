//! Makes each row a post, and its author a local account.

use super::authors::Authors;
use super::conventions::{self, Conventions, Kind, Visit};
use super::dates::Bare;
use super::gaps::Found;
use super::names::Field;
use super::repeats::Repeats;
use super::rows::{Rows, Sheet};
use super::source::{shown, trimmed};
use super::threading::Threading;
use super::{FileError, Layout, ReadChoices, limits};
use anteroom_engine::model::{Format, Label, Post, PostId, Record};
use anteroom_engine::text::{self, digest};
use std::collections::HashMap;

pub struct Table {
    sheet: Sheet,
    pub rows: Rows,
    conventions: Conventions,
    threading: Threading,
    authors: Authors,
    repeats: Repeats,
    /// How often each row with no id has occurred, by its digest.
    occurrences: HashMap<u64, u32>,
    /// Waits while its author's record goes first.
    post: Option<Post>,
    pub found: Found,
}

impl Table {
    pub fn open(sheet: Sheet, choices: &ReadChoices) -> Result<Self, FileError> {
        let rows = sheet.rows()?;
        if let Some((line, cause)) = rows.fault() {
            return Err(sheet.source.error_at(line, cause));
        }
        let again = sheet.clone();
        let survey = Box::new(move |kind, visit: Visit| survey(&again, kind, visit));
        Ok(Self {
            rows,
            conventions: Conventions::new(&sheet.source, choices, Bare::Spreadsheet, survey),
            threading: Threading::new(&sheet),
            authors: Authors::default(),
            repeats: Repeats::default(),
            occurrences: HashMap::new(),
            post: None,
            found: Found::default(),
            sheet,
        })
    }

    pub fn layout(&self) -> Layout {
        let mut notes = self.rows.notes();
        notes.extend(self.conventions.notes().chain(self.threading.note()).chain(self.authors.notes()));
        notes.extend(self.repeats.note(&self.rows));
        notes.extend(self.rows.json().and_then(|_| self.found.partial_text(&self.rows.header.ignored())));
        Layout { format: self.rows.format(), columns: self.rows.header.columns(), notes, ..Layout::default() }
    }

    pub fn next(&mut self) -> Result<Option<Record>, FileError> {
        if let Some(post) = self.post.take() {
            return Ok(Some(Record::Post(post)));
        } else if !self.rows.advance()? {
            return self
                .rows
                .header
                .absent_choice()
                .map_or(Ok(None), |cause| Err(self.sheet.source.error(cause)));
        }
        self.check_values().map_err(|cause| self.refuse(cause))?;
        let post = self.post()?;
        Ok(Some(match self.authors.changed(&post.author, &self.rows, &mut self.conventions)? {
            Some(account) => {
                self.post = Some(post);
                Record::Account(account)
            }
            None => Record::Post(post),
        }))
    }

    fn refuse(&self, cause: String) -> FileError {
        self.sheet.source.error_at(self.rows.row.line, cause)
    }

    fn check_values(&self) -> Result<(), String> {
        let rows = &self.rows;
        if rows.cell(Field::Author).is_empty() && !rows.header.is_foreign() {
            return Err(format!(
                "{} is empty, and every post needs an author. Write [deleted] if nobody knows the name, or \
                 remove the row",
                rows.written(Field::Author).field
            ));
        }
        for field in [Field::Id, Field::Author, Field::Thread, Field::Parent] {
            let id = rows.written(field);
            limits::check(id.field, id.text.len(), limits::ID)?;
            if is_rounded(id.text) {
                return Err(format!(
                    "{} {} is a long number that a spreadsheet has rounded, so different ones may now be \
                     equal. Export the file again with that column as text",
                    id.field,
                    shown(id.text)
                ));
            }
        }
        for field in [Field::Content, Field::Title, Field::Link] {
            limits::check("the post", rows.cell(field).len(), limits::POST)?;
        }
        Ok(())
    }

    fn post(&mut self) -> Result<Post, FileError> {
        let rows = &self.rows;
        let filled = |field| Some(rows.cell(field)).filter(|text| !text.is_empty());
        let day = match rows.header.places.of(Field::Date).guessed {
            true => self.conventions.time_if_it_is_one(rows.written(Field::Date))?,
            false => self.conventions.time(rows.written(Field::Date))?,
        };
        let mut post = Post {
            created_at: day.map(|day| self.conventions.at_hour(day, rows.written(Field::Time))),
            title: filled(Field::Title).map(str::to_owned),
            content: rows.header.untrimmed(&rows.row, Field::Content).to_owned(),
            // A submission that links nowhere gives its own page.
            link: filled(Field::Link).filter(|link| !link.contains("/comments/")).map(str::to_owned),
            format: if rows.found_by(Field::Content) == "raw" { Format::Markdown } else { Format::Html },
            label: label(rows).map_err(|cause| self.refuse(cause))?,
            ..Post::default()
        };
        if rows.found_by(Field::Id) == "cid" || rows.found_by(Field::Content) == "text_original" {
            keep_as_typed(&mut post);
        }
        let threaded = self.threading.place(&mut post, rows)?;
        let name = self.threading.id(rows, Field::Author)?;
        post.author = self.authors.identify(name, rows, &post);
        if post.id.0.is_empty() {
            post.id = derived_id(&post, &mut self.occurrences);
        } else {
            self.repeats.add(&post.id.0, rows);
        }
        self.threading.remember(&post, rows);
        self.found.add(&post, threaded);
        Ok(post)
    }
}

/// For a source whose text is plain. It is escaped only if some of it would be taken for markup.
fn keep_as_typed(post: &mut Post) {
    if !post.content.contains(['<', '&']) {
        return;
    }
    let shown = text::plain(&Post { content: post.content.clone(), ..Post::default() });
    if !shown.split_whitespace().eq(post.content.split_whitespace()) {
        post.content = post.content.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;");
    }
}

fn label(rows: &Rows) -> Result<Option<Label>, String> {
    let written = rows.written(Field::Label);
    let label = conventions::label(written.text).map_err(|cause| {
        format!(
            "{} {} {cause}, or ignore the column with --column label=",
            written.field,
            shown(written.text)
        )
    })?;
    // Waiting or in the bin says nothing of spam, and neither does some other system's `approved`.
    Ok(label.or_else(|| match rows.cell(Field::Status).to_ascii_lowercase().as_str() {
        "spam" => Some(Label::Spam),
        "1" | "approve" | "approved" if rows.header.is_foreign() => Some(Label::Ok),
        _ => None,
    }))
}

/// The same on every import, wherever in the file the row has moved and however its date is spelled.
fn code(post: &Post) -> String {
    let time = post.created_at.map(|time| time.timestamp().to_string()).unwrap_or_default();
    digest([&post.thread.0, &post.author.0, &time, trimmed(&post.content)])
}

/// Whether a post just read from a table had no id there.
pub fn has_derived_id(post: &Post) -> bool {
    post.id.0.starts_with(&code(post))
}

fn derived_id(post: &Post, occurrences: &mut HashMap<u64, u32>) -> PostId {
    let code = code(post);
    let seen = occurrences.entry(u64::from_str_radix(&code, 16).unwrap_or_default()).or_default();
    *seen += 1;
    PostId(if *seen == 1 { code } else { format!("{code}-{seen}") })
}

/// Such as `1.23457E+17`.
fn is_rounded(id: &str) -> bool {
    id.len() < 26
        && id.contains('+')
        && id.contains(['E', 'e'])
        && id.replace(',', ".").parse::<f64>().is_ok()
}

fn survey(sheet: &Sheet, kind: Kind, visit: Visit) -> Result<(), FileError> {
    let fields: &[Field] = match kind {
        Kind::Date => &[Field::Date, Field::AccountCreatedAt],
        Kind::Number => &[Field::Reputation],
    };
    sheet
        .each_row(|rows| fields.iter().try_for_each(|field| visit(rows.cell(*field), rows.row.line)))
        .map(drop)
}
