//! Telling spam from good posts by what a moderator has decided: logistic regression on character n-grams.
//!
//! `teaching` says which decisions are lessons, `features` reads a post, `lessons` gathers them within a budget,
//! `fit` finds the weights, and `record` replays the past to see what may be claimed. It is advice only: no rule
//! reads anything here.

mod features;
mod fit;
mod learner;
mod lessons;
mod record;
mod sweep;
mod teaching;
mod words;

pub use features::Features;
pub use learner::{Learner, Score};
pub use lessons::{Known, Lessons, Origin};
pub use record::{Looks, RecordPoint};
pub use sweep::{Candidate, next_screen};
pub use teaching::Precedent;
