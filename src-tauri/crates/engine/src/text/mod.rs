//! Strangers' text: reading it, comparing it, and quoting it harmlessly.
//!
//! There is one reading. `markup` gives the text that a reader sees, `clean` and `fold` take its disguises off,
//! and `quotations` finds what it quotes; `reading` holds the three together. Phrases are looked for in its
//! `passages`, and repeats and waves are found from its `wording`.

pub mod blurhash;
mod characters;
mod clean;
mod courtesy;
mod cues;
mod direction;
mod fold;
mod letters;
mod likeness;
mod markup;
mod own;
mod passages;
pub(crate) mod phrase;
mod phrases;
mod quotations;
pub mod quote;
mod reading;
mod sites;
mod substance;
mod tags;
mod wording;

pub(crate) use characters::is_wide;
pub use fold::{comparable, comparable_post};
pub(crate) use letters::shapes;
pub(crate) use likeness::most_copies;
pub use likeness::{Likeness, largest_same_group};
pub use markup::{html, links, plain};
pub(crate) use own::{Own, says_something, warns};
pub(crate) use passages::{Passage, Place};
pub use phrases::Phrases;
pub(crate) use sites::Destination;
pub(crate) use substance::Substance;
pub use tags::as_typed;
pub(crate) use wording::Wording;

use std::ops::Range;

/// A short code for some text, the same on every machine and in every release (64-bit FNV-1a). It tells
/// versions and messages apart, and is no secret.
pub fn digest<'a>(parts: impl IntoIterator<Item = &'a str>) -> String {
    let bytes = parts.into_iter().flat_map(|part| part.bytes().chain([0xff]));
    let hash = bytes
        .fold(0xcbf2_9ce4_8422_2325_u64, |hash, byte| (hash ^ u64::from(byte)).wrapping_mul(0x100_0000_01b3));
    format!("{hash:016x}")
}

/// In order, with those that overlap made one.
fn merged(mut ranges: Vec<Range<usize>>) -> Vec<Range<usize>> {
    ranges.sort_unstable_by_key(|range| range.start);
    ranges.dedup_by(|next, kept| {
        let overlaps = next.start < kept.end;
        if overlaps {
            kept.end = kept.end.max(next.end);
        }
        overlaps
    });
    ranges
}

/// At most `limit` characters, and an ellipsis if any were cut.
pub fn shorten(text: &str, limit: usize) -> String {
    match text.char_indices().nth(limit) {
        Some((end, _)) => format!("{}…", text[..end].trim_end()),
        None => text.to_owned(),
    }
}

/// The same on one line. A dot marks each break, so that a title does not run into its body.
pub fn one_line(text: &str, limit: usize) -> String {
    shorten(text, limit)
        .lines()
        .map(str::trim)
        .filter(|line| !line.is_empty())
        .collect::<Vec<_>>()
        .join(" · ")
}
