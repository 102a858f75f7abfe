//! The Servers screen, and limiting the servers that a wave came from.

use anteroom_tests::stand_in::mastodon::{Mastodon, Version};
use anteroom_tests::stand_in::{StandIn, TestClock};
use anteroom_tests::window::{Key, Window};
use serde_json::json;
use std::path::Path;

const ADVERT: &str =
    "Claim your free tokens at the lantern exchange before midnight: https://lantern.example/claim";

/// Approves the `nth` page that the window opens.
async fn approve(window: &Window, server: &Mastodon, nth: usize) {
    let page = window.until("the sign-in page", async || window.opened().get(nth).cloned()).await;
    server.visit(&page).await;
}

async fn signed_in_to(server: &Mastodon) -> Window {
    let window = Window::open().await;
    window.click("Connect a server").await;
    window.fill("Server address", &server.address()).await;
    window.click("Continue").await;
    approve(&window, server, 0).await;
    window.see("Signed in as").await;
    window.click("Connect").await;
    window.gone("dialog").await;
    window.leave_introduction().await;
    window
}

/// The system's file dialog is out of WebDriver's reach, so the page is given its answer.
async fn choose_next(window: &Window, file: &Path) {
    let answer = "const [path, real] = [arguments[0], window.fetch];
        const headers = { 'Content-Type': 'application/json', 'Tauri-Response': 'ok' };
        window.fetch = async (address, options) =>
            `${address}`.includes('dialog') ? new Response(JSON.stringify(path), { headers }) : real(address, options);";
    window.script(answer, &[json!(file)]).await;
}

#[tokio::test]
async fn a_waves_servers_are_limited_in_one_decision_after_one_more_sign_in_and_undone() {
    let server = Mastodon::start(&TestClock::default(), Version::V4_6);
    server.make_admins();
    server.lift_rate_limit();
    let ada = server.add_member("ada");
    let (_, accounts) = server.add_wave(&ada, 8, 24, ADVERT);
    server.follow(&ada, &accounts[1]);
    server.block_server("idle2.example", "silence");
    let window = signed_in_to(&server).await;

    window.click("Waves").await;
    window.see("24 posts from 24 accounts").await;
    window.see("From 8 other servers").await;
    window.press('l').await;
    window.see("6 of 8 servers ticked").await;
    window.see("7 new, 1 already covered. Members follow people on 1").await;
    window.assert_accessible("limits-wave").await;
    window.screenshots("limits-wave").await;
    window.press(Key::Enter).await;
    window.see("Limit 6 servers for 7 days").await;
    window.click("3 days").await;
    window.see("Limit 6 servers for 3 days").await;
    window.assert_accessible("limits-preview").await;
    window.screenshots("limits-preview").await;

    window.click("Sign in to allow it").await;
    window.see("Waiting for you to approve").await;
    window.assert_accessible("limits-sign-in").await;
    approve(&window, &server, 1).await;
    window.click("Confirm").await;
    window.see("Limited 6 servers for 3 days").await;
    window.see("7 now blocked").await;
    window.screenshots("limits-wave-strip").await;
    window.until("the blocks", async || (server.blocks().len() == 7).then_some(())).await;

    window.press('g').await;
    window.press('v').await;
    window.see_in("tbody tr", "Limited until").await;
    window.click("Admin page for idle0.example").await;
    window
        .until("the admin page", async || {
            window.opened().pop().filter(|page| page.ends_with("/idle0.example"))
        })
        .await;
    window.assert_accessible("limits-connected").await;
    window.click("Activity").await;
    window.click("Undo").await;
    window.see_in("dialog", "Lift the limit on idle0.example").await;
    window.click("Undo").await;
    window.until("the colleague's block alone", async || (server.blocks().len() == 1).then_some(())).await;
}

#[tokio::test]
async fn the_practice_server_offers_a_due_limit_and_takes_the_keyboard_and_a_list() {
    let window = Window::open().await;
    window.call("add_practice", json!({})).await;
    window.click("Servers").await;
    window.see("1 limit is due").await;
    window.see_in("nav", "Servers 1").await;
    window.see("Since it was limited: 1 post and 1 report").await;
    window.assert_accessible("limits-practice").await;
    window.screenshots("limits-practice").await;

    window.resize(760, 600).await;
    window.assert_accessible("limits-narrow").await;
    window.resize(1280, 800).await;
    window.click("Lift the limit on tidy.example").await;
    window.click("Confirm").await;
    window.gone(".due").await;
    window.press('j').await;
    window.press('x').await;
    window.press('l').await;
    window.see_in("dialog", "for 7 days").await;
    window.click("Confirm").await;
    window.see_in("tbody tr", "Limited until").await;

    let list = window.home().join("from-olive.csv");
    let rows = "domain,severity\nparked.example,suspend\nmoss.example,silence\na.freehost.example,silence\n\
                b*d.example,suspend\nharbour.example,silence\nunheard-of.example,silence\n";
    std::fs::write(&list, rows).unwrap();
    choose_next(&window, &list).await;
    window.click("Open a list").await;
    window.see("2 of 5 servers ticked").await;
    window.see("Line 5 is skipped").await;
    window.assert_accessible("limits-list").await;
    window.screenshots("limits-list").await;
    window.click("Limit 2 servers").await;
    window.click("Confirm").await;
    window.see("Limited 2 servers for 7 days").await;
}

#[tokio::test]
async fn a_moderator_without_the_permission_exports_the_servers_for_an_admin() {
    let server = Mastodon::start(&TestClock::default(), Version::V4_6);
    server.add_wave(&server.add_member("ada"), 3, 6, ADVERT);
    let window = signed_in_to(&server).await;
    window.click("Servers").await;
    window.see("Your role lacks the Manage Federation permission").await;
    window.click("idle1.example").await;
    window.assert_accessible("limits-not-permitted").await;
    assert_eq!(window.texts(".listing .decision").await, [""; 0]);
    let file = window.home().join("for-olive.csv");
    choose_next(&window, &file).await;
    window.click("Export 1").await;
    window.see("Saved 1 server").await;
    assert!(std::fs::read_to_string(file).unwrap().ends_with("\nidle1.example,silence,false,false,,false\n"));
}
