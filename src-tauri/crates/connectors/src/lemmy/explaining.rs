//! The reason of a ban or a warning is public, so what the moderator writes to the account follows as a private
//! message, in the same step.

use super::api::{Api, Result, number};
use super::inbox;
use super::steps::Wording;
use super::survey::Survey;
use crate::{Failure, Order, Progress, Receipt};
use anteroom_engine::messages::REFERENCE_PREFIX;
use anteroom_engine::plan::StepKind;
use anteroom_engine::text::digest;
use chrono::TimeDelta;

/// How long a message that meets only errors is tried. The outbox would fail the whole step after two hours.
const PATIENCE: TimeDelta = TimeDelta::hours(1);
const REFERENCE_KIND: &str = "ban-";

/// The same on every try of a step.
pub(super) fn reference(order: &Order) -> String {
    format!("{REFERENCE_PREFIX}{REFERENCE_KIND}{}", &digest([order.key])[..10])
}

pub(super) fn is_about_a_sanction(message: &str) -> bool {
    message.contains(&format!("{REFERENCE_PREFIX}{REFERENCE_KIND}"))
}

fn stands(order: &Order) -> &'static str {
    if order.action.kind() == StepKind::Warn { "the warning was given" } else { "the ban is in force" }
}

fn undelivered(order: &Order, how: &str) -> Receipt {
    let mut receipt = Receipt::default();
    receipt.facts.set_aside.push(order.undelivered(format!("{}, but the message {how}", stands(order))));
    receipt
}

/// The sanction stands whatever became of its message, so the step is done, or else it is known to have begun.
fn despite(failure: Failure, api: &Api, order: &Order) -> Result<Receipt> {
    let in_vain = order.tried_at.is_some_and(|at| api.http.now() - at >= PATIENCE);
    match failure {
        Failure::Refused(cause) => Ok(undelivered(order, &format!("was not delivered. {cause}"))),
        Failure::Unsure(cause) if in_vain => {
            Ok(undelivered(order, &format!("may not have been delivered: {cause}")))
        }
        failure => {
            Err(Failure::Unsure(format!("{}, and its message waits: {failure}", stands(order))).into())
        }
    }
}

impl Survey<'_> {
    /// Of a step whose sanction has been made.
    pub async fn explanation_progress(&mut self, order: &Order<'_>, text: &str) -> Result<Progress> {
        if text.trim().is_empty() {
            return Ok(Progress::done_if(true));
        }
        let person = number(&order.dossier.account.id.0)?;
        match self.sent(person, &reference(order), None).await.map_err(Failure::from) {
            Ok(letters)
                if letters.is_empty() && order.tried_at.is_some() && !self.lists_messages_to(person) =>
            {
                let how = "may not have been sent: a reply was lost, and Lemmy 1.0 cannot list it";
                Ok(Progress::Done(undelivered(order, how)))
            }
            Ok(letters) => Ok(Progress::done_if(!letters.is_empty())),
            Err(failure @ Failure::Unsure(_)) => despite(failure, self.api, order).map(Progress::Done),
            Err(failure) => Err(failure.into()),
        }
    }
}

/// After the sanction has been made.
pub(super) async fn send(
    api: &Api,
    order: &Order<'_>,
    heading: &str,
    text: &str,
    wording: Wording<'_>,
) -> Result<Receipt> {
    if text.trim().is_empty() {
        return Ok(Receipt::default());
    }
    write(api, order, heading, text, wording).await.or_else(|error| despite(error.into(), api, order))
}

pub(super) async fn write(
    api: &Api,
    order: &Order<'_>,
    heading: &str,
    text: &str,
    wording: Wording<'_>,
) -> Result<Receipt> {
    // An answer to a complaint is a whole letter already.
    let letter = if wording.cites.is_some() { text.to_owned() } else { format!("{heading}\n\n{text}") };
    let reference = reference(order);
    let message = wording.language.signed(&letter, &reference);
    inbox::write(api, &order.dossier.account, &message, &reference).await
}
