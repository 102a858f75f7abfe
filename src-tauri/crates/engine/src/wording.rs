//! Numbers and reasons as people say them. The window and the command line both speak through this.

use crate::outcome::{Assessment, Ground, Outcome};
use crate::policy::ReportRule;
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
                format!("their reputation is {reputation} (the minimum is {minimum})")
            }
            Self::UnknownReputation => "their reputation is unknown".into(),
            Self::AwaitingApproval => "nobody has approved this account yet".into(),
            Self::EditedAfterApproval => {
                "a link was added or the words were rewritten after it was let through".into()
            }
            Self::ByModerator => "that was a moderator's decision".into(),
            Self::StillHidden => "an earlier hold is still in force on the server".into(),
            Self::PlatformQueue => "the server is keeping it for approval".into(),
        }
    }
}

/// "1 person", "3 people".
fn people(number: u32) -> String {
    if number == 1 { "1 person".into() } else { format!("{number} people") }
}

impl ReportRule {
    /// What it takes, as a clause: "at least 3 members reported 3 or more identical posts".
    pub fn in_words(&self) -> String {
        let who = match (self.reporters, self.local_reporters) {
            (all, 0) => format!("at least {}", people(all)),
            (all, local) if local >= all => format!("at least {}", count(local, "member")),
            (all, 1) => format!("at least {}, 1 of them a member,", people(all)),
            (all, local) => format!("at least {}, {local} of them members,", people(all)),
        };
        match self.same_posts {
            0 => format!("{who} reported them"),
            1 => format!("{who} reported a post"),
            posts => format!("{who} reported {posts} or more identical posts"),
        }
    }
}

impl Ground {
    /// For a moderator, as a clause.
    pub fn explain(&self) -> String {
        match self {
            Self::Local => "they are a member here".into(),
            Self::Followed { followers: 1 } => "a member follows them".into(),
            Self::Followed { followers } => format!("{followers} members follow them"),
            Self::Interacted => "they are known to members here".into(),
            Self::Trusted => "they are trusted here".into(),
            Self::SuspendedAtHome => "they are suspended already, probably by their own server".into(),
            Self::RuleMatched { rule } => rule.in_words(),
            Self::KnownPhrase { phrase } => format!("they used the known phrase “{phrase}”"),
            Self::NoEvidence => "none of your spam rules or phrases matches".into(),
            Self::TooFewReporters { minimum: ..=1 } => "nobody reported them as spam".into(),
            Self::TooFewReporters { minimum } => format!("fewer than {minimum} people reported them as spam"),
            Self::SafeguardUnknown => "it is not known whether members follow or talk to them".into(),
        }
    }
}

impl Assessment {
    pub fn explain(&self) -> String {
        self.explain_by(&self.reasons.iter().map(Ground::explain).collect::<Vec<_>>())
    }

    pub(crate) fn explain_by(&self, grounds: &[String]) -> String {
        let grounds = match grounds {
            [first, second] => format!("{first}, and {second}"),
            _ => list(grounds),
        };
        match self.outcome {
            Outcome::Protected | Outcome::Review if self.reporters == 0 => {
                "This is not about spam, so it is for you to judge.".into()
            }
            Outcome::Protected => format!("The autopilot leaves this to you, because {grounds}."),
            Outcome::CleanUp => format!("The reports can be closed: {grounds}."),
            Outcome::Suspend => {
                format!("Spam by your rules: {grounds}. No member follows or talks to them.")
            }
            Outcome::Review => format!("This is for you to judge: {grounds}."),
        }
    }
}
