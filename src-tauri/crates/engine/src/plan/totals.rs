//! What a plan comes to, for one that is too long to read step by step.

use super::{Act, Action, AnyStep, Plan, StepKind};
use crate::model::{Approval, CommunityId, SanctionKind};
use crate::wording::{count, list};

/// What is counted, and what becomes of it.
fn outcome(
    step: &AnyStep,
    past: &impl Fn(CommunityId, SanctionKind) -> &'static str,
) -> Option<(&'static str, String)> {
    use StepKind::*;
    let (noun, done) = match (&step.act, step.act.action()?.kind()) {
        (Act::Action(Action::SetApproval { to, .. }), _) => match to.approval? {
            Approval::Approved => ("account", "approved"),
            Approval::Spammer => ("account", "marked as spam"),
            Approval::Unapproved => ("account", "no longer approved"),
        },
        (Act::Action(Action::Sanction { sanction, .. }), _) => {
            ("account", past(step.community, sanction.kind))
        }
        (Act::Action(Action::ResolveReport { upheld: false, .. }), _) => ("report", "dismissed"),
        (_, ApproveSignUp) => ("sign-up", "accepted"),
        (_, RejectSignUp) => ("sign-up", "rejected"),
        (_, HoldPost) => ("post", "held"),
        (_, ReleasePost | RestorePost) => ("post", "shown"),
        (_, RemovePost) => ("post", "removed"),
        (_, ResolveReport) => ("report", "closed"),
        (_, SendMessage) => ("message", "sent"),
        (_, PostNotice) => ("notice", "posted"),
        _ => return None,
    };
    Some((noun, done.to_lowercase()))
}

impl AnyStep {
    /// "3 accounts marked as spam and banned, 5 posts removed and 2 reports closed." `past` names a sanction as its
    /// community's platform does.
    pub fn totals(steps: &[Self], past: impl Fn(CommunityId, SanctionKind) -> &'static str) -> String {
        let mut tallies = Vec::<((&str, String), usize)>::new();
        for outcome in steps.iter().filter_map(|step| outcome(step, &past)) {
            match tallies.iter_mut().find(|(known, _)| *known == outcome) {
                Some((_, number)) => *number += 1,
                None => tallies.push((outcome, 1)),
            }
        }
        let order = ["account", "sign-up", "post", "report", "message", "notice"];
        tallies.sort_by_key(|((noun, _), _)| order.iter().position(|known| known == noun));
        let same_accounts = |a: &((&str, String), usize), b: &((&str, String), usize)| {
            a.0.1 == "marked as spam" && b.0.0 == "account" && a.1 == b.1
        };
        let parts = tallies.chunk_by(same_accounts).map(|same| {
            let done: Vec<String> = same.iter().map(|((_, done), _)| done.clone()).collect();
            format!("{} {}", count(same[0].1, same[0].0.0), list(&done))
        });
        match list(&parts.collect::<Vec<_>>()) {
            nothing if nothing.is_empty() => nothing,
            totals => format!("{totals}."),
        }
    }
}

impl Plan {
    /// As [`AnyStep::totals`].
    pub fn totals(&self) -> String {
        AnyStep::totals(&self.any_steps(), |_, kind| kind.words().1)
    }
}
