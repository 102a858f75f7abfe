//! What a moderator can ask for in answer to a complaint.

use super::{MeasureKind, PlanError};
use crate::capabilities::Ability;
use crate::model::{Account, AccountSign, Dossier, PostId, Report, ReportId, SanctionKind, ThreadId, Time};
use crate::rules::Rules;
use serde::{Deserialize, Serialize};
use ts_rs::TS;

/// Every part is optional. Whatever is chosen, the open reports on the account close as upheld.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize, TS)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct Answer {
    pub remove: Vec<PostId>,
    pub penalty: Option<Penalty>,
    pub length: Length,
    pub lock_threads: Vec<ThreadId>,
    pub lock_replies: Vec<PostId>,
    pub rule: Option<BrokenRule>,
    /// The report that the penalty refers to, where a platform shows the person one.
    pub cite: Option<ReportId>,
    /// The moderator's own words to the person.
    pub reason: String,
    /// Anteroom writes nothing to them. The platform may still send its own notice.
    pub quiet: bool,
}

impl Answer {
    /// As the journal spells it.
    pub const KIND: &str = "answer";
}

/// A sanction, or a measure like one. The mildest comes first.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize, TS)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Penalty {
    Warn,
    MarkSensitive,
    Limit,
    Freeze,
    Silence,
    Ban,
    Suspend,
}

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Serialize, Deserialize, TS)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Length {
    /// The policy's length, for a penalty that ends by itself.
    #[default]
    Usual,
    Days(u32),
    NoEnd,
}

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize, TS)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum BrokenRule {
    /// The id of one that the server publishes.
    Listed(String),
    Typed(String),
}

#[derive(Debug, Clone, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum AnswerError {
    #[error(transparent)]
    Plan(#[from] PlanError),
    #[error("{0}")]
    Invalid(String),
}

impl From<SanctionKind> for Penalty {
    fn from(kind: SanctionKind) -> Self {
        match kind {
            SanctionKind::Warn => Self::Warn,
            SanctionKind::Limit => Self::Limit,
            SanctionKind::Silence => Self::Silence,
            SanctionKind::Ban => Self::Ban,
            SanctionKind::Suspend => Self::Suspend,
        }
    }
}

impl Penalty {
    pub const ALL: &[Self] = &[
        Self::Warn,
        Self::MarkSensitive,
        Self::Limit,
        Self::Freeze,
        Self::Silence,
        Self::Ban,
        Self::Suspend,
    ];

    /// `None` for a measure.
    pub fn sanction(self) -> Option<SanctionKind> {
        match self {
            Self::Warn => Some(SanctionKind::Warn),
            Self::Limit => Some(SanctionKind::Limit),
            Self::Silence => Some(SanctionKind::Silence),
            Self::Ban => Some(SanctionKind::Ban),
            Self::Suspend => Some(SanctionKind::Suspend),
            Self::MarkSensitive | Self::Freeze => None,
        }
    }

    /// It means nothing to an account that signs in on another server.
    pub(super) fn is_for_members(self) -> bool {
        matches!(self, Self::Warn | Self::Freeze)
    }
}

impl Account {
    pub(super) fn is_under(&self, penalty: Penalty, now: Time) -> bool {
        match (penalty, penalty.sanction()) {
            (_, Some(kind)) => self.sanction(kind).is_some_and(|it| it.until.is_none_or(|until| until > now)),
            (Penalty::Freeze, _) => self.has(AccountSign::Frozen),
            _ => self.has(AccountSign::MarkedSensitive),
        }
    }
}

impl Dossier {
    /// The open reports that are about something other than spam.
    pub(super) fn complaints(&self) -> impl Iterator<Item = &Report> {
        self.open_reports().filter(|report| !report.may_be_spam())
    }
}

impl Rules {
    pub(super) fn penalty_ability(&self, penalty: Penalty) -> Option<&Ability> {
        match (penalty, penalty.sanction()) {
            (_, Some(kind)) => self.capabilities.ability(kind.into()),
            (Penalty::Freeze, _) => self.powers().ability(MeasureKind::Freeze),
            _ => self.powers().ability(MeasureKind::MarkSensitive),
        }
    }

    /// As a command.
    pub(super) fn penalty_name(&self, penalty: Penalty) -> &'static str {
        match (penalty, penalty.sanction()) {
            (_, Some(kind)) => self.powers().words(kind).0,
            (Penalty::Freeze, _) => "Freeze",
            _ => "Mark sensitive",
        }
    }

    /// Whether words that go with this penalty, or else by themselves, get to the person.
    pub(super) fn reaches(&self, account: &Account, penalty: Option<Penalty>) -> bool {
        let can_write = self.capabilities.can(super::StepKind::SendMessage);
        let carried = penalty.and_then(|penalty| self.penalty_ability(penalty));
        !account.has(AccountSign::CannotBeTold)
            && carried.map_or(can_write, |ability| !ability.destroys && (account.local || can_write))
    }
}
