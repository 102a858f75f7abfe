//! A small local community that several test files share.

use anteroom_engine::model::CommunityId;
use anteroom_tests::host::Host;
use anteroom_tests::stand_in::TestClock;
use serde_json::json;

pub const POLICY: &str = "[approval]\nenabled = true\n";

/// In the thread `beans`, `newt` and `deals` are held between two members, and `deals` is reported.
pub fn archive() -> String {
    let post = |id: &str, author: &str, minute: i64, content: &str| json!({ "type": "post", "id": id, "author": author, "thread": "beans", "created_at": 1_790_000_000 + minute * 60, "content": content });
    let records = [
        json!({ "type": "account", "id": "olive", "approval": "approved" }),
        json!({ "type": "account", "id": "oscar", "approval": "approved" }),
        json!({ "type": "account", "id": "newt", "name": "Newt Gardener", "created_at": 1_789_990_000, "reputation": 0 }),
        json!({ "type": "account", "id": "deals", "created_at": 1_789_999_000, "reputation": 0 }),
        post("b1", "olive", 0, "Which beans climb best?"),
        post("b2", "newt", 1, "Scarlet runners, on hazel poles."),
        post("b3", "deals", 2, "Cheap watches at watches.example"),
        post("b4", "oscar", 3, "Borlotti, if you have the sun."),
        json!({ "type": "report", "id": "r1", "reporter": "olive", "target": "deals", "category": "spam", "posts": ["b3"] }),
    ];
    records.map(|record| format!("{record}\n")).concat()
}

pub async fn garden() -> (Host, CommunityId) {
    planted(Host::new(&TestClock::default()).await).await
}

pub async fn planted(host: Host) -> (Host, CommunityId) {
    let community = host.import_file(&host.file("garden.jsonl", archive()), "Garden", POLICY).await;
    (host, community)
}
