//! A limit's way through the outbox, and back.

use super::*;
use anteroom_desk::waves::WaveState;
use anteroom_desk::{AlertKind, Event, JournalFilter, Resolution};
use anteroom_engine::plan::Intent;

#[tokio::test]
async fn a_wave_of_300_accounts_on_20_servers_is_limited_in_one_decision_and_under_100_calls() {
    let (server, me, ada) = scene().await;
    let (sources, accounts) = server.add_wave(&ada, 20, 300, ADVERT);
    for _ in 0..3 {
        me.sync().await;
        me.host.clock.advance(TimeDelta::minutes(6));
    }
    let wave = me.host.waves(None, WaveState::Open, 1).await.unwrap().waves[0].id;
    let rows = async || me.host.wave_servers(wave).await.unwrap().remove(0).rows;
    assert!(
        rows().await.iter().all(|row| row.in_wave == Some(15) && !row.proposed),
        "nothing is counted yet"
    );
    server.wire().take_requests();

    me.host.ask_about_servers(me.community, domains(&sources)).await.unwrap();
    let ticked: Vec<_> = rows().await.into_iter().filter(|row| row.proposed).map(|row| row.domain).collect();
    // The window asks once more as the preview opens.
    me.host.ask_about_servers(me.community, ticked.clone()).await.unwrap();
    let mut request = LimitRequest::new(me.community, ticked, WEEK);
    let preview = me.host.preview_limits(request.clone()).await.unwrap();
    assert_eq!((preview.title.as_str(), &preview.warnings[..]), ("Limit 20 servers for 7 days", &[][..]));
    request.previewed = Some(preview.digest);
    me.host.clock.advance(TimeDelta::seconds(20));
    let decision = me.host.decide_limits(request).await.unwrap().decision.unwrap();
    me.send().await;

    let calls = server.wire().take_requests().len();
    println!("{calls} calls");
    assert!(calls < 100, "{calls} calls");
    assert_eq!((server.writes().len(), me.host.outbox().await.unwrap().len()), (20, 0));
    assert!(accounts.iter().all(|account| server.is_limited(account)));
    let journal = me.host.journal(JournalFilter::default()).await.unwrap();
    assert_eq!((journal.len(), journal[0].summary.as_str()), (1, "Limited 20 servers for 7 days"));

    me.undo(decision).await;
    assert!(server.blocks().is_empty() && !accounts.iter().any(|account| server.is_limited(account)));
}

#[tokio::test]
async fn a_limit_and_its_undo_stop_no_decision_on_an_account_there() {
    let (server, me, ada) = scene().await;
    let (sources, accounts) = server.add_wave(&ada, 1, 2, ADVERT);
    me.sync().await;
    let limit = me.decide(&sources, WEEK).await;
    me.host.act(me.community, &accounts[0], Intent::Spam).await;
    me.host.undo(limit).await.unwrap();
    me.host.act(me.community, &accounts[1], Intent::Spam).await;
    assert_eq!((me.host.stopped().await, server.writes().len()), (None, 4));
}

#[tokio::test]
async fn a_lost_reply_doubles_nothing() {
    let (server, me, _) = scene().await;
    let mut last = DecisionId::default();
    for (method, intent) in
        [("POST", WEEK), ("PUT", LimitIntent::Limit { days: 30 }), ("DELETE", LimitIntent::Lift)]
    {
        server.wire().fail_once(method, BLOCKS, Fault::LoseReply);
        last = me.act(&["far.example"], intent).await;
        assert_eq!(me.row("far.example").await.unsent, Some(StepState::Unsure));
        me.send().await;
        assert_eq!(me.host.outbox().await.unwrap(), []);
    }
    assert_eq!(
        server.writes(),
        ["block far.example silence", "change block far.example", "unblock far.example"]
    );
    let sent =
        server.wire().take_requests().into_iter().filter(|it| it.path.contains(BLOCKS) && it.method != "GET");
    assert_eq!(sent.count(), 3);
    me.undo(last).await;
    assert_eq!(blocks(&server), ["far.example silence"], "the lifting was ours, and so can be undone");
}

#[tokio::test]
async fn undo_takes_back_a_limit_whose_reply_was_lost_and_cancels_one_that_never_left() {
    let (server, me, _) = scene().await;
    server.wire().fail_once("POST", BLOCKS, Fault::LoseReply);
    let decision = me.act(&["far.example"], WEEK).await;
    me.undo(decision).await;
    let decision = me.decide(&["near.example"], WEEK).await;
    me.undo(decision).await;
    assert_eq!(server.writes(), ["block far.example silence", "unblock far.example"]);
    assert_eq!(me.host.outbox().await.unwrap(), []);
}

#[tokio::test]
async fn a_limit_decided_offline_shows_at_once_and_goes_out_later() {
    let (server, mut me, _) = scene().await;
    server.wire().go_offline().await;
    me.act(&["far.example"], WEEK).await;
    me.host.restart().await;
    let row = me.row("far.example").await;
    let until = me.host.clock.now() + TimeDelta::days(7);
    assert_eq!((row.block.unwrap().until, row.unsent), (Some(until), Some(StepState::Waiting)));
    assert!(me.preview(&["far.example"], WEEK).await.steps.is_empty(), "it is not queued twice");
    server.wire().go_online();
    me.sync().await;
    assert_eq!(blocks(&server), ["far.example silence"]);
    let comment = server.blocks()[0].private_comment.clone().unwrap();
    assert!(comment.contains(&format!("temporary limit until {}", until.date_naive())), "{comment}");
}

#[tokio::test]
async fn limits_come_up_for_lifting_a_week_later_in_a_colleagues_copy_too() {
    let (server, me, ada) = scene().await;
    let colleague = me.colleague(&server).await;
    colleague.host.set_language(colleague.community, "ja".parse().unwrap()).await.unwrap();
    colleague.host.set(colleague.community, &["autopilot.suspend=true"]).await;
    let spammer = server.add_remote("coins", "a.busy.example", TimeDelta::zero());
    server.add_report(&ada, &server.add_post(&spammer, None, "Before the limit"), true);
    me.host.clock.advance(TimeDelta::minutes(1));
    me.act(&["busy.example", "quiet.example"], WEEK).await;
    me.host.clock.advance(TimeDelta::days(6));
    server.add_report(&ada, &server.add_post(&spammer, None, ADVERT), true);

    let mut events = colleague.host.subscribe();
    let mut alerts = async |wait| {
        me.host.clock.advance(wait);
        colleague.host.run_due().await.unwrap();
        let all = std::iter::from_fn(|| events.try_recv().ok());
        all.filter(|it| matches!(it, Event::Alert { alert } if alert.kind == AlertKind::LimitsDue)).count()
    };
    assert_eq!((alerts(TimeDelta::zero()).await, colleague.due().await), (0, 0));
    assert_eq!((alerts(TimeDelta::days(1)).await, colleague.due().await, me.due().await), (1, 2, 2));
    assert_eq!(alerts(TimeDelta::hours(1)).await, 0);
    assert_eq!(server.blocks().len(), 2, "only a person lifts them");

    let due = colleague.host.due_limits(colleague.community).await.unwrap();
    assert_eq!(due[0].meanwhile, "Since it was limited: 1 post and 1 report involving 1 account.");
    assert_eq!((due[0].quiet, due[0].examples[0].text.as_deref(), due[1].quiet), (false, Some(ADVERT), true));
    colleague.decide(&["quiet.example"], LimitIntent::Lift).await;
    colleague.decide(&["busy.example"], WEEK).await;
    assert_eq!(colleague.due().await, 0, "before either is sent");
    colleague.send().await;
    me.sync().await;
    assert_eq!((blocks(&server), me.due().await), (vec!["busy.example silence".to_owned()], 0));
    assert_eq!(alerts(TimeDelta::days(7)).await, 1);
}

#[tokio::test]
async fn undoing_an_extension_restores_the_earlier_end_and_comes_before_undoing_the_limit() {
    let (server, me, _) = scene().await;
    let limit = me.act(&["far.example"], WEEK).await;
    let before = server.blocks();
    let extension = me.act(&["far.example"], LimitIntent::Limit { days: 30 }).await;
    assert_ne!(server.blocks(), before);
    assert_eq!(me.host.undo(limit).await.unwrap_err().code, ErrorCode::CannotUndo);
    me.undo(extension).await;
    assert_eq!(server.blocks(), before);
    me.undo(limit).await;
    assert_eq!(server.blocks(), []);
}

#[tokio::test]
async fn a_limit_that_waited_in_a_backup_is_put_to_a_person_and_not_made_twice() {
    let (server, mut me, _) = scene().await;
    me.decide(&["far.example"], WEEK).await;
    let backup = me.host.data_dir().with_file_name("backup.db");
    me.host.back_up(backup.clone()).await.unwrap();
    me.send().await;
    me.host.restore_on_restart(backup).await.unwrap();
    me.host.restart().await;
    let stopped = me.host.stopped().await.unwrap();
    assert_eq!(stopped.resolutions, [Resolution::Send, Resolution::Skip]);
    assert!(me.row("far.example").await.obstacle.unwrap().contains("is stopped"));
    me.host.resolve_step(stopped.id, Resolution::Send).await.unwrap();
    me.send().await;
    assert_eq!((server.writes().len(), me.host.outbox().await.unwrap().len()), (1, 0));
}

#[tokio::test]
async fn the_window_must_preview_and_a_follow_found_since_refuses_the_plan() {
    let (server, me, ada) = scene().await;
    server.follow(&ada, &server.add_remote("noa", "pots.example", TimeDelta::days(400)));
    let window = me.host.another_desk_with(|options| options.guard_keys = true).await;
    let mut request = me.request(&["pots.example"], WEEK);
    assert_eq!(window.decide_limits(request.clone()).await.unwrap_err().code, ErrorCode::NeedsPreview);
    let preview = me.preview(&["pots.example"], WEEK).await;
    assert_eq!(preview.warnings, ["It is not known whether members follow anyone on pots.example."]);
    request.previewed = Some(preview.digest);
    me.host.ask_about_servers(me.community, domains(&["pots.example"])).await.unwrap();
    assert_eq!(window.decide_limits(request).await.unwrap_err().code, ErrorCode::PlanChanged);
    assert_eq!(
        me.preview(&["pots.example"], WEEK).await.warnings,
        ["Members have 1 follow on pots.example."]
    );
}

#[tokio::test]
async fn the_practice_server_has_follows_a_colleagues_block_and_a_limit_to_lift() {
    let host = Host::new(&TestClock::default()).await;
    host.add_practice().await.unwrap();
    let me = Moderator { community: host.find_community("harbour.example").await.unwrap(), host };
    assert_eq!(me.host.server_communities().await.unwrap(), [me.community]);
    assert_eq!(me.row("freehost.example").await.block.unwrap().comment.unwrap(), "Nobody answers there.");
    assert!(me.row("moss.example").await.is_followed());
    assert_eq!(me.preview(&["freehost.example"], LimitIntent::Lift).await.steps, []);
    assert!(me.row("harbour.example").await.obstacle.unwrap().contains("your own server"));
    assert!(!me.host.due_limits(me.community).await.unwrap()[0].quiet);

    let lifting = me.act(&["tidy.example"], LimitIntent::Lift).await;
    me.act(&["openreg.example"], WEEK).await;
    me.host.act(me.community, "gift41@openreg.example", Intent::Spam).await;
    assert_eq!((me.due().await, me.host.outbox().await.unwrap().len()), (0, 0));
    assert!(me.row("openreg.example").await.block.is_some());
    me.undo(lifting).await;
    assert_eq!(me.due().await, 1);
    assert_eq!(me.host.remove_invented().await.unwrap(), None);
    let mut host = me.host;
    host.prune().await.unwrap();
    assert!(!host.stored_text().await.contains("moss.example"), "its rows went with it");
}
