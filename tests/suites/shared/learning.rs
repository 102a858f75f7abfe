//! The learnt score on labelled comments. These are floors: `cargo xtask bench learning` gives the figures.

use anteroom_tests::bench::learning::{VIDEOS, comments, figures, shuffles, sweeping};

#[tokio::test]
async fn two_hundred_labels_find_most_spam_and_accuse_under_one_in_a_hundred() {
    let Some(comments) = comments(&VIDEOS) else { return };
    let figures = figures(&shuffles(&comments, 200, None, 5)).await;
    println!("{figures:?}");
    assert!(figures.found >= 0.85, "{figures:?}");
    assert!(figures.good_called_spam < 0.01 && figures.spam_called_spam > 0.4, "{figures:?}");
    assert!(figures.spam_called_fine < 0.03 && figures.good_called_fine > 0.3, "{figures:?}");
}

#[tokio::test]
async fn fifty_labels_put_most_spam_first() {
    let Some(comments) = comments(&VIDEOS) else { return };
    let figures = figures(&shuffles(&comments, 50, None, 5)).await;
    println!("{figures:?}");
    assert!(figures.found >= 0.72 && figures.good_called_spam < 0.01, "{figures:?}");
}

#[tokio::test]
async fn a_handful_of_spam_gives_scores_and_calls_nothing_fine() {
    let Some(comments) = comments(&VIDEOS) else { return };
    let figures = figures(&shuffles(&comments, 200, Some(10), 3)).await;
    println!("{figures:?}");
    assert!(figures.found >= 0.6 && figures.good_called_spam < 0.01, "{figures:?}");
    assert_eq!(figures.good_called_fine + figures.spam_called_fine, 0.0);
}

#[tokio::test]
async fn sweep_clears_a_video_from_nothing_in_a_third_of_the_keys() {
    let Some(comments) = comments(&VIDEOS[..1]) else { return };
    let swept = sweeping::sweep(&comments).await;
    println!("{swept:?}");
    assert!(swept.accounts == 345 && swept.keys <= 120, "{swept:?}");
}
