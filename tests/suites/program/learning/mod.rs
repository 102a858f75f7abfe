//! The learnt score. Every text here is invented, and model-labelled.

mod advising;
mod commands;
mod lessons;
mod reading;
mod sweeping;

use anteroom_desk::Target;
use anteroom_desk::learning::Advice;
use anteroom_engine::model::CommunityId;
use anteroom_engine::wording::count;
use anteroom_tests::host::Host;
use anteroom_tests::stand_in::TestClock;
use serde_json::{Value, json};

const ADVERT: &str = "Cheap watches, order today at bargains.example";
const QUESTION: &str = "My leeks have rust again, should I mulch them?";

fn advert(n: usize) -> String {
    let offer = ["Cheap", "Genuine", "Discount", "Luxury", "Bargain"][n % 5];
    let goods = ["watches", "pills", "followers", "loans", "handbags", "essays", "coins"][n % 7];
    format!("{offer} {goods}, order {} at shop{n}.example", ["today", "now", "online"][n % 3])
}

fn question(n: usize) -> String {
    let crop = ["leeks", "beans", "onions", "pears", "roses", "marrows", "currants"][n % 7];
    let trouble = ["have rust", "are wilting", "look pale", "have bolted", "got frosted"][n % 5];
    format!("My {crop} {trouble} again, should I {} them?", ["mulch", "water", "prune"][n % 3])
}

/// A stranger's post, which the default policy holds. Its id is its author's.
fn post(author: &str, content: &str) -> Value {
    json!({ "type": "post", "id": author, "author": author, "thread": "t", "content": content })
}

fn with(mut record: Value, more: Value) -> Value {
    record.as_object_mut().unwrap().extend(more.as_object().unwrap().clone());
    record
}

fn report(target: &str, category: &str) -> Value {
    json!({ "type": "report", "id": target, "reporter": "rita", "target": target, "category": category, "posts": [target] })
}

/// Adverts by `s0`, `s1`… in turn with questions by `g0`, `g1`…
fn pairs(how_many: usize) -> Vec<Value> {
    (0..how_many)
        .flat_map(|n| [post(&format!("s{n}"), &advert(n)), post(&format!("g{n}"), &question(n))])
        .collect()
}

fn labelled_pairs(how_many: usize) -> Vec<Value> {
    let label = |(post, label)| with(post, json!({ "label": label }));
    pairs(how_many).into_iter().zip(["spam", "ok"].into_iter().cycle()).map(label).collect()
}

/// An advert by `seller` and a question by `grower`, which no test decides on.
fn newcomers() -> Vec<Value> {
    vec![post("seller", ADVERT), post("grower", QUESTION)]
}

fn lines(records: &[Value]) -> String {
    records.iter().map(|record| format!("{record}\n")).collect()
}

async fn import(host: &Host, community: &str, records: &[Value]) -> CommunityId {
    host.import_file(&host.file("records.jsonl", lines(records)), community, "").await
}

async fn community_of(records: &[Vec<Value>]) -> (Host, CommunityId) {
    let host = Host::new(&TestClock::default()).await;
    let community = import(&host, "Plots", &records.concat()).await;
    (host, community)
}

fn target(community: CommunityId, account: &str) -> Target {
    Target { community, account: account.into() }
}

async fn advice(host: &Host, community: CommunityId, account: &str) -> Advice {
    host.advice(target(community, account)).await.unwrap()
}

async fn score(host: &Host, community: CommunityId, account: &str) -> f64 {
    advice(host, community, account).await.spam_score.expect("no score")
}

async fn assert_learnt(host: &Host, community: CommunityId, spam: usize, good: usize) {
    let summary = host.learning_record(community).await.unwrap().summary;
    let posts = |n: usize, kind: &str| format!(" {}", count(n, &format!("{kind} post")));
    assert!(summary.contains(&format!("{} and{}", posts(spam, "spam"), posts(good, "good"))), "{summary}");
}

/// The score and looks that the queue is sorted and filtered by.
async fn stored(
    host: &Host,
    community: CommunityId,
    account: &str,
) -> Option<anteroom_desk::learning::Score> {
    let store = anteroom_store::Store::open(&host.data_dir()).await.unwrap();
    let cases = store.read().await.unwrap().scored_cases(community, &[account.into()]).await.unwrap();
    store.close().await;
    cases[0].score
}
