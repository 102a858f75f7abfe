//! One poll: the reports first, then sign-ups and new members. Follow-ups come after, most urgent first, for as
//! long as the budget lasts. Each leaves a mark on its account or post, so a poll that is cut short is taken up by
//! the next.

use super::api::Api;
use super::entities::AdminAccount;
use super::facts::{Facts, time};
use super::lists::Listing;
use super::reports::Bookmarks;
use super::{POLL_INTERVAL, Software};
use crate::bookkeeping::{Borne, Cached, Mishaps};
use crate::{Failure, Known, Pull, Pulled, Watched};
use anteroom_engine::model::{AccountId, Batch, Time};
use chrono::TimeDelta;
use serde::{Deserialize, Serialize};
use std::collections::BTreeSet;

/// This many failed lookups mean that the server is unwell.
const MAX_PUT_OFF: usize = 3;
/// Follow-ups leave this many calls, which is enough to go on polling until the allowance is renewed.
const CALLS_FOR_LATER_POLLS: u32 = 35;

/// An account's handle: when a lookup that can wait last failed. Nothing more is tried for a while.
const FAILED_AT: &str = "failed_at";
pub(super) const RETRY_AFTER: TimeDelta = TimeDelta::minutes(15);

#[derive(Default, Serialize, Deserialize)]
#[serde(default)]
struct Cursor {
    /// Every newcomer's posts up to this time have been read.
    newcomers_read_at: Option<Time>,
    reports: Bookmarks,
}

pub(super) struct Round<'a> {
    pub api: &'a Api,
    pub watched: &'a Watched,
    pub thorough: bool,
    pub now: Time,
    pub facts: Facts<'a>,
    /// Whose lists of posts this poll has read.
    pub looked_at: BTreeSet<AccountId>,
    known: &'a dyn Known,
    mishaps: Mishaps,
    /// An allowance that only some calls need is spent. The others go on.
    limited: Option<Failure>,
    lookups_put_off: usize,
}

pub(super) async fn pull(api: &Api, pull: &Pull<'_>) -> Result<Pulled, Failure> {
    let mut cursor = Cursor::deserialize(pull.cursor).unwrap_or_default();
    let Some(watched) = pull.communities.first() else {
        return Ok(Pulled { cursor: pull.cursor.clone(), ..Pulled::default() });
    };
    let mut facts = Facts::new(api, Cached::for_pull(pull.known, watched));
    facts.afresh = pull.thorough;
    let mut round = Round {
        api,
        watched,
        thorough: pull.thorough,
        now: api.http.now(),
        facts,
        looked_at: BTreeSet::new(),
        known: pull.known,
        mishaps: Mishaps::default(),
        limited: None,
        lookups_put_off: 0,
    };
    let stopped = round.run(&mut cursor).await.err();
    Ok(Pulled {
        cursor: serde_json::to_value(cursor).unwrap_or_default(),
        batches: [(watched.remote.clone(), round.news().await)].into(),
        interrupted: stopped.or(round.mishaps.last()).or(round.limited),
    })
}

impl Round<'_> {
    async fn run(&mut self, cursor: &mut Cursor) -> Result<(), Failure> {
        self.read_reports(&mut cursor.reports).await?;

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

        if all_sign_ups.unwrap_or(all_members) {
            self.find_settled_sign_ups(&listed).await?;
        }
        if self.read_new_posts(&members.items).await? && all_members {
            cursor.newcomers_read_at = Some(self.now);
        }
        self.show().await;
        self.api.refresh_details().await;
        self.look_for_edits().await?;
        self.read_safeguards().await?;
        self.read_histories().await?;
        self.read_threads().await?;
        self.read_backgrounds().await;
        Ok(())
    }

    async fn news(&mut self) -> Batch {
        let Facts { cached, bystanders, accounts, .. } = &mut self.facts;
        cached.recall(Vec::from_iter(bystanders.keys().chain(accounts.keys()).cloned()), []).await;
        self.facts.news()
    }

    /// Stores what has been read so far, so that the moderator need not wait for the rest.
    pub async fn show(&mut self) {
        let news = self.news().await;
        if news != Batch::default() && self.known.keep(&self.watched.remote, &news).await {
            self.facts.note_as_stored(news);
        }
    }

    /// Ends the poll before a lookup that can wait takes the calls that the next polls need to see new reports.
    pub fn leave_room(&self) -> Result<(), Failure> {
        let now = self.api.http.now();
        match self.api.http.budget().left_for_polling(now) {
            ..CALLS_FOR_LATER_POLLS => Err(Failure::RateLimited { until: now + POLL_INTERVAL }),
            _ => Ok(()),
        }
    }

    /// Passes over a follow-up that failed, unless the poll as a whole has to stop.
    pub fn carry_on<T>(&mut self, item: String, result: Result<T, Failure>) -> Result<Option<T>, Failure> {
        match self.mishaps.bear(item, result) {
            Ok(Borne::Read(value)) => return Ok(Some(value)),
            Ok(Borne::Refused(aside)) => self.facts.set_aside.push(aside),
            Ok(Borne::Later) => {}
            Err(failure) => self.note(failure)?,
        }
        Ok(None)
    }

    /// Like [`Self::carry_on`], for a lookup that can wait. One thread that always gives an error must not
    /// make every poll a failure.
    pub fn put_off(&mut self, account: &AccountId, result: Result<(), Failure>) -> Result<(), Failure> {
        let Err(failure @ (Failure::Unsure(_) | Failure::Refused(_))) = result else {
            return result.or_else(|failure| self.note(failure));
        };
        tracing::debug!("a lookup is put off: {failure}");
        self.facts.account_mut(account).handles.insert(FAILED_AT.into(), self.now.to_rfc3339());
        self.lookups_put_off += 1;
        if self.lookups_put_off < MAX_PUT_OFF { Ok(()) } else { Err(failure) }
    }

    pub fn is_put_off(&self, account: &AccountId) -> bool {
        let failed_at = self.facts.cached.accounts.get(account).and_then(|stored| time(stored, FAILED_AT));
        !self.thorough && failed_at.is_some_and(|at| (self.now - at).abs() < RETRY_AFTER)
    }

    /// Remembers a failure that the poll can go on after, and returns any other.
    pub fn note(&mut self, failure: Failure) -> Result<(), Failure> {
        if matches!(failure, Failure::StepLimited { .. }) {
            self.limited = Some(failure);
            return Ok(());
        }
        self.mishaps.note("a list".into(), failure)
    }

    /// Whether the list was read to its end.
    fn finished<T>(&mut self, listing: &mut Listing<T>) -> Result<bool, Failure> {
        self.facts.set_aside.append(&mut listing.set_aside);
        listing.end.clone().map(|()| true).or_else(|failure| self.note(failure).map(|()| false))
    }

    async fn add_members(&mut self, members: &mut Listing<AdminAccount>) -> Result<bool, Failure> {
        self.facts
            .cached
            .recall(Vec::from_iter(members.items.iter().map(|member| member.id.clone())), [])
            .await;
        for member in &members.items {
            self.facts.add_account(member, false).await;
        }
        self.finished(members)
    }

    async fn find_settled_sign_ups(&mut self, listed: &BTreeSet<String>) -> Result<(), Failure> {
        for dossier in &self.watched.dossiers {
            let id = &dossier.account.id;
            if dossier.account.awaits_admission() && !listed.contains(&id.0) {
                let fresh = self.api.account(id).await;
                match self.carry_on(format!("account {id}"), fresh)? {
                    Some(Some(account)) => self.facts.add_account(&account, false).await,
                    Some(None) => self.facts.account_is_gone(dossier),
                    None => {}
                }
            }
        }
        Ok(())
    }
}
