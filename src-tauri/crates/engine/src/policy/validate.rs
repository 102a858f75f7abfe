//! The ranges a policy must stay in.

use super::{Policy, PolicyError};
use crate::capabilities::Capabilities;
use crate::text::phrase::{MIN_LETTERS, WIDE_LETTER, first_release_length, length};
use crate::{messages, text};

/// A comparable phrase of this many bytes is long enough, in any script.
pub const MIN_PHRASE_BYTES: usize = 12;
const MAX_PHRASES: usize = 10_000;
const MAX_PHRASE_LETTERS: usize = 2_000;
const MAX_RULES: usize = 50;

fn within(key: &str, value: impl Into<f64>, low: f64, high: f64) -> Result<(), PolicyError> {
    let value = value.into();
    if (low..=high).contains(&value) {
        Ok(())
    } else {
        Err(PolicyError(format!("{key} is {value}, and must be from {low} to {high}")))
    }
}

impl Policy {
    pub fn validate(&self) -> Result<(), PolicyError> {
        let Policy { gate, appeals, reports, autopilot, .. } = self;
        within("gate.min_account_age_days", gate.min_account_age_days, 0.0, 36_500.0)?;
        within("gate.min_reputation", gate.min_reputation, -1e9, 1e9)?;
        within("appeals.window_hours", appeals.window_hours, 0.0, 87_600.0)?;
        within("reports.min_reporters", reports.min_reporters, 1.0, 10_000.0)?;
        // Some servers turn a ban of over ten years into a permanent one.
        within("reports.sanction_days", reports.sanction_days, 1.0, 3_000.0)?;
        within("autopilot.max_holds_per_hour", autopilot.max_holds_per_hour, 0.0, 1e6)?;
        within("autopilot.max_suspensions_per_hour", autopilot.max_suspensions_per_hour, 0.0, 1e6)?;
        within("the number of reports.rules", reports.rules.len() as f64, 0.0, MAX_RULES as f64)?;
        for (rule, number) in reports.rules.iter().zip(1..) {
            let key = |name| format!("{name} in rule {number} of reports.rules");
            within(&key("reporters"), rule.reporters, 1.0, 10_000.0)?;
            within(&key("local_reporters"), rule.local_reporters, 0.0, 10_000.0)?;
            within(&key("same_posts"), rule.same_posts, 0.0, 10_000.0)?;
        }
        within("the number of reports.phrases", reports.phrases.len() as f64, 0.0, MAX_PHRASES as f64)?;
        reports.phrases.iter().try_for_each(|phrase| Self::validate_phrase(phrase))?;
        messages::validate(&self.messages)
    }

    pub fn validate_phrase(phrase: &str) -> Result<(), PolicyError> {
        let comparable = text::comparable(phrase);
        let letters = comparable.chars().count();
        if (length(&comparable) >= MIN_LETTERS && letters <= MAX_PHRASE_LETTERS)
            || (MIN_PHRASE_BYTES..=MAX_PHRASE_LETTERS).contains(&first_release_length(phrase))
        {
            return Ok(());
        }
        let fault = if letters > MAX_PHRASE_LETTERS {
            format!("is longer than {MAX_PHRASE_LETTERS} letters")
        } else if letters > 0 && comparable.chars().all(text::is_wide) {
            format!(
                "is too broad: a phrase needs {} characters, and this has {letters}",
                MIN_LETTERS / WIDE_LETTER
            )
        } else {
            let has = length(&comparable);
            format!("is too broad: a phrase needs {MIN_LETTERS} letters, counting spaces, and this has {has}")
        };
        Err(PolicyError(format!("reports.phrases: \"{}\" {fault}", text::shorten(phrase, 60))))
    }

    /// Also refuses what the community's platform rules out.
    pub fn validate_for(&self, capabilities: &Capabilities) -> Result<(), PolicyError> {
        if capabilities.members_are_local && !self.reports.protect_local {
            return Err(PolicyError(format!(
                "reports.protect_local cannot be switched off on {}: only a person may act on a member",
                capabilities.platform
            )));
        }
        self.validate()
    }
}
