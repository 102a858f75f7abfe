//! The reports on an account, and how the earlier ones ended.

use crate::ReportView;
use crate::place::Place;
use anteroom_engine::model::{Background, Dossier, Report, ReportSign};
use anteroom_engine::text;
use anteroom_engine::wording::{count, list, sentence};
use serde::Serialize;
use std::cmp::Reverse;
use ts_rs::TS;

#[derive(Debug, Clone, PartialEq, Serialize, TS)]
#[non_exhaustive]
pub struct CaseReport {
    /// Its comment leaves out the rules. Its reporter is empty if it was only read beside the case.
    #[serde(flatten)]
    pub report: ReportView,
    /// Its category in words, if that says anything.
    pub about: Option<String>,
    /// The rules that it cites, in the server's words.
    pub rules: Vec<String>,
    /// A copy went to the account's own server.
    pub forwarded: bool,
    /// Such as "Dismissed by mira". Absent while it is open.
    pub ending: Option<String>,
}

fn about(category: &str) -> Option<String> {
    let words = match category {
        "" | Report::UNSPECIFIED | "other" | "something_else" => return None,
        Report::VIOLATION => "breaks a rule".into(),
        "legal" | "illegal" => "illegal content".into(),
        own => text::shorten(&own.trim_start_matches("flag: ").replace('_', " "), 40),
    };
    Some(sentence(&words).trim_end_matches('.').to_owned())
}

fn ending(upheld: Option<bool>) -> &'static str {
    match upheld {
        Some(true) => "Upheld",
        Some(false) => "Dismissed",
        None => "Closed",
    }
}

impl CaseReport {
    fn of(place: &Place, dossier: &Dossier, report: &Report) -> Self {
        let rules: Vec<String> = report.cited_rules().into_iter().map(|rule| rule.text).collect();
        let mut view = ReportView::of(place, dossier, report);
        // A connector may also list them after the reporter's words.
        for rule in rules.iter().rev() {
            let words = view.comment.strip_suffix(&format!("Rule: {rule}")).unwrap_or(&view.comment);
            view.comment = words.trim_end().to_owned();
        }
        view.reopen = view.reopen.filter(|_| dossier.report(&report.id).is_some());
        let by = report.resolved_by.as_ref().map(|name| format!(" by {name}")).unwrap_or_default();
        Self {
            report: view,
            about: about(&report.category),
            rules,
            forwarded: report.has(ReportSign::Forwarded),
            ending: report.resolved.then(|| format!("{}{by}", ending(report.upheld))),
        }
    }
}

pub(super) fn reports(place: &Place, dossier: &Dossier, background: &Background) -> Vec<CaseReport> {
    let read_beside = background.reports.iter().filter(|it| it.resolved && dossier.report(&it.id).is_none());
    let mut reports: Vec<&Report> = dossier.reports.iter().chain(read_beside).collect();
    reports.sort_by_key(|report| report.resolved.then_some(Reverse(report.created_at)));
    reports.into_iter().map(|report| CaseReport::of(place, dossier, report)).collect()
}

pub(super) fn record(reports: &[CaseReport]) -> Option<String> {
    let closed = || reports.iter().map(|it| &it.report).filter(|report| report.resolved);
    let tallies = [Some(true), Some(false), None].map(|upheld| {
        (closed().filter(|report| report.upheld == upheld).count(), ending(upheld).to_lowercase())
    });
    let tallies: Vec<_> = tallies.into_iter().filter(|(reports, _)| *reports > 0).collect();
    let earlier = count(closed().count(), "earlier report");
    match &tallies[..] {
        [] => None,
        [(_, ending)] => Some(format!("{earlier}, {ending}")),
        _ => {
            let parts: Vec<String> =
                tallies.iter().map(|(reports, ending)| format!("{reports} {ending}")).collect();
            Some(format!("{earlier}: {}", list(&parts)))
        }
    }
}
