//! Decisions on a local community: the journal, undo, the grace period and the guards.

use crate::garden::{POLICY, archive, garden, planted};
use anteroom_desk::*;
use anteroom_engine::model::AppealState;
use anteroom_engine::plan::{Intent, StepKind};
use anteroom_tests::host::Host;
use anteroom_tests::stand_in::TestClock;
use chrono::TimeDelta;

const AT_IMPORT: &str = "b1 [b2] [b3] b4";

async fn in_a_window() -> (Host, anteroom_engine::model::CommunityId) {
    let window = Options::window();
    planted(
        Host::with(&TestClock::default(), |o| (o.grace, o.guard_keys) = (window.grace, window.guard_keys))
            .await,
    )
    .await
}

#[tokio::test]
async fn undo_survives_a_restart() {
    let (mut host, garden) = garden().await;
    let approval = host.act(garden, "newt", Intent::Approve).await;
    assert_eq!(host.reading(garden, "beans").await, "b1 b2 [b3] b4 notice:b2");
    host.restart().await;
    host.undo(approval).await.unwrap();
    host.settle(garden).await;
    assert_eq!(host.reading(garden, "beans").await, AT_IMPORT);
    assert_eq!(host.undo(approval).await.unwrap_err().code, ErrorCode::CannotUndo);
}

#[tokio::test]
async fn a_decision_shows_at_once_and_is_sent_after_its_grace_period() {
    let (host, garden) = in_a_window().await;
    host.decide_on(garden, "deals", Intent::Spam).await;
    assert_eq!(host.queued(garden).await, ["newt"]);
    assert_eq!(host.sync_once(garden).await.sent, 0);
    host.clock.advance(TimeDelta::seconds(10));
    assert_eq!(host.sync_once(garden).await.sent, 2);
}

#[tokio::test]
async fn one_key_cannot_mark_an_account_with_standing_without_its_preview() {
    let (host, garden) = in_a_window().await;
    let request = DecideRequest::new(garden, "oscar", Intent::Spam);
    assert_eq!(host.decide(request.clone()).await.unwrap_err().code, ErrorCode::NeedsPreview);
    let preview = host.preview(request.targets.clone(), Intent::Spam).await.unwrap();
    assert!(preview.warnings[0].contains("they are listed as approved"));
    assert_eq!(preview.totals, "1 account marked as spam and 1 post removed.");
    assert!(host.decide(DecideRequest { previewed: Some(preview.digest), ..request }).await.is_ok());
}

#[tokio::test]
async fn a_decision_is_refused_if_it_would_do_more_than_its_preview_showed() {
    let (host, garden) = garden().await;
    let request = DecideRequest::new(garden, "newt", Intent::Approve);
    let previewed = Some(host.preview(request.targets.clone(), Intent::Approve).await.unwrap().digest);
    let unseen = r#"{"type":"post","id":"b5","author":"newt","thread":"beans","content":"Buy pills"}"#;
    host.import_file(&host.file("more.jsonl", unseen), "Garden", POLICY).await;
    assert_eq!(
        host.decide(DecideRequest { previewed, ..request }).await.unwrap_err().code,
        ErrorCode::PlanChanged
    );
    assert_eq!(host.journal(JournalFilter::default()).await.unwrap(), []);
}

#[tokio::test]
async fn a_decision_that_a_later_one_builds_on_is_undone_second() {
    let (host, garden) = garden().await;
    let approval = host.act(garden, "newt", Intent::Approve).await;
    let spam = host.act(garden, "newt", Intent::Spam).await;
    assert!(host.undo(approval).await.unwrap_err().message.contains(&format!("decision {spam}")));
    host.undo(spam).await.unwrap();
    host.undo(approval).await.unwrap();
    assert_eq!(host.reading(garden, "beans").await, AT_IMPORT);
}

#[tokio::test]
async fn importing_again_undoes_no_decision() {
    let (host, garden) = garden().await;
    host.act(garden, "newt", Intent::Approve).await;
    host.act(garden, "deals", Intent::Spam).await;
    host.import_file(&host.file("again.jsonl", archive()), "garden", POLICY).await;
    assert_eq!(host.reading(garden, "beans").await, "b1 b2 b4 notice:b2");
    assert_eq!(host.queued(garden).await, Vec::<String>::new());
}

#[tokio::test]
async fn one_decision_on_many_makes_one_notice_and_reports_whom_it_skipped() {
    let (host, garden) = garden().await;
    let moderator = r#"{"type":"account","id":"mira","moderator":true}"#;
    host.import_file(&host.file("mira.jsonl", moderator), "Garden", POLICY).await;
    let on = |accounts: [&str; 2], intent| DecideRequest {
        targets: accounts.map(|account| Target { community: garden, account: account.into() }).into(),
        ..DecideRequest::new(garden, "", intent)
    };
    let approved = host.decide(on(["newt", "deals"], Intent::Approve)).await.unwrap();
    assert_eq!(host.reading(garden, "beans").await, "b1 b2 b3 b4 notice:b2,b3");
    host.undo(approved.decision.unwrap()).await.unwrap();
    let dismissal = on(["newt", "deals"], Intent::Dismiss);
    assert_eq!(
        host.preview(dismissal.targets, dismissal.intent).await.unwrap().skipped[0].name,
        "Newt Gardener"
    );
    let marked = host.decide(on(["deals", "mira"], Intent::Spam)).await.unwrap();
    assert_eq!((marked.summary.as_str(), marked.skipped[0].name.as_str()), ("Marked deals as spam", "mira"));
}

#[tokio::test]
async fn an_appeal_joins_its_case_and_is_answered() {
    let (host, garden) = garden().await;
    let appeal =
        r#"{"type":"appeal","id":"a1","account":"newt","text":"I am real.","created_at":1790900000}"#;
    host.import_file(&host.file("appeal.jsonl", appeal), "Garden", POLICY).await;
    assert!(host.case_of(garden, "newt").await.appeals[0].late);
    let refusal = host.act(garden, "newt", Intent::RefuseAppeal).await;
    assert_eq!(host.reading(garden, "beans").await, "b1 [b3] b4");
    host.undo(refusal).await.unwrap();
    let granted = host.decide(DecideRequest::new(garden, "newt", Intent::GrantAppeal)).await.unwrap();
    assert!(granted.steps.iter().any(|step| step.kind == StepKind::SendMessage));
    assert_eq!(host.case_of(garden, "newt").await.appeals[0].state, AppealState::Granted);
    assert_eq!(host.reading(garden, "beans").await, "b1 b2 [b3] b4 notice:b2");
}

#[tokio::test]
async fn a_change_of_policy_is_previewed_journalled_and_undone() {
    let (host, garden) = garden().await;
    let policy = host.community_settings(garden).await.unwrap().policy;
    let open = policy.with_toml("gate.enabled = false\napproval.enabled = false").unwrap();
    let preview = host.preview_policy(garden, open.clone()).await.unwrap();
    assert_eq!((preview.closed, preview.cases_opened), (vec!["Newt Gardener".to_owned()], 0));
    let changed = host.set_policy(garden, open).await.unwrap();
    assert_eq!(host.queued(garden).await, ["deals"]);
    host.undo(changed.decision.unwrap()).await.unwrap();
    assert_eq!(host.community_settings(garden).await.unwrap().policy, policy);
    assert_eq!(host.queued(garden).await, ["deals", "newt"]);
}

#[tokio::test]
async fn a_surge_ends_by_itself_while_the_app_is_closed() {
    let (mut host, garden) = garden().await;
    host.set_surge(garden, Some(SurgeRequest { hours: 6.0, min_account_age_days: 30.0, approval: true }))
        .await
        .unwrap();
    assert!(host.overview().await.unwrap().communities[0].surge.is_some());
    host.clock.advance(TimeDelta::hours(6));
    host.restart().await;
    assert!(host.overview().await.unwrap().communities[0].surge.is_none());
}

#[tokio::test]
async fn a_snoozed_case_comes_back_in_time_or_with_a_new_report() {
    let (host, garden) = garden().await;
    let both = ["newt", "deals"].map(|account| Target { community: garden, account: account.into() });
    host.snooze(both.into(), Some(4.0)).await.unwrap();
    let overview = host.overview().await.unwrap();
    assert_eq!((overview.open_cases, overview.snoozed), (0, 2));
    let report = r#"{"type":"report","id":"r2","reporter":"oscar","target":"deals"}"#;
    host.import_file(&host.file("report.jsonl", report), "Garden", POLICY).await;
    assert_eq!(host.queued(garden).await, ["deals"]);
    host.clock.advance(TimeDelta::hours(4));
    assert_eq!(host.queued(garden).await, ["deals", "newt"]);
}

#[tokio::test]
async fn search_finds_names_disguised_words_and_japanese_and_takes_any_input() {
    let (host, garden) = garden().await;
    let more = "author,content\nken,庭でトマトを育てています\nshady,Ｆｒｅｅ c\u{200b}оins here\n";
    host.import_file(&host.file("more.csv", more), "Garden", POLICY).await;
    host.catch_up(None).await.unwrap();
    let expected = [
        ("newt g", "newt"),
        ("hazel pol", "newt"),
        ("borlotti", "oscar"),
        ("トマト", "ken"),
        ("free coins", "shady"),
    ];
    for (typed, account) in
        expected.into_iter().chain(["\"", "a* OR NEAR(", "text: -x", "%"].map(|odd| (odd, "")))
    {
        let found = host
            .queue(QueueQuery { community: Some(garden), search: typed.into(), ..QueueQuery::default() })
            .await
            .unwrap();
        assert_eq!(
            found.rows.iter().map(|row| row.account.0.as_str()).collect::<String>(),
            account,
            "{typed}"
        );
    }
}

#[tokio::test]
async fn the_autopilot_keeps_a_record_while_off_and_stops_at_its_cap() {
    let host = Host::new(&TestClock::default()).await;
    let spammer = |n: u32| {
        let report = |by: &str| {
            format!(
                r#"{{"type":"report","id":"{by}{n}","reporter":"{by}","target":"s{n}","posts":["p{n}"]}}"#
            )
        };
        let account = format!(
            r#"{{"type":"account","id":"s{n}","local":false,"local_followers":0,"local_interactions":false}}"#
        );
        let post =
            format!(r#"{{"type":"post","id":"p{n}","author":"s{n}","content":"Double your coins today"}}"#);
        [account, post, report("a"), report("b"), String::new()].join("\n")
    };
    let policy = "reports.phrases = ['double your coins']\nautopilot.max_suspensions_per_hour = 2";
    let social = host
        .import_file(&host.file("wave.jsonl", (0..6).map(spammer).collect::<String>()), "Social", policy)
        .await;
    host.act(social, "s0", Intent::Spam).await;
    host.act(social, "s1", Intent::Dismiss).await;
    let record = host.community_settings(social).await.unwrap().autopilot.suspensions;
    assert_eq!(record, TrackRecord { would_have: 6, agreed: 1, disagreed: 1 });

    host.set(social, &["autopilot.suspend=true"]).await;
    let mut events = host.subscribe();
    host.settle(social).await;
    host.settle(social).await;
    let alerts = std::iter::from_fn(|| events.try_recv().ok())
        .filter(|e| matches!(e, Event::Alert { alert } if alert.kind == AlertKind::CapReached));
    assert_eq!(alerts.count(), 1);
    let overview = host.overview().await.unwrap();
    assert_eq!((overview.unreviewed, overview.communities[0].capped), (2, true));
    host.clock.advance(TimeDelta::minutes(61));
    host.settle(social).await;
    assert_eq!(host.overview().await.unwrap().unreviewed, 4);
}

#[tokio::test]
async fn the_practice_communities_come_and_go_without_a_trace() {
    let host = Host::new(&TestClock::default()).await;
    let ids = host.add_practice().await.unwrap();
    assert_eq!(host.add_practice().await.unwrap(), ids);
    assert!(
        host.overview()
            .await
            .unwrap()
            .communities
            .iter()
            .all(|c| c.practice && c.open_cases > 0 && c.waiting == 0)
    );
    host.remove_practice().await.unwrap();
    assert_eq!(host.queue(QueueQuery::default()).await.unwrap().total, 0);
    assert_eq!(host.journal(JournalFilter::default()).await.unwrap(), []);
}

#[tokio::test]
async fn a_thread_of_ten_thousand_replies_and_a_chain_five_thousand_deep_both_open() {
    let host = Host::new(&TestClock::default()).await;
    let post = |n: u32| {
        let (thread, parent) = if n < 5_000 { ("deep", n.max(1) - 1) } else { ("wide", 5_000) };
        format!(
            "{{\"type\":\"post\",\"id\":{n},\"author\":\"a{}\",\"thread\":\"{thread}\",\"parent\":{parent},\"content\":\"x\"}}\n",
            n % 500
        )
    };
    let big =
        host.import_file(&host.file("big.jsonl", (0..15_001).map(post).collect::<String>()), "Big", "").await;
    for (thread, entries, depth) in [("deep", 5_000, 4_999), ("wide", 10_001, 1)] {
        let query =
            ThreadQuery { community: big, thread: thread.into(), viewer: Default::default(), around: None };
        let view = host.thread(query).await.unwrap();
        assert_eq!((view.entries.len(), view.entries.last().unwrap().depth), (entries, depth));
    }
}

#[tokio::test]
async fn an_account_with_thousands_of_posts_is_one_decision_and_one_undo() {
    let (host, _) = garden().await;
    let rows: String = (0..3_000).map(|n| format!("flood,Post {n}\n")).collect();
    let big =
        host.import_file(&host.file("flood.csv", format!("author,content\n{rows}")), "Big", POLICY).await;
    let spam = host.decide_on(big, "flood", Intent::Spam).await;
    assert_eq!(host.sync_once(big).await.sent, 3_000);
    assert_eq!(host.reading(big, "flood").await, "");
    host.undo(spam).await.unwrap();
    assert_eq!(host.sync_once(big).await.sent, 3_000);
    assert_eq!(host.case_of(big, "flood").await.case.unwrap().held, 3_000);
}

#[tokio::test]
async fn a_file_that_repeats_an_id_is_no_edit_when_imported_again() {
    let (host, _) = garden().await;
    let file = host.file("twice.csv", "id,author,content\np,ada,Hello\np,ada,Hello https://ada.example\n");
    let twice = host.import_file(&file, "Twice", POLICY).await;
    host.act(twice, "ada", Intent::Approve).await;
    host.import_file(&file, "Twice", POLICY).await;
    assert_eq!(host.queued(twice).await, Vec::<String>::new());
}
