//! Whose pictures must not be put on a moderator's disk.

use anteroom_engine::model::Report;

const ILLEGAL: [&str; 2] = ["legal", "illegal"];
/// The categories that say what a report is about. Under any other it could be about anything.
const TELLING: [&str; 4] = [Report::SPAM, Report::VIOLATION, "off_topic", "inappropriate"];
/// Reporters often pick the first category. These are beginnings of words, in the languages that Anteroom writes.
const ALARMS: &str = "illegal illégal ilegal unlawful csam csem child minor underage pedo paedo pädo pédo loli \
    shota kinder minderjährig strafbar enfant mineur infantil menor terror nonconsensual revenge";
const UNSPACED_ALARMS: [&str; 4] = ["違法", "児童", "児ポ", "未成年"];

fn raises_alarm(text: &str) -> bool {
    let text = text.to_lowercase().replace('-', "");
    let is_alarm = |word: &str| word == "cp" || ALARMS.split(' ').any(|alarm| word.starts_with(alarm));
    text.split(|c: char| !c.is_alphanumeric()).any(is_alarm)
        || UNSPACED_ALARMS.iter().any(|alarm| text.contains(alarm))
}

/// By its category, its reporter's words or a rule that it cites. Only a dismissal takes that back.
pub(crate) fn is_reported_as_illegal(report: &Report) -> bool {
    !(report.resolved && report.upheld == Some(false))
        && (ILLEGAL.contains(&report.category.as_str())
            || raises_alarm(&report.category)
            || raises_alarm(&report.comment)
            || report.cited_rules().iter().any(|rule| raises_alarm(&rule.text)))
}

pub(super) fn forbids_keeping(report: &Report) -> bool {
    is_reported_as_illegal(report) || !(report.resolved || TELLING.contains(&report.category.as_str()))
}
