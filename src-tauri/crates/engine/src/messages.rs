//! The messages and notices that Anteroom writes from a community's templates.

use crate::capabilities::Markup;
use crate::model::{Account, AppealState, Notice, Post, ThreadId, Time};
use crate::policy::{NoticeStyle, PolicyError, Templates};
use crate::rules::Rules;
use crate::text::{self, quote};
use crate::verdict::Reason;
use crate::wording::{count, exact_span, list, sentence, span};
use serde::{Deserialize, Serialize};

/// Begins the public reason of every hold, so that any copy of Anteroom recognises it.
pub const HOLD_MARKER: &str = "[Anteroom hold]";
/// Begins the public reason of every removal and sanction.
pub const ACTION_MARKER: &str = "[Anteroom]";
/// Begins every reference code.
pub const REFERENCE_PREFIX: &str = "anteroom-";

const MAX_TEMPLATE_CHARS: usize = 4_000;
const MAX_QUOTED_CHARS: usize = 2_000;
const SHORTEST_LINK: usize = 12;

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

/// Fills each `{field}` in one pass, so that a value is never read as a template. `Err` is an unknown field.
fn fill(template: &str, fields: &[(&str, String)]) -> Result<String, String> {
    let mut pieces = template.split('{');
    let mut filled = pieces.next().unwrap_or_default().to_owned();
    for piece in pieces {
        let (name, rest) = piece.split_once('}').ok_or_else(|| text::shorten(piece, 20))?;
        filled.push_str(&fields.iter().find(|(field, _)| *field == name).ok_or(name)?.1);
        filled.push_str(rest);
    }
    Ok(filled.lines().map(str::trim_end).collect::<Vec<_>>().join("\n").trim().to_owned())
}

pub(crate) fn validate(templates: &Templates) -> Result<(), PolicyError> {
    let all: [(&str, &str, &[&str]); 4] = [
        ("hold", &templates.hold, &["name", "community", "reason", "decided_by", "wait", "appeal"]),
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
        let fields: Vec<_> = names.iter().map(|name| (*name, String::new())).collect();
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
    fn write(&self, template: &str, mut fields: Vec<(&str, String)>) -> String {
        fields.push(("community", quote::inline(&self.community, self.capabilities.markup)));
        fill(template, &fields).unwrap_or_else(|_| template.to_owned())
    }

    fn name_field(&self, account: &Account) -> (&'static str, String) {
        ("name", quote::inline(&text::shorten(account.name(), 80), self.capabilities.markup))
    }

    fn signed(&self, body: &str, reference: &str) -> String {
        match self.capabilities.markup {
            Markup::Recorded => body.to_owned(),
            _ => format!("{body}\n\n(Reference: {reference})"),
        }
    }

    /// What a held author is told: why, who decided, when they will pass, and how to appeal.
    pub fn hold_message(&self, account: &Account, reasons: &[Reason]) -> Message {
        let mut because = Vec::new();
        let mut until = Vec::new();
        for reason in reasons {
            match reason {
                Reason::AccountTooNew { age_seconds, wait_seconds } => {
                    let minimum = age_seconds + wait_seconds;
                    because.push(format!("your account is less than {} old", exact_span(minimum)));
                    until.push(match account.created_at.map(|at| at + chrono::TimeDelta::seconds(minimum)) {
                        Some(day) => format!("from {}", day.format("%-d %B %Y, %H:%M UTC")),
                        None => format!("in {}", span(*wait_seconds)),
                    });
                }
                Reason::LowReputation { minimum, .. } => {
                    because.push("your account has little history here yet".to_owned());
                    until.push(format!("once your reputation here reaches {minimum}"));
                }
                Reason::AwaitingApproval => {
                    because.push("everyone's first posts here are checked".to_owned())
                }
                _ => {}
            }
        }
        let by_rule = !because.is_empty();
        let wait = if until.is_empty() || reasons.contains(&Reason::AwaitingApproval) {
            "Once a moderator approves your account, your new posts will appear by themselves.".to_owned()
        } else {
            format!(
                "Your new posts will appear by themselves {}, or sooner if a moderator approves you.",
                list(&until)
            )
        };
        let appeals = &self.policy.appeals;
        let appeal =
            format!("To appeal, reply to this message within {}.", exact_span(appeals.window_seconds()));
        let (reason, decided_by) = match by_rule {
            true => {
                (sentence(&format!("that is because {}", list(&because))), "A rule did this, not a person.")
            }
            false => ("It needs a closer look.".to_owned(), "A moderator decided this."),
        };
        let fields = vec![
            self.name_field(account),
            ("reason", reason),
            ("decided_by", decided_by.to_owned()),
            ("wait", wait),
            ("appeal", if appeals.enabled { appeal } else { String::new() }),
        ];
        let reference = hold_reference(&account.id);
        let text = self.signed(&self.write(&self.policy.messages.hold, fields), &reference);
        Message {
            purpose: Purpose::Hold,
            subject: "Your post is waiting for a moderator".into(),
            text,
            reference,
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
        let text = self.signed(&self.write(template, vec![self.name_field(account)]), &reference);
        Message {
            purpose: Purpose::AppealAnswer,
            subject: "A moderator has read your appeal".into(),
            text,
            reference,
        }
    }

    /// The catch-up notice for the posts revealed in one thread. Where the platform's length limit is in the
    /// way, it drops the quotations, and then links from the end.
    pub fn notice(&self, thread: &ThreadId, revealed: &[(&Post, &Account)], now: Time) -> Notice {
        let mut ids: Vec<&str> = revealed.iter().map(|(post, _)| post.id.0.as_str()).collect();
        ids.sort_unstable();
        let reference = reference(["notice", &thread.0].into_iter().chain(ids));
        self.compose_notice(
            thread,
            revealed,
            reference,
            self.policy.approval.notice == NoticeStyle::FullText,
            now,
        )
    }

    /// A planned notice, for the posts that were in fact published. It stays word for word if they are all there
    /// and unchanged. Otherwise it only links them: a quotation would be of text that its author has withdrawn,
    /// or that no moderator has read.
    pub fn notice_as_it_stands(&self, planned: &Notice, published: &[(&Post, &Account)]) -> Notice {
        let again = |quoted| {
            self.compose_notice(
                &planned.thread,
                published,
                planned.reference.clone(),
                quoted,
                planned.created_at,
            )
        };
        match published.len() {
            0 => Notice { links: Vec::new(), ..planned.clone() },
            all if all == planned.links.len() && (!planned.full_text || again(true).text == planned.text) => {
                planned.clone()
            }
            _ => again(false),
        }
    }

    fn compose_notice(
        &self,
        thread: &ThreadId,
        revealed: &[(&Post, &Account)],
        reference: String,
        quoted: bool,
        now: Time,
    ) -> Notice {
        let markup = self.capabilities.markup;
        let opening =
            self.write(&self.policy.messages.notice, vec![("posts", count(revealed.len(), "post"))]);
        let compose = |shown: usize, quoted: bool| {
            let mut parts = vec![opening.clone()];
            for (post, author) in &revealed[..shown] {
                parts.push(link_to(post, author, markup));
                let words = || text::shorten(&text::plain(post), MAX_QUOTED_CHARS);
                parts.extend(quoted.then(|| quote::folded("Full text", &words(), markup)).flatten());
            }
            parts.extend((shown < revealed.len()).then(|| format!("And {} more.", revealed.len() - shown)));
            self.signed(&parts.join("\n\n"), &reference)
        };
        let limit = self.capabilities.max_message_length.map_or(usize::MAX, |limit| limit as usize);
        let fits = |text: &String| text.encode_utf16().count() <= limit;
        let quoted = quoted && markup != Markup::Plain;
        let with_quotes = quoted.then(|| compose(revealed.len(), true)).filter(fits);
        let full_text = with_quotes.is_some();
        let text = with_quotes
            .or_else(|| {
                (1..=revealed.len().min(limit / SHORTEST_LINK + 1))
                    .rev()
                    .map(|shown| compose(shown, false))
                    .find(fits)
            })
            .unwrap_or_else(|| compose(1, false));
        let links = revealed.iter().map(|(post, _)| post.id.clone()).collect();
        Notice { reference, thread: thread.clone(), links, text, full_text, created_at: now, posted_as: None }
    }
}

fn link_to(post: &Post, author: &Account, markup: Markup) -> String {
    let name = quote::inline(&text::shorten(author.name(), 80), markup);
    match (post.url.as_deref().and_then(quote::address), markup) {
        (None, _) | (_, Markup::Recorded) => format!("A post by {name}"),
        (Some(address), Markup::Plain) => address,
        // A bare address on its own line would become a preview that copies the post's text.
        (Some(address), _) => format!("[Read the post]({address}) by {name}"),
    }
}
