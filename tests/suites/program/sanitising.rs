//! A stranger's HTML on its way to the window.

use crate::files::seeded;
use anteroom_desk::sanitise;
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::select;

const FORMATTING: &str =
    "a b blockquote br code del em h1 h2 h3 h4 h5 h6 hr i li ol p pre s strong sub sup table td th tr ul";

/// Reads the output far more narrowly than a browser would, so that anything unexpected fails: bare
/// formatting tags, and links to the web with no other attribute.
fn assert_inert(html: &str) {
    let mut rest = html;
    while let Some((_, mut tag)) = rest.split_once('<') {
        if let Some((address, after)) = tag.strip_prefix("a href=\"").and_then(|link| link.split_once('"')) {
            let scheme =
                url::Url::parse(&address.replace("&nbsp;", "\u{a0}")).map(|url| url.scheme().to_owned());
            assert!(matches!(scheme.as_deref(), Ok("http" | "https")), "{html}");
            rest = after.strip_prefix(" rel=\"noopener noreferrer\">").unwrap_or_else(|| panic!("{html}"));
            continue;
        }
        (tag, rest) = tag.split_once('>').unwrap_or_else(|| panic!("{html}"));
        let name = tag.trim_start_matches('/').trim_end_matches(" rel=\"noopener noreferrer\"");
        assert!(FORMATTING.split(' ').any(|allowed| allowed == name), "<{tag}> in {html}");
    }
}

fn hostile() -> impl Strategy<Value = String> {
    let pieces = "<script>|</script>|<style>|<img src=x onerror=go()>|<svg>|<math>|<mtext>|<noscript>|<template>|\
                  <iframe srcdoc=\"|<textarea>|<form action=|<base href=|<link href=|<meta http-equiv=refresh>|<video poster=|\
                  <a href=|<a href=\"|</a>|<p |<p>|</p>|<table background=|<td>|<b |<|>|/>|\"|'| |\n|\0|<!--|-->|<![CDATA[|\
                  onclick=go()|style=background:url(|id=app|javascript:go()|java&#9;script:|data:text/html,|tauri://localhost|\
                  https://far.example/|//far.example|/queue|&lt;script&gt;|&#60;|&amp;lt;|&quot;|words";
    let pieces: Vec<String> = pieces.split('|').map(str::to_owned).collect();
    vec(prop_oneof![12 => select(pieces), 1 => any::<char>().prop_map(String::from)], 0..14)
        .prop_map(|parts| parts.concat())
}

proptest! {
    #![proptest_config(seeded(1_000))]

    #[test]
    fn nothing_that_runs_or_loads_survives(html in hostile()) {
        assert_inert(&sanitise(&html));
    }
}

#[test]
fn formatting_and_web_links_are_kept() {
    let html = r#"<p class="x">Try <b onclick="go()">beans</b> <a href="https://seeds.example/?a&amp;b" target="_top">here</a><img src="https://far.example/t.png"></p>"#;
    let kept = r#"<p>Try <b>beans</b> <a href="https://seeds.example/?a&amp;b" rel="noopener noreferrer">here</a></p>"#;
    assert_eq!(sanitise(html), kept);
}

#[test]
fn plain_text_loses_no_words_and_keeps_its_lines() {
    assert_eq!(sanitise("if x <y then\nI <3 you &amp; it"), "if x &lt;y then<br>I &lt;3 you &amp; it");
}

#[test]
fn angle_brackets_that_were_typed_are_shown_as_typed() {
    for (typed, shown) in [
        ("if p<q and r>s use Option<T>", "if p&lt;q and r&gt;s use Option&lt;T&gt;"),
        ("ask <cy@far.example>\nabout <div>", "ask &lt;cy@far.example&gt;<br>about &lt;div&gt;"),
        ("<b>so</b> a<b and c>d<br />x <y", "<b>so</b> a&lt;b and c&gt;d<br>x &lt;y"),
    ] {
        assert_eq!(sanitise(typed), shown);
    }
}

#[test]
fn absurd_nesting_is_shown_as_text() {
    assert_eq!(sanitise(&"<b>".repeat(50_000)), "&lt;b&gt;".repeat(50_000));
}
