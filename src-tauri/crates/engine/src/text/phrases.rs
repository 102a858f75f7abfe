//! Finds known phrases in comparable text.

use super::comparable;
use aho_corasick::AhoCorasick;

#[derive(Debug, Clone)]
pub struct Phrases {
    written: Vec<String>,
    matcher: AhoCorasick,
}

impl Phrases {
    pub fn new(phrases: &[String]) -> Self {
        let folded = phrases.iter().map(|phrase| (phrase.clone(), comparable(phrase)));
        let (written, folded): (Vec<_>, Vec<_>) = folded.filter(|(_, folded)| !folded.is_empty()).unzip();
        Self {
            written,
            matcher: AhoCorasick::new(folded).expect("a policy's phrases are few and short enough"),
        }
    }

    /// The first phrase inside text that is already comparable, as the moderator wrote it.
    pub fn first_in(&self, text: &str) -> Option<&str> {
        self.matcher.find(text).map(|found| self.written[found.pattern().as_usize()].as_str())
    }
}
