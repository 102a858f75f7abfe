use crate::steps::{confirm, show, shown};
use anteroom_tests::stand_in::discourse::{self, Discourse};
use anteroom_tests::stand_in::lemmy::{self, Lemmy};
use anteroom_tests::stand_in::mastodon::{self, Mastodon};
use anteroom_tests::stand_in::{StandIn, TestClock};
use anteroom_tests::window::{Key, Window};
use std::path::Path;

/// A stranger's post, and a member's report of it.
struct Reported {
    account: String,
    report: String,
}

fn reported(server: &dyn StandIn, name: &str) -> Reported {
    let account = server.add_stranger(name);
    let post = server.add_post(&account, None, &format!("Cheap watches, ask {name} for a price"));
    let report = server.add_report(&server.add_member(&format!("member{}", name.len())), &post, true);
    Reported { account, report }
}

async fn begin_sign_in(window: &Window, server: &dyn StandIn) {
    window.click("Connect a server").await;
    window.fill("Server address", &server.address()).await;
    window.click("Continue").await;
}

async fn page_opened_on(window: &Window, server: &dyn StandIn) -> String {
    let origin = server.wire().origin();
    window.until("the browser", async || window.opened().pop().filter(|page| page.starts_with(&origin))).await
}

async fn finish_sign_in_again(window: &Window) {
    window.see_in("dialog", "Signed in as").await;
    window.click("Connect").await;
    window.gone("dialog").await;
}

async fn finish_sign_in(window: &Window) {
    finish_sign_in_again(window).await;
    window.leave_introduction().await;
}

async fn sign_in_to_lemmy(window: &Window, server: &Lemmy) {
    begin_sign_in(window, server).await;
    window.fill("Name or e-mail address", "mira").await;
    window.fill("Password", lemmy::PASSWORD).await;
    window.click("Sign in").await;
    finish_sign_in(window).await;
}

pub async fn signed_in_to_lemmy(server: &Lemmy) -> Window {
    let window = Window::open().await;
    sign_in_to_lemmy(&window, server).await;
    window
}

pub async fn signed_in_to(server: &Mastodon) -> Window {
    let window = Window::open().await;
    begin_sign_in(&window, server).await;
    server.visit(&page_opened_on(&window, server).await).await;
    finish_sign_in(&window).await;
    window
}

fn contents(folder: &Path) -> Vec<u8> {
    let files = std::fs::read_dir(folder).unwrap().flatten();
    files.flat_map(|file| std::fs::read(file.path()).unwrap_or_default()).collect()
}

#[tokio::test(flavor = "multi_thread")]
async fn decisions_made_offline_survive_a_restart_and_are_sent_once_unless_a_colleague_acted() {
    let server = Mastodon::start(&TestClock::default(), mastodon::Version::V4_6);
    let (first, second) = (reported(&server, "watches"), reported(&server, "contested"));
    let mut window = Window::open().await;
    let keyring = window.home().join(".local/share/keyrings");
    let empty_keyring = contents(&keyring).len();
    begin_sign_in(&window, &server).await;
    let page = page_opened_on(&window, &server).await;
    window.assert_accessible("sign-in").await;
    server.visit(&page).await;
    finish_sign_in(&window).await;
    window.see_in("nav", "Synced").await;

    let requests = server.wire().take_requests();
    let token =
        requests.iter().rev().find_map(|request| request.header("authorization")?.strip_prefix("Bearer "));
    assert!(contents(&keyring).len() > empty_keyring, "the keyring has no new secret");
    assert!(!String::from_utf8_lossy(&contents(&window.home().join("data"))).contains(token.unwrap()));

    server.wire().go_offline().await;
    window.click("Sync now").await;
    window.see_in("nav", "Offline").await;
    for name in ["watches", "contested"] {
        show(&window, name).await;
        window.press('s').await;
        window.see_in(".toast", &format!("Marked {name}")).await;
    }
    window.see("The queue is clear").await;
    server.colleague_resolves(&second.report);

    window.restart().await;
    window.see_in("nav", "to send").await;
    window.click("Activity").await;
    window.see_in("main", "Suspend watches").await;
    window.assert_accessible("offline").await;
    window.click("Queue").await;
    assert_eq!(server.writes(), [""; 0]);
    server.wire().go_online();
    window.click("Sync now").await;
    window.until("the first suspension", async || server.is_sanctioned(&first.account).then_some(())).await;
    shown(&window, "contested").await;
    window.see_in("article [role=alert]", "has closed a report on this account").await;
    window.assert_accessible("conflict").await;
    assert!(!server.is_sanctioned(&second.account));

    window.click("Send anyway").await;
    window.see("The queue is clear").await;
    window.until("the second suspension", async || server.is_sanctioned(&second.account).then_some(())).await;
    assert_eq!(server.writes().iter().filter(|write| write.starts_with("suspend")).count(), 2);
}

#[tokio::test(flavor = "multi_thread")]
async fn one_queue_spanning_three_platforms_is_cleared_with_the_same_keys() {
    let clock = TestClock::default();
    let social = Mastodon::start(&clock, mastodon::Version::V4_3);
    let board = Lemmy::start(&clock);
    let forum = Discourse::start(&clock, discourse::Version::New);
    board.lift_rate_limits();
    forum.lift_limits();
    let applicant = social.add_sign_up("applicant", "I knit").unwrap();
    let (spammer, innocent) = (reported(&board, "watches"), reported(&forum, "innocent"));

    let window = Window::open().await;
    begin_sign_in(&window, &forum).await;
    page_opened_on(&window, &forum).await;
    forum.answer_device(true);
    finish_sign_in(&window).await;

    window.click("Add a community").await;
    begin_sign_in(&window, &social).await;
    social.visit(&page_opened_on(&window, &social).await).await;
    finish_sign_in(&window).await;

    window.click("Add a community").await;
    sign_in_to_lemmy(&window, &board).await;

    window.click("All communities").await;
    window.wait_for("texts('[role=option]').length === 3").await;
    window.screenshot("three-platforms");
    for (name, key, done) in
        [("innocent", 'd', "Dismissed"), ("applicant", 'a', "Approved"), ("watches", 'S', "Marked")]
    {
        show(&window, name).await;
        window.press(key).await;
        if key.is_uppercase() {
            confirm(&window).await;
        }
        window.see_in(".toast", done).await;
    }
    window.see("The queue is clear").await;
    let sent = || {
        !forum.is_open(&innocent.report)
            && social.is_admitted(&applicant) == Some(true)
            && board.is_sanctioned(&spammer.account)
    };
    window.until("the three servers", async || sent().then_some(())).await;
    assert!(!forum.is_sanctioned(&innocent.account));
}

#[tokio::test(flavor = "multi_thread")]
async fn no_key_deletes_an_account_for_good_until_that_is_agreed_to() {
    let server = Mastodon::start(&TestClock::default(), mastodon::Version::GoToSocial);
    reported(&server, "watches");
    let window = signed_in_to(&server).await;
    shown(&window, "watches").await;

    window.press('s').await;
    window.see_in("dialog", "Deletes for good").await;
    window.press(Key::Enter).await;
    window.assert_accessible("deletion").await;
    assert_eq!(window.call("outbox", serde_json::json!({})).await, serde_json::json!([]));

    window.click("I understand that this deletes for good").await;
    window.click("Delete for good").await;
    window.see_in(".toast", "Marked watches").await;
}

#[tokio::test(flavor = "multi_thread")]
async fn a_sanction_with_its_reason_waits_out_a_dead_token() {
    let server = Mastodon::start(&TestClock::default(), mastodon::Version::V4_6);
    let seller = reported(&server, "watches");
    let window = signed_in_to(&server).await;
    shown(&window, "watches").await;
    server.forget_tokens();
    window.click("Sync now").await;
    window.see_in("nav", "Signed out").await;

    window.click("More decisions").await;
    window.click("Limit").await;
    window.fill("Reason", "No adverts here").await;
    window.click("Save for reuse").await;
    window.fill("Reason", "Something else").await;
    window.click("No adverts here").await;
    window.assert_accessible("sanction").await;
    window.click("Confirm").await;
    window.see_in("nav", "to send").await;

    window.click("Sign in again").await;
    let page = window.until("a second sign-in page", async || window.opened().get(1).cloned()).await;
    server.visit(&page).await;
    finish_sign_in_again(&window).await;
    window.until("the limit", async || server.is_limited(&seller.account).then_some(())).await;
    let sent = server.wire().take_requests();
    assert!(sent.iter().any(|request| {
        request.json()["text"] == "No adverts here"
            || request.param("text").is_some_and(|text| text == "No adverts here")
    }));
}
