//! The forum's own approval queue, which Anteroom recommends over its hold.

use super::*;
use anteroom_desk::SignInStep;

async fn about_holds(seat: &Seat) -> String {
    seat.host.community_settings(seat.id).await.unwrap().capabilities.about_holds.join(" ")
}

#[tokio::test]
async fn signing_in_says_whether_the_queue_seems_to_be_on_and_what_to_ask_for() {
    let states =
        [(true, true, "seems to be on"), (false, true, "seems to be off"), (true, false, "cannot tell")];
    for (on, has_a_topic, said) in states {
        let clock = TestClock::default();
        let (forum, host) = (Discourse::start(&clock, Version::New), Host::new(&clock).await);
        forum.approve_first_posts(on);
        if has_a_topic {
            forum.add_post(&forum.add_member("ada"), None, "Which beans?");
        }
        host.environment.lock().unwrap().insert("KEY".into(), forum.token());
        host.detect_server(forum.address()).await.unwrap();
        let SignInStep::SignedIn { warnings, .. } = host.sign_in_from_environment("KEY").await.unwrap()
        else {
            panic!("it asks for more")
        };
        assert!(
            warnings.iter().any(|w| w.contains(said) && w.contains("approve_post_count")),
            "{warnings:?}"
        );
    }
}

#[tokio::test]
async fn what_is_said_about_holds_follows_an_admins_change_and_names_the_costs() {
    let scene = Scene::on(Version::New).await;
    let about = about_holds(&scene).await;
    for fact in [
        "seems to be off",
        "approve_post_count",
        "community flagged",
        "Undelete",
        "30 days",
        "queue of every",
    ] {
        assert!(about.contains(fact), "{fact}: {about}");
    }
    for (on, said) in [(true, "seems to be on"), (false, "seems to be off")] {
        scene.forum.approve_first_posts(on);
        scene.clock.advance(TimeDelta::hours(6));
        scene.poll_for(2).await;
        assert!(about_holds(&scene).await.contains(said), "{said}");
    }
}

#[tokio::test]
async fn each_item_gives_the_forums_own_reason_and_not_the_gates() {
    let reasons = [
        (Version::New, "post_count", "first posts need approval"),
        (Version::New, "watched_word", "watched word"),
        (Version::New, "a_plugins_rule", "Bitte prüfen. Siehe Regel."),
        (Version::Old, "post_count", "Bitte prüfen. Siehe Regel."),
    ];
    for (version, rule, said) in reasons {
        let scene = Scene::on(version).await;
        let new = scene.forum.add_newcomer("nia");
        scene.forum.queue_because(rule, &new, Some(&scene.topic), "Broad beans");
        scene.sync().await;
        let why = scene.case(&new).await.why;
        assert!(why.contains(said) && !why.contains("reputation"), "{why}");
    }
}

#[tokio::test]
async fn only_a_hold_is_said_to_be_impossible_a_second_time() {
    let scene = Scene::on(Version::New).await;
    scene.forum.add_queued_post(&scene.member, None, "Broad beans");
    scene.sync().await;
    assert!(!scene.side_effects(&scene.member, Intent::Approve).await.contains("cannot hold this one again"));
}
