//! Ending a measure later, as a decision of its own.

use super::Measure;
use crate::model::{PostId, ThreadId};
use serde::{Deserialize, Serialize};
use ts_rs::TS;

#[derive(Debug, Clone, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize, TS)]
#[serde(tag = "kind", rename_all = "snake_case")]
#[non_exhaustive]
pub enum Lifting {
    Freeze,
    SensitiveMark,
    ThreadLock { thread: ThreadId },
    RepliesLock { post: PostId },
}

impl Lifting {
    /// What a measure puts in force (`true`) or ends.
    pub fn of(measure: &Measure) -> Option<(Self, bool)> {
        let thread = || measure.lock().map(|(id, on)| (Self::ThreadLock { thread: id.clone() }, on));
        let replies = || measure.replies_lock().map(|(id, on)| (Self::RepliesLock { post: id.clone() }, on));
        match measure {
            Measure::Freeze { .. } | Measure::Unfreeze => Some((Self::Freeze, measure.restricts())),
            Measure::MarkSensitive { .. } | Measure::UnmarkSensitive => {
                Some((Self::SensitiveMark, measure.restricts()))
            }
            _ => thread().or_else(replies),
        }
    }

    pub fn measure(&self) -> Measure {
        match self.clone() {
            Self::Freeze => Measure::Unfreeze,
            Self::SensitiveMark => Measure::UnmarkSensitive,
            Self::ThreadLock { thread } => Measure::UnlockThread { thread },
            Self::RepliesLock { post } => Measure::UnlockReplies { post },
        }
    }

    /// As a command and as the journal tells it.
    pub fn describe(&self, who: &str) -> (String, String) {
        let (command, past, what) = match self {
            Self::Freeze => ("Unfreeze", "Unfroze", "the account of"),
            Self::SensitiveMark => ("Lift", "Lifted", "the sensitive mark on"),
            Self::ThreadLock { .. } => ("Unlock", "Unlocked", "a thread with a post by"),
            Self::RepliesLock { .. } => ("Unlock", "Unlocked", "the replies to a post by"),
        };
        (format!("{command} {what} {who}"), format!("{past} {what} {who}"))
    }
}
