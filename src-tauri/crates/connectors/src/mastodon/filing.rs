//! A report as the engine has it, and who counts as its reporter.

use super::Software;
use super::api::{Api, items};
use super::entities::{AdminReport, server_name};
use super::facts::{Facts, Source};
use super::status::Status;
use crate::http::segment;
use anteroom_engine::model::{Account, Claim, Report, ReportSign};

/// The category of a report that gives no reason.
pub(super) const OTHER: &str = "other";

/// People on other servers cannot be told apart, or counted, so each server is one reporter.
fn reporter_of(report: &AdminReport) -> Account {
    match report.account.domain.as_deref().map(server_name) {
        Some(server) if report.account.id != report.target_account.id => Account {
            name: server.clone(),
            local: false,
            server: Some(server.clone()),
            ..Account::new(format!("server:{server}"))
        },
        _ => report.account.to_model(),
    }
}

impl Api {
    pub fn report_of(&self, report: &AdminReport) -> Report {
        let gotosocial = self.software == Software::GoToSocial;
        let rules = report.rules.as_deref().unwrap_or_default();
        // "other" is a choice only when a member of a Mastodon server makes it. Otherwise it is all there is.
        let category = match report.category.as_deref().unwrap_or(OTHER) {
            OTHER if !rules.is_empty() => Report::VIOLATION,
            OTHER if gotosocial || report.account.domain.is_some() => Report::UNSPECIFIED,
            category => category,
        };
        let words = report.comment.iter().filter(|comment| !comment.is_empty()).cloned();
        let words: Vec<_> = words.chain(rules.iter().map(|rule| format!("Rule: {}", rule.text))).collect();
        // GoToSocial has no claims. It repeats here who closed the report.
        let claim =
            report.assigned_account.as_ref().filter(|_| !gotosocial).map(|who| {
                if who.id == self.me { Claim::Me } else { Claim::Colleague(who.username.clone()) }
            });
        let closer = report.action_taken_by_account.as_ref().filter(|_| report.action_taken);
        let pages = if gotosocial { "/settings/moderation/reports" } else { "/admin/reports" };
        let mut read = Report {
            id: report.id.as_str().into(),
            reporter: reporter_of(report).id,
            target: report.target_account.id.clone(),
            category: category.to_owned(),
            posts: report.post_ids().collect(),
            created_at: report.created_at,
            comment: words.join("\n"),
            url: Some(self.http.url(&format!("{pages}/{}", segment(&report.id))).into()),
            resolved: report.action_taken,
            resolved_by: closer.map(|who| who.username.clone()),
            claim,
            ..Report::default()
        };
        read.set_cited_rules(rules);
        read.set_sign(
            ReportSign::Forwarded,
            report.forwarded == Some(true) && report.target_account.domain.is_some(),
        );
        read
    }
}

impl Facts<'_> {
    pub async fn add_report(&mut self, report: &AdminReport) {
        self.keep(reporter_of(report));
        self.add_account(&report.target_account, !report.action_taken).await;
        let statuses = report.statuses.as_deref().unwrap_or_default();
        for status in items::<Status>(statuses, "post", &mut self.set_aside) {
            self.add_status(&status, Source::Evidence);
        }
        let mut fresh = self.api.report_of(report);
        // The API leaves out some kinds of evidence, such as collections. GoToSocial drops posts that it once showed.
        let had_posts = self.stored_reports.get(&fresh.id).is_some_and(|stored| !stored.posts.is_empty());
        fresh.set_sign(ReportSign::EvidenceOnServer, statuses.is_empty() && !had_posts);
        self.reports.insert(fresh.id.clone(), fresh);
    }
}
