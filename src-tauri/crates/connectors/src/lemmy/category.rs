//! Lemmy's reports have only a free-text reason. The autopilot may act on a spam report and close it unread,
//! so a reason counts as spam only if it says that, briefly, and nothing worse.

use anteroom_engine::model::Report;

const OTHER: &str = "other";
const MOST_WORDS: usize = 20;
const SPAM: [&str; 13] = [
    "spam",
    "spams",
    "spammer",
    "spammers",
    "spamming",
    "spammed",
    "spammy",
    "spambot",
    "spambots",
    "спам",
    "спамер",
    "スパム",
    "pourriel",
];
const DENIALS: [&str; 21] = [
    "not", "no", "non", "never", "isnt", "arent", "wasnt", "aint", "dont", "doesnt", "hardly", "unsure",
    "maybe", "but", "nicht", "kein", "keine", "pas", "não", "geen", "не",
];
/// Beginnings of words that tell of harm, or of a quarrel about who is a spammer.
const GRAVER: [&str; 27] = [
    "abus",
    "harass",
    "threat",
    "hate",
    "racis",
    "sexis",
    "nazi",
    "slur",
    "insult",
    "bully",
    "stalk",
    "dox",
    "csam",
    "child",
    "minor",
    "illegal",
    "violen",
    "gore",
    "suicid",
    "kill",
    "transphob",
    "homophob",
    "imperson",
    "accus",
    "call",
    "false",
    "wrongly",
];

pub(super) fn category(reason: &str) -> &'static str {
    let reason = reason.to_lowercase().replace(['\'', '’'], "");
    let words: Vec<&str> = reason.split(|c: char| !c.is_alphanumeric()).filter(|w| !w.is_empty()).collect();
    let says_more = |word: &&str| DENIALS.contains(word) || GRAVER.iter().any(|stem| word.starts_with(stem));
    let plain = words.len() <= MOST_WORDS && !reason.contains(['?', '？']) && !words.iter().any(says_more);
    if plain && words.iter().any(|word| SPAM.contains(word)) { Report::SPAM } else { OTHER }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_reason_that_plainly_says_spam_is_spam() {
        for reason in
            ["spam", "SPAM!!", "This is spam.", "crypto spam-bot", "Spammer, same link everywhere", "спам"]
        {
            assert_eq!(category(reason), Report::SPAM, "{reason}");
        }
    }

    #[test]
    fn denial_doubt_and_anything_graver_go_to_a_person() {
        let reasons = [
            "",
            "rude",
            "not spam",
            "This isn’t spam, only off topic",
            "kein Spam",
            "spam?",
            "Spam or Abuse",
            "spam and threats against me",
            "keeps calling me a spammer",
            "antispam rant",
            &format!("spam {}", "and then ".repeat(12)),
        ];
        for reason in reasons {
            assert_eq!(category(reason), OTHER, "{reason}");
        }
    }
}
