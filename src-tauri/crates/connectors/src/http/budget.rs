//! Anteroom's own count of calls, so that it stays within limits that servers do not report. The desk stores
//! what was spent, so a restart forgets nothing.

use crate::Failure;
use anteroom_engine::model::Time;
use serde::{Deserialize, Serialize};
use std::collections::BTreeMap;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

/// The key under which every call is counted.
const ALL: &str = "";

/// At most `calls` in any `seconds`.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Limit {
    /// `None` covers every call. A name covers the calls [`super::Call::counted_in`] it.
    pub bucket: Option<&'static str>,
    pub calls: u32,
    pub seconds: u32,
    /// How many of the calls polling leaves for actions.
    pub reserve: u32,
}

/// By bucket, in Unix seconds.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Spent {
    calls: BTreeMap<String, Vec<i64>>,
    blocked_until: BTreeMap<String, i64>,
    polling_blocked_until: i64,
    latest: i64,
}

#[derive(Debug, Clone, Default)]
pub struct Budget {
    limits: Vec<Limit>,
    spent: Arc<Mutex<Spent>>,
}

impl Budget {
    pub fn new(limits: Vec<Limit>, spent: Spent) -> Self {
        Self { limits, spent: Arc::new(Mutex::new(spent)) }
    }

    pub fn spent(&self) -> Spent {
        self.lock().clone()
    }

    /// The server said to stop: every call, or one bucket's.
    pub fn block(&self, bucket: Option<&str>, until: Time) {
        self.lock().blocked_until.insert(bucket.unwrap_or(ALL).to_owned(), until.timestamp());
    }

    /// The server said that little is left, so keep it for actions.
    pub fn block_polling(&self, until: Time) {
        self.lock().polling_blocked_until = until.timestamp();
    }

    /// How much of its longest limit is used, from 0 to 1, so that polling can slow down in good time. Limits of
    /// under an hour refill too fast to matter.
    pub fn share_used(&self, now: Time) -> f64 {
        let long = self.limits.iter().filter(|limit| limit.bucket.is_none() && limit.seconds >= 3_600);
        let Some(limit) = long.max_by_key(|limit| limit.seconds) else { return 0.0 };
        let since = now.timestamp() - i64::from(limit.seconds);
        let used =
            self.lock().calls.get(ALL).map_or(0, |calls| calls.iter().filter(|at| **at >= since).count());
        used as f64 / f64::from(limit.calls.max(1))
    }

    /// How many more calls polling may make at once.
    pub(crate) fn left_for_polling(&self, now: Time) -> u32 {
        let spent = self.lock();
        let calls = spent.calls.get(ALL).map_or(&[][..], Vec::as_slice);
        let left = self.limits.iter().filter(|limit| limit.bucket.is_none()).map(|limit| {
            let used = calls.iter().filter(|at| now.timestamp() - **at <= i64::from(limit.seconds)).count();
            limit.calls.saturating_sub(limit.reserve).saturating_sub(used as u32)
        });
        left.min().unwrap_or(u32::MAX)
    }

    /// Counts calls that were made before there was a budget, such as while signing in.
    pub fn add(&self, earlier: &Budget) {
        let earlier = earlier.spent().calls.remove(ALL).unwrap_or_default();
        let mut spent = self.lock();
        let calls = spent.calls.entry(ALL.to_owned()).or_default();
        calls.extend(earlier);
        calls.sort_unstable();
    }

    /// For a call that the server counts twice.
    pub(crate) fn count_one_more(&self, now: Time) {
        self.lock().calls.entry(ALL.to_owned()).or_default().push(now.timestamp());
    }

    /// No limit, but a minute's calls are remembered.
    pub fn counting() -> Self {
        Self::new(vec![Limit { bucket: None, calls: u32::MAX, seconds: 60, reserve: 0 }], Spent::default())
    }

    fn lock(&self) -> MutexGuard<'_, Spent> {
        self.spent.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub(super) fn spend(
        &self,
        bucket: Option<&'static str>,
        polling: bool,
        now: Time,
    ) -> Result<(), Failure> {
        let now = now.timestamp();
        let mut spent = self.lock();
        spent.follow_clock(now);
        let time = |seconds| Time::from_timestamp(seconds, 0).unwrap_or_default();
        if let Some(until) = self.free_at(&spent, None, polling, now) {
            return Err(Failure::RateLimited { until: time(until) });
        }
        if let Some(until) = bucket.and_then(|_| self.free_at(&spent, bucket, polling, now)) {
            return Err(Failure::StepLimited { until: time(until) });
        }
        for counted in [None].into_iter().chain(bucket.map(Some)) {
            let longest =
                self.limits.iter().filter(|limit| limit.bucket == counted).map(|limit| limit.seconds).max();
            let calls = spent.calls.entry(counted.unwrap_or(ALL).to_owned()).or_default();
            calls.push(now);
            calls.retain(|at| now - at <= longest.map_or(0, i64::from));
        }
        Ok(())
    }

    /// A call that never left this machine costs nothing.
    pub(super) fn refund(&self, bucket: Option<&'static str>, spent_at: Time) {
        let mut spent = self.lock();
        for name in [ALL].into_iter().chain(bucket) {
            spent.calls.get_mut(name).and_then(|calls| calls.pop_if(|at| *at == spent_at.timestamp()));
        }
    }

    /// When the bucket next has room, if it has none now.
    fn free_at(&self, spent: &Spent, bucket: Option<&str>, polling: bool, now: i64) -> Option<i64> {
        let name = bucket.unwrap_or(ALL);
        let calls = spent.calls.get(name).map_or(&[][..], Vec::as_slice);
        let full_until = self.limits.iter().filter(|limit| limit.bucket == bucket).filter_map(|limit| {
            let allowed = limit.calls.saturating_sub(if polling { limit.reserve } else { 0 }).max(1);
            // One second more, because times are rounded down.
            Some(calls[calls.len().checked_sub(allowed as usize)?] + i64::from(limit.seconds) + 1)
        });
        let told = spent
            .blocked_until
            .get(name)
            .copied()
            .into_iter()
            .chain(polling.then_some(spent.polling_blocked_until));
        full_until.chain(told).max().filter(|until| *until > now)
    }
}

impl Spent {
    /// A clock set back by a year must not block a server for a year, so everything moves back with it.
    fn follow_clock(&mut self, now: i64) {
        let back = (self.latest - now).max(0);
        let times = self.calls.values_mut().flatten().chain(self.blocked_until.values_mut());
        times.chain([&mut self.polling_blocked_until]).for_each(|time| *time -= back);
        self.latest = now;
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const LIMITS: [Limit; 2] = [
        Limit { bucket: None, calls: 3, seconds: 60, reserve: 1 },
        Limit { bucket: Some("comment"), calls: 1, seconds: 600, reserve: 0 },
    ];

    fn at(seconds: i64) -> Time {
        Time::from_timestamp(1_000_000 + seconds, 0).unwrap()
    }

    fn budget() -> Budget {
        Budget::new(LIMITS.into(), Spent::default())
    }

    #[test]
    fn polling_leaves_the_reserve_to_actions() {
        let budget = budget();
        assert_eq!(budget.spend(None, true, at(0)), Ok(()));
        assert_eq!(budget.spend(None, true, at(1)), Ok(()));
        assert_eq!(budget.spend(None, true, at(2)), Err(Failure::RateLimited { until: at(61) }));
        assert_eq!(budget.spend(None, false, at(2)), Ok(()));
        assert_eq!(budget.spend(None, false, at(60)), Err(Failure::RateLimited { until: at(61) }));
        assert_eq!(budget.spend(None, false, at(61)), Ok(()));
    }

    #[test]
    fn a_full_bucket_holds_up_only_its_own_calls() {
        let budget = budget();
        assert_eq!(budget.spend(Some("comment"), false, at(0)), Ok(()));
        assert_eq!(budget.spend(Some("comment"), false, at(1)), Err(Failure::StepLimited { until: at(601) }));
        assert_eq!(budget.spend(None, false, at(1)), Ok(()));
    }

    #[test]
    fn what_was_spent_survives_a_restart() {
        let before = budget();
        before.block(None, at(500));
        let stored = serde_json::to_string(&before.spent()).unwrap();
        let after = Budget::new(LIMITS.into(), serde_json::from_str(&stored).unwrap());
        assert_eq!(after.spend(None, false, at(1)), Err(Failure::RateLimited { until: at(500) }));
    }

    #[test]
    fn a_clock_set_back_does_not_lengthen_a_wait() {
        let budget = budget();
        (0..3).for_each(|_| budget.spend(None, false, at(0)).unwrap());
        assert_eq!(budget.spend(None, false, at(-90_000)), Err(Failure::RateLimited { until: at(-89_939) }));
    }
}
