//! A person's answer to a step that was stopped.

use crate::place::Place;
use crate::servers::{NOTHING_HELD, unsent_beside};
use crate::{Desk, Error, Result};
use anteroom_engine::model::{Dossier, StepId};
use anteroom_engine::plan::{ConflictKind, MeasureKind, StepKind};
use anteroom_store::{AnyStoredStep, Db, Delivery, StepState};
use serde::{Deserialize, Serialize};
use ts_rs::TS;

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize, TS)]
#[serde(rename_all = "snake_case")]
pub enum Resolution {
    /// Send it after all, or try again. It stops again if the facts change again.
    Send,
    /// Drop this step and go on with the rest of the decision.
    Skip,
    /// Drop this step and everything the decision has left to send for this account.
    SkipAccount,
}

impl Resolution {
    pub(crate) fn open_to(stored: &AnyStoredStep) -> Vec<Self> {
        let overturns =
            stored.delivery.conflict.as_ref().is_some_and(|c| c.kind == ConflictKind::WouldOverturn);
        let fits = |choice: &Self| match choice {
            Self::Send => !overturns,
            Self::Skip => true,
            Self::SkipAccount => stored.step.subject.server().is_none(),
        };
        let all = [Self::Send, Self::Skip, Self::SkipAccount].into_iter();
        all.filter(|choice| stored.state.is_stopped() && fits(choice)).collect()
    }
}

impl Desk {
    pub async fn resolve_step(&self, step: StepId, resolution: Resolution) -> Result<()> {
        let (mut db, now) = (self.store.write().await?, self.now());
        let mut stored =
            db.any_step(step).await?.ok_or_else(|| Error::not_found(format!("there is no step {step}")))?;
        if !stored.state.is_stopped() {
            return Err(Error::bad_input(format!("step {step} is not stopped")));
        }
        if resolution == Resolution::Send && !Resolution::open_to(&stored).contains(&resolution) {
            return Err(Error::bad_input(format!(
                "step {step} would overturn a colleague, so it can only be skipped"
            )));
        }
        let place = Place::load(&mut db, stored.step.community).await?;
        let seen = match stored.step.account() {
            Some(account) => place.stored(&mut db, account).await?,
            None => Dossier::default(),
        };
        let rest = unsent_beside(&mut db, &stored.step).await?;
        let mut rest: Vec<_> =
            rest.into_iter().filter(|later| later.decision == stored.decision && later.id > step).collect();
        let skip = |stored: &mut AnyStoredStep| {
            stored.state = StepState::Cancelled;
            stored.delivery =
                Delivery { settled_at: Some(now), problem: Some("Skipped".into()), ..Delivery::default() };
        };
        // The sanction after a filing has its own check, which need not ask again about what the person has just seen.
        let filing = stored.step.act.measure_kind() == Some(MeasureKind::FileReport);
        if filing && stored.state == StepState::Conflict {
            for later in rest.iter_mut().filter(|later| later.step.act.restricts()) {
                later.step = later.step.rebased(&seen);
            }
        }
        match resolution {
            Resolution::Send => {
                // After a conflict the person has looked. After a failure, an earlier try may still have been applied.
                let tried_at = stored.delivery.tried_at.filter(|_| stored.state == StepState::Failed);
                stored.step = stored.step.rebased(&seen);
                // The steps that went past it have closed the reports by which the autopilot's rules would judge it.
                if was_overtaken(&mut db, &stored).await? {
                    stored.step.basis.account = None;
                }
                (stored.state, stored.delivery) =
                    (StepState::Waiting, Delivery { tried_at, ..Delivery::default() });
                if stored.step.act.is(StepKind::HoldPost) {
                    rest.extend(message_called_off(&mut db, &stored).await?);
                }
            }
            Resolution::Skip => {
                skip(&mut stored);
                rest.iter_mut().for_each(|later| later.step.do_without(&stored.step.act));
                // The check on the account as a whole passes to the step that now goes first.
                if let Some(next) =
                    rest.first_mut().filter(|next| !filing || next.step.basis.account.is_none())
                {
                    let check = stored.step.rebased(&seen).basis.account;
                    next.step.basis.account = check.or(next.step.basis.account.take());
                }
            }
            Resolution::SkipAccount => rest.iter_mut().chain([&mut stored]).for_each(skip),
        }
        for changed in rest.iter().chain([&stored]) {
            db.save_any_step(changed).await?;
        }
        if resolution != Resolution::Send
            && !stored.step.act.is_courtesy()
            && let Some(account) = stored.step.account()
        {
            super::leave_to_people(&mut db, place.id(), account).await?;
        }
        place.refresh_subject(&mut db, &stored.step.subject, now).await?;
        self.publish(db).await
    }
}

/// The message that was dropped because this hold was refused, made ready to follow it after all.
async fn message_called_off(db: &mut Db, hold: &AnyStoredStep) -> Result<Option<AnyStoredStep>> {
    let called_off = |other: &AnyStoredStep| {
        (other.step.community, &other.step.subject) == (hold.step.community, &hold.step.subject)
            && other.delivery.problem.as_deref() == Some(NOTHING_HELD)
    };
    let message = db.any_steps_of(hold.decision).await?.into_iter().find(called_off);
    Ok(message.map(|mut message| {
        message.state = StepState::Waiting;
        message.delivery = Delivery::default();
        message
    }))
}

/// It is the autopilot's, and later steps of its decision have been sent since it was refused.
async fn was_overtaken(db: &mut Db, refused: &AnyStoredStep) -> Result<bool> {
    let automatic = db.decision(refused.decision).await?.is_some_and(|decision| decision.automatic);
    let sent_later = |other: &AnyStoredStep| {
        other.id > refused.id && other.state == StepState::Done && !other.step.act.is_mark()
    };
    Ok(automatic && db.any_steps_of(refused.decision).await?.iter().any(sent_later))
}
