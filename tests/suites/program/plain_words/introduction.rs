//! What a moderator is promised about a community.

use crate::garden::garden;
use anteroom_engine::policy::Policy;
use anteroom_tests::host::Host;
use anteroom_tests::stand_in::{Kind, TestClock};

#[tokio::test]
async fn an_introduction_promises_only_what_the_platform_and_the_role_allow() {
    for (kind, says, never) in [
        (
            Kind::Mastodon46,
            ["Hide or remove a single post", "Undo a warning", "decide on sign-ups"],
            "hold or remove",
        ),
        (
            Kind::GoToSocial,
            ["Undo a suspension", "There is no autopilot", "suspend an account"],
            "whole server",
        ),
        (Kind::Lemmy, ["Suggest holding", "Admit or reject people", "ban an account"], "decide on sign-ups"),
        (Kind::NewDiscourse, ["hold or remove posts", "The autopilot is off", "appeals"], "a single post"),
    ] {
        let clock = TestClock::default();
        let (host, server) = (Host::new(&clock).await, kind.start(&clock));
        let community = host.connect(&*server).await;
        let page = serde_json::to_string(&host.introduction(community).await.unwrap()).unwrap();
        assert!(says.iter().all(|words| page.contains(words)) && !page.contains(never), "{kind:?}: {page}");
    }
}

#[tokio::test]
async fn an_introduction_follows_the_policy() {
    let clock = TestClock::default();
    let (host, server) = (Host::new(&clock).await, Kind::Lemmy.start(&clock));
    let community = host.connect(&*server).await;
    let gate = ["gate.enabled=true", "gate.min_account_age_days=2", "gate.check_reputation=false"];
    host.set(community, &[&gate[..], &["approval.enabled=false", "autopilot.hold=true"]].concat()).await;
    let page = host.introduction(community).await.unwrap();
    assert_eq!(page.will[1], "Hold posts by accounts under 2 days old, until you decide.");
    assert!(page.autopilot.starts_with("The autopilot is on, and will hold newcomers' posts without"));
    assert!(!page.will_not.concat().contains("until you decide"), "{page:?}");
}

#[tokio::test]
async fn a_change_of_settings_and_its_refusal_name_no_key() {
    let (host, community) = garden().await;
    let mut policy = host.community_settings(community).await.unwrap().policy;
    policy.gate.min_account_age_days = 1.0;
    policy.reports.rules.drain(..3);
    let changes = host.policy_changes(community, policy.clone()).await.unwrap();
    assert_eq!(changes[0], ("Minimum account age".into(), "7 days".into(), "1 day".into()));
    assert_eq!(changes[1].2, "At least 3 members reported 3 or more identical posts.");

    policy.reports.rules[0].reporters = 0;
    let error = host.policy_changes(community, policy).await.unwrap_err();
    assert_eq!(error.message, "the number of reporters in rule 1 is 0, and must be from 1 to 10000");
}

#[test]
fn every_setting_has_a_name() {
    let sections: serde_json::Value = serde_json::to_value(Policy::default()).unwrap();
    for (section, keys) in sections.as_object().unwrap() {
        for key in keys.as_object().unwrap().keys().map(|key| format!("{section}.{key}")) {
            let name = anteroom_engine::policy::PolicyError(key.clone()).in_words();
            assert!(!name.contains(['.', '_']), "{key} is shown as {name}");
        }
    }
}
