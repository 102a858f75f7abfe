//! Reports on topics and comments. Lemmy cannot list them by account, so they are listed and then grouped.

use super::api::{Api, Error, Result, number};
use super::category::category;
use super::evidence::unproxied;
use super::paging::Pages;
use super::rows::{Content, Item, Kind, Person};
use super::survey::{Survey, account_id};
use super::{message_reports, people};
use crate::http::MAX_PAGES;
use anteroom_engine::model::{Background, Dossier, Post, PostId, Presence, Report, ReportId, Time, Version};
use serde::Deserialize;
use serde_json::{Value, json};
use std::cmp::Reverse;
use std::collections::BTreeSet;

/// How far back in each list an account's closed reports are looked for.
const EARLIER_PAGES: usize = 2;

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
    original_post_name: Option<String>,
    original_post_url: Option<String>,
}

impl Filed {
    /// From the report's own copy of the post.
    fn as_reported(&self, post: &Post, api: &Api) -> Version {
        let now = Version::of(post);
        let link = |link: &Option<String>| link.as_deref().map(|link| unproxied(link, api));
        let mut then = now.clone();
        then.content.clone_from(&self.original_text);
        then.title = self.original_post_name.clone().or(then.title);
        if link(&self.original_post_url) != link(&post.link) {
            then.link = link(&self.original_post_url);
            then.media.clear();
        }
        if !then.says_the_same_as(&now) {
            then.at = post.created_at;
        }
        then
    }
}

impl ReportRow {
    fn report(&self, api: &Api) -> Report {
        let Self { report: filed, content, reporter, accused, resolver } = self;
        Report {
            id: Item { kind: content.item().kind, number: filed.id }.id(),
            reporter: account_id(reporter.id),
            target: account_id(accused.id),
            category: category(&filed.reason).into(),
            posts: vec![content.id()],
            created_at: Some(filed.published),
            comment: filed.reason.clone(),
            url: Some(api.http.url("/reports").into()),
            resolved: filed.resolved,
            resolved_by: resolver.as_ref().filter(|_| filed.resolved).map(Person::full_name),
            ..Report::default()
        }
    }
}

pub(super) async fn list(api: &Api, kind: Kind, query: Value) -> Result<Pages> {
    list_up_to(api, kind, query, MAX_PAGES).await
}

async fn list_up_to(api: &Api, kind: Kind, query: Value, pages: usize) -> Result<Pages> {
    let word = kind.word();
    api.pages((&format!("/{word}/report/list"), &format!("{word}_reports")), query, pages, |_| false).await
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
        let api = self.api;
        self.see_person(&row.reporter);
        self.see_person(&row.accused);
        let post = self.see(&row.content, &[]);
        if post.content.is_empty() && post.presence == Presence::Withdrawn {
            post.content.clone_from(&row.report.original_text);
        }
        let mut report = row.report(api);
        report.set_as_reported(post.id.clone(), row.report.as_reported(post, api));
        self.note_report(report)
    }

    /// Closed reports on the account that this copy never saw open. They are only for showing.
    pub async fn read_earlier_reports(&mut self, person: i64) -> Result<()> {
        if self.closed_reports.is_none() {
            let mut rows = Vec::new();
            for kind in Kind::BOTH {
                let query = json!({ "community_id": self.community });
                rows.extend(list_up_to(self.api, kind, query, EARLIER_PAGES).await?.rows);
            }
            self.closed_reports = Some(rows);
        }
        let rows = self.closed_reports.iter().flatten().filter_map(|row| ReportRow::deserialize(row).ok());
        let theirs = |row: &ReportRow| {
            row.report.resolved
                && row.accused.id == person
                && row.content.topic.community_id == self.community
        };
        let mut background = Background::default();
        background.reports = rows.filter(theirs).map(|row| row.report(self.api)).collect();
        let known = self.dossier(person).into_iter().flat_map(|dossier| &dossier.reports);
        let known: BTreeSet<_> = known.chain(&self.batch.reports).map(|report| report.id.clone()).collect();
        background.reports.retain(|report| !known.contains(&report.id));
        background.reports.sort_by_key(|report| Reverse(report.created_at));
        if !background.reports.is_empty() {
            self.recall(Vec::new(), vec![person]).await;
            self.amend(person).set_background(&background);
        }
        Ok(())
    }

    /// Open and closed. 1.0 lists them only by topic, so others may be among them.
    async fn reports_on(&self, item: Item) -> Result<Vec<Value>> {
        let query = match self.post(&item.id()) {
            _ if !self.api.is_v4() => item.named_in(json!({})),
            Some(post) => json!({ "post_id": number(&post.thread.0)? }),
            None => json!({ "community_id": self.community }),
        };
        Ok(list(self.api, item.kind, query).await?.rows)
    }

    /// Reads how the dossier's open reports ended, where the server no longer lists them as `open`.
    pub async fn read_closed_reports(&mut self, dossier: &Dossier, open: &BTreeSet<ReportId>) -> Result<()> {
        let closed = dossier.open_reports().filter(|report| !report.carried && !open.contains(&report.id));
        let closed = closed.filter(|report| message_reports::number(&report.id).is_none());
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
            let mut rows = self.reports_on(item).await?;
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
        self.read_closed_reports(dossier, &open).await?;
        self.reread_message_reports(dossier).await
    }

    /// Whether the server has the report as resolved. `None` if it went with its post.
    pub async fn is_resolved(&mut self, report: &Report) -> Result<Option<bool>> {
        if let Some(number) = message_reports::number(&report.id) {
            return message_reports::is_resolved(self.api, number).await;
        }
        let wanted = Item::parse(&report.id.0)?;
        let post = Item::parse(report.posts.first().map_or("", |post| &post.0))?;
        let key = format!("{}_report", post.kind.word());
        let rows = self.reports_on(post).await?;
        match rows.iter().find(|row| row[&key]["id"] == wanted.number) {
            Some(row) => row[&key]["resolved"].as_bool().map(Some).ok_or(Error::Malformed("report")),
            // The list is also empty for someone who no longer moderates here. Sending will say so.
            None => Ok(self.look_up(post).await?.then_some(report.resolved)),
        }
    }
}
