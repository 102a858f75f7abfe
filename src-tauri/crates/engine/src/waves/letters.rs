//! A post's wording as a bare string of letters, and when two such strings are near-identical.
//!
//! Spaces, punctuation and emoji are dropped, so it makes no difference whether a script has spaces or a
//! spammer adds some. A letter is one byte and a Chinese, Japanese or Korean character two, since it says
//! about twice as much; every length here is in those bytes.

use super::{hash, mix};
use crate::text::{Substance, Wording, is_wide};

/// People arrive at the same short remark by themselves.
const MIN_LETTERS: usize = 17;
/// A share button writes a page's title beside its address, the same for everyone.
const MIN_LETTERS_BESIDE_A_KNOWN_SITE: usize = 40;
pub(super) const MAX_LETTERS: usize = 800;
/// The share of all their runs that two texts must have in common.
const MIN_OVERLAP: f32 = 0.5;
/// Or one holds this much of the other, and is at most `MAX_PADDING` times as long.
const MIN_CONTAINED: f32 = 0.8;
const MAX_PADDING: usize = 4;
/// Or they open with this many letters alike, again within `MAX_PADDING`, whatever follows.
const MIN_OPENING: usize = 40;
const KEY_LETTERS: usize = 10;
const SAMPLED_KEYS: usize = 6;

/// `None` if the post says too little to be told from what anyone might say.
pub(super) fn of(wording: &Wording, beside_a_known_site: bool) -> Option<Vec<u8>> {
    if wording.substance() == Substance::None {
        return None;
    }
    let mut letters = Vec::new();
    for (shapes, _) in wording.own_words().filter(|(_, word)| !is_random(word)) {
        spell(shapes, &mut letters);
    }
    letters.truncate(MAX_LETTERS);
    let minimum = if beside_a_known_site { MIN_LETTERS_BESIDE_A_KNOWN_SITE } else { MIN_LETTERS };
    // A chant or a laugh is as short as the part that repeats.
    let varied = || {
        let mut seen = RunSet::new();
        runs(&letters, 3).filter(|run| seen.insert(*run)).nth(MIN_LETTERS - 3).is_some()
    };
    (letters.len() >= minimum && varied()).then_some(letters)
}

/// A code such as `x7f3k9q2`, which changes between letters and digits more often than any word.
fn is_random(word: &[char]) -> bool {
    let changes = word.windows(2).filter(|pair| pair[0].is_ascii_digit() != pair[1].is_ascii_digit());
    word.len() >= 12 && changes.count() >= 5
}

fn spell(shapes: &[char], letters: &mut Vec<u8>) {
    for &c in shapes {
        if is_wide(c) {
            let [high, low, ..] = mix(c as u64).to_le_bytes();
            if !letters.ends_with(&[high, low]) {
                letters.extend([high, low]);
            }
            continue;
        }
        let letter = c as u8 | if c.is_ascii() { 0 } else { 0x80 };
        // "Sooooo" is "so".
        if letters.last() != Some(&letter) {
            letters.push(letter);
        }
    }
}

/// The opening, the ending, and the few stretches that hash lowest, which two texts choose alike wherever
/// they stand.
pub(super) fn keys(letters: &[u8]) -> Vec<u64> {
    let mut keys: Vec<u64> = letters.windows(KEY_LETTERS).map(|stretch| hash(3, stretch)).collect();
    if keys.len() > SAMPLED_KEYS {
        keys.select_nth_unstable(SAMPLED_KEYS);
        keys.truncate(SAMPLED_KEYS);
    }
    let ends = [letters.first_chunk::<14>(), letters.last_chunk()];
    keys.extend(ends.into_iter().flatten().map(|end| hash(4, end)));
    keys
}

const RUN_BITS: u32 = 15;

/// Runs by a short hash. So few of its places are taken that clashes hardly move a count.
struct RunSet([u64; 1 << (RUN_BITS - 6)]);

impl RunSet {
    fn new() -> Self {
        Self([0; _])
    }

    fn contains(&self, run: usize) -> bool {
        self.0[run / 64] >> (run % 64) & 1 == 1
    }

    fn insert(&mut self, run: usize) -> bool {
        let new = !self.contains(run);
        self.0[run / 64] |= 1 << (run % 64);
        new
    }
}

/// Every run of `length` letters, at most eight, as its place in a `RunSet`.
fn runs(letters: &[u8], length: usize) -> impl Iterator<Item = usize> {
    let mut window = 0_u64;
    let places = letters.iter().map(move |letter| {
        window = (window << 8 | u64::from(*letter)) & (u64::MAX >> (64 - 8 * length));
        (window.wrapping_mul(0x9e37_79b9_7f4a_7c15) >> (64 - RUN_BITS)) as usize
    });
    places.skip(length - 1)
}

/// One text, ready to be compared with several.
pub(super) struct Runs<'a> {
    letters: &'a [u8],
    length: usize,
    set: RunSet,
    count: usize,
}

impl<'a> Runs<'a> {
    pub(super) fn of(letters: &'a [u8]) -> Self {
        // Any two long texts in one language share many short runs.
        let length = (4 + letters.len() / 60).min(8);
        let mut set = RunSet::new();
        let count = runs(letters, length).filter(|run| set.insert(*run)).count();
        Self { letters, length, set, count }
    }

    pub(super) fn resemble(&self, other: &[u8]) -> bool {
        let longer = self.letters.len().max(other.len());
        if longer > MAX_PADDING * self.letters.len().min(other.len()) {
            return false;
        }
        let (mut seen, mut count, mut shared) = (RunSet::new(), 0, 0);
        for run in runs(other, self.length).filter(|run| seen.insert(*run)) {
            count += 1;
            shared += usize::from(self.set.contains(run));
        }
        let opening = self.letters.iter().zip(other).take_while(|(a, b)| a == b).count();
        shared as f32 >= MIN_OVERLAP * (self.count + count - shared) as f32
            || shared as f32 >= MIN_CONTAINED * self.count.min(count) as f32
            || (opening >= MIN_OPENING && opening * MAX_PADDING >= longer)
    }
}
