//! The engine's tests, a file for each topic.

mod appeals;
mod autopilot;
mod cases;
mod comparing;
mod edits;
mod gate;
mod measures;
mod messages;
mod notices;
mod outcomes;
mod plans;
mod policy;
mod properties;
mod quoting;
mod recheck;
mod sample;
mod signs;
mod threads;
mod updates;
mod verdicts;
