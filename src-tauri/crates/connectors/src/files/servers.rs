//! A list of servers: the CSV that Mastodon exports, or names one to a line as people pass them around.

use super::cells::{Row, Split};
use super::source::{Source, folded_name, shown, trimmed};
use super::{FileError, ReadOptions, limits};
use anteroom_engine::model::{Domain, Severity};
use anteroom_engine::wording::count;
use std::collections::HashMap;
use std::path::Path;

const DELIMITERS: [char; 4] = [',', ';', '\t', '|'];
const DOMAIN_HEADINGS: [&str; 10] = [
    "domain",
    "domains",
    "domainname",
    "server",
    "servers",
    "instance",
    "instances",
    "host",
    "hosts",
    "hostname",
];
/// As many as Mastodon imports.
const MOST_SERVERS: usize = 20_000;

#[derive(Debug, Clone, Default, PartialEq)]
#[non_exhaustive]
pub struct ServerList {
    /// In the file's order, each once.
    pub servers: Vec<ListedServer>,
    /// What was passed over, by line, in sentences.
    pub notes: Vec<String>,
}

#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct ListedServer {
    pub line: u64,
    pub domain: Domain,
    /// The strictest that its rows ask for, if any says.
    pub asks: Option<Severity>,
}

/// How the rows are laid out.
struct Shape {
    delimiter: char,
    /// The header's line, or 0. Anything above it is a title.
    header: u64,
    /// The header names several, so other cells hold no servers to limit.
    columns: bool,
    domain: usize,
    severity: Option<usize>,
    /// Mastodon reads its own table as suspensions if that has no column for the severity.
    implied: Option<Severity>,
}

enum Fault {
    Obfuscated(String),
    Unreadable(String),
}

pub fn read_servers(path: &Path, options: &ReadOptions) -> Result<ServerList, FileError> {
    let source = Source::open(path, options, limits::TEXT_FILE)?;
    let shape = Shape::of(&source)?;
    let mut list = ServerList { notes: source.note.iter().cloned().collect(), ..ServerList::default() };
    let (mut lines, mut row) = (source.lines(), Row::default());
    let (mut places, mut repeats, mut unreadable) = (HashMap::new(), 0, Vec::new());
    while lines.advance()? {
        if lines.number() <= shape.header || is_comment(lines.line()) {
            continue;
        }
        row.restart(lines.number());
        let mut split = row.add(lines.line(), shape.delimiter, Split::Complete);
        while split == Ok(Split::Open) {
            if !lines.advance()? {
                return Err(source.error_at(row.line, "a quotation mark opens here and is never closed"));
            }
            split = row.add(lines.line(), shape.delimiter, Split::Open);
        }
        let line = row.line;
        let read = match split {
            // Whole rows may have been taken for the inside of that cell.
            Err(cause) if lines.number() > line => return Err(source.error_at(line, cause)),
            Err(cause) => Err(Fault::Unreadable(cause)),
            Ok(_) => shape.read(&row),
        };
        match read {
            Ok((domains, asks)) => {
                let asks = asks.or(shape.implied);
                for domain in domains {
                    let place = *places.entry(domain.clone()).or_insert(list.servers.len());
                    match list.servers.get_mut(place) {
                        Some(first) => (first.asks, repeats) = (first.asks.max(asks), repeats + 1),
                        None => list.servers.push(ListedServer { line, domain, asks }),
                    }
                }
            }
            Err(Fault::Obfuscated(name)) => list.notes.push(format!(
                "Line {line} is skipped: {name} is obfuscated, so it could be any of several servers."
            )),
            Err(Fault::Unreadable(cause)) => {
                list.notes.push(format!("Line {line} is skipped: {cause}."));
                unreadable.push((line, cause));
            }
        }
        if list.servers.len() > MOST_SERVERS {
            return Err(source.error(format!("the list has over {MOST_SERVERS} servers. Split it")));
        }
    }
    match unreadable.first() {
        Some((line, cause)) if list.servers.is_empty() => {
            let advice = "Give Mastodon's CSV of domain blocks, or one server's name on each line";
            return Err(source.error_at(*line, format!("{cause}, and no line names one. {advice}")));
        }
        None if list.servers.is_empty() && list.notes.is_empty() => {
            return Err(source.error("the file names no server"));
        }
        _ => {}
    }
    list.notes.extend((repeats > 0).then(|| format!("Passed over {}.", count(repeats, "repeated name"))));
    Ok(list)
}

impl Shape {
    /// Goes by the header, or by the first line that starts with a server.
    fn of(source: &Source) -> Result<Self, FileError> {
        let mut lines = source.lines();
        let mut shape =
            Self { delimiter: ',', header: 0, columns: false, domain: 0, severity: None, implied: None };
        while lines.number() < limits::LINES_ABOVE_HEADER && lines.advance()? {
            let line = lines.line();
            let mut delimiters = DELIMITERS;
            delimiters.sort_by_key(|delimiter| line.find(*delimiter).unwrap_or(usize::MAX));
            for delimiter in delimiters {
                let mut row = Row::default();
                if row.add(line, delimiter, Split::Complete).is_err() {
                    continue;
                }
                if !is_comment(line) && domain(row.cell(shape.domain)).is_ok() {
                    // A single heading does not say what parts the rows, if anything does.
                    return Ok(if shape.columns { shape } else { Self { delimiter, ..shape } });
                }
                let column = |names: &[&str]| row.cells().position(|cell| is_heading(cell, names));
                let severity = column(&["severity"]);
                // A remark such as "# spam, servers" is no header.
                let domain =
                    column(&DOMAIN_HEADINGS).filter(|_| severity.is_some() || !line.starts_with("# "));
                if let Some(domain) = domain {
                    let columns = row.width() > 1;
                    let mastodons = severity.is_none() && trimmed(row.cell(domain)) == "#domain";
                    let implied = mastodons.then_some(Severity::Suspend);
                    shape = Self { delimiter, header: lines.number(), columns, domain, severity, implied };
                    // Without a severity it may be a title, such as "Servers, March".
                    if severity.is_some() {
                        return Ok(shape);
                    }
                    break;
                }
            }
        }
        Ok(shape)
    }

    /// The servers that a row names, and what it asks for.
    fn read(&self, row: &Row) -> Result<(Vec<Domain>, Option<Severity>), Fault> {
        let cell = row.cell(self.domain);
        // Joining two exports repeats the header.
        if row.cells().all(|cell| trimmed(cell).is_empty())
            || is_heading(cell, &DOMAIN_HEADINGS)
            || is_comment(cell)
        {
            return Ok((Vec::new(), None));
        }
        if let Some(column) = self.severity {
            let word = trimmed(row.cell(column));
            let unknown = || Fault::Unreadable(format!("{} is not suspend, silence or noop", shown(word)));
            let asks = if word.is_empty() { None } else { Some(severity(word).ok_or_else(unknown)?) };
            return Ok((vec![domain(cell)?], asks));
        }
        if self.columns {
            return Ok((vec![domain(cell)?], None));
        }
        // What follows the first name is more names, or else a severity or a remark.
        let cells: Vec<&str> = row.cells().collect();
        let line = cells.join(",");
        let parts = without_remark(&line).split(DELIMITERS).map(trimmed).filter(|part| !part.is_empty());
        let parts: Vec<&str> = parts.collect();
        let first = domain(parts.first().unwrap_or(&cell))?;
        let all = parts.iter().map(|part| domain(part).ok()).collect::<Option<Vec<_>>>();
        Ok((all.unwrap_or(vec![first]), parts.get(1).and_then(|word| severity(word))))
    }
}

fn is_heading(cell: &str, names: &[&str]) -> bool {
    !cell.contains('.') && names.contains(&folded_name(cell).as_str())
}

fn is_comment(line: &str) -> bool {
    ["#", "//", "!", "; "].iter().any(|sign| trimmed(line).starts_with(sign))
}

fn without_remark(text: &str) -> &str {
    let signs = ["#", " //", " - ", " – ", " — ", " (", ": "];
    &text[..signs.iter().filter_map(|sign| text.find(sign)).min().unwrap_or(text.len())]
}

fn severity(word: &str) -> Option<Severity> {
    match folded_name(word).as_str() {
        "suspend" | "suspended" => Some(Severity::Suspend),
        "silence" | "silenced" | "limit" | "limited" => Some(Severity::Limit),
        "noop" | "none" => Some(Severity::None),
        _ => None,
    }
}

fn domain(cell: &str) -> Result<Domain, Fault> {
    let text = trimmed(without_remark(trimmed(cell)));
    let bulleted = text.split_once(char::is_whitespace).filter(|(first, _)| {
        let numbered = first.strip_suffix(['.', ')']).is_some_and(|number| number.parse::<u32>().is_ok());
        numbered || ["-", "*", "•", "0.0.0.0", "127.0.0.1"].contains(first)
    });
    let name = bulleted.map_or(text, |(_, rest)| trimmed(rest));
    Domain::from_typed(name).ok_or_else(|| match name.trim_start_matches("*.") {
        "" => Fault::Unreadable("it names no server".into()),
        hidden if hidden.contains('*') && Domain::parse(&hidden.replace('*', "x")).is_some() => {
            Fault::Obfuscated(shown(name))
        }
        _ => Fault::Unreadable(format!("{} is not a server's name", shown(cell))),
    })
}
