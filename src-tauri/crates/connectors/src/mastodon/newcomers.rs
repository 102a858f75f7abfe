//! New members' posts. The local timeline leaves out replies and unlisted posts, and can be switched off, so
//! each member's own list is read, and only when the count beside their name has moved.

use super::entities::{AdminAccount, Status};
use super::facts::{Source, time};
use super::pull::Round;
use super::threads::THREAD_READ;
use crate::Failure;
use anteroom_engine::model::{Account, AccountId, Approval, Dossier, Presence, SanctionKind};
use anteroom_engine::verdict::EDIT_WATCH;
use chrono::TimeDelta;

/// An account's handles: its count and last day of posting, its newest post's time, and when we last looked.
const ACTIVITY: &str = "activity";
const READ_TO: &str = "read_to";
const LOOKED_AT: &str = "looked_at";

/// Edits and deletions move no count, so watched accounts are looked at in turn.
const LOOK_EVERY: TimeDelta = TimeDelta::minutes(15);
const LOOKS_PER_POLL: usize = 5;
/// A post that has stood this long marks an established member.
const STANDING: TimeDelta = TimeDelta::days(7);
const MAX_HISTORY: usize = 200;

impl Round<'_> {
    pub async fn read_new_posts(&mut self, members: &[AdminAccount]) -> Result<(), Failure> {
        let first_day = self.watched.connected_at.date_naive().to_string();
        for member in members.iter().filter(|member| !member.is_pending() && !member.is_suspended()) {
            let stored = self.facts.stored_accounts.get(&member.id);
            let settled =
                stored.is_some_and(|stored| stored.is_vouched_for() && !self.lately_approved(stored));
            let last_day = member.account.last_status_at.as_deref().unwrap_or_default();
            let activity = format!("{} {last_day}", member.account.statuses_count.unwrap_or_default());
            let unchanged = stored.is_some_and(|stored| stored.handles.get(ACTIVITY) == Some(&activity));
            if settled || unchanged || last_day < first_day.as_str() || member.to_model().moderator {
                continue;
            }
            let read = self.read_posts(&member.id, Source::Newcomer).await;
            if self.carry_on(format!("the posts of account {}", member.id), read)?.is_some() {
                self.facts.account_mut(&member.id).handles.insert(ACTIVITY.into(), activity);
            }
        }
        Ok(())
    }

    fn lately_approved(&self, account: &Account) -> bool {
        account.marks.approved_at.is_some_and(|at| self.now - at <= EDIT_WATCH)
    }

    /// A member whose posts may be flagged.
    pub fn is_newcomer(&self, account: &Account) -> bool {
        let age_on_connecting = account.created_at.map(|at| (self.watched.connected_at - at).num_seconds());
        account.local
            && account.approval() == Approval::Unapproved
            && age_on_connecting.is_some_and(|age| age <= self.watched.newcomer_seconds)
    }

    pub async fn look_for_edits(&mut self) -> Result<(), Failure> {
        let due = |dossier: &&Dossier| {
            let account = &dossier.account;
            let fresh = self.facts.accounts.get(&account.id);
            let standing = fresh.filter(|fresh| fresh.sanctions.is_some()).unwrap_or(account);
            let flagged = dossier.posts.iter().any(|post| !post.history && !post.presence.is_gone());
            let looked_at = fresh.and_then(|fresh| time(fresh, LOOKED_AT));
            let waited = time(account, LOOKED_AT).is_none_or(|at| (self.now - at).abs() >= LOOK_EVERY);
            ((self.is_newcomer(account) && flagged)
                || (self.lately_approved(account) && !dossier.posts.is_empty()))
                && standing.sanction(SanctionKind::Suspend).is_none()
                && !standing.suspended_at_home
                && looked_at.is_none()
                && (waited || self.thorough)
        };
        let mut due: Vec<&Dossier> = self.watched.dossiers.iter().filter(due).collect();
        due.sort_by_key(|dossier| time(&dossier.account, LOOKED_AT));
        due.truncate(if self.thorough { usize::MAX } else { LOOKS_PER_POLL });
        for dossier in due {
            let read = self.look_again(dossier).await;
            self.carry_on(format!("the posts of account {}", dossier.account.id), read)?;
        }
        Ok(())
    }

    async fn look_again(&mut self, dossier: &Dossier) -> Result<(), Failure> {
        let id = &dossier.account.id;
        if self.facts.accounts.get(id).is_none_or(|fresh| fresh.sanctions.is_none()) {
            // A suspended account's list is empty, which must not be read as its posts being deleted.
            let account = self.api.account(id).await?;
            match &account {
                Some(account) => self.facts.add_account(account, false),
                None => self.facts.account_is_gone(dossier),
            }
            if account.is_none_or(|account| account.is_suspended()) {
                self.facts.account_mut(id).handles.insert(LOOKED_AT.into(), self.now.to_rfc3339());
                return Ok(());
            }
        }
        self.read_posts(id, if dossier.account.local { Source::Newcomer } else { Source::Context }).await?;
        if self.thorough && self.is_newcomer(&dossier.account) {
            // Their threads may have moved on elsewhere than under these posts.
            for post in dossier.posts.iter().filter(|post| !post.history) {
                self.facts
                    .post_mut(&post.id)
                    .map(|post| post.handles.insert(THREAD_READ.into(), String::new()));
            }
        }
        Ok(())
    }

    /// Pages back from the newest post rather than on from the last seen, which shows edits too, and keeps
    /// the usual single page out of the slower limit on paging.
    async fn read_posts(&mut self, id: &AccountId, source: Source) -> Result<(), Failure> {
        let read_to = self.facts.stored_accounts.get(id).and_then(|stored| time(stored, READ_TO));
        let (connected_at, now) = (self.watched.connected_at, self.now);
        let mut reached = None;
        let enough = |all: &[Status]| {
            let oldest = all.last().map_or(now, |status| status.created_at);
            let recognised = oldest < now - STANDING || all.len() >= MAX_HISTORY;
            let enough = match read_to {
                _ if source != Source::Newcomer => true,
                Some(read_to) => oldest < read_to,
                None => oldest < connected_at && recognised,
            };
            reached = enough.then_some(oldest);
            enough
        };
        let mut listing = self.api.listed_by(id, "statuses", enough).await;
        self.facts.set_aside.append(&mut listing.set_aside);
        listing.items.retain(|status| status.reblog.is_none() && status.account.id == *id);
        self.add_statuses(&listing.items, source).await;
        listing.end?;

        let stored = self.facts.dossier(id).into_iter().flat_map(|dossier| &dossier.posts);
        let missing: Vec<_> = stored
            .filter(|post| post.presence == Presence::Public && !post.private)
            .filter(|post| post.created_at > reached && !listing.ids.contains(&post.id.0))
            .collect();
        // Blocking the moderator empties the list too, and must not clear anybody's case.
        if !missing.is_empty() && self.api.is_blocked(id).await? == Some(false) {
            missing.iter().for_each(|post| self.facts.withdraw(&post.id));
        }
        let newest = listing.items.iter().map(|status| status.created_at).max().max(read_to);
        let handles = &mut self.facts.account_mut(id).handles;
        handles.extend(newest.map(|newest| (READ_TO.to_owned(), newest.to_rfc3339())));
        handles.insert(LOOKED_AT.into(), now.to_rfc3339());
        Ok(())
    }
}
