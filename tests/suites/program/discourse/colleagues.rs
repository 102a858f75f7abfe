//! Two moderators on one forum, with or without a second copy of Anteroom.

use super::*;
use anteroom_engine::model::Approval;
use anteroom_engine::verdict::Reason;

#[tokio::test]
async fn a_second_copy_recognises_a_hold_takes_its_appeal_and_releases_it() {
    for version in BOTH {
        let scene = Scene::on(version).await;
        let other = scene.colleague().await;
        let (new, first) = scene.held("nia", "Broad beans").await;
        let second = scene.reply(&new, "Runner beans");
        scene.forum.appeal(&new, "Please look again");
        other.sync().await;
        let case = other.case(&new).await;
        assert_eq!((case.held, case.exposed, case.reports.len(), case.appeal), (1, 1, 0, true));
        assert!(case.expires_at.is_some() && !case.reasons.contains(&Reason::PlatformQueue));

        other.act(&new, Intent::Hold).await;
        assert_eq!(scene.forum.messages_to(&new).len(), 1);
        other.act(&new, Intent::Approve).await;
        assert!(scene.forum.is_public(&first) && scene.forum.is_public(&second));
        scene.sync().await;
        assert_eq!(scene.view(&new).await.account.approval, Approval::Approved);
        assert_eq!(scene.forum.pending_items(), 0);
    }
}

#[tokio::test]
async fn two_copies_that_decide_alike_send_one_message_and_one_notice() {
    for version in BOTH {
        let scene = Scene::on(version).await;
        let other = scene.colleague().await;
        let (new, _) = scene.newcomer("nia", "Broad beans").await;
        scene.reply(&scene.member, "Anyone?");
        for intent in [Intent::Hold, Intent::Approve] {
            for seat in [&scene.seat, &other] {
                seat.sync().await;
            }
            other.decide(&new, intent.clone()).await;
            scene.act(&new, intent).await;
            // Enough to push what the first copy wrote off the end of the topic and of the inbox.
            for n in 0..35 {
                scene.reply(&scene.member, &format!("Note {n}"));
                scene.forum.add_message(&scene.member, None, "A question");
            }
            other.sync().await;
        }
        assert_eq!((scene.forum.messages_to(&new).len(), scene.forum.notices().len()), (1, 1));
        other.assert_idle().await;
    }
}

#[tokio::test]
async fn a_hold_released_on_the_forum_approves_its_author_and_is_never_made_again() {
    for (version, unhide_only) in [(Version::Old, true), (Version::New, true), (Version::New, false)] {
        let scene = Scene::on(version).await;
        scene.host.set(scene.id, &["autopilot.hold=true"]).await;
        let (new, post) = scene.newcomer("nia", "Broad beans").await;
        match unhide_only {
            true => scene.forum.colleague_unhides(&post),
            false => scene.forum.colleague_decides(&post, "disagree_and_restore"),
        }
        scene.sync().await;
        assert_eq!(scene.view(&new).await.account.approval, Approval::Approved);
        assert_eq!(scene.writes(), "flag lock notice message unnotice");
        scene.assert_idle().await;
    }
}

#[tokio::test]
async fn a_hold_that_a_colleague_made_final_is_never_released() {
    for action in ["agree_and_keep_hidden", "delete_and_agree"] {
        let scene = Scene::on(Version::New).await;
        let (new, post) = scene.held("nia", "Broad beans").await;
        scene.decide(&new, Intent::Approve).await;
        scene.forum.colleague_decides(&post, action);
        scene.sync().await;
        assert!(
            scene.stopped().await.contains("never overturns") && !scene.forum.is_public(&post),
            "{action}"
        );
    }
}

#[tokio::test]
async fn a_post_that_a_colleague_queued_by_hand_is_the_forums_and_no_hold() {
    for version in BOTH {
        let scene = Scene::on(version).await;
        let post = scene.reply(&scene.member, "Off to the pub");
        scene.forum.colleague_queues(&post);
        scene.sync().await;
        assert_eq!(scene.case(&scene.member).await.reasons, [Reason::PlatformQueue]);
        scene.act(&scene.member, Intent::Approve).await;
        assert!(scene.forum.is_public(&post) && scene.forum.pending_items() == 0);
    }
}

#[tokio::test]
async fn a_lock_from_before_the_hold_outlasts_it() {
    let scene = Scene::on(Version::New).await;
    let (new, post) = scene.newcomer("nia", "Broad beans").await;
    scene.forum.colleague_locks(&post, true);
    scene.act(&new, Intent::Hold).await;
    scene.act(&new, Intent::Approve).await;
    assert!(scene.forum.is_public(&post) && scene.forum.is_locked(&post));
}

#[tokio::test]
async fn a_post_deleted_by_a_colleague_or_its_author_leaves_the_queue() {
    for version in BOTH {
        let scene = Scene::on(version).await;
        let (_, removed) = scene.newcomer("nia", "Broad beans").await;
        let (_, withdrawn) = scene.newcomer("noor", "Runner beans").await;
        scene.forum.colleague_removes(&removed);
        scene.forum.author_withdraws(&withdrawn);
        scene.sync().await;
        scene.assert_idle().await;
    }
}

#[tokio::test]
async fn a_silence_from_another_copy_or_by_hand_is_not_ours_to_lift() {
    let scene = Scene::on(Version::New).await;
    let other = scene.colleague().await;
    let (spammer, post) = scene.newcomer("promo", ADVERT).await;
    scene.flag(&post, 1);
    other.sync().await;
    scene.sync().await;
    let spam = scene.act(&spammer, Intent::Spam).await;
    other.sync().await;
    assert!(scene.view(&spammer).await.account.sanctions[0].ours);
    assert!(!other.view(&spammer).await.account.sanctions[0].ours);

    scene.forum.colleague_sanctions(&spammer);
    scene.undo(spam).await;
    assert!(scene.forum.is_sanctioned(&spammer) && !scene.writes().contains("unsilence"));
}

#[tokio::test]
async fn an_appeal_answered_in_one_copy_closes_in_the_other() {
    for intent in [Intent::Approve, Intent::RefuseAppeal] {
        let scene = Scene::on(Version::New).await;
        let other = scene.colleague().await;
        let (new, _) = scene.held("nia", "Broad beans").await;
        scene.forum.appeal(&new, "Please look again");
        other.sync().await;
        scene.sync().await;
        assert!(other.case(&new).await.appeal);
        scene.act(&new, intent).await;
        assert_eq!(scene.forum.messages_to(&new).len(), 2);
        other.sync().await;
        other.assert_idle().await;
    }
}
