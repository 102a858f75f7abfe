//! Opt-in tests against real servers on loopback. Each platform's page under docs/ says how to run its own.

mod cable;
mod gotosocial;
mod lemmy;
