//! Shows a person what a wave's posts share and where they differ.

use crate::text;
use regex::Regex;
use serde::Serialize;
use std::collections::{BTreeSet, HashMap};
use std::sync::LazyLock;
use ts_rs::TS;

/// A mention, one character of a script without spaces, or a word with whatever is hidden in it.
static WORD: LazyLock<Regex> = LazyLock::new(|| {
    let wide = r"\p{Han}\p{Hiragana}\p{Katakana}ー";
    Regex::new(&format!(
        r"@[A-Za-z0-9_@.-]+|[{wide}]|[[\p{{Alphabetic}}🇦-🇿\p{{N}}\p{{M}}\p{{Cf}}]--[{wide}]]+"
    ))
    .expect("a fixed pattern")
});

pub(super) fn words(text: &str) -> impl Iterator<Item = regex::Match<'_>> {
    WORD.find_iter(text)
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, TS)]
#[serde(rename_all = "snake_case")]
pub enum Sharing {
    Shared,
    /// Shared, once look-alike letters and invisible characters are seen through.
    Disguised,
    Different,
}

#[derive(Debug, Clone, PartialEq, Serialize, TS)]
pub struct Stretch {
    pub text: String,
    pub sharing: Sharing,
}

/// The words that more than half of some plain texts hold, and whether any writes each in plain ASCII.
#[derive(Debug, Clone)]
pub struct Common(HashMap<String, bool>);

impl Common {
    pub fn to(texts: &[String]) -> Self {
        let mut holders = HashMap::<String, (BTreeSet<usize>, bool)>::new();
        for (number, text) in texts.iter().enumerate() {
            for word in words(text).map(|word| word.as_str()) {
                let (texts, plain) = holders.entry(text::shapes(&text::comparable(word))).or_default();
                texts.insert(number);
                *plain |= word.is_ascii();
            }
        }
        holders.retain(|word, (holders, _)| !word.is_empty() && holders.len() * 2 > texts.len());
        Self(holders.into_iter().map(|(word, (_, plain))| (word, plain)).collect())
    }

    /// The whole text, in stretches.
    pub fn contrast(&self, text: &str) -> Vec<Stretch> {
        let mut stretches: Vec<Stretch> = Vec::new();
        let mut push = |text: &str, sharing| match stretches.last_mut() {
            Some(last) if last.sharing == sharing => last.text.push_str(text),
            _ if text.is_empty() => {}
            _ => stretches.push(Stretch { text: text.to_owned(), sharing }),
        };
        let (mut end, mut before) = (0, None);
        for word in words(text) {
            let folded = text::comparable(word.as_str());
            let sharing = match self.0.get(&text::shapes(&folded)) {
                Some(plain) if (*plain || folded.is_ascii()) && !word.as_str().is_ascii() => {
                    Sharing::Disguised
                }
                Some(_) => Sharing::Shared,
                None => Sharing::Different,
            };
            // Spaces and punctuation are marked only inside a marked stretch.
            let between =
                if before.is_none_or(|before| before == sharing) { sharing } else { Sharing::Shared };
            push(&text[end..word.start()], between);
            push(word.as_str(), sharing);
            (end, before) = (word.end(), Some(sharing));
        }
        push(&text[end..], before.unwrap_or(Sharing::Different));
        stretches
    }

    /// Of these texts, the one that shows the shared words best: the most of them, with the least disguise.
    pub fn plainest<'a>(&self, texts: &'a [String]) -> Option<&'a String> {
        let worth = |stretch: &Stretch| {
            let weight = match stretch.sharing {
                Sharing::Shared => 8,
                Sharing::Disguised => 4,
                Sharing::Different => -1,
            };
            weight * stretch.text.chars().filter(|c| c.is_alphanumeric()).count() as i64
        };
        texts.iter().rev().max_by_key(|text| self.contrast(text).iter().map(worth).sum::<i64>())
    }
}
