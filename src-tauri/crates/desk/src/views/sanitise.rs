//! Strangers' HTML, made safe to put in the window: formatting and links stay, and nothing can run or load.

use ammonia::{Builder, UrlRelative};
use anteroom_engine::text;
use regex::Regex;
use std::collections::{HashMap, HashSet};
use std::sync::LazyLock;

const TAGS: [&str; 28] = [
    "a",
    "b",
    "blockquote",
    "br",
    "code",
    "del",
    "em",
    "h1",
    "h2",
    "h3",
    "h4",
    "h5",
    "h6",
    "hr",
    "i",
    "li",
    "ol",
    "p",
    "pre",
    "s",
    "strong",
    "sub",
    "sup",
    "table",
    "td",
    "th",
    "tr",
    "ul",
];
/// The parser is quadratic in nesting, so a post with more tags than any real one is shown as its source.
const MAX_TAGS: usize = 5_000;

static IMAGE: LazyLock<Regex> = LazyLock::new(|| {
    Regex::new(r#"(?i)<img\s[^<>]*?\bsrc\s*=\s*["']?([^"'\s<>]+)"#).expect("a fixed pattern")
});
static CLEANER: LazyLock<Builder<'static>> = LazyLock::new(|| {
    let mut cleaner = Builder::empty();
    cleaner
        .tags(HashSet::from(TAGS))
        .generic_attributes(HashSet::new())
        .tag_attributes(HashMap::from([("a", HashSet::from(["href"]))]))
        .url_schemes(HashSet::from(["http", "https"]))
        .url_relative(UrlRelative::Deny)
        .link_rel(Some("noopener noreferrer"));
    cleaner
});

fn escape(text: &str) -> String {
    text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;")
}

/// Takes text or HTML. Images are dropped; a post lists them as media instead.
pub fn sanitise(html: &str) -> String {
    let tags = html.matches('<').count();
    if tags > MAX_TAGS {
        return escape(html);
    }
    let html = text::as_typed(html);
    let only_lines = html.split("<br>").all(|line| !line.contains('<'));
    if only_lines { html } else { CLEANER.clean(&html).to_string() }
}

/// The addresses of the images that [`sanitise`] drops.
pub(crate) fn images(html: &str) -> impl Iterator<Item = String> {
    IMAGE.captures_iter(html).take(20).map(|image| html_escape::decode_html_entities(&image[1]).into_owned())
}
