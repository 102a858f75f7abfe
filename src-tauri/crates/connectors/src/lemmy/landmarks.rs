//! When things really arrived. Another server can claim any date, but ids are our own server's and only go
//! up, so a row came between the dated rows on either side of it. Our own users' rows and our polls are those.

use super::rows::{Kind, time_of};
use anteroom_engine::model::Time;
use chrono::TimeDelta;
use serde::{Deserialize, Serialize};
use serde_json::Value;
use std::collections::BTreeMap;

/// How long a post must have stood for its author to have standing, or to start as approved.
pub(super) const STANDING: TimeDelta = TimeDelta::days(7);
/// How far two servers' clocks may differ.
pub(super) const SKEW: TimeDelta = TimeDelta::minutes(5);

/// The earliest and the latest that a row can have arrived.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub(super) struct Arrival {
    pub after: Time,
    pub by: Time,
}

#[derive(Debug, Clone, Copy, Serialize, Deserialize)]
struct Mark {
    /// This id and all below it had been given out by then.
    given_by: Time,
    /// No higher id had been seen until then.
    highest_until: Time,
}

/// One of the server's counters.
#[derive(Debug, Clone, Default, Serialize, Deserialize)]
#[serde(default)]
pub(super) struct Counter {
    marks: BTreeMap<i64, Mark>,
    /// The highest id on connecting. Where that was not noted, the first poll stands in.
    on_connecting: Option<i64>,
    #[serde(skip)]
    highest_seen: i64,
}

#[derive(Debug, Clone, Default, Serialize, Deserialize)]
#[serde(default)]
pub(super) struct Landmarks {
    topics: Counter,
    comments: Counter,
    pub people: Counter,
}

impl Counter {
    fn below(&self, id: i64) -> Option<&Mark> {
        self.marks.range(..id).next_back().map(|(_, mark)| mark)
    }

    /// `date` is given only if it is our own server's. Of two that are out of order, as after an import, the
    /// one that would make rows older is dropped.
    pub fn note(&mut self, id: i64, date: Option<Time>) {
        self.highest_seen = self.highest_seen.max(id);
        let Some(at) = date.filter(|at| self.below(id).is_none_or(|mark| mark.highest_until <= *at)) else {
            return;
        };
        while let Some((&higher, _)) =
            self.marks.range(id.saturating_add(1)..).next().filter(|(_, mark)| mark.given_by < at)
        {
            self.marks.remove(&higher);
        }
        let mark = self.marks.entry(id).or_insert(Mark { given_by: at, highest_until: at });
        mark.given_by = mark.given_by.min(at);
    }

    pub fn arrival(&self, id: i64, now: Time) -> Arrival {
        let by = self.marks.range(id..).next().map_or(now, |(_, mark)| mark.given_by.min(now));
        Arrival { after: self.below(id).map(|mark| mark.highest_until.min(by)).unwrap_or_default(), by }
    }

    pub fn was_there_on_connecting(&self, id: i64) -> bool {
        self.on_connecting.is_none_or(|highest| id <= highest)
    }

    /// `read_to` is how far the list of these rows has been read, if there is such a list.
    fn end_poll(&mut self, read_to: Option<Time>, connected_at: Time, now: Time) {
        // A clock that ran ahead must not keep everything new until then.
        self.marks.retain(|_, mark| mark.given_by <= now + SKEW);
        let highest = self.marks.keys().fold(self.highest_seen, |highest, id| highest.max(*id));
        let highest_until = self.below(highest).map(|mark| mark.highest_until).unwrap_or_default();
        let mark = self.marks.entry(highest).or_insert(Mark { given_by: now, highest_until });
        mark.highest_until = mark.highest_until.max(read_to.unwrap_or_default());
        if self.on_connecting.is_none() && self.highest_seen > 0 {
            self.on_connecting = Some(highest);
        }
        self.thin_out(connected_at, now);
    }

    /// Keeps the last mark of each recent hour and day, and the last before each date that decides trust.
    fn thin_out(&mut self, connected_at: Time, now: Time) {
        let period = |at: Time| {
            let unit = match (now - at).num_days() {
                ..1 => at.timestamp() / 3_600,
                1..10 => at.timestamp() / 86_400,
                _ => 0,
            };
            (unit, at <= connected_at, at <= connected_at - STANDING)
        };
        let last: BTreeMap<_, _> = self.marks.iter().map(|(id, mark)| (period(mark.given_by), *id)).collect();
        self.marks.retain(|id, mark| last[&period(mark.given_by)] == *id);
    }
}

impl Landmarks {
    /// With the highest ids of a topic and a comment on connecting.
    pub fn new([topic, comment]: [Option<i64>; 2]) -> Self {
        let counter = |on_connecting| Counter { on_connecting, ..Counter::default() };
        Self { topics: counter(topic), comments: counter(comment), people: Counter::default() }
    }

    pub fn of(&self, kind: Kind) -> &Counter {
        if kind == Kind::Topic { &self.topics } else { &self.comments }
    }

    /// The counters are the whole server's, so a row from any list and any community will do.
    pub fn learn(&mut self, row: &Value) {
        let counters =
            [("post", &mut self.topics), ("comment", &mut self.comments), ("creator", &mut self.people)];
        for (key, counter) in counters {
            let Some(id) = row[key]["id"].as_i64() else { continue };
            counter.note(id, time_of(&row[key]["published"]).filter(|_| row[key]["local"] == true));
        }
    }

    /// With how far the feeds of topics and of comments have been read.
    pub fn end_poll(&mut self, [topics, comments]: [Option<Time>; 2], connected_at: Time, now: Time) {
        self.topics.end_poll(topics, connected_at, now);
        self.comments.end_poll(comments, connected_at, now);
        self.people.end_poll(None, connected_at, now);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn minute(n: i64) -> Time {
        Time::from_timestamp(1_800_000_000 + n * 60, 0).unwrap()
    }

    #[test]
    fn a_year_of_polls_keeps_few_marks_and_every_arrival_within_its_bounds() {
        let mut counter = Counter::default();
        let polls = 365 * 24 * 2;
        for id in 1..=polls {
            let now = minute(id * 30);
            counter.note(id, (id % 7 == 0).then_some(now));
            counter.end_poll(Some(now), minute(0), now);
        }
        assert!(counter.marks.len() <= 40, "{}", counter.marks.len());
        for id in 1..=polls {
            let Arrival { after, by } = counter.arrival(id, minute(polls * 30));
            assert!((after..=by).contains(&minute(id * 30)), "{id}");
            assert!(id < polls - 48 * 8 || by - after <= TimeDelta::days(1), "{id}");
        }
    }
}
