//! What can happen only on 1.0, and the upgrade to it.

use super::super::super::TestClock;
use super::super::world::{COLLEAGUE, GARDENING, Target};
use super::super::{Lemmy, id, key, person};
use chrono::TimeDelta;

impl Lemmy {
    pub fn start_1_0(clock: &TestClock) -> Self {
        let lemmy = Self::start(clock);
        lemmy.upgrade();
        lemmy
    }

    /// Every token dies, the modlog is renumbered, and its site bans lose their ends.
    pub fn upgrade(&self) {
        let mut world = self.world();
        world.version = "1.0.0-beta.1".into();
        world.tokens.clear();
        world.renumbered = world.modlog.len();
        world.letters_upgraded = world.letters.len();
        let site_bans = world.modlog.iter_mut().filter(|logged| matches!(logged.target, Target::SiteBan(_)));
        site_bans.for_each(|logged| logged.expires = None);
    }

    /// It has its id and its date from now, and only its author and their profile show it.
    pub fn schedule_topic(&self, author: &str, text: &str) -> String {
        let mut world = self.world();
        let topic = world.publish(person(author), GARDENING, None, text);
        world.item(topic).scheduled_for = Some(world.clock.now() + TimeDelta::days(8));
        id(topic)
    }

    /// Nothing then tells that it was scheduled.
    pub fn publish_scheduled(&self, topic: &str) {
        self.world().item(key(topic)).scheduled_for = None;
    }

    pub fn colleague_unbans_and_restores_data(&self, account: &str) {
        let mut world = self.world();
        world.set_ban(COLLEAGUE, (person(account), GARDENING), false, None, None);
        world.set_all_removed(COLLEAGUE, person(account), false);
    }

    pub fn colleague_locks_replies(&self, comment: &str) {
        self.world().set_replies_locked(COLLEAGUE, key(comment), true, None);
    }

    pub fn switch_off_messages(&self, account: &str) {
        self.world().person(person(account)).takes_no_messages = true;
    }

    pub fn moderator_hides(&self, topic: &str) {
        self.world().item(key(topic)).hidden = true;
    }

    pub fn address_to_admins(&self, report: &str) {
        self.world().reports.get_mut(&key(report)).unwrap().for_admins = true;
    }

    /// `path` is below `/api/v4`.
    pub fn fail_all_reads_of(&self, path: Option<&str>) {
        self.world().troubles.failing_path = path.map(str::to_owned);
    }
}
