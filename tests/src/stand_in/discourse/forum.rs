//! What happens to the forum's records, whoever asks.

pub use super::records::*;
use super::{Claiming, Version};
use anteroom_engine::model::Time;
use chrono::TimeDelta;
use std::collections::{BTreeMap, BTreeSet};

#[derive(Default)]
pub struct Forum {
    pub version: Version,
    /// It runs the code of late 2026, and no longer 3.5.
    pub late: bool,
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
    /// Some rule sends posts to its own queue.
    pub approves_posts: bool,
    pub reviews_every_post: bool,
    /// Activity lists are for admins only.
    pub hides_activity: bool,
    /// Where its uploads are served from, if not by itself.
    pub upload_host: Option<String>,
    /// Every write about this post is refused.
    pub untouchable: Option<i64>,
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
        let user = &self.users[&author];
        let public = self.topics[&topic].people.is_empty() && !user.staff;
        let notice = (public && user.posts.len() == 1).then_some(Notice::NewUser);
        self.posts.insert(id, Post { kind: 1, version: 1, notice, ..post });
        if public && self.reviews_every_post {
            let item = self.add_item(Subject::Listed(id));
            self.add_score(item, SYSTEM, NEEDS_APPROVAL, None);
            self.post(id).older_item = Some(item);
        }
        id
    }

    /// From ten days ago, with a reply by its own author. Returns both posts.
    pub fn add_old_topic(&mut self, author: i64) -> [i64; 2] {
        let then = self.now - TimeDelta::days(10);
        let user = self.user(author);
        user.created_at = user.created_at.min(then);
        let topic = self.add_topic("Handbags", Vec::new());
        let posts = ["Handbags for sale", "Still for sale"].map(|text| self.add_post(author, topic, text));
        posts.into_iter().for_each(|post| self.post(post).created_at = then);
        posts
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

    pub fn add_score(&mut self, item: i64, by: i64, kind: i64, reason: Option<&'static str>) -> i64 {
        let (id, created_at) = (self.next_id(), self.now);
        let item = self.items.get_mut(&item).unwrap();
        item.status = PENDING;
        item.scores.push(Score { id, by, kind, status: PENDING, created_at, reason, reviewed: None });
        id
    }

    /// A post has one item of flags for good: a new flag reopens it, with its old date, scores and version. It
    /// also reopens the post's other item.
    pub fn flag(&mut self, post: i64, by: i64, kind: i64, queue_for_review: bool) -> i64 {
        let Post { flag_item, older_item, author, .. } = self.posts[&post];
        if let Some(older) = older_item.filter(|_| flag_item.is_some()) {
            self.items.get_mut(&older).unwrap().status = PENDING;
        }
        let item = flag_item.unwrap_or_else(|| self.add_item(Subject::Flagged(post)));
        self.post(post).flag_item = Some(item);
        self.post(post).flags.push((by, kind));
        let score = self.add_score(item, by, kind, queue_for_review.then_some("queued_by_staff"));
        let spam =
            self.items[&item].scores.iter().filter(|score| score.kind == SPAM && score.status == PENDING);
        if queue_for_review {
            self.hide(post, "hidden until staff review it");
        } else if self.moderates_itself && spam.count() >= 3 && self.users[&author].trust_level == 0 {
            self.hide(post, "hidden by community flags");
            self.hide_last_day(author);
            self.silence_by_itself(author);
        }
        score
    }

    pub fn silence_by_itself(&mut self, user: i64) {
        let until = self.now + TimeDelta::days(365_000);
        self.user(user).silence = Some(Penalty { until, reason: "Zu schnell getippt".into(), by: SYSTEM });
    }

    /// No item is made, nobody is told, and an earlier reason stays.
    pub fn hide_last_day(&mut self, user: i64) {
        let now = self.now;
        for id in self.users[&user].posts.clone() {
            let post = self.post(id);
            if now - post.created_at < TimeDelta::days(1) {
                post.hidden_at.get_or_insert(now);
                post.hidden_reason.get_or_insert(WITH_SILENCE);
                let (topic, first) = (post.topic, post.number == 1);
                self.topic(topic).unlisted |= first;
            }
        }
    }

    fn set_hidden(&mut self, id: i64, hidden: bool) {
        let now = self.now;
        let post = self.post(id);
        (post.hidden_at, post.updated_at) = (hidden.then_some(now), now);
        let (topic, first) = (post.topic, post.number == 1);
        if hidden {
            post.hidden_reason = Some(BY_FLAGS);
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
        if now - post.created_at > TimeDelta::minutes(5) || !post.flags.is_empty() {
            post.version += 1;
            post.revisions.push((post.raw.clone(), now));
        }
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

    /// It takes the post's notice with it, for good.
    pub fn delete(&mut self, id: i64, by: i64, agree: bool) {
        let now = self.now;
        let post = self.post(id);
        (post.deleted, post.notice) = (Some((now, by)), None);
        let Post { topic, number, author, .. } = self.posts[&id];
        self.topic(topic).deleted |= number == 1;
        let outlives = self.late && self.posts[&id].flags.iter().any(|(_, kind)| *kind == ILLEGAL);
        if let Some(item) = self.pending_flags(id).filter(|_| !outlives) {
            self.settle(item, by, if agree { AGREED } else { IGNORED });
            if agree && by != SYSTEM {
                self.tell(author, "removed after flags");
            }
        }
    }

    /// Private messages count, and replies in a deleted topic do not.
    pub fn has_posts(&self, user: i64) -> bool {
        let mut posts = self.users[&user].posts.iter().map(|id| &self.posts[id]);
        posts.any(|post| post.deleted.is_none() && !self.topics[&post.topic].deleted)
    }

    pub fn is_public(&self, id: i64) -> bool {
        let post = &self.posts[&id];
        let topic = &self.topics[&post.topic];
        let down =
            post.hidden_at.is_some() || post.deleted.is_some() || post.withdrawn.is_some() || topic.deleted;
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

    /// The daily job that deletes what has been hidden for 30 days.
    pub fn move_to(&mut self, now: Time) {
        if std::mem::replace(&mut self.now, now).date_naive() == now.date_naive() {
            return;
        }
        let expired =
            |post: &Post| post.deleted.is_none() && post.hidden_at < Some(now - TimeDelta::days(30));
        for id in Vec::from_iter(self.hidden.iter().copied().filter(|id| expired(&self.posts[id]))) {
            self.delete(id, SYSTEM, true);
        }
    }
}
