//! What can be done about a whole server. Suspending one is left out, because that destroys follows and posts at once.

use super::MeasureKind;
use crate::model::Time;
use serde::{Deserialize, Serialize};

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[serde(tag = "kind", rename_all = "snake_case")]
#[non_exhaustive]
pub enum ServerMeasure {
    Limit {
        until: Time,
    },
    /// Moves the end of the limit that was to end at `from`. Its undo moves it back.
    Extend {
        from: Time,
        until: Time,
    },
    /// Lifts the limit that was to end then, and no other block.
    Lift {
        until: Time,
    },
}

impl ServerMeasure {
    pub fn kind(&self) -> MeasureKind {
        match self {
            Self::Limit { .. } | Self::Extend { .. } => MeasureKind::LimitServer,
            Self::Lift { .. } => MeasureKind::LiftServerLimit,
        }
    }

    /// When the limit that it leaves behind is to end.
    pub fn ends(&self) -> Option<Time> {
        match *self {
            Self::Limit { until } | Self::Extend { until, .. } => Some(until),
            Self::Lift { .. } => None,
        }
    }

    pub(super) fn inverse(&self) -> Self {
        match *self {
            Self::Limit { until } => Self::Lift { until },
            Self::Extend { from, until } => Self::Extend { from: until, until: from },
            Self::Lift { until } => Self::Limit { until },
        }
    }
}
