//! Whether people here have had dealings with a remote account. A moderator sees its posts and their threads as
//! any member would, through their own mutes, blocks and filters, so every gap leaves the answer unknown.

use super::Software;
use super::api::items;
use super::entities::Profile;
use super::past::EARLIER_REPORTS;
use super::safeguards::{Lookout, Suspect, readable};
use super::status::Status;
use crate::Failure;
use anteroom_engine::model::{AccountId, Time};
use anteroom_engine::text::Likeness;
use chrono::TimeDelta;
use std::cmp::Reverse;

/// An account that this server has known for longer may have dealings that no list shows any more.
const LONG_KNOWN: TimeDelta = TimeDelta::days(30);
const MAX_POSTS: usize = 200;
const MAX_CONVERSATIONS: usize = 3;

/// Mastodon's ids begin with the millisecond at which it first saw the account, which, unlike `created_at`,
/// the other server cannot choose. Ids from before that scheme decode to 1970, and are indeed old.
fn first_seen(id: &AccountId) -> Option<Time> {
    Time::from_timestamp_millis(id.0.parse::<i64>().ok()? >> 16)
}

impl Lookout<'_> {
    /// Following a person here, or being answered by one, is dealings. A long or a reported past is not, but it is
    /// reason to doubt that there were none.
    pub async fn dealings(
        &mut self,
        suspect: &Suspect,
        follows_nobody: bool,
    ) -> Result<Option<bool>, Failure> {
        let follows = match follows_nobody {
            true => Some(0),
            false => self.count_in(suspect, "following", Profile::is_a_person_here).await?,
        };
        if follows > Some(0) {
            return Ok(Some(true));
        }
        let answered = self.was_answered(suspect).await?;
        if answered != Some(false) {
            return Ok(answered);
        }
        let long_known = self.api.software == Software::Mastodon
            && first_seen(&suspect.id).is_none_or(|seen| self.api.http.now() - seen > LONG_KNOWN);
        if long_known || follows.is_none() {
            return Ok(None);
        }
        match self.api.closed_reports_on(&suspect.id, EARLIER_REPORTS).await {
            Ok(earlier) => {
                let never_reported = earlier.items.is_empty() && earlier.set_aside.is_empty();
                self.earlier_reports = Some(earlier.items);
                Ok(never_reported.then_some(false))
            }
            Err(Failure::Refused(_)) => Ok(None),
            Err(failure) => Err(failure),
        }
    }

    /// The reported posts and their copies are left out: telling a spammer to go away is no conversation.
    async fn was_answered(&mut self, suspect: &Suspect) -> Result<Option<bool>, Failure> {
        let enough = |all: &[Status]| all.len() >= MAX_POSTS;
        let Some(listing) = readable(self.api.listed_by(&suspect.id, "statuses", enough).await)? else {
            return Ok(None);
        };
        self.posts = listing.items;
        let mut all_seen = listing.whole && self.lists_every_post(suspect, &self.posts).await?;
        let is_spam = |post: &Status| {
            let likeness = Likeness::of(&post.to_model());
            suspect.reported.contains(&post.id) || suspect.evidence.iter().any(|spam| spam.same_as(&likeness))
        };
        let has_replies = |post: &Status| post.replies_count > Some(0);
        let mut posts: Vec<&Status> = self.posts.iter().collect();
        posts.retain(|post| (post.mentions_a_member() || has_replies(post)) && !is_spam(post));
        posts.sort_by_key(|post| (Reverse(has_replies(post)), post.created_at));
        for post in posts.iter().take(MAX_CONVERSATIONS) {
            match self.has_an_answer(post).await? {
                Some(true) => return Ok(Some(true)),
                answered => all_seen &= answered.is_some(),
            }
        }
        Ok((all_seen && !posts.iter().skip(MAX_CONVERSATIONS).any(|post| has_replies(post))).then_some(false))
    }

    /// Mastodon shows all its public posts or, across a block, none. GoToSocial drops single ones too, and counts
    /// those that it holds.
    async fn lists_every_post(&self, suspect: &Suspect, listed: &[Status]) -> Result<bool, Failure> {
        Ok(match (self.api.software, listed.first()) {
            (Software::Mastodon, Some(_)) => true,
            (Software::Mastodon, None) => self.api.is_blocked(&suspect.id).await? == Some(false),
            (Software::GoToSocial, Some(post)) => post.account.statuses_count <= Some(listed.len() as i64),
            (Software::GoToSocial, None) => false,
        })
    }

    /// A thread leaves out whoever is limited, muted by the moderator or in a block with them, but the post's count
    /// of replies does not.
    async fn has_an_answer(&self, post: &Status) -> Result<Option<bool>, Failure> {
        let Some(context) = self.api.context(&post.id).await? else { return Ok(None) };
        let mut replies: Vec<Status> = items(&context.descendants, "post", &mut Vec::new());
        replies.retain(|reply| reply.in_reply_to_id.as_ref() == Some(&post.id));
        let mut by_people = replies.iter().filter(|reply| reply.account.is_a_person_here());
        if by_people.clone().any(|reply| reply.is_open() && post.is_open()) {
            return Ok(Some(true));
        }
        // Mastodon counts only the replies that anyone may read.
        let counted =
            replies.iter().filter(|reply| reply.is_open() || self.api.software == Software::GoToSocial);
        let all_seen = post.replies_count.is_some_and(|count| count <= counted.count() as i64);
        // An exchange that is not public gives no standing, and is no proof of a stranger either.
        Ok((all_seen && by_people.next().is_none()).then_some(false))
    }
}
