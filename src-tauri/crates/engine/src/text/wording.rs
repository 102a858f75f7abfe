//! A post's words, without its addresses: which of them say something, and what two posts share of them.

use super::characters::{is_hangul, is_unspaced, is_wide};
use super::cues::{self, Cue};
use super::letters::{Gap, letters, shape};
use super::quotations::holding;
use super::reading::Reading;
use super::substance::{self, Bar, MIN_TO_SELL, Substance};
use regex::Regex;
use std::ops::Range;
use std::sync::LazyLock;

/// A shorter quotation is emphasis, or a title.
const MIN_QUOTATION: usize = 20;
/// The least that two posts must share before real words that differ can be put down to chance.
const MIN_SHARED_TO_VARY_WORDS: usize = 32;
const MAX_VARIED_WORDS: usize = 3;
const MAX_VARIED_LETTERS: usize = 24;
const MAX_RANDOM_TOKENS: usize = 8;
const MAX_RANDOM_LETTERS: usize = 80;

/// How servers spell their own emoji.
pub(super) static SHORTCODE: LazyLock<Regex> =
    LazyLock::new(|| Regex::new(r":[a-z][a-z0-9_+-]+:").expect("a fixed pattern"));

/// In a script without spaces, one character.
#[derive(Debug, Clone, Default, PartialEq)]
pub(super) struct Word {
    /// Its place in the wording's letters.
    pub letters: Range<usize>,
    pub unspaced: bool,
    /// Something stands between it and the word before.
    pub parted: bool,
    pub starts_a_clause: bool,
    pub follows_a_colon: bool,
    pub capitalised: bool,
    /// It looks generated, like `k3J`.
    pub random: bool,
    pub hashtag: bool,
    pub quoted: bool,
    pub cue: Option<Cue>,
    /// How much it says, as [`substance`] weighs it.
    pub weight: u32,
}

#[derive(Debug, Clone, Default, PartialEq)]
pub(crate) struct Wording {
    /// Comparable.
    letters: Vec<char>,
    shapes: Vec<char>,
    words: Vec<Word>,
    bar: Bar,
    /// It has no words of its own but a random token or an invitation. Its quotation then counts, or quoting would
    /// be a disguise.
    pub(super) only_quotes: bool,
}

impl Wording {
    /// With a `limit`, only the words in that many letters, and weighed only as far as to see if they say something.
    pub(super) fn of(reading: &Reading, addresses: &[Range<usize>], limit: Option<usize>) -> Self {
        let text = &*reading.folded.text;
        let mut skipped = addresses.to_vec();
        if text.contains(':') {
            skipped.extend(SHORTCODE.find_iter(text).map(|code| code.range()));
        }
        let skipped = super::merged(skipped);
        let mut quoted = reading.quoted_in(&reading.folded);
        quoted.retain(|quotation| quotation.len() >= MIN_QUOTATION);

        let room = text.len().min(limit.unwrap_or(usize::MAX));
        let (all, words) = (Vec::with_capacity(room), Vec::with_capacity(room / 4));
        let mut wording = Self { letters: all, words, ..Self::default() };
        let (mut end, mut after_lower_case, mut priced) = (0, false, false);
        for letter in letters(text).filter(|letter| holding(&skipped, letter.at).is_none()) {
            let unspaced = is_unspaced(letter.c) || is_hangul(letter.c);
            let (gap, place) = (&text[end..letter.at], wording.letters.len());
            let upper_case = reading.written_at(letter.at).is_uppercase();
            let joined = letter.gap == Gap::None && gap.len() <= 8;
            match wording.words.last_mut() {
                Some(word) if joined && !unspaced && !word.unspaced => {
                    word.letters.end += 1;
                    word.capitalised &= !upper_case;
                    word.random |= upper_case && after_lower_case;
                }
                _ if limit.is_some_and(|limit| place >= limit) => break,
                last => {
                    let punctuated = gap.contains(|c: char| !c.is_ascii() || ",.!?;:".contains(c));
                    let new_line = gap.match_indices(' ').any(|(at, _)| reading.written_at(end + at) == '\n');
                    let word = Word {
                        letters: place..place + 1,
                        unspaced,
                        parted: !joined,
                        starts_a_clause: new_line || (punctuated && (unspaced || gap.contains(' '))),
                        follows_a_colon: gap.contains(':'),
                        capitalised: upper_case,
                        hashtag: gap.ends_with('#')
                            || ((joined || gap == "_") && last.is_some_and(|last| last.hashtag)),
                        quoted: holding(&quoted, letter.at).is_some(),
                        // A sum of money.
                        cue: (letter.c.is_ascii_digit() && !priced && gap.ends_with(['$', '€', '£', '¥']))
                            .then_some(Cue::Sells),
                        ..Word::default()
                    };
                    priced |= word.cue.is_some();
                    wording.words.push(word);
                }
            }
            (end, after_lower_case) = (letter.at + letter.c.len_utf8(), !upper_case);
            wording.letters.push(letter.c);
        }
        wording.finish(limit.is_some())
    }

    fn finish(mut self, roughly: bool) -> Self {
        self.shapes = self.letters.iter().map(|c| shape(*c)).collect();
        self.words
            .iter_mut()
            .for_each(|word| word.random |= looks_random(&self.letters[word.letters.clone()]));
        let quotes = self.quotes();
        if quotes || !roughly {
            cues::mark(&mut self.words, &self.shapes);
        }
        let letters = &self.letters;
        let is_code =
            |word: &Word| word.random && letters[word.letters.clone()].iter().any(char::is_ascii_digit);
        // Markdown takes a warning on the line under a quotation for a part of it.
        self.only_quotes = quotes
            && !self.warns()
            && (self.words.iter().all(|word| word.quoted || is_code(word))
                || cues::invites_to_a_quotation(&self.words, &self.shapes));
        if self.only_quotes {
            self.words.iter_mut().for_each(|word| word.quoted = false);
        }
        self.bar = substance::weigh(&mut self.words, &self.letters, roughly);
        if roughly && !quotes && self.substance() == Substance::None {
            cues::mark(&mut self.words, &self.shapes);
        }
        self
    }

    /// The shapes of each word that is the author's own and no hashtag, with its comparable letters.
    pub(crate) fn own_words(&self) -> impl Iterator<Item = (&[char], &[char])> {
        let own = self.words.iter().filter(|word| !word.quoted && !word.hashtag);
        own.map(|word| (&self.shapes[word.letters.clone()], &self.letters[word.letters.clone()]))
    }

    pub(crate) fn substance(&self) -> Substance {
        self.substance_of(self.words.iter())
    }

    pub(super) fn quotes(&self) -> bool {
        self.words.iter().any(|word| word.quoted)
    }

    pub(super) fn warns(&self) -> bool {
        self.words.iter().any(|word| word.cue == Some(Cue::Warns))
    }

    /// How many different words of its own sell something.
    pub(super) fn selling_words(&self) -> usize {
        selling(&self.words)
    }

    /// It has only courtesies and random tokens.
    pub(super) fn says_nothing(&self) -> bool {
        self.words.iter().all(|word| word.weight == 0 || word.random)
    }

    /// In letters, of which a Chinese, Japanese or Korean character is two.
    pub(super) fn size(&self) -> usize {
        size(&self.letters)
    }

    fn substance_of<'a>(&self, words: impl Iterator<Item = &'a Word>) -> Substance {
        self.bar.judge(
            words.filter(|word| !word.quoted).map(|word| (word, size(&self.letters[word.letters.clone()]))),
        )
    }

    /// How much the two say alike. `None` unless they are the same but for a random part.
    pub(super) fn shared_with(&self, other: &Self) -> Option<Substance> {
        if self.shapes == other.shapes {
            return Some(self.substance().max(other.substance()));
        }
        self.apart_from_one_place(other).or_else(|| self.apart_from_random_tokens(other))
    }

    fn apart_from_one_place(&self, other: &Self) -> Option<Substance> {
        let before = self.shapes.iter().zip(&other.shapes).take_while(|(a, b)| a == b).count();
        let ends = self.shapes[before..].iter().rev().zip(other.shapes[before..].iter().rev());
        let after = ends.take_while(|(a, b)| a == b).count();
        let (ours, theirs) = (Difference::of(self, before, after)?, Difference::of(other, before, after)?);
        let shared = self.size() - ours.size;
        let random =
            (ours.random || theirs.random) && [&ours, &theirs].iter().all(|part| part.could_be_random());
        let slight =
            shared >= MIN_SHARED_TO_VARY_WORDS && [&ours, &theirs].iter().all(|part| part.is_slight(shared));
        // What follows a colon is the point: "For sale, open to offers: a bicycle".
        let ends_an_advert = [(self, &ours), (other, &theirs)].iter().all(|(wording, part)| {
            part.words.end == wording.words.len()
                && !wording.words[part.words.clone()].iter().any(|word| word.follows_a_colon)
                && part.is_slight(2 * MAX_VARIED_LETTERS)
                && selling(&wording.words[..part.words.start]) >= MIN_TO_SELL
        });
        let around = |wording: &Self, part: &Difference| {
            wording.substance_of(
                wording.words[..part.words.start].iter().chain(&wording.words[part.words.end..]),
            )
        };
        (shared > 0 && (random || slight || ends_an_advert))
            .then(|| around(self, &ours).max(around(other, &theirs)))
    }

    fn apart_from_random_tokens(&self, other: &Self) -> Option<Substance> {
        let mut ours = self.steady_shapes().peekable();
        (ours.peek().is_some() && ours.eq(other.steady_shapes()))
            .then(|| self.substance_of(self.words.iter().filter(|word| !word.random)))
    }

    fn steady_shapes(&self) -> impl Iterator<Item = &char> {
        self.words.iter().filter(|word| !word.random).flat_map(|word| &self.shapes[word.letters.clone()])
    }
}

/// The words of one post that another has something else in place of.
struct Difference {
    words: Range<usize>,
    tokens: usize,
    size: usize,
    random: bool,
}

impl Difference {
    /// All but the first `before` letters and the last `after`, widened to whole words. `None` if that is long.
    fn of(wording: &Wording, before: usize, after: usize) -> Option<Self> {
        let end = wording.letters.len() - after;
        if end - before > MAX_RANDOM_LETTERS {
            return None;
        }
        let first = wording.words.partition_point(|word| word.letters.end <= before);
        let words = first..wording.words.partition_point(|word| word.letters.start < end).max(first);
        let part = &wording.words[words.clone()];
        let letters = |word: &Word| &wording.letters[word.letters.clone()];
        // A number inside a sentence is a fact, and one at its end is a counter.
        let at_the_end = words.end == wording.words.len();
        let is_random =
            |word: &&Word| word.random || (at_the_end && letters(word).iter().all(char::is_ascii_digit));
        let size = part.iter().map(|word| size(letters(word))).sum();
        let random: usize = part.iter().filter(is_random).map(|word| word.letters.len()).sum();
        let tokens = part.iter().filter(|word| word.parted).count();
        Some(Self { words, tokens, size, random: random > 0 && random * 3 >= size })
    }

    fn could_be_random(&self) -> bool {
        self.tokens <= MAX_RANDOM_TOKENS
            && self.size <= if self.random { MAX_RANDOM_LETTERS } else { MAX_VARIED_LETTERS }
    }

    fn is_slight(&self, shared: usize) -> bool {
        self.tokens <= MAX_VARIED_WORDS && self.size <= MAX_VARIED_LETTERS.min(shared / 2)
    }
}

fn selling(words: &[Word]) -> usize {
    words.iter().filter(|word| word.cue == Some(Cue::Sells) && !word.quoted).count()
}

fn size(letters: &[char]) -> usize {
    letters.iter().map(|c| 1 + usize::from(is_wide(*c))).sum()
}

/// Letters mixed with digits, or letters that nobody could say.
pub(super) fn looks_random(word: &[char]) -> bool {
    let digits = word.iter().filter(|c| c.is_ascii_digit()).count();
    if digits > 0 || !word.iter().all(char::is_ascii) {
        return digits > 0 && digits < word.len();
    }
    let consonants = word.split(|c| matches!(c, 'a' | 'e' | 'i' | 'o' | 'u' | 'y')).map(<[char]>::len).max();
    let odd_pair = |pair: &[char]| match pair {
        ['q', next] => *next != 'u',
        ['j' | 'x', 'b' | 'g' | 'j' | 'q' | 'v' | 'w' | 'x' | 'z']
        | ['f' | 'g' | 'v' | 'w', 'q' | 'x' | 'z'] => true,
        _ => false,
    };
    consonants.is_some_and(|run| run >= word.len().clamp(3, 5)) || word.windows(2).any(odd_pair)
}
