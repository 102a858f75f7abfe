//! Reports on topics and comments. Lemmy cannot list them by account, so they are listed and then grouped.

use super::api::{Api, Error, Pages, Result};
use super::category::category;
use super::people;
use super::rows::{Content, Item, Kind, Person};
use super::survey::{Survey, account_id};
use crate::http::MAX_PAGES;
use anteroom_engine::model::{Dossier, PostId, Presence, Report, ReportId, Time};
use anteroom_engine::text::shorten;
use serde::Deserialize;
use serde_json::{Value, json};
use std::collections::BTreeSet;

const MOST_QUOTED_CHARS: usize = 1_000;

/// Its `creator_is_moderator` is left unread: on a topic's report that describes whoever asks.
#[derive(Deserialize)]
struct ReportRow {
    #[serde(rename = "comment_report", alias = "post_report")]
    report: Filed,
    #[serde(flatten)]
    content: Content,
    #[serde(rename = "creator")]
    reporter: Person,
    #[serde(rename = "comment_creator", alias = "post_creator")]
    accused: Person,
    /// Still named after the report is reopened.
    resolver: Option<Person>,
}

#[derive(Deserialize)]
struct Filed {
    id: i64,
    reason: String,
    resolved: bool,
    published: Time,
    #[serde(rename = "original_comment_text", alias = "original_post_body", default)]
    original_text: String,
}

pub(super) async fn list(api: &Api, kind: Kind, query: Value) -> Result<Pages> {
    let word = kind.word();
    api.pages((&format!("/{word}/report/list"), &format!("{word}_reports")), query, MAX_PAGES, |_| false)
        .await
}

pub(super) fn open_in(community: i64) -> Value {
    json!({ "unresolved_only": true, "community_id": community })
}

impl Survey<'_> {
    /// Returns the ids of the reports in these rows.
    pub async fn see_reports(&mut self, rows: &[Value]) -> BTreeSet<ReportId> {
        let mut rows: Vec<ReportRow> = self.parse(rows);
        rows.retain(|row| row.content.topic.community_id == self.community);
        let reporters = rows.iter().map(|row| row.reporter.id).collect();
        self.recall_for(rows.iter().map(|row| &row.content).collect(), reporters).await;
        rows.into_iter().map(|row| self.see_report(row)).collect()
    }

    fn see_report(&mut self, row: ReportRow) -> ReportId {
        let ReportRow { report: filed, content, reporter, accused, resolver } = row;
        self.see_person(&reporter);
        self.see_person(&accused);
        let post = self.see(&content, &[]);
        if post.content.is_empty() && post.presence == Presence::Withdrawn {
            post.content.clone_from(&filed.original_text);
        }
        let mut comment = filed.reason.clone();
        if !filed.original_text.is_empty() && filed.original_text != post.content {
            comment +=
                &format!("\n\nWhen reported, it read: {}", shorten(&filed.original_text, MOST_QUOTED_CHARS));
        }
        let id: ReportId = Item { kind: content.item().kind, number: filed.id }.id();
        let report = Report {
            id: id.clone(),
            reporter: account_id(reporter.id),
            target: account_id(accused.id),
            category: category(&filed.reason).into(),
            posts: vec![content.id()],
            created_at: Some(filed.published),
            comment,
            url: Some(self.api.http.url("/reports").into()),
            resolved: filed.resolved,
            resolved_by: resolver.filter(|_| filed.resolved).map(|resolver| resolver.full_name()),
            ..Report::default()
        };
        let known = self.dossier(accused.id).and_then(|dossier| dossier.report(&id));
        if known.is_none_or(|known| known.updated_by(report.clone()) != *known) {
            self.batch.reports.push(report);
        }
        id
    }

    /// Reads how the dossier's open reports ended, where the server no longer lists them as `open`.
    pub async fn read_closed_reports(&mut self, dossier: &Dossier, open: &BTreeSet<ReportId>) -> Result<()> {
        let closed = dossier.open_reports().filter(|report| !report.carried && !open.contains(&report.id));
        let posts: BTreeSet<&PostId> = closed.flat_map(|report| &report.posts).collect();
        for post in posts {
            let item = Item::parse(&post.0)?;
            if self.presence(post) == Some(Presence::Held) {
                continue;
            }
            // A hold closes the post's reports without answering them, whichever copy made it.
            self.read_post(item).await?;
            if self.presence(post) == Some(Presence::Held) {
                continue;
            }
            let mut rows = list(self.api, item.kind, item.named_in(json!({}))).await?.rows;
            let key = format!("{}_report", item.kind.word());
            rows.retain(|row| {
                let id = row[&key]["id"].as_i64().map(|number| Item { number, ..item }.id());
                id.is_some_and(|id| dossier.report(&id).is_some())
            });
            let found = self.see_reports(&rows).await;
            // Purging a post takes its reports with it.
            if self.presence(post) == Some(Presence::Withdrawn) {
                let gone =
                    dossier.open_reports().filter(|r| r.posts.contains(post) && !found.contains(&r.id));
                self.batch.reports.extend(gone.map(|report| Report { resolved: true, ..report.clone() }));
            }
        }
        Ok(())
    }

    /// Reads the open reports against one account, and how its others ended.
    pub async fn read_reports_on(&mut self, dossier: &Dossier, person: i64) -> Result<()> {
        let mut rows = Vec::new();
        for kind in Kind::BOTH {
            let accused = format!("{}_creator", kind.word());
            let listed = list(self.api, kind, open_in(self.community)).await?.rows;
            rows.extend(listed.into_iter().filter(|row| row[&accused]["id"] == person));
        }
        let mut reporters = rows.iter().filter_map(|row| row["creator"]["id"].as_i64());
        if reporters.any(|reporter| self.account(reporter).is_none()) {
            self.staff.extend(people::admins(&self.api.get("/site", json!({})).await?)?);
            self.staff.extend(people::moderators(self.api, self.community).await?);
        }
        let open = self.see_reports(&rows).await;
        self.read_closed_reports(dossier, &open).await
    }

    /// Whether the server has the report as resolved. `None` if it went with its post.
    pub async fn is_resolved(&mut self, report: &Report) -> Result<Option<bool>> {
        let wanted = Item::parse(&report.id.0)?;
        let post = Item::parse(report.posts.first().map_or("", |post| &post.0))?;
        let key = format!("{}_report", post.kind.word());
        let rows = list(self.api, post.kind, post.named_in(json!({}))).await?.rows;
        match rows.iter().find(|row| row[&key]["id"] == wanted.number) {
            Some(row) => row[&key]["resolved"].as_bool().map(Some).ok_or(Error::Malformed("report")),
            // The list is also empty for someone who no longer moderates here. Sending will say so.
            None => Ok(self.look_up(post).await?.then_some(report.resolved)),
        }
    }
}
