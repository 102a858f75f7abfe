//! What a person is told when a complaint about them is answered. It never mentions a report, since the fewer
//! people saw a post, the more that would say about who made it.

use super::{Message, NOTE_PREFIX, Purpose};
use crate::language::Stock;
use crate::model::{Dossier, Post};
use crate::plan::Penalty;
use crate::rules::Rules;
use crate::text::{self, quote};

pub(crate) struct Letter<'a> {
    pub penalty: Option<Penalty>,
    /// For a penalty that can end by itself: its days, if it does.
    pub lasts: Option<Option<u32>>,
    pub removed: Vec<&'a Post>,
    pub rule: Option<&'a str>,
    /// The moderator's own words.
    pub words: &'a str,
}

impl Letter<'_> {
    pub fn says_nothing(&self) -> bool {
        self.penalty.is_none() && self.removed.is_empty() && self.rule.is_none() && self.words.is_empty()
    }
}

fn paragraphs(parts: impl IntoIterator<Item = String>) -> String {
    parts.into_iter().filter(|part| !part.is_empty()).collect::<Vec<_>>().join("\n\n")
}

impl Rules {
    /// The rule and the moderator's words: all that a record needs, where the person reads nothing.
    pub(crate) fn grounds(&self, letter: &Letter) -> String {
        let rule = letter.rule.map(|rule| quote::inline(rule, self.capabilities.markup));
        let rule = rule.map(|rule| self.language.words().answer.rule.with(&[("rule", &rule)]));
        paragraphs([rule.unwrap_or_default(), letter.words.to_owned()])
    }

    /// It gives a length and no date, so that it reads the same from the preview to the decision. It quotes no post:
    /// some platforms publish it.
    pub(crate) fn letter(&self, dossier: &Dossier, letter: &Letter) -> String {
        let language = self.language.words();
        let words = &language.answer;
        let community = quote::inline(&self.community, self.capabilities.markup);
        let lasts = letter.lasts.map(|days| match days {
            Some(days) => words.lasts.with(&[("span", &language.span(i64::from(days) * 86_400))]),
            None => words.no_end.clone(),
        });
        let penalty = letter.penalty.map(|penalty| words.penalty[&penalty].clone());
        let removed = (!letter.removed.is_empty())
            .then(|| format!("{}\n{}", words.removed, self.name_posts(&letter.removed, 0)));
        paragraphs([
            words.opening.with(&[("name", &self.name_of(&dossier.account)), ("community", &community)]),
            penalty.into_iter().chain(lasts).collect::<Vec<_>>().join(" "),
            removed.unwrap_or_default(),
            self.grounds(letter),
        ])
    }

    /// The letter as a message of its own, where no sanction carries it.
    pub(crate) fn letter_as_message(&self, dossier: &Dossier, letter: &Letter) -> Message {
        let body = self.letter(dossier, letter);
        let reports = dossier.open_reports().map(|report| report.id.0.as_str());
        let code = text::digest([dossier.account.id.0.as_str(), &body].into_iter().chain(reports));
        let reference = format!("{NOTE_PREFIX}{}", &code[..10]);
        Message {
            purpose: Purpose::AppealAnswer,
            subject: self.language.say(Stock::SanctionSubject).to_owned(),
            text: self.signed(&body, &reference),
            reference,
        }
    }
}
