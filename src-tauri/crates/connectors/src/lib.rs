//! The roads out of Anteroom: one folder for each platform, and one for files. A connector turns a server's
//! answers into the engine's model and carries out steps. It decides nothing and stores nothing.

mod address;
mod any_order;
mod bookkeeping;
mod clock;
mod connector;
mod discourse;
mod failure;
pub mod files;
pub mod http;
mod lemmy;
mod local;
mod mastodon;
pub mod pictures;
mod platform;
mod secrets;

pub use any_order::{AnyOrder, BlockChange};
pub use clock::Clock;
pub use connector::{Connector, Known, Order, Progress, Pull, Pulled, Reading, Receipt, Watched};
pub use failure::Failure;
pub use local::Local;
pub use platform::{
    Answered, Answers, Field, Identity, Login, Method, Offer, Platform, Prompt, Server, SignIn, detect,
    platform,
};
pub use secrets::{Credentials, Keychain, SecretError, SecretStore};
