//! Anteroom against a real Lemmy, 0.19 or 1.0, on loopback. docs/platforms/lemmy.md says how to run it.

mod answers;
mod dialect;
mod server;
mod staged;
mod traps;
mod upgrade;
mod version_1;
mod window;

use anteroom_desk::{ProblemKind, Resolution};
use anteroom_engine::model::Approval;
use anteroom_engine::outcome::Outcome;
use anteroom_engine::plan::{ConflictKind, Intent};
use reqwest::Method;
use serde_json::json;
use server::{Server, loopback};

#[test]
fn the_suite_accepts_only_a_loopback_address() {
    assert!(loopback("http://127.0.0.1:8536").is_some() && loopback("http://[::1]:8536").is_some());
    assert!(loopback("https://lemmy.example").is_none() && loopback("http://127.0.0.1.example").is_none());
}

#[tokio::test]
#[ignore = "needs a real Lemmy"]
async fn hold_message_appeal_approve_notice_and_undo() {
    let server = Server::prepare().await;
    let (mira, olive, newt) =
        (server.appoint("mira").await, server.join("olive").await, server.join("newt").await);
    let thread = server.topic(&olive, "Why do tomato leaves curl?").await;
    let (desk, id) = server.desk_by_password(&mira).await;
    desk.act(id, &olive.account(), Intent::Approve).await;
    desk.set(id, &["autopilot.hold=true", "approval.notice=full_text"]).await;

    let comment = server.comment(&newt, thread, None, "Water them less.").await;
    server.comment(&olive, thread, Some(comment), "Thank you.").await;
    let own_topic = server.topic(&newt, "My first raised bed").await;
    desk.settle(id).await;
    assert_eq!(server.reading(thread).await.unwrap(), ["", "Thank you."]);
    assert_eq!(server.reading(own_topic).await, None);
    assert!(matches!(&server.inbox(&newt).await[..], [only] if only.contains("To appeal")));

    server.post(&newt, "/private_message", json!({ "recipient_id": mira.id, "content": "I am real." })).await;
    desk.settle(id).await;
    assert_eq!(desk.case_of(id, &newt.account()).await.appeals[0].text, "I am real.");

    // Edited after the decision, to mention someone and to break out of a fold.
    let approval = desk.decide_on(id, &newt.account(), Intent::GrantAppeal).await;
    let profile = server.get(&olive, "/user", json!({ "person_id": olive.id })).await;
    let address: url::Url = profile["person_view"]["person"][server.spelled("actor_id", "ap_id")]
        .as_str()
        .unwrap()
        .parse()
        .unwrap();
    let edited = format!("Ask @{}@{}\n\n:::\nout", server.admin.name, address.authority());
    server.put(&newt, "/comment", json!({ "comment_id": comment, "content": edited })).await;
    desk.settle(id).await;
    assert_eq!(desk.stopped().await.unwrap().conflict.unwrap().kind, ConflictKind::PostEdited);
    desk.undo(approval).await.unwrap();

    let approval = desk.act(id, &newt.account(), Intent::GrantAppeal).await;
    let [restored, _, notice] = &server.reading(thread).await.unwrap()[..] else { panic!("not one notice") };
    assert_eq!(*restored, edited);
    assert!(
        notice.contains(&format!("/comment/{comment})"))
            && notice.contains("::: spoiler")
            && notice.contains("| :::")
    );
    // The author's own comment mentions the admin, and the notice that quotes it does not.
    assert_eq!(server.mentions_in(thread).await, [comment]);
    assert_eq!((server.reading(own_topic).await, server.inbox(&newt).await.len()), (Some(vec![]), 2));

    desk.undo(approval).await.unwrap();
    desk.settle(id).await;
    assert_eq!(server.reading(thread).await.unwrap(), ["", "Thank you.", ""]);
    assert_eq!((server.inbox(&newt).await.len(), server.modlog().await), (1, [3, 3, 0]));
}

#[tokio::test]
#[ignore = "needs a real Lemmy"]
async fn report_ban_and_undo() {
    const ADVERT: &str = "Cheap seeds, message me for the deal";
    let server = Server::prepare().await;
    let (mira, deals) = (server.appoint("mira").await, server.join("deals").await);
    let reporters = [server.join("olive").await, server.join("oscar").await];
    let thread = server.topic(&reporters[0], "Why do tomato leaves curl?").await;
    let mut comments = Vec::new();
    for _ in 0..12 {
        comments.push(server.comment(&deals, thread, None, ADVERT).await);
    }
    let advert = server.topic(&deals, ADVERT).await;
    server
        .post(&reporters[0], "/comment/report", json!({ "comment_id": comments[0], "reason": "Spam" }))
        .await;
    server.post(&reporters[1], "/post/report", json!({ "post_id": advert, "reason": "spam bot" })).await;
    let (desk, id) = server.desk_of(&mira).await;
    let case = desk.case_of(id, &deals.account()).await.case.unwrap();
    assert_eq!(case.assessment.unwrap().outcome, Outcome::Suspend);

    let decision = desk.act(id, &deals.account(), Intent::Spam).await;
    assert_eq!(
        (server.reading(thread).await.unwrap(), server.reading(advert).await),
        (vec![String::new(); 12], None)
    );
    assert_eq!(server.open_reports().await, 0);
    let more = json!({ "post_id": thread, "content": "More" });
    assert_eq!(
        server.call(Method::POST, Some(&deals), "/comment", more).await["error"],
        server.spelled("banned_from_community", "person_is_banned_from_community")
    );
    let sanctions = desk.case_of(id, &deals.account()).await.account.sanctions;
    assert!(matches!(&sanctions[..], [ban] if ban.ours && ban.until.is_some()));

    desk.undo(decision).await.unwrap();
    desk.settle(id).await;
    assert_eq!(
        (server.reading(thread).await.unwrap(), server.modlog().await),
        (vec![ADVERT.to_owned(); 12], [2, 24, 2])
    );
    assert_eq!(server.open_reports().await, 2);
    server.comment(&deals, advert, None, "I am back.").await;
}

#[tokio::test]
#[ignore = "needs a real Lemmy"]
async fn two_copies_share_holds_repeat_nothing_and_overturn_nobody() {
    let server = Server::prepare().await;
    let (mira, colin) = (server.appoint("mira").await, server.appoint("colin").await);
    let (newt, nell) = (server.join("newt").await, server.join("nell").await);
    let thread = server.topic(&colin, "Weekly questions").await;
    let copies = [server.desk_of(&mira).await, server.desk_of(&colin).await];
    server.comment(&newt, thread, None, "Water them less.").await;
    let nells = server.topic(&nell, "Cheap seeds").await;
    server.comment(&colin, thread, None, "Good advice.").await;
    for intent in [Intent::Hold, Intent::Approve] {
        for (desk, id) in &copies {
            desk.settle(*id).await;
        }
        for (desk, id) in &copies {
            desk.decide_on(*id, &newt.account(), intent.clone()).await;
        }
    }
    for (desk, id) in copies.iter().rev() {
        assert_eq!(desk.settle(*id).await.stopped, 0);
    }
    assert_eq!((server.inbox(&newt).await.len(), server.modlog().await), (1, [0, 2, 0]));
    assert_eq!(server.reading(thread).await.unwrap().len(), 3);

    let [(first, first_id), (second, second_id)] = &copies;
    first.act(*first_id, &nell.account(), Intent::Hold).await;
    second.settle(*second_id).await;
    assert_eq!(second.case_of(*second_id, &nell.account()).await.case.unwrap().held, 1);
    second.decide_on(*second_id, &nell.account(), Intent::Approve).await;
    let ban =
        json!({ "community_id": server.community, "person_id": nell.id, "ban": true, "remove_data": true });
    server.post(&server.admin, "/community/ban_user", ban).await;
    second.settle(*second_id).await;
    let stopped = second.stopped().await.unwrap();
    assert!(!stopped.resolutions.contains(&Resolution::Send));
    first.settle(*first_id).await;
    assert_eq!((server.reading(nells).await, first.queued(*first_id).await), (None, vec![]));
}

#[tokio::test]
#[ignore = "needs a real Lemmy"]
async fn deletions_blocks_the_comment_limit_and_a_dead_token() {
    let server = Server::prepare().await;
    let (mira, newt, bella) =
        (server.appoint("mira").await, server.join("newt").await, server.join("bella").await);
    let thread = server.topic(&mira, "Weekly questions").await;
    let (desk, id) = server.desk_of(&mira).await;
    server.comment(&newt, thread, None, "Water them less.").await;
    let (comment, topic) =
        (server.comment(&bella, thread, None, "Oops").await, server.topic(&bella, "Oops").await);
    server.comment(&mira, thread, None, "Welcome.").await;
    server.post(&bella, "/user/block", json!({ "person_id": mira.id, "block": true })).await;
    desk.settle(id).await;
    desk.act(id, &newt.account(), Intent::Hold).await;
    desk.act(id, &bella.account(), Intent::Hold).await;
    let failed = desk.stopped().await.unwrap();
    assert!(failed.problem.unwrap().contains("blocked you") && server.reading(topic).await.is_none());
    desk.resolve_step(failed.id, Resolution::Skip).await.unwrap();
    server.post(&bella, "/comment/delete", json!({ "comment_id": comment, "deleted": true })).await;
    server.post(&bella, "/post/delete", json!({ "post_id": topic, "deleted": true })).await;
    desk.settle(id).await;
    assert_eq!(desk.queued(id).await, [newt.account()]);

    server.configure(json!({ server.rate_limit("comment"): 1 })).await;
    let last = json!({ "post_id": thread, "content": "This uses up the limit, if anything is left of it." });
    server.call(Method::POST, Some(&mira), "/comment", last).await;
    desk.decide_on(id, &newt.account(), Intent::Approve).await;
    let synced = desk.sync_once(id).await;
    assert_eq!((synced.problem, synced.waiting, synced.stopped), (None, 1, 0));
    assert_eq!(desk.case_of(id, &newt.account()).await.account.approval, Approval::Approved);

    server.forget(&mira);
    server.post(&mira, "/user/logout", json!({})).await;
    assert_eq!(desk.sync_once(id).await.problem.unwrap().kind, ProblemKind::SignedOut);
}

#[tokio::test]
#[ignore = "needs a real Lemmy"]
async fn an_admin_admits_one_applicant_and_rejects_another() {
    let server = Server::prepare().await;
    server.configure(json!({ "registration_mode": server.spelled("RequireApplication", "require_application"), "application_question": "Why?" })).await;
    let (april, seo) =
        (server.apply("april", "I grow chillies.").await, server.apply("seo", "Backlinks").await);
    let (desk, id) = server.desk_of(&server.admin).await;
    for (name, intent, accepted) in [(april, Intent::ApproveSignUp, true), (seo, Intent::RejectSignUp, false)]
    {
        let account = desk.find_account(id, &name).await.unwrap().0;
        desk.act(id, &account, intent).await;
        let query = json!({ "person_id": account });
        let read = server.get(&server.admin, "/admin/registration_application", query).await;
        let row = &read["registration_application"];
        assert_eq!(row["creator_local_user"]["accepted_application"], accepted);
        assert_eq!(row["registration_application"]["admin_id"], server.admin.id);
    }
}
