//! Held authors' replies to the message that told them, and colleagues' answers to those.

use super::facts::account_id;
use super::follow_up::ONCE;
use super::mail::{Conversation, MAX_LIST_PAGES};
use super::presence::{CONVERSATION, number};
use super::pull::{HOUR, MINUTE, Round};
use super::shapes::ForumPost;
use crate::Failure;
use anteroom_engine::messages::{REFERENCE_PREFIX, answer_reference, hold_reference};
use anteroom_engine::model::{Appeal, AppealState, Approval, Format, Post, Time};
use anteroom_engine::text;
use chrono::TimeDelta;
use std::collections::BTreeSet;

const MAIL_EVERY: i64 = 10 * MINUTE;
/// The sent list adds only what a colleague archived out of the shared inbox.
const SENT_EVERY: i64 = HOUR;
// The two mailboxes, as the cursor names them.
const INBOX: &str = "inbox";
const SENT: &str = "sent";

impl Round<'_> {
    /// Opens only conversations with an account that was held, and keeps only its replies to a hold message.
    pub async fn read_mail(&mut self) -> Result<(), Failure> {
        let known = (self.watched.dossiers.iter())
            .filter(|dossier| {
                let waiting = dossier.posts.iter().any(|post| post.presence.is_waiting());
                waiting
                    || dossier.appeals.iter().any(|appeal| appeal.state == AppealState::Open)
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
                self.note_answers(id, &posts);
                self.note_appeals(id, &posts);
            }
            self.mark_read(&what);
        }
        Ok(all_opened)
    }

    /// Closes the appeals that a colleague's copy has answered. An answer names the latest, and settles those before.
    fn note_answers(&mut self, id: i64, posts: &[ForumPost]) {
        let known = self.dossier(id).map_or(&[][..], |dossier| &dossier.appeals);
        let open = known.iter().filter(|appeal| appeal.state == AppealState::Open);
        let open = Vec::from_iter(open.filter_map(|appeal| Some((appeal.id.0.parse::<i64>().ok()?, appeal))));
        let replies = posts.iter().filter(|post| post.user_id == Some(id)).map(|post| post.id);
        let answered = |reply: i64, state| {
            let reference = answer_reference(&account_id(id), &reply.to_string(), state);
            posts.iter().any(|post| post.user_id != Some(self.forum.me) && post.carries(&reference))
        };
        let answers = BTreeSet::from_iter(replies.chain(open.iter().map(|(reply, _)| *reply))).into_iter();
        let answers = answers
            .flat_map(|reply| [AppealState::Granted, AppealState::Refused].map(|state| (reply, state)));
        let answers = Vec::from_iter(answers.filter(|(reply, state)| answered(*reply, *state)));
        for (reply, appeal) in open {
            let answer = answers.iter().find(|(latest, _)| *latest >= reply);
            self.facts.appeals.extend(answer.map(|(_, state)| Appeal { state: *state, ..appeal.clone() }));
        }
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
