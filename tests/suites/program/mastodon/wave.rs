//! Hundreds of open reports, on a server that takes its time over each.

use super::*;
use anteroom_tests::wave::Wave;

#[tokio::test]
async fn three_hundred_reports_show_page_by_page_and_then_cost_little() {
    let wave = Wave::of(300).await;
    let sync = wave.first_sync().await;
    assert!(sync.time_until(1).is_some_and(|after| after <= TimeDelta::seconds(10)), "{:?}", sync.progress);
    let steps = sync.progress.windows(2).map(|pair| pair[1].1 - pair[0].1);
    assert!(steps.max() <= Some(40), "each page is stored as it comes");
    assert_eq!((wave.cases().await, sync.reports_built), (300, 300));

    for _ in 0..2 {
        assert!((1..=40).contains(&wave.poll().await), "lookups leave it room, and it builds little");
    }
    wave.host.sync_once(wave.community).await;
    assert!(wave.server.take_reports_built() <= 40, "one that a person asks for too");
    wave.server.colleague_resolves(&wave.reports[7]);
    assert_eq!(wave.polls_until(299, 1).await, Some(1));
}

#[tokio::test]
async fn whatever_happens_in_a_long_list_is_noticed_within_one_pass() {
    let mut wave = Wave::of(90).await;
    wave.reports.iter().step_by(3).for_each(|report| wave.server.colleague_resolves(report));
    wave.first_sync().await;
    wave.grow(45);
    assert_eq!(wave.polls_until(105, 1).await, Some(1), "more arrivals than a page holds");

    let account = async |n: usize| {
        wave.host.find_account(wave.community, &format!("coins{n}@strangers.example")).await.unwrap().0
    };
    wave.server.colleague_claims(&wave.reports[1]);
    wave.server.colleague_resolves(&wave.reports[2]);
    wave.server.colleague_reopens(&wave.reports[30]);
    wave.server.delete_account(&account(50).await);
    for _ in 0..6 {
        assert!(wave.poll().await <= 41);
    }
    assert_eq!(wave.cases().await, 104);
    assert!(wave.host.case_of(wave.community, &account(1).await).await.reports[0].claim.is_some());
    assert!(wave.host.case_of(wave.community, &account(30).await).await.case.is_some());

    wave.reports.remove(50);
    wave.reports.iter().for_each(|report| wave.server.colleague_resolves(report));
    assert!(wave.polls_until(0, 2).await.is_some());
}

#[tokio::test]
async fn pages_shrink_after_a_time_out_and_the_passes_slow_down_with_the_server() {
    let wave = Wave::of(50).await;
    wave.server.slow_down(10);
    wave.first_sync().await;
    assert_eq!(wave.cases().await, 50);
    assert!((1..=4).contains(&wave.poll().await));
    wave.server.slow_down(1);
    let mut most = 0;
    for _ in 0..6 {
        most = most.max(wave.poll().await);
    }
    assert_eq!(most, 20, "and pick up again");
}

#[tokio::test]
async fn a_first_sync_that_breaks_off_keeps_its_pages_and_the_next_poll_finishes_it() {
    let wave = Wave::of(100).await;
    let mut pages = 0;
    wave.server.wire().set_faults(move |_| {
        pages += 1;
        (pages > 2).then_some(Fault::LoseRequest)
    });
    wave.first_sync().await;
    assert_eq!(wave.cases().await, 60);
    wave.server.wire().clear_faults();
    assert_eq!(wave.polls_until(100, 1).await, Some(1));
}

#[tokio::test]
async fn with_the_paging_allowance_spent_new_reports_still_arrive_and_actions_go_through() {
    let mut wave = Wave::of(45).await;
    wave.first_sync().await;
    wave.host.clock.advance(TimeDelta::minutes(5));
    wave.server.use_up_side_allowances();
    wave.grow(2);
    wave.host.sync_once(wave.community).await;
    assert_eq!(wave.cases().await, 47);
    let spammer = wave.host.queued(wave.community).await.remove(0);
    wave.host.decide_on(wave.community, &spammer, Intent::Spam).await;
    wave.host.send(None).await.unwrap();
    assert!(wave.server.is_sanctioned(&spammer));
}

#[tokio::test]
async fn an_account_with_hundreds_of_reports_can_be_suspended() {
    let scene = Scene::new(Version::V4_6).await;
    let spammer = scene.server.add_stranger("coins");
    let posts: Vec<_> = (0..10).map(|_| scene.server.add_post(&spammer, None, ADVERT)).collect();
    (0..130).for_each(|_| drop(scene.server.report_posts(&scene.ada, &posts, "spam")));
    scene.sync().await;
    scene.act(&spammer, Intent::Spam).await;
    assert_eq!(scene.server.writes(), [format!("suspend {spammer}")]);
}
