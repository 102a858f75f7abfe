//! When a wave came, and from what kind of account.

use anteroom_engine::model::Time;
use anteroom_engine::wording::{count, span};
use serde::Serialize;
use std::cmp::Reverse;
use std::collections::BTreeMap;
use ts_rs::TS;

const BARS: usize = 24;
const MAX_SERVERS: usize = 4;
const DAY: i64 = 86_400;
const AGES: [(i64, &str); 4] = [
    (DAY, "Under a day"),
    (7 * DAY, "Under a week"),
    (90 * DAY, "Under 3 months"),
    (i64::MAX, "Over 3 months"),
];

#[derive(Debug, Clone, PartialEq, Serialize, TS)]
pub struct WaveTimeline {
    pub from: Time,
    pub to: Time,
    /// That length of time, in words.
    pub span: String,
    /// The dated posts in each of some equal steps.
    pub bars: Vec<u32>,
}

#[derive(Debug, Clone, PartialEq, Serialize, TS)]
pub struct WaveShare {
    pub label: String,
    pub accounts: u32,
}

pub(super) fn timeline(times: &[Time]) -> Option<WaveTimeline> {
    let (from, to) = (*times.iter().min()?, *times.iter().max()?);
    let seconds = (to - from).num_seconds();
    let mut bars = vec![0; BARS];
    for at in times {
        bars[((*at - from).num_seconds() * BARS as i64 / (seconds + 1)) as usize] += 1;
    }
    Some(WaveTimeline { from, to, span: span(seconds), bars })
}

/// From ages in seconds.
pub(super) fn ages(ages: impl Iterator<Item = Option<i64>>) -> Vec<WaveShare> {
    let mut bands = BTreeMap::<usize, u32>::new();
    for age in ages {
        let band = age.and_then(|age| AGES.iter().position(|(limit, _)| age < *limit));
        *bands.entry(band.unwrap_or(AGES.len())).or_default() += 1;
    }
    let label = |band| AGES.get(band).map_or("Unknown", |(_, label): &(i64, &str)| label).to_owned();
    bands.into_iter().map(|(band, accounts)| WaveShare { label: label(band), accounts }).collect()
}

pub(super) fn servers(servers: impl Iterator<Item = String>) -> Vec<WaveShare> {
    let mut counts = BTreeMap::<String, u32>::new();
    servers.for_each(|server| *counts.entry(server).or_default() += 1);
    let mut shares: Vec<_> =
        counts.into_iter().map(|(label, accounts)| WaveShare { label, accounts }).collect();
    shares.sort_by_key(|share| Reverse(share.accounts));
    if shares.len() > MAX_SERVERS {
        let rest = shares.split_off(MAX_SERVERS - 1);
        let accounts = rest.iter().map(|share| share.accounts).sum();
        shares.push(WaveShare { label: count(rest.len(), "other server"), accounts });
    }
    shares
}
