//! From what a moderator wants to the steps that bring it about on this platform.

use super::{Action, ApprovalMark, Basis, Changing, Intent, Revealed, Step, StepKind};
use crate::capabilities::Hold;
use crate::messages::Decider;
use crate::model::{
    AccountSign, AppealState, Approval, Claim, CommunityId, Dossier, PostId, PostSign, Presence, Report,
    Ruling, Sanction, SanctionKind, Time,
};
use crate::policy::CleanUp;
use crate::rules::Rules;
use crate::threads::Appearance;
use crate::verdict::{Judged, Reason, Status};
use chrono::TimeDelta;

#[derive(Debug, Clone, PartialEq, thiserror::Error)]
pub enum PlanError {
    #[error("{0} is a moderator, and Anteroom does not act against moderators")]
    Moderator(String),
    #[error("{platform} does not let Anteroom {what}")]
    Unsupported { platform: String, what: String },
    #[error("{0} has no post with the id {1}")]
    NoSuchPost(String, PostId),
    #[error("Another moderator did that, and Anteroom never overturns a colleague. Change it on the server")]
    ColleaguesDecision,
}

/// One account's part of a plan. It has no steps if there is nothing to change.
#[derive(Debug, Clone, PartialEq)]
pub struct Planned {
    pub steps: Vec<Step>,
    /// The posts that readers will see for the first time, for the catch-up notices.
    pub revealed: Vec<Revealed>,
    /// The account once every step is done.
    pub after: Dossier,
}

struct Planner<'a> {
    rules: &'a Rules,
    community: CommunityId,
    before: &'a Dossier,
    after: Changing,
    steps: Vec<Step>,
    decider: Decider,
    now: Time,
}

impl Rules {
    /// It waits to be let in, and has written nothing that a moderator could approve it on.
    pub(super) fn only_asks_to_join(&self, dossier: &Dossier) -> bool {
        dossier.account.awaits_admission()
            && dossier.account.approval() != Approval::Spammer
            && dossier.account.platform_penalty().is_none()
            && !self.judge_all(dossier).any(|judged| judged.is_waiting())
    }

    /// `dossier` must already show the account's unsent steps.
    pub fn plan(
        &self,
        community: CommunityId,
        dossier: &Dossier,
        intent: &Intent,
        now: Time,
    ) -> Result<Planned, PlanError> {
        self.plan_by(Decider::Moderator, community, dossier, intent, now)
    }

    /// The same for any decider, since a member is told who decided.
    pub fn plan_by(
        &self,
        decider: Decider,
        community: CommunityId,
        dossier: &Dossier,
        intent: &Intent,
        now: Time,
    ) -> Result<Planned, PlanError> {
        let mut planner = Planner {
            rules: self,
            community,
            before: dossier,
            after: Changing::new(dossier.clone()),
            steps: Vec::new(),
            decider,
            now,
        };
        planner.follow(intent)?;
        let Planner { mut steps, after, .. } = planner;
        let after = after.into_dossier();
        Basis::note_account(&mut steps, dossier);
        let revealed = (self.judge_all(dossier).zip(self.judge_all(&after)))
            .filter(|(was, _)| {
                self.appearance(was) == Appearance::Placeholder && was.presence != Presence::Queued
            })
            .filter(|(_, is)| self.appearance(is) == Appearance::Post && !is.post.private)
            .map(|(_, is)| Revealed { post: is.post.clone(), author: after.account.clone() })
            .collect();
        Ok(Planned { steps, revealed, after })
    }
}

impl<'a> Planner<'a> {
    fn follow(&mut self, intent: &Intent) -> Result<(), PlanError> {
        let account = &self.before.account;
        let against = matches!(intent, Intent::Spam | Intent::Hold | Intent::Sanction { .. });
        if against && account.moderator {
            return Err(PlanError::Moderator(account.name().to_owned()));
        }
        match intent {
            // Letting somebody join does not trust them: their first post still meets the gate.
            Intent::Approve if self.rules.only_asks_to_join(self.before) => self.push(Action::ApproveSignUp),
            Intent::Approve => self.approve(),
            Intent::Hold => self.hold_account(),
            Intent::Spam => self.spam()?,
            Intent::Dismiss => self.resolve_reports(false, |_| true),
            Intent::CloseReports => self.resolve_reports(true, |_| true),
            Intent::ApprovePost { post } => self.approve_post(post)?,
            Intent::HoldPosts { posts } => {
                self.hold(&posts.iter().map(|id| self.post(id)).collect::<Result<Vec<_>, _>>()?)
            }
            Intent::RejectPost { post } => {
                self.reject(&self.post(post)?);
                if self.rules.capabilities.can(StepKind::RemovePost) {
                    self.resolve_reports(true, |report| report.posts == [post.clone()]);
                }
            }
            Intent::SetVerified { on } if *on != account.is_verified() => {
                self.push(Action::SetVerified { from: account.marks.verified, to: Some(*on) });
                self.release_what_passes();
            }
            Intent::SetApprovedSubmitter { on } if *on != account.is_approved_submitter() => {
                self.push(Action::SetApprovedSubmitter {
                    from: account.marks.approved_submitter,
                    to: Some(*on),
                });
                self.release_what_passes();
            }
            Intent::GrantAppeal => self.answer_appeal(AppealState::Granted),
            Intent::RefuseAppeal => self.answer_appeal(AppealState::Refused),
            Intent::ApproveSignUp if account.awaits_admission() => {
                self.require(Action::ApproveSignUp, "admit people")?
            }
            Intent::RejectSignUp if account.awaits_admission() => {
                self.require(Action::RejectSignUp, "reject sign-ups")?
            }
            Intent::Sanction { sanction, text } => {
                self.sanction(*sanction, text)?;
                self.resolve_reports(true, |_| true);
            }
            Intent::LiftSanction { sanction } => match account.sanction(*sanction) {
                Some(sanction) if !sanction.ours && account.platform_penalty() != Some(sanction) => {
                    return Err(PlanError::ColleaguesDecision);
                }
                Some(sanction) => {
                    self.require(Action::LiftSanction { sanction: sanction.clone() }, "lift a sanction")?
                }
                None => {}
            },
            Intent::Claim => {
                for report in self.before.open_reports().filter(|report| report.claim != Some(Claim::Me)) {
                    self.require(Action::ClaimReport { report: report.id.clone() }, "claim reports")?;
                }
            }
            Intent::Unclaim => {
                for report in self.before.open_reports().filter(|report| report.claim == Some(Claim::Me)) {
                    self.require(Action::UnclaimReport { report: report.id.clone() }, "claim reports")?;
                }
            }
            Intent::ReopenReport { report }
                if self.before.report(report).is_some_and(|report| report.resolved) =>
            {
                self.require(Action::ReopenReport { report: report.clone() }, "reopen reports")?;
            }
            Intent::SetVerified { .. }
            | Intent::SetApprovedSubmitter { .. }
            | Intent::ApproveSignUp
            | Intent::RejectSignUp
            | Intent::ReopenReport { .. } => {}
        }
        Ok(())
    }

    /// Adds the step, unless the platform cannot do it.
    fn push(&mut self, action: Action) {
        let capabilities = &self.rules.capabilities;
        if action.kind().is_mark() || capabilities.can(action.kind()) {
            self.steps.push(self.rules.take_step(self.community, &mut self.after, action, self.now));
        }
    }

    /// Adds a step without which the decision would mean nothing.
    fn require(&mut self, action: Action, what: &str) -> Result<(), PlanError> {
        let capabilities = &self.rules.capabilities;
        if !capabilities.can(action.kind()) {
            let platform = if capabilities.hold == Hold::OnArrival {
                "A local community"
            } else {
                &capabilities.platform
            };
            return Err(PlanError::Unsupported { platform: platform.to_owned(), what: what.to_owned() });
        }
        self.push(action);
        Ok(())
    }

    /// The account's posts as they stood before this plan.
    fn posts(&self) -> Vec<Judged<'a>> {
        self.rules.judge_all(self.before).collect()
    }

    fn post(&self, id: &PostId) -> Result<Judged<'a>, PlanError> {
        let account = &self.before.account;
        let post = self
            .before
            .post(id)
            .ok_or_else(|| PlanError::NoSuchPost(account.name().to_owned(), id.clone()))?;
        Ok(self.rules.judged(post, account))
    }

    /// The post's status by the marks made so far, leaving aside that it may still be hidden.
    fn status_now(&self, id: &PostId) -> Option<Status> {
        let post = crate::model::Post { presence: Presence::Public, ..self.after.post(id)?.clone() };
        Some(self.rules.judge(&post, &self.after.dossier().account).status)
    }

    fn set_approval(&mut self, approval: Approval) {
        let account = &self.after.dossier().account;
        if account.approval() != approval {
            let from =
                ApprovalMark { approval: account.marks.approval, approved_at: account.marks.approved_at };
            let approved_at = (approval == Approval::Approved).then_some(self.now);
            self.push(Action::SetApproval {
                from,
                to: ApprovalMark { approval: Some(approval), approved_at },
            });
        }
    }

    fn rule(&mut self, post: &PostId, to: Option<Ruling>) {
        let from = self.after.post(post).and_then(|post| post.ruling);
        if from != to {
            self.push(Action::RulePost { post: post.clone(), from, to });
        }
    }

    fn show(&mut self, judged: &Judged) {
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

    fn release_what_passes(&mut self) {
        for judged in self.posts().iter().filter(|judged| judged.presence == Presence::Held) {
            if self.status_now(&judged.post.id) == Some(Status::Approved) {
                self.show(judged);
            }
        }
    }

    fn approve(&mut self) {
        let was_spammer = self.before.account.approval() == Approval::Spammer;
        self.set_approval(Approval::Approved);
        if self.before.account.awaits_admission() {
            self.push(Action::ApproveSignUp);
        }
        for sanction in self.before.account.sanctions().iter().filter(|sanction| was_spammer && sanction.ours)
        {
            self.push(Action::LiftSanction { sanction: sanction.clone() });
        }
        for judged in
            self.posts().iter().filter(|judged| judged.is_waiting() || judged.verdict.status == Status::Spam)
        {
            let id = &judged.post.id;
            if judged.post.ruling == Some(Ruling::Held) {
                self.rule(id, None);
            }
            if self.status_now(id) != Some(Status::Approved) {
                self.rule(id, Some(Ruling::Approved));
            }
            self.show(judged);
        }
        // It cannot be undone, so it waits until the posts have shown that no colleague has rejected them.
        if let Some(penalty) = self.before.account.platform_penalty() {
            self.push(Action::LiftSanction { sanction: penalty.clone() });
        }
        self.settle_appeals(AppealState::Granted);
        self.tell_of_appeal(AppealState::Granted);
    }

    fn approve_post(&mut self, id: &PostId) -> Result<(), PlanError> {
        let judged = self.post(id)?;
        if judged.presence == Presence::RemovedByColleague {
            return Err(PlanError::ColleaguesDecision);
        }
        self.rule(id, Some(Ruling::Approved));
        self.show(&judged);
        Ok(())
    }

    fn hold_account(&mut self) {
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

    fn hold(&mut self, posts: &[Judged]) {
        let (mut reasons, mut held) = (None, Vec::new());
        for judged in posts {
            let post = judged.post.id.clone();
            if judged.presence.is_waiting()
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

    fn remove(&mut self, judged: &Judged, spam: bool) {
        if !judged.presence.is_gone() || judged.post.has(PostSign::CanReturn) {
            self.push(Action::RemovePost { post: judged.post.id.clone(), from: judged.presence, spam });
        }
    }

    fn reject(&mut self, judged: &Judged) {
        self.rule(&judged.post.id, Some(Ruling::Rejected));
        self.remove(judged, false);
    }

    fn spam(&mut self) -> Result<(), PlanError> {
        let account = &self.before.account;
        self.set_approval(Approval::Spammer);
        // Suspending again would make it our suspension, which no longer lifts when the home server relents.
        let left_to_its_home =
            account.suspended_at_home && self.rules.policy.reports.clean_up == CleanUp::CloseReports;
        // The sanction goes first: it stops further posts, and is checked against the freshest facts.
        if account.is_applicant() {
            self.push(Action::RejectSignUp);
        } else if let Some(kind) = self.rules.capabilities.spam_sanction.filter(|_| !left_to_its_home) {
            self.sanction(kind, "")?;
        }
        for judged in self.posts() {
            if judged.post.ruling != Some(Ruling::Rejected) {
                self.rule(&judged.post.id, None);
            }
            self.remove(&judged, true);
        }
        self.resolve_reports(true, |_| true);
        self.settle_appeals(AppealState::Refused);
        // A platform keeps a member who still has posts, so this comes last.
        if account.awaits_admission() && account.has(AccountSign::AlreadyMember) {
            self.push(Action::RejectSignUp);
        }
        Ok(())
    }

    fn sanction(&mut self, kind: SanctionKind, text: &str) -> Result<(), PlanError> {
        let account = &self.before.account;
        if account.sanction(kind).is_some_and(|known| known.until.is_none_or(|until| until > self.now)) {
            return Ok(());
        }
        if kind == SanctionKind::Warn && !account.local {
            let platform = self.rules.capabilities.platform.clone();
            return Err(PlanError::Unsupported {
                platform,
                what: "warn an account on another server".into(),
            });
        }
        let timed = self.rules.capabilities.ability(kind.into()).is_some_and(|ability| ability.timed);
        let end = self.now + TimeDelta::days(self.rules.policy.reports.sanction_days.into());
        let until = Time::from_timestamp(end.timestamp(), 0).filter(|_| timed);
        let action =
            Action::Sanction { sanction: Sanction { kind, until, ours: true }, text: text.to_owned() };
        self.require(action, &format!("{} an account", kind.words().0.to_lowercase()))
    }

    fn resolve_reports(&mut self, upheld: bool, which: impl Fn(&Report) -> bool) {
        for report in self.before.open_reports().filter(|report| which(report)) {
            self.push(Action::ResolveReport { report: report.id.clone(), upheld });
        }
    }

    fn settle_appeals(&mut self, to: AppealState) {
        for appeal in self.before.appeals.iter().filter(|appeal| appeal.state == AppealState::Open) {
            self.push(Action::AnswerAppeal { appeal: appeal.id.clone(), from: appeal.state, to });
        }
    }

    fn answer_appeal(&mut self, answer: AppealState) {
        if self.rules.open_appeals(self.before).next().is_none() {
            return;
        }
        if answer == AppealState::Granted {
            return self.approve();
        }
        for held in self.posts().iter().filter(|judged| judged.verdict.status == Status::Held) {
            self.reject(held);
        }
        self.settle_appeals(answer);
        self.tell_of_appeal(answer);
    }

    /// The answer is also how a colleague's copy learns that the appeal is settled.
    fn tell_of_appeal(&mut self, answer: AppealState) {
        if let Some(latest) = self.rules.open_appeals(self.before).last() {
            let message = self.rules.appeal_answer(&self.before.account, &latest.id.0, answer);
            self.push(Action::SendMessage { message });
        }
    }
}
