//! A post's wording as a bare string of letters, and when two such strings are near-identical.
//!
//! Spaces, punctuation and emoji are dropped, so it makes no difference whether a script has spaces or a
//! spammer adds some. A letter is one byte and a Chinese, Japanese or Korean character two, since it says
//! about twice as much; every length here is in those bytes.

use super::{courtesy, hash, mix};
use crate::model::{Format, Post};
use crate::text;
use regex::Regex;
use std::borrow::Cow;
use std::sync::LazyLock;
use unicode_normalization::UnicodeNormalization;

/// People arrive at the same short remark by themselves.
const MIN_LETTERS: usize = 17;
/// A share button writes a page's title beside its address, the same for everyone.
const MIN_LETTERS_BESIDE_A_KNOWN_SITE: usize = 40;
const MAX_LETTERS: usize = 800;
/// The share of all their runs that two texts must have in common.
const MIN_OVERLAP: f32 = 0.5;
/// Or one holds this much of the other, and is at most `MAX_PADDING` times as long.
const MIN_CONTAINED: f32 = 0.8;
const MAX_PADDING: usize = 4;
/// Or they open with this many letters alike, again within `MAX_PADDING`, whatever follows.
const MIN_OPENING: usize = 40;
const KEY_LETTERS: usize = 10;
const SAMPLED_KEYS: usize = 6;

fn pattern(source: &str) -> Regex {
    Regex::new(source).expect("a fixed pattern")
}

static ADDRESS_OR_TAG: LazyLock<Regex> =
    LazyLock::new(|| pattern(r"(?:https?://|www\.)[!-~]+|(?:^| )#[^ ]{1,30}"));
static HTML_QUOTATION: LazyLock<Regex> =
    LazyLock::new(|| pattern(r#"(?is)<aside class="quote.*?</aside>|<blockquote.*?</blockquote>"#));
static MARKDOWN_QUOTATION: LazyLock<Regex> =
    LazyLock::new(|| pattern(r"(?is:\[quote[=\]].*?\[/quote\])|(?m:^ {0,3}>.*$)"));

/// Someone who quotes a post to answer it, or to warn of it, is not repeating it. A post that is nothing but
/// a quotation stays whole, or quoting would be a disguise.
pub(super) fn without_quotations(post: &Post) -> Cow<'_, Post> {
    let quotation = if post.format == Format::Html { &HTML_QUOTATION } else { &MARKDOWN_QUOTATION };
    match quotation.replace_all(&post.content, " ") {
        Cow::Owned(content) if !text::comparable(&content).is_empty() => {
            Cow::Owned(Post { content, ..post.clone() })
        }
        _ => Cow::Borrowed(post),
    }
}

/// `None` if the post says too little to be told from what anyone might say.
pub(super) fn of(post: &Post, beside_a_known_site: bool) -> Option<Vec<u8>> {
    let text = text::comparable_post(post);
    let text = ADDRESS_OR_TAG.replace_all(&text, " ");
    let mut letters = Vec::with_capacity(text.len().min(MAX_LETTERS));
    let mut courteous = 0;
    for word in text.split(|c: char| !c.is_alphanumeric()).filter(|word| !is_random(word)) {
        let before = letters.len();
        spell(word, &mut letters);
        courteous += courtesy::letters_in(word).min(letters.len() - before);
        if letters.len() >= MAX_LETTERS {
            letters.truncate(MAX_LETTERS);
            break;
        }
    }
    let minimum = if beside_a_known_site { MIN_LETTERS_BESIDE_A_KNOWN_SITE } else { MIN_LETTERS };
    // A chant or a laugh is as short as the part that repeats.
    let varied = || {
        let mut seen = RunSet::new();
        runs(&letters, 3).filter(|run| seen.insert(*run)).nth(MIN_LETTERS - 3).is_some()
    };
    (letters.len() >= minimum + courteous && varied()).then_some(letters)
}

/// A code such as `x7f3k9q2`, which changes between letters and digits more often than any word.
fn is_random(word: &str) -> bool {
    let changes =
        word.as_bytes().windows(2).filter(|pair| pair[0].is_ascii_digit() != pair[1].is_ascii_digit());
    word.len() >= 12 && word.is_ascii() && changes.count() >= 5
}

pub(super) fn is_wide(c: char) -> bool {
    matches!(c, '\u{3040}'..='\u{9fff}' | '\u{ac00}'..='\u{d7af}' | '\u{20000}'..)
}

fn spell(word: &str, letters: &mut Vec<u8>) {
    for c in word.chars() {
        if is_wide(c) {
            // Katakana is hiragana in another hand.
            let code = if ('ァ'..='ヶ').contains(&c) { c as u64 - 0x60 } else { c as u64 };
            let [high, low, ..] = mix(code).to_le_bytes();
            if !letters.ends_with(&[high, low]) {
                letters.extend([high, low]);
            }
            continue;
        }
        let letter = match if c.is_ascii() { c } else { c.nfd().next().unwrap_or(c) } {
            '0' => b'o',
            '1' | 'l' => b'i',
            '3' => b'e',
            '4' => b'a',
            '5' => b's',
            bare => bare as u8 | if bare.is_ascii() { 0 } else { 0x80 },
        };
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
