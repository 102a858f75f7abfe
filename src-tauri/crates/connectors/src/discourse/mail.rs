//! Messages to held authors, and their appeals.
//!
//! Each message also goes to the moderators' group, whose inbox every copy of Anteroom can list. That list has
//! titles and names only, and is the same on old forums and new. `/private-posts.json` is not used: it gives
//! an admin the text of everybody's mail, and on old forums covers only the last 50 post ids.

use super::api::Forum;
use super::facts::{Facts, account_id};
use super::follow_up::ONCE;
use super::presence::{CONVERSATION, number};
use super::pull::{HOUR, MINUTE, Round};
use super::shapes::{ForumPost, Topic, or_default};
use crate::http::segment;
use crate::{Failure, Order, Progress, Receipt};
use anteroom_engine::messages::{Message, Purpose, REFERENCE_PREFIX, hold_reference};
use anteroom_engine::model::{Appeal, AppealState, Approval, Format, Post, Time};
use anteroom_engine::text;
use chrono::TimeDelta;
use reqwest::Method;
use serde::Deserialize;
use serde_json::Value;
use std::collections::BTreeSet;

const MAIL_EVERY: i64 = 10 * MINUTE;
/// The sent list adds only what a colleague archived out of the shared inbox.
const SENT_EVERY: i64 = HOUR;
const MAX_LIST_PAGES: usize = 5;
// The two mailboxes, as the cursor names them.
const INBOX: &str = "inbox";
const SENT: &str = "sent";

#[derive(Deserialize)]
struct Conversation {
    id: i64,
    highest_post_number: i64,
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
    fn people(&self) -> impl Iterator<Item = i64> {
        self.participants.iter().chain(&self.posters).filter_map(|person| person.user_id)
    }
}

#[derive(Default)]
struct Mailbox {
    conversations: Vec<Conversation>,
    /// It reaches back as far as was asked.
    complete: bool,
}

impl Forum {
    async fn mailbox(&self, path: &str, from: usize, since: Time) -> Result<Option<Mailbox>, Failure> {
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

    fn sent_path(&self) -> String {
        format!("/topics/private-messages-sent/{}.json", segment(&self.my_name))
    }

    /// Not every forum may have this route.
    fn inbox_path(&self) -> Option<String> {
        let (me, group) = (segment(&self.my_name), segment(self.group.as_ref()?));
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
        let since = since - TimeDelta::minutes(10);
        // A colleague may have archived our own message out of the shared inbox.
        let mut mailbox = self.mailbox(&self.sent_path(), 0, since).await?.unwrap_or_default();
        // An earlier try of ours is in the sent list, if that reaches back to it.
        let reached = |tried_at: Time| {
            mailbox
                .conversations
                .last()
                .is_some_and(|last| last.bumped_at < tried_at - TimeDelta::minutes(10))
        };
        mailbox.complete |= order.tried_at.is_some_and(reached);
        if let Some(path) = self.inbox_path()
            && let Some(inbox) = self.mailbox(&path, 0, since).await?
        {
            mailbox.conversations.extend(inbox.conversations);
        }
        let theirs =
            mailbox.conversations.iter().filter(|conversation| conversation.people().any(|who| who == id));
        for topic in theirs.map(|conversation| conversation.id).collect::<BTreeSet<_>>() {
            let posts = self.topic_near(topic, 1).await?.as_ref().map(Topic::posts).unwrap_or_default();
            if let Some(found) = posts.iter().find(|post| post.carries(&message.reference)) {
                if message.purpose == Purpose::Hold {
                    facts.notes.entry(id).or_default().told = found.created_at.map(|at| (at, topic));
                }
                return Ok(Progress::done_if(true));
            }
        }
        Ok(if order.tried_at.is_some() && !mailbox.complete {
            Progress::Unknowable
        } else {
            Progress::NotDone
        })
    }

    pub async fn send_message(
        &self,
        order: &Order<'_>,
        id: i64,
        message: &Message,
    ) -> Result<Receipt, Failure> {
        let account = &order.dossier.account;
        let mut form = vec![("raw", message.text.clone())];
        match number(&account.handles, CONVERSATION) {
            Some(topic) => form.push(("topic_id", topic.to_string())),
            None => {
                // A comma would add a recipient, and an at sign would make it an e-mail.
                if account.name.is_empty() || account.name.contains([',', '@']) {
                    return Err(Failure::Refused(
                        "the account has no name that a message can be sent to".into(),
                    ));
                }
                let to = [Some(&account.name), self.group.as_ref()].into_iter().flatten().cloned();
                form.push(("target_recipients", to.collect::<Vec<_>>().join(",")));
                form.extend([("archetype", "private_message".into()), ("title", message.subject.clone())]);
            }
        }
        let sent: Value = self.write(Method::POST, "/posts.json", &form, "send the message").await?.json()?;
        let mut facts = Facts::new(self, std::slice::from_ref(order.dossier), None);
        if message.purpose == Purpose::Hold {
            facts.notes.entry(id).or_default().told =
                sent["topic_id"].as_i64().map(|topic| (self.http.now(), topic));
        }
        Ok(Receipt { posted_as: None, facts: facts.into_batch() })
    }
}

impl Round<'_> {
    /// Opens only conversations with an account that was held, and keeps only its replies to a hold message.
    pub async fn read_mail(&mut self) -> Result<(), Failure> {
        let known = (self.watched.dossiers.iter())
            .filter(|dossier| {
                let waiting = dossier.posts.iter().any(|post| post.presence.is_waiting());
                waiting
                    || (dossier.account.told_at.is_some() && dossier.account.approval() != Approval::Approved)
            })
            .filter_map(|dossier| dossier.account.id.0.parse().ok());
        let just_held = self.facts.items.values().filter(|item| item.is_pending() && item.hold().is_some());
        let held: BTreeSet<i64> = just_held.filter_map(|item| item.author()).chain(known).collect();
        self.relevant.extend([INBOX, SENT].map(str::to_owned));
        if !(self.is_due("mail", MAIL_EVERY) || self.pull.thorough) || held.is_empty() {
            return Ok(());
        }
        let shared = match self.forum.inbox_path() {
            Some(path) => self.read_mailbox(INBOX, &path, &held).await?,
            None => false,
        };
        if self.is_due("own mail", SENT_EVERY) || self.pull.thorough || !shared {
            self.read_mailbox(SENT, &self.forum.sent_path(), &held).await?;
            self.mark_read("own mail");
        }
        self.mark_read("mail");
        Ok(())
    }

    /// Returns whether the forum has this mailbox. The cursor passes nothing that is neither read nor owed.
    async fn read_mailbox(&mut self, name: &str, path: &str, held: &BTreeSet<i64>) -> Result<bool, Failure> {
        let time = |seconds| Time::from_timestamp(seconds, 0).unwrap_or_default();
        if let Some((page, since)) = self.cursor.owed_mail.get(name).copied()
            && let Some(older) = self.forum.mailbox(path, page, time(since)).await?
            && self.read_conversations(older.conversations, held).await?
        {
            self.cursor.owed_mail.remove(name);
            self.cursor
                .owed_mail
                .extend((!older.complete).then(|| (name.into(), (page + MAX_LIST_PAGES, since))));
        }
        let last = self.cursor.read_at.get(name).map(|at| at - HOUR);
        let since = last.unwrap_or((self.now - TimeDelta::days(30)).timestamp());
        let Some(newest) = self.forum.mailbox(path, 0, time(since)).await? else { return Ok(false) };
        if self.read_conversations(newest.conversations, held).await? {
            if !newest.complete {
                let since = self.cursor.owed_mail.get(name).map_or(since, |(_, owed)| since.min(*owed));
                self.cursor.owed_mail.insert(name.into(), (MAX_LIST_PAGES, since));
            }
            self.mark_read(name);
        }
        Ok(true)
    }

    /// Returns whether all that had news could be opened.
    async fn read_conversations(
        &mut self,
        listed: Vec<Conversation>,
        held: &BTreeSet<i64>,
    ) -> Result<bool, Failure> {
        let mut all_opened = true;
        for conversation in listed {
            let Conversation { id: topic, highest_post_number: highest, .. } = conversation;
            let Some(id) = conversation.people().find(|who| held.contains(who)) else { continue };
            let ours = self.dossier(id).and_then(|d| number(&d.account.handles, CONVERSATION)) == Some(topic);
            let what = format!("mail {topic} {highest}");
            if (ours && highest == 1) || !self.is_due(&what, ONCE) {
                continue;
            }
            let Some(read) = self.forum.topic_near(topic, if ours { highest } else { 1 }).await? else {
                all_opened = false;
                continue;
            };
            let posts = read.posts();
            let reference = hold_reference(&account_id(id));
            let opening = posts.iter().find(|post| post.post_number == 1 && post.carries(&reference));
            if let Some(told_at) = opening.and_then(|post| post.created_at) {
                self.facts.notes.entry(id).or_default().told = Some((told_at, topic));
            }
            if ours || opening.is_some() {
                self.note_appeals(id, &posts);
            }
            self.mark_read(&what);
        }
        Ok(all_opened)
    }

    fn note_appeals(&mut self, id: i64, posts: &[ForumPost]) {
        // What came before an answer from any copy has been dealt with.
        let answered =
            posts.iter().filter(|post| post.carries(REFERENCE_PREFIX)).map(|post| post.post_number).max();
        let known = self.dossier(id).map_or(&[][..], |dossier| &dossier.appeals);
        for reply in posts.iter().filter(|post| post.user_id == Some(id) && Some(post.post_number) > answered)
        {
            let (content, format) = match &reply.raw {
                Some(raw) => (raw.clone(), Format::Markdown),
                None => (reply.cooked.clone().unwrap_or_default(), Format::Html),
            };
            let appeal = Appeal {
                id: reply.id.to_string().into(),
                account: account_id(id),
                text: text::plain(&Post { content, format, ..Post::default() }),
                created_at: reply.created_at.unwrap_or(self.now),
                state: AppealState::Open,
            };
            if reply.is_for_readers() && !known.iter().any(|known| known.id == appeal.id) {
                self.facts.appeals.push(appeal);
            }
        }
    }
}
