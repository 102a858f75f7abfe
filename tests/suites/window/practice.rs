use crate::steps::{CURRENT, confirm, show, shown};
use anteroom_tests::window::{Key, Window};
use serde_json::json;

async fn with_practice() -> Window {
    let window = Window::open().await;
    window.click("Try the practice communities").await;
    window.find("article").await;
    window
}

/// A held newcomer whose thread has moved on: their name, and the post that a notice would link.
async fn overtaken_newcomer(window: &Window) -> (String, String) {
    let queue = window.call("queue", json!({ "query": { "kind": "posts" } })).await;
    for row in queue["rows"].as_array().unwrap().iter().filter(|row| row["case"]["urgency"] == "held") {
        let preview =
            window.call("preview", json!({ "targets": [row], "intent": { "kind": "approve" } })).await;
        let notifies = preview["steps"].as_array().unwrap().iter().any(|step| step["kind"] == "post_notice");
        if let (true, [post]) = (notifies, &row["case"]["posts"].as_array().unwrap()[..]) {
            return (row["name"].as_str().unwrap().to_owned(), post.as_str().unwrap().to_owned());
        }
    }
    panic!("the practice communities have no held post that was overtaken");
}

async fn find_by_search(window: &Window, name: &str) {
    window.fill("Search", name).await;
    window.see_in(CURRENT, name).await;
    window.press(Key::Enter).await;
    show(window, name).await;
}

#[tokio::test]
async fn an_approval_fills_in_its_thread_and_can_be_undone_after_a_restart() {
    let mut window = with_practice().await;
    let (name, post) = overtaken_newcomer(&window).await;
    let in_thread = |kind: &str| format!("[aria-label=Posts] [data-id='{post}'][data-kind={kind}]");
    find_by_search(&window, &name).await;
    let text = window.find(&format!("article [data-id='{post}'] .post-body")).await;

    window.press('t').await;
    window.find(&in_thread("placeholder")).await;
    assert!(!window.texts(&in_thread("placeholder")).await.concat().contains(&text));
    window.press(Key::Escape).await;
    window.gone("[aria-label=Posts]").await;

    window.press('p').await;
    window.see_in("[data-side=Before]", "A post is waiting for a moderator").await;
    window.see_in("[data-side=After]", &text).await;
    window.see_in("dialog", "Post a notice").await;
    window.press(Key::Escape).await;
    window.gone("dialog").await;

    window.press('a').await;
    window.see_in(".toast", &format!("Approved {name}")).await;
    show(&window, &name).await;
    window.click("Open thread").await;
    window.see_in(&in_thread("post"), &text).await;
    window.press('G').await;
    window.see_in("[aria-label=Posts] [data-kind=notice]", "In case you missed it").await;
    window.click(&format!("Go to the post by {name}")).await;
    window.find(&format!("{} .marked", in_thread("post"))).await;

    window.restart().await;
    window.find("article").await;
    window.press('u').await;
    window.see_in("dialog", &format!("Approved {name}")).await;
    confirm(&window).await;
    find_by_search(&window, &name).await;
    window.press('t').await;
    window.find(&in_thread("placeholder")).await;
}

#[tokio::test]
async fn axe_finds_nothing_serious_on_the_queue_its_dialogs_or_the_settings() {
    let window = Window::open().await;
    window.see("Welcome to Anteroom").await;
    window.assert_accessible("welcome").await;
    window.click("Try the practice communities").await;
    window.find("article").await;
    window.assert_accessible("queue").await;

    let (name, _) = overtaken_newcomer(&window).await;
    find_by_search(&window, &name).await;
    for (keys, appears, screen) in [
        (&['t'][..], "[aria-label=Posts] .entry", "thread"),
        (&['p'], "[data-side]", "preview"),
        (&['m'], "[role=menu]", "menu"),
        (&['?'], "dialog", "keys"),
        (&[Key::Control.into(), 'k'], "dialog", "commands"),
        (&['x'], "[aria-label='Selected cases']", "selection"),
    ] {
        shown(&window, &name).await;
        window.chord(keys).await;
        window.find(appears).await;
        window.assert_accessible(screen).await;
        window.press(Key::Escape).await;
        window.gone(appears).await;
    }
    for (control, appears) in [
        ("Activity", "Journal"),
        ("Community settings", "Everyone here is invented"),
        ("Rules", "The gate"),
        ("Messages", "Template"),
        ("Autopilot", "Spammers"),
        ("Connection", "On this computer"),
        ("Anteroom's settings", "Appearance"),
    ] {
        window.click(control).await;
        window.see_in("main", appears).await;
        window.assert_accessible(control).await;
    }
}

#[tokio::test]
async fn choosing_a_language_changes_the_templates_and_says_who_translated_them() {
    let window = with_practice().await;
    window.click("Allotment Talk").await;
    window.click("Community settings").await;
    window.click("Messages").await;
    window.see_in(".sample", "Hello newcomer").await;
    window.find("select option:nth-child(2)").await;
    let choose = "const list = field('Write to members in'); list.selectedIndex = 1;
        list.dispatchEvent(new Event('change', { bubbles: true }))";
    window.script(choose, &[]).await;
    window.see_in(".sample", "Hallo newcomer").await;
    window.see("machine-translated").await;
    window.wait_for("document.querySelector('textarea').value.startsWith('Hallo {name}')").await;
    window.assert_accessible("language").await;
}

#[tokio::test]
async fn the_toast_about_waves_leads_to_them_and_covers_nothing_of_the_queue() {
    let window = with_practice().await;
    window.see_in(".toast", "new waves").await;
    let edge = |selector: &str, side: &str| {
        format!("document.querySelector('{selector}').getBoundingClientRect().{side}")
    };
    window.wait_for(&format!("{} <= {}", edge(".toast", "right"), edge("main", "left"))).await;
    window.screenshot("waves-toast");
    window.click("Open Waves").await;
    window.see("posts from").await;
    window.screenshots("practice-waves").await;
}

#[tokio::test]
async fn every_screen_and_community_is_in_view_in_the_sidebar_at_the_usual_and_the_smallest_size() {
    let window = with_practice().await;
    for (width, height) in [(1280, 800), (720, 480)] {
        window.resize(width, height).await;
        window.screenshots(&format!("sidebar-{width}")).await;
        let hidden = "const list = document.querySelector('nav .scroll'); return list.scrollHeight - list.clientHeight";
        assert_eq!(window.script(hidden, &[]).await, 0, "at {width} by {height}");
    }
}

#[tokio::test]
async fn the_palette_finds_a_ban_whatever_the_platform_calls_it() {
    let window = with_practice().await;
    for (name, typed) in [("edgelord@loud.example", "mute"), ("nadia_k", "ban")] {
        find_by_search(&window, name).await;
        window.chord(&[Key::Control.into(), 'k']).await;
        window.fill("Command", typed).await;
        window.see_in("dialog [role=option]", "Answer").await;
        window.screenshots("palette").await;
        window.press(Key::Escape).await;
        window.gone("dialog").await;
    }
}

#[tokio::test]
async fn a_limit_on_a_server_is_told_in_activity_and_leads_to_no_case() {
    let window = with_practice().await;
    let harbour = window.call("overview", json!({})).await["communities"][2]["id"].take();
    let mut request = json!({ "community": harbour, "domains": ["sleepy.example", "parked.example"],
        "intent": { "kind": "limit", "days": 7 }, "previewed": null });
    request["previewed"] =
        window.call("preview_limits", json!({ "request": request })).await["digest"].take();
    window.call("decide_limits", json!({ "request": request })).await;
    window.click("Activity").await;
    window.click("Limited 2 servers").await;
    window.see_in(".decision .details", "sleepy.example").await;
    assert_eq!(window.texts(".decision .details .link").await, [""; 0]);
    window.screenshots("activity-servers").await;
    window.assert_accessible("activity-servers").await;
}

#[tokio::test]
async fn an_insult_has_an_answer_to_try_and_sweep_opens_on_cases() {
    let window = with_practice().await;
    show(&window, "brusque_bill").await;
    window.press('b').await;
    window.see_in("dialog", "Remove “If you need to ask").await;
    window.see_in("dialog", "Ban").await;
    window.screenshots("practice-answer").await;
    window.press(Key::Escape).await;
    window.gone("dialog").await;
    window.click("Sweep").await;
    window.see_in("main", "Skip these").await;
    window.screenshots("practice-sweep").await;
}
