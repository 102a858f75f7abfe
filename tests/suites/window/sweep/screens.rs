use super::comments::{past, post, remark, waiting};
use super::{arrive, open_on};
use crate::steps::{confirm, shown};
use anteroom_tests::window::{Key, Window};
use serde_json::{Value, json};

const READY: &str = "[aria-label=Decide][data-ready=true]";
const NAMES: &str = "[data-screen=sweep] li .name";
const UNTICKED: &str = "li.unticked .name";
const PLACES: &str = "return [...document.querySelectorAll('[data-screen=sweep] li')]
    .map((row) => [row.offsetTop, row.querySelector('.texts').innerText])";

async fn go_to_sweep(window: &Window) {
    window.press('g').await;
    window.press('s').await;
    window.find(READY).await;
}

fn label(row: usize) -> char {
    char::from_digit((row as u32 + 1) % 10, 10).unwrap()
}

/// Unticks every row whose name does not begin so, and gives those that stay ticked.
async fn keep_only(window: &Window, kind: &str) -> Vec<String> {
    let mut names = window.texts(NAMES).await;
    for (row, _) in names.iter().enumerate().filter(|(_, name)| !name.starts_with(kind)) {
        window.press(label(row)).await;
    }
    names.retain(|name| name.starts_with(kind));
    names
}

async fn queued(window: &Window) -> Vec<String> {
    let queue = window.call("queue", json!({ "query": {} })).await;
    queue["rows"].as_array().unwrap().iter().map(|row| row["name"].as_str().unwrap().to_owned()).collect()
}

async fn approval_of(window: &Window, account: &str) -> Value {
    let community = &window.call("overview", json!({})).await["communities"][0]["id"];
    let case = window.call("case", json!({ "target": { "community": community, "account": account } })).await;
    case["account"]["approval"].clone()
}

#[tokio::test]
async fn a_queue_is_swept_from_nothing_with_unticks_and_an_undo() {
    let window = open_on(waiting(15)).await;
    go_to_sweep(&window).await;
    window.see("the cases that teach most").await;
    window.see("0 decided, 30 to go").await;
    let first = window.texts(NAMES).await;
    let sellers = keep_only(&window, "seller").await;
    let bakers = window.texts(UNTICKED).await;
    assert!(!sellers.is_empty() && !bakers.is_empty() && sellers.len() + bakers.len() == 10, "{first:?}");
    window.assert_accessible("sweep").await;

    window.press('s').await;
    window.see(&format!("{} decided", sellers.len())).await;
    let left = queued(&window).await;
    assert!(left.len() == 30 - sellers.len() && bakers.iter().all(|baker| left.contains(baker)));
    window.press('u').await;
    window.see("0 decided, 30 to go").await;
    assert_eq!((window.texts(NAMES).await, window.texts(UNTICKED).await), (first, bakers));
    assert_eq!(queued(&window).await.len(), 30);

    window.find(READY).await;
    window.press('s').await;
    let mut done = sellers.len();
    while done < 30 {
        window.see(&format!("{done} decided")).await;
        window.find(READY).await;
        let names = window.texts(NAMES).await;
        let spam = names.iter().filter(|name| name.starts_with("seller")).count() * 2 > names.len();
        done += keep_only(&window, if spam { "seller" } else { "baker" }).await.len();
        let against = window.texts(if spam { "[data-lean=ok]" } else { "[data-lean=spam]" }).await;
        window.press(if spam { 's' } else { 'a' }).await;
        if !against.is_empty() {
            confirm(&window).await;
        }
    }
    window.see("15 marked as spam and 15 approved. The queue is clear.").await;
    for n in 0..15 {
        assert_eq!(approval_of(&window, &format!("seller{n}")).await, "spammer");
        assert_eq!(approval_of(&window, &format!("baker{n}")).await, "approved");
    }
    window.assert_accessible("sweep-done").await;
}

#[tokio::test]
async fn a_screen_stays_put_while_posts_and_lessons_arrive_and_decides_only_what_it_showed() {
    let long = (1..4).map(|n| post("baker0", 100 + n, &remark(n).repeat(2)));
    let window = open_on(waiting(5).into_iter().chain(long).collect()).await;
    go_to_sweep(&window).await;
    let fits = "(({ scrollHeight, clientHeight }) => scrollHeight <= clientHeight)(document.querySelector('[data-screen=sweep] ul'))";
    assert_eq!(window.script(&format!("return {fits}"), &[]).await, true);
    let before = window.script(PLACES, &[]).await;
    let mut bakers = keep_only(&window, "baker").await;

    arrive(&window, [past(), vec![post("baker1", 99, "Buy pills")]].concat()).await;
    window.see("Changed: comes back").await;
    window
        .wait_for("(await callDesk('listing', { query: {} })).rows.some(({ looks }) => looks === 'spam')")
        .await;
    assert_eq!(window.script(PLACES, &[]).await, before);
    window.assert_accessible("sweep-changed").await;

    window.press('j').await;
    window.press(Key::Enter).await;
    window.find("article:not([inert])").await;
    go_to_sweep(&window).await;
    assert_eq!(window.script(PLACES, &[]).await, before);
    window.press('a').await;
    window.see("4 decided").await;
    bakers.retain(|baker| baker != "baker1");
    let left = queued(&window).await;
    assert!(
        left.contains(&"baker1".to_owned()) && !bakers.iter().any(|baker| left.contains(baker)),
        "{left:?}"
    );
}

#[tokio::test]
async fn a_second_press_never_decides_the_next_screen_and_a_skipped_one_comes_back() {
    let window = open_on([past(), waiting(20)].concat()).await;
    go_to_sweep(&window).await;
    let key = if window.texts("[data-lean=spam]").await.is_empty() { "a" } else { "s" };
    window.assert_accessible("sweep-leaning").await;
    // Once to decide, again while that is on its way, and a third time as the next screen appears.
    let drum = "const press = () => document.body.dispatchEvent(new KeyboardEvent('keydown', { key: arguments[0], bubbles: true }));
        const list = () => document.querySelector('[data-screen=sweep] ul');
        const first = list();
        press();
        press();
        while (list() === first) await new Promise((go) => setTimeout(go));
        press();";
    window.script(drum, &[key.into()]).await;
    window.find(READY).await;
    assert_eq!((queued(&window).await.len(), window.texts("dialog").await.len()), (30, 0));

    for left in [30, 20, 10] {
        window.see(&format!("{left} to go")).await;
        window.press('n').await;
    }
    window.click("Sweep those again").await;
    window.see("10 decided, 30 to go").await;
    let name = window.find(NAMES).await;
    window.click(&format!("Open the case of {name}")).await;
    shown(&window, &name).await;
}
