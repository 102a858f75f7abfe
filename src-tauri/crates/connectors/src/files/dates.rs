//! The usual spellings of a date and time. One with no zone is in UTC.

use super::DateOrder;
use super::conventions::Reading;
use anteroom_engine::model::Time;
use chrono::{DateTime, Datelike, NaiveDate, NaiveTime, TimeDelta};
use regex::{Captures, Regex};
use std::sync::LazyLock;

const NOT_A_DATE: &str = "is not a date. Write it like 2026-09-21 or 2026-09-21T14:30:00Z";
pub const SHORT_YEAR: &str = "was read as ending in a year from 1970 to 2069";
const EARLY: &str =
    "may be a day that needs writing like 2026-09-21, but was read as Unix seconds in the 1970s";
const MONTHS: &str = "january february march april may june july august september october november december";
const WEEKDAYS: &str = "monday tuesday wednesday thursday friday saturday sunday";

static CLOCK: LazyLock<Regex> = LazyLock::new(|| {
    let pattern = r"(?x) t? ([0-9]{1,2}) : ([0-9]{2}) (?: : ([0-9]{2}) (?: [.,] ([0-9]+) )? )?
        (?: \s* ([ap]) \.? m \.? )? (?: \s* ([a-z]{1,4}) (?-u:\b) )?
        (?: \s* ([+-]) ([0-9]{1,2}) (?: :? ([0-9]{2}) )? (?: \s* (?: \( [^)]* \) | \[ [^\]]* \] | [a-z]{3,4} $ ) )? )?";
    Regex::new(pattern).expect("a fixed pattern")
});

/// What a number alone may be.
#[derive(Clone, Copy, PartialEq)]
pub enum Bare {
    Unix,
    /// Also `20260921`, or a spreadsheet's count of days.
    Spreadsheet,
}

pub struct Date {
    pub reading: Reading<Time, DateOrder>,
    /// What reading it took for granted, as the end of a sentence that starts with the value.
    pub assumed: Option<&'static str>,
}

pub fn read(text: &str, bare: Bare) -> Result<Date, &'static str> {
    let date = match standard(text) {
        Some(time) => Date { reading: Reading::Plain(time), assumed: None },
        None => match text.replace(',', ".").parse::<f64>() {
            Ok(number) => counted(text, number, bare).ok_or(NOT_A_DATE)?,
            Err(_) if text.len() > 100 => return Err(NOT_A_DATE),
            Err(_) => spelled(&text.to_lowercase(), false)?,
        },
    };
    // Outside these years a time cannot be written back as RFC 3339.
    if (1..=9999).contains(&date.reading.first().year()) { Ok(date) } else { Err(NOT_A_DATE) }
}

/// Three numbers of two digits, read as year, month and day.
pub fn year_first(text: &str) -> Option<Time> {
    (text.len() <= 100).then(|| spelled(&text.to_lowercase(), true).ok())?.map(|date| date.reading.first())
}

/// For a column whose name leaves doubt. A count of seconds or likes would be a date in 1970.
pub fn may_be_one(text: &str, bare: Bare) -> bool {
    read(text, bare).is_ok_and(|date| date.reading.first().year() >= 1980) || year_first(text).is_some()
}

/// A time of day alone, as the time since midnight UTC.
pub fn hour(text: &str) -> Option<TimeDelta> {
    let text = text.to_lowercase();
    let fraction = text.replace(',', ".").parse::<f64>().ok().filter(|day| (0.0..1.0).contains(day));
    if let Some(day) = fraction.filter(|_| text.len() != "0.00".len()) {
        // How a spreadsheet keeps it.
        return Some(TimeDelta::seconds((day * 86_400.0).round() as i64));
    }
    let digits = text.find(|c: char| !c.is_ascii_digit()).unwrap_or(text.len());
    let text = match text.split_at(digits) {
        (both, "") if digits == 4 => format!("{}:{}", &both[..2], &both[2..]),
        (hour, half) if half.trim_start().starts_with(['a', 'p']) => format!("{hour}:00{half}"),
        (hour, rest) => format!("{hour}:{}", rest.strip_prefix([':', '.', 'h'])?),
    };
    time_of_day(&CLOCK.captures(&text).filter(|clock| clock.get_match().len() == text.len())?).ok()
}

fn standard(text: &str) -> Option<Time> {
    if text.as_bytes().get(4) != Some(&b'-') {
        return None;
    }
    let time =
        DateTime::parse_from_rfc3339(text).or_else(|_| DateTime::parse_from_rfc3339(&[text, "Z"].concat()));
    time.ok().map(|time| time.to_utc())
}

fn counted(text: &str, number: f64, bare: Bare) -> Option<Date> {
    let plain = |time, assumed| Some(Date { reading: Reading::Plain(time), assumed });
    let seconds = |seconds: f64| DateTime::from_timestamp_micros((seconds * 1e6).round() as i64);
    if bare == Bare::Spreadsheet {
        if let Some(time) = compact(text) {
            return plain(time, None);
        } else if (20_000.0..80_000.0).contains(&number) {
            let time = seconds(((number - 25_569.0) * 86_400.0).round())?;
            return plain(time, Some("was read as a spreadsheet's count of days since 1900"));
        } else if (1900.0..2200.0).contains(&number) || text.contains(['e', 'E']) {
            // A year alone, or a timestamp that a spreadsheet has rounded to 1.79E+09.
            return None;
        }
    }
    match number.abs() {
        0.0..1e11 => plain(seconds(number)?, may_be_a_day(text, bare).then_some(EARLY)),
        6e11..1e13 => plain(seconds(number / 1e3)?, Some("was read as Unix milliseconds")),
        6e14..4e15 => plain(seconds(number / 1e6)?, Some("was read as Unix microseconds")),
        6e17..4e18 => plain(seconds(number / 1e9)?, Some("was read as Unix nanoseconds")),
        _ => None,
    }
}

/// Such as `260921` or `21092026`. An archive may count its seconds from nought, so there it takes a whole year.
fn may_be_a_day(text: &str, bare: Bare) -> bool {
    let is_day = |order: &&str| {
        NaiveDate::parse_from_str(text, order).is_ok_and(|day| (1990..2100).contains(&day.year()))
    };
    match bare {
        Bare::Spreadsheet => (5..=8).contains(&text.strip_suffix(".0").unwrap_or(text).len()),
        Bare::Unix => text.len() == 8 && ["%Y%m%d", "%d%m%Y", "%m%d%Y"].iter().any(is_day),
    }
}

/// `20260921`, `20260921143000` or `20260921t143000z`.
fn compact(text: &str) -> Option<Time> {
    let digits = text.trim_end_matches('z').replacen('t', "", 1);
    if !matches!(digits.len(), 8 | 14) || !(digits.starts_with("19") || digits.starts_with("20")) {
        return None;
    }
    let time = chrono::NaiveDateTime::parse_from_str(&format!("{digits:0<14}"), "%Y%m%d%H%M%S");
    time.ok().map(|time| time.and_utc())
}

fn spelled(text: &str, year_first: bool) -> Result<Date, &'static str> {
    if let Some(time) = compact(text).filter(|_| !year_first) {
        return Ok(Date { reading: Reading::Plain(time), assumed: None });
    }
    let (day, since_midnight) = match CLOCK.captures(text) {
        Some(clock) => {
            let place = clock.get_match().range();
            (format!("{} {}", &text[..place.start], &text[place.end..]), time_of_day(&clock)?)
        }
        None => (text.to_owned(), TimeDelta::zero()),
    };
    calendar_day(&day, since_midnight, year_first).ok_or(NOT_A_DATE)
}

/// How long after midnight UTC, which with a zone may be negative or over a day.
fn time_of_day(clock: &Captures) -> Result<TimeDelta, &'static str> {
    let part = |index| clock.get(index).map(|part| part.as_str());
    let number = |index| part(index).and_then(|digits| digits.parse::<u32>().ok()).unwrap_or(0);
    let hour = match (part(5), number(1)) {
        (None, hour) => hour,
        (Some(half), hour @ 1..=12) => hour % 12 + if half == "p" { 12 } else { 0 },
        _ => return Err(NOT_A_DATE),
    };
    let nanoseconds = format!("{:0<9.9}", part(4).unwrap_or_default()).parse().unwrap_or(0);
    let time = NaiveTime::from_hms_nano_opt(hour, number(2), number(3), nanoseconds).ok_or(NOT_A_DATE)?;
    let minutes_east = match (part(7), part(6)) {
        (Some(_), _) if number(8) > 14 || number(9) > 59 => return Err(NOT_A_DATE),
        (Some(sign), _) => i64::from(number(8) * 60 + number(9)) * if sign == "-" { -1 } else { 1 },
        (None, zone) => zone.map_or(Ok(0), hours_east)? * 60,
    };
    Ok(time - NaiveTime::MIN - TimeDelta::minutes(minutes_east))
}

/// CST, IST and BST each name several zones, so they are left out.
fn hours_east(zone: &str) -> Result<i64, &'static str> {
    Ok(match zone {
        "z" | "ut" | "utc" | "gmt" | "wet" => 0,
        "cet" | "west" => 1,
        "cest" | "eet" => 2,
        "eest" => 3,
        "jst" | "kst" => 9,
        "edt" => -4,
        "est" => -5,
        "mdt" => -6,
        "mst" | "pdt" => -7,
        "pst" => -8,
        _ => {
            return Err(
                "has a time zone that is unknown or could be several. Write an offset such as +02:00",
            );
        }
    })
}

fn calendar_day(text: &str, since_midnight: TimeDelta, year_first: bool) -> Option<Date> {
    let among =
        |names: &str, word: &str| names.split(' ').position(|name| word.len() > 2 && name.starts_with(word));
    let (mut numbers, mut month) = (Vec::new(), None);
    for word in text.split(|c: char| c.is_whitespace() || "/.,-年月日".contains(c)) {
        let digits = ["st", "nd", "rd", "th"].iter().find_map(|end| word.strip_suffix(end)).unwrap_or(word);
        if !digits.is_empty() && digits.bytes().all(|byte| byte.is_ascii_digit()) {
            numbers.push(digits);
        } else if let (None, Some(index)) = (month, among(MONTHS, word)) {
            month = Some(index as u32 + 1);
        } else if !matches!(word, "" | "at" | "of") && among(WEEKDAYS, word).is_none() {
            return None;
        }
    }
    let number = |digits: &str| digits.parse::<u32>().ok().filter(|_| digits.len() <= 2);
    let on = |year: &str, month: u32, day: &str| {
        let year = match (year.len(), year.parse::<i32>().ok()?) {
            (4, year) => year,
            (2, year) => year + if year < 70 { 2000 } else { 1900 },
            _ => return None,
        };
        Some(
            NaiveDate::from_ymd_opt(year, month, number(day)?)?.and_time(NaiveTime::MIN).and_utc()
                + since_midnight,
        )
    };
    let reading = match (month, &numbers[..]) {
        (None, [year, month, day]) if year_first && year.len() == 2 => {
            Reading::Plain(on(year, number(month)?, day)?)
        }
        _ if year_first => return None,
        (Some(month), [year, day]) if year.len() == 4 => Reading::Plain(on(year, month, day)?),
        (Some(month), [day, year]) => Reading::Plain(on(year, month, day)?),
        (None, [year, month, day]) if year.len() == 4 => Reading::Plain(on(year, number(month)?, day)?),
        (None, [first, second, year]) => {
            match (on(year, number(second)?, first), on(year, number(first)?, second)) {
                (Some(a), Some(b)) if a == b => Reading::Plain(a),
                (Some(day_first), Some(month_first)) => Reading::Either(day_first, month_first),
                (Some(time), None) => Reading::Shows(time, DateOrder::DayFirst),
                (None, time) => Reading::Shows(time?, DateOrder::MonthFirst),
            }
        }
        _ => return None,
    };
    let short_year = numbers.iter().all(|digits| digits.len() < 4);
    Some(Date { reading, assumed: short_year.then_some(SHORT_YEAR) })
}
