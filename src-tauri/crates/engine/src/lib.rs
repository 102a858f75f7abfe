//! Anteroom's rules. Nothing here reads a file, a socket or a clock: facts and the time come in as
//! arguments, and verdicts, outcomes and plans go out as values.
//!
//! The model and the plans are stored as JSON, so their serialised names are a file format: add fields
//! with defaults, and never rename one.

pub mod appeals;
pub mod autopilot;
pub mod backtest;
pub mod capabilities;
pub mod case;
mod evidence;
mod excerpt;
mod gate;
pub mod language;
pub mod learning;
pub mod limits;
pub mod messages;
pub mod model;
pub mod outcome;
pub mod plan;
pub mod policy;
pub mod powers;
mod remarks;
pub mod rules;
mod standing;
pub mod text;
pub mod threads;
pub mod verdict;
pub mod waves;
pub mod wording;

#[cfg(test)]
mod tests;
