//! Folds away the disguises that make one text look like many.

use super::markup;
use crate::model::{Format, Post};
use regex::Regex;
use std::borrow::Cow;
use std::cell::LazyCell;
use std::sync::LazyLock;
use unicode_normalization::UnicodeNormalization;

static INVISIBLE: LazyLock<Regex> =
    LazyLock::new(|| Regex::new(r"[\p{Cf}\p{Default_Ignorable_Code_Point}]").expect("a fixed pattern"));
// The character before the @ tells a mention from an e-mail address, which is part of the message. Names
// are ASCII, so that a mention does not swallow a sentence in a script without spaces.
static MENTION: LazyLock<Regex> = LazyLock::new(|| {
    Regex::new(
        r"(^|[^A-Za-z0-9_/])@[A-Za-z0-9_]+(?:[.-]+[A-Za-z0-9_]+)*(?:@[A-Za-z0-9-]+(?:\.[A-Za-z0-9-]+)*)?",
    )
    .expect("a fixed pattern")
});

/// Text or HTML in the form in which phrases and posts are compared.
pub fn comparable(html: &str) -> String {
    let html = markup::without_mention_links(html);
    let mut text = markup::strip(&html);
    if !text.is_ascii() {
        text = Cow::Owned(INVISIBLE.replace_all(&text, "").nfkc().collect());
    }
    let text = if text.contains('@') { MENTION.replace_all(&text, "$1 ") } else { Cow::Borrowed(&*text) };
    let mut folded = String::with_capacity(text.len());
    let mostly_latin = LazyCell::new(|| {
        let letters = text.chars().filter(|c| c.is_alphabetic());
        letters.map(|c| if c.is_ascii() { 1 } else { -1 }).sum::<i64>() >= 0
    });
    for word in text.split_whitespace() {
        if !folded.is_empty() {
            folded.push(' ');
        }
        let passes_for_latin = || word.chars().all(|c| !c.is_alphabetic() || latin_twin(c).is_some());
        let among_latin = !word.is_ascii()
            && (word.contains(|c: char| c.is_ascii_alphabetic()) || (*mostly_latin && passes_for_latin()));
        fold_word(word, among_latin, &mut folded);
    }
    folded
}

/// A post's title, body and link, made comparable.
pub fn comparable_post(post: &Post) -> String {
    let body = match post.format {
        Format::Html => comparable(&post.content),
        // Tags typed into Markdown came through as text, and are a disguise all the same.
        Format::Markdown => comparable(&markup::html(post).replace("&lt;", "<").replace("&gt;", ">")),
    };
    if post.title.is_none() && post.link.is_none() {
        return body;
    }
    let parts = [post.title.as_deref().map(comparable), Some(body), post.link.as_deref().map(comparable)];
    parts.into_iter().flatten().filter(|part| !part.is_empty()).collect::<Vec<_>>().join(" ")
}

fn fold_word(word: &str, among_latin: bool, out: &mut String) {
    for c in word.chars() {
        match c {
            _ if c.is_ascii() => out.push(c.to_ascii_lowercase()),
            '‘' | '’' | '‚' | '‛' | 'ʼ' => out.push('\''),
            '“' | '”' | '„' | '‟' => out.push('"'),
            'ß' | 'ẞ' => out.push_str("ss"),
            // Among Latin letters a Greek Ν stands for N. In a Greek word it must match its own ν.
            _ => match latin_twin(c).filter(|_| among_latin) {
                Some(twin) => out.push(twin),
                None => out.extend(c.to_uppercase().flat_map(char::to_lowercase).map(fold_either_case)),
            },
        }
    }
}

fn fold_either_case(lower: char) -> char {
    latin_twin(lower).or_else(|| lower.to_uppercase().find_map(latin_twin)).unwrap_or(lower)
}

/// The lower-case Latin letter that Unicode lists as confusable with this one.
fn latin_twin(c: char) -> Option<char> {
    if !c.is_alphabetic() || c.is_ascii() || ('\u{3000}'..'\u{a000}').contains(&c) {
        return None;
    }
    let mut buffer = [0; 4];
    let mut skeleton = unicode_security::skeleton(c.encode_utf8(&mut buffer));
    match (skeleton.next()?, skeleton.next(), skeleton.next()) {
        // Unicode files capital I under l, and m under rn.
        ('l', None, _) if c.is_uppercase() => Some('i'),
        ('r', Some('n'), None) => Some('m'),
        (twin, None, _) if twin.is_ascii_alphabetic() => Some(twin.to_ascii_lowercase()),
        _ => None,
    }
}
