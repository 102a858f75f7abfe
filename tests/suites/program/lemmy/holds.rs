//! The life of a hold.

use super::*;
use anteroom_desk::Resolution;
use anteroom_engine::model::Approval;
use anteroom_tests::stand_in::{Fault, Response};

#[tokio::test]
async fn a_newcomer_is_held_told_heard_and_restored_in_place_with_one_notice() {
    let garden = Garden::new().await;
    let Garden { lemmy, mira, .. } = &garden;
    let (newt, comment) = garden.newcomer("Water them less.").await;
    let second = garden.comment(&newt, "And look for aphids.");
    let own_topic = lemmy.add_post(&newt, None, "My first raised bed");
    mira.sync().await;
    assert_eq!((mira.case(&newt).await.exposed, lemmy.writes().len()), (3, 0));

    mira.act(&newt, Intent::Hold).await;
    assert!([&comment, &second, &own_topic].iter().all(|post| !lemmy.is_public(post)));
    assert_eq!(mira.host.reading(mira.id, THREAD).await, "post-2 [comment-2] comment-3 [comment-4]");
    assert_eq!(mira.post(&comment).await.source, "Water them less.");
    let [message] = &lemmy.messages_to(&newt)[..] else { panic!("not told exactly once") };
    assert!(
        ["less than 7 days old", "A moderator did this", "To appeal"]
            .iter()
            .all(|part| message.contains(part))
    );

    lemmy.appeal(&newt, "I am a real gardener.");
    mira.sync().await;
    assert_eq!(mira.appeals(&newt).await, ["I am a real gardener."]);

    mira.act(&newt, Intent::GrantAppeal).await;
    assert!([&comment, &second, &own_topic].iter().all(|post| lemmy.is_public(post)));
    let [notice] = &lemmy.notices()[..] else { panic!("not exactly one notice") };
    assert!(notice.contains("/comment/2)") && notice.contains("/comment/4)") && !notice.contains("Water"));
    assert_eq!(
        mira.host.reading(mira.id, THREAD).await,
        "post-2 comment-2 comment-3 comment-4 notice:comment-2,comment-4"
    );
    assert_eq!(lemmy.messages_to(&newt).len(), 2);

    garden.comment(&newt, "Thanks!");
    mira.sync().await;
    assert!(mira.queued().await.is_empty());
}

#[tokio::test]
async fn the_autopilot_holds_newcomers_and_leaves_members_and_moderators_alone() {
    let garden = Garden::new().await;
    let Garden { lemmy, mira, .. } = &garden;
    mira.set(&["autopilot.hold=true", "approval.enabled=true"]).await;
    let by_colleague = garden.comment(&lemmy.colleague(), "Keep it civil.");
    let (newt, comment) = garden.newcomer("First!").await;
    let later = garden.comment(&newt, "Second!");
    mira.sync().await;
    assert_eq!(garden.verbs(), ["hold", "message", "hold"]);
    assert!(!lemmy.is_public(&comment) && !lemmy.is_public(&later) && lemmy.is_public(&by_colleague));
}

#[tokio::test]
async fn undo_takes_back_an_approval_with_its_notice_and_a_hold_with_its_message() {
    let garden = Garden::new().await;
    let Garden { lemmy, mira, .. } = &garden;
    let (newt, comment) = garden.newcomer("Water them less.").await;
    let hold = mira.act(&newt, Intent::Hold).await;
    mira.undo(mira.act(&newt, Intent::Approve).await).await;
    assert!(!lemmy.is_public(&comment) && lemmy.notices().is_empty());
    assert_eq!(mira.case(&newt).await.held, 1);

    mira.undo(hold).await;
    assert!(lemmy.is_public(&comment) && lemmy.messages_to(&newt).is_empty());
    assert_eq!(mira.account(&newt).await.approval, Approval::Unapproved);
}

#[tokio::test]
async fn a_post_edited_while_held_is_shown_again_before_release() {
    let garden = Garden::new().await;
    let Garden { lemmy, mira, .. } = &garden;
    let (newt, comment) = garden.held().await;
    mira.decide(&newt, Intent::Approve).await;
    lemmy.edit_post(&comment, "Buy my fertiliser.");
    mira.sync().await;
    assert_eq!(mira.conflict().await, ConflictKind::PostEdited);
    assert_eq!(mira.post(&comment).await.source, "Buy my fertiliser.");
    assert!(!lemmy.is_public(&comment) && lemmy.notices().is_empty());

    mira.host.resolve_step(mira.stopped().await.id, Resolution::Send).await.unwrap();
    mira.sync().await;
    assert!(lemmy.is_public(&comment));
}

#[tokio::test]
async fn a_sync_shows_the_edit_of_a_held_comment_although_every_feed_blanks_it() {
    let garden = Garden::new().await;
    let (_, comment) = garden.held().await;
    garden.lemmy.edit_post(&comment, "Water them much less.");
    garden.mira.sync().await;
    assert_eq!(garden.mira.post(&comment).await.source, "Water them much less.");
}

#[tokio::test]
async fn a_link_added_after_approval_comes_back_although_the_post_is_far_down_the_feed() {
    let garden = Garden::new().await;
    let Garden { lemmy, mira, clock, olive, .. } = &garden;
    let (newt, comment) = garden.held().await;
    mira.act(&newt, Intent::Approve).await;
    for day in 0..2 {
        clock.advance(TimeDelta::days(2));
        (0..60).for_each(|n| drop(garden.comment(olive, &format!("Note {day}.{n}"))));
        clock.advance(TimeDelta::days(2));
        mira.sync().await;
    }
    lemmy.edit_post(&comment, "Water them less. https://pills.example/buy");
    mira.sync().await;
    assert_eq!(mira.case(&newt).await.reasons[0].code(), "edited_after_approval");
}

#[tokio::test]
async fn a_held_post_that_its_author_deletes_closes_as_withdrawn() {
    let garden = Garden::new().await;
    let Garden { lemmy, mira, .. } = &garden;
    let (newt, comment) = garden.held().await;
    mira.decide(&newt, Intent::Approve).await;
    lemmy.author_deletes(&comment);
    mira.sync().await;
    assert_eq!(garden.verbs(), ["hold", "message"]);
    assert_eq!((mira.unsent().await, mira.queued().await.len()), (0, 0));
}

#[tokio::test]
async fn a_deleted_topic_leaves_the_queue_although_no_feed_says_so() {
    let garden = Garden::new().await;
    let Garden { lemmy, mira, .. } = &garden;
    let newt = lemmy.add_newcomer("newt");
    let topic = lemmy.add_post(&newt, None, "Posted by mistake");
    mira.sync().await;
    assert_eq!(mira.queued().await, [newt]);
    lemmy.author_deletes(&topic);
    mira.sync().await;
    assert!(mira.queued().await.is_empty());
}

#[tokio::test]
async fn rejecting_a_held_post_and_undoing_that_never_makes_it_public() {
    let garden = Garden::new().await;
    let Garden { lemmy, mira, .. } = &garden;
    let (newt, comment) = garden.held().await;
    let rejection = mira.act(&newt, Intent::RejectPost { post: comment.as_str().into() }).await;
    assert!(mira.queued().await.is_empty());
    mira.undo(rejection).await;
    assert_eq!(lemmy.writes()[2..], ["remove comment-2", "restore to held comment-2"]);
    assert_eq!(mira.case(&newt).await.held, 1);
}

#[tokio::test]
async fn no_step_is_repeated_when_every_first_reply_is_lost_or_a_proxys_page() {
    let page =
        |status| Fault::After(Response::text(status, "text/html", "<html>Checking your browser</html>"));
    let internal = Fault::After(Response::json(400, serde_json::json!({ "error": "unknown" })));
    for fault in [Fault::LoseReply, page(200), page(403), page(404), internal] {
        let garden = Garden::new().await;
        let Garden { lemmy, mira, .. } = &garden;
        let (newt, _) = garden.newcomer("Water them less.").await;
        lemmy.wire().set_faults(move |request| (request.method != "GET").then(|| fault.clone()));
        let drain = async || {
            for _ in 0..8 {
                mira.host.send(None).await.unwrap();
            }
            assert_eq!(mira.unsent().await, 0);
        };
        mira.decide(&newt, Intent::Hold).await;
        drain().await;
        let approval = mira.decide(&newt, Intent::Approve).await;
        drain().await;
        mira.host.undo(approval).await.unwrap();
        drain().await;
        assert_eq!(garden.verbs(), ["hold", "message", "release", "comment", "hold", "delete"]);
    }
}

#[tokio::test]
async fn a_hold_that_stopped_before_its_modlog_entry_is_completed() {
    let garden = Garden::new().await;
    let Garden { lemmy, mira, .. } = &garden;
    let (newt, comment) = garden.newcomer("Water them less.").await;
    mira.decide(&newt, Intent::Hold).await;
    lemmy.wire().fail_once("POST", "/comment/remove", Fault::LoseRequest);
    mira.host.send(None).await.unwrap();
    lemmy.remove_halfway(&comment);
    mira.sync().await;
    assert_eq!(garden.verbs(), ["hold", "message"]);
    assert_eq!(mira.case(&newt).await.held, 1);
}
