//! The dates that Anteroom gives to posts and accounts from other servers. A claimed date is kept wherever it
//! earns its sender nothing that the ids do not bear out.

use super::landmarks::{Arrival, SKEW, STANDING};
use super::rows::{Content, Kind, Person};
use super::survey::Survey;
use anteroom_engine::model::{Post, Time};
use chrono::TimeDelta;

const ARRIVED_AFTER: &str = "arrived_after";
const ARRIVED_BY: &str = "arrived_by";
/// How long an honest post may take to get here and still keep its own date.
const IN_TRANSIT: TimeDelta = TimeDelta::minutes(10);

/// Noted on a post from another server, because a reread has no landmarks.
pub(super) fn arrival(post: &Post) -> Option<Arrival> {
    let time = |name| post.handles.get(name)?.parse().ok();
    Some(Arrival { after: time(ARRIVED_AFTER)?, by: time(ARRIVED_BY)? })
}

pub(super) fn has_stood(post: &Post, now: Time) -> bool {
    let here_since = post.created_at.map(|at| arrival(post).map_or(at, |arrival| arrival.by.max(at)));
    here_since.is_some_and(|since| now - since >= STANDING)
}

fn believable(claim: Time, arrival: Arrival, joined: Option<Time>, connected_at: Time) -> Time {
    if arrival.by <= connected_at && claim < connected_at {
        let approves = |date: Time| connected_at - date >= STANDING;
        let unproven = approves(claim) && !approves(arrival.by);
        return if unproven { arrival.by.min(connected_at - TimeDelta::seconds(1)) } else { claim };
    }
    let (earliest, latest) = (arrival.after.max(connected_at), arrival.by.max(connected_at));
    match (connected_at.max(earliest - IN_TRANSIT)..=latest + SKEW).contains(&claim) {
        true => claim,
        // The earliest, because the gate measures an account's age at its post.
        false => earliest.max(joined.unwrap_or_default().min(latest)),
    }
}

impl Survey<'_> {
    /// Sets the post's date, and whether it is history.
    pub fn date(&self, post: &mut Post, content: &Content) {
        let state = content.state();
        let cached = self.cached_post(&post.id).filter(|cached| cached.created_at.is_some());
        let mut arrival = cached.and_then(arrival);
        let mut date = state.local.then_some(state.published);
        if let Some(watched) = self.watched.filter(|_| !state.local) {
            let counter = self.landmarks.of(content.item().kind);
            let Arrival { mut after, mut by } = counter.arrival(state.id, self.api.http.now());
            if counter.was_there_on_connecting(state.id) {
                by = by.min(watched.connected_at);
            } else if by > watched.connected_at {
                after = after.max(watched.connected_at);
            }
            let known = arrival.unwrap_or(Arrival { after, by });
            let bounds = arrival.insert(Arrival { after: known.after, by: known.by.min(by) });
            let joined = self.people.get(&state.creator_id).map(|person| person.published);
            date = Some(believable(state.published, *bounds, joined, watched.connected_at));
        }
        if state.local && content.item().kind == Kind::Topic && self.api.is_v4() && cached.is_none() {
            // It may have been scheduled, which only a pull can tell.
            let now = self.api.http.now();
            if self.watched.is_none() {
                date = None;
            } else if self.listed.has_missed(state) {
                (date, arrival) = (Some(now), Some(Arrival { after: now, by: now }));
            }
        }
        if let Some(Arrival { after, by }) = arrival {
            post.handles.insert(ARRIVED_AFTER.into(), after.to_rfc3339());
            post.handles.insert(ARRIVED_BY.into(), by.to_rfc3339());
        }
        post.created_at = cached.and_then(|cached| cached.created_at).or(date);
        // What a reread cannot date is only evidence until a pull has dated it.
        post.history = cached.is_some_and(|cached| cached.history)
            || post.created_at.is_none_or(|at| self.watched.is_some_and(|watched| at < watched.connected_at));
    }

    /// An id tells when our server first heard of an account, which may be years after it was made. So an age
    /// that the id does not bear out is unknown rather than short: a person looks, and no rule calls them new.
    pub fn joined(&self, person: &Person) -> Option<Time> {
        let (now, newcomer) = (self.api.http.now(), TimeDelta::try_seconds(self.watched?.newcomer_seconds)?);
        let known_since = self.landmarks.people.arrival(person.id, now).by;
        let claim = person.published.min(known_since);
        let gated = self.posts_by(person.id).into_iter().filter(|post| !post.history);
        let first_post = gated.filter_map(|post| post.created_at).min();
        let borne_out =
            first_post.unwrap_or(now) - known_since >= newcomer || known_since - claim <= IN_TRANSIT;
        let gains_nothing = first_post.is_some_and(|at| at - claim < newcomer);
        (borne_out || gains_nothing).then_some(claim)
    }
}
