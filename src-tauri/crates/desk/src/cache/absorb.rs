//! Merges a batch of facts into the cache without disturbing what was decided here.

use super::newcomers::is_unwatched;
use crate::Result;
use crate::files::identity::{self, Likeness};
use crate::place::Place;
use anteroom_engine::model::{
    Account, AccountId, Appeal, AppealState, Approval, Batch, Post, PostId, PostSign, Presence, Report,
    ReportId, Ruling, Sanction, Time,
};
use anteroom_store::Db;
use chrono::TimeDelta;
use std::collections::{HashMap, HashSet};
use std::hash::Hash;

/// How long a post must have stood unreported, on connecting, for its author to start as approved.
const ESTABLISHED_AFTER: TimeDelta = TimeDelta::days(7);

#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) enum Source {
    /// Each record is whole, and replaces the earlier one.
    File,
    /// Like a file, but it says no more of an account than its age and reputation.
    Table,
    /// Records come in pieces, and posts from before connecting are history.
    Server,
}

/// Past this many, an import's accounts are simply read back, so that its memory stays bounded.
const MAX_INTRODUCED: usize = 110_000;

/// What one or more batches changed. Pass it to [`Place::settle`] before committing.
#[derive(Debug, Default)]
pub(crate) struct Absorbed {
    touched: HashSet<AccountId>,
    /// Something new and pressing came for these, which ends a snooze.
    pressing: Vec<AccountId>,
    /// Posts as they were before this import changed their text. A file may repeat an id, and only its last
    /// record counts as an edit.
    unedited: HashMap<PostId, Post>,
    /// Accounts that this import brought. Their posts are judged as they come in, so that the many with nothing
    /// to decide are never read back.
    introduced: HashMap<AccountId, Box<Account>>,
    /// Reports that came with these batches, and so may be of words that are newer than the cache.
    arrived: HashSet<ReportId>,
    /// A file's record replaced one that may only share its id.
    pub clashed: bool,
    pub new_posts: u32,
    pub new_reports: u32,
    pub new_appeals: u32,
}

impl Absorbed {
    pub fn edited_posts(&self) -> usize {
        self.unedited.len()
    }

    /// The same work in pieces, for a caller that shows progress.
    pub fn into_parts(mut self) -> Vec<Self> {
        let mut touched: Vec<AccountId> = self.touched.into_iter().collect();
        touched.sort_unstable();
        let part = |ids: &[AccountId]| Self {
            touched: ids.iter().cloned().collect(),
            pressing: std::mem::take(&mut self.pressing),
            ..Self::default()
        };
        touched.chunks(2_000).map(part).collect()
    }
}

/// Each record that differs from the stored one, beside that one, in order of first mention.
fn merged<K: Hash + Eq + Clone, T: Clone + PartialEq>(
    stored: Vec<T>,
    fresh: Vec<T>,
    key: impl Fn(&T) -> &K,
    merge: impl Fn(Option<&T>, T) -> T,
) -> Vec<(Option<T>, T)> {
    let mut stored: HashMap<K, T> = stored.into_iter().map(|record| (key(&record).clone(), record)).collect();
    let mut places = HashMap::<K, usize>::with_capacity(fresh.len());
    let mut changes: Vec<(Option<T>, T)> = Vec::with_capacity(fresh.len());
    for record in fresh {
        match places.get(key(&record)) {
            Some(&place) => changes[place].1 = merge(Some(&changes[place].1), record),
            None => {
                places.insert(key(&record).clone(), changes.len());
                let old = stored.remove(key(&record));
                let new = merge(old.as_ref(), record);
                changes.push((old, new));
            }
        }
    }
    changes.retain(|(old, new)| old.as_ref() != Some(new));
    changes
}

fn any_replaced<T>(changes: &[(Option<T>, T)], is_another: impl Fn(&T, &T) -> bool) -> bool {
    changes.iter().any(|(old, new)| old.as_ref().is_some_and(|old| is_another(old, new)))
}

fn ids<T, K: Clone>(records: &[T], key: impl Fn(&T) -> &K) -> Vec<K> {
    records.iter().map(|record| key(record).clone()).collect()
}

impl Place {
    pub async fn absorb(
        &self,
        db: &mut Db,
        batch: Batch,
        source: Source,
        now: Time,
        so_far: &mut Absorbed,
    ) -> Result<()> {
        self.absorb_accounts(db, batch.accounts, source, now, so_far).await?;
        self.absorb_reports(db, batch.reports, source, so_far).await?;
        match source {
            Source::File | Source::Table => self.absorb_file_posts(db, batch.posts, now, so_far).await?,
            Source::Server => self.absorb_server_posts(db, batch.posts, now, so_far).await?,
        }
        self.absorb_appeals(db, batch.appeals, so_far).await?;
        for thread in &batch.threads {
            db.save_thread(self.id(), thread).await?;
        }
        Ok(db.add_set_aside(self.id(), &batch.set_aside, now).await?)
    }

    /// Brings the queue up to date with everything absorbed.
    pub async fn settle(&self, db: &mut Db, absorbed: &Absorbed, now: Time) -> Result<()> {
        let touched: Vec<AccountId> = absorbed.touched.iter().cloned().collect();
        if !touched.is_empty() {
            db.ensure_accounts(self.id(), &touched).await?;
            self.refresh(db, &touched, now).await?;
        }
        if !absorbed.pressing.is_empty() {
            db.wake(self.id(), &absorbed.pressing).await?;
        }
        Ok(())
    }

    /// Absorbs and settles one batch from a server.
    pub async fn take_in(&self, db: &mut Db, batch: Batch, now: Time) -> Result<Absorbed> {
        let mut absorbed = Absorbed::default();
        self.absorb(db, batch, Source::Server, now, &mut absorbed).await?;
        self.settle(db, &absorbed, now).await?;
        Ok(absorbed)
    }

    async fn absorb_accounts(
        &self,
        db: &mut Db,
        fresh: Vec<Account>,
        source: Source,
        now: Time,
        so_far: &mut Absorbed,
    ) -> Result<()> {
        let stored = db.accounts(self.id(), &ids(&fresh, |account| &account.id)).await?;
        let changes = merged(
            stored,
            fresh,
            |account| &account.id,
            |old, fresh| match (old, source) {
                (None, _) => fresh,
                (Some(old), Source::Table) if !old.unknown => Account {
                    created_at: fresh.created_at.or(old.created_at),
                    reputation: fresh.reputation.or(old.reputation),
                    ..old.clone()
                },
                (Some(old), Source::File | Source::Table) => old.replaced_by(fresh),
                (Some(old), Source::Server) => old.updated_by(fresh),
            },
        );
        so_far.clashed |= any_replaced(&changes, identity::may_be_another_person);
        self.keep_reported_profiles(db, &changes).await?;
        let relocated =
            changes.iter().filter(|(old, new)| old.as_ref().is_some_and(|old| old.local) != new.local);
        let relocated: Vec<AccountId> = relocated.map(|(_, new)| new.id.clone()).collect();
        so_far
            .touched
            .extend(db.reports_by(self.id(), &relocated).await?.into_iter().map(|report| report.target));
        if source != Source::Server {
            let rerated = changes
                .iter()
                .filter_map(|(old, new)| old.as_ref().filter(|old| old.reputation != new.reputation));
            let rerated: Vec<AccountId> = rerated.map(|old| old.id.clone()).collect();
            self.remember_reputations(db, &rerated).await?;
        }
        let accounts = changes.into_iter().map(|(old, mut new)| {
            // Someone lifted a sanction before its end, and the autopilot must not impose it again.
            let lifted = |sanction: &Sanction| {
                sanction.until.is_none_or(|end| end > now) && new.sanction(sanction.kind).is_none()
            };
            let introduced = old.is_none() && source != Source::Server && !new.awaits_admission();
            if introduced && so_far.introduced.len() < MAX_INTRODUCED {
                so_far.introduced.insert(new.id.clone(), Box::new(new.clone()));
            } else {
                so_far.touched.insert(new.id.clone());
            }
            new.marks.left_to_people |=
                source == Source::Server && old.is_some_and(|old| old.sanctions().iter().any(lifted));
            new
        });
        let accounts: Vec<Account> = accounts.collect();

        Ok(db.save_accounts(self.id(), &accounts).await?)
    }

    /// A later file is about to change these accounts' reputation. Backtests need what it was for earlier posts.
    async fn remember_reputations(&self, db: &mut Db, accounts: &[AccountId]) -> Result<()> {
        if accounts.is_empty() {
            return Ok(());
        }
        let mut posts = Vec::new();
        for dossier in db.dossiers(self.id(), accounts).await? {
            let reputation_then = dossier.account.reputation;
            let unmarked = dossier
                .posts
                .into_iter()
                .filter(|post| post.reputation_then.is_none() && reputation_then.is_some());
            posts.extend(unmarked.map(|post| Post { reputation_then, ..post }));
        }
        Ok(db.save_posts(self.id(), &posts).await?)
    }

    async fn absorb_reports(
        &self,
        db: &mut Db,
        fresh: Vec<Report>,
        source: Source,
        so_far: &mut Absorbed,
    ) -> Result<()> {
        let stored = db.reports(self.id(), &ids(&fresh, |report| &report.id)).await?;
        let changes = merged(
            stored,
            fresh,
            |report| &report.id,
            |old, fresh| match (old, source) {
                (None, _) => fresh,
                (Some(old), Source::File | Source::Table) => old.replaced_by(fresh),
                (Some(old), Source::Server) => old.updated_by(fresh),
            },
        );
        so_far.clashed |= any_replaced(&changes, identity::is_another_report);
        let mut reports = Vec::new();
        for (old, new) in changes {
            if source == Source::Server && !new.resolved && old.as_ref().is_some_and(|old| old.resolved) {
                // Reopening is a colleague's way of saying that it needs a second look.
                crate::decisions::leave_to_people(db, self.id(), &new.target).await?;
            }
            so_far.arrived.extend(old.is_none().then(|| new.id.clone()));
            if old.is_none() && !new.resolved {
                so_far.new_reports += 1;
                so_far.pressing.push(new.target.clone());
            }
            so_far.touched.extend(old.map(|old| old.target).into_iter().chain([new.target.clone()]));
            reports.push(new);
        }
        Ok(db.save_reports(self.id(), &reports).await?)
    }

    async fn absorb_appeals(&self, db: &mut Db, fresh: Vec<Appeal>, so_far: &mut Absorbed) -> Result<()> {
        let stored = db.appeals(self.id(), &ids(&fresh, |appeal| &appeal.id)).await?;
        let changes = merged(
            stored,
            fresh,
            |appeal| &appeal.id,
            |old, fresh| match old {
                Some(old) if old.state != AppealState::Open => Appeal { state: old.state, ..fresh },
                _ => fresh,
            },
        );
        so_far.clashed |= any_replaced(&changes, identity::is_another_appeal);
        for (old, appeal) in changes {
            if old.is_none() && appeal.state == AppealState::Open {
                so_far.new_appeals += 1;
                so_far.pressing.push(appeal.account.clone());
            }
            so_far.touched.insert(appeal.account.clone());
            db.save_appeal(self.id(), &appeal).await?;
        }
        Ok(())
    }

    async fn absorb_file_posts(
        &self,
        db: &mut Db,
        fresh: Vec<Post>,
        now: Time,
        so_far: &mut Absorbed,
    ) -> Result<()> {
        let stored = db.posts(self.id(), &ids(&fresh, |post| &post.id)).await?;
        self.keep_reported_words(db, &stored, &fresh, &so_far.arrived).await?;
        let mut changes = merged(stored, fresh, |post| &post.id, |_, last| last);
        so_far.clashed |=
            any_replaced(&changes, |old, new| identity::of_posts(old, new) >= Likeness::Another);
        for (old, post) in &mut changes {
            let Some(old) = old else { continue };
            if old.fingerprint() != post.fingerprint() {
                so_far.unedited.entry(old.id.clone()).or_insert_with(|| old.clone());
            }
            let fresh = std::mem::take(post);
            *post = Post {
                label: fresh.label,
                ..so_far.unedited.get(&old.id).unwrap_or(old).updated_by(fresh, now)
            };
        }
        changes.retain(|(old, post)| old.as_ref() != Some(post));
        let edited = changes.iter().filter(|(old, post)| old.is_some() && post.changed_at().is_some());
        let editors: Vec<AccountId> = edited.map(|(_, post)| post.author.clone()).collect();
        self.save_post_changes(db, changes, so_far).await?;
        self.note_first_posts(db, &editors).await
    }

    async fn absorb_server_posts(
        &self,
        db: &mut Db,
        fresh: Vec<Post>,
        now: Time,
        so_far: &mut Absorbed,
    ) -> Result<()> {
        if fresh.is_empty() {
            return Ok(());
        }
        let author_ids = ids(&fresh, |post| &post.author);
        let authors = db.accounts(self.id(), &author_ids).await?;
        let mut authors: HashMap<AccountId, Account> =
            authors.into_iter().map(|a| (a.id.clone(), a)).collect();
        let connected_at = self.community.connected_at;
        let stored = db.posts(self.id(), &ids(&fresh, |post| &post.id)).await?;
        self.keep_reported_words(db, &stored, &fresh, &so_far.arrived).await?;
        let mut changes = merged(
            stored,
            fresh,
            |post| &post.id,
            |old, mut fresh| {
                // On some platforms an edit can rewrite the date.
                fresh.created_at = old.and_then(|old| old.created_at).or(fresh.created_at);
                fresh.history |=
                    fresh.created_at.is_some_and(|at| at < connected_at) && !fresh.presence.is_waiting();
                fresh.reputation_then = authors.get(&fresh.author).and_then(|author| author.reputation);
                match old {
                    Some(old) => old.updated_by(fresh, now),
                    None => Post {
                        held_at: fresh.presence.is_waiting().then(|| fresh.held_at.unwrap_or(now)),
                        ..fresh
                    },
                }
            },
        );

        let reports = db.reports_against(self.id(), &author_ids).await?;
        let reported: HashSet<&PostId> = reports.iter().flat_map(|report| &report.posts).collect();
        let unsent = db.unsent_for(self.id(), &author_ids).await?;
        let mut approved = Vec::new();
        for (old, post) in &mut changes {
            let ours = unsent
                .iter()
                .any(|stored| stored.step.action.post() == Some(&post.id) && stored.delivery.tries > 0);
            let released_by_colleague = post.released
                && post.presence == Presence::Public
                && !ours
                && old.as_ref().is_none_or(|old| !old.released);
            if post.has(PostSign::HoldUndone) && old.as_ref().is_none_or(|old| !old.has(PostSign::HoldUndone))
            {
                so_far.pressing.push(post.author.clone());
            }
            if released_by_colleague && post.ruling == Some(Ruling::Held) {
                post.ruling = None;
            }
            let Some(author) =
                authors.get_mut(&post.author).filter(|author| author.approval == Approval::Unapproved)
            else {
                continue;
            };
            let is_member = author.local || !self.rules.capabilities.members_are_local;
            let stood = post.created_at.is_some_and(|at| connected_at - at >= ESTABLISHED_AFTER);
            let established = is_member
                && stood
                && post.presence == Presence::Public
                && !post.private
                && !reported.contains(&post.id);
            if established || released_by_colleague {
                author.approval = Approval::Approved;
                // A colleague's approval begins the watch on edits, as one made here does.
                author.marks.approved_at = author.marks.approved_at.or(released_by_colleague.then_some(now));
                approved.push(author.clone());
            }
        }
        db.save_accounts(self.id(), &approved).await?;
        let gated = changes.iter().map(|(_, post)| post).filter(|post| !post.history);
        let newcomers =
            gated.filter_map(|post| authors.get(&post.author)).filter(|author| is_unwatched(author));
        let newcomers: Vec<AccountId> = newcomers.map(|author| author.id.clone()).collect();
        self.save_post_changes(db, changes, so_far).await?;
        self.note_first_posts(db, &newcomers).await
    }

    async fn save_post_changes(
        &self,
        db: &mut Db,
        changes: Vec<(Option<Post>, Post)>,
        so_far: &mut Absorbed,
    ) -> Result<()> {
        let (mut added, mut changed, mut edited) =
            (Vec::with_capacity(changes.len()), Vec::new(), Vec::new());
        for (old, new) in changes {
            let author = so_far.introduced.get(&new.author);
            let passes =
                author.is_some_and(|author| !self.rules.needs_decision(&self.rules.judged(&new, author)));
            if !passes && !so_far.touched.contains(&new.author) {
                so_far.touched.insert(new.author.clone());
            }
            match old {
                None => added.push(new),
                Some(old) => {
                    edited.extend(
                        (old.fingerprint() != new.fingerprint() || old.author != new.author)
                            .then_some(old.sequence),
                    );
                    so_far.touched.insert(old.author);
                    changed.push(new);
                }
            }
        }
        so_far.new_posts += added.len() as u32;
        db.add_posts(self.id(), &added).await?;
        db.save_posts(self.id(), &changed).await?;
        Ok(db.note_edits(&edited).await?)
    }
}
