//! A waiting step against what the server says just before it is sent.

use super::sample::*;
use crate::model::{Claim, Dossier, Presence, SanctionKind};
use crate::plan::{ConflictKind, Intent, Step};

type Change = fn(&mut Dossier);

/// The first step that the decision sends, and the account once `change` has happened on the server.
fn overtaken(presence: Presence, intent: Intent, change: Change) -> (Step, Dossier) {
    let mut dossier = reported(dossier(newcomer(), [placed("p", presence)]), &[("bo", "spam")]);
    let steps = plan(&on(forum(), &[]), &dossier, intent).steps;
    change(&mut dossier);
    (steps.into_iter().find(|step| !step.action.kind().is_mark()).unwrap(), dossier)
}

fn kind(step: &Step, fresh: &Dossier) -> Option<ConflictKind> {
    step.conflict(fresh, true).map(|conflict| conflict.kind)
}

#[test]
fn a_change_that_a_person_should_see_stops_the_step_until_they_have() {
    let changes: [(Change, _); 7] = [
        (|fresh| fresh.posts[0].content.push('!'), ConflictKind::PostEdited),
        (|fresh| fresh.posts[0].released = true, ConflictKind::ColleagueActed),
        (|fresh| fresh.reports[0].resolved = true, ConflictKind::ColleagueActed),
        (|fresh| fresh.reports[0].claim = Some(Claim::Colleague("cy".into())), ConflictKind::ColleagueActed),
        (|fresh| fresh.account = under(SanctionKind::Silence, false), ConflictKind::ColleagueActed),
        (|fresh| fresh.account.suspended_at_home = true, ConflictKind::ColleagueActed),
        (|fresh| *fresh = reported(fresh.clone(), &[("cy", "legal")]), ConflictKind::NewReports),
    ];
    for (change, expected) in changes {
        let (step, fresh) = overtaken(Presence::Public, Intent::Hold, change);
        assert_eq!((kind(&step, &fresh), kind(&step.rebased(&fresh), &fresh)), (Some(expected), None));
    }
}

#[test]
fn unchanged_facts_stop_nothing_and_the_autopilot_weighs_new_reports_itself() {
    let (step, fresh) = overtaken(Presence::Public, Intent::Spam, |_| {});
    assert_eq!((kind(&step, &fresh), step.is_moot(&fresh)), (None, false));
    assert_eq!(step.conflict(&reported(fresh, &[("cy", "spam")]), false), None);
}

#[test]
fn a_colleagues_own_removal_or_sanction_is_never_overturned_even_when_asked_again() {
    let changes: [(_, Change); 2] = [
        (Intent::Approve, |fresh| fresh.posts[0].presence = Presence::RemovedByColleague),
        (Intent::Spam, |fresh| fresh.account = under(SanctionKind::Ban, false)),
    ];
    for (intent, change) in changes {
        let (step, fresh) = overtaken(Presence::Held, intent, change);
        assert_eq!(kind(&step.rebased(&fresh), &fresh), Some(ConflictKind::WouldOverturn));
    }
}

#[test]
fn a_step_on_a_post_that_its_author_deleted_has_nothing_left_to_do() {
    for (presence, intent) in [(Presence::Public, Intent::Hold), (Presence::Held, Intent::Approve)] {
        let (step, fresh) = overtaken(presence, intent, |fresh| {
            fresh.posts[0].presence = Presence::Withdrawn;
            fresh.posts[0].content.clear();
        });
        assert_eq!((step.is_moot(&fresh), kind(&step, &fresh)), (true, None));
    }
}
