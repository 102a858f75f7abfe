//! The traps that Lemmy's API alone can set.

use super::server::Server;
use anteroom_engine::model::SanctionKind;
use anteroom_engine::plan::Intent;
use reqwest::Method;
use serde_json::json;

#[tokio::test]
#[ignore = "needs a real Lemmy"]
async fn a_bans_words_reach_the_account_alone_and_a_block_does_not_fail_the_ban() {
    let server = Server::prepare().await;
    let (mira, newt, bella) =
        (server.appoint("mira").await, server.join("newt").await, server.join("bella").await);
    let (desk, id) = server.desk_of(&mira).await;
    server.post(&bella, "/user/block", json!({ "person_id": mira.id, "block": true })).await;
    for person in [&newt, &bella] {
        server.topic(person, "Fools, all of you").await;
        desk.settle(id).await;
        let ban = Intent::Sanction { sanction: SanctionKind::Ban, text: "Rosalind complained.".into() };
        desk.act(id, &person.account(), ban).await;
    }
    assert_eq!((desk.outbox().await.unwrap(), server.modlog().await), (vec![], [0, 0, 2]));
    assert!(matches!(&server.inbox(&newt).await[..], [only] if only.contains("Rosalind")));
    assert_eq!(desk.community_settings(id).await.unwrap().set_aside[0].item, "your message to bella");
    let public = server.call(Method::GET, None, "/modlog", json!({ "community_id": server.community })).await;
    assert!(public.to_string().contains("[Anteroom]") && !public.to_string().contains("Rosalind"));
}

#[tokio::test]
#[ignore = "needs a real Lemmy"]
async fn deleting_and_undeleting_escapes_neither_the_gate_nor_a_hold_nor_a_removal() {
    let server = Server::prepare().await;
    let (mira, newt) = (server.appoint("mira").await, server.join("newt").await);
    let thread = server.topic(&mira, "Weekly questions").await;
    let (desk, id) = server.desk_of(&mira).await;
    let (topic, comment) =
        (server.topic(&newt, "Cheap seeds").await, server.comment(&newt, thread, None, "Cheap seeds").await);
    let set_deleted = async |word: &str, number: i64, deleted: bool| {
        let body = json!({ format!("{word}_id"): number, "deleted": deleted });
        server.post(&newt, &format!("/{word}/delete"), body).await;
        desk.settle(id).await;
    };
    let waiting = async || desk.case_of(id, &newt.account()).await.case.map(|case| (case.exposed, case.held));
    let is_removed = async || {
        server.get(&mira, "/post", json!({ "id": topic })).await["post_view"]["post"]["removed"] == true
    };
    desk.settle(id).await;
    set_deleted("post", topic, true).await;
    desk.act(id, &newt.account(), Intent::Hold).await;
    set_deleted("comment", comment, true).await;
    assert_eq!(waiting().await, None);
    set_deleted("comment", comment, false).await;
    set_deleted("post", topic, false).await;
    assert_eq!(waiting().await, Some((1, 1)));

    set_deleted("post", topic, true).await;
    let spam = desk.act(id, &newt.account(), Intent::Spam).await;
    assert!(is_removed().await);
    desk.undo(spam).await.unwrap();
    assert_eq!(desk.settle(id).await.stopped, 0);
    assert_eq!(
        (is_removed().await, server.reading(topic).await, waiting().await),
        (false, None, Some((0, 1)))
    );
}

#[tokio::test]
#[ignore = "needs a real Lemmy"]
async fn an_appeal_from_someone_blocked_is_missed_said_to_be_and_found_after_unblocking() {
    let server = Server::prepare().await;
    let (colin, newt) = (server.appoint("colin").await, server.join("newt").await);
    let (desk, id) = server.desk_of(&colin).await;
    let block = async |on: bool| {
        server.post(&colin, "/user/block", json!({ "person_id": newt.id, "block": on })).await;
        desk.settle(id).await;
    };
    server.topic(&newt, "My first raised bed").await;
    desk.settle(id).await;
    desk.act(id, &newt.account(), Intent::Hold).await;
    let appeal = json!({ "recipient_id": colin.id, "content": "I am real." });
    server.post(&newt, "/private_message", appeal.clone()).await;
    block(true).await;
    let another = server.call(Method::POST, Some(&newt), "/private_message", appeal).await;
    let blocked = desk.case_of(id, &newt.account()).await;
    block(false).await;
    assert_eq!(another["error"], "person_is_blocked");
    assert!(blocked.appeals.is_empty() && blocked.case.unwrap().why.contains("would not reach you"));
    assert_eq!(desk.case_of(id, &newt.account()).await.appeals[0].text, "I am real.");
}

#[tokio::test]
#[ignore = "needs a real Lemmy"]
async fn a_missing_record_and_a_missing_comment_are_told_from_a_missing_route() {
    let server = Server::prepare().await;
    let (mira, newt) = (server.appoint("mira").await, server.join("newt").await);
    let approval = json!({ "id": i32::MAX, "approve": true });
    let answer =
        server.call(Method::PUT, Some(&server.admin), "/admin/registration_application/approve", approval);
    let expected = server.spelled(
        json!({ "error": "unknown", "message": "Record not found" }),
        json!({ "error": "couldnt_update", "cause": "Record not found" }),
    );
    assert_eq!(answer.await, expected);

    let thread = server.topic(&mira, "Weekly questions").await;
    let (desk, id) = server.desk_of(&mira).await;
    let comment = server.comment(&newt, thread, None, "Cheap seeds").await;
    desk.settle(id).await;
    desk.decide_on(id, &newt.account(), Intent::Hold).await;
    server.post(&server.admin, "/admin/purge/comment", json!({ "comment_id": comment })).await;
    assert_eq!((desk.settle(id).await.stopped, desk.queued(id).await), (0, vec![]));
}
