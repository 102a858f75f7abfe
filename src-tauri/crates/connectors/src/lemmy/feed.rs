//! The two moderator feeds, newest first. Lemmy has no "since", so each poll reads back to the last one.

use super::api::{Api, Error, PAGE, Result};
use super::rows::{Kind, time_of};
use crate::Failure;
use crate::http::MAX_PAGES;
use anteroom_engine::model::Time;
use chrono::TimeDelta;
use serde::{Deserialize, Serialize};
use serde_json::{Value, json};

const OVERLAP: TimeDelta = TimeDelta::minutes(10);
/// A post from another server keeps its own date, so one that arrives late lands deep in the feed.
const SWEEP: TimeDelta = TimeDelta::days(1);
const HISTORY: TimeDelta = TimeDelta::days(90);
/// The most pages spent on history or a sweep.
const DEEP_PAGES: usize = 20;

#[derive(Debug, Clone, Default, Serialize, Deserialize)]
#[serde(default)]
pub(super) struct Feed {
    /// Everything published before this has been read, apart from late arrivals.
    read_to: Option<Time>,
    top_id: i64,
    /// Read back to this as well, within [`DEEP_PAGES`].
    deeper: Option<Time>,
    /// A reading that was interrupted, so that a backlog larger than the rate limit still ends.
    under_way: Option<Place>,
}

#[derive(Debug, Clone, Default, Serialize, Deserialize)]
#[serde(default)]
struct Place {
    pages_read: usize,
    page_cursor: Option<String>,
    began_at: Option<Time>,
    top_id: i64,
}

impl Feed {
    /// A newly connected community needs everything since then, and some history.
    pub fn rewind(&mut self, connected_at: Time) {
        let read_to = Some(self.read_to.map_or(connected_at, |time| time.min(connected_at)));
        *self = Self { read_to, top_id: 0, deeper: Some(connected_at - HISTORY), under_way: None };
    }

    pub fn sweep(&mut self) {
        if self.under_way.is_none() {
            self.deeper = self.deeper.or(self.read_to.map(|time| time - SWEEP));
        }
    }

    /// Adds to `rows` even if it then fails. Returns whether it got back to the last poll.
    pub async fn read(&mut self, api: &Api, kind: Kind, rows: &mut Vec<Value>) -> Result<bool> {
        let mut place = self.under_way.take().unwrap_or_default();
        let outcome = self.read_from(&mut place, api, kind, rows).await;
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
            let mut answer = api.get(&format!("/{word}/list"), query(kind, place)).await?;
            let page = answer.take_list(&format!("{word}s"))?;
            // Pinned topics come first whatever their age.
            let items = || page.iter().map(|row| &row[word]).filter(|item| item["featured_local"] != true);
            let times = || items().filter_map(|item| time_of(&item["published"]));
            let top_id = items().filter_map(|item| item["id"].as_i64()).max();
            let reaches = |time: Time| times().next_back().is_some_and(|oldest| oldest < time);
            let caught_up = self.read_to.is_some_and(|time| reaches(time - OVERLAP))
                || top_id.is_some_and(|id| id <= self.top_id);
            let deep_enough = place.pages_read + 1 >= DEEP_PAGES || self.deeper.is_none_or(reaches);
            let next = answer.body["next_page"].as_str().map(str::to_owned);
            let last = page.len() < PAGE || (kind == Kind::Topic && next.is_none());
            let began_at = answer.sent_at.or(times().max().map(|newest| newest.min(api.http.now())));
            // A token that dies meanwhile gets an empty page, which would pass for the end.
            if page.is_empty() && (place.pages_read > 0 || self.top_id > 0) {
                api.check_token().await?;
            }
            rows.extend(page);
            *place = Place {
                pages_read: place.pages_read + 1,
                page_cursor: next,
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

/// Naming a community would cancel `ModeratorView`, and the moderator's own blocks would hide rows.
fn query(kind: Kind, place: &Place) -> Value {
    let mut query = json!({ "type_": "ModeratorView", "sort": "New", "limit": PAGE });
    if kind == Kind::Comment {
        query["page"] = (place.pages_read + 1).into();
        return query;
    }
    for shown in ["show_nsfw", "show_read", "show_hidden"] {
        query[shown] = true.into();
    }
    if let Some(cursor) = &place.page_cursor {
        query["page_cursor"] = cursor.as_str().into();
    }
    query
}
