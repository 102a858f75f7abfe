//! The main job, from the real window.

use super::server::Server;
use crate::cable::{Cable, all_sent};
use anteroom_tests::window::{Key, Window};
use serde_json::json;

#[tokio::test(flavor = "multi_thread")]
#[ignore = "needs a real Lemmy"]
async fn the_window_connects_syncs_decides_offline_sends_and_undoes() {
    let server = Server::prepare().await;
    let (wendy, olive, seller) =
        (server.appoint("wendy").await, server.join("olive").await, server.join("seller").await);
    let thread = server.topic(&olive, "Why do tomato leaves curl?").await;
    let (window, mut cable) = (Window::open().await, Cable::to(&server.base));
    cable.connect(&window).await;
    window.fill("Name or e-mail address", &wendy.name).await;
    window.fill("Password", &wendy.password).await;
    window.click("Sign in").await;
    window.see_in("dialog", "Signed in as").await;
    window.click("Connect").await;
    window.leave_introduction().await;
    window.see_in("nav", "Synced").await;

    let advert = "Cheap watches, today only, ask me how";
    let comment = server.comment(&seller, thread, None, advert).await;
    server.post(&olive, "/comment/report", json!({ "comment_id": comment, "reason": "spam" })).await;
    window.click("Sync now").await;
    window.see_in("article", advert).await;
    cable.unplug(&window).await;
    window.press('S').await;
    window.find("dialog [type=submit]:enabled").await;
    window.screenshot("lemmy-preview");
    window.press(Key::Enter).await;
    window.see_in("nav", "to send").await;
    assert_eq!(server.modlog().await, [0, 0, 0]);

    cable.plug_in(&window).await;
    assert_eq!(server.modlog().await, [0, 1, 1]);
    assert!(!server.reading(thread).await.unwrap().contains(&advert.to_owned()));

    window.press('u').await;
    window.see_in("dialog", "Undo this decision?").await;
    window.click("Undo").await;
    window.see_in(".toast", "Undid").await;
    all_sent(&window).await;
    window.see_in("article", "1 open report").await;
    window.screenshot("lemmy-undone");
    assert_eq!(server.modlog().await, [0, 2, 2]);
    server.comment(&seller, thread, None, "Sorry about that.").await;
    assert_eq!(server.reading(thread).await.unwrap(), [advert, "Sorry about that."]);
}
