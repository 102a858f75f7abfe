//! Puts a stranger's words into a message that goes out with a moderator's rights, so that they mention
//! nobody, embed nothing and stay inside their fold.

use crate::capabilities::Markup;

/// Control codes, and the marks that would turn the direction of our own words after the quotation.
fn is_unruly(c: char) -> bool {
    (c.is_control() && c != '\t') || matches!(c, '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}')
}

/// Mentions, `[quote]` and `[/details]` are found in raw text, even inside a code fence. A zero-width space
/// after the first character hides them from that search and not from the reader.
fn disarm(text: &str) -> String {
    let mut safe = String::with_capacity(text.len());
    for c in text.chars().filter(|c| !is_unruly(*c)) {
        safe.push(c);
        if matches!(c, '@' | '[') {
            safe.push('\u{200b}');
        }
    }
    safe
}

/// A name or title, on one line.
pub fn inline(text: &str, markup: Markup) -> String {
    let line = text.replace(|c: char| is_unruly(c) && !c.is_whitespace(), "");
    let line = line.split_whitespace().collect::<Vec<_>>().join(" ");
    match markup {
        // An empty code span is two loose backticks.
        _ if line.is_empty() => line,
        Markup::Recorded => line,
        Markup::Plain => disarm(&line).replace('#', "#\u{200b}").replace("://", ":\u{200b}//"),
        Markup::Spoiler | Markup::Details => format!("`{}`", disarm(&line).replace('`', "'")),
    }
}

/// A web address that can stand inside a link's brackets. Another server chose it, so it is a stranger's text.
pub fn address(text: &str) -> Option<String> {
    let url = url::Url::parse(text).ok().filter(|url| matches!(url.scheme(), "http" | "https"))?;
    let (site, path) =
        (&url[url::Position::BeforeHost..url::Position::AfterPort], &url[url::Position::BeforePath..]);
    if site.contains(|c: char| !c.is_ascii_alphanumeric() && !".-_:[]".contains(c)) {
        return None;
    }
    let mut safe = format!("{}://{site}", url.scheme());
    // One @ after a slash is how many servers spell a profile. Any other could be read as a mention.
    let profile = path.find('@').filter(|at| path[..*at].ends_with('/'));
    for (at, c) in path.char_indices() {
        if "()[]`\\@".contains(c) && profile != Some(at) {
            safe.push_str(&format!("%{:02X}", u32::from(c)));
        } else {
            safe.push(c);
        }
    }
    Some(safe)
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
