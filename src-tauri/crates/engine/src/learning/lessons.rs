//! The lessons that one community's score is fitted to. Their budget bounds the memory and time of everything else.

use super::features::{Features, MEASURES, PARTS, Sketch};
use crate::model::{Account, AccountId, CommunityId, DecisionId, Label, Post, PostId, Time};
use rustc_hash::FxHashMap;

/// Of each of spam and good: how many lessons are kept, and how many terms between them.
const MOST_LESSONS: u32 = 2_000;
const MOST_TERMS: usize = 1_200_000;
/// Distinct terms. Beyond these a lesson teaches only the ones already met.
const MOST_VOCABULARY: usize = 450_000;
/// With this many of its own of each kind, a community borrows no more.
const OWN_HISTORY: u32 = 30;
/// What a borrowed lesson counts for at first, against one of the community's own.
const BORROWED_WEIGHT: f32 = 0.5;
/// However many posts an account has, together they count for no more than this many.
const ACCOUNT_WEIGHT: f32 = 2.0;

/// Where a lesson came from. It holds none of its words.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Origin {
    pub community: CommunityId,
    pub account: AccountId,
    /// `None` for an account that was judged by its profile or its reason for joining.
    pub post: Option<PostId>,
    pub label: Label,
}

/// How many lessons there are.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Known {
    pub spam: u32,
    pub good: u32,
}

impl Known {
    /// A score is given from this many lessons,
    pub const LEAST: u32 = 20;
    /// with this many of each kind.
    pub const LEAST_OF_EACH: u32 = 2;

    pub fn total(self) -> u32 {
        self.spam + self.good
    }

    pub fn of(self, label: Label) -> u32 {
        match label {
            Label::Spam => self.spam,
            Label::Ok => self.good,
        }
    }

    pub(super) fn fewest(self) -> u32 {
        self.spam.min(self.good)
    }

    pub(super) fn is_enough(self) -> bool {
        self.total() >= Self::LEAST && self.fewest() >= Self::LEAST_OF_EACH
    }

    pub(super) fn among<'a>(lessons: impl IntoIterator<Item = &'a Lesson>) -> Self {
        let mut known = Self::default();
        lessons.into_iter().for_each(|lesson| known.add(lesson.origin.label));
        known
    }

    fn add(&mut self, label: Label) {
        *if label == Label::Spam { &mut self.spam } else { &mut self.good } += 1;
    }
}

/// Features by their number in the vocabulary. Each entry is that number, and then a byte for its count.
#[derive(Debug)]
pub(super) struct Row {
    pub parts: [Vec<u32>; PARTS.len()],
    pub measures: [f32; MEASURES],
}

/// Numbers the terms from 1. All that it does not know are 0.
#[derive(Debug, Default)]
pub(super) struct Vocabulary(FxHashMap<u32, u32>);

impl Vocabulary {
    /// One more than the highest number.
    pub fn size(&self) -> usize {
        self.0.len() + 1
    }

    pub fn number(&self, term: u32) -> u32 {
        self.0.get(&term).copied().unwrap_or(0)
    }

    pub fn row(&self, features: &Features) -> Row {
        Row::of(features, |term| self.number(term))
    }

    fn learn(&mut self, features: &Features) -> Row {
        Row::of(features, |term| match self.size() {
            next if next < MOST_VOCABULARY => *self.0.entry(term).or_insert(next as u32),
            _ => self.number(term),
        })
    }
}

impl Row {
    fn of(features: &Features, mut number: impl FnMut(u32) -> u32) -> Self {
        let parts = (features.parts.each_ref())
            .map(|terms| terms.iter().map(|&(term, count)| (number(term) << 8) | u32::from(count)).collect());
        Self { parts, measures: features.measures }
    }
}

#[derive(Debug)]
pub(super) struct Lesson {
    pub origin: Origin,
    pub own: bool,
    /// `None` for an imported label.
    pub decision: Option<DecisionId>,
    pub at: Option<Time>,
    pub sequence: i64,
    pub row: Row,
    pub sketch: Sketch,
}

#[derive(Debug)]
pub struct Lessons {
    community: CommunityId,
    pub(super) vocabulary: Vocabulary,
    pub(super) all: Vec<Lesson>,
    known: Known,
    own: Known,
    /// By label.
    terms: [usize; 2],
}

impl Lessons {
    pub fn for_community(community: CommunityId) -> Self {
        let (known, own) = Default::default();
        Self { community, vocabulary: Vocabulary::default(), all: Vec::new(), known, own, terms: [0; 2] }
    }

    /// Borrowed ones included.
    pub fn known(&self) -> Known {
        self.known
    }

    /// At most how many more of this kind it would take.
    pub fn room_for(&self, label: Label) -> u32 {
        if self.terms[label as usize] < MOST_TERMS { MOST_LESSONS - self.known.of(label) } else { 0 }
    }

    /// Whether the community's own history is too short to go by alone.
    pub fn should_borrow(&self) -> bool {
        self.own.fewest() < OWN_HISTORY
    }

    /// Give the most wanted first: one for which there is no room is left out. `decided` is `None` for an
    /// imported label.
    pub fn add(
        &mut self,
        community: CommunityId,
        author: &Account,
        post: Option<&Post>,
        label: Label,
        decided: Option<(DecisionId, Time)>,
    ) {
        if self.room_for(label) == 0 {
            return;
        }
        let Some(features) = Features::of(post, author) else { return };
        let own = community == self.community;
        self.known.add(label);
        if own {
            self.own.add(label);
        }
        self.terms[label as usize] += features.parts.iter().map(Vec::len).sum::<usize>();
        self.all.push(Lesson {
            origin: Origin { community, account: author.id.clone(), post: post.map(|p| p.id.clone()), label },
            own,
            decision: decided.map(|(decision, _)| decision),
            at: decided.map(|(_, at)| at).or_else(|| post?.created_at),
            sequence: post.map_or(0, |post| post.sequence),
            row: self.vocabulary.learn(&features),
            sketch: features.sketch(),
        });
    }

    /// Into the order in which they became known. Labels count as known before any decision.
    pub(super) fn put_in_order(&mut self) {
        self.all.sort_by_key(|lesson| (lesson.decision, lesson.own, lesson.at, lesson.sequence));
    }
}

/// What each lesson counts for. Spam and good count the same in all, however rare one is.
pub(super) fn importance(lessons: &[Lesson]) -> Vec<f32> {
    fn voice(Lesson { origin, .. }: &Lesson) -> (CommunityId, &AccountId, usize) {
        (origin.community, &origin.account, origin.label as usize)
    }
    let mut posts = FxHashMap::<_, f32>::default();
    lessons.iter().for_each(|lesson| *posts.entry(voice(lesson)).or_default() += 1.0);
    let own = Known::among(lessons.iter().filter(|lesson| lesson.own)).fewest().min(OWN_HISTORY - 1);
    let borrowed = BORROWED_WEIGHT * (1.0 - own as f32 / OWN_HISTORY as f32);
    let alone = |lesson: &Lesson| {
        (ACCOUNT_WEIGHT / posts[&voice(lesson)]).min(1.0) * if lesson.own { 1.0 } else { borrowed }
    };
    let mut totals = [0.0; 2];
    lessons.iter().for_each(|lesson| totals[lesson.origin.label as usize] += alone(lesson));
    // Not below the least that is scored from, or a file with a single author would teach next to nothing.
    let half = (totals[0] + totals[1]).max(lessons.len().min(Known::LEAST as usize) as f32) / 2.0;
    lessons.iter().map(|lesson| alone(lesson) * half / totals[lesson.origin.label as usize]).collect()
}
