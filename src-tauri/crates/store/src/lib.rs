//! Anteroom's database: the cache, the queue, the outbox and the journal, in one SQLite file. It keeps what
//! it is given and decides nothing. Every query is a method of [`Db`], which is one transaction.

mod accounts;
mod annotations;
mod autopilot;
mod backup;
mod cases;
mod communities;
mod database;
mod disk;
mod dossiers;
mod error;
mod feed;
mod forget;
pub mod history;
mod journal;
pub mod learning;
pub mod listing;
mod migrate;
mod outbox;
mod posts;
mod reports;
mod restore;
mod scrub;
mod search;
pub mod servers;
mod threads;
pub mod waves;

pub use autopilot::TrackRecord;
pub use cases::{CaseKind, CaseQuery, StoredCase};
pub use communities::{Community, Connection, ConnectionId, Health, Problem, ProblemKind, TokenSource};
pub use database::{DATABASE_FILE, Db, Store};
pub use error::{Result, StoreError};
pub use feed::Fed;
pub use journal::{Decision, DecisionCase, JournalQuery};
pub use outbox::{AnyStoredStep, Delivery, StepState, StoredStep};
pub use restore::RESTORED;
