//! Bans from a community. A ban's reason is public, so what the moderator writes to the account follows as a
//! private message, in the same step.

use super::api::{Api, Result, number};
use super::inbox;
use super::survey::Survey;
use crate::{Failure, Order, Progress, Receipt};
use anteroom_engine::capabilities::Markup;
use anteroom_engine::language::{Language, Stock};
use anteroom_engine::messages::{ACTION_MARKER, REFERENCE_PREFIX};
use anteroom_engine::model::{Account, Sanction, SanctionKind};
use anteroom_engine::text::{digest, quote};
use chrono::TimeDelta;
use serde_json::json;

/// Lemmy silently makes a longer ban permanent.
const LONGEST_BAN: TimeDelta = TimeDelta::days(3650);
/// How long a message that meets only errors is tried. The outbox would fail the whole step after two hours.
const PATIENCE: TimeDelta = TimeDelta::hours(1);
const REFERENCE_KIND: &str = "ban-";

fn reference(order: &Order) -> String {
    format!("{REFERENCE_PREFIX}{REFERENCE_KIND}{}", &digest([order.key])[..10])
}

pub(super) fn is_about_a_ban(message: &str) -> bool {
    message.contains(&format!("{REFERENCE_PREFIX}{REFERENCE_KIND}"))
}

fn is_in_force(sanction: &Sanction, account: &Account) -> bool {
    account.sanction(SanctionKind::Ban).is_some_and(|ban| ban.ours && ban.same_as(sanction))
}

/// The ban stands whatever became of its message, so the step is done, or else it is known to have begun.
fn despite(failure: Failure, api: &Api, order: &Order) -> Result<Receipt> {
    let in_vain = order.tried_at.is_some_and(|at| api.http.now() - at >= PATIENCE);
    let cause = match failure {
        Failure::Refused(cause) => format!("the ban is in force, but the message was not delivered. {cause}"),
        Failure::Unsure(cause) if in_vain => {
            format!("the ban is in force, but the message may not have been delivered: {cause}")
        }
        failure => {
            return Err(
                Failure::Unsure(format!("the ban is in force, and its message waits: {failure}")).into()
            );
        }
    };
    let mut receipt = Receipt::default();
    receipt.facts.set_aside.push(order.undelivered(cause));
    Ok(receipt)
}

impl Survey<'_> {
    /// Once the account's bans have been read.
    pub async fn ban_progress(
        &mut self,
        order: &Order<'_>,
        sanction: &Sanction,
        text: &str,
    ) -> Result<Progress> {
        let person = number(&order.dossier.account.id.0)?;
        let banned = self.account(person).is_some_and(|account| is_in_force(sanction, &account));
        if !banned || text.trim().is_empty() {
            return Ok(Progress::done_if(banned));
        }
        match self.sent(person, &reference(order), None).await.map_err(Failure::from) {
            Ok(letters) => Ok(Progress::done_if(!letters.is_empty())),
            Err(failure @ Failure::Unsure(_)) => despite(failure, self.api, order).map(Progress::Done),
            Err(failure) => Err(failure.into()),
        }
    }
}

/// The ban goes first, so that nobody is told of one that Lemmy then refuses.
pub(super) async fn impose(
    api: &Api,
    order: &Order<'_>,
    sanction: &Sanction,
    text: &str,
    language: Language,
) -> Result<Receipt> {
    let account = &order.dossier.account;
    if !is_in_force(sanction, account) {
        set_ban(api, order, Some(sanction), language).await?;
    }
    if text.trim().is_empty() {
        return Ok(Receipt::default());
    }
    let name = api.details.moderates.get(&number(order.remote)?);
    let heading = language.about_ban(name.map(|name| quote::inline(name, Markup::Spoiler)).as_deref());
    let message = language.signed(&format!("{heading}\n\n{text}"), &reference(order));
    match inbox::write(api, number(&account.id.0)?, &message).await {
        Ok(()) => Ok(Receipt::default()),
        Err(error) => despite(error.into(), api, order),
    }
}

/// Never with `remove_data`, which misses comments, logs nothing, and removes again when lifting a ban.
pub(super) async fn set_ban(
    api: &Api,
    order: &Order<'_>,
    ban: Option<&Sanction>,
    language: Language,
) -> Result<()> {
    let reason = language.say(if ban.is_some() { Stock::Sanctioned } else { Stock::SanctionLifted });
    let mut body = json!({
        "community_id": number(order.remote)?,
        "person_id": number(&order.dossier.account.id.0)?,
        "ban": ban.is_some(),
        "reason": format!("{ACTION_MARKER} {reason}"),
    });
    if let Some(until) = ban.and_then(|ban| ban.until) {
        if until - api.http.now() > LONGEST_BAN {
            let cause = "Lemmy would make a ban of over ten years permanent. Lower reports.sanction_days";
            return Err(Failure::Refused(cause.into()).into());
        }
        body["expires"] = until.timestamp().into();
    }
    api.post("/community/ban_user", body).await?.shows("/banned", ban.is_some())
}
