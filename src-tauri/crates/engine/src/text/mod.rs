//! Strangers' text: reading it, comparing it, and quoting it harmlessly.

pub mod blurhash;
mod fold;
mod likeness;
mod markup;
mod phrases;
pub mod quote;

pub use fold::{comparable, comparable_post};
pub use likeness::{Likeness, largest_same_group};
pub use markup::{html, links, plain};
pub use phrases::Phrases;

/// A short code for some text, the same on every machine and in every release (64-bit FNV-1a). It tells
/// versions and messages apart, and is no secret.
pub fn digest<'a>(parts: impl IntoIterator<Item = &'a str>) -> String {
    let bytes = parts.into_iter().flat_map(|part| part.bytes().chain([0xff]));
    let hash = bytes
        .fold(0xcbf2_9ce4_8422_2325_u64, |hash, byte| (hash ^ u64::from(byte)).wrapping_mul(0x100_0000_01b3));
    format!("{hash:016x}")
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
