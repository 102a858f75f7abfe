//! Notices a row that takes the id of another author's or thread's row, since the column may be no post's id.

use super::names::Field;
use super::rows::Rows;
use super::source::shown;
use anteroom_engine::wording::count;
use std::collections::HashMap;
use std::hash::{BuildHasher, RandomState};

#[derive(Default)]
pub struct Repeats {
    hasher: RandomState,
    /// Hashes of each id and of its author and thread. As bytes, a pair takes twelve and not sixteen.
    owners: HashMap<[u8; 8], u32>,
    replaced: u64,
    first_line: Option<u64>,
}

impl Repeats {
    pub fn add(&mut self, id: &str, rows: &Rows) {
        let owner = self.hasher.hash_one((rows.cell(Field::Author), rows.cell(Field::Thread))) as u32;
        let earlier = self.owners.insert(self.hasher.hash_one(id).to_le_bytes(), owner);
        if earlier.is_some_and(|earlier| earlier != owner) {
            self.replaced += 1;
            self.first_line.get_or_insert(rows.row.line);
        }
    }

    pub fn note(&self, rows: &Rows) -> Option<String> {
        let (line, header) = (self.first_line?, &rows.header);
        let column = shown(&header.names[header.place(Field::Id)?]);
        let or_thread = match header.places.has(Field::Thread) {
            true => String::new(),
            false => format!(", or --column thread={column} if it names the thread"),
        };
        Some(format!(
            "Lost {}: a later row with another author or thread has the same {column}, first on line {line}. To \
             keep every row, read no id with --column id={or_thread}.",
            count(self.replaced, "post")
        ))
    }
}
