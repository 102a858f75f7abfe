//! One account in depth: its penalties, its standing, its posts, and the steps that penalise it.

use super::api::Forum;
use super::facts::{Facts, MEMBER_LEVEL, account_id, post_id};
use super::shapes::{Reference, User};
use crate::Failure;
use anteroom_engine::messages::ACTION_MARKER;
use anteroom_engine::model::{Dossier, Presence, Sanction, SanctionKind, Time};
use chrono::{SecondsFormat, TimeDelta};
use reqwest::Method;
use serde::Deserialize;
use serde_json::Value;

/// A post that has stood this long unreported gives its author standing.
const STANDING_AFTER: TimeDelta = TimeDelta::days(7);
/// "Forever" is about a thousand years.
const FOREVER: TimeDelta = TimeDelta::days(100 * 365);
const LISTING_PAGE: usize = 30;
const LISTING_PAGES: usize = 3;

#[derive(Deserialize)]
pub(super) struct Detail {
    #[serde(flatten)]
    pub user: User,
    /// Likes received.
    like_count: Option<i64>,
    post_count: Option<usize>,
    topic_count: Option<usize>,
    pub flags_received_count: Option<i64>,
    silenced_till: Option<Time>,
    silence_reason: Option<String>,
    silenced_by: Option<Reference>,
    suspended_till: Option<Time>,
    suspend_reason: Option<String>,
    suspended_by: Option<Reference>,
}

/// One line of an account's activity.
#[derive(Deserialize)]
pub(super) struct Listed {
    /// Null on a topic.
    pub post_id: Option<i64>,
    pub topic_id: i64,
    created_at: Time,
    hidden: Option<bool>,
}

/// An account's latest topics and replies.
#[derive(Default)]
pub(super) struct Activity {
    pub rows: Vec<Listed>,
    /// The list was shown, to its end, and every line could be read.
    complete: bool,
}

impl Activity {
    /// The line most likely to show that its author is an established member.
    pub fn oldest_standing(self, dossier: Option<&Dossier>) -> Option<Listed> {
        let reported = |post| dossier.is_some_and(|dossier| dossier.is_reported(&post_id(post)));
        let standing = |row: &Listed| row.hidden != Some(true) && !row.post_id.is_some_and(reported);
        self.rows.into_iter().filter(standing).min_by_key(|row| row.created_at)
    }
}

impl Detail {
    /// A penalty from a colleague's copy of Anteroom is still that colleague's decision.
    fn sanctions(&self, me: i64, now: Time) -> Vec<Sanction> {
        let penalties = [
            (SanctionKind::Silence, self.silenced_till, &self.silence_reason, self.silenced_by),
            (SanctionKind::Suspend, self.suspended_till, &self.suspend_reason, self.suspended_by),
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
            let sanctions = detail.sanctions(self.forum.me, self.forum.http.now());
            self.notes.entry(id).or_default().sanctions = Some(sanctions);
        }
        Ok(detail)
    }

    /// Reads the one post that would get an old member approved, whose posts the history did not reach.
    pub async fn read_oldest_post(&mut self, user: &User, dossier: &Dossier) -> Result<(), Failure> {
        let old = self.forum.http.now() - STANDING_AFTER;
        let Some(name) = user.username.as_ref().filter(|_| user.created_at <= Some(old)) else {
            return Ok(());
        };
        let oldest = self.forum.activity(name).await?.oldest_standing(Some(dossier));
        let Some(row) = oldest.filter(|row| row.created_at <= old) else { return Ok(()) };
        if let Some(post) = row.post_id {
            return self.read_post(post).await;
        }
        if let Some(topic) = self.forum.topic_near(row.topic_id, 1).await? {
            topic
                .posts()
                .into_iter()
                .filter(|post| post.post_number == 1)
                .for_each(|post| self.add_post(post));
            self.topics.insert(topic.id, topic);
        }
        Ok(())
    }

    /// Settles whether the account has standing. Returns its activity, if that had to be read.
    pub async fn weigh(
        &mut self,
        detail: &Detail,
        dossier: Option<&Dossier>,
    ) -> Result<Vec<Listed>, Failure> {
        let User { id, trust_level, .. } = detail.user;
        if trust_level >= Some(MEMBER_LEVEL) {
            self.notes.entry(id).or_default().standing = Some(Some(true));
            return Ok(Vec::new());
        }
        // As (id, topic, time).
        let cached = (self.cached_posts.values())
            .filter(|post| {
                post.author == account_id(id) && post.presence == Presence::Public && !post.private
            })
            .filter_map(|post| {
                Some((post.id.0.parse().ok()?, post.thread.0.parse().ok()?, post.created_at?))
            });
        let read = (self.posts.values())
            .filter(|post| post.user_id == Some(id) && !post.hidden && post.deleted_at.is_none())
            .filter(|post| !self.topics.get(&post.topic_id).is_some_and(|topic| topic.is_private()))
            .filter_map(|post| Some((post.id, post.topic_id, post.created_at?)));
        let known: std::collections::BTreeSet<(i64, i64, Time)> = cached.chain(read).collect();
        let written = detail.post_count.zip(detail.topic_count).map(|(posts, topics)| posts + topics);
        let all_known = written.is_some_and(|written| written <= known.len());
        let Activity { rows: listed, complete } = match &detail.user.username {
            Some(name) if !all_known => self.forum.activity(name).await?,
            _ => Activity { rows: Vec::new(), complete: all_known },
        };

        let reported = |post: i64| {
            self.items.values().any(|item| item.post_id == Some(post) && item.is_pending())
                || dossier.is_some_and(|dossier| dossier.is_reported(&post_id(post)))
        };
        let unknown = listed.iter().filter(|row| row.hidden != Some(true)).filter(|row| match row.post_id {
            Some(post) => !reported(post),
            None => !known.iter().any(|(_, topic, _)| *topic == row.topic_id),
        });
        let unreported = known.iter().filter(|(post, ..)| !reported(*post)).map(|(.., at)| *at);
        let oldest = unreported.chain(unknown.map(|row| row.created_at)).min();
        let old = self.forum.http.now() - STANDING_AFTER;
        let standing = oldest.is_some_and(|at| at <= old) || detail.like_count > Some(0);
        // To say that there is none takes the count of likes, and every post that could be old enough.
        let seen_all = detail.like_count.is_some() && (complete || detail.user.created_at > Some(old));
        self.notes.entry(id).or_default().standing = Some((standing || seen_all).then_some(standing));
        Ok(listed)
    }
}

fn route(kind: SanctionKind) -> Result<&'static str, Failure> {
    match kind {
        SanctionKind::Silence => Ok("silence"),
        SanctionKind::Suspend => Ok("suspend"),
        _ => Err(Failure::Refused("Discourse can silence or suspend an account, and nothing else".into())),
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

    pub async fn penalise(&self, id: i64, sanction: &Sanction, text: &str) -> Result<(), Failure> {
        let route = route(sanction.kind)?;
        let until = sanction.until.filter(|until| *until > self.http.now()).ok_or_else(|| {
            Failure::Refused("the penalty would have ended already. Decide on the account again".into())
        })?;
        let field = if sanction.kind == SanctionKind::Silence { "silenced_till" } else { "suspend_until" };
        // The reason is public, and the message goes to the account alone.
        let mut form = vec![
            (field, until.to_rfc3339_opts(SecondsFormat::Secs, true)),
            ("reason", format!("{ACTION_MARKER} Against this forum's rules")),
        ];
        form.extend((!text.is_empty()).then(|| ("message", text.to_owned())));
        let reply = self.attempt(Method::PUT, &format!("/admin/users/{id}/{route}.json"), &form).await?;
        if reply.status == 409 {
            return Err(Failure::Unsure(
                "the account was penalised a moment ago, perhaps by a colleague".into(),
            ));
        }
        self.accepted(reply, &format!("{route} the account")).map(drop)
    }

    pub async fn lift(&self, id: i64, sanction: &Sanction) -> Result<(), Failure> {
        let path = format!("/admin/users/{id}/un{}.json", route(sanction.kind)?);
        self.write(Method::PUT, &path, &[], "lift the penalty").await.map(drop)
    }
}
