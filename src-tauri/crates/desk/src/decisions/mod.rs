//! From an intent to a plan, into the journal and the outbox in one transaction, and back again.

mod decide;
mod draft;
mod notices;
mod policy;
mod preview;
pub(crate) mod record;
mod resolve;
mod undo;

pub use decide::{DecideRequest, Decided, Skipped, Target};
pub(crate) use draft::{Ask, Draft};
pub use policy::{PolicyPreview, SurgeRequest};
pub use preview::{Preview, ThreadChange};
pub(crate) use record::Actor;
pub use resolve::Resolution;
pub(crate) use undo::leave_to_people;
