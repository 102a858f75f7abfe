//! The words of a post that weighed most, as they were written.

use super::features::{LONGEST_TEXT, Part, fold, start_of, terms, written};
use super::learner::Learner;
use crate::model::{Account, Label, Post};
use crate::text::{is_wide, shorten};
use std::ops::Range;
use unicode_normalization::char::is_combining_mark;

const MOST_WORDS: usize = 6;
const LONGEST_SHOWN: usize = 40;
/// A word is shown if it weighs at least this share of the heaviest.
const LEAST_SHARE: f32 = 0.2;
/// A longer run of letters outside ASCII is taken for a script without spaces.
const LONGEST_WORD: usize = 24;

impl Learner {
    /// The heaviest first, each with the way that it pulls.
    pub fn heaviest_words(&self, post: Option<&Post>, author: &Account) -> Vec<(String, Label)> {
        let Some(weights) = &self.weights else { return Vec::new() };
        let text = written(post, author);
        let text = start_of(&text, LONGEST_TEXT);
        let weigh = |place: Range<usize>| {
            let folded = fold(&text[place.clone()]);
            let terms = terms(Part::Text, &folded).into_iter();
            (terms.map(|(term, _)| weights.of_term(self.vocabulary.number(term))).sum(), place, folded)
        };
        let mut words: Vec<(f32, Range<usize>, String)> = pieces(text).into_iter().map(weigh).collect();
        words.sort_by(|a, b| b.0.abs().total_cmp(&a.0.abs()));
        let least = words.first().map_or(0.0, |(weight, ..)| weight.abs() * LEAST_SHARE);
        let mut shown = Vec::<(f32, Range<usize>, String)>::new();
        for (weight, place, folded) in words.into_iter().filter(|(weight, ..)| weight.abs() > least) {
            let repeats = |(_, other, same): &(f32, Range<usize>, String)| {
                *same == folded || (other.start < place.end && place.start < other.end)
            };
            if shown.len() < MOST_WORDS && !shown.iter().any(repeats) {
                shown.push((weight, place, folded));
            }
        }
        let towards = |weight: f32| if weight > 0.0 { Label::Spam } else { Label::Ok };
        shown
            .into_iter()
            .map(|(weight, place, _)| (shorten(&text[place], LONGEST_SHOWN), towards(weight)))
            .collect()
    }
}

/// Where the words are. Without spaces to go by, every short stretch may be one.
fn pieces(text: &str) -> Vec<Range<usize>> {
    let is_edge = |c: char| ".,;:!?\"'()[]“”‘’«»…،؟\u{feff}".contains(c);
    let words = text.split(|c: char| c.is_whitespace() || "，。！？；：、（）【】「」".contains(c));
    let mut pieces = Vec::new();
    for word in words.map(|word| word.trim_matches(is_edge)).filter(|word| !word.is_empty()) {
        let start = word.as_ptr().addr() - text.as_ptr().addr();
        let letters = word.char_indices().filter(|(_, c)| !is_combining_mark(*c)).map(|(at, _)| start + at);
        let edges: Vec<usize> = letters.chain([start + word.len()]).collect();
        let width = match word.chars().filter(|c| !c.is_ascii()).count() {
            _ if word.contains("://") => edges.len(),
            _ if word.chars().any(is_wide) => 4,
            letters if letters > LONGEST_WORD => 6,
            _ => edges.len(),
        };
        if edges.len() > width {
            pieces.extend(edges.windows(width + 1).map(|stretch| stretch[0]..stretch[width]));
        } else {
            pieces.push(start..start + word.len());
        }
    }
    pieces
}
