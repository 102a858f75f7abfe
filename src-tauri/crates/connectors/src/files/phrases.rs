//! A phrase list: one phrase a line, typed in an editor or saved from one column of a spreadsheet.

use super::cells::{Row, Split};
use super::source::{Source, folded_name, trimmed};
use super::{FileError, ReadOptions, limits};
use anteroom_engine::policy::Policy;
use anteroom_engine::text::comparable;
use std::collections::HashSet;
use std::path::Path;

/// A list of phrases, one a line, each once and each valid for a policy.
pub fn read_phrases(path: &Path, options: &ReadOptions) -> Result<Vec<String>, FileError> {
    let source = Source::open(path, options, limits::TEXT_FILE)?;
    let (mut lines, mut phrases, mut seen) = (source.lines(), Vec::new(), HashSet::new());
    let (header, mut faults) = (header_line(&source)?, Vec::new());
    while lines.advance()? {
        let line = trimmed(lines.line());
        // A hashtag has no space after its sign.
        if lines.number() <= header || line == "#" || line.starts_with("# ") {
            continue;
        }
        // Lists of watched words put a star at either end for "anything", and a phrase is found anywhere.
        let cell = only_cell(line, source.has_extension(&["csv", "tsv"]));
        let phrase = trimmed(cell.trim_matches('*'));
        if phrase.trim_matches([',', ';']).is_empty() {
            continue;
        }
        match Policy::validate_phrase(phrase) {
            Err(error) => {
                faults.push((lines.number(), error.0.trim_start_matches("reports.phrases: ").to_owned()))
            }
            Ok(()) => phrases.extend(seen.insert(comparable(phrase)).then(|| phrase.to_owned())),
        }
    }
    if let Some(((line, first), others)) = faults.split_first() {
        let these = if others.is_empty() { "it".into() } else { format!("these {} lines", faults.len()) };
        let others: String = others.iter().map(|(line, cause)| format!("; line {line}: {cause}")).collect();
        return Err(source.error_at(*line, format!("{first}{others}. Reword or remove {these}")));
    }
    if phrases.is_empty() { Err(source.error("the file holds no phrases")) } else { Ok(phrases) }
}

/// The line of a column heading near the top, or 0. It and any title above it are not phrases.
fn header_line(source: &Source) -> Result<u64, FileError> {
    let (mut lines, mut filled) = (source.lines(), 0);
    while filled < 3 && lines.advance()? {
        match folded_name(lines.line()).as_str() {
            "phrase" | "phrases" => return Ok(lines.number()),
            "" => {}
            _ => filled += 1,
        }
    }
    Ok(0)
}

/// Takes off what a spreadsheet adds: quotation marks, and in a table the empty cells to the right.
fn only_cell(line: &str, table: bool) -> String {
    let single = |delimiter| {
        let mut row = Row::default();
        let whole = row.add(line, delimiter, Split::Complete) == Ok(Split::Complete);
        let alone = row.cells().skip(1).all(|cell| trimmed(cell).is_empty());
        let unwrapped = row.cell(0) != line && (table || line.starts_with('"'));
        (whole && alone && unwrapped).then(|| trimmed(row.cell(0)).to_owned())
    };
    [',', ';'].into_iter().find_map(single).unwrap_or_else(|| line.to_owned())
}
