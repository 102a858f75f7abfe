//! Which decisions are lessons, and about which posts.

use crate::model::{
    Account, AccountId, Approval, DecisionId, Label, Post, PostId, PostSign, Presence, Report, Ruling, Time,
    Version,
};

/// A decision on one account that a person made or confirmed, and that has not been undone.
#[derive(Debug, Clone, Default, PartialEq)]
#[non_exhaustive]
pub struct Precedent {
    pub decision: DecisionId,
    pub at: Time,
    /// As the journal spells it.
    pub kind: String,
    pub account: AccountId,
    /// The posts of the case as it stood.
    pub in_case: Vec<PostId>,
    /// The posts that it gave a ruling of their own.
    pub ruled: Vec<PostId>,
    /// Posts were waiting, besides any that were reported.
    pub waiting: bool,
    /// It was reported for something other than spam.
    pub complaint: bool,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
enum Teaches {
    Spammer,
    Welcome,
    Vouched,
    /// The reports were unfounded.
    Cleared,
    Ruled(Ruling),
}

/// A hold decides nothing yet, and a sanction or the answer to a complaint is about conduct.
const TEACHING: [(&str, Teaches); 10] = [
    ("spam", Teaches::Spammer),
    ("approve", Teaches::Welcome),
    ("grant_appeal", Teaches::Welcome),
    ("approve_sign_up", Teaches::Welcome),
    ("set_verified", Teaches::Vouched),
    ("set_approved_submitter", Teaches::Vouched),
    ("dismiss", Teaches::Cleared),
    ("approve_post", Teaches::Ruled(Ruling::Approved)),
    ("reject_post", Teaches::Ruled(Ruling::Rejected)),
    ("refuse_appeal", Teaches::Ruled(Ruling::Rejected)),
];

impl Precedent {
    /// One decision teaches at most this many of an account's posts.
    pub const MOST_POSTS: usize = 3;

    /// The kinds of decision that can teach anything.
    pub fn kinds() -> Vec<&'static str> {
        TEACHING.iter().map(|(kind, _)| *kind).collect()
    }

    fn teaches(&self) -> Option<Teaches> {
        match TEACHING.iter().find(|(kind, _)| *kind == self.kind)?.1 {
            // The posts are still to be decided on.
            Teaches::Cleared if self.waiting || self.in_case.is_empty() => None,
            Teaches::Ruled(Ruling::Rejected) if self.complaint => None,
            teaches => Some(teaches),
        }
    }

    pub fn label(&self) -> Option<Label> {
        self.teaches().map(|teaches| match teaches {
            Teaches::Spammer | Teaches::Ruled(Ruling::Rejected) => Label::Spam,
            _ => Label::Ok,
        })
    }

    /// The posts that the moderator had before them. `None` if the case named none, and so the decision was on
    /// whatever the account had written.
    pub fn posts(&self) -> Option<&[PostId]> {
        let posts = match self.teaches() {
            Some(Teaches::Ruled(_)) => &self.ruled,
            _ if self.in_case.is_empty() => return None,
            _ => &self.in_case,
        };
        Some(&posts[posts.len().saturating_sub(Self::MOST_POSTS)..])
    }

    /// The words that were decided on. Spam that was edited once it had been reported is learnt as it was reported, or
    /// a spammer could have any innocent text taught as spam.
    pub fn as_judged(&self, post: Post, reports: &[Report]) -> Post {
        let about_it = |report: &&Report| report.created_at.is_some() && report.posts.contains(&post.id);
        match reports.iter().filter(about_it).min_by_key(|report| report.created_at) {
            Some(report) if self.label() == Some(Label::Spam) => {
                let Version { title, content, format, link, media, .. } = report.as_reported(&post);
                Post { title, content, format, link, media, ..post }
            }
            _ => post,
        }
    }

    /// Whether it is still the last word on the post, or on the account alone.
    pub fn stands_for(&self, post: Option<&Post>, author: &Account) -> bool {
        // A label is a lesson of its own, and an edit is a text that nobody decided on.
        let is_another_matter = |post: &Post| {
            post.label.is_some()
                || post.has(PostSign::BrokeRule)
                || post.changed_at().is_some_and(|at| at > self.at)
        };
        let (marks, ruling) = (&author.marks, post.and_then(|post| post.ruling));
        let spammer = marks.approval == Some(Approval::Spammer);
        let unchallenged = !spammer
            && matches!(ruling, None | Some(Ruling::Approved))
            && post.is_none_or(|post| post.presence != Presence::RemovedByColleague);
        let stands = self.teaches().is_some_and(|teaches| match teaches {
            Teaches::Spammer => spammer && ruling != Some(Ruling::Approved),
            Teaches::Welcome | Teaches::Cleared => unchallenged,
            Teaches::Vouched => {
                unchallenged && [marks.verified, marks.approved_submitter].contains(&Some(true))
            }
            Teaches::Ruled(given) => ruling == Some(given),
        });
        stands && !post.is_some_and(is_another_matter)
    }
}
