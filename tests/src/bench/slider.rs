//! A slider update against the same counts by one SQL query.

use anteroom_desk::Desk;
use anteroom_engine::model::CommunityId;
use anteroom_engine::policy::Policy;
use serde_json::json;
use sqlx::ConnectOptions;
use sqlx::sqlite::SqliteConnectOptions;
use std::path::Path;
use std::time::{Duration, Instant};

/// Where the age slider is put, in days. Two are typed values between its stops.
const POSITIONS: [f64; 11] = [0.25, 0.5, 1.0, 2.0, 3.0, 4.5, 8.0, 14.0, 30.0, 90.0, 365.0];
/// The query is slow, so it runs at every fifth position.
const QUERY_EVERY: usize = 5;

#[derive(Debug, Clone, Copy)]
pub struct SliderTimes {
    pub posts: u32,
    /// Reading the history, once, when the screen opens.
    pub index: Duration,
    /// The median of the window's own call, as JSON in and out: counts, histograms, curve and changed posts.
    pub update: Duration,
    pub slowest_update: Duration,
    /// The median of the query, which gives the five counts alone.
    pub sql: Duration,
}

impl SliderTimes {
    pub fn times_faster(&self) -> f64 {
        self.sql.as_secs_f64() / self.update.as_secs_f64()
    }
}

fn median(mut times: Vec<Duration>) -> Duration {
    times.sort();
    times[times.len() / 2]
}

/// Moves the age slider of the community's saved policy. Panics if the slider and the query disagree.
pub async fn measure(desk: &Desk, community: CommunityId, database: &Path) -> SliderTimes {
    let mut sql = SqliteConnectOptions::new().filename(database).read_only(true).connect().await.unwrap();
    let mut policy: Policy = desk.community_settings(community).await.unwrap().policy;
    policy.gate.enabled = true;
    let started = Instant::now();
    desk.read_history(community).await.unwrap();
    let index = started.elapsed();

    let (mut updates, mut queries, mut posts) = (Vec::new(), Vec::new(), 0);
    for (step, days) in POSITIONS.into_iter().enumerate() {
        policy.gate.min_account_age_days = days;
        let started = Instant::now();
        let arguments = json!({ "community": community, "policy": policy, "limit_percent": 2 });
        let answer = desk.call("try_policy", arguments).await.unwrap();
        updates.push(started.elapsed());
        if step % QUERY_EVERY != 0 {
            continue;
        }
        let gate = &policy.gate;
        let query = sqlx::query_as(include_str!("slider.sql")).bind(community.0).bind(gate.min_age_seconds());
        let query =
            query.bind(gate.check_reputation.then_some(gate.min_reputation)).bind(gate.exempt_comments);
        let query = query
            .bind(gate.trust_email_verified)
            .bind(gate.trust_phone_verified)
            .bind(policy.approval.enabled);
        let started = Instant::now();
        let by_sql: (u32, u32, u32, u32, u32) = query.fetch_one(&mut sql).await.unwrap();
        queries.push(started.elapsed());
        let by_slider = ["posts", "held", "spam_caught", "spam_missed", "ok_held"]
            .map(|name| &answer["posts"]["counts"][name]);
        assert_eq!(json!(by_slider), json!(by_sql), "the slider and the query disagree at {days} days");
        posts = by_sql.0;
    }
    let slowest_update = *updates.iter().max().unwrap();
    SliderTimes { posts, index, update: median(updates), slowest_update, sql: median(queries) }
}
