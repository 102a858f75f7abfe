//! Cuts a stretch of time into the equal bars of a chart. Days are UTC.

use anteroom_engine::model::Time;
use chrono::{NaiveTime, TimeDelta};

const MOST_DAILY_BARS: i64 = 45;
const MOST_BARS: i64 = 53;

#[derive(Debug, Clone, Copy)]
pub(super) struct Calendar {
    pub start: Time,
    pub days_each: u32,
    bars: usize,
}

impl Calendar {
    /// From the start of `first`'s day to the end of `last`'s. The last bar may reach further.
    pub fn covering(first: Time, last: Time) -> Self {
        let start = first.min(last).date_naive().and_time(NaiveTime::MIN).and_utc();
        let days = (last - start).num_days() + 1;
        let each = if days <= MOST_DAILY_BARS { 1 } else { 7 * (1 + (days - 1) / (7 * MOST_BARS)) };
        Self { start, days_each: each as u32, bars: (1 + (days - 1) / each) as usize }
    }

    pub fn starts(self) -> impl Iterator<Item = Time> {
        (0..self.bars as i64).map(move |bar| self.start + TimeDelta::days(bar * i64::from(self.days_each)))
    }

    /// `None` before the start. A time after the end is a server's clock running fast, and goes in the last bar.
    pub fn bar(self, time: Time) -> Option<usize> {
        let bar = (time - self.start).num_days() / i64::from(self.days_each);
        (time >= self.start).then_some((bar as usize).min(self.bars - 1))
    }
}
