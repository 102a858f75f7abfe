//! What a call costs: its place in the allowances, and the server's time.

use super::paging::CURSORS;
use super::world::{MODERATOR, World};
use crate::stand_in::{Request, Response};
use anteroom_engine::model::Time;
use chrono::TimeDelta;
use std::cell::Cell;

/// Measured on Mastodon 4.6.5, in milliseconds. A report with six posts comes to 0.17 s.
const REPORT_MS: i64 = 50;
const POST_MS: i64 = 20;
/// Assumed, for the round trip.
const CALL_MS: i64 = 50;
/// An answer that would take longer never comes.
const PATIENCE: TimeDelta = TimeDelta::seconds(30);

/// Its name, its calls, and its period in seconds.
type Allowance = (&'static str, u32, i64);
const ALL: Allowance = ("all", 300, 300);
const APPS: Allowance = ("apps", 5, 600);
const PAGING: Allowance = ("paging", 300, 900);
const DELETING: Allowance = ("deleting", 30, 1800);

#[derive(Default)]
pub struct Load {
    pub reports_built: Cell<u32>,
    /// Of the call that is being answered.
    work_ms: Cell<i64>,
    /// How many times longer than usual everything takes, less one.
    pub strain: i64,
    /// The clock moves on while the server works. It always does during a time-out.
    pub keeps_time: bool,
    /// Till then the first moderator's other apps spend all of the narrower allowances.
    pub other_apps_until: Option<Time>,
}

impl Load {
    pub fn build_report(&self) {
        self.reports_built.set(self.reports_built.get() + 1);
        self.work_ms.set(self.work_ms.get() + REPORT_MS);
    }

    pub fn build_post(&self) {
        self.work_ms.set(self.work_ms.get() + POST_MS);
    }
}

impl World {
    /// Lets the time pass that the answer took, without sleeping. GoToSocial's has not been measured.
    pub fn charge(&self) -> Result<(), Response> {
        let work = if self.is_gotosocial() { 0 } else { self.load.work_ms.take() };
        let took = TimeDelta::milliseconds((CALL_MS + work) * (self.load.strain + 1));
        if took > PATIENCE {
            self.clock.advance(PATIENCE);
            return Err(Response::text(504, "text/html", "<html><body>Gateway Time-out</body></html>"));
        }
        if self.load.keeps_time {
            self.clock.advance(took);
        }
        Ok(())
    }

    /// The tightest allowance that applies: its size, its use, and when it starts again.
    pub fn count(&mut self, request: &Request) -> Option<(u32, u32, Time)> {
        request.path.strip_prefix("/api/")?;
        let paged = CURSORS.iter().any(|cursor| request.param(cursor).is_some());
        let mastodon = !self.is_gotosocial();
        let token = request.header("authorization").unwrap_or_default().trim_start_matches("Bearer ");
        // The narrower allowances are a person's, and all their apps spend them.
        let person = self.tokens.get(token).map_or(String::new(), |token| token.owner.to_string());
        let allowances = [
            (ALL, token, true),
            (PAGING, &person, mastodon && paged),
            (APPS, "", mastodon && request.path == "/api/v1/apps"),
            (
                DELETING,
                &person,
                mastodon && request.method == "DELETE" && request.path.contains("/statuses/"),
            ),
        ];
        let applying = allowances.into_iter().filter(|(.., applies)| *applies);
        let counted = applying.map(|(allowance, caller, _)| self.spend(allowance, caller));
        counted.min_by_key(|(limit, used, _)| i64::from(*limit) - i64::from(*used))
    }

    fn spend(&mut self, (name, limit, seconds): Allowance, caller: &str) -> (u32, u32, Time) {
        let period = self.now().timestamp() / seconds;
        let other_apps = [PAGING.0, DELETING.0].contains(&name)
            && caller == MODERATOR.to_string()
            && self.load.other_apps_until > Some(self.now());
        let spent = self.calls.entry(format!("{name} {caller}")).or_default();
        *spent =
            (period, if spent.0 == period { spent.1 } else { 0 }.max(if other_apps { limit } else { 0 }) + 1);
        let limit = if self.rate_limit_lifted { 1_000_000 } else { limit };
        (limit, spent.1, Time::from_timestamp((period + 1) * seconds, 0).unwrap())
    }
}
