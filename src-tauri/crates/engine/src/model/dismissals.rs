//! A dismissal is remembered. It is kept on the report, so reopening the report takes it back.

use super::{Dossier, Post, PostId, Report, ReportId, signs};
use chrono::TimeDelta;

/// Followed by a post's id. The value is the post's fingerprint when it was judged.
const JUDGED: &str = "anteroom.judged.";

impl Report {
    /// The posts that its dismissal covered, each with the fingerprint that it had then.
    pub fn judged_posts(&self) -> impl Iterator<Item = (&str, &str)> {
        self.handles.iter().filter_map(|(key, print)| Some((key.strip_prefix(JUDGED)?, print.as_str())))
    }

    pub fn set_judged_post(&mut self, post: &PostId, fingerprint: &str) {
        signs::set(&mut self.handles, &format!("{JUDGED}{post}"), Some(fingerprint));
    }

    pub(crate) fn forget_judged_posts(&mut self) {
        self.handles.retain(|key, _| !key.starts_with(JUDGED));
    }

    fn clears(&self, post: &Post) -> bool {
        match signs::get(&self.handles, &format!("{JUDGED}{}", post.id)) {
            Some(fingerprint) => fingerprint == post.fingerprint(),
            // A colleague dismissed it, so the words that they read are not known.
            None => {
                let edited = post.edited_at.or(post.changed_at());
                self.posts.contains(&post.id) && edited.is_none_or(|at| Some(at) <= self.created_at)
            }
        }
    }
}

impl Dossier {
    /// A report on the post was dismissed, and it has not been edited since.
    pub fn judged_harmless(&self, post: &Post) -> bool {
        self.reports
            .iter()
            .any(|report| report.resolved && report.upheld == Some(false) && report.clears(post))
    }

    /// Where a report names one post, those of the `recent_days` before it were part of its case too.
    pub(crate) fn remember_dismissal(&mut self, id: &ReportId, recent_days: Option<u32>) {
        let Some(report) = self.reports.iter_mut().find(|report| report.id == *id) else { return };
        let recent =
            report.created_at.zip(recent_days).map(|(at, days)| at - TimeDelta::days(days.into())..=at);
        report.forget_judged_posts();
        for post in &self.posts {
            let is_recent = recent.as_ref().zip(post.created_at).is_some_and(|(days, at)| days.contains(&at));
            if is_recent || report.posts.contains(&post.id) {
                report.set_judged_post(&post.id, &post.fingerprint());
            }
        }
    }
}
