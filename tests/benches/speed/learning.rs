//! How well the score finds spam among labelled comments, and how many keys Sweep takes to clear them.

use crate::table;
use anteroom_tests::bench::learning::baselines::{logistic_regression, naive_bayes};
use anteroom_tests::bench::learning::{Split, VIDEOS, comments, figures, shuffles, sweeping};

const SHUFFLES: u64 = 5;
const MOST_KEYS: usize = 120;

fn percent(share: f64) -> String {
    format!("{:.1}%", share * 100.0)
}

fn baselines(splits: &[Split]) -> String {
    let [words, grams] = [naive_bayes, logistic_regression].map(|scores| {
        percent(splits.iter().map(|split| split.found(&scores(split))).sum::<f64>() / splits.len() as f64)
    });
    format!("Naive Bayes {words}; logistic regression {grams}")
}

pub async fn measure() {
    let Some(all) = comments(&VIDEOS) else { return };
    let trials = [
        ("200 labelled", 200, None, Some(0.85)),
        ("50 labelled", 50, None, Some(0.72)),
        ("200 labelled, 26 of them spam", 200, Some(26), None),
        ("200 labelled, 4 of them spam", 200, Some(4), None),
        ("50 labelled, 6 of them spam", 50, Some(6), None),
    ];
    for (name, labelled, spam, target) in trials {
        let splits = shuffles(&all, labelled, spam, SHUFFLES);
        let ours = figures(&splits).await;
        table::row(
            &format!("{name}: spam scored above 99% of good comments"),
            &percent(ours.found),
            &baselines(&splits),
            "",
            &target.map(percent).unwrap_or_default(),
            target.is_none_or(|target| ours.found >= target),
        );
        let accused = format!("{:.2}%", ours.good_called_spam * 100.0);
        table::row(
            "Good comments said to look like spam",
            &accused,
            "",
            "",
            "under 1%",
            ours.good_called_spam < 0.01,
        );
        let said = [ours.spam_called_spam, ours.good_called_fine, ours.spam_called_fine].map(percent);
        table::alone(
            "Spam said to look like spam; good comments, and spam, said to look fine",
            &said.join("; "),
        );
    }
    for (video, name) in VIDEOS.into_iter().zip(["Psy", "Katy Perry", "LMFAO"]) {
        let Some(comments) = comments(&[video]) else { return };
        let swept = sweeping::sweep(&comments).await;
        let has_target = video == VIDEOS[0];
        table::row(
            &format!("Keys to clear {name} from nothing"),
            &format!("{} ({} screens, {} unticked)", swept.keys, swept.screens, swept.unticked),
            &swept.accounts.to_string(),
            &format!("{:.2}×", swept.keys as f64 / swept.accounts as f64),
            &if has_target { format!("at most {MOST_KEYS}") } else { String::new() },
            !has_target || swept.keys <= MOST_KEYS,
        );
        let (accused, good) = (swept.record.good_accused, swept.record.good);
        let measure = "Good comments that had looked like spam on the way";
        table::row(measure, &format!("{accused} of {good}"), "", "", "under 1%", accused * 100 < good);
    }
}
