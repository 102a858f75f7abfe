//! Finds a table's header, its delimiter, and what each column holds.

use super::cells::{Row, Split};
use super::source::{Lines, folded_name, shown, trimmed};
use super::{Column, FileError, limits};

const DELIMITERS: [(char, &str); 4] = [(',', "commas"), (';', "semicolons"), ('\t', "tabs"), ('|', "bars")];

#[derive(Clone, Copy, PartialEq)]
pub enum Field {
    Id,
    Author,
    Date,
    Content,
    Thread,
    Parent,
    Label,
    AccountCreatedAt,
    Reputation,
}

/// In the order of [`Field`]. The first name a table has wins: beside a comment's id, `post_id` is its topic.
const NAMES: [&[&str]; 9] = [
    &["id", "comment_id", "post_id"],
    &["author", "username", "user"],
    &["date", "created_at"],
    &["content", "text", "body"],
    &["thread", "topic", "thread_id", "topic_id"],
    &["parent", "parent_id"],
    &["label", "class"],
    &["account_created_at"],
    &["reputation", "karma"],
];

#[derive(Clone)]
pub struct Header {
    pub delimiter: char,
    pub padded: bool,
    pub format: String,
    pub names: Vec<String>,
    pub notes: Vec<String>,
    places: [Option<usize>; NAMES.len()],
}

impl Header {
    /// Leaves `lines` on the header.
    pub fn find(lines: &mut Lines) -> Result<Self, FileError> {
        let mut nearest: Option<(u64, Header)> = None;
        let mut titled = false;
        while lines.number() < limits::LINES_ABOVE_HEADER && lines.advance()? {
            for (delimiter, word) in DELIMITERS {
                let mut row = Row::default();
                if row.add(lines.line(), delimiter, Split::Complete) != Ok(Split::Complete) {
                    continue;
                }
                let mut header = Self::of(&row, delimiter, word);
                if header.missing().is_none() {
                    header.note_rivals().map_err(|cause| lines.error(cause))?;
                    if titled {
                        let line = lines.number();
                        header
                            .notes
                            .push(format!("The header is on line {line}. The text above it was skipped."));
                    }
                    return Ok(header);
                }
                if nearest.as_ref().is_none_or(|(_, nearest)| header.found() > nearest.found()) {
                    nearest = Some((lines.number(), header));
                }
            }
            titled |= lines.line().contains(char::is_alphanumeric) && !lines.line().contains("sep=");
        }
        let (line, header) = nearest.filter(|(_, header)| header.found() > 0).unzip();
        let cause = match header.as_ref().and_then(|header| Some((header, header.missing()?))) {
            Some((header, names)) => format!(
                "the header {} has no {} column. Name one of its columns {}",
                shown(&header.names.join(", ")),
                names[0],
                names.join(" or ")
            ),
            None => {
                "this is neither an archive (one JSON record a line) nor a table with a header that names \
                     an author and a content column"
                    .into()
            }
        };
        Err(lines.source.error_at(line.unwrap_or(1), cause))
    }

    fn of(row: &Row, delimiter: char, word: &str) -> Self {
        let names: Vec<String> = row.cells().map(|cell| trimmed(cell).to_owned()).collect();
        let folded: Vec<String> = names.iter().map(|name| folded_name(name)).collect();
        let place = |name: &&str| folded.iter().position(|header| *header == folded_name(name));
        let places = NAMES.map(|known| known.iter().find_map(place));
        let padded = row.cells().skip(1).all(|cell| cell.starts_with(' '));
        Self {
            delimiter,
            padded,
            format: format!("Table separated by {word}"),
            names,
            notes: Vec::new(),
            places,
        }
    }

    fn found(&self) -> usize {
        self.places.iter().flatten().count()
    }

    fn missing(&self) -> Option<&'static [&'static str]> {
        let field = [Field::Author, Field::Content].into_iter().find(|field| self.place(*field).is_none())?;
        Some(NAMES[field as usize])
    }

    fn note_rivals(&mut self) -> Result<(), String> {
        for (known, place) in NAMES.iter().zip(self.places) {
            let Some(place) = place else { continue };
            let chosen = &self.names[place];
            for (_, name) in self.names.iter().enumerate().filter(|(index, _)| *index != place) {
                if folded_name(name) == folded_name(chosen) {
                    return Err(format!("two columns are named {}. Rename or remove one", shown(name)));
                } else if known.iter().any(|known| folded_name(known) == folded_name(name)) {
                    let (chosen, name) = (shown(chosen), shown(name));
                    self.notes
                        .push(format!("The {} is taken from {chosen}, and {name} is ignored.", known[0]));
                }
            }
        }
        Ok(())
    }

    pub fn place(&self, field: Field) -> Option<usize> {
        self.places[field as usize]
    }

    /// The row's cell for `field`, trimmed. Empty if the table has no such column.
    pub fn cell<'a>(&self, row: &'a Row, field: Field) -> &'a str {
        self.place(field).map_or("", |place| trimmed(row.cell(place)))
    }

    pub fn name(&self, field: Field) -> &str {
        self.place(field).map_or("", |place| &self.names[place])
    }

    /// Joining files leaves their headers among the rows.
    pub fn is_repeated_by(&self, row: &Row) -> bool {
        self.places
            .iter()
            .flatten()
            .all(|place| trimmed(row.cell(*place)).eq_ignore_ascii_case(&self.names[*place]))
    }

    pub fn columns(&self) -> Vec<Column> {
        let read_as = |index| self.places.iter().position(|place| *place == Some(index));
        let column = |(index, name): (usize, &String)| Column {
            header: name.clone(),
            read_as: read_as(index).map(|field| NAMES[field][0].to_owned()),
        };
        self.names.iter().enumerate().map(column).collect()
    }
}
