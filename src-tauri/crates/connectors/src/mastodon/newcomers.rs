//! New members' posts. The local timeline leaves out replies and unlisted posts, and can be switched off, so
//! each member's own list is read, and only when the count beside their name has moved.

use super::Software;
use super::entities::AdminAccount;
use super::facts::{Source, is_suspended, time};
use super::pull::Round;
use super::status::Status;
use super::threads::THREAD_READ;
use crate::Failure;
use anteroom_engine::model::{Account, AccountId, Approval, Dossier, Post, PostSign, Presence};
use anteroom_engine::verdict::EDIT_WATCH;
use chrono::TimeDelta;

/// An account's handles: its count and last day of posting, its newest post's time, and when we last looked.
const ACTIVITY: &str = "activity";
const READ_TO: &str = "read_to";
const LOOKED_AT: &str = "looked_at";

/// Edits and deletions move no count, so watched accounts are looked at in turn.
const LOOK_EVERY: TimeDelta = TimeDelta::minutes(15);
const LOOKS_PER_POLL: usize = 5;
const LOOKS_WHEN_ASKED: usize = 20;
/// A post that has stood this long marks an established member.
const STANDING: TimeDelta = TimeDelta::days(7);
const MAX_HISTORY: usize = 200;

/// Whether a person may be about to decide on what it wrote.
fn is_pressing(dossier: &Dossier) -> bool {
    let undecided = |post: &Post| !post.history && post.ruling.is_none() && !post.presence.is_gone();
    dossier.open_reports().next().is_some()
        || (!dossier.account.is_vouched_for() && dossier.posts.iter().any(undecided))
}

impl Round<'_> {
    /// Returns whether none was missed.
    pub async fn read_new_posts(&mut self, members: &[AdminAccount]) -> Result<bool, Failure> {
        let first_day = self.watched.connected_at.date_naive().to_string();
        let mut all_read = true;
        for member in members.iter().filter(|member| !member.is_pending() && !member.is_suspended()) {
            let stored = self.facts.cached.accounts.get(&member.id);
            let settled =
                stored.is_some_and(|stored| stored.is_vouched_for() && !self.lately_approved(stored));
            let last_day = member.account.last_status_at.as_deref().unwrap_or_default();
            let count = member.account.statuses_count.unwrap_or_default();
            let activity = format!("{count} {last_day}");
            let earlier = stored.and_then(|stored| stored.handles.get(ACTIVITY));
            if settled || earlier == Some(&activity) || member.to_model().moderator {
                continue;
            }
            // On GoToSocial a backdated post sets the last day back, so it is believed only at the first sight of
            // an earlier member, and only if it could be true.
            let believable = member.created_at < self.watched.connected_at
                && last_day >= member.created_at.date_naive().to_string().as_str();
            let silent =
                earlier.is_none() && last_day < first_day.as_str() && (last_day.is_empty() || believable);
            let count_then = earlier.and_then(|then| then.split(' ').next()?.parse().ok());
            if !silent {
                self.facts.keep_profile(member);
            }
            let read = match silent {
                true => Ok(()),
                false => self.read_posts(&member.id, Source::Newcomer, Some((count_then, count))).await,
            };
            all_read &= matches!(read, Ok(()) | Err(Failure::Refused(_)));
            if self.carry_on(format!("the posts of account {}", member.id), read)?.is_some() {
                self.facts.account_mut(&member.id).handles.insert(ACTIVITY.into(), activity);
            }
        }
        Ok(all_read)
    }

    fn lately_approved(&self, account: &Account) -> bool {
        account.marks.approved_at.is_some_and(|at| self.now - at <= EDIT_WATCH)
    }

    /// A member whose posts meet the gate. One without an age is known by its id alone.
    fn is_newcomer(account: &Account) -> bool {
        account.local && account.created_at.is_some() && account.approval() == Approval::Unapproved
    }

    pub async fn look_for_edits(&mut self) -> Result<(), Failure> {
        let due = |dossier: &&Dossier| {
            let Some(account) = self.facts.account(&dossier.account.id) else { return false };
            let looked_at = time(&account, LOOKED_AT);
            let waited = looked_at.is_none_or(|at| (self.now - at).abs() >= LOOK_EVERY);
            let just_read = self.looked_at.contains(&account.id);
            let gated = Self::is_newcomer(&account) && dossier.posts.iter().any(|post| !post.history);
            (gated || (self.lately_approved(&account) && !dossier.posts.is_empty()))
                && !is_suspended(&account)
                && !just_read
                && (waited || self.thorough)
        };
        let mut due: Vec<&Dossier> = self.watched.dossiers.iter().filter(due).collect();
        due.sort_by_key(|dossier| time(&dossier.account, LOOKED_AT));
        // The one that has waited longest always gets a turn, however many cases are open.
        if let Some((_, others)) = due.split_first_mut() {
            others.sort_by_key(|dossier| !is_pressing(dossier));
        }
        due.truncate(if self.thorough { LOOKS_WHEN_ASKED } else { LOOKS_PER_POLL });
        for dossier in due {
            self.leave_room()?;
            let read = self.look_again(dossier).await;
            self.carry_on(format!("the posts of account {}", dossier.account.id), read)?;
            // After a failure too, or it would take the others' turns.
            self.facts
                .account_mut(&dossier.account.id)
                .handles
                .insert(LOOKED_AT.into(), self.now.to_rfc3339());
        }
        Ok(())
    }

    async fn look_again(&mut self, dossier: &Dossier) -> Result<(), Failure> {
        let id = &dossier.account.id;
        if self.facts.accounts.get(id).is_none_or(|fresh| fresh.sanctions.is_none()) {
            // A suspended account's list is empty, which must not be read as its posts being deleted.
            let account = self.api.account(id).await?;
            match &account {
                Some(account) => self.facts.add_account(account, false).await,
                None => self.facts.account_is_gone(dossier),
            }
            if account.is_none_or(|account| account.is_suspended()) {
                return Ok(());
            }
        }
        self.read_posts(id, if dossier.account.local { Source::Newcomer } else { Source::Context }, None)
            .await?;
        if self.thorough && Self::is_newcomer(&dossier.account) {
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
    /// `counts` are of its posts, before and now, if that has moved.
    async fn read_posts(
        &mut self,
        id: &AccountId,
        source: Source,
        counts: Option<(Option<i64>, i64)>,
    ) -> Result<(), Failure> {
        let read_to = self.facts.cached.accounts.get(id).and_then(|stored| time(stored, READ_TO));
        let (connected_at, now) = (self.watched.connected_at, self.now);
        let oldest = |all: &[Status]| all.last().map_or(now, |status| status.created_at);
        let enough = |all: &[Status]| match read_to {
            _ if source != Source::Newcomer => true,
            Some(read_to) => oldest(all) < read_to,
            None => oldest(all) < connected_at && (oldest(all) < now - STANDING || all.len() >= MAX_HISTORY),
        };
        let mut listing = self.api.listed_by(id, "statuses", enough).await;
        let reached = (!listing.whole).then(|| oldest(&listing.items));
        self.facts.set_aside.append(&mut listing.set_aside);
        listing.items.retain(|status| status.reblog.is_none() && status.account.id == *id);
        self.add_statuses(&listing.items, source).await;
        listing.end?;

        let stored = self.facts.cached.dossier(id).into_iter().flat_map(|dossier| &dossier.posts);
        let unlisted = stored.filter(|post| {
            let listable = !post.private || post.has(PostSign::LocalOnly);
            post.presence == Presence::Public && listable && !listing.ids.contains(&post.id.0)
        });
        let missing = if self.api.software == Software::GoToSocial {
            let since = read_to.unwrap_or(connected_at);
            let (added, shown) = match counts {
                Some((Some(then), now)) => (
                    now.saturating_sub(then),
                    listing.items.iter().filter(|post| post.created_at > since).count(),
                ),
                Some((None, now)) if listing.whole => (now, listing.items.len()),
                _ => (0, 0),
            };
            let added = usize::try_from(added).unwrap_or_default();
            if added > shown {
                self.find_withheld(id, added, &listing.ids).await?;
            }
            self.find_deleted(
                unlisted.filter(|post| post.created_at > reached || !post.history).collect(),
                source,
            )
            .await?
        } else {
            unlisted.filter(|post| post.created_at > reached).collect()
        };
        // Blocking the moderator empties the list too, and must not clear anybody's case.
        if !missing.is_empty() && self.api.is_blocked(id).await? == Some(false) {
            missing.iter().for_each(|post| self.facts.withdraw(&post.id));
        }
        self.looked_at.insert(id.clone());
        let newest = listing.items.iter().map(|status| status.created_at).max().max(read_to);
        let handles = &mut self.facts.account_mut(id).handles;
        handles.extend(newest.map(|newest| (READ_TO.to_owned(), newest.to_rfc3339())));
        handles.insert(LOOKED_AT.into(), now.to_rfc3339());
        Ok(())
    }
}
