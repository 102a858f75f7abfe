//! What a profile, a post or a report can carry, and what came of answering a complaint.

use super::Mastodon;

impl Mastodon {
    /// `value` is HTML.
    pub fn add_profile_field(&self, account: &str, name: &str, value: &str) {
        self.change_account(account, |account| account.fields.push((name.into(), value.into())));
    }

    /// `copy` is the address of the server's own copy.
    pub fn set_avatar(&self, account: &str, copy: &str) {
        self.change_account(account, |account| account.avatar = Some(copy.into()));
    }

    pub fn set_content_warning(&self, post: &str, warning: &str) {
        self.change_post(post, |post| post.content_warning = warning.into());
    }

    pub fn quote(&self, post: &str, quoted: &str) {
        let quoted = self.world().status(quoted);
        self.change_post(post, |post| post.quotes = Some(quoted));
    }

    /// The server has fetched a page that the post links, which it does some time after the post arrives.
    pub fn add_card(&self, post: &str, url: &str, title: &str) {
        self.change_post(post, |post| post.card = Some((url.into(), title.into())));
    }

    pub fn add_poll(&self, post: &str, options: &[&str]) {
        self.change_post(post, |post| post.poll = options.iter().map(|option| (*option).into()).collect());
    }

    /// It is a violation of the rule with this id, 1 or 2.
    pub fn cite_rule(&self, report: &str, rule: &str) {
        self.change_report(report, |report| {
            (report.category, report.rules) = ("violation".into(), vec![rule.into()]);
        });
    }

    pub fn forward(&self, report: &str) {
        self.change_report(report, |report| report.forwarded = true);
    }

    /// Its category and the ids of its rules, such as "violation 2".
    pub fn filing_of(&self, report: &str) -> String {
        let world = self.world();
        let report = &world.reports[world.report(report)];
        [std::slice::from_ref(&report.category), &report.rules].concat().join(" ")
    }

    pub fn colleague_freezes(&self, account: &str) {
        let mut world = self.world();
        let account = world.account(account);
        world.accounts[account].frozen = true;
        world.close_reports(account, super::world::COLLEAGUE);
    }

    /// Sets both the freeze and the sensitive mark, as a colleague would on the account's page.
    pub fn colleague_restricts(&self, account: &str, on: bool) {
        let mut world = self.world();
        let account = world.account(account);
        (world.accounts[account].frozen, world.accounts[account].sensitized) = (on, on);
    }

    pub fn is_frozen(&self, account: &str) -> bool {
        let world = self.world();
        world.accounts[world.account(account)].frozen
    }

    pub fn is_marked_sensitive(&self, account: &str) -> bool {
        let world = self.world();
        world.accounts[world.account(account)].sensitized
    }

    /// For each strike that Anteroom gave it, the report that is cited.
    pub fn reports_cited_to(&self, account: &str) -> Vec<Option<String>> {
        let world = self.world();
        world.accounts[world.account(account)].strikes.clone()
    }
}
