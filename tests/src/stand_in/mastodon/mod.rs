//! A stand-in for Mastodon 4.3 and 4.6, and for GoToSocial.

mod admin;
mod blocks;
mod client;
mod complaints;
mod conformance;
mod federation;
mod load;
mod oauth;
mod paging;
mod render;
mod routes;
mod servers;
mod traps;
mod world;

pub use blocks::Block;
pub use render::{IP_ADDRESS, MAIL_DOMAIN};

use super::{TestClock, Wire};
use chrono::TimeDelta;
use std::sync::{Arc, Mutex, MutexGuard};
use world::{COLLEAGUE, MODERATOR, Suspension, World};

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Version {
    V4_3,
    V4_6,
    GoToSocial,
}

pub struct Mastodon {
    wire: Wire,
    world: Arc<Mutex<World>>,
}

impl Mastodon {
    pub fn start(clock: &TestClock, version: Version) -> Self {
        let world = Arc::new(Mutex::new(World::new(clock, version)));
        let served = world.clone();
        Self { wire: Wire::start(clock, move |request| served.lock().unwrap().handle(request)), world }
    }

    /// With GoToSocial's background work finished.
    fn world(&self) -> MutexGuard<'_, World> {
        let mut world = self.world.lock().unwrap();
        world.run_jobs();
        world
    }

    fn change_account(&self, id: &str, change: impl FnOnce(&mut world::Account)) {
        let mut world = self.world();
        let account = world.account(id);
        change(&mut world.accounts[account]);
    }

    fn change_post(&self, id: &str, change: impl FnOnce(&mut world::Status)) {
        let mut world = self.world();
        let post = world.status(id);
        change(&mut world.statuses[post]);
    }

    fn change_report(&self, id: &str, change: impl FnOnce(&mut world::Report)) {
        let mut world = self.world();
        let report = world.report(id);
        change(&mut world.reports[report]);
    }

    /// The server allows a million calls, and says so. Do this before connecting, which is when Anteroom sizes
    /// its own budget.
    pub fn lift_rate_limit(&self) {
        self.world().rate_limit_lifted = true;
    }

    /// No page holds more than this, whatever is asked for.
    pub fn set_page_size(&self, size: usize) {
        self.world().page_size = size;
    }

    /// Where `Link` headers point.
    pub fn set_link_origin(&self, origin: &str) {
        self.world().link_origin = origin.into();
    }

    /// The first moderator's permission bits.
    pub fn set_permissions(&self, permissions: u64) {
        self.world().accounts[MODERATOR].permissions = permissions;
    }

    pub fn token_with_scopes(&self, scopes: &str) -> String {
        self.world().add_token(MODERATOR, scopes, None)
    }

    /// The server forgets every token, as after a restore from a backup.
    pub fn forget_tokens(&self) {
        self.world().tokens.clear();
    }

    /// How many tokens from a sign-in through the browser still work.
    pub fn authorised_apps(&self) -> usize {
        self.world().tokens.values().filter(|token| token.client.is_some() && !token.revoked).count()
    }

    /// Opens a sign-in page as the first moderator's browser would, and gives the text of the last page.
    pub async fn visit(&self, page: &str) -> String {
        let browser = reqwest::Client::builder().no_proxy().tls_certs_only([]).user_agent("Browser").build();
        browser.unwrap().get(page).send().await.unwrap().text().await.unwrap()
    }

    /// An account on another server, which this one first saw `known_for` ago.
    pub fn add_remote(&self, name: &str, domain: &str, known_for: TimeDelta) -> String {
        let mut world = self.world();
        let account = world.add_account(name, Some(domain), known_for);
        world.accounts[account].id.clone()
    }

    pub fn follow(&self, follower: &str, followed: &str) {
        let mut world = self.world();
        let follow = (world.account(follower), world.account(followed));
        world.follows.push(follow);
    }

    pub fn hide_followers(&self, account: &str) {
        self.change_account(account, |account| account.hides_lists = true);
    }

    pub fn block_moderator(&self, account: &str) {
        self.change_account(account, |account| account.blocks_moderator = true);
    }

    pub fn suspend_at_home(&self, account: &str) {
        self.change_account(account, |account| account.suspended = Some(Suspension::AtHome));
    }

    /// Its record goes, as when a colleague rejects a sign-up.
    pub fn delete_account(&self, account: &str) {
        self.change_account(account, |account| account.deleted = true);
    }

    pub fn colleague_admits(&self, account: &str) {
        self.change_account(account, |account| account.pending = false);
    }

    pub fn set_visibility(&self, post: &str, visibility: &str) {
        self.change_post(post, |post| post.visibility = visibility.into());
    }

    pub fn delete_post(&self, post: &str) {
        self.change_post(post, |post| post.deleted = true);
    }

    /// A report on the author of `posts`. One by a remote account arrives as "other", whatever `category` is.
    pub fn report_posts(&self, reporter: &str, posts: &[String], category: &str) -> String {
        let mut world = self.world();
        let posts: Vec<_> = posts.iter().map(|post| world.status(post)).collect();
        let (reporter, target) = (world.account(reporter), world.statuses[posts[0]].author);
        world.add_report(reporter, target, posts, category)
    }

    pub fn colleague_claims(&self, report: &str) {
        self.change_report(report, |report| report.assigned = Some(COLLEAGUE));
    }

    pub fn colleague_reopens(&self, report: &str) {
        self.change_report(report, |report| report.closed = None);
    }

    /// The name of whoever has claimed it.
    pub fn assignee(&self, report: &str) -> Option<String> {
        let world = self.world();
        world.reports[world.report(report)].assigned.map(|who| world.accounts[who].name.clone())
    }

    pub fn is_limited(&self, account: &str) -> bool {
        let world = self.world();
        world.accounts[world.account(account)].silenced
    }

    /// How many e-mails moderators' actions have sent it.
    pub fn mails_to(&self, account: &str) -> usize {
        self.world().mails.iter().filter(|to| *to == account).count()
    }

    fn by_moderators(&self, test: impl Fn(&World, &world::Status) -> bool) -> Vec<String> {
        let world = self.world();
        let own = world.statuses.iter().filter(|post| post.author <= COLLEAGUE && !post.deleted);
        own.filter(|post| test(&world, post)).map(|post| post.text.clone()).collect()
    }
}
