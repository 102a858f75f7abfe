//! What is known to be spam, and what is known not to be.

use crate::model::{Account, Approval, Dossier, Label, Post, PostSign, Ruling};
use serde::Serialize;
use ts_rs::TS;

/// The post's label, or else a person's standing decision on it, or else one on its author.
/// `by_autopilot` says that the author's approval mark is the autopilot's, and so proves nothing.
pub fn truth(post: &Post, author: &Account, by_autopilot: bool) -> Option<Label> {
    // Removed for breaking a rule, which says nothing of spam either way.
    if post.has(PostSign::BrokeRule) {
        return post.label;
    }
    let ruled = match post.ruling {
        Some(Ruling::Approved) => Some(Label::Ok),
        Some(Ruling::Rejected) => Some(Label::Spam),
        Some(Ruling::Held) | None => None,
    };
    post.label.or(ruled).or_else(|| decided(author, by_autopilot))
}

fn decided(account: &Account, by_autopilot: bool) -> Option<Label> {
    let marks = &account.marks;
    let vouched = marks.verified == Some(true) || marks.approved_submitter == Some(true);
    match marks.approval.filter(|_| !by_autopilot) {
        Some(Approval::Spammer) => Some(Label::Spam),
        Some(Approval::Approved) => Some(Label::Ok),
        _ => vouched.then_some(Label::Ok),
    }
}

/// A person's decision on the account, or else what all its known posts agree on, or else a dismissal.
/// An upheld report proves nothing, because the autopilot upholds reports too.
pub(super) fn account_truth(dossier: &Dossier, by_autopilot: bool) -> Option<Label> {
    let mut known = dossier.posts.iter().filter_map(|post| truth(post, &dossier.account, by_autopilot));
    let agreed = known.next().filter(|first| known.all(|other| other == *first));
    let said = |upheld| dossier.reports.iter().any(|report| report.upheld == Some(upheld));
    let cleared = (said(false) && !said(true)).then_some(Label::Ok);
    decided(&dossier.account, by_autopilot).or(agreed).or(cleared)
}

/// A count, split by what is known of the things counted.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Serialize, TS)]
pub struct ByTruth {
    pub spam: u32,
    pub ok: u32,
    pub unknown: u32,
}

impl ByTruth {
    pub fn add(&mut self, truth: Option<Label>, amount: u32) {
        *match truth {
            Some(Label::Spam) => &mut self.spam,
            Some(Label::Ok) => &mut self.ok,
            None => &mut self.unknown,
        } += amount;
    }

    pub fn total(&self) -> u32 {
        self.spam + self.ok + self.unknown
    }
}

/// Good first, because a wrong hold costs more than a missed one.
pub(super) fn rank(truth: Option<Label>) -> usize {
    match truth {
        Some(Label::Ok) => 0,
        Some(Label::Spam) => 1,
        None => 2,
    }
}
