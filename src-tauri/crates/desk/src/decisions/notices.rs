//! The notices that a decision posts, those it takes down, and those it takes the place of.

use crate::Result;
use crate::place::Place;
use crate::views::Scene;
use anteroom_engine::model::{Account, AccountId, Dossier, Notice, Post, PostId, ThreadId, Time};
use anteroom_engine::plan::{Action, Revealed, Step, StepKind, ThreadActivity};
use anteroom_engine::threads::Appearance;
use anteroom_engine::verdict::Status;
use anteroom_store::{Db, StepState, StoredStep};
use chrono::TimeDelta;
use std::collections::{BTreeMap, HashSet};

/// Approvals this close together give a thread one notice.
const CLOSE_TOGETHER: TimeDelta = TimeDelta::minutes(10);
/// How far into a thread, past a notice, to look for an answer to it.
const POSTS_AFTER: u32 = 200;

#[derive(Default)]
pub(super) struct NoticeChanges {
    pub steps: Vec<Step>,
    /// Notices that have not gone out yet, and now need not.
    pub called_off: Vec<StoredStep>,
}

impl NoticeChanges {
    pub async fn cancel_called_off(&self, db: &mut Db, now: Time) -> Result<()> {
        for mut stored in self.called_off.iter().cloned() {
            stored.state = StepState::Cancelled;
            stored.delivery.settled_at = Some(now);
            stored.delivery.problem = Some("A later decision changed this notice".into());
            db.save_step(&stored).await?;
        }
        Ok(())
    }
}

impl Place {
    /// `hidden` are the posts that were once released and that the decision hides again. A notice that quotes
    /// one would keep its text on the server.
    pub(super) async fn change_notices(
        &self,
        db: &mut Db,
        revealed: &[Revealed],
        hidden: &[Post],
        changes: &mut NoticeChanges,
        now: Time,
    ) -> Result<()> {
        let mut deleted = HashSet::new();
        for post in hidden.iter().filter(|_| self.rules.capabilities.can(StepKind::DeleteNotice)) {
            for notice in self.scene(db, &post.thread, Vec::new(), now).await?.notices {
                if notice.full_text
                    && notice.links.contains(&post.id)
                    && deleted.insert(notice.reference.clone())
                {
                    changes.steps.push(self.notice_step(&post.author, Action::DeleteNotice { notice }));
                }
            }
        }
        if self.rules.posts_notices() {
            let threads = activity(db, self, revealed, now).await?;
            for step in self.rules.notices(self.id(), revealed, &threads, now) {
                let merged = self.merged_with_recent(db, step, revealed, changes, now).await?;
                changes.steps.push(merged);
            }
        }
        Ok(())
    }

    /// If the thread had a notice moments ago, one for the posts of both takes its place.
    async fn merged_with_recent(
        &self,
        db: &mut Db,
        step: Step,
        revealed: &[Revealed],
        changes: &mut NoticeChanges,
        now: Time,
    ) -> Result<Step> {
        let Action::PostNotice { notice: new } = &step.action else { return Ok(step) };
        let latest = self.scene(db, &new.thread, Vec::new(), now).await?.notices.pop();
        let Some(old) = latest.filter(|old| (now - old.created_at).abs() <= CLOSE_TOGETHER) else {
            return Ok(step);
        };
        if !self.rules.capabilities.can(StepKind::DeleteNotice) || self.is_answered(db, &old).await? {
            return Ok(step);
        }
        let earlier = self.scene_of(db, &old.thread, &old.links, now).await?;
        let new_posts =
            revealed.iter().filter(|one| one.post.thread == new.thread).map(|one| (&one.post, &one.author));
        let posts = self.still_shown(&earlier).into_iter().chain(new_posts).collect();
        let notice = self.notice_on(&new.thread, posts, now);
        self.take_down(db, &step.account, old, changes).await?;
        Ok(self.notice_step(&step.account, Action::PostNotice { notice }))
    }

    /// Call it once an undo is recorded. A notice may serve several decisions, so each that links a post of the
    /// undone one is made again for the posts that are still shown. `undone` are that decision's own notices.
    pub(super) async fn notices_after_undo(
        &self,
        db: &mut Db,
        undone: &[(&AccountId, &Notice)],
        changes: &mut NoticeChanges,
        now: Time,
    ) -> Result<()> {
        for (account, own) in undone {
            let (mut links, mut standing) = (own.links.clone(), Vec::new());
            for notice in self.scene(db, &own.thread, Vec::new(), now).await?.notices {
                if notice.links.iter().any(|link| own.links.contains(link)) {
                    links.extend(notice.links.iter().cloned());
                    standing.push(notice);
                }
            }
            let scene = self.scene_of(db, &own.thread, &links, now).await?;
            let mut shown = self.still_shown(&scene);
            for notice in standing {
                if notice.links.iter().all(|link| shown.iter().any(|(post, _)| post.id == *link)) {
                    shown.retain(|(post, _)| !notice.links.contains(&post.id));
                } else {
                    self.take_down(db, account, notice, changes).await?;
                }
            }
            if !shown.is_empty() {
                let notice = self.notice_on(&own.thread, shown, now);
                changes.steps.push(self.notice_step(account, Action::PostNotice { notice }));
            }
        }
        Ok(())
    }

    async fn take_down(
        &self,
        db: &mut Db,
        account: &AccountId,
        notice: Notice,
        changes: &mut NoticeChanges,
    ) -> Result<()> {
        let posts_it = |stored: &StoredStep| matches!(&stored.step.action, Action::PostNotice { notice: waiting } if waiting.reference == notice.reference);
        match db.unsent_notices(self.id()).await?.into_iter().rfind(posts_it) {
            Some(unsent) if unsent.delivery.tried_at.is_none() => changes.called_off.push(unsent),
            // Nothing is lost with it: an undo posts whatever notice is then due.
            _ => changes.steps.push(Step {
                reversible: true,
                ..self.notice_step(account, Action::DeleteNotice { notice })
            }),
        }
        Ok(())
    }

    fn notice_step(&self, account: &AccountId, action: Action) -> Step {
        self.rules.step(self.id(), &Dossier::of(Account::new(account.clone())), action)
    }

    fn notice_on(&self, thread: &ThreadId, mut posts: Vec<(&Post, &Account)>, now: Time) -> Notice {
        posts.sort_by_key(|(post, _)| post.position());
        posts.dedup_by_key(|(post, _)| &post.id);
        self.rules.notice(thread, &posts, now)
    }

    async fn scene_of(&self, db: &mut Db, thread: &ThreadId, posts: &[PostId], now: Time) -> Result<Scene> {
        let posts = db.posts(self.id(), posts).await?;
        self.scene(db, thread, posts, now).await
    }

    /// Leaves out a post that has been edited since, which no moderator has read.
    fn still_shown<'a>(&self, scene: &'a Scene) -> Vec<(&'a Post, &'a Account)> {
        let shown = scene.judged(&self.rules).into_iter().filter(|judged| {
            judged.verdict.status == Status::Approved && self.rules.appearance(judged) == Appearance::Post
        });
        shown.map(|judged| (judged.post, &scene.authors[&judged.post.author])).collect()
    }

    /// Deleting it would leave that answer hanging.
    async fn is_answered(&self, db: &mut Db, notice: &Notice) -> Result<bool> {
        let Some(posted) = &notice.posted_as else { return Ok(false) };
        let since = ((notice.created_at - CLOSE_TOGETHER).timestamp_micros(), 0);
        let later = db.posts_later(self.id(), &notice.thread, since, POSTS_AFTER).await?;
        Ok(later.iter().any(|post| post.parent.as_ref() == Some(posted)))
    }
}

/// Reads each thread back from its end until it has seen visible posts by two people, or reached the first
/// revealed post.
async fn activity(
    db: &mut Db,
    place: &Place,
    revealed: &[Revealed],
    now: Time,
) -> Result<BTreeMap<ThreadId, ThreadActivity>> {
    let mut earliest = BTreeMap::<&ThreadId, (i64, i64)>::new();
    for Revealed { post, .. } in revealed {
        let first = earliest.entry(&post.thread).or_insert(post.position());
        *first = post.position().min(*first);
    }
    let mut threads = BTreeMap::new();
    for (thread, earliest) in earliest {
        let closed = db.thread(place.id(), thread).await?.is_some_and(|thread| thread.closed);
        let mut activity = ThreadActivity { closed, ..ThreadActivity::default() };
        let (mut from, mut page) = ((i64::MAX, i64::MAX), 8);
        while from > earliest && activity.visible.len() < 2 {
            let posts = db.posts_earlier(place.id(), thread, from, page).await?;
            from = posts.last().map_or(earliest, Post::position);
            page = (page * 4).min(2_000);
            let scene = place.scene(db, thread, posts, now).await?;
            activity.announced = scene.notices.iter().map(|notice| notice.reference.clone()).collect();
            for judged in scene.judged(&place.rules) {
                let post = judged.post;
                let new_author = activity.visible.iter().all(|(author, _)| *author != post.author);
                if new_author && !post.private && place.rules.appearance(&judged) == Appearance::Post {
                    activity.visible.push((post.author.clone(), post.position()));
                }
            }
        }
        threads.insert(thread.clone(), activity);
    }
    Ok(threads)
}
