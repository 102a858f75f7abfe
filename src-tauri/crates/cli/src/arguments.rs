//! The commands and their options. Scripts rely on these names.

use crate::output::write;
use anteroom_desk::connectors::files::{DateOrder, DecimalMark, ReadChoices, ReadOptions, parse_time};
use anteroom_desk::engine::model::Time;
use anteroom_desk::engine::threads::Viewer;
use anteroom_desk::{Error, Result};
use clap::builder::{PossibleValuesParser, TypedValueParser};
use clap::{Args, CommandFactory, Parser, Subcommand};
use std::path::PathBuf;

/// One moderation queue for Mastodon, Lemmy, Discourse and files. It shares its data with anteroom-desktop.
#[derive(Parser)]
#[command(
    name = "anteroom",
    version,
    after_help = "Exit status: 0 on success, 2 for bad input or usage, 1 for any other failure."
)]
pub struct Arguments {
    /// Where the data is kept [default: ANTEROOM_DATA_DIR, or the system's folder for application data]
    #[arg(long, global = true, value_name = "DIR", help_heading = "Global options")]
    pub data_dir: Option<PathBuf>,
    /// Take this as the time (RFC 3339 or Unix seconds)
    #[arg(long, global = true, value_name = "TIME", value_parser = parse_time, help_heading = "Global options")]
    pub now: Option<Time>,
    /// Print one JSON value
    #[arg(long, global = true, help_heading = "Global options")]
    pub json: bool,
    #[command(subcommand)]
    pub command: Command,
}

#[derive(Subcommand)]
pub enum Command {
    /// Judge a file, and store nothing
    Check(Check),
    /// Add a file to a local community: all of it or nothing, and harmless to repeat
    Import(Import),
    /// Write a community to standard output as an archive
    Export { community: String },
    /// Add three invented communities to practise on
    Practice {
        /// Remove them instead, apart from any that a file was imported into
        #[arg(long)]
        remove: bool,
    },
    /// Detect a server's platform and sign in to it
    Connect(Connect),
    /// Revoke and forget a community's token
    Disconnect {
        community: String,
        /// Also erase the community, with its cache, journal and unsent decisions
        #[arg(long)]
        erase: bool,
    },
    /// Pull, judge and send, once
    Sync { community: Option<String> },
    /// Sync until stopped, logging each action
    Watch,
    /// List the communities, with what is open and when each last synced
    Communities,
    /// List open cases, most urgent first
    Queue {
        community: Option<String>,
        /// Show at most this many
        #[arg(long, value_name = "N")]
        limit: Option<u32>,
    },
    #[command(flatten)]
    Case(crate::case::Command),
    /// Show a thread in order
    Thread {
        community: String,
        thread: String,
        /// Whose view to show
        #[arg(long = "as", value_name = "VIEWER", default_value = "reader",
              value_parser = either(("reader", Viewer::Reader), ("moderator", Viewer::Moderator)))]
        viewer: Viewer,
    },
    /// Approve an account: show its held posts and let later ones pass
    Approve(OnAccount),
    /// Hold an account's waiting and reported posts, or all its posts if it has none of those
    Hold(OnAccount),
    /// Mark an account as a spammer: take its posts and impose the platform's sanction
    Spam(OnAccount),
    /// Close the reports on an account as unfounded
    Dismiss(OnAccount),
    #[command(flatten)]
    Answer(crate::answer::Command),
    #[command(flatten)]
    Limits(crate::limits::Command),
    /// Cancel or reverse a decision
    Undo {
        /// Its number, as `log` shows it
        decision: i64,
        /// Only show the plan
        #[arg(long)]
        preview: bool,
    },
    /// List the steps not yet done, or settle one that was stopped
    Outbox {
        /// Send this stopped step after all
        #[arg(long, value_name = "STEP", conflicts_with = "skip")]
        send: Option<i64>,
        /// Drop this stopped step, and go on with the rest of its decision
        #[arg(long, value_name = "STEP")]
        skip: Option<i64>,
    },
    /// Show the journal, newest first
    Log {
        community: Option<String>,
        /// Show at most this many
        #[arg(long, value_name = "N")]
        limit: Option<u32>,
    },
    /// Show or change a community's policy
    Policy(Policy),
    /// Show or change the language in which a community's members are written to
    Language {
        community: String,
        /// en, de, fr, es or ja
        language: Option<String>,
    },
    /// Show what a policy would have done to a community's past, and change nothing
    Backtest {
        community: String,
        /// Try this setting, such as gate.min_account_age_days=3
        #[arg(long, value_name = "KEY=VALUE")]
        set: Vec<String>,
    },
    /// Copy everything but secrets into one file
    Backup { file: PathBuf },
    /// Replace the data with a backup. What it replaces is kept
    Restore { file: PathBuf },
    /// Show or set how long cached posts are kept, and prune the older ones
    Retention {
        /// At least 30
        days: Option<u32>,
        /// Keep them for good
        #[arg(long, conflicts_with = "days")]
        off: bool,
    },
    /// Erase what Anteroom holds on an account. Nothing changes on the server
    Erase {
        community: String,
        /// The platform's id for it, or its name
        #[arg(allow_hyphen_values = true)]
        account: String,
        /// Go ahead although it cannot be undone
        #[arg(long)]
        confirm: bool,
    },
    /// Print completions for a shell
    Completions { shell: clap_complete::Shell },
    /// Print the man page
    #[command(hide = true)]
    Manual,
}

#[derive(Args)]
pub struct Check {
    #[command(flatten)]
    pub file: File,
    /// Also score each post by what was decided or labelled in this community
    #[arg(long, value_name = "COMMUNITY")]
    pub learned_from: Option<String>,
}

#[derive(Args)]
pub struct File {
    /// An archive, a CSV or TSV table, or another program's posts as JSON
    pub file: PathBuf,
    /// A policy in TOML. Only the keys that it names are changed
    #[arg(long, value_name = "FILE")]
    pub policy: Option<PathBuf>,
    /// Read a field from this column, such as text=Message. With no name, from none
    #[arg(long, value_name = "FIELD=NAME")]
    column: Vec<String>,
    /// How to read a date such as 01/02/2026 or 26-09-21
    #[arg(long, value_name = "ORDER", value_parser = ["day-first", "month-first", "year-first"])]
    date_order: Option<String>,
    /// The file's code page, such as windows-1252, if it is not Unicode
    #[arg(long, value_name = "NAME")]
    encoding: Option<String>,
    /// How to read a number such as 1,234
    #[arg(long, value_name = "MARK", value_parser = either(("point", DecimalMark::Point), ("comma", DecimalMark::Comma)))]
    decimal_mark: Option<DecimalMark>,
}

impl File {
    pub fn choices(&self) -> Result<ReadChoices> {
        let date_order = match self.date_order.as_deref() {
            Some("day-first") => Some(DateOrder::DayFirst),
            Some("month-first") => Some(DateOrder::MonthFirst),
            _ => None,
        };
        let options =
            ReadOptions { date_order, encoding: self.encoding.clone(), decimal_mark: self.decimal_mark };
        let mut choices = ReadChoices::from(options);
        choices.year_first = self.date_order.as_deref() == Some("year-first");
        for column in &self.column {
            let (field, name) = column.split_once('=').ok_or_else(|| {
                Error::bad_input(format!("--column \"{column}\" is not FIELD=NAME, such as text=Message"))
            })?;
            if choices.columns.insert(field.to_owned(), name.to_owned()).is_some() {
                return Err(Error::bad_input(format!("--column names {field} twice. Choose one")));
            }
        }
        Ok(choices)
    }
}

#[derive(Args)]
pub struct Import {
    #[command(flatten)]
    pub file: File,
    /// The local community to add it to. It is made if there is none
    #[arg(long, value_name = "NAME")]
    pub community: String,
}

#[derive(Args)]
pub struct Connect {
    /// The server: a host, a link to any page on it, or @you@host
    pub url: String,
    /// What to call it here. Where the account moderates several communities, this picks one
    #[arg(long, value_name = "NAME")]
    pub community: String,
    /// Read the token from this variable on every run, and never store it
    #[arg(long, value_name = "VAR", conflicts_with = "method")]
    pub token_env: Option<String>,
    /// Sign in another way than the server's first. An unknown one lists them
    #[arg(long)]
    pub method: Option<String>,
}

#[derive(Args)]
pub struct OnAccount {
    pub community: String,
    /// The platform's id for it, or its name
    #[arg(allow_hyphen_values = true)]
    pub account: String,
    /// Only show the plan
    #[arg(long)]
    pub preview: bool,
    /// Go ahead although the plan deletes something for good
    #[arg(long)]
    pub confirm: bool,
}

#[derive(Args)]
pub struct Policy {
    pub community: String,
    /// Change a setting, such as autopilot.suspend=true
    #[arg(long, value_name = "KEY=VALUE")]
    pub set: Vec<String>,
    /// Change the settings that this TOML file names
    #[arg(long, value_name = "FILE")]
    pub file: Option<PathBuf>,
    /// Add the phrases in this file, one a line
    #[arg(long, value_name = "FILE")]
    pub phrases: Option<PathBuf>,
    /// The code page of those files, if it is not Unicode
    #[arg(long, value_name = "NAME")]
    pub encoding: Option<String>,
}

fn either<T: Clone + Send + Sync + 'static>(
    a: (&'static str, T),
    b: (&'static str, T),
) -> impl TypedValueParser<Value = T> {
    PossibleValuesParser::new([a.0, b.0]).map(move |word| if word == a.0 { a.1.clone() } else { b.1.clone() })
}

pub fn completions(shell: clap_complete::Shell) -> Result<()> {
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut Arguments::command(), "anteroom", &mut script);
    write(|out| out.write_all(&script))
}

/// One page, with a section for each command.
pub fn manual() -> Result<()> {
    write(|out| {
        let command = Arguments::command();
        let page = clap_mangen::Man::new(command.clone());
        page.render_title(out)?;
        page.render_name_section(out)?;
        page.render_synopsis_section(out)?;
        page.render_options_section(out)?;
        writeln!(out, ".SH COMMANDS")?;
        for command in command.get_subcommands().filter(|command| !command.is_hide_set()) {
            let help = command
                .clone()
                .disable_help_flag(true)
                .bin_name(format!("anteroom {}", command.get_name()))
                .render_help();
            writeln!(out, ".SS {}\n.nf\n{}.fi", command.get_name(), help.to_string().replace('-', "\\-"))?;
        }
        page.render_extra_section(out)
    })
}
