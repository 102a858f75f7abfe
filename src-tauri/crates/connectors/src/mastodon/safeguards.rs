//! Whether members follow a remote account, or have had dealings with it. Mastodon can count its followers. Apart
//! from that there are only lists, and an empty list proves nothing, so whatever cannot be established is left
//! unknown.

use super::api::Api;
use super::census::Totals;
use super::entities::{AdminReport, Profile};
use super::facts::{Facts, LISTS, SHOWN, is_suspended, time};
use super::lists::Listing;
use super::pull::{RETRY_AFTER, Round};
use super::status::Status;
use crate::Failure;
use anteroom_engine::model::{AccountId, Followers, PostId, Report};
use anteroom_engine::text::Likeness;
use chrono::TimeDelta;
use std::cmp::Reverse;
use std::collections::{BTreeMap, BTreeSet, HashMap};

/// Safeguards are read again for a new report or at a person's wish, but not more often than this. The
/// autopilot reads them once more just before it acts.
const SAFEGUARDS_LAST: TimeDelta = TimeDelta::hours(6);
/// An account's handle: when the count of its followers failed, and its list had to do.
const COUNT_FAILED_AT: &str = "count_failed_at";

/// A reported account on another server.
pub(super) struct Suspect {
    pub id: AccountId,
    username: String,
    server: String,
    shows_lists: bool,
    pub reported: BTreeSet<PostId>,
    pub evidence: Vec<Likeness>,
}

impl Suspect {
    /// `None` for a member, who is protected anyway, and while it is suspended, when its lists are blank.
    pub fn of(facts: &Facts<'_>, id: &AccountId, open: &[&Report]) -> Option<Self> {
        let account = facts.account(id).filter(|account| !account.local && !is_suspended(account))?;
        let reported: BTreeSet<PostId> = open.iter().flat_map(|report| &report.posts).cloned().collect();
        let own = reported.iter().filter_map(|post| facts.post(post)).filter(|post| post.author == *id);
        Some(Self {
            id: id.clone(),
            username: account.name.split_once('@')?.0.to_owned(),
            shows_lists: account.handles.get(LISTS)? == SHOWN,
            server: account.server?,
            evidence: own.map(Likeness::of).collect(),
            reported,
        })
    }
}

/// `None` where the server would not show the list, or some of it was unreadable.
pub(super) fn readable<T>(listing: Listing<T>) -> Result<Option<Listing<T>>, Failure> {
    match listing.end {
        Ok(()) => Ok(listing.set_aside.is_empty().then_some(listing)),
        Err(Failure::Refused(_)) => Ok(None),
        Err(failure) => Err(failure),
    }
}

pub(super) struct Lookout<'a> {
    pub api: &'a Api,
    totals: HashMap<String, Totals>,
    /// What the search for one account's dealings has read. It serves as its background too.
    pub posts: Vec<Status>,
    pub earlier_reports: Option<Vec<AdminReport>>,
}

impl<'a> Lookout<'a> {
    pub fn new(api: &'a Api) -> Self {
        Self { api, totals: HashMap::new(), posts: Vec::new(), earlier_reports: None }
    }

    /// Looks both up and records them.
    pub async fn read(&mut self, suspect: &Suspect, facts: &mut Facts<'_>) -> Result<(), Failure> {
        let totals = match self.totals.get(&suspect.server) {
            Some(totals) => *totals,
            None => self.api.totals(&suspect.server).await?,
        };
        self.totals.insert(suspect.server.clone(), totals);
        let (counted, count_failed) = match totals.follows {
            Some(follows @ 1..) => {
                let ranking = self.api.ranking(&suspect.server, follows).await?;
                (ranking.followers_of(&suspect.username), ranking.failed)
            }
            none_or_unknown => (none_or_unknown, false),
        };
        let followers = match counted {
            Some(count) => Followers::Count(count),
            None => self.listed_followers(suspect).await?,
        };
        self.earlier_reports = None;
        let follows_nobody = totals.followers == Some(0);
        let dealings = match followers {
            Followers::Count(1..) => None,
            _ => match self.dealings(suspect, follows_nobody).await? {
                // Its list of follows was empty, which may only mean that it is kept from us.
                Some(false) if !follows_nobody && followers != Followers::NoneSeen => {
                    self.shows_lists(suspect).await?.then_some(false)
                }
                dealings => dealings,
            },
        };
        if let Some(reports) = self.earlier_reports.take() {
            facts.keep_background(&suspect.id, &self.posts, &reports);
        }
        let (record, now) = (facts.account_mut(&suspect.id), self.api.http.now());
        (record.followers, record.dealings, record.safeguards_read_at) = (followers, dealings, Some(now));
        record
            .handles
            .insert(COUNT_FAILED_AT.into(), if count_failed { now.to_rfc3339() } else { String::new() });
        Ok(())
    }

    /// How many in one of its lists are `wanted`, reading no further than the first page that has any.
    pub async fn count_in(
        &self,
        suspect: &Suspect,
        list: &str,
        wanted: fn(&Profile) -> bool,
    ) -> Result<Option<usize>, Failure> {
        let any = |all: &[Profile]| all.iter().any(wanted);
        let Some(listed) = readable(self.api.listed_by(&suspect.id, list, any).await)? else {
            return Ok(None);
        };
        let count = listed.items.iter().filter(|profile| wanted(profile)).count();
        Ok((count > 0 || listed.whole).then_some(count))
    }

    /// Whether an empty list means anything.
    async fn shows_lists(&self, suspect: &Suspect) -> Result<bool, Failure> {
        Ok(suspect.shows_lists && self.api.is_blocked(&suspect.id).await? == Some(false))
    }

    /// Its own `followers_count` is a worldwide figure that its server claims, and is never used.
    async fn listed_followers(&self, suspect: &Suspect) -> Result<Followers, Failure> {
        Ok(match self.count_in(suspect, "followers", Profile::is_member).await? {
            Some(members @ 1..) => Followers::Count(members as u64),
            Some(0) if self.shows_lists(suspect).await? => Followers::NoneSeen,
            _ => Followers::Unknown,
        })
    }
}

impl Round<'_> {
    pub async fn read_safeguards(&mut self) -> Result<(), Failure> {
        let mut lookout = Lookout::new(self.api);
        for suspect in self.suspects() {
            self.leave_room()?;
            let read = lookout.read(&suspect, &mut self.facts).await;
            self.put_off(&suspect.id, read)?;
        }
        Ok(())
    }

    /// Those that are due, the most reported first.
    fn suspects(&self) -> Vec<Suspect> {
        let mut by_target = BTreeMap::<&AccountId, Vec<&Report>>::new();
        self.facts
            .open_reports()
            .for_each(|report| by_target.entry(&report.target).or_default().push(report));
        by_target.retain(|id, reports| {
            let Some(stored) = self.facts.cached.accounts.get(id) else { return true };
            let count_is_owed = time(stored, COUNT_FAILED_AT)
                .is_some_and(|at| self.thorough || (self.now - at).abs() >= RETRY_AFTER);
            let stale = stored.safeguards_read_at.is_none_or(|at| {
                let wanted = self.thorough || reports.iter().any(|report| report.created_at > Some(at));
                wanted && (self.now - at).abs() > SAFEGUARDS_LAST
            });
            !self.is_put_off(id) && (stale || count_is_owed)
        });
        let mut targets: Vec<_> = by_target.into_iter().collect();
        targets.sort_by_key(|(_, reports)| Reverse(reports.len()));
        targets.iter().filter_map(|(id, reports)| Suspect::of(&self.facts, id, reports)).collect()
    }
}
