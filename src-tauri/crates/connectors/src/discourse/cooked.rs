//! What the forum has made of a post's text: pictures, a link's card, a quote and a poll. They are only in its
//! HTML, which the forum writes with every attribute in double quotes.
//!
//! Pictures are not listed as the post's media. Those are part of its fingerprint, and the forum changes their
//! addresses some time after a post is written, which is no edit.

use super::api::Forum;
use anteroom_engine::model::{Attachment, LinkCard, Post, PostDetails, QuotedPost};
use anteroom_engine::text::plain;
use regex::Regex;
use std::sync::LazyLock;

const MOST_PICTURES: usize = 20;
/// An attribute's value may hold a `>`.
const ATTRIBUTES: &str = r#"((?:\s(?:[^>"]|"[^"]*")*)?)"#;

fn element(name: &str) -> Regex {
    pattern(&format!("(?s)<{name}{ATTRIBUTES}>(.*?)</{name}>"))
}

pub(super) fn pattern(text: &str) -> Regex {
    Regex::new(text).expect("the pattern is fixed")
}

static ATTRIBUTE: LazyLock<Regex> = LazyLock::new(|| pattern(r#"([\w-]+)="([^"]*)""#));
static PICTURE: LazyLock<Regex> = LazyLock::new(|| pattern(&format!("<img{ATTRIBUTES}>")));
static ASIDE: LazyLock<Regex> = LazyLock::new(|| element("aside"));
static HEADING: LazyLock<Regex> = LazyLock::new(|| element("h[34]"));
static PARAGRAPH: LazyLock<Regex> = LazyLock::new(|| element("p"));
static ITEM: LazyLock<Regex> = LazyLock::new(|| element("li"));

pub(super) fn unescaped(text: &str) -> String {
    let entities = [("&lt;", "<"), ("&gt;", ">"), ("&quot;", "\""), ("&#39;", "'"), ("&amp;", "&")];
    entities.into_iter().fold(text.to_owned(), |text, (entity, character)| text.replace(entity, character))
}

fn attribute(attributes: &str, name: &str) -> Option<String> {
    ATTRIBUTE.captures_iter(attributes).find(|found| found[1] == *name).map(|found| unescaped(&found[2]))
}

fn has_class(attributes: &str, wanted: &[&str]) -> bool {
    attribute(attributes, "class")
        .is_some_and(|classes| classes.split(' ').any(|class| wanted.contains(&class)))
}

fn words(html: &str) -> String {
    plain(&Post { content: html.into(), ..Post::default() })
}

/// The addresses of its pictures, without emoji and those that come with a card or a quote's title.
pub(super) fn pictures(cooked: &str) -> impl Iterator<Item = String> {
    let found = PICTURE.captures_iter(cooked);
    let own = found.filter(|found| {
        !has_class(&found[1], &["emoji", "avatar", "site-icon", "thumbnail", "onebox-avatar"])
    });
    own.filter_map(|found| attribute(&found[1], "src")).take(MOST_PICTURES)
}

impl Forum {
    pub fn details_of(&self, cooked: &str) -> PostDetails {
        let aside = |class| ASIDE.captures_iter(cooked).find(|found| has_class(&found[1], &[class]));
        let first =
            |part: &Regex, html: &str| part.captures(html).map(|found| words(&found[2])).unwrap_or_default();
        let mut details = PostDetails::default();
        details.card = aside("onebox").and_then(|found| {
            let mut card = LinkCard::default();
            card.url = attribute(&found[1], "data-onebox-src")?;
            (card.title, card.description) = (first(&HEADING, &found[2]), first(&PARAGRAPH, &found[2]));
            Some(card)
        });
        details.quote = aside("quote").map(|found| {
            let (mut quote, about) = (QuotedPost::default(), |name| attribute(&found[1], name));
            let number = |name| about(name)?.parse::<i64>().ok();
            quote.author = about("data-username").unwrap_or_default();
            quote.text = words(&found[2][found[2].find("<blockquote").unwrap_or_default()..]);
            let place = number("data-topic").zip(number("data-post"));
            quote.url = place.and_then(|(topic, post)| self.link(&format!("/t/{topic}/{post}")));
            quote
        });
        let options =
            ITEM.captures_iter(cooked).filter(|item| attribute(&item[1], "data-poll-option-id").is_some());
        details.poll = options.map(|item| words(&item[2])).collect();
        let attachment = |address: String| {
            let mut attachment = Attachment::default();
            attachment.preview = self.own_upload(&address);
            attachment
        };
        details.attachments = pictures(cooked).map(attachment).collect();
        details
    }
}
