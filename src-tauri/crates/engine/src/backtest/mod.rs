//! What a policy would have done to a community's past.
//!
//! Two things keep it from flattering. Each post is judged as it was first seen, before any decision on it or
//! its author. And what counts as spam comes from labels and people, never from a rule or the autopilot.

mod curve;
mod index;
mod phrases;
mod reported;
mod scale;
mod trial;
mod truth;

pub use curve::{Setting, Suggestion};
pub use index::{Indexer, PostIndex};
pub use phrases::{Highlight, PhraseIndex};
pub use reported::{AccountChange, AppealCounts, ReportIndex, ReportTrial};
pub use trial::{Bin, Change, Changes, Counts, Histogram, Trial};
pub use truth::{ByTruth, truth};

#[cfg(test)]
mod tests;
