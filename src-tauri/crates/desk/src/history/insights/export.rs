//! Insights as a spreadsheet and as a report to publish. Neither names an account or quotes a post.

use super::{Figures, Insights};
use anteroom_engine::model::Time;
use anteroom_engine::wording::span;
use chrono::TimeDelta;

/// A spreadsheet runs a cell that starts like a formula, even after spaces or in full-width signs.
pub(crate) fn inert(cell: &str) -> String {
    let runs = cell.starts_with(['\t', '\r', '\n'])
        || cell.trim_start().starts_with(['=', '+', '-', '@', '＝', '＋', '－', '＠']);
    format!("{}{cell}", if runs { "'" } else { "" })
}

fn day(time: Time) -> String {
    time.format("%Y-%m-%d").to_string()
}

fn columns(figures: &Figures) -> Vec<(String, String)> {
    let Figures { holds, appeals, reports, .. } = figures;
    let counts = [
        ("posts_judged", figures.posts_judged),
        ("held", figures.held),
        ("holds_overturned", holds.overturned),
        ("holds_upheld", holds.upheld),
        ("holds_waiting", holds.waiting),
        ("accounts_approved", figures.approvals),
        ("spammers_marked", figures.spammers),
        ("appeals", appeals.total()),
        ("appeals_granted", appeals.agreed),
        ("appeals_refused", appeals.refused),
        ("reports", reports.total()),
        ("reports_upheld", reports.agreed),
        ("reports_dismissed", reports.refused),
        ("automatic_actions", figures.automatic),
        ("automatic_actions_undone", figures.automatic_undone),
    ];
    // Whole numbers only, because spreadsheets disagree on the decimal mark.
    let optional = [
        ("overturned_percent", figures.overturned_share.map(|share| (share * 100.0).round() as u32)),
        ("median_minutes_to_decision", figures.median_wait_seconds.map(|seconds| seconds / 60)),
        ("p90_minutes_to_decision", figures.long_wait_seconds.map(|seconds| seconds / 60)),
    ];
    let known = counts.into_iter().map(|(name, count)| (name, Some(count))).chain(optional);
    let reasons =
        figures.reasons.iter().map(|reason| (format!("held_{}", reason.code), Some(reason.holds.total())));
    let cell = |number: Option<u32>| number.map(|number| number.to_string()).unwrap_or_default();
    known
        .map(|(name, number)| (name.to_owned(), number))
        .chain(reasons)
        .map(|(name, n)| (name, cell(n)))
        .collect()
}

/// For each community, a row for each bar of the chart and then its total.
pub(super) fn csv(insights: &Insights) -> Result<Vec<u8>, csv::Error> {
    // Without the byte-order mark Excel reads the file in a legacy encoding.
    let bom = "\u{feff}".as_bytes().to_vec();
    // Quoting keeps a name in one cell where the separator is taken to be a semicolon.
    let mut out = csv::WriterBuilder::new().quote_style(csv::QuoteStyle::NonNumeric).from_writer(bom);
    let names = columns(&insights.overall.total).into_iter().map(|(name, _)| name);
    out.write_record(["row", "community", "from", "to"].map(String::from).into_iter().chain(names))?;
    let overall = (insights.communities.len() > 1).then_some(&insights.overall);
    for series in insights.communities.iter().chain(overall) {
        let last_day = TimeDelta::days(i64::from(insights.days_each) - 1);
        let bars = series
            .bars
            .iter()
            .map(|bar| ("period", bar.from, (bar.from + last_day).min(insights.to), &bar.figures));
        for (row, from, to, figures) in bars.chain([("total", insights.from, insights.to, &series.total)]) {
            let head = [row.to_owned(), inert(&series.name), day(from), day(to)];
            out.write_record(head.into_iter().chain(columns(figures).into_iter().map(|(_, cell)| cell)))?;
        }
    }
    out.into_inner().map_err(|error| error.into_error().into())
}

/// A community's name as Markdown that reads as the name and does nothing else.
fn literal(name: &str) -> String {
    let words = name.split_whitespace().collect::<Vec<_>>().join(" ");
    words.chars().fold(String::new(), |mut text, c| {
        text.extend((c.is_ascii_punctuation() && !".,'-".contains(c)).then_some('\\'));
        text.push(c);
        text
    })
}

fn section(figures: &Figures) -> String {
    let Figures { holds, appeals, reports, .. } = figures;
    let percent =
        |share: Option<f64>| share.map_or("none decided".into(), |share| format!("{:.0}%", share * 100.0));
    let wait = |seconds: Option<u32>| seconds.map_or("no decisions".into(), |seconds| span(seconds.into()));
    let rows = [
        ("Posts checked against the rules", figures.posts_judged.to_string()),
        ("Posts held for a moderator", figures.held.to_string()),
        ("Held, then published", holds.overturned.to_string()),
        ("Held, then removed", holds.upheld.to_string()),
        ("Held and still waiting", holds.waiting.to_string()),
        ("Share of decided holds overturned", percent(figures.overturned_share)),
        ("Accounts approved", figures.approvals.to_string()),
        ("Accounts marked as spammers", figures.spammers.to_string()),
        ("Appeals", format!("{} ({} granted, {} refused)", appeals.total(), appeals.agreed, appeals.refused)),
        (
            "Reports",
            format!("{} ({} upheld, {} dismissed)", reports.total(), reports.agreed, reports.refused),
        ),
        ("Automatic actions", figures.automatic.to_string()),
        ("Automatic actions undone by a person", figures.automatic_undone.to_string()),
        ("Half of decisions were made within", wait(figures.median_wait_seconds)),
        ("Nine in ten were made within", wait(figures.long_wait_seconds)),
    ];
    let mut text = "| Measure | Figure |\n| --- | ---: |\n".to_owned();
    text.extend(rows.map(|(measure, figure)| format!("| {measure} | {figure} |\n")));
    if figures.held > 0 {
        text += "\n| Why posts were held | Posts | Overturned |\n| --- | ---: | ---: |\n";
        text.extend(figures.reasons.iter().filter(|reason| reason.holds.total() > 0).map(|reason| {
            format!("| {} | {} | {} |\n", reason.name, reason.holds.total(), percent(reason.overturned_share))
        }));
    }
    text
}

pub(super) fn markdown(insights: &Insights) -> String {
    let mut text = format!("# Moderation report\n\n{} to {} (UTC).\n", day(insights.from), day(insights.to));
    let overall = (insights.communities.len() > 1).then_some(&insights.overall);
    for series in overall.into_iter().chain(&insights.communities) {
        let invented = if series.practice { "These figures include invented practice data.\n\n" } else { "" };
        text += &format!("\n## {}\n\n{invented}{}", literal(&series.name), section(&series.total));
    }
    text + "\n## How this was counted\n\n\
            The figures come from one moderator's copy of Anteroom, so what colleagues decided elsewhere may be \
            missing. A post held for two reasons is listed under both. Decisions that were undone are left out.\n"
}
