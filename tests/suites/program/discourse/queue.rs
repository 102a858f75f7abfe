//! The forum's review queue: each kind of item, and claims.

use super::*;
use anteroom_engine::model::Claim;
use anteroom_engine::verdict::Reason;
use anteroom_tests::stand_in::discourse::{Claiming, IP_ADDRESS, MAIL_DOMAIN};

async fn flagged_with_claims(version: Version, claiming: Claiming) -> (Scene, String) {
    let scene = Scene::prepared(version, |forum, _, _| forum.set_claiming(claiming)).await;
    let flag = scene.flag(&scene.topic, 1).remove(0);
    scene.sync().await;
    (scene, flag)
}

#[tokio::test]
async fn an_approved_queued_post_is_published_once_and_never_held() {
    for (version, by_colleague) in [(Version::Old, false), (Version::New, false), (Version::New, true)] {
        let scene = Scene::on(version).await;
        scene.host.set(scene.id, &["autopilot.hold=true"]).await;
        let new = scene.forum.add_newcomer("nia");
        let queued = scene.forum.add_queued_post(&new, Some(&scene.topic), "Broad beans");
        scene.reply(&scene.member, "Anyone?");
        scene.sync().await;
        assert_eq!(scene.case(&new).await.held, 1);
        if by_colleague {
            scene.forum.colleague_decides(&queued, "approve_post");
        } else {
            scene.decide(&new, Intent::ApprovePost { post: queued.as_str().into() }).await;
        }
        scene.sync().await;
        assert!(scene.forum.is_public(&scene.forum.published_as(&queued).unwrap()));
        assert_eq!(scene.writes(), if by_colleague { "" } else { "approve_post" });
        scene.assert_idle().await;
    }
}

#[tokio::test]
async fn a_rejected_queued_post_waits_again_after_undo_and_can_be_approved_in_a_closed_topic() {
    let scene = Scene::on(Version::New).await;
    let queued = scene.forum.add_queued_post(&scene.member, Some(&scene.topic), "A watched word");
    scene.sync().await;
    let rejection = scene.act(&scene.member, Intent::RejectPost { post: queued.as_str().into() }).await;
    scene.assert_idle().await;
    scene.undo(rejection).await;
    assert_eq!(scene.case(&scene.member).await.reasons, [Reason::PlatformQueue]);
    scene.forum.close_topic_of(&scene.topic);
    scene.act(&scene.member, Intent::Approve).await;
    assert_eq!(scene.writes(), "reject_post approve_post_closed");
}

#[tokio::test]
async fn publishing_a_queued_post_never_lifts_a_colleagues_silence() {
    let scene = Scene::on(Version::New).await;
    let new = scene.forum.add_newcomer("nia");
    scene.forum.add_queued_post(&new, None, "Broad beans");
    scene.forum.colleague_sanctions(&new);
    scene.sync().await;
    scene.act(&new, Intent::Approve).await;
    let step = scene.host.stopped().await.unwrap();
    scene.host.resolve_step(step.id, anteroom_desk::Resolution::Send).await.unwrap();
    scene.sync().await;
    assert!(scene.stopped().await.contains("lift the silence") && scene.forum.is_sanctioned(&new));
}

#[tokio::test]
async fn waiting_users_are_sign_ups_and_no_address_is_stored() {
    for version in BOTH {
        let mut scene = Scene::on(version).await;
        let [good, bad] = ["gil", "bot"].map(|name| scene.forum.add_sign_up(name, "I grow leeks").unwrap());
        scene.flag(&scene.topic, 1);
        scene.sync().await;
        assert_eq!(scene.view(&good).await.account.sign_up.unwrap().reason, "I grow leeks");
        scene.act(&good, Intent::ApproveSignUp).await;
        scene.act(&bad, Intent::RejectSignUp).await;
        assert_eq!((scene.forum.is_admitted(&good), scene.forum.is_admitted(&bad)), (Some(true), None));
        assert_eq!(scene.queued().await, [scene.member.as_str()]);

        let stored = scene.seat.host.stored_text().await;
        assert!(stored.contains("I grow leeks"));
        assert!(
            [IP_ADDRESS, MAIL_DOMAIN, &scene.forum.token()].iter().all(|secret| !stored.contains(secret))
        );
    }
}

#[tokio::test]
async fn other_kinds_and_a_bots_flag_are_shown_with_a_link_and_never_acted_on() {
    let scene = Scene::on(Version::New).await;
    scene.host.set(scene.id, &["autopilot.suspend=true", "autopilot.hold=true"]).await;
    let chat = scene.forum.add_other_item("Chat::ReviewableMessage");
    scene.forum.system_flags(&scene.topic);
    scene.sync().await;
    let aside = scene.host.community_settings(scene.id).await.unwrap().set_aside;
    let link = Some(format!("{}/review/{chat}", scene.forum.address()));
    assert!(aside.len() == 2 && aside.iter().any(|item| item.url == link), "{aside:?}");
    assert_eq!(scene.writes(), "");
    scene.assert_idle().await;
}

#[tokio::test]
async fn a_new_flag_on_a_settled_item_counts_alone_even_deep_in_the_queue() {
    let scene = Scene::on(Version::New).await;
    scene.flag(&scene.topic, 2);
    scene.sync().await;
    scene.act(&scene.member, Intent::Dismiss).await;
    assert_eq!(scene.writes(), "disagree");
    (0..25).for_each(|n| drop(scene.forum.add_sign_up(&format!("applicant{n}"), "")));
    (0..60).for_each(|n| drop(scene.reply(&scene.member, &format!("Note {n}"))));
    scene.sync().await;
    assert_eq!(scene.queued().await.len(), 25);

    let again = scene.forum.add_report(&scene.forum.add_member("bo"), &scene.topic, false);
    scene.clock.advance(TimeDelta::minutes(6));
    scene.host.run_due().await.unwrap();
    assert_eq!(scene.case(&scene.member).await.reports, [again.into()]);
}

#[tokio::test]
async fn a_flagged_private_message_is_marked_private() {
    let scene = Scene::on(Version::Old).await;
    let new = scene.forum.add_newcomer("nia");
    scene.flag(&scene.forum.add_message(&new, None, ADVERT), 1);
    scene.sync().await;
    let entry = scene.view(&new).await.threads.remove(0).entries.remove(0);
    assert!(entry.post.unwrap().private);
}

#[tokio::test]
async fn claims_are_made_dropped_and_respected() {
    for version in BOTH {
        let (scene, flag) = flagged_with_claims(version, Claiming::Optional).await;
        let claim = async || scene.view(&scene.member).await.reports.remove(0).claim;
        scene.act(&scene.member, Intent::Claim).await;
        assert_eq!(claim().await, Some(Claim::Me));
        scene.act(&scene.member, Intent::Unclaim).await;
        scene.forum.colleague_claims(&scene.topic);
        scene.sync().await;
        assert_eq!(claim().await, Some(Claim::Colleague("colleague".into())));

        scene.act(&scene.member, Intent::Dismiss).await;
        assert!(scene.stopped().await.contains("claimed") && scene.forum.is_open(&flag));
        assert_eq!(scene.writes(), "claim unclaim");
    }
}

#[tokio::test]
async fn a_required_claim_is_made_before_acting() {
    let (scene, _) = flagged_with_claims(Version::New, Claiming::Required).await;
    scene.act(&scene.member, Intent::CloseReports).await;
    assert_eq!(scene.writes(), "claim agree_and_keep");
}

#[tokio::test]
async fn claims_are_not_offered_where_they_are_off_and_legal_choices_are_left_to_the_forum() {
    let (scene, flag) = flagged_with_claims(Version::New, Claiming::Disabled).await;
    assert!(scene.view(&scene.member).await.choices.iter().all(|choice| choice.intent != Intent::Claim));
    scene.forum.require_classification();
    scene.act(&scene.member, Intent::CloseReports).await;
    assert!(scene.stopped().await.contains("/forum/review/") && scene.forum.is_open(&flag));
}

#[tokio::test]
async fn a_published_post_whose_old_item_is_reopened_is_not_published_again() {
    let scene = Scene::on(Version::New).await;
    let new = scene.forum.add_newcomer("nia");
    let queued = scene.forum.add_queued_post(&new, Some(&scene.topic), "Broad beans");
    scene.sync().await;
    scene.act(&new, Intent::ApprovePost { post: queued.as_str().into() }).await;
    scene.flag(&scene.forum.published_as(&queued).unwrap(), 2);
    scene.sync().await;
    assert_eq!(scene.case(&new).await.held, 0);
    scene.act(&new, Intent::Approve).await;
    assert_eq!(scene.forum.copies_of("Broad beans"), 1);
    let aside = scene.host.community_settings(scene.id).await.unwrap().set_aside;
    assert!(aside[0].cause.contains("second copy"), "{aside:?}");
}

#[tokio::test]
async fn a_post_that_came_through_the_queue_can_be_held_and_released() {
    let scene = Scene::on(Version::New).await;
    let new = scene.forum.add_newcomer("nia");
    let queued = scene.forum.add_queued_post(&new, Some(&scene.topic), "Broad beans");
    scene.sync().await;
    scene.act(&new, Intent::Approve).await;
    scene.sync().await;
    let post = scene.forum.published_as(&queued).unwrap();
    scene.act(&new, Intent::Hold).await;
    assert!(!scene.forum.is_public(&post));
    scene.act(&new, Intent::Approve).await;
    assert!(scene.forum.is_public(&post) && !scene.forum.is_locked(&post));
    assert_eq!(scene.forum.pending_items(), 0);
}

#[tokio::test]
async fn undoing_a_hold_settles_its_own_item_and_not_the_posts_older_one() {
    for sync_between in [false, true] {
        let scene = Scene::prepared(Version::New, |forum, _, _| forum.review_every_post()).await;
        let (new, post) = scene.newcomer("nia", "Broad beans").await;
        let hold = scene.decide(&new, Intent::Hold).await;
        scene.host.send(Some(scene.id)).await.unwrap();
        assert!(!scene.forum.is_public(&post));
        if sync_between {
            scene.sync().await;
        }
        scene.undo(hold).await;
        assert!(scene.forum.is_public(&post));
        assert_eq!(scene.forum.pending_items(), 1, "only the one from \"review every post\"");
        let aside = scene.host.community_settings(scene.id).await.unwrap().set_aside;
        assert!(aside[0].cause.contains("review every post"), "{aside:?}");
    }
}

#[tokio::test]
async fn previews_say_whom_the_forum_e_mails_about_a_sign_up() {
    let scene = Scene::on(Version::New).await;
    let applicant = scene.forum.add_sign_up("gil", "I grow leeks").unwrap();
    scene.sync().await;
    assert!(scene.side_effects(&applicant, Intent::RejectSignUp).await.contains("e-mails an applicant"));
    assert!(
        scene.side_effects(&applicant, Intent::ApproveSignUp).await.contains("member already is not told")
    );
}
