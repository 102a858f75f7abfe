//! The whole program without a window: the desk and the command line, against files and stand-in servers.

mod answers;
mod bindings;
mod command_line;
mod conformance;
mod deciding;
mod discourse;
mod evidence;
mod faults;
mod files;
mod garden;
mod history;
mod learning;
mod lemmy;
mod limits;
mod listing;
mod mastodon;
mod nothing_lost;
mod pictures;
mod plain_words;
mod properties;
mod released;
mod remembering;
mod sanitising;
mod waves;
