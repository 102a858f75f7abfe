//! Phrases tried on past posts.

use super::truth::{ByTruth, rank};
use crate::model::{Label, Post};
use crate::text;
use aho_corasick::AhoCorasick;
use serde::Serialize;
use ts_rs::TS;

const CONTEXT_CHARS: usize = 90;

#[derive(Debug, Default)]
pub struct PhraseIndex {
    /// Each post's sequence, truth and comparable text.
    posts: Vec<(i64, Option<Label>, Box<str>)>,
}

impl PhraseIndex {
    pub fn add(&mut self, post: &Post, truth: Option<Label>) {
        self.posts.push((post.sequence, truth, text::comparable_post(post).into()));
    }

    pub fn posts(&self) -> u32 {
        self.posts.len() as u32
    }

    /// How many posts hold the phrase, and the sequences of up to `examples` of each truth, good ones first.
    pub fn matches(&self, phrase: &str, examples: u32) -> (ByTruth, Vec<(i64, Option<Label>)>) {
        let phrase = text::comparable(phrase);
        let (mut counts, mut seen, mut listed) = (ByTruth::default(), [0; 3], Vec::new());
        for (sequence, truth, _) in
            self.posts.iter().filter(|(.., text)| !phrase.is_empty() && text.contains(&phrase))
        {
            counts.add(*truth, 1);
            seen[rank(*truth)] += 1;
            listed.extend((seen[rank(*truth)] <= examples).then_some((*sequence, *truth)));
        }
        listed.sort_by_key(|(sequence, truth)| (rank(*truth), -sequence));
        (counts, listed)
    }

    /// How many posts hold each of these valid phrases, in one pass.
    pub fn tally(&self, phrases: &[String]) -> Vec<ByTruth> {
        let matcher = AhoCorasick::new(phrases.iter().map(|phrase| text::comparable(phrase)))
            .expect("a policy's phrases are few and short enough");
        let mut counts = vec![(ByTruth::default(), None); phrases.len()];
        for (sequence, truth, text) in &self.posts {
            for found in matcher.find_overlapping_iter(&**text) {
                let (count, last_in) = &mut counts[found.pattern().as_usize()];
                count.add(*truth, (last_in.replace(sequence) != Some(sequence)).into());
            }
        }
        counts.into_iter().map(|(count, _)| count).collect()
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
        let (plain, phrase) = (text::plain(post).replace('\n', " "), text::comparable(phrase));
        let holds = |part: &str| text::comparable(part).contains(&phrase);
        // Folding changes lengths, so the place is found by narrowing the original from each end.
        let cuts: Vec<usize> = plain.char_indices().map(|(at, _)| at).chain([plain.len()]).collect();
        let Some(&end) = cuts.get(cuts.partition_point(|&end| !holds(&plain[..end]))) else {
            return Self { after: text::shorten(&plain, 2 * CONTEXT_CHARS), ..Self::default() };
        };
        let first = cuts.partition_point(|&start| start < end && holds(&plain[start..end])).saturating_sub(1);
        let from = first.saturating_sub(CONTEXT_CHARS);
        Self {
            before: format!("{}{}", if from > 0 { "…" } else { "" }, &plain[cuts[from]..cuts[first]]),
            found: plain[cuts[first]..end].to_owned(),
            after: text::shorten(&plain[end..], CONTEXT_CHARS),
        }
    }
}
