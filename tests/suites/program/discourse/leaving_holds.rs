//! The staff notice on a held post, and every way out of a hold.

use super::*;

#[tokio::test]
async fn a_held_post_tells_readers_that_nobody_need_have_complained_until_it_is_released() {
    for version in BOTH {
        let scene = Scene::on(version).await;
        let (new, post) = scene.newcomer("nia", "Broad beans").await;
        assert!(scene.side_effects(&new, Intent::Hold).await.contains("staff notice can be read by anyone"));
        scene.act(&new, Intent::Hold).await;
        assert!(scene.forum.staff_notice(&post).unwrap().contains("does not mean that anybody complained"));
        scene.act(&new, Intent::Approve).await;
        assert_eq!(scene.forum.staff_notice(&post), None);
    }
}

#[tokio::test]
async fn a_colleagues_notice_is_neither_replaced_nor_removed() {
    for before_the_hold in [true, false] {
        let scene = Scene::on(Version::New).await;
        let (new, post) = scene.newcomer("nia", "Broad beans").await;
        scene.decide(&new, Intent::Hold).await;
        let mut theirs = "Not medical advice".to_owned();
        if !before_the_hold {
            scene.sync().await;
            theirs = format!("{theirs}. {}", scene.forum.staff_notice(&post).unwrap());
        }
        scene.forum.colleague_puts_notice(&post, &theirs);
        scene.sync().await;
        scene.act(&new, Intent::Approve).await;
        assert!(scene.forum.is_public(&post));
        assert_eq!(scene.forum.staff_notice(&post), Some(theirs));
    }
}

#[tokio::test]
async fn the_notice_comes_off_however_the_hold_ends_on_the_forum() {
    let ways: [fn(&Discourse, &str); 5] = [
        |forum, post| forum.colleague_unhides(post),
        |forum, post| forum.colleague_decides(post, "disagree_and_restore"),
        |forum, post| forum.colleague_decides(post, "agree_and_keep_hidden"),
        |forum, post| forum.author_withdraws(post),
        |forum, post| {
            forum.author_withdraws(post);
            forum.author_undeletes(post);
        },
    ];
    for (way, end_hold) in ways.into_iter().enumerate() {
        let scene = Scene::on(Version::New).await;
        let (_, post) = scene.held("nia", "Broad beans").await;
        (0..60).for_each(|n| drop(scene.reply(&scene.member, &format!("Note {n}"))));
        scene.sync().await;
        assert!(scene.forum.staff_notice(&post).is_some());
        end_hold(&scene.forum, &post);
        scene.forum.wire().fail_once("PUT", "/notice", Fault::LoseRequest);
        scene.poll_for(16).await;
        assert_eq!(scene.forum.staff_notice(&post), None, "way {way}");
    }
}

#[tokio::test]
async fn a_second_copy_takes_the_notice_off_and_an_undone_removal_puts_it_back() {
    let scene = Scene::on(Version::New).await;
    let other = scene.colleague().await;
    let (new, post) = scene.held("nia", "Broad beans").await;
    let rejection = scene.act(&new, Intent::RejectPost { post: post.as_str().into() }).await;
    scene.undo(rejection).await;
    assert!(scene.forum.staff_notice(&post).is_some());

    let (new, post) = scene.held("noor", "Runner beans").await;
    other.sync().await;
    other.act(&new, Intent::Approve).await;
    assert!(scene.forum.is_public(&post) && scene.forum.staff_notice(&post).is_none());
}

#[tokio::test]
async fn a_refused_notice_leaves_the_hold_standing_and_is_mentioned() {
    let scene = Scene::on(Version::New).await;
    scene.forum.wire().set_faults(|request| request.path.contains("/notice").then(|| refusal(404)));
    let (new, post) = scene.held("nia", "Broad beans").await;
    assert!(!scene.forum.is_public(&post) && scene.forum.messages_to(&new).len() == 1);
    let aside = scene.host.community_settings(scene.id).await.unwrap().set_aside;
    assert_eq!(aside[0].item, format!("staff notice on post {post}"));
}

#[tokio::test]
async fn a_hold_that_its_author_undoes_comes_before_a_person_and_says_so() {
    for (version, seen_deleted, hold_again) in
        [(Version::Old, false, false), (Version::New, true, false), (Version::New, false, true)]
    {
        let scene = Scene::on(version).await;
        scene.host.set(scene.id, &["autopilot.hold=true"]).await;
        let (new, post) = scene.newcomer("nia", "Broad beans").await;
        scene.forum.author_withdraws(&post);
        if seen_deleted {
            scene.sync().await;
        }
        scene.forum.author_undeletes(&post);
        scene.poll_for(10).await;
        let why = scene.case(&new).await.why;
        assert!(scene.forum.is_public(&post) && why.contains("author undid a hold"), "{why}");

        if hold_again {
            scene.act(&new, Intent::Hold).await;
            assert!(!scene.forum.is_public(&post) && scene.forum.staff_notice(&post).is_some());
        }
        scene.act(&new, Intent::Approve).await;
        assert!(scene.forum.is_public(&post) && !scene.forum.is_locked(&post));
        assert_eq!((scene.forum.pending_items(), scene.forum.staff_notice(&post)), (0, None));
        scene.assert_idle().await;
    }
}

#[tokio::test]
async fn approving_restores_a_hold_that_the_forum_deleted_whether_or_not_a_sync_saw_that() {
    for seen in [true, false] {
        let scene = Scene::on(Version::New).await;
        let (new, post) = scene.held("nia", "Broad beans").await;
        // Far from midnight, when the daily job would delete it again between two tries.
        let noon = (scene.clock.now() + TimeDelta::days(32)).date_naive().and_hms_opt(12, 0, 0).unwrap();
        scene.clock.advance(noon.and_utc() - scene.clock.now());
        assert!(scene.forum.is_deleted(&post));
        if seen {
            scene.sync().await;
            assert!(scene.case(&new).await.why.contains("Approving restores it"));
        }
        scene.decide(&new, Intent::Approve).await;
        scene.send_deaf().await;
        assert!(scene.forum.is_public(&post) && !scene.forum.is_locked(&post));
        scene.sync().await;
        scene.assert_idle().await;
    }
}
