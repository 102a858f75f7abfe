//! Works out where in a JSON file the records are, and what kind they are, from the first few in each list.

use super::flattened::REPLIES;
use super::scanner::Scanner;
use crate::files::header::listed;
use crate::files::names::{Assigned, INDEX, Places};
use crate::files::source::{Source, folded_name};
use crate::files::{FileError, archive, fields};

/// How many records of each list are looked at.
const SAMPLE: usize = 50;
/// How many objects and lists deep the records are looked for.
const DEPTH: usize = 8;
const MAX_NAMES: usize = 2_000;
/// Of the keys in one inner object, and of the lists in all of them. A video has a list for each language.
const MAX_INNER: usize = 200;

#[derive(Clone, Copy, PartialEq)]
pub enum Holds {
    Archive,
    Rows,
    /// Reports, each with its accounts and posts inside it.
    Reports,
}

#[derive(Clone)]
pub enum Arrangement {
    /// One record a line.
    Lines,
    /// In the lists at these paths of keys. With no keys, that is the file itself.
    Lists { paths: Vec<Vec<String>>, columns: Vec<String> },
    /// `{"0": {"author": …}, "1": …}`.
    ByRow,
    /// `{"author": {"0": …, "1": …}, …}`, with this many columns.
    ByColumn(usize),
    /// `{"author": […], …}`, with this many columns.
    ColumnLists(usize),
    /// `{"columns": […], "index": […], "data": [[…], …]}`.
    Split { columns: Vec<String> },
}

#[derive(Clone)]
pub struct Shape {
    pub holds: Holds,
    pub arrangement: Arrangement,
    pub note: Option<String>,
}

/// What the first items of a list have between them.
#[derive(Default)]
struct Outline {
    path: Vec<String>,
    /// Those of nested objects have dots.
    names: Vec<String>,
    types: Vec<String>,
    objects: usize,
    /// Its items are lists of values.
    of_lists: bool,
    length: usize,
}

struct Explorer {
    scanner: Scanner,
    /// The first is the file itself.
    lists: Vec<Outline>,
    /// The texts in a list called `columns`.
    columns: Vec<String>,
    /// The last line of the first value, once it has been passed.
    first_ends: Option<u64>,
}

impl Shape {
    /// `None` if the file is not JSON. What it holds decides, and its name only when that could be either.
    pub fn of(source: &Source, assigned: &Assigned) -> Result<Option<Self>, FileError> {
        let mut scanner = Scanner::new(source);
        let named = source.has_extension(&["jsonl", "ndjson", "json"]);
        let (first, start) = (scanner.peek()?, scanner.line);
        let in_list = scanner.take('[')?;
        if first != Some('{') && !(in_list && (named || matches!(scanner.peek()?, Some('{' | '[')))) {
            if first.is_none() && source.is_blank()? {
                return Err(source.error("the file is empty"));
            } else if scanner.starts_with("<?xml") {
                return Err(source.error("this is XML, which is not read. Export the posts as CSV or JSON"));
            }
            return Ok(named.then_some(Self {
                holds: Holds::Archive,
                arrangement: Arrangement::Lines,
                note: None,
            }));
        }
        let mut explorer =
            Explorer { scanner, lists: vec![Outline::default()], columns: Vec::new(), first_ends: None };
        // Any later fault is reported when the reading comes to it.
        let fault = explorer.top(in_list).err().filter(|_| explorer.first_ends.is_none());
        let one_a_line =
            !in_list && explorer.first_ends.map_or(explorer.scanner.line <= start + 1, |end| end == start);
        let mut shape = explorer.conclude(assigned);
        match &shape.arrangement {
            Arrangement::Lists { paths, .. } if one_a_line && paths[0].is_empty() => {
                shape.arrangement = Arrangement::Lines;
            }
            _ => fault.map_or(Ok(()), Err)?,
        }
        Ok(Some(shape))
    }
}

impl Explorer {
    fn top(&mut self, in_list: bool) -> Result<(), FileError> {
        while self.lists[0].length < SAMPLE
            && self.scanner.peek()?.is_some_and(|next| !in_list || next != ']')
        {
            self.item(0, 0)?;
            self.first_ends.get_or_insert(self.scanner.line);
        }
        Ok(())
    }

    fn item(&mut self, list: usize, depth: usize) -> Result<(), FileError> {
        let next = self.scanner.peek()?;
        let outline = &mut self.lists[list];
        outline.length += 1;
        if next == Some('{') && outline.objects < SAMPLE {
            outline.objects += 1;
            return self.object(list, &[], depth);
        } else if next == Some('"') && outline.path == ["columns"] && outline.length <= MAX_NAMES {
            let name = self.text()?;
            self.columns.push(name);
            return Ok(());
        } else if next == Some('[') && outline.length == 1 {
            // Either a row of values, or a page of records.
            self.scanner.take('[')?;
            self.lists[list].of_lists = self.scanner.peek()? != Some('{');
            while !self.scanner.take(']')? {
                self.item(list, depth)?;
            }
            return Ok(());
        }
        self.scanner.value(None)
    }

    fn text(&mut self) -> Result<String, FileError> {
        let mut raw = String::new();
        self.scanner.value(Some(&mut raw))?;
        Ok(fields::scalar("", &raw).unwrap_or_default().into_owned())
    }

    /// `within` leads from an item of `list` to this object.
    fn object(&mut self, list: usize, within: &[String], depth: usize) -> Result<(), FileError> {
        self.scanner.take('{')?;
        let mut members = 0;
        while let Some(key) = self.scanner.key()? {
            members += 1;
            // One huge inner object must leave room for the names after it.
            if members > if within.is_empty() { MAX_NAMES } else { MAX_INNER } {
                self.scanner.value(None)?;
                continue;
            }
            let keys = [within, &[key]].concat();
            let next = self.scanner.peek()?;
            if next == Some('{') && depth < DEPTH {
                self.object(list, &keys, depth + 1)?;
                continue;
            }
            let (name, names) = (keys.join("."), &mut self.lists[list].names);
            let is_type = within.is_empty() && name.eq_ignore_ascii_case("type");
            if (within.is_empty() || members <= 3 || names.len() < MAX_NAMES / 2)
                && names.len() < MAX_NAMES
                && !names.contains(&name)
            {
                names.push(name);
            }
            if next == Some('[') && depth < DEPTH {
                self.list([&self.lists[list].path[..], &keys].concat(), depth + 1)?;
            } else if is_type {
                let word = self.text()?.trim().to_lowercase();
                self.lists[list].types.push(word);
            } else {
                self.scanner.value(None)?;
            }
        }
        Ok(())
    }

    fn list(&mut self, path: Vec<String>, depth: usize) -> Result<(), FileError> {
        let room = if path.len() == 1 || is_replies(&path) { MAX_NAMES } else { MAX_INNER };
        let list = match self.lists.iter().position(|known| known.path == path) {
            Some(_) if path == ["columns"] => return self.scanner.value(None),
            Some(known) => known,
            None if self.lists.len() >= room => return self.scanner.value(None),
            None => {
                self.lists.push(Outline { path, ..Outline::default() });
                self.lists.len() - 1
            }
        };
        self.scanner.take('[')?;
        while !self.scanner.take(']')? {
            self.item(list, depth)?;
        }
        Ok(())
    }

    fn conclude(self, assigned: &Assigned) -> Shape {
        let Self { lists, columns, .. } = self;
        let (top, inner) = (&lists[0], &lists[1..]);
        let shape = |holds, arrangement| Shape { holds, arrangement, note: None };
        let at = |chosen: &[&Outline], columns| Arrangement::Lists {
            paths: chosen.iter().map(|list| list.path.clone()).collect(),
            columns,
        };
        // An export's own name and comment can pass for a post.
        let has_posts =
            |list: &Outline| list.length > 1 && !is_replies(&list.path) && list.holds(assigned).is_some();
        // phpMyAdmin lists a header, the database and then each table with its rows.
        let is_dump = ["header", "table"].iter().all(|kind| top.types.iter().any(|word| word == kind));
        let wraps_posts = |holds: &Holds| {
            *holds == Holds::Rows && (is_dump || (top.objects == 1 && inner.iter().any(has_posts)))
        };
        let is_column = |name: &String| {
            let of_values = |list: &&Outline| list.length > 0 && list.objects == 0 && !list.of_lists;
            inner.iter().filter(of_values).any(|list| list.path == [name.as_str()])
        };
        let is_rows = |list: &&Outline| list.of_lists && !columns.is_empty() && list.path != ["index"];
        if top.length == 1 && top.names.len() > 1 && top.names.iter().all(is_column) {
            return shape(Holds::Rows, Arrangement::ColumnLists(top.names.len()));
        } else if let Some(holds) = top.holds(assigned).filter(|holds| !wraps_posts(holds)) {
            return shape(holds, at(&[top], Vec::new()));
        } else if let Some(rows) = inner.iter().find(is_rows) {
            let is_index = |list: &Outline| list.path == [INDEX] && list.length > 0 && !list.of_lists;
            let split = top.length == 1 && rows.path == ["data"] && inner.iter().any(is_index);
            return shape(
                Holds::Rows,
                if split { Arrangement::Split { columns } } else { at(&[rows], columns) },
            );
        } else if let Some(holds) = inner.iter().find_map(|list| list.holds(assigned)) {
            let (chosen, others): (Vec<_>, Vec<_>) =
                inner.iter().partition(|list| list.holds(assigned) == Some(holds));
            let elsewhere = |list: &&Outline| !chosen.iter().any(|above| list.path.starts_with(&above.path));
            let unread = others.into_iter().filter(|list| list.holds(assigned).is_some()).filter(elsewhere);
            let unread: Vec<String> = unread.map(|list| list.path.join(".")).collect();
            let note = (!unread.is_empty())
                .then(|| format!("Not read, being of another kind: {}.", listed(&unread)));
            return Shape { note, ..shape(holds, at(&chosen, Vec::new())) };
        } else if top.objects == 1 {
            // The names are unknown, but a person may yet say which is which.
            let wraps = |list: &&Outline| list.objects > 0 && list.path.len() <= 2;
            let usual = |key: &String| ["comments", "items", "rows", "data"].contains(&key.as_str());
            let is_empty =
                |list: &&Outline| list.length == 0 && matches!(&list.path[..], [key] if usual(key));
            if let Some(frame) = top.data_frame(assigned) {
                return shape(Holds::Rows, frame);
            } else if let Some(empty) = inner.iter().find(is_empty) {
                return shape(Holds::Rows, at(&[empty], Vec::new()));
            } else if let Some(longest) = inner.iter().filter(wraps).max_by_key(|list| list.length) {
                return shape(Holds::Rows, at(&[longest], Vec::new()));
            }
        }
        let nothing_foreign = !top.of_lists && top.names.iter().all(|name| archive::is_own_key(name));
        shape(if nothing_foreign { Holds::Archive } else { Holds::Rows }, at(&[top], Vec::new()))
    }
}

fn is_replies(path: &[String]) -> bool {
    path.last().is_some_and(|key| REPLIES.contains(&key.as_str()))
}

fn are_of_posts(names: &[String], assigned: &Assigned) -> bool {
    // Before a person has finished choosing, either view of the names may be the one that fits.
    [assigned, &Assigned::default()]
        .iter()
        .any(|assigned| Places::among(names, assigned, true).lacking().is_none())
}

impl Outline {
    fn holds(&self, assigned: &Assigned) -> Option<Holds> {
        let typed = |words: &[&str]| self.types.iter().any(|word| words.contains(&word.as_str()));
        let has = |name: &str| self.names.iter().any(|ours| folded_name(ours) == name);
        let foreign_posts = typed(&["comment", "reply", "submission", "topic"]);
        // A mistyped type is an archive's fault, and no reason to read the file as something else.
        let only_own = self.path.is_empty()
            && !self.types.is_empty()
            && self.names.iter().all(|name| archive::is_own_key(name));
        if typed(&["account", "report", "appeal"]) || (!foreign_posts && (typed(&["post"]) || only_own)) {
            Some(Holds::Archive)
        } else if has("targetaccountid") && has("accountid") && has("statuses") {
            Some(Holds::Reports)
        } else {
            are_of_posts(&self.names, assigned).then_some(Holds::Rows)
        }
    }

    /// An object of objects, keyed by row and then by column or the other way about.
    fn data_frame(&self, assigned: &Assigned) -> Option<Arrangement> {
        let pairs: Vec<(&str, &str)> =
            self.names.iter().map(|name| name.split_once('.')).collect::<Option<_>>()?;
        let mut outer: Vec<String> = pairs.iter().map(|(outer, _)| (*outer).to_owned()).collect();
        outer.dedup();
        let inner: Vec<String> = pairs.iter().map(|(_, inner)| (*inner).to_owned()).collect();
        let numbers = |keys: &[String]| !keys.is_empty() && keys.iter().all(|key| key.parse::<f64>().is_ok());
        if are_of_posts(&inner, assigned) || numbers(&outer) {
            Some(Arrangement::ByRow)
        } else {
            (are_of_posts(&outer, assigned) || numbers(&inner)).then_some(Arrangement::ByColumn(outer.len()))
        }
    }
}
