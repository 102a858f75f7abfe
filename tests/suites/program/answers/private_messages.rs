//! Answering a report on a private message, which only Lemmy's admins see.

use super::Accused;
use crate::evidence::Scene;
use anteroom_engine::plan::Penalty;
use anteroom_tests::host::Host;
use anteroom_tests::stand_in::lemmy::Lemmy;
use anteroom_tests::stand_in::{StandIn, TestClock};

/// With the sender and the reporter.
async fn reported_message() -> (Lemmy, Scene, String, String) {
    let clock = TestClock::default();
    let (lemmy, host) = (Lemmy::start(&clock), Host::new(&clock).await);
    let community =
        host.connect_with(&lemmy.address(), &lemmy.community(), &lemmy.admin_token()).await.unwrap();
    let (sender, reporter) = (lemmy.add_stranger("grudge"), lemmy.add_member("quillon"));
    lemmy.add_reported_message(&sender, &reporter, "I know where your allotment is.", "A threat");
    let scene = Scene { host, community };
    scene.sync().await;
    (lemmy, scene, sender, reporter)
}

#[tokio::test]
async fn a_ban_from_a_community_is_suggested_only_for_what_was_posted_there() {
    let (lemmy, scene, sender, reporter) = reported_message().await;
    let accused = Accused::new(&scene.host, scene.community, &sender);
    assert_eq!(accused.options().await.suggested.penalty, None);
    lemmy.add_report(&reporter, &lemmy.add_post(&sender, None, "And your shed."), false);
    scene.sync().await;
    assert_eq!(accused.options().await.suggested.penalty, Some(Penalty::Ban));
}

#[tokio::test]
async fn erasing_whoever_reported_a_message_leaves_their_name_nowhere() {
    let (_lemmy, mut scene, _, reporter) = reported_message().await;
    assert!(scene.host.stored_text().await.contains("quillon"));
    scene.host.erase_account(scene.target(&reporter)).await.unwrap();
    assert!(!scene.host.stored_text().await.contains("quillon"));
}
