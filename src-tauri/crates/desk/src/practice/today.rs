//! The script of what waits in a practice community's queue. Its lines, where AGO is like `40m`, `3h` or `2d`:
//!
//! ```text
//! account AGO NAME FACT… | display name
//! topic AGO NAME | title | text
//! reply AGO NAME | text                  two spaces before it for each level below the first
//! image AGO NAME | blurhash              a reply with no text
//! report AGO NAME TARGET CATEGORY POSTS [dismissed] | comment
//! appeal AGO NAME | text
//! ```

use super::{Practice, Source, account};
use anteroom_engine::model::{Account, Followers, Media, PostId, Time};
use chrono::TimeDelta;

pub(super) fn play(practice: &mut Practice, source: Source, now: Time) {
    // The topic, and the latest reply at each level below it.
    let mut branch: Vec<PostId> = Vec::new();
    for line in source.lines("today") {
        let (head, text) = line.split_once('|').unwrap_or((line, ""));
        let (words, text): (Vec<&str>, _) = (head.split_whitespace().collect(), text.trim());
        let (name, at) = (words[2], now - ago(words[1]));
        match words[0] {
            "account" => {
                let display_name = (!text.is_empty()).then(|| text.to_owned());
                let mut account = Account { display_name, ..account(name, at) };
                words[3..].iter().for_each(|fact| note(&mut account, fact));
                practice.batch.accounts.push(account);
            }
            "topic" => {
                let (title, text) = text.split_once('|').expect("a title and a text");
                branch = vec![practice.topic(name, at, title.trim(), text.trim()).id.clone()];
            }
            kind @ ("reply" | "image") => {
                branch.truncate(1 + (line.len() - line.trim_start().len()) / 2);
                let post = practice.reply(branch.last().expect("a topic comes first"), name, at, text);
                if kind == "image" {
                    let blurhash = Some(std::mem::take(&mut post.content));
                    post.media.push(Media { blurhash, ..Media::default() });
                }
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
            other => panic!("a practice script has no line that starts with {other}"),
        }
    }
}

fn ago(word: &str) -> TimeDelta {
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
        ("undated", _) => account.created_at = None,
        _ => panic!("a practice account has no fact called {fact}"),
    }
}
