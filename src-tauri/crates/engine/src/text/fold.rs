//! Folds away the disguises that make one text look like many.

use super::characters::{Kind, drawn_for, look_alike, traits};
use super::clean::{Placed, clean};
use super::direction::Order;
use super::markup::Page;
use crate::model::Post;
use regex::Regex;
use std::cell::LazyCell;
use std::ops::Range;
use std::sync::LazyLock;
use unicode_script::Script;

// The character before the @ tells a mention from an e-mail address, which is part of the message. Names
// are ASCII, so that a mention does not swallow a sentence in a script without spaces.
pub(super) static MENTION: LazyLock<Regex> = LazyLock::new(|| {
    Regex::new(
        r"(^|[^A-Za-z0-9_/])@[A-Za-z0-9_]+(?:[.-]+[A-Za-z0-9_]+)*(?:@[A-Za-z0-9-]+(?:\.[A-Za-z0-9-]+)*)?",
    )
    .expect("a fixed pattern")
});

/// Text or HTML in the form in which phrases and posts are compared.
pub fn comparable(html: &str) -> String {
    Folded::of(&Page::of_html(html).text, Order::Shown).text
}

/// A post's title, body and link, made comparable.
pub fn comparable_post(post: &Post) -> String {
    Folded::of(&Page::of(post).text, Order::Shown).text
}

/// Comparable text that knows where it came from.
#[derive(Debug, Default)]
pub(super) struct Folded {
    pub text: String,
    /// For each of its bytes, the offset of the source's character. A space that stands for several blanks
    /// leads to the line break among them.
    pub from: Vec<u32>,
}

impl Folded {
    /// Of text without markup.
    pub fn of(source: &str, order: Order) -> Self {
        let mut folded =
            Self { text: String::with_capacity(source.len()), from: Vec::with_capacity(source.len()) };
        if source.is_ascii() && !source.contains('@') {
            for (byte, from) in source.bytes().zip(0..) {
                match byte {
                    b' ' | b'\t'..=b'\r' => folded.push_space(byte == b'\n', from),
                    _ if byte.is_ascii_control() => {}
                    _ => folded.push(char::from(byte.to_ascii_lowercase()), from),
                }
            }
        } else {
            let mut text = clean(source, order);
            blank_mentions(&mut text);
            folded.push_words(&text);
        }
        if folded.text.ends_with(' ') {
            folded.text.pop();
            folded.from.pop();
        }
        folded
    }

    /// The stretch of the source that this stretch was read from, with the marks on its last letter.
    pub fn in_source(&self, source: &str, range: Range<usize>) -> Range<usize> {
        let places = self.from[range].iter().map(|from| *from as usize);
        let (Some(start), Some(last)) = (places.clone().min(), places.max()) else { return 0..0 };
        let mut after = source[last..].char_indices().skip(1);
        start..after.find(|(_, c)| traits(*c).kind != Kind::Mark).map_or(source.len(), |(at, _)| last + at)
    }

    fn push(&mut self, c: char, from: u32) {
        self.text.push(c);
        self.from.resize(self.text.len(), from);
    }

    fn push_space(&mut self, line_break: bool, from: u32) {
        match self.from.last_mut() {
            None => {}
            Some(last) if self.text.ends_with(' ') => *last = if line_break { from } else { *last },
            Some(_) => self.push(' ', from),
        }
    }

    fn push_words(&mut self, text: &[Placed]) {
        let mostly_latin = LazyCell::new(|| {
            let letters = text.iter().filter(|placed| placed.c.is_alphabetic());
            letters.map(|placed| if placed.c.is_ascii() { 1 } else { -1 }).sum::<i64>() >= 0
        });
        let is_blank = |placed: &Placed| matches!(placed.c, ' ' | '\n');
        for word in text.chunk_by(|a, b| !is_blank(a) && !is_blank(b)) {
            if is_blank(&word[0]) {
                self.push_space(word[0].c == '\n', word[0].from);
            } else if word.iter().all(|placed| placed.c.is_ascii()) {
                word.iter().for_each(|placed| self.push(placed.c.to_ascii_lowercase(), placed.from));
            } else {
                self.push_word(word, is_meant_as_latin(word, || *mostly_latin));
            }
        }
    }

    fn push_word(&mut self, word: &[Placed], latin: bool) {
        let borrows_letters = LazyCell::new(|| {
            word.iter().any(|placed| matches!(traits(placed.c).script, Script::Greek | Script::Cyrillic))
                && !word.iter().any(|placed| placed.c.is_ascii_digit())
        });
        for &Placed { c, from } in word {
            let known = traits(c);
            let folded = match c {
                '‘' | '’' | '‚' | '‛' | 'ʼ' => '\'',
                '“' | '”' | '„' | '‟' => '"',
                'ß' | 'ẞ' => {
                    self.push('s', from);
                    's'
                }
                '∂' if latin && *borrows_letters => 'd',
                '¢' | '£' | '¥' | '₠'..='₿' if latin && *borrows_letters => look_alike(c).unwrap_or(c),
                // Among Latin letters a Greek Ν stands for N and η for n. In a Greek word each must match its
                // own other case.
                _ if latin && known.script == Script::Greek => {
                    known.twin.or_else(|| look_alike(c)).unwrap_or(known.folded)
                }
                // Syllabics have no other case to keep in step with.
                _ if known.script == Script::Canadian_Aboriginal
                    || (latin && known.script == Script::Armenian) =>
                {
                    drawn_for(c).or(known.twin).unwrap_or(known.folded)
                }
                _ => known.twin.filter(|_| latin).unwrap_or(known.folded),
            };
            self.push(folded, from);
        }
    }
}

/// Tells a Latin word with borrowed letters from a Greek or Russian word, which may borrow Latin ones.
fn is_meant_as_latin(word: &[Placed], mostly_latin: impl Fn() -> bool) -> bool {
    let letters = || word.iter().map(|placed| placed.c).filter(|c| c.is_alphabetic());
    let has = |script| letters().any(|c| traits(c).script == script);
    let only_latin_has =
        |c: char| traits(c).script == Script::Latin && !"abcehikmoptxyABCEHIKMNOPTXYZ".contains(c);
    letters().any(only_latin_has)
        || (has(Script::Greek) && has(Script::Cyrillic))
        || ((has(Script::Latin) || letters().all(|c| traits(c).twin.is_some())) && mostly_latin())
}

fn blank_mentions(text: &mut [Placed]) {
    if text.iter().any(|placed| placed.c == '@') {
        // One byte for each character, so that a match's offsets are places in `text`.
        let ascii: String =
            text.iter().map(|placed| if placed.c.is_ascii() { placed.c } else { '?' }).collect();
        for mention in MENTION.find_iter(&ascii) {
            let sign = mention.start() + mention.as_str().find('@').unwrap_or(0);
            text[sign..mention.end()].iter_mut().for_each(|placed| placed.c = ' ');
        }
    }
}
