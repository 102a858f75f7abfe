use super::*;
use crate::model::{Format, Label, Media, Time};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

const ADVERT: &str = "Claim your free crypto bonus today before the doors close";
const PICTURE: &str = "LEHV6nWB2yk8pyo0adR*.7kCMdnj";

/// One post each, an hour apart.
fn posts<S: ToString>(texts: impl IntoIterator<Item = S>) -> Vec<Post> {
    let post = |(text, n): (S, i64)| Post {
        id: n.to_string().into(),
        author: format!("author{n}").into(),
        content: text.to_string(),
        created_at: Time::from_timestamp(1_700_000_000 + n * 3600, 0),
        ..Post::default()
    };
    texts.into_iter().zip(0..).map(post).collect()
}

fn sizes(posts: &[Post]) -> Vec<usize> {
    find(&posts.iter().collect::<Vec<_>>()).iter().map(|wave| wave.posts.len()).collect()
}

fn noise(seed: u64, length: u64) -> String {
    (0..length).map(|at| (b'a' + (mix(seed * 1000 + at + 1) % 26) as u8) as char).collect()
}

fn with_pictures(mut posts: Vec<Post>, hashes: &[&str]) -> Vec<Post> {
    for (post, hash) in posts.iter_mut().zip(hashes.iter().cycle()) {
        post.media.push(Media { blurhash: Some(hash.to_string()), ..Media::default() });
    }
    posts
}

#[test]
fn a_wave_needs_three_accounts_however_many_posts_there_are() {
    let mut posts = posts([ADVERT; 9]);
    assert_eq!(sizes(&posts[..3]), [3]);
    posts.iter_mut().zip(0..).for_each(|(post, n)| post.author = format!("author{}", n % 2).into());
    assert_eq!(sizes(&posts), [0; 0]);
}

#[test]
fn disguises_do_not_split_a_wave() {
    let disguised = [
        ADVERT,
        "Сlаim yоur frее сryрtо bоnus tоdаy bеfоrе thе dооrs сlоsе",
        "Cl\u{200b}aim your fr\u{2060}ee cry\u{ad}pto bo\u{200d}nus today before the doors close",
        "<p>Cla<b></b>im your fr<span>ee</span> cry<i>pto</i> bonus today before the doors close</p>",
        "@ada@far.example @bo Claim your free crypto bonus today before the doors close #win #rich",
        "ＣＬＡＩＭ ＹＯＵＲ 𝐟𝐫𝐞𝐞 𝐜𝐫𝐲𝐩𝐭𝐨 bonus today before the doors close",
        "C l a i m  y.o.u.r fr33 crypt0 b0nu5 t0day 🎉 bëföré the doors clooose",
        "ᴄʟᴀɪᴍ ʏᴏᴜʀ ꜰʀᴇᴇ ᴄʀʏᴘᴛᴏ ʙᴏɴᴜꜱ ᴛᴏᴅᴀʏ ʙᴇꜰᴏʀᴇ ᴛʜᴇ ᴅᴏᴏʀꜱ ᴄʟᴏꜱᴇ",
        "🅲🅻🅰🅸🅼 🆈🅾🆄🆁 🅵🆁🅴🅴 🅲🆁🆈🅿🆃🅾 🅱🅾🅽🆄🆂 🆃🅾🅳🅰🆈 вєƒσяє тнє ∂σσяѕ ¢ℓσѕє",
        "\u{202e}esolc srood eht erofeb yadot sunob otpyrc eerf ruoy mialC",
        "Claim your free crypto bonus today before the doors close 9f8a7c6e5d4b3a2f1e0d9c8b7a6f5e4d",
    ];
    assert_eq!(sizes(&posts(disguised)), [disguised.len()]);
}

#[test]
fn random_openings_and_endings_do_not_split_a_wave() {
    assert_eq!(sizes(&posts((0..200).map(|n| format!("{ADVERT} {}", noise(n, 5 + n % 60))))), [200]);
    assert_eq!(
        sizes(&posts((0..200).map(|n| format!("{} {ADVERT} {}", noise(n, 8), noise(n + 500, 8))))),
        [200]
    );
}

#[test]
fn japanese_is_grouped_without_spaces() {
    let advert =
        |n| format!("@user{n} 今すぐ登録して無料のポイントを受け取ろう、期間限定です{}", noise(n, 6));
    let others = ["今日は駅前の本屋で新しい小説を買いました", "明日の会議は午後三時からに変更になりました"];
    assert_eq!(sizes(&posts((0..20).map(advert).chain(others.map(String::from)))), [20]);
}

#[test]
fn greetings_praise_and_shared_titles_are_left_alone() {
    for text in [
        "Good morning everyone, hope you have a wonderful day!",
        "Herzlichen Glückwunsch zum Geburtstag!",
        "明けましておめでとうございます。今年もよろしくお願いします",
        "Thank you so much for sharing this",
        "Welcome aboard, it is so good to have you with us at last!",
        "Dziękuję bardzo za pomoc, życzę wszystkim miłego dnia",
        "same here, +1",
        "hahahahahahahahahahahahahahahahahahaha",
        "#photography #landscape #mountains #monochrome",
        "The Lanterns - Harbour Lights (Live) https://youtu.be/abc",
    ] {
        assert_eq!(sizes(&posts([text; 10])), [0; 0], "{text}");
    }
}

#[test]
fn quoting_spam_to_warn_of_it_does_not_join_its_wave() {
    let advert = format!("{ADVERT} https://bonus.example");
    let mut posts = posts([
        advert.clone(),
        advert.clone(),
        format!("<blockquote>{advert}</blockquote>"),
        format!("<blockquote>{advert}</blockquote> A scam."),
        format!("> {advert}\n\nReported."),
        format!("Who else got „{advert} “?"),
    ]);
    posts[4].format = Format::Markdown;
    assert_eq!(sizes(&posts), [3]);
}

#[test]
fn a_rare_site_joins_posts_that_share_no_words() {
    let links = [
        "look https://a1.prizes.co.uk/?ref=1",
        "<a href=\"http://www.prizes.co.uk/x7\">here</a>",
        "見てhttps://ｐｒｉｚｅｓ.co.ukです",
        "https://pri\u{200b}zes.co.uk",
        "https://unrelated.co.uk",
    ];
    assert_eq!(sizes(&posts(links)), [4]);
    assert_eq!(sizes(&posts(["bit.ly/a", "bit.ly/a", "bit.ly/a", "bit.ly/b", "bit.ly/c"])), [3]);
}

#[test]
fn commonly_linked_sites_are_left_alone() {
    let ten = |link: &dyn Fn(u64) -> String| posts((0..10).map(link));
    assert_eq!(sizes(&ten(&|_| "https://en.wikipedia.org/wiki/Moth".into())), [0; 0]);
    assert_eq!(sizes(&ten(&|n| format!("https://paper.example/council-votes-on-{}", noise(n, 6)))), [0; 0]);
    assert_eq!(sizes(&ten(&|_| "<a href=\"https://far.example/tags/cats\">#cats</a>".into())), [0; 0]);
    let mut weekly = ten(&|_| "https://wiki.example/rules".into());
    assert_eq!(sizes(&weekly), [10]);
    weekly.iter_mut().zip(0..).for_each(|(post, n)| post.created_at = Time::from_timestamp(n * 700_000, 0));
    assert_eq!(sizes(&weekly), [0; 0]);
}

#[test]
fn nearly_the_same_image_is_a_wave_and_a_plain_colour_or_a_page_of_text_is_not() {
    let hashes = [
        PICTURE,
        "LEHV6nWB2yk8pyo0adR*.7kCMdnk",
        "LEHV6oWC2yk8pyo0adR*.7kCMdnj",
        "LGF5]+Yk^6#M@-5c,1J5@[or[Q6.",
    ];
    assert_eq!(sizes(&with_pictures(posts(["", "a", "b", "c"]), &hashes)), [3]);
    assert_eq!(sizes(&with_pictures(posts([""; 4]), &["L0TSUAfQfQfQfQfQfQfQfQfQfQfQ"])), [0; 0]);
    assert_eq!(sizes(&with_pictures(posts([""; 4]), &["L9Rp8-t7xuof00WBt7WB%Mj[ofay"])), [0; 0]);
}

#[test]
fn posts_that_share_text_link_and_image_are_one_wave() {
    let posts = with_pictures(posts(vec![format!("{ADVERT} https://bonus.example"); 5]), &[PICTURE]);
    let waves = find(&posts.iter().collect::<Vec<_>>());
    assert_eq!(waves.len(), 1);
    assert_eq!(waves[0].shared, [TraceKind::Text, TraceKind::Link, TraceKind::Image].into());
}

#[test]
fn likeness_is_not_chained() {
    let long = noise(1, 900);
    let drifting = posts((0..160).map(|n| &long[n * 5..n * 5 + 50]));
    assert!(sizes(&drifting).iter().all(|size| *size < 10));

    let bridge = format!("{ADVERT} https://other.example");
    let texts = [ADVERT, ADVERT, ADVERT, &bridge, "other.example", "other.example"];
    assert_eq!(sizes(&posts(texts)), [4, 3]);
}

#[test]
fn a_wave_is_found_among_posts_that_all_open_alike() {
    let text = |n| {
        if n % 100 == 0 {
            format!("{ADVERT} {n}")
        } else {
            format!("Claim your free crypto {}", noise(n, 80))
        }
    };
    assert_eq!(sizes(&posts((0..2000).map(text))), [20]);
}

#[test]
fn a_lone_trace_is_forgotten_after_two_generations_and_a_group_never_is() {
    let site = |name: &str| Trace { kind: TraceKind::Link, bytes: name.into() };
    let mut index = Index::starting_at(0);
    let founds = |index: &mut Index, name| index.place(&site(name), &site(name).keys()).founded;
    assert!(founds(&mut index, "joined.example") && founds(&mut index, "lone.example"));
    index.begin_generation();
    assert!(!founds(&mut index, "joined.example"));
    index.begin_generation();
    index.begin_generation();
    assert!(!founds(&mut index, "joined.example") && founds(&mut index, "lone.example"));
}

#[test]
fn contrast_tells_shared_disguised_and_different_words_apart() {
    let texts = ["@ada Win a prize now xq1", "@bo Win a рrizе now zz9", "Win a prize now"].map(String::from);
    let common = Common::to(&texts);
    let marked = |sharing| -> Vec<String> {
        common.contrast(&texts[1]).into_iter().filter(|s| s.sharing == sharing).map(|s| s.text).collect()
    };
    assert_eq!(marked(Sharing::Different), ["@bo", "zz9"]);
    assert_eq!(marked(Sharing::Disguised), ["рrizе"]);
    assert_eq!(common.plainest(&texts), Some(&texts[2]));
}

fn suggested(spam: &[Post], good: &[Post], known: &[String]) -> Vec<SuggestedPhrase> {
    let mut trial = PhraseTrial::new(&spam.iter().collect::<Vec<_>>(), known);
    spam.iter().for_each(|post| trial.try_on(post, Standing::Spam));
    good.iter().for_each(|post| trial.try_on(post, Standing::Good));
    trial.suggestions()
}

#[test]
fn a_suggested_phrase_matches_the_spam_and_no_good_post() {
    let spam =
        posts((0..9).map(|n| format!("@u{n} The market opens on Monday. Dоuble your coins with us! {n}")));
    let good = posts(["The market opens on Monday. Double your rations."]);
    let [only] = &suggested(&spam, &good, &[])[..] else { panic!("one phrase covers them all") };
    assert!(only.phrase.ends_with("double your coins with us"), "{only:?}");
    assert_eq!((only.matched.spam, only.matched.good, only.tried.good), (9, 0, 1));
    assert_eq!(suggested(&spam, &good, std::slice::from_ref(&only.phrase)), []);
    assert_eq!(suggested(&spam, &spam[..1], &[]), []);
}

#[test]
fn phrases_are_suggested_in_their_own_script() {
    for advert in ["今すぐ登録して無料のポイントを受け取ろう", "Заработок без вложений каждый час"]
    {
        let spam = posts((0..4).map(|n| format!("{advert}! {n}")));
        assert_eq!(suggested(&spam, &[], &[])[0].phrase, advert);
    }
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 64, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn neither_order_nor_labels_change_the_waves(
        texts in prop::collection::vec("(https?://)?\\PC{0,60}(\\.com/\\PC{0,9})?", 1..5),
        hash in "[ -~]{0,30}",
    ) {
        let mut posts = with_pictures(posts(texts.iter().cycle().take(14)), &[&hash]);
        let waves = find(&posts.iter().collect::<Vec<_>>());
        posts.iter_mut().for_each(|post| post.label = Some(Label::Ok));
        prop_assert_eq!(find(&posts.iter().rev().collect::<Vec<_>>()), waves);
    }

    #[test]
    fn contrast_loses_no_text_and_every_suggestion_matches(text in "\\PC{0,80}") {
        let stretches = Common::to(std::slice::from_ref(&text)).contrast(&text);
        prop_assert_eq!(&stretches.into_iter().map(|stretch| stretch.text).collect::<String>(), &text);
        let spam = posts([&text; 2]);
        for SuggestedPhrase { phrase, .. } in suggested(&spam, &[], &[]) {
            let phrases = crate::text::Phrases::new(&[phrase]);
            prop_assert!(phrases.first_in(&crate::text::comparable_post(&spam[0])).is_some());
        }
    }
}
