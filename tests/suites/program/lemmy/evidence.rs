//! Profiles, pictures, and a post as it was when reported.

use super::*;
use anteroom_engine::model::{Approval, Batch, Post, Profile};

const ORIGINAL: &str = "https://far.example/pictrs/image/bed.png";

fn post<'a>(batch: &'a Batch, id: &str) -> &'a Post {
    batch.posts.iter().find(|post| post.id.0 == id).unwrap()
}

fn profile(batch: &Batch, id: &str) -> Profile {
    batch.accounts.iter().find(|account| account.id.0 == id).unwrap().profile().expect("a profile")
}

#[tokio::test]
async fn a_profile_is_read_as_plain_text_with_its_links_and_counts_and_so_is_an_applicants() {
    let garden = Garden::new().await;
    let lemmy = &garden.lemmy;
    let (deals, april) = (lemmy.add_stranger("deals"), lemmy.add_application("april", "I grow chillies."));
    lemmy.write_bio(&deals, "**Cheap** [seeds](https://shop.example/now)");
    lemmy.write_bio(&april, "Backlinks for sale");
    lemmy.dress(&deals, "https://far.example/pictrs/image/me.png", "@deals:chat.example");
    lemmy.dress(&april, "https://lemmy.example/pictrs/image/me.png", "@april:chat.example");
    lemmy.mark_as_bot(&deals);
    garden.spams(&deals, 3);
    let batch = garden.first_poll(&lemmy.admin_token()).await;
    let (deals, april) = (profile(&batch, &deals), profile(&batch, &april));
    assert_eq!((&*deals.bio, deals.posts, deals.bot, deals.avatar), ("Cheap seeds", Some(3), true, None));
    assert_eq!(deals.links, ["https://shop.example/now"]);
    assert_eq!((&*deals.fields[0].name, &*deals.fields[0].value), ("Matrix", "@deals:chat.example"));
    assert_eq!(april.bio, "Backlinks for sale");
    assert_eq!(april.avatar, Some(format!("{}/pictrs/image/me.png", lemmy.address())));
}

#[tokio::test]
async fn a_picture_has_a_preview_only_on_the_moderators_own_server() {
    let garden = Garden::new().await;
    let lemmy = &garden.lemmy;
    let deals = lemmy.add_stranger("deals");
    let own = format!("{}/pictrs/image/small.webp", lemmy.address());
    let lookalikes = ["https://lemmy.example.far.example/a.png", "https://lemmy.example@far.example/a.png"];
    let topics = [&own, ORIGINAL, lookalikes[0], lookalikes[1]].map(|copy| {
        let topic = lemmy.add_post(&deals, None, "Look");
        lemmy.attach_picture(&topic, copy, ORIGINAL);
        topic
    });
    lemmy.describe_picture(&topics[0], "A raised bed");
    lemmy.mark_nsfw(&topics[0]);
    lemmy.proxy_image(&topics[0]);
    let batch = garden.first_poll(&lemmy.token()).await;
    let previews =
        topics.each_ref().map(|topic| post(&batch, topic).details().attachments[0].preview.clone());
    assert_eq!(previews, [Some(own), None, None, None]);
    let first = post(&batch, &topics[0]);
    let picture = &first.media[0];
    assert_eq!(
        (picture.url.as_deref(), picture.description.as_deref()),
        (Some(ORIGINAL), Some("A raised bed"))
    );
    assert!(first.details().sensitive && !post(&batch, &topics[1]).details().sensitive);
}

#[tokio::test]
async fn a_link_that_turns_out_to_be_a_picture_after_the_decision_is_no_edit() {
    let garden = Garden::new().await;
    let Garden { lemmy, mira, .. } = &garden;
    let newt = lemmy.add_newcomer("newt");
    let topic = lemmy.add_post(&newt, None, "My first raised bed");
    lemmy.set_link(&topic, ORIGINAL);
    mira.sync().await;
    mira.decide(&newt, Intent::Hold).await;
    lemmy.attach_picture(&topic, ORIGINAL, ORIGINAL);
    mira.sync().await;
    assert_eq!((lemmy.is_public(&topic), mira.unsent().await), (false, 0));
}

#[tokio::test]
async fn a_link_has_its_card_and_a_report_the_title_link_and_words_since_edited_away() {
    let garden = Garden::new().await;
    let Garden { lemmy, olive, .. } = &garden;
    let deals = lemmy.add_stranger("deals");
    let (topic, comment) = (lemmy.add_post(&deals, None, ADVERT), garden.comment(&deals, ADVERT));
    lemmy.set_link(&topic, "https://shop.example/");
    for post in [&topic, &comment] {
        lemmy.add_report(olive, post, true);
        lemmy.edit_post(post, "Firing a kiln");
    }
    lemmy.link_to_page(&topic, "https://kilns.example/", "Kilns", "All about them");
    let batch = garden.first_poll(&lemmy.token()).await;
    let card = post(&batch, &topic).details().card.expect("a card");
    assert_eq!(
        [card.url, card.title, card.description],
        ["https://kilns.example/", "Kilns", "All about them"]
    );
    let as_reported = |id: &String| {
        let report = batch.reports.iter().find(|report| report.posts[0].0 == *id).unwrap();
        assert_eq!(report.comment, "Spam");
        let then = report.as_reported(post(&batch, id));
        (then.title, then.link, then.content)
    };
    assert_eq!(
        as_reported(&topic),
        (Some(ADVERT.into()), Some("https://shop.example/".into()), ADVERT.into())
    );
    assert_eq!(as_reported(&comment), (None, None, ADVERT.into()));
}

#[tokio::test]
async fn reports_closed_before_connecting_are_shown_beside_a_new_one_and_cost_no_approval() {
    let mut mel = String::new();
    let garden = Garden::with(|lemmy| {
        mel = lemmy.add_account("mel", TimeDelta::days(400));
        let old = lemmy.add_post(&mel, None, "Slugs deserve it");
        lemmy.backdate(&old, TimeDelta::days(200));
        let oscar = lemmy.add_member("oscar");
        lemmy.colleague_resolves(&lemmy.add_report(&oscar, &old, false));
        lemmy.add_report(&oscar, &lemmy.add_post(&mel, None, "So do snails"), false);
    })
    .await;
    let batch = garden.first_poll(&garden.lemmy.token()).await;
    let earlier = batch.accounts.iter().find(|account| account.id.0 == mel).unwrap().background().reports;
    assert!(matches!(&earlier[..], [only] if only.resolved_by.as_deref() == Some("colin")), "{earlier:?}");
    let case = garden.mira.host.case_of(garden.mira.id, &mel).await;
    assert_eq!((batch.reports.len(), case.case.unwrap().reports.len()), (1, 1));
    assert_eq!((case.account.approval, case.account.dealings), (Approval::Approved, Some(true)));
}
