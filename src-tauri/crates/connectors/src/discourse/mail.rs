//! Private messages to accounts, and the mailboxes in which they are found again.
//!
//! Each message also goes to the moderators' group, whose inbox every copy of Anteroom can list. That list has
//! titles and names only, and is the same on old forums and new. `/private-posts.json` is not used: it gives
//! an admin the text of everybody's mail, and on old forums covers only the last 50 post ids.

use super::api::Forum;
use super::facts::Facts;
use super::presence::{CONVERSATION, number};
use super::shapes::{Topic, or_default};
use crate::http::segment;
use crate::{Failure, Order, Progress, Receipt};
use anteroom_engine::messages::{Message, Purpose};
use anteroom_engine::model::{Account, Time};
use chrono::TimeDelta;
use reqwest::Method;
use serde::Deserialize;
use serde_json::Value;
use std::collections::BTreeSet;

pub(super) const MAX_LIST_PAGES: usize = 5;
const CLOCKS_DIFFER_BY: TimeDelta = TimeDelta::minutes(10);

#[derive(Deserialize)]
pub(super) struct Conversation {
    pub id: i64,
    pub highest_post_number: i64,
    bumped_at: Time,
    #[serde(default, deserialize_with = "or_default")]
    participants: Vec<Person>,
    #[serde(default, deserialize_with = "or_default")]
    posters: Vec<Person>,
}

#[derive(Deserialize)]
struct Person {
    user_id: Option<i64>,
}

impl Conversation {
    pub fn people(&self) -> impl Iterator<Item = i64> {
        self.participants.iter().chain(&self.posters).filter_map(|person| person.user_id)
    }
}

#[derive(Default)]
pub(super) struct Mailbox {
    pub conversations: Vec<Conversation>,
    /// It reaches back as far as was asked.
    pub complete: bool,
}

pub(super) enum Search {
    Found {
        topic: i64,
        at: Option<Time>,
    },
    Absent,
    /// The sent list does not reach back to an earlier try.
    Unknowable,
}

impl Forum {
    pub async fn mailbox(&self, path: &str, from: usize, since: Time) -> Result<Option<Mailbox>, Failure> {
        let mut mailbox = Mailbox::default();
        for page in from..from + MAX_LIST_PAGES {
            let query = Vec::from_iter((page > 0).then(|| ("page", page.to_string())));
            let Some(body) = self.find::<Value>(path, &query).await? else { return Ok(None) };
            let list = &body["topic_list"];
            let rows = list["topics"].as_array().ok_or_else(|| {
                Failure::Unsure(format!("{} sent a mailbox without its list of messages", self.http.host()))
            })?;
            mailbox.conversations.extend(rows.iter().filter_map(|row| Conversation::deserialize(row).ok()));
            let reached = mailbox.conversations.last().is_none_or(|oldest| oldest.bumped_at < since);
            mailbox.complete = reached || list["more_topics_url"].is_null();
            if mailbox.complete {
                break;
            }
        }
        Ok(Some(mailbox))
    }

    pub fn sent_path(&self) -> String {
        format!("/topics/private-messages-sent/{}.json", segment(&self.my_name))
    }

    /// Not every forum may have this route.
    pub fn inbox_path(&self) -> Option<String> {
        let (me, group) = (segment(&self.my_name), segment(self.role.group.as_ref()?));
        Some(format!("/topics/private-messages-group/{me}/{group}.json"))
    }

    /// Whether any copy has sent this message. The forum itself would take it twice.
    pub async fn find_message(
        &self,
        order: &Order<'_>,
        id: i64,
        message: &Message,
        facts: &mut Facts<'_>,
    ) -> Result<Progress, Failure> {
        let account = &order.dossier.account;
        if message.purpose == Purpose::Hold && account.told_at.is_some() {
            return Ok(Progress::done_if(true));
        }
        if let Some(topic) = number(&account.handles, CONVERSATION) {
            return self.find_reference(topic, 1, &message.reference, order).await.map(|(progress, _)| {
                match progress {
                    Progress::Done(_) => Progress::done_if(true),
                    progress => progress,
                }
            });
        }
        let posts = order.dossier.posts.iter().filter(|post| !post.history || post.presence.is_waiting());
        let since =
            posts.filter_map(|post| post.created_at).chain(order.tried_at).min().unwrap_or(self.http.now());
        match self.search_mail(id, &message.reference, since, order.tried_at, true).await? {
            Search::Found { topic, at } => {
                if message.purpose == Purpose::Hold {
                    facts.notes.entry(id).or_default().told = at.map(|at| (at, topic));
                }
                Ok(Progress::done_if(true))
            }
            Search::Absent => Ok(Progress::NotDone),
            Search::Unknowable => Ok(Progress::Unknowable),
        }
    }

    /// Looks for a message that opened a conversation with the account, from us or `by_colleagues` too.
    pub async fn search_mail(
        &self,
        id: i64,
        reference: &str,
        since: Time,
        tried_at: Option<Time>,
        by_colleagues: bool,
    ) -> Result<Search, Failure> {
        let since = since - CLOCKS_DIFFER_BY;
        // A colleague may have archived our own message out of the shared inbox.
        let mut mailbox = self.mailbox(&self.sent_path(), 0, since).await?.unwrap_or_default();
        // An earlier try of ours is in the sent list, if that reaches back to it.
        let oldest = mailbox.conversations.last().map(|last| last.bumped_at);
        mailbox.complete |=
            oldest.zip(tried_at).is_some_and(|(oldest, tried_at)| oldest < tried_at - CLOCKS_DIFFER_BY);
        if let Some(path) = self.inbox_path().filter(|_| by_colleagues)
            && let Some(inbox) = self.mailbox(&path, 0, since).await?
        {
            mailbox.conversations.extend(inbox.conversations);
        }
        let theirs =
            mailbox.conversations.iter().filter(|conversation| conversation.people().any(|who| who == id));
        for topic in theirs.map(|conversation| conversation.id).collect::<BTreeSet<_>>() {
            let posts = self.topic_near(topic, 1).await?.as_ref().map(Topic::posts).unwrap_or_default();
            if let Some(found) = posts.iter().find(|post| post.carries(reference)) {
                return Ok(Search::Found { topic, at: found.created_at });
            }
        }
        Ok(if tried_at.is_some() && !mailbox.complete { Search::Unknowable } else { Search::Absent })
    }

    /// With the account and the moderators' group. Returns the forum's answer.
    pub async fn open_conversation(
        &self,
        account: &Account,
        subject: &str,
        text: &str,
    ) -> Result<Value, Failure> {
        // A comma would add a recipient, and an at sign would make it an e-mail.
        if account.name.is_empty() || account.name.contains([',', '@']) {
            return Err(Failure::Refused("the account has no name that a message can be sent to".into()));
        }
        let to = [Some(&account.name), self.role.group.as_ref()].into_iter().flatten().cloned();
        let form = [
            ("raw", text.to_owned()),
            ("target_recipients", to.collect::<Vec<_>>().join(",")),
            ("archetype", "private_message".into()),
            ("title", subject.to_owned()),
        ];
        self.write(Method::POST, "/posts.json", &form, "send the message").await?.json()
    }

    pub async fn send_message(
        &self,
        order: &Order<'_>,
        id: i64,
        message: &Message,
    ) -> Result<Receipt, Failure> {
        let account = &order.dossier.account;
        let sent: Value = match number(&account.handles, CONVERSATION) {
            Some(topic) => {
                let form = [("raw", message.text.clone()), ("topic_id", topic.to_string())];
                self.write(Method::POST, "/posts.json", &form, "send the message").await?.json()?
            }
            None => self.open_conversation(account, &message.subject, &message.text).await?,
        };
        let mut facts = Facts::new(self, std::slice::from_ref(order.dossier), None);
        if message.purpose == Purpose::Hold {
            facts.notes.entry(id).or_default().told =
                sent["topic_id"].as_i64().map(|topic| (self.http.now(), topic));
        }
        Ok(Receipt { posted_as: None, facts: facts.into_batch() })
    }
}
