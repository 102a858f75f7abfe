//! Writes archives.

use super::entry::outlasts_export;
use anteroom_engine::model::{Account, Approval, Followers, Post, Record, Report};
use serde_json::{Value, json};
use std::io::{self, Write};

/// Writes one line of an archive. Reading it gives the record back, with decisions folded into its facts.
/// An account known only by its id writes nothing, since having no record is what makes it unknown.
pub fn write_record(out: &mut dyn Write, record: &Record) -> io::Result<()> {
    let mut line = match record {
        Record::Account(account) if account.unknown && !is_marked(account) => return Ok(()),
        Record::Account(account) => account_line(account),
        Record::Post(post) => post_line(post),
        Record::Report(report) => report_line(report),
        Record::Appeal(appeal) => json!({
            "type": "appeal",
            "id": appeal.id,
            "account": appeal.account,
            "text": appeal.text,
            "created_at": appeal.created_at,
            "state": appeal.state,
        }),
    };
    if let Some(fields) = line.as_object_mut() {
        fields.retain(|_, value| !value.is_null());
    }
    out.write_all((line.to_string() + "\n").as_bytes())
}

fn is_marked(account: &Account) -> bool {
    account.is_vouched_for() || account.approval() == Approval::Spammer
}

/// Leaves out a value that reading would assume anyway.
fn if_set<T: Default + PartialEq>(value: &T) -> Option<&T> {
    Some(value).filter(|value| **value != T::default())
}

fn account_line(account: &Account) -> Value {
    // "None seen" proves nothing, so it leaves as unknown and not as zero.
    let followers = if let Followers::Count(count) = account.followers { Some(count) } else { None };
    json!({
        "type": "account",
        "id": account.id,
        "name": if_set(&account.name),
        "display_name": account.display_name,
        "server": account.server,
        "url": account.url,
        "created_at": account.created_at,
        "reputation": account.reputation,
        "local": account.local,
        "moderator": if_set(&account.moderator),
        "verified": if_set(&account.is_verified()),
        "email_verified": if_set(&account.email_verified),
        "phone_verified": if_set(&account.phone_verified),
        "approved_submitter": if_set(&account.is_approved_submitter()),
        "suspended_at_home": if_set(&account.suspended_at_home),
        "approval": account.approval(),
        "approved_at": account.marks.approved_at,
        "first_posted_at": account.first_posted_at(),
        "local_followers": followers,
        "local_interactions": account.dealings,
        "told_at": account.told_at,
        "sign_up": account.sign_up,
        "profile": account.profile(),
    })
}

fn post_line(post: &Post) -> Value {
    let blurhashes: Vec<&String> = post.media.iter().flat_map(|media| &media.blurhash).collect();
    let says_more = blurhashes.len() < post.media.len()
        || post.media.iter().any(|media| media.url.is_some() || media.description.is_some());
    json!({
        "type": "post",
        "id": post.id,
        "author": post.author,
        "thread": if_set(&post.thread),
        "parent": post.parent,
        "kind": post.kind,
        "created_at": post.created_at,
        "edited_at": post.edited_at,
        "changed_at": post.changed_at(),
        "title": post.title,
        "content": post.content,
        "format": if_set(&post.format),
        "link": post.link,
        "url": post.url,
        "blurhashes": if_set(&blurhashes),
        "media": says_more.then_some(&post.media),
        "label": post.label,
        "ruling": post.ruling,
        "presence": outlasts_export(post.presence).then_some(post.presence),
        "private": if_set(&post.private),
        "reputation_then": post.reputation_then,
    })
}

fn report_line(report: &Report) -> Value {
    let judged =
        report.judged_posts().map(|(post, fingerprint)| json!({ "post": post, "fingerprint": fingerprint }));
    let judged: Vec<Value> = judged.collect();
    json!({
        "type": "report",
        "id": report.id,
        "reporter": report.reporter,
        "target": report.target,
        "category": if_set(&report.category),
        "posts": report.posts,
        "created_at": report.created_at,
        "comment": if_set(&report.comment),
        "url": report.url,
        "resolved": report.resolved,
        "resolved_by": report.resolved_by,
        "upheld": report.upheld,
        "judged": if_set(&judged),
    })
}
