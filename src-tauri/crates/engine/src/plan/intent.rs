//! What a moderator can decide about an account.

use crate::model::{PostId, ReportId, SanctionKind};
use serde::{Deserialize, Serialize};
use ts_rs::TS;

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize, TS)]
#[serde(tag = "kind", rename_all = "snake_case")]
pub enum Intent {
    /// Shows its waiting posts, lets later ones pass, admits its sign-up and grants its appeal. An applicant with
    /// no waiting post is only admitted.
    Approve,
    /// Holds its waiting and reported posts. With none, holds all it wrote since the community was connected.
    Hold,
    /// Takes all its posts, imposes the platform's sanction and upholds its reports.
    Spam,
    /// Closes its reports as unfounded.
    Dismiss,
    /// Closes its reports as right, with nothing more to do.
    CloseReports,
    ApprovePost {
        post: PostId,
    },
    HoldPosts {
        posts: Vec<PostId>,
    },
    RejectPost {
        post: PostId,
    },
    SetVerified {
        on: bool,
    },
    SetApprovedSubmitter {
        on: bool,
    },
    /// Approves the account and tells it so.
    GrantAppeal,
    /// Rejects its held posts and tells it so.
    RefuseAppeal,
    /// Lets it join. Its first posts still meet the gate.
    ApproveSignUp,
    RejectSignUp,
    /// `text` is addressed to the account.
    Sanction {
        sanction: SanctionKind,
        text: String,
    },
    LiftSanction {
        sanction: SanctionKind,
    },
    Claim,
    Unclaim,
    ReopenReport {
        report: ReportId,
    },
}

impl Intent {
    /// As JSON and the journal spell it.
    pub fn kind(&self) -> String {
        let json = serde_json::to_value(self).unwrap_or_default();
        json["kind"].as_str().unwrap_or_default().to_owned()
    }
}
