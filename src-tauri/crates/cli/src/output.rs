//! Printing: one JSON value, or lines for people in which a stranger's text cannot drive the terminal.

use anteroom_desk::engine::model::Time;
use anteroom_desk::{Error, ErrorCode, Result};
use serde::Serialize;
use std::io::{self, BufWriter, Write};

#[derive(Debug, Clone, Copy)]
pub struct Output {
    pub json: bool,
}

impl Output {
    /// `lines` is called only when the output is for people.
    pub fn print(self, value: &impl Serialize, lines: impl FnOnce() -> Vec<String>) -> Result<()> {
        write(|out| match self.json {
            true => {
                serde_json::to_writer(&mut *out, value).map_err(io::Error::from).and_then(|()| writeln!(out))
            }
            false => lines().iter().try_for_each(|line| writeln!(out, "{}", inert(line))),
        })
    }
}

pub fn write(print: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Result<()> {
    let mut out = BufWriter::new(io::stdout().lock());
    print(&mut out).and_then(|()| out.flush()).map_err(|error| match error.kind() {
        io::ErrorKind::BrokenPipe => closed_pipe(),
        _ => Error::new(ErrorCode::Storage, format!("the output could not be written: {error}")),
    })
}

/// Ends the program quietly and with success.
pub fn closed_pipe() -> Error {
    Error::new(ErrorCode::Cancelled, "")
}

/// To standard error, so that it never mixes with JSON.
pub fn note(text: &str) {
    text.lines().for_each(|line| drop(writeln!(io::stderr(), "{}", inert(line))));
}

/// Without escape sequences, line breaks, or overrides that would reorder the rest of the line.
fn inert(line: &str) -> String {
    let reorders = |c: char| matches!(c, '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}' | '\u{feff}');
    line.chars().filter(|c| !reorders(*c)).map(|c| if c.is_control() { ' ' } else { c }).collect()
}

pub fn indented(text: &str, by: usize) -> impl Iterator<Item = String> {
    text.lines().map(move |line| format!("{:by$}{line}", "").trim_end().to_owned())
}

pub fn minute(time: Time) -> String {
    time.format("%Y-%m-%d %H:%M").to_string()
}

/// An enum's name as JSON spells it.
pub fn word(value: &impl Serialize) -> String {
    serde_json::to_value(value).ok().and_then(|value| value.as_str().map(str::to_owned)).unwrap_or_default()
}
