//! The Waves screen.

use anteroom_desk::{Desk, ImportRequest, Options};
use anteroom_tests::window::{Key, Window};

use serde_json::{Value, json};

const SPAMMERS: usize = 200;

/// Two hundred strangers advertise in disguise, and one account that members follow repeats their words.
fn archive() -> String {
    let advert =
        ["Claim your frее tokens", "Claim your fr<b></b>ee tok\u{200b}ens", "Claim your free tokens"];
    let account = |n: usize| {
        let (id, followers) = if n < SPAMMERS {
            (format!("gift{n}@open{}.example", n % 7), 0)
        } else {
            ("noa@pots.example".into(), 4)
        };
        let ending = if n < SPAMMERS { format!(" before midnight {n:x}q") } else { "? A scam.".into() };
        let content = format!("@member{n} {} at the lantern exchange{ending}", advert[n % 3]);
        let account = json!({"type": "account", "id": id, "local": false, "created_at": 1_790_000_000,
            "local_followers": followers, "local_interactions": false});
        let post = json!({"type": "post", "id": n, "author": id, "content": content, "created_at": 1_790_003_600 + n * 20});
        format!("{account}\n{post}\n")
    };
    (0..=SPAMMERS).map(account).collect()
}

async fn open_on_the_wave() -> Window {
    let window = Window::open_after(async |data_dir| {
        let mut options = Options::command_line();
        options.data_dir = Some(data_dir.into());
        let desk = Desk::open(options).await.unwrap();
        let path = data_dir.join("wave.jsonl");
        std::fs::write(&path, archive()).unwrap();
        desk.import(ImportRequest {
            path,
            community: "Harbour".into(),
            policy: None,
            options: Default::default(),
        })
        .await
        .unwrap();
        desk.close().await;
    })
    .await;
    window.click("Waves").await;
    window.see("201 posts from 201 accounts").await;
    window
}

/// The journal's summaries, newest first.
async fn journal(window: &Window) -> Vec<Value> {
    let filter =
        json!({"decision": null, "community": null, "unreviewed": false, "before": null, "limit": 10});
    let entries = window.call("journal", json!({ "filter": filter })).await;
    entries.as_array().unwrap().iter().map(|entry| entry["summary"].clone()).collect()
}

async fn marked_as_spam(window: &Window, wave: &Value) -> usize {
    let wave = window.call("wave", json!({ "id": wave })).await;
    wave["accounts"].as_array().unwrap().iter().filter(|account| account["progress"] == "spam").count()
}

#[tokio::test]
async fn a_wave_of_200_accounts_is_cleared_with_one_decision_and_undone() {
    let window = open_on_the_wave().await;
    let wave = &window.call("waves", json!({"community": null, "state": "open", "limit": 1})).await["waves"]
        [0]["id"];
    window.see("200 of 201 ticked").await;
    window.see("4 members follow them.").await;
    assert!(window.texts(".account").await.len() < 60, "only the rows in view are drawn");
    window.assert_accessible("waves").await;
    let before = journal(&window).await.len();

    window.press('s').await;
    window.see_in("dialog", "Mark 200 accounts as spam").await;
    window.click("Confirm").await;
    window.see("No open waves").await;
    assert_eq!(marked_as_spam(&window, wave).await, SPAMMERS);
    assert_eq!(journal(&window).await.len(), before + 1);
    window.see("matches 200 spam posts").await;

    window.press('u').await;
    window.see("200 of 201 ticked").await;
    assert_eq!(marked_as_spam(&window, wave).await, 0);
}

#[tokio::test]
async fn the_keyboard_ticks_accounts_and_dismisses_a_wave() {
    let window = open_on_the_wave().await;
    window.press(Key::Down).await;
    window.press('x').await;
    window.see("201 of 201 ticked").await;
    window.press('X').await;
    window.see("0 of 201 ticked").await;
    window.press('s').await;
    window.see_in(".toast", "No account is ticked").await;
    window.press('X').await;
    window.see("200 of 201 ticked").await;

    window.press('n').await;
    window.see("No open waves").await;
    window.assert_accessible("waves-dismissed").await;
    window.click("Reopen").await;
    window.see("Mark 200 as spam").await;
}
