//! Replays a community's lessons, scoring each by those before it alone. Only this record lets a post be said to
//! look like spam, or fine.

use super::fit::Weights;
use super::lessons::{Known, Lesson};
use crate::model::{AccountId, Label, Time};
use rustc_hash::FxHashMap;
use serde::{Deserialize, Serialize};
use ts_rs::TS;

/// The share of good posts that may look like spam. It is well under the 1% promised, being estimated from few.
const ACCUSED: f32 = 0.002;
/// The share of spam that may look fine.
const PASSED: f32 = 0.02;
/// Nothing is claimed until this many posts that it would wrong have been scored,
const LEAST_AT_RISK: usize = 30;
/// and until it would have been right this often.
const LEAST_RIGHT: usize = 3;
/// How many of the highest scores show how fast they thin out.
const TAIL: usize = 10;
/// An account's later posts are too easy to tell by its first.
const POSTS_OF_AN_ACCOUNT: u32 = 3;

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize, TS)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Looks {
    Spam,
    Fine,
    Unsure,
}

/// Running totals of the posts that were scored before they were decided.
#[derive(Debug, Clone, Copy, Default, PartialEq, Serialize, TS)]
#[non_exhaustive]
pub struct RecordPoint {
    /// When the last of these was decided. An imported label has its post's date, if any.
    pub at: Option<Time>,
    /// Spam so far, and how much of it had looked like spam, or looked fine.
    pub spam: u32,
    pub spam_found: u32,
    pub spam_passed: u32,
    /// Good posts so far, and how many of them had looked like spam, or looked fine.
    pub good: u32,
    pub good_accused: u32,
    pub good_passed: u32,
}

impl RecordPoint {
    fn add(&mut self, was: Label, looked: Looks) {
        let (all, as_spam, as_fine) = match was {
            Label::Spam => (&mut self.spam, &mut self.spam_found, &mut self.spam_passed),
            Label::Ok => (&mut self.good, &mut self.good_accused, &mut self.good_passed),
        };
        *all += 1;
        *as_spam += u32::from(looked == Looks::Spam);
        *as_fine += u32::from(looked == Looks::Fine);
    }
}

#[derive(Debug, Default)]
pub(super) struct Record {
    pub points: Vec<RecordPoint>,
    pub spam_above: Option<f32>,
    pub fine_below: Option<f32>,
}

impl Record {
    /// `lessons` are in the order in which they became known.
    pub fn of(lessons: &[Lesson], vocabulary: usize) -> Self {
        let (mut record, mut total) = (Self::default(), RecordPoint::default());
        let (mut spam, mut good) = (Vec::new(), Vec::new());
        let mut posts = FxHashMap::<&AccountId, u32>::default();
        let mut start = 0;
        while let Some(first) = (start..lessons.len()).find(|n| lessons[*n].own) {
            let (before, after) = lessons.split_at(first);
            let batch = &after[..batch_length(before, after)];
            start = first + batch.len();
            let weights = Known::among(before).is_enough().then(|| Weights::fit(before, vocabulary));
            for lesson in batch.iter().filter(|lesson| lesson.own) {
                let seen = posts.entry(&lesson.origin.account).or_default();
                *seen += 1;
                let Some(weights) = weights.as_ref().filter(|_| *seen <= POSTS_OF_AN_ACCOUNT) else {
                    continue;
                };
                let margin = weights.margin(&lesson.row);
                total.add(lesson.origin.label, record.looks(margin));
                total.at = lesson.at;
                if lesson.origin.label == Label::Spam { &mut spam } else { &mut good }.push(margin);
            }
            if total != record.points.last().copied().unwrap_or_default() {
                record.points.push(total);
                let negated = |margins: &[f32]| margins.iter().map(|margin| -margin).collect::<Vec<_>>();
                // Having broken the promise, it accuses nobody until enough good posts have passed to make up for it.
                let kept_promise = total.good_accused * 100 < total.good;
                record.spam_above = line(&good, &spam, ACCUSED).filter(|_| kept_promise);
                record.fine_below = line(&negated(&spam), &negated(&good), PASSED).map(|line| -line);
            }
        }
        record
    }

    pub fn looks(&self, margin: f32) -> Looks {
        match (self.spam_above, self.fine_below) {
            (Some(line), _) if margin > line => Looks::Spam,
            (_, Some(line)) if margin < line => Looks::Fine,
            _ => Looks::Unsure,
        }
    }
}

/// How many of `after` are scored by one fit. Batches grow with what is known, so the whole replay costs about
/// five fits. One decision is never split: its accounts did not teach each other.
fn batch_length(before: &[Lesson], after: &[Lesson]) -> usize {
    let wanted = (before.iter().filter(|lesson| lesson.own).count() / 4).max(10);
    let Some((last, lesson)) = after.iter().enumerate().filter(|(_, lesson)| lesson.own).nth(wanted - 1)
    else {
        return after.len();
    };
    let together = |next: &&Lesson| next.decision.is_some() && next.decision == lesson.decision;
    last + 1 + after[last + 1..].iter().take_while(together).count()
}

/// The margin that only `share` of posts like those `at_risk` pass, if enough of the `wanted` pass it. A short
/// record has no score so rare, so the line is carried on from its highest as an exponential tail.
fn line(at_risk: &[f32], wanted: &[f32], share: f32) -> Option<f32> {
    if at_risk.len() < LEAST_AT_RISK {
        return None;
    }
    let mut highest = at_risk.to_vec();
    highest.sort_unstable_by(|a, b| b.total_cmp(a));
    let allowed = share * highest.len() as f32;
    let spread = highest[..TAIL].iter().map(|margin| margin - highest[TAIL]).sum::<f32>() / TAIL as f32;
    let line = match allowed as usize {
        0 => highest[0] - spread * allowed.ln(),
        allowed => highest[allowed - 1],
    };
    // Whatever the record, nothing looks like the opposite of the way it leans.
    let line = line.max(0.0);
    (wanted.iter().filter(|margin| **margin > line).count() >= LEAST_RIGHT).then_some(line)
}
