use super::*;
use anteroom_desk::history::ReportFilter;
use anteroom_engine::plan::Intent;

#[tokio::test]
async fn a_group_that_keeps_reporting_a_protected_account_is_pointed_out() {
    let mut records = vec![account("member", 900), account("once", 900), stranger("bot")];
    for reporter in ["a", "b", "c"] {
        records.push(stranger(reporter));
        for (target, round) in [("member", 1), ("member", 2), ("bot", 1), ("bot", 2), ("once", 1)] {
            records.push(report(&format!("{reporter}{target}{round}"), reporter, target, &[]));
        }
    }
    let Town { host, id } = town("Town", "", records).await;
    // Unsent, as in the window's grace period.
    host.decide_on(id, "member", Intent::Dismiss).await;
    host.act(id, "bot", Intent::Spam).await;

    let view = host.reports(id, ReportFilter::default()).await.unwrap();
    let rings: Vec<_> =
        view.rings.iter().map(|ring| (&*ring.target_name, ring.members.len(), ring.dismissed)).collect();
    assert_eq!(rings, [("member", 3, 6)]);
    let record = view.reporters[0].reports;
    assert_eq!((record.agreed, record.refused, record.open, view.reporters[0].in_ring), (2, 2, 1, true));
    assert_eq!((view.reports, view.ever), (3, 15));
    assert_eq!(view.accounts[0].safeguards, ["They are a member here."]);
}

#[tokio::test]
async fn an_account_shows_what_each_rule_still_needs() {
    let mut records =
        vec![account("ada", 900), stranger("bot"), report("r", "ada", "bot", &["0", "1", "2", "3", "4"])];
    records.extend((0..5).map(|number| post(&number.to_string(), "bot", "Buy cheap watches now", None)));
    let Town { host, id } = town("Town", "", records).await;
    let view = host.reports(id, ReportFilter::default()).await.unwrap();
    let needs: Vec<_> = view.accounts[0].rules.iter().map(|rule| rule.short_of.as_deref()).collect();
    let last = "2 more reporters and 2 more local reporters";
    assert_eq!(needs, [Some("3 more identical posts"), None, Some("1 more reporter"), Some(last)]);
}

#[tokio::test]
async fn five_thousand_reports_make_a_small_graph_in_which_anyone_is_a_few_clicks_away() {
    // One large server, and a long tail of small ones.
    let target = |number: usize| {
        format!("s{number}@h{}.example", if number.is_multiple_of(2) { 0 } else { number % 301 })
    };
    let mut records: Vec<Value> = (0..1_200).map(|number| stranger(&target(number))).collect();
    records.extend((0..400).map(|number| account(&format!("m{number}"), 900)));
    records.extend(
        (0..5_000).map(|n| report(&n.to_string(), &format!("m{}", n * 7 % 397), &target(n % 1_200), &[])),
    );
    let Town { host, id } = town("Town", "", records).await;

    let mut filter = ReportFilter::default();
    for clicks in 0.. {
        let view = host.reports(id, filter.clone()).await.unwrap();
        let graph = &view.graph;
        assert!(graph.reporters.len() <= 24 && graph.targets.len() <= 24 && clicks <= 4);
        assert_eq!(graph.edges.iter().map(|edge| edge.reports).sum::<u32>(), view.reports);
        assert_eq!(view.reports == 5_000, clicks == 0);
        let largest = graph.targets.iter().max_by_key(|node| node.accounts.len()).unwrap();
        if largest.accounts.len() == 1 {
            assert_eq!(view.accounts.len(), graph.targets.len());
            break;
        }
        filter.targets = largest.accounts.iter().cloned().collect();
    }
}

#[tokio::test]
async fn filters_narrow_by_name_and_by_where_the_reporter_is() {
    let records = [
        account("Ada", 900),
        stranger("far"),
        stranger("bot"),
        report("1", "Ada", "bot", &[]),
        report("2", "far", "bot", &[]),
    ];
    let Town { host, id } = town("Town", "", records).await;
    let reporters = async |filter| {
        host.reports(id, filter).await.unwrap().reporters.into_iter().map(|r| r.name).collect::<Vec<_>>()
    };
    assert_eq!(reporters(ReportFilter { local: Some(false), ..Default::default() }).await, ["far"]);
    assert_eq!(reporters(ReportFilter { name: " aD".into(), ..Default::default() }).await, ["Ada"]);
    assert!(reporters(ReportFilter { name: "nobody".into(), ..Default::default() }).await.is_empty());
}
