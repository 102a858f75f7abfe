//! Numbers and reasons as people say them. The window and the command line both speak through this.

use crate::outcome::{Assessment, Ground, Outcome};
use crate::verdict::Reason;

/// "1 post", "3 posts".
pub fn count(number: impl TryInto<u64>, noun: &str) -> String {
    match number.try_into().unwrap_or(0) {
        1 => format!("1 {noun}"),
        number => format!("{number} {noun}s"),
    }
}

/// A length of time in its largest sensible unit, rounded down.
pub fn span(seconds: i64) -> String {
    match seconds {
        ..60 => "under a minute".into(),
        60..7_200 => count(seconds / 60, "minute"),
        7_200..172_800 => count(seconds / 3_600, "hour"),
        172_800..63_072_000 => count(seconds / 86_400, "day"),
        _ => count(seconds / 31_536_000, "year"),
    }
}

/// A threshold, in the largest unit that leaves nothing over.
pub fn exact_span(seconds: i64) -> String {
    let units = [(86_400, "day"), (3_600, "hour"), (60, "minute")];
    let (unit, noun) = units.into_iter().find(|(unit, _)| seconds % unit == 0).unwrap_or((1, "second"));
    count(seconds / unit, noun)
}

/// "a", "a and b", "a, b and c".
pub fn list(parts: &[String]) -> String {
    match parts {
        [] => String::new(),
        [only] => only.clone(),
        [first @ .., last] => format!("{} and {last}", first.join(", ")),
    }
}

/// The clause with a capital and a full stop.
pub fn sentence(clause: &str) -> String {
    let mut chars = clause.chars();
    chars.next().map(|first| format!("{}{}.", first.to_uppercase(), chars.as_str())).unwrap_or_default()
}

impl Reason {
    /// For a moderator, as a clause.
    pub fn explain(&self) -> String {
        match self {
            Self::UnknownAuthor => "nothing is known about the author".into(),
            Self::Spammer => "the account is marked as a spammer".into(),
            Self::AccountTooNew { age_seconds, wait_seconds } => {
                format!(
                    "the account was {} old (the minimum is {})",
                    span(*age_seconds),
                    exact_span(age_seconds + wait_seconds)
                )
            }
            Self::UnknownAge => "the account's age is unknown".into(),
            Self::LowReputation { reputation, minimum } => {
                format!("its reputation is {reputation} (the minimum is {minimum})")
            }
            Self::UnknownReputation => "its reputation is unknown".into(),
            Self::AwaitingApproval => "nobody has approved this account yet".into(),
            Self::EditedAfterApproval => {
                "a link was added or the words were rewritten after it had passed".into()
            }
            Self::ByModerator => "a moderator decided so".into(),
            Self::StillHidden => "a hold on the server has not been released".into(),
            Self::PlatformQueue => "the server's own queue asks for approval".into(),
        }
    }
}

impl Ground {
    /// For a moderator, as a clause.
    pub fn explain(&self) -> String {
        match self {
            Self::Local => "it is a member here".into(),
            Self::Followed { followers: 1 } => "a member follows it".into(),
            Self::Followed { followers } => format!("{followers} members follow it"),
            Self::Interacted => "it has dealings with members".into(),
            Self::Trusted => "it is a moderator, verified or approved".into(),
            Self::SuspendedAtHome => "it is suspended already, probably by its home server".into(),
            Self::RuleMatched { rule } => format!(
                "it meets the rule of {} ({} local) and {}",
                count(rule.reporters, "reporter"),
                rule.local_reporters,
                count(rule.same_posts, "identical post")
            ),
            Self::KnownPhrase { phrase } => format!("it uses the known phrase “{phrase}”"),
            Self::NoEvidence => "no rule or phrase matches".into(),
            Self::TooFewReporters { minimum } => format!(
                "fewer than {} reported it as spam",
                match minimum {
                    1 => "1 person".to_owned(),
                    _ => format!("{minimum} people"),
                }
            ),
            Self::SafeguardUnknown => "it is not known whether members follow it or deal with it".into(),
        }
    }
}

impl Assessment {
    pub fn explain(&self) -> String {
        let grounds = self.reasons.iter().map(Ground::explain).collect::<Vec<_>>().join(", and ");
        match self.outcome {
            Outcome::Protected => format!("Only a person may act, because {grounds}."),
            Outcome::CleanUp => format!("The reports can be closed: {grounds}."),
            Outcome::Suspend => {
                format!("Plain spam by the rules: {grounds}. No member follows it or deals with it.")
            }
            Outcome::Review if self.reporters == 0 => "It is not about spam, so no rule applies.".into(),
            Outcome::Review => format!("It needs your judgement: {grounds}."),
        }
    }
}
