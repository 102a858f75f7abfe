//! The engine's tests, a file for each topic.

mod appeals;
mod autopilot;
mod cases;
mod comparing;
mod gate;
mod messages;
mod notices;
mod outcomes;
mod plans;
mod policy;
mod properties;
mod quoting;
mod recheck;
mod sample;
mod threads;
mod updates;
mod verdicts;
