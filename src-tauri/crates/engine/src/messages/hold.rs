//! What a held author is told: which posts, why, who decided, when new ones will pass, and how to appeal.

use super::{Message, Purpose, hold_reference};
use crate::capabilities::Markup;
use crate::model::{Account, Post, Time};
use crate::rules::Rules;
use crate::text::{self, quote};
use crate::verdict::Reason;
use chrono::TimeDelta;

const MAX_POSTS_NAMED: usize = 3;
const MAX_EXCERPT_CHARS: usize = 60;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Decider {
    Rule,
    Moderator,
}

impl Rules {
    /// For a hold that the rules made for these reasons, without naming a post.
    pub fn hold_message(&self, account: &Account, reasons: &[Reason]) -> Message {
        self.compose_hold(account, &[], reasons, reasons, Decider::Rule)
    }

    /// `account` is as the decision leaves it, and `reasons` are those of the first post.
    pub fn message_on_holding(
        &self,
        account: &Account,
        posts: &[&Post],
        reasons: &[Reason],
        decider: Decider,
        now: Time,
    ) -> Message {
        let kind = posts.first().map(|post| post.kind).unwrap_or_default();
        let next_post = Post { created_at: Some(now), kind, ..Post::default() };
        self.compose_hold(account, posts, reasons, &self.judge(&next_post, account).reasons, decider)
    }

    /// `ahead` is what would hold their next post.
    fn compose_hold(
        &self,
        account: &Account,
        posts: &[&Post],
        reasons: &[Reason],
        ahead: &[Reason],
        decider: Decider,
    ) -> Message {
        let words = self.language.words();
        let hold = &words.hold;
        let still_too_new = ahead.iter().any(|reason| matches!(reason, Reason::AccountTooNew { .. }));
        let because = reasons.iter().filter_map(|reason| match reason {
            Reason::AccountTooNew { age_seconds, wait_seconds } => {
                let phrase = if still_too_new { &hold.too_new } else { &hold.was_too_new };
                Some(phrase.with(&[("span", &words.span(age_seconds + wait_seconds))]))
            }
            Reason::LowReputation { .. } => Some(hold.little_history.clone()),
            Reason::AwaitingApproval => Some(hold.first_posts.clone()),
            _ => None,
        });
        let (reason, decided_by) = match (words.list(&because.collect::<Vec<_>>()), decider) {
            (none, _) if none.is_empty() => (hold.closer_look.clone(), &hold.by_moderator),
            (reasons, Decider::Rule) => (hold.because.with(&[("reasons", &reasons)]), &hold.by_rule),
            (reasons, Decider::Moderator) => {
                (hold.because.with(&[("reasons", &reasons)]), &hold.by_moderator_on_rule)
            }
        };
        let appeals = &self.policy.appeals;
        let appeal =
            appeals.enabled.then(|| hold.appeal.with(&[("span", &words.span(appeals.window_seconds()))]));
        let body = self.write(
            &self.policy.messages.hold,
            &[
                ("name", &self.name_of(account)),
                ("reason", &reason),
                ("decided_by", decided_by),
                ("posts", &self.name_posts(posts, MAX_EXCERPT_CHARS)),
                ("wait", &self.wait(account, ahead)),
                ("appeal", &appeal.unwrap_or_default()),
            ],
        );
        let reference = hold_reference(&account.id);
        Message {
            purpose: Purpose::Hold,
            subject: hold.subject.clone(),
            text: self.signed(&body, &reference),
            reference,
        }
    }

    /// Approval is promised only to somebody whose posts wait for it.
    fn wait(&self, account: &Account, ahead: &[Reason]) -> String {
        let words = self.language.words();
        let hold = &words.hold;
        let conditions = ahead.iter().filter_map(|reason| match reason {
            Reason::AccountTooNew { age_seconds, wait_seconds } => {
                let old_enough = account.created_at? + TimeDelta::seconds(age_seconds + wait_seconds);
                Some(hold.from.with(&[("moment", &words.moment(old_enough))]))
            }
            Reason::LowReputation { minimum, .. } => {
                Some(hold.reputation.with(&[("number", &words.number(*minimum))]))
            }
            _ => None,
        });
        match words.list(&conditions.collect::<Vec<_>>()) {
            _ if ahead.iter().any(|reason| matches!(reason, Reason::AwaitingApproval | Reason::Spammer)) => {
                hold.until_approved.clone()
            }
            none if none.is_empty() => hold.no_wait.clone(),
            conditions => hold.until.with(&[("conditions", &conditions)]),
        }
    }

    /// By date, address and first words: on some platforms the author can no longer open a held post.
    pub(super) fn name_posts(&self, posts: &[&Post], quoted_chars: usize) -> String {
        let (words, markup) = (self.language.words(), self.capabilities.markup);
        let name = |post: &&Post| {
            let dated = post.created_at.map(|at| words.hold.post.with(&[("moment", &words.moment(at))]));
            let label = dated.unwrap_or_else(|| words.hold.undated_post.clone());
            let label = match (post.url.as_deref().and_then(quote::address), markup) {
                (Some(address), Markup::Spoiler | Markup::Details) => format!("[{label}]({address})"),
                _ => label,
            };
            match quote::inline(&text::one_line(&text::plain(post), quoted_chars.max(1)), markup) {
                none if none.is_empty() || quoted_chars == 0 => format!("- {label}"),
                excerpt => format!("- {label}: {}", words.quoted.with(&[("text", &excerpt)])),
            }
        };
        let mut lines: Vec<String> = posts.iter().take(MAX_POSTS_NAMED).map(name).collect();
        let more = posts.len() - lines.len();
        lines.extend((more > 0).then(|| format!("- {}", words.more.with(&[("number", &more.to_string())]))));
        lines.join("\n")
    }
}
