//! Words that many people write alike, and that say nothing of their own.

use super::characters::{is_hangul, is_unspaced};
use super::comparable;
use super::letters::{is_letter, outline};
use aho_corasick::{AhoCorasick, MatchKind};
use std::collections::HashMap;
use std::ops::Range;
use std::sync::LazyLock;

/// A shorter word turns up by chance among letters that have no spaces to bound it.
const MIN_INSIDE_A_RUN: usize = 4;
/// In a shorter word, one doubled letter makes another word: "book" is not the greeting "bok".
const MIN_TO_MISSPELL: usize = 7;

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Courtesy {
    Everyday,
    Praise,
    Hello,
    Greeting,
}

#[derive(Default)]
struct Lists {
    /// By their outlines, doubled letters and all.
    exact: HashMap<String, Courtesy>,
    whole: HashMap<String, Courtesy>,
    /// Sorted, and none begins another.
    stems: Vec<(String, Courtesy)>,
    unspaced: Vec<(String, Courtesy)>,
}

static LISTS: LazyLock<Lists> = LazyLock::new(|| {
    let mut lists = Lists::default();
    for line in include_str!("courtesy.txt").lines().filter(|line| !line.is_empty() && !line.starts_with('#'))
    {
        let mut entries = line.split(' ').skip(1);
        let kind = match entries.next() {
            Some("greeting") => Courtesy::Greeting,
            Some("hello") => Courtesy::Hello,
            Some("praise") => Courtesy::Praise,
            _ => Courtesy::Everyday,
        };
        for entry in entries {
            let mut key = String::new();
            let plain = comparable(entry);
            let letters = || plain.chars().filter(|c| is_letter(*c));
            letters().for_each(|c| spell(c, &mut key));
            if entry.contains(|c| is_unspaced(c) || is_hangul(c)) {
                lists.unspaced.push((key, kind));
            } else if entry.ends_with('*') {
                lists.stems.push((key, kind));
            } else {
                // Of two languages' words the milder wins, so that nobody greets by accident.
                for (list, key) in
                    [(&mut lists.exact, letters().map(outline).collect()), (&mut lists.whole, key)]
                {
                    list.entry(key).and_modify(|known| *known = kind.min(*known)).or_insert(kind);
                }
            }
        }
    }
    lists.stems.sort();
    lists.stems.dedup_by(|(longer, _), (stem, _)| longer.starts_with(&**stem));
    lists
});
static UNSPACED: LazyLock<Fragments> = LazyLock::new(|| Fragments::of(LISTS.unspaced.clone()));
static PARTED: LazyLock<Fragments> = LazyLock::new(|| {
    let words = LISTS.whole.iter().map(|(key, kind)| (key.clone(), *kind)).chain(LISTS.stems.clone());
    let mut words: Vec<_> = words.filter(|(key, _)| key.chars().count() >= MIN_INSIDE_A_RUN).collect();
    words.sort();
    Fragments::of(words)
});

struct Fragments(AhoCorasick, Vec<Courtesy>);

impl Fragments {
    fn of(entries: Vec<(String, Courtesy)>) -> Self {
        let (keys, kinds): (Vec<_>, Vec<_>) = entries.into_iter().unzip();
        let matcher = AhoCorasick::builder().match_kind(MatchKind::LeftmostLongest).build(keys);
        Self(matcher.expect("a fixed list"), kinds)
    }
}

/// Adds a comparable letter to a word's key. "Goooood" is "good".
pub(super) fn spell(c: char, key: &mut String) {
    let letter = outline(c);
    if !key.ends_with(letter) {
        key.push(letter);
    }
}

/// Of a word's comparable letters. `key` is only room to work in.
pub(super) fn of_word(word: &[char], key: &mut String) -> Option<Courtesy> {
    let Lists { exact, whole, stems, .. } = &*LISTS;
    key.clear();
    key.extend(word.iter().copied().map(outline));
    if let Some(kind) = exact.get(key) {
        return Some(*kind);
    }
    key.clear();
    word.iter().for_each(|c| spell(*c, key));
    let key = &**key;
    let stretched = word.windows(3).any(|run| run[0] == run[1] && run[1] == run[2])
        || matches!(word, [.., a, b] if a == b && "aeiouy".contains(*a));
    whole.get(key).copied().filter(|_| stretched || word.len() >= MIN_TO_MISSPELL).or_else(|| {
        let (stem, kind) = stems[..stems.partition_point(|(stem, _)| **stem <= *key)].last()?;
        key.starts_with(stem).then_some(*kind)
    })
}

/// The courtesies inside the key of a run of letters: a script without spaces, or a word spelt out.
pub(super) fn in_run(key: &str, unspaced: bool) -> impl Iterator<Item = (Range<usize>, Courtesy)> {
    let Fragments(matcher, kinds) = if unspaced { &*UNSPACED } else { &*PARTED };
    matcher.find_iter(key).map(|found| (found.range(), kinds[found.pattern().as_usize()]))
}
