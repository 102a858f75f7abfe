//! Marks what a search found, as its author wrote it.

use crate::history::Marked;
use anteroom_engine::text;
use regex::{Regex, RegexBuilder};
use std::ops::Range;

/// How much of a long post is shown before its first hit, and how much in all, in characters.
const LEAD: usize = 30;
const LENGTH: usize = 160;

/// The words of a search.
pub(super) struct Sought {
    /// As the index reads them.
    folded: Vec<String>,
    as_typed: Option<Regex>,
}

fn words(text: &str) -> impl Iterator<Item = &str> {
    text.split(|c: char| !c.is_alphanumeric()).filter(|word| !word.is_empty())
}

fn fold(text: &str) -> String {
    text::comparable(&text.replace(['@', '<'], " "))
}

impl Sought {
    pub fn new(typed: &str) -> Self {
        let mut typed_words: Vec<&str> = words(typed).collect();
        typed_words.sort_by_key(|word| std::cmp::Reverse(word.len()));
        // In a script without spaces a word may begin anywhere.
        let pattern = |word: &&str| match word.starts_with(|c| c >= '\u{e00}') {
            true => regex::escape(word),
            false => format!(r"\b{}", regex::escape(word)),
        };
        let pattern = typed_words.iter().map(pattern).collect::<Vec<_>>().join("|");
        let as_typed = RegexBuilder::new(&pattern).case_insensitive(true).build().ok();
        Self {
            folded: words(&fold(typed)).map(str::to_owned).collect(),
            as_typed: as_typed.filter(|_| !typed_words.is_empty()),
        }
    }

    /// In order and apart. A word that matches only with its disguise taken off is marked whole.
    fn hits(&self, line: &str) -> Vec<Range<usize>> {
        let (mut hits, mut at) = (Vec::new(), 0);
        for word in line.split(' ') {
            let before = hits.len();
            let plain = self.as_typed.iter().flat_map(|typed| typed.find_iter(word));
            hits.extend(plain.map(|hit| at + hit.start()..at + hit.end()));
            let is_sought = |part: &str| self.folded.iter().any(|sought| part.starts_with(sought));
            if hits.len() == before && !word.is_ascii() && words(&fold(word)).any(is_sought) {
                hits.push(at..at + word.len());
            }
            at += word.len() + 1;
        }
        hits
    }

    pub fn mark(&self, line: &str) -> Vec<Marked> {
        let (mut parts, mut at) = (Vec::new(), 0);
        for hit in self.hits(line) {
            parts.extend([(&line[at..hit.start], false), (&line[hit.clone()], true)]);
            at = hit.end;
        }
        parts.push((&line[at..], false));
        parts.retain(|(part, _)| !part.is_empty());
        parts.into_iter().map(|(part, matched)| Marked { text: part.to_owned(), matched }).collect()
    }

    /// A post's text on one line, from a little before its first hit.
    pub fn excerpt(&self, post: &str) -> String {
        let line = text::one_line(post, usize::MAX);
        let first = self.hits(&line).first().map_or(0, |hit| hit.start);
        let Some((start, _)) = line[..first].char_indices().rev().nth(LEAD) else {
            return text::shorten(&line, LENGTH);
        };
        let start = line[start..first].find(' ').map_or(start, |space| start + space + 1);
        format!("…{}", text::shorten(&line[start..], LENGTH))
    }
}

/// Text with nothing marked.
pub(super) fn unmarked(line: &str) -> Vec<Marked> {
    Vec::from_iter((!line.is_empty()).then(|| Marked { text: line.to_owned(), matched: false }))
}
