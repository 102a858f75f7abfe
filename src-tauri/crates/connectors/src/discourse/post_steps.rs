//! Holding, releasing, removing and restoring a post. Each takes several calls and may be stopped between any
//! two, so each call is made only if the reread just before found it still to do.

use super::api::Forum;
use super::facts::Facts;
use super::presence::*;
use super::queue::Kind;
use super::queue_steps::answer_owed;
use super::shapes::{ForumPost, OFF_TOPIC};
use super::staff_notice::has_hold_notice;
use super::steps::{item_in, numeric};
use crate::{Failure, Order, Progress, Reading, Receipt};
use anteroom_engine::language::Language;
use anteroom_engine::model::{Batch, Post, PostKind, PostSign, Presence, SetAside};
use anteroom_engine::plan::Action;
use reqwest::Method;
use serde_json::Value;

/// Where the step leaves its post.
fn goal(action: &Action) -> Presence {
    match action {
        Action::HoldPost { .. } => Presence::Held,
        Action::RemovePost { .. } => Presence::Removed,
        Action::RestorePost { to, .. } => *to,
        _ => Presence::Public,
    }
}

fn must_unlock(post: &Post) -> bool {
    is_set(&post.handles, LOCKED) && !is_set(&post.handles, KEEP_LOCKED)
}

impl Forum {
    pub async fn reread_post(&self, order: &Order<'_>, mut facts: Facts<'_>) -> Result<Reading, Failure> {
        let known = order.post()?;
        let goal = goal(order.action);
        // Only our own earlier try makes a deletion under our name Anteroom's.
        let mut removed_by_us = goal == Presence::Removed && order.tried_at.is_some();
        let (mut published, mut withdrawn) = (false, false);
        if let Ok(id) = numeric(&known.id.0) {
            facts.read_post(id).await?;
            let wanted = facts.items_wanted();
            facts.read_items(wanted).await?;
            if let Some(post) = facts.posts.get(&id).cloned() {
                if facts.other_item(&post).is_some() && facts.item_of(id, Kind::Flagged).is_none() {
                    match facts.flag_item(&post) {
                        Some(item) => facts.read_items([item]).await?,
                        None => facts.search_flags(id, post.topic_id, &order.dossier.account.name).await?,
                    }
                }
                withdrawn = post.user_deleted;
                removed_by_us &=
                    post.deleted_at.is_some() && post.deleted_by.is_none_or(|by| by.id == self.me);
                // The title belongs to the topic, and a change to it moves the first post's version.
                if post.post_number == 1 && number(&known.handles, VERSION) != post.version {
                    facts
                        .topics
                        .extend(self.topic_near(post.topic_id, 1).await?.map(|topic| (topic.id, topic)));
                }
            }
        } else {
            let item = item_in(&known.handles)?;
            facts.read_items([item]).await?;
            let item = facts.items.get(&item);
            let mut deciders =
                item.iter().flat_map(|item| &item.scores).filter_map(|score| score.reviewed_by_id);
            removed_by_us &= deciders.all(|by| by == self.me);
            published = item.is_some_and(|item| item.is_published());
        }

        let mut facts = facts.into_batch();
        let post = facts.posts.iter_mut().find(|post| post.id == known.id);
        let post =
            post.ok_or_else(|| Failure::Refused("the forum's copy of the post cannot be read".into()))?;
        if removed_by_us && (withdrawn || post.presence == Presence::RemovedByColleague) {
            post.presence = Presence::Removed;
        }
        // The forum would bring back its stub for a deleted post, and show that as the author's words.
        if withdrawn && goal != Presence::Removed {
            post.presence = Presence::Withdrawn;
        }
        let now = known.updated_by(post.clone(), self.http.now());
        // The lock on a post that has got out of a hold is the hold's.
        if goal == Presence::Held
            && now.presence == Presence::Public
            && !post.released
            && !now.has(PostSign::HoldUndone)
        {
            let locked = is_set(&post.handles, LOCKED);
            set(&mut post.handles, KEEP_LOCKED, locked);
        }
        let marked = |handle| is_set(&now.handles, handle);
        let done = match goal {
            Presence::Removed => now.presence.is_gone() && !now.has(PostSign::CanReturn) && !published,
            Presence::Withdrawn => !withdrawn,
            Presence::Held if now.presence == Presence::Held => {
                marked(BY_FORUM) || (marked(LOCKED) && marked(NOTICE))
            }
            // If members' flags have hidden it meanwhile, there is nothing left to hold.
            Presence::Held | Presence::Queued => now.presence == Presence::Queued,
            _ if now.presence == Presence::Public => {
                !must_unlock(&now) && !marked(FLAGGED) && !has_hold_notice(&now)
            }
            _ => published,
        };
        let progress = if done { Progress::Done(Receipt::default()) } else { Progress::NotDone };
        Ok(Reading { progress, facts })
    }

    pub async fn move_post(&self, order: &Order<'_>, language: Language) -> Result<Batch, Failure> {
        let mut post = order.post()?.clone();
        let goal = goal(order.action);
        let Ok(id) = numeric(&post.id.0) else { return self.move_queued(order, post, goal).await };
        if matches!(order.action, Action::ReleasePost { from: Presence::Held, .. })
            && post.presence == Presence::Queued
        {
            return Err(Failure::Refused(
                "the post is hidden by members' flags or by a colleague, not by a hold. Decide on it again"
                    .into(),
            ));
        }
        if goal == Presence::Removed {
            self.remove(order, &post, id).await?;
            set(&mut post.handles, FLAGGED, false);
            // Deletion takes any staff notice off for good.
            set(&mut post.handles, NOTICE, false);
        } else if is_set(&post.handles, DELETED) {
            let path = match post.kind {
                PostKind::Topic => format!("/t/{}/recover.json", numeric(&post.thread.0)?),
                PostKind::Comment => format!("/posts/{id}/recover.json"),
            };
            self.write(Method::PUT, &path, &[], "restore the post").await?;
        }
        set(&mut post.handles, DELETED, goal == Presence::Removed);
        // A post comes back from deletion as hidden and locked as it went.
        let hidden = is_set(&post.handles, HIDDEN);
        let restored = matches!(order.action, Action::RestorePost { .. }) && goal.is_waiting() && hidden;
        set(&mut post.handles, RESTORED, restored);
        post.presence = goal;
        let by_forum = goal != Presence::Public && hidden && is_set(&post.handles, BY_FORUM);
        set(&mut post.handles, BY_FORUM, by_forum);
        // The receipt is laid over what the step's own effect left, so it must not bring these back.
        for sign in [PostSign::HoldUndone, PostSign::HoldExpired, PostSign::CanReturn] {
            post.set_sign(sign, false);
        }
        post.set_sign(PostSign::HiddenByPlatform, by_forum);
        let refused_notice = match goal {
            Presence::Held if !by_forum => {
                self.hold(&mut post, id).await?;
                self.put_notice(&mut post, id, language).await?
            }
            Presence::Public => self.release(order, &mut post, id).await?,
            Presence::Queued if !hidden => {
                post.presence = Presence::Public;
                None
            }
            _ => None,
        };
        Ok(Batch { posts: vec![post], set_aside: Vec::from_iter(refused_notice), ..Batch::default() })
    }

    async fn hold(&self, post: &mut Post, id: i64) -> Result<(), Failure> {
        if !is_set(&post.handles, HIDDEN) {
            let form = [
                ("id", id.to_string()),
                ("post_action_type_id", OFF_TOPIC.to_string()),
                ("queue_for_review", "true".into()),
            ];
            let reply = self.attempt(Method::POST, "/post_actions.json", &form).await?;
            if matches!(reply.status, 403 | 422) {
                return Err(match self.post(id).await? {
                    Some(now) if now.hidden => Failure::Unsure("somebody hid the post at the same moment".into()),
                    _ => Failure::Refused(
                        "the forum refused to hold the post. It lets each moderator flag a post once, and nobody \
                         within a day of a release; an admin may also have switched off the Off-Topic flag. Reject \
                         the post instead, or leave it"
                            .into(),
                    ),
                });
            }
            let flagged: ForumPost = self.accepted(reply, "hold the post")?.json()?;
            if !flagged.hidden {
                return Err(Failure::Refused("the forum took the flag and left the post public".into()));
            }
            set(&mut post.handles, HIDDEN, true);
            set(&mut post.handles, FLAGGED, true);
            post.handles.insert(NOTICE.into(), flagged.notice_kind().into());
            let item = Some(flagged.reviewable_id)
                .filter(|id| *id > 0 && Some(*id) != number(&post.handles, OTHER_ITEM));
            post.handles.extend(item.map(|item| (ITEM.into(), item.to_string())));
        }
        // Without the lock, any edit by the author would unhide it. Deleting and undeleting a reply still does.
        if !is_set(&post.handles, LOCKED) {
            self.lock(post, id, true).await?;
        }
        Ok(())
    }

    async fn lock(&self, post: &mut Post, id: i64, locked: bool) -> Result<(), Failure> {
        let what = if locked { "lock the post" } else { "unlock the post" };
        let form = [("locked", locked.to_string())];
        let now: Value =
            self.write(Method::PUT, &format!("/posts/{id}/locked.json"), &form, what).await?.json()?;
        if now["locked"] == !locked {
            return Err(Failure::Unsure(format!("the forum answered with success, but did not {what}")));
        }
        set(&mut post.handles, LOCKED, locked);
        Ok(())
    }

    pub async fn unhide(&self, id: i64) -> Result<(), Failure> {
        self.write(Method::PUT, &format!("/posts/{id}/unhide.json"), &[], "unhide the post").await.map(drop)
    }

    /// Not by `disagree_and_restore`, which would reject members' flags unread, tell the author that the
    /// community had flagged them, and lift a silence tied to the post.
    async fn release(
        &self,
        order: &Order<'_>,
        post: &mut Post,
        id: i64,
    ) -> Result<Option<SetAside>, Failure> {
        let hidden = is_set(&post.handles, HIDDEN);
        // A lock on a post that was never held is a colleague's.
        let was_held = match order.action {
            Action::ReleasePost { from, .. } => {
                *from == Presence::Held || order.post()?.presence == Presence::Held
            }
            _ => hidden || post.released,
        };
        // Once a restored post is unhidden, a second try could not tell whose the lock is.
        if matches!(order.action, Action::RestorePost { .. }) && was_held && must_unlock(post) {
            self.lock(post, id, false).await?;
        }
        if hidden {
            self.unhide(id).await?;
            set(&mut post.handles, HIDDEN, false);
        }
        let refused_notice = self.take_notice_off(post, id).await?;
        if is_set(&post.handles, FLAGGED) && self.close_hold(order, post).await? {
            set(&mut post.handles, FLAGGED, false);
        }
        if was_held && must_unlock(post) {
            self.lock(post, id, false).await?;
        }
        Ok(refused_notice)
    }

    /// Members' flags are upheld with it. A hold's flag alone is not, since nobody found the post off-topic.
    async fn remove(&self, order: &Order<'_>, post: &Post, id: i64) -> Result<(), Failure> {
        let uphold = order.dossier.is_reported(&post.id) || answer_owed(order.dossier, post) == Some(true);
        let ignores_flags = !uphold && is_set(&post.handles, FLAGGED);
        // Only this route sends the author no notice. It refuses a reply in a deleted topic, and before 2026 a topic.
        if post.kind == PostKind::Comment || ignores_flags {
            let form = [("post_ids[]", id.to_string()), ("agree_with_first_reply_flag", uphold.to_string())];
            let reply = self.attempt(Method::DELETE, "/posts/destroy_many.json", &form).await?;
            if reply.status != 403 {
                return self.accepted(reply, "remove the post").map(drop);
            }
        }
        if post.kind == PostKind::Comment {
            return self
                .write(Method::DELETE, &format!("/posts/{id}.json"), &[], "remove the post")
                .await
                .map(drop);
        }
        if ignores_flags {
            let from_queue =
                async { self.act(&self.flags_on(order, post).await?.0, &["delete_and_ignore"]).await };
            match from_queue.await {
                Err(Failure::Refused(_)) => {}
                result => return result.map(drop),
            }
        }
        let path = format!("/t/{}.json", numeric(&post.thread.0)?);
        self.write(Method::DELETE, &path, &[], "remove the topic").await.map(drop)
    }
}
