//! Says so when no post of a file had a date, a thread or a text, since a column of another name may hold it.

use super::header::listed;
use anteroom_engine::model::Post;
use anteroom_engine::wording::count;

const IGNORED: &str = " Ignored: ";

/// What at least one post has had so far.
#[derive(Default)]
pub struct Found {
    post: bool,
    date: bool,
    thread: bool,
    text: bool,
    textless: u64,
}

impl Found {
    pub fn add(&mut self, post: &Post, threaded: bool) {
        self.post = true;
        self.date |= post.created_at.is_some();
        self.thread |= threaded;
        let blank = post.title.is_none() && post.content.trim_start().is_empty() && post.media.is_empty();
        self.text |= !blank;
        self.textless += u64::from(blank);
    }

    /// For JSON, where one record may have its text under another key than the rest.
    pub fn partial_text(&self, ignored: &[String]) -> Option<String> {
        (self.text && self.textless > 0 && !ignored.is_empty()).then(|| {
            format!("No text was found in {}.{IGNORED}{}.", count(self.textless, "post"), listed(ignored))
        })
    }

    /// `threadless` says what became of posts with no thread.
    pub fn gap(&self, threadless: &str, ignored: Vec<String>) -> Option<Gap> {
        let parts = [("date", self.date), ("thread", self.thread), ("text", self.text)];
        let missing: Vec<&str> = parts.iter().filter(|(_, found)| !found).map(|(name, _)| *name).collect();
        let missing = match missing.split_last().filter(|_| self.post)? {
            (only, []) => (*only).to_owned(),
            (last, others) => format!("{} or {last}", others.join(", ")),
        };
        let outcome = if self.thread { String::new() } else { format!(", and {threadless}") };
        let passed_over = match &ignored[..] {
            [] => String::new(),
            names => format!("{IGNORED}{}.", listed(names)),
        };
        Some(Gap { note: format!("No {missing} was found{outcome}.{passed_over}"), ignored })
    }
}

/// No post of the file had a date, or none had a thread, or none had a text.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Gap {
    /// Says which, and names the ignored columns.
    pub note: String,
    pub ignored: Vec<String>,
}

impl Gap {
    /// Whether one of a file's notes is that of a gap with ignored columns, to which a host adds how to choose one.
    pub fn names_columns(note: &str) -> bool {
        note.starts_with("No ") && note.contains(IGNORED)
    }
}
