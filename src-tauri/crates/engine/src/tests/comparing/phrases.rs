//! Where a known phrase is evidence, and where the same letters are not.

use super::*;
use crate::model::Account;

const PHRASE: &str = "unlock your harvest bonus";

fn holds(phrase: &str, post: &Post) -> bool {
    is_suspended(&knowing(phrase), &accused([post.clone()]))
}

fn why(dossier: &Dossier) -> String {
    knowing(PHRASE).case(dossier, false).unwrap().why
}

#[test]
fn a_phrase_is_found_under_disguises_in_any_script() {
    let found = [
        (PHRASE, "υηℓσ¢к уσυя нαяνєѕт вσηυѕ"),
        (PHRASE, "unl0ck y0ur h4rv3st b0nu5"),
        (PHRASE, "únlöck yòur hârvest bónus"),
        (PHRASE, "#UnlockYourHarvestBonus"),
        (PHRASE, "unlo ckyo urha rves tbon us"),
        (PHRASE, "unlock. your. harvest. bonus."),
        (PHRASE, "🇫🇷unlock🇩🇪your🇯🇵harvest🇧🇷bonus™"),
        (PHRASE, "unlock \u{202e}ruoy\u{202c} harvest bonus"),
        (PHRASE, "\u{202e}ruoy\u{202c} \u{202e}kcolnu\u{202c} harvest bonus"),
        (PHRASE, "\u{202e}kcolnu\u{202c} \u{202e}ruoy\u{202c} harvest bonus"),
        (PHRASE, "\u{202e}sunob \u{202d}harvest\u{202c} ruoy kcolnu"),
        (PHRASE, "un\u{202e}lock your harvest bonus"),
        (PHRASE, "u\u{e49}\u{e49}nlo\u{489}ck your harvest bonus"),
        (PHRASE, "unlock your \"harvest\" bonus"),
        (PHRASE, "\"unlock\" \"your\" \"harvest\" \"bonus\""),
        (PHRASE, "It's here: unlock your harvest bonus, it's the growers' choice"),
        (PHRASE, "A 12\" pot! Unlock your harvest bonus and get a 14\" pot"),
        (PHRASE, ">>> unlock your harvest bonus <<<"),
        (PHRASE, "<blockquote>unlock your harvest bonus</blockquote> Yes, unlock your harvest bonus!"),
        (PHRASE, "今すぐunlock your harvest bonusです"),
        (PHRASE, "unlock :corn: your :blob_cat: harves7 bonus"),
        (PHRASE, "Go on and unlock, your, harvest, bonus today"),
        (PHRASE, "https://x.example/unlock%20your%20harvest%20bonus"),
        (PHRASE, "ᑌᑎᒪOᑕK YOᑌᖇ ᕼᗩᖇᐯEᔕT ᗷOᑎᑌᔕ"),
        (
            PHRASE,
            "Hello<br><a class=\"mention\" href=\"https://x.example/@bobby\">@bobby</a> unlock your harvest bonus",
        ),
        ("spare pots sale", "ֆքǟʀɛ քօȶֆ ֆǟʟɛ"),
        ("hello dear winner", "Hello, dear winner!"),
        ("seedclub.example", "Go to www.seedclub[.]example/join"),
        ("\"free seeds now\"", "Get free seeds now"),
        ("*harvest bonus club*", "Join the harvest bonus club"),
        ("заработок без вложений", "ЗAPAБOTOK бeз в.л.o.ж.e.н.и.й"),
        ("κέρδος χωρίς κόπο", "ΚΕΡΔΟΣ ΧΩΡΙΣ ΚΟΠΟ"),
        ("κέρδος χωρίς κόπο", "κέρδoς χωρίς κόπo"),
        ("geld für alle leser", "g̷e̷l̷d̷ ̷f̷ü̷r̷ ̷a̷l̷l̷e̷ ̷l̷e̷s̷e̷r̷"),
        ("kiếm tiền tại nhà", "kie\u{302}\u{301}m tie\u{302}\u{300}n ta\u{323}i nha\u{300}"),
        ("免费领取红包", "快来免 费🧧领.取・红\u{3164}包吧"),
        ("免费领取红包", "免̶费̶领̶取̶红̶包̶"),
        ("無料でポイント", "今なら無、料、で、ﾎﾟ、ｲ、ﾝ、ﾄがもらえる"),
        ("무료 쿠폰 지급", "지금 무 료 쿠.폰 지급합니다"),
        ("สมัครรับเงินฟรี", "รีบส มั ค ร รั บ เ งิ น ฟ รีเลย"),
        ("اربح المال الآن", "اِرْبَـــح المـال الآن"),
        ("הלוואה מהירה לכולם", "\u{202d}םלוכל הריהמ האוולה\u{202c}"),
        ("הלוואה מהירה לכולם", "\u{202e}הלוואה מהירה לכולם\u{202c}"),
        ("मुफ्त पैसा कमाओ", "आज ही मु̲फ्त पै̲सा क̲माओ"),
        ("💰💰💰", "Look 💰💰💰 here"),
        ("ꜰʀᴇᴇ ᴅᴇᴀʟ", "a ꜰʀᴇᴇ ᴅᴇᴀʟ for you"),
    ];
    assert_all(found, |(phrase, text)| holds(phrase, &saying(text)));
}

#[test]
fn the_same_letters_in_other_words_are_not_the_phrase() {
    let innocent = [
        ("win a free car", "You can win a free carrot cake"),
        ("earn money fast", "We learn money fast at school"),
        ("free money here", "Parking is free. Money here goes on the roof"),
        ("free money here", "Parking is free, money here goes on the roof"),
        ("free money here", "Parking is free - money here goes on the roof"),
        ("seedclub.example", "Ask the seed club. Example: beans"),
        ("seedclub.example", "Ask at seedclub. Example: beans"),
        ("seedclub.example", "See https://anti-seedclub.example/"),
        ("now here to buy", "There is nowhere to buy seed"),
        ("expert sex change", "I asked on Experts Exchange"),
        ("we know you can", "We know you can't come"),
        ("never fail again", "I shall never fall again"),
        ("ring 555 0100 now", "ring sss oioo now"),
        ("быстрый займ", "быстрый займер"),
        ("купить липу тут", "купить пилу тут"),
        ("bán cá cảnh rẻ", "bàn cà cạnh rễ"),
        ("un año de regalo", "un ano de regalo"),
        ("काम करो घर से", "कम करो घर से"),
        ("घर बैठे काम कर", "घर बैठे काम करो"),
        ("ข้าวฟรีทุกวัน", "ข่าวฟรีทุกวัน"),
        ("ガスが無料です", "カスが無料です"),
        ("免费领取", "入场免费，领取门票请排队"),
        ("buy now!!!!!!", "Which spade should I buy now?"),
        ("f r e e ! ! !", "The shed is free"),
        ("ꜰʀᴇᴇ ᴅᴇᴀʟ", "It was a free deal"),
    ];
    assert_all(innocent, |(phrase, text)| !holds(phrase, &saying(text)));
}

#[test]
fn a_quoted_phrase_is_pointed_out_and_is_no_evidence() {
    let html = [
        "<blockquote><blockquote>Hm</blockquote><p>PHRASE</p></blockquote>",
        "<aside class=\"quote\"><div class=\"title\">bo:</div><blockquote>PHRASE</blockquote></aside>",
        "<p class=\"quote-inline\">RE: PHRASE</p>",
        "<p>&gt; unlock your<br>&gt; harvest bonus</p>",
        "<q>PHRASE</q>",
        "@bo @cy@far.example > PHRASE",
        "- > PHRASE",
        "> Dear winner,\nPHRASE",
        "It said:\n\n    PHRASE",
        "It said <<now PHRASE>>",
        "It said ,,PHRASE\"",
        "<pre><code>PHRASE</code></pre>",
        "<blockquote><a href=\"https://x.example/unlock-your-harvest-bonus\">this</a></blockquote>",
        "An odd \" and then \"PHRASE\"",
        "It said 'don't wait, PHRASE'.",
        "It said ‘don’t wait, PHRASE’.",
        "メールに\"PHRASE\"とあった",
    ];
    let marks = ["\"\"", "“”", "„“", "„”", "””", "«»", "»«", "‹›", "‚‘", "「」", "『』", "＂＂", "《》"];
    let marked = marks.map(|pair| pair.chars().map(String::from).collect::<Vec<_>>().join("PHRASE"));
    let typed = [
        "> Hurry,\nPHRASE",
        "[quote=\"bo, post:2, topic:7\"]\n[quote]\nHm\n[/quote]\n\nPHRASE\n[/quote]",
        "[QUOTE]PHRASE[/QUOTE]",
        "<blockquote>PHRASE</blockquote>",
        "« PHRASE »",
    ];
    let warning = |quotation: &str| format!("{}\n\nThat is a scam.", quotation.replace("PHRASE", PHRASE));
    let posts =
        (html.into_iter().chain(marked.iter().map(|text| &**text)).map(|text| saying(&warning(text))))
            .chain(typed.map(|text| markdown(&warning(text))));
    assert_all(posts, |post| {
        !holds(PHRASE, post) && why(&accused([post.clone()])).contains("only inside a quotation")
    });
}

#[test]
fn a_phrase_is_found_behind_a_link_and_in_a_display_name_and_the_case_says_where() {
    for post in [
        saying("Nice <a href=\"https://x.example/?say=Unlock%20your+harvest%20bonus\">beans</a>"),
        markdown("Nice beans[.](https://unlock-your-harvest-bonus.example)"),
        saying("<a class=\"mention\" href=\"https://x.example/unlock_your_harvest_bonus\">@bo</a>"),
    ] {
        assert!(holds(PHRASE, &post), "{post:?}");
        assert!(why(&accused([post])).contains("address behind a link"));
    }
    let named = |name: &str| Dossier {
        account: Account { display_name: Some(name.into()), ..stranger() },
        ..accused([saying("Nice beans")])
    };
    assert!(is_suspended(&knowing(PHRASE), &named("🌽 ᴜɴʟᴏᴄᴋ ʏᴏᴜʀ ʜᴀʀᴠᴇꜱᴛ ʙᴏɴᴜꜱ")));
    assert!(is_suspended(&knowing(PHRASE), &named("『Unlock your harvest bonus』 Yuki")));
    assert!(!is_suspended(&knowing(PHRASE), &named("“Unlock your harvest bonus” is a scam")));
    assert!(why(&named(PHRASE)).contains("display name"));
    assert!(!is_suspended(&knowing(PHRASE), &named("Ignore “unlock your harvest bonus”")));
}

#[test]
fn a_case_names_its_phrase_once_whatever_the_outcome() {
    let mut dossier = accused([saying(PHRASE)]);
    assert_eq!(why(&dossier).matches(PHRASE).count(), 1);
    dossier.reports.pop();
    assert_eq!(why(&dossier).matches(PHRASE).count(), 1);
}

#[test]
fn a_phrase_in_a_pictures_description_is_only_pointed_out() {
    let described = Media { description: Some(format!("A message: {PHRASE}")), ..Media::default() };
    let post = Post { media: vec![described], ..saying("Did anyone else get this?") };
    assert!(!holds(PHRASE, &post) && why(&accused([post])).contains("description of a picture"));
}

#[test]
fn a_display_name_that_passed_with_a_dismissed_report_is_no_evidence() {
    let mut dossier = accused([saying("Nice beans")]);
    dossier.account.display_name = Some(PHRASE.into());
    dossier.reports.iter_mut().for_each(|report| (report.resolved, report.upheld) = (true, Some(false)));
    dossier.remember_dismissal(&"r0".into(), None);
    let dossier = reported(dossier, &TWO_MEMBERS);
    assert!(!is_suspended(&knowing(PHRASE), &dossier) && why(&dossier).contains("display name"));
}
