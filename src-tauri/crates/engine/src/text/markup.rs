//! From a post's markup to its words and its links.

use super::tags::{Tag, is_unescaped, tags};
use crate::model::{Format, Post};
use html_escape::decode_html_entities;
use pulldown_cmark::{Event, Options, Parser};
use regex::{Captures, Regex};
use std::borrow::Cow;
use std::collections::BTreeSet;
use std::ops::Range;
use std::sync::LazyLock;

fn pattern(source: &str) -> Regex {
    Regex::new(source).expect("a fixed pattern")
}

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
fn strip(html: &str) -> Cow<'_, str> {
    let (mut text, mut end) = (String::new(), 0);
    for tag in tags(html).into_iter().filter(|tag| tag.is_markup) {
        text.push_str(&decode_html_entities(&html[end..tag.range.start]));
        text.extend(tag.ends_the_line().then_some('\n'));
        end = tag.range.end;
    }
    match end {
        0 if is_unescaped(html) => Cow::Borrowed(html),
        0 => decode_html_entities(html),
        _ => Cow::Owned(text + &decode_html_entities(&html[end..])),
    }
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
fn leads_to_a_profile(label: &str, address: &str) -> bool {
    let name = |handle: &str| handle.split('@').find(|part| !part.is_empty()).map(str::to_lowercase);
    address.trim_end_matches('/').rsplit('/').next().and_then(name) == name(label)
}

/// Where the text spells out an address.
pub(super) fn addresses_in(text: &str) -> Vec<Range<usize>> {
    let may_be_one = |pair: &[u8]| matches!(pair, [b'.', b'A'..=b'Z' | b'a'..=b'z'] | b"//");
    if !text.as_bytes().windows(2).any(may_be_one) {
        return Vec::new();
    }
    let found = ADDRESS.captures_iter(text).filter_map(|found| found.get(1).or(found.get(0)));
    let trimmed =
        |address: &str| address.trim_end_matches(['.', ',', ')', '!', '?', ';', ':', '\u{feff}']).len();
    found.map(|address| address.start()..address.start() + trimmed(address.as_str())).collect()
}

/// Every address the post links, embeds or spells out, apart from mentions.
pub fn links(post: &Post) -> BTreeSet<String> {
    let html = html(post);
    let html = MENTION_LINK.replace_all(&html, |link: &Captures| {
        let real = HREF.captures(&link[0]).is_some_and(|href| leads_to_a_profile(&strip(&link[0]), &href[1]));
        if real { " ".to_owned() } else { link[0].to_owned() }
    });
    let mut found: BTreeSet<String> = post.link.iter().cloned().collect();
    found.extend(HREF.captures_iter(&html).map(|href| decode_html_entities(&href[1]).into_owned()));
    let read = Page::of_html(&html).text;
    for text in [&read, post.title.as_deref().unwrap_or_default()] {
        found.extend(addresses_in(text).into_iter().map(|address| text[address].to_owned()));
    }
    found
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Role {
    Link,
    Picture,
    /// A hashtag, a mention or a community's name, which the server made a link of.
    Label,
}

#[derive(Debug)]
pub(super) struct Target {
    pub address: String,
    pub role: Role,
    /// Where its label stands in the text.
    pub label: Range<usize>,
}

/// What there is to compare of some markup. Unlike [`plain`], it drops a tag that was typed: that is a disguise.
#[derive(Debug, Default)]
pub(super) struct Page {
    pub text: String,
    /// The stretches that an element sets off as a quotation.
    pub quoted: Vec<Range<usize>>,
    pub targets: Vec<Target>,
}

impl Page {
    pub fn of(post: &Post) -> Self {
        let mut page = Self::default();
        if let Some(title) = &post.title {
            page.read(title);
            page.text.push('\n');
        }
        match post.format {
            Format::Html => page.read(&post.content),
            Format::Markdown => page.read(&html(post).replace("&lt;", "<").replace("&gt;", ">")),
        }
        if let Some(link) = &post.link {
            page.text.push('\n');
            let label = page.text.len()..page.text.len() + link.len();
            page.text.push_str(link);
            page.targets.push(Target { address: link.clone(), role: Role::Link, label });
        }
        page
    }

    pub fn of_html(html: &str) -> Self {
        let mut page = Self::default();
        page.read(html);
        page
    }

    fn read(&mut self, html: &str) {
        let tags = tags(html);
        // The outermost quoting element, how many of its name are open, and where its text starts.
        let mut quoting: Option<(&str, usize, usize)> = None;
        let mut link: Option<(Target, &Tag)> = None;
        let mut end = 0;
        for tag in tags.iter().filter(|tag| !tag.holds_words()) {
            self.text.push_str(&decode_html_entities(&html[end..tag.range.start]));
            self.text.extend(tag.ends_the_line().then_some('\n'));
            end = tag.range.end;
            let here = self.text.len();
            match &mut quoting {
                Some((name, open, start)) if *name == tag.name => {
                    *open = if tag.closing { *open - 1 } else { *open + 1 };
                    if *open == 0 {
                        self.quoted.push(*start..here);
                        quoting = None;
                    }
                }
                None if quotes(tag) => quoting = Some((&tag.name, 1, here)),
                _ => {}
            }
            let target = |role| {
                let address = decode_html_entities(&HREF.captures(&html[tag.range.clone()])?[1]).into_owned();
                Some(Target { address, role, label: here..here })
            };
            if tag.name == "a" {
                link.take().into_iter().for_each(|(target, tag)| self.end_link(target, tag));
                link = target(Role::Link).map(|target| (target, tag));
            } else if tag.name == "img" && !tag.attributes.contains("class=\"emoji") {
                self.targets.extend(target(Role::Picture));
            }
        }
        self.text.push_str(&decode_html_entities(&html[end..]));
        link.into_iter().for_each(|(target, tag)| self.end_link(target, tag));
    }

    fn end_link(&mut self, mut target: Target, tag: &Tag) {
        let label = &self.text[target.label.start..];
        let is_a_name = label.starts_with(['@', '#', '!']) && !label.contains(char::is_whitespace);
        let real = is_a_name && leads_to_a_profile(label.trim_start_matches(['#', '!']), &target.address);
        if real && label.starts_with('@') {
            // Blanked and not cut, so that the offsets taken so far still hold. Spaces would be an indent.
            let blank = "\u{c}".repeat(label.len());
            self.text.replace_range(target.label.start.., &blank);
            return;
        }
        if real
            || (is_a_name && ["mention", "hashtag", "\"tag"].iter().any(|sign| tag.attributes.contains(sign)))
        {
            target.role = Role::Label;
        }
        target.label.end = self.text.len();
        self.targets.push(target);
    }
}

/// Discourse sets a quotation or a page's preview in an aside, and Mastodon points to a quoted post in a paragraph.
fn quotes(tag: &Tag) -> bool {
    !tag.closing
        && (matches!(&*tag.name, "blockquote" | "q" | "aside" | "code" | "pre")
            || tag.attributes.contains("quote-inline"))
}
