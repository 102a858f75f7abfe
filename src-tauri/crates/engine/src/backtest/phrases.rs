//! Phrases tried on past posts.

use super::truth::{ByTruth, rank};
use crate::model::{Label, Post};
use crate::text::{self, Passage, Phrases};
use serde::Serialize;
use ts_rs::TS;

const CONTEXT_CHARS: usize = 90;

#[derive(Debug, Default)]
pub struct PhraseIndex {
    /// Each post's sequence, truth and text.
    posts: Vec<(i64, Option<Label>, Box<[Passage]>)>,
}

impl PhraseIndex {
    pub fn add(&mut self, post: &Post, truth: Option<Label>) {
        self.posts.push((post.sequence, truth, Passage::all_in(post).into()));
    }

    pub fn posts(&self) -> u32 {
        self.posts.len() as u32
    }

    /// In how many posts the phrase would be evidence, and the sequences of up to `examples` of each truth, good ones first.
    pub fn matches(&self, phrase: &str, examples: u32) -> (ByTruth, Vec<(i64, Option<Label>)>) {
        let phrase = Phrases::new(&[phrase.to_owned()]);
        let (mut counts, mut seen, mut listed) = (ByTruth::default(), [0; 3], Vec::new());
        for (sequence, truth, _) in
            self.posts.iter().filter(|(.., text)| phrase.said_in(text).next().is_some())
        {
            counts.add(*truth, 1);
            seen[rank(*truth)] += 1;
            listed.extend((seen[rank(*truth)] <= examples).then_some((*sequence, *truth)));
        }
        listed.sort_by_key(|(sequence, truth)| (rank(*truth), -sequence));
        (counts, listed)
    }

    /// The same count for each of these valid phrases, in one pass.
    pub fn tally(&self, phrases: &[String]) -> Vec<ByTruth> {
        let (matcher, mut counts) = (Phrases::new(phrases), vec![ByTruth::default(); phrases.len()]);
        for (_, truth, text) in &self.posts {
            matcher.said_in(text).for_each(|number| counts[number].add(*truth, 1));
        }
        counts
    }
}

/// A post's own spelling of a phrase, disguise and all, with the words around it.
#[derive(Debug, Clone, Default, PartialEq, Serialize, TS)]
pub struct Highlight {
    pub before: String,
    pub found: String,
    pub after: String,
}

impl Highlight {
    pub fn of(post: &Post, phrase: &str) -> Self {
        let (plain, phrase) = (text::plain(post), Phrases::new(&[phrase.to_owned()]));
        let one_line = |text: &str| text.replace('\n', " ");
        let around = |text: &str| {
            let found = phrase.marks_in(text).into_iter().next()?;
            let from =
                text[..found.start].char_indices().rev().nth(CONTEXT_CHARS - 1).map_or(0, |(at, _)| at);
            Some(Self {
                before: format!("{}{}", if from > 0 { "…" } else { "" }, one_line(&text[from..found.start])),
                after: one_line(&text::shorten(&text[found.end..], CONTEXT_CHARS)),
                found: one_line(&text[found]),
            })
        };
        around(&plain)
            .or_else(|| text::links(post).iter().find_map(|address| around(address)))
            .unwrap_or_else(|| Self {
                after: one_line(&text::shorten(&plain, 2 * CONTEXT_CHARS)),
                ..Self::default()
            })
    }
}
