//! Promises that hold for any community and any run of decisions, checked through the real store.

use anteroom_desk::*;
use anteroom_engine::model::CommunityId;
use anteroom_engine::plan::Intent;
use anteroom_engine::threads::Viewer;
use anteroom_tests::host::Host;
use anteroom_tests::stand_in::TestClock;
use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};
use serde_json::{Value, json};

const ACCOUNTS: usize = 4;
const THREADS: [&str; 2] = ["t0", "t1"];

#[derive(Debug, Clone)]
struct Story {
    archive: String,
    policy: String,
    /// An account, what is decided about it, and whether the outbox is sent afterwards.
    decisions: Vec<(String, Intent, bool)>,
}

fn story() -> impl Strategy<Value = Story> {
    let approval = prop::sample::select(vec!["unapproved", "unapproved", "approved", "spammer"]);
    let accounts = prop::collection::vec((approval, prop::option::of(0..20_i64), 0..20_i64), ACCOUNTS);
    let posts = prop::collection::vec((0..ACCOUNTS, 0..THREADS.len(), prop::option::of(0..10_usize)), 4..10);
    let reports = prop::collection::vec((0..ACCOUNTS, 0..ACCOUNTS), 0..4);
    let decisions = prop::collection::vec((0..10_usize, 0..11_usize, any::<bool>()), 1..6);
    (accounts, posts, reports, 0..ACCOUNTS, any::<(bool, bool)>(), decisions).prop_map(|(accounts, posts, reports, appellant, (approval, quoted), decisions)| {
        let start = 1_790_000_000_i64;
        let mut records: Vec<Value> = Vec::new();
        records.extend(accounts.iter().zip(0..).map(|((approval, age, reputation), n)| {
            json!({ "type": "account", "id": format!("a{n}"), "approval": approval, "reputation": reputation, "created_at": age.map(|days| start - days * 86_400) })
        }));
        records.extend(posts.iter().zip(0..).map(|((author, thread, parent), n)| {
            json!({ "type": "post", "id": format!("p{n}"), "author": format!("a{author}"), "thread": THREADS[*thread], "created_at": start + n,
                    "parent": parent.map(|parent| format!("p{parent}")), "kind": if n == 0 { "topic" } else { "comment" },
                    "title": format!("secret-p{n}-"), "content": format!("secret-p{n}-") })
        }));
        records.extend(reports.iter().zip(0..).map(|((by, target), n)| {
            json!({ "type": "report", "id": n, "reporter": format!("a{by}"), "target": format!("a{target}"), "posts": [format!("p{n}")] })
        }));
        records.push(json!({ "type": "appeal", "id": "x", "account": format!("a{appellant}"), "text": "Please", "created_at": start }));
        let decisions = decisions.into_iter().map(|(n, intent, send)| {
            let n = n % posts.len();
            let post = || format!("p{n}").into();
            let intents = [
                Intent::Approve, Intent::Hold, Intent::Spam, Intent::Dismiss, Intent::GrantAppeal, Intent::RefuseAppeal,
                Intent::ApprovePost { post: post() }, Intent::RejectPost { post: post() }, Intent::HoldPosts { posts: vec![post()] },
                Intent::SetVerified { on: true }, Intent::SetApprovedSubmitter { on: true },
            ];
            (format!("a{}", posts[n].0), intents[intent].clone(), send)
        });
        Story {
            archive: records.iter().map(|record| format!("{record}\n")).collect(),
            policy: format!("[approval]\nenabled = {approval}\nnotice = '{}'", if quoted { "full_text" } else { "link" }),
            decisions: decisions.collect(),
        }
    })
}

async fn threads(host: &Host, community: CommunityId, viewer: Viewer) -> Vec<ThreadView> {
    let mut views = Vec::new();
    for thread in THREADS {
        views.extend(
            host.thread(ThreadQuery { community, thread: thread.into(), viewer, around: None }).await,
        );
    }
    views
}

/// Everything but the journal.
async fn state(host: &Host, community: CommunityId) -> (Vec<ThreadView>, QueuePage, String) {
    let mut archive = Vec::new();
    host.export(community, &mut archive).await.unwrap();
    (
        threads(host, community, Viewer::Moderator).await,
        host.queue(QueueQuery::default()).await.unwrap(),
        String::from_utf8(archive).unwrap(),
    )
}

async fn assert_no_hidden_text_reaches_readers(host: &Host, community: CommunityId) {
    let for_readers = format!("{:?}", threads(host, community, Viewer::Reader).await);
    for entry in threads(host, community, Viewer::Moderator).await.iter().flat_map(|thread| &thread.entries) {
        if entry.kind != EntryKind::Notice {
            assert_eq!(
                for_readers.contains(&format!("secret-{}-", entry.id)),
                entry.kind == EntryKind::Post,
                "{}",
                entry.id
            );
        }
    }
}

async fn play(story: Story) {
    let host = Host::new(&TestClock::default()).await;
    let community = host.import_file(&host.file("story.jsonl", &story.archive), "Story", &story.policy).await;
    let mut made = Vec::new();
    for (account, intent, send) in story.decisions {
        let before = state(&host, community).await;
        let request = DecideRequest::new(community, account, intent);
        let preview = host.preview(request.targets.clone(), request.intent.clone()).await.unwrap();
        assert_eq!(state(&host, community).await, before, "a preview changes nothing");

        let decided =
            host.decide(DecideRequest { previewed: Some(preview.digest), ..request }).await.unwrap();
        let planned: Vec<StepView> =
            decided.steps.into_iter().map(|step| StepView { delivery: None, ..step }).collect();
        assert_eq!(planned, preview.steps);
        if send {
            host.settle(community).await;
        }
        let now = threads(&host, community, Viewer::Reader).await;
        for drawn in preview.threads.iter().map(|change| &change.after) {
            let real = &now.iter().find(|thread| thread.id == drawn.id).unwrap().entries;
            for entry in drawn.entries.iter().filter(|entry| entry.kind != EntryKind::Removed) {
                assert!(
                    real.iter().any(|real| (&real.id, real.kind) == (&entry.id, entry.kind)),
                    "{entry:?} in {real:#?}"
                );
            }
        }
        assert_no_hidden_text_reaches_readers(&host, community).await;
        made.extend(decided.decision.map(|decision| (decision, before, send)));
    }
    for (decision, before, send) in made.into_iter().rev() {
        host.undo(decision).await.unwrap();
        if !send {
            host.settle(community).await;
        }
        assert_eq!(state(&host, community).await, before, "after undoing {decision}");
    }
}

proptest! {
    #![proptest_config(Config { cases: 40, rng_seed: RngSeed::Fixed(7), failure_persistence: None, max_shrink_iters: 200, ..Config::default() })]

    #[test]
    fn a_decision_does_what_its_preview_showed_hides_what_it_holds_and_is_undone_exactly(story in story()) {
        tokio::runtime::Builder::new_current_thread().enable_all().build().unwrap().block_on(play(story));
    }
}
