//! Answers that do not mean what they seem to.

use super::*;
use anteroom_desk::{DecideRequest, ProblemKind, StepState};
use anteroom_tests::stand_in::{Fault, Response};
use serde_json::json;
use std::sync::Arc;

#[tokio::test]
async fn one_refusal_of_a_token_that_the_server_then_accepts_is_no_reason_to_sign_in() {
    let garden = Garden::new().await;
    let Garden { lemmy, mira, .. } = &garden;
    lemmy.fail_token_check_once_on("/user/report_count");
    let problem = mira.host.sync_once(mira.id).await.problem.unwrap();
    assert!(problem.kind == ProblemKind::ServerError && !problem.message.contains("ign in"), "{problem:?}");
}

#[tokio::test]
async fn a_feed_that_was_served_as_to_a_visitor_is_not_taken_for_the_end() {
    for path in ["/comment/list", "/post/list"] {
        let garden = Garden::new().await;
        let Garden { lemmy, mira, olive, clock, .. } = &garden;
        lemmy.colleague_removes("post-1");
        let newt = lemmy.add_newcomer("newt");
        lemmy.add_post(&newt, (path == "/comment/list").then_some("post-1"), "Hello");
        // A visitor is shown these first.
        for n in 0..50 {
            lemmy.pin(&lemmy.add_topic_in("cooking", olive, &format!("Soup {n}")));
        }
        clock.advance(TimeDelta::minutes(20));
        lemmy.fail_token_check_once_on(path);
        lemmy.wire().take_requests();
        garden.poll().await;
        assert_eq!(mira.queued().await, [newt], "{path}");
        let requests = lemmy.wire().take_requests();
        let from_the_top = |request: &&anteroom_tests::stand_in::Request| {
            request.path.ends_with(path)
                && request.param("page_cursor").or(request.param("post_id")).is_none()
        };
        assert_eq!(requests.iter().filter(from_the_top).count(), 2, "{path}");
    }
}

#[tokio::test]
async fn a_comment_that_the_database_fails_to_read_is_not_taken_for_withdrawn() {
    let garden = Garden::new().await;
    let Garden { lemmy, mira, .. } = &garden;
    let (newt, comment) = garden.newcomer(ADVERT).await;
    mira.decide(&newt, Intent::Hold).await;
    lemmy.fail_reading(Some(&comment));
    mira.host.send(None).await.unwrap();
    lemmy.fail_reading(None);
    mira.sync().await;
    assert!(!lemmy.is_public(&comment));
}

#[tokio::test]
async fn a_notice_that_the_database_fails_to_read_is_not_taken_for_deleted() {
    let garden = Garden::new().await;
    let Garden { lemmy, mira, .. } = &garden;
    let (newt, _) = garden.held().await;
    let approval = mira.act(&newt, Intent::Approve).await;
    mira.host.undo(approval).await.unwrap();
    lemmy.fail_reading(Some("comment-4"));
    mira.host.send(None).await.unwrap();
    lemmy.fail_reading(None);
    mira.sync().await;
    assert_eq!(lemmy.notices(), Vec::<String>::new());
}

#[tokio::test]
async fn a_record_that_is_gone_is_not_taken_for_an_upgrade() {
    let Garden { lemmy, clock, .. } = Garden::new().await;
    let lemmy = Arc::new(lemmy);
    let april = lemmy.add_application("april", "I grow chillies.");
    let ada = Moderator::connect(&lemmy, &clock, &lemmy.admin_token()).await;
    ada.decide(&april, Intent::ApproveSignUp).await;
    let server = Arc::downgrade(&lemmy);
    lemmy.wire().set_faults(move |request| {
        server.upgrade().filter(|_| request.method == "PUT")?.erase_application(&april);
        None
    });
    ada.host.send(None).await.unwrap();
    assert!(ada.stopped().await.problem.unwrap().contains("no longer exists"));
}

#[tokio::test]
async fn a_refusal_is_a_refusal_with_status_404_too() {
    let garden = Garden::new().await;
    let (newt, _) = garden.newcomer(ADVERT).await;
    garden.mira.decide(&newt, Intent::Hold).await;
    let refusal = Response::json(404, json!({ "error": "couldnt_update_comment" }));
    garden.lemmy.wire().fail_once("POST", "/comment/remove", Fault::Instead(refusal));
    garden.mira.host.send(None).await.unwrap();
    assert!(garden.mira.stopped().await.problem.unwrap().contains("cannot be changed"));
}

#[tokio::test]
async fn a_success_that_does_not_show_the_change_is_not_done() {
    let cases = [
        (
            Intent::Hold,
            "POST",
            "/comment/remove",
            json!({ "comment_view": { "comment": { "removed": false } } }),
        ),
        (Intent::Spam, "POST", "/ban_user", json!({ "banned": false })),
        (
            Intent::Dismiss,
            "PUT",
            "/resolve",
            json!({ "comment_report_view": { "comment_report": { "resolved": false } } }),
        ),
    ];
    for (intent, method, path, unchanged) in cases {
        for (body, state) in [(unchanged, StepState::Failed), (json!({}), StepState::Unsure)] {
            let garden = Garden::new().await;
            let Garden { lemmy, mira, olive, .. } = &garden;
            let (newt, comment) = garden.newcomer(ADVERT).await;
            lemmy.add_report(olive, &comment, true);
            mira.sync().await;
            mira.decide(&newt, intent.clone()).await;
            lemmy.wire().fail_once(method, path, Fault::Instead(Response::json(200, body)));
            mira.host.send(None).await.unwrap();
            let states = mira.host.outbox().await.unwrap().into_iter().filter_map(|step| step.delivery);
            assert_eq!(states.map(|delivery| delivery.state).next(), Some(state), "{path}");
        }
    }
}

#[tokio::test]
async fn a_held_topic_is_not_said_to_be_closed_and_what_still_arrives_under_it_meets_the_gate() {
    let garden = Garden::new().await;
    let Garden { lemmy, mira, .. } = &garden;
    let (newt, stranger) = (lemmy.add_newcomer("newt"), lemmy.add_stranger("deals"));
    let topic = lemmy.add_post(&newt, None, "My first raised bed");
    mira.sync().await;
    let targets = DecideRequest::new(mira.id, newt.as_str(), Intent::Hold).targets;
    let steps = mira.host.preview(targets, Intent::Hold).await.unwrap().steps;
    let effects: Vec<String> = steps.into_iter().flat_map(|step| step.side_effects).collect();
    assert!(effects.concat().contains("from other servers can still arrive"), "{effects:?}");
    mira.act(&newt, Intent::Hold).await;
    lemmy.add_post(&stranger, Some(&topic), ADVERT);
    mira.sync().await;
    assert!(mira.queued().await.contains(&stranger));
}

#[tokio::test]
async fn a_deleted_topic_that_was_refused_as_to_a_visitor_is_not_taken_for_purged() {
    let garden = Garden::new().await;
    let Garden { lemmy, mira, .. } = &garden;
    let newt = lemmy.add_newcomer("newt");
    let topic = lemmy.add_post(&newt, None, ADVERT);
    mira.sync().await;
    mira.decide(&newt, Intent::Spam).await;
    lemmy.author_deletes(&topic);
    lemmy.fail_token_check_once_on("/post");
    mira.host.send(None).await.unwrap();
    assert!(lemmy.is_removed(&topic));
}
