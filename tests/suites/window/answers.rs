//! Answering a complaint, and the previews of other decisions.

use crate::servers::{signed_in_to, signed_in_to_lemmy};
use crate::steps::{confirm, show, shown};
use anteroom_tests::stand_in::lemmy::Lemmy;
use anteroom_tests::stand_in::mastodon::{self, Mastodon};
use anteroom_tests::stand_in::{StandIn, TestClock};
use anteroom_tests::window::{Key, Window};
use serde_json::json;

const REASON: &str = "No threats here.";
const FILLED: &str = "[aria-label=Decide] .primary";
const COUNT_KEYS: &str = "window.pressed = [];
    addEventListener('keydown', ({ key }) => ['Control', 'Shift'].includes(key) || pressed.push(key), true)";

async fn with_control(window: &Window, key: impl Into<char>) {
    window.chord(&[Key::Control.into(), key.into()]).await;
}

async fn practising() -> Window {
    let window = Window::open().await;
    window.click("Try the practice communities").await;
    window.find("article").await;
    window
}

#[tokio::test(flavor = "multi_thread")]
async fn offline_a_threat_gets_a_removal_and_a_timed_ban_in_four_keys_which_go_once_and_can_be_undone() {
    let clock = TestClock::default();
    let server = Lemmy::start(&clock);
    server.lift_rate_limits();
    let member = server.add_member("olive");
    let topic = server.add_post(&member, None, "Why do the leaves of my tomatoes curl?");
    let grudge = server.add_newcomer("grudge");
    let threat = server.add_post(&grudge, Some(&topic), "I know where your allotment is. Watch yourself.");
    let report = server.add_report(&member, &threat, false);
    let window = signed_in_to_lemmy(&server).await;
    shown(&window, "grudge").await;
    window.see_in(FILLED, "Answer").await;

    window.press('H').await;
    let readers_see = window.call("held_shown_as", json!({ "community": 1 })).await;
    window.see_in("[data-side=After]", readers_see.as_str().expect("Lemmy has no placeholder")).await;
    window.find("dialog blockquote a").await;
    window.screenshots("preview-hold").await;
    window.press(Key::Escape).await;
    window.gone("dialog").await;
    server.wire().go_offline().await;
    window.click("Sync now").await;
    window.see_in("nav", "Offline").await;

    window.script(COUNT_KEYS, &[]).await;
    window.press('b').await;
    window.see_in("dialog", "Ban grudge until").await;
    window.assert_accessible("answer").await;
    for letter in REASON.chars() {
        window.press(letter).await;
    }
    window.screenshots("answer-ban").await;
    with_control(&window, Key::Enter).await;
    window.see_in(".toast", "Banned grudge for 30 days and removed 1 post").await;
    let pressed = window.script("return pressed.length", &[]).await.as_u64().unwrap() as usize;
    assert!((1..=4).contains(&(pressed - REASON.len())), "{pressed} keys with the reason");
    window.see("The queue is clear").await;
    assert_eq!(server.writes(), [""; 0]);

    server.wire().go_online();
    window.click("Sync now").await;
    let drained = async || (window.call("outbox", json!({})).await == json!([])).then_some(());
    window.until("the outbox to drain", drained).await;
    assert!(!server.is_public(&threat) && !server.is_open(&report));
    assert_eq!((server.sanction_ends(&grudge).unwrap() - clock.now()).num_days(), 30);
    let (messages, mut writes) = (server.messages_to(&grudge), server.writes());
    assert!(matches!(&messages[..], [only] if only.contains(REASON)), "{messages:?}");
    writes.sort();
    assert!(writes.windows(2).all(|pair| pair[0] != pair[1]), "{writes:?}");

    window.gone(".toast").await;
    window.press('u').await;
    window.see_in("dialog", "Lift the ban on grudge").await;
    window.screenshots("answer-undo").await;
    confirm(&window).await;
    let undone = || server.is_public(&threat) && server.is_open(&report) && !server.is_sanctioned(&grudge);
    window.until("the undo", async || undone().then_some(())).await;
}

#[tokio::test(flavor = "multi_thread")]
async fn a_freeze_is_chosen_by_key_and_lifted_from_the_commands() {
    let server = Mastodon::start(&TestClock::default(), mastodon::Version::V4_6);
    let rude = server.add_member("rude");
    server.add_report(
        &server.add_member("olive"),
        &server.add_post(&rude, None, "You are all fools."),
        false,
    );
    let window = signed_in_to(&server).await;
    shown(&window, "rude").await;
    window.press('b').await;
    window.see_in("dialog", "lets no app remove a single post").await;
    with_control(&window, '5').await;
    window.see_in("dialog", "Freeze the account of rude").await;
    window.assert_accessible("answer-freeze").await;
    window.screenshots("answer-freeze").await;
    with_control(&window, Key::Enter).await;
    window.see_in(".toast", "Froze the account of rude").await;

    window.fill("Search", "rude").await;
    show(&window, "rude").await;
    window.click("More decisions").await;
    window.click("Unfreeze").await;
    window.see_in("dialog", "Unfreeze the account of rude").await;
    confirm(&window).await;
    window.see_in(".toast", "Unfroze the account of rude").await;
}

#[tokio::test]
async fn the_commands_find_every_sanction_and_approving_a_threat_is_a_second_look() {
    let window = practising().await;
    show(&window, "brusque_bill").await;
    window.see_in(FILLED, "Answer").await;
    window.screenshots("choices").await;
    with_control(&window, 'k').await;
    for word in ["warn", "suspend", "freeze", "ban", "lock"] {
        window.fill("Command", word).await;
        window.wait_for(&format!("texts('dialog [role=option]')[0]?.toLowerCase().includes('{word}')")).await;
    }
    window.press(Key::Enter).await;
    window.see_in("dialog", "Lock the thread").await;
    window.see_in("dialog", "The reported post stays up").await;
    window.press(Key::Escape).await;
    window.gone("dialog").await;

    show(&window, "edgelord@loud.example").await;
    window.press('a').await;
    window.see_in("dialog", "there is an open complaint about them").await;
}

#[tokio::test]
async fn a_bulk_preview_lists_everyone_and_decides_only_on_those_still_ticked() {
    let window = practising().await;
    window.click("harbour.example").await;
    show(&window, "edgelord@loud.example").await;
    window.press('x').await;
    window.click("Select all").await;
    window.see_in("[aria-label='Selected cases']", "cases selected").await;
    window.press('s').await;
    let row = |ticked: bool| format!("dialog [role=option][aria-selected={ticked}]");
    window.see_in(&row(true), "Congratulations, you were selected").await;
    window.find("dialog [type=submit]:enabled").await;
    window.assert_accessible("bulk").await;
    window.screenshots("bulk").await;

    let planned: usize = window.find("dialog h2").await.split(' ').nth(1).unwrap().parse().unwrap();
    window.press(Key::End).await;
    window.see_in(&row(false), "We know which way you ride home").await;
    window.screenshots("bulk-apart").await;
    window.press(Key::Home).await;
    window.press('j').await;
    let spared = window.find(&format!("{}.current strong", row(true))).await;
    window.press('x').await;
    window.see_in("dialog h2", &format!("Mark {} accounts as spam", planned - 1)).await;
    confirm(&window).await;
    let journal = window.call("journal", json!({ "filter": { "limit": 1 } })).await;
    let subjects = journal[0]["subjects"].as_array().unwrap();
    assert_eq!(subjects.len(), planned - 1);
    assert!(subjects.iter().all(|it| it["name"] != spared && it["name"] != "edgelord@loud.example"));
}
