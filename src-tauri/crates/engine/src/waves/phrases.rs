//! Phrases worth adding to a policy: common in confirmed spam, and in no good post.

use super::contrast::words;
use crate::model::Post;
use crate::policy::Policy;
use crate::text::{self, Passage, Phrases};
use serde::Serialize;
use std::cmp::Reverse;
use std::collections::{BTreeMap, BTreeSet};
use ts_rs::TS;

const MAX_SUGGESTIONS: usize = 3;
/// The posts that candidates are cut from, and how much of each.
const MAX_SOURCES: usize = 40;
const MAX_SOURCE_CHARS: usize = 600;
/// A phrase becomes evidence for suspending, so a suggestion is longer than the least a policy accepts.
const MIN_BYTES: usize = 20;
const MAX_BYTES: usize = 90;

/// What is known of a post when a phrase is tried on it.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Standing {
    Spam,
    Good,
    Undecided,
}

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Serialize, TS)]
pub struct PostTally {
    pub spam: u32,
    pub good: u32,
    pub undecided: u32,
}

impl PostTally {
    fn add(&mut self, standing: Standing) {
        *match standing {
            Standing::Spam => &mut self.spam,
            Standing::Good => &mut self.good,
            Standing::Undecided => &mut self.undecided,
        } += 1;
    }
}

#[derive(Debug, Clone, PartialEq, Serialize, TS)]
pub struct SuggestedPhrase {
    pub phrase: String,
    /// The posts that hold it, out of `tried`.
    pub matched: PostTally,
    pub tried: PostTally,
}

struct Candidate {
    phrase: String,
    /// Its ends that fall at punctuation, which makes it read as a phrase.
    clean_ends: u8,
    /// Which of the spam posts that it was drawn from hold it.
    covers: BTreeSet<usize>,
    matched: PostTally,
}

/// Candidates from some spam, to be tried on every post of a community.
pub struct PhraseTrial {
    candidates: Vec<Candidate>,
    matcher: Phrases,
    tried: PostTally,
}

impl PhraseTrial {
    /// Spam that one of the `known` phrases already catches suggests nothing.
    pub fn new(spam: &[&Post], known: &[String]) -> Self {
        let known = Phrases::new(known);
        let spam = spam.iter().map(|post| (*post, Passage::all_in(post)));
        let spam: Vec<_> = spam.filter(|(_, passages)| known.said_in(passages).next().is_none()).collect();
        let mut cut = BTreeMap::new();
        for (post, _) in spam.iter().step_by(spam.len().div_ceil(MAX_SOURCES).max(1)) {
            text::shorten(&text::plain(post), MAX_SOURCE_CHARS)
                .lines()
                .for_each(|line| cut_from(line, &mut cut));
        }
        let mut candidates: Vec<Candidate> = cut.into_values().collect();
        let matcher =
            Phrases::new(&Vec::from_iter(candidates.iter().map(|candidate| candidate.phrase.clone())));
        for (number, (_, passages)) in spam.iter().enumerate() {
            for found in matcher.said_in(passages) {
                candidates[found].covers.insert(number);
            }
        }
        Self { candidates, matcher, tried: PostTally::default() }
    }

    pub fn is_empty(&self) -> bool {
        self.candidates.is_empty()
    }

    pub fn try_on(&mut self, post: &Post, standing: Standing) {
        self.tried.add(standing);
        for found in self.matcher.said_in(&Passage::all_in(post)) {
            self.candidates[found].matched.add(standing);
        }
    }

    /// Best first. Each catches at least two spam posts that those before it miss.
    pub fn suggestions(self) -> Vec<SuggestedPhrase> {
        let mut caught = BTreeSet::new();
        let next = || {
            let safe = self.candidates.iter().filter(|candidate| candidate.matched.good == 0);
            let gain = |candidate: &Candidate| candidate.covers.difference(&caught).count();
            let best =
                safe.max_by_key(|c| (gain(c), c.clean_ends, Reverse(c.phrase.len().abs_diff(MAX_BYTES / 2))));
            let best = best.filter(|best| gain(best) >= 2)?;
            caught.extend(&best.covers);
            Some(SuggestedPhrase { phrase: best.phrase.clone(), matched: best.matched, tried: self.tried })
        };
        std::iter::from_fn(next).take(MAX_SUGGESTIONS).collect()
    }
}

/// From each word: the shortest phrase, one twice as long, and any that ends at punctuation. Keyed by their
/// comparable form.
fn cut_from(line: &str, cut: &mut BTreeMap<String, Candidate>) {
    let words: Vec<_> = words(line).collect();
    let is_mention = |at: usize| words[at].as_str().starts_with('@');
    let breaks_before = |at: usize| {
        at == 0 || at == words.len() || is_mention(at - 1) || is_mention(at) || {
            let gap = &line[words[at - 1].end()..words[at].start()];
            gap.contains(|c: char| !c.is_ascii()) || (gap.contains(' ') && !gap.trim().is_empty())
        }
    };
    for first in 0..words.len() {
        let mut wanted = MIN_BYTES;
        for last in (first..words.len()).take_while(|last| !is_mention(*last)) {
            let written = &line[words[first].start()..words[last].end()];
            if written.len() < MIN_BYTES || (written.len() < wanted && !breaks_before(last + 1)) {
                continue;
            }
            let folded = text::comparable(written);
            if folded.len() > MAX_BYTES {
                break;
            }
            // Folding mixes Latin letters into other alphabets, so only Latin text is shown folded.
            let phrase = if folded.is_ascii() { folded.as_str() } else { written };
            if folded.len() < MIN_BYTES
                || !text::says_something(written)
                || text::comparable(phrase) != folded
                || Policy::validate_phrase(phrase).is_err()
            {
                continue;
            }
            wanted = folded.len() * 2;
            let clean_ends = u8::from(breaks_before(first)) + u8::from(breaks_before(last + 1));
            let (phrase, covers, matched) = (phrase.to_owned(), BTreeSet::new(), PostTally::default());
            cut.entry(folded).or_insert(Candidate { phrase, clean_ends, covers, matched });
        }
    }
}
