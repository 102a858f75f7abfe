//! A Discourse forum with two moderators, neither an admin. It answers only the routes that Anteroom calls, as a
//! real 3.5.0.beta9 did. What differs in 2.8 and in late 2026 is written from Discourse's source.

mod access;
mod complaints;
mod events;
mod forum;
mod posts;
mod records;
mod review;
mod routes;
mod traps;
mod users;

pub use access::USER_CODE;
pub use routes::{ROUTES, route_of};
pub use users::{IP_ADDRESS, MAIL_DOMAIN};

use super::{StandIn, TestClock, Wire};
use anteroom_engine::model::Time;
use chrono::TimeDelta;
use forum::*;
use std::sync::{Arc, Mutex, MutexGuard};

const TITLE: &str = "Allotment Forum";

#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub enum Version {
    /// 2.8.
    Old,
    /// 3.5, with the device sign-in of 2026 added. [`Discourse::upgrade`] brings the rest of late 2026.
    #[default]
    New,
}

#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub enum Claiming {
    #[default]
    Disabled,
    Optional,
    Required,
}

pub struct Discourse {
    wire: Wire,
    clock: TestClock,
    forum: Arc<Mutex<Forum>>,
}

fn id(text: &str) -> i64 {
    text.parse().expect("not an id from this forum")
}

impl Discourse {
    pub fn start(clock: &TestClock, version: Version) -> Self {
        Self::start_in_folder(clock, version, "")
    }

    /// `folder` is such as "/forum".
    pub fn start_in_folder(clock: &TestClock, version: Version, folder: &str) -> Self {
        let mut forum = Forum { version, now: clock.now(), folder: folder.into(), ..Forum::default() };
        for (id, name) in [(SYSTEM, "system"), (TUTOR, "discobot")] {
            forum.users.insert(id, User { name: name.into(), staff: true, ..User::default() });
        }
        for name in ["mod", "colleague"] {
            let moderator = forum.add_user(name, TimeDelta::days(900), 4);
            forum.user(moderator).staff = true;
        }
        let forum = Arc::new(Mutex::new(forum));
        let served = forum.clone();
        let wire = Wire::start(clock, move |request| served.lock().unwrap().serve(request));
        forum.lock().unwrap().address = format!("{}{folder}", wire.origin());
        Self { wire, clock: clock.clone(), forum }
    }

    fn forum(&self) -> MutexGuard<'_, Forum> {
        let mut forum = self.forum.lock().unwrap();
        forum.move_to(self.clock.now());
        forum
    }

    fn key_of(&self, user: i64) -> String {
        let mut forum = self.forum();
        let mut keys = forum.access.keys.iter();
        let known =
            keys.find(|(key, owner)| **owner == user && key.starts_with("user")).map(|(key, _)| key.clone());
        known.unwrap_or_else(|| forum.issue_key("user", user))
    }

    fn item_of(&self, report: &str) -> (i64, Score) {
        let forum = self.forum();
        let mut scores =
            forum.items.iter().flat_map(|(id, item)| item.scores.iter().map(move |score| (*id, score)));
        let (item, score) = scores.find(|(_, score)| score.id == id(report)).expect("no such report");
        (item, score.clone())
    }
}

impl StandIn for Discourse {
    fn wire(&self) -> &Wire {
        &self.wire
    }

    fn address(&self) -> String {
        self.forum().address.clone()
    }

    fn community(&self) -> String {
        TITLE.into()
    }

    fn token(&self) -> String {
        self.key_of(MODERATOR)
    }

    fn colleague_token(&self) -> String {
        self.key_of(COLLEAGUE)
    }

    fn revoke_token(&self) {
        self.forum().access.keys.retain(|_, owner| *owner != MODERATOR);
    }

    fn add_member(&self, name: &str) -> String {
        self.add_account(name, TimeDelta::days(365), 2)
    }

    fn add_newcomer(&self, name: &str) -> String {
        self.add_account(name, TimeDelta::zero(), 0)
    }

    fn add_stranger(&self, name: &str) -> String {
        self.add_newcomer(name)
    }

    fn add_sign_up(&self, name: &str, reason: &str) -> Option<String> {
        let mut forum = self.forum();
        let id = forum.add_user(name, TimeDelta::zero(), 0);
        forum.user(id).admitted = false;
        let item = forum.add_item(Subject::User { id, name: name.into(), bio: reason.into() });
        forum.add_score(item, SYSTEM, NEEDS_APPROVAL, Some("must_approve_users"));
        Some(id.to_string())
    }

    fn add_post(&self, author: &str, reply_to: Option<&str>, text: &str) -> String {
        let mut forum = self.forum();
        let answered = reply_to.map(|post| &forum.posts[&id(post)]).map(|post| (post.topic, post.number));
        let topic = answered.map_or_else(|| forum.add_topic("A new topic", Vec::new()), |(topic, _)| topic);
        let post = forum.add_post(id(author), topic, text);
        forum.post(post).reply_to = answered.map(|(_, number)| number).filter(|number| *number > 1);
        post.to_string()
    }

    /// Where the forum would refuse the author, the edit counts as one that was on its way as the hold landed.
    fn edit_post(&self, post: &str, text: &str) {
        if !self.author_edits(post, text) {
            self.forum().revise(id(post), text);
        }
    }

    fn add_report(&self, reporter: &str, post: &str, spam: bool) -> String {
        self.forum().flag(id(post), id(reporter), if spam { SPAM } else { INAPPROPRIATE }, false).to_string()
    }

    fn appeal(&self, account: &str, text: &str) {
        let mut forum = self.forum();
        let from_staff =
            |topic: &Topic| topic.people.contains(&id(account)) && !topic.people.contains(&SYSTEM);
        let topic =
            *forum.topics.iter().rfind(|(_, topic)| from_staff(topic)).expect("nobody wrote to them").0;
        forum.add_post(id(account), topic, text);
    }

    fn colleague_resolves(&self, report: &str) {
        let (item, _) = self.item_of(report);
        self.forum().decide(item, "agree_and_keep", COLLEAGUE);
    }

    fn colleague_removes(&self, post: &str) {
        self.forum().delete(id(post), COLLEAGUE, true);
    }

    fn colleague_sanctions(&self, account: &str) {
        let until = self.clock.now() + TimeDelta::days(90);
        self.forum().user(id(account)).silence =
            Some(Penalty { until, reason: "Rude".into(), by: COLLEAGUE });
    }

    fn is_public(&self, post: &str) -> bool {
        post.parse().is_ok_and(|post| self.forum().is_public(post))
    }

    fn is_open(&self, report: &str) -> bool {
        self.item_of(report).1.status == PENDING
    }

    fn is_sanctioned(&self, account: &str) -> bool {
        let forum = self.forum();
        let user = forum.users.get(&id(account));
        user.is_some_and(|user| forum.in_force(&user.silence).or(forum.in_force(&user.suspension)).is_some())
    }

    fn is_admitted(&self, account: &str) -> Option<bool> {
        self.forum().users.get(&id(account)).map(|user| user.admitted)
    }

    fn messages_to(&self, account: &str) -> Vec<String> {
        let (forum, account) = (self.forum(), id(account));
        by_moderators(&forum, |post| forum.topics[&forum.posts[&post].topic].people.contains(&account))
    }

    fn notices(&self) -> Vec<String> {
        let forum = self.forum();
        by_moderators(&forum, |post| forum.is_public(post))
    }

    fn writes(&self) -> Vec<String> {
        self.forum().writes.clone()
    }

    fn write_bio(&self, account: &str, bio: &str) -> bool {
        self.forum().user(id(account)).bio = bio.into();
        true
    }

    /// An upload, with the forum's icon in the same store, and a picture linked from elsewhere.
    fn attach_picture(&self, post: &str, copy: &str, original: &str) -> bool {
        self.serve_uploads_from(copy.rsplit_once('/').unwrap().0);
        let pictures = format!(r#"<p><img src="{copy}" data-base62-sha1="x"><img src="{original}"></p>"#);
        self.add_cooked(post, &pictures);
        true
    }

    fn is_locked(&self, post: &str) -> bool {
        let forum = self.forum();
        forum.topics[&forum.posts[&id(post)].topic].closed
    }

    fn sanction_ends(&self, account: &str) -> Option<Time> {
        let forum = self.forum();
        let user = forum.users.get(&id(account))?;
        let until = forum.in_force(&user.silence).or(forum.in_force(&user.suspension))?.until;
        (until - forum.now < TimeDelta::days(36_500)).then_some(until)
    }

    /// An old post in a topic that no list of new posts reaches, on a forum that shows activity to admins only.
    fn deal_unseen(&self, account: &str) -> bool {
        let mut forum = self.forum();
        forum.hides_activity = true;
        let first = forum.add_old_topic(id(account))[0];
        let topic = forum.posts[&first].topic;
        forum.topic(topic).unlisted = true;
        true
    }

    fn fake_standing(&self, account: &str) -> bool {
        self.bot_likes(account, None);
        self.add_old_hidden_topic(account);
        true
    }

    fn platform_penalises(&self, account: &str) -> bool {
        let mut forum = self.forum();
        forum.hide_last_day(id(account));
        forum.silence_by_itself(id(account));
        true
    }

    fn author_undoes_hold(&self, post: &str) -> bool {
        self.author_withdraws(post);
        self.author_undeletes(post);
        true
    }

    fn refuse_writes_on(&self, post: Option<&str>) -> bool {
        self.forum().untouchable = post.map(id);
        true
    }

    fn add_undeletable_sign_up(&self, name: &str) -> Option<String> {
        let suspect = self.add_suspect(name);
        self.add_post(&suspect, None, "Best casino bonuses, see my site");
        Some(suspect)
    }

    fn words_anyone_can_read(&self) -> Option<Vec<String>> {
        Some(self.public_words())
    }

    fn refuse_token(&self, on: bool) -> bool {
        self.forum().access.refusing = on;
        true
    }
}

fn by_moderators(forum: &Forum, wanted: impl Fn(i64) -> bool) -> Vec<String> {
    let mut ids = [&forum.users[&MODERATOR].posts[..], &forum.users[&COLLEAGUE].posts].concat();
    ids.sort_unstable();
    ids.into_iter().filter(|id| wanted(*id)).map(|id| forum.posts[&id].raw.clone()).collect()
}
