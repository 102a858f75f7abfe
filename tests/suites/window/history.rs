//! Thresholds, Phrases, Reports and Insights, on the practice communities.

use crate::steps::{confirm, shown};
use anteroom_desk::{Desk, ImportRequest, Options};
use anteroom_engine::backtest::Counts;
use anteroom_tests::window::{Key, Window};
use serde_json::json;

async fn desk_in(folder: &std::path::Path) -> Desk {
    let mut options = Options::command_line();
    options.data_dir = Some(folder.to_owned());
    Desk::open(options).await.unwrap()
}

/// The window on one screen of a practice community, and a second desk on its data.
async fn open(community: &str, screen: &str) -> (Window, Desk) {
    let window =
        Window::open_after(async |folder| drop(desk_in(folder).await.add_practice().await.unwrap())).await;
    window.click(community).await;
    window.click(screen).await;
    window.see_in("h1", screen).await;
    let desk = desk_in(&window.home().join("data")).await;
    (window, desk)
}

async fn see_stat(window: &Window, name: &str, value: u32) {
    window.wait_for(&format!("texts('[data-stat=\"{name}\"] strong')[0] === '{value}'")).await;
}

async fn see_counts(window: &Window, counts: Counts) {
    see_stat(window, "Held", counts.held).await;
    see_stat(window, "Spam caught", counts.spam_caught).await;
    see_stat(window, "Spam missed", counts.spam_missed).await;
    see_stat(window, "Good posts held", counts.ok_held).await;
}

async fn slide(window: &Window, slider: &str, key: Key, times: usize) {
    window.script("field(arguments[0]).focus()", &[json!(slider)]).await;
    for _ in 0..times {
        window.press(key).await;
    }
}

#[tokio::test]
async fn the_counts_follow_a_slider_moved_by_keyboard_and_saving_can_be_undone() {
    let (window, desk) = open("The Mending Bench", "Thresholds").await;
    let community = desk.find_community("The Mending Bench").await.unwrap();
    let saved = async || desk.community_settings(community).await.unwrap().policy;
    let original = saved().await;
    let stricter = original.with_setting("gate.min_account_age_days=30").unwrap();
    let (before, after) = (
        desk.backtest(community, &original).await.unwrap(),
        desk.backtest(community, &stricter).await.unwrap(),
    );
    assert!(after.ok_held > before.ok_held);
    see_counts(&window, before).await;

    slide(&window, "Minimum account age", Key::Right, 4).await;
    see_counts(&window, after).await;
    window.see(&format!("{} more held", after.held - before.held)).await;
    window.see_in("[aria-label='Posts that this would change'] li:first-child", "Good").await;
    window.assert_accessible("thresholds").await;
    assert_eq!(saved().await, original);

    window.click("Save…").await;
    window.see_in("dialog", "Opens").await;
    window.see_in("dialog tr", "Minimum account age 7 days 30 days").await;
    window.screenshots("save-policy").await;
    confirm(&window).await;
    window.see("Move a slider").await;
    assert_eq!(saved().await, stricter);
    window.click("Undo").await;
    see_counts(&window, before).await;
    assert_eq!(saved().await, original);

    window.click("Surge").await;
    window.fill("Hours it lasts", "3").await;
    window.click("Start the surge").await;
    window.click("Queue").await;
    window.see("Surge in The Mending Bench until").await;
    window.click("End it now").await;
    window.gone(".surge").await;
}

#[tokio::test]
async fn report_rules_and_phrases_show_their_effect_before_they_are_saved() {
    let (window, desk) = open("harbour.example", "Thresholds").await;
    window.click("Report rules").await;
    window.see("Fewest reporters").await;
    slide(&window, "Fewest reporters", Key::Left, 1).await;
    window
        .see_in(
            "[aria-label='Accounts that this would change']",
            "prize_desk@freehost.example Would be suspended",
        )
        .await;
    window.click("Remove rule 4").await;
    window.gone("[aria-label='Rule 4']").await;
    window.click("Add a rule").await;
    window.find("[aria-label='Rule 4']").await;
    window.assert_accessible("report-rules").await;
    window.click("Appeals").await;
    window.see("Nobody has appealed").await;
    window.assert_accessible("appeal-window").await;

    window.click("Phrases").await;
    window.fill("Phrase", "will be suspended unless").await;
    window.see_in("[aria-label='Matching posts'] li:first-child", "Got a message saying").await;
    window.assert_accessible("phrases").await;
    window.fill("Phrase", "real followers overnight").await;
    window.click("Add…").await;
    // Each effect moves the dialog's controls as it arrives.
    window.see_in("dialog", "Adds 1 phrase").await;
    window.click("Allotment Talk").await;
    window
        .wait_for("texts('dialog .effect p').filter((text) => text.includes('Adds 1 phrase')).length === 2")
        .await;
    window.assert_accessible("add-phrase").await;
    window.click("Add").await;
    window.see("3 known phrases").await;
    window.gone("dialog").await;
    let garden = desk.community_settings(desk.find_community("Allotment Talk").await.unwrap()).await.unwrap();
    assert_eq!(garden.policy.reports.phrases, ["real followers overnight"]);
}

#[tokio::test]
async fn from_all_communities_a_screen_opens_where_it_has_something_to_show() {
    let (window, _) = open("All communities", "Reports").await;
    window.see_in("main header", "harbour.example").await;
    window.see("accounts keep reporting").await;
    for (key, community) in [('t', "The Mending Bench"), ('p', "harbour.example")] {
        window.press('g').await;
        window.press(key).await;
        window.see_in("main header", community).await;
    }
    window.click("Queue").await;
    window.see_in("main h1", "All communities").await;
}

#[tokio::test]
async fn a_case_marks_the_disguised_words_that_matched() {
    let window = Window::open_after(async |folder| {
        let content = "<p>Good news! ᴜɴʟᴏᴄᴋ y<b>o.u.r</b> 🅷🅰🆁🆅🅴🆂🆃 b̲o̲n̲u̲s̲ &lt;img src=x&gt; if a<b and c>d, or see \
                       <a href='https://unlock-your-harvest-bonus.example'>my beans</a></p>";
        let records = [
            json!({"type": "account", "id": "ada"}),
            json!({"type": "account", "id": "bot", "local": false, "display_name": "🌽 Unlock Your Harvest Bonus"}),
            json!({"type": "post", "id": "p", "author": "bot", "kind": "topic", "content": content,
                   "title": "Today: ｕｎｌｏｃｋ your harvest bonus"}),
            json!({"type": "report", "id": "r", "reporter": "ada", "target": "bot", "category": "spam", "posts": ["p"]}),
        ];
        let (desk, path) = (desk_in(folder).await, folder.join("town.jsonl"));
        std::fs::write(&path, records.map(|record| format!("{record}\n")).concat()).unwrap();
        let request = ImportRequest { path, community: "Town".into(), policy: None, options: Default::default() };
        desk.import(request).await.unwrap();
        let town = desk.find_community("Town").await.unwrap();
        desk.change_phrases(town, vec!["unlock your harvest bonus".into()], vec![]).await.unwrap();
        desk.close().await;
    })
    .await;
    shown(&window, "bot").await;
    window.see_in(".person mark", "Unlock Your Harvest Bonus").await;
    window.see_in(".title mark", "ｕｎｌｏｃｋ your harvest bonus").await;
    assert_eq!(window.texts(".post-body mark").await, ["ᴜɴʟᴏᴄᴋ y", "o.u.r", "🅷🅰🆁🆅🅴🆂🆃 b̲o̲n̲u̲s̲", "my beans"]);
    window.see_in(".post-body", "<img src=x> if a<b and c>d").await;
    window.screenshots("marked-words").await;
    window.assert_accessible("marked-words").await;
}

#[tokio::test]
async fn the_graph_leads_to_the_case_and_insights_count_it() {
    let (window, desk) = open("harbour.example", "Reports").await;
    window.see("4 accounts keep reporting marit").await;
    window.click("ceramics_by_noa").await;
    window.see_in("[aria-label=Evidence]", "14 members follow them").await;
    window.assert_accessible("reports").await;
    window.click("Reporters").await;
    window.see_in("tbody tr", "truth_a@loud.example Keeps reporting Another server 1 0 2").await;
    window.assert_accessible("reporters").await;
    window.click("Graph").await;
    window.fill("Filter by name", "gift41").await;
    window.see("3 reports on 1 account").await;
    window.click("Open the case of gift41@openreg.example").await;
    shown(&window, "gift41@openreg.example").await;

    window.script("getSelection().selectAllChildren([...document.querySelectorAll('.post-body')].find((post) => post.innerText.includes('Lantern')))", &[]).await;
    window.click("Add as a phrase").await;
    window.see_in("dialog [aria-label='Matching posts']", "gift41@openreg.example").await;
    window.click("Close").await;

    window.click("Insights").await;
    window.click("All time").await;
    let community = desk.find_community("harbour.example").await.unwrap();
    see_stat(
        &window,
        "New posts",
        desk.insights(Some(community), None).await.unwrap().overall.total.posts_judged,
    )
    .await;
    window.assert_accessible("insights").await;
}
