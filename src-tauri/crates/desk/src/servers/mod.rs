//! Everything that reaches a connector: signing in, pulling, and sending the outbox.

mod connect;
mod disconnect;
mod link;
mod pull;
mod round;
mod send;

pub(crate) use connect::Connecting;
pub use connect::{Chosen, ServerView, SignInStep};
pub use round::Synced;
pub(crate) use round::{LOCAL, Round, has_come};
pub(crate) use send::next_to_send;
