use super::comments::{past, report, waiting};
use super::{arrive, open_on};
use crate::steps::{confirm, show, shown};
use anteroom_tests::window::{Key, Window};

const NAMES: &str = "[role=option] .name";

/// From now on the list is not answered until `releaseList()`, as when keys outrun it.
const HOLD_BACK_THE_LIST: &str = r#"
    const [fetched, released] = [window.fetch, new Promise((go) => (window.releaseList = go))];
    window.fetch = async (address, request) => {
        const reply = await fetched(address, request);
        if (/"name":"(listing|queue)"/.test(request?.body)) (window.heldBack = true), await released;
        return reply;
    };"#;

async fn choose(window: &Window, label: &str, option: &str) {
    let choose = "const list = field(arguments[0]);
        list.selectedIndex = [...list.options].findIndex(({ text }) => text === arguments[1]);
        list.dispatchEvent(new Event('change', { bubbles: true }))";
    window.script(choose, &[label.into(), option.into()]).await;
}

#[tokio::test]
async fn keys_that_outrun_the_list_end_on_a_clear_queue() {
    let window = open_on(waiting(2)).await;
    window.script(HOLD_BACK_THE_LIST, &[]).await;
    for name in ["seller0", "baker0", "seller1", "baker1"] {
        shown(&window, name).await;
        window.press('a').await;
        window.see_in(".toast", &format!("Approved {name}")).await;
    }
    window.wait_for("window.heldBack").await;
    assert_eq!(window.texts("article h2").await, [""; 0]);
    window.script("releaseList()", &[]).await;
    window.see("The queue is clear").await;
}

#[tokio::test]
async fn rejecting_the_last_post_of_a_case_moves_on_and_undo_comes_back() {
    let window = open_on(waiting(1)).await;
    shown(&window, "seller0").await;
    window.click("Actions on this post").await;
    window.click("Reject this post").await;
    shown(&window, "baker0").await;
    window.press('u').await;
    shown(&window, "seller0").await;
}

#[tokio::test]
async fn an_account_unticked_in_a_bulk_preview_stays_and_is_shown_next() {
    let window = open_on(waiting(2)).await;
    window.chord(&[Key::Control.into(), 'a']).await;
    window.see("4 cases selected").await;
    window.press('s').await;
    window.see_in("dialog", "4 accounts").await;
    window.click("baker1").await;
    window.see_in("dialog h2", "3 accounts").await;
    confirm(&window).await;
    shown(&window, "baker1").await;
    window.wait_for(&format!("texts('{NAMES}').join() === 'baker1'")).await;
    window.gone("[aria-label='Selected cases']").await;
}

#[tokio::test]
async fn a_list_sorted_by_the_score_stays_put_until_asked_and_is_remembered() {
    let mut window =
        open_on([waiting(3), vec![report("baker2", 5, "harassment", "Rude to me")]].concat()).await;
    window.press('f').await;
    window.find("[aria-label='Order and filters']").await;
    choose(&window, "Order", "Likely spam first").await;
    window.see_in(".summary", "Likely spam first").await;
    window.assert_accessible("queue-arranging").await;
    window.press(Key::Escape).await;
    window.gone("[aria-label='Order and filters']").await;
    show(&window, "baker0").await;
    let before = window.texts(NAMES).await;
    assert_eq!(before, ["baker2", "seller0", "baker0", "seller1", "baker1", "seller2"]);

    arrive(&window, past()).await;
    window.see_in("[role=option]", "looks like spam").await;
    window.see("Sort again").await;
    assert_eq!(window.texts(NAMES).await, before);
    window.see_in("[aria-label=Advice]", "Looks fine").await;

    let sorted =
        format!("texts('{NAMES}').join().replace(/[0-9]/g, '') === 'baker,seller,seller,seller,baker,baker'");
    window.press('F').await;
    window.wait_for(&sorted).await;
    window.restart().await;
    window.wait_for(&sorted).await;
    shown(&window, "baker2").await;
    window.press('j').await;
    window.see_in("[aria-label=Advice]", "Looks like spam").await;
    window.see_in("[aria-label=Advice]", "Similar posts").await;
    window.assert_accessible("queue-advice").await;

    window.press('f').await;
    window.find("[aria-label='Order and filters']").await;
    choose(&window, "Advice", "Looks like spam").await;
    window.see("The filters hide 1 urgent case").await;
    window.fill("Search", "crust").await;
    window.see_in("[role=option] mark", "crust").await;
    window.assert_accessible("queue-search").await;

    window.click("Thresholds").await;
    window.click("Spam score").await;
    window.see_in("[aria-label=\"The score's record\"]", "300 spam posts and 300 good posts").await;
    window.see_in("[data-stat='Good posts accused']", "0%").await;
    window.assert_accessible("score-record").await;
}
