//! A case's evidence in the window.

use crate::steps::{confirm, show};
use anteroom_tests::program::Program;
use anteroom_tests::stand_in::mastodon::{Mastodon, Version};
use anteroom_tests::stand_in::{Kind, StandIn, TestClock, media};
use anteroom_tests::window::Window;
use chrono::TimeDelta;
use serde_json::json;

const PICTURE: &str = "article .entry img";

async fn connected_to(server: &dyn StandIn) -> Window {
    let token = server.token();
    let window = Window::open_with(&[("TOKEN", &token)], async |data| {
        let anteroom = Program::on(data).with_variable("TOKEN", &token);
        anteroom
            .json(&["connect", &server.address(), "--community", &server.community(), "--token-env", "TOKEN"])
            .await;
    })
    .await;
    window.see_in("nav", "Synced").await;
    window
}

async fn keep_pictures(window: &Window) {
    window.click("Community settings").await;
    window.click("Pictures").await;
    window.click("Keep small previews").await;
    window.see("kept now").await;
}

async fn go_offline(window: &mut Window, server: &dyn StandIn) {
    server.wire().go_offline().await;
    // So that nothing comes from memory.
    window.restart().await;
    window.click("Sync now").await;
    window.see_in("nav", "Offline").await;
}

async fn see_picture(window: &Window, width: u32) {
    window.wait_for(&format!("document.querySelector('{PICTURE}')?.naturalWidth === {width}")).await;
}

#[tokio::test(flavor = "multi_thread")]
async fn offline_a_moderator_sees_a_reported_picture_and_reads_a_profile_and_an_edit() {
    let clock = TestClock::default();
    clock.advance(TimeDelta::hours(-2));
    let (server, store, theirs) =
        (Mastodon::start(&clock, Version::V4_6), media::host(&clock), media::host(&clock));
    let (copy, original) =
        (format!("{}/studio.png", store.origin()), format!("{}/studio.png", theirs.origin()));
    let (rook, fern) = (server.add_stranger("rook"), server.add_member("fern"));
    server.write_bio(&rook, "Critic of bad pottery.\nI never forget a face.");
    server.add_profile_field(&rook, "Blog", r#"<a href="https://rook.example/list">my list</a>"#);
    server.set_avatar(&rook, &format!("{}/small.png", store.origin()));
    server.add_post(&rook, None, "Another lopsided mug on my timeline");
    let threat = server.add_post(&rook, None, "I know where your studio is, and when you are alone in it");
    server.quote(&threat, &server.add_post(&fern, None, "My first teapot is out of the kiln"));
    StandIn::attach_picture(&server, &threat, &copy, &original);
    clock.advance(TimeDelta::minutes(10));
    let report = server.add_report(&fern, &threat, false);
    server.cite_rule(&report, "1");
    server.forward(&report);
    clock.advance(TimeDelta::minutes(10));
    server.edit_post(&threat, "I know where your glaze is sold, and when you are lucky it is cheap");

    let whisperer = server.add_stranger("whisperer");
    let message = server.add_post(&whisperer, None, "For your eyes only");
    server.set_visibility(&message, "direct");
    server.set_content_warning(&message, "A secret");
    server.add_card(&message, "https://secrets.example/", "Nobody must know");
    StandIn::attach_picture(&server, &message, &format!("{}/other.png", store.origin()), &original);
    server.report_posts(&fern, &[message], "legal");
    let applicant = server.add_sign_up("applicant", "I knit").unwrap();
    server.write_bio(&applicant, "Same-day loans, no questions");
    clock.advance(TimeDelta::minutes(100));

    let mut window = connected_to(&server).await;
    keep_pictures(&window).await;
    window.see("2 previews kept now").await;
    window.assert_accessible("pictures-settings").await;
    window.screenshots("pictures-settings").await;
    store.go_offline().await;
    go_offline(&mut window, &server).await;

    show(&window, "rook").await;
    window.see_in("[aria-label='Their profile']", "I never forget a face").await;
    window.see_in("[aria-label='Their profile']", "https://rook.example/list").await;
    window.see_in("article .reported", "I know where your studio is").await;
    window.see_in("article del", "studio").await;
    window.see_in("article ins", "glaze").await;
    window.see_in("article .quote", "My first teapot").await;
    assert_eq!(window.texts("article img").await.len(), 0);
    window.assert_accessible("evidence").await;
    window.screenshots("evidence").await;
    window.press('i').await;
    see_picture(&window, 800).await;
    window.find("article .person img").await;
    window.assert_accessible("evidence-shown").await;
    window.press('J').await;
    window.screenshots("evidence-shown").await;

    show(&window, "whisperer").await;
    window.see_in("article .entry", "Direct message").await;
    window.press('i').await;
    window.see_in("dialog", "may be illegal").await;
    window.assert_accessible("evidence-illegal").await;
    confirm(&window).await;
    window.see_in("article figure", "cannot be reached").await;
    window.screenshots("evidence-missing").await;

    show(&window, "applicant").await;
    window.see_in(".evidence > section:first-of-type", "Same-day loans").await;
    assert!(!window.find("article").await.contains("None"));
    window.screenshots("evidence-sign-up").await;

    window.click("Anteroom's settings").await;
    window.click("Show pictures in grey").await;
    window
        .until("the setting", async || {
            (window.call("pictures_in_grey", json!({})).await == true).then_some(())
        })
        .await;
    window.click("Queue").await;
    show(&window, "rook").await;
    assert_eq!(window.texts("article img").await.len(), 0);
    window.press('i').await;
    see_picture(&window, 800).await;
    window
        .wait_for("[...document.images].every((image) => getComputedStyle(image).filter === 'grayscale(1)')")
        .await;
    assert_eq!(theirs.take_requests().len(), 0);
}

#[tokio::test(flavor = "multi_thread")]
async fn the_web_view_loads_no_picture_that_an_author_embeds() {
    let clock = TestClock::default();
    let (server, theirs) = (Kind::Lemmy.start(&clock), media::host(&clock));
    media::serve_on(server.wire());
    let (rook, fern) = (server.add_stranger("rook"), server.add_member("fern"));
    let pixel = format!("![]({}/pixel.png)", theirs.origin());
    server.write_bio(&rook, &format!("Cheap **watches** {pixel}"));
    let text = format!("Look: ![]({}/media/small.png) {pixel}", server.wire().origin());
    let topic = server.add_post(&fern, None, "Show your pots");
    server.add_report(&fern, &server.add_post(&rook, Some(&topic), &text), true);

    let mut window = connected_to(&*server).await;
    keep_pictures(&window).await;
    go_offline(&mut window, &*server).await;
    show(&window, "rook").await;
    window.see_in("[aria-label='Their profile']", "Cheap watches").await;
    window.press('i').await;
    see_picture(&window, 96).await;
    window.see_in("article figure", "not on your server").await;
    window.screenshots("evidence-embedded").await;
    assert_eq!(theirs.take_requests().len(), 0);
}

#[tokio::test]
async fn a_case_leads_to_its_wave() {
    let window = Window::open().await;
    window.click("Try the practice communities").await;
    window.find("article").await;
    window.screenshots("evidence-practice").await;
    window.fill("Search", "seedking_official").await;
    show(&window, "seedking_official").await;
    window.see_in("article .callout", "of them were marked as spam").await;
    window.assert_accessible("evidence-wave").await;
    window.screenshots("evidence-wave").await;
    window.click("Open the wave").await;
    window.see_in("main h1", "Waves").await;
    window.see_in("main", "seedking_official").await;
}

#[tokio::test]
async fn the_practice_cases_have_an_edit_a_poll_and_a_drawn_picture() {
    let window = Window::open().await;
    window.click("Try the practice communities").await;
    for (name, part) in [("dockside_dan", ".reported"), ("hot_takes", ".carried"), ("pix_a", "figure")] {
        show(&window, name).await;
        window.find(&format!("article {part}")).await;
        window.screenshots(&format!("evidence-{name}")).await;
    }
    window.press('i').await;
    see_picture(&window, 600).await;
    window.assert_accessible("evidence-drawn").await;
}
