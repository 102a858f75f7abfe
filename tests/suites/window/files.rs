use crate::steps::{choose_file, confirm, show, shown};
use anteroom_tests::stand_in::{Response, TestClock, Wire};
use anteroom_tests::window::{Key, Window};
use serde_json::json;

#[tokio::test]
async fn a_table_is_previewed_imported_and_moderated_and_its_markup_does_nothing() {
    let stranger = Wire::start(&TestClock::default(), |_| Response::text(200, "text/plain", ""));
    let far = stranger.origin();
    let hostile = format!(
        "Hello there<script>window.ran=1</script><img src='{far}/a.png' onerror='window.ran=2'>\
         <svg onload='window.ran=3'></svg><iframe src='{far}/frame'></iframe>\
         <p style='background:url({far}/b.png)' onclick='window.ran=4'><a href='{far}/page'>my bank</a></p>"
    );
    let table = format!(
        "Author,Date,Content\n\
         ada,2025-01-13 10:00,Lovely song\n\
         mallory,2025-01-14 10:00,\"{hostile}\"\n\
         seller1,2025-01-15 10:00,Buy followers\n\
         seller2,2025-01-16 10:00,Cheap watches\n"
    );
    let window = Window::open().await;
    window.click("Open a file").await;
    choose_file(&window, "bad.csv", "Date,Likes\n2025-01-13,4\n").await;
    window.see_in("dialog [role=alert]", "author").await;
    choose_file(&window, "unclear.csv", "Author,Date,Content\nada,01/02/2025,Hello\n").await;
    window.see_in("dialog [role=alert]", "Choose below.").await;
    window.find("dialog select").await;
    choose_file(&window, "comments.csv", &table).await;
    window.see_in("dialog", "Content → content").await;
    window.assert_accessible("file").await;
    window.click("Import 4 posts").await;
    window.see("4 people are waiting for you").await;
    window.see_in("[aria-label='Anteroom will not']", "Change your file").await;
    window.assert_accessible("introduction-file").await;
    window.press(Key::Enter).await;

    shown(&window, "ada").await;
    window.press('a').await;
    shown(&window, "mallory").await;
    window.see_in(".post-body", "Hello there").await;
    window.click("my bank").await;
    let opened = window.until("the browser", async || window.opened().pop()).await;
    assert_eq!(opened, format!("{far}/page"));
    let shown_host = window.script("return document.querySelector('.post-body a').dataset.host", &[]).await;
    assert_eq!(shown_host, far.trim_start_matches("http://"));

    // Were the sanitiser to miss something, the page's policy and the shell would still stop it.
    let unsanitised = "const box = document.createElement('div');
        box.innerHTML = arguments[0];
        await new Promise((failed) => box.querySelector('img').addEventListener('error', failed));
        location.href = arguments[1];";
    window.script(unsanitised, &[hostile.into(), far.into()]).await;

    for seller in ["seller1", "seller2"] {
        window.click(seller).await;
        window.see_in("[role=option][aria-selected=true]", seller).await;
        if seller == "seller1" {
            window.press('x').await;
        }
    }
    window.see("2 cases selected").await;
    window.press('s').await;
    window.see_in("dialog", "Mark 2 accounts as spam").await;
    confirm(&window).await;
    show(&window, "mallory").await;
    window.press('s').await;
    window.see("The queue is clear").await;
    window.press('u').await;
    shown(&window, "mallory").await;

    assert_eq!(window.script("return window.ran ?? null", &[]).await, json!(null));
    assert!(stranger.take_requests().is_empty());
}

/// Picks an option of the list with this label.
async fn select(window: &Window, label: &str, value: &str) {
    let pick = "const list = field(arguments[0]);
        if (!list) return false;
        list.value = arguments[1];
        list.dispatchEvent(new Event('change', { bubbles: true }));
        return true;";
    let arguments = [label.into(), value.into()];
    window.until(label, async || (window.script(pick, &arguments).await == true).then_some(())).await;
}

#[tokio::test]
async fn a_person_assigns_the_columns_that_were_not_recognised() {
    let table = "No,Member,Message,Sent,Room,Likes\n\
                 1,una,When do figs ripen?,25-11-30,figs,4\n\
                 2,vic,Late in summer,25-12-02,figs,9\n";
    let window = Window::open().await;
    window.click("Open a file").await;
    choose_file(&window, "chat.csv", table).await;
    window.see_in("dialog [role=alert]", "\"Room\" and \"Likes\"").await;
    window.see_in("dialog [role=alert]", "choose it below.").await;
    select(&window, "Author", "Member").await;
    window.see_in("dialog [role=alert]", "no text was found").await;
    window.assert_accessible("file-columns-needed").await;
    window.click("Read the file").await;
    select(&window, "Text", "Message").await;
    window.see_in("dialog", "No date or thread was found").await;
    window.assert_accessible("file-columns").await;
    window.fill("Community", "Orchard").await;

    select(&window, "Thread", "Room").await;
    window.see_in("dialog", "No date was found").await;
    select(&window, "Date", "Sent").await;
    window.see_in("dialog [role=alert]", "year first or last").await;
    select(&window, "03/04/25 means", "year_first").await;
    window.see_in("dialog table", "2025").await;
    select(&window, "Post's id", "No").await;
    window.see_in("dialog", "No → id").await;
    window.screenshots("file-columns").await;
    window.click("Import 2 posts").await;
    window.leave_introduction().await;
    shown(&window, "una").await;
    let community = window.call("overview", json!({})).await["communities"][0].take();
    assert_eq!(community["name"], "Orchard");
    let path = window.home().join("orchard.jsonl");
    window.call("export_to", json!({ "community": community["id"], "path": path })).await;
    let archive = std::fs::read_to_string(path).unwrap();
    for stored in ["\"id\":\"2\"", "\"thread\":\"figs\"", "2025-12-02T00:00:00Z", "Late in summer"] {
        assert!(archive.lines().last().unwrap().contains(stored), "{archive}");
    }
}

#[tokio::test]
async fn a_thread_of_ten_thousand_replies_with_a_chain_five_thousand_deep_opens() {
    let post = |id: u32, author: &str| {
        let parent = if id <= 5_000 { id.checked_sub(1) } else { Some(0) };
        json!({ "type": "post", "id": id, "author": author, "thread": "t", "parent": parent,
                "created_at": 1_700_000_000 + id, "content": format!("Reply number {id}") })
    };
    let people = [
        json!({ "type": "account", "id": "regular", "approval": "approved" }),
        json!({ "type": "account", "id": "newcomer" }),
    ];
    let posts = (0..=10_000).map(|id| post(id, if id == 5_000 { "newcomer" } else { "regular" }));
    let archive: Vec<String> = people.into_iter().chain(posts).map(|record| record.to_string()).collect();
    let window = Window::open().await;
    window.click("Open a file").await;
    choose_file(&window, "long.jsonl", &archive.join("\n")).await;
    window.click("Import 10,001 posts").await;
    window.leave_introduction().await;
    shown(&window, "newcomer").await;

    window.press(Key::Enter).await;
    window.see_in("[aria-label=Posts] .marked", "Reply 5000 levels deep").await;
    window.press('G').await;
    window.see_in("[aria-label=Posts] .marked", "Reply number 10000").await;
    assert!(window.texts("[aria-label=Posts] .entry").await.len() < 100);
}
