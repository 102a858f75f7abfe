//! `communities`, `queue`, `thread` and `log`.

use crate::decide::{step_json, step_lines};
use crate::files::add_score;
use crate::output::{Output, indented, minute};
use anteroom_desk::engine::model::CommunityId;
use anteroom_desk::engine::plan::StepKind;
use anteroom_desk::engine::threads::Viewer;
use anteroom_desk::engine::wording::count;
use anteroom_desk::learning::Looks;
use anteroom_desk::{Desk, EntryKind, EntryView, JournalFilter, QueueQuery, Result, Target, ThreadQuery};
use serde_json::{Value, json};
use std::collections::HashMap;

/// Deeper replies are not indented further.
const MAX_DEPTH: u32 = 12;

pub async fn optional_community(desk: &Desk, name: Option<String>) -> Result<Option<CommunityId>> {
    match name {
        Some(name) => desk.find_community(&name).await.map(Some),
        None => Ok(None),
    }
}

pub async fn community_names(desk: &Desk) -> Result<HashMap<CommunityId, String>> {
    Ok(desk
        .overview()
        .await?
        .communities
        .into_iter()
        .map(|community| (community.id, community.name))
        .collect())
}

pub async fn communities(desk: &Desk, out: Output) -> Result<()> {
    let communities = desk.overview().await?.communities;
    let value = communities.iter().map(|community| {
        let sync = community.sync.as_ref();
        json!({
            "name": community.name, "platform": community.platform, "practice": community.practice,
            "cases": community.open_cases, "waiting": community.waiting, "stopped": community.stopped,
            "synced_at": sync.and_then(|sync| sync.synced_at), "problem": sync.and_then(|sync| sync.problem.as_ref()),
        })
    });
    out.print(&json!({ "communities": value.collect::<Value>() }), || {
        let lines = communities.iter().map(|community| {
            let kind = if community.practice { "practice, invented" } else { &community.platform };
            let mut parts = vec![count(community.open_cases, "case")];
            parts.extend(
                (community.waiting > 0).then(|| format!("{} waiting", count(community.waiting, "step"))),
            );
            parts.extend(
                (community.stopped > 0).then(|| format!("{} stopped", count(community.stopped, "step"))),
            );
            if let Some(sync) = &community.sync {
                parts.push(
                    sync.synced_at.map_or("never synced".into(), |at| format!("synced {} UTC", minute(at))),
                );
                parts.extend(sync.problem.as_ref().map(|problem| problem.message.clone()));
            }
            format!("{} ({kind}): {}", community.name, parts.join(", "))
        });
        or_else(
            lines.collect(),
            "No communities yet. Try `anteroom practice`, `anteroom import` or `anteroom connect`.",
        )
    })
}

pub fn or_else(lines: Vec<String>, empty: &str) -> Vec<String> {
    if lines.is_empty() { vec![empty.to_owned()] } else { lines }
}

pub async fn queue(desk: &Desk, community: Option<String>, limit: Option<u32>, out: Output) -> Result<()> {
    let community = optional_community(desk, community).await?;
    let page = desk.queue(QueueQuery { community, limit, ..QueueQuery::default() }).await?;
    let names = community_names(desk).await?;
    let targets =
        page.rows.iter().map(|row| Target { community: row.community, account: row.account.clone() });
    let scores = desk.scores(&targets.collect::<Vec<_>>()).await?;
    let rows = || {
        let rows = page.rows.iter().zip(&scores);
        rows.filter_map(|(row, score)| Some((row, row.case.as_ref()?, names.get(&row.community)?, score)))
    };
    let cases = rows().map(|(row, case, community, score)| {
        let mut value = json!({
            "community": community, "account": row.account, "name": row.name, "posts": case.posts,
            "reports": case.reports, "urgency": case.urgency, "since": case.since, "why": case.why,
            "reasons": case.reasons.iter().map(|reason| reason.code()).collect::<Value>(),
            "held": case.held, "appeal": case.appeal, "sign_up": case.sign_up,
        });
        if let Some(assessment) = &case.assessment {
            value["outcome"] = json!(assessment.outcome);
        }
        if let Some(score) = score {
            add_score(&mut value, score);
        }
        value
    });
    out.print(&json!({ "cases": cases.collect::<Value>(), "total": page.total }), || {
        let mut lines = Vec::new();
        for (row, case, community, score) in rows() {
            let id = if row.name == row.account.0 { String::new() } else { format!(" (id {})", row.account) };
            let looks = match score.map(|score| score.looks) {
                Some(Looks::Spam) => ": looks like spam",
                Some(Looks::Fine) => ": looks fine",
                _ => "",
            };
            lines.extend([format!("{}{id} in {community}{looks}", row.name), format!("  {}", case.why)]);
            lines.extend((!row.excerpt.is_empty()).then(|| format!("  > {}", row.excerpt)));
            lines.push(String::new());
        }
        lines.push(match page.rows.len() as u32 {
            _ if page.total == 0 => "The queue is empty.".into(),
            shown if shown < page.total => format!("{shown} of {}.", count(page.total, "open case")),
            _ => format!("{}.", count(page.total, "open case")),
        });
        lines
    })
}

pub async fn thread(desk: &Desk, community: &str, thread: String, viewer: Viewer, out: Output) -> Result<()> {
    let community = desk.find_community(community).await?;
    let view = desk.thread(ThreadQuery { community, thread: thread.into(), viewer, around: None }).await?;
    if view.partial {
        crate::output::note("The thread is too long to show whole. These are its first posts.");
    }
    out.print(&json!({ "entries": view.entries.iter().map(entry_json).collect::<Value>() }), || {
        view.entries.iter().flat_map(entry_lines).collect()
    })
}

fn entry_json(entry: &EntryView) -> Value {
    let mut value =
        json!({ "kind": entry.kind, "id": entry.id, "depth": entry.depth, "created_at": entry.created_at });
    if let Some(post) = &entry.post {
        // A moderator gets the post itself, and its status says what readers get.
        value["kind"] = json!(EntryKind::Post);
        value["author"] = json!(post.author);
        value["content"] = json!(post.source);
        value["status"] = json!(post.status);
        value["held"] = json!(entry.kind == EntryKind::Placeholder && !entry.still_public);
        post.title.iter().for_each(|title| value["title"] = json!(title));
    }
    if let Some(notice) = &entry.notice {
        value["content"] = json!(notice.text);
        value["links"] = json!(notice.links);
    }
    if entry.still_public {
        value["still_public"] = json!(true);
    }
    value
}

fn entry_lines(entry: &EntryView) -> Vec<String> {
    let indent = 2 * entry.depth.min(MAX_DEPTH) as usize;
    let when = entry.created_at.map(|at| format!(", {}", minute(at))).unwrap_or_default();
    let (head, body) = match (&entry.post, &entry.notice) {
        (Some(post), _) => {
            let state = post.state.as_ref().map(|state| format!(" [{state}]")).unwrap_or_default();
            (format!("{} by {}{when}{state}", entry.id, post.author_name), post.text.as_str())
        }
        (_, Some(notice)) => {
            let links: Vec<&str> = notice.links.iter().map(|link| link.0.as_str()).collect();
            (format!("Notice{when}, linking {}", links.join(", ")), notice.text.as_str())
        }
        _ if entry.still_public => (format!("{}{when} [flagged, still public on the server]", entry.id), ""),
        _ if entry.kind == EntryKind::Placeholder => {
            (format!("{}{when} [waiting for a moderator]", entry.id), "")
        }
        _ => (format!("{}{when} [removed]", entry.id), ""),
    };
    [format!("{:indent$}{head}", "")]
        .into_iter()
        .chain(indented(body, indent + 2))
        .chain([String::new()])
        .collect()
}

pub async fn log(desk: &Desk, community: Option<String>, limit: Option<u32>, out: Output) -> Result<()> {
    let community = optional_community(desk, community).await?;
    let entries = desk.journal(JournalFilter { community, limit, ..JournalFilter::default() }).await?;
    let names = community_names(desk).await?;
    let mut explained = Vec::new();
    for entry in &entries {
        explained.push(desk.explain_steps(&entry.steps).await?);
    }
    let value = entries.iter().zip(&explained).map(|(entry, steps)| {
        let subjects = entry.subjects.iter().map(|subject| {
            json!({ "community": names.get(&subject.target.community), "account": subject.target.account, "why": subject.why })
        });
        json!({
            "decision": entry.decision, "at": entry.at, "by": if entry.automatic { "autopilot" } else { "moderator" },
            "kind": entry.kind, "summary": entry.summary, "undoes": entry.undoes, "undone_by": entry.undone_by,
            "subjects": subjects.collect::<Value>(), "steps": steps.iter().map(|step| step_json(step, &names)).collect::<Value>(),
        })
    });
    out.print(&json!({ "entries": value.collect::<Value>() }), || {
        let mut lines = Vec::new();
        for entry in &entries {
            let by = if entry.automatic { " (autopilot)" } else { "" };
            let undone = entry.undone_by.map(|by| format!(" (undone by {by})")).unwrap_or_default();
            lines.push(format!("{:>4}  {}  {}{by}{undone}", entry.decision, minute(entry.at), entry.summary));
            let why = entry
                .subjects
                .iter()
                .filter(|_| entry.automatic)
                .filter_map(|subject| subject.why.as_deref());
            lines.extend(why.flat_map(|why| indented(why, 6)));
            let unsettled = entry
                .steps
                .iter()
                .filter(|step| step.delivery.as_ref().is_some_and(|d| !d.state.is_settled()));
            lines.extend(unsettled.flat_map(step_lines).map(|line| format!("    {line}")));
            let policy = entry.steps.iter().filter(|step| step.kind == StepKind::SetPolicy);
            lines.extend(policy.flat_map(|step| indented(&step.summary, 6)));
        }
        or_else(lines, "Nothing has been decided yet.")
    })
}
