//! Quitting with a decision still in its grace period.

use anteroom_tests::program::Program;
use anteroom_tests::stand_in::{Kind, StandIn, TestClock};
use anteroom_tests::window::Window;
use serde_json::json;
use std::time::Duration;

/// A window in which a reported account has just been marked as spam.
async fn just_decided(server: &dyn StandIn) -> (Window, String) {
    let spammer = server.add_stranger("deals");
    server.add_report(&server.add_member("olive"), &server.add_post(&spammer, None, "Cheap watches"), true);
    let window = Window::open_with(&[("TOKEN", &server.token())], async |data| {
        let anteroom = Program::on(data).with_variable("TOKEN", &server.token());
        anteroom.json(&["connect", &server.address(), "--community", "Social", "--token-env", "TOKEN"]).await;
        anteroom.json(&["sync"]).await;
    })
    .await;
    window.see_in("article:not([inert]) h2", "deals").await;
    window.press('s').await;
    window.see_in(".toast", "Marked deals").await;
    assert_ne!(window.call("outbox", json!({})).await, json!([]));
    (window, spammer)
}

#[tokio::test(flavor = "multi_thread")]
async fn a_decision_in_its_grace_period_is_sent_before_a_signal_ends_the_program() {
    let server = Kind::Mastodon46.start(&TestClock::default());
    let (window, spammer) = just_decided(&*server).await;
    let process = window.process();
    let terminate = format!("kill -TERM {}", process.file_name().unwrap().display());
    assert!(std::process::Command::new("sh").args(["-c", &terminate]).status().unwrap().success());
    for _ in 0..900 {
        if process.join("exe").exists() {
            tokio::time::sleep(Duration::from_millis(100)).await;
        }
    }
    assert!(!process.join("exe").exists(), "it is still running");
    assert!(server.is_sanctioned(&spammer));
    assert_eq!(Program::on(&window.home().join("data")).json(&["outbox"]).await["steps"], json!([]));
}
