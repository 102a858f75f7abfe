//! One policy tried on the index: its counts, its histograms, and how it differs from another.

use super::index::{Cell, Demand, PostIndex, Standing};
use super::scale::{AGE_DAYS, REPUTATION};
use super::truth::{ByTruth, rank};
use crate::model::{AccountId, Label};
use crate::policy::Policy;
use crate::verdict::Status;
use serde::Serialize;
use ts_rs::TS;

#[derive(Debug, Clone, Copy, Default, PartialEq, Serialize, TS)]
#[ts(rename = "BacktestCounts")]
pub struct Counts {
    pub posts: u32,
    pub held: u32,
    pub spam_caught: u32,
    /// Known spam with any status but `held`.
    pub spam_missed: u32,
    pub ok_held: u32,
    pub ok_passed: u32,
    /// Posts with neither a label nor a person's decision.
    pub unknown_truth: u32,
    pub pending_review: u32,
    /// Posts that no setting touches, because of who their author already was.
    pub beyond_policy: u32,
    /// Accounts with a held or pending post. Each is one case.
    pub reviews: u32,
    /// `None` if no post is dated.
    pub reviews_per_day: Option<f64>,
}

/// The posts from one stop of a slider up to the next.
#[derive(Debug, Clone, Default, PartialEq, Serialize, TS)]
#[ts(rename = "HistogramBin")]
pub struct Bin {
    pub from: f64,
    pub posts: ByTruth,
    /// For any reason, not only this slider's.
    pub held: ByTruth,
}

#[derive(Debug, Clone, Default, PartialEq, Serialize, TS)]
pub struct Histogram {
    pub bins: Vec<Bin>,
    /// Posts that are in no bin because the number is not known.
    pub missing: u32,
}

impl Histogram {
    fn over(stops: &[f64]) -> Self {
        Self { bins: stops.iter().map(|&from| Bin { from, ..Bin::default() }).collect(), missing: 0 }
    }

    fn add(&mut self, bin: Option<u8>, cell: &Cell, held: u32) {
        let Some(bin) = bin else { return self.missing += cell.rows.len() as u32 };
        let bin = &mut self.bins[usize::from(bin)];
        bin.posts.add(cell.traits.truth(), cell.rows.len() as u32);
        bin.held.add(cell.traits.truth(), held);
    }
}

#[derive(Debug, Clone, PartialEq, Serialize, TS)]
pub struct Trial {
    pub counts: Counts,
    /// In days.
    pub age: Histogram,
    /// It has no bins if no reputation is known.
    pub reputation: Histogram,
}

/// A post that one policy holds and the other does not.
#[derive(Debug, Clone, PartialEq)]
pub struct Change {
    pub sequence: i64,
    pub author: AccountId,
    pub truth: Option<Label>,
    /// Under the second policy.
    pub held: bool,
}

#[derive(Debug, Clone, Default, PartialEq)]
pub struct Changes {
    pub newly_held: ByTruth,
    pub newly_passed: ByTruth,
    /// How many accounts wrote them.
    pub accounts: u32,
    /// Good ones first, then spam, then the rest.
    pub examples: Vec<Change>,
}

/// Counts distinct authors.
struct Authors(Vec<bool>);

impl Authors {
    fn count(&self) -> u32 {
        self.0.iter().map(|seen| u32::from(*seen)).sum()
    }
}

impl PostIndex {
    pub fn trial(&self, policy: &Policy) -> Trial {
        let (mut age, mut reputation) = (Histogram::over(&AGE_DAYS), Histogram::over(&REPUTATION));
        let (mut all_held, mut pending_review, mut beyond_policy) = (ByTruth::default(), 0, 0);
        let mut reviewed = Authors(vec![false; self.authors.len()]);
        for cell in &self.cells {
            let demand = Demand::of(policy, &cell.traits);
            let mut held = 0;
            if !matches!(demand.throughout(cell), Some(Status::Approved | Status::Spam)) {
                for row in &cell.rows {
                    let status = demand.status(row.point);
                    held += u32::from(status == Status::Held);
                    pending_review += u32::from(status == Status::PendingReview);
                    reviewed.0[row.author as usize] |= status != Status::Approved;
                }
            }
            all_held.add(cell.traits.truth(), held);
            if cell.traits.standing == Standing::Ordinary {
                age.add(cell.traits.age, cell, held);
                reputation.add(cell.traits.reputation, cell, held);
            } else {
                beyond_policy += cell.rows.len() as u32;
            }
        }
        reputation.bins = self.reputation_bins().map_or(Vec::new(), |shown| reputation.bins[shown].to_vec());
        let reviews = reviewed.count();
        let days = self.span().map(|(first, last)| ((last - first).num_seconds() as f64 / 86_400.0).max(1.0));
        let counts = Counts {
            posts: self.posts.total(),
            held: all_held.total(),
            spam_caught: all_held.spam,
            spam_missed: self.posts.spam - all_held.spam,
            ok_held: all_held.ok,
            ok_passed: self.posts.ok - all_held.ok,
            unknown_truth: self.posts.unknown,
            pending_review,
            beyond_policy,
            reviews,
            reviews_per_day: days.map(|days| f64::from(reviews) / days),
        };
        Trial { counts, age, reputation }
    }

    /// The posts that change sides between two policies, with up to `examples` of each truth and direction.
    pub fn changes(&self, from: &Policy, to: &Policy, examples: usize) -> Changes {
        let mut changes = Changes::default();
        let mut authors = Authors(vec![false; self.authors.len()]);
        let mut listed = [[0; 2]; 3];
        for cell in self.ordinary() {
            let (before, after) = (Demand::of(from, &cell.traits), Demand::of(to, &cell.traits));
            let side = |demand: &Demand| demand.throughout(cell).map(|status| status == Status::Held);
            if side(&before).is_some_and(|was| Some(was) == side(&after)) {
                continue;
            }
            let truth = cell.traits.truth();
            let mut moved = [0; 2];
            for row in cell.rows.iter().rev() {
                let held = after.status(row.point) == Status::Held;
                if held == (before.status(row.point) == Status::Held) {
                    continue;
                }
                moved[usize::from(held)] += 1;
                authors.0[row.author as usize] = true;
                let listed = &mut listed[rank(truth)][usize::from(held)];
                if *listed < examples {
                    *listed += 1;
                    let author = self.authors[row.author as usize].clone();
                    changes.examples.push(Change { sequence: row.sequence, author, truth, held });
                }
            }
            changes.newly_passed.add(truth, moved[0]);
            changes.newly_held.add(truth, moved[1]);
        }
        changes.examples.sort_by_key(|change| (rank(change.truth), !change.held, -change.sequence));
        Changes { accounts: authors.count(), ..changes }
    }
}
