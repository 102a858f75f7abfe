//! A Mastodon with 300 open reports. The times are the simulated server's, so any build gives the same figures.

use crate::table::{self, time};
use anteroom_tests::stand_in::StandIn;
use anteroom_tests::wave::Wave;
use std::time::Duration;

const REPORTS: u32 = 300;
const QUIET_POLLS: usize = 20;

pub async fn measure() {
    let wave = Wave::of(REPORTS as usize).await;
    let sync = wave.first_sync().await;
    let until = |cases| sync.time_until(cases).and_then(|after| after.to_std().ok());
    let shown = |after: Option<Duration>| after.map_or("never".into(), time);
    let soon = until(1).is_some_and(|after| after <= Duration::from_secs(10));
    table::row("300 open reports: the first cases show", &shown(until(1)), "", "", "within 10 s", soon);
    table::alone("All of them show", &shown(until(REPORTS)));
    let cases = wave.cases().await;
    table::row("Cases when the first sync ends", &cases.to_string(), "", "", "300", cases == REPORTS);

    let mut most = 0;
    for _ in 0..QUIET_POLLS {
        most = most.max(wave.poll().await);
    }
    let measure = "Reports built for a quiet poll, against the first sync";
    table::row(measure, &most.to_string(), &sync.reports_built.to_string(), "", "at most 40", most <= 40);
    row_of_polls("Polls until a colleague's closing is noticed", polls_to_notice(&wave, 150).await);

    // Closed reports among the open ones are the dearest case for both passes.
    wave.reports.iter().skip(1).step_by(2).for_each(|report| wave.server.colleague_resolves(report));
    wave.polls_until(REPORTS / 2 - 1, 30).await.expect("the closed half leaves the queue");
    let mut most = 0;
    for _ in 0..QUIET_POLLS {
        most = most.max(wave.poll().await);
    }
    let measure = "With every other report closed: built for a quiet poll";
    table::row(measure, &most.to_string(), "", "", "at most 40", most <= 40);
    let mut slowest = Some(0);
    for place in (2..REPORTS as usize).step_by(38) {
        slowest = slowest.zip(polls_to_notice(&wave, place).await).map(|(a, b)| a.max(b));
    }
    row_of_polls("Polls until a closing is noticed then, the slowest of 8", slowest);
}

async fn polls_to_notice(wave: &Wave, place: usize) -> Option<u32> {
    wave.server.colleague_resolves(&wave.reports[place]);
    wave.polls_until(wave.cases().await - 1, 30).await
}

fn row_of_polls(measure: &str, polls: Option<u32>) {
    let shown = polls.map_or("over 30".into(), |polls| polls.to_string());
    table::row(measure, &shown, "", "", "noticed", polls.is_some());
}
