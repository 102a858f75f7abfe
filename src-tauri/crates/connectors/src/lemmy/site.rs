//! `GET /site`: which Lemmy this is, and its rate limits.

use super::api::{Api, Error, NOT_THERE, Result};
use super::moderator::Filters;
use crate::http::{Http, Limit};
use crate::{Failure, Server};
use anteroom_engine::text::shorten;
use chrono::TimeDelta;
use serde::{Deserialize, Serialize};
use serde_json::{Value, json};
use std::collections::BTreeMap;

/// The budget's bucket for new comments.
pub(super) const COMMENTS: &str = "comments";

/// Stored in the details of a server and of a login.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub(super) struct Details {
    /// The last number of 0.19.x.
    pub patch: u32,
    pub admin: bool,
    /// A bot account that hides bots cannot list its own comments.
    pub hidden_from_itself: bool,
    /// Profiles then leave out NSFW topics, and no parameter overrides that.
    pub hides_nsfw: bool,
    pub filters: Filters,
    /// The names of the account's communities, by id.
    pub moderates: BTreeMap<i64, String>,
    /// Of a topic and of a comment, on signing in.
    pub highest_ids: [Option<i64>; 2],
    /// The address that the server gives as its own, which need not be the one that was typed.
    pub home: Option<String>,
    pub rates: Rates,
}

/// Despite its name, each `_per_second` is the length of the window.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub(super) struct Rates {
    message: u32,
    message_per_second: u32,
    comment: u32,
    comment_per_second: u32,
    register: u32,
    register_per_second: u32,
}

impl Default for Rates {
    fn default() -> Self {
        Self {
            message: 180,
            message_per_second: 60,
            comment: 6,
            comment_per_second: 600,
            register: 10,
            register_per_second: 3600,
        }
    }
}

impl Rates {
    /// Lemmy counts by IP address, so a sixth of each limit is left to the moderator's own browser.
    pub fn limits(&self) -> Vec<Limit> {
        let share = |calls: u32| (calls - calls / 6).max(1);
        let calls = share(self.message);
        vec![
            Limit { bucket: None, calls, seconds: self.message_per_second, reserve: calls / 3 },
            Limit {
                bucket: Some(COMMENTS),
                calls: share(self.comment),
                seconds: self.comment_per_second,
                reserve: 0,
            },
        ]
    }

    /// Long enough for the several calls of a step, since buckets refill gradually.
    pub fn general_wait(&self) -> TimeDelta {
        refill(30, self.message, self.message_per_second)
    }

    pub fn comment_wait(&self) -> TimeDelta {
        refill(1, self.comment, self.comment_per_second)
    }

    pub fn login_wait(&self) -> TimeDelta {
        refill(1, self.register, self.register_per_second)
    }
}

fn refill(wanted: u32, calls: u32, window: u32) -> TimeDelta {
    let seconds = i64::from(window) * i64::from(wanted.min(calls)) / i64::from(calls.max(1));
    TimeDelta::seconds(seconds.min(86_400) + 1)
}

impl Details {
    pub fn of(stored: &Value) -> Self {
        Self::deserialize(stored).unwrap_or_default()
    }

    /// Lemmy 1.0 still answers sign-in and `/site` on v3, and would look connected while moderating nothing.
    pub fn of_site(site: &Value, host: &str) -> Result<Self, Failure> {
        let version = site["version"].as_str().unwrap_or_default();
        let mut numbers =
            version.trim_start_matches('v').split(['.', '-', '+']).map(|n| n.parse::<u32>().ok());
        let problem = match [(); 3].map(|()| numbers.next().flatten()) {
            [Some(0), Some(19), Some(patch)] => {
                let rates = Rates::deserialize(&site["site_view"]["local_site_rate_limit"]);
                let home = site["site_view"]["site"]["actor_id"].as_str().map(str::to_owned);
                return Ok(Self { patch, home, rates: rates.unwrap_or_default(), ..Self::default() });
            }
            [Some(0), Some(..19), _] => "which is too old",
            [Some(_), Some(_), _] => {
                "and Lemmy 1.0 moved moderation to a new API that Anteroom does not speak yet"
            }
            _ => "which is no version that Anteroom knows",
        };
        Err(Failure::Refused(format!(
            "{host} runs Lemmy {}, {problem}. Anteroom works with Lemmy 0.19",
            shorten(version, 40)
        )))
    }
}

pub(super) fn server(http: &Http, site: &Value, details: &Details) -> Server {
    Server {
        platform: "lemmy".into(),
        software: format!("Lemmy {}", shorten(site["version"].as_str().unwrap_or_default(), 40)),
        base: http.base().clone(),
        details: json!(details),
    }
}

pub(super) async fn probe(http: &Http) -> Result<Option<Server>, Failure> {
    let site: Value = http.get("/api/v3/site").send().await?.json().unwrap_or_default();
    if site["error"] == "rate_limit_error" {
        return Err(Failure::RateLimited { until: http.now() + Rates::default().general_wait() });
    }
    if !(site["site_view"].is_object() && site["version"].is_string()) {
        return Ok(None);
    }
    Ok(Some(server(http, &site, &Details::of_site(&site, http.host())?)))
}

/// A call that has vanished may mean that the server was upgraded since it was connected.
pub(super) async fn explain(api: &Api, error: Error) -> Failure {
    if error.is(NOT_THERE)
        && let Ok(site) = api.get("/site", json!({})).await
        && let Err(upgraded) = Details::of_site(&site.body, api.http.host())
    {
        return upgraded;
    }
    error.into()
}
