//! The forum's own approval queue: whether it is on, and why it has an item.
//!
//! Only an admin can read the settings. Staff see a count of queued posts on a topic while some rule is on, without
//! being told which, so a single watched word looks the same as the approval of first posts.

use super::api::Forum;
use super::pull::{HOUR, Round};
use super::queue::{Item, Kind, Score};
use super::shapes::Topic;
use crate::Failure;
use anteroom_engine::model::Post;
use anteroom_engine::text;
use serde_json::Value;

const APPROVAL_EVERY: i64 = 6 * HOUR;

/// For the sign-in, and for wherever holds are switched on.
pub(super) fn advice(seems_on: Option<bool>) -> String {
    let state = match seems_on {
        Some(true) => {
            "It seems to be on here, but Anteroom cannot see for which posts. To be sure that it covers newcomers, ask"
        }
        Some(false) => "It seems to be off here. Ask",
        None => "Anteroom cannot tell yet whether it is on here. If not, ask",
    };
    format!(
        "The forum's own approval queue is the better way to hold newcomers' posts: nothing is ever public, it works \
         while Anteroom is closed, and you decide its items here. {state} an admin to set “approve post count” \
         (approve_post_count, in the site settings) to 1 or more."
    )
}

impl Forum {
    /// A category's rule can show on its own topics, so one topic without the count outweighs those with it.
    pub fn note_approval(&self, topic: &Topic) {
        if let Ok(mut seen) = self.approval_seen.lock()
            && !topic.is_private()
        {
            *seen = Some(topic.queued_posts_count.is_some() && *seen != Some(false));
        }
    }

    /// By the topics read since this connector was opened.
    pub fn approval_seems_on(&self) -> Option<bool> {
        *self.approval_seen.lock().ok()?
    }

    /// It is only advice, so a forum that does not answer still lets the moderator in.
    pub async fn look_for_approval(&self) -> Option<bool> {
        let latest: Value = self.find("/posts.json", &[]).await.ok()??;
        self.topic_near(latest["latest_posts"][0]["topic_id"].as_i64()?, 1).await.ok()?;
        self.approval_seems_on()
    }
}

impl Round<'_> {
    pub async fn read_approval(&mut self) -> Result<(), Failure> {
        if !(self.is_due("approval", APPROVAL_EVERY) || self.is_unswept("approval")) {
            return Ok(());
        }
        if self.forum.approval_seems_on().is_none() {
            let Some(listed) = self.facts.posts.values().rfind(|post| post.topic_title.is_some()) else {
                return Ok(());
            };
            match self.forum.topic_near(listed.topic_id, 1).await {
                Ok(_) | Err(Failure::Unsure(_) | Failure::Refused(_)) => {}
                Err(failure) => return Err(failure),
            }
        }
        self.mark_read("approval");
        Ok(())
    }
}

fn rule_in_words(rule: &str) -> Option<&'static str> {
    Some(match rule {
        "post_count" => "everybody's first posts need approval",
        "trust_level" | "group" => "its author is not among those who may post without approval",
        "new_topics_unless_trust_level" | "new_topics_unless_allowed_groups" => {
            "its author is not among those who may start topics without approval"
        }
        "fast_typer" => "it is a first post that was typed too fast, or pasted",
        "auto_silence_regex" => "it is a first post that matches a pattern set by an admin",
        "watched_word" => "it contains a watched word",
        "staged" => "it came by e-mail from somebody without an account",
        "category" => "posts in its category need approval",
        "contains_media" => "it contains media",
        "email_spam" => "it came by e-mail, marked as spam",
        "email_auth_res_enqueue" => "it came by e-mail, and the sender's address may be forged",
        "queued_by_staff" => "a moderator queued it for review",
        "suspect_user" => "they filled in their profile without reading anything",
        _ => return None,
    })
}

impl Score {
    /// Old forums, and plugins' rules, give only a sentence in the forum's language.
    fn reason_in_words(&self) -> Option<String> {
        self.reason_type.as_deref().and_then(rule_in_words).map(str::to_owned).or_else(|| {
            let said = text::plain(&Post { content: self.reason.clone()?, ..Post::default() });
            Some(format!("of this rule: “{}”", text::one_line(&said, 200)))
        })
    }
}

impl Item {
    /// Why the forum has it, as a clause.
    pub fn reason_in_words(&self) -> Option<String> {
        let waiting =
            || self.scores.iter().filter(|score| self.is_open(score) || self.kind() == Kind::Queued);
        let flagged = waiting().any(Score::is_report).then(|| "members flagged it".to_owned());
        waiting().find_map(Score::reason_in_words).or(flagged)
    }

    /// Old forums name the rule only in the sentence's link to its setting.
    pub fn is_suspicion(&self) -> bool {
        let mut rules =
            self.scores.iter().filter_map(|score| score.reason_type.as_ref().or(score.reason.as_ref()));
        self.kind() == Kind::User && rules.any(|rule| rule.contains("suspect_user"))
    }
}
