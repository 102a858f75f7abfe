//! One poll. Nothing on the server filters by time of change, so the open lists are read whole, and what has
//! left them is looked up. Follow-ups come after, most urgent first, for as long as the budget lasts. Each
//! leaves a mark on its account or post, so a poll that is cut short is taken up by the next.

use super::Software;
use super::api::{Api, Listing};
use super::entities::{AdminAccount, AdminReport};
use super::facts::{Facts, time};
use super::safeguards;
use crate::{Failure, Known, Pull, Pulled, Watched};
use anteroom_engine::model::{AccountId, PostId, Report, SetAside, Time};
use chrono::TimeDelta;
use serde::{Deserialize, Serialize};
use std::cmp::Reverse;
use std::collections::{BTreeMap, BTreeSet};

/// One broken item must not hold up the rest, but this many failures mean that the server is unwell.
const MAX_FAILURES: usize = 3;
/// Past this many, it is cheaper to page through the closed reports than to ask for each.
const FEW_REPORTS: usize = 3;
const MAX_CLOSED_REPORTS: usize = 1_000;
/// Safeguards are read again for a new report or at a person's wish, but not more often than this. The
/// autopilot reads them once more just before it acts.
const SAFEGUARDS_LAST: TimeDelta = TimeDelta::hours(6);

/// An account's handle: when a lookup that can wait last failed. Nothing more is tried for a while.
const FAILED_AT: &str = "failed_at";
const RETRY_AFTER: TimeDelta = TimeDelta::minutes(15);

#[derive(Default, Serialize, Deserialize)]
#[serde(default)]
struct Cursor {
    /// Every newcomer's posts up to this time have been read.
    newcomers_read_at: Option<Time>,
}

pub(super) struct Round<'a> {
    pub api: &'a Api,
    pub watched: &'a Watched,
    pub thorough: bool,
    pub now: Time,
    pub facts: Facts<'a>,
    known: &'a dyn Known,
    failures: Vec<Failure>,
    lookups_put_off: usize,
}

pub(super) async fn pull(api: &Api, pull: &Pull<'_>) -> Result<Pulled, Failure> {
    let mut cursor = Cursor::deserialize(pull.cursor).unwrap_or_default();
    let Some(watched) = pull.communities.first() else {
        return Ok(Pulled { cursor: pull.cursor.clone(), ..Pulled::default() });
    };
    let now = api.http.now();
    let open = api.open_reports(None).await;
    if open.ids.is_empty() {
        open.end.clone()?;
    }
    let facts = Facts::new(api, &watched.dossiers);
    let mut round = Round {
        api,
        watched,
        thorough: pull.thorough,
        now,
        facts,
        known: pull.known,
        failures: Vec::new(),
        lookups_put_off: 0,
    };
    let stopped = round.run(open, &mut cursor).await.err();
    let authors: Vec<_> = round.facts.bystanders.keys().chain(round.facts.accounts.keys()).cloned().collect();
    round.recall(authors, Vec::new()).await;
    let interrupted = stopped.or(round.failures.pop()).map(|failure| match failure {
        Failure::StepLimited { until } => Failure::RateLimited { until },
        failure => failure,
    });
    Ok(Pulled {
        cursor: serde_json::to_value(cursor).unwrap_or_default(),
        batches: [(watched.remote.clone(), round.facts.into_batch())].into(),
        interrupted,
    })
}

impl Round<'_> {
    async fn run(&mut self, mut open: Listing<AdminReport>, cursor: &mut Cursor) -> Result<(), Failure> {
        self.add_reports(&open.items).await;
        let all_reports = self.finished(&mut open)?;

        let since = cursor.newcomers_read_at.unwrap_or(self.watched.connected_at).min(self.now);
        let age = TimeDelta::try_seconds(self.watched.newcomer_seconds);
        let joined_after = age.and_then(|age| since.checked_sub_signed(age)).unwrap_or(Time::MIN_UTC);
        let newest_first = self.api.software == Software::Mastodon;
        // GoToSocial lists members by name, so it is read to the end, and that takes in its sign-ups too.
        let mut all_sign_ups = None;
        let mut listed = BTreeSet::new();
        if newest_first {
            let mut pending = self.api.members(Some("pending"), |_| false).await;
            all_sign_ups = Some(self.add_members(&mut pending).await?);
            listed = pending.ids;
        }
        let far_enough =
            |all: &[AdminAccount]| newest_first && all.last().is_some_and(|a| a.created_at < joined_after);
        let mut members = self.api.members(None, far_enough).await;
        let all_members = self.add_members(&mut members).await?;
        listed.append(&mut members.ids);

        if all_reports {
            self.find_closed_reports(&open.ids).await?;
        }
        if all_sign_ups.unwrap_or(all_members) {
            self.find_settled_sign_ups(&listed).await?;
        }
        let failures = self.failures.len();
        self.read_new_posts(&members.items).await?;
        if all_members && self.failures.len() == failures {
            cursor.newcomers_read_at = Some(self.now);
        }
        self.read_safeguards(&open.items).await?;
        self.look_for_edits().await?;
        self.read_threads().await
    }

    /// Loads what the cache has of these, where it is not at hand.
    pub async fn recall(&mut self, mut accounts: Vec<AccountId>, mut posts: Vec<PostId>) {
        let (remote, facts) = (&self.watched.remote, &mut self.facts);
        accounts.retain(|id| !facts.stored_accounts.contains_key(id));
        posts.retain(|id| !facts.stored_posts.contains_key(id));
        if !accounts.is_empty() {
            let found = self.known.accounts(remote, &accounts).await;
            facts.stored_accounts.extend(found.into_iter().map(|account| (account.id.clone(), account)));
        }
        if !posts.is_empty() {
            let found = self.known.posts(remote, &posts).await;
            facts.stored_posts.extend(found.into_iter().map(|post| (post.id.clone(), post)));
        }
    }

    /// Passes over a follow-up that failed, unless the poll as a whole has to stop.
    pub fn carry_on<T>(&mut self, item: String, result: Result<T, Failure>) -> Result<Option<T>, Failure> {
        match result {
            Ok(value) => return Ok(Some(value)),
            Err(Failure::Refused(cause)) => self.facts.set_aside.push(SetAside { item, cause, url: None }),
            Err(failure) => self.note(failure)?,
        }
        Ok(None)
    }

    /// Like [`Self::carry_on`], for a lookup that can wait. One thread that always gives an error must not
    /// make every poll a failure.
    pub fn put_off(&mut self, account: &AccountId, result: Result<(), Failure>) -> Result<(), Failure> {
        let Err(failure @ (Failure::Unsure(_) | Failure::Refused(_))) = result else { return result };
        tracing::debug!("a lookup is put off: {failure}");
        self.facts.account_mut(account).handles.insert(FAILED_AT.into(), self.now.to_rfc3339());
        self.lookups_put_off += 1;
        if self.lookups_put_off < MAX_FAILURES { Ok(()) } else { Err(failure) }
    }

    pub fn is_put_off(&self, account: &AccountId) -> bool {
        let failed_at = self.facts.stored_accounts.get(account).and_then(|stored| time(stored, FAILED_AT));
        !self.thorough && failed_at.is_some_and(|at| (self.now - at).abs() < RETRY_AFTER)
    }

    fn note(&mut self, failure: Failure) -> Result<(), Failure> {
        let passing =
            matches!(failure, Failure::Unsure(_) | Failure::StepLimited { .. } | Failure::Refused(_));
        if !passing || self.failures.len() + 1 >= MAX_FAILURES {
            return Err(failure);
        }
        self.failures.push(failure);
        Ok(())
    }

    /// Whether the list was read to its end.
    fn finished<T>(&mut self, listing: &mut Listing<T>) -> Result<bool, Failure> {
        self.facts.set_aside.append(&mut listing.set_aside);
        listing.end.clone().map(|()| true).or_else(|failure| self.note(failure).map(|()| false))
    }

    async fn add_reports(&mut self, reports: &[AdminReport]) {
        let targets = reports.iter().map(|report| report.target_account.id.clone()).collect();
        self.recall(targets, reports.iter().flat_map(AdminReport::post_ids).collect()).await;
        reports.iter().for_each(|report| self.facts.add_report(report));
    }

    async fn add_members(&mut self, members: &mut Listing<AdminAccount>) -> Result<bool, Failure> {
        self.recall(members.items.iter().map(|member| member.id.clone()).collect(), Vec::new()).await;
        members.items.iter().for_each(|member| self.facts.add_account(member, false));
        self.finished(members)
    }

    async fn find_closed_reports(&mut self, open: &BTreeSet<String>) -> Result<(), Failure> {
        let stored = self.watched.dossiers.iter().flat_map(|dossier| dossier.open_reports());
        let mut left: BTreeMap<&str, &Report> =
            stored.filter(|report| !open.contains(&report.id.0)).map(|r| (r.id.0.as_str(), r)).collect();
        if left.len() > FEW_REPORTS {
            let oldest = left.values().filter_map(|report| report.created_at).min();
            let enough = |all: &[AdminReport]| {
                all.len() >= MAX_CLOSED_REPORTS || all.last().is_some_and(|last| last.created_at < oldest)
            };
            let mut closed = self.api.closed_reports(None, enough).await;
            closed.items.retain(|report| left.remove(report.id.as_str()).is_some());
            self.add_reports(&closed.items).await;
            closed.end.or_else(|failure| self.note(failure))?;
        }
        for stored in left.into_values() {
            let fresh = self.api.report(&stored.id).await;
            match self.carry_on(format!("report {}", stored.id), fresh)? {
                Some(Some(report)) => self.add_reports(&[report]).await,
                // A report is deleted with its reporter's or its target's account.
                Some(None) => self.facts.close(stored, None),
                None => {}
            }
        }
        Ok(())
    }

    async fn find_settled_sign_ups(&mut self, listed: &BTreeSet<String>) -> Result<(), Failure> {
        for dossier in &self.watched.dossiers {
            let id = &dossier.account.id;
            if dossier.account.awaits_admission() && !listed.contains(&id.0) {
                let fresh = self.api.account(id).await;
                match self.carry_on(format!("account {id}"), fresh)? {
                    Some(Some(account)) => self.facts.add_account(&account, false),
                    Some(None) => self.facts.account_is_gone(dossier),
                    None => {}
                }
            }
        }
        Ok(())
    }

    async fn read_safeguards(&mut self, open: &[AdminReport]) -> Result<(), Failure> {
        let mut by_target = BTreeMap::<&AccountId, Vec<&AdminReport>>::new();
        for report in open.iter().filter(|report| safeguards::can_be_read(&report.target_account)) {
            by_target.entry(&report.target_account.id).or_default().push(report);
        }
        by_target.retain(|id, reports| {
            let read_at = self.facts.stored_accounts.get(id).and_then(|stored| stored.safeguards_read_at);
            !self.is_put_off(id)
                && read_at.is_none_or(|at| {
                    let wanted = self.thorough || reports.iter().any(|report| report.created_at > Some(at));
                    wanted && (self.now - at).abs() > SAFEGUARDS_LAST
                })
        });
        let mut targets: Vec<_> = by_target.into_values().collect();
        targets.sort_by_key(|reports| Reverse(reports.len()));
        let mut lookout = safeguards::Lookout::new(self.api);
        for reports in targets {
            let target = &reports[0].target_account;
            let read = lookout.read(target, &reports, &mut self.facts).await;
            self.put_off(&target.id, read)?;
        }
        Ok(())
    }
}
