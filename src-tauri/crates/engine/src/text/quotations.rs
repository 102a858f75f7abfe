//! Finds what a text quotes. Someone who quotes a scam to warn of it, or to ask about it, is not spreading it.

use super::characters::is_unspaced;
use regex::Regex;
use std::ops::Range;
use std::sync::LazyLock;

/// Marks that are open at once. Each closing mark is tried against all of them.
const MAX_OPEN: usize = 8;

static BBCODE: LazyLock<Regex> =
    LazyLock::new(|| Regex::new(r"(?i)\[quote(?:[= ][^\[\]]*)?\]|\[/quote\]").expect("a fixed pattern"));
/// What people type for the marks that their keyboard lacks. Three in a row are an ornament.
static TYPED_MARKS: LazyLock<Regex> = LazyLock::new(|| {
    Regex::new(r#"(?:^|[^<])(<<[^<>]+>>)|(?:^|[\s:(])(,,[^\s,][^"“”]*?(?:["“”]|''))"#)
        .expect("a fixed pattern")
});
/// A `>` with nothing before it but mentions and a list's bullet.
static QUOTED_LINE: LazyLock<Regex> =
    LazyLock::new(|| Regex::new(r"^\s*(?:(?:@\S+|[-*+•]|[0-9]+[.)])\s+)*[>＞]").expect("a fixed pattern"));

/// The stretches that the text itself sets off, together with those that its markup did, in order and apart.
pub(super) fn in_text(text: &str, mut found: Vec<Range<usize>>) -> Vec<Range<usize>> {
    if text.contains(['>', '＞']) {
        quoted_lines(text, &mut found);
    }
    if text.contains("\n    ") || text.contains("\n\t") || text.starts_with("    ") {
        indented(text, &mut found);
    }
    if text.contains("<<") || text.contains(",,") {
        let typed = TYPED_MARKS.captures_iter(text).filter_map(|marks| marks.get(1).or(marks.get(2)));
        found.extend(typed.map(|quotation| quotation.range()));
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

/// Each line with its place.
fn lines(text: &str) -> impl Iterator<Item = (Range<usize>, &str)> {
    text.split_inclusive('\n').scan(0, |at, line| {
        *at += line.len();
        Some((*at - line.len()..*at, line))
    })
}

/// People quote with `>` where nothing renders it, too.
fn quoted_lines(text: &str, found: &mut Vec<Range<usize>>) {
    // Each line that is not blank, whether it has the mark, and whether it runs on from one that has.
    let (mut written, mut running_on) = (Vec::new(), false);
    for (place, line) in lines(text) {
        // ">>> Look <<<" points, and quotes nobody.
        let marked = QUOTED_LINE.is_match(line) && !line.trim_end().ends_with("<<");
        let blank = line.trim().is_empty();
        running_on = marked || (running_on && !blank);
        written.extend((!blank).then_some((place, marked, running_on)));
    }
    // Markdown needs the mark on the first line alone. But if that leaves the author no words, the rest is theirs.
    let has_own_words = written.iter().any(|(_, _, running_on)| !running_on);
    let quoted = written
        .into_iter()
        .map(|(place, marked, running_on)| (place, marked || (running_on && has_own_words)));
    join_lines(&quoted.collect::<Vec<_>>(), found);
}

/// Markdown's other way to set text off. A post that is indented throughout sets nothing off.
fn indented(text: &str, found: &mut Vec<Range<usize>>) {
    let written = lines(text).filter(|(_, line)| !line.trim().is_empty());
    let written: Vec<_> =
        written.map(|(place, line)| (place, line.starts_with("    ") || line.starts_with('\t'))).collect();
    if written.iter().any(|(_, indented)| !indented) {
        join_lines(&written, found);
    }
}

/// Quoted lines in a row are one quotation.
fn join_lines(lines: &[(Range<usize>, bool)], found: &mut Vec<Range<usize>>) {
    let runs = lines.chunk_by(|a, b| a.1 == b.1).filter(|run| run[0].1);
    found.extend(runs.map(|run| run[0].0.start..run[run.len() - 1].0.end));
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
        let (apostrophe, inches) =
            (single && in_a_word(before), c == '"' && before.is_some_and(|c| c.is_ascii_digit()));
        let may_open = !(apostrophe || inches);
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
