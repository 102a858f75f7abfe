//! A file's columns, and what each of them holds.

use super::Column;
use super::cells::Row;
use super::conventions::is_absent;
use super::names::{Assigned, Field, Places, is_index};
use super::source::{folded_name, shown, trimmed};
use anteroom_engine::wording::list;
use std::collections::HashSet;

/// More names than this in one sentence help nobody.
const MAX_LISTED: usize = 60;

#[derive(Clone)]
pub struct Header {
    pub names: Vec<String>,
    pub places: Places,
    assigned: Assigned,
    /// The names are JSON's keys, and more may turn up.
    keyed: bool,
    /// The names are those in the file's first row, which may be a post.
    pub from_first_row: bool,
}

pub fn listed(names: &[String]) -> String {
    let mut parts: Vec<String> = names.iter().take(MAX_LISTED).map(|name| shown(name)).collect();
    parts.extend((names.len() > MAX_LISTED).then(|| format!("{} more", names.len() - MAX_LISTED)));
    list(&parts)
}

impl Header {
    pub fn of_table(names: Vec<String>, assigned: &Assigned) -> Self {
        Self {
            places: Places::among(&names, assigned, false),
            names,
            assigned: assigned.clone(),
            keyed: false,
            from_first_row: true,
        }
    }

    pub fn of_keys(assigned: &Assigned) -> Self {
        Self {
            names: Vec::new(),
            places: Places::default(),
            assigned: assigned.clone(),
            keyed: true,
            from_first_row: false,
        }
    }

    pub fn is_assigned(&self, name: &str) -> bool {
        self.assigned.includes(name)
    }

    /// Call it after adding to `names`.
    pub fn place_again(&mut self) {
        self.places = Places::among(&self.names, &self.assigned, self.keyed);
    }

    /// Why no posts can be read under it.
    pub fn fault(&self) -> Option<String> {
        // A key that only later records have is missed once they have all been read.
        let chosen = if self.keyed && self.places.lacking().is_none() { None } else { self.absent_choice() };
        chosen.or_else(|| self.lacking()).or_else(|| self.twins())
    }

    pub fn absent_choice(&self) -> Option<String> {
        let column = self.assigned.absent_from(&self.names)?;
        Some(format!("no column is named {}. The file has {}", shown(column), listed(&self.names)))
    }

    fn lacking(&self) -> Option<String> {
        let field = self.places.lacking()?;
        if self.names.is_empty() {
            return Some("the file's list of posts is empty".into());
        }
        let ignored = match &self.ignored()[..] {
            [] => String::new(),
            names => format!(" Ignored: {}.", listed(names)),
        };
        // Choosing a column there would cost the first post.
        let headless = if !self.from_first_row || self.places.found() > 0 {
            ""
        } else {
            " If that is a post, add a header above it."
        };
        let names: Vec<String> = field.own_names().map(shown).collect();
        Some(format!(
            "there is no {key} column{}.{ignored}{headless} Rename a column {}, or choose it with --column {key}=NAME",
            if field == Field::Content { ", so no text was found" } else { "" },
            names.join(" or "),
            key = field.key(),
        ))
    }

    /// The fields found by one of Anteroom's own names, each with its column.
    fn own_columns(&self) -> impl Iterator<Item = (Field, usize)> {
        let own = Field::all()
            .filter(|field| !self.places.of(*field).guessed && self.assigned.of(*field).is_none());
        own.filter_map(|field| Some((field, self.place(field)?)))
    }

    fn twins(&self) -> Option<String> {
        self.own_columns().filter(|_| !self.keyed).find_map(|(field, place)| {
            let name = folded_name(&self.names[place]);
            let twin = (0..self.names.len())
                .find(|other| *other != place && folded_name(&self.names[*other]) == name)?;
            Some(format!(
                "two columns are named {}. Rename one, or choose between them with --column {}=\"column {}\"",
                shown(&self.names[twin]),
                field.key(),
                twin + 1
            ))
        })
    }

    pub fn rivals(&self) -> Vec<String> {
        let mut notes = Vec::new();
        for (field, place) in self.own_columns() {
            for (column, name) in self.names.iter().enumerate() {
                let known = field.own_names().any(|own| folded_name(own) == folded_name(name));
                if known && self.places.field_of(column).is_none() {
                    let (chosen, name) = (shown(&self.names[place]), shown(name));
                    notes.push(format!("The {} is taken from {chosen}, and {name} is ignored.", field.key()));
                }
            }
        }
        notes
    }

    /// Whether another program wrote the file, and so its habits may be assumed.
    pub fn is_foreign(&self) -> bool {
        let telling = [Field::Id, Field::Author, Field::Content, Field::Thread, Field::Parent];
        self.keyed
            || telling.iter().any(|field| self.places.of(*field).guessed)
            || matches!(self.places.of(Field::Date).name, "date_gmt" | "comment_date_gmt" | "created_utc")
    }

    pub fn place(&self, field: Field) -> Option<usize> {
        self.places.of(field).columns.first().copied()
    }

    /// The column that has this row's value.
    fn place_in(&self, row: &Row, field: Field) -> Option<usize> {
        let filled = |place: &usize| match trimmed(row.cell(*place)) {
            text if field == Field::Date => !is_absent(text),
            text => !text.is_empty(),
        };
        match &self.places.of(field).columns[..] {
            [] => None,
            [only] => Some(*only),
            columns => columns.iter().copied().find(filled).or(self.place(field)),
        }
    }

    /// The row's cell for `field` as it was written. Empty if the file has no such column.
    pub fn untrimmed<'a>(&self, row: &'a Row, field: Field) -> &'a str {
        self.place_in(row, field).map_or("", |place| row.cell(place))
    }

    pub fn cell<'a>(&self, row: &'a Row, field: Field) -> &'a str {
        self.place_in(row, field).map_or("", |place| trimmed(row.cell(place)))
    }

    pub fn name(&self, row: &Row, field: Field) -> &str {
        self.place_in(row, field).map_or("", |place| &self.names[place])
    }

    /// Joining files leaves their headers among the rows.
    pub fn is_repeated_by(&self, row: &Row) -> bool {
        let mut places = Field::all().filter_map(|field| self.place(field));
        places.all(|place| trimmed(row.cell(place)).eq_ignore_ascii_case(&self.names[place]))
    }

    pub fn ignored(&self) -> Vec<String> {
        let unread =
            self.names.iter().enumerate().filter(|(column, _)| self.places.field_of(*column).is_none());
        unread.map(|(_, name)| name.clone()).filter(|name| !is_index(name)).collect()
    }

    pub fn columns(&self) -> Vec<Column> {
        let column = |(index, name): (usize, &String)| Column {
            header: name.clone(),
            read_as: self.places.field_of(index).map(|field| field.key().to_owned()),
        };
        self.names.iter().enumerate().map(column).collect()
    }

    /// The same, each under a name that chooses it and no other, and with one column for each field.
    pub fn choosable_columns(&self) -> Vec<Column> {
        let (mut columns, mut seen) = (self.columns(), HashSet::new());
        for (column, number) in columns.iter_mut().zip(1..) {
            column.read_as.take_if(|_| Field::all().all(|field| self.place(field) != Some(number - 1)));
            if column.header.is_empty() || !seen.insert(column.header.clone()) {
                column.header = format!("column {number}");
            }
        }
        columns
    }
}
