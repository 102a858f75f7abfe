//! Whether some words say anything, or are only what anybody might write to be friendly.

use super::characters::is_wide;
use super::courtesy::{self, Courtesy};
use super::cues::Cue;
use super::wording::Word;
use std::collections::HashSet;

/// The weight of one telling word. A character of a script without spaces is a part of that.
const WORD: u32 = 12;
/// People arrive at the same short remark by themselves.
const MIN_LETTERS: usize = 16;
/// This many single letters in a row are a word spelt out.
const MIN_PARTED: usize = 4;
const MAX_NAMES_IN_A_CLAUSE: usize = 3;
/// This many telling words cannot be drowned in courtesies.
const UNDILUTED: u32 = 6;
/// This many telling words in a clause that is all in Title Case are a headline, and nobody's name.
const MIN_HEADLINE: usize = 5;
/// One word that sells turns up in any conversation.
pub(super) const MIN_TO_SELL: usize = 2;

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Substance {
    None,
    /// Enough to be evidence when repeated.
    Some,
    /// More than a label, so it stays the same post over a different link.
    BeyondALabel,
    /// More than a caption, so it stays the same post over a different picture.
    BeyondACaption,
}

/// How many telling words a post needs.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub(super) struct Bar {
    /// Its greetings, thanks and words of praise.
    courtesies: usize,
    /// It thanks or wishes, and may name a gift or an offer in doing so.
    gracious: bool,
}

impl Bar {
    /// From each word with its size in letters.
    pub fn judge<'a>(self, words: impl Iterator<Item = (&'a Word, usize)>) -> Substance {
        let (mut weight, mut letters, mut all) = (0, 0, 0);
        let mut selling = 0;
        for (word, size) in words.filter(|(word, _)| !word.hashtag || word.weight > 0) {
            weight += word.weight;
            letters += size;
            selling += usize::from(word.cue == Some(Cue::Sells));
            all += if word.unspaced || size == 1 { WORD / 4 } else { WORD };
        }
        let needed = match self.courtesies {
            0 if all >= 4 * WORD => 2,
            // Two unknown words by themselves may be a greeting in a language that the list lacks.
            0 | 1 => 3,
            _ if selling > 0 => 3,
            _ => 4,
        };
        let diluted = weight * 4 < all && weight < UNDILUTED * WORD;
        let sells = selling >= MIN_TO_SELL + usize::from(self.gracious);
        // A caption or a label can run to a whole sentence, so one that sells nothing must be longer still.
        match weight / WORD {
            telling if letters < MIN_LETTERS || (!sells && (telling < needed || diluted)) => Substance::None,
            5.. if selling > 0 && letters >= 48 => Substance::BeyondACaption,
            8.. if letters >= 72 => Substance::BeyondACaption,
            4.. if sells && letters >= 40 => Substance::BeyondALabel,
            5.. if selling > 0 && letters >= 40 => Substance::BeyondALabel,
            7.. if letters >= 64 => Substance::BeyondALabel,
            _ => Substance::Some,
        }
    }
}

/// Gives each word its weight. With `roughly`, it stops once they are sure to say something.
pub(super) fn weigh(words: &mut [Word], letters: &[char], roughly: bool) -> Bar {
    let mut kinds: Vec<Option<Courtesy>> = Vec::with_capacity(words.len());
    let (mut key, mut seen) = (String::new(), HashSet::new());
    // Telling words that are no names, and the greetings that may each excuse one.
    let (mut sure, mut greetings) = (0, 0);
    let is_single = |word: &Word| word.letters.len() == 1;
    for run in words.chunk_by_mut(|a, b| is_single(a) && is_single(b) && a.unspaced == b.unspaced) {
        if roughly && sure >= UNDILUTED + greetings {
            break;
        }
        if run[0].unspaced || run.len() >= MIN_PARTED {
            weigh_run(run, letters, &mut kinds);
            continue;
        }
        for word in run {
            let spelling = &letters[word.letters.clone()];
            let kind = courtesy::of_word(spelling, &mut key);
            greetings += u32::from(kind == Some(Courtesy::Greeting));
            // A chant says its word once.
            if kind.is_none() && may_tell(spelling) && !word.quoted && seen.insert(spelling) {
                word.weight = WORD;
                sure += u32::from(!word.capitalised && !word.hashtag);
            }
            kinds.push(kind.filter(|_| !word.quoted));
        }
    }
    kinds.resize(words.len(), None);
    for at in 0..words.len() {
        // A hashtag is a label, unless the sentence runs on through it.
        let runs_on = words.get(at + 1).is_some_and(|next| !next.hashtag && !next.starts_a_clause);
        if words[at].quoted || (words[at].hashtag && !runs_on) {
            words[at].weight = 0;
        }
    }
    if kinds.iter().any(|kind| *kind >= Some(Courtesy::Hello)) {
        let mut kinds = &kinds[..];
        for clause in words.chunk_by_mut(|_, next| !next.starts_a_clause) {
            let own = kinds.split_off(..clause.len()).unwrap_or_default();
            excuse(clause, own.iter().copied().max().flatten());
        }
    } else if words.iter().skip(1).any(|word| word.starts_a_clause) {
        // Somebody is addressed, perhaps in a language that the list lacks.
        let is_a_name = |word: &Word| word.capitalised && word.weight > 0;
        let mut clauses = words.chunk_by_mut(|_, next| !next.starts_a_clause);
        if let Some(name) = clauses.find(|clause| clause.len() <= 2 && clause.iter().all(is_a_name)) {
            name.iter_mut().for_each(|word| word.weight = 0);
            return Bar { courtesies: count_courtesies(words, &kinds).max(1), gracious: false };
        }
    }
    Bar { courtesies: count_courtesies(words, &kinds), gracious: kinds.contains(&Some(Courtesy::Greeting)) }
}

/// Single letters of one kind in a row are one word.
fn count_courtesies(words: &[Word], kinds: &[Option<Courtesy>]) -> usize {
    let runs_on = |at: usize| at > 0 && words[at].letters.len() == 1 && kinds[at - 1] == kinds[at];
    (0..words.len()).filter(|at| kinds[*at] >= Some(Courtesy::Praise) && !runs_on(*at)).count()
}

/// Neither a particle, nor a number, nor a code. `fr33` and `c0ins` are words.
fn may_tell(word: &[char]) -> bool {
    let letters = word.iter().filter(|c| !c.is_ascii_digit()).count();
    letters >= 3 && !word.iter().any(|c| matches!(c, '2' | '6'..='9'))
}

/// Letters with nothing to say where their words end.
fn weigh_run(run: &mut [Word], letters: &[char], kinds: &mut Vec<Option<Courtesy>>) {
    let (mut key, mut places) = (String::new(), Vec::with_capacity(run.len()));
    let mut seen = HashSet::new();
    for word in run.iter_mut() {
        let (c, length) = (letters[word.letters.start], key.len());
        let before = key.chars().next_back();
        courtesy::spell(c, &mut key);
        places.push(key.len() - 1);
        word.weight = match c {
            // A laugh is as short as the part that repeats.
            _ if key.len() == length || !seen.insert((before, c)) || c.is_ascii_digit() => 0,
            // Hiragana is mostly grammar.
            'ぁ'..='ゖ' => 1,
            'ァ'..='ー' => 3,
            _ if is_wide(c) => 4,
            _ if word.unspaced => 2,
            _ => 3,
        };
    }
    let mut found = courtesy::in_run(&key, run[0].unspaced).peekable();
    for (word, place) in run.iter_mut().zip(places) {
        while found.next_if(|(range, _)| range.end <= place).is_some() {}
        let kind = found.peek().filter(|(range, _)| range.start <= place).map(|(_, kind)| *kind);
        word.weight *= u32::from(kind.is_none());
        kinds.push(kind.filter(|_| !word.quoted));
    }
}

/// In a post that greets or thanks, a few names say nothing. Nor does the occasion, in the clause that greets.
fn excuse(clause: &mut [Word], courtesy: Option<Courtesy>) {
    let greets = courtesy >= Some(Courtesy::Hello);
    let telling = || clause.iter().filter(|word| word.weight > 0);
    let headline = clause.iter().all(|word| word.capitalised) && telling().count() >= MIN_HEADLINE;
    let only_names = telling().all(|word| word.capitalised) && telling().count() <= MAX_NAMES_IN_A_CLAUSE;
    if (greets && !headline) || only_names {
        let names = clause.iter_mut().filter(|word| word.weight == WORD && word.capitalised);
        names.take(MAX_NAMES_IN_A_CLAUSE).for_each(|name| name.weight = 0);
    }
    let mut allowance = if courtesy == Some(Courtesy::Greeting) { WORD } else { 0 };
    for word in clause {
        let excused = allowance.min(word.weight);
        allowance -= excused;
        word.weight -= excused;
    }
}
