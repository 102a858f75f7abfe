//! A post's verdict, and where that leaves it for readers.

use crate::capabilities::Hold;
use crate::gate;
use crate::model::{Account, Approval, Dossier, Post, PostSign, Presence, Ruling, Time};
use crate::rules::Rules;
use chrono::TimeDelta;
use serde::{Deserialize, Serialize};
use ts_rs::TS;

/// How long after a newcomer's first post or approval an edit that is more than a correction comes back for review.
pub const EDIT_WATCH: TimeDelta = TimeDelta::days(30);

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize, TS)]
#[serde(rename_all = "snake_case")]
pub enum Status {
    Approved,
    Held,
    PendingReview,
    Spam,
    Rejected,
}

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize, TS)]
#[serde(tag = "code", rename_all = "snake_case")]
pub enum Reason {
    UnknownAuthor,
    Spammer,
    AccountTooNew {
        age_seconds: i64,
        wait_seconds: i64,
    },
    UnknownAge,
    LowReputation {
        reputation: f64,
        minimum: f64,
    },
    UnknownReputation,
    AwaitingApproval,
    /// Its author changed it after it had passed, whether a person or the gate let it through.
    EditedAfterApproval,
    /// A moderator decided on this post.
    ByModerator,
    /// The rules would let it through, but it is still hidden: a colleague held it, or the policy changed.
    StillHidden,
    /// The platform's own queue has it.
    PlatformQueue,
}

impl Reason {
    pub fn code(&self) -> &'static str {
        match self {
            Self::UnknownAuthor => "unknown_author",
            Self::Spammer => "spammer",
            Self::AccountTooNew { .. } => "account_too_new",
            Self::UnknownAge => "unknown_age",
            Self::LowReputation { .. } => "low_reputation",
            Self::UnknownReputation => "unknown_reputation",
            Self::AwaitingApproval => "awaiting_approval",
            Self::EditedAfterApproval => "edited_after_approval",
            Self::ByModerator => "by_moderator",
            Self::StillHidden => "still_hidden",
            Self::PlatformQueue => "platform_queue",
        }
    }

    /// A definite reason holds a post. The others only ask for a look.
    pub fn is_definite(&self) -> bool {
        !matches!(
            self,
            Self::UnknownAuthor | Self::UnknownAge | Self::UnknownReputation | Self::EditedAfterApproval
        )
    }
}

#[derive(Debug, Clone, PartialEq)]
pub struct Verdict {
    pub status: Status,
    pub reasons: Vec<Reason>,
}

impl Verdict {
    fn of(status: Status, reasons: impl Into<Vec<Reason>>) -> Self {
        Self { status, reasons: reasons.into() }
    }

    /// A person has yet to look.
    pub fn is_waiting(&self) -> bool {
        matches!(self.status, Status::Held | Status::PendingReview)
    }

    pub fn wait_seconds(&self) -> Option<i64> {
        self.reasons.iter().find_map(|reason| match reason {
            Reason::AccountTooNew { wait_seconds, .. } => Some(*wait_seconds),
            _ => None,
        })
    }
}

impl Rules {
    pub fn judge(&self, post: &Post, author: &Account) -> Verdict {
        let verdict = match post.ruling {
            Some(Ruling::Approved) => Verdict::of(Status::Approved, []),
            Some(Ruling::Held) => Verdict::of(Status::Held, [Reason::ByModerator]),
            Some(Ruling::Rejected) => Verdict::of(Status::Rejected, [Reason::ByModerator]),
            None => self.judge_by_author(post, author),
        };
        // A hidden post must stay in the queue whatever the rules say, or nobody would ever release it.
        let hidden = match post.presence {
            _ if self.capabilities.hold == Hold::OnArrival => return verdict,
            Presence::Held => Reason::StillHidden,
            Presence::Removed if post.has(PostSign::HoldExpired) => Reason::StillHidden,
            Presence::Queued => Reason::PlatformQueue,
            _ if post.has(PostSign::HoldUndone)
                && post.ruling.is_none()
                && verdict.status == Status::Approved =>
            {
                return Verdict::of(Status::PendingReview, [Reason::EditedAfterApproval]);
            }
            _ => return verdict,
        };
        let by_the_platform = post.presence == Presence::Queued || post.has(PostSign::HiddenByPlatform);
        match verdict.status {
            Status::Spam | Status::Rejected => verdict,
            // Our gate had no part in it.
            _ if by_the_platform => Verdict::of(Status::Held, [hidden]),
            Status::Approved | Status::PendingReview => {
                Verdict::of(Status::Held, [verdict.reasons, vec![hidden]].concat())
            }
            Status::Held => verdict,
        }
    }

    fn judge_by_author(&self, post: &Post, author: &Account) -> Verdict {
        let decided_on = author.approval() != Approval::Unapproved || author.is_vouched_for();
        if author.unknown && !decided_on && !post.history {
            return Verdict::of(Status::PendingReview, [Reason::UnknownAuthor]);
        }
        if author.moderator {
            return Verdict::of(Status::Approved, []);
        }
        if author.approval() == Approval::Spammer {
            return Verdict::of(Status::Spam, [Reason::Spammer]);
        }
        if author.marks.approved_at.is_some_and(|approved| changed_soon_after(post, approved)) {
            return Verdict::of(Status::PendingReview, [Reason::EditedAfterApproval]);
        }
        if author.is_vouched_for() || post.history {
            return Verdict::of(Status::Approved, []);
        }
        // On a server a later change of reputation must not reach back to old posts. A file is judged whole.
        let then = post.reputation_then.filter(|_| self.capabilities.hold != Hold::OnArrival);
        let policy = self.policy_for(post);
        let mut reasons = gate::reasons(post, author, then.or(author.reputation), &policy.gate);
        reasons.extend(policy.approval.enabled.then_some(Reason::AwaitingApproval));
        let first_posted = author.first_posted_at().or(post.created_at).or(post.changed_at());
        if !reasons.iter().any(Reason::is_definite)
            && first_posted.is_some_and(|first| changed_within_watch(post, first))
        {
            reasons.push(Reason::EditedAfterApproval);
        }
        let status = match &reasons[..] {
            [] => Status::Approved,
            some if some.iter().any(Reason::is_definite) => Status::Held,
            _ => Status::PendingReview,
        };
        Verdict { status, reasons }
    }

    /// Where the post is for readers. In a local community that follows from the verdict.
    pub fn presence(&self, post: &Post, verdict: &Verdict) -> Presence {
        match verdict.status {
            _ if self.capabilities.hold != Hold::OnArrival => post.presence,
            _ if matches!(post.presence, Presence::Withdrawn | Presence::RemovedByColleague) => post.presence,
            Status::Approved | Status::PendingReview => Presence::Public,
            Status::Held => Presence::Held,
            Status::Spam | Status::Rejected => Presence::Removed,
        }
    }

    /// Each of the account's posts with its verdict and presence.
    pub fn judge_all<'a>(&'a self, dossier: &'a Dossier) -> impl Iterator<Item = Judged<'a>> {
        dossier.posts.iter().map(|post| self.judged(post, &dossier.account))
    }

    pub fn judged<'a>(&self, post: &'a Post, author: &Account) -> Judged<'a> {
        let verdict = self.judge(post, author);
        Judged { post, presence: self.presence(post, &verdict), verdict }
    }
}

#[derive(Debug, Clone, PartialEq)]
pub struct Judged<'a> {
    pub post: &'a Post,
    pub verdict: Verdict,
    pub presence: Presence,
}

impl Judged<'_> {
    /// It is still there, and a person has yet to look.
    pub fn is_waiting(&self) -> bool {
        self.verdict.is_waiting() && (!self.presence.is_gone() || self.post.has(PostSign::HoldExpired))
    }
}

/// An edit that Anteroom had seen before the approval is part of what was approved.
fn changed_soon_after(post: &Post, approved: Time) -> bool {
    post.changed_at().is_some_and(|seen| approved <= seen) && changed_within_watch(post, approved)
}

/// By the earlier of the edit's own date and our seeing it, so that neither a late sync nor a false date ends the watch.
fn changed_within_watch(post: &Post, from: Time) -> bool {
    post.changed_at().is_some_and(|seen| post.edited_at.unwrap_or(seen).min(seen) - from <= EDIT_WATCH)
}
