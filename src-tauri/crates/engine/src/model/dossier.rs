//! Facts in bulk: everything about one account, and everything one reading brought.

use super::{Account, AccountId, Appeal, Post, PostId, Report, ReportId, Thread};
use std::collections::BTreeMap;

/// Everything known about one account in one community. Cases and plans are made from it alone.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct Dossier {
    pub account: Account,
    /// In thread order, oldest first.
    pub posts: Vec<Post>,
    /// Reports against the account, open and closed.
    pub reports: Vec<Report>,
    /// Those who filed them, where known.
    pub reporters: BTreeMap<AccountId, Account>,
    pub appeals: Vec<Appeal>,
}

impl Dossier {
    pub fn of(account: Account) -> Self {
        Self { account, ..Self::default() }
    }

    pub fn post(&self, id: &PostId) -> Option<&Post> {
        self.posts.iter().find(|post| post.id == *id)
    }

    pub fn report(&self, id: &ReportId) -> Option<&Report> {
        self.reports.iter().find(|report| report.id == *id)
    }

    pub fn open_reports(&self) -> impl Iterator<Item = &Report> {
        self.reports.iter().filter(|report| !report.resolved)
    }

    pub fn is_reported(&self, post: &PostId) -> bool {
        self.open_reports().any(|report| report.posts.contains(post))
    }
}

/// One line of an archive.
#[derive(Debug, Clone, PartialEq)]
pub enum Record {
    Account(Account),
    Post(Post),
    Report(Report),
    Appeal(Appeal),
}

/// New and changed facts about one community. A repeated id updates the earlier record.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct Batch {
    pub accounts: Vec<Account>,
    pub posts: Vec<Post>,
    pub threads: Vec<Thread>,
    pub reports: Vec<Report>,
    pub appeals: Vec<Appeal>,
    pub set_aside: Vec<SetAside>,
}

/// An item that Anteroom could not read or deliver, or leaves to the server. It is shown, and the sync goes on.
#[derive(Debug, Clone, PartialEq, serde::Serialize, serde::Deserialize, ts_rs::TS)]
pub struct SetAside {
    /// Such as "report 41". The same item always has the same name.
    pub item: String,
    /// Why, without quoting the item: it may hold an e-mail address.
    pub cause: String,
    pub url: Option<String>,
}

impl Batch {
    pub fn push(&mut self, record: Record) {
        match record {
            Record::Account(account) => self.accounts.push(account),
            Record::Post(post) => self.posts.push(post),
            Record::Report(report) => self.reports.push(report),
            Record::Appeal(appeal) => self.appeals.push(appeal),
        }
    }

    pub fn extend(&mut self, other: Batch) {
        self.accounts.extend(other.accounts);
        self.posts.extend(other.posts);
        self.threads.extend(other.threads);
        self.reports.extend(other.reports);
        self.appeals.extend(other.appeals);
        self.set_aside.extend(other.set_aside);
    }

    /// Sorts a whole file's records by account, without a database. The last record with an id wins.
    pub fn into_dossiers(self) -> Vec<Dossier> {
        let accounts: BTreeMap<_, _> = self.accounts.into_iter().map(|a| (a.id.clone(), a)).collect();
        let mut posts = BTreeMap::<PostId, Post>::new();
        for (post, arrival) in self.posts.into_iter().zip(1..) {
            let sequence = posts.get(&post.id).map_or(arrival, |earlier| earlier.sequence);
            posts.insert(post.id.clone(), Post { sequence, ..post });
        }
        let reports: BTreeMap<_, _> = self.reports.into_iter().map(|r| (r.id.clone(), r)).collect();
        let appeals: BTreeMap<_, _> = self.appeals.into_iter().map(|a| (a.id.clone(), a)).collect();

        let mut dossiers: BTreeMap<_, _> =
            accounts.iter().map(|(id, account)| (id.clone(), Dossier::of(account.clone()))).collect();
        fn about<'a>(dossiers: &'a mut BTreeMap<AccountId, Dossier>, id: &AccountId) -> &'a mut Dossier {
            dossiers.entry(id.clone()).or_insert_with(|| Dossier::of(Account::unknown(id.clone())))
        }
        for post in posts.into_values() {
            about(&mut dossiers, &post.author).posts.push(post);
        }
        for report in reports.into_values() {
            let dossier = about(&mut dossiers, &report.target);
            dossier.reporters.extend(accounts.get(&report.reporter).map(|a| (a.id.clone(), a.clone())));
            dossier.reports.push(report);
        }
        for appeal in appeals.into_values() {
            about(&mut dossiers, &appeal.account).appeals.push(appeal);
        }
        let mut dossiers: Vec<Dossier> = dossiers.into_values().collect();
        dossiers.iter_mut().for_each(|dossier| dossier.posts.sort_by_key(Post::position));
        dossiers
    }
}
