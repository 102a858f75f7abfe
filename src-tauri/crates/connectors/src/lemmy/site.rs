//! `GET /site`: which Lemmy this is, and its rate limits.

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

/// The API that the server moderates through: v3 in Lemmy 0.19, and v4 in 1.0.
#[derive(Debug, Clone, Copy, Default, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub(super) enum Wire {
    #[default]
    V3,
    V4,
}

impl Wire {
    pub fn other(self) -> Self {
        if self == Self::V3 { Self::V4 } else { Self::V3 }
    }
}

/// Stored in the details of a server and of a login.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub(super) struct Details {
    pub wire: Wire,
    /// The last number of 0.19.x.
    pub patch: u32,
    pub admin: bool,
    /// The server's id for itself.
    pub instance: i64,
    /// A bot account that hides bots cannot list its own comments.
    pub hidden_from_itself: bool,
    /// 0.19's profiles then leave out NSFW topics, and 1.0's lists the comments on them. No parameter overrides that.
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
    #[serde(alias = "message_max_requests")]
    message: u32,
    #[serde(alias = "message_interval_seconds")]
    message_per_second: u32,
    #[serde(alias = "comment_max_requests")]
    comment: u32,
    #[serde(alias = "comment_interval_seconds")]
    comment_per_second: u32,
    #[serde(alias = "register_max_requests")]
    register: u32,
    #[serde(alias = "register_interval_seconds")]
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

    /// In 1.0 nothing refills until the window ends.
    pub fn login_window(&self) -> TimeDelta {
        refill(1, 1, self.register_per_second)
    }
}

fn refill(wanted: u32, calls: u32, window: u32) -> TimeDelta {
    let seconds = i64::from(window) * i64::from(wanted.min(calls)) / i64::from(calls.max(1));
    TimeDelta::seconds(seconds.min(86_400) + 1)
}

impl Details {
    /// It is a 0.19 from before this one.
    pub fn is_before(&self, patch: u32) -> bool {
        self.wire == Wire::V3 && self.patch < patch
    }

    pub fn of(stored: &Value) -> Self {
        Self::deserialize(stored).unwrap_or_default()
    }

    pub fn of_site(site: &Value, host: &str) -> Result<Self, Failure> {
        let version = site["version"].as_str().unwrap_or_default();
        let mut numbers =
            version.trim_start_matches('v').split(['.', '-', '+']).map(|n| n.parse::<u32>().ok());
        let known = |wire, patch| {
            let rates = Rates::deserialize(&site["site_view"]["local_site_rate_limit"]).unwrap_or_default();
            let home = site["site_view"]["site"]["actor_id"].as_str().map(str::to_owned);
            Ok(Self { wire, patch, home, rates, ..Self::default() })
        };
        let problem = match [(); 3].map(|()| numbers.next().flatten()) {
            [Some(0), Some(19), Some(patch)] => return known(Wire::V3, patch),
            [Some(1), Some(_), _] => return known(Wire::V4, 0),
            [Some(0), Some(..19), _] => "which is too old",
            [Some(2..), Some(_), _] => "which is too new",
            _ => "which is no version that Anteroom knows",
        };
        Err(Failure::Refused(format!(
            "{host} runs Lemmy {}, {problem}. Anteroom works with Lemmy 0.19 and 1.0",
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

/// 1.0 keeps this one call of API v3, so one question tells both apart.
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
