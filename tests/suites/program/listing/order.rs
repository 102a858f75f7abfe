use super::comments::{advert, newcomer, past, remark, report, waiting};
use super::{accounts, arranged, host, import};
use anteroom_desk::Target;
use anteroom_desk::listing::{ListQuery, Listing};
use anteroom_engine::learning::Looks;
use anteroom_engine::plan::Intent;
use anteroom_tests::host::Host;
use serde_json::{Value, json};

async fn listed(host: &Host, arrangement: Value) -> Listing {
    host.listing(arranged(arrangement)).await.unwrap()
}

fn kinds(listing: &Listing) -> Vec<&str> {
    accounts(listing).into_iter().map(|name| name.trim_end_matches(char::is_numeric)).collect()
}

fn drawn(listing: &Listing) -> Vec<Target> {
    listing.rows.iter().map(|row| Target { community: row.community, account: row.account.clone() }).collect()
}

#[tokio::test]
async fn the_score_sorts_and_filters_and_never_buries_a_complaint() {
    let host = host().await;
    let bully = newcomer("bully", 50, &remark(50)).into_iter().chain([report("bully", 50, "harassment", "")]);
    import(&host, past().into_iter().chain(waiting(2)).chain(bully)).await;
    host.learn(None).await.unwrap();

    let spam_first = listed(&host, json!({ "order": "spam_first" })).await;
    assert_eq!(kinds(&spam_first), ["bully", "seller", "seller", "baker", "baker"]);
    assert_eq!((spam_first.rows[1].looks, spam_first.rows[4].looks), (Some(Looks::Spam), Some(Looks::Fine)));
    let fine_first = listed(&host, json!({ "order": "fine_first" })).await;
    assert_eq!(kinds(&fine_first), ["bully", "baker", "baker", "seller", "seller"]);

    let spam = listed(&host, json!({ "looks": "spam" })).await;
    assert_eq!((accounts(&spam), spam.total, spam.urgent_left_out), (vec!["seller0", "seller1"], 2, 1));
    assert_eq!(host.listed_targets(arranged(json!({ "looks": "spam" }))).await.unwrap(), drawn(&spam));
    assert_eq!(accounts(&listed(&host, json!({ "looks": "fine" })).await), ["baker0", "baker1"]);
    let unsure = listed(&host, json!({ "looks": "unsure" })).await;
    assert_eq!((accounts(&unsure), unsure.urgent_left_out), (vec!["bully"], 0));
}

#[tokio::test]
async fn age_and_links_sort_and_filter_with_nothing_learnt() {
    let host = host().await;
    let written = |name: &str, hours_ago: Option<i64>, content: &str| {
        let mut records = newcomer(name, 0, content);
        records[1]["created_at"] = json!(hours_ago.map(|hours| host.now().timestamp() - hours * 3_600));
        records
    };
    let records = [
        written("old", Some(200), "Rye is hard"),
        written("recent", Some(30), &advert(1)),
        written("fresh", Some(2), "Lovely crumb"),
        written("undated", None, "Hello"),
    ];
    let bakery = import(&host, records.into_iter().flatten()).await;
    host.learn(None).await.unwrap();
    for (arrangement, expected) in [
        (json!({ "order": "newest" }), &["fresh", "recent", "old", "undated"][..]),
        (json!({ "order": "oldest" }), &["old", "recent", "fresh", "undated"]),
        (json!({ "order": "spam_first" }), &["old", "recent", "fresh", "undated"]),
        (json!({ "order": "links_first" }), &["recent", "old", "fresh", "undated"]),
        (json!({ "age": "under_a_day" }), &["fresh"]),
        (json!({ "age": "under_a_week" }), &["recent", "fresh"]),
        (json!({ "age": "over_a_week" }), &["old"]),
        (json!({ "links": true }), &["recent"]),
        (json!({ "links": false, "age": "under_a_week" }), &["fresh"]),
        (json!({ "looks": "spam" }), &[]),
    ] {
        let listing = listed(&host, arrangement.clone()).await;
        assert_eq!(
            (accounts(&listing), listing.total),
            (expected.to_vec(), expected.len() as u32),
            "{arrangement}"
        );
    }

    host.snooze(vec![Target { community: bakery, account: "fresh".into() }], Some(1.0)).await.unwrap();
    let mut query = arranged(json!({ "order": "newest" }));
    (query.community, query.limit) = (Some(bakery), Some(2));
    let page = host.listing(query.clone()).await.unwrap();
    assert_eq!((accounts(&page), page.total), (vec!["recent", "old"], 3));
    query.snoozed = true;
    assert_eq!(accounts(&host.listing(query).await.unwrap()), ["fresh"]);
}

#[tokio::test]
async fn drawn_rows_keep_their_places_when_scores_arrive() {
    let host = host().await;
    let bakery = import(&host, waiting(2)).await;
    let (mut sorted, mut unsure) =
        (arranged(json!({ "order": "fine_first" })), arranged(json!({ "looks": "unsure" })));
    let before = host.listing(sorted.clone()).await.unwrap();
    assert_eq!(accounts(&before), ["seller0", "baker0", "seller1", "baker1"]);
    (sorted.drawn, unsure.drawn) = (drawn(&before), drawn(&before));
    assert!(!host.listing(sorted.clone()).await.unwrap().outdated);

    import(&host, past().into_iter().chain(newcomer("baker9", 9, &remark(9)))).await;
    host.learn(None).await.unwrap();
    let decision = host.decide_on(bakery, "baker0", Intent::Approve).await;
    let after = host.listing(sorted.clone()).await.unwrap();
    assert_eq!((accounts(&after), after.outdated), (vec!["seller0", "seller1", "baker1", "baker9"], true));
    let lingering = host.listing(unsure).await.unwrap();
    assert_eq!((accounts(&lingering), lingering.total), (vec!["seller0", "seller1", "baker1"], 3));

    host.undo(decision).await.unwrap();
    assert_eq!(accounts(&host.listing(sorted).await.unwrap())[..4], accounts(&before));
}

#[tokio::test]
async fn the_arrangement_is_remembered_between_launches() {
    let mut host = host().await;
    import(&host, waiting(1)).await;
    let newest = arranged(json!({ "order": "newest" })).arrangement.unwrap();
    host.remember_arrangement(newest).await.unwrap();
    host.restart().await;
    let listing = host.listing(ListQuery::default()).await.unwrap();
    assert_eq!((accounts(&listing), listing.arrangement), (vec!["baker0", "seller0"], newest));
}
