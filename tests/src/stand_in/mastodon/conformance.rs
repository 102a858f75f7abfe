//! What people do on the server, in the words that fit every platform.

use super::Mastodon;
use super::world::{COLLEAGUE, MODERATOR, Suspension};
use crate::stand_in::{StandIn, Wire};
use chrono::TimeDelta;

impl StandIn for Mastodon {
    fn wire(&self) -> &Wire {
        &self.wire
    }

    fn address(&self) -> String {
        self.wire.origin()
    }

    fn community(&self) -> String {
        "social".into()
    }

    fn token(&self) -> String {
        self.world().token_of(MODERATOR)
    }

    fn colleague_token(&self) -> String {
        self.world().token_of(COLLEAGUE)
    }

    fn revoke_token(&self) {
        self.world().tokens.values_mut().for_each(|token| token.revoked |= token.owner == MODERATOR);
    }

    fn add_member(&self, name: &str) -> String {
        let mut world = self.world();
        let member = world.add_account(name, None, TimeDelta::days(365));
        let long_ago = world.now() - TimeDelta::days(300);
        world.add_status(member, None, &format!("{name} has moved in"), long_ago);
        world.accounts[member].id.clone()
    }

    fn add_newcomer(&self, name: &str) -> String {
        let mut world = self.world();
        let newcomer = world.add_account(name, None, TimeDelta::zero());
        world.accounts[newcomer].id.clone()
    }

    fn add_stranger(&self, name: &str) -> String {
        self.add_remote(name, "strangers.example", TimeDelta::zero())
    }

    fn add_sign_up(&self, name: &str, reason: &str) -> Option<String> {
        let id = self.add_newcomer(name);
        self.change_account(&id, |account| {
            (account.pending, account.unconfirmed, account.reason) = (true, true, Some(reason.into()));
        });
        Some(id)
    }

    fn add_post(&self, author: &str, reply_to: Option<&str>, text: &str) -> String {
        let mut world = self.world();
        let (author, parent, now) = (world.account(author), reply_to.map(|id| world.status(id)), world.now());
        let post = world.add_status(author, parent, text, now);
        world.statuses[post].id.clone()
    }

    fn edit_post(&self, post: &str, text: &str) {
        let now = self.world().now();
        self.change_post(post, |post| {
            let since = post.edited_at.replace(now).unwrap_or(post.created_at);
            post.earlier.push((std::mem::replace(&mut post.text, text.into()), since));
        });
    }

    fn add_report(&self, reporter: &str, post: &str, spam: bool) -> String {
        self.report_posts(reporter, &[post.into()], if spam { "spam" } else { "other" })
    }

    fn appeal(&self, _: &str, _: &str) {
        panic!("nobody is told of a hold on Mastodon, so nobody appeals");
    }

    fn colleague_resolves(&self, report: &str) {
        let now = self.world().now();
        self.change_report(report, |report| report.closed = Some((COLLEAGUE, now)));
    }

    /// Only Mastodon's own pages can do this.
    fn colleague_removes(&self, post: &str) {
        self.delete_post(post);
    }

    fn colleague_sanctions(&self, account: &str) {
        let mut world = self.world();
        let account = world.account(account);
        world.suspend(account, COLLEAGUE);
    }

    fn is_public(&self, post: &str) -> bool {
        let world = self.world();
        world.is_readable(world.status(post), None)
    }

    fn is_open(&self, report: &str) -> bool {
        let world = self.world();
        world.find_report(report).is_some_and(|report| world.reports[report].closed.is_none())
    }

    fn is_sanctioned(&self, account: &str) -> bool {
        let world = self.world();
        let account = world.find_account(account).map(|account| &world.accounts[account]);
        account.is_some_and(|account| account.silenced || account.suspended == Some(Suspension::Here))
    }

    fn is_admitted(&self, account: &str) -> Option<bool> {
        let world = self.world();
        world.find_account(account).map(|account| !world.accounts[account].pending)
    }

    fn messages_to(&self, account: &str) -> Vec<String> {
        self.by_moderators(|world, post| {
            let named = format!("@{}", world.accounts[world.account(account)].name);
            post.visibility == "direct" && post.text.contains(&named)
        })
    }

    fn notices(&self) -> Vec<String> {
        self.by_moderators(|_, post| matches!(post.visibility.as_str(), "public" | "unlisted"))
    }

    fn writes(&self) -> Vec<String> {
        self.world().writes.clone()
    }

    fn write_bio(&self, account: &str, bio: &str) -> bool {
        self.change_account(account, |account| account.bio = bio.into());
        true
    }

    fn attach_picture(&self, post: &str, copy: &str, original: &str) -> bool {
        self.change_post(post, |post| {
            post.picture.get_or_insert("LEHV6nWB2yk8pyo0adR*.7kCMdnj".into());
            post.picture_at = Some((copy.into(), original.into()));
        });
        true
    }

    fn deal_unseen(&self, account: &str) -> bool {
        let muted = self.add_member("chatterbox");
        self.moderator_mutes(&muted);
        let question = self.add_post(account, None, "Which glaze suits stoneware?");
        self.add_post(&muted, Some(&question), "Celadon, every time");
        true
    }

    /// Only an account on another server can be given any.
    fn fake_standing(&self, account: &str) -> bool {
        let remote = {
            let world = self.world();
            world.accounts[world.account(account)].domain.is_some()
        };
        if remote {
            let bot = self.add_bot("greeter");
            let old = self.add_backdated_post(account, "Hello, world", TimeDelta::days(400));
            self.add_post(&bot, Some(&old), "Welcome!");
            self.follow(account, &bot);
        }
        remote
    }

    fn refuse_writes_on(&self, post_or_report: Option<&str>) -> bool {
        self.world().refused = post_or_report.map(Into::into);
        true
    }

    /// A sanction's text goes to the strike, which only staff and the member read.
    fn words_anyone_can_read(&self) -> Option<Vec<String>> {
        Some(self.notices())
    }

    fn refuse_token(&self, on: bool) -> bool {
        self.world().token_refused = on;
        true
    }

    fn exhaust_side_allowance(&self) -> bool {
        self.use_up_side_allowances();
        !self.world().is_gotosocial()
    }
}
