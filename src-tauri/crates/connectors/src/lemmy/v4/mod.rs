//! The wire of Lemmy 1.0. The connector names its calls and reads its rows as API v3 spells them, and this turns
//! one into the other. What 1.0 does differently, rather than spells differently, is dealt with where it matters.

mod answers;
mod requests;

pub(super) use answers::{UNNAMED, answer};
pub(super) use requests::{REPORTS, request};
