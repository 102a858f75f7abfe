//! Keeping the cache and the queue in step: facts go in, unsent steps are laid over them, and each account's
//! case is worked out again.

mod absorb;
mod current;
mod newcomers;
mod reported;
mod update;

pub(crate) use absorb::{Absorbed, Source};
pub(crate) use current::{Current, counted_as_made};
