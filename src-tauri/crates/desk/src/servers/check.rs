//! The last look before a step is sent.

use crate::place::Place;
use anteroom_connectors::{Progress, Receipt};
use anteroom_engine::messages::Purpose;
use anteroom_engine::model::{Dossier, Presence, Time};
use anteroom_engine::plan::{Action, Conflict, ConflictKind, StepKind};
use anteroom_store::{AnyStoredStep, Decision};

/// Why a message about a hold is not sent.
pub(crate) const NOTHING_HELD: &str = "Nothing of theirs is held";

pub(super) enum Finding {
    Send,
    Done { receipt: Box<Receipt>, by_colleague: bool },
    Cancel(&'static str),
    Stop(Conflict),
}

pub(super) fn check(
    place: &Place,
    stored: &AnyStoredStep,
    decision: &Decision,
    progress: Progress,
    fresh: &Dossier,
    now: Time,
) -> Finding {
    let step = &stored.step;
    let ours = stored.delivery.tried_at.is_some();
    let receipt = match progress {
        Progress::Done(receipt) if ours => {
            return Finding::Done { receipt: Box::new(receipt), by_colleague: false };
        }
        Progress::Done(receipt) => Some(receipt),
        // What is left of the step is only to tell them, which an undo has made pointless.
        Progress::NotDone if ours && step.act.action().is_some_and(|it| is_our_own_sanction(it, fresh)) => {
            return match decision.undone_by {
                Some(_) => Finding::Done { receipt: Box::default(), by_colleague: false },
                None => Finding::Send,
            };
        }
        Progress::NotDone | Progress::Unknowable if decision.undone_by.is_some() => {
            return Finding::Cancel("Undone before it was sent");
        }
        Progress::NotDone => None,
        Progress::Unknowable => {
            let explanation = "The reply was lost, and the server cannot tell whether this was done. Look there, then send or skip it.";
            return Finding::Stop(Conflict::new(ConflictKind::Unknowable, explanation));
        }
    };
    if let Some(conflict) = step
        .conflict(fresh, !decision.automatic)
        .or_else(|| no_longer_qualifies(place, stored, decision, fresh, now))
    {
        return Finding::Stop(conflict);
    }
    if let Some(receipt) = receipt {
        // A sanction or removal earlier in the same decision closes reports, and undo must reopen those.
        let side_effect = step.act.is(StepKind::ResolveReport) && step.basis.account.is_none();
        return Finding::Done { receipt: Box::new(receipt), by_colleague: !side_effect };
    }
    match step.act.action() {
        Some(Action::PostNotice { notice }) if notice.links.is_empty() => {
            Finding::Cancel("No post that it links was published")
        }
        Some(Action::SendMessage { message })
            if message.purpose == Purpose::Hold
                && !place.rules.judge_all(fresh).any(|judged| judged.presence.is_waiting()) =>
        {
            Finding::Cancel(NOTHING_HELD)
        }
        _ if step.is_moot(fresh) => Finding::Cancel("No longer needed"),
        _ => Finding::Send,
    }
}

/// After a lost reply: a sanction that ends at the very second that we asked for is nobody else's.
fn is_our_own_sanction(action: &Action, fresh: &Dossier) -> bool {
    let Action::Sanction { sanction: sent, .. } = action else { return false };
    let found = fresh.account.sanction(sent.kind);
    found.is_some_and(|found| {
        sent.until.is_some() && (found.until == sent.until || (found.ours && found.same_as(sent)))
    })
}

/// The autopilot's rules, applied once more to what the server has just said.
fn no_longer_qualifies(
    place: &Place,
    stored: &AnyStoredStep,
    decision: &Decision,
    fresh: &Dossier,
    now: Time,
) -> Option<Conflict> {
    if !decision.automatic || stored.step.basis.account.is_none() || stored.step.act.is_courtesy() {
        return None;
    }
    let (rules, autopilot) = (&place.rules, &place.rules.policy.autopilot);
    let holding = stored.step.act.is(StepKind::HoldPost);
    let explanation = if !(if holding { autopilot.hold } else { autopilot.suspend }) {
        "The autopilot was switched off.".to_owned()
    } else if holding {
        // A post that is hidden already is a colleague's hold or half of ours, and is seen through.
        let post = stored
            .step
            .act
            .post()
            .and_then(|id| fresh.post(id))
            .filter(|post| post.presence == Presence::Public)?;
        if rules.automatic_holds(fresh, |_| false, now).contains(&post.id) {
            return None;
        }
        "This is now for you to judge.".to_owned()
    } else if rules.automatic_sanction(fresh).is_some_and(|intent| intent.kind() == decision.kind) {
        return None;
    } else if fresh.open_reports().any(|report| !report.may_be_spam()) {
        "They have also been reported for something other than spam.".to_owned()
    } else {
        rules
            .assess(fresh)
            .map_or("Their reports are closed.".to_owned(), |it| rules.explain_assessment(&it, fresh))
    };
    Some(Conflict::new(ConflictKind::NoLongerQualifies, explanation))
}
