//! Tells the tags in a post from angle brackets that somebody typed.
//!
//! A file does not say whether its posts are text or HTML. An HTML parser would swallow everything after the `<`
//! in "x <y", and the `<String>` of "Vec<String>".

use regex::Regex;
use std::borrow::Cow;
use std::collections::HashSet;
use std::ops::Range;
use std::sync::LazyLock;

// A comment stops at the next `<!`, or each unclosed one would send the search to the end of the post.
pub(super) static TAG: LazyLock<Regex> = LazyLock::new(|| {
    Regex::new(r#"<!--(?:[^<]|<[^!])*?-->|</?[a-zA-Z][a-zA-Z0-9-]*(?:\s(?:[^<>"]|"[^"<]*")*)?/?>"#)
        .expect("a fixed pattern")
});
static ELEMENTS: LazyLock<HashSet<&str>> = LazyLock::new(|| {
    let names = "a abbr address article aside audio b base bdi bdo big blockquote body br button caption center \
        cite code col colgroup dd del details dfn div dl dt em embed figcaption figure font footer form h1 h2 h3 \
        h4 h5 h6 head header hr html i iframe img input ins kbd label li link main mark marquee math meta nav \
        noscript object ol option p picture pre q rp rt ruby s samp script section select small source span \
        strike strong style sub summary sup svg table tbody td template textarea tfoot th thead time title tr tt \
        u ul var video wbr";
    names.split(' ').collect()
});
/// These need no closing tag.
const LONERS: [&str; 8] = ["br", "hr", "wbr", "p", "li", "tr", "td", "th"];
const BLOCKS: [&str; 19] = [
    "br",
    "p",
    "div",
    "li",
    "ul",
    "ol",
    "blockquote",
    "aside",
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

pub(super) struct Tag<'a> {
    pub range: Range<usize>,
    /// In lower case. A comment has none.
    pub name: Cow<'a, str>,
    pub closing: bool,
    pub attributes: &'a str,
    /// Otherwise it only looks like a tag, and is shown as typed.
    pub is_markup: bool,
}

impl<'a> Tag<'a> {
    fn parse(found: regex::Match<'a>) -> Self {
        let inside = &found.as_str()[1..found.len() - 1];
        let closing = inside.starts_with('/');
        let inside = inside.trim_matches('/');
        let end = inside.find(|c: char| !c.is_ascii_alphanumeric() && c != '-').unwrap_or(inside.len());
        let (name, attributes) = inside.split_at(end);
        let name =
            if name.contains(char::is_uppercase) { name.to_lowercase().into() } else { Cow::Borrowed(name) };
        Self { range: found.range(), name, closing, attributes: attributes.trim(), is_markup: false }
    }

    fn starts_with_a_value(&self) -> bool {
        self.attributes
            .split_once('=')
            .is_some_and(|(name, _)| !name.trim_end().contains(char::is_whitespace))
    }

    /// It has words where attributes would be, as in "a<b and c>d".
    pub fn holds_words(&self) -> bool {
        !self.is_markup && !self.attributes.is_empty() && !self.starts_with_a_value()
    }

    pub fn ends_the_line(&self) -> bool {
        BLOCKS.contains(&&*self.name)
    }
}

/// Everything that looks like a whole tag.
pub(super) fn tags(html: &str) -> Vec<Tag<'_>> {
    if !html.contains('<') {
        return Vec::new();
    }
    let mut tags: Vec<Tag> = TAG.find_iter(html).map(Tag::parse).collect();
    let closed: HashSet<Cow<str>> =
        tags.iter().filter(|tag| tag.closing).map(|tag| tag.name.clone()).collect();
    let mut opened = HashSet::new();
    for tag in &mut tags {
        let (name, written) = (&*tag.name, &html[tag.range.clone()]);
        let known = ELEMENTS.contains(name);
        tag.is_markup = if name.is_empty() {
            true
        } else if tag.closing {
            opened.contains(name) || name == "br"
        } else if tag.starts_with_a_value() {
            known || tag.attributes.contains('"')
        } else if tag.attributes.is_empty() {
            let alone = LONERS.contains(&name) && written != "<P>";
            known && (alone || closed.contains(name) || written.ends_with("/>"))
        } else {
            known && ((name.len() > 1 && closed.contains(name)) || tag.attributes.contains("=\""))
        };
        if tag.is_markup {
            opened.insert(tag.name.clone());
        }
    }
    tags
}

/// Text with no tags and a bare ampersand was never escaped, so its entities were typed too.
pub(super) fn is_unescaped(text: &str) -> bool {
    text.split('&').skip(1).any(|after| {
        let name = after.trim_start_matches(|c: char| c.is_ascii_alphanumeric() || c == '#');
        name.len() == after.len() || !name.starts_with(';')
    })
}

/// Text or HTML as HTML, with whatever was typed escaped. It is not sanitised.
pub fn as_typed(html: &str) -> String {
    let markup: Vec<Tag> = tags(html).into_iter().filter(|tag| tag.is_markup).collect();
    if markup.is_empty() {
        let text = if is_unescaped(html) { html.into() } else { html_escape::decode_html_entities(html) };
        return html_escape::encode_text(text.trim()).replace('\n', "<br>");
    }
    let (mut escaped, mut end) = (String::with_capacity(html.len()), 0);
    for range in markup.into_iter().map(|tag| tag.range).chain(std::iter::once(html.len()..html.len())) {
        escaped.push_str(&html[end..range.start].replace('<', "&lt;"));
        end = range.end;
        escaped.push_str(&html[range]);
    }
    escaped
}

/// The same text with control codes, which are never read, in place of the tags that were typed into it.
pub(super) fn blank_typed_tags(text: &str) -> String {
    let mut blanked = text.to_owned();
    for tag in tags(text).into_iter().filter(|tag| !tag.holds_words()) {
        let blank = if tag.ends_the_line() { " " } else { "\0" };
        blanked.replace_range(tag.range.clone(), &blank.repeat(tag.range.len()));
    }
    blanked
}
