//! Failures of Anteroom's own, as opposed to a server's. They are kept in memory, because it may be the database
//! that failed.

use crate::servers::LOCAL;
use crate::{Desk, Error, ErrorCode, Event, Result};
use anteroom_engine::model::CommunityId;
use anteroom_store::ConnectionId;
use futures::FutureExt;
use std::panic::AssertUnwindSafe;
use std::time::Instant;

const PANICKED: &str =
    "Anteroom met a fault in its own code. Nothing was lost; please report it, with the log";

/// What can fail with nobody waiting for its result.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Work {
    /// Seeing what is due, without which no round starts.
    Loop,
    Round(ConnectionId),
    Indexing,
    Learning,
    Pruning,
    Rejudging,
    Restoring,
}

impl Work {
    fn failing(self) -> &'static str {
        match self {
            Self::Loop | Self::Round(_) => "Syncing and sending have stopped, and will be tried again",
            Self::Indexing => "Search and waves are not being kept up to date",
            Self::Learning => "The queue's scores are not being kept up to date",
            Self::Pruning => "Old or erased text is not being removed",
            Self::Rejudging => "The queue could not be worked out by this release's rules",
            Self::Restoring => "A backup was not restored",
        }
    }
}

pub(crate) struct Trouble {
    pub message: String,
    /// When it last happened.
    pub at: Instant,
}

/// Without the panic's message, which may quote a post.
pub(crate) fn panicked() -> Error {
    Error::internal(PANICKED)
}

/// Turns a panic into an error. A transaction that it interrupts is rolled back, as for any error.
pub(crate) async fn caught<T>(work: impl Future<Output = Result<T>>) -> Result<T> {
    AssertUnwindSafe(work).catch_unwind().await.unwrap_or_else(|_| Err(panicked()))
}

impl Desk {
    /// What is failing in the background now: a sentence for each, with the community that it holds up, or `None`
    /// if it concerns them all.
    pub async fn troubles(&self) -> Result<Vec<(Option<CommunityId>, String)>> {
        let communities = self.store.read().await?.communities().await?;
        let mut troubles = Vec::new();
        for (work, Trouble { message, .. }) in &self.memory().troubles {
            if let Work::Round(id) = work {
                let on_it = communities.iter().filter(|c| c.connection.unwrap_or(LOCAL) == *id);
                troubles.extend(on_it.map(|community| (Some(community.id), message.clone())));
            } else {
                troubles.push((None, message.clone()));
            }
        }
        Ok(troubles)
    }

    /// Records how a piece of work went. A failure is logged and announced once, however often it repeats.
    pub(crate) fn note_outcome(&self, work: Work, failure: Option<&Error>) {
        let Some(error) = failure else {
            if self.memory().troubles.remove(&work).is_some() {
                self.options.log(&format!("{work:?} works again"));
                self.emit(Event::Changed);
            }
            return;
        };
        let message = format!("{}: {error}", work.failing());
        let trouble = Trouble { message: message.clone(), at: Instant::now() };
        if self.memory().troubles.insert(work, trouble).is_some_and(|before| before.message == message) {
            return;
        }
        // Other errors may name an account or repeat a server's words.
        let line = match error.code == ErrorCode::Storage || error.message == PANICKED {
            true => format!("{work:?}: {message}"),
            false => format!("{work:?}: {}: an error of the kind {:?}", work.failing(), error.code),
        };
        tracing::error!("{line}");
        self.options.log(&line);
        self.emit(Event::Changed);
    }
}
