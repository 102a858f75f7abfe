//! What real servers answered, read by the connectors.

mod discourse;
mod lemmy;
mod mastodon;
