//! One language's words, as its file lists them, and its numbers, lengths of time and dates.

use super::{Fields, Stock, fill};
use crate::model::Time;
use crate::plan::Penalty;
use chrono::Datelike;
use serde::Deserialize;
use std::collections::BTreeMap;

#[derive(Deserialize)]
pub(crate) struct Phrase(String);

impl Phrase {
    pub fn with(&self, fields: &Fields) -> String {
        fill(&self.0, fields).unwrap_or_else(|_| self.0.clone())
    }
}

/// The singular and the plural.
#[derive(Deserialize)]
pub(crate) struct Counted([Phrase; 2]);

impl Counted {
    pub fn of(&self, number: impl ToString) -> String {
        let number = number.to_string();
        self.0[usize::from(number != "1")].with(&[("number", &number)])
    }
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Words {
    months: [String; 12],
    moment: Phrase,
    decimal_mark: String,
    comma: String,
    and: String,
    days: Counted,
    hours: Counted,
    minutes: Counted,
    seconds: Counted,
    pub quoted: Phrase,
    pub posts: Counted,
    pub more: Phrase,
    pub(super) about_ban: Phrase,
    pub(super) about_unnamed_ban: String,
    pub(super) reference: Phrase,
    #[serde(rename = "templates")]
    pub(super) standard: StandardTemplates,
    pub hold: HoldWords,
    pub notice: NoticeWords,
    pub answer: AnswerWords,
    pub(super) stock: BTreeMap<Stock, String>,
}

/// Not [`crate::policy::Templates`], whose defaults are read from here.
#[derive(Deserialize)]
pub(super) struct StandardTemplates {
    pub hold: String,
    pub appeal_granted: String,
    pub appeal_refused: String,
    pub notice: String,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct HoldWords {
    pub subject: String,
    pub because: Phrase,
    pub too_new: Phrase,
    pub was_too_new: Phrase,
    pub little_history: String,
    pub first_posts: String,
    pub closer_look: String,
    pub by_rule: String,
    pub by_moderator_on_rule: String,
    pub by_moderator: String,
    pub post: Phrase,
    pub undated_post: String,
    pub until_approved: String,
    pub until: Phrase,
    pub from: Phrase,
    pub reputation: Phrase,
    pub no_wait: String,
    pub appeal: Phrase,
    pub answer_subject: String,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct NoticeWords {
    pub(super) never_hidden: String,
    pub post_by: Phrase,
    pub link: Phrase,
    pub full_text: String,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct AnswerWords {
    pub opening: Phrase,
    pub lasts: Phrase,
    pub no_end: String,
    pub removed: String,
    pub rule: Phrase,
    pub penalty: BTreeMap<Penalty, String>,
}

impl Words {
    pub fn moment(&self, time: Time) -> String {
        self.moment.with(&[
            ("day", &time.day().to_string()),
            ("month", &self.months[time.month0() as usize]),
            ("year", &time.year().to_string()),
            ("time", &time.format("%H:%M").to_string()),
        ])
    }

    /// In the largest unit that leaves nothing over, since a threshold must not be rounded.
    pub fn span(&self, seconds: i64) -> String {
        let units = [(86_400, &self.days), (3_600, &self.hours), (60, &self.minutes)];
        let (unit, noun) =
            units.into_iter().find(|(unit, _)| seconds % unit == 0).unwrap_or((1, &self.seconds));
        noun.of(seconds / unit)
    }

    pub fn number(&self, number: f64) -> String {
        number.to_string().replace('.', &self.decimal_mark)
    }

    pub fn list(&self, parts: &[String]) -> String {
        match parts {
            [first @ .., last] if !first.is_empty() => {
                format!("{}{}{last}", first.join(&self.comma), self.and)
            }
            _ => parts.concat(),
        }
    }

    pub(super) fn has_template(&self, text: &str) -> bool {
        let StandardTemplates { hold, appeal_granted, appeal_refused, notice } = &self.standard;
        [hold, appeal_granted, appeal_refused, notice, &self.notice.never_hidden]
            .iter()
            .any(|known| *known == text)
    }
}
