//! Warnings, which 1.0 gives on a topic or a comment. Each repeat would notify again, so the public reason carries the
//! step's reference. Lemmy takes none on a removed comment, and the private message is then the whole warning.

use super::api::{Result, number};
use super::explaining::{self, reference};
use super::modlog::Tops;
use super::rows::{Item, Kind};
use super::steps::Wording;
use super::survey::Survey;
use crate::http::MAX_PAGES;
use crate::{Failure, Order, Progress, Receipt};
use anteroom_engine::language::Stock;
use anteroom_engine::messages::ACTION_MARKER;
use anteroom_engine::model::{Dossier, Post, Presence};
use serde_json::json;

/// The post, if Lemmy takes a warning on it.
fn warnable(post: &Post) -> Option<Item> {
    Item::parse(&post.id.0).ok().filter(|item| match item.kind {
        Kind::Topic => post.presence != Presence::Withdrawn,
        Kind::Comment => post.presence == Presence::Public,
    })
}

/// The post that was chosen, or else a reported one, or else the newest.
fn subject(dossier: &Dossier, wording: Wording) -> Option<Item> {
    let chosen = wording.cites.and_then(|cites| cites.post.as_ref());
    let posts = dossier.posts.iter().filter(|post| chosen.is_none_or(|id| *id == post.id));
    posts.max_by_key(|post| (dossier.is_reported(&post.id), post.position())).and_then(warnable)
}

impl Survey<'_> {
    async fn was_warned(&self, order: &Order<'_>) -> Result<bool> {
        if order.tried_at.is_none() {
            return Ok(false);
        }
        let query = json!({ "other_person_id": number(&order.dossier.account.id.0)? });
        let [rows] = self.modlog(query, [("warnings", "mod_warn")], &Tops::new(), MAX_PAGES).await?;
        let reference = reference(order);
        Ok(rows.iter().map(|row| &row["mod_warn"]).any(|entry| {
            entry["mod_person_id"] == self.api.me
                && entry["reason"].as_str().is_some_and(|it| it.contains(&reference))
        }))
    }

    pub async fn warning_progress(&mut self, order: &Order<'_>, text: &str) -> Result<Progress> {
        if self.was_warned(order).await? {
            return self.explanation_progress(order, text).await;
        }
        let may_be_a_message =
            !text.trim().is_empty() && order.dossier.posts.iter().any(|post| warnable(post).is_none());
        if order.tried_at.is_none() || !may_be_a_message {
            return Ok(Progress::NotDone);
        }
        let person = number(&order.dossier.account.id.0)?;
        let sent = !self.sent(person, &reference(order), None).await?.is_empty();
        Ok(if sent || self.lists_messages_to(person) {
            Progress::done_if(sent)
        } else {
            Progress::Unknowable
        })
    }

    pub async fn warn(&self, order: &Order<'_>, text: &str, wording: Wording<'_>) -> Result<Receipt> {
        let language = wording.language;
        let heading = language.say(Stock::SanctionSubject);
        if !self.was_warned(order).await? {
            let Some(item) = subject(order.dossier, wording) else {
                if text.trim().is_empty() {
                    let cause = "Lemmy takes no warning on a comment that is held or gone. Write them a message with it";
                    return Err(Failure::Refused(cause.into()).into());
                }
                return explaining::write(self.api, order, heading, text, wording).await;
            };
            let reason = format!("{ACTION_MARKER} {} [{}]", language.say(Stock::Warned), reference(order));
            let word = item.kind.word();
            let answer =
                self.api.post(&format!("/{word}/warn"), item.named_in(json!({ "reason": reason }))).await?;
            answer.part::<i64>(&format!("/{word}_view/{word}/id"))?;
        }
        explaining::send(self.api, order, heading, text, wording).await
    }
}
