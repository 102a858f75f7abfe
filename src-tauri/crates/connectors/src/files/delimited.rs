//! The rows of a CSV or TSV file: finds the header and the delimiter, and checks each row against them.

use super::cells::{Row, Split};
use super::header::Header;
use super::names::{Assigned, Field};
use super::source::{Lines, Source, trimmed};
use super::{FileError, limits};

const DELIMITERS: [(char, &str); 4] = [(',', "commas"), (';', "semicolons"), ('\t', "tabs"), ('|', "bars")];

pub struct Delimited {
    pub lines: Lines,
    delimiter: char,
    padded: bool,
    pub header_line: u64,
    titled: bool,
    first_short_row: Option<u64>,
    /// The first and last line of the first cell that may have swallowed rows.
    first_doubtful_cell: Option<(u64, u64)>,
}

impl Delimited {
    /// Where no line is a header with an author and a text, this gives the likeliest one, and no rows.
    pub fn open(source: &Source, assigned: &Assigned) -> Result<(Self, Header), FileError> {
        let mut lines = source.lines();
        let mut best: Option<(Header, char, bool, u64)> = None;
        let mut titled = false;
        let likeness = |header: &Header| {
            let cells = header.names.iter().filter(|name| !name.is_empty()).count();
            (header.places.lacking().is_none(), header.places.found(), cells > 1)
        };
        while lines.number() < limits::LINES_ABOVE_HEADER && lines.advance()? {
            for (delimiter, _) in DELIMITERS {
                let mut row = Row::default();
                if row.add(lines.line(), delimiter, Split::Complete) != Ok(Split::Complete) {
                    continue;
                }
                let header =
                    Header::of_table(row.cells().map(|cell| trimmed(cell).to_owned()).collect(), assigned);
                if likeness(&header) > best.as_ref().map(|(best, ..)| likeness(best)).unwrap_or_default() {
                    let padded = row.cells().skip(1).all(|cell| cell.starts_with(' '));
                    best = Some((header, delimiter, padded, lines.number()));
                }
            }
            if best.as_ref().is_some_and(|(header, ..)| header.places.lacking().is_none()) {
                break;
            }
            titled |= lines.line().contains(char::is_alphanumeric) && !lines.line().contains("sep=");
        }
        let Some((header, delimiter, padded, header_line)) = best else {
            let cause = format!(
                "this is neither an archive (JSON) nor a table. A table needs a header such as author,content \
                 within its first {} lines",
                limits::LINES_ABOVE_HEADER
            );
            return Err(source.error_at(1, cause));
        };
        let (first_short_row, first_doubtful_cell) = (None, None);
        Ok((
            Self { lines, delimiter, padded, header_line, titled, first_short_row, first_doubtful_cell },
            header,
        ))
    }

    pub fn empty_row(&self) -> Row {
        Row::new(self.padded)
    }

    pub fn format(&self) -> String {
        let word = DELIMITERS.iter().find(|(delimiter, _)| *delimiter == self.delimiter);
        format!("Table separated by {}", word.map_or("", |(_, word)| word))
    }

    pub fn notes(&self) -> Vec<String> {
        let line = self.header_line;
        let notes = [
            self.titled.then(|| format!("The header is on line {line}. The text above it was skipped.")),
            self.first_short_row.map(|line| {
                format!("Some rows end early, the first on line {line}. Their last cells were taken as empty.")
            }),
            self.first_doubtful_cell.map(|(first, last)| {
                format!(
                    "One quoted cell runs from line {first} to line {last}, though each of those lines could be \
                     a row. If they are rows, a quotation mark there is left open."
                )
            }),
        ];
        notes.into_iter().flatten().collect()
    }

    pub fn advance(&mut self, header: &Header, row: &mut Row) -> Result<bool, FileError> {
        while row.read(&mut self.lines, self.delimiter)? {
            if !header.is_repeated_by(row) {
                let checked = self.check_quotes(header, row).and_then(|()| self.check_width(header, row));
                return checked.map(|()| true).map_err(|cause| self.lines.source.error_at(row.line, cause));
            }
        }
        Ok(false)
    }

    /// One post that starts with a quotation mark and a later one that ends with one make a valid quoted cell.
    fn check_quotes(&mut self, header: &Header, row: &Row) -> Result<(), String> {
        let (first, last, width) = (row.line, self.lines.number(), header.names.len());
        let holds_rows = |(column, cell): (usize, &str)| {
            let lines = cell.split('\n').filter(|line| !line.is_empty());
            let widths: Vec<usize> = lines.map(|line| line.matches(self.delimiter).count() + 1).collect();
            let [opening, between @ .., closing] = &widths[..] else { return false };
            // Two lines prove little where the cell opens the row, or where text is full of the delimiter.
            (!between.is_empty() || (column > 0 && (self.delimiter == '\t' || width > 2)))
                && column + opening == width
                && between.iter().all(|cells| *cells == width)
                && closing + (row.width() - 1 - column) == width
        };
        if first == last || !row.cells().enumerate().any(holds_rows) {
            return Ok(());
        } else if self.delimiter != '\t' {
            self.first_doubtful_cell.get_or_insert((first, last));
            return Ok(());
        }
        // Many programs never quote between tabs, and text seldom holds one.
        Err(format!(
            "a quotation mark here and one on line {last} would make one cell of what look like several rows. \
             If this mark is part of the text, write it twice and put marks around the cell. If it is all one \
             post, take out the tabs inside it"
        ))
    }

    fn check_width(&mut self, header: &Header, row: &Row) -> Result<(), String> {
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
        } else if cells < named {
            self.first_short_row.get_or_insert(row.line);
        }
        Ok(())
    }
}
