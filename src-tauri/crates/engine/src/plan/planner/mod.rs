//! From what a moderator wants to the steps that bring it about on this platform.

mod account;
mod answer;
mod posts;

use super::{Action, AnyStep, Changing, Intent, Measure, Revealed, Step, StepKind};
use crate::capabilities::Hold;
use crate::messages::Decider;
use crate::model::{AppealState, Approval, Claim, CommunityId, Dossier, PostId, Presence, Time};
use crate::rules::Rules;
use crate::threads::Appearance;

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

/// As [`Planned`], with steps of any kind.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct AnyPlanned {
    pub steps: Vec<AnyStep>,
    pub revealed: Vec<Revealed>,
    pub after: Dossier,
    /// Why the moderator should look before deciding.
    pub warnings: Vec<String>,
}

struct Planner<'a> {
    rules: &'a Rules,
    community: CommunityId,
    before: &'a Dossier,
    after: Changing,
    steps: Vec<AnyStep>,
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
        let AnyPlanned { steps, revealed, after, .. } =
            self.plan_any(decider, community, dossier, intent, now)?;
        Ok(Planned { steps: steps.into_iter().filter_map(AnyStep::into_step).collect(), revealed, after })
    }

    /// The same, in the form that an answer's plan has too.
    pub fn plan_any(
        &self,
        decider: Decider,
        community: CommunityId,
        dossier: &Dossier,
        intent: &Intent,
        now: Time,
    ) -> Result<AnyPlanned, PlanError> {
        let mut planner = Planner { decider, ..Planner::new(self, community, dossier, now) };
        planner.follow(intent)?;
        Ok(planner.finish(self.warning(dossier, intent).into_iter().collect()))
    }
}

impl<'a> Planner<'a> {
    fn new(rules: &'a Rules, community: CommunityId, before: &'a Dossier, now: Time) -> Self {
        let after = Changing::new(before.clone());
        Self { rules, community, before, after, steps: Vec::new(), decider: Decider::Moderator, now }
    }

    fn finish(self, warnings: Vec<String>) -> AnyPlanned {
        let Self { rules, before, after, mut steps, .. } = self;
        let after = after.into_dossier();
        AnyStep::note_account(&mut steps, before);
        let revealed = (rules.judge_all(before).zip(rules.judge_all(&after)))
            .filter(|(was, _)| {
                rules.appearance(was) == Appearance::Placeholder && was.presence != Presence::Queued
            })
            .filter(|(_, is)| rules.appearance(is) == Appearance::Post && !is.post.private)
            .map(|(_, is)| Revealed { post: is.post.clone(), author: after.account.clone() })
            .collect();
        AnyPlanned { steps, revealed, after, warnings }
    }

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
            self.steps.push(self.rules.take_step(self.community, &mut self.after, action, self.now).into());
        }
    }

    /// Adds a step without which the decision would mean nothing.
    fn require(&mut self, action: Action, what: &str) -> Result<(), PlanError> {
        if !self.rules.capabilities.can(action.kind()) {
            return Err(self.unsupported(what));
        }
        self.push(action);
        Ok(())
    }

    fn measure(&mut self, measure: Measure, what: &str) -> Result<(), PlanError> {
        if !self.rules.powers().can(measure.kind()) {
            return Err(self.unsupported(what));
        }
        self.steps.extend(self.rules.take_any_step(
            self.community,
            &mut self.after,
            measure.into(),
            self.now,
        ));
        Ok(())
    }

    /// Adds a measure that lives in Anteroom alone, and so can always be taken back.
    fn mark(&mut self, measure: Measure) {
        let step = self.rules.take_any_step(self.community, &mut self.after, measure.into(), self.now);
        self.steps.extend(step);
    }

    fn unsupported(&self, what: &str) -> PlanError {
        let capabilities = &self.rules.capabilities;
        let local = capabilities.hold == Hold::OnArrival;
        let platform = if local { "A local community" } else { &capabilities.platform };
        PlanError::Unsupported { platform: platform.to_owned(), what: what.to_owned() }
    }
}
