//! The whole program without a window: the desk and the command line, against files and stand-in servers.

mod bindings;
mod discourse;
mod files;
mod lemmy;
mod mastodon;
mod waves;
