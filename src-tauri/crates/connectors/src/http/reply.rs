//! A server's answer, read whole.

use crate::Failure;
use anteroom_engine::model::{SetAside, Time};
use chrono::{DateTime, TimeDelta};
use reqwest::header::HeaderMap;
use serde::de::DeserializeOwned;
use serde_json::Value;

/// No real post, account or report comes near this.
const MAX_ITEM_BYTES: usize = 2 << 20;
const DEFAULT_WAIT: TimeDelta = TimeDelta::seconds(60);
const LONGEST_WAIT: TimeDelta = TimeDelta::hours(25);

pub struct Reply {
    pub status: u16,
    host: String,
    headers: HeaderMap,
    body: Vec<u8>,
}

impl Reply {
    pub(super) fn new(host: &str, status: u16, headers: HeaderMap, body: Vec<u8>) -> Self {
        Self { status, host: host.to_owned(), headers, body }
    }

    pub fn is_success(&self) -> bool {
        (200..300).contains(&self.status)
    }

    pub fn header(&self, name: &str) -> Option<&str> {
        self.headers.get(name)?.to_str().ok()
    }

    /// A page from a proxy in front of the server says nothing about what the server did, whatever its status.
    pub fn is_web_page(&self) -> bool {
        self.body.trim_ascii_start().starts_with(b"<")
    }

    pub fn json<T: DeserializeOwned>(&self) -> Result<T, Failure> {
        serde_json::from_slice(&self.body).map_err(|error| {
            let Self { host, status, .. } = self;
            Failure::Unsure(match self.is_web_page() {
                true => format!("{host} answered with a web page (status {status}) instead of data"),
                // Serde's own message quotes the value, which may be a token or an e-mail address.
                false => format!(
                    "{host} sent an answer (status {status}) that is unreadable at column {}",
                    error.column()
                ),
            })
        })
    }

    /// When a rate limit lifts. `Retry-After` is in seconds, and `X-RateLimit-Reset` is a time by the server's
    /// clock, which `Date` relates to ours.
    pub fn retry_at(&self, now: Time) -> Time {
        let after =
            self.header("retry-after").and_then(|text| TimeDelta::try_seconds(text.trim().parse().ok()?));
        let reset = self.header("x-ratelimit-reset").and_then(|text| DateTime::parse_from_rfc3339(text).ok());
        let sent = self.header("date").and_then(|text| DateTime::parse_from_rfc2822(text).ok());
        let wait = after.or(reset.map(|reset| reset.to_utc() - sent.map_or(now, |sent| sent.to_utc())));
        now + wait.unwrap_or(DEFAULT_WAIT).clamp(TimeDelta::seconds(1), LONGEST_WAIT)
    }

    /// Reads a list item by item, so that one malformed or enormous item is set aside and the rest go on.
    /// `name` says which item it was, such as "report 41".
    pub fn items<T: DeserializeOwned>(
        list: &[Value],
        name: impl Fn(&Value) -> String,
        set_aside: &mut Vec<SetAside>,
    ) -> Vec<T> {
        let mut items = Vec::with_capacity(list.len());
        for item in list {
            let cause = match T::deserialize(item) {
                _ if item.to_string().len() > MAX_ITEM_BYTES => {
                    format!("it is larger than {} MB", MAX_ITEM_BYTES >> 20)
                }
                Ok(read) => {
                    items.push(read);
                    continue;
                }
                Err(error) if error.to_string().starts_with("missing field") => format!("it has a {error}"),
                Err(_) => "one of its fields is not of the expected type".into(),
            };
            set_aside.push(SetAside {
                item: anteroom_engine::text::shorten(&name(item), 80),
                cause,
                url: None,
            });
        }
        items
    }
}
