//! Whether members follow a remote account, or have had dealings with it. No call answers either question,
//! and an empty list proves nothing, so whatever cannot be established is left unknown.

use super::Software;
use super::api::{Api, Listing, items};
use super::entities::{AdminAccount, AdminReport, Profile, Status};
use super::facts::Facts;
use crate::Failure;
use anteroom_engine::model::{Followers, PostId, Time};
use anteroom_engine::text::comparable_post;
use chrono::{SecondsFormat, TimeDelta};
use serde_json::{Value, json};
use std::cmp::Reverse;
use std::collections::{BTreeSet, HashMap};

/// An account that this server has known for longer may have dealings that no list shows any more.
const LONG_KNOWN: TimeDelta = TimeDelta::days(30);
const MAX_POSTS: usize = 120;
const MAX_CONVERSATIONS: usize = 3;

/// Members are protected anyway, and a suspended account's lists are blank.
pub(super) fn can_be_read(account: &AdminAccount) -> bool {
    account.domain.is_some() && !account.is_suspended()
}

/// What the follow counts prove about a whole remote server.
#[derive(Clone, Copy, Default)]
struct Proof {
    nobody_there_is_followed: bool,
    nobody_there_follows: bool,
}

pub(super) struct Lookout<'a> {
    api: &'a Api,
    proofs: HashMap<String, Proof>,
}

/// `None` where the server would not show the list, or some of it was unreadable.
fn whole<T>(listing: Listing<T>) -> Result<Option<Vec<T>>, Failure> {
    match listing.end {
        Ok(()) => Ok(listing.set_aside.is_empty().then_some(listing.items)),
        Err(Failure::Refused(_)) => Ok(None),
        Err(failure) => Err(failure),
    }
}

/// Mastodon's ids begin with the millisecond at which it first saw the account, which, unlike `created_at`,
/// the other server cannot choose. Ids from before that scheme decode to 1970, and are indeed old.
fn first_seen(account: &AdminAccount) -> Option<Time> {
    Time::from_timestamp_millis(account.id.0.parse::<i64>().ok()? >> 16)
}

impl<'a> Lookout<'a> {
    pub fn new(api: &'a Api) -> Self {
        Self { api, proofs: HashMap::new() }
    }

    /// Looks both up and records them. `reports` are the open ones on the account.
    pub async fn read(
        &mut self,
        account: &AdminAccount,
        reports: &[&AdminReport],
        facts: &mut Facts<'_>,
    ) -> Result<(), Failure> {
        let proof = self.proof(account.domain.as_deref().unwrap_or_default()).await?;
        let followers = if proof.nobody_there_is_followed {
            Followers::Count(0)
        } else {
            self.followers(account).await?
        };
        let dealings = match followers {
            Followers::Count(1..) => None,
            _ => match self.dealings(account, reports, proof).await? {
                // Its list of follows was empty, which may only mean that it is kept from us.
                Some(false) if !proof.nobody_there_follows && followers != Followers::NoneSeen => {
                    self.shows_lists(account).await?.then_some(false)
                }
                dealings => dealings,
            },
        };
        let record = facts.account_mut(&account.id);
        (record.followers, record.dealings) = (followers, dealings);
        record.safeguards_read_at = Some(self.api.http.now());
        Ok(())
    }

    async fn proof(&mut self, domain: &str) -> Result<Proof, Failure> {
        if !self.api.measures || self.proofs.contains_key(domain) {
            return Ok(self.proofs.get(domain).copied().unwrap_or_default());
        }
        // The totals ignore the dates, but are cached by them, so the present moment gets a fresh answer.
        let now = self.api.http.now();
        let stamp = |time: Time| time.to_rfc3339_opts(SecondsFormat::Millis, true);
        let keys = ["instance_accounts", "instance_follows", "instance_followers"];
        let mut body =
            json!({ "keys": keys, "start_at": stamp(now - TimeDelta::days(1)), "end_at": stamp(now) });
        keys.iter().for_each(|key| body[key] = json!({ "domain": domain }));
        let reply = self.api.send(self.api.http.post("/api/v1/admin/measures").json(&body), None).await?;
        let measures: Vec<Value> = if reply.is_success() { reply.json()? } else { Vec::new() };
        let [accounts, follows, followers] = keys.map(|key| {
            measures.iter().find(|measure| measure["key"] == key)?["total"].as_str()?.parse::<u64>().ok()
        });
        // A server that is not recognised counts as all zeros too.
        let recognised = accounts >= Some(1);
        let proof = Proof {
            nobody_there_is_followed: recognised && follows == Some(0),
            nobody_there_follows: recognised && followers == Some(0),
        };
        self.proofs.insert(domain.to_owned(), proof);
        Ok(proof)
    }

    /// How many members are in one of its lists, reading no further than the first page that has any.
    async fn members_in(&self, account: &AdminAccount, list: &str) -> Result<Option<usize>, Failure> {
        let any = |all: &[Profile]| all.iter().any(Profile::is_member);
        let listed = whole(self.api.listed_by(&account.id, list, any).await)?;
        Ok(listed.map(|listed| listed.iter().filter(|profile| profile.is_member()).count()))
    }

    /// Whether an empty list means anything. GoToSocial leaves the flag out unless it is set, but a Mastodon that
    /// leaves it out is not saying.
    async fn shows_lists(&self, account: &AdminAccount) -> Result<bool, Failure> {
        let flag = account.account.hide_collections;
        let hidden = flag.map_or(self.api.software == Software::Mastodon, |flag| flag == Some(true));
        Ok(!hidden && self.api.is_blocked(&account.id).await? == Some(false))
    }

    /// Its own `followers_count` is a worldwide figure that its server claims, and is never used.
    async fn followers(&self, account: &AdminAccount) -> Result<Followers, Failure> {
        Ok(match self.members_in(account, "followers").await? {
            Some(members @ 1..) => Followers::Count(members as u64),
            Some(0) if self.shows_lists(account).await? => Followers::NoneSeen,
            _ => Followers::Unknown,
        })
    }

    /// Following a member, or being answered by one, is dealings. A long or a reported past is not, but it is
    /// reason to doubt that there were none.
    async fn dealings(
        &self,
        account: &AdminAccount,
        reports: &[&AdminReport],
        proof: Proof,
    ) -> Result<Option<bool>, Failure> {
        let follows =
            if proof.nobody_there_follows { Some(0) } else { self.members_in(account, "following").await? };
        if follows > Some(0) {
            return Ok(Some(true));
        }
        let answered = self.answered_by_a_member(account, reports).await?;
        if answered != Some(false) {
            return Ok(answered);
        }
        let long_known = self.api.software == Software::Mastodon
            && first_seen(account).is_none_or(|seen| self.api.http.now() - seen > LONG_KNOWN);
        if long_known || follows.is_none() {
            return Ok(None);
        }
        let earlier = whole(self.api.closed_reports(Some(&account.id), |_| true).await)?;
        Ok(earlier.is_some_and(|reports| reports.is_empty()).then_some(false))
    }

    /// Copies of the reported posts are left out: telling a spammer to go away is no conversation.
    async fn answered_by_a_member(
        &self,
        account: &AdminAccount,
        reports: &[&AdminReport],
    ) -> Result<Option<bool>, Failure> {
        let enough = |all: &[Status]| all.len() >= MAX_POSTS;
        let Some(mut posts) = whole(self.api.listed_by(&account.id, "statuses", enough).await)? else {
            return Ok(None);
        };
        let reported: BTreeSet<PostId> = reports.iter().flat_map(|report| report.post_ids()).collect();
        let words = |status: &Status| comparable_post(&status.to_model());
        let spam: BTreeSet<_> = posts.iter().filter(|post| reported.contains(&post.id)).map(words).collect();
        let has_replies = |post: &Status| post.replies_count > Some(0);
        posts.retain(|post| (post.mentions_a_member() || has_replies(post)) && !spam.contains(&words(post)));
        posts.sort_by_key(|post| (Reverse(has_replies(post)), post.created_at));
        for post in posts.iter().take(MAX_CONVERSATIONS) {
            let replies = self.api.context(&post.id).await?.map(|context| context.descendants);
            let replies: Vec<Status> = items(&replies.unwrap_or_default(), "post", &mut Vec::new());
            if replies
                .iter()
                .any(|reply| reply.account.is_member() && reply.in_reply_to_id.as_ref() == Some(&post.id))
            {
                return Ok(Some(true));
            }
        }
        Ok((!posts.iter().skip(MAX_CONVERSATIONS).any(has_replies)).then_some(false))
    }
}
