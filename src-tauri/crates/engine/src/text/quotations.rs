//! Finds what a text quotes. Someone who quotes a scam to warn of it, or to ask about it, is not spreading it.

use super::characters::is_unspaced;
use regex::Regex;
use std::ops::Range;
use std::sync::LazyLock;

/// Marks that are open at once. Each closing mark is tried against all of them.
const MAX_OPEN: usize = 8;

static BBCODE: LazyLock<Regex> =
    LazyLock::new(|| Regex::new(r"(?i)\[quote(?:[= ][^\[\]]*)?\]|\[/quote\]").expect("a fixed pattern"));

/// The stretches that the text itself sets off, together with those that its markup did, in order and apart.
pub(super) fn in_text(text: &str, mut found: Vec<Range<usize>>) -> Vec<Range<usize>> {
    if text.contains(['>', '＞']) {
        quoted_lines(text, &mut found);
    }
    if text.contains("[/") {
        bbcode(text, &mut found);
    }
    between_marks(text, &mut found);
    super::merged(found)
}

/// Which of these quotations the offset lies in.
pub(super) fn holding(quotations: &[Range<usize>], at: usize) -> Option<usize> {
    let number = quotations.partition_point(|quotation| quotation.end <= at);
    quotations.get(number).filter(|quotation| quotation.start <= at).map(|_| number)
}

/// People quote with `>` where nothing renders it, too.
fn quoted_lines(text: &str, found: &mut Vec<Range<usize>>) {
    let (mut at, mut start) = (0, None);
    for line in text.split_inclusive('\n') {
        // ">>> Look <<<" points, and quotes nobody.
        if line.trim_start().starts_with(['>', '＞']) && !line.trim_end().ends_with("<<") {
            start.get_or_insert(at);
        } else if !line.trim().is_empty() {
            found.extend(start.take().map(|start| start..at));
        }
        at += line.len();
    }
    found.extend(start.map(|start| start..at));
}

fn bbcode(text: &str, found: &mut Vec<Range<usize>>) {
    let mut open = Vec::new();
    for tag in BBCODE.find_iter(text) {
        if tag.as_str().starts_with("[/") {
            found.extend(open.pop().map(|start| start..tag.end()));
        } else {
            open.push(tag.start());
        }
    }
}

/// The marks that end a quotation begun with this one, in any language. Empty if it begins none.
fn closers(opener: char) -> &'static str {
    match opener {
        '"' | '“' | '”' | '„' | '‟' | '＂' | '״' => "\"“”＂״",
        '\'' | '‘' | '’' | '‚' | '‛' => "'‘’",
        '«' => "»",
        '»' => "«»",
        '‹' => "›",
        '›' => "‹›",
        '「' | '｢' => "」｣",
        '『' => "』",
        '〝' => "〞〟",
        '《' => "》",
        '〈' => "〉",
        '﹁' => "﹂",
        '﹃' => "﹄",
        '`' => "`'",
        _ => "",
    }
}

fn between_marks(text: &str, found: &mut Vec<Range<usize>>) {
    let in_a_word = |c: Option<char>| c.is_some_and(|c| c.is_alphanumeric() && !is_unspaced(c));
    let mut open: Vec<(usize, &str)> = Vec::new();
    for (at, c) in text.char_indices().filter(|(_, c)| !c.is_ascii_alphanumeric() && *c != ' ') {
        let end = at + c.len_utf8();
        let (before, after) = (text[..at].chars().next_back(), text[end..].chars().next());
        // An apostrophe is no quotation mark, and neither is the sign for inches.
        let single = "'‘’".contains(c);
        let may_open =
            !(single && in_a_word(before)) && !(c == '"' && before.is_some_and(|c| c.is_ascii_digit()));
        let may_close = !(single && after.is_some_and(|c| c.is_ascii_alphanumeric()));
        // A mark that hangs on the next word begins something, even while an earlier one was never closed.
        let begins = may_open && before.is_none_or(char::is_whitespace) && in_a_word(after);
        match open.iter().rposition(|(_, closers)| closers.contains(c)).filter(|_| may_close && !begins) {
            Some(number) => {
                found.push(open[number].0..end);
                open.truncate(number);
            }
            None if may_open && !closers(c).is_empty() => {
                if open.len() == MAX_OPEN {
                    open.remove(0);
                }
                open.push((at, closers(c)));
            }
            None => {}
        }
    }
}
