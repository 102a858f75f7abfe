//! What the score learns from, and the scores of the open cases.

mod lessons;
mod scores;

pub use lessons::Edition;
pub use scores::{OpenCase, Rescored};
