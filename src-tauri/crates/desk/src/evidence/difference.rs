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

/// Without the added stretches they spell the old text, and without the removed ones the new.
#[derive(Debug, Clone, PartialEq, Serialize, TS)]
#[non_exhaustive]
pub struct WordChange {
    pub kind: WordChangeKind,
    /// Plain text.
    pub text: String,
}

/// Unicode's word boundaries make a word of each character where a script has no spaces.
pub(super) fn between(old: &str, new: &str) -> Vec<WordChange> {
    let (old_words, new_words) = (old.tokenize_unicode_words(), new.tokenize_unicode_words());
    let deadline = Some(Instant::now() + PATIENCE);
    // Each stretch in common, after what was removed and added before it.
    let mut runs: Vec<[String; 3]> = vec![Default::default()];
    for step in capture_diff_slices_deadline(Algorithm::Myers, &old_words, &new_words, deadline) {
        let (was, is) = (old_words[step.old_range()].concat(), new_words[step.new_range()].concat());
        let [removed, added, kept] = runs.last_mut().expect("it starts with one");
        // A space between two changed words belongs to the change.
        let is_gap = was.trim().is_empty() && !(removed.is_empty() && added.is_empty());
        if step.tag() == DiffTag::Equal && !is_gap {
            kept.push_str(&was);
            runs.push(Default::default());
        } else {
            removed.push_str(&was);
            added.push_str(&is);
        }
    }
    let letters = |text: &str| text.chars().filter(|c| !c.is_whitespace()).count() as f64;
    let shared: f64 = runs.iter().map(|[.., kept]| letters(kept)).sum();
    if shared < REWRITE * letters(old).min(letters(new)) {
        runs = vec![[old.to_owned(), new.to_owned(), String::new()]];
    }
    let mut changes = Vec::<WordChange>::new();
    for [removed, added, kept] in &runs {
        // A space that both begin or end with has not changed.
        let before = if removed.starts_with(' ') && added.starts_with(' ') { " " } else { "" };
        let (removed, added) = (&removed[before.len()..], &added[before.len()..]);
        let after = if removed.ends_with(' ') && added.ends_with(' ') { " " } else { "" };
        let (removed, added) = (&removed[..removed.len() - after.len()], &added[..added.len() - after.len()]);
        use WordChangeKind::*;
        for (kind, text) in
            [(Kept, before), (Removed, removed), (Added, added), (Kept, after), (Kept, kept.as_str())]
        {
            match changes.last_mut() {
                Some(last) if last.kind == kind => last.text.push_str(text),
                _ if text.is_empty() => {}
                _ => changes.push(WordChange { kind, text: text.to_owned() }),
            }
        }
    }
    changes
}
