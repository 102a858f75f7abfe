//! Gathers what one round reads into a batch. The server describes an account or a post many times and in
//! different depth, and says nothing of who suspended whom, so each record is read beside the stored one.

use super::Software;
use super::api::Api;
use super::entities::AdminAccount;
use super::status::Status;
use crate::bookkeeping::Cached;
use anteroom_engine::model::{
    Account, AccountId, AccountSign, Batch, Dossier, Post, PostId, Presence, Report, ReportId, Sanction,
    SanctionKind, SetAside, SignUp, Thread, ThreadId, Time,
};
use std::collections::{BTreeMap, HashMap};

/// A post's handle: how many replies the server last said it has.
pub(super) const REPLIES: &str = "replies";

/// A remote account's handle: whether its lists of follows are `SHOWN`.
pub(super) const LISTS: &str = "lists";
pub(super) const SHOWN: &str = "shown";

/// Here, at home, or with its whole server.
pub(super) fn is_suspended(account: &Account) -> bool {
    account.sanction(SanctionKind::Suspend).is_some()
        || account.suspended_at_home
        || account.has(AccountSign::ServerBlocked)
}

/// The time kept under one of an account's handles.
pub(super) fn time(account: &Account, handle: &str) -> Option<Time> {
    account.handles.get(handle)?.parse().ok()
}

/// How a post came to be read.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Source {
    /// In a report, which goes on showing a post after it is deleted.
    Evidence,
    Context,
    /// In the list of a member whose posts meet the gate.
    Newcomer,
}

pub(super) struct Facts<'a> {
    pub api: &'a Api,
    /// Nothing that can be looked up again is taken from the cache.
    pub afresh: bool,
    pub cached: Cached<'a>,
    pub stored_reports: HashMap<ReportId, Report>,
    pub accounts: BTreeMap<AccountId, Account>,
    /// Authors seen only by their profile, which has a rounded age and no role.
    pub bystanders: BTreeMap<AccountId, Account>,
    pub posts: BTreeMap<PostId, Post>,
    pub reports: BTreeMap<ReportId, Report>,
    pub set_aside: Vec<SetAside>,
}

impl<'a> Facts<'a> {
    pub fn new(api: &'a Api, cached: Cached<'a>) -> Self {
        let reports = cached.dossiers().flat_map(|dossier| &dossier.reports);
        Self {
            api,
            afresh: true,
            stored_reports: reports.map(|report| (report.id.clone(), report.clone())).collect(),
            cached,
            accounts: BTreeMap::new(),
            bystanders: BTreeMap::new(),
            posts: BTreeMap::new(),
            reports: BTreeMap::new(),
            set_aside: Vec::new(),
        }
    }

    /// For a step, which has only its own account's.
    pub fn of(api: &'a Api, dossier: &'a Dossier) -> Self {
        Self::new(api, Cached::of(std::slice::from_ref(dossier)))
    }

    /// As the cache will have it.
    pub fn account(&self, id: &AccountId) -> Option<Account> {
        self.cached.account_with(id, self.accounts.get(id))
    }

    /// Those read in this round, and the stored ones that it has not come to.
    pub fn open_reports(&self) -> impl Iterator<Item = &Report> {
        let unread = self.stored_reports.values().filter(|stored| !self.reports.contains_key(&stored.id));
        self.reports.values().chain(unread).filter(|report| !report.resolved)
    }

    /// The record that the batch will carry. One made from the cache claims to have looked nothing up.
    pub fn account_mut(&mut self, id: &AccountId) -> &mut Account {
        self.accounts.entry(id.clone()).or_insert_with(|| Account {
            sanctions: None,
            sign_up: None,
            safeguards_read_at: None,
            ..self.cached.accounts.get(id).cloned().unwrap_or_else(|| Account::unknown(id.clone()))
        })
    }

    pub fn post_mut(&mut self, id: &PostId) -> Option<&mut Post> {
        if !self.posts.contains_key(id) {
            self.posts.insert(id.clone(), self.cached.posts.get(id)?.clone());
        }
        self.posts.get_mut(id)
    }

    pub fn post(&self, id: &PostId) -> Option<&Post> {
        self.posts.get(id).or_else(|| self.cached.posts.get(id))
    }

    pub fn keep(&mut self, fresh: Account) {
        let merged = match self.accounts.get(&fresh.id) {
            Some(earlier) => {
                // An empty handle has yet to clear the stored one.
                let handles = earlier.handles.clone().into_iter().chain(fresh.handles.clone()).collect();
                Account { handles, ..earlier.updated_by(fresh) }
            }
            None => fresh,
        };
        self.accounts.insert(merged.id.clone(), merged);
    }

    /// An account with its standing. `reported` says that a report on it is open.
    pub async fn add_account(&mut self, admin: &AdminAccount, reported: bool) {
        let mut account = admin.to_model();
        self.explain_restrictions(admin, reported, &mut account).await;
        if !account.local {
            // GoToSocial leaves the flag out unless it is set, but a Mastodon that leaves it out is not saying.
            let flag = admin.account.hide_collections;
            let hidden = flag.map_or(self.api.software == Software::Mastodon, |flag| flag == Some(true));
            account.handles.insert(LISTS.into(), if hidden { "hidden" } else { SHOWN }.into());
        }
        account.set_sign(AccountSign::AddressUnconfirmed, admin.is_pending() && admin.is_unconfirmed());
        account.set_sign(AccountSign::Frozen, admin.is_frozen());
        account.set_sign(AccountSign::MarkedSensitive, admin.is_marked_sensitive());
        let stored = self.cached.accounts.get(&admin.id);
        if admin.is_pending() || stored.is_some_and(|stored| stored.sign_up.is_some()) {
            let reason = admin.invite_request.clone().unwrap_or_default();
            account.sign_up = Some(SignUp { pending: admin.is_pending(), reason });
        }
        self.keep(account);
        // Every poll lists the newest members, and most of them are nobody's business.
        if reported || admin.is_pending() || self.cached.dossier(&admin.id).is_some() {
            self.keep_profile(admin);
        }
    }

    /// The account's record was deleted, and its sign-up, reports and posts with it.
    pub fn account_is_gone(&mut self, dossier: &Dossier) {
        let sign_up = dossier.account.sign_up.clone().map(|sign_up| SignUp { pending: false, ..sign_up });
        self.account_mut(&dossier.account.id).sign_up = sign_up;
        dossier.open_reports().for_each(|report| self.close(report, None));
        dossier.posts.iter().for_each(|post| self.withdraw(&post.id));
    }

    pub fn withdraw(&mut self, id: &PostId) {
        self.post_mut(id).into_iter().for_each(|post| post.presence = Presence::Withdrawn);
    }

    pub fn close(&mut self, report: &Report, resolved_by: Option<String>) {
        self.reports.insert(report.id.clone(), Report { resolved: true, resolved_by, ..report.clone() });
    }

    pub fn add_status(&mut self, status: &Status, source: Source) {
        let mut post = status.with_details(self.api);
        post.history = source != Source::Newcomer || !status.is_open();
        if let Some(earlier) = self.post(&post.id) {
            post.thread = earlier.thread.clone();
            post.history &= earlier.history;
            post.handles = earlier.handles.clone().into_iter().chain(post.handles).collect();
            // Earlier releases kept the link to a quoted post, and a quote can come and go. Neither is an edit.
            if post.edited_at == earlier.edited_at && status.words.are(&earlier.content) {
                post.content.clone_from(&earlier.content);
            }
            if source == Source::Evidence {
                post.presence = earlier.presence;
            }
        } else {
            // Until its context is read, the nearest ancestor stands in for the root.
            let parent = post.parent.as_ref();
            let thread = parent.and_then(|parent| self.post(parent)).map(|parent| parent.thread.clone());
            post.thread = thread.unwrap_or_else(|| ThreadId(parent.unwrap_or(&post.id).0.clone()));
        }
        post.handles.extend(status.replies_count.map(|replies| (REPLIES.to_owned(), replies.to_string())));
        self.bystanders.entry(post.author.clone()).or_insert_with(|| status.account.to_model());
        self.posts.insert(post.id.clone(), post);
    }

    /// A suspension hides all of an account's posts, and lifting it shows them again.
    fn follow_suspensions(&mut self) {
        let presence = |account: &Account| match account.sanction(SanctionKind::Suspend) {
            Some(Sanction { ours: true, .. }) => Presence::Removed,
            Some(_) => Presence::RemovedByColleague,
            None if is_suspended(account) => Presence::RemovedByColleague,
            None => Presence::Public,
        };
        let looked_at = self.accounts.values().filter(|account| account.sanctions.is_some());
        let wanted: HashMap<_, _> = looked_at.map(|account| (&account.id, presence(account))).collect();
        let moves = |post: &Post| {
            let presence = wanted.get(&post.author).copied();
            presence.filter(|presence| post.presence != *presence && post.presence != Presence::Withdrawn)
        };
        for stored in self.cached.posts.values().filter(|post| moves(post).is_some()) {
            self.posts.entry(stored.id.clone()).or_insert_with(|| stored.clone());
        }
        for post in self.posts.values_mut() {
            post.presence = moves(post).unwrap_or(post.presence);
        }
    }

    /// Everything read that the cache does not already say.
    pub fn news(&mut self) -> Batch {
        self.follow_suspensions();
        let now = self.api.http.now();
        let undescribed = |bystander: &&Account| {
            !self.accounts.contains_key(&bystander.id)
                && self.cached.accounts.get(&bystander.id).is_none_or(|stored| stored.unknown)
        };
        let accounts = self.accounts.values().chain(self.bystanders.values().filter(undescribed));
        let accounts = accounts.filter(|new| self.cached.account_is_news(new));
        let reports = self.reports.values().filter(|new| {
            self.stored_reports.get(&new.id).is_none_or(|old| old.updated_by((*new).clone()) != *old)
        });
        let posts = self.posts.values().filter(|new| self.cached.post_is_news(new, now));
        let mut posts: Vec<_> = posts.cloned().collect();
        // Ids of different lengths do not sort as text.
        posts.sort_by_key(|post| (post.created_at, post.id.0.len()));
        let threads = posts.iter().filter(|post| post.id.0 == post.thread.0).map(|root| Thread {
            id: root.thread.clone(),
            url: root.url.clone(),
            ..Thread::default()
        });
        let set_aside: BTreeMap<_, _> = self.set_aside.iter().map(|aside| (&aside.item, aside)).collect();
        Batch {
            accounts: accounts.cloned().collect(),
            threads: threads.collect(),
            posts,
            reports: reports.cloned().collect(),
            appeals: Vec::new(),
            set_aside: set_aside.into_values().cloned().collect(),
        }
    }

    /// The cache has taken these, so they are news no more.
    pub fn note_as_stored(&mut self, batch: Batch) {
        let now = self.api.http.now();
        for new in batch.accounts {
            let stored = self.cached.accounts.get(&new.id).unwrap_or(&new).updated_by(new.clone());
            self.cached.accounts.insert(new.id, stored);
        }
        for new in batch.posts {
            let stored = self.cached.posts.get(&new.id).unwrap_or(&new).updated_by(new.clone(), now);
            self.cached.posts.insert(new.id, stored);
        }
        for new in batch.reports {
            let stored = self.stored_reports.get(&new.id).unwrap_or(&new).updated_by(new.clone());
            self.stored_reports.insert(new.id, stored);
        }
        self.set_aside.clear();
    }
}
