//! A policy's settings as the window names them. Files and the command line go by their keys.

use super::{CleanUp, NoticeStyle, Policy, PolicyError};
use crate::wording::{count, sentence};

const LABELS: [(&str, &str); 26] = [
    ("gate.enabled", "Use the gate"),
    ("gate.min_account_age_days", "Minimum account age"),
    ("gate.check_reputation", "Check reputation"),
    ("gate.min_reputation", "Minimum reputation"),
    ("gate.exempt_comments", "Let comments skip the gate"),
    ("gate.trust_email_verified", "Trust a verified e-mail address"),
    ("gate.trust_phone_verified", "Trust a verified phone number"),
    ("approval.enabled", "Every account needs one approval"),
    ("approval.notice", "Catch-up notice"),
    ("appeals.enabled", "Take appeals"),
    ("appeals.window_hours", "Time to appeal"),
    ("reports.min_reporters", "Fewest reporters for any suspension"),
    ("reports.protect_local", "Keep the autopilot off this server's own accounts"),
    ("reports.clean_up", "Already suspended on their own server"),
    ("reports.sanction_days", "Length of a sanction"),
    ("reports.phrases", "Known phrases"),
    ("reports.rules", "Report rules"),
    ("autopilot.hold", "Hold posts without asking"),
    ("autopilot.suspend", "Act on plain spam without asking"),
    ("autopilot.max_holds_per_hour", "Most holds in an hour"),
    ("autopilot.max_suspensions_per_hour", "Most suspensions in an hour"),
    ("autopilot.accept_none_seen", "“No followers seen” is enough"),
    ("messages.hold", "The message to the author of a held post"),
    ("messages.appeal_granted", "The message when an appeal is granted"),
    ("messages.appeal_refused", "The message when an appeal is refused"),
    ("messages.notice", "The catch-up notice's text"),
];
const RULE_LABELS: [(&str, &str); 3] = [
    ("local_reporters in rule", "the number of members in rule"),
    ("reporters in rule", "the number of reporters in rule"),
    ("same_posts in rule", "the number of identical posts in rule"),
];

impl PolicyError {
    /// The same, with each key replaced by the setting's name.
    pub fn in_words(&self) -> String {
        let message = self.0.replace(" of reports.rules is", " is");
        LABELS.iter().chain(&RULE_LABELS).fold(message, |message, (key, label)| message.replace(key, label))
    }
}

impl Policy {
    /// [`Policy::differences`] for people: each setting's name, and its value here and in `other`.
    pub fn differences_in_words(&self, other: &Policy) -> Vec<(String, String, String)> {
        let in_words = |(key, from, to): (String, String, String)| {
            let label =
                LABELS.iter().find(|(known, _)| *known == key).map_or(key.as_str(), |(_, label)| label);
            (label.to_owned(), self.value_in_words(&key, from), other.value_in_words(&key, to))
        };
        self.differences(other).into_iter().map(in_words).collect()
    }

    /// `written` is the value in TOML.
    fn value_in_words(&self, key: &str, written: String) -> String {
        let with_unit = |unit: &str| format!("{written} {unit}{}", if written == "1" { "" } else { "s" });
        match key {
            "gate.min_account_age_days" | "reports.sanction_days" => with_unit("day"),
            "appeals.window_hours" => with_unit("hour"),
            "approval.notice" => match self.approval.notice {
                NoticeStyle::Link => "Link to the post".into(),
                NoticeStyle::FullText => "Link and folded text".into(),
                NoticeStyle::Off => "None".into(),
            },
            "reports.clean_up" => match self.reports.clean_up {
                CleanUp::CloseReports => "Close their reports".into(),
                CleanUp::Suspend => "Suspend them here too".into(),
            },
            "reports.phrases" => count(self.reports.phrases.len(), "phrase"),
            "reports.rules" if self.reports.rules.is_empty() => "None".into(),
            "reports.rules" => self
                .reports
                .rules
                .iter()
                .map(|rule| sentence(&rule.in_words()))
                .collect::<Vec<_>>()
                .join("\n"),
            "messages.hold" => self.messages.hold.clone(),
            "messages.appeal_granted" => self.messages.appeal_granted.clone(),
            "messages.appeal_refused" => self.messages.appeal_refused.clone(),
            "messages.notice" => self.messages.notice.clone(),
            _ if written == "true" => "On".into(),
            _ if written == "false" => "Off".into(),
            _ => written,
        }
    }
}
