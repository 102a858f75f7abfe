//! Reports on private messages. Only admins see them, and they belong to no community.

use super::api::{Api, Error, Result};
use super::rows::Person;
use super::survey::{Survey, account_id};
use crate::http::MAX_PAGES;
use anteroom_engine::model::{Dossier, Format, Post, PostSign, Report, ReportId, Thread, Time, Version};
use serde::Deserialize;
use serde_json::{Value, json};
use std::collections::BTreeSet;

/// Begins the id of such a report, of its message, and of the thread that the message has to itself.
pub(super) const PREFIX: &str = "message-";
/// Never spam, whatever the reason says: a ban from a community would stop none, so the autopilot must keep away.
const CATEGORY: &str = "private message";
const LIST: (&str, &str) = ("/private_message/report/list", "private_message_reports");

#[derive(Deserialize)]
struct ReportRow {
    private_message_report: Filed,
    private_message: Letter,
    private_message_creator: Person,
    #[serde(rename = "creator")]
    reporter: Person,
    resolver: Option<Person>,
}

#[derive(Deserialize)]
struct Filed {
    id: i64,
    reason: String,
    original_pm_text: String,
    resolved: bool,
    published: Time,
}

#[derive(Deserialize)]
struct Letter {
    id: i64,
    content: String,
    published: Time,
    updated: Option<Time>,
}

/// `None` for a report on anything else.
pub(super) fn number(report: &ReportId) -> Option<i64> {
    report.0.strip_prefix(PREFIX)?.parse().ok()
}

fn number_in(row: &Value) -> Option<i64> {
    row["private_message_report"]["id"].as_i64()
}

/// Nothing reads one report, so the list is read back to the oldest that is wanted.
async fn find(api: &Api, wanted: &BTreeSet<i64>) -> Result<Vec<Value>> {
    let Some(oldest) = wanted.first() else { return Ok(Vec::new()) };
    let enough = |page: &[Value]| page.iter().any(|row| number_in(row) == Some(*oldest));
    let mut rows = api.pages(LIST, json!({}), MAX_PAGES, enough).await?.rows;
    rows.retain(|row| number_in(row).is_some_and(|number| wanted.contains(&number)));
    Ok(rows)
}

/// `None` if it went with a purged account.
pub(super) async fn is_resolved(api: &Api, report: i64) -> Result<Option<bool>> {
    let Some(row) = find(api, &[report].into()).await?.pop() else { return Ok(None) };
    row["private_message_report"]["resolved"].as_bool().map(Some).ok_or(Error::Malformed("report"))
}

impl Survey<'_> {
    async fn see_message_reports(&mut self, rows: &[Value]) {
        for row in self.parse::<ReportRow>(rows) {
            let ReportRow { private_message_report: filed, private_message: letter, reporter, .. } = row;
            let (sender, id) = (row.private_message_creator, format!("{PREFIX}{}", letter.id));
            self.recall(vec![id.as_str().into()], vec![sender.id, reporter.id]).await;
            self.see_person(&sender);
            self.see_person(&reporter);
            let mut message = Post {
                id: id.as_str().into(),
                author: account_id(sender.id),
                thread: id.into(),
                // Its own date may be another server's claim.
                created_at: Some(letter.published.min(filed.published)),
                edited_at: letter.updated,
                content: letter.content,
                format: Format::Markdown,
                history: true,
                private: true,
                ..Post::default()
            };
            if message.content.is_empty() {
                message.content.clone_from(&filed.original_pm_text);
            }
            message.set_sign(PostSign::DirectMessage, true);
            message.set_sign(PostSign::Unremovable, true);
            let mut report = Report {
                id: format!("{PREFIX}{}", filed.id).into(),
                reporter: account_id(reporter.id),
                target: account_id(sender.id),
                category: CATEGORY.into(),
                posts: vec![message.id.clone()],
                created_at: Some(filed.published),
                comment: filed.reason,
                url: Some(self.api.http.url("/reports").into()),
                resolved: filed.resolved,
                resolved_by: row.resolver.filter(|_| filed.resolved).map(|resolver| resolver.full_name()),
                ..Report::default()
            };
            let mut then = Version::of(&message);
            if then.content != filed.original_pm_text {
                then.content = filed.original_pm_text;
                then.at = message.created_at;
            }
            report.set_as_reported(message.id.clone(), then);
            if self.post(&message.id).is_none() {
                let title = Some("A private message".into());
                self.batch.threads.push(Thread {
                    id: message.thread.clone(),
                    title,
                    url: None,
                    closed: true,
                });
            }
            self.see_message(message);
            self.note_report(report);
        }
    }

    /// Reads those of the dossiers' open reports that are not among `listed`.
    async fn read_unlisted(&mut self, dossiers: &[&Dossier], listed: &[Value]) -> Result<()> {
        let listed: BTreeSet<i64> = listed.iter().filter_map(number_in).collect();
        let open = dossiers.iter().flat_map(|dossier| dossier.open_reports());
        let open = open.filter_map(|report| Some((number(&report.id)?, report)));
        let unlisted: Vec<_> = open.filter(|(number, _)| !listed.contains(number)).collect();
        let rows = find(self.api, &unlisted.iter().map(|(number, _)| *number).collect()).await?;
        self.see_message_reports(&rows).await;
        let purged =
            unlisted.iter().filter(|(number, _)| rows.iter().all(|row| number_in(row) != Some(*number)));
        self.batch.reports.extend(purged.map(|(_, report)| Report { resolved: true, ..(*report).clone() }));
        Ok(())
    }

    /// `any_open` is false if the server has counted none.
    pub async fn read_message_reports(&mut self, any_open: bool) -> Result<()> {
        let open = match any_open {
            true => {
                self.api.pages(LIST, json!({ "unresolved_only": true }), MAX_PAGES, |_| false).await?.rows
            }
            false => Vec::new(),
        };
        self.see_message_reports(&open).await;
        self.read_unlisted(&self.dossiers(), &open).await
    }

    /// Only those that the dossier has, since a step cannot tell which community shows the others.
    pub async fn reread_message_reports(&mut self, dossier: &Dossier) -> Result<()> {
        if self.api.details.admin { self.read_unlisted(&[dossier], &[]).await } else { Ok(()) }
    }
}
