//! What is beyond doubt, and so may be done while nobody is looking.

use crate::capabilities::Hold;
use crate::model::{Approval, Dossier, Post, PostId, PostSign, Presence, Ruling, Time};
use crate::outcome::Outcome;
use crate::plan::{Intent, StepKind};
use crate::policy::CleanUp;
use crate::rules::Rules;
use crate::verdict::Status;
use chrono::TimeDelta;

/// An older post has been read already, and hiding it would only tear a hole in the thread.
const HOLD_WITHIN: TimeDelta = TimeDelta::days(1);

/// Acting would close a complaint unread, step on a colleague, or repeat what a person took back.
fn left_to_a_person(dossier: &Dossier) -> bool {
    dossier.account.marks.left_to_people
        || dossier.account.sanctions().iter().any(|sanction| !sanction.ours)
        || dossier.open_reports().any(|report| !report.may_be_spam() || report.claim.is_some())
}

impl Rules {
    /// What the autopilot would do about the account's reports, whether or not it is switched on.
    pub fn automatic_sanction(&self, dossier: &Dossier) -> Option<Intent> {
        // Spam would reject a sign-up for good, and take down a post that a moderator approved.
        let overrules = dossier.account.awaits_admission()
            || dossier.posts.iter().any(|post| post.ruling == Some(Ruling::Approved));
        if overrules || left_to_a_person(dossier) {
            return None;
        }
        let capabilities = &self.capabilities;
        let can_undo_spam = match capabilities.spam_sanction {
            Some(sanction) => capabilities.can_undo(sanction.into()),
            None => capabilities.hold == Hold::OnArrival,
        };
        match (self.assess(dossier)?.outcome, self.policy.reports.clean_up) {
            (Outcome::Suspend, _) | (Outcome::CleanUp, CleanUp::Suspend) => {
                can_undo_spam.then_some(Intent::Spam)
            }
            (Outcome::CleanUp, CleanUp::CloseReports) => {
                capabilities.can_undo(StepKind::ResolveReport).then_some(Intent::CloseReports)
            }
            (Outcome::Protected | Outcome::Review, _) => None,
        }
    }

    /// The posts that the autopilot would hold. `answered` tells whether others have replied to a topic.
    pub fn automatic_holds(
        &self,
        dossier: &Dossier,
        answered: impl Fn(&Post) -> bool,
        now: Time,
    ) -> Vec<PostId> {
        let capabilities = &self.capabilities;
        let possible =
            capabilities.hold == Hold::AfterPublication && capabilities.can_undo(StepKind::HoldPost);
        if !possible || left_to_a_person(dossier) || dossier.account.approval() != Approval::Unapproved {
            return Vec::new();
        }
        self.judge_all(dossier)
            .filter(|judged| judged.verdict.status == Status::Held && judged.presence == Presence::Public)
            .map(|judged| judged.post)
            .filter(|post| !post.released && !post.history && post.ruling.is_none() && !answered(post))
            // Its author would only undo the hold again.
            .filter(|post| !post.has(PostSign::HoldUndone))
            .filter(|post| post.created_at.is_some_and(|at| now - at <= HOLD_WITHIN))
            .map(|post| post.id.clone())
            .collect()
    }
}
