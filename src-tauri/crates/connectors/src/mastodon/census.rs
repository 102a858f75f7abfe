//! Mastodon's own counts of the follows between its members and another server. They come from its table of
//! follows, so no block, mute or hidden list plays a part. Requests to follow are not in that table.

use super::api::Api;
use crate::Failure;
use anteroom_engine::model::{Domain, Follows, Time};
use chrono::{SecondsFormat, TimeDelta};
use serde::Deserialize;
use serde_json::{Value, json};
use std::collections::HashMap;
use std::sync::Arc;
use tokio::sync::Mutex;

/// About 1.5 MB. With more followed accounts than this on one server, the rest stay uncounted.
const MAX_ROWS: u64 = 20_000;
const RANKING_LASTS: TimeDelta = TimeDelta::minutes(5);

/// For a whole server. `None` where Mastodon would not say.
#[derive(Clone, Copy, Default)]
pub(super) struct Totals {
    /// By members, of accounts there.
    pub follows: Option<u64>,
    /// Of members, by accounts there.
    pub followers: Option<u64>,
}

/// A server's most followed accounts.
#[derive(Default)]
pub(super) struct Ranking {
    /// By username in lower case.
    followers: HashMap<String, u64>,
    /// It was cut off among the accounts that nobody follows.
    rest_have_none: bool,
    /// It could not be had this time.
    pub failed: bool,
}

/// By server, each with the total of follows that it was made for, and when.
pub(super) type Rankings = Mutex<HashMap<String, (u64, Time, Arc<Ranking>)>>;

#[derive(Deserialize)]
struct Dimension {
    data: Vec<Row>,
}

#[derive(Deserialize)]
struct Row {
    key: String,
    value: String,
}

impl Ranking {
    fn of(rows: &[Row], limit: u64) -> Option<Self> {
        let (mut followers, mut last) = (HashMap::<String, u64>::new(), None);
        for row in rows {
            let count: u64 = row.value.parse().ok()?;
            let known = followers.entry(row.key.to_lowercase()).or_default();
            (*known, last) = (count.max(*known), Some(count));
        }
        // A shorter list has every account there, so one that it lacks goes by another name.
        Some(Self { followers, rest_have_none: rows.len() as u64 == limit && last == Some(0), failed: false })
    }

    pub fn followers_of(&self, username: &str) -> Option<u64> {
        self.followers.get(&username.to_lowercase()).copied().or(self.rest_have_none.then_some(0))
    }
}

impl Api {
    /// `None` if it is refused.
    async fn metrics(
        &self,
        path: &str,
        keys: &[&str],
        about: Value,
        limit: Option<u64>,
    ) -> Result<Option<Value>, Failure> {
        // The answers ignore the dates, but are cached by them, so the present moment gets a fresh one.
        let now = self.http.now();
        let stamp = |time: Time| time.to_rfc3339_opts(SecondsFormat::Millis, true);
        let mut body =
            json!({ "keys": keys, "start_at": stamp(now - TimeDelta::days(1)), "end_at": stamp(now) });
        keys.iter().for_each(|key| body[key] = about.clone());
        limit.into_iter().for_each(|limit| body["limit"] = limit.into());
        let reply = self.send(self.http.post(path).json(&body), None).await?;
        reply.is_success().then(|| reply.json()).transpose()
    }

    /// The accounts there, the follows of them, and their follows of members.
    async fn measures(&self, about: Value) -> Result<[Option<u64>; 3], Failure> {
        if !self.details().measures {
            return Ok([None; 3]);
        }
        let keys = ["instance_accounts", "instance_follows", "instance_followers"];
        let measures = self.metrics("/api/v1/admin/measures", &keys, about, None).await?.unwrap_or_default();
        Ok(keys.map(|key| {
            let measure = measures.as_array()?.iter().find(|measure| measure["key"] == key)?;
            measure["total"].as_str()?.parse().ok()
        }))
    }

    pub async fn totals(&self, server: &str) -> Result<Totals, Failure> {
        // Any value of "include_subdomains" is true, even "false".
        let [accounts, follows, followers] = self.measures(json!({ "domain": server })).await?;
        // A server that is not recognised counts as all zeros too.
        Ok(if accounts >= Some(1) { Totals { follows, followers } } else { Totals::default() })
    }

    /// With its subdomains, as a block has it.
    pub async fn follows(&self, server: &Domain) -> Result<Option<Follows>, Failure> {
        let [_, follows, followers] =
            self.measures(json!({ "domain": server, "include_subdomains": true })).await?;
        Ok(follows.zip(followers).map(|(follows, followers)| Follows::new(follows, followers)))
    }

    /// It is slow for a large server, so it is asked for again in a round only if the total of `follows` has moved.
    pub async fn ranking(&self, server: &str, follows: u64) -> Result<Arc<Ranking>, Failure> {
        let (mut rankings, now) = (self.rankings.lock().await, self.http.now());
        if let Some((total, at, ranking)) = rankings.get(server)
            && *total == follows
            && now - *at < RANKING_LASTS
        {
            return Ok(ranking.clone());
        }
        // One row more than there are follows reaches an account that has none, or the end.
        let limit = follows.saturating_add(1).min(MAX_ROWS);
        let ranking = match self
            .metrics(
                "/api/v1/admin/dimensions",
                &["instance_accounts"],
                json!({ "domain": server }),
                Some(limit),
            )
            .await
        {
            Ok(answer) => {
                let dimension = answer.and_then(|answer| Dimension::deserialize(&answer[0]).ok());
                dimension.and_then(|dimension| Ranking::of(&dimension.data, limit)).unwrap_or_default()
            }
            Err(Failure::Unsure(_)) => Ranking { failed: true, ..Ranking::default() },
            Err(failure) => return Err(failure),
        };
        let ranking = Arc::new(ranking);
        rankings.insert(server.to_owned(), (follows, now, ranking.clone()));
        Ok(ranking)
    }
}
