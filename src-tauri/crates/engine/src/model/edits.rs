//! Which edits make a post something other than what was read: a new link, a new picture or a rewrite.

use super::{Post, Presence, Time, signs};
use crate::text;
use std::collections::{BTreeMap, BTreeSet, HashSet};
use std::sync::LazyLock;

const CHANGED_AT: &str = "anteroom.changed_at";
/// The words before a run of small edits, which would otherwise add up to a rewrite unseen.
const WORDS_READ: &str = "anteroom.words_read";
/// People own up to a correction in the post, in the languages that Anteroom writes.
const ABOUT_EDITING: &str = "edit edited correct corrected correction fix fixed grammar mistake spelling typo typos \
    bearbeitet korrigiert rechtschreibung tippfehler coquille corrigé faute modifié orthographe corregido editado errata \
    ortografía 追 記 誤 字 脱 修 正 訂";
/// More changed words than this are no corrections, and pairing them up would be slow.
const MAX_CORRECTIONS: usize = 100;

impl Post {
    /// When Anteroom saw the latest edit that was more than a correction. The edit's own date is a claim.
    pub fn changed_at(&self) -> Option<Time> {
        signs::get_time(&self.handles, CHANGED_AT).or(self.link_added_at)
    }

    pub fn set_changed_at(&mut self, time: Time) {
        signs::set_time(&mut self.handles, CHANGED_AT, time);
    }

    /// Compares this version with the one before, and returns whether it needs reading again.
    pub(super) fn note_edit(&mut self, before: &Post, now: Time) -> bool {
        let pictures = gains_a_picture(before, self);
        let same_words =
            (&before.content, &before.title, &before.link) == (&self.content, &self.title, &self.link);
        // A platform blanks a post while it is hidden, so its words coming back are no edit.
        let was_blanked =
            before.is_blank() && (before.presence != Presence::Public || self.edited_at == before.edited_at);
        if was_blanked || (same_words && !pictures) {
            return false;
        }
        let known_links = addresses(before);
        let link_added = addresses(self).iter().any(|link| !known_links.contains(link));
        if link_added {
            self.link_added_at = self.edited_at.or(Some(now));
        }
        let read = signs::get(&before.handles, WORDS_READ).map_or_else(|| wording(before), str::to_owned);
        let changed = link_added || pictures || is_rewrite(&read, &wording(self));
        if changed {
            self.set_changed_at(now);
            self.handles.remove(WORDS_READ);
        } else {
            signs::set(&mut self.handles, WORDS_READ, Some(&read));
        }
        changed
    }
}

/// Comparing leaves mentions out, but a name that is edited in may be where to send money.
fn wording(post: &Post) -> String {
    text::comparable_post(&Post { content: post.content.replace('@', " "), ..post.clone() })
}

/// Its links, and those that are written so as not to look like one: `shop[.]example`.
fn addresses(post: &Post) -> BTreeSet<String> {
    let content = ["[.]", "(.)", "[dot]", "(dot)"]
        .iter()
        .fold(post.content.clone(), |text, dot| text.replace(dot, "."));
    text::links(&Post { content, ..post.clone() })
}

/// Not by address, which changes when a server moves or refetches a file. A server also lists a picture late,
/// once it has fetched it, so only a post that says it was edited counts.
fn gains_a_picture(before: &Post, after: &Post) -> bool {
    let known =
        |hash: &String| before.media.iter().any(|old| old.blurhash.as_ref().is_none_or(|old| old == hash));
    after.edited_at != before.edited_at
        && (after.media.len() > before.media.len()
            || !after.media.iter().flat_map(|new| &new.blurhash).all(known))
}

fn is_unspaced(c: char) -> bool {
    matches!(c, '\u{e00}'..='\u{eff}' | '\u{1000}'..='\u{109f}' | '\u{1780}'..='\u{17ff}' | '\u{2e80}'..='\u{9fff}')
}

/// Each character of a script without spaces is a word of its own.
fn words(text: &str) -> impl Iterator<Item = &str> {
    let pieces = text.split(|c: char| !c.is_alphanumeric()).flat_map(|run| run.split_inclusive(is_unspaced));
    static LEFT_OUT: LazyLock<HashSet<String>> =
        LazyLock::new(|| ABOUT_EDITING.split(' ').map(text::comparable).collect());
    pieces.filter(|word| !LEFT_OUT.contains(*word))
}

/// A kana says about as much as two letters, and an ideograph three.
fn letters(word: &str) -> usize {
    let worth = |c| match c {
        '\u{3040}'..='\u{30ff}' => 2,
        '\u{2e80}'..='\u{9fff}' => 3,
        _ => 1,
    };
    word.chars().map(worth).sum()
}

/// What only the first has, and what only the second has, counting repeats.
fn differences<T: Ord + Clone>(
    first: impl Iterator<Item = T>,
    second: impl Iterator<Item = T>,
) -> [Vec<T>; 2] {
    let mut balance = BTreeMap::<T, isize>::new();
    first.for_each(|item| *balance.entry(item).or_default() += 1);
    second.for_each(|item| *balance.entry(item).or_default() -= 1);
    [1, -1].map(|side| {
        let surplus =
            |(item, count): (&T, &isize)| std::iter::repeat_n(item.clone(), (count * side).max(0) as usize);
        balance.iter().flat_map(surplus).collect()
    })
}

/// The same letters in any order, but for one in every four.
fn is_respelling(old: &str, new: &str) -> bool {
    let slips = ((new.chars().count() + 1) / 4).clamp(1, 4);
    old.len().abs_diff(new.len()) <= 4 * slips
        && !new.contains(is_unspaced)
        && differences(old.chars(), new.chars()).iter().all(|only| only.len() <= slips)
}

/// Both texts are comparable. Taking words out is no rewrite, since all that is left has been read.
fn is_rewrite(read: &str, now: &str) -> bool {
    let [mut dropped, mut added] = differences(words(read), words(now));
    if added.len() > MAX_CORRECTIONS {
        return true;
    }
    let nothing_is_left = dropped.len() == words(read).count();
    let dropped_letters: usize = dropped.iter().copied().map(letters).sum();
    dropped.truncate(MAX_CORRECTIONS);
    let unspaced: String = words(read).collect();
    added.retain(|new| {
        let corrects = dropped.iter().position(|old| is_respelling(old, new));
        corrects.map(|place| dropped.swap_remove(place)).is_none()
    });
    // Words that were joined or parted.
    added.retain(|new| new.len() < 4 || dropped_letters == 0 || !unspaced.contains(new));
    let new_letters: usize = added.iter().copied().map(letters).sum();
    let new_digits = added.iter().flat_map(|word| word.chars()).filter(|c| c.is_numeric()).count();
    let a_sentence = new_letters >= 24 || (added.len() >= 3 && new_letters >= 14);
    let replaced = nothing_is_left && !added.is_empty() && dropped_letters >= 2 * new_letters;
    let a_phone_number = new_digits >= 7;
    let most_of_it = new_letters >= 7 && new_letters * 2 >= words(now).map(letters).sum();
    a_sentence || a_phone_number || most_of_it || replaced
}
