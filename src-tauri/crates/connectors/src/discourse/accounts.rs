//! One account in depth: its penalties, and the list of what it has written.

use super::api::Forum;
use super::facts::{Facts, post_id};
use super::shapes::{Reference, User};
use crate::Failure;
use anteroom_engine::messages::ACTION_MARKER;
use anteroom_engine::model::{Dossier, Sanction, SanctionKind, Time};
use chrono::TimeDelta;
use serde::Deserialize;
use serde_json::Value;

/// "Forever" is about a thousand years.
const FOREVER: TimeDelta = TimeDelta::days(100 * 365);
const LISTING_PAGE: usize = 30;
const LISTING_PAGES: usize = 3;

#[derive(Deserialize)]
pub(super) struct Detail {
    #[serde(flatten)]
    pub user: User,
    /// Likes received.
    pub like_count: Option<i64>,
    /// Hidden posts and private messages too.
    pub post_count: Option<usize>,
    pub topic_count: Option<usize>,
    pub flags_received_count: Option<i64>,
    silence_reason: Option<String>,
    silenced_by: Option<Reference>,
    suspended_till: Option<Time>,
    full_suspend_reason: Option<String>,
    suspended_by: Option<Reference>,
}

/// One line of an account's activity.
#[derive(Deserialize)]
pub(super) struct Listed {
    /// Null on a topic.
    pub post_id: Option<i64>,
    pub topic_id: i64,
    pub created_at: Time,
    /// Null on a topic, hidden or not.
    pub hidden: Option<bool>,
    deleted: Option<bool>,
}

impl Listed {
    pub fn may_stand(&self) -> bool {
        self.hidden != Some(true) && self.deleted != Some(true)
    }
}

/// An account's latest topics and replies.
#[derive(Default)]
pub(super) struct Activity {
    pub rows: Vec<Listed>,
    /// The list was shown, to its end, and every line could be read.
    pub complete: bool,
}

impl Activity {
    /// The line most likely to show that its author is an established member.
    pub fn oldest_standing(self, dossier: Option<&Dossier>) -> Option<Listed> {
        let reported = |post| dossier.is_some_and(|dossier| dossier.is_reported(&post_id(post)));
        let standing = |row: &Listed| row.may_stand() && !row.post_id.is_some_and(reported);
        self.rows.into_iter().filter(standing).min_by_key(|row| row.created_at)
    }
}

impl Detail {
    /// The end of a silence that the forum imposed by its own rules, through one of its bots.
    pub fn silenced_by_forum(&self, now: Time) -> Option<Time> {
        self.user.silenced_till.filter(|until| *until > now && self.silenced_by.is_some_and(|by| by.id < 0))
    }

    /// A penalty from a colleague's copy of Anteroom is still that colleague's decision.
    fn sanctions(&self, me: i64, now: Time) -> Vec<Sanction> {
        let penalties = [
            (SanctionKind::Silence, self.user.silenced_till, &self.silence_reason, self.silenced_by),
            (SanctionKind::Suspend, self.suspended_till, &self.full_suspend_reason, self.suspended_by),
        ];
        let in_force = penalties.into_iter().filter_map(|(kind, until, reason, by)| {
            let until = until.filter(|until| *until > now)?;
            let marked = reason.as_ref().is_some_and(|reason| reason.starts_with(ACTION_MARKER));
            let ours = marked && by.is_none_or(|by| by.id == me);
            Some(Sanction { kind, until: (until - now < FOREVER).then_some(until), ours })
        });
        in_force.collect()
    }
}

impl Facts<'_> {
    /// `None` once the account is deleted.
    pub async fn read_account(&mut self, id: i64) -> Result<Option<Detail>, Failure> {
        let detail: Option<Detail> = self.forum.find(&format!("/admin/users/{id}.json"), &[]).await?;
        if let Some(detail) = &detail {
            self.add_user(detail.user.clone());
            let (notes, now) = (self.notes.entry(id).or_default(), self.forum.http.now());
            notes.sanctions = Some(detail.sanctions(self.forum.me, now));
            notes.silenced_by_forum = detail.silenced_by_forum(now).is_some();
            notes.has_posts = detail.post_count > Some(0);
            notes.post_count = detail.post_count.map(|count| count as u64);
            notes.flags_received = detail.flags_received_count;
        }
        Ok(detail)
    }
}

impl Forum {
    pub async fn activity(&self, name: &str) -> Result<Activity, Failure> {
        let mut activity = Activity::default();
        for offset in (0..LISTING_PAGES).map(|page| page * LISTING_PAGE) {
            let query =
                [("username", name.to_owned()), ("filter", "4,5".into()), ("offset", offset.to_string())];
            let body: Value = self.find("/user_actions.json", &query).await?.unwrap_or_default();
            let Some(rows) = body["user_actions"].as_array() else { break };
            activity.rows.extend(rows.iter().filter_map(|row| Listed::deserialize(row).ok()));
            if rows.len() < LISTING_PAGE {
                activity.complete = activity.rows.len() == offset + rows.len();
                break;
            }
        }
        Ok(activity)
    }
}
