//! The whole program without a window: the desk and the command line, against files and stand-in servers.

mod bindings;
mod command_line;
mod conformance;
mod deciding;
mod discourse;
mod faults;
mod files;
mod garden;
mod history;
mod lemmy;
mod mastodon;
mod nothing_lost;
mod properties;
mod released;
mod remembering;
mod sanitising;
mod waves;
