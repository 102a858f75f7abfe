//! The practice communities.

use anteroom_desk::waves::WaveState;
use anteroom_desk::{QueueQuery, Target};
use anteroom_engine::case::Urgency;
use anteroom_engine::model::CommunityId;
use anteroom_engine::plan::{Intent, StepKind};
use anteroom_tests::host::Host;
use anteroom_tests::stand_in::TestClock;
use serde_json::Value;

/// How many posts and reports earlier releases made in each community, and a checksum of them.
const RELEASED: [(u32, u32, u32); 3] = [(306, 0, 1252747055), (307, 13, 271578124), (339, 122, 2220440515)];

async fn practice() -> (Host, Vec<CommunityId>) {
    let host = Host::new(&TestClock::default()).await;
    let ids = host.add_practice().await.unwrap();
    (host, ids)
}

/// Removing the practice communities goes by these words to tell what is invented.
#[tokio::test]
async fn every_post_and_report_that_a_release_invented_is_still_invented() {
    let (host, ids) = practice().await;
    for (community, (posts, reports, checksum)) in ids.into_iter().zip(RELEASED) {
        let mut archive = Vec::new();
        host.export(community, &mut archive).await.unwrap();
        let line = |record: Value| {
            let (made, fields) = match record["type"].as_str()? {
                "post" => (posts, ["id", "author", "content"]),
                "report" => (reports, ["id", "reporter", "target"]),
                _ => return None,
            };
            let fields = fields.map(|field| record[field].as_str().unwrap_or_default());
            (fields[0][1..].parse::<u32>().unwrap() <= made).then(|| fields.join(" "))
        };
        let records = serde_json::Deserializer::from_slice(&archive).into_iter().map(Result::unwrap);
        let mut lines: Vec<String> = records.filter_map(line).collect();
        lines.sort();
        let sum =
            lines.concat().bytes().fold(0_u32, |sum, byte| sum.wrapping_mul(31).wrapping_add(byte.into()));
        assert_eq!((lines.len() as u32, sum), (posts + reports, checksum));
    }
}

#[tokio::test]
async fn the_queue_opens_on_a_threat_by_someone_with_a_past_and_no_row_is_blank() {
    let (host, ids) = practice().await;
    let rows = host.queue(QueueQuery::default()).await.unwrap().rows;
    assert_eq!(rows[0].name, "edgelord@loud.example");
    for (community, name) in [(ids[2], "edgelord@loud.example"), (ids[1], "brusque_bill")] {
        let view = host.case_of(community, name).await;
        let case = view.case.unwrap();
        assert_eq!((case.urgency, view.reports.len() - case.reports.len()), (Urgency::Complaint, 1));
        assert!(case.why.contains("This is not about spam"), "{}", case.why);
        assert_eq!(view.history.last().unwrap().kind, "sanction");
    }
    let excerpt = |name: &str| &rows.iter().find(|row| row.name == name).unwrap().excerpt;
    assert!(excerpt("dockside_dan").contains("put your head through that kiln"));
    assert_eq!(excerpt("pix_a@unwatched.example"), "A picture, with no words");
    assert!(rows.iter().all(|row| !row.case.as_ref().unwrap().excerpt.is_empty()));

    host.catch_up(None).await.unwrap();
    let open = host.waves(Some(ids[2]), WaveState::Open, 10).await.unwrap().waves;
    let mut sizes: Vec<u32> = open.iter().map(|wave| wave.accounts).collect();
    sizes.sort_unstable();
    assert_eq!((sizes.first(), sizes.last()), (Some(&3), Some(&29)), "the pictures and the flood: {open:#?}");
    let seller = Target { community: ids[0], account: "seedking_official".into() };
    assert!(host.account_wave(seller).await.unwrap().unwrap().marked_as_spam > 2);
}

#[tokio::test]
async fn a_renamed_practice_community_keeps_its_sanctions_and_is_not_added_again() {
    let (host, ids) = practice().await;
    host.rename_community(ids[2], "My sandbox".into()).await.unwrap();
    host.rename_community(ids[0], "harbour.example".into()).await.unwrap();
    let can = async |id| host.community_settings(id).await.unwrap().capabilities;
    assert!(can(ids[2]).await.can(StepKind::Suspend) && !can(ids[0]).await.can(StepKind::Suspend));
    assert_eq!(host.add_practice().await.unwrap(), ids);
}

#[tokio::test]
async fn undo_reaches_the_moderators_own_decisions_and_not_the_invented_past() {
    let (host, ids) = practice().await;
    assert_eq!(host.last_decision().await.unwrap(), None);
    let admitted = host.act(ids[2], "wrenna", Intent::ApproveSignUp).await;
    let approved = host.act(ids[0], "owen_t", Intent::Approve).await;
    assert_eq!(host.last_decision().await.unwrap(), Some(approved));
    host.undo(approved).await.unwrap();
    assert_eq!(host.last_decision().await.unwrap(), Some(admitted));
}

#[tokio::test]
async fn the_invented_past_is_enough_for_the_score_to_tell_an_advert_from_a_gardener() {
    let (host, ids) = practice().await;
    host.catch_up(None).await.unwrap();
    for (account, looks) in [("seedking_official", "spam"), ("owen_t", "fine")] {
        let advice = host.advice(Target { community: ids[0], account: account.into() }).await.unwrap();
        assert_eq!(serde_json::to_value(advice.looks).unwrap(), looks, "{account}: {}", advice.why);
    }
    let linker = "the_reluctant_gardener_of_plot_forty_seven_by_the_railway";
    let advice = host.advice(Target { community: ids[0], account: linker.into() }).await.unwrap();
    assert_ne!(serde_json::to_value(advice.looks).unwrap(), "spam", "a link alone is no advert");
}
