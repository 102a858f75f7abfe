//! Backtests, phrases, the report graph and insights, through the desk.

mod backtest;
mod insights;
mod marks;
mod phrases;
mod reports;

use anteroom_engine::model::CommunityId;
use anteroom_tests::host::Host;
use anteroom_tests::stand_in::TestClock;
use chrono::TimeDelta;
use serde_json::{Value, json};

struct Town {
    host: Host,
    id: CommunityId,
}

/// A record's `created_at` is given as a number of hours ago.
async fn town(name: &str, policy: &str, records: impl IntoIterator<Item = Value>) -> Town {
    let host = Host::new(&TestClock::default()).await;
    let line = |mut record: Value| {
        if let Some(hours) = record["created_at"].as_i64() {
            record["created_at"] = json!(host.now() - TimeDelta::hours(hours));
        }
        format!("{record}\n")
    };
    let archive = host.file("town.jsonl", records.into_iter().map(line).collect::<String>());
    Town { id: host.import_file(&archive, name, policy).await, host }
}

fn account(id: &str, hours_ago: i64) -> Value {
    json!({ "type": "account", "id": id, "created_at": hours_ago, "reputation": 50 })
}

fn stranger(id: &str) -> Value {
    json!({ "type": "account", "id": id, "created_at": 5, "reputation": 0, "local": false,
            "local_followers": 0, "local_interactions": false })
}

fn post(id: &str, author: &str, content: &str, label: Option<&str>) -> Value {
    json!({ "type": "post", "id": id, "author": author, "created_at": 1, "content": content, "label": label })
}

fn report(id: &str, reporter: &str, target: &str, posts: &[&str]) -> Value {
    json!({ "type": "report", "id": id, "reporter": reporter, "target": target, "category": "spam",
            "posts": posts, "created_at": 1 })
}

/// Two members report a stranger for a known phrase, and the autopilot marks it.
async fn town_on_autopilot() -> Town {
    let records = [
        account("ada", 900),
        account("bo", 900),
        stranger("bot"),
        post("p1", "bot", "Buy cheap watches today", None),
        report("r1", "ada", "bot", &["p1"]),
        report("r2", "bo", "bot", &["p1"]),
    ];
    let town = town("Town", "[reports]\nphrases = ['buy cheap watches']", records).await;
    town.host.set(town.id, &["autopilot.suspend=true"]).await;
    town.host.settle(town.id).await;
    assert_eq!(town.host.queued(town.id).await, Vec::<String>::new());
    town
}

async fn last_decision(host: &Host) -> anteroom_engine::model::DecisionId {
    host.journal(Default::default()).await.unwrap()[0].decision
}
