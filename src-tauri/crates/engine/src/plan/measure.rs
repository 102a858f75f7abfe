//! What can be done about an account beyond the released [`Action`](super::Action)s, to which nothing can be added.

use super::StepKind;
use crate::model::{AccountSign, Dossier, Filing, Post, PostId, PostSign, ReportId, Ruling, ThreadId};
use serde::{Deserialize, Serialize};
use ts_rs::TS;

/// Each `text` is addressed to the account, and may be empty.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[serde(tag = "kind", rename_all = "snake_case")]
#[non_exhaustive]
pub enum Measure {
    /// The account cannot be used, and what it wrote stays.
    Freeze {
        text: String,
    },
    Unfreeze,
    /// All its pictures are put behind a warning.
    MarkSensitive {
        text: String,
    },
    UnmarkSensitive,
    /// Nobody can reply in a thread that the account wrote in.
    LockThread {
        thread: ThreadId,
    },
    UnlockThread {
        thread: ThreadId,
    },
    /// Nobody can reply to one of the account's posts, or to anything below it.
    LockReplies {
        post: PostId,
    },
    UnlockReplies {
        post: PostId,
    },
    /// Corrects what a report is about, because a sanction that cites it repeats that to the account.
    FileReport {
        report: ReportId,
        from: Filing,
        to: Filing,
    },
    /// A mark: the post is rejected for breaking a rule, which says nothing about spam.
    RuleBreach {
        post: PostId,
        from: Option<Ruling>,
    },
    ClearBreach {
        post: PostId,
        to: Option<Ruling>,
    },
}

/// A measure on an account or a server, without its details.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize, TS)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum MeasureKind {
    Freeze,
    Unfreeze,
    MarkSensitive,
    UnmarkSensitive,
    LockThread,
    UnlockThread,
    LockReplies,
    UnlockReplies,
    FileReport,
    RuleBreach,
    ClearBreach,
    LimitServer,
    LiftServerLimit,
}

impl MeasureKind {
    /// As JSON and the database spell it.
    pub fn name(self) -> String {
        super::action::json_name(self)
    }

    /// What stands for it where only a released kind fits.
    pub fn nearest(self) -> StepKind {
        match self {
            Self::Freeze | Self::LockThread | Self::LockReplies => StepKind::Silence,
            Self::MarkSensitive | Self::LimitServer => StepKind::Limit,
            Self::FileReport => StepKind::ClaimReport,
            Self::RuleBreach | Self::ClearBreach => StepKind::RulePost,
            Self::Unfreeze
            | Self::UnmarkSensitive
            | Self::UnlockThread
            | Self::UnlockReplies
            | Self::LiftServerLimit => StepKind::LiftSanction,
        }
    }
}

impl Measure {
    pub fn kind(&self) -> MeasureKind {
        match self {
            Self::Freeze { .. } => MeasureKind::Freeze,
            Self::Unfreeze => MeasureKind::Unfreeze,
            Self::MarkSensitive { .. } => MeasureKind::MarkSensitive,
            Self::UnmarkSensitive => MeasureKind::UnmarkSensitive,
            Self::LockThread { .. } => MeasureKind::LockThread,
            Self::UnlockThread { .. } => MeasureKind::UnlockThread,
            Self::LockReplies { .. } => MeasureKind::LockReplies,
            Self::UnlockReplies { .. } => MeasureKind::UnlockReplies,
            Self::FileReport { .. } => MeasureKind::FileReport,
            Self::RuleBreach { .. } => MeasureKind::RuleBreach,
            Self::ClearBreach { .. } => MeasureKind::ClearBreach,
        }
    }

    /// Kept in Anteroom alone, and never sent.
    pub fn is_mark(&self) -> bool {
        self.kind().nearest().is_mark()
    }

    /// The post it acts on.
    pub fn post(&self) -> Option<&PostId> {
        match self {
            Self::RuleBreach { post, .. } | Self::ClearBreach { post, .. } => Some(post),
            _ => self.replies_lock().map(|(post, _)| post),
        }
    }

    /// The words it sends to the account.
    pub fn text(&self) -> Option<&str> {
        match self {
            Self::Freeze { text } | Self::MarkSensitive { text } if !text.is_empty() => Some(text),
            _ => None,
        }
    }

    /// The thread it acts on, and whether that is locked afterwards.
    pub fn lock(&self) -> Option<(&ThreadId, bool)> {
        match self {
            Self::LockThread { thread } => Some((thread, true)),
            Self::UnlockThread { thread } => Some((thread, false)),
            _ => None,
        }
    }

    /// The post whose replies it acts on, and whether they are locked afterwards.
    pub fn replies_lock(&self) -> Option<(&PostId, bool)> {
        match self {
            Self::LockReplies { post } => Some((post, true)),
            Self::UnlockReplies { post } => Some((post, false)),
            _ => None,
        }
    }

    /// It restricts the account itself, as a sanction does.
    pub fn restricts(&self) -> bool {
        matches!(self, Self::Freeze { .. } | Self::MarkSensitive { .. })
    }

    /// The sign that it puts on the account, or takes off.
    pub fn sign(&self) -> Option<AccountSign> {
        match self {
            Self::Freeze { .. } | Self::Unfreeze => Some(AccountSign::Frozen),
            Self::MarkSensitive { .. } | Self::UnmarkSensitive => Some(AccountSign::MarkedSensitive),
            _ => None,
        }
    }

    pub(super) fn changes(&self) -> String {
        match self {
            Self::Freeze { .. } | Self::Unfreeze => "freeze".into(),
            Self::MarkSensitive { .. } | Self::UnmarkSensitive => "sensitive".into(),
            Self::LockThread { thread } | Self::UnlockThread { thread } => format!("thread {thread}"),
            Self::LockReplies { post } | Self::UnlockReplies { post } => format!("replies {post}"),
            Self::FileReport { report, .. } => format!("report {report}"),
            Self::RuleBreach { post, .. } | Self::ClearBreach { post, .. } => format!("post {post}"),
        }
    }

    pub(super) fn inverse(&self) -> Self {
        match self.clone() {
            Self::Freeze { .. } => Self::Unfreeze,
            Self::Unfreeze => Self::Freeze { text: String::new() },
            Self::MarkSensitive { .. } => Self::UnmarkSensitive,
            Self::UnmarkSensitive => Self::MarkSensitive { text: String::new() },
            Self::LockThread { thread } => Self::UnlockThread { thread },
            Self::UnlockThread { thread } => Self::LockThread { thread },
            Self::LockReplies { post } => Self::UnlockReplies { post },
            Self::UnlockReplies { post } => Self::LockReplies { post },
            Self::FileReport { report, from, to } => Self::FileReport { report, from: to, to: from },
            Self::RuleBreach { post, from } => Self::ClearBreach { post, to: from },
            Self::ClearBreach { post, to } => Self::RuleBreach { post, from: to },
        }
    }

    /// A lock changes its thread, which is no part of a dossier.
    pub(super) fn apply(&self, dossier: &mut Dossier) {
        match self {
            Self::Freeze { .. } | Self::Unfreeze => {
                dossier.account.set_our_sign(AccountSign::Frozen, self.restricts())
            }
            Self::MarkSensitive { .. } | Self::UnmarkSensitive => {
                dossier.account.set_our_sign(AccountSign::MarkedSensitive, self.restricts())
            }
            Self::FileReport { report, to, .. } => dossier
                .reports
                .iter_mut()
                .filter(|known| known.id == *report)
                .for_each(|known| known.file(to)),
            Self::LockThread { .. } | Self::UnlockThread { .. } => {}
            Self::LockReplies { post, .. }
            | Self::UnlockReplies { post, .. }
            | Self::RuleBreach { post, .. }
            | Self::ClearBreach { post, .. } => dossier
                .posts
                .iter_mut()
                .filter(|known| known.id == *post)
                .for_each(|post| self.apply_to_post(post)),
        }
    }

    fn apply_to_post(&self, post: &mut Post) {
        match self {
            Self::RuleBreach { .. } => {
                post.ruling = Some(Ruling::Rejected);
                post.set_sign(PostSign::BrokeRule, true);
            }
            Self::ClearBreach { to, .. } => {
                post.ruling = *to;
                post.set_sign(PostSign::BrokeRule, false);
            }
            _ => post.set_sign(PostSign::RepliesLocked, matches!(self, Self::LockReplies { .. })),
        }
    }

    /// It quotes no post, since only an action's quotation is pruned with the post.
    pub(super) fn describe(&self, dossier: &Dossier) -> String {
        let who = dossier.account.name();
        match self {
            Self::Freeze { .. } => format!("Freeze the account of {who}"),
            Self::Unfreeze => format!("Unfreeze the account of {who}"),
            Self::MarkSensitive { .. } => format!("Mark the pictures of {who} as sensitive"),
            Self::UnmarkSensitive => format!("Stop marking the pictures of {who} as sensitive"),
            Self::LockThread { .. } => "Lock the thread".into(),
            Self::UnlockThread { .. } => "Unlock the thread".into(),
            Self::LockReplies { .. } => "Lock the replies to their post".into(),
            Self::UnlockReplies { .. } => "Unlock the replies to their post".into(),
            Self::FileReport { to, .. } => format!("File the report under {}", to.in_words()),
            Self::RuleBreach { .. } => "Note that the post broke a rule".into(),
            Self::ClearBreach { .. } => "Take back the note that the post broke a rule".into(),
        }
    }
}
