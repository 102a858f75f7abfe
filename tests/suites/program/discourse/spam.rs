//! From members' flags to a silence, and back.

use super::*;
use anteroom_desk::JournalFilter;
use anteroom_engine::outcome::Outcome;

/// Five adverts, the last of which two members flag.
fn advertise(scene: &Scene, account: &str) -> Vec<String> {
    let posts: Vec<String> = (0..5).map(|_| scene.reply(account, ADVERT)).collect();
    scene.flag(&posts[4], 2);
    posts
}

#[tokio::test]
async fn flags_lead_to_a_timed_silence_and_undo_brings_everything_back() {
    for version in BOTH {
        let scene = Scene::on(version).await;
        scene.host.set(scene.id, &["autopilot.suspend=true", "gate.enabled=false"]).await;
        let spammer = scene.forum.add_stranger("promo");
        let posts = advertise(&scene, &spammer);
        scene.sync().await;
        assert!(scene.forum.is_sanctioned(&spammer) && posts.iter().all(|post| scene.forum.is_deleted(post)));
        assert_eq!(scene.writes(), "silence delete delete delete delete delete");
        let until = scene.view(&spammer).await.account.sanctions[0].until.unwrap();
        assert_eq!((until - scene.clock.now()).num_days(), 29);
        assert_eq!(scene.forum.pending_items(), 0);
        scene.assert_idle().await;

        let automatic = scene.host.journal(JournalFilter::default()).await.unwrap().remove(0);
        scene.undo(automatic.decision).await;
        assert!(!scene.forum.is_sanctioned(&spammer) && posts.iter().all(|post| scene.forum.is_public(post)));
        scene.assert_idle().await;
    }
}

#[tokio::test]
async fn trust_level_two_a_like_or_a_week_old_post_protects_and_level_one_does_not() {
    let scene = Scene::on(Version::Old).await;
    scene.host.set(scene.id, &["gate.enabled=false"]).await;
    let month = TimeDelta::days(30);
    let [regular, liked, settled, patient] = [("reg", 2), ("liked", 0), ("settled", 1), ("patient", 1)]
        .map(|(name, level)| scene.forum.add_account(name, month, level));
    scene.forum.like(&liked);
    scene.reply(&settled, "My clay is heavy too");
    scene.clock.advance(TimeDelta::days(8));
    for account in [&regular, &liked, &settled, &patient] {
        advertise(&scene, account);
    }
    scene.sync().await;
    for account in [&regular, &liked, &settled] {
        assert_eq!(scene.case(account).await.assessment.unwrap().outcome, Outcome::Protected, "{account}");
    }
    assert_eq!(scene.case(&patient).await.assessment.unwrap().outcome, Outcome::Suspend);
}

#[tokio::test]
async fn spam_reaches_posts_that_no_list_of_new_posts_showed() {
    let (mut spammer, mut posts) = Default::default();
    let scene = Scene::prepared(Version::Old, |forum, _, topic| {
        spammer = forum.add_stranger("promo");
        posts = vec![forum.add_post(&spammer, None, ADVERT), forum.add_post(&spammer, Some(topic), ADVERT)];
        (0..700).for_each(|_| drop(forum.add_message(&spammer, Some(&spammer), "filler")));
        forum.add_post(&forum.add_member("bo"), None, "The newest topic");
    })
    .await;
    let latest = scene.forum.add_post(&spammer, None, ADVERT);
    scene.flag(&latest, 1);
    scene.sync().await;
    scene.act(&spammer, Intent::Spam).await;
    assert!(posts.iter().chain([&latest]).all(|post| scene.forum.is_deleted(post)));
}

#[tokio::test]
async fn removing_a_topic_says_that_replies_go_too_and_undo_restores_them() {
    let scene = Scene::on(Version::New).await;
    let spammer = scene.forum.add_stranger("promo");
    let topic = scene.forum.add_post(&spammer, None, ADVERT);
    let [answer, bump] = [&scene.member, &spammer].map(|author| {
        scene.clock.advance(TimeDelta::seconds(1));
        scene.forum.add_post(author, Some(&topic), "Is this real?")
    });
    scene.sync().await;
    let request = anteroom_desk::DecideRequest::new(scene.id, spammer.as_str(), Intent::Spam);
    let decided = scene.host.decide(request).await.unwrap();
    let effects = decided.steps.iter().flat_map(|step| &step.side_effects);
    assert_eq!(effects.filter(|effect| effect.contains("other people's replies")).count(), 1);
    scene.sync().await;
    assert!(scene.forum.is_deleted(&bump) && !scene.forum.is_public(&answer));

    scene.undo(decided.decision.unwrap()).await;
    assert!([&topic, &answer, &bump].iter().all(|post| scene.forum.is_public(post)));
}

#[tokio::test]
async fn the_forums_own_hiding_and_silence_are_shown_and_the_silence_is_left_alone() {
    for version in BOTH {
        let scene = Scene::on(version).await;
        scene.forum.moderate_by_itself();
        let (new, post) = scene.newcomer("nia", "Broad beans").await;
        scene.flag(&post, 3);
        scene.sync().await;
        let view = scene.view(&new).await;
        assert_eq!((view.case.unwrap().held, view.reports.len()), (1, 3));
        assert_eq!((view.account.sanctions[0].until, view.account.sanctions[0].ours), (None, false));

        scene.act(&new, Intent::Dismiss).await;
        assert!(scene.forum.is_public(&post) && scene.forum.is_sanctioned(&new));
        assert_eq!(scene.writes(), "unhide disagree");
    }
}

#[tokio::test]
async fn a_silence_that_has_run_out_is_no_longer_in_force() {
    let scene = Scene::on(Version::New).await;
    scene.forum.colleague_sanctions(&scene.member);
    scene.clock.advance(TimeDelta::days(91));
    scene.flag(&scene.topic, 1);
    scene.sync().await;
    assert_eq!(scene.view(&scene.member).await.account.sanctions, []);
}
