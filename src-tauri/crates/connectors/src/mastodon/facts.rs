//! Gathers what one round reads into a batch. The server describes an account or a post many times and in
//! different depth, and says nothing of who suspended whom, so each record is read beside the stored one.

use super::Software;
use super::api::{Api, items};
use super::entities::{AdminAccount, AdminReport, Status};
use crate::http::segment;
use anteroom_engine::model::{
    Account, AccountId, Batch, Claim, Dossier, Post, PostId, Presence, Report, ReportId, Sanction,
    SanctionKind, SetAside, SignUp, Thread, ThreadId, Time,
};
use std::collections::{BTreeMap, HashMap};

/// A post's handle: how many replies the server last said it has.
pub(super) const REPLIES: &str = "replies";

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
    api: &'a Api,
    dossiers: HashMap<&'a AccountId, &'a Dossier>,
    pub stored_accounts: HashMap<AccountId, Account>,
    pub stored_posts: HashMap<PostId, Post>,
    pub accounts: BTreeMap<AccountId, Account>,
    /// Authors seen only by their profile, which has a rounded age and no role.
    pub bystanders: BTreeMap<AccountId, Account>,
    pub posts: BTreeMap<PostId, Post>,
    pub reports: BTreeMap<ReportId, Report>,
    pub set_aside: Vec<SetAside>,
}

impl<'a> Facts<'a> {
    pub fn new(api: &'a Api, dossiers: &'a [Dossier]) -> Self {
        let posts = dossiers.iter().flat_map(|dossier| &dossier.posts);
        Self {
            api,
            dossiers: dossiers.iter().map(|dossier| (&dossier.account.id, dossier)).collect(),
            stored_accounts: dossiers.iter().map(|d| (d.account.id.clone(), d.account.clone())).collect(),
            stored_posts: posts.map(|post| (post.id.clone(), post.clone())).collect(),
            accounts: BTreeMap::new(),
            bystanders: BTreeMap::new(),
            posts: BTreeMap::new(),
            reports: BTreeMap::new(),
            set_aside: Vec::new(),
        }
    }

    pub fn dossier(&self, id: &AccountId) -> Option<&'a Dossier> {
        self.dossiers.get(id).copied()
    }

    /// The record that the batch will carry. One made from the cache claims to have looked nothing up.
    pub fn account_mut(&mut self, id: &AccountId) -> &mut Account {
        self.accounts.entry(id.clone()).or_insert_with(|| Account {
            sanctions: None,
            sign_up: None,
            safeguards_read_at: None,
            ..self.stored_accounts.get(id).cloned().unwrap_or_else(|| Account::unknown(id.clone()))
        })
    }

    pub fn post_mut(&mut self, id: &PostId) -> Option<&mut Post> {
        if !self.posts.contains_key(id) {
            self.posts.insert(id.clone(), self.stored_posts.get(id)?.clone());
        }
        self.posts.get_mut(id)
    }

    pub fn post(&self, id: &PostId) -> Option<&Post> {
        self.posts.get(id).or_else(|| self.stored_posts.get(id))
    }

    fn keep(&mut self, fresh: Account) {
        let merged = match self.accounts.get(&fresh.id) {
            Some(earlier) => earlier.updated_by(fresh),
            None => fresh,
        };
        self.accounts.insert(merged.id.clone(), merged);
    }

    /// An account with its standing. `reported` says that a report on it is open.
    pub fn add_account(&mut self, admin: &AdminAccount, reported: bool) {
        let stored = self.stored_accounts.get(&admin.id);
        let mut account = admin.to_model();
        // A moderator's suspension closes every report and bars new ones, so one that is still open points to
        // the home server. But reports can be reopened, so a suspension known as a moderator's stays so.
        account.suspended_at_home = self.api.software == Software::Mastodon
            && admin.is_suspended()
            && !account.local
            && stored.is_none_or(|stored| stored.sanction(SanctionKind::Suspend).is_none())
            && (reported
                || stored.into_iter().chain(self.accounts.get(&admin.id)).any(|a| a.suspended_at_home));
        let in_force = [
            (SanctionKind::Limit, admin.is_silenced()),
            (SanctionKind::Suspend, admin.is_suspended() && !account.suspended_at_home),
        ];
        let sanctions = in_force.into_iter().filter(|(_, on)| *on).map(|(kind, _)| {
            let ours = stored.and_then(|stored| stored.sanction(kind)).is_some_and(|known| known.ours);
            Sanction { kind, until: None, ours }
        });
        account.sanctions = Some(sanctions.collect());
        if admin.is_pending() || stored.is_some_and(|stored| stored.sign_up.is_some()) {
            let reason = admin.invite_request.clone().unwrap_or_default();
            account.sign_up = Some(SignUp { pending: admin.is_pending(), reason });
        }
        self.keep(account);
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

    pub fn add_report(&mut self, report: &AdminReport) {
        let gotosocial = self.api.software == Software::GoToSocial;
        let reporter = self.add_reporter(report);
        self.add_account(&report.target_account, !report.action_taken);
        let statuses = report.statuses.as_deref().unwrap_or_default();
        for status in items::<Status>(statuses, "post", &mut self.set_aside) {
            self.add_status(&status, Source::Evidence);
        }
        let rules = report.rules.as_deref().unwrap_or_default();
        // "other" is a choice only when a member of a Mastodon server makes it. Otherwise it is all there is.
        let category = match report.category.as_deref().unwrap_or("other") {
            "other" if !rules.is_empty() => "violation",
            "other" if gotosocial || report.account.domain.is_some() => Report::UNSPECIFIED,
            category => category,
        };
        let words = report.comment.iter().filter(|comment| !comment.is_empty()).cloned();
        let words: Vec<_> = words.chain(rules.iter().map(|rule| format!("Rule: {}", rule.text))).collect();
        // GoToSocial has no claims. It repeats here who closed the report.
        let claim = report.assigned_account.as_ref().filter(|_| !gotosocial).map(|who| {
            if who.id == self.api.me { Claim::Me } else { Claim::Colleague(who.username.clone()) }
        });
        let closer = report.action_taken_by_account.as_ref().filter(|_| report.action_taken);
        let pages = if gotosocial { "/settings/moderation/reports" } else { "/admin/reports" };
        let fresh = Report {
            id: report.id.as_str().into(),
            reporter,
            target: report.target_account.id.clone(),
            category: category.to_owned(),
            posts: report.post_ids().collect(),
            created_at: report.created_at,
            comment: words.join("\n"),
            url: Some(self.api.http.url(&format!("{pages}/{}", segment(&report.id))).into()),
            resolved: report.action_taken,
            resolved_by: closer.map(|who| who.username.clone()),
            claim,
            ..Report::default()
        };
        self.reports.insert(fresh.id.clone(), fresh);
    }

    /// People on other servers cannot be told apart, or counted, so each server is one reporter.
    fn add_reporter(&mut self, report: &AdminReport) -> AccountId {
        let reporter = match &report.account.domain {
            Some(server) if report.account.id != report.target_account.id => Account {
                name: server.clone(),
                local: false,
                server: Some(server.clone()),
                ..Account::new(format!("server:{}", server.to_lowercase()))
            },
            _ => report.account.to_model(),
        };
        let id = reporter.id.clone();
        self.keep(reporter);
        id
    }

    pub fn add_status(&mut self, status: &Status, source: Source) {
        let mut post = status.to_model();
        post.history = source != Source::Newcomer || post.private;
        if let Some(earlier) = self.post(&post.id) {
            post.thread = earlier.thread.clone();
            post.history &= earlier.history;
            post.handles = earlier.handles.clone();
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
            None if account.suspended_at_home => Presence::RemovedByColleague,
            None => Presence::Public,
        };
        let looked_at = self.accounts.values().filter(|account| account.sanctions.is_some());
        let wanted: HashMap<_, _> = looked_at.map(|account| (&account.id, presence(account))).collect();
        let moves = |post: &Post| {
            let presence = wanted.get(&post.author).copied();
            presence.filter(|presence| post.presence != *presence && post.presence != Presence::Withdrawn)
        };
        for stored in self.stored_posts.values().filter(|post| moves(post).is_some()) {
            self.posts.entry(stored.id.clone()).or_insert_with(|| stored.clone());
        }
        for post in self.posts.values_mut() {
            post.presence = moves(post).unwrap_or(post.presence);
        }
    }

    /// Everything read that the cache does not already say.
    pub fn into_batch(mut self) -> Batch {
        self.follow_suspensions();
        let now = self.api.http.now();
        let Self { dossiers, stored_accounts, stored_posts, mut accounts, mut posts, mut reports, .. } = self;
        for (id, bystander) in self.bystanders {
            if stored_accounts.get(&id).is_none_or(|stored| stored.unknown) {
                accounts.entry(id).or_insert(bystander);
            }
        }
        accounts
            .retain(|id, new| stored_accounts.get(id).is_none_or(|old| old.updated_by(new.clone()) != *old));
        posts.retain(|id, new| {
            stored_posts.get(id).is_none_or(|old| old.updated_by(new.clone(), now) != *old)
        });
        reports.retain(|id, new| {
            let stored = dossiers.get(&new.target).and_then(|dossier| dossier.report(id));
            stored.is_none_or(|old| old.updated_by(new.clone()) != *old)
        });
        let threads = posts.values().filter(|post| post.id.0 == post.thread.0).map(|root| Thread {
            id: root.thread.clone(),
            url: root.url.clone(),
            ..Thread::default()
        });
        let threads = threads.collect();
        let set_aside: BTreeMap<_, _> = self.set_aside.into_iter().map(|a| (a.item.clone(), a)).collect();
        let mut posts: Vec<_> = posts.into_values().collect();
        // Ids of different lengths do not sort as text.
        posts.sort_by_key(|post| (post.created_at, post.id.0.len()));
        Batch {
            accounts: accounts.into_values().collect(),
            posts,
            threads,
            reports: reports.into_values().collect(),
            appeals: Vec::new(),
            set_aside: set_aside.into_values().collect(),
        }
    }
}
