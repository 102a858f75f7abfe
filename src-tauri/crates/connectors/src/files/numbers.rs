//! Numbers with either decimal mark, and with or without marks between the thousands.

use super::DecimalMark;
use super::conventions::Reading;

pub fn read(text: &str) -> Result<Reading<f64, DecimalMark>, &'static str> {
    if let Ok(whole) = text.parse::<i32>() {
        return Ok(Reading::Plain(whole.into()));
    }
    match (with_marks(text, '.', ','), with_marks(text, ',', '.')) {
        (Some(point), Some(comma)) if point == comma => Ok(Reading::Plain(point)),
        (Some(point), Some(comma)) => Ok(Reading::Either(point, comma)),
        (Some(point), None) => Ok(Reading::Shows(point, DecimalMark::Point)),
        (None, Some(comma)) => Ok(Reading::Shows(comma, DecimalMark::Comma)),
        (None, None) => Err("is not a number"),
    }
}

fn with_marks(text: &str, decimal: char, thousands: char) -> Option<f64> {
    let in_brackets = text.strip_prefix('(').and_then(|text| text.strip_suffix(')'));
    let (sign, digits) = match in_brackets.or_else(|| text.strip_prefix(['-', '−', '–'])) {
        Some(digits) => (-1.0, digits),
        None => (1.0, text.strip_prefix('+').unwrap_or(text)),
    };
    let (whole, fraction) = digits.split_once(decimal).unwrap_or((digits, ""));
    let groups: Vec<&str> =
        whole.split([thousands, ' ', '\u{a0}', '\u{202f}', '\u{2009}', '\'', '’']).collect();
    if let [first, middle @ .., last] = &groups[..] {
        // India groups in twos above the first thousand.
        let grouped = (1..=3).contains(&first.len())
            && !first.starts_with('0')
            && middle.iter().all(|group| matches!(group.len(), 2 | 3))
            && last.len() == 3;
        if !grouped {
            return None;
        }
    }
    let plain = if fraction.is_empty() { groups.concat() } else { format!("{}.{fraction}", groups.concat()) };
    let number = plain.parse::<f64>().ok().filter(|_| !plain.starts_with(['-', '+']));
    number.filter(|number| number.is_finite()).map(|number| sign * number)
}
