//! The languages in which Anteroom writes to members. The window itself speaks English.

mod template;
mod words;

pub(crate) use template::{Fields, fill};
pub(crate) use words::Words;

use crate::capabilities::Hold;
use crate::policy::{PolicyError, Templates};
use serde::{Deserialize, Serialize};
use std::str::FromStr;
use std::sync::OnceLock;
use ts_rs::TS;

/// The standard hold message of the first release, which named no post.
const FIRST_HOLD_TEMPLATE: &str = "Hello {name}, and thank you for posting in {community}.\n\nWhat you wrote is on hold \
    for now. {reason} {decided_by} A moderator will look at it, and it keeps its place meanwhile.\n\n{wait} {appeal}";

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Serialize, Deserialize, TS)]
#[non_exhaustive]
pub enum Language {
    #[default]
    #[serde(rename = "en")]
    English,
    #[serde(rename = "de")]
    German,
    #[serde(rename = "fr")]
    French,
    #[serde(rename = "es")]
    Spanish,
    #[serde(rename = "ja")]
    Japanese,
}

/// Fixed words that a connector sends with a step, such as a removal's public reason.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Deserialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Stock {
    Held,
    /// For readers of a held post, where the platform tells them that it was flagged.
    HoldExplained,
    Released,
    Restored,
    Spam,
    Rejected,
    Sanctioned,
    /// Of the message that takes a moderator's words to somebody they sanction.
    SanctionSubject,
    SanctionLifted,
    /// From here on, for a platform that sends the reason to the author.
    HeldForAuthor,
    ReleasedForAuthor,
    RestoredForAuthor,
    SpamForAuthor,
    RejectedForAuthor,
    Locked,
    Unlocked,
    Warned,
}

impl Language {
    pub const ALL: &[Self] = &[Self::English, Self::German, Self::French, Self::Spanish, Self::Japanese];

    /// Its code, its name in English and in itself, and its words.
    fn entry(self) -> (&'static str, &'static str, &'static str, &'static str) {
        match self {
            Self::English => ("en", "English", "English", include_str!("en.toml")),
            Self::German => ("de", "German", "Deutsch", include_str!("de.toml")),
            Self::French => ("fr", "French", "Français", include_str!("fr.toml")),
            Self::Spanish => ("es", "Spanish", "Español", include_str!("es.toml")),
            Self::Japanese => ("ja", "Japanese", "日本語", include_str!("ja.toml")),
        }
    }

    pub fn code(self) -> &'static str {
        self.entry().0
    }

    /// Such as "German (Deutsch)".
    pub fn name(self) -> String {
        match self.entry() {
            (_, english, own, _) if english == own => english.to_owned(),
            (_, english, own, _) => format!("{english} ({own})"),
        }
    }

    /// No speaker of it has checked the words.
    pub fn is_machine_translated(self) -> bool {
        self != Self::English
    }

    pub fn say(self, stock: Stock) -> &'static str {
        &self.words().stock[&stock]
    }

    /// The line above a moderator's words to somebody they ban. The name must be inert already.
    pub fn about_ban(self, community: Option<&str>) -> String {
        let words = self.words();
        community.map_or_else(
            || words.about_unnamed_ban.clone(),
            |name| words.about_ban.with(&[("community", name)]),
        )
    }

    /// The text, ending in the code by which every copy of Anteroom knows that it was sent.
    pub fn signed(self, text: &str, reference: &str) -> String {
        format!("{text}\n\n{}", self.words().reference.with(&[("code", reference)]))
    }

    pub(crate) fn words(self) -> &'static Words {
        static READ: [OnceLock<Words>; Language::ALL.len()] =
            [const { OnceLock::new() }; Language::ALL.len()];
        READ[self as usize]
            .get_or_init(|| toml::from_str(self.entry().3).expect("a test reads every language"))
    }

    /// Where nothing can be hidden, a notice must not say that a post waited.
    pub fn standard_templates(self, hold: Hold) -> Templates {
        let words = self.words();
        let notice = if hold == Hold::FlagOnly { &words.notice.never_hidden } else { &words.standard.notice };
        let standard = &words.standard;
        Templates {
            hold: standard.hold.clone(),
            appeal_granted: standard.appeal_granted.clone(),
            appeal_refused: standard.appeal_refused.clone(),
            notice: notice.clone(),
        }
    }

    /// Puts each template that is still a standard one, of any language, into this language.
    pub(crate) fn adopt(self, templates: &mut Templates, hold: Hold) {
        let is_standard = |text: &str| {
            text == FIRST_HOLD_TEMPLATE || Self::ALL.iter().any(|any| any.words().has_template(text))
        };
        let Templates { hold, appeal_granted, appeal_refused, notice } = self.standard_templates(hold);
        for (template, standard) in [
            (&mut templates.hold, hold),
            (&mut templates.appeal_granted, appeal_granted),
            (&mut templates.appeal_refused, appeal_refused),
            (&mut templates.notice, notice),
        ] {
            if *template != standard && is_standard(template) {
                *template = standard;
            }
        }
    }
}

impl FromStr for Language {
    type Err = PolicyError;

    /// A code, with or without a region, or a name.
    fn from_str(typed: &str) -> Result<Self, PolicyError> {
        let word = typed.trim().split(['-', '_']).next().unwrap_or_default().to_lowercase();
        let is_meant = |language: &Self| {
            let (code, english, own, _) = language.entry();
            [code, english, own].iter().any(|name| name.to_lowercase() == word)
        };
        Self::ALL.iter().copied().find(is_meant).ok_or_else(|| {
            let codes: Vec<&str> = Self::ALL.iter().map(|language| language.code()).collect();
            let typed = crate::text::shorten(typed, 30);
            PolicyError(format!("Anteroom has no words in \"{typed}\". It has {}", codes.join(", ")))
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use std::collections::{BTreeMap, BTreeSet};

    /// Each key with the fields that its text holds.
    fn fields(prefix: &str, table: toml::Table) -> BTreeMap<String, BTreeSet<String>> {
        let entry = |(key, value): (String, toml::Value)| match value {
            toml::Value::Table(table) => fields(&key, table),
            value => {
                let names = value
                    .to_string()
                    .split('{')
                    .skip(1)
                    .map(|rest| rest.split('}').next().unwrap().to_owned())
                    .collect();
                BTreeMap::from([(format!("{prefix}.{key}"), names)])
            }
        };
        table.into_iter().flat_map(entry).collect()
    }

    #[test]
    fn every_language_has_every_text_with_the_same_fields() {
        let fields_of = |language: Language| fields("", language.entry().3.parse().unwrap());
        for &language in Language::ALL {
            assert_eq!(fields_of(language), fields_of(Language::English), "{language:?}");
            assert_eq!(language.words().stock.len(), Stock::Warned as usize + 1);
            assert_eq!(language.words().answer.penalty.len(), crate::plan::Penalty::ALL.len());
            assert_eq!(serde_json::to_value(language).unwrap(), language.code());
        }
    }

    #[test]
    fn a_language_is_known_by_its_code_or_either_name() {
        for typed in ["de", "DE-at", "de_DE", "german", " Deutsch "] {
            assert_eq!(typed.parse(), Ok(Language::German));
        }
        assert!("klingon".parse::<Language>().unwrap_err().0.contains("en, de, fr, es, ja"));
    }
}
