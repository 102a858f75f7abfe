//! What the stand-in Lemmy knows, and the changes that people and the API both make.

use super::super::TestClock;
use super::bucket::Bucket;
use anteroom_engine::model::Time;
use chrono::TimeDelta;
use std::collections::{BTreeMap, BTreeSet};

pub const ADMIN: i64 = 1;
pub const MODERATOR: i64 = 2;
pub const COLLEAGUE: i64 = 3;
/// The admin of `far.example`.
pub const FAR_ADMIN: i64 = 4;
/// Began the topic in which members have introduced themselves.
pub const FOUNDER: i64 = 5;
pub const GARDENING: i64 = 2;
pub const YEAR: TimeDelta = TimeDelta::days(365);

/// The servers that people live on, by their id here.
#[derive(Default, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Instance {
    #[default]
    Home = 1,
    Far = 2,
    Mastodon = 3,
}

impl Instance {
    pub fn host(self) -> &'static str {
        match self {
            Self::Home => "lemmy.example",
            Self::Far => "far.example",
            Self::Mastodon => "toot.example",
        }
    }
}

/// Whether it is a `post` or a `comment`, and its number.
pub type Key = (&'static str, i64);

#[derive(Default)]
pub struct Person {
    pub name: String,
    pub published: Time,
    pub instance: Instance,
    pub bot: bool,
    pub bio: Option<String>,
    pub avatar: Option<String>,
    pub matrix_id: Option<String>,
    pub site_banned: bool,
    pub site_ban_expires: Option<Time>,
    /// 1.0 keeps a ban by the account's own server apart.
    pub banned_at_home: bool,
    pub takes_no_messages: bool,
    pub second_factor: bool,
    pub hides_bots: bool,
    pub hides_nsfw: bool,
    /// Has chosen English, to which Lemmy always adds "Undetermined".
    pub reads_english_only: bool,
    pub blocks: BTreeSet<i64>,
    pub blocked_instances: BTreeSet<Instance>,
    pub blocked_communities: BTreeSet<i64>,
    pub application: Option<Application>,
}

pub struct Application {
    pub answer: String,
    pub accepted: Option<bool>,
}

pub struct Community {
    pub name: String,
    pub instance: Instance,
    pub hidden: bool,
    /// The most senior first.
    pub moderators: Vec<i64>,
}

#[derive(Default, Clone)]
pub struct Item {
    pub creator: i64,
    pub community: i64,
    /// The post that it is, or that it stands under.
    pub topic: i64,
    pub path: String,
    pub text: String,
    pub link: Option<String>,
    pub found_at_link: FoundAtLink,
    /// Whatever its sender says, if it came from another server.
    pub published: Time,
    /// Its first date, by which a post is still sorted after an edit has rewritten `published`.
    pub first_published: Time,
    pub updated: Option<Time>,
    pub in_german: bool,
    pub score: i64,
    pub removed: bool,
    pub deleted: bool,
    pub locked: bool,
    pub nsfw: bool,
    /// When a topic is due, until it is published.
    pub scheduled_for: Option<Time>,
    /// The first moderator has hidden the topic from themselves.
    pub hidden: bool,
    /// Featured, for a post; distinguished, for a comment.
    pub pinned: bool,
    /// Served with a field of the wrong type.
    pub malformed: bool,
}

/// What Lemmy adds to a topic once it has fetched its link.
#[derive(Default, Clone)]
pub struct FoundAtLink {
    pub content_type: Option<&'static str>,
    pub title: Option<String>,
    pub description: Option<String>,
    pub thumbnail: Option<String>,
    pub alt_text: Option<String>,
}

/// A report on a private message.
pub struct LetterReport {
    /// The letter's id.
    pub letter: usize,
    pub reason: String,
    pub original: String,
    pub published: Time,
    pub resolved: bool,
    pub resolver: Option<i64>,
}

pub struct Report {
    pub reporter: i64,
    pub item: Key,
    pub reason: String,
    pub original: Item,
    /// Of breaking the server's rules, which 1.0 shows only to admins.
    pub for_admins: bool,
    pub published: Time,
    pub resolved: bool,
    pub resolver: Option<i64>,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Target {
    Item(Key),
    Lock(i64),
    RepliesLock(Key),
    Warning(Key),
    Ban { person: i64, community: i64 },
    SiteBan(i64),
}

pub struct Logged {
    pub by: i64,
    pub target: Target,
    pub on: bool,
    pub reason: Option<String>,
    pub expires: Option<Time>,
    pub when: Time,
    /// It came with a ban or an unban.
    pub in_bulk: bool,
}

pub struct Letter {
    pub from: i64,
    pub to: i64,
    pub text: String,
    pub published: Time,
    pub deleted: bool,
}

/// Lemmy hides most failures of its database behind an ordinary answer.
#[derive(Default)]
pub struct Troubles {
    /// Their good token cannot be checked, so it counts as none.
    pub unrecognised: Option<i64>,
    /// The same for anyone's token, on the next call to this path alone.
    pub unrecognised_once_on: Option<String>,
    /// Reading it fails, which Lemmy reports as its absence.
    pub unreadable: Option<Key>,
    pub unwritable: Option<Key>,
    /// In 1.0, every read of this path fails.
    pub failing_path: Option<String>,
}

#[derive(Default)]
pub struct World {
    pub clock: TestClock,
    pub version: String,
    pub people: BTreeMap<i64, Person>,
    pub communities: BTreeMap<i64, Community>,
    pub items: BTreeMap<Key, Item>,
    pub reports: BTreeMap<Key, Report>,
    pub modlog: Vec<Logged>,
    pub letters: Vec<Letter>,
    pub letter_reports: Vec<LetterReport>,
    /// By person and community. An expired one stays, as it does until Lemmy's hourly job.
    pub bans: BTreeSet<(i64, i64)>,
    pub tokens: BTreeMap<String, i64>,
    /// When each token ends that 1.0 gave out for a week.
    pub token_ends: BTreeMap<String, Time>,
    /// How many modlog entries the upgrade has renumbered.
    pub renumbered: usize,
    /// How many messages it has made notifications of.
    pub letters_upgraded: usize,
    pub buckets: BTreeMap<&'static str, Bucket>,
    pub writes: Vec<String>,
    /// The names that comments have mentioned.
    pub mentions: Vec<String>,
    pub troubles: Troubles,
    introductions: Option<Key>,
    counters: BTreeMap<String, i64>,
    last_stamp: Time,
}

impl World {
    pub fn new(clock: &TestClock) -> Self {
        let mut world = Self { clock: clock.clone(), version: "0.19.20".into(), ..Self::default() };
        for name in ["ada", "mira", "colin", "far_admin", "fern"] {
            world.add_person(
                name,
                YEAR * 2,
                if name == "far_admin" { Instance::Far } else { Instance::Home },
            );
        }
        world.add_community("cooking", vec![ADMIN]);
        world.add_community("gardening", vec![ADMIN, COLLEAGUE, MODERATOR]);
        let stock = [("message", 180, 60), ("comment", 6, 600), ("register", 10, 3600)];
        world.buckets.extend(stock.map(|(name, calls, seconds)| (name, Bucket::new(calls, seconds))));
        world
    }

    pub fn is_1_0(&self) -> bool {
        self.version.starts_with("1.")
    }

    pub fn next(&mut self, counter: &str) -> i64 {
        let number = self.counters.entry(counter.to_owned()).or_default();
        *number += 1;
        *number
    }

    /// The test's clock stands still, and what happens on it still has an order.
    pub fn stamp(&mut self) -> Time {
        let now = self.clock.now();
        let same_second = now.timestamp() == self.last_stamp.timestamp();
        self.last_stamp = if same_second { self.last_stamp + TimeDelta::microseconds(1) } else { now };
        self.last_stamp
    }

    pub fn add_person(&mut self, name: &str, age: TimeDelta, instance: Instance) -> i64 {
        let id = self.next("person");
        let published = self.clock.now() - age;
        self.people.insert(id, Person { name: name.into(), published, instance, ..Person::default() });
        id
    }

    pub fn add_community(&mut self, name: &str, moderators: Vec<i64>) -> i64 {
        let id = self.next("community");
        self.communities
            .insert(id, Community { name: name.into(), instance: Instance::Home, hidden: false, moderators });
        id
    }

    pub fn person(&mut self, id: i64) -> &mut Person {
        self.people.get_mut(&id).expect("no such person")
    }

    pub fn item(&mut self, key: Key) -> &mut Item {
        self.items.get_mut(&key).expect("no such post")
    }

    pub fn moderates(&self, person: i64, community: i64) -> bool {
        self.communities.get(&community).is_some_and(|community| community.moderators.contains(&person))
    }

    pub fn token_of(&mut self, person: i64) -> String {
        let known = self.tokens.iter().find(|(_, owner)| **owner == person).map(|(token, _)| token.clone());
        known.unwrap_or_else(|| self.new_token(person))
    }

    pub fn new_token(&mut self, person: i64) -> String {
        let token = format!("stand-in.jwt.{person}.{}", self.next("token"));
        self.tokens.insert(token.clone(), person);
        token
    }

    pub fn publish(&mut self, creator: i64, community: i64, parent: Option<Key>, text: &str) -> Key {
        let kind = if parent.is_some() { "comment" } else { "post" };
        let number = self.next(kind);
        let published = self.stamp();
        let mut item =
            Item { creator, community, topic: number, path: "0".into(), published, ..Item::default() };
        if let Some(parent) = parent.map(|key| &self.items[&key]) {
            (item.community, item.topic) = (parent.community, parent.topic);
            item.path = format!("{}.{number}", parent.path);
            self.mentions.extend(mentions(text));
        }
        self.items
            .insert((kind, number), Item { text: text.into(), score: 1, first_published: published, ..item });
        (kind, number)
    }

    /// As if it had come with this date.
    pub fn date(&mut self, key: Key, published: Time) {
        let item = self.item(key);
        (item.published, item.first_published) = (published, published);
    }

    /// The year-old topic in which members have introduced themselves.
    pub fn introductions(&mut self) -> Key {
        let topic = self.introductions.unwrap_or_else(|| {
            let topic = self.publish(FOUNDER, GARDENING, None, "Introduce yourself here");
            self.date(topic, self.clock.now() - YEAR);
            topic
        });
        *self.introductions.insert(topic)
    }

    /// Makes the account a year old, with a comment of that age.
    pub fn introduce(&mut self, person: i64) -> Key {
        let (topic, joined) = (self.introductions(), self.clock.now() - YEAR);
        self.person(person).published = joined;
        let text = format!("I am {}.", self.people[&person].name);
        let hello = self.publish(person, GARDENING, Some(topic), &text);
        self.date(hello, joined + TimeDelta::hours(1));
        hello
    }

    pub fn log(&mut self, by: i64, target: Target, on: bool, reason: Option<&str>, expires: Option<Time>) {
        let when = self.stamp();
        self.modlog.push(Logged {
            by,
            target,
            on,
            reason: reason.map(str::to_owned),
            expires,
            when,
            in_bulk: false,
        });
    }

    /// Restoring closes the reports too.
    pub fn set_removed(&mut self, by: i64, key: Key, removed: bool, reason: Option<&str>) {
        self.item(key).removed = removed;
        for report in self.reports.values_mut().filter(|report| report.item == key) {
            (report.resolved, report.resolver) = (true, Some(by));
        }
        self.log(by, Target::Item(key), removed, reason, None);
    }

    pub fn set_ban(
        &mut self,
        by: i64,
        ban: (i64, i64),
        on: bool,
        reason: Option<&str>,
        expires: Option<Time>,
    ) {
        if on {
            self.bans.insert(ban);
        } else {
            self.bans.remove(&ban);
        }
        self.log(by, Target::Ban { person: ban.0, community: ban.1 }, on, reason, expires);
    }

    /// In 0.19, for an account from another server it also replaces, or lifts, the bans of every community here that it has
    /// posted in, whoever made them.
    pub fn set_site_ban(
        &mut self,
        by: i64,
        person: i64,
        on: bool,
        reason: Option<&str>,
        expires: Option<Time>,
    ) {
        let banned = self.person(person);
        (banned.site_banned, banned.site_ban_expires) = (on, expires.filter(|_| on));
        self.log(by, Target::SiteBan(person), on, reason, expires);
        if self.is_1_0() {
            return;
        }
        self.tokens.retain(|_, owner| *owner != person);
        if self.people[&person].instance != Instance::Home {
            let theirs = self.items.values().filter(|item| item.creator == person);
            for community in theirs.map(|item| item.community).collect::<BTreeSet<_>>() {
                self.set_ban(by, (person, community), on, reason, expires);
            }
        }
    }

    pub fn set_locked(&mut self, by: i64, topic: i64, on: bool, reason: Option<&str>) {
        self.item(("post", topic)).locked = on;
        self.log(by, Target::Lock(topic), on, reason, None);
    }

    /// All posts but only ten comments, with no modlog entries, whether banning or unbanning.
    pub fn remove_data(&mut self, person: i64, community: i64) {
        for (kind, most) in [("post", usize::MAX), ("comment", 10)] {
            let theirs = self
                .items
                .iter_mut()
                .filter(|(key, item)| key.0 == kind && item.creator == person && item.community == community);
            theirs.take(most).for_each(|(_, item)| item.removed = true);
        }
    }

    /// A block on the sender refuses it. A block on their server only keeps it out of the list.
    pub fn write_letter(&mut self, from: i64, to: i64, text: &str) {
        if self.people[&to].blocks.contains(&from) {
            return;
        }
        let published = self.stamp();
        self.letters.push(Letter { from, to, text: text.into(), published, deleted: false });
    }
}

/// `@name@host` anywhere in the raw text, code fences included.
fn mentions(text: &str) -> Vec<String> {
    let pieces: Vec<&str> = text.split('@').skip(1).collect();
    let is_name =
        |name: &str| !name.is_empty() && name.chars().all(|c| c.is_alphanumeric() || "_.".contains(c));
    let pairs =
        pieces.windows(2).filter(|pair| is_name(pair[0]) && pair[1].starts_with(char::is_alphanumeric));
    pairs.map(|pair| pair[0].to_owned()).collect()
}
