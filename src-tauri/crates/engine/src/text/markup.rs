//! From a post's markup to its words and its links.
//!
//! This is for comparing and excerpting, not for display: an HTML parser would swallow everything after
//! the `<` in "x <y", which plain-text posts are full of, so only what looks like a whole tag is a tag.

use crate::model::{Format, Post};
use pulldown_cmark::{Event, Options, Parser};
use regex::{Captures, Regex};
use std::borrow::Cow;
use std::collections::BTreeSet;
use std::sync::LazyLock;

fn pattern(source: &str) -> Regex {
    Regex::new(source).expect("a fixed pattern")
}

// A comment stops at the next `<!`, or each unclosed one would send the search to the end of the post.
static TAG: LazyLock<Regex> = LazyLock::new(|| {
    pattern(r#"<!--(?:[^<]|<[^!])*?-->|</?([a-zA-Z][a-zA-Z0-9-]*)(?:\s(?:[^<>"]|"[^"<]*")*)?/?>"#)
});
static MENTION_LINK: LazyLock<Regex> =
    LazyLock::new(|| pattern(r"(?i)<a\s[^<>]*>(?:</?span[^<>]*>)*@(?:</?span[^<>]*>|[^<\s])*</a>"));
static HREF: LazyLock<Regex> =
    LazyLock::new(|| pattern(r#"(?i)<(?:a|img)\s[^<>]*?\b(?:href|src)\s*=\s*["']?([^"'\s<>]+)"#));
static ADDRESS: LazyLock<Regex> = LazyLock::new(|| {
    pattern(
        r#"(?ix) https?://[^\s<>"]+
           | (?:^|[^a-z0-9@./-]) ( (?:[a-z0-9-]+\.)+
               (?: [a-z]{2,}/[^\s<>"]*
                 | (?:com|net|org|info|biz|xyz|top|io|co|ru|cn|ly|gg|site|online|shop|example)(?-u:\b) ) )"#,
    )
});
const BLOCKS: [&str; 18] = [
    "br",
    "p",
    "div",
    "li",
    "ul",
    "ol",
    "blockquote",
    "pre",
    "tr",
    "td",
    "th",
    "hr",
    "h1",
    "h2",
    "h3",
    "h4",
    "h5",
    "h6",
];

/// The post's body as HTML. It is not sanitised.
pub fn html(post: &Post) -> Cow<'_, str> {
    match post.format {
        Format::Html => Cow::Borrowed(&post.content),
        Format::Markdown => {
            // Forums show a tag typed into Markdown as text or drop it; a moderator should see it.
            let events =
                Parser::new_ext(&post.content, Options::ENABLE_STRIKETHROUGH | Options::ENABLE_TABLES).map(
                    |event| match event {
                        Event::Html(text) | Event::InlineHtml(text) => Event::Text(text),
                        event => event,
                    },
                );
            let mut html = String::new();
            pulldown_cmark::html::push_html(&mut html, events);
            Cow::Owned(html)
        }
    }
}

/// Tags removed and entities decoded. A tag inside a word does not split it; a block ends the line.
pub(super) fn strip(html: &str) -> Cow<'_, str> {
    if !html.contains(['<', '&']) {
        return Cow::Borrowed(html);
    }
    let text = TAG.replace_all(html, |tag: &Captures| {
        let name = tag.get(1).map_or("", |name| name.as_str());
        if BLOCKS.iter().any(|block| block.eq_ignore_ascii_case(name)) { "\n" } else { "" }
    });
    Cow::Owned(html_escape::decode_html_entities(&text).into_owned())
}

pub(super) fn without_mention_links(html: &str) -> Cow<'_, str> {
    if html.contains('<') { MENTION_LINK.replace_all(html, " ") } else { Cow::Borrowed(html) }
}

/// The post's title and body as a reader would copy them.
pub fn plain(post: &Post) -> String {
    let html = html(post);
    let body = strip(&html);
    let lines = post.title.as_deref().into_iter().chain(body.lines()).chain(post.link.as_deref());
    let lines = lines.map(|line| line.trim_matches(|c: char| c.is_whitespace() || c == '\u{feff}'));
    lines.filter(|line| !line.is_empty()).collect::<Vec<_>>().join("\n")
}

/// Anyone can label a link `@name`. A real mention's address ends in that name.
fn leads_to_a_profile(mention: &str) -> bool {
    let name = |handle: &str| handle.split('@').find(|part| !part.is_empty()).map(str::to_lowercase);
    let address = HREF.captures(mention);
    let last = address.as_ref().and_then(|href| href[1].trim_end_matches('/').rsplit('/').next());
    last.and_then(name) == name(&strip(mention))
}

/// Every address the post links, embeds or spells out, apart from mentions.
pub fn links(post: &Post) -> BTreeSet<String> {
    let html = html(post);
    let html = MENTION_LINK.replace_all(&html, |link: &Captures| {
        if leads_to_a_profile(&link[0]) { " ".to_owned() } else { link[0].to_owned() }
    });
    let mut found: BTreeSet<String> = post.link.iter().cloned().collect();
    found.extend(
        HREF.captures_iter(&html).map(|href| html_escape::decode_html_entities(&href[1]).into_owned()),
    );
    for text in [&strip(&html), post.title.as_deref().unwrap_or_default()] {
        for address in ADDRESS.captures_iter(text) {
            let address = address.get(1).map_or(&address[0], |bare| bare.as_str());
            found
                .insert(address.trim_end_matches(['.', ',', ')', '!', '?', ';', ':', '\u{feff}']).to_owned());
        }
    }
    found
}
