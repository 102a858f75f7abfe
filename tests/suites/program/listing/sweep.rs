use super::comments::{newcomer, post, report, waiting};
use super::{host, import};
use anteroom_desk::learning::LookAlikeQuery;
use anteroom_desk::listing::{Shown, SweepDecision, SweepRow, SweepScreen};
use anteroom_desk::{Decided, ErrorCode, Result};
use anteroom_engine::model::Label;
use anteroom_engine::plan::Intent;
use anteroom_tests::host::Host;
use anteroom_tests::stand_in::{Kind, TestClock};
use serde_json::json;

async fn screen(host: &Host) -> SweepScreen {
    let mut query = LookAlikeQuery::default();
    query.size = 10;
    host.sweep(query).await.unwrap()
}

fn row<'a>(screen: &'a SweepScreen, account: &str) -> &'a SweepRow {
    screen.rows.iter().find(|row| row.account.0 == account).unwrap()
}

async fn decide(host: &Host, rows: &[&SweepRow], verdict: Label, lean: Option<Label>) -> Result<Decided> {
    host.decide_sweep(SweepDecision::new(rows.iter().map(|row| Shown::from(*row)).collect(), verdict, lean))
        .await
}

#[tokio::test]
async fn the_ticked_rows_make_one_decision_with_one_undo() {
    let host = host().await;
    let bakery = import(&host, waiting(2)).await;
    let first = screen(&host).await;
    assert_eq!((first.rows.len(), first.left, first.lean, &first.server), (4, 4, None, &None));
    let sellers = [row(&first, "seller0"), row(&first, "seller1")];

    let against_the_lean = decide(&host, &sellers, Label::Spam, Some(Label::Ok)).await;
    assert_eq!(against_the_lean.unwrap_err().code, ErrorCode::NeedsPreview);
    let decided = decide(&host, &sellers, Label::Spam, None).await.unwrap();
    assert_eq!(host.queued(bakery).await, ["baker0", "baker1"]);
    host.undo(decided.decision.unwrap()).await.unwrap();
    assert_eq!(host.queued(bakery).await.len(), 4);
    let unchanged = host.check_sweep(first.rows.iter().map(Shown::from).collect()).await.unwrap();
    assert_eq!(unchanged, [None, None, None, None]);
}

#[tokio::test]
async fn nothing_is_decided_on_a_row_that_changed_after_it_was_drawn() {
    let host = host().await;
    let bakery = import(&host, waiting(5)).await;
    let drawn = screen(&host).await;
    let changes = [
        post("baker0", 99, "Buy pills"),
        post("baker1", 3, "Now an advert"),
        report("baker2", 5, "harassment", ""),
    ];
    import(&host, changes).await;
    host.decide_on(bakery, "baker3", Intent::Spam).await;

    let untouched = row(&drawn, "baker4");
    for (account, said) in [
        ("baker0", "Changed: comes back"),
        ("baker1", "Changed: comes back"),
        ("baker2", "Needs its own look"),
        ("baker3", "Already settled"),
    ] {
        let rows = [untouched, row(&drawn, account)];
        assert_eq!(host.check_sweep(rows.map(Shown::from).into()).await.unwrap(), [None, Some(said.into())]);
        assert_eq!(decide(&host, &rows, Label::Ok, None).await.unwrap_err().code, ErrorCode::PlanChanged);
    }
    assert_eq!(host.queued(bakery).await.len(), 9);
    assert_eq!(row(&screen(&host).await, "baker0").texts[1], "Buy pills");
}

#[tokio::test]
async fn a_row_shows_or_counts_all_that_a_decision_would_touch() {
    let host = host().await;
    let mut records = newcomer("sly", 1, r#"<a href="https://pills.example/buy">Nice loaf</a>"#).to_vec();
    records[1]["media"] = json!([{ "url": "https://far.example/a.png" }]);
    records.extend(newcomer("chatty", 10, "Remark 10"));
    records.extend((11..17).map(|n| post("chatty", n, &format!("Remark {}", n.max(12)))));
    let bakery = import(&host, records).await;
    host.act(bakery, "chatty", Intent::ApprovePost { post: "chatty-16".into() }).await;

    let screen = screen(&host).await;
    let (sly, chatty) = (row(&screen, "sly"), row(&screen, "chatty"));
    assert_eq!(sly.texts, ["Nice loaf · [picture] · [links to https://pills.example/buy]"]);
    assert_eq!(sly.cautions, ["1 picture not shown"]);
    assert_eq!(chatty.texts, ["Remark 10", "Remark 12", "Remark 13", "Remark 14"]);
    assert_eq!(chatty.facts, ["6 posts"]);
    assert_eq!(chatty.cautions, ["Spam also removes 1 other post", "Only 4 of their texts are shown"]);
}

#[tokio::test]
async fn a_reported_post_that_was_edited_is_shown_as_it_was_reported_too() {
    let host = host().await;
    let server = Kind::Lemmy.start(&host.clock);
    let community = host.connect(&*server).await;
    let stranger = server.add_stranger("sly");
    let post = server.add_post(&stranger, None, "Cheap watches");
    server.add_report(&server.add_member("olive"), &post, true);
    host.settle(community).await;
    host.clock.advance(chrono::TimeDelta::minutes(20));
    server.edit_post(&post, "A lovely loaf");
    host.settle(community).await;

    let screen = screen(&host).await;
    let [then, now] = &row(&screen, &stranger).texts[..] else { panic!("{screen:?}") };
    assert!(then.starts_with("[as reported]") && then.contains("Cheap watches"), "{then}");
    assert!(now.contains("A lovely loaf"), "{now}");
}

#[tokio::test]
async fn deleting_for_good_is_said_on_the_row_and_gets_a_second_look() {
    let host = Host::with(&TestClock::default(), |options| options.guard_keys = true).await;
    let server = Kind::GoToSocial.start(&host.clock);
    let stranger = server.add_stranger("sly");
    server.add_report(&server.add_member("olive"), &server.add_post(&stranger, None, "Cheap watches"), true);
    let community = host.connect(&*server).await;
    host.settle(community).await;

    let screen = screen(&host).await;
    assert_eq!(screen.server.as_deref(), Some("127.0.0.1"));
    let row = row(&screen, &stranger);
    assert_eq!(row.cautions, ["Spam deletes for good"]);
    assert_eq!(decide(&host, &[row], Label::Spam, None).await.unwrap_err().code, ErrorCode::NeedsPreview);
    assert_eq!(host.outbox().await.unwrap(), []);
}

#[tokio::test]
async fn an_applicant_is_shown_by_their_reason_and_their_profile() {
    let host = host().await;
    let server = Kind::Mastodon46.start(&host.clock);
    let applicant = server.add_sign_up("applicant", "I like bread").unwrap();
    assert!(server.write_bio(&applicant, "Best casino bonus"));
    let community = host.connect(&*server).await;
    host.settle(community).await;

    let screen = screen(&host).await;
    let row = row(&screen, &applicant);
    assert_eq!(row.texts, ["I like bread", "[profile] Best casino bonus"]);
    assert_eq!(row.cautions, ["Spam turns the sign-up down"]);
}
