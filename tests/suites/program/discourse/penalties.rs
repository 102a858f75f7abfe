//! Silences and suspensions: whose they are, and who reads their words.

use super::*;
use anteroom_engine::language::{Language, Stock};
use anteroom_engine::model::SanctionKind;

const WORDS: &str = "Dina told us that you insulted her again.";

fn sanction(sanction: SanctionKind) -> Intent {
    Intent::Sanction { sanction, text: WORDS.into() }
}

async fn fast_typer(scene: &Scene) -> (String, String) {
    let new = scene.forum.add_newcomer("finn");
    let queued = scene.forum.queue_because("fast_typer", &new, Some(&scene.topic), "Pasted from my notes");
    scene.sync().await;
    (new, queued)
}

#[tokio::test]
async fn the_forums_silence_of_a_fast_typer_is_shown_and_an_approval_ends_it() {
    for whole_account in [true, false] {
        let scene = Scene::on(Version::New).await;
        let (new, queued) = fast_typer(&scene).await;
        let why = scene.case(&new).await.why;
        assert!(why.contains("typed too fast") && why.contains("silenced them by itself"), "{why}");
        let one_post = Intent::ApprovePost { post: queued.as_str().into() };
        scene.act(&new, if whole_account { Intent::Approve } else { one_post }).await;
        assert!(!scene.forum.is_sanctioned(&new) && scene.forum.copies_of("Pasted from my notes") == 1);
        scene.assert_idle().await;
    }
}

#[tokio::test]
async fn marking_a_fast_typer_as_spam_blames_no_colleague() {
    let scene = Scene::on(Version::New).await;
    let (new, _) = fast_typer(&scene).await;
    scene.act(&new, Intent::Spam).await;
    assert!(scene.forum.is_sanctioned(&new) && scene.writes() == "reject_post");
    scene.assert_idle().await;
}

#[tokio::test]
async fn what_three_spam_flags_set_off_stays_in_the_queue_until_an_approval_ends_it() {
    for version in BOTH {
        let scene = Scene::on(version).await;
        scene.forum.moderate_by_itself();
        let (new, released) = scene.held("nia", "Dwarf beans").await;
        scene.act(&new, Intent::Approve).await;
        let others =
            [released, scene.reply(&new, "Runner beans"), scene.forum.add_post(&new, None, "Plot nine")];
        let flagged = scene.reply(&new, "Broad beans");
        scene.forum.add_report(&scene.member, &flagged, true);
        scene.poll_for(6).await;
        scene.flag(&flagged, 2);
        scene.poll_for(10).await;
        let case = scene.case(&new).await;
        assert!(case.held == 4 && case.why.contains("silenced them by itself"), "{case:?}");

        scene.act(&new, Intent::Dismiss).await;
        assert!(scene.forum.is_public(&flagged) && scene.forum.is_sanctioned(&new));
        assert_eq!(scene.case(&new).await.held, 3);
        scene.act(&new, Intent::Approve).await;
        assert!(!scene.forum.is_sanctioned(&new) && others.iter().all(|post| scene.forum.is_public(post)));
        scene.assert_idle().await;
    }
}

#[tokio::test]
async fn the_words_to_a_silenced_member_reach_them_alone_and_once() {
    let scene = Scene::on(Version::New).await;
    let preview = scene.side_effects(&scene.member, sanction(SanctionKind::Silence)).await;
    for fact in ["can be read by them and the forum's moderators", "can be read by anyone", "precaution"] {
        assert!(preview.contains(fact), "{fact}: {preview}");
    }
    scene.decide(&scene.member, sanction(SanctionKind::Silence)).await;
    scene.send_deaf().await;
    assert!(scene.forum.is_sanctioned(&scene.member));
    assert!(scene.forum.public_words().iter().all(|words| !words.contains("Dina")));
    let [message] = &scene.forum.messages_to(&scene.member)[..] else { panic!("not one message") };
    assert!(message.starts_with(WORDS));
}

#[tokio::test]
async fn a_silence_that_meets_the_rate_limit_between_its_calls_sends_its_words_once() {
    let scene = Scene::on(Version::New).await;
    scene.decide(&scene.member, sanction(SanctionKind::Silence)).await;
    let limit = Response::text(429, "text/plain", "Slow down").with_header("retry-after", 50);
    scene.forum.wire().fail_once("PUT", "/silence", Fault::Instead(limit));
    scene.sync().await;
    assert_eq!(scene.writes(), "message silence");
}

#[tokio::test]
async fn a_suspension_whose_reply_was_lost_is_ours_and_undo_lifts_it() {
    let scene = Scene::on(Version::New).await;
    let suspension = scene.decide(&scene.member, sanction(SanctionKind::Suspend)).await;
    scene.send_deaf().await;
    assert!(scene.view(&scene.member).await.account.sanctions[0].ours);
    assert!(scene.forum.public_words().iter().all(|words| !words.contains("Dina")));
    scene.undo(suspension).await;
    assert_eq!(scene.writes(), "suspend unsuspend");
}

#[tokio::test]
async fn a_silence_that_the_answer_does_not_show_is_not_done() {
    let scene = Scene::on(Version::New).await;
    scene.decide(&scene.member, Intent::Spam).await;
    let nothing = serde_json::json!({"silence": {"silenced": false, "silenced_till": null}});
    scene.forum.wire().fail_once("PUT", "/silence", Fault::Instead(Response::json(200, nothing)));
    for _ in 0..2 {
        scene.clock.advance(TimeDelta::seconds(61));
        scene.host.send(Some(scene.id)).await.unwrap();
    }
    assert!(scene.forum.is_sanctioned(&scene.member));
}

#[tokio::test]
async fn the_fixed_words_follow_the_communitys_language() {
    let scene = Scene::on(Version::New).await;
    scene.host.set_language(scene.id, Language::German).await.unwrap();
    scene.act(&scene.member, sanction(SanctionKind::Silence)).await;
    let other = scene.colleague().await;
    let (new, post) = scene.held("nia", "Broad beans").await;
    let public = scene.forum.public_words().join("\n");
    for stock in [Stock::Sanctioned, Stock::HoldExplained] {
        assert!(public.contains(Language::German.say(stock)), "{public}");
    }
    other.sync().await;
    other.act(&new, Intent::Approve).await;
    assert_eq!(scene.forum.staff_notice(&post), None, "a copy in English knows the notice too");
}

#[tokio::test]
async fn words_that_the_forum_refuses_do_not_stop_the_silence() {
    let scene = Scene::on(Version::New).await;
    scene.decide(&scene.member, sanction(SanctionKind::Silence)).await;
    let refusal = Response::json(422, serde_json::json!({"errors": ["That word is not allowed"]}));
    scene.forum.wire().fail_once("POST", "/posts.json", Fault::Instead(refusal));
    scene.sync().await;
    assert_eq!(scene.writes(), "silence");
    let set_aside = scene.host.community_settings(scene.id).await.unwrap().set_aside;
    assert!(set_aside[0].cause.contains("That word is not allowed"), "{set_aside:?}");
}

#[tokio::test]
async fn an_approval_does_not_unsilence_somebody_whose_post_a_colleague_has_rejected() {
    let scene = Scene::on(Version::New).await;
    let (new, queued) = fast_typer(&scene).await;
    scene.decide(&new, Intent::Approve).await;
    scene.forum.colleague_decides(&queued, "reject_post");
    scene.sync().await;
    assert!(scene.host.stopped().await.is_some() && scene.forum.is_sanctioned(&new));
}
