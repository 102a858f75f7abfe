//! What one pull or one reread has learnt of one community, laid over what the cache knew.

use super::api::{Api, Error, Result};
use super::landmarks::Landmarks;
use super::listed::Listed;
use super::modlog::Entry;
use super::rows::{Content, Item, Kind, Person, Row, Topic, name_of};
use crate::Watched;
use crate::bookkeeping::Cached;
use crate::http::Reply;
use anteroom_engine::model::{
    Account, AccountId, AccountSign, Batch, Dossier, Post, PostId, PostSign, Presence, Report, ReportId,
};
use serde::de::DeserializeOwned;
use serde_json::Value;
use std::collections::{BTreeMap, BTreeSet};

pub(super) struct Survey<'a> {
    pub api: &'a Api,
    pub community: i64,
    /// Moderators and admins. Many rows name a person without saying whether they are one.
    pub staff: BTreeSet<i64>,
    /// Reports, appeals and what was set aside.
    pub batch: Batch,
    /// Authors of holds that this account made and this copy did not know of.
    pub held_elsewhere: BTreeSet<i64>,
    /// As the server last described them.
    pub people: BTreeMap<i64, Person>,
    /// How many topics and comments the server counts for them, where their profile was read.
    pub post_counts: BTreeMap<i64, u64>,
    /// The newest closed reports, once they have been read.
    pub closed_reports: Option<Vec<Value>>,
    /// The servers that take no private messages.
    pub unreachable: BTreeSet<i64>,
    pub landmarks: Landmarks,
    pub listed: Listed,
    /// `None` in a reread, which has only its dossier.
    pub watched: Option<&'a Watched>,
    cached: Cached<'a>,
    posts: BTreeMap<PostId, Post>,
    accounts: BTreeMap<AccountId, Account>,
    topics: BTreeMap<i64, Topic>,
    /// Threads to report although none of their posts changed.
    changed_threads: BTreeSet<i64>,
}

pub(super) fn account_id(person: i64) -> AccountId {
    person.to_string().into()
}

impl<'a> Survey<'a> {
    pub fn new(api: &'a Api, community: i64, cached: Cached<'a>, watched: Option<&'a Watched>) -> Self {
        Self {
            api,
            community,
            staff: BTreeSet::new(),
            batch: Batch::default(),
            held_elsewhere: BTreeSet::new(),
            people: BTreeMap::new(),
            post_counts: BTreeMap::new(),
            closed_reports: None,
            unreachable: BTreeSet::new(),
            landmarks: Landmarks::default(),
            listed: Listed::default(),
            watched,
            cached,
            posts: BTreeMap::new(),
            accounts: BTreeMap::new(),
            topics: BTreeMap::new(),
            changed_threads: BTreeSet::new(),
        }
    }

    /// Reads this community's rows from a list that may hold others' too.
    pub fn parse<T: DeserializeOwned>(&mut self, rows: &[Value]) -> Vec<T> {
        rows.iter().for_each(|row| self.landmarks.learn(row));
        let ours = |row: &&Value| row["community"]["id"].as_i64().is_none_or(|id| id == self.community);
        let mut read = Vec::new();
        for row in rows.iter().filter(ours) {
            read.extend(Reply::items(std::slice::from_ref(row), name_of, &mut self.batch.set_aside));
        }
        read
    }

    pub async fn recall(&mut self, posts: Vec<PostId>, people: Vec<i64>) {
        self.cached.recall(people.into_iter().map(account_id), posts).await;
    }

    /// Recalls these posts, their topics and their authors, and these other people.
    pub async fn recall_for(&mut self, contents: Vec<&Content>, mut people: Vec<i64>) {
        people.extend(contents.iter().map(|content| content.state().creator_id));
        let posts = contents.iter().flat_map(|content| [content.id(), content.topic.item().id()]);
        self.recall(posts.collect(), people).await;
    }

    pub fn dossier(&self, person: i64) -> Option<&'a Dossier> {
        self.cached.dossier(&account_id(person))
    }

    pub fn dossiers(&self) -> Vec<&'a Dossier> {
        self.cached.dossiers().collect()
    }

    pub fn post(&self, id: &PostId) -> Option<&Post> {
        self.posts.get(id).or_else(|| self.cached.posts.get(id))
    }

    pub fn cached_post(&self, id: &PostId) -> Option<&Post> {
        self.cached.posts.get(id)
    }

    /// The topic that a post stands under, if this survey has read it.
    pub fn topic_of(&self, post: &Post) -> Option<&Topic> {
        self.topics.get(&post.thread.0.parse().ok()?)
    }

    /// As far as they have been read or recalled. A reported message is no post in the community.
    pub fn posts_by(&self, person: i64) -> Vec<&Post> {
        let author = account_id(person);
        let cached = self.cached.posts.values().filter(|post| !self.posts.contains_key(&post.id));
        self.posts
            .values()
            .chain(cached)
            .filter(|post| post.author == author && !post.has(PostSign::DirectMessage))
            .collect()
    }

    pub fn topics_seen(&self) -> impl Iterator<Item = i64> {
        let items = self.posts.keys().filter_map(|id| Item::parse(&id.0).ok());
        items.filter(|item| item.kind == Kind::Topic).map(|item| item.number)
    }

    /// The posts that the cache lacks, or has somewhere else.
    pub fn arrivals(&self) -> impl Iterator<Item = &Post> {
        let cached = |post: &Post| self.cached.posts.get(&post.id).map(|cached| cached.presence);
        self.posts.values().filter(move |post| cached(post) != Some(post.presence))
    }

    pub fn account(&self, person: i64) -> Option<Account> {
        let id = account_id(person);
        self.cached.account_with(&id, self.accounts.get(&id))
    }

    /// The record that will be sent for this person.
    pub fn amend(&mut self, person: i64) -> &mut Account {
        let id = account_id(person);
        let cached = self.cached.accounts.get(&id);
        self.accounts.entry(id.clone()).or_insert_with(|| cached.cloned().unwrap_or(Account::unknown(id)))
    }

    pub fn see_person(&mut self, person: &Person) {
        self.landmarks.people.note(person.id, person.local.then_some(person.published));
        self.people.insert(person.id, person.clone());
        let fresh = person.account(&self.api.http, self.staff.contains(&person.id));
        let merged = self.accounts.get(&fresh.id).map(|earlier| earlier.updated_by(fresh.clone()));
        self.accounts.insert(fresh.id.clone(), merged.unwrap_or(fresh));
    }

    pub fn see_thread(&mut self, topic: Topic) {
        self.changed_threads.insert(topic.state.id);
        self.topics.insert(topic.state.id, topic);
    }

    /// `entries` are the post's removals and restorations, newest first, as far as they were read.
    pub fn see(&mut self, content: &Content, entries: &[Entry]) -> &mut Post {
        let author = content.state().creator_id;
        self.topics.insert(content.topic.state.id, content.topic.clone());
        self.amend(author);
        let post = self.describe(content, entries);
        let was_held = self.cached_post(&post.id).is_some_and(|post| post.presence == Presence::Held);
        if post.presence == Presence::Held
            && !was_held
            && entries.iter().any(|e| e.mod_person_id == self.api.me)
        {
            self.held_elsewhere.insert(author);
        }
        self.posts.entry(post.id.clone()).insert_entry(post).into_mut()
    }

    pub async fn see_rows(&mut self, rows: &[Value]) -> Vec<Row> {
        let mut rows: Vec<Row> = self.parse(rows);
        rows.retain(|row| {
            row.content.topic.community_id == self.community
                && row.content.state().creator_id == row.creator.id
                && (row.content.item().kind == Kind::Comment
                    || row.content.topic.scheduled_publish_time_at.is_none())
        });
        self.recall_for(rows.iter().map(|row| &row.content).collect(), Vec::new()).await;
        for row in &rows {
            self.staff.extend(row.is_by_staff().then_some(row.creator.id));
            self.see_person(&row.creator);
            self.see(&row.content, &[]);
        }
        rows
    }

    /// Reads one topic or comment, and says whether it still exists. For a topic this marks it as read.
    pub async fn look_up(&mut self, item: Item) -> Result<bool> {
        let Some(row) = self.api.item(item).await? else {
            self.move_post(&item.id(), Presence::Withdrawn);
            if let Some(post) = self.posts.get_mut(&item.id()) {
                post.set_sign(PostSign::CanReturn, false);
            }
            return Ok(false);
        };
        if self.see_rows(&[row]).await.is_empty() {
            Err(Error::Malformed(item.kind.word()))
        } else {
            Ok(true)
        }
    }

    /// Passes it on if it is news.
    pub fn note_report(&mut self, report: Report) -> ReportId {
        let id = report.id.clone();
        if self.cached.report_is_news(&report) {
            self.batch.reports.push(report);
        }
        id
    }

    pub fn see_message(&mut self, message: Post) {
        self.posts.insert(message.id.clone(), message);
    }

    pub fn move_post(&mut self, id: &PostId, presence: Presence) {
        if let Some(post) = self.post(id).cloned() {
            self.posts.insert(id.clone(), Post { presence, ..post });
        }
    }

    pub fn presence(&self, id: &PostId) -> Option<Presence> {
        self.post(id).map(|post| post.presence)
    }

    /// Last, because an age depends on all that was read, and merging two records forgets a cleared sign.
    fn describe_people(&mut self) {
        let sends_notes = self.api.is_v4();
        for person in std::mem::take(&mut self.people).into_values() {
            let known = self.account(person.id).unwrap_or_default();
            let joined = known.created_at.or_else(|| self.joined(&person));
            let unheard = self.api.details.filters.hides_messages_from(&person);
            let untold = self.unreachable.contains(&person.instance_id);
            let posts = self.post_counts.get(&person.id).copied().or_else(|| known.profile()?.posts);
            let profile = person.profile(self.api, posts);
            let account = self.amend(person.id);
            account.created_at = joined;
            account.set_profile(&profile);
            if unheard || known.has(AccountSign::CannotBeHeard) {
                account.set_sign(AccountSign::CannotBeHeard, unheard);
            }
            if untold || (sends_notes && known.has(AccountSign::CannotBeTold)) {
                account.set_sign(AccountSign::CannotBeTold, untold);
            }
        }
    }

    /// A pull sends only what differs from the cache, since most of each poll repeats the last.
    pub fn finish(mut self) -> Batch {
        self.describe_people();
        let (http, everything) = (&self.api.http, self.watched.is_none());
        let now = http.now();
        let mut batch = std::mem::take(&mut self.batch);
        let changed = |post: &&Post| everything || self.cached.post_is_news(post, now);
        batch.posts = self.posts.values().filter(changed).cloned().collect();
        batch.posts.sort_by_key(|post| (post.position(), Item::parse(&post.id.0).ok()));
        let changed = |account: &&Account| everything || self.cached.account_is_news(account);
        batch.accounts = self.accounts.values().filter(changed).cloned().collect();
        self.changed_threads.extend(batch.posts.iter().filter_map(|post| post.thread.0.parse::<i64>().ok()));
        for topic in self.changed_threads.iter().filter_map(|number| self.topics.get(number)) {
            let mut thread = topic.thread(http);
            // A removed topic takes no comments, but a held one will again by the time its notice is sent.
            let id = topic.item().id();
            thread.closed |= topic.state.removed && self.presence(&id) != Some(Presence::Held);
            batch.threads.push(thread);
        }
        batch.set_aside.sort_by(|a, b| a.item.cmp(&b.item));
        batch.set_aside.dedup();
        batch
    }
}
