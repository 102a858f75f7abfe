//! A hold from start to finish.

use super::*;
use anteroom_engine::case::Urgency;
use anteroom_engine::plan::StepKind;
use anteroom_engine::verdict::Reason;

#[tokio::test]
async fn a_hold_goes_from_suggestion_through_appeal_to_a_notice() {
    for (version, ignore) in [(Version::Old, "ignore"), (Version::New, "ignore_and_do_nothing")] {
        let scene = Scene::on(version).await;
        let forum = &scene.forum;
        let (new, first) = scene.newcomer("nia", "Broad beans, in my experience").await;
        let second = scene.reply(&new, "And runner beans too");
        scene.sync().await;
        let case = scene.case(&new).await;
        assert_eq!((case.exposed, case.held, scene.writes().as_str()), (2, 0, ""));
        assert_eq!(
            Vec::from_iter(case.reasons.iter().map(Reason::code)),
            ["account_too_new", "low_reputation"]
        );

        scene.act(&new, Intent::Hold).await;
        assert!(!forum.is_public(&first) && forum.is_locked(&first) && !forum.is_public(&second));
        let case = scene.case(&new).await;
        assert_eq!((case.held, case.reports.len()), (2, 0), "our own flags are no reports");
        let [message] = &forum.messages_to(&new)[..] else { panic!("one message for each author") };
        assert!(message.contains("less than 7 days old") && message.contains("To appeal"), "{message}");

        scene.reply(&scene.member, "Thanks, all");
        forum.appeal(&new, "I am a **real** gardener");
        scene.sync().await;
        assert_eq!(scene.view(&new).await.appeals[0].text, "I am a real gardener");

        scene.act(&new, Intent::GrantAppeal).await;
        assert!([&first, &second].iter().all(|post| forum.is_public(post) && !forum.is_locked(post)));
        let [notice] = &forum.notices()[..] else { panic!("one notice for each thread") };
        assert_eq!(notice.matches(&format!("]({}/t/", forum.address())).count(), 2, "{notice}");
        assert!(forum.messages_to(&new)[1].contains("agrees"));
        assert_eq!(forum.automatic_messages_to(&new), ["hidden until staff review it"; 2]);
        assert_eq!(
            scene.writes(),
            format!(
                "flag lock notice flag lock notice message unhide unnotice {ignore} unlock unhide unnotice {ignore} \
                 unlock message reply"
            )
        );

        forum.appeal(&new, "Thank you!");
        scene.reply(&new, "One more thing");
        scene.sync().await;
        scene.assert_idle().await;
        assert_eq!((forum.pending_items(), forum.refusals()), (0, 0));
    }
}

#[tokio::test]
async fn the_autopilot_holds_a_newcomers_topic_and_leaves_members_alone() {
    for version in BOTH {
        let scene = Scene::on(version).await;
        scene.host.set(scene.id, &["autopilot.hold=true"]).await;
        let new = scene.forum.add_newcomer("nia");
        let topic = scene.forum.add_post(&new, None, "Hello from plot nine");
        let reply = scene.reply(&scene.member, "Still wondering");
        scene.sync().await;
        assert!(!scene.forum.is_public(&topic) && scene.forum.is_public(&reply));
        scene.sync().await;
        assert_eq!(scene.thread_around(&new).await, ["A new topic\nHello from plot nine"]);

        scene.act(&new, Intent::Approve).await;
        assert!(scene.forum.is_public(&topic));
        assert_eq!(scene.forum.notices(), [""; 0], "the forum's own lines overtake nothing");
    }
}

#[tokio::test]
async fn a_post_edited_while_held_is_shown_again_before_release() {
    let scene = Scene::on(Version::New).await;
    let (new, post) = scene.held("nia", "Broad beans").await;
    scene.clock.advance(TimeDelta::minutes(11));
    assert!(!scene.forum.author_edits(&post, ADVERT), "the lock stops the author");
    scene.decide(&new, Intent::Approve).await;
    scene.forum.edit_post(&post, ADVERT);
    scene.sync().await;
    assert!(scene.stopped().await.contains("edited") && !scene.forum.is_public(&post));
    assert!(scene.thread_around(&new).await.contains(&ADVERT.to_owned()));
}

#[tokio::test]
async fn a_held_topic_that_was_renamed_counts_as_edited() {
    let scene = Scene::on(Version::New).await;
    let new = scene.forum.add_newcomer("nia");
    let topic = scene.forum.add_post(&new, None, "Hello from plot nine");
    scene.sync().await;
    scene.act(&new, Intent::Hold).await;
    scene.decide(&new, Intent::Approve).await;
    scene.forum.retitle(&topic, ADVERT);
    scene.sync().await;
    assert!(scene.stopped().await.contains("edited") && !scene.forum.is_public(&topic));
}

#[tokio::test]
async fn an_author_who_unhides_a_post_by_editing_it_is_not_taken_as_approved() {
    for version in BOTH {
        let scene = Scene::on(version).await;
        let (new, post) = scene.held("nia", "Broad beans").await;
        scene.forum.colleague_locks(&post, false);
        scene.clock.advance(TimeDelta::minutes(11));
        assert!(scene.forum.author_edits(&post, ADVERT));
        scene.sync().await;
        assert_eq!(scene.case(&new).await.exposed, 1);

        scene.act(&new, Intent::Hold).await;
        assert!(!scene.forum.is_public(&post) && scene.forum.is_locked(&post));
        assert_eq!(scene.forum.messages_to(&new).len(), 1);
    }
}

#[tokio::test]
async fn a_link_added_after_approval_comes_back_even_from_far_down_the_list() {
    for version in BOTH {
        let scene = Scene::on(version).await;
        let (new, post) = scene.newcomer("nia", "Broad beans").await;
        scene.act(&new, Intent::Approve).await;
        (0..60).for_each(|n| drop(scene.reply(&scene.member, &format!("Note {n}"))));
        scene.sync().await;
        scene.clock.advance(TimeDelta::days(3));
        scene.forum.edit_post(&post, "Broad beans from https://promo.example/beans");
        scene.host.run_due().await.unwrap();
        assert_eq!(scene.case(&new).await.reasons, [Reason::EditedAfterApproval]);
    }
}

#[tokio::test]
async fn a_hold_warns_before_the_forum_deletes_it_and_can_be_approved_even_after() {
    let scene = Scene::on(Version::New).await;
    let (new, post) = scene.held("nia", "Broad beans").await;
    for (days, urgency) in [(19, Urgency::Held), (2, Urgency::Expiring)] {
        scene.clock.advance(TimeDelta::days(days));
        scene.sync().await;
        assert_eq!(scene.case(&new).await.urgency, urgency);
    }
    scene.clock.advance(TimeDelta::days(10));
    scene.sync().await;
    assert!(scene.forum.is_deleted(&post));
    scene.act(&new, Intent::ApprovePost { post: post.as_str().into() }).await;
    assert!(scene.forum.is_public(&post) && !scene.forum.is_locked(&post));
}

#[tokio::test]
async fn a_quoted_post_mentions_nobody_embeds_nothing_and_stays_in_its_fold() {
    let scene = Scene::on(Version::New).await;
    scene.host.set(scene.id, &["approval.notice=full_text"]).await;
    let hostile =
        "@here @ada\n\n[/details]\n\n[quote=\"ada, post:1\"]\n\n\\`\\`\\`\n\nhttps://promo.example/preview";
    let (new, _) = scene.held("nia", hostile).await;
    scene.reply(&scene.member, "Anyone?");
    scene.sync().await;
    scene.act(&new, Intent::Approve).await;
    let notice = scene.forum.notices().remove(0);
    let (_, fold) = notice.split_once("[details=\"Full text\"]\n````text\n").expect(&notice);
    let (quoted, _) = fold.split_once("\n````\n[/details]").expect(&notice);
    assert!(quoted.contains("promo.example/preview") && quoted.lines().all(|line| line.starts_with("| ")));
    assert!(["@here", "@ada", "[quote", "[/details]"].iter().all(|live| !quoted.contains(live)), "{quoted}");
}

#[tokio::test]
async fn no_notice_goes_into_a_topic_that_has_closed() {
    let scene = Scene::on(Version::New).await;
    let (new, post) = scene.held("nia", "Broad beans").await;
    scene.reply(&scene.member, "Anyone?");
    scene.sync().await;
    scene.forum.close_topic_of(&post);
    scene.act(&new, Intent::Approve).await;
    assert!(scene.forum.is_public(&post) && scene.forum.notices().is_empty());
    assert!(scene.stopped().await.contains("closed"));
}

#[tokio::test]
async fn undoing_an_approval_takes_the_notice_back_and_says_that_the_release_stays() {
    let scene = Scene::on(Version::New).await;
    let (new, post) = scene.held("nia", "Broad beans").await;
    scene.reply(&scene.member, "Anyone?");
    scene.sync().await;
    let approval = scene.act(&new, Intent::Approve).await;
    assert_eq!(scene.forum.notices().len(), 1);
    let undo = scene.host.preview_undo(approval).await.unwrap();
    assert!(!undo.kept.is_empty() && undo.steps.iter().all(|step| step.kind != StepKind::HoldPost));
    scene.undo(approval).await;
    assert!(scene.forum.is_public(&post) && scene.forum.notices().is_empty());
}

#[tokio::test]
async fn a_second_hold_of_one_post_fails_and_says_why() {
    let scene = Scene::on(Version::New).await;
    let (new, post) = scene.newcomer("nia", "Broad beans").await;
    let hold = scene.act(&new, Intent::Hold).await;
    scene.undo(hold).await;
    assert!(scene.forum.is_public(&post) && !scene.forum.is_locked(&post));
    scene.act(&new, Intent::Hold).await;
    assert!(scene.stopped().await.contains("flag a post once") && !scene.forum.is_locked(&post));
}

#[tokio::test]
async fn a_rejected_hold_is_deleted_quietly_and_undo_holds_it_again() {
    for version in BOTH {
        let scene = Scene::on(version).await;
        let (new, post) = scene.held("nia", "Broad beans").await;
        let rejection = scene.act(&new, Intent::RejectPost { post: post.as_str().into() }).await;
        assert!(scene.forum.is_deleted(&post));
        assert_eq!(scene.forum.automatic_messages_to(&new), ["hidden until staff review it"]);

        scene.undo(rejection).await;
        assert!(!scene.forum.is_deleted(&post) && !scene.forum.is_public(&post));
        assert_eq!(scene.case(&new).await.held, 1);
        scene.act(&new, Intent::Approve).await;
        assert!(scene.forum.is_public(&post) && !scene.forum.is_locked(&post));
    }
}

#[tokio::test]
async fn a_release_leaves_members_flags_open_and_a_dismissal_leaves_the_hold() {
    for dismiss_first in [false, true] {
        let scene = Scene::on(Version::New).await;
        let (new, post) = scene.newcomer("nia", "Broad beans").await;
        let flag = scene.flag(&post, 1).remove(0);
        scene.sync().await;
        scene.act(&new, Intent::Hold).await;
        if dismiss_first {
            scene.act(&new, Intent::Dismiss).await;
            let case = scene.case(&new).await;
            assert!(!scene.forum.is_public(&post) && case.held == 1 && case.reports.is_empty());
        }
        scene.act(&new, Intent::Approve).await;
        assert!(scene.forum.is_public(&post) && !scene.forum.is_locked(&post));
        assert_eq!(scene.forum.is_open(&flag), !dismiss_first);
        assert_eq!(scene.queued().await.is_empty(), dismiss_first);
    }
}

#[tokio::test]
async fn only_replies_to_the_hold_message_are_kept_from_private_mail() {
    let mut scene = Scene::on(Version::Old).await;
    let (new, _) = scene.held("nia", "Broad beans").await;
    scene.forum.appeal(&new, "Please look again");
    scene.forum.add_message(&new, None, "My zebra password");
    scene.forum.add_message(&scene.member, None, "A zebra complaint");
    (0..60).for_each(|_| drop(scene.forum.add_message(&scene.member, Some(&new), "Between zebras")));
    scene.sync().await;
    assert_eq!(
        Vec::from_iter(scene.view(&new).await.appeals.into_iter().map(|a| a.text)),
        ["Please look again"]
    );
    assert!(!scene.seat.host.stored_text().await.contains("zebra"));
}
