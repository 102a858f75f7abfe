//! `case`: what the window shows of one account, without its pictures.

use crate::output::{Output, indented, minute, word};
use anteroom_desk::engine::model::Time;
use anteroom_desk::engine::text::one_line;
use anteroom_desk::engine::wording::count;
use anteroom_desk::evidence::{CaseReport, FullCase, PostEvidence, ProfileView, WordChange, WordChangeKind};
use anteroom_desk::{Desk, PostView, Result, Target, ThreadView};
use clap::Subcommand;
use serde_json::{Value, json};

#[derive(Subcommand)]
pub enum Command {
    /// Show one account's case with its evidence
    Case {
        community: String,
        /// Its name or id
        account: String,
    },
}

pub async fn run(desk: &Desk, Command::Case { community, account }: Command, out: Output) -> Result<()> {
    let community = desk.find_community(&community).await?;
    let account = desk.find_account(community, &account).await?;
    let case = desk.full_case(Target { community, account }).await?;
    let name = crate::read::community_names(desk).await?.remove(&community).unwrap_or_default();
    out.print(&as_json(&case, &name), || as_lines(&case, &name))
}

fn posts(case: &FullCase) -> impl Iterator<Item = (&ThreadView, &PostView, &PostEvidence)> {
    case.evidence.posts.iter().filter_map(|evidence| {
        case.view.threads.iter().find_map(|thread| {
            let post =
                thread.entries.iter().flat_map(|entry| &entry.post).find(|post| post.id == evidence.post)?;
            Some((thread, post, evidence))
        })
    })
}

fn lock<'a>(case: &'a FullCase, thread: &ThreadView) -> Option<&'a String> {
    case.evidence.locks.iter().find(|(id, _)| *id == thread.id).map(|(_, words)| words)
}

fn as_json(case: &FullCase, community: &str) -> Value {
    let FullCase { view, evidence, .. } = case;
    let posts = posts(case).map(|(thread, post, more)| {
        let edits = more.edits.iter();
        let edits = edits.map(|edit| json!({ "reported": edit.reported, "text": edit.text, "changes": edit.changes }));
        json!({
            "id": post.id, "thread": thread.id, "thread_lock": lock(case, thread), "url": post.url,
            "created_at": post.created_at, "edited_at": post.edited_at, "text": post.text, "state": post.state,
            "reported": post.reported, "readers": more.readers, "labels": more.labels,
            "content_warning": more.content_warning, "edits": edits.collect::<Value>(), "caveat": more.caveat,
            "quote": more.quote, "card": more.card, "poll": more.poll, "pictures": more.pictures,
        })
    });
    let reports = evidence.reports.iter().map(|CaseReport { report, rules, forwarded, ending, .. }| {
        json!({
            "id": report.id, "reporter": report.reporter_name, "category": report.category,
            "comment": report.comment, "rules": rules, "posts": report.posts, "created_at": report.created_at,
            "forwarded": forwarded, "resolved": report.resolved, "upheld": report.upheld, "ending": ending,
        })
    });
    let profile = evidence.profile.as_ref().map(|profile| {
        let fields = profile.lines.iter();
        let fields =
            fields.map(|line| json!({ "name": line.name, "value": line.text, "verified": line.verified }));
        json!({
            "bio": profile.bio.as_ref().map(|bio| &bio.text), "fields": fields.collect::<Value>(),
            "facts": profile.facts, "blanked": profile.blanked, "changes": profile.changes,
        })
    });
    let decisions = view.history.iter();
    let decisions =
        decisions.map(|it| json!({ "decision": it.decision, "at": it.at, "summary": it.summary }));
    let (account, open) = (&view.account, view.case.as_ref());
    json!({
        "community": community, "account": account.id, "name": account.name, "display_name": account.display_name,
        "created_at": account.created_at, "open": open.is_some(), "urgency": open.map(|case| case.urgency),
        "why": open.map(|case| &case.why), "standing": evidence.standing, "posting_since": evidence.posting_since,
        "badges": evidence.badges.iter().map(|badge| badge.text.as_str()).collect::<Value>(),
        "sign_up": account.sign_up, "profile": profile, "wave": evidence.wave, "appeals": view.appeals,
        "reports": reports.collect::<Value>(), "posts": posts.collect::<Value>(), "more_posts": view.more_posts,
        "other_posts": evidence.other_posts, "note": view.note, "decisions": decisions.collect::<Value>(),
    })
}

/// A bar before every line keeps a stranger's words from passing for Anteroom's.
fn quoted(text: &str, by: usize) -> Vec<String> {
    text.lines().map(|line| format!("{:by$}| {line}", "")).collect()
}

fn under(heading: &str, text: &str) -> Vec<String> {
    [vec![format!("    {heading}")], quoted(text, 4)].concat()
}

fn heading(parts: impl IntoIterator<Item = Option<String>>) -> String {
    format!(
        "  {}",
        parts.into_iter().flatten().filter(|part| !part.is_empty()).collect::<Vec<_>>().join(", ")
    )
}

fn when(time: Option<Time>) -> Option<String> {
    time.map(|time| format!("{} UTC", minute(time)))
}

/// As `git diff --word-diff` writes it.
fn difference(changes: &[WordChange]) -> String {
    let written = |change: &WordChange| match change.kind {
        WordChangeKind::Removed => format!("[-{}-]", change.text),
        WordChangeKind::Added => format!("{{+{}+}}", change.text),
        _ => change.text.clone(),
    };
    changes.iter().map(written).collect()
}

fn profile_lines(profile: &ProfileView) -> Vec<String> {
    let mut lines: Vec<String> = profile.bio.iter().flat_map(|bio| quoted(&bio.text, 2)).collect();
    for line in &profile.lines {
        let verified = if line.verified { " (verified)" } else { "" };
        lines.extend(quoted(&format!("{}{verified}: {}", line.name, line.text), 2));
    }
    lines.extend(indented(&profile.facts.join(", ").replace('\n', " "), 2));
    lines.extend(profile.blanked.then(|| "  The server no longer shows these words.".into()));
    if !profile.changes.is_empty() {
        lines.extend(under("Rewritten since the report:", &difference(&profile.changes)));
    }
    lines
}

fn report_lines(CaseReport { report, about, rules, forwarded, ending, .. }: &CaseReport) -> Vec<String> {
    let forwarded = forwarded.then(|| "forwarded to their server".to_owned());
    let parts = [
        Some(report.reporter_name.clone()),
        when(report.created_at),
        about.clone(),
        forwarded,
        ending.clone(),
    ];
    let rules = rules.iter().map(|rule| format!("    Cites the rule: {rule}"));
    [vec![heading(parts)], quoted(&report.comment, 4), rules.collect()].concat()
}

fn post_lines(post: &PostView, more: &PostEvidence, lock: Option<&String>) -> Vec<String> {
    let reported = post.reported.then(|| "Reported".to_owned());
    let lock = lock.map(|words| format!("Thread: {words}"));
    let parts = [
        Some(post.id.0.clone()),
        when(post.created_at),
        reported,
        post.state.clone(),
        more.readers.clone(),
        lock,
    ];
    let mut lines = vec![heading(parts.into_iter().chain(more.labels.iter().cloned().map(Some)))];
    lines.extend(more.content_warning.iter().map(|warning| format!("    Content warning: {warning}")));
    if more.edits.iter().all(|edit| !edit.reported) {
        lines.extend(quoted(&post.text, 4));
    }
    for edit in &more.edits {
        if edit.reported {
            lines.extend(under("As reported:", &edit.text));
        }
        lines.extend(under(
            if edit.reported { "Edited since:" } else { "Edited:" },
            &difference(&edit.changes),
        ));
    }
    lines.extend(more.caveat.iter().map(|caveat| format!("    {caveat}")));
    if let Some(quote) = &more.quote {
        lines.extend(match &quote.withheld {
            Some(why) => vec![format!("    Quotes a post that is not shown: {why}")],
            None => under(&format!("Quotes {}:", quote.author), &quote.text),
        });
    }
    if let Some(card) = &more.card {
        lines.extend(under(
            &format!("The page at {} says:", card.url),
            &format!("{}\n{}", card.title, card.description),
        ));
    }
    lines.extend(more.poll.iter().map(|option| format!("    Poll option: {option}")));
    for picture in &more.pictures {
        let removed = if picture.removed { ", taken out since the report" } else { "" };
        let description =
            picture.media.description.as_deref().map(|words| format!(": {}", one_line(words, 500)));
        lines.push(format!(
            "    Attached {}{removed}{}",
            word(&picture.kind),
            description.unwrap_or_default()
        ));
    }
    lines
}

fn as_lines(case: &FullCase, community: &str) -> Vec<String> {
    let FullCase { view, evidence, .. } = case;
    let account = &view.account;
    let display_name = account.display_name.as_ref().map(|name| format!(" ({name})")).unwrap_or_default();
    let joined = account.created_at.map(|at| at.format("Joined %Y-%m-%d").to_string());
    let badges = evidence.badges.iter().map(|badge| Some(badge.text.clone()));
    let mut lines = vec![
        format!("{}{display_name} in {community}", account.name),
        heading(badges.chain([
            joined,
            evidence.posting_since.clone(),
            Some(count(view.total_posts, "post")),
        ])),
        String::new(),
        view.case.as_ref().map_or("Nothing is open for this account.".into(), |case| case.why.clone()),
    ];
    lines.extend(evidence.standing.clone());
    lines.extend(evidence.wave.iter().map(|wave| wave.summary.clone()));

    let profile = |leads: bool| {
        evidence.profile.iter().filter(|it| it.leads == leads).flat_map(profile_lines).collect()
    };
    let reports = |closed: bool| {
        evidence.reports.iter().filter(|it| it.report.resolved == closed).flat_map(report_lines).collect()
    };
    let sign_up = account.sign_up.iter().filter(|sign_up| sign_up.pending);
    let appeals = view.appeals.iter().flat_map(|appeal| {
        [vec![heading([when(Some(appeal.created_at)), Some(word(&appeal.state))])], quoted(&appeal.text, 4)]
            .concat()
    });
    let shown = posts(case).flat_map(|(thread, post, more)| post_lines(post, more, lock(case, thread)));
    let left_out = (view.more_posts > 0).then(|| format!("  And {}.", count(view.more_posts, "more post")));
    let others = evidence.other_posts.iter().flat_map(|post| {
        let parts = [Some(post.post.0.clone()), when(post.created_at), Some(post.labels.join(", "))];
        [vec![heading(parts)], quoted(&post.text, 4)].concat()
    });
    let decisions = view.history.iter().map(|it| {
        heading([when(Some(it.at)), Some(it.summary.clone()), it.undone_by.map(|_| "undone".into())])
    });
    let sections: [(&str, Vec<String>); 10] = [
        ("Your note", quoted(&view.note, 2)),
        ("Profile", profile(true)),
        ("Why they want to join", sign_up.flat_map(|sign_up| quoted(&sign_up.reason, 2)).collect()),
        ("Appeals", appeals.collect()),
        ("Reported by", reports(false)),
        ("Posts", shown.chain(left_out).collect()),
        ("Profile", profile(false)),
        ("Other recent posts", others.collect()),
        (evidence.record.as_deref().unwrap_or_default(), reports(true)),
        ("Earlier decisions", decisions.collect()),
    ];
    for (title, section) in sections.into_iter().filter(|(_, section)| !section.is_empty()) {
        lines.extend([String::new(), title.to_owned()].into_iter().chain(section));
    }
    lines
}
