//! `servers` and `limit`.

use crate::output::Output;
use anteroom_desk::{Desk, Result};
use clap::Subcommand;

#[derive(Subcommand)]
pub enum Command {}

pub async fn run(_: &Desk, command: Command, _: Output) -> Result<()> {
    match command {}
}
