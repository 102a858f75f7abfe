//! Every change is a plan. The preview draws it, the outbox sends it, the journal keeps it, and undo is its
//! inverse.

mod act;
mod action;
mod answer;
mod any_step;
mod changing;
mod choices;
mod describe;
mod effect;
mod intent;
mod lifting;
mod measure;
mod notices;
mod options;
mod planner;
mod recheck;
mod second_look;
mod server_measure;
mod totals;

pub use act::Act;
pub use action::{Action, ApprovalMark, StepKind};
pub use answer::{Answer, AnswerError, BrokenRule, Length, Penalty};
pub use any_step::{AnyStep, Citation, Subject};
pub use changing::Changing;
pub use choices::{Choice, Likely, Surroundings};
pub use intent::Intent;
pub use lifting::Lifting;
pub use measure::{Measure, MeasureKind};
pub use notices::{Revealed, ThreadActivity};
pub use options::{AnswerOptions, CitableReport, LockOption, PenaltyOption, PostOption};
pub use planner::{AnyPlanned, PlanError, Planned};
pub use recheck::{Basis, Conflict, ConflictKind};
pub use second_look::Caution;
pub use server_measure::ServerMeasure;

use crate::model::{AccountId, CommunityId, is_default};
use serde::{Deserialize, Serialize};

#[derive(Debug, Clone, Default, PartialEq)]
pub struct Plan {
    pub steps: Vec<Step>,
}

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct Step {
    pub community: CommunityId,
    /// Whom it concerns. Steps on one account are sent in order. Empty for a change to the community.
    pub account: AccountId,
    pub action: Action,
    pub reversible: bool,
    /// It deletes something for good, so it needs its own confirmation.
    #[serde(default, skip_serializing_if = "is_default")]
    pub destroys: bool,
    /// What it does, in a line.
    pub summary: String,
    #[serde(default, skip_serializing_if = "is_default")]
    pub side_effects: Vec<String>,
    /// What the decision relied on, to be compared with the server just before sending.
    #[serde(default, skip_serializing_if = "is_default")]
    pub basis: Basis,
}

impl Plan {
    /// Two plans with one digest do the same things to the same texts, whenever they were made.
    pub fn digest(&self) -> String {
        AnyStep::digest(&self.any_steps())
    }

    fn any_steps(&self) -> Vec<AnyStep> {
        self.steps.iter().cloned().map(Into::into).collect()
    }

    /// The actions that take back these steps, in the order to send them. Irreversible steps have none.
    pub fn inverse<'a>(done: impl DoubleEndedIterator<Item = &'a Step>) -> Vec<(&'a Step, Action)> {
        let reversible = done.rev().filter(|step| step.reversible);
        let mut inverse: Vec<_> =
            reversible.filter_map(|step| Some((step, step.action.inverse()?))).collect();
        // Restoring a post can close its reports, so they are reopened last.
        inverse.sort_by_key(|(_, action)| action.kind() == StepKind::ReopenReport);
        inverse
    }
}

impl AnyStep {
    /// As [`Plan::digest`]. The end of a sanction is left out, since it moves with the clock.
    pub fn digest(steps: &[Self]) -> String {
        let parts = steps.iter().map(|step| {
            let Self { community, act, cites, basis, .. } = step;
            let account = step.account().cloned().unwrap_or_default();
            let (name, changes, text) = (act.name(), step.changes(), act.text().unwrap_or_default());
            format!("{community} {account} {name} {changes} {text} {basis:?} {cites:?} {:?}", act.measure())
        });
        crate::text::digest(parts.collect::<Vec<_>>().iter().map(String::as_str))
    }
}
