//! One database, taken from 0.19 to 1.0 with work outstanding.

use super::server::{Server, setting};
use super::staged::{remote_account, remote_comments, sql};
use anteroom_desk::ProblemKind;
use anteroom_engine::model::SanctionKind;
use anteroom_engine::plan::Intent;
use serde_json::json;

#[tokio::test]
#[ignore = "needs a real Lemmy 0.19, its database, and a command that upgrades it"]
async fn holds_appeals_waiting_decisions_and_undo_survive_it() {
    let mut server = Server::prepare().await;
    assert!(!server.v4, "start on 0.19");
    let mira = server.appoint("mira").await;
    let (newt, nell, deals) =
        (server.join("newt").await, server.join("nell").await, server.join("deals").await);
    let thread = server.topic(&mira, "Weekly questions").await;
    let (desk, id) = server.desk_by_password(&mira).await;
    desk.set(id, &["approval.notice=link"]).await;
    server.comment(&newt, thread, None, "Water them less.").await;
    let (nells, advert) =
        (server.topic(&nell, "My first raised bed").await, server.topic(&deals, "Cheap seeds").await);
    let far = remote_account(&server, 0);
    remote_comments(&server, &far, thread, 0, 1);
    server.comment(&mira, thread, None, "Welcome.").await;
    desk.settle(id).await;
    desk.act(id, &newt.account(), Intent::Hold).await;
    let far_hold = desk.act(id, &far, Intent::Hold).await;
    let spam = desk.act(id, &deals.account(), Intent::Spam).await;
    desk.decide_on(id, &nell.account(), Intent::Hold).await;
    server.post(&newt, "/private_message", json!({ "recipient_id": mira.id, "content": "I am real." })).await;
    assert_eq!(server.modlog().await, [1, 2, 1]);

    let upgrade = std::process::Command::new("sh").args(["-c", &setting("ANTEROOM_LEMMY_UPGRADE")]).status();
    assert!(upgrade.unwrap().success());
    let synced = desk.sync_once(id).await;
    let problem = synced.problem.unwrap();
    assert_eq!((problem.kind, synced.waiting, synced.stopped), (ProblemKind::SignedOut, 2, 0));
    assert!(problem.message.contains("moved to Lemmy 1."), "{problem:?}");

    server.meet().await;
    assert_eq!(server.sign_in(&desk, &mira).await, id);
    let messages_to = |person: &str| {
        sql(&format!("select count(*) from private_message where recipient_id = {person} and not deleted"))
    };
    assert_eq!((server.modlog().await, server.reading(nells).await), ([2, 2, 1], None));
    assert_eq!([newt.account(), nell.account(), far.clone()].map(|it| messages_to(&it)), ["1", "1", "1"]);
    let held = desk.case_of(id, &newt.account()).await;
    assert_eq!((held.case.unwrap().held, &*held.appeals[0].text), (1, "I am real."));
    let ban = desk.case_of(id, &deals.account()).await.account.sanctions.remove(0);
    assert!(ban.kind == SanctionKind::Ban && ban.ours);

    desk.act(id, &newt.account(), Intent::GrantAppeal).await;
    for decision in [spam, far_hold] {
        desk.undo(decision).await.unwrap();
        assert_eq!(desk.settle(id).await.stopped, 0, "{:?}", desk.stopped().await);
    }
    let texts = server.reading(thread).await.unwrap();
    assert_eq!(
        (&texts[..3], texts.len()),
        (&["Water them less.", "From afar", "Welcome."].map(String::from)[..], 4)
    );
    assert_eq!((server.modlog().await, server.reading(advert).await), ([3, 4, 2], Some(vec![])));
    assert_eq!([messages_to(&newt.account()), messages_to(&far)], ["2", "0"]);
}
