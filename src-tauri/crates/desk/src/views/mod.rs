//! What the screens and the command line show, read from the cache alone.

mod account;
mod activity;
mod case;
mod overview;
mod queue;
mod sanitise;
mod scene;
mod thread;

pub use account::AccountView;
pub(crate) use account::web_address;
pub use activity::{AnyStepView, DeliveryView, JournalEntry, JournalFilter, JournalSubject, StepView};
pub use case::{AppealView, CaseView, Elsewhere, ReportView};
pub use overview::{CommunityView, Overview, SyncView};
pub use queue::{QueuePage, QueueQuery, QueueRow};
pub(crate) use sanitise::images;
pub use sanitise::sanitise;
pub(crate) use scene::Scene;
pub use thread::{EntryKind, EntryView, NoticeView, PostView, ThreadQuery, ThreadView};
