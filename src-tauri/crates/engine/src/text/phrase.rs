//! One known phrase: whether it is long enough, and when the same letters in a post are that phrase.

use super::characters::{Kind, either_case, is_hangul, is_invisible, is_unspaced, is_wide, traits};
use super::comparable;
use super::fold::MENTION;
use super::letters::{Gap, is_letter, is_optional, letters, outline};
use super::markup::addresses_in;
use super::tags::TAG;
use std::ops::Range;
use unicode_normalization::UnicodeNormalization;
use unicode_script::Script;

/// A shorter phrase would match too much. Spaces count.
pub(crate) const MIN_LETTERS: usize = 12;
/// What a Chinese, Japanese or Korean character counts for.
pub(crate) const WIDE_LETTER: usize = 3;
/// A phrase with fewer real letters is little more than a word, however it is padded.
const MIN_TO_SEE_THROUGH_GAPS: usize = 9;
/// Nobody writes this many of a phrase's letters by chance, wherever their spaces fall.
const MIN_TO_REGROUP: usize = 20;

/// In letters, as a phrase's limits are told.
pub(crate) fn length(comparable: &str) -> usize {
    comparable.chars().map(|c| if is_wide(c) { WIDE_LETTER } else { 1 }).sum()
}

/// The measure that the first release set its limits in: bytes, with decorative letters and marks left as they
/// are. Stored policies hold phrases that pass by it alone.
pub(crate) fn first_release_length(phrase: &str) -> usize {
    let text = TAG.replace_all(phrase, |tag: &regex::Captures| {
        if super::tags::tags(&tag[0]).iter().any(|tag| tag.ends_the_line()) { " " } else { "" }
    });
    let text: String =
        html_escape::decode_html_entities(&text).chars().filter(|c| !is_invisible(*c)).nfkc().collect();
    let bytes = |c: char| match c {
        '‘' | '’' | '‚' | '‛' | 'ʼ' | '“' | '”' | '„' | '‟' => 1,
        _ => c.to_uppercase().flat_map(char::to_lowercase).map(|c| either_case(c).len_utf8()).sum(),
    };
    let text = MENTION.replace_all(&text, "$1 ");
    let words = text.split_whitespace().map(|word| word.chars().map(bytes).sum::<usize>() + 1);
    words.sum::<usize>().saturating_sub(1)
}

#[derive(Debug, Clone)]
pub(super) struct Phrase {
    pub text: String,
    /// It is looked for by its letters alone. Otherwise it must stand there as written, symbols and all.
    pub by_letters: bool,
    /// It is long enough only in its decorative letters, and in plain ones would match too much.
    pub needs_decoration: bool,
    letters: usize,
    spaces: usize,
    accented: bool,
    /// It names a site or a page.
    is_an_address: bool,
}

impl Phrase {
    pub fn new(written: &str) -> Self {
        let text = comparable(written);
        let (mut bytes, mut gaps, mut spaces) = (0, 0, 0);
        for (letter, number) in letters(&text).zip(0..) {
            bytes += letter.c.len_utf8();
            gaps += usize::from(number > 0 && letter.gap > Gap::None);
            spaces += usize::from(number > 0 && letter.gap >= Gap::Space);
        }
        Self {
            by_letters: bytes >= MIN_TO_SEE_THROUGH_GAPS && bytes + gaps >= MIN_LETTERS,
            needs_decoration: text.len() < MIN_LETTERS && first_release_length(written) >= MIN_LETTERS,
            letters: letters(&text).count(),
            spaces,
            accented: text.chars().any(|c| traits(c).accented && traits(c).script == Script::Latin),
            is_an_address: is_an_address(&text),
            text,
        }
    }

    /// Whether this stretch, whose letters have the phrase's shapes, says the phrase.
    pub fn is_at(&self, text: &str, found: &Range<usize>) -> bool {
        stands_apart(text, found) && (!self.by_letters || self.is_spelt_at(text, found))
    }

    fn is_spelt_at(&self, text: &str, place: &Range<usize>) -> bool {
        let (before, found, after) = (&text[..place.start], &text[place.clone()], &text[place.end..]);
        let (mut added, mut missing, mut stops, mut pauses) = (0, 0, 0, 0);
        for ((own, theirs), number) in letters(&self.text).zip(letters(found)).zip(0..) {
            if !self.accepts(own.c, theirs.c) {
                return false;
            }
            if number > 0 {
                let spaced = !is_unspaced(own.c) && !is_hangul(own.c);
                added += usize::from(own.gap == Gap::None && theirs.gap > Gap::None);
                missing += usize::from(spaced && own.gap >= Gap::Space && theirs.gap == Gap::None);
                stops +=
                    usize::from(theirs.gap == Gap::Stop && own.gap != Gap::Stop && !self.pauses_at(own.at));
                pauses += usize::from(theirs.gap == Gap::Pause && !self.pauses_at(own.at));
            }
        }
        if self.is_an_address && added < 3 {
            return added == 0 && is_a_whole_address(before, found, after);
        }
        // A disguise is laid on thickly. One full stop is two sentences that happen to meet, and one space
        // that has gone or moved makes other words: "now here" and "nowhere".
        let regrouped = (missing > 0 && added == 1) || (missing == 1 && added == 0 && self.spaces > 1);
        let other_words = regrouped && self.letters < MIN_TO_REGROUP;
        // A comma may only be one that the moderator left out, unless the clauses run on beyond the phrase.
        let runs_in = before.strip_suffix(' ').is_some_and(|before| before.ends_with(is_letter));
        let runs_out = after.strip_prefix(' ').is_some_and(|after| after.starts_with(is_letter));
        let runs_on = if self.letters < MIN_TO_REGROUP { runs_in || runs_out } else { runs_in && runs_out };
        let two_clauses = stops == 1 || (stops == 0 && pauses == 1 && runs_on);
        (!two_clauses || added >= 3) && !other_words
    }

    /// The phrase has punctuation of its own before this letter.
    fn pauses_at(&self, at: usize) -> bool {
        self.text[..at].trim_end().ends_with(|c| !is_letter(c) && !is_optional(c))
    }

    /// A plain letter is found under any look-alike. A phrase that has accents or other alphabets means them.
    fn accepts(&self, own: char, theirs: char) -> bool {
        let (ours, other) = (traits(own), traits(theirs));
        match own {
            _ if own == theirs => true,
            _ if own.is_ascii_digit() => false,
            _ if own.is_ascii() && theirs.is_ascii_digit() => true,
            _ if own.is_ascii() => {
                let accented = other.accented && other.script == Script::Latin;
                !(accented && self.accented) && (outline(theirs) == own || !(theirs.is_ascii() || accented))
            }
            // Greek drops its accents in capitals, and Japanese has two ways to write each sound.
            _ => is_wide(own) || (ours.script == Script::Greek && ours.accented != other.accented),
        }
    }
}

fn is_an_address(phrase: &str) -> bool {
    let has_a_known_ending = || psl::suffix(phrase.as_bytes()).is_some_and(|suffix| suffix.is_known());
    !phrase.contains(' ')
        && phrase.contains('.')
        && (!addresses_in(phrase).is_empty() || has_a_known_ending())
}

/// Its dot ends no sentence, and it is not a part of another site's name.
fn is_a_whole_address(before: &str, found: &str, after: &str) -> bool {
    let in_a_name = |c: char| c.is_ascii_alphanumeric();
    let has_a_path = found.trim_start_matches("https://").trim_start_matches("http://").contains('/');
    found.contains(['.', '。'])
        && (!found.contains(". ") || found.contains(" . "))
        && !before.strip_suffix('-').is_some_and(|before| before.ends_with(in_a_name))
        && (has_a_path || !after.strip_prefix(['-', '.']).is_some_and(|after| after.starts_with(in_a_name)))
}

/// Whether the stretch begins and ends at word boundaries, in scripts that have them.
fn stands_apart(text: &str, found: &Range<usize>) -> bool {
    let (inside, after) = (&text[found.clone()], text[found.end..].trim_start_matches(is_optional));
    let joined = |a: Option<char>, b: Option<char>| {
        a.zip(b).is_some_and(|(a, b)| {
            let one_word = !is_unspaced(a)
                && !is_unspaced(b)
                && is_hangul(a) == is_hangul(b)
                && a.is_ascii_digit() == b.is_ascii_digit();
            is_letter(a) && is_letter(b) && (one_word || traits(b).kind == Kind::Mark)
        })
    };
    let before = text[..found.start].chars().rfind(|c| !is_optional(*c));
    let last = inside.chars().next_back();
    // Korean joins its particles to the end of a word. "Can't" is not "can".
    let runs_on = joined(last, after.chars().next()) && !last.is_some_and(is_hangul);
    let negated = last == Some('n') && after.starts_with("'t");
    !joined(before, inside.chars().next()) && !runs_on && !negated
}
