//! The first step of reading: plain characters in place of decorated ones, and nothing that cannot be seen.

use super::characters::{Kind, regional_letter, traits, undecorated};
use super::direction::{self, Order};
use std::iter::once;
use unicode_normalization::UnicodeNormalization;
use unicode_normalization::char::compose;
use unicode_script::{Script, UnicodeScript};

/// No script needs more on one letter.
const MAX_MARKS: usize = 4;

/// A character, and the offset of the one that it was read from.
#[derive(Debug, Clone, Copy)]
pub(super) struct Placed {
    pub c: char,
    pub from: u32,
}

#[derive(Default)]
struct Cleaner {
    text: Vec<Placed>,
    /// Marks on the last letter so far.
    marks: usize,
    /// Some letter carried a mark that makes no letter with it.
    stray_marks: bool,
    drop_accents: bool,
}

pub(super) fn clean(source: &str, order: Order) -> Vec<Placed> {
    let mut cleaned = Cleaner::default().read(source);
    // Among stacked marks, those that happen to make an accented letter are decoration too.
    if cleaned.stray_marks {
        cleaned = Cleaner { drop_accents: true, ..Cleaner::default() }.read(source);
    }
    let mut text = cleaned.text;
    if text.iter().any(|placed| direction::is_control(placed.c)) {
        direction::reorder(&mut text, order);
    }
    text
}

/// Whether the regional indicators spell something other than the flags of countries.
fn spells_with_flags(source: &str) -> bool {
    let is_country = |pair: &[u8]| {
        pair.len() == 2 && psl::suffix(&[b"a.", pair].concat()).is_some_and(|suffix| suffix.is_known())
    };
    source.split(|c| regional_letter(c).is_none()).any(|run| {
        let letters: Vec<u8> = run.chars().filter_map(regional_letter).map(|c| c as u8).collect();
        !letters.chunks(2).all(is_country)
    })
}

impl Cleaner {
    fn read(mut self, source: &str) -> Self {
        self.text.reserve(source.len());
        let mut flags_are_letters = None;
        for (from, c) in source.char_indices() {
            let from = from as u32;
            if let Some(letter) = regional_letter(c)
                && *flags_are_letters.get_or_insert_with(|| spells_with_flags(source))
            {
                self.push(letter, from);
            } else if traits(c).has_normal_form && traits(c).kind != Kind::Blank {
                once(c).nfkc().for_each(|c| self.push(c, from));
            } else {
                self.push(c, from);
            }
        }
        self
    }

    fn push(&mut self, c: char, from: u32) {
        let c = match traits(c).kind {
            Kind::Invisible if direction::is_control(c) => c,
            Kind::Invisible => return,
            Kind::Mark => return self.push_mark(c, from),
            Kind::Blank if matches!(c, '\n' | '\r' | '\u{2029}') => '\n',
            Kind::Blank => ' ',
            _ if c.is_ascii() => c,
            // Korean can be stored a sound at a time.
            _ if self.join(c) => return,
            _ => undecorated(c).unwrap_or(c),
        };
        self.marks = 0;
        self.text.push(Placed { c, from });
    }

    fn join(&mut self, c: char) -> bool {
        let Some(last) = self.text.last_mut() else { return false };
        compose(last.c, c).map(|joined| last.c = joined).is_some()
    }

    fn push_mark(&mut self, mark: char, from: u32) {
        let base = self.text.len().checked_sub(self.marks + 1).map(|at| self.text[at].c);
        let Some(base) = base.filter(|base| base.is_alphabetic()) else { return };
        let last = self.text.len() - 1;
        if is_spelt_with(traits(base).script, mark) {
            if !self.join(mark) && self.marks < MAX_MARKS && self.text[last].c != mark {
                self.marks += 1;
                self.text.push(Placed { c: mark, from });
            }
        } else if matches!(mark, '\u{3099}' | '\u{309a}') {
            self.join(mark);
        } else if !self.drop_accents {
            let mut joined = [self.text[last].c, mark].into_iter().nfc();
            match (joined.next(), joined.next()) {
                (Some(accented), None) => self.text[last].c = accented,
                _ => self.stray_marks = true,
            }
        }
    }
}

/// Whether the script writes this mark as a character of its own, as Hindi and Thai write vowels.
fn is_spelt_with(script: Script, mark: char) -> bool {
    use Script::{Common, Cyrillic, Greek, Han, Hangul, Hiragana, Katakana, Latin};
    let scripts = || mark.script_extension();
    !matches!(script, Latin | Greek | Cyrillic | Han | Hangul | Hiragana | Katakana | Common)
        && (traits(mark).script == script
            || (mark > '\u{36f}' && !scripts().is_inherited() && scripts().contains_script(script)))
}
