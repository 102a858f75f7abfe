//! Private messages. They live in one moderator's personal inbox, so only answers to a hold message are kept,
//! and a colleague's copy cannot see what was sent.
//!
//! Two copies still never both write: the modlog is public and ordered, and only the account that made an
//! author's first hold in a community tells them of it.

use super::api::{Api, Error, Result, number};
use super::explaining::is_about_a_sanction;
use super::landmarks::SKEW;
use super::rows::time_of;
use super::sent::{self, Sent};
use super::survey::{Survey, account_id};
use crate::http::MAX_PAGES;
use crate::{Failure, Order, Progress, Receipt};
use anteroom_engine::messages::{Message, NOTE_PREFIX, Purpose, REFERENCE_PREFIX, hold_reference};
use anteroom_engine::model::{Account, Appeal, AppealState, Post, Presence, Time};
use serde::Deserialize;
use serde_json::{Value, json};
use std::collections::BTreeSet;

const LIST: (&str, &str) = ("/private_message/list", "private_messages");
const MOST_INBOX_PAGES: usize = 20;

#[derive(Deserialize)]
struct Envelope {
    private_message: Letter,
}

#[derive(Deserialize)]
pub(super) struct Letter {
    id: i64,
    creator_id: i64,
    content: String,
    published: Time,
}

pub(super) fn is_appealable(post: &Post) -> bool {
    matches!(post.presence, Presence::Held | Presence::Removed)
}

/// Who has written since the message `top`, and not before `since`. Read flags are no guide, because the
/// moderator's other apps set them.
pub(super) async fn senders(api: &Api, top: &mut i64, since: Time) -> Result<BTreeSet<i64>> {
    let known = *top;
    let id = |row: &Value| row["private_message"]["id"].as_i64().unwrap_or_default();
    let is_before =
        |row: &Value, time| time_of(&row["private_message"]["published"]).is_some_and(|at| at < time);
    // The list is by date, so messages that claim a future one stay on top of those that come later.
    let is_known = |row: &Value| id(row) <= known && is_before(row, api.http.now() + SKEW);
    let enough = |page: &[Value]| page.last().is_some_and(|row| is_known(row) || is_before(row, since));
    let rows = api.pages(LIST, json!({}), MOST_INBOX_PAGES, enough).await?.rows;
    *top = rows.iter().map(id).fold(known, i64::max);
    let new = rows.iter().filter(|row| id(row) > known);
    Ok(new.filter_map(|row| row["private_message"]["creator_id"].as_i64()).collect())
}

impl Survey<'_> {
    /// Both directions, oldest first, and whether every message could be read.
    async fn conversation(&mut self, person: i64) -> Result<(Vec<Letter>, bool)> {
        let rows = self.api.pages(LIST, json!({ "creator_id": person }), MAX_PAGES, |_| false).await?.rows;
        let mut letters: Vec<Letter> =
            self.parse(&rows).into_iter().map(|e: Envelope| e.private_message).collect();
        let whole = letters.len() == rows.len();
        let noted = self.account(person).map(|account| sent::to(&account)).unwrap_or_default();
        letters.extend(noted.into_iter().map(|Sent { id, at, reference }| Letter {
            id,
            creator_id: self.api.me,
            content: reference,
            published: at,
        }));
        letters.sort_by_key(|letter| letter.id);
        // 1.0 lists a message again for each edit.
        letters.dedup_by_key(|letter| letter.id);
        Ok((letters, whole))
    }

    /// Whether the server can show what we have written to them. 1.0 lists only what reached its own people.
    pub fn lists_messages_to(&self, person: i64) -> bool {
        let local = self.account(person).is_some_and(|account| account.local);
        !self.api.is_v4() || (local && !self.api.details.hidden_from_itself)
    }

    /// Whether an answer from this person could still change anything.
    pub fn may_appeal(&self, person: i64) -> bool {
        self.posts_by(person).into_iter().any(is_appealable)
    }

    /// Keeps what the person wrote between our hold message and our answer to their appeal.
    pub async fn read_appeals(&mut self, person: i64) -> Result<()> {
        let account = account_id(person);
        let reference = hold_reference(&account);
        self.recall(Vec::new(), vec![person]).await;
        let Some(first_hold) = self.first_hold(person).await? else { return Ok(()) };
        let (letters, _) = self.conversation(person).await?;
        let mut invited_at = None;
        for letter in letters {
            let Letter { creator_id, content, published, .. } = &letter;
            let about_a_hold = content.contains(REFERENCE_PREFIX)
                && !is_about_a_sanction(content)
                && !content.contains(NOTE_PREFIX);
            if *creator_id == self.api.me && *published >= first_hold.when_ && about_a_hold {
                invited_at = content.contains(&reference).then_some(*published);
                if invited_at.is_some() {
                    self.amend(person).told_at.get_or_insert(letter.published);
                }
            }
            let id = letter.id.to_string().into();
            let is_new = self.dossier(person).is_none_or(|known| known.appeals.iter().all(|a| a.id != id));
            if let Some(invited_at) = invited_at
                && letter.creator_id == person
                && is_new
                && self.may_appeal(person)
            {
                // Their date may be another server's claim.
                let created_at = letter.published.min(self.api.http.now() + SKEW).max(invited_at);
                let text = letter.content;
                let state = AppealState::Open;
                self.batch.appeals.push(Appeal { id, account: account.clone(), text, created_at, state });
            }
        }
        Ok(())
    }

    /// Our messages that carry the reference, oldest first. The server rewrites links and words, so the text
    /// itself may differ from what was sent.
    pub async fn sent(&mut self, person: i64, reference: &str, since: Option<Time>) -> Result<Vec<Letter>> {
        let (mut letters, whole) = self.conversation(person).await?;
        letters.retain(|letter| {
            letter.creator_id == self.api.me
                && letter.content.contains(reference)
                && since.is_none_or(|since| letter.published >= since)
        });
        if letters.is_empty() && !whole { Err(Error::Malformed("list of messages")) } else { Ok(letters) }
    }

    pub async fn message_progress(
        &mut self,
        person: i64,
        message: &Message,
        tried: bool,
    ) -> Result<Progress> {
        let first_hold = if message.purpose == Purpose::Hold { self.first_hold(person).await? } else { None };
        let told_at = match &first_hold {
            Some(hold) if hold.mod_person_id != self.api.me => Some(hold.when_),
            // A message from before that hold was about another community.
            hold => {
                let sent =
                    self.sent(person, &message.reference, hold.as_ref().map(|hold| hold.when_)).await?;
                sent.first().map(|letter| letter.published)
            }
        };
        if message.purpose == Purpose::Hold && told_at.is_some() {
            self.amend(person).told_at = told_at;
        }
        if told_at.is_none() && tried && !self.lists_messages_to(person) {
            return Ok(Progress::Unknowable);
        }
        Ok(Progress::done_if(told_at.is_some()))
    }

    /// The id of the message that withdrawing would delete.
    pub async fn withdrawable(&mut self, person: i64, message: &Message) -> Result<Option<i64>> {
        let sent = self.sent(person, &message.reference, None).await?;
        // Hold messages about different communities share a reference, so the opening words must agree too.
        let opening =
            |text: &str| text.lines().next().unwrap_or_default().split("http").next().map(str::to_owned);
        let mut same = sent.iter().filter(|letter| {
            letter.content == message.reference || opening(&letter.content) == opening(&message.text)
        });
        if sent.is_empty() && !self.lists_messages_to(person) {
            let cause =
                "Lemmy 1.0 cannot list a message to another server, and Anteroom has no note of this one";
            return Err(Failure::Refused(cause.into()).into());
        }
        Ok(same.next_back().map(|letter| letter.id))
    }
}

pub(super) async fn send(api: &Api, order: &Order<'_>, message: &Message) -> Result<Receipt> {
    let held = order.dossier.posts.iter().any(|post| post.presence == Presence::Held);
    if message.purpose == Purpose::Hold && !held {
        return Err(
            Failure::Refused("nothing of theirs is on hold, so they were not told of one".into()).into()
        );
    }
    write(api, &order.dossier.account, &message.text, &message.reference).await
}

pub(super) async fn write(api: &Api, to: &Account, text: &str, reference: &str) -> Result<Receipt> {
    let body = json!({ "recipient_id": number(&to.id.0)?, "content": text });
    let answer =
        api.post("/private_message", body).await.map_err(|error| match error.is("couldnt_create") {
            true => {
                Failure::Refused("they, or you, have switched off private messages on Lemmy".into()).into()
            }
            false => error,
        })?;
    answer.shows("/private_message_view/private_message/deleted", false)?;
    if !api.is_v4() {
        return Ok(Receipt::default());
    }
    let Letter { id, published, .. } = answer.part("/private_message_view/private_message")?;
    Ok(sent::adding(to, Sent { id, at: published, reference: reference.to_owned() }))
}
