//! The main job, from the real window. A notice is the one thing that GoToSocial lets a moderator take back.

use super::{Live, optional, text};
use crate::cable::{Cable, all_sent};
use anteroom_tests::window::Window;
use serde_json::json;

#[tokio::test(flavor = "multi_thread")]
#[ignore = "needs a GoToSocial"]
async fn the_window_connects_syncs_decides_offline_sends_and_undoes() {
    let [Some(email), Some(password), Some(member)] = ["EMAIL", "PASSWORD", "MEMBER_TOKEN"].map(optional)
    else {
        return;
    };
    let live = Live::connect().await;
    let (window, mut cable) = (Window::open().await, Cable::to(&live.address));
    cable.connect(&window).await;
    let page = window.until("the browser", async || window.opened().pop()).await;
    live.client.get(live.consent(&page, &email, &password).await).send().await.unwrap();
    window.see_in("dialog", "Signed in as").await;
    window.click("Connect").await;
    window.leave_introduction().await;
    window.see_in("nav", "Synced").await;
    let community = window.call("overview", json!({})).await["communities"][0]["id"].clone();
    let mut policy =
        window.call("community_settings", json!({ "community": community })).await["policy"].take();
    policy["approval"]["notice"] = "link".into();
    window.call("set_policy", json!({ "community": community, "policy": policy })).await;

    let say = async |token: &str, words: &str, parent: Option<&serde_json::Value>| {
        let status = json!({ "status": words, "visibility": "public", "in_reply_to_id": parent });
        live.post(token, "/api/v1/statuses", status).await
    };
    let topic = say(&live.token, "Why do tomato leaves curl?", None).await;
    let reply = say(&member, "Mine did that after a cold night.", Some(&topic["id"])).await;
    say(&live.token, "It could be the wind as well.", Some(&reply["id"])).await;
    let report = live.report(&text(&reply["account"]["id"]), &[&reply["id"]]).await;
    window.click("Sync now").await;
    window.click(&text(&reply["account"]["username"])).await;
    window.see_in("article", "after a cold night").await;
    // The thread comes last in a sync, and only a thread that has moved on gets a notice.
    window.see_in("article", "the wind as well").await;
    let targets = json!([{ "community": community, "account": reply["account"]["id"] }]);
    let flag = json!({ "targets": targets, "intent": { "kind": "hold_posts", "posts": [reply["id"]] }, "confirmed": false });
    window.call("decide", json!({ "request": flag })).await;
    window.see_in("article", "Flagged, still public").await;
    let notices = async || {
        let thread = live.get(&format!("/api/v1/statuses/{}/context", text(&topic["id"]))).await;
        let replies = thread["descendants"].as_array().unwrap().iter();
        replies.filter(|reply| text(&reply["content"]).contains("In case you missed it")).count()
    };

    cable.unplug(&window).await;
    window.screenshot("gotosocial-offline");
    for (key, done) in [('d', "Dismissed"), ('a', "Approved")] {
        window.click(&text(&reply["account"]["username"])).await;
        window.see_in("article:not([inert])", "after a cold night").await;
        window.press(key).await;
        window.see_in(".toast", done).await;
    }
    assert_eq!((live.get(&report).await["action_taken"].as_bool(), notices().await), (Some(false), 0));

    let waiting = window.call("outbox", json!({})).await;
    assert!(waiting.to_string().contains("post_notice"), "{waiting}");

    cable.plug_in(&window).await;
    assert_eq!((live.get(&report).await["action_taken"].as_bool(), notices().await), (Some(true), 1));
    window.press('u').await;
    window.see_in("dialog", "Undo this decision?").await;
    window.click("Undo").await;
    window.see_in(".toast", "Undid").await;
    all_sent(&window).await;
    window.until("the notice to go", async || (notices().await == 0).then_some(())).await;
}
