//! `backtest`.

use crate::output::Output;
use anteroom_desk::{Desk, Error, Result};

pub async fn backtest(_desk: &Desk, _community: &str, _set: &[String], _out: Output) -> Result<()> {
    Err(Error::bad_input("backtests are not built yet"))
}
