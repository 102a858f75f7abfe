//! Puts a stranger's words into a message that goes out with a moderator's rights, so that they mention
//! nobody, embed nothing and stay inside their fold.

use crate::capabilities::Markup;

/// Mentions, `[quote]` and `[/details]` are found in raw text, even inside a code fence. A zero-width space
/// after the first character hides them from that search and not from the reader.
fn disarm(text: &str) -> String {
    let mut safe = String::with_capacity(text.len());
    for c in text.chars().filter(|c| !c.is_control() || *c == '\t') {
        safe.push(c);
        if matches!(c, '@' | '[') {
            safe.push('\u{200b}');
        }
    }
    safe
}

/// A name or title, on one line.
pub fn inline(text: &str, markup: Markup) -> String {
    let line = text.split_whitespace().collect::<Vec<_>>().join(" ");
    match markup {
        Markup::Recorded => line,
        Markup::Plain => disarm(&line).replace('#', "#\u{200b}").replace("://", ":\u{200b}//"),
        Markup::Spoiler | Markup::Details => format!("`{}`", disarm(&line).replace('`', "'")),
    }
}

/// A whole post, folded under `summary`, which must be Anteroom's own words. `None` if nothing folds there.
pub fn folded(summary: &str, text: &str, markup: Markup) -> Option<String> {
    // The bar keeps a quoted `:::` or fence off the start of its line, where it would close ours.
    let lines = text.split(['\n', '\r', '\u{b}', '\u{c}', '\u{85}', '\u{2028}', '\u{2029}']);
    let body = lines.map(|line| format!("| {}", disarm(line))).collect::<Vec<_>>().join("\n");
    let longest_run = body.split(|c| c != '`').map(str::len).max().unwrap_or(0);
    let fence = "`".repeat((longest_run + 1).max(3));
    match markup {
        Markup::Plain => None,
        Markup::Recorded => Some(format!("{summary}:\n{body}")),
        Markup::Spoiler => Some(format!("::: spoiler {summary}\n{fence}\n{body}\n{fence}\n:::")),
        Markup::Details => Some(format!("[details=\"{summary}\"]\n{fence}text\n{body}\n{fence}\n[/details]")),
    }
}
