//! A stranger's words in our messages, as a Markdown parser and the forums' raw-text searches see them.

use super::sample::*;
use crate::capabilities::{Capabilities, Markup};
use crate::model::{Account, Format, Post};
use crate::text::{self, quote};
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::select;
use pulldown_cmark::{Event, Options, Parser, Tag, TagEnd};

/// Text made of whatever means something to a forum. Every letter outside a trap is `Q`.
fn hostile() -> impl Strategy<Value = String> {
    let traps = "@bo@far.example|@here|[/details]|[quote=\"bo, post:1\"]|:::|::: spoiler|`|```|````|~~~|\n|\n\n|\r|\
                 \u{2028}|\u{85}|\0|\u{1b}|\u{202e}|    |\t|\\|![Q](https://q.example)|[Q]: /q|https://q.example|\
                 <img src=q>|<!--|-->|</a>|<a href=q>@|&#64;|&#91;|&#96;|&#10;|&lt;|#Q|**Q**|> |(|)|?|{posts}|Q|é";
    let traps: Vec<String> = traps.split('|').map(str::to_owned).collect();
    vec(prop_oneof![9 => select(traps), 1 => any::<char>().prop_map(String::from)], 0..12)
        .prop_map(|parts| parts.concat())
}

/// Everything that Markdown makes of the text, apart from what is inside code and where links lead.
fn outside_code(markdown: &str) -> String {
    let (mut outline, mut in_block) = (String::new(), false);
    for event in Parser::new_ext(markdown, Options::all() - Options::ENABLE_SMART_PUNCTUATION) {
        match event {
            Event::Start(Tag::CodeBlock(_)) => in_block = true,
            Event::End(TagEnd::CodeBlock) => in_block = false,
            Event::Start(Tag::Link { .. }) => outline.push_str("<link>"),
            Event::Text(text) if !in_block => outline.push_str(&text),
            Event::Text(_) | Event::Code(_) => {}
            other => outline.push_str(&format!("{other:?}")),
        }
    }
    outline
}

fn assert_no_raw_trap(text: &str) {
    for (at, _) in text.match_indices('@') {
        assert!(text[at + 1..].starts_with('\u{200b}'), "a live mention in {text:?}");
    }
    assert!(!text.contains("[quote") && !text.contains(['\0', '\u{1b}', '\r', '\u{202e}']), "{text:?}");
}

proptest! {
    #![proptest_config(seeded(400))]

    #[test]
    fn a_notice_has_the_same_shape_whatever_it_quotes(
        name in hostile(), title in hostile(), content in hostile(),
        markup in select(&[Markup::Spoiler, Markup::Details][..]), format in select(&[Format::Html, Format::Markdown][..]),
    ) {
        let rules = on(Capabilities { markup, ..forum() }, &["approval.notice=full_text"]);
        let notice = |name: &str, title: &str, content: &str| {
            let post = Post { title: Some(title.into()), format, url: Some("https://forum.example/p".into()), ..saying(content) };
            rules.notice(&post.thread, &[(&post, &Account { name: format!("Q{name}"), ..newcomer() })], at(0)).text
        };
        let (text, harmless) = (notice(&name, &title, &content), notice("", "", "Q"));
        prop_assert_eq!(outside_code(&text), outside_code(&harmless));
        assert_no_raw_trap(&text);
        let folds = |text: &str| (text.lines().filter(|line| line.trim_start().starts_with(":::")).count(), text.matches("[/details]").count());
        prop_assert_eq!(folds(&text), folds(&harmless));
    }

    #[test]
    fn a_name_in_plain_text_mentions_tags_and_links_nothing(name in hostile()) {
        let text = quote::inline(&name, Markup::Plain);
        assert_no_raw_trap(&text);
        prop_assert!(!text.contains("://") && !text.contains("#Q") && !text.contains('\n'));
    }

    #[test]
    fn an_address_stays_inside_its_link(start in select(&["https://far.example/", "https://"][..]), rest in hostile()) {
        if let Some(address) = quote::address(&format!("{start}{rest}")) {
            let link = |address: &str| outside_code(&format!("[Read]({address}) by `**Q**`"));
            prop_assert_eq!(link(&address), link("https://far.example"));
            prop_assert!(address.matches('@').count() <= address.matches("/@").count().min(1), "{}", address);
            prop_assert!(!address.contains("[quote") && !address.contains("[/details]"));
        }
    }

    #[test]
    fn any_text_can_be_compared_and_is_the_same_as_itself(content in hostile(), format in select(&[Format::Html, Format::Markdown][..])) {
        let post = Post { format, ..saying(&content) };
        let likeness = text::Likeness::of(&post);
        prop_assert_eq!(likeness.same_as(&likeness), !likeness.text.is_empty());
        prop_assert_eq!(&likeness.text, &likeness.text.split_whitespace().collect::<Vec<_>>().join(" "));
        prop_assert!(text::links(&post).iter().all(|link| !link.is_empty()));
    }
}

#[test]
fn a_quotation_keeps_its_words() {
    let quoted = quote::folded("Full text", "Ask @bo\n```", Markup::Details).unwrap();
    assert_eq!(quoted, "[details=\"Full text\"]\n````text\n| Ask @\u{200b}bo\n| ```\n````\n[/details]");
    assert_eq!(quote::folded("Full text", "Beans", Markup::Plain), None);
}

#[test]
fn an_ordinary_address_is_unchanged_and_only_the_web_is_linked() {
    for address in ["https://far.example/@ada/1?x=1#top", "http://[::1]:8536/comment/2"] {
        assert_eq!(quote::address(address).as_deref(), Some(address));
    }
    assert_eq!(quote::address("javascript:alert(1)"), None);
}

#[test]
fn a_posts_own_address_cannot_mention_anyone_from_a_notice() {
    let post = Post { url: Some("https://far.example/x@bo@home.example".into()), ..post("p") };
    let notice = on(forum(), &[]).notice(&post.thread, &[(&post, &newcomer())], at(0));
    assert!(notice.text.contains("(https://far.example/x%40bo%40home.example)"), "{}", notice.text);
}
