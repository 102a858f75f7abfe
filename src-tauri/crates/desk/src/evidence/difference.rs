//! What an edit changed, word by word.

use serde::Serialize;
use similar::{Algorithm, DiffTag, DiffableStr, capture_diff_slices_deadline};
use std::time::{Duration, Instant};
use ts_rs::TS;

/// After this the rest is shown as replaced, which is coarser and still true.
const PATIENCE: Duration = Duration::from_millis(40);
/// With less than this share in common, marking the odd shared word only hides that all of it is new.
const REWRITE: f64 = 0.35;

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, TS)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum WordChangeKind {
    Kept,
    Removed,
    Added,
}

/// Without the added stretches they spell the old text, and without the removed ones the new, but for spacing.
#[derive(Debug, Clone, PartialEq, Serialize, TS)]
#[non_exhaustive]
pub struct WordChange {
    pub kind: WordChangeKind,
    /// Plain text.
    pub text: String,
}

/// Each with the space before it. Unicode's boundaries make a word of each character where a script has no spaces.
fn words(text: &str) -> Vec<&str> {
    let (mut words, mut start, mut end) = (Vec::new(), 0, 0);
    for piece in text.tokenize_unicode_words() {
        end += piece.len();
        if !piece.trim().is_empty() || end == text.len() {
            words.push(&text[start..end]);
            start = end;
        }
    }
    words
}

pub(super) fn between(old: &str, new: &str) -> Vec<WordChange> {
    use WordChangeKind::*;
    let (old_words, new_words) = (words(old), words(new));
    let [old_bare, new_bare] =
        [&old_words, &new_words].map(|words| words.iter().map(|word| word.trim()).collect::<Vec<_>>());
    let deadline = Some(Instant::now() + PATIENCE);
    let mut changes = Vec::<WordChange>::new();
    for step in capture_diff_slices_deadline(Algorithm::Myers, &old_bare, &new_bare, deadline) {
        let (was, is) = (old_words[step.old_range()].concat(), new_words[step.new_range()].concat());
        if step.tag() == DiffTag::Equal {
            // A first word has no space before it, and needs the one that it has in the other text.
            push(&mut changes, Kept, if was.starts_with(char::is_whitespace) { &was } else { &is });
        } else {
            let space = usize::from(was.starts_with(' ') && is.starts_with(' '));
            push(&mut changes, Kept, &was[..space]);
            push(&mut changes, Removed, &was[space..]);
            push(&mut changes, Added, &is[space..]);
        }
    }
    let letters = |text: &str| text.chars().filter(|c| !c.is_whitespace()).count() as f64;
    let shared: f64 =
        changes.iter().filter(|change| change.kind == Kept).map(|kept| letters(&kept.text)).sum();
    if shared < REWRITE * letters(old).min(letters(new)) {
        changes.clear();
        push(&mut changes, Removed, old);
        push(&mut changes, Added, new);
    }
    changes
}

fn push(changes: &mut Vec<WordChange>, kind: WordChangeKind, text: &str) {
    match changes.last_mut() {
        Some(last) if last.kind == kind => last.text.push_str(text),
        _ if text.is_empty() => {}
        _ => changes.push(WordChange { kind, text: text.to_owned() }),
    }
}
