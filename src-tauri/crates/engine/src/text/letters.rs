//! Comparable text as a row of letters, so that it makes no difference what stands between them.

use super::characters::{Kind, is_wide, traits};
use unicode_script::Script;

/// What parts a letter from the one before it.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Gap {
    None,
    /// Punctuation or emoji, with no space.
    Symbols,
    Space,
    /// The end of a clause.
    Pause,
    /// The end of a sentence.
    Stop,
}

#[derive(Debug, Clone, Copy)]
pub(super) struct Letter {
    pub c: char,
    pub at: usize,
    pub gap: Gap,
}

/// A letter, a digit, or a mark that its script spells with. Arabic and Hebrew are written with their vowel
/// marks or without.
pub(super) fn is_letter(c: char) -> bool {
    if c.is_ascii() {
        return c.is_ascii_alphanumeric();
    }
    traits(c).kind == Kind::Letter || (traits(c).kind == Kind::Mark && !is_optional(c))
}

pub(super) fn is_optional(c: char) -> bool {
    traits(c).kind == Kind::Mark
        && matches!(traits(c).script, Script::Inherited | Script::Arabic | Script::Hebrew)
}

pub(super) fn letters(text: &str) -> impl Iterator<Item = Letter> {
    let (mut gap, mut stop, mut pause, mut after_wide) = (Gap::None, false, false, false);
    text.char_indices().filter_map(move |(at, c)| {
        if is_letter(c) {
            (stop, pause, after_wide) = (false, false, is_wide(c));
            return Some(Letter { c, at, gap: std::mem::replace(&mut gap, Gap::None) });
        }
        gap = gap.max(match c {
            ' ' if stop => Gap::Stop,
            ' ' if pause => Gap::Pause,
            ' ' => Gap::Space,
            '—' => Gap::Pause,
            '。' | '、' | '।' => Gap::Stop,
            ',' | '!' | '?' | ';' | ':' if after_wide => Gap::Stop,
            _ if is_optional(c) => Gap::None,
            _ => Gap::Symbols,
        });
        stop |= matches!(c, '.' | '!' | '?' | ';' | '؟');
        pause |= matches!(c, ',' | ':' | '–' | '…' | '،') || (c == '-' && gap >= Gap::Space);
        None
    })
}

/// The letter without its accents, as the Latin one that it resembles.
pub(super) fn outline(c: char) -> char {
    if c.is_ascii() { c } else { traits(c).outline }
}

/// One form for everything that may stand for a letter, digits too.
pub(super) fn shape(c: char) -> char {
    match outline(c) {
        '0' => 'o',
        '1' | 'l' => 'i',
        '3' => 'e',
        '4' => 'a',
        '5' => 's',
        '7' => 't',
        outline => outline,
    }
}

pub(crate) fn shapes(text: &str) -> String {
    text.chars().filter(|c| is_letter(*c)).map(shape).collect()
}
