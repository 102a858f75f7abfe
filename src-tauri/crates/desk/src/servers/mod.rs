//! Everything that reaches a connector: signing in, pulling, and sending the outbox.

mod blocks;
mod check;
mod connect;
mod disconnect;
mod health;
mod hold_message;
mod link;
mod notices;
mod order;
mod outcome;
mod pull;
mod round;
mod send;
mod send_block;
mod widen;

pub use blocks::ServersAsked;
pub(crate) use check::NOTHING_HELD;
pub(crate) use connect::Connecting;
pub use connect::{Chosen, ServerView, SignInStep};
pub(crate) use order::{held_up, next_to_send, unsent_beside};
pub use round::Synced;
pub(crate) use round::{LOCAL, Round, has_come};
