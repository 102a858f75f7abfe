//! Each row's id, thread and parent, through the habits of the programs that write them. Where a value could
//! also be meant as it stands, the rest of the file decides.

use super::FileError;
use super::conventions::{is_absent, is_null};
use super::names::Field;
use super::rows::{Rows, Sheet};
use anteroom_engine::model::{Post, PostId, PostKind, ThreadId};
use anteroom_engine::wording::count;
use std::collections::HashMap;
use std::ops::ControlFlow;

/// What programs write as the parent of a post that has none.
const NO_PARENT: [&str; 3] = ["0", "root", "-1"];

pub struct Threading {
    sheet: Sheet,
    /// The thread of a row that names none.
    file_thread: String,
    /// For each field, whether a value such as `1.1` shows that its `1.0` is no whole number.
    has_decimals: [Option<bool>; Field::COUNT],
    /// For each of [`NO_PARENT`], whether it is a post's id after all.
    is_an_id: [Option<bool>; NO_PARENT.len()],
    /// The ids of the posts that replies name by thread and number.
    numbered: Option<HashMap<(String, String), String>>,
    orphans: u64,
    /// The records that the current one is nested in, outermost first. A topic is nobody's parent.
    enclosing: Vec<(Option<PostId>, Option<ThreadId>)>,
    threaded: bool,
}

fn decimals(text: &str) -> Option<(&str, &str)> {
    let digits = |part: &str| !part.is_empty() && part.bytes().all(|byte| byte.is_ascii_digit());
    text.split_once('.').filter(|(whole, fraction)| digits(whole.trim_start_matches('-')) && digits(fraction))
}

/// Data frames write a column of whole numbers as 7.0 once it has a gap.
fn whole(text: &str) -> &str {
    text.strip_suffix(".0").filter(|_| decimals(text).is_some()).unwrap_or(text)
}

fn stop_if(found: bool) -> ControlFlow<()> {
    if found { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
}

fn numbered(rows: &Rows, number: Field) -> (String, String) {
    (whole(rows.cell(Field::Thread)).to_owned(), whole(rows.cell(number)).to_owned())
}

impl Threading {
    pub fn new(sheet: &Sheet) -> Self {
        Self {
            sheet: sheet.clone(),
            file_thread: sheet.source.path.file_stem().unwrap_or_default().to_string_lossy().into_owned(),
            has_decimals: Default::default(),
            is_an_id: Default::default(),
            numbered: None,
            orphans: 0,
            enclosing: Vec::new(),
            threaded: false,
        }
    }

    pub fn note(&self) -> Option<String> {
        let posts = count(self.orphans, "post");
        (self.orphans > 0)
            .then(|| format!("The file lacks the post answered by {posts}, so no parent is shown."))
    }

    pub fn id<'a>(&mut self, rows: &'a Rows, field: Field) -> Result<&'a str, FileError> {
        let text = rows.cell(field);
        self.as_in_column(text, if field == Field::Parent { Field::Id } else { field })
    }

    fn as_in_column<'a>(&mut self, text: &'a str, field: Field) -> Result<&'a str, FileError> {
        if whole(text).len() == text.len() {
            return Ok(text);
        }
        let fractional =
            |rows: &Rows| stop_if(decimals(rows.cell(field)).is_some_and(|(_, part)| part != "0"));
        let has_decimals = match &mut self.has_decimals[field as usize] {
            Some(known) => known,
            unknown => unknown.insert(self.sheet.each_row(fractional)?),
        };
        Ok(if *has_decimals { text } else { whole(text) })
    }

    /// Leaves the id empty if the row has none. Says whether the file gave a thread.
    pub fn place(&mut self, post: &mut Post, rows: &Rows) -> Result<bool, FileError> {
        let id = Some(self.id(rows, Field::Id)?).filter(|id| !is_absent(id)).unwrap_or_default();
        // Reddit puts a kind before an id wherever it points to one. Some files have it before the id too.
        let bare_ids = !(id.starts_with("t1_") || id.starts_with("t3_"));
        let mut thread =
            Some(self.id(rows, Field::Thread)?).filter(|thread| !thread.is_empty() && !is_null(thread));
        if bare_ids && rows.header.places.of(Field::Thread).guessed {
            thread = thread.map(|thread| thread.strip_prefix("t3_").unwrap_or(thread));
        }
        let titled = rows.found_by(Field::Title) == "title" && post.title.is_some();
        let submission =
            thread.is_none() && !id.is_empty() && (titled || rows.found_by(Field::Content) == "title");
        let number = Some(whole(rows.cell(Field::Number))).filter(|number| !is_absent(number));
        if submission || number == Some("1") {
            post.kind = PostKind::Topic;
        }

        let json = rows.json();
        self.enclosing.truncate(json.map_or(0, |json| json.depth));
        let (above, its_thread) = self.enclosing.last().cloned().unwrap_or_default();
        let thread = (thread.or(submission.then_some(id)).map(ThreadId::from))
            .or(its_thread)
            .or_else(|| json?.items.owner().map(ThreadId::from));
        self.threaded = thread.is_some();
        post.thread = thread.unwrap_or_else(|| self.file_thread.as_str().into());
        post.id = match number {
            Some(number) if !rows.header.places.has(Field::Id) => format!("{}/{number}", post.thread).into(),
            _ => id.into(),
        };
        post.parent = match self.named_parent(rows, bare_ids)? {
            Some(parent) => Some(parent.into()),
            // A reply's id is its parent's, a dot and its own.
            None if rows.found_by(Field::Id) == "cid" => id.split_once('.').map(|(parent, _)| parent.into()),
            None => self.numbered_parent(rows, &post.thread)?.or(above),
        };
        Ok(self.threaded)
    }

    /// Call it once the post has its id, for the sake of any replies nested in its record.
    pub fn remember(&mut self, post: &Post, rows: &Rows) {
        if rows.json().is_some() {
            let parent = (post.kind != PostKind::Topic).then(|| post.id.clone());
            self.enclosing.push((parent, self.threaded.then(|| post.thread.clone())));
        }
    }

    fn named_parent<'a>(&mut self, rows: &'a Rows, bare_ids: bool) -> Result<Option<&'a str>, FileError> {
        let parent = self.id(rows, Field::Parent)?;
        if is_absent(parent) || (bare_ids && parent.starts_with("t3_")) {
            return Ok(None);
        } else if let Some(mark) = NO_PARENT.iter().position(|mark| *mark == parent) {
            let is_an_id = match &mut self.is_an_id[mark] {
                Some(known) => known,
                unknown => unknown
                    .insert(self.sheet.each_row(|rows| stop_if(whole(rows.cell(Field::Id)) == parent))?),
            };
            return Ok(is_an_id.then_some(parent));
        }
        Ok(Some(parent.strip_prefix("t1_").filter(|_| bare_ids).unwrap_or(parent)))
    }

    fn numbered_parent(&mut self, rows: &Rows, thread: &ThreadId) -> Result<Option<PostId>, FileError> {
        let number = whole(rows.cell(Field::ParentNumber));
        if is_absent(number) || number == "0" {
            return Ok(None);
        } else if !rows.header.places.has(Field::Id) && rows.header.places.has(Field::Number) {
            return Ok(Some(format!("{thread}/{number}").into()));
        }
        let ids = match &mut self.numbered {
            Some(ids) => ids,
            unread => unread.insert(answered_posts(&self.sheet)?),
        };
        let id = ids.get(&numbered(rows, Field::ParentNumber)).filter(|id| !is_absent(id)).cloned();
        self.orphans += u64::from(id.is_none());
        id.map(|id| self.as_in_column(&id, Field::Id).map(PostId::from)).transpose()
    }
}

/// No post is remembered unless a reply names it.
fn answered_posts(sheet: &Sheet) -> Result<HashMap<(String, String), String>, FileError> {
    let mut ids = HashMap::new();
    sheet.each_row(|rows| {
        if !is_absent(rows.cell(Field::ParentNumber)) {
            ids.insert(numbered(rows, Field::ParentNumber), String::new());
        }
        ControlFlow::Continue(())
    })?;
    sheet.each_row(|rows| {
        if let Some(id) = ids.get_mut(&numbered(rows, Field::Number)) {
            rows.cell(Field::Id).clone_into(id);
        }
        ControlFlow::Continue(())
    })?;
    Ok(ids)
}
