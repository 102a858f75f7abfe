//! Dates and numbers.

use super::{notes, read, read_with, refused, time};
use anteroom_connectors::files::{Ambiguity, DateOrder, DecimalMark, ReadOptions, parse_time};

fn column(name: &str, cells: &[&str]) -> String {
    let rows = cells.iter().enumerate().map(|(row, cell)| format!("user{row};hi;{cell}\n"));
    format!("author;text;{name}\n{}", rows.collect::<String>())
}

#[test]
fn the_usual_spellings_of_a_time_are_one_time() {
    for spelling in [
        "2026-09-21T14:30:00Z",
        "2026-09-21 14:30:00.000",
        "2026-09-21T14:30",
        "2026-09-21 16:30:00+02",
        "2026-09-21T16:30:00+0200",
        "2026-09-21 14:30:00 UTC",
        "2026-09-21 16:30:00 +0200 CEST",
        "2026-09-22 00:00 +09:30",
        "2026/9/21 14:30",
        "2026年9月21日 14:30",
        "21.09.2026 14:30",
        "21/09/26, 14:30",
        "9/21/2026 2:30:00 PM",
        "9/21/2026 10:30\u{202f}a.m. EDT",
        "21-Sep-26 14:30",
        "September 21st, 2026 at 2:30pm",
        "Mon, 21 Sep 2026 14:30:00 GMT",
        "Mon Sep 21 14:30:00 +0000 2026",
        "Mon Sep 21 14:30:00 2026",
        "Mon Sep 21 2026 16:30:00 GMT+0200 (Central European Summer Time)",
        "20260921T143000Z",
        "20260921143000",
        "1790001000",
        "1790001000000",
        "46286.6041667",
    ] {
        let read = read("t.csv", column("date", &[spelling]));
        assert_eq!(read.posts[0].created_at, time("2026-09-21T14:30:00Z"), "{spelling}");
    }
}

#[test]
fn what_is_not_surely_a_time_is_refused() {
    for spelling in [
        "2026-02-30",
        "13/13/2026",
        "2026",
        "14:30",
        "Sep 21",
        "1.79E+09",
        "2026-09-21 25:00",
        "inf",
        "21 Sep 2026 13:00 pm",
    ] {
        refused("t.csv", column("date", &[spelling]), &["line 2", spelling, "is not a date"]);
    }
    refused("t.csv", column("date", &["2026-09-21 14:30 IST"]), &["time zone"]);
}

#[test]
fn any_other_date_in_the_file_settles_day_and_month() {
    for (other, expected) in [("25/12/2026", "2026-02-01T00:00:00Z"), ("12/25/2026", "2026-01-02T00:00:00Z")]
    {
        let table = column("date", &["01/02/2026", "03/03/2026", other]);
        assert_eq!(read("t.csv", &table).posts[0].created_at, time(expected));
        assert!(notes("t.csv", &table).contains("first, as line 4 shows"));
    }
    let archive = "{\"type\":\"account\",\"id\":1,\"created_at\":\"1.2.2026\"}\n\
                   {\"type\":\"account\",\"id\":2,\"created_at\":\"13.2.2026\"}";
    assert_eq!(read("t.jsonl", archive).accounts[0].created_at, time("2026-02-01T00:00:00Z"));
}

#[test]
fn day_and_month_left_open_are_asked_for_and_the_option_settles_them() {
    let table = column("date", &["03/03/2026", "01/02/2026"]);
    let error = refused("t.csv", &table, &["line 3", "01/02/2026", "--date-order day-first"]);
    assert_eq!(error.needs, Some(Ambiguity::DateOrder));
    let options = ReadOptions { date_order: Some(DateOrder::MonthFirst), ..Default::default() };
    assert_eq!(
        read_with("t.csv", table, &options).unwrap().0.posts[1].created_at,
        time("2026-01-02T00:00:00Z")
    );
    let contrary = read_with("t.csv", column("date", &["25/12/2026"]), &options).unwrap_err();
    assert!(contrary.message.contains("the option says the month first"), "{contrary}");
}

#[test]
fn a_file_that_mixes_conventions_is_refused_naming_both_lines() {
    refused("t.csv", column("date", &["25/12/2026", "12/25/2026"]), &["line 3", "line 2 has the day first"]);
    refused("t.csv", column("karma", &["1,5", "2.5"]), &["line 3", "line 2 has a decimal comma"]);
}

#[test]
fn numbers_are_read_with_either_mark_and_with_thousands() {
    for (cells, expected) in [
        (&["12,5"][..], 12.5),
        (&["0.125"], 0.125),
        (&["−4"], -4.0),
        (&["1 234,5"], 1234.5),
        (&["1'234"], 1234.0),
        (&["1,234,567"], 1_234_567.0),
        (&["1.234", "0,5"], 1234.0),
        (&["1.234", "0.5"], 1.234),
    ] {
        assert_eq!(read("t.csv", column("karma", cells)).accounts[0].reputation, Some(expected), "{cells:?}");
    }
    for cell in ["lots", "inf", "1,2,3", "--4", "1e999"] {
        refused("t.csv", column("karma", &[cell]), &["is not a number"]);
    }
}

#[test]
fn a_decimal_mark_left_open_is_asked_for_and_the_option_settles_it() {
    let table = column("karma", &["7", "1,234"]);
    assert_eq!(
        refused("t.csv", &table, &["line 3", "1,234", "--decimal-mark"]).needs,
        Some(Ambiguity::DecimalMark)
    );
    let options = ReadOptions { decimal_mark: Some(DecimalMark::Point), ..Default::default() };
    assert_eq!(read_with("t.csv", table, &options).unwrap().0.accounts[1].reputation, Some(1234.0));
}

#[test]
fn an_assumption_about_a_date_is_noted() {
    for (cell, said) in
        [("46286", "count of days"), ("1790001000000", "milliseconds"), ("21/9/26", "1970 to 2069")]
    {
        assert!(notes("t.csv", column("date", &[cell])).contains(said));
    }
}

#[test]
fn a_time_on_the_command_line_is_never_guessed() {
    assert_eq!(parse_time("46286").ok(), time("1970-01-01T12:51:26Z"));
    assert_eq!(parse_time(" 2026-09-21 ").ok(), time("2026-09-21T00:00:00Z"));
    assert!(parse_time("01/02/2026").unwrap_err().contains("day or the month"));
    assert!(parse_time("").is_err());
}

#[test]
fn a_short_year_that_could_come_first_is_asked_about() {
    for cells in [&["25-11-30"][..], &["99.12.31"]] {
        let error = refused("t.csv", column("date", cells), &["line 2", "--date-order year-first"]);
        assert_eq!(error.needs, Some(Ambiguity::DateOrder));
    }
    for cells in [&["25-11-30", "25-11-99"][..], &["25/11/30", "26/11/30"], &["25-11-30", "26-11-2030"]] {
        assert_eq!(read("t.csv", column("date", cells)).posts[0].created_at, time("2030-11-25T00:00:00Z"));
    }
    let options = ReadOptions { date_order: Some(DateOrder::DayFirst), ..Default::default() };
    let told = read_with("t.csv", column("date", &["25-11-30"]), &options).unwrap().0;
    assert_eq!(told.posts[0].created_at, time("2030-11-25T00:00:00Z"));
}

#[test]
fn a_short_year_after_slashes_or_dots_is_last_and_a_doubt_is_noted() {
    for cells in [["17/03/24", "17/03/25"], ["17.03.24", "17.03.25"]] {
        let table = column("date", &cells);
        assert_eq!(read("t.csv", &table).posts[0].created_at, time("2024-03-17T00:00:00Z"));
        assert!(notes("t.csv", &table).contains("--date-order year-first"));
    }
}

#[test]
fn a_day_without_separators_never_passes_for_seconds_silently() {
    let archive = |at: u32| format!(r#"{{"type":"post","id":1,"author":"una","created_at":{at}}}"#);
    for cell in ["250317", "17032025", "03172025"] {
        assert!(notes("t.csv", column("date", &[cell])).contains("in the 1970s"), "{cell}");
    }
    assert!(notes("t.jsonl", archive(20_250_317)).contains("in the 1970s"));
    assert_eq!(notes("t.jsonl", archive(250_317)), "");
}
