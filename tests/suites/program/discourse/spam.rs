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
    scene.reply(&settled, "My clay is heavy too");
    scene.clock.advance(TimeDelta::days(8));
    scene.reply(&liked, "Try lime");
    scene.forum.like(&liked);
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
async fn a_silence_that_has_run_out_is_no_longer_in_force() {
    let scene = Scene::on(Version::New).await;
    scene.forum.colleague_sanctions(&scene.member);
    scene.clock.advance(TimeDelta::days(91));
    scene.flag(&scene.topic, 1);
    scene.sync().await;
    assert_eq!(scene.view(&scene.member).await.account.sanctions, []);
}

#[tokio::test]
async fn a_topic_is_removed_held_or_not_and_the_replies_behind_it_go_too() {
    for (version, hold) in [(Version::Old, false), (Version::New, false), (Version::New, true)] {
        let scene = Scene::on(version).await;
        let spammer = scene.forum.add_stranger("promo");
        let posts = [scene.forum.add_post(&spammer, None, ADVERT), scene.reply(&spammer, ADVERT)];
        scene.sync().await;
        if hold {
            scene.act(&spammer, Intent::Hold).await;
            assert!(scene.side_effects(&spammer, Intent::Spam).await.contains("off-topic"));
        }
        let spam = scene.act(&spammer, Intent::Spam).await;
        assert!(posts.iter().all(|post| scene.forum.is_deleted(post)));
        assert_eq!(scene.writes().contains("delete_and_ignore"), hold, "a hold's own flag is never upheld");
        scene.assert_idle().await;

        scene.undo(spam).await;
        assert!(
            posts.iter().all(|post| !scene.forum.is_deleted(post) && scene.forum.is_public(post) != hold)
        );
    }
}

#[tokio::test]
async fn a_held_topic_is_removed_without_a_word_where_the_forum_allows_it() {
    let scene = Scene::prepared(Version::New, |forum, _, _| forum.upgrade()).await;
    let new = scene.forum.add_newcomer("nia");
    let topic = scene.forum.add_post(&new, None, "Hello from plot nine");
    scene.sync().await;
    scene.act(&new, Intent::Hold).await;
    scene.act(&new, Intent::RejectPost { post: topic.as_str().into() }).await;
    assert!(scene.forum.is_deleted(&topic));
    assert_eq!(scene.forum.automatic_messages_to(&new), ["hidden until staff review it"]);
}

#[tokio::test]
async fn the_forum_records_the_answer_that_a_report_on_a_held_post_was_given() {
    let answers = [
        (&[Intent::Spam][..], true),
        (&[Intent::Dismiss, Intent::Approve], false),
        (&[Intent::CloseReports, Intent::Approve], true),
        (&[Intent::CloseReports, Intent::Spam], true),
    ];
    for (intents, upheld) in answers {
        let scene = Scene::on(Version::New).await;
        let (new, post) = scene.newcomer("nia", ADVERT).await;
        let flag = scene.flag(&post, 1).remove(0);
        scene.sync().await;
        scene.act(&new, Intent::Hold).await;
        for intent in intents {
            scene.act(&new, intent.clone()).await;
        }
        assert_eq!(scene.forum.was_upheld(&flag), Some(upheld), "{intents:?}");
        scene.assert_idle().await;
    }
}

#[tokio::test]
async fn a_spammer_cannot_bring_back_a_post_that_they_had_deleted_themselves() {
    let scene = Scene::on(Version::New).await;
    let (spammer, post) = scene.newcomer("promo", ADVERT).await;
    scene.reply(&spammer, ADVERT);
    scene.forum.author_withdraws(&post);
    scene.sync().await;
    let spam = scene.decide(&spammer, Intent::Spam).await;
    scene.send_deaf().await;
    scene.forum.author_undeletes(&post);
    assert!(!scene.forum.is_public(&post));

    scene.undo(spam).await;
    assert!(!scene.forum.is_public(&post), "the forum would publish its stub as the author's words");
    assert_eq!(scene.host.outbox().await.unwrap(), []);
}

#[tokio::test]
async fn a_deleted_post_whose_flag_outlives_it_is_not_public_and_the_flag_can_be_settled() {
    for (intent, upheld) in [(Intent::CloseReports, true), (Intent::Dismiss, false)] {
        let scene = Scene::prepared(Version::New, |forum, _, _| forum.upgrade()).await;
        let (new, post) = scene.newcomer("nia", ADVERT).await;
        let flag = scene.forum.flag_as_illegal(&scene.member, &post);
        scene.forum.colleague_removes(&post);
        scene.sync().await;
        let case = scene.case(&new).await;
        assert_eq!((case.exposed, case.reports.len()), (0, 1));
        scene.act(&new, intent).await;
        assert!(scene.forum.was_upheld(&flag) == Some(upheld) && scene.forum.is_deleted(&post));
    }
}

#[tokio::test]
async fn a_suspect_member_who_has_posted_loses_the_posts_and_then_the_account() {
    for version in BOTH {
        let scene = Scene::on(version).await;
        let suspect = scene.forum.add_suspect("sid");
        let post = scene.reply(&suspect, ADVERT);
        scene.sync().await;
        let why = scene.case(&suspect).await.why;
        assert!(why.contains("joined already") && !why.contains("asking to join"), "{why}");
        scene.act(&suspect, Intent::Spam).await;
        assert!(scene.forum.is_deleted(&post) && scene.forum.is_admitted(&suspect).is_none());
        assert_eq!(scene.writes(), "silence delete delete_user");
        scene.assert_idle().await;
    }
}

#[tokio::test]
async fn an_account_that_the_forum_keeps_is_never_reported_as_deleted() {
    let scene = Scene::on(Version::New).await;
    let suspect = scene.forum.add_suspect("sid");
    scene.forum.add_message(&suspect, Some(&scene.member), ADVERT);
    scene.sync().await;
    scene.act(&suspect, Intent::Spam).await;
    assert!(scene.stopped().await.contains("still has posts") && scene.forum.is_sanctioned(&suspect));
}

#[tokio::test]
async fn a_deletion_that_was_answered_with_success_is_read_back() {
    for lose_reply in [false, true] {
        let scene = Scene::on(Version::New).await;
        let suspect = scene.forum.add_suspect("sid");
        scene.reply(&suspect, ADVERT);
        scene.sync().await;
        scene.decide(&suspect, Intent::RejectSignUp).await;
        // As if the post came between the look at the account and the deletion.
        let detail = serde_json::json!({"id": suspect.parse::<i64>().unwrap(), "post_count": 0});
        scene.forum.wire().set_faults(move |request| match &request.path {
            path if path.contains("/admin/users/") => {
                Some(Fault::Instead(Response::json(200, detail.clone())))
            }
            path => (lose_reply && path.contains("/perform/")).then_some(Fault::LoseReply),
        });
        for _ in 0..2 {
            scene.clock.advance(TimeDelta::seconds(61));
            scene.host.send(Some(scene.id)).await.unwrap();
        }
        assert!(scene.stopped().await.contains("kept the account"), "{}", scene.stopped().await);
    }
}
