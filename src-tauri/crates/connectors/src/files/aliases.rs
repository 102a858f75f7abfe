//! Lets an archive's post use a table's names, and any key that a person has chosen, in place of its own.

use super::conventions::is_absent;
use super::dates::{self, Bare};
use super::fields::{self, Fields};
use super::header::Header;
use super::names::{Assigned, Field, Places};
use super::source::trimmed;
use super::{archive, conventions};
use std::collections::HashMap;
use std::hash::{DefaultHasher, Hash, Hasher};

/// No archive has a key with a space, since [`Fields`] takes them out.
pub const TIME_OF_DAY: &str = "time of day";
const MAX_REMEMBERED: usize = 500;

const KEYS: [(Field, &str); 10] = [
    (Field::Id, "id"),
    (Field::Author, "author"),
    (Field::Date, "created_at"),
    (Field::Time, TIME_OF_DAY),
    (Field::Title, "title"),
    (Field::Content, "content"),
    (Field::Link, "link"),
    (Field::Thread, "thread"),
    (Field::Parent, "parent"),
    (Field::Label, "label"),
];

pub struct Aliases {
    assigned: Assigned,
    /// The keys of all posts that had a foreign one.
    pub header: Header,
    /// By a hash of a record's keys, which most records share.
    places: HashMap<u64, Places>,
    /// The keys that have stood in for one of the archive's own.
    used: Vec<String>,
}

impl Aliases {
    pub fn new(assigned: &Assigned) -> Self {
        Self {
            assigned: assigned.clone(),
            header: Header::of_keys(assigned),
            places: HashMap::new(),
            used: Vec::new(),
        }
    }

    pub fn ignored(&self) -> Vec<String> {
        let unread =
            self.header.names.iter().filter(|name| !archive::is_own_key(name) && !self.used.contains(name));
        unread.cloned().collect()
    }

    pub fn apply(&mut self, fields: &mut Fields) {
        let foreign = !self.assigned.is_empty() || fields.keys().any(|key| !archive::is_usual_key(key));
        if !foreign || !archive::record_type(fields).is_ok_and(|kind| kind == "post") {
            return;
        }
        let mut hasher = DefaultHasher::new();
        fields.keys().for_each(|key| key.hash(&mut hasher));
        if self.places.len() == MAX_REMEMBERED {
            self.places.clear();
        }
        let places = self.places.entry(hasher.finish()).or_insert_with(|| {
            let keys: Vec<String> = fields.keys().map(str::to_owned).collect();
            for key in &keys {
                let names = &mut self.header.names;
                if !names.contains(key) && (names.len() < MAX_REMEMBERED || self.assigned.includes(key)) {
                    names.push(key.clone());
                }
            }
            self.header.place_again();
            Places::among(&keys, &self.assigned, true)
        });
        let dated = fields.raw("created_at").is_some() && self.assigned.of(Field::Date).is_none();
        for (field, own) in KEYS {
            let chosen = self.assigned.of(field).is_some();
            if !chosen && (!places.has(field) || fields.raw(own).is_some() || (dated && field == Field::Time))
            {
                continue;
            }
            let mut members = places.of(field).columns.iter().map(|column| fields.member(*column));
            let found = members.find(|(_, raw)| chosen || suits(field, raw));
            if let Some((key, _)) = found.filter(|(key, _)| self.used.iter().all(|used| used != key)) {
                self.used.push(key.to_owned());
            }
            fields.set(own, found.map_or("null", |(_, raw)| raw));
        }
    }
}

/// An unknown key may hold anything, and is then ignored like any other.
fn suits(field: Field, raw: &str) -> bool {
    let Ok(text) = fields::scalar("", raw) else { return false };
    let text = trimmed(&text);
    match field {
        _ if matches!(raw, "null" | "true" | "false") => field == Field::Label && raw != "null",
        Field::Date => dates::may_be_one(text, Bare::Unix),
        Field::Label => conventions::label(text).is_ok(),
        Field::Parent => !is_absent(text) && !matches!(text, "0" | "root"),
        _ => !text.is_empty(),
    }
}
