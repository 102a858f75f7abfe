//! Whether a file puts the day or the month first, and which decimal mark it uses. A value that could be
//! either is settled by an option, or by any other value in the file that can be read only one way.

use super::dates::{self, Bare};
use super::short_years::{self, Year};
use super::source::{Source, folded_name, shown};
use super::{Ambiguity, DateOrder, DecimalMark, FileError, ReadChoices, numbers};
use anteroom_engine::model::{Label, Time};
use anteroom_engine::wording::count;
use chrono::NaiveTime;
use std::ops::ControlFlow;

/// A value under the two conventions `C`.
#[derive(Clone, Copy)]
pub enum Reading<T, C> {
    Plain(T),
    /// It makes sense under this convention alone.
    Shows(T, C),
    /// In the order of [`Convention::BOTH`].
    Either(T, T),
}

impl<T: Copy, C> Reading<T, C> {
    pub fn first(&self) -> T {
        let (Self::Plain(value) | Self::Shows(value, _) | Self::Either(value, _)) = self;
        *value
    }
}

trait Convention: Copy + PartialEq {
    const BOTH: [Self; 2];
    const NEEDS: Ambiguity;
    const OPTION: &str;
    fn words(self) -> &'static str;
}

impl Convention for DateOrder {
    const BOTH: [Self; 2] = [Self::DayFirst, Self::MonthFirst];
    const NEEDS: Ambiguity = Ambiguity::DateOrder;
    const OPTION: &str = "--date-order day-first or --date-order month-first";
    fn words(self) -> &'static str {
        match self {
            Self::DayFirst => "the day first",
            Self::MonthFirst => "the month first",
        }
    }
}

impl Convention for DecimalMark {
    const BOTH: [Self; 2] = [Self::Point, Self::Comma];
    const NEEDS: Ambiguity = Ambiguity::DecimalMark;
    const OPTION: &str = "--decimal-mark point or --decimal-mark comma";
    fn words(self) -> &'static str {
        match self {
            Self::Point => "a decimal point",
            Self::Comma => "a decimal comma",
        }
    }
}

#[derive(Clone, Copy, PartialEq)]
pub enum Kind {
    Date,
    Number,
}

/// Is shown a value and its line, and says whether to go on.
pub type Visit<'a> = &'a mut dyn FnMut(&str, u64) -> ControlFlow<()>;
/// Goes through the file's values of one kind from the top.
pub type Survey = Box<dyn Fn(Kind, Visit) -> Result<(), FileError> + Send>;

/// A value as written, and where.
#[derive(Clone, Copy)]
pub struct Written<'a> {
    pub field: &'a str,
    pub text: &'a str,
    pub line: u64,
}

struct Settled<C> {
    convention: C,
    /// The line that showed it. `None` if an option gave it.
    line: Option<u64>,
}

pub struct Conventions {
    file: Surveyed,
    bare: Bare,
    order: Option<Settled<DateOrder>>,
    mark: Option<Settled<DecimalMark>>,
    assumed: Vec<(&'static str, String)>,
    /// Whether a year of two digits comes first, once that is settled.
    year_first: Option<bool>,
    /// The first value that was left out for being no date or time, and how many were.
    unread: Option<(String, u64)>,
}

struct Surveyed {
    source: Source,
    survey: Survey,
}

impl Conventions {
    pub fn new(source: &Source, choices: &ReadChoices, bare: Bare, survey: Survey) -> Self {
        let options = &choices.options;
        Self {
            file: Surveyed { source: source.clone(), survey },
            bare,
            order: options.date_order.map(|convention| Settled { convention, line: None }),
            mark: options.decimal_mark.map(|convention| Settled { convention, line: None }),
            assumed: Vec::new(),
            year_first: (choices.year_first || options.date_order.is_some()).then_some(choices.year_first),
            unread: None,
        }
    }

    pub fn time(&mut self, value: Written) -> Result<Option<Time>, FileError> {
        if is_absent(value.text) {
            return Ok(None);
        }
        let date = dates::read(value.text, self.bare);
        let short_year = date.as_ref().map_or(true, |date| date.assumed == Some(dates::SHORT_YEAR));
        let other_way = if short_year { dates::year_first(value.text) } else { None };
        match (self.year_first, other_way) {
            (Some(true), Some(time)) => return Ok(Some(time)),
            (Some(true), None) if short_year && date.is_ok() => {
                return Err(self.file.refuse(value, "has the year last, but the option says the year first"));
            }
            (None, Some(_)) => self.settle_year(value)?,
            _ => {}
        }
        let date = date.map_err(|cause| self.file.refuse(value, cause))?;
        if let Some(what) = date.assumed.filter(|what| self.assumed.iter().all(|(noted, _)| noted != what)) {
            let note =
                format!("{} on line {} {what}, as were others like it.", shown(value.text), value.line);
            self.assumed.push((what, note));
        }
        let read = |text: &str| dates::read(text, self.bare).ok().map(|date| date.reading);
        self.file.choose(value, date.reading, &mut self.order, Kind::Date, read).map(Some).map_err(
            |mut error| {
                if error.needs == Some(Ambiguity::DateOrder) && other_way.is_some() {
                    error.message += " or --date-order year-first";
                }
                error
            },
        )
    }

    fn settle_year(&mut self, value: Written) -> Result<(), FileError> {
        match short_years::place(value.text, self.bare, &self.file.survey)? {
            Year::Either => {
                let cause = "could have the year first or last, and nothing else in the file settles it. Choose \
                             with --date-order year-first, --date-order day-first or --date-order month-first";
                return Err(FileError {
                    needs: Some(Ambiguity::DateOrder),
                    ..self.file.refuse(value, cause)
                });
            }
            Year::ProbablyLast => {
                let what = "was read with the year last. If it comes first, add --date-order year-first";
                self.assumed.push((what, format!("{} on line {} {what}.", shown(value.text), value.line)));
            }
            Year::Last => {}
        }
        self.year_first = Some(false);
        Ok(())
    }

    /// For a column that is only guessed to hold dates.
    pub fn time_if_it_is_one(&mut self, value: Written) -> Result<Option<Time>, FileError> {
        if is_absent(value.text) || dates::may_be_one(value.text, self.bare) {
            return self.time(value);
        }
        self.leave_out(value);
        Ok(None)
    }

    /// Adds a time of day from a column of its own, unless the date has one.
    pub fn at_hour(&mut self, day: Time, hour: Written) -> Time {
        if is_absent(hour.text) || day.time() != NaiveTime::MIN {
            return day;
        }
        dates::hour(hour.text).map(|since_midnight| day + since_midnight).unwrap_or_else(|| {
            self.leave_out(hour);
            day
        })
    }

    fn leave_out(&mut self, value: Written) {
        let first = || (format!("{} {} on line {}", value.field, shown(value.text), value.line), 0);
        self.unread.get_or_insert_with(first).1 += 1;
    }

    pub fn number(&mut self, value: Written) -> Result<Option<f64>, FileError> {
        if is_absent(value.text) {
            return Ok(None);
        }
        let reading = numbers::read(value.text).map_err(|cause| self.file.refuse(value, cause))?;
        self.file
            .choose(value, reading, &mut self.mark, Kind::Number, |text| numbers::read(text).ok())
            .map(Some)
    }

    pub fn notes(&self) -> impl Iterator<Item = String> {
        fn note<C: Convention>(what: &str, settled: Option<&Settled<C>>) -> Option<String> {
            let Settled { convention, line } = settled?;
            Some(format!("{what} have {}, as line {} shows.", convention.words(), (*line)?))
        }
        let mark = self.mark.as_ref().filter(|mark| mark.convention == DecimalMark::Comma);
        let unread = self.unread.as_ref().map(|(first, all)| {
            format!(
                "Left out {} that could not be read as a date or time, first {first}.",
                count(*all, "value")
            )
        });
        let settled = [note("Dates", self.order.as_ref()), note("Numbers", mark), unread];
        settled.into_iter().flatten().chain(self.assumed.iter().map(|(_, note)| note.clone()))
    }
}

impl Surveyed {
    fn choose<T: Copy, C: Convention>(
        &self,
        value: Written,
        reading: Reading<T, C>,
        settled: &mut Option<Settled<C>>,
        kind: Kind,
        read: impl Fn(&str) -> Option<Reading<T, C>>,
    ) -> Result<T, FileError> {
        match reading {
            Reading::Plain(plain) => Ok(plain),
            Reading::Shows(only, convention) => {
                let file = settled.get_or_insert(Settled { convention, line: Some(value.line) });
                if file.convention == convention {
                    return Ok(only);
                }
                let other = file.line.map_or("the option says".into(), |line| format!("line {line} has"));
                let (ours, theirs) = (convention.words(), file.convention.words());
                Err(self.refuse(value, &format!("has {ours}, but {other} {theirs}. Use one way throughout")))
            }
            Reading::Either(first, second) => {
                if settled.is_none() {
                    (self.survey)(kind, &mut |text, line| match read(text) {
                        Some(Reading::Shows(_, convention)) => {
                            *settled = Some(Settled { convention, line: Some(line) });
                            ControlFlow::Break(())
                        }
                        _ => ControlFlow::Continue(()),
                    })?;
                }
                let Some(Settled { convention, .. }) = settled else {
                    let [one, other] = C::BOTH.map(C::words);
                    let cause = format!(
                        "could have {one} or {other}, and nothing else in the file settles it. Choose with {}",
                        C::OPTION
                    );
                    return Err(FileError { needs: Some(C::NEEDS), ..self.refuse(value, &cause) });
                };
                Ok(if *convention == C::BOTH[0] { first } else { second })
            }
        }
    }

    fn refuse(&self, value: Written, cause: &str) -> FileError {
        self.source.error_at(value.line, format!("{} {} {cause}", value.field, shown(value.text)))
    }
}

/// Empty, or one of the ways that spreadsheets and databases write "no value".
pub fn is_absent(text: &str) -> bool {
    let marks = ["", "-", "–", "—", "?", "na", "n/a", "#n/a", "nan", "nat", "null", "none", "unknown", "\\n"];
    marks.iter().any(|mark| mark.eq_ignore_ascii_case(text))
        || text == "<NA>"
        || text.starts_with("0000-00-00")
}

/// The few of those that nobody would choose as a name.
pub fn is_null(text: &str) -> bool {
    matches!(text, "NULL" | "NaN" | "nan" | "<NA>" | "\\N")
}

/// Yes or no, however it is spelled.
pub fn truth(text: &str) -> Option<bool> {
    let among = |words: [&str; 7]| words.iter().any(|word| word.eq_ignore_ascii_case(text));
    let yes = among(["1", "true", "yes", "t", "y", "1.0", "1,0"]);
    (yes || among(["0", "false", "no", "f", "n", "0.0", "0,0"])).then_some(yes)
}

/// A post's known truth, or the reason why this is not one.
pub fn label(text: &str) -> Result<Option<Label>, &'static str> {
    if let Some(spam) = truth(text) {
        return Ok(Some(if spam { Label::Spam } else { Label::Ok }));
    }
    match folded_name(text).as_str() {
        "spam" => Ok(Some(Label::Spam)),
        "ok" | "ham" | "notspam" | "nonspam" => Ok(Some(Label::Ok)),
        _ if is_absent(text) => Ok(None),
        _ => match numbers::read(text) {
            Ok(Reading::Plain(0.0)) => Ok(Some(Label::Ok)),
            Ok(Reading::Shows(1.0, _)) => Ok(Some(Label::Spam)),
            _ => Err("is not a label. Write 1 or spam, or 0 or ok"),
        },
    }
}
