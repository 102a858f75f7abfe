//! What reported posts said before they were edited, and what else their authors have posted and been reported
//! for. It is only shown. So a failure here troubles no poll, and puts off no safeguard.

use super::api::status_path;
use super::entities::{AdminReport, Profile};
use super::facts::{Facts, is_suspended, time};
use super::lists::list_path;
use super::pull::{RETRY_AFTER, Round};
use super::status::Status;
use super::words::Words;
use crate::Failure;
use anteroom_engine::model::{AccountId, Background, Handles, Post, PostId, Report, Time, Version};
use chrono::TimeDelta;
use serde::Deserialize;
use std::cmp::Reverse;
use std::collections::{BTreeMap, BTreeSet};

/// A post's handle: the time of the edit up to which its history has been read.
const HISTORY_READ: &str = "history_read";
/// An account's handle.
const BACKGROUND_AT: &str = "background_at";
/// A handle of either.
const PAST_FAILED_AT: &str = "past_failed_at";

pub(super) const EARLIER_REPORTS: usize = 5;
/// It is read again for a new report or at a person's wish, but not more often than this.
const BACKGROUND_LASTS: TimeDelta = TimeDelta::hours(6);
const BACKGROUNDS_PER_POLL: usize = 5;
/// In a wave the calls are better spent on safeguards and sanctions.
const CALLS_TO_SPARE: u32 = 100;

#[derive(Deserialize)]
struct Edit {
    created_at: Time,
    account: Profile,
    #[serde(flatten)]
    words: Words,
}

impl Facts<'_> {
    /// A post that is not for everyone is shown only if somebody has reported it.
    pub fn keep_background(&mut self, id: &AccountId, posts: &[Status], reports: &[AdminReport]) {
        let open = self.open_reports().filter(|report| report.target == *id);
        let reported: BTreeSet<&PostId> = open.flat_map(|report| &report.posts).collect();
        let others = posts.iter().filter(|post| {
            post.account.id == *id && post.reblog.is_none() && post.is_open() && !reported.contains(&post.id)
        });
        let earlier = reports.iter().filter(|report| report.action_taken && report.target_account.id == *id);
        let mut background = Background::default();
        background.posts = others.map(|post| Post { history: true, ..post.with_details(self.api) }).collect();
        background.reports = earlier.map(|report| self.api.report_of(report)).collect();
        let now = self.api.http.now().to_rfc3339();
        let account = self.account_mut(id);
        account.set_background(&background);
        account.handles.insert(BACKGROUND_AT.into(), now);
    }
}

impl Round<'_> {
    fn failed_lately(&self, handles: &Handles) -> bool {
        let failed_at = handles.get(PAST_FAILED_AT).and_then(|at| at.parse::<Time>().ok());
        failed_at.is_some_and(|at| (self.now - at).abs() < RETRY_AFTER)
    }

    /// A suspension hides a post's history, so this cannot wait long.
    pub async fn read_histories(&mut self) -> Result<(), Failure> {
        let reported: BTreeSet<&PostId> =
            self.facts.open_reports().flat_map(|report| &report.posts).collect();
        let unread = reported.into_iter().filter_map(|id| self.facts.post(id)).filter_map(|post| {
            let edited_at = post.edited_at.filter(|_| !post.presence.is_gone())?;
            let read = post.handles.get(HISTORY_READ) == Some(&edited_at.to_rfc3339());
            (!read && !self.failed_lately(&post.handles)).then(|| (post.id.clone(), edited_at))
        });
        for (id, edited_at) in Vec::from_iter(unread) {
            self.leave_room()?;
            let versions = self.history(&id, edited_at).await;
            let Some(post) = self.facts.post_mut(&id) else { continue };
            match versions {
                Ok(versions) => {
                    if !versions.is_empty() {
                        post.set_earlier_versions(&versions);
                    }
                    post.handles.insert(HISTORY_READ.into(), edited_at.to_rfc3339());
                }
                Err(Failure::Unsure(_) | Failure::Refused(_)) => {
                    post.handles.insert(PAST_FAILED_AT.into(), self.now.to_rfc3339());
                    break;
                }
                Err(failure) => return Err(failure),
            }
        }
        Ok(())
    }

    /// The versions before that edit. A direct message's history is a 404, even when a report shows the post.
    async fn history(&self, id: &PostId, edited_at: Time) -> Result<Vec<Version>, Failure> {
        let mut edits: Vec<Edit> =
            self.api.one(&status_path(id, "/history"), "history").await?.unwrap_or_default();
        // An author's server chooses the times, so they cannot be sorted by. GoToSocial puts the newest first.
        let is_current = |edit: &Edit| edit.created_at == edited_at;
        if edits.first().is_some_and(is_current) && !edits.last().is_some_and(is_current) {
            edits.reverse();
        }
        edits.truncate(edits.iter().rposition(is_current).unwrap_or(edits.len()));
        let version = |edit: &Edit| {
            let mut post = Post { created_at: Some(edit.created_at), ..edit.words.to_model() };
            post.set_details(&edit.words.details(self.api, &edit.account));
            Version::of(&post)
        };
        Ok(edits.iter().map(version).collect())
    }

    pub async fn read_backgrounds(&mut self) {
        for id in self.lacking_background().into_iter().take(BACKGROUNDS_PER_POLL) {
            if self.api.http.budget().left_for_polling(self.api.http.now()) < CALLS_TO_SPARE {
                return;
            }
            if let Err(failure) = self.read_background(&id).await {
                tracing::debug!("an account's past is put off: {failure}");
                self.facts.account_mut(&id).handles.insert(PAST_FAILED_AT.into(), self.now.to_rfc3339());
                return;
            }
        }
    }

    async fn read_background(&mut self, id: &AccountId) -> Result<(), Failure> {
        let query = [("limit", Some("20")), ("exclude_reblogs", Some("true"))];
        let posts = self.api.page(&list_path(id, "statuses"), &query, "post").await?;
        let reports = self.api.closed_reports_on(id, EARLIER_REPORTS).await?;
        self.facts.keep_background(id, &posts.items, &reports.items);
        Ok(())
    }

    /// Complaints first, since a person has to weigh those.
    fn lacking_background(&self) -> Vec<AccountId> {
        let mut by_target = BTreeMap::<&AccountId, Vec<&Report>>::new();
        self.facts
            .open_reports()
            .for_each(|report| by_target.entry(&report.target).or_default().push(report));
        let is_due = |(id, reports): &(&AccountId, Vec<&Report>)| {
            // A suspended account's list is empty, and would replace what was kept.
            let Some(account) = self.facts.account(id).filter(|account| !is_suspended(account)) else {
                return false;
            };
            let stale = time(&account, BACKGROUND_AT).is_none_or(|at| {
                let wanted = self.thorough || reports.iter().any(|report| report.created_at > Some(at));
                wanted && (self.now - at).abs() > BACKGROUND_LASTS
            });
            stale && !self.failed_lately(&account.handles)
        };
        let mut due: Vec<_> = by_target.into_iter().filter(is_due).collect();
        due.sort_by_key(|(_, reports)| (reports.iter().all(|it| it.may_be_spam()), Reverse(reports.len())));
        due.into_iter().map(|(id, _)| id.clone()).collect()
    }
}
