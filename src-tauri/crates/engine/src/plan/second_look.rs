//! When a decision should not rest on a single key, or be made in bulk without a look at the account.

use super::{Intent, Penalty, StepKind};
use crate::model::{Dossier, PostId, PostSign, Presence, Report};
use crate::outcome::Outcome;
use crate::rules::Rules;
use crate::wording::{count, list, sentence};

/// Why an account starts unticked in a decision on many.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Caution {
    /// In a sentence, without the account's name.
    pub why: String,
}

fn trusts(intent: &Intent) -> bool {
    matches!(
        intent,
        Intent::Approve
            | Intent::GrantAppeal
            | Intent::ApprovePost { .. }
            | Intent::ApproveSignUp
            | Intent::SetVerified { on: true }
            | Intent::SetApprovedSubmitter { on: true }
    )
}

impl Rules {
    /// Why this decision should not rest on a single key.
    pub fn warning(&self, dossier: &Dossier, intent: &Intent) -> Option<String> {
        let name = dossier.account.name();
        match intent {
            Intent::Spam | Intent::Hold => self.of_standing(dossier),
            Intent::Sanction { sanction, .. } => {
                let both =
                    [self.of_standing(dossier), self.left_public(dossier, &[], Some((*sanction).into()))];
                both.into_iter().flatten().reduce(|first, second| format!("{first} {second}"))
            }
            _ if trusts(intent) => {
                self.against_trust(dossier).map(|why| format!("Look twice at {name}: {why}."))
            }
            _ => None,
        }
    }

    /// For a decision on many accounts, where leaving this one out is the safe side.
    pub fn caution(&self, dossier: &Dossier, intent: &Intent) -> Option<Caution> {
        let standing = || Some(list(&self.standing_of(dossier))).filter(|standing| !standing.is_empty());
        let complaint =
            || dossier.complaints().next().map(|_| "a complaint about them needs its own answer".to_owned());
        let why = match intent {
            Intent::Spam | Intent::Sanction { .. } => standing().or_else(complaint),
            Intent::Hold => standing(),
            Intent::Dismiss | Intent::CloseReports => complaint(),
            _ if trusts(intent) => self.against_trust(dossier),
            _ => None,
        };
        why.map(|why| Caution { why: sentence(&why) })
    }

    pub(super) fn of_standing(&self, dossier: &Dossier) -> Option<String> {
        let standing = self.standing_of(dossier);
        (!standing.is_empty())
            .then(|| format!("Look twice at {}: {}.", dossier.account.name(), list(&standing)))
    }

    /// As a clause. A report that came with no category may be a complaint too.
    fn against_trust(&self, dossier: &Dossier) -> Option<String> {
        let plain_spam =
            self.assess(dossier).is_some_and(|assessment| assessment.outcome == Outcome::Suspend);
        let unexplained = |report: &Report| report.category == Report::UNSPECIFIED;
        let rows = [
            (dossier.complaints().next().is_some(), "there is an open complaint about them"),
            (plain_spam, "by your rules, the reports on them show plain spam"),
            (dossier.open_reports().any(unexplained), "there is an open report on them"),
        ];
        rows.into_iter().find(|(applies, _)| *applies).map(|(_, why)| why.to_owned())
    }

    /// Closing a report takes its posts out of the queue, so nobody would come back to them.
    pub(super) fn left_public(
        &self,
        dossier: &Dossier,
        removed: &[PostId],
        penalty: Option<Penalty>,
    ) -> Option<String> {
        // Where single posts cannot be removed, a suspension is what takes them.
        if penalty == Some(Penalty::Suspend) && !self.capabilities.can(StepKind::RemovePost) {
            return None;
        }
        let left = self.judge_all(dossier).filter(|judged| {
            let id = &judged.post.id;
            judged.presence == Presence::Public
                && !judged.post.has(PostSign::Unremovable)
                && dossier.is_reported(id)
                && !removed.contains(id)
        });
        match left.count() {
            0 => None,
            1 => Some("The reported post stays up.".to_owned()),
            posts => Some(format!("{} stay up.", count(posts, "reported post"))),
        }
    }
}
