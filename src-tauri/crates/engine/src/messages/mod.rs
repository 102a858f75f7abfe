//! The messages and notices that Anteroom writes from a community's templates.

mod answer;
mod hold;
mod notice;

pub(crate) use answer::Letter;
pub use hold::Decider;

use crate::capabilities::Markup;
use crate::language::{Fields, fill};
use crate::model::{Account, AppealState};
use crate::policy::{PolicyError, Templates};
use crate::rules::Rules;
use crate::text::{self, quote};
use serde::{Deserialize, Serialize};

/// Begins the public reason of every hold, so that any copy of Anteroom recognises it.
pub const HOLD_MARKER: &str = "[Anteroom hold]";
/// Begins the public reason of every removal and sanction.
pub const ACTION_MARKER: &str = "[Anteroom]";
/// Begins every reference code.
pub const REFERENCE_PREFIX: &str = "anteroom-";
/// Begins the code of a message that answers a complaint, which has nothing to do with any hold.
pub const NOTE_PREFIX: &str = "anteroom-note-";

const MAX_TEMPLATE_CHARS: usize = 4_000;

/// A private message to an account.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct Message {
    pub purpose: Purpose,
    /// For platforms whose messages have one. Anteroom's own words.
    pub subject: String,
    /// Exactly what is sent. It ends with the reference.
    pub text: String,
    /// Every copy of Anteroom derives the same code, and looks for it before sending.
    pub reference: String,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Purpose {
    /// Tells an author of a hold. Replies to it are appeals.
    Hold,
    /// Any other message: it answers an appeal, or a complaint.
    AppealAnswer,
}

fn reference<'a>(parts: impl IntoIterator<Item = &'a str>) -> String {
    format!("{REFERENCE_PREFIX}{}", &text::digest(parts)[..10])
}

/// The code in the message that tells this account of a hold.
pub fn hold_reference(account: &crate::model::AccountId) -> String {
    reference(["hold", &account.0])
}

/// The code in the answer to this appeal, by which a colleague's copy sees how it ended.
pub fn answer_reference(account: &crate::model::AccountId, appeal: &str, answer: AppealState) -> String {
    reference([if answer == AppealState::Refused { "refused" } else { "granted" }, &account.0, appeal])
}

pub(crate) fn validate(templates: &Templates) -> Result<(), PolicyError> {
    let all: [(&str, &str, &[&str]); 4] = [
        ("hold", &templates.hold, &["name", "community", "reason", "decided_by", "posts", "wait", "appeal"]),
        ("appeal_granted", &templates.appeal_granted, &["name", "community"]),
        ("appeal_refused", &templates.appeal_refused, &["name", "community"]),
        ("notice", &templates.notice, &["posts", "community"]),
    ];
    for (key, template, names) in all {
        if template.trim().is_empty() || template.chars().count() > MAX_TEMPLATE_CHARS {
            return Err(PolicyError(format!(
                "messages.{key} must have 1 to {MAX_TEMPLATE_CHARS} characters"
            )));
        }
        let fields: Vec<_> = names.iter().map(|name| (*name, "")).collect();
        fill(template, &fields).map_err(|unknown| {
            PolicyError(format!(
                "messages.{key} has no field {{{unknown}}}. It has {{{}}}",
                names.join("}, {")
            ))
        })?;
    }
    Ok(())
}

impl Rules {
    fn write(&self, template: &str, fields: &Fields) -> String {
        let community = quote::inline(&self.community, self.capabilities.markup);
        fill(template, &[fields, &[("community", &community)]].concat())
            .unwrap_or_else(|_| template.to_owned())
    }

    fn name_of(&self, account: &Account) -> String {
        quote::inline(&text::shorten(account.name(), 80), self.capabilities.markup)
    }

    fn signed(&self, body: &str, reference: &str) -> String {
        match self.capabilities.markup {
            Markup::Recorded => body.to_owned(),
            _ => self.language.signed(body, reference),
        }
    }

    /// `appeal` is the id of the latest appeal that this answers.
    pub fn appeal_answer(&self, account: &Account, appeal: &str, answer: AppealState) -> Message {
        let templates = &self.policy.messages;
        let template = match answer {
            AppealState::Refused => &templates.appeal_refused,
            _ => &templates.appeal_granted,
        };
        let reference = answer_reference(&account.id, appeal, answer);
        let text = self.signed(&self.write(template, &[("name", &self.name_of(account))]), &reference);
        Message {
            purpose: Purpose::AppealAnswer,
            subject: self.language.words().hold.answer_subject.clone(),
            text,
            reference,
        }
    }
}
