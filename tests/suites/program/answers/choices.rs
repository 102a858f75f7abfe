//! The likely decision, the second look, and who starts unticked among many.

use super::{Accused, FORUM, SOCIAL, imposing, practising};
use crate::garden::planted;
use anteroom_desk::{DecideRequest, ErrorCode, QueueQuery, Target};
use anteroom_engine::model::SanctionKind;
use anteroom_engine::plan::{Intent, Likely, Penalty};
use anteroom_tests::host::Host;
use anteroom_tests::stand_in::TestClock;
use serde_json::json;

fn lines(records: impl IntoIterator<Item = serde_json::Value>) -> String {
    records.into_iter().map(|record| format!("{record}\n")).collect()
}

/// The garden, where somebody has complained of the held `newt`, who has appealed.
async fn with_a_complaint() -> (Host, anteroom_engine::model::CommunityId) {
    let (host, garden) =
        planted(Host::with(&TestClock::default(), |options| options.guard_keys = true).await).await;
    let more = lines([
        json!({ "type": "report", "id": "r2", "reporter": "olive", "target": "newt", "category": "threat", "posts": ["b2"] }),
        json!({ "type": "appeal", "id": "a1", "account": "newt", "text": "A joke", "created_at": 1_790_000_500 }),
    ]);
    host.import_file(&host.file("more.jsonl", more), "Garden", crate::garden::POLICY).await;
    (host, garden)
}

#[tokio::test]
async fn every_road_to_approval_is_a_second_look_beside_a_complaint() {
    let (host, garden) = with_a_complaint().await;
    for intent in [
        Intent::Approve,
        Intent::GrantAppeal,
        Intent::ApprovePost { post: "b2".into() },
        Intent::SetVerified { on: true },
        Intent::SetApprovedSubmitter { on: true },
    ] {
        let request = DecideRequest::new(garden, "newt", intent.clone());
        assert_eq!(
            host.decide(request.clone()).await.unwrap_err().code,
            ErrorCode::NeedsPreview,
            "{intent:?}"
        );
        assert!(host.preview(request.targets, intent).await.unwrap().warnings[0].contains("open complaint"));
    }
}

#[tokio::test]
async fn the_likely_decision_follows_the_case() {
    let host = practising().await;
    let likely = async |community, account| {
        host.guidance(Accused::named(&host, community, account).await.target).await.unwrap().likely
    };
    assert_eq!(likely(SOCIAL, "edgelord@loud.example").await, Some(Likely::Answer));
    assert_eq!(likely(SOCIAL, "gift41@openreg.example").await, Some(Likely::Spam));
    assert_eq!(likely(SOCIAL, "gift58@tidy.example").await, Some(Likely::CloseReports));
    assert_eq!(likely(SOCIAL, "marit").await, None, "strangers call a member a spammer");
    let mut approvals = 0;
    for row in host.queue(QueueQuery::default()).await.unwrap().rows {
        let guidance =
            host.guidance(Target { community: row.community, account: row.account }).await.unwrap();
        if guidance.likely == Some(Likely::Approve) {
            approvals += 1;
            assert!(row.case.is_some_and(|case| case.reports.is_empty() && !case.appeal), "{}", row.name);
        }
    }
    assert!(approvals > 0);
}

#[tokio::test]
async fn spam_becomes_likely_once_others_in_the_wave_are_marked() {
    let host = Host::new(&TestClock::default()).await;
    let records = (0..6).flat_map(|n| {
        let text = "Giant pumpkin seeds at a fraction of the usual price, write to me today for the whole catalogue";
        [
            json!({ "type": "account", "id": format!("seller{n}") }),
            json!({ "type": "post", "id": format!("p{n}"), "author": format!("seller{n}"), "thread": format!("t{n}"), "content": text, "created_at": 1_790_000_000 + n }),
        ]
    });
    let garden =
        host.import_file(&host.file("wave.jsonl", lines(records)), "Garden", crate::garden::POLICY).await;
    host.catch_up(None).await.unwrap();
    let likely = async || host.guidance(Accused::new(&host, garden, "seller5").target).await.unwrap().likely;
    assert_eq!(likely().await, None);
    host.act(garden, "seller0", Intent::Spam).await;
    assert_eq!(likely().await, None);
    host.act(garden, "seller1", Intent::Spam).await;
    assert_eq!(likely().await, Some(Likely::Spam));
}

#[tokio::test]
async fn a_sanction_says_when_it_leaves_the_reported_post_up() {
    let host = practising().await;
    let bill = Accused::named(&host, FORUM, "brusque_bill").await;
    let says_so = |warnings: Vec<String>| warnings.concat().contains("The reported post stays up.");
    let ban = Intent::Sanction { sanction: SanctionKind::Ban, text: String::new() };
    assert!(says_so(host.preview(vec![bill.target.clone()], ban).await.unwrap().warnings));
    assert!(says_so(bill.preview(&imposing(Penalty::Ban)).await.unwrap().preview.warnings));
    assert!(!says_so(bill.preview(&bill.options().await.suggested).await.unwrap().preview.warnings));
}

#[tokio::test]
async fn among_many_those_with_standing_or_a_complaint_are_set_apart_where_that_is_safer() {
    let (host, garden) = with_a_complaint().await;
    let targets = ["deals", "oscar", "newt"].map(|name| Accused::new(&host, garden, name).target).to_vec();
    for (intent, apart) in [
        (Intent::Spam, &["oscar", "newt"][..]),
        (Intent::Approve, &["newt"]),
        (Intent::Dismiss, &["newt"]),
        (Intent::Hold, &["oscar"]),
    ] {
        let rows = host.bulk_rows(targets.clone(), intent.clone()).await.unwrap();
        let last =
            rows.iter().skip_while(|row| row.caution.is_none()).map(|row| row.target.account.0.as_str());
        assert_eq!(last.collect::<Vec<_>>(), apart, "{intent:?}");
        assert!(
            rows.iter().any(|row| row.text == "Cheap watches at watches.example" && row.caution.is_none())
        );
    }
}

#[tokio::test]
async fn a_threat_that_was_edited_away_is_listed_as_it_was_reported() {
    let host = practising().await;
    let dan = Accused::named(&host, SOCIAL, "dockside_dan").await;
    let row = host.bulk_rows(vec![dan.target.clone()], Intent::Dismiss).await.unwrap().remove(0);
    for shown in [&row.text, &dan.options().await.posts[0].excerpt] {
        assert!(shown.ends_with("put your head through that kiln. (edited since)"), "{shown}");
    }
}
