//! Finds known phrases in a post.

use super::letters::{letters, shape, shapes};
use super::passages::{Passage, Place};
use super::phrase::Phrase;
use super::reading::Reading;
use super::tags::blank_typed_tags;
use aho_corasick::AhoCorasick;
use std::cell::LazyCell;
use std::collections::BTreeMap;
use std::ops::Range;
use std::sync::OnceLock;

#[derive(Debug, Clone)]
pub struct Phrases {
    written: Vec<String>,
    /// Rules are loaded far more often than a phrase is looked for.
    ready: OnceLock<Ready>,
}

#[derive(Debug, Clone)]
struct Ready {
    phrases: Vec<Phrase>,
    by_letters: Option<Matcher>,
    as_written: Option<Matcher>,
}

#[derive(Debug, Clone)]
struct Matcher {
    patterns: AhoCorasick,
    /// Each pattern's place among all the phrases.
    numbers: Vec<usize>,
}

impl Matcher {
    fn of(phrases: &[Phrase], by_letters: bool) -> Option<Self> {
        let wanted =
            |(_, phrase): &(usize, &Phrase)| phrase.by_letters == by_letters && !phrase.text.is_empty();
        let pattern = |phrase: &Phrase| if by_letters { shapes(&phrase.text) } else { phrase.text.clone() };
        let (numbers, patterns): (Vec<usize>, Vec<String>) = phrases
            .iter()
            .enumerate()
            .filter(wanted)
            .map(|(number, phrase)| (number, pattern(phrase)))
            .unzip();
        (!numbers.is_empty()).then(|| Self {
            patterns: AhoCorasick::new(patterns).expect("a policy's phrases are few and short enough"),
            numbers,
        })
    }

    fn find_in<'a>(&'a self, text: &'a str) -> impl Iterator<Item = (usize, Range<usize>)> {
        let found = self.patterns.find_overlapping_iter(text);
        found.map(|found| (self.numbers[found.pattern().as_usize()], found.range()))
    }
}

impl Phrases {
    pub fn new(phrases: &[String]) -> Self {
        Self { written: phrases.to_vec(), ready: OnceLock::new() }
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.written.is_empty()
    }

    /// The phrase at this place in the list, as the moderator wrote it.
    pub(crate) fn written(&self, number: usize) -> &str {
        &self.written[number]
    }

    /// The first phrase inside text that is already comparable, as the moderator wrote it.
    pub fn first_in(&self, text: &str) -> Option<&str> {
        let mut found = Vec::new();
        self.search(&Passage::of_comparable(text), |number, range| found.push((range.end, number)));
        found.into_iter().min().map(|(_, number)| self.written(number))
    }

    /// Each phrase that the passages hold, by its place in the list, with the most telling place that it is in.
    pub(crate) fn found_in(&self, passages: &[Passage]) -> BTreeMap<usize, Place> {
        let mut found = BTreeMap::new();
        for passage in passages {
            self.search(passage, |number, range| {
                let place = passage.place_of(&range);
                found.entry(number).and_modify(|best| *best = place.min(*best)).or_insert(place);
            });
        }
        found
    }

    /// The phrases that would be evidence against the author of these passages.
    pub(crate) fn said_in(&self, passages: &[Passage]) -> impl Iterator<Item = usize> + use<> {
        self.found_in(passages).into_iter().filter(|(_, place)| place.is_evidence()).map(|(number, _)| number)
    }

    /// The stretches of a text without markup that spell a phrase, disguise and all, in order and apart.
    pub(crate) fn marks_in(&self, text: &str) -> Vec<Range<usize>> {
        if self.is_empty() {
            return Vec::new();
        }
        let reading = Reading::of_text(&blank_typed_tags(text));
        let source = &reading.page.text;
        let others = reading.other_foldings();
        let mut marks = Vec::new();
        for folded in std::iter::once(&reading.folded).chain(&others) {
            self.search(&Passage::of(&reading, folded), |_, range| {
                marks.push(folded.in_source(source, range))
            });
        }
        super::merged(marks)
    }

    fn search(&self, passage: &Passage, mut found: impl FnMut(usize, Range<usize>)) {
        let Ready { phrases, by_letters, as_written } = self.ready.get_or_init(|| {
            let phrases: Vec<Phrase> = self.written.iter().map(|written| Phrase::new(written)).collect();
            Ready {
                by_letters: Matcher::of(&phrases, true),
                as_written: Matcher::of(&phrases, false),
                phrases,
            }
        });
        let text = &*passage.text;
        // For each byte of the shapes, where its letter stands in the text.
        let places = LazyCell::new(|| {
            let spread =
                letters(text).map(|letter| std::iter::repeat_n(letter.at, shape(letter.c).len_utf8()));
            spread.flatten().collect::<Vec<usize>>()
        });
        let in_text = |(number, range): (usize, Range<usize>)| {
            let last = places[range.end - 1];
            (number, places[range.start]..text.ceil_char_boundary(last + 1))
        };
        let spelt = by_letters.iter().flat_map(|matcher| matcher.find_in(&passage.shapes)).map(in_text);
        for (number, range) in spelt.chain(as_written.iter().flat_map(|matcher| matcher.find_in(text))) {
            let phrase = &phrases[number];
            if (passage.decorated || !phrase.needs_decoration) && phrase.is_at(text, &range) {
                found(number, range);
            }
        }
    }
}
