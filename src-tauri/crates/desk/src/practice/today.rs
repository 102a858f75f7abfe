//! The script of what waits in a practice community's queue. Its lines, where AGO is like `40m`, `3h` or `2d`:
//!
//! ```text
//! account AGO NAME FACT… | display name
//! applicant AGO NAME | why they want to join
//! topic AGO NAME | title | text
//! reply AGO NAME | text                  two spaces before it for each level below the first
//! report AGO NAME TARGET CATEGORY POSTS [dismissed] | comment
//! appeal AGO NAME | text
//! decided AGO NAME warn|limit|lift | text
//! flood AGO NAME SERVER=ACCOUNTS… | text  throwaway accounts that each write it once; NAME reports some
//! + …                                    more about the line before: see `extras`
//! ```

use super::dice::Dice;
use super::{Practice, Source, account, extras};
use anteroom_engine::model::{Account, Approval, Followers, PostId, Report, SanctionKind, SignUp, Time};
use anteroom_engine::plan::Intent;
use chrono::TimeDelta;

pub(super) fn play(practice: &mut Practice, source: Source, now: Time) {
    // The topic, and the latest reply at each level below it.
    let mut branch: Vec<PostId> = Vec::new();
    for line in source.lines("today") {
        let (words, text) = split(line);
        if words[0] == "+" {
            extras::add(practice, &words[1..], text, now);
            continue;
        }
        let (name, at) = (words[2], now - ago(words[1]));
        match words[0] {
            "account" => {
                let display_name = (!text.is_empty()).then(|| text.to_owned());
                let mut account = Account { display_name, ..account(name, at) };
                words[3..].iter().for_each(|fact| note(&mut account, fact));
                practice.batch.accounts.push(account);
            }
            "applicant" => {
                let sign_up = Some(SignUp { pending: true, reason: text.to_owned() });
                practice.batch.accounts.push(Account { sign_up, email_verified: true, ..account(name, at) });
            }
            "topic" => {
                let (title, text) = text.split_once('|').expect("a title and a text");
                branch = vec![practice.topic(name, at, title.trim(), text.trim()).id.clone()];
            }
            "reply" => {
                branch.truncate(1 + (line.len() - line.trim_start().len()) / 2);
                let post = practice.reply(branch.last().expect("a topic comes first"), name, at, text);
                branch.push(post.id.clone());
            }
            "report" => {
                let attached = words[5].parse().expect("a number of posts");
                let report = practice.report(name, words[3], at, words[4], attached);
                report.comment = text.to_owned();
                if words.get(6) == Some(&"dismissed") {
                    (report.resolved, report.upheld) = (true, Some(false));
                }
            }
            "appeal" => practice.appeal(name, at, text),
            "decided" => practice.past.push((at, name.into(), intent(words[3], text))),
            "flood" => flood(practice, name, &words[3..], text, at),
            other => panic!("a practice script has no line that starts with {other}"),
        }
    }
}

/// The words before a line's first bar, and the text after it.
pub(super) fn split(line: &str) -> (Vec<&str>, &str) {
    let (head, text) = line.split_once('|').unwrap_or((line, ""));
    (head.split_whitespace().collect(), text.trim())
}

pub(super) fn ago(word: &str) -> TimeDelta {
    let (number, unit) = word.split_at(word.len() - 1);
    let minutes = match unit {
        "d" => 24 * 60,
        "h" => 60,
        _ => 1,
    };
    TimeDelta::minutes(minutes * number.parse::<i64>().expect("a time such as 3h"))
}

fn note(account: &mut Account, fact: &str) {
    match fact.split_once('=').unwrap_or((fact, "")) {
        ("reputation", number) => account.reputation = number.parse().ok(),
        ("followers", number) => {
            account.followers = number.parse().map_or(Followers::Unknown, Followers::Count)
        }
        ("stranger", _) => (account.followers, account.dealings) = (Followers::Count(0), Some(false)),
        ("suspended_at_home", _) => account.suspended_at_home = true,
        ("spammer", _) => account.approval = Approval::Spammer,
        ("undated", _) => account.created_at = None,
        _ => panic!("a practice account has no fact called {fact}"),
    }
}

fn intent(word: &str, text: &str) -> Intent {
    match word {
        "warn" => Intent::Sanction { sanction: SanctionKind::Warn, text: text.into() },
        "limit" => Intent::Sanction { sanction: SanctionKind::Limit, text: text.into() },
        "lift" => Intent::LiftSanction { sanction: SanctionKind::Limit },
        _ => panic!("a practice script has no decision called {word}"),
    }
}

fn flood(practice: &mut Practice, reporter: &str, servers: &[&str], text: &str, start: Time) {
    const LETTERS: &[u8] = b"bcdfghjkmnpqrstvwxz23456789";
    const REPORTED_ONE_IN: usize = 4;
    let mut dice = Dice::new(servers.len() as u64);
    let homes = servers.iter().flat_map(|word| {
        let (server, accounts) = word.split_once('=').expect("a server and a number of accounts");
        std::iter::repeat_n(server, accounts.parse().expect("a number of accounts"))
    });
    for (number, server) in homes.enumerate() {
        let local_name: String = (0..8).map(|_| char::from(LETTERS[dice.below(LETTERS.len())])).collect();
        let (name, at) = (format!("{local_name}@{server}"), start + dice.hours(0.0, 1.2));
        let mut account = account(&name, at - dice.hours(0.1, 3.0));
        note(&mut account, "stranger");
        practice.batch.accounts.push(account);
        practice.topic(&name, at, "", &dice.vary(text));
        if number % REPORTED_ONE_IN == 0 {
            practice.report(reporter, &name, at + dice.hours(0.1, 0.5), Report::SPAM, 1);
        }
    }
}
