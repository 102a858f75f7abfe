//! Splits lines into a table's cells. The `csv` crate forgives a stray or unclosed quotation mark by
//! swallowing the rows after it, and a moderator must hear of that instead.

use super::source::{Lines, trimmed};
use super::{FileError, limits};

#[derive(Default)]
pub struct Row {
    /// The line it starts on.
    pub line: u64,
    /// A space follows each separator, and is no part of the cell.
    padded: bool,
    text: String,
    ends: Vec<usize>,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Split {
    Complete,
    /// The line ended inside a quoted cell.
    Open,
}

impl Row {
    pub fn new(padded: bool) -> Self {
        Self { padded, ..Self::default() }
    }

    pub fn width(&self) -> usize {
        self.ends.len()
    }

    /// Empty past the end of the row.
    pub fn cell(&self, index: usize) -> &str {
        let start = index.checked_sub(1).and_then(|before| self.ends.get(before)).map_or(0, |end| *end);
        self.ends.get(index).map_or("", |end| &self.text[start..*end])
    }

    pub fn cells(&self) -> impl Iterator<Item = &str> {
        (0..self.width()).map(|index| self.cell(index))
    }

    /// Empties it, for cells that come from elsewhere than a line.
    pub fn restart(&mut self, line: u64) {
        self.text.clear();
        self.ends.clear();
        self.line = line;
    }

    pub fn push(&mut self, cell: &str) {
        self.text.push_str(cell);
        self.ends.push(self.text.len());
    }

    /// Reads the next row that has anything in it.
    pub fn read(&mut self, lines: &mut Lines, delimiter: char) -> Result<bool, FileError> {
        while lines.advance()? {
            self.restart(lines.number());
            let mut split = self.add(lines.line(), delimiter, Split::Complete);
            while split == Ok(Split::Open) {
                split = if self.text.len() > limits::LINE {
                    Err(limits::exceeded("this row", limits::LINE as u64)
                        + ". Is a quotation mark left open?")
                } else if lines.advance()? {
                    self.text.push('\n');
                    self.add(lines.line(), delimiter, Split::Open)
                } else {
                    Err("a quotation mark opens a cell here and is never closed. Close it, or if it is part \
                         of the text, write it twice and put marks around the cell"
                        .into())
                };
            }
            split.map_err(|cause| lines.source.error_at(self.line, cause))?;
            if !trimmed(&self.text).is_empty() {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// Adds one line's cells. `before` is how the line above ended.
    pub fn add(&mut self, line: &str, delimiter: char, before: Split) -> Result<Split, String> {
        let mut rest = line;
        let mut continued = before == Split::Open;
        loop {
            let start = self.text.len();
            let quoted = if continued {
                Some(rest)
            } else {
                rest.trim_start_matches([' ', '\u{feff}']).strip_prefix('"')
            };
            let after_quotes = match quoted.map(|inside| self.add_quoted(inside)) {
                Some(None) => return Ok(Split::Open),
                Some(Some(after)) if after.is_empty() || after.starts_with(delimiter) => Some(after),
                // Many programs never quote between tabs, so there a post may simply begin with a quotation.
                Some(Some(_)) if continued || delimiter != '\t' => {
                    return Err("a quoted cell has text after its closing quotation mark. Close every \
                                quoted cell, and write a mark inside one twice"
                        .into());
                }
                _ => None,
            };
            rest = after_quotes.unwrap_or_else(|| {
                let (cell, after) = rest.split_at(rest.find(delimiter).unwrap_or(rest.len()));
                self.text.truncate(start);
                self.text.push_str(cell.strip_prefix(' ').filter(|_| self.padded).unwrap_or(cell));
                after
            });
            self.ends.push(self.text.len());
            if self.ends.len() > limits::COLUMNS {
                return Err(format!("this row has more cells than the limit of {}", limits::COLUMNS));
            }
            let Some(next) = rest.strip_prefix(delimiter) else { return Ok(Split::Complete) };
            (rest, continued) = (next, false);
        }
    }

    /// Returns what follows the closing mark, if this line has it.
    fn add_quoted<'a>(&mut self, mut inside: &'a str) -> Option<&'a str> {
        while let Some((text, after)) = inside.split_once('"') {
            self.text.push_str(text);
            let Some(after) = after.strip_prefix('"') else { return Some(after.trim_start_matches(' ')) };
            self.text.push('"');
            inside = after;
        }
        self.text.push_str(inside);
        None
    }
}
