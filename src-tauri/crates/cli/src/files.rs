//! `check`, `import`, `export` and `practice`.

use crate::arguments::{File, Import};
use crate::output::{Output, closed_pipe, note, word};
use anteroom_desk::connectors::files::{Gap, ReadOptions, read_text};
use anteroom_desk::engine::policy::Policy;
use anteroom_desk::engine::verdict::Status;
use anteroom_desk::engine::wording::{count, list, span};
use anteroom_desk::learning::{Looks, Score};
use anteroom_desk::{Checked, Desk, Error, ErrorCode, Event, FileImport, Result};
use indicatif::{ProgressBar, ProgressStyle};
use serde_json::{Value, json};
use std::path::Path;

/// `--encoding` may be meant for another file of the same command, and would garble one that is in UTF-8.
fn policy_text(path: &Path, options: &ReadOptions) -> Result<String> {
    let utf8 = ReadOptions { encoding: Some("utf-8".into()), ..ReadOptions::default() };
    match read_text(path, &utf8) {
        Ok(text) if !text.contains('\0') => Ok(text),
        _ => Ok(read_text(path, options)?),
    }
}

fn with_text(policy: &Policy, text: &str, path: &Path) -> Result<Policy> {
    policy.with_toml(text).map_err(|error| Error::bad_input(format!("{}: {error}", path.display())))
}

pub fn with_policy_file(policy: &Policy, path: &Path, options: &ReadOptions) -> Result<Policy> {
    with_text(policy, &policy_text(path, options)?, path)
}

/// The text of `--policy`, and the defaults as it changes them.
fn settings_of(file: &File, options: &ReadOptions) -> Result<(String, Policy)> {
    let Some(path) = &file.policy else { return Ok(Default::default()) };
    let text = policy_text(path, options)?;
    with_text(&Policy::default(), &text, path).map(|policy| (text, policy))
}

fn tell(notes: &[String]) {
    notes.iter().for_each(|text| note(text));
    if notes.iter().any(|text| Gap::names_columns(text)) {
        note("To read one of those, add --column date=NAME, --column thread=NAME or --column text=NAME.");
    }
}

pub fn check(file: &File, out: Output) -> Result<()> {
    let choices = file.choices()?;
    let checked = anteroom_desk::check_with(&file.file, &choices, settings_of(file, &choices.options)?.1)?;
    tell(&checked.notes);
    out.print(&checked, || describe(&checked))
}

pub async fn check_learned(desk: &Desk, file: &File, community: &str, out: Output) -> Result<()> {
    let choices = file.choices()?;
    let policy = settings_of(file, &choices.options)?.1;
    let community = desk.find_community(community).await?;
    let (checked, scores) = desk.check_learned(&file.file, &choices, policy, community).await?;
    tell(&checked.notes);
    let mut value = json!(checked);
    for (post, score) in value["posts"].as_array_mut().into_iter().flatten().zip(&scores) {
        add_score(post, score);
    }
    out.print(&value, || [describe(&checked), describe_scores(&checked, &scores)].concat())
}

pub fn add_score(value: &mut Value, score: &Score) {
    value["spam_score"] = json!(score.spam_score);
    value["looks"] = json!(score.looks);
}

fn describe_scores(checked: &Checked, scores: &[Score]) -> Vec<String> {
    let accused = checked.posts.iter().zip(scores).filter(|(_, score)| score.looks == Looks::Spam);
    let mut lines: Vec<String> = accused
        .map(|(post, score)| {
            format!("{:14} {} by {}: {:.2}", "like spam", post.id, post.author, score.spam_score)
        })
        .collect();
    let [spam, fine, unsure] = [Looks::Spam, Looks::Fine, Looks::Unsure]
        .map(|looks| scores.iter().filter(|score| score.looks == looks).count());
    lines.extend(
        (!scores.is_empty())
            .then(|| format!("By what was learnt: {spam} like spam, {fine} fine and {unsure} unsure.")),
    );
    lines
}

fn describe(Checked { posts, accounts, waves, .. }: &Checked) -> Vec<String> {
    let mut lines = Vec::new();
    for post in posts.iter().filter(|post| post.status != Status::Approved) {
        let wait = post
            .wait_seconds
            .map(|seconds| format!(" (old enough in {})", span(seconds)))
            .unwrap_or_default();
        lines.push(format!(
            "{:14} {} by {}: {}{wait}",
            word(&post.status),
            post.id,
            post.author,
            post.reasons.join(", ")
        ));
    }
    lines.extend(
        accounts
            .iter()
            .map(|account| format!("{:14} {}: {}", word(&account.outcome), account.id, account.explanation)),
    );
    for wave in waves {
        let ids: Vec<&str> = wave.posts.iter().take(3).map(|id| id.0.as_str()).collect();
        lines.push(format!("{:14} {}, such as {}", "wave", count(wave.posts.len(), "post"), ids.join(", ")));
    }
    let statuses = [Status::Approved, Status::Held, Status::PendingReview, Status::Spam, Status::Rejected];
    let totals =
        statuses.map(|status| (posts.iter().filter(|post| post.status == status).count(), word(&status)));
    let totals: Vec<String> = totals
        .iter()
        .filter(|(posts, _)| *posts > 0)
        .map(|(posts, status)| format!("{posts} {status}"))
        .collect();
    let totals = if totals.is_empty() { String::new() } else { format!(" ({})", list(&totals)) };
    lines.push(format!(
        "{}{totals}, {}, {}.",
        count(posts.len(), "post"),
        count(accounts.len(), "reported account"),
        count(waves.len(), "wave")
    ));
    lines
}

pub async fn import(desk: &Desk, Import { file, community }: Import, out: Output) -> Result<()> {
    let mut request = FileImport::default();
    request.choices = file.choices()?;
    request.settings = settings_of(&file, &request.choices.options)?.0;
    (request.path, request.community) = (file.file, community.clone());
    // It draws only on a terminal.
    let bar = ProgressBar::new(100).with_style(
        ProgressStyle::with_template("Importing {wide_bar} {percent}%").expect("a fixed template"),
    );
    let mut events = desk.subscribe();
    let mut importing = std::pin::pin!(desk.import_with(request));
    let imported = loop {
        tokio::select! {
            imported = &mut importing => break imported,
            Ok(()) = tokio::signal::ctrl_c() => desk.cancel_import().await?,
            event = events.recv() => if let Ok(Event::Importing { fraction }) = event {
                bar.set_position((fraction * 100.0) as u64);
            },
        }
    };
    bar.finish_and_clear();
    let imported = imported?;
    tell(&imported.notes);
    let counts = [
        count(imported.posts, "post"),
        count(imported.accounts, "account"),
        count(imported.reports, "report"),
    ];
    let mut value =
        json!({ "accounts": imported.accounts, "posts": imported.posts, "reports": imported.reports });
    if !imported.notes.is_empty() {
        value["notes"] = json!(imported.notes);
    }
    out.print(&value, || vec![format!("Imported {} into {community}.", list(&counts))])
}

pub async fn export(desk: &Desk, community: &str) -> Result<()> {
    let exported = desk.export(desk.find_community(community).await?, std::io::stdout()).await;
    exported.map_err(|error| if error.code == ErrorCode::Cancelled { closed_pipe() } else { error })
}

pub async fn practice(desk: &Desk, remove: bool, out: Output) -> Result<()> {
    if !remove {
        desk.add_practice().await?;
    } else if let Some(kept) = desk.remove_invented().await? {
        note(&format!("{kept} The command for that is: anteroom disconnect NAME --erase"));
    }
    crate::read::communities(desk, out).await
}
