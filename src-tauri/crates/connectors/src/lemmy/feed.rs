//! The two moderator feeds, newest first. Lemmy has no "since", so each poll reads back to the last one.

use super::api::{Answer, Api, Error, Result};
use super::landmarks::SKEW;
use super::paging::PAGE;
use super::rows::{Kind, time_of};
use crate::Failure;
use crate::http::MAX_PAGES;
use anteroom_engine::model::Time;
use chrono::TimeDelta;
use serde::{Deserialize, Serialize};
use serde_json::{Value, json};

pub(super) const OVERLAP: TimeDelta = TimeDelta::minutes(10);
/// The `Date` of an answer is rounded down.
const ROUNDING: TimeDelta = TimeDelta::seconds(2);
/// A post from another server keeps its own date, so one that arrives late lands deep in the feed.
const SWEEP: TimeDelta = TimeDelta::days(1);
const HISTORY: TimeDelta = TimeDelta::days(90);
/// The most pages spent on history or a sweep.
const DEEP_PAGES: usize = 20;

#[derive(Debug, Clone, Default, Serialize, Deserialize)]
#[serde(default)]
pub(super) struct Feed {
    /// Everything published before this has been read, apart from late arrivals.
    pub read_to: Option<Time>,
    pub top_id: i64,
    /// Read back to this as well, within [`DEEP_PAGES`].
    deeper: Option<Time>,
    /// A reading that was interrupted, so that a backlog larger than the rate limit still ends.
    under_way: Option<Place>,
}

#[derive(Debug, Clone, Default, Serialize, Deserialize)]
#[serde(default)]
struct Place {
    pages_read: usize,
    /// Those of them that held nothing but dates in the future.
    pages_ahead: usize,
    page_cursor: Option<String>,
    #[serde(skip)]
    was_last: bool,
    began_at: Option<Time>,
    top_id: i64,
}

/// How a reading ended.
pub(super) struct Reach {
    /// It got back to the last poll.
    pub caught_up: bool,
    /// The feed has no more.
    pub to_the_end: bool,
    /// How many pages of rows dated in the future it had to get past.
    pub pages_ahead: usize,
}

impl Feed {
    /// A newly connected community needs everything since then, and some history.
    pub fn rewind(&mut self, connected_at: Time) {
        let read_to = Some(self.read_to.map_or(connected_at, |time| time.min(connected_at)));
        *self = Self { read_to, top_id: 0, deeper: Some(connected_at - HISTORY), under_way: None };
    }

    /// Its cursor means nothing to another version.
    pub fn lose_place(&mut self) {
        self.under_way = None;
    }

    /// The last day, or else whatever the dates: a backdated or undeleted post can be anywhere.
    pub fn sweep(&mut self, whatever_the_dates: bool) {
        let last_day = self.read_to.map(|time| time - SWEEP);
        if self.under_way.is_none() {
            self.deeper = self.deeper.or(if whatever_the_dates { Some(Time::UNIX_EPOCH) } else { last_day });
        }
    }

    /// Adds to `rows` even if it then fails.
    pub async fn read(&mut self, api: &Api, kind: Kind, rows: &mut Vec<Value>) -> Result<Reach> {
        let mut place = self.under_way.take().unwrap_or_default();
        let outcome = self.read_from(&mut place, api, kind, rows).await;
        let outcome = outcome.map(|caught_up| Reach {
            caught_up,
            to_the_end: place.was_last,
            pages_ahead: place.pages_ahead,
        });
        match &outcome {
            Ok(_) => {
                let read_to = place.began_at.or(self.read_to);
                *self = Self { read_to, top_id: self.top_id.max(place.top_id), ..Self::default() };
            }
            Err(Error::Failed(Failure::RateLimited { .. } | Failure::Offline(_))) => {
                self.under_way = Some(place)
            }
            // The page cursor may name a topic that has been purged since, so start again.
            Err(_) => {}
        }
        outcome
    }

    async fn read_from(
        &self,
        place: &mut Place,
        api: &Api,
        kind: Kind,
        rows: &mut Vec<Value>,
    ) -> Result<bool> {
        let word = kind.word();
        while place.pages_read < MAX_PAGES {
            let rows_expected = place.pages_read > 0 || self.top_id > 0 || self.deeper.is_some();
            let (answer, page) = read_page(api, kind, place, rows_expected).await?;
            // Pinned topics come first whatever their age.
            let sorted = || page.iter().filter(|row| row[word]["featured_local"] != true);
            // A topic keeps its place when an edit rewrites its date, and its counts keep the first date.
            let dated = if kind == Kind::Topic { "counts" } else { word };
            let times = || sorted().filter_map(|row| time_of(&row[dated]["published"]));
            let top_id = sorted().filter_map(|row| row[word]["id"].as_i64()).max();
            let reaches = |time: Time| times().next_back().is_some_and(|oldest| oldest < time);
            // Rows that came with a date in the future stay on top, so known ids alone prove nothing.
            let nothing_new = top_id.is_some_and(|id| id <= self.top_id);
            let caught_up = self
                .read_to
                .is_some_and(|time| reaches(time - OVERLAP) || (nothing_new && reaches(time + ROUNDING)));
            let ahead = top_id.is_some() && !reaches(answer.sent_at.unwrap_or(api.http.now()) + SKEW);
            let pages_ahead = place.pages_ahead + usize::from(ahead);
            let deep_enough =
                place.pages_read + 1 >= DEEP_PAGES + pages_ahead || self.deeper.is_none_or(reaches);
            let next = answer.next_page();
            let last = page.len() < PAGE || (has_cursors(api, kind) && next.is_none());
            let began_at = answer.sent_at.or(times().max().map(|newest| newest.min(api.http.now())));
            rows.extend(page);
            *place = Place {
                pages_read: place.pages_read + 1,
                pages_ahead,
                page_cursor: next,
                was_last: last,
                began_at: place.began_at.or(began_at),
                top_id: place.top_id.max(top_id.unwrap_or_default()),
            };
            if last || (caught_up && deep_enough) {
                return Ok(true);
            }
        }
        Ok(false)
    }
}

pub(super) async fn first_page(api: &Api, kind: Kind) -> Result<Vec<Value>> {
    Ok(read_page(api, kind, &Place::default(), true).await?.1)
}

/// With a token that is dead, or that Lemmy fails to check just then, the feeds are a visitor's: no comments,
/// and in 0.19 every community's topics. Either would pass for the end.
async fn read_page(
    api: &Api,
    kind: Kind,
    place: &Place,
    rows_expected: bool,
) -> Result<(Answer, Vec<Value>)> {
    let read = async || -> Result<_> {
        let mut answer = api.get(&format!("/{}/list", kind.word()), query(api, kind, place)).await?;
        let page = answer.take_list(&format!("{}s", kind.word()))?;
        Ok((answer, page))
    };
    let (answer, page) = read().await?;
    let moderates = &api.details.moderates;
    let foreign =
        |row: &Value| row["community"]["id"].as_i64().is_some_and(|id| !moderates.contains_key(&id));
    if (page.is_empty() && rows_expected) || (!moderates.is_empty() && page.iter().any(foreign)) {
        api.check_token().await?;
        return read().await;
    }
    Ok((answer, page))
}

fn has_cursors(api: &Api, kind: Kind) -> bool {
    api.is_v4() || kind == Kind::Topic
}

/// Naming a community would cancel `ModeratorView`, and the moderator's own blocks would hide rows.
fn query(api: &Api, kind: Kind, place: &Place) -> Value {
    let mut query = json!({ "type_": "ModeratorView", "sort": "New", "limit": PAGE });
    if !has_cursors(api, kind) {
        query["page"] = (place.pages_read + 1).into();
    }
    if kind == Kind::Topic {
        for shown in ["show_nsfw", "show_read", "show_hidden"] {
            query[shown] = true.into();
        }
    }
    if let Some(cursor) = &place.page_cursor {
        query["page_cursor"] = cursor.as_str().into();
    }
    query
}
