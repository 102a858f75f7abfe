//! The forum's records, and what happens to them whoever asks.

use super::{Claiming, Version};
use anteroom_engine::model::Time;
use chrono::TimeDelta;
use std::collections::{BTreeMap, BTreeSet};

pub const SYSTEM: i64 = -1;
pub const MODERATOR: i64 = 1;
pub const COLLEAGUE: i64 = 2;
pub const GROUP: &str = "moderatoren";

pub const OFF_TOPIC: i64 = 3;
pub const INAPPROPRIATE: i64 = 4;
pub const SPAM: i64 = 8;
pub const NEEDS_APPROVAL: i64 = 9;

pub const PENDING: i64 = 0;
pub const AGREED: i64 = 1;
pub const DISAGREED: i64 = 2;
pub const IGNORED: i64 = 3;

#[derive(Clone, Default)]
pub struct User {
    pub name: String,
    pub created_at: Time,
    pub trust_level: i64,
    pub staff: bool,
    /// Moderates a category.
    pub reviewer: bool,
    pub admitted: bool,
    pub likes: i64,
    pub silence: Option<Penalty>,
    pub suspension: Option<Penalty>,
    pub posts: Vec<i64>,
    /// Its user card lacks the date, as one real forum's did.
    pub sparse_card: bool,
}

#[derive(Clone)]
pub struct Penalty {
    pub until: Time,
    pub reason: String,
    pub by: i64,
}

#[derive(Clone, Default)]
pub struct Post {
    pub topic: i64,
    pub number: i64,
    pub author: i64,
    /// 1 for an ordinary post, 3 for a system line, 4 for a whisper.
    pub kind: i64,
    pub reply_to: Option<i64>,
    pub raw: String,
    pub created_at: Time,
    pub updated_at: Time,
    pub version: i64,
    pub hidden_at: Option<Time>,
    pub was_ever_hidden: bool,
    pub locked: bool,
    /// When, and by whom.
    pub deleted: Option<(Time, i64)>,
    pub withdrawn: bool,
    /// Who flagged it, and as what. A settled flag stays.
    pub flags: Vec<(i64, i64)>,
    pub flag_item: Option<i64>,
    pub queued_item: Option<i64>,
    /// A plugin sends one of its fields in another type.
    pub garbled: bool,
}

#[derive(Default)]
pub struct Topic {
    pub title: String,
    pub posts: Vec<i64>,
    pub unlisted: bool,
    pub closed: bool,
    pub deleted: bool,
    /// The people in a private message. Empty for a public topic.
    pub people: Vec<i64>,
    pub to_group: bool,
    pub archived_by_group: bool,
    pub claimed_by: Option<i64>,
}

#[derive(Clone)]
pub enum Subject {
    Flagged(i64),
    Queued { author: i64, topic: Option<i64>, raw: String, published: Option<i64> },
    User { id: i64, name: String, bio: String },
    Other(String),
}

#[derive(Clone)]
pub struct Item {
    pub subject: Subject,
    pub status: i64,
    pub version: i64,
    pub created_at: Time,
    pub scores: Vec<Score>,
}

#[derive(Clone)]
pub struct Score {
    pub id: i64,
    pub by: i64,
    pub kind: i64,
    pub status: i64,
    pub created_at: Time,
    pub queued_by_staff: bool,
    /// When, and by whom.
    pub reviewed: Option<(Time, i64)>,
}

#[derive(Default)]
pub struct Forum {
    pub version: Version,
    pub now: Time,
    /// The origin and the folder.
    pub address: String,
    pub folder: String,
    pub users: BTreeMap<i64, User>,
    pub names: BTreeMap<String, i64>,
    pub posts: BTreeMap<i64, Post>,
    pub topics: BTreeMap<i64, Topic>,
    pub items: BTreeMap<i64, Item>,
    pub hidden: BTreeSet<i64>,
    pub last_id: i64,
    pub claiming: Claiming,
    /// Three spam flags hide a post and silence a newcomer.
    pub moderates_itself: bool,
    pub needs_classification: bool,
    /// To whom, and which.
    pub automatic_messages: Vec<(i64, &'static str)>,
    pub writes: Vec<String>,
    pub access: super::access::Access,
}

impl Forum {
    pub fn is_old(&self) -> bool {
        self.version == Version::Old
    }

    /// Accounts, topics, items and scores draw on one sequence, so that a test cannot pass by mixing them up.
    pub fn next_id(&mut self) -> i64 {
        self.last_id += 1;
        self.last_id
    }

    pub fn post(&mut self, id: i64) -> &mut Post {
        self.posts.get_mut(&id).expect("no such post")
    }

    pub fn topic(&mut self, id: i64) -> &mut Topic {
        self.topics.get_mut(&id).expect("no such topic")
    }

    pub fn user(&mut self, id: i64) -> &mut User {
        self.users.get_mut(&id).expect("no such account")
    }

    pub fn add_user(&mut self, name: &str, age: TimeDelta, trust_level: i64) -> i64 {
        let id = self.next_id();
        let user = User {
            name: name.into(),
            created_at: self.now - age,
            trust_level,
            admitted: true,
            ..User::default()
        };
        self.names.insert(name.to_lowercase(), id);
        self.users.insert(id, user);
        id
    }

    pub fn add_topic(&mut self, title: &str, people: Vec<i64>) -> i64 {
        let id = self.next_id();
        self.topics.insert(id, Topic { title: title.into(), people, ..Topic::default() });
        id
    }

    pub fn add_post(&mut self, author: i64, topic: i64, raw: &str) -> i64 {
        let id = self.posts.last_key_value().map_or(1, |(last, _)| last + 1);
        self.topic(topic).posts.push(id);
        self.topic(topic).archived_by_group = false;
        self.user(author).posts.push(id);
        let number = self.topics[&topic].posts.len() as i64;
        let (created_at, updated_at) = (self.now, self.now);
        let post = Post { topic, number, author, raw: raw.into(), created_at, updated_at, ..Post::default() };
        self.posts.insert(id, Post { kind: 1, version: 1, ..post });
        id
    }

    /// These take post ids like any other, which is what thins out an old forum's pages.
    pub fn tell(&mut self, user: i64, which: &'static str) {
        self.automatic_messages.push((user, which));
        let topic = self.add_topic(which, vec![SYSTEM, user]);
        self.add_post(SYSTEM, topic, which);
    }

    pub fn add_item(&mut self, subject: Subject) -> i64 {
        let id = self.next_id();
        self.items.insert(
            id,
            Item { subject, status: PENDING, version: 0, created_at: self.now, scores: Vec::new() },
        );
        id
    }

    pub fn add_score(&mut self, item: i64, by: i64, kind: i64, queued_by_staff: bool) -> i64 {
        let (id, created_at) = (self.next_id(), self.now);
        let item = self.items.get_mut(&item).unwrap();
        item.status = PENDING;
        item.scores.push(Score {
            id,
            by,
            kind,
            status: PENDING,
            created_at,
            queued_by_staff,
            reviewed: None,
        });
        id
    }

    /// A post has one item for good: a new flag reopens it, with its old date, scores and version.
    pub fn flag(&mut self, post: i64, by: i64, kind: i64, queue_for_review: bool) -> i64 {
        let item = self.posts[&post].flag_item.unwrap_or_else(|| self.add_item(Subject::Flagged(post)));
        self.post(post).flag_item = Some(item);
        self.post(post).flags.push((by, kind));
        let score = self.add_score(item, by, kind, queue_for_review);
        let spam =
            self.items[&item].scores.iter().filter(|score| score.kind == SPAM && score.status == PENDING);
        let author = self.posts[&post].author;
        if queue_for_review {
            self.hide(post, "hidden until staff review it");
        } else if self.moderates_itself && spam.count() >= 3 {
            self.hide(post, "hidden by community flags");
            let until = self.now + TimeDelta::days(365_000);
            self.user(author).silence = Some(Penalty { until, reason: "Flagged as spam".into(), by: SYSTEM });
        }
        score
    }

    fn set_hidden(&mut self, id: i64, hidden: bool) {
        let now = self.now;
        let post = self.post(id);
        (post.hidden_at, post.updated_at, post.was_ever_hidden) = (hidden.then_some(now), now, true);
        let (topic, first) = (post.topic, post.number == 1);
        if hidden {
            self.hidden.insert(id)
        } else {
            self.hidden.remove(&id)
        };
        if first {
            self.topic(topic).unlisted = hidden;
            let line = self.add_post(SYSTEM, topic, "");
            self.post(line).kind = 3;
        }
    }

    pub fn hide(&mut self, id: i64, message: &'static str) {
        self.set_hidden(id, true);
        self.tell(self.posts[&id].author, message);
    }

    pub fn unhide(&mut self, id: i64) {
        self.set_hidden(id, false);
    }

    pub fn revise(&mut self, id: i64, raw: &str) {
        let now = self.now;
        let post = self.post(id);
        // An edit in the first five minutes makes no new version.
        post.version += i64::from(now - post.created_at > TimeDelta::minutes(5) || !post.flags.is_empty());
        (post.raw, post.updated_at) = (raw.into(), now);
    }

    pub fn settle(&mut self, item: i64, by: i64, status: i64) {
        let now = self.now;
        let item = self.items.get_mut(&item).unwrap();
        (item.status, item.version) = (status, item.version + 1);
        for score in item.scores.iter_mut().filter(|score| score.status == PENDING) {
            (score.status, score.reviewed) = (status, Some((now, by)));
        }
        if let Subject::Flagged(post) = item.subject {
            let topic = self.posts[&post].topic;
            self.topic(topic).claimed_by = None;
        }
    }

    pub fn pending_flags(&self, post: i64) -> Option<i64> {
        self.posts[&post].flag_item.filter(|item| self.items[item].status == PENDING)
    }

    pub fn delete(&mut self, id: i64, by: i64, agree: bool) {
        self.post(id).deleted = Some((self.now, by));
        let Post { topic, number, author, .. } = self.posts[&id];
        self.topic(topic).deleted |= number == 1;
        if let Some(item) = self.pending_flags(id) {
            self.settle(item, by, if agree { AGREED } else { IGNORED });
            if agree {
                self.tell(author, "removed after flags");
            }
        }
    }

    pub fn is_public(&self, id: i64) -> bool {
        let post = &self.posts[&id];
        let topic = &self.topics[&post.topic];
        let down = post.hidden_at.is_some() || post.deleted.is_some() || post.withdrawn || topic.deleted;
        !down && post.kind == 1 && topic.people.is_empty()
    }

    pub fn can_see(&self, user: i64, topic: i64) -> bool {
        self.topics.get(&topic).is_some_and(|topic| {
            topic.people.is_empty()
                || topic.people.contains(&user)
                || (topic.to_group && self.users[&user].staff)
        })
    }

    pub fn in_force<'a>(&self, penalty: &'a Option<Penalty>) -> Option<&'a Penalty> {
        penalty.as_ref().filter(|penalty| penalty.until > self.now)
    }

    /// The job that deletes what has been hidden for 30 days.
    pub fn move_to(&mut self, now: Time) {
        if std::mem::replace(&mut self.now, now) == now {
            return;
        }
        let expired =
            |post: &Post| post.deleted.is_none() && post.hidden_at < Some(now - TimeDelta::days(30));
        for id in Vec::from_iter(self.hidden.iter().copied().filter(|id| expired(&self.posts[id]))) {
            self.delete(id, SYSTEM, true);
        }
    }
}
