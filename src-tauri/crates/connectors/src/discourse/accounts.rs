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

    /// Settles whether the account has standing. Returns its activity, if that had to be read.
    pub async fn weigh(
        &mut self,
        detail: &Detail,
        dossier: Option<&Dossier>,
    ) -> Result<Vec<Listed>, Failure> {
        let User { id, trust_level, .. } = detail.user;
        if trust_level >= Some(MEMBER_LEVEL) {
            self.notes.entry(id).or_default().standing = Some(true);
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
        let listed = match &detail.user.username {
            Some(name) if written.is_none_or(|written| written > known.len()) => {
                self.forum.activity(name).await?
            }
            _ => Vec::new(),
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
        let stood = oldest.is_some_and(|at| self.forum.http.now() - at >= STANDING_AFTER);
        // Without the count of likes, the lack of standing is not known.
        self.notes.entry(id).or_default().standing =
            detail.like_count.map(|likes| likes > 0).max(stood.then_some(true));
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
    /// The account's latest topics and replies.
    pub async fn activity(&self, name: &str) -> Result<Vec<Listed>, Failure> {
        let mut listed = Vec::new();
        for offset in (0..LISTING_PAGES).map(|page| page * LISTING_PAGE) {
            let query =
                [("username", name.to_owned()), ("filter", "4,5".into()), ("offset", offset.to_string())];
            let body: Value = self.find("/user_actions.json", &query).await?.unwrap_or_default();
            let rows = body["user_actions"].as_array().map_or(&[][..], Vec::as_slice);
            listed.extend(rows.iter().filter_map(|row| Listed::deserialize(row).ok()));
            if rows.len() < LISTING_PAGE {
                break;
            }
        }
        Ok(listed)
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
