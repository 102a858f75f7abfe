//! The states in which a real server misleads a client, or keeps something from it.

use super::Mastodon;
use super::world::MODERATOR;
use chrono::TimeDelta;

impl Mastodon {
    /// From now on the clock moves while the server works.
    pub fn keep_time(&self) {
        self.world().load.keeps_time = true;
    }

    /// Everything takes this many times as long as was measured.
    pub fn slow_down(&self, times: i64) {
        self.world().load.strain = times - 1;
    }

    /// How many reports it has built since the last call, for answers that timed out too.
    pub fn take_reports_built(&self) -> u32 {
        self.world().load.reports_built.take()
    }

    /// For ten minutes the first moderator's other apps spend the allowances for paging and for deleting.
    pub fn use_up_side_allowances(&self) {
        let mut world = self.world();
        world.load.other_apps_until = Some(world.now() + TimeDelta::minutes(10));
    }

    /// GoToSocial goes on answering that it will do things, and does none until this is switched off.
    pub fn stall_background_work(&self, on: bool) {
        self.world().jobs_stalled = on;
    }

    pub fn require_second_factor(&self) {
        self.world().accounts[MODERATOR].lacks_second_factor = true;
    }

    pub fn registered_apps(&self) -> usize {
        self.world().oauth.apps.len()
    }

    pub fn forget_apps(&self) {
        self.world().oauth.apps.clear();
    }

    pub fn colleague_limits(&self, account: &str) {
        self.change_account(account, |account| (account.silenced, account.flagged_by_block) = (true, None));
    }

    pub fn moderator_mutes(&self, account: &str) {
        self.change_account(account, |account| account.muted_by_moderator = true);
    }

    /// With a filter of their own, which GoToSocial applies to profiles and threads.
    pub fn moderator_hides(&self, word: &str) {
        self.world().hidden_word = Some(word.into());
    }

    /// A member's account that is marked as automated.
    pub fn add_bot(&self, name: &str) -> String {
        let mut world = self.world();
        let bot = world.add_account(name, None, TimeDelta::days(365));
        world.accounts[bot].bot = true;
        world.accounts[bot].id.clone()
    }

    pub fn confirm_address(&self, account: &str) {
        self.change_account(account, |account| account.unconfirmed = false);
    }

    /// GoToSocial lets a member date a post as they like, and so does any remote server.
    pub fn add_backdated_post(&self, author: &str, text: &str, by: TimeDelta) -> String {
        let mut world = self.world();
        let (author, at) = (world.account(author), world.now() - by);
        let post = world.add_status(author, None, text, at);
        world.statuses[post].id.clone()
    }

    pub fn attach_picture(&self, post: &str, blurhash: &str) {
        self.change_post(post, |post| post.picture = Some(blurhash.into()));
    }

    /// GoToSocial leaves such a file out of the attachments, and adds a note of its own to the text.
    pub fn attach_undownloaded(&self, post: &str, file: &str) {
        self.change_post(post, |post| post.undownloaded = Some(file.into()));
    }

    pub fn keep_local(&self, post: &str) {
        self.change_post(post, |post| post.local_only = true);
    }

    /// A reply that Mastodon has not heard of, until reading the thread makes it look.
    pub fn add_unfetched_reply(&self, author: &str, post: &str, text: &str) {
        let author = self.world().account(author);
        self.change_post(post, |post| post.unfetched.push((author, text.into())));
    }

    /// Its evidence is something that the API leaves out, such as a collection.
    pub fn report_without_posts(&self, reporter: &str, target: &str) -> String {
        let mut world = self.world();
        let (reporter, target) = (world.account(reporter), world.account(target));
        world.add_report(reporter, target, Vec::new(), "spam")
    }
}
