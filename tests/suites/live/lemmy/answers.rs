//! The evidence of a case, and the answers to a complaint, each with its undo.

use super::server::{Person, Server};
use anteroom_desk::answers::AnswerRequest;
use anteroom_engine::model::{CommunityId, DecisionId};
use anteroom_engine::plan::{Answer, Length, Penalty};
use anteroom_tests::host::Host;
use reqwest::Method;
use serde_json::{Value, json};

pub async fn answer(
    desk: &Host,
    id: CommunityId,
    account: &str,
    fill: impl FnOnce(&mut Answer),
) -> DecisionId {
    let mut request = AnswerRequest::new(id, account, Answer::default());
    fill(&mut request.answer);
    request.confirmed = true;
    let decision = desk.answer(request).await.unwrap().decision.unwrap();
    assert_eq!(desk.settle(id).await.stopped, 0, "{:?}", desk.stopped().await);
    decision
}

/// Why the person cannot reply there, or null if they can.
pub async fn refusal(server: &Server, person: &Person, topic: i64, parent: Option<i64>) -> Value {
    let reply = json!({ "post_id": topic, "parent_id": parent, "content": "More" });
    server.call(Method::POST, Some(person), "/comment", reply).await["error"].take()
}

async fn evidence(desk: &Host, id: CommunityId, account: &str) -> String {
    let target = json!({ "target": { "community": id, "account": account } });
    desk.call("full_case", target).await.unwrap().to_string()
}

#[tokio::test]
#[ignore = "needs a real Lemmy"]
async fn a_threat_is_read_as_reported_and_answered_with_a_removal_a_timed_ban_and_a_lock() {
    let server = Server::prepare().await;
    let (mira, olive, rude) =
        (server.appoint("mira").await, server.join("olive").await, server.join("rude").await);
    server.put(&rude, "/user/save_user_settings", json!({ "bio": "I say what I **like**" })).await;
    let thread = server.topic(&olive, "Why do tomato leaves curl?").await;
    let comment = server.comment(&rude, thread, None, "I know where your shed is.").await;
    server.post(&olive, "/comment/report", json!({ "comment_id": comment, "reason": "A threat" })).await;
    server.put(&rude, "/comment", json!({ "comment_id": comment, "content": "Fire the kiln slowly." })).await;
    let (desk, id) = server.desk_of(&mira).await;
    let shown = evidence(&desk, id, &rude.account()).await;
    assert!(["I say what I like", "shed", "kiln"].iter().all(|words| shown.contains(words)), "{shown}");

    let decision = answer(&desk, id, &rude.account(), |answer| {
        answer.remove.push(format!("comment-{comment}").into());
        answer.lock_threads.push(thread.to_string().into());
        (answer.penalty, answer.length) = (Some(Penalty::Ban), Length::Days(3));
        answer.reason = "No threats.".into();
    })
    .await;
    assert_eq!(server.reading(thread).await.unwrap(), [""]);
    assert_eq!(refusal(&server, &olive, thread, None).await, "locked");
    assert!(matches!(&server.inbox(&rude).await[..], [only] if only.contains("No threats.")));
    let ban = desk.case_of(id, &rude.account()).await.account.sanctions.remove(0);
    assert_eq!(((ban.until.unwrap() - desk.now()).num_hours(), server.open_reports().await), (71, 0));

    desk.undo(decision).await.unwrap();
    assert_eq!(
        (desk.settle(id).await.stopped, refusal(&server, &rude, thread, None).await),
        (0, Value::Null)
    );
    let locks = server.logged([server.spelled("locked_posts", "mod_lock_post")]).await;
    assert_eq!((server.modlog().await, locks, server.open_reports().await), ([0, 2, 2], [2], 1));

    let decision =
        answer(&desk, id, &rude.account(), |it| it.lock_threads.push(thread.to_string().into())).await;
    server.post(&server.admin, "/post/lock", json!({ "post_id": thread, "locked": true })).await;
    desk.undo(decision).await.unwrap();
    desk.settle(id).await;
    assert!(desk.stopped().await.unwrap().problem.unwrap().contains("another moderator"));
    assert_eq!(refusal(&server, &olive, thread, None).await, "locked");
}

#[tokio::test]
#[ignore = "needs a real Lemmy"]
async fn an_admin_answers_a_reported_message_with_a_site_ban_that_removes_nothing() {
    let server = Server::prepare().await;
    let (olive, rude) = (server.join("olive").await, server.join("rude").await);
    let topic = server.topic(&rude, "My first raised bed").await;
    let letter = json!({ "recipient_id": olive.id, "content": "Watch your back." });
    let letter =
        server.post(&rude, "/private_message", letter).await["private_message_view"]["private_message"]
            .take();
    let report = json!({ "private_message_id": letter["id"], "reason": "A threat" });
    server.post(&olive, "/private_message/report", report).await;
    let (desk, id) = server.desk_of(&server.admin).await;
    let shown = evidence(&desk, id, &rude.account()).await;
    assert!(shown.contains("Watch your back.") && shown.contains("Direct message"), "{shown}");
    let open =
        async || desk.case_of(id, &rude.account()).await.reports.iter().filter(|it| !it.resolved).count();
    let banned = async || {
        let view = server.get(&olive, "/user", json!({ "person_id": rude.id })).await["person_view"].take();
        let ban = server.spelled(&view["person"], &view);
        (ban["banned"] == true, ban[server.spelled("ban_expires", "ban_expires_at")].is_string())
    };

    server.forget(&rude);
    let decision = answer(&desk, id, &rude.account(), |answer| {
        (answer.penalty, answer.length) = (Some(Penalty::Suspend), Length::Days(7));
        answer.reason = "No threats.".into();
    })
    .await;
    assert_eq!((banned().await, open().await, server.reading(topic).await), ((true, true), 0, Some(vec![])));
    desk.undo(decision).await.unwrap();
    assert_eq!((desk.settle(id).await.stopped, banned().await, open().await), (0, (false, false), 1));
    desk.act(id, &rude.account(), anteroom_engine::plan::Intent::Dismiss).await;
    assert_eq!(open().await, 0);
}
