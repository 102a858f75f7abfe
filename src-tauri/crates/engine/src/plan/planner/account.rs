//! The steps on an account as a whole: its approval, its sanctions, and the reports and appeals that concern it.

use super::{PlanError, Planner};
use crate::model::{AccountSign, AppealState, Approval, Report, Ruling, Sanction, SanctionKind, Time};
use crate::plan::{Action, ApprovalMark};
use crate::policy::CleanUp;
use crate::verdict::Status;
use chrono::TimeDelta;

impl Planner<'_> {
    pub(super) fn set_approval(&mut self, approval: Approval) {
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

    pub(super) fn approve(&mut self) {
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

    pub(super) fn spam(&mut self) -> Result<(), PlanError> {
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

    pub(super) fn sanction(&mut self, kind: SanctionKind, text: &str) -> Result<(), PlanError> {
        self.sanction_for(kind, Some(self.rules.policy.reports.sanction_days), text)
    }

    /// `days` count only where the sanction ends by itself, and `None` is no end.
    pub(super) fn sanction_for(
        &mut self,
        kind: SanctionKind,
        days: Option<u32>,
        text: &str,
    ) -> Result<(), PlanError> {
        let account = &self.before.account;
        if account.is_under(kind.into(), self.now) {
            return Ok(());
        }
        if kind == SanctionKind::Warn && !account.local {
            return Err(self.unsupported("warn an account on another server"));
        }
        let timed = self.rules.capabilities.ability(kind.into()).is_some_and(|ability| ability.timed);
        let end = days.filter(|_| timed).map(|days| self.now + TimeDelta::days(days.into()));
        let until = end.and_then(|end| Time::from_timestamp(end.timestamp(), 0));
        let action =
            Action::Sanction { sanction: Sanction { kind, until, ours: true }, text: text.to_owned() };
        self.require(action, &format!("{} an account", self.rules.powers().words(kind).0.to_lowercase()))
    }

    pub(super) fn resolve_reports(&mut self, upheld: bool, which: impl Fn(&Report) -> bool) {
        for report in self.before.open_reports().filter(|report| which(report)) {
            self.push(Action::ResolveReport { report: report.id.clone(), upheld });
        }
    }

    pub(super) fn settle_appeals(&mut self, to: AppealState) {
        for appeal in self.before.appeals.iter().filter(|appeal| appeal.state == AppealState::Open) {
            self.push(Action::AnswerAppeal { appeal: appeal.id.clone(), from: appeal.state, to });
        }
    }

    pub(super) fn answer_appeal(&mut self, answer: AppealState) {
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
    pub(super) fn tell_of_appeal(&mut self, answer: AppealState) {
        if let Some(latest) = self.rules.open_appeals(self.before).last() {
            let message = self.rules.appeal_answer(&self.before.account, &latest.id.0, answer);
            self.push(Action::SendMessage { message });
        }
    }
}
