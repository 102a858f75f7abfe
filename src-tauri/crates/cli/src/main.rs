//! `anteroom`: the desk from a terminal. It parses, calls and prints; it decides nothing.

mod answer;
mod arguments;
mod backtest;
mod case;
mod connect;
mod decide;
mod files;
mod limits;
mod output;
mod read;
mod upkeep;
mod watch;

use anteroom_desk::engine::plan::Intent;
use anteroom_desk::{Clock, Desk, ErrorCode, Options, Result};
use arguments::{Arguments, Check, Command};
use clap::Parser;
use output::Output;
use std::process::ExitCode;

#[tokio::main]
async fn main() -> ExitCode {
    let arguments = Arguments::parse();
    match run(arguments).await {
        Ok(()) => ExitCode::SUCCESS,
        // The reader of a pipe has seen enough.
        Err(error) if error.code == ErrorCode::Cancelled && error.message.is_empty() => ExitCode::SUCCESS,
        Err(error) => {
            let hint =
                if error.code == ErrorCode::NeedsConfirmation { ". Add --confirm to go ahead" } else { "" };
            output::note(&format!("anteroom: {error}{hint}"));
            ExitCode::from(if error.is_bad_input() { 2 } else { 1 })
        }
    }
}

async fn run(Arguments { data_dir, now, json, command }: Arguments) -> Result<()> {
    let out = Output { json };
    let mut options = Options::command_line();
    options.data_dir = data_dir;
    let started = std::time::Instant::now();
    options.clock = match (now, &command) {
        (None, _) => Clock::system(),
        (Some(now), Command::Watch) => Clock::from_fn(move || now + started.elapsed()),
        (Some(now), _) => Clock::fixed(now),
    };
    match command {
        Command::Check(Check { file, learned_from: None }) => files::check(&file, out),
        Command::Restore { file } => upkeep::restore(options, &file, out).await,
        Command::Completions { shell } => arguments::completions(shell),
        Command::Manual => arguments::manual(),
        command => {
            let desk = Desk::open(options).await?;
            let result = on_desk(&desk, command, out).await;
            desk.close().await;
            result
        }
    }
}

async fn on_desk(desk: &Desk, command: Command, out: Output) -> Result<()> {
    match command {
        Command::Check(Check { file, learned_from: Some(community) }) => {
            files::check_learned(desk, &file, &community, out).await
        }
        Command::Import(import) => files::import(desk, import, out).await,
        Command::Export { community } => files::export(desk, &community).await,
        Command::Practice { remove } => files::practice(desk, remove, out).await,
        Command::Connect(connect) => connect::connect(desk, connect, out).await,
        Command::Disconnect { community, erase } => connect::disconnect(desk, &community, erase, out).await,
        Command::Sync { community } => connect::sync(desk, community, out).await,
        Command::Watch => watch::watch(desk).await,
        Command::Communities => read::communities(desk, out).await,
        Command::Queue { community, limit } => read::queue(desk, community, limit, out).await,
        Command::Thread { community, thread, viewer } => {
            read::thread(desk, &community, thread, viewer, out).await
        }
        Command::Outbox { send, skip } => decide::outbox(desk, send, skip, out).await,
        Command::Log { community, limit } => read::log(desk, community, limit, out).await,
        Command::Approve(on) => decide::decide(desk, on, Intent::Approve, out).await,
        Command::Hold(on) => decide::decide(desk, on, Intent::Hold, out).await,
        Command::Spam(on) => decide::decide(desk, on, Intent::Spam, out).await,
        Command::Dismiss(on) => decide::decide(desk, on, Intent::Dismiss, out).await,
        Command::Case(command) => case::run(desk, command, out).await,
        Command::Answer(command) => answer::run(desk, command, out).await,
        Command::Limits(command) => limits::run(desk, command, out).await,
        Command::Undo { decision, preview } => decide::undo(desk, decision.into(), preview, out).await,
        Command::Policy(policy) => decide::policy(desk, policy, out).await,
        Command::Language { community, language } => decide::language(desk, &community, language, out).await,
        Command::Backtest { community, set } => backtest::backtest(desk, &community, &set, out).await,
        Command::Backup { file } => upkeep::back_up(desk, file, out).await,
        Command::Retention { days, off } => upkeep::retention(desk, days, off, out).await,
        Command::Erase { community, account, confirm } => {
            upkeep::erase(desk, &community, &account, confirm, out).await
        }
        Command::Check(_) | Command::Restore { .. } | Command::Completions { .. } | Command::Manual => {
            unreachable!("these need no desk")
        }
    }
}
