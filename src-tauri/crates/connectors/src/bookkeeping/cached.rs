//! One community's cache as a pull or a step sees it: the dossiers that it was given, and what it has asked for since.

use crate::{Known, Watched};
use anteroom_engine::model::{Account, AccountId, Dossier, Post, PostId, Report, Time};
use std::collections::{BTreeMap, BTreeSet};

pub(crate) struct Cached<'a> {
    /// With the community's remote id. A step has only its dossier.
    source: Option<(&'a dyn Known, &'a str)>,
    dossiers: BTreeMap<&'a AccountId, &'a Dossier>,
    pub accounts: BTreeMap<AccountId, Account>,
    pub posts: BTreeMap<PostId, Post>,
}

impl<'a> Cached<'a> {
    pub fn for_pull(known: &'a dyn Known, watched: &'a Watched) -> Self {
        Self { source: Some((known, &watched.remote)), ..Self::of(&watched.dossiers) }
    }

    /// These dossiers with their reporters, and nothing more.
    pub fn of(dossiers: &'a [Dossier]) -> Self {
        let reporters = dossiers.iter().flat_map(|dossier| dossier.reporters.values());
        let accounts = reporters.chain(dossiers.iter().map(|dossier| &dossier.account));
        let posts = dossiers.iter().flat_map(|dossier| &dossier.posts);
        Self {
            source: None,
            dossiers: dossiers.iter().map(|dossier| (&dossier.account.id, dossier)).collect(),
            accounts: accounts.map(|account| (account.id.clone(), account.clone())).collect(),
            posts: posts.map(|post| (post.id.clone(), post.clone())).collect(),
        }
    }

    /// Loads those that are not at hand, as far as they are stored.
    pub async fn recall(
        &mut self,
        accounts: impl IntoIterator<Item = AccountId>,
        posts: impl IntoIterator<Item = PostId>,
    ) {
        let Some((known, remote)) = self.source else { return };
        let (accounts, posts) = (lacking(&self.accounts, accounts), lacking(&self.posts, posts));
        if !accounts.is_empty() {
            let found = known.accounts(remote, &accounts).await;
            self.accounts.extend(found.into_iter().map(|account| (account.id.clone(), account)));
        }
        if !posts.is_empty() {
            let found = known.posts(remote, &posts).await;
            self.posts.extend(found.into_iter().map(|post| (post.id.clone(), post)));
        }
    }

    pub fn dossier(&self, account: &AccountId) -> Option<&'a Dossier> {
        self.dossiers.get(account).copied()
    }

    pub fn dossiers(&self) -> impl Iterator<Item = &'a Dossier> {
        self.dossiers.values().copied()
    }

    /// The account as it will be stored once `fresh` has been taken in.
    pub fn account_with(&self, id: &AccountId, fresh: Option<&Account>) -> Option<Account> {
        match (self.accounts.get(id), fresh) {
            (Some(cached), Some(fresh)) => Some(cached.updated_by(fresh.clone())),
            (cached, fresh) => cached.or(fresh).cloned(),
        }
    }

    // Most of each poll repeats the last, and only a change is worth storing.

    pub fn account_is_news(&self, fresh: &Account) -> bool {
        self.accounts.get(&fresh.id).is_none_or(|cached| cached.updated_by(fresh.clone()) != *cached)
    }

    pub fn post_is_news(&self, fresh: &Post, now: Time) -> bool {
        self.posts.get(&fresh.id).is_none_or(|cached| cached.updated_by(fresh.clone(), now) != *cached)
    }

    pub fn report_is_news(&self, fresh: &Report) -> bool {
        let cached = self.dossier(&fresh.target).and_then(|dossier| dossier.report(&fresh.id));
        cached.is_none_or(|cached| cached.updated_by(fresh.clone()) != *cached)
    }
}

fn lacking<K: Ord, V>(at_hand: &BTreeMap<K, V>, wanted: impl IntoIterator<Item = K>) -> Vec<K> {
    let lacking: BTreeSet<K> = wanted.into_iter().filter(|id| !at_hand.contains_key(id)).collect();
    lacking.into_iter().collect()
}
