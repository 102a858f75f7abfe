//! The things a step can do, and the opposite of each.

use crate::messages::{Message, Purpose};
use crate::model::{
    AppealId, AppealState, Approval, Notice, PostId, Presence, ReportId, Ruling, Sanction, SanctionKind, Time,
};
use crate::policy::Policy;
use crate::rules::Surge;
use serde::{Deserialize, Serialize};
use ts_rs::TS;

/// An account's approval as decided here. The default is that nobody has decided.
#[derive(Debug, Clone, Copy, Default, PartialEq, Serialize, Deserialize)]
pub struct ApprovalMark {
    pub approval: Option<Approval>,
    pub approved_at: Option<Time>,
}

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[serde(tag = "kind", rename_all = "snake_case")]
pub enum Action {
    // Marks: kept in Anteroom alone, and made in the decision's own transaction.
    SetApproval {
        from: ApprovalMark,
        to: ApprovalMark,
    },
    SetVerified {
        from: Option<bool>,
        to: Option<bool>,
    },
    SetApprovedSubmitter {
        from: Option<bool>,
        to: Option<bool>,
    },
    RulePost {
        post: PostId,
        from: Option<Ruling>,
        to: Option<Ruling>,
    },
    AnswerAppeal {
        appeal: AppealId,
        from: AppealState,
        to: AppealState,
    },
    SetPolicy {
        from: Box<Policy>,
        to: Box<Policy>,
    },
    SetSurges {
        from: Vec<Surge>,
        to: Vec<Surge>,
    },

    // The rest go through the outbox to a connector.
    /// Hides a public post, with the hold marker.
    HoldPost {
        post: PostId,
    },
    /// Publishes a post that is `from` held or queued.
    ReleasePost {
        post: PostId,
        from: Presence,
    },
    /// Takes down a post that is `from` public, held or queued.
    RemovePost {
        post: PostId,
        from: Presence,
        spam: bool,
    },
    /// Brings a post that Anteroom removed back `to` public, held or queued.
    RestorePost {
        post: PostId,
        to: Presence,
    },
    SendMessage {
        message: Message,
    },
    WithdrawMessage {
        message: Message,
    },
    PostNotice {
        notice: Notice,
    },
    DeleteNotice {
        notice: Notice,
    },
    /// `upheld` says whether the reporter was right.
    ResolveReport {
        report: ReportId,
        upheld: bool,
    },
    ReopenReport {
        report: ReportId,
    },
    ClaimReport {
        report: ReportId,
    },
    UnclaimReport {
        report: ReportId,
    },
    ApproveSignUp,
    RejectSignUp,
    /// `text` is addressed to the account, and may be empty.
    Sanction {
        sanction: Sanction,
        text: String,
    },
    LiftSanction {
        sanction: Sanction,
    },
}

/// An action without its details. A sanction's kind is its own, because platforms differ by sanction.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize, TS)]
#[serde(rename_all = "snake_case")]
pub enum StepKind {
    SetApproval,
    SetVerified,
    SetApprovedSubmitter,
    RulePost,
    AnswerAppeal,
    SetPolicy,
    SetSurges,
    HoldPost,
    ReleasePost,
    RemovePost,
    RestorePost,
    SendMessage,
    WithdrawMessage,
    PostNotice,
    DeleteNotice,
    ResolveReport,
    ReopenReport,
    ClaimReport,
    UnclaimReport,
    ApproveSignUp,
    RejectSignUp,
    Warn,
    Limit,
    Suspend,
    Ban,
    Silence,
    LiftSanction,
}

impl StepKind {
    /// Kept in Anteroom alone, and never sent.
    pub fn is_mark(self) -> bool {
        self <= Self::SetSurges
    }

    pub fn is_notice(self) -> bool {
        matches!(self, Self::PostNotice | Self::DeleteNotice)
    }

    /// It only tells someone, and changes nothing that a rule or a reader depends on.
    pub fn is_courtesy(self) -> bool {
        self.is_notice() || matches!(self, Self::SendMessage | Self::WithdrawMessage)
    }

    /// As JSON and the database spell it.
    pub fn name(self) -> String {
        json_name(self)
    }
}

pub(super) fn json_name(kind: impl Serialize) -> String {
    serde_json::to_value(kind).ok().and_then(|name| name.as_str().map(str::to_owned)).unwrap_or_default()
}

impl From<SanctionKind> for StepKind {
    fn from(kind: SanctionKind) -> Self {
        match kind {
            SanctionKind::Warn => Self::Warn,
            SanctionKind::Limit => Self::Limit,
            SanctionKind::Suspend => Self::Suspend,
            SanctionKind::Ban => Self::Ban,
            SanctionKind::Silence => Self::Silence,
        }
    }
}

impl Action {
    pub fn kind(&self) -> StepKind {
        match self {
            Self::SetApproval { .. } => StepKind::SetApproval,
            Self::SetVerified { .. } => StepKind::SetVerified,
            Self::SetApprovedSubmitter { .. } => StepKind::SetApprovedSubmitter,
            Self::RulePost { .. } => StepKind::RulePost,
            Self::AnswerAppeal { .. } => StepKind::AnswerAppeal,
            Self::SetPolicy { .. } => StepKind::SetPolicy,
            Self::SetSurges { .. } => StepKind::SetSurges,
            Self::HoldPost { .. } => StepKind::HoldPost,
            Self::ReleasePost { .. } => StepKind::ReleasePost,
            Self::RemovePost { .. } => StepKind::RemovePost,
            Self::RestorePost { .. } => StepKind::RestorePost,
            Self::SendMessage { .. } => StepKind::SendMessage,
            Self::WithdrawMessage { .. } => StepKind::WithdrawMessage,
            Self::PostNotice { .. } => StepKind::PostNotice,
            Self::DeleteNotice { .. } => StepKind::DeleteNotice,
            Self::ResolveReport { .. } => StepKind::ResolveReport,
            Self::ReopenReport { .. } => StepKind::ReopenReport,
            Self::ClaimReport { .. } => StepKind::ClaimReport,
            Self::UnclaimReport { .. } => StepKind::UnclaimReport,
            Self::ApproveSignUp => StepKind::ApproveSignUp,
            Self::RejectSignUp => StepKind::RejectSignUp,
            Self::Sanction { sanction, .. } => sanction.kind.into(),
            Self::LiftSanction { .. } => StepKind::LiftSanction,
        }
    }

    /// The post it acts on.
    pub fn post(&self) -> Option<&PostId> {
        match self {
            Self::RulePost { post, .. }
            | Self::HoldPost { post }
            | Self::ReleasePost { post, .. }
            | Self::RemovePost { post, .. }
            | Self::RestorePost { post, .. } => Some(post),
            _ => None,
        }
    }

    /// The report it acts on.
    pub fn report(&self) -> Option<&ReportId> {
        match self {
            Self::ResolveReport { report, .. }
            | Self::ReopenReport { report }
            | Self::ClaimReport { report }
            | Self::UnclaimReport { report } => Some(report),
            _ => None,
        }
    }

    /// The words it sends to someone.
    pub fn text(&self) -> Option<&str> {
        match self {
            Self::SendMessage { message } => Some(&message.text),
            Self::PostNotice { notice } => Some(&notice.text),
            Self::Sanction { text, .. } if !text.is_empty() => Some(text),
            _ => None,
        }
    }

    /// What it changes, within its account. Two decisions with one subject are undone newest first.
    pub fn subject(&self) -> String {
        match self {
            Self::AnswerAppeal { appeal, .. } => format!("appeal {appeal}"),
            Self::SendMessage { message } | Self::WithdrawMessage { message } => message.reference.clone(),
            Self::PostNotice { notice } | Self::DeleteNotice { notice } => notice.reference.clone(),
            Self::Sanction { sanction, .. } | Self::LiftSanction { sanction } => {
                StepKind::from(sanction.kind).name()
            }
            _ => (self.post().map(|post| format!("post {post}")))
                .or_else(|| self.report().map(|report| format!("report {report}")))
                .unwrap_or_else(|| self.kind().name()),
        }
    }

    /// Whether it must wait when the server has refused an earlier action on the same account.
    pub fn depends_on(&self, earlier: &Action) -> bool {
        let depends = match self {
            // Closed, it would leave the colleagues' queues while what it reports goes on.
            Self::ResolveReport { .. } => {
                matches!(earlier, Self::Sanction { .. } | Self::RemovePost { .. } | Self::HoldPost { .. })
            }
            Self::RejectSignUp => matches!(earlier, Self::RemovePost { .. }),
            // It would tell them of something that has not happened.
            Self::SendMessage { message } if message.purpose == Purpose::AppealAnswer => {
                earlier.post().is_some() || matches!(earlier, Self::LiftSanction { .. })
            }
            _ => false,
        };
        depends || self.subject() == earlier.subject()
    }

    /// Its opposite. Whether the platform can carry that out is for [`super::Step::reversible`] to say.
    pub fn inverse(&self) -> Option<Action> {
        Some(match self.clone() {
            Self::SetApproval { from, to } => Self::SetApproval { from: to, to: from },
            Self::SetVerified { from, to } => Self::SetVerified { from: to, to: from },
            Self::SetApprovedSubmitter { from, to } => Self::SetApprovedSubmitter { from: to, to: from },
            Self::RulePost { post, from, to } => Self::RulePost { post, from: to, to: from },
            Self::AnswerAppeal { appeal, from, to } => Self::AnswerAppeal { appeal, from: to, to: from },
            Self::SetPolicy { from, to } => Self::SetPolicy { from: to, to: from },
            Self::SetSurges { from, to } => Self::SetSurges { from: to, to: from },
            Self::HoldPost { post } => Self::ReleasePost { post, from: Presence::Held },
            Self::ReleasePost { post, from: Presence::Held } => Self::HoldPost { post },
            Self::RemovePost { post, from, .. } => Self::RestorePost { post, to: from },
            Self::RestorePost { post, to } => Self::RemovePost { post, from: to, spam: false },
            Self::SendMessage { message } => Self::WithdrawMessage { message },
            Self::PostNotice { notice } => Self::DeleteNotice { notice },
            Self::ResolveReport { report, .. } => Self::ReopenReport { report },
            Self::ReopenReport { report } => Self::ResolveReport { report, upheld: false },
            Self::ClaimReport { report } => Self::UnclaimReport { report },
            Self::UnclaimReport { report } => Self::ClaimReport { report },
            Self::Sanction { sanction, .. } => Self::LiftSanction { sanction },
            Self::LiftSanction { sanction } => Self::Sanction { sanction, text: String::new() },
            Self::ReleasePost { .. }
            | Self::WithdrawMessage { .. }
            | Self::DeleteNotice { .. }
            | Self::ApproveSignUp
            | Self::RejectSignUp => return None,
        })
    }
}
