//! Waves as the desk keeps them: across syncs and communities, through decisions, edits and removals.

use anteroom_desk::waves::{WaveAccount, WaveId, WaveProgress, WaveState, WaveView};
use anteroom_desk::{AlertKind, DecideRequest, Event, Resolution, Target};
use anteroom_engine::model::{CommunityId, DecisionId};
use anteroom_engine::plan::Intent;
use anteroom_engine::waves::{GENERATION, TraceKind};
use anteroom_tests::host::Host;
use anteroom_tests::stand_in::mastodon::{Mastodon, Version};
use anteroom_tests::stand_in::{Fault, Response, StandIn, TestClock};
use serde_json::json;

const ADVERT: &str = "Double your coins with our trusted exchange before midnight";
const NONE: [u32; 0] = [];

/// Imports posts, each `(author, text)` with the author as its id, and indexes them. A `fan…` has a follower.
async fn arrive(host: &Host, community: &str, posts: &[(&str, &str)]) -> CommunityId {
    let lines = posts.iter().map(|(author, text)| {
        let followers = u32::from(author.starts_with("fan"));
        let account = json!({"type": "account", "id": author, "local": false, "local_followers": followers, "local_interactions": false});
        let post = json!({"type": "post", "id": author, "author": author, "content": text, "created_at": host.now()});
        format!("{account}\n{post}\n")
    });
    let community =
        host.import_file(&host.file("posts.jsonl", lines.collect::<String>()), community, "").await;
    host.catch_up(None).await.unwrap();
    community
}

async fn advertise(host: &Host, community: &str, authors: &[&str]) -> CommunityId {
    arrive(host, community, &authors.iter().map(|author| (*author, ADVERT)).collect::<Vec<_>>()).await
}

/// The accounts in each listed wave.
async fn listed(host: &Host, state: WaveState) -> Vec<u32> {
    host.waves(None, state, 50).await.unwrap().waves.iter().map(|wave| wave.accounts).collect()
}

async fn open_wave(host: &Host) -> WaveView {
    let id = host.waves(None, WaveState::Open, 1).await.unwrap().waves[0].id;
    host.wave(id).await.unwrap().unwrap()
}

/// What the screen does when its ticks are left as they start.
async fn clear(host: &Host) -> (WaveId, DecisionId) {
    let wave = open_wave(host).await;
    let those = |proposed| {
        let waiting =
            wave.accounts.iter().filter(|a| a.progress == WaveProgress::Waiting && a.proposed == proposed);
        waiting.map(|a| Target { community: a.community, account: a.account.clone() }).collect()
    };
    let request =
        DecideRequest { targets: those(true), intent: Intent::Spam, previewed: None, confirmed: false };
    let decision = host.decide(request).await.unwrap().decision;
    host.spare_in_wave(wave.id, those(false), decision).await.unwrap();
    (wave.id, decision.unwrap())
}

async fn database(host: &Host) -> sqlx::SqlitePool {
    let options = sqlx::sqlite::SqliteConnectOptions::new().filename(host.data_dir().join("anteroom.db"));
    sqlx::SqlitePool::connect_with(options).await.unwrap()
}

async fn host() -> Host {
    Host::new(&TestClock::default()).await
}

#[tokio::test]
async fn a_wave_forms_across_communities_and_alerts_once_without_its_text() {
    let host = host().await;
    let mut events = host.subscribe();
    let first = advertise(&host, "One", &["a", "b"]).await;
    assert_eq!(listed(&host, WaveState::Open).await, NONE);
    advertise(&host, "Two", &["c"]).await;
    advertise(&host, "Two", &["d"]).await;
    let quiet = arrive(&host, "Three", &[("e", "The seed swap has moved to the library annexe")]).await;

    assert_eq!(listed(&host, WaveState::Open).await, [4]);
    assert_eq!(host.count_waves(Some(first)).await.unwrap(), 1);
    assert_eq!(host.count_waves(Some(quiet)).await.unwrap(), 0);
    let alerts = std::iter::from_fn(|| events.try_recv().ok());
    let alerts: Vec<_> = alerts
        .filter_map(|event| if let Event::Alert { alert } = event { Some(alert) } else { None })
        .collect();
    assert_eq!(alerts.iter().map(|alert| alert.kind).collect::<Vec<_>>(), [AlertKind::Wave]);
    assert!(alerts[0].body.starts_with("3 accounts") && !format!("{alerts:?}").contains("coins"));
}

#[tokio::test]
async fn one_person_posting_in_three_communities_is_no_wave() {
    let host = host().await;
    for community in ["One", "Two", "Three"] {
        advertise(&host, community, &["a"]).await;
    }
    assert_eq!(listed(&host, WaveState::Open).await, NONE);
}

#[tokio::test]
async fn regulars_are_a_wave_only_when_they_post_at_once() {
    let host = host().await;
    for regular in ["fan1", "fan2", "fan3"] {
        advertise(&host, "One", &[regular]).await;
        host.clock.advance(chrono::TimeDelta::weeks(1));
    }
    assert_eq!(listed(&host, WaveState::Open).await, NONE);
    advertise(&host, "One", &["fan4", "fan5", "fan6"]).await;
    assert_eq!(listed(&host, WaveState::Open).await, [6]);
}

#[tokio::test]
async fn a_cleared_wave_comes_back_on_undo_and_with_new_accounts() {
    let host = host().await;
    advertise(&host, "One", &["a", "b", "fan"]).await;
    advertise(&host, "Two", &["c"]).await;
    let WaveAccount { name, proposed, protection, .. } = &open_wave(&host).await.accounts[0];
    assert_eq!(
        (name.as_str(), *proposed, protection.as_deref()),
        ("fan", false, Some("A member follows them."))
    );

    let (_, decision) = clear(&host).await;
    assert_eq!(
        (listed(&host, WaveState::Open).await, listed(&host, WaveState::Cleared).await),
        (vec![], vec![4])
    );
    host.undo(decision).await.unwrap();
    assert!(open_wave(&host).await.accounts.iter().all(|account| account.progress == WaveProgress::Waiting));

    clear(&host).await;
    advertise(&host, "Two", &["late"]).await;
    let proposed = open_wave(&host).await.accounts.into_iter().filter(|account| account.proposed);
    assert_eq!(proposed.map(|account| account.name).collect::<Vec<_>>(), ["late"]);
}

#[tokio::test]
async fn deciding_on_every_account_from_the_queue_clears_the_wave_too() {
    let host = host().await;
    let community = advertise(&host, "One", &["a", "b", "c"]).await;
    for account in ["a", "b", "c"] {
        assert_eq!(host.count_waves(None).await.unwrap(), 1);
        host.decide_on(community, account, Intent::Spam).await;
    }
    assert_eq!(host.count_waves(None).await.unwrap(), 0);
}

#[tokio::test]
async fn approving_its_accounts_clears_a_wave_unless_that_was_before_they_posted() {
    let host = host().await;
    let community = arrive(&host, "One", &[("early", "The seed swap has moved to the annexe")]).await;
    host.decide_on(community, "early", Intent::Approve).await;
    host.clock.advance(chrono::TimeDelta::hours(1));
    advertise(&host, "One", &["a", "b", "c", "early"]).await;
    host.decide_on(community, "a", Intent::Spam).await;
    host.decide_on(community, "b", Intent::Approve).await;
    host.decide_on(community, "c", Intent::Approve).await;
    let waiting = open_wave(&host).await.accounts.into_iter().filter(|a| a.progress == WaveProgress::Waiting);
    assert_eq!(waiting.map(|account| account.name).collect::<Vec<_>>(), ["early"]);

    let wave = host.account_wave(Target { community, account: "early".into() }).await.unwrap().unwrap();
    assert_eq!(wave.summary, "3 other accounts posted much the same, and 1 of them was marked as spam.");
    let last = host.decide_on(community, "early", Intent::ApprovePost { post: "early".into() }).await;
    assert_eq!(listed(&host, WaveState::Cleared).await, [4]);
    host.undo(last).await.unwrap();
    assert_eq!(listed(&host, WaveState::Open).await, [4]);
}

#[tokio::test]
async fn a_member_starts_ticked_unless_they_have_standing_or_an_open_complaint() {
    let host = host().await;
    let mut records = vec![
        json!({"type": "account", "id": "known", "approval": "approved"}),
        json!({"type": "report", "id": "r", "reporter": "known", "target": "rude", "category": "threat"}),
    ];
    for id in ["one", "two", "rude", "known"] {
        records.extend((id != "known").then(|| json!({"type": "account", "id": id, "local": true})));
        records.push(
            json!({"type": "post", "id": id, "author": id, "content": ADVERT, "created_at": host.now()}),
        );
    }
    let lines: String = records.iter().map(|record| format!("{record}\n")).collect();
    host.import_file(&host.file("posts.jsonl", lines), "One", "").await;
    host.catch_up(None).await.unwrap();
    let ticked = open_wave(&host).await.accounts.into_iter().filter(|account| account.proposed);
    assert_eq!(ticked.map(|account| account.name).collect::<Vec<_>>(), ["one", "two"]);
}

#[tokio::test]
async fn a_dismissed_wave_stays_dismissed_for_look_alikes_even_after_its_posts_are_gone() {
    let mut host = host().await;
    let first = advertise(&host, "One", &["a", "b", "c"]).await;
    let id = open_wave(&host).await.id;
    host.dismiss_wave(id).await.unwrap();
    host.remove_community(first).await.unwrap();
    host.restart().await;
    let variant = format!("@ada {ADVERT} tonight");
    arrive(&host, "Two", &[("d", &variant), ("e", &variant), ("f", &variant), ("g", ADVERT)]).await;
    assert_eq!(
        (listed(&host, WaveState::Open).await, listed(&host, WaveState::Dismissed).await),
        (vec![], vec![4])
    );

    host.reopen_wave(id).await.unwrap();
    assert_eq!(listed(&host, WaveState::Open).await, [4]);
}

#[tokio::test]
async fn a_wave_that_proves_part_of_a_larger_one_is_listed_once() {
    let host = host().await;
    let advert = format!("{ADVERT} https://coins.example/a");
    arrive(&host, "One", &[("a", &advert), ("b", &advert), ("c", &advert)]).await;
    arrive(&host, "One", &[("d", "see https://x.coins.example"), ("e", "https://coins.example/?r=1")]).await;
    assert_eq!(listed(&host, WaveState::Open).await, [5]);
    let evidence = open_wave(&host).await.evidence;
    assert_eq!(
        evidence.iter().map(|e| (e.kind, e.posts)).collect::<Vec<_>>(),
        [(TraceKind::Link, 5), (TraceKind::Text, 3)]
    );
}

#[tokio::test]
async fn a_site_that_proves_common_stops_being_a_wave() {
    let host = host().await;
    for week in 0..9 {
        arrive(&host, "One", &[(&format!("member{week}"), "https://wiki.example/rules")]).await;
        assert_eq!(host.count_waves(None).await.unwrap(), u32::from((2..7).contains(&week)), "week {week}");
        host.clock.advance(chrono::TimeDelta::weeks(1));
    }
}

#[tokio::test]
async fn edits_take_posts_into_a_wave_and_out_of_it() {
    let host = host().await;
    arrive(&host, "One", &[("a", ADVERT), ("b", ADVERT), ("c", "The seed swap has moved to the annexe")])
        .await;
    advertise(&host, "One", &["c"]).await;
    assert_eq!(listed(&host, WaveState::Open).await, [3]);
    arrive(&host, "One", &[("a", "My account was hacked, please ignore that")]).await;
    assert_eq!(listed(&host, WaveState::Open).await, NONE);
}

#[tokio::test]
async fn a_removed_community_leaves_nothing_in_the_index() {
    let host = host().await;
    let community = advertise(&host, "One", &["a", "b", "c", "fan"]).await;
    clear(&host).await;
    host.remove_community(community).await.unwrap();
    host.catch_up(None).await.unwrap();

    let pool = database(&host).await;
    for table in ["waves", "wave_groups", "wave_keys", "wave_posts", "wave_spared"] {
        let count =
            sqlx::query_scalar::<_, u32>(sqlx::AssertSqlSafe(format!("SELECT count(*) FROM {table}")));
        assert_eq!(count.fetch_one(&pool).await.unwrap(), 0, "{table}");
    }
}

#[tokio::test]
async fn lone_posts_leave_the_index_after_two_generations_and_groups_stay() {
    let (host, lone) = (host().await, "The seed swap has moved to the library annexe");
    arrive(&host, "One", &[("a", ADVERT), ("lone", lone)]).await;
    let pool = database(&host).await;
    for (author, text) in [("b", ADVERT), ("x", "hm"), ("y", "hm")] {
        let later = sqlx::query("UPDATE wave_index SET posts = posts + ?").bind(GENERATION as i64);
        later.execute(&pool).await.unwrap();
        arrive(&host, "One", &[(author, text)]).await;
    }
    arrive(&host, "One", &[("c", ADVERT), ("d", lone), ("e", lone)]).await;
    let names = open_wave(&host).await.accounts.into_iter().map(|account| account.name);
    assert_eq!(names.collect::<Vec<_>>(), ["a", "b", "c"]);
    assert_eq!(listed(&host, WaveState::Open).await, [3]);
}

/// Makes the index look as the first release left it: under its name, and with letters read another way.
async fn as_first_released(host: &Host) {
    let pool = database(host).await;
    for change in [
        "UPDATE feeds SET name = 'waves' WHERE name LIKE 'waves%'",
        "UPDATE wave_groups SET example = CAST(hex(example) AS BLOB) WHERE kind = '\"text\"'",
        "UPDATE wave_keys SET key = key + 1",
    ] {
        assert!(sqlx::query(change).execute(&pool).await.unwrap().rows_affected() > 0);
    }
}

#[tokio::test]
async fn an_index_of_the_first_release_is_read_again_and_keeps_what_was_decided() {
    let host = host().await;
    let (rota, swap) =
        ("Сбор урожая переносится на субботу из-за дождя", "The seed swap has moved to the annexe");
    arrive(&host, "One", &[("r1", rota), ("r2", rota), ("r3", rota)]).await;
    let dismissed = open_wave(&host).await.id;
    host.dismiss_wave(dismissed).await.unwrap();
    advertise(&host, "One", &["a", "b", "c", "fan"]).await;
    let (cleared, decision) = clear(&host).await;
    let kept = "Spare bean poles are stacked behind the green shed";
    arrive(&host, "One", &[("w1", kept), ("w2", kept), ("w3", kept), ("s1", swap), ("s2", swap)]).await;
    // The first release took three welcomes for a wave.
    let welcome = "UPDATE posts SET data = json_set(data, '$.content', 'Welcome, so glad to have you here!') WHERE author LIKE 'w_'";
    sqlx::query(welcome).execute(&database(&host).await).await.unwrap();
    as_first_released(&host).await;

    arrive(&host, "One", &[("r4", rota), ("s3", swap)]).await;
    let names = open_wave(&host).await.accounts.into_iter().map(|account| account.name);
    assert_eq!(names.collect::<Vec<_>>(), ["s1", "s2", "s3"]);
    for (state, accounts) in [(WaveState::Open, 3), (WaveState::Cleared, 4), (WaveState::Dismissed, 4)] {
        assert_eq!(listed(&host, state).await, [accounts], "{state:?}");
    }
    assert_eq!(host.wave(dismissed).await.unwrap().unwrap().state, WaveState::Dismissed);
    host.undo(decision).await.unwrap();
    assert_eq!(host.wave(cleared).await.unwrap().unwrap().state, WaveState::Open);
}

#[tokio::test]
async fn phrases_come_from_confirmed_spam_and_avoid_good_posts() {
    let host = host().await;
    let good = "You can never double your coins with our bank, whatever the leaflet says about savings";
    let community = arrive(&host, "One", &[("a", ADVERT), ("b", ADVERT), ("c", ADVERT), ("d", good)]).await;
    assert_eq!(host.wave_phrases(open_wave(&host).await.id).await.unwrap(), []);

    let (id, _) = clear(&host).await;
    let best = host.wave_phrases(id).await.unwrap().remove(0).suggestion;
    assert_eq!((best.matched.spam, best.matched.good, best.tried.good), (3, 0, 1));
    assert!(!good.contains(&best.phrase));
    let added = host.add_wave_phrase(community, best.phrase).await.unwrap();
    assert_eq!(host.wave_phrases(id).await.unwrap(), []);
    host.undo(added.decision.unwrap()).await.unwrap();
    assert_eq!(host.wave_phrases(id).await.unwrap().len(), 1);
}

/// Five strangers advertise on a server whose autopilot is fully on. One report each brings their posts in,
/// and meets no rule.
async fn wave_on_a_server() -> (Host, Mastodon, CommunityId, Vec<String>) {
    let host = host().await;
    let server = Mastodon::start(&host.clock, Version::V4_6);
    let community = host.connect(&server).await;
    host.set(community, &["autopilot.suspend=true", "autopilot.accept_none_seen=true"]).await;
    host.settle(community).await;
    let member = server.add_member("ada");
    let strangers: Vec<String> = (0..5).map(|n| server.add_stranger(&format!("coins{n}"))).collect();
    for stranger in &strangers {
        server.add_report(&member, &server.add_post(stranger, None, ADVERT), true);
    }
    host.clock.advance(chrono::TimeDelta::minutes(10));
    host.settle(community).await;
    (host, server, community, strangers)
}

#[tokio::test]
async fn a_wave_alone_never_triggers_an_automatic_action() {
    let (host, server, community, _) = wave_on_a_server().await;
    host.settle(community).await;
    assert_eq!(listed(&host, WaveState::Open).await, [5]);
    assert_eq!(server.writes(), [""; 0]);
}

#[tokio::test]
async fn an_account_whose_step_failed_stays_ticked_and_keeps_the_wave_open() {
    let (host, server, community, strangers) = wave_on_a_server().await;
    clear(&host).await;
    server.wire().fail_once("POST", "/action", Fault::Instead(Response::json(422, json!({"error": "No"}))));
    host.settle(community).await;

    let ticked: Vec<_> =
        open_wave(&host).await.accounts.into_iter().filter(|account| account.proposed).collect();
    let [WaveAccount { failed_step: Some(step), problem: Some(_), .. }] = ticked[..] else {
        panic!("{ticked:#?}")
    };
    host.resolve_step(step, Resolution::Send).await.unwrap();
    host.settle(community).await;
    assert_eq!(listed(&host, WaveState::Open).await, NONE);
    assert!(strangers.iter().all(|stranger| server.is_sanctioned(stranger)));
}
