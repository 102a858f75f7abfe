//! Reports against an account, and appeals by one.

use super::{AccountId, AppealId, Handles, PostId, ReportId, Time, is_default, merge_handles, signs};
use serde::{Deserialize, Serialize};
use ts_rs::TS;

#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Report {
    pub id: ReportId,
    pub reporter: AccountId,
    pub target: AccountId,
    /// [`Report::SPAM`], [`Report::UNSPECIFIED`], or any other word.
    pub category: String,
    pub posts: Vec<PostId>,
    #[serde(skip_serializing_if = "is_default")]
    pub created_at: Option<Time>,
    /// The reporter's words, as plain text.
    #[serde(skip_serializing_if = "is_default")]
    pub comment: String,
    #[serde(skip_serializing_if = "is_default")]
    pub url: Option<String>,
    pub resolved: bool,
    /// Who closed it, where the platform says.
    #[serde(skip_serializing_if = "is_default")]
    pub resolved_by: Option<String>,
    /// Whether it was closed as right or as wrong, where that is known.
    #[serde(skip_serializing_if = "is_default")]
    pub upheld: Option<bool>,
    /// Our own hold closed it on the platform, unanswered. It stays open here until someone decides.
    #[serde(skip_serializing_if = "is_default")]
    pub carried: bool,
    #[serde(skip_serializing_if = "is_default")]
    pub claim: Option<Claim>,
    #[serde(skip_serializing_if = "is_default")]
    pub handles: Handles,
}

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize, TS)]
#[serde(rename_all = "snake_case")]
pub enum Claim {
    Me,
    Colleague(String),
}

impl Report {
    pub const SPAM: &str = "spam";
    /// The platform carried no category.
    pub const UNSPECIFIED: &str = "unspecified";

    /// Whether the report rules weigh it. Any other category is a matter for a person.
    pub fn may_be_spam(&self) -> bool {
        self.category == Self::SPAM || self.category == Self::UNSPECIFIED
    }

    /// Open, and not a self-report.
    pub fn counts(&self) -> bool {
        !self.resolved && self.reporter != self.target
    }

    /// A server's fresh record. Some servers drop a report's posts once its target is suspended.
    pub fn updated_by(&self, fresh: Report) -> Report {
        Report {
            resolved: fresh.resolved && !self.carried,
            upheld: fresh.upheld.or(self.upheld).filter(|_| fresh.resolved),
            carried: self.carried,
            posts: if fresh.posts.is_empty() { self.posts.clone() } else { fresh.posts },
            handles: merge_handles(&self.handles, fresh.handles),
            ..fresh
        }
    }

    /// A file's record. Importing the file again must not reopen what was decided here.
    pub fn replaced_by(&self, fresh: Report) -> Report {
        let decided_here = self.upheld.is_some();
        Report {
            resolved: fresh.resolved || decided_here,
            upheld: self.upheld.or(fresh.upheld),
            handles: signs::carried_over(&self.handles, fresh.handles),
            ..fresh
        }
    }
}

/// A held author's answer to the message that told them.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct Appeal {
    pub id: AppealId,
    pub account: AccountId,
    /// Plain text.
    pub text: String,
    pub created_at: Time,
    #[serde(default)]
    pub state: AppealState,
}

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Serialize, Deserialize, TS)]
#[serde(rename_all = "snake_case")]
pub enum AppealState {
    #[default]
    Open,
    Granted,
    Refused,
}
