//! Imposing and lifting a silence or a suspension.
//!
//! A suspension's message goes to the account alone, but a silence's is added to the reason on the public profile.
//! So the words for a silence go as a private message, and they go first: the step is then done exactly when the
//! silence stands, and an undo in between leaves nobody silenced.

use super::api::Forum;
use super::facts::Facts;
use super::mail::Search;
use super::presence::SILENCE_MESSAGE;
use crate::http::Reply;
use crate::{Failure, Order, Progress};
use anteroom_engine::language::{Language, Stock};
use anteroom_engine::messages::{ACTION_MARKER, REFERENCE_PREFIX};
use anteroom_engine::model::{Sanction, SanctionKind, SetAside, Time};
use anteroom_engine::text::digest;
use chrono::{SecondsFormat, TimeDelta};
use reqwest::Method;
use serde::Deserialize;
use serde_json::Value;

/// The forum takes no penalty without an end. This is what its own page sends for "forever".
const NO_END: TimeDelta = TimeDelta::days(365_000);
/// The daily limit can stop a step between its message and its silence, and that try is not counted as one.
const MESSAGE_MAY_BE_FROM: TimeDelta = TimeDelta::days(2);

fn route(kind: SanctionKind) -> Result<&'static str, Failure> {
    match kind {
        SanctionKind::Silence => Ok("silence"),
        SanctionKind::Suspend => Ok("suspend"),
        _ => Err(Failure::Refused("Discourse can silence or suspend an account, and nothing else".into())),
    }
}

/// The code that ends the private message, if this step has one to send.
fn message_reference(id: i64, sanction: &Sanction, text: &str) -> Option<String> {
    if sanction.kind != SanctionKind::Silence || text.trim().is_empty() {
        return None;
    }
    // Without an end, only its words tell one silence from the next.
    let which = sanction.until.map_or_else(|| text.to_owned(), |until| until.to_rfc3339());
    let code = digest(["silence", &id.to_string(), &which]);
    Some(format!("{REFERENCE_PREFIX}{}", &code[..10]))
}

/// When the penalty ends, by the forum's answer to imposing or lifting it.
fn end_shown(reply: &Reply) -> Result<Option<Time>, Failure> {
    let body: Value = reply.json()?;
    let ends = ["/silence/silenced_till", "/unsilence/silenced_till", "/suspension/suspended_till"];
    Ok(ends.into_iter().find_map(|at| Time::deserialize(body.pointer(at)?).ok()))
}

impl Forum {
    /// `facts` must hold the account, read just now.
    pub async fn is_penalised(
        &self,
        order: &Order<'_>,
        id: i64,
        (sanction, text): (&Sanction, &str),
        facts: &mut Facts<'_>,
    ) -> Result<Progress, Failure> {
        let notes = facts.notes.entry(id).or_default();
        let in_force = notes.sanctions.as_ref();
        let in_force = in_force.ok_or_else(|| Failure::Refused("the account has been deleted".into()))?;
        if let Some(now) = in_force.iter().find(|now| now.kind == sanction.kind) {
            return Ok(Progress::done_if(now.ours && now.same_as(sanction)));
        }
        if let Some(reference) = message_reference(id, sanction, text) {
            let since = order.tried_at.unwrap_or(self.http.now()) - MESSAGE_MAY_BE_FROM;
            match self.search_mail(id, &reference, since, order.tried_at, false).await? {
                Search::Found { .. } => notes.silence_message = Some(reference),
                Search::Absent => {}
                Search::Unknowable => return Ok(Progress::Unknowable),
            }
        }
        Ok(Progress::NotDone)
    }

    /// Words that the forum refuses to deliver do not stop the penalty, and are returned to be shown.
    pub async fn penalise(
        &self,
        order: &Order<'_>,
        id: i64,
        sanction: &Sanction,
        text: &str,
        language: Language,
    ) -> Result<Option<SetAside>, Failure> {
        let route = route(sanction.kind)?;
        let until = sanction.until.or(Some(self.http.now() + NO_END));
        let until = until.filter(|until| *until > self.http.now()).ok_or_else(|| {
            Failure::Refused("the penalty would have ended already. Decide on the account again".into())
        })?;
        let account = &order.dossier.account;
        let mut undelivered = None;
        if let Some(reference) = message_reference(id, sanction, text)
            && account.handles.get(SILENCE_MESSAGE) != Some(&reference)
        {
            let message = format!("{text}\n\n({reference})");
            match self.open_conversation(account, language.say(Stock::SanctionSubject), &message).await {
                Err(Failure::Refused(cause)) => {
                    let cause =
                        format!("the silence is in force, but the message was not delivered. {cause}");
                    undelivered = Some(order.undelivered(cause));
                }
                sent => drop(sent?),
            }
        }
        let silence = sanction.kind == SanctionKind::Silence;
        let mut form = vec![
            (
                if silence { "silenced_till" } else { "suspend_until" },
                until.to_rfc3339_opts(SecondsFormat::Secs, true),
            ),
            ("reason", format!("{ACTION_MARKER} {}", language.say(Stock::Sanctioned))),
        ];
        form.extend((!silence && !text.is_empty()).then(|| ("message", text.to_owned())));
        let reply = self.attempt(Method::PUT, &format!("/admin/users/{id}/{route}.json"), &form).await?;
        if reply.status == 409 {
            return Err(Failure::Unsure(
                "the account was penalised a moment ago, perhaps by a colleague".into(),
            ));
        }
        match end_shown(&self.accepted(reply, &format!("{route} the account"))?)? {
            Some(_) => Ok(undelivered),
            None => Err(Failure::Unsure("the forum answered with success, but shows no penalty".into())),
        }
    }

    pub async fn lift(&self, id: i64, sanction: &Sanction) -> Result<(), Failure> {
        let path = format!("/admin/users/{id}/un{}.json", route(sanction.kind)?);
        match end_shown(&self.write(Method::PUT, &path, &[], "lift the penalty").await?)? {
            Some(until) if until > self.http.now() => {
                Err(Failure::Unsure("the forum answered with success, but still shows the penalty".into()))
            }
            _ => Ok(()),
        }
    }
}
