//! A stand-in Lemmy, 0.19 or 1.0. Its community `gardening` is moderated by the admin ada, by colin (the colleague)
//! and by mira, in that order of seniority.

mod bucket;
mod happenings;
mod lists;
mod reads;
mod routes;
mod traps;
mod v4;
mod views;
mod world;
mod writes;

pub use routes::ROUTES;
pub use v4::ROUTES_V4;

use super::{StandIn, TestClock, Wire};
use anteroom_engine::model::Time;
use chrono::TimeDelta;
use std::sync::{Arc, Mutex, MutexGuard};
use world::{
    ADMIN, Application, COLLEAGUE, FoundAtLink, GARDENING, Instance, Key, MODERATOR, Target, World, YEAR,
};

/// Every account's password.
pub const PASSWORD: &str = "correct horse battery";
/// The second factor's current code.
pub const CODE: &str = "246810";

pub struct Lemmy {
    wire: Wire,
    world: Arc<Mutex<World>>,
}

fn key(id: &str) -> Key {
    let (kind, number) = id.split_once('-').expect("an id such as comment-2");
    (if kind == "post" { "post" } else { "comment" }, number.parse().unwrap())
}

fn id((kind, number): Key) -> String {
    format!("{kind}-{number}")
}

/// Its place in the list, for a report on a private message.
fn letter_report(id: &str) -> Option<usize> {
    Some(id.strip_prefix("message-")?.parse::<usize>().ok()? - 1)
}

fn person(id: &str) -> i64 {
    id.parse().expect("a person's id")
}

fn is_staff(person: i64) -> bool {
    [ADMIN, MODERATOR, COLLEAGUE].contains(&person)
}

impl Lemmy {
    /// With Lemmy's stock rate limits, which refill as `clock` moves.
    pub fn start(clock: &TestClock) -> Self {
        let world = Arc::new(Mutex::new(World::new(clock)));
        let served = world.clone();
        Self { wire: Wire::start(clock, move |request| served.lock().unwrap().serve(request)), world }
    }

    fn world(&self) -> MutexGuard<'_, World> {
        self.world.lock().unwrap()
    }
}

impl StandIn for Lemmy {
    fn wire(&self) -> &Wire {
        &self.wire
    }

    fn address(&self) -> String {
        self.wire.origin()
    }

    fn community(&self) -> String {
        "gardening".into()
    }

    fn token(&self) -> String {
        self.world().token_of(MODERATOR)
    }

    fn colleague_token(&self) -> String {
        self.world().token_of(COLLEAGUE)
    }

    fn revoke_token(&self) {
        self.world().tokens.retain(|_, owner| *owner != MODERATOR);
    }

    fn add_member(&self, name: &str) -> String {
        let mut world = self.world();
        let member = world.add_person(name, YEAR, Instance::Home);
        world.introduce(member);
        member.to_string()
    }

    fn add_newcomer(&self, name: &str) -> String {
        self.add_account(name, TimeDelta::zero())
    }

    fn add_stranger(&self, name: &str) -> String {
        self.world().add_person(name, TimeDelta::zero(), Instance::Far).to_string()
    }

    /// Only an admin sees applications: see [`Lemmy::add_application`].
    fn add_sign_up(&self, _: &str, _: &str) -> Option<String> {
        None
    }

    fn add_post(&self, author: &str, reply_to: Option<&str>, text: &str) -> String {
        id(self.world().publish(person(author), GARDENING, reply_to.map(key), text))
    }

    fn edit_post(&self, post: &str, text: &str) {
        let mut world = self.world();
        let now = world.stamp();
        let item = world.item(key(post));
        (item.text, item.updated) = (text.into(), Some(now));
    }

    fn add_report(&self, reporter: &str, post: &str, spam: bool) -> String {
        self.add_report_saying(reporter, post, if spam { "Spam" } else { "Rude to other members" })
    }

    fn appeal(&self, account: &str, text: &str) {
        let mut world = self.world();
        let last = world.letters.iter().rfind(|letter| letter.to == person(account) && is_staff(letter.from));
        let moderator = last.expect("no moderator has written to them").from;
        world.write_letter(person(account), moderator, text);
    }

    fn colleague_resolves(&self, report: &str) {
        let mut world = self.world();
        if let Some(at) = letter_report(report) {
            let report = &mut world.letter_reports[at];
            return (report.resolved, report.resolver) = (true, Some(COLLEAGUE));
        }
        let report = world.reports.get_mut(&key(report)).unwrap();
        (report.resolved, report.resolver) = (true, Some(COLLEAGUE));
    }

    fn colleague_removes(&self, post: &str) {
        self.world().set_removed(COLLEAGUE, key(post), true, Some("Rule 2"));
    }

    fn colleague_sanctions(&self, account: &str) {
        self.world().set_ban(COLLEAGUE, (person(account), GARDENING), true, Some("Rule 1"), None);
    }

    fn is_public(&self, post: &str) -> bool {
        self.world().items.get(&key(post)).is_some_and(|item| !item.removed && !item.deleted)
    }

    fn is_open(&self, report: &str) -> bool {
        match letter_report(report) {
            Some(at) => !self.world().letter_reports[at].resolved,
            None => self.world().reports.get(&key(report)).is_some_and(|report| !report.resolved),
        }
    }

    fn is_sanctioned(&self, account: &str) -> bool {
        let mut world = self.world();
        world.bans.contains(&(person(account), GARDENING)) || world.person(person(account)).site_banned
    }

    fn is_admitted(&self, account: &str) -> Option<bool> {
        match self.world().person(person(account)).application {
            Some(Application { accepted: None, .. }) => Some(false),
            Some(Application { accepted: Some(false), .. }) => None,
            _ => Some(true),
        }
    }

    fn messages_to(&self, account: &str) -> Vec<String> {
        let world = self.world();
        let letters = world.letters.iter().filter(|letter| letter.to == person(account) && !letter.deleted);
        letters.filter(|letter| is_staff(letter.from)).map(|letter| letter.text.clone()).collect()
    }

    fn notices(&self) -> Vec<String> {
        let world = self.world();
        let standing = world.items.values().filter(|item| !item.removed && !item.deleted);
        standing.filter(|item| is_staff(item.creator)).map(|item| item.text.clone()).collect()
    }

    fn writes(&self) -> Vec<String> {
        self.world().writes.clone()
    }

    fn write_bio(&self, account: &str, bio: &str) -> bool {
        self.world().person(person(account)).bio = Some(bio.to_owned()).filter(|bio| !bio.is_empty());
        true
    }

    /// Only a topic can have one.
    fn attach_picture(&self, post: &str, copy: &str, original: &str) -> bool {
        let is_topic = key(post).0 == "post";
        if is_topic {
            self.set_link(post, original);
            let (content_type, thumbnail) = (Some("image/png"), Some(copy.to_owned()));
            self.world().item(key(post)).found_at_link =
                FoundAtLink { content_type, thumbnail, ..FoundAtLink::default() };
        }
        is_topic
    }

    fn is_locked(&self, post: &str) -> bool {
        let mut world = self.world();
        let topic = world.item(key(post)).topic;
        world.item(("post", topic)).locked || world.item(key(post)).locked
    }

    fn sanction_ends(&self, account: &str) -> Option<Time> {
        let (world, person) = (self.world(), person(account));
        let ban = Target::Ban { person, community: GARDENING };
        let newest = world.modlog.iter().rfind(|logged| logged.target == ban).filter(|logged| logged.on);
        world.people[&person].site_ban_expires.or(newest.and_then(|logged| logged.expires))
    }

    fn deal_unseen(&self, account: &str) -> bool {
        let mut world = self.world();
        world.person(MODERATOR).reads_english_only = true;
        // Only the date of one of our own users can be true here, since the comment's id is today's.
        world.person(person(account)).instance = Instance::Home;
        let hello = world.introduce(person(account));
        world.item(hello).in_german = true;
        // In 1.0 a profile ignores languages, and leaves out what is under a hidden topic.
        let (topic, hidden) = (world.introductions(), world.is_1_0());
        world.item(topic).hidden = hidden;
        true
    }

    /// Only another server's word is taken for a date.
    fn fake_standing(&self, account: &str) -> bool {
        let mut world = self.world();
        let remote = world.person(person(account)).instance != Instance::Home;
        if remote {
            world.introduce(person(account));
        }
        remote
    }

    fn refuse_writes_on(&self, post: Option<&str>) -> bool {
        self.world().troubles.unwritable = post.map(key);
        true
    }

    fn words_anyone_can_read(&self) -> Option<Vec<String>> {
        let mut words = self.notices();
        words.extend(self.world().modlog.iter().filter_map(|logged| logged.reason.clone()));
        Some(words)
    }

    fn refuse_token(&self, on: bool) -> bool {
        self.world().troubles.unrecognised = on.then_some(MODERATOR);
        true
    }

    fn exhaust_side_allowance(&self) -> bool {
        self.set_rate_limit("comment", 1, 3600);
        self.drain_rate_limit("comment");
        true
    }
}
