//! What one community has learnt, and the questions that it answers.

use super::features::{Features, Sketch};
use super::fit::{Weights, frequency};
use super::lessons::{Known, Lessons, Origin, Vocabulary};
use super::record::{Looks, Record, RecordPoint};
use serde::Serialize;
use ts_rs::TS;

#[derive(Debug, Clone, Copy, PartialEq, Serialize, TS)]
#[non_exhaustive]
pub struct Score {
    /// From 0 to 1. It puts posts in order, and is no probability: it takes spam to be as common as good posts.
    pub spam_score: f64,
    pub looks: Looks,
}

impl Score {
    pub fn new(spam_score: f64, looks: Looks) -> Self {
        Self { spam_score, looks }
    }
}

/// It holds hashes and ids, and no text.
#[derive(Debug)]
pub struct Learner {
    pub(super) vocabulary: Vocabulary,
    /// `None` until it has both spam and a good post.
    pub(super) weights: Option<Weights>,
    record: Record,
    lessons: Vec<(Origin, Sketch)>,
    known: Known,
    own: Known,
}

impl Learner {
    /// The same lessons always give the same learner.
    pub fn of(mut lessons: Lessons) -> Self {
        lessons.put_in_order();
        let (known, Lessons { vocabulary, all, .. }) = (lessons.known(), lessons);
        Self {
            record: Record::of(&all, vocabulary.size()),
            weights: (known.fewest() > 0).then(|| Weights::fit(&all, vocabulary.size())),
            vocabulary,
            known,
            own: Known::among(all.iter().filter(|lesson| lesson.own)),
            lessons: all.into_iter().map(|lesson| (lesson.origin, lesson.sketch)).collect(),
        }
    }

    /// Borrowed lessons included.
    pub fn known(&self) -> Known {
        self.known
    }

    pub fn own(&self) -> Known {
        self.own
    }

    pub fn knows_enough(&self) -> bool {
        self.known.is_enough()
    }

    /// Oldest first. The last is the whole record.
    pub fn record(&self) -> &[RecordPoint] {
        &self.record.points
    }

    /// Whether the record lets it say this of anything.
    pub fn may_say(&self, looks: Looks) -> bool {
        match looks {
            Looks::Spam => self.record.spam_above.is_some(),
            Looks::Fine => self.record.fine_below.is_some(),
            Looks::Unsure => true,
        }
    }

    /// Roughly the memory that it takes.
    pub fn bytes(&self) -> usize {
        self.vocabulary.size() * 24
            + self.lessons.iter().map(|(_, sketch)| 160 + sketch.bytes()).sum::<usize>()
    }

    pub(super) fn margin(&self, post: &Features) -> Option<f32> {
        Some(self.weights.as_ref()?.margin(&self.vocabulary.row(post)))
    }

    /// Of one post, or of an account's several, or `None` if it knows too little. The worst post gives the score.
    /// They look fine only if all do, and like spam only if they do on average: otherwise whoever writes most
    /// would be accused most.
    pub fn score(&self, posts: &[Features]) -> Option<Score> {
        if !self.knows_enough() {
            return None;
        }
        let margins: Vec<f32> = posts.iter().filter_map(|post| self.margin(post)).collect();
        let worst = margins.iter().copied().max_by(f32::total_cmp)?;
        let mean = margins.iter().sum::<f32>() / margins.len() as f32;
        let looks = self.record.looks(worst);
        let looks = if looks == self.record.looks(mean) { looks } else { Looks::Unsure };
        Some(Score { spam_score: 1.0 / (1.0 + f64::from(-worst).exp()), looks })
    }

    /// The wanted lessons that seem most like the post, by a quick estimate. [`Learner::likeness`] is exact.
    pub fn nearest(&self, post: &Features, how_many: usize, wanted: impl Fn(&Origin) -> bool) -> Vec<Origin> {
        let sketch = post.sketch();
        let lessons = self.lessons.iter().rev().filter(|(origin, _)| wanted(origin));
        let mut near: Vec<_> = lessons.map(|(origin, other)| (sketch.overlap(other), origin)).collect();
        near.sort_by(|a, b| b.0.total_cmp(&a.0));
        near.into_iter().take(how_many).map(|(_, origin)| origin.clone()).collect()
    }

    /// The cosine of two texts, from 0 to 1.
    pub fn likeness(&self, a: &Features, b: &Features) -> f32 {
        let rarity = |term| self.weights.as_ref().map_or(1.0, |w| w.rarity(self.vocabulary.number(term)));
        let product = |a: &Features, b: &Features| {
            let shared = a.text().iter().filter_map(|&(term, count)| {
                let at = b.text().binary_search_by_key(&term, |(term, _)| *term).ok()?;
                Some(frequency(count) * frequency(b.text()[at].1) * rarity(term))
            });
            shared.sum::<f32>()
        };
        product(a, b) / (product(a, a) * product(b, b)).sqrt().max(f32::MIN_POSITIVE)
    }
}
