use super::*;
use anteroom_engine::backtest::{Counts, Suggestion};
use anteroom_engine::plan::Intent;
use anteroom_engine::policy::Policy;
use anteroom_tests::bench::slider;

async fn counts(town: &Town) -> Counts {
    town.host.backtest(town.id, &Policy::default()).await.unwrap()
}

async fn newcomers() -> Town {
    let records = [
        account("new", 30),
        account("bot", 2),
        account("old", 900),
        post("p1", "new", "Hello", None),
        post("p2", "bot", "Buy", None),
        post("p3", "old", "Buy", Some("spam")),
    ];
    town("Town", "", records).await
}

#[tokio::test]
async fn a_decision_gives_truth_and_does_not_change_how_the_post_is_judged() {
    let town = newcomers().await;
    let undecided = counts(&town).await;
    assert_eq!((undecided.held, undecided.unknown_truth, undecided.spam_missed), (2, 2, 1));

    let approval = town.host.act(town.id, "new", Intent::Approve).await;
    town.host.act(town.id, "bot", Intent::Spam).await;
    assert_eq!(counts(&town).await, Counts { spam_caught: 1, ok_held: 1, unknown_truth: 0, ..undecided });

    town.host.undo(approval).await.unwrap();
    assert_eq!(counts(&town).await, Counts { spam_caught: 1, unknown_truth: 1, ..undecided });
}

#[tokio::test]
async fn what_the_autopilot_marked_is_not_truth_until_a_person_confirms_it() {
    let town = town_on_autopilot().await;
    assert_eq!((counts(&town).await.spam_caught, counts(&town).await.unknown_truth), (0, 1));
    let policy = town.host.community_settings(town.id).await.unwrap().policy;
    let suspended = town.host.try_policy(town.id, policy, 1.0).await.unwrap().reports.suspended;
    assert_eq!((suspended.spam, suspended.unknown), (0, 1));

    town.host.confirm(vec![last_decision(&town.host).await]).await.unwrap();
    assert_eq!(counts(&town).await.spam_caught, 1);
}

#[tokio::test]
async fn trying_a_policy_lists_what_changes_sides_and_saves_nothing() {
    let Town { host, id } = newcomers().await;
    let gentler = Policy::default().with_setting("gate.min_account_age_days=1").unwrap();
    let tried = host.try_policy(id, gentler, 2.0).await.unwrap();
    assert_eq!((tried.saved_posts.held, tried.posts.counts.held, tried.unsaved), (2, 1, true));
    let changed: Vec<_> =
        tried.changed_posts.iter().map(|post| (&*post.author, post.held, &*post.facts)).collect();
    assert_eq!(changed, [("new", false, "29 hours old, reputation 50")]);
    assert!(matches!(tried.suggestion, Suggestion::TooLittleHistory { spam: 1, ok: 0, .. }));
    assert_eq!(host.community_settings(id).await.unwrap().policy, Policy::default());
}

#[tokio::test]
async fn reading_the_history_again_takes_in_new_decisions() {
    let Town { host, id } = newcomers().await;
    let caught = async || host.try_policy(id, Policy::default(), 2.0).await.unwrap().posts.counts.spam_caught;
    assert_eq!(caught().await, 0);
    host.act(id, "bot", Intent::Spam).await;
    host.read_history(id).await.unwrap();
    assert_eq!(caught().await, 1);
}

#[tokio::test]
async fn the_slider_agrees_with_a_query_written_apart_from_the_engine() {
    let Town { host, id } = town_on_autopilot().await;
    let database = host.data_dir().join(anteroom_store::DATABASE_FILE);
    assert_eq!(slider::measure(&host, id, &database).await.posts, 1);
    let practice = host.add_practice().await.unwrap();
    for &community in &practice {
        assert!(slider::measure(&host, community, &database).await.posts > 250);
    }
    host.set(practice[1], &["gate.exempt_comments=true", "gate.trust_phone_verified=true"]).await;
    slider::measure(&host, practice[1], &database).await;
}

#[tokio::test]
async fn the_command_line_tries_a_setting_and_refuses_a_bad_one() {
    let Town { host, id } = newcomers().await;
    let program = anteroom_tests::program::Program::on(&host.data_dir());
    let tried = program.json(&["backtest", "town", "--set", "gate.min_account_age_days=60"]).await;
    let counts = ["posts", "held", "spam_caught", "spam_missed", "ok_held"].map(|name| &tried[name]);
    assert_eq!(json!(counts), json!([3, 3, 1, 0, 0]));
    assert_eq!(host.community_settings(id).await.unwrap().policy, Policy::default());
    assert!(program.run(&["backtest", "town"]).await.out.contains("No known truth   2"));

    let refused = program.run(&["backtest", "town", "--set", "gate.min_age=1"]).await;
    assert!(refused.status == 2 && refused.err.contains("gate.min_age"), "{refused:?}");
}
