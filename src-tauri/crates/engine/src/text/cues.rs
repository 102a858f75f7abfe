//! Words that show what a post is for: to sell something, or to warn of somebody who does.

use super::comparable;
use super::letters::shapes;
use super::wording::Word;
use std::collections::{HashMap, HashSet};
use std::sync::LazyLock;

/// The longest entry in a script without spaces.
const MAX_UNSPACED: usize = 7;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Cue {
    Sells,
    Warns,
}

#[derive(Default)]
struct Lists {
    cues: HashMap<Vec<char>, Cue>,
    invitations: HashSet<Vec<char>>,
}

static LISTS: LazyLock<Lists> = LazyLock::new(|| {
    let mut lists = Lists::default();
    for line in include_str!("cues.txt").lines().filter(|line| !line.starts_with('#')) {
        let mut entries = line.split(' ').skip(1);
        let kind = entries.next();
        let keys = entries.map(|entry| shapes(&comparable(entry)).chars().collect::<Vec<_>>());
        match kind {
            Some("sells") => lists.cues.extend(keys.map(|key| (key, Cue::Sells))),
            Some("warns") => lists.cues.extend(keys.map(|key| (key, Cue::Warns))),
            _ => lists.invitations.extend(keys),
        }
    }
    lists
});

/// Marks the first use of each word that sells, and every word that warns.
pub(super) fn mark(words: &mut [Word], shapes: &[char]) {
    let mut seen = HashSet::new();
    for word in words {
        let start = word.letters.start;
        let last_end = if word.unspaced { shapes.len().min(start + MAX_UNSPACED) } else { word.letters.end };
        let mut spellings = (word.letters.end..=last_end).map(|end| &shapes[start..end]);
        let found = spellings.find_map(|spelling| LISTS.cues.get_key_value(spelling));
        if let Some((key, cue)) = found.filter(|_| word.cue.is_none()) {
            word.cue = (*cue == Cue::Warns || seen.insert(key)).then_some(*cue);
        }
    }
}

/// Whether a sentence opens with a command and runs on into the quotation, as in: Join "The Coin Club".
pub(super) fn invites_to_a_quotation(words: &[Word], shapes: &[char]) -> bool {
    words.windows(2).any(|pair| {
        let (verb, object) = (&pair[0], &pair[1]);
        (verb.starts_a_clause || verb.letters.start == 0)
            && !verb.quoted
            && object.quoted
            && LISTS.invitations.contains(&shapes[verb.letters.clone()])
    })
}
