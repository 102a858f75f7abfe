use super::*;
use anteroom_desk::history::InsightsFormat;
use anteroom_engine::plan::Intent;

/// Four posts held: two let through after 2 hours, one removed after 10, and one still waiting.
async fn busy_town(name: &str) -> Town {
    let mut records: Vec<Value> =
        ["newcomer_nell", "spammer_sid", "waiting_wu"].map(|id| account(id, 3)).into();
    records.push(account("old_olga", 900));
    let authors = ["newcomer_nell", "newcomer_nell", "spammer_sid", "waiting_wu", "old_olga"];
    records.extend(
        authors.iter().zip(1..).map(|(author, id)| post(&format!("p{id}"), author, "Secret words", None)),
    );
    let town = town(name, "", records).await;
    town.host.clock.advance(TimeDelta::hours(2));
    town.host.act(town.id, "newcomer_nell", Intent::Approve).await;
    town.host.clock.advance(TimeDelta::hours(8));
    town.host.act(town.id, "spammer_sid", Intent::Spam).await;
    town
}

async fn exported(town: &Town, format: InsightsFormat) -> String {
    let path = town.host.file("export", "");
    town.host.export_insights(None, None, format, path.clone()).await.unwrap();
    std::fs::read_to_string(path).unwrap()
}

#[tokio::test]
async fn holds_are_counted_by_reason_and_by_how_they_ended() {
    let Town { host, id } = busy_town("Town").await;
    let undone = host.act(id, "waiting_wu", Intent::Spam).await;
    host.undo(undone).await.unwrap();
    host.settle(id).await;

    let series = host.insights(Some(id), Some(7)).await.unwrap().overall;
    let total = &series.total;
    assert_eq!(
        (total.posts_judged, total.holds.overturned, total.holds.upheld, total.holds.waiting),
        (5, 2, 1, 1)
    );
    assert_eq!((total.approvals, total.spammers, total.overturned_share), (1, 1, Some(2.0 / 3.0)));
    assert_eq!((&*total.reasons[0].code, total.reasons[0].holds), ("account_too_new", total.holds));
    assert_eq!((total.median_wait_seconds, total.long_wait_seconds), (Some(2 * 3600), Some(10 * 3600)));
    assert_eq!((series.bars.len(), series.bars.iter().map(|bar| bar.figures.held).sum::<u32>()), (7, 4));

    host.clock.advance(TimeDelta::days(9));
    let later = host.insights(Some(id), Some(7)).await.unwrap().overall.total;
    assert_eq!((later.posts_judged, later.held, later.approvals), (0, 0, 0));
}

#[tokio::test]
async fn an_automatic_action_that_a_person_undid_is_counted_as_both() {
    let Town { host, id } = town_on_autopilot().await;
    host.undo(last_decision(&host).await).await.unwrap();
    let total = host.insights(Some(id), None).await.unwrap().overall.total;
    assert_eq!((total.automatic, total.automatic_undone, total.median_wait_seconds), (1, 1, None));
}

#[tokio::test]
async fn the_overall_figures_are_the_sum_of_the_communities() {
    let host = Host::new(&TestClock::default()).await;
    host.add_practice().await.unwrap();
    let insights = host.insights(None, None).await.unwrap();
    let each = insights.communities.iter().map(|series| &series.total);
    let sums =
        each.fold((0, 0), |(held, appeals), total| (held + total.held, appeals + total.appeals.agreed));
    assert_eq!(sums, (insights.overall.total.held, insights.overall.total.appeals.agreed));
    assert!(sums.0 > 100 && sums.1 > 5, "{sums:?}");
}

#[tokio::test]
async fn exports_name_nobody_and_a_communitys_name_stays_text() {
    let town = busy_town("=1+1;[x](y) <b>").await;
    let (csv, markdown) =
        (exported(&town, InsightsFormat::Csv).await, exported(&town, InsightsFormat::Markdown).await);
    assert!(csv.lines().last().unwrap().starts_with(r#""total","'=1+1;[x](y) <b>","#), "{csv}");
    assert!(csv.lines().last().unwrap().contains(",5,4,2,1,1,1,1,"), "{csv}");
    assert!(
        markdown.contains(r"## \=1\+1\;\[x\]\(y\) \<b\>")
            && markdown.contains("| Account too new | 4 | 67% |"),
        "{markdown}"
    );
    for private in ["nell", "_sid", "_wu", "olga", "Secret"] {
        assert!(!csv.contains(private) && !markdown.contains(private), "{private}");
    }
}

#[tokio::test]
async fn an_export_that_cannot_be_written_says_where() {
    let Town { host, .. } = busy_town("Town").await;
    let path = host.data_dir().join("missing/insights.csv");
    let error = host.export_insights(None, None, InsightsFormat::Csv, path).await.unwrap_err();
    assert!(error.message.contains("missing/insights.csv could not be written"), "{error}");
    assert!(
        error.message.ends_with(". Choose another place") && !error.message.contains("os error"),
        "{error}"
    );
}
