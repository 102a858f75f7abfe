//! Anything that a step can do.

use super::{Action, Measure, MeasureKind, ServerMeasure, StepKind};
use crate::capabilities::Capabilities;
use crate::model::{Dossier, PostId, Time};

#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub enum Act {
    Action(Action),
    Measure(Measure),
    Server(ServerMeasure),
}

impl From<Action> for Act {
    fn from(action: Action) -> Self {
        Self::Action(action)
    }
}

impl From<Measure> for Act {
    fn from(measure: Measure) -> Self {
        Self::Measure(measure)
    }
}

impl Act {
    pub fn action(&self) -> Option<&Action> {
        if let Self::Action(action) = self { Some(action) } else { None }
    }

    pub fn measure(&self) -> Option<&Measure> {
        if let Self::Measure(measure) = self { Some(measure) } else { None }
    }

    /// `None` for an action.
    pub fn measure_kind(&self) -> Option<MeasureKind> {
        match self {
            Self::Action(_) => None,
            Self::Measure(measure) => Some(measure.kind()),
            Self::Server(measure) => Some(measure.kind()),
        }
    }

    /// An action's kind, or the one nearest to a measure.
    pub fn nearest_kind(&self) -> StepKind {
        match self {
            Self::Action(action) => action.kind(),
            Self::Measure(measure) => measure.kind().nearest(),
            Self::Server(measure) => measure.kind().nearest(),
        }
    }

    /// It is an action of this kind.
    pub fn is(&self, kind: StepKind) -> bool {
        self.action().is_some_and(|action| action.kind() == kind)
    }

    pub fn is_mark(&self) -> bool {
        self.action().is_some_and(|action| action.kind().is_mark())
            || self.measure().is_some_and(Measure::is_mark)
    }

    pub fn is_notice(&self) -> bool {
        self.action().is_some_and(|action| action.kind().is_notice())
    }

    pub fn is_courtesy(&self) -> bool {
        self.action().is_some_and(|action| action.kind().is_courtesy())
    }

    /// As JSON and the database spell its kind.
    pub fn name(&self) -> String {
        self.measure_kind().map_or_else(|| self.nearest_kind().name(), MeasureKind::name)
    }

    pub fn post(&self) -> Option<&PostId> {
        self.action().and_then(Action::post).or_else(|| self.measure()?.post())
    }

    /// The words it sends to someone.
    pub fn text(&self) -> Option<&str> {
        self.action().and_then(Action::text).or_else(|| self.measure()?.text())
    }

    /// It is a sanction, or a measure like one.
    pub fn restricts(&self) -> bool {
        matches!(self, Self::Action(Action::Sanction { .. }))
            || self.measure().is_some_and(Measure::restricts)
    }

    /// What it changes, within its subject.
    pub(super) fn changes(&self) -> String {
        match self {
            Self::Action(action) => action.subject(),
            Self::Measure(measure) => measure.changes(),
            Self::Server(_) => "block".into(),
        }
    }

    /// Whether it must wait when the server has refused an earlier act on the same subject.
    pub fn depends_on(&self, earlier: &Act) -> bool {
        match (self, earlier) {
            (Self::Action(action), Self::Action(earlier)) => action.depends_on(earlier),
            // It would tell them the reporter's reason, and not the moderator's.
            (_, Self::Measure(Measure::FileReport { .. })) if self.restricts() => true,
            _ => self.is(StepKind::ResolveReport) || self.changes() == earlier.changes(),
        }
    }

    /// Its opposite. Whether the platform can carry that out is for its step to say.
    pub fn inverse(&self) -> Option<Self> {
        match self {
            Self::Action(action) => action.inverse().map(Self::Action),
            Self::Measure(measure) => Some(Self::Measure(measure.inverse())),
            Self::Server(measure) => Some(Self::Server(measure.inverse())),
        }
    }

    pub fn apply(&self, dossier: &mut Dossier, capabilities: &Capabilities, now: Time) {
        match self {
            Self::Action(action) => action.apply(dossier, capabilities, now),
            Self::Measure(measure) => measure.apply(dossier),
            Self::Server(_) => {}
        }
    }
}
