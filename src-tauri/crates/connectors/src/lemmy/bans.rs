//! Bans from a community, and from the whole server, which are `Suspend`. A ban's reason is public, so what the
//! moderator writes to the account follows as a private message, in the same step.

use super::api::{Api, Result, number};
use super::inbox;
use super::steps::Wording;
use super::survey::Survey;
use crate::{Failure, Order, Progress, Receipt};
use anteroom_engine::capabilities::Markup;
use anteroom_engine::language::{Language, Stock};
use anteroom_engine::messages::{ACTION_MARKER, REFERENCE_PREFIX};
use anteroom_engine::model::{Account, Sanction, SanctionKind, Time};
use anteroom_engine::text::{digest, quote, shorten};
use chrono::TimeDelta;
use serde_json::json;

/// Lemmy silently makes a longer ban permanent.
const LONGEST_BAN: TimeDelta = TimeDelta::days(3650);
/// How long a message that meets only errors is tried. The outbox would fail the whole step after two hours.
const PATIENCE: TimeDelta = TimeDelta::hours(1);
const REFERENCE_KIND: &str = "ban-";
/// Ends the reason of a ban from the whole server, which Lemmy copies into its communities' logs.
pub(super) const SITE_MARKER: &str = "[site]";

fn reference(order: &Order) -> String {
    format!("{REFERENCE_PREFIX}{REFERENCE_KIND}{}", &digest([order.key])[..10])
}

pub(super) fn is_about_a_ban(message: &str) -> bool {
    message.contains(&format!("{REFERENCE_PREFIX}{REFERENCE_KIND}"))
}

fn is_in_force(sanction: &Sanction, account: &Account) -> bool {
    account.sanction(sanction.kind).is_some_and(|ban| ban.ours && ban.same_as(sanction))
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
    /// Once the account's bans have been read. For an account from another server, Lemmy keeps a ban here and one at
    /// home in the same field, and imposing or lifting ours does the same in every community here that it has used.
    pub async fn spare_other_bans(&mut self, person: i64, sanction: &Sanction, imposing: bool) -> Result<()> {
        let Some(account) = self.account(person) else { return Ok(()) };
        if sanction.kind != SanctionKind::Suspend || account.local {
            return Ok(());
        }
        let refuse = |cause: String| Err(Failure::Refused(cause).into());
        if imposing && account.suspended_at_home {
            return refuse(
                "its own server has banned the account, which holds here too. Ours would replace that".into(),
            );
        }
        let outlasts_ours =
            |end: Option<Time>| sanction.until.is_some_and(|ours| end.is_none_or(|end| end > ours));
        let bans = self.bans_by_communities(person).await?;
        match bans.iter().find(|(_, ban)| !imposing || outlasts_ours(ban.expires)) {
            None => Ok(()),
            Some((community, _)) => refuse(format!(
                "Lemmy would also {} the account's ban from {}. If you mean that, do it on the server's own pages",
                if imposing { "shorten" } else { "lift" },
                shorten(community, 60)
            )),
        }
    }

    /// Once the account's bans have been read.
    pub async fn ban_progress(
        &mut self,
        order: &Order<'_>,
        sanction: &Sanction,
        text: &str,
    ) -> Result<Progress> {
        let person = number(&order.dossier.account.id.0)?;
        let banned = self.account(person).is_some_and(|account| is_in_force(sanction, &account));
        if !banned {
            self.spare_other_bans(person, sanction, true).await?;
        }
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
    wording: Wording<'_>,
) -> Result<Receipt> {
    let language = wording.language;
    let account = &order.dossier.account;
    if !is_in_force(sanction, account) {
        set_ban(api, order, sanction, true, language).await?;
    }
    if text.trim().is_empty() {
        return Ok(Receipt::default());
    }
    let name = match sanction.kind {
        SanctionKind::Suspend => Some(api.http.host()),
        _ => api.details.moderates.get(&number(order.remote)?).map(String::as_str),
    };
    let heading = language.about_ban(name.map(|name| quote::inline(name, Markup::Spoiler)).as_deref());
    // An answer to a complaint is a whole letter already.
    let letter = if wording.cites.is_some() { text.to_owned() } else { format!("{heading}\n\n{text}") };
    let message = language.signed(&letter, &reference(order));
    match inbox::write(api, number(&account.id.0)?, &message).await {
        Ok(()) => Ok(Receipt::default()),
        Err(error) => despite(error.into(), api, order),
    }
}

/// Never with `remove_data`, which misses comments, logs nothing, and removes again when lifting a ban.
pub(super) async fn set_ban(
    api: &Api,
    order: &Order<'_>,
    sanction: &Sanction,
    ban: bool,
    language: Language,
) -> Result<()> {
    let reason = language.say(if ban { Stock::Sanctioned } else { Stock::SanctionLifted });
    let mut body = json!({
        "person_id": number(&order.dossier.account.id.0)?,
        "ban": ban,
        "reason": format!("{ACTION_MARKER} {reason}"),
    });
    let path = if sanction.kind == SanctionKind::Suspend {
        body["reason"] = format!("{ACTION_MARKER} {reason} {SITE_MARKER}").into();
        "/user/ban"
    } else {
        body["community_id"] = number(order.remote)?.into();
        "/community/ban_user"
    };
    if let Some(until) = sanction.until.filter(|_| ban) {
        if until - api.http.now() > LONGEST_BAN {
            let cause = "Lemmy would make a ban of over ten years permanent. Choose a shorter one";
            return Err(Failure::Refused(cause.into()).into());
        }
        body["expires"] = until.timestamp().into();
    }
    api.post(path, body).await?.shows("/banned", ban)
}
