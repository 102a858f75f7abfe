//! Whether a file of dates such as `26-09-21` may have the year first.

use super::FileError;
use super::conventions::{Kind, Reading, Survey};
use super::dates::{self, Bare, SHORT_YEAR};
use anteroom_engine::model::Time;
use chrono::TimeDelta;
use std::ops::ControlFlow;

/// The earliest and latest of some times.
#[derive(Default)]
struct Span(Option<(Time, Time)>);

impl Span {
    fn add(&mut self, time: Time) {
        self.0 = Some(self.0.map_or((time, time), |(first, last)| (first.min(time), last.max(time))));
    }

    fn length(&self) -> TimeDelta {
        self.0.map(|(first, last)| last - first).unwrap_or_default()
    }
}

pub enum Year {
    Last,
    /// Though the file's dates would lie closer together with it first.
    ProbablyLast,
    Either,
}

/// With dashes either order is usual. With slashes or dots the year is nearly always last.
pub fn place(example: &str, bare: Bare, survey: &Survey) -> Result<Year, FileError> {
    let [mut year_first, mut day_first, mut month_first] = <[Span; 3]>::default();
    let (mut ruled_out, mut only_way) = (false, false);
    survey(Kind::Date, &mut |text, _| {
        match (dates::read(text, bare), dates::year_first(text)) {
            (Ok(date), Some(time)) => {
                year_first.add(time);
                day_first.add(date.reading.first());
                month_first.add(if let Reading::Either(_, other) = date.reading {
                    other
                } else {
                    date.reading.first()
                });
            }
            (Ok(date), None) => {
                ruled_out = date.assumed == Some(SHORT_YEAR) || !matches!(date.reading, Reading::Plain(_));
            }
            (Err(_), time) => only_way |= time.is_some(),
        }
        if ruled_out { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
    })?;
    let dashes = example.trim_start_matches(|c: char| c.is_ascii_digit()).starts_with(['-', '年']);
    let closer = year_first.length() < day_first.length().min(month_first.length());
    Ok(match (ruled_out, dashes || only_way, closer) {
        (false, true, _) => Year::Either,
        (false, false, true) => Year::ProbablyLast,
        _ => Year::Last,
    })
}
