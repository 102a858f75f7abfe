//! What can happen on Lemmy beyond what every stand-in offers.

use super::bucket::Bucket;
use super::world::{
    ADMIN, Application, COLLEAGUE, FAR_ADMIN, FoundAtLink, GARDENING, Instance, LetterReport, MODERATOR,
    Report, Target,
};
use super::{Lemmy, id, key, person};
use chrono::TimeDelta;

/// The server and the moderator's own account.
impl Lemmy {
    /// For tests on the real clock, or with more calls than their clock allows. Lift them before connecting,
    /// because Anteroom reads the limits then.
    pub fn lift_rate_limits(&self) {
        self.world().buckets.values_mut().for_each(|bucket| *bucket = Bucket::new(1_000_000, bucket.seconds));
    }

    /// `bucket` is `message`, `comment` or `register`.
    pub fn set_rate_limit(&self, bucket: &'static str, calls: u32, seconds: u32) {
        self.world().buckets.insert(bucket, Bucket::new(calls, seconds));
    }

    /// The moderator's browser uses up what is left.
    pub fn drain_rate_limit(&self, bucket: &str) {
        let mut world = self.world();
        let now = world.clock.now();
        while world.spend(bucket, now) {}
    }

    pub fn set_version(&self, version: &str) {
        self.world().version = version.into();
    }

    pub fn admin_token(&self) -> String {
        self.world().token_of(ADMIN)
    }

    pub fn token_of(&self, account: &str) -> String {
        self.world().token_of(person(account))
    }

    pub fn moderator(&self) -> String {
        MODERATOR.to_string()
    }

    pub fn colleague(&self) -> String {
        COLLEAGUE.to_string()
    }

    pub fn require_second_factor(&self) {
        self.world().person(MODERATOR).second_factor = true;
    }

    pub fn hide_nsfw_from_moderator(&self) {
        self.world().person(MODERATOR).hides_nsfw = true;
    }

    pub fn hide_bots_from_moderator(&self) {
        self.world().person(MODERATOR).hides_bots = true;
    }

    pub fn dismiss_moderator(&self) {
        self.world().communities.get_mut(&GARDENING).unwrap().moderators.retain(|id| *id != MODERATOR);
    }

    /// A further community that mira moderates.
    pub fn add_community(&self, name: &str, remote: bool) {
        let mut world = self.world();
        let id = world.add_community(name, vec![MODERATOR]);
        world.communities.get_mut(&id).unwrap().instance =
            if remote { Instance::Far } else { Instance::Home };
    }
}

/// People.
impl Lemmy {
    /// A local account that has never posted.
    pub fn add_account(&self, name: &str, age: TimeDelta) -> String {
        self.world().add_person(name, age, Instance::Home).to_string()
    }

    pub fn add_application(&self, name: &str, answer: &str) -> String {
        let account = self.add_account(name, TimeDelta::zero());
        let application = Application { answer: answer.into(), accepted: None };
        self.world().person(person(&account)).application = Some(application);
        account
    }

    pub fn other_admin_decides(&self, account: &str, accepted: bool) {
        self.world().person(person(account)).application.as_mut().unwrap().accepted = Some(accepted);
    }

    pub fn dress(&self, account: &str, avatar: &str, matrix_id: &str) {
        let mut world = self.world();
        let person = world.person(person(account));
        (person.avatar, person.matrix_id) = (Some(avatar.into()), Some(matrix_id.into()));
    }

    pub fn mark_as_bot(&self, account: &str) {
        self.world().person(person(account)).bot = true;
    }

    pub fn block(&self, by: &str, blocked: &str) {
        self.world().person(person(by)).blocks.insert(person(blocked));
    }

    pub fn write_to_moderator(&self, from: &str, text: &str) {
        self.world().write_letter(person(from), MODERATOR, text);
    }

    /// By this server's admin, or by the admin of a remote account's own.
    pub fn ban_from_site(&self, account: &str, at_home: bool) {
        let mut world = self.world();
        let apart = at_home && world.is_1_0();
        let banned = world.person(person(account));
        match apart {
            true => banned.banned_at_home = true,
            false => (banned.site_banned, banned.site_ban_expires) = (true, None),
        }
        world.log(
            if at_home { FAR_ADMIN } else { ADMIN },
            Target::SiteBan(person(account)),
            true,
            None,
            None,
        );
    }

    pub fn colleague_bans_and_removes_data(&self, account: &str) {
        let mut world = self.world();
        world.set_ban(COLLEAGUE, (person(account), GARDENING), true, None, None);
        match world.is_1_0() {
            true => world.set_all_removed(COLLEAGUE, person(account), true),
            false => world.remove_data(person(account), GARDENING),
        }
    }

    pub fn colleague_lifts_ban(&self, account: &str) {
        self.world().set_ban(COLLEAGUE, (person(account), GARDENING), false, None, None);
    }

    /// The names that comments have notified.
    pub fn mentioned(&self) -> Vec<String> {
        self.world().mentions.clone()
    }
}

/// Posts.
impl Lemmy {
    pub fn add_topic_in(&self, community: &str, author: &str, text: &str) -> String {
        let mut world = self.world();
        let community = *world.communities.iter().find(|(_, known)| known.name == community).unwrap().0;
        id(world.publish(person(author), community, None, text))
    }

    pub fn add_report_saying(&self, reporter: &str, post: &str, reason: &str) -> String {
        let mut world = self.world();
        let (reporter, item) = (person(reporter), key(post));
        assert!(!world.item(item).removed, "a removed post cannot be reported");
        let (original, published) = (world.item(item).clone(), world.stamp());
        let report = (item.0, world.next(&format!("{} report", item.0)));
        let reason = reason.into();
        world.reports.insert(
            report,
            Report {
                reporter,
                item,
                reason,
                original,
                for_admins: false,
                published,
                resolved: false,
                resolver: None,
            },
        );
        id(report)
    }

    /// Makes it history, or a post that federated late.
    pub fn backdate(&self, post: &str, by: TimeDelta) {
        let mut world = self.world();
        let published = world.item(key(post)).published - by;
        world.date(key(post), published);
    }

    /// Features a topic, or distinguishes a comment.
    pub fn pin(&self, post: &str) {
        self.world().item(key(post)).pinned = true;
    }

    pub fn mark_nsfw(&self, topic: &str) {
        self.world().item(key(topic)).nsfw = true;
    }

    pub fn vote(&self, post: &str, votes: i64) {
        self.world().item(key(post)).score += votes;
    }

    pub fn corrupt(&self, post: &str) {
        self.world().item(key(post)).malformed = true;
    }

    pub fn author_deletes(&self, post: &str) {
        self.world().item(key(post)).deleted = true;
    }

    /// An admin erases a comment, with its reports and modlog entries.
    pub fn purge(&self, comment: &str) {
        let mut world = self.world();
        world.items.remove(&key(comment));
        world.reports.retain(|_, report| report.item != key(comment));
    }

    /// The first of a removal's writes, without the modlog entry that should follow.
    pub fn remove_halfway(&self, post: &str) {
        self.world().item(key(post)).removed = true;
    }

    pub fn colleague_restores(&self, post: &str) {
        self.world().set_removed(COLLEAGUE, key(post), false, None);
    }

    pub fn colleague_locks(&self, topic: &str) {
        self.world().set_locked(COLLEAGUE, key(topic).1, true, None);
    }

    pub fn colleague_unlocks(&self, topic: &str) {
        self.world().set_locked(COLLEAGUE, key(topic).1, false, None);
    }

    /// What Lemmy found on the page that a topic links.
    pub fn link_to_page(&self, topic: &str, link: &str, title: &str, description: &str) {
        self.set_link(topic, link);
        self.world().item(key(topic)).found_at_link = FoundAtLink {
            content_type: Some("text/html; charset=utf-8"),
            title: Some(title.into()),
            description: Some(description.into()),
            ..FoundAtLink::default()
        };
    }

    pub fn describe_picture(&self, topic: &str, alt_text: &str) {
        self.world().item(key(topic)).found_at_link.alt_text = Some(alt_text.into());
    }

    /// One account writes to another, who reports the message. Returns the report.
    pub fn add_reported_message(&self, from: &str, to: &str, text: &str, reason: &str) -> String {
        let mut world = self.world();
        world.write_letter(person(from), person(to), text);
        let (letter, published) = (world.letters.len(), world.stamp());
        let (reason, original) = (reason.into(), text.into());
        let report = LetterReport { letter, reason, original, published, resolved: false, resolver: None };
        world.letter_reports.push(report);
        format!("message-{}", world.letter_reports.len())
    }
}
