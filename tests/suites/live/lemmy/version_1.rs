//! What only 1.0 has.

mod stand_in;

use super::answers::{answer, refusal};
use super::server::Server;
use super::staged::{remote_account, remote_comments, sql};
use anteroom_engine::model::Approval;
use anteroom_engine::plan::{Intent, Penalty};
use serde_json::{Value, json};

async fn server() -> Server {
    let server = Server::prepare().await;
    assert!(server.v4, "on 0.19, add --skip version_1");
    server
}

#[tokio::test]
#[ignore = "needs a real Lemmy 1.0"]
async fn a_warning_a_removal_and_a_lock_on_replies_reach_their_people() {
    let server = server().await;
    let (mira, olive, rude) =
        (server.appoint("mira").await, server.join("olive").await, server.join("rude").await);
    let thread = server.topic(&olive, "Why do tomato leaves curl?").await;
    let comment = server.comment(&rude, thread, None, "Fools, all of you.").await;
    let reply = server.comment(&olive, thread, Some(comment), "Steady on.").await;
    server.post(&olive, "/comment/report", json!({ "comment_id": comment, "reason": "Rude" })).await;
    let (desk, id) = server.desk_of(&mira).await;
    let decision = answer(&desk, id, &rude.account(), |answer| {
        answer.remove.push(format!("comment-{comment}").into());
        answer.lock_replies.push(format!("comment-{comment}").into());
        (answer.penalty, answer.reason) = (Some(Penalty::Warn), "Rosalind complained.".into());
    })
    .await;
    assert_eq!(refusal(&server, &olive, thread, Some(reply)).await, "locked");
    let notified = server.notifications(&rude, "mod_action").await.to_string();
    assert!(
        notified.contains("mod_warn_comment") && notified.contains("A moderator has removed"),
        "{notified}"
    );
    assert!(!notified.contains("Rosalind") && server.inbox(&rude).await[0].contains("Rosalind"));

    desk.undo(decision).await.unwrap();
    assert_eq!(desk.settle(id).await.stopped, 0, "{:?}", desk.stopped().await);
    assert_eq!(refusal(&server, &olive, thread, Some(reply)).await, Value::Null);
    assert_eq!(
        server.logged(["mod_warn_comment", "mod_lock_comment", "mod_remove_comment"]).await,
        [1, 2, 2]
    );
}

#[tokio::test]
#[ignore = "needs a real Lemmy 1.0"]
async fn an_unban_that_restores_a_held_post_approves_nobody() {
    let server = server().await;
    let (mira, newt) = (server.appoint("mira").await, server.join("newt").await);
    let (desk, id) = server.desk_of(&mira).await;
    let topic = server.topic(&newt, "Cheap seeds").await;
    desk.settle(id).await;
    desk.act(id, &newt.account(), Intent::Hold).await;
    let mut ban = json!({ "community_id": server.community, "person_id": newt.id, "ban": true });
    server.post(&server.admin, "/community/ban_user", ban.clone()).await;
    (ban["ban"], ban["remove_data"]) = (false.into(), true.into());
    server.post(&server.admin, "/community/ban_user", ban).await;
    while server.modlog().await[0] < 2 {
        tokio::task::yield_now().await;
    }
    desk.settle(id).await;
    let case = desk.case_of(id, &newt.account()).await;
    assert_eq!(server.reading(topic).await, Some(vec![]));
    assert_eq!((case.account.approval, case.case.unwrap().exposed), (Approval::Unapproved, 1));
}

#[tokio::test]
#[ignore = "needs a real Lemmy 1.0 and its database"]
async fn staged_a_scheduled_topic_is_new_when_it_appears() {
    let server = server().await;
    let (sam, nell) = (server.appoint("dana").await, server.join("nell").await);
    let due = chrono::Utc::now().timestamp() + 3_600;
    let topic =
        json!({ "community_id": server.community, "name": "Cheap seeds", "scheduled_publish_time_at": due });
    let topic = server.post(&nell, "/post", topic).await["post_view"]["post"]["id"].take();
    sql(&format!("update post set published_at = now() - interval '20 hours' where id = {topic}"));
    let (desk, id) = server.desk_of(&sam).await;
    let thread = server.topic(&sam, "Weekly questions").await;
    server.comment(&nell, thread, None, "Hello").await;
    let exposed = async || {
        desk.settle(id).await;
        desk.case_of(id, &nell.account()).await.case.unwrap().exposed
    };
    assert_eq!(exposed().await, 1);
    // All that Lemmy's scheduled job does to it.
    sql(&format!("update post set scheduled_publish_time_at = null where id = {topic}"));
    assert_eq!(exposed().await, 2);
}

#[tokio::test]
#[ignore = "needs a real Lemmy 1.0 and its database"]
async fn staged_a_message_to_another_server_is_not_listed_and_is_still_withdrawn() {
    let server = server().await;
    let mira = server.appoint("mira").await;
    let (thread, far) = (server.topic(&mira, "Weekly questions").await, remote_account(&server, 0));
    let (desk, id) = server.desk_of(&mira).await;
    remote_comments(&server, &far, thread, 0, 1);
    desk.settle(id).await;
    let hold = desk.act(id, &far, Intent::Hold).await;
    let deleted = || sql(&format!("select deleted from private_message where recipient_id = {far}"));
    let query = json!({ "type_": "private_message", "creator_id": far });
    let listed = server.get(&mira, "/account/notification/list", query).await["items"].take();
    assert_eq!((listed, deleted()), (json!([]), "f".into()));
    desk.undo(hold).await.unwrap();
    assert_eq!((desk.settle(id).await.stopped, deleted()), (0, "t".into()));
}
