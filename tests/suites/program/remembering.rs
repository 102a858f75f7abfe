//! What outlasts an import, an export and an update: dismissals, edits to review, and never an old rule's verdict.

use anteroom_desk::{DecideRequest, QueueQuery, StepState, ThreadQuery};
use anteroom_engine::model::CommunityId;
use anteroom_engine::outcome::Outcome;
use anteroom_engine::plan::Intent;
use anteroom_tests::host::Host;
use anteroom_tests::stand_in::{Kind, TestClock};
use serde_json::{Value, json};

const ADVERT: &str = "My guide to pruning quince trees is finally in print";

async fn import(host: &Host, community: &str, records: &[Value]) -> CommunityId {
    let lines: String = records.iter().map(|record| format!("{record}\n")).collect();
    host.import_file(&host.file("records.jsonl", lines), community, "").await
}

/// A new community made from an export of this one.
async fn exported(host: &Host, community: CommunityId) -> CommunityId {
    let path = host.file("export.jsonl", "");
    host.export_to(community, path.clone()).await.unwrap();
    host.import_file(&path, "Copy", "").await
}

fn adverts(text: &str) -> Vec<Value> {
    let post = |n| json!({"type": "post", "id": format!("p{n}"), "author": "writer", "content": text});
    let writer = json!({"type": "account", "id": "writer", "local": false, "verified": false,
        "local_followers": 0, "local_interactions": false});
    (0..4).map(post).chain([writer]).collect()
}

fn reports(by: [&str; 2]) -> Vec<Value> {
    let report = |name| {
        let posts = ["p0", "p1", "p2", "p3"];
        let report = json!({"type": "report", "id": name, "reporter": name, "target": "writer", "category": "spam", "posts": posts});
        [json!({"type": "account", "id": name}), report]
    };
    by.into_iter().flat_map(report).collect()
}

async fn outcome(host: &Host, community: CommunityId) -> Outcome {
    host.case_of(community, "writer").await.case.unwrap().assessment.unwrap().outcome
}

#[tokio::test]
async fn dismissed_posts_are_no_evidence_until_they_are_edited() {
    let host = Host::new(&TestClock::default()).await;
    let first = [adverts(ADVERT), reports(["ann", "bob"])].concat();
    let orchard = import(&host, "Orchard", &first).await;
    assert_eq!(outcome(&host, orchard).await, Outcome::Suspend);
    host.act(orchard, "writer", Intent::Dismiss).await;
    import(&host, "Orchard", &[first, reports(["cat", "dan"])].concat()).await;
    let copy = exported(&host, orchard).await;
    for community in [orchard, copy] {
        assert_eq!(outcome(&host, community).await, Outcome::Review);
        let why = host.case_of(community, "writer").await.case.unwrap().why;
        assert!(why.contains("4 reported posts were judged harmless before"), "{why}");
    }
    for name in ["Orchard", "Copy"] {
        let community = import(&host, name, &adverts(&format!("{ADVERT}!"))).await;
        assert_eq!(outcome(&host, community).await, Outcome::Suspend, "{name}");
    }
}

#[tokio::test]
async fn undoing_a_dismissal_makes_its_posts_evidence_again() {
    let host = Host::new(&TestClock::default()).await;
    let orchard = import(&host, "Orchard", &[adverts(ADVERT), reports(["ann", "bob"])].concat()).await;
    host.undo(host.act(orchard, "writer", Intent::Dismiss).await).await.unwrap();
    host.settle(orchard).await;
    assert_eq!(outcome(&host, orchard).await, Outcome::Suspend);
}

#[tokio::test]
async fn an_edit_that_waits_for_review_survives_an_export() {
    let host = Host::new(&TestClock::default()).await;
    let ago = |days: i64| host.clock.now().timestamp() - days * 86_400;
    let account = |id, days| json!({"type": "account", "id": id, "created_at": ago(days), "reputation": 50});
    let post = |id, by, days, text| json!({"type": "post", "id": id, "author": by, "created_at": ago(days), "content": text});
    let posts = |text| ["passed", "approved", "regular"].map(|by| post(by, by, 1, text));
    let accounts = [account("passed", 20), account("approved", 2), account("regular", 900)];
    let old = [post("old", "regular", 300, "Quinces want a sheltered wall.")];
    let orchard =
        import(&host, "Orchard", &[&accounts[..], &old, &posts("Prune it in winter.")].concat()).await;
    host.act(orchard, "approved", Intent::Approve).await;
    import(&host, "Orchard", &posts("Homework done for you overnight")).await;
    for community in [orchard, exported(&host, orchard).await] {
        assert_eq!(host.queued(community).await, ["approved", "passed"]);
        host.act(community, "approved", Intent::Approve).await;
        assert_eq!(host.queued(community).await, ["passed"]);
    }
}

/// Changes the stored data as an earlier release would have left it, and starts again.
async fn update_from(host: &mut Host, earlier: &'static str) {
    let address = format!("sqlite:{}", host.data_dir().join("anteroom.db").display());
    let pool = sqlx::SqlitePool::connect(&address).await.unwrap();
    for change in [earlier, "DELETE FROM settings WHERE key = 'rules version'"] {
        assert!(sqlx::query(change).execute(&pool).await.unwrap().rows_affected() > 0, "{change}");
    }
    pool.close().await;
    host.restart().await;
}

#[tokio::test]
async fn stored_cases_are_worked_out_again_when_the_rules_have_changed() {
    let mut host = Host::new(&TestClock::default()).await;
    import(&host, "Orchard", &[adverts(ADVERT), reports(["ann", "bob"])].concat()).await;
    let before = host.queue(Default::default()).await.unwrap();
    update_from(&mut host, "UPDATE cases SET data = json_set(data, '$.why', 'An old rule said so.')").await;
    assert_eq!(host.queue(Default::default()).await.unwrap(), before);
}

#[tokio::test]
async fn a_waiting_automatic_step_is_judged_by_the_new_rules() {
    for evidence_stands in [true, false] {
        let mut s = crate::conformance::Setting::on(Kind::Lemmy).await;
        let (reporters, spammer) = (s.with_autopilot().await, s.server.add_stranger("deals"));
        s.floods(&spammer, &reporters);
        // The ban goes out, and the removals are left waiting.
        s.server.wire().set_faults(|request| {
            let limited = anteroom_tests::stand_in::Response::json(429, json!({"error": "rate_limit_error"}));
            request.path.ends_with("/remove").then_some(anteroom_tests::stand_in::Fault::Instead(limited))
        });
        s.host.sync_once(s.community).await;
        assert!(s.server.is_sanctioned(&spammer));
        let earlier = match evidence_stands {
            true => "UPDATE posts SET data = data",
            false => "UPDATE posts SET data = json_set(data, '$.content', 'Good morning!')",
        };
        update_from(&mut s.host, earlier).await;
        let next = s.host.outbox().await.unwrap().remove(0).delivery.unwrap();
        assert_eq!(next.state, if evidence_stands { StepState::Waiting } else { StepState::Conflict });
        assert!(
            next.conflict.is_none_or(|conflict| conflict.explanation.starts_with("The rules have changed"))
        );
    }
}

#[tokio::test]
async fn a_communitys_language_is_kept_and_leaves_a_changed_template_alone() {
    let mut host = Host::new(&TestClock::default()).await;
    let (orchard, other) =
        (import(&host, "Orchard", &adverts(ADVERT)).await, import(&host, "Other", &adverts(ADVERT)).await);
    host.set(orchard, &["messages.appeal_refused=Nope, {name}."]).await;
    host.set_language(orchard, "es".parse().unwrap()).await.unwrap();
    host.restart().await;
    let settings = host.community_settings(orchard).await.unwrap();
    assert_eq!(settings.policy.messages.appeal_refused, "Nope, {name}.");
    assert_eq!(settings.policy.messages.hold, settings.preset.messages.hold);
    for (community, greeting) in [(orchard, "Hola, writer"), (other, "Hello writer")] {
        let held = host.decide(DecideRequest::new(community, "writer", Intent::Hold)).await.unwrap();
        let told = held.steps.last().unwrap().text.clone();
        assert!(told.as_ref().unwrap().starts_with(greeting), "{told:?}");
        assert_eq!(host.case_of(community, "writer").await.told, told);
    }
}

#[tokio::test]
async fn posts_are_indexed_for_search_again_when_the_rules_have_changed() {
    let mut host = Host::new(&TestClock::default()).await;
    import(&host, "Orchard", &adverts("ꜰʀᴇᴇ quinces")).await;
    host.catch_up(None).await.unwrap();
    update_from(&mut host, "UPDATE search SET text = 'ꜰʀᴇᴇ quinces'").await;
    host.catch_up(None).await.unwrap();
    let found = host.queue(QueueQuery { search: "ꜰʀᴇᴇ".into(), ..QueueQuery::default() }).await.unwrap();
    assert_eq!(found.total, 1);
}

#[tokio::test]
async fn a_shared_notice_counts_only_the_posts_that_readers_can_still_see() {
    let host = Host::new(&TestClock::default()).await;
    let account = |id, joined| json!({"type": "account", "id": id, "created_at": joined, "reputation": 50});
    let post = |by, at| json!({"type": "post", "id": by, "author": by, "thread": "t", "created_at": at, "content": "Prune it."});
    let at = 1_790_000_000;
    let records = [
        account("ash", at),
        account("elm", at),
        account("oak", at / 2),
        post("ash", at),
        post("elm", at),
        post("oak", at + 9),
    ];
    let orchard = import(&host, "Orchard", &records).await;
    for (account, intent) in [("ash", Intent::Approve), ("elm", Intent::Approve), ("elm", Intent::Spam)] {
        host.act(orchard, account, intent).await;
    }
    let query =
        ThreadQuery { community: orchard, thread: "t".into(), viewer: Default::default(), around: None };
    let notice = host.thread(query).await.unwrap().entries.pop().unwrap().notice.unwrap();
    assert!(notice.links == ["ash".into()] && notice.text.contains("1 post "), "{notice:?}");
}
