//! `backtest`.

use crate::output::Output;
use anteroom_desk::engine::backtest::Counts;
use anteroom_desk::engine::wording::count;
use anteroom_desk::{Desk, Result};

pub async fn backtest(desk: &Desk, community: &str, set: &[String], out: Output) -> Result<()> {
    let community = desk.find_community(community).await?;
    let saved = desk.community_settings(community).await?.policy;
    let policy = set.iter().try_fold(saved, |policy, setting| policy.with_setting(setting))?;
    let counts = desk.backtest(community, &policy).await?;
    out.print(&counts, || lines(&counts))
}

fn lines(counts: &Counts) -> Vec<String> {
    let (spam, good) = (counts.spam_caught + counts.spam_missed, counts.ok_held + counts.ok_passed);
    let per_day = counts.reviews_per_day.map(|reviews| format!(", {reviews:.1} a day")).unwrap_or_default();
    let rows = [
        ("Held", counts.held, format!("of {}", count(counts.posts, "post"))),
        ("Spam caught", counts.spam_caught, format!("of {spam} known")),
        ("Spam missed", counts.spam_missed, format!("of {spam} known")),
        ("Good posts held", counts.ok_held, format!("of {good} known")),
        ("Pending review", counts.pending_review, "not held, because a fact is missing".into()),
        ("Reviews", counts.reviews, format!("one for each account{per_day}")),
        ("No known truth", counts.unknown_truth, "neither labelled nor decided by a person".into()),
    ];
    let width = counts.posts.to_string().len();
    let table = rows.map(|(name, number, note)| format!("{name:<16} {number:>width$}  {note}"));
    table
        .into_iter()
        .chain([String::new(), "Each post was judged as first seen. Nothing was changed.".into()])
        .collect()
}
