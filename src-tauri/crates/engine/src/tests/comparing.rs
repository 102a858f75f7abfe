mod disguises;
mod phrases;
mod repeats;

use super::sample::*;
use crate::model::{Dossier, Format, Media, Post};
use crate::outcome::Outcome;
use crate::rules::Rules;
use crate::text::{self, Likeness, Phrases, comparable, largest_same_group};

const LONG: &str = "Earn five hundred a day from home with this one simple method";

const TWO_MEMBERS: [(&str, &str); 2] = [("bo", "spam"), ("cy", "spam")];

/// A stranger with these posts, whom two members have reported. Four repeats or a phrase would suspend it.
fn accused(posts: impl IntoIterator<Item = Post>) -> Dossier {
    let posts = posts.into_iter().zip(0..).map(|(post, n)| Post { id: format!("p{n}").into(), ..post });
    reported(dossier(stranger(), posts.collect::<Vec<_>>()), &TWO_MEMBERS)
}

fn knowing(phrase: &str) -> Rules {
    let mut policy = policy(&[]);
    policy.reports.phrases.push(phrase.into());
    policy.validate().unwrap();
    Rules::local(policy)
}

fn is_suspended(rules: &Rules, dossier: &Dossier) -> bool {
    rules.assess(dossier).unwrap().outcome == Outcome::Suspend
}

fn markdown(content: &str) -> Post {
    Post { format: Format::Markdown, ..saying(content) }
}

/// Fails with every input that the test is wrong about, and not just the first.
#[track_caller]
fn assert_all<T: std::fmt::Debug>(inputs: impl IntoIterator<Item = T>, test: impl Fn(&T) -> bool) {
    let wrong: Vec<T> = inputs.into_iter().filter(|input| !test(input)).collect();
    assert!(wrong.is_empty(), "{wrong:#?}");
}

fn same(a: &Post, b: &Post) -> bool {
    Likeness::of(a).same_as(&Likeness::of(b))
}

#[test]
fn disguises_fold_away() {
    for disguised in [
        "  IT’S   FREE\u{a0}money\n",
        "<p>it&#39;s fr<b></b>ee<br>mo<!-- <i> -->ney</p>",
        "it's f\u{200b}r&#xfeff;e\u{ad}e money\u{202c}",
        "ｉｔ's 𝐟𝐫𝐞𝐞 money",
        "it's frее mоnеу",
        "IT'S FREΕ ΜΟΝΕΥ",
        "@bo @cy@far.example it's free money",
        r#"<span><a href="https://far.example/@bo" class="mention">@<span>bo</span></a></span> it's free money"#,
    ] {
        assert_eq!(comparable(disguised), "it's free money", "{disguised}");
    }
}

#[test]
fn letter_case_folds_in_every_script() {
    for (upper, lower) in [
        ("ПРИВЕТ МИР", "привет мир"),
        ("ΝΈΟΣ ΚΌΣΜΟΣ", "νέος κόσμος"),
        ("STRASSE", "straße"),
        ("CAFE\u{301}", "café"),
    ] {
        assert_eq!(comparable(upper), comparable(lower));
    }
}

#[test]
fn what_belongs_to_the_message_is_kept() {
    for text in
        ["write to win@coins.example", "if x <y then 1 < 2 & 3 > 2", "https://far.example/@bo", "año ano"]
    {
        assert_eq!(comparable(text), text);
    }
    assert_eq!(comparable("@bo今すぐ登録"), "今すぐ登録");
}

#[test]
fn markdown_titles_and_links_are_compared_as_a_reader_sees_them() {
    assert!(same(&markdown("**Free** mo<i></i>ney"), &saying("free money")));
    let linking = |to: &str| Post { title: Some("Look".into()), link: Some(to.into()), ..saying("") };
    assert!(same(&linking("https://a.example"), &linking("https://a.example")));
    assert!(!same(&linking("https://a.example"), &linking("https://b.example")));
}

#[test]
fn only_a_long_text_may_differ_by_one_short_part() {
    for (a, b, expected) in [
        (format!("{LONG} x7Kq2"), format!("{LONG} 93jfA"), true),
        (format!("é81 {LONG}"), LONG.to_owned(), true),
        (format!("{LONG} and I love it"), format!("{LONG} is a scam, beware"), false),
        (format!("{LONG} {}", "a".repeat(30)), format!("{LONG} {}", "b".repeat(30)), false),
        ("Good morning Ada".into(), "Good morning Bo".into(), false),
        ("@bo".into(), "@bo".into(), false),
    ] {
        assert_eq!(same(&saying(&a), &saying(&b)), expected, "{a} / {b}");
    }
}

#[test]
fn likeness_is_not_chained_from_post_to_post() {
    let chain = [("a", "a"), ("a", "b"), ("b", "b"), ("b", "c"), ("c", "c")];
    let posts = chain.map(|(start, end)| Likeness::of(&saying(&format!("{start} {LONG} {end}"))));
    assert_eq!((largest_same_group(&posts), largest_same_group(&[])), (3, 0));
}

#[test]
fn one_picture_is_the_same_post_unless_different_things_are_said_of_it() {
    let picture = |hash: &str, words| Post {
        media: vec![Media { blurhash: Some(hash.into()), ..Media::default() }],
        ..saying(words)
    };
    let hash = "LKF}l#~q0000?b%M9FIU-;RjM{t7";
    assert!(same(&picture(hash, ""), &picture("LKF}l$~q0000?b%M9FIU-;RjM{t8", "@bo")));
    assert!(!same(&picture(hash, ""), &picture("LK9GN]00~q~q9FIU?b%MD%t7xuRj", "")));
    assert!(!same(&picture(hash, "Beans"), &picture(hash, "Peas")));
    assert!(!same(&picture("broken", ""), &picture("broken", "")));
}

#[test]
fn a_phrase_is_found_through_disguises_and_named_as_it_was_written() {
    let phrases = Phrases::new(&["Double  Your Coins".into(), "<br>".into()]);
    assert_eq!(phrases.first_in(&comparable("So dou<b>ble</b> уоur COINS!")), Some("Double  Your Coins"));
    assert_eq!(phrases.first_in(&comparable("double your beans")), None);
}

#[test]
fn plain_text_keeps_the_lines_and_links_are_listed_without_mentions() {
    let post = saying(
        r#"<p><a href="https://far.example/@Bo">@bo</a> see <a href="https://a.example/?x=1&amp;y">this</a></p><p>or b.example/go.</p>"#,
    );
    assert_eq!(text::plain(&post), "@bo see this\nor b.example/go.");
    assert_eq!(Vec::from_iter(text::links(&post)), ["b.example/go", "https://a.example/?x=1&y"]);
}

#[test]
fn angle_brackets_that_are_no_markup_are_kept_as_typed() {
    let typed = [
        "when p<q and r>s swap them <3",
        "write to <cy@far.example> about Option<T>, List<P> or Map<Key, Value>",
        "the <div> element, and <sarcasm>great</sarcasm> </s>",
        "if a<b and c=1 or d>e",
        "R&D writes &lt; for it",
    ];
    assert_all(typed, |text| text::plain(&saying(text)) == *text);
    assert_eq!(
        text::plain(&saying("<p>if a<b and c>d then <b>stop</b> &amp; go")),
        "if a<b and c>d then stop & go"
    );
    assert_eq!(
        comparable("see <cheap pills at pills.example> now"),
        "see <cheap pills at pills.example> now"
    );
}
