//! A wave of reports on a Mastodon that takes as long as a real one, and keeps to its rate limits. The times are
//! the simulated server's. A test and the benchmark share it.

use crate::host::Host;
use crate::stand_in::mastodon::{Mastodon, Version};
use crate::stand_in::{StandIn, TestClock};
use anteroom_engine::model::CommunityId;
use chrono::TimeDelta;
use std::sync::{Arc, Mutex};
use std::time::Duration;

/// With these a report costs the server 0.17 s.
const POSTS_A_REPORT: usize = 6;

pub struct Wave {
    pub server: Mastodon,
    pub host: Host,
    pub community: CommunityId,
    pub member: String,
    /// Each on an account of its own, oldest first.
    pub reports: Vec<String>,
}

pub struct FirstSync {
    /// Since it began, at each call and at its end: how many cases the queue had.
    pub progress: Vec<(TimeDelta, u32)>,
    pub reports_built: u32,
}

impl FirstSync {
    pub fn time_until(&self, cases: u32) -> Option<TimeDelta> {
        self.progress.iter().find(|(_, shown)| *shown >= cases).map(|(after, _)| *after)
    }
}

impl Wave {
    /// Connected, and not yet synced.
    pub async fn of(reports: usize) -> Self {
        let clock = TestClock::default();
        let server = Mastodon::start(&clock, Version::V4_6);
        let host = Host::with(&clock, |options| options.timeout = Duration::from_secs(30)).await;
        let (member, community) = (server.add_member("ada"), host.connect(&server).await);
        let mut wave = Self { server, host, community, member, reports: Vec::new() };
        wave.grow(reports);
        wave.server.keep_time();
        wave.server.take_reports_built();
        wave
    }

    pub fn grow(&mut self, reports: usize) {
        for _ in 0..reports {
            let spammer = self.server.add_stranger(&format!("coins{}", self.reports.len()));
            let post = |_| self.server.add_post(&spammer, None, "Double your coins by morning");
            let posts: Vec<_> = (0..POSTS_A_REPORT).map(post).collect();
            self.reports.push(self.server.report_posts(&self.member, &posts, "spam"));
        }
    }

    pub async fn cases(&self) -> u32 {
        self.host.overview().await.unwrap().open_cases
    }

    pub async fn first_sync(&self) -> FirstSync {
        let (progress, began) = (Arc::new(Mutex::new(Vec::new())), self.host.clock.now());
        let (noted, desk) = (progress.clone(), self.host.desk.clone());
        self.server.wire().before_each(move || {
            let (noted, desk) = (noted.clone(), desk.clone());
            Box::pin(async move {
                let cases = desk.overview().await.unwrap().open_cases;
                noted.lock().unwrap().push((desk.now() - began, cases));
            })
        });
        self.host.sync_once(self.community).await;
        self.server.wire().before_each(|| Box::pin(async {}));
        let mut progress = progress.lock().unwrap().clone();
        progress.push((self.host.clock.now() - began, self.cases().await));
        FirstSync { progress, reports_built: self.server.take_reports_built() }
    }

    /// A minute passes, and the background loop polls. Returns how many reports the server built.
    pub async fn poll(&self) -> u32 {
        self.host.clock.advance(TimeDelta::seconds(61));
        self.host.run_due().await.unwrap();
        self.server.take_reports_built()
    }

    /// How many polls it takes for the queue to have this many cases, if no more than `at_most`.
    pub async fn polls_until(&self, cases: u32, at_most: u32) -> Option<u32> {
        for polls in 1..=at_most {
            self.poll().await;
            if self.cases().await == cases {
                return Some(polls);
            }
        }
        None
    }
}
