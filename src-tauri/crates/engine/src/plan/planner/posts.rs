//! The steps that show, hold and remove posts.

use super::{PlanError, Planner};
use crate::model::{Approval, PostId, PostSign, Presence, Ruling};
use crate::plan::Action;
use crate::verdict::{Judged, Reason, Status};

impl<'a> Planner<'a> {
    /// The account's posts as they stood before this plan.
    pub(super) fn posts(&self) -> Vec<Judged<'a>> {
        self.rules.judge_all(self.before).collect()
    }

    pub(super) fn post(&self, id: &PostId) -> Result<Judged<'a>, PlanError> {
        let account = &self.before.account;
        let post = self
            .before
            .post(id)
            .ok_or_else(|| PlanError::NoSuchPost(account.name().to_owned(), id.clone()))?;
        Ok(self.rules.judged(post, account))
    }

    /// The post's status by the marks made so far, leaving aside that it may still be hidden.
    pub(super) fn status_now(&self, id: &PostId) -> Option<Status> {
        let post = crate::model::Post { presence: Presence::Public, ..self.after.post(id)?.clone() };
        Some(self.rules.judge(&post, &self.after.dossier().account).status)
    }

    pub(super) fn rule(&mut self, post: &PostId, to: Option<Ruling>) {
        let from = self.after.post(post).and_then(|post| post.ruling);
        if from != to {
            self.push(Action::RulePost { post: post.clone(), from, to });
        }
    }

    pub(super) fn show(&mut self, judged: &Judged) {
        let post = judged.post.id.clone();
        match judged.presence {
            from @ (Presence::Held | Presence::Queued) => self.push(Action::ReleasePost { post, from }),
            Presence::Removed => self.push(Action::RestorePost { post, to: Presence::Public }),
            // The rest of the hold is still on the server.
            _ if judged.post.has(PostSign::HoldUndone) => {
                self.push(Action::ReleasePost { post, from: Presence::Held })
            }
            _ => {}
        }
    }

    pub(super) fn release_what_passes(&mut self) {
        for judged in self.posts().iter().filter(|judged| judged.presence == Presence::Held) {
            if self.status_now(&judged.post.id) == Some(Status::Approved) {
                self.show(judged);
            }
        }
    }

    pub(super) fn approve_post(&mut self, id: &PostId) -> Result<(), PlanError> {
        let judged = self.post(id)?;
        if judged.presence == Presence::RemovedByColleague {
            return Err(PlanError::ColleaguesDecision);
        }
        self.rule(id, Some(Ruling::Approved));
        self.show(&judged);
        Ok(())
    }

    pub(super) fn hold_account(&mut self) {
        let live = self.posts().into_iter().filter(|judged| !judged.presence.is_gone());
        let (in_case, others): (Vec<_>, Vec<_>) =
            live.partition(|judged| judged.is_waiting() || self.before.is_reported(&judged.post.id));
        if !in_case.is_empty() {
            return self.hold(&in_case);
        }
        let recent: Vec<_> = others.into_iter().filter(|judged| !judged.post.history).collect();
        if !recent.is_empty() && self.before.account.approval() == Approval::Approved {
            self.set_approval(Approval::Unapproved);
        }
        self.hold(&recent);
    }

    pub(super) fn hold(&mut self, posts: &[Judged]) {
        let (mut reasons, mut held) = (None, Vec::new());
        for judged in posts {
            let post = judged.post.id.clone();
            if judged.presence.is_waiting()
                || judged.post.has(PostSign::Unremovable)
                || matches!(judged.presence, Presence::RemovedByColleague | Presence::Withdrawn)
            {
                continue;
            }
            if self.status_now(&post) != Some(Status::Held) {
                self.rule(&post, Some(Ruling::Held));
            }
            held.push(judged.post);
            let by_rule = judged.verdict.status == Status::Held;
            reasons.get_or_insert_with(|| {
                if by_rule { judged.verdict.reasons.clone() } else { vec![Reason::ByModerator] }
            });
            self.push(match judged.presence {
                Presence::Removed => Action::RestorePost { post, to: Presence::Held },
                _ => Action::HoldPost { post },
            });
        }
        // Once per author, and last: a message that cannot be delivered must not keep a post public.
        if let Some(reasons) = reasons.filter(|_| self.after.dossier().account.told_at.is_none()) {
            let account = &self.after.dossier().account;
            let message = self.rules.message_on_holding(account, &held, &reasons, self.decider, self.now);
            self.push(Action::SendMessage { message });
        }
    }

    pub(super) fn remove(&mut self, judged: &Judged, spam: bool) {
        let is_there = !judged.presence.is_gone() || judged.post.has(PostSign::CanReturn);
        if is_there && !judged.post.has(PostSign::Unremovable) {
            self.push(Action::RemovePost { post: judged.post.id.clone(), from: judged.presence, spam });
        }
    }

    pub(super) fn reject(&mut self, judged: &Judged) {
        self.rule(&judged.post.id, Some(Ruling::Rejected));
        self.remove(judged, false);
    }
}
