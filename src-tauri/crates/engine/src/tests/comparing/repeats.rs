//! Which repeated posts are evidence.

use super::*;
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::select;

const ADVERT: &str = "My seed shop undercuts every rival";
const PHOTOS: [&str; 4] = [
    "LEHV6nWB2yk8pyo0adR*.7kCMdnj",
    "LGF5]+Yk^6#M@-5c,1J5@[or[Q6.",
    "LKO2?U%2Tw=w]~RBVZRi};RPxuwH",
    "LKF}l#~q0000?b%M9FIU-;RjM{t7",
];
const COURTESIES: [&str; 44] = [
    "Good morning!",
    "Good morning everyone, I hope you all have a wonderful day!",
    "Thank you so much for taking the time to write this up, I really appreciate it.",
    "Thanks for the follow, looking forward to your posts!",
    "Welcome to the Lakeside Growers forum, we are so glad you found us!",
    "Happy birthday, dear Philippa Wrenfield! Wishing you many happy returns.",
    "Congratulations on the new greenhouse, well deserved!",
    "Merry Christmas and a happy new year to you and your family!",
    "So sorry for your loss, my thoughts are with you.",
    "Thanks for sharing, this was a really clear walkthrough of the setup",
    "Get well soon, sending lots of love.",
    "What a gorgeous photo, I absolutely love it!",
    "Goooood morniiiing everyooone",
    "G o o d  m o r n i n g  e v e r y o n e",
    "Herzlichen Glückwunsch zum Geburtstag und alles Gute für das neue Lebensjahr!",
    "Guten Morgen zusammen, ich wünsche euch einen schönen Start in die Woche.",
    "Merci beaucoup pour votre aide, je vous souhaite une excellente journée !",
    "¡Muchísimas gracias a todos, que tengan un feliz fin de semana!",
    "Bom dia pessoal, tenham uma ótima semana!",
    "Buongiorno a tutti, vi auguro una splendida giornata!",
    "Van harte gefeliciteerd met je verjaardag, maak er een mooie dag van!",
    "God morgon allihopa, ha en riktigt fin dag!",
    "Hyvää huomenta kaikille ja mukavaa päivää!",
    "Dzień dobry wszystkim, życzę miłego dnia!",
    "Dobré ráno všem, přeji krásný den!",
    "Jó reggelt mindenkinek, szép napot kívánok!",
    "Bună dimineața tuturor, o zi frumoasă!",
    "Herkese günaydın, iyi bir hafta dilerim!",
    "Selamat pagi semuanya, semoga hari kalian menyenangkan!",
    "Chúc mọi người một ngày mới tốt lành!",
    "Habari za asubuhi marafiki, siku njema!",
    "Καλημέρα σε όλους, καλή εβδομάδα να έχετε!",
    "Всем доброе утро и хорошего дня, дорогие друзья!",
    "Щиро вітаю з днем народження, бажаю щастя!",
    "صباح الخير للجميع، أتمنى لكم يوما سعيدا",
    "בוקר טוב לכולם, שיהיה לכם יום נפלא",
    "आप सभी को जन्मदिन की हार्दिक शुभकामनाएँ",
    "おはようございます！今日も一日よろしくお願いします。",
    "田中さん、お誕生日おめでとうございます。素敵な一年になりますように。",
    "大家早上好，祝大家今天工作顺利，心情愉快！",
    "非常感谢楼主的分享，对我很有帮助！",
    "여러분 좋은 아침입니다, 오늘도 행복한 하루 보내세요!",
    "สวัสดีตอนเช้าครับทุกคน ขอให้มีความสุขมากๆนะครับ",
    "👍🎉❤️",
];

fn four(post: impl Fn(usize) -> Post) -> bool {
    is_suspended(&local(&[]), &accused((0..4).map(post)))
}

fn repeated(text: &str) -> bool {
    four(|n| saying(&format!("@member{n} {text}")))
}

fn showing(hash: &str, words: &str) -> Post {
    Post { media: vec![Media { blurhash: Some(hash.into()), ..Media::default() }], ..saying(words) }
}

#[test]
fn courtesies_and_commonplaces_are_no_evidence() {
    let remarks = [
        "I totally agree with this",
        "Same problem here, any news?",
        "hahahahahahahahahahahaha",
        "哈哈哈哈哈哈哈哈哈哈哈哈",
        "+1",
        "Tashi delek, Ottoline Quill!",
        "Hang on, brighter days will come, we are all rooting for you",
        "Good morning! The rain has gone, the tea is brewing, enjoy your Thursday",
        "May God protect you and comfort your family in this difficult time",
        "Happy Birthday Mary Jane Watson Parker",
        "Thank you for the kind offer of $20!",
        "Welcome to our Telegram and WhatsApp groups!",
        "Aufrichtige Anteilnahme und viel Trost in diesen schweren Stunden",
        "Prompt rétablissement, prends soin de toi dans cette épreuve",
        "Mucho ánimo y fuerza, que el Señor te proteja siempre",
        "寒い日が続きますので、体調を崩さないようお気をつけください",
        "天冷了，注意保暖，照顾好自己",
    ];
    assert_all(COURTESIES.into_iter().chain(remarks), |text| !repeated(text));
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn posts_made_only_of_courtesies_never_reach_suspend(
        parts in vec(select(&COURTESIES[..]), 1..4),
        name in select(&["", "Ottoline, ", "Dear Bartholomew Quill, ", "@bo@far.example "][..]),
        ending in select(&["", " 🌻🌻", " 🇳🇿🇨🇦🇮🇪", " #coffee #sunrise #allotment #nature", " :blobcat_wave: :sparkling_pumpkin:", " 2027"][..]),
        copies in 3..12_usize,
    ) {
        let text = format!("{name}{}{ending}", parts.join("\n"));
        let dossier = reported(accused(vec![saying(&text); copies]), &[("di", "spam")]);
        prop_assert!(!is_suspended(&local(&["reports.min_reporters=1"]), &dossier), "{}", text);
    }

    #[test]
    fn no_random_ending_hides_a_repeat(endings in vec("( [a-zA-Z]{1,3}[0-9][a-zA-Z0-9]{0,4}){1,4}", 4)) {
        prop_assert!(four(|n| saying(&[ADVERT, &endings[n]].concat())), "{:?}", endings);
    }
}

#[test]
fn an_advert_is_evidence_in_any_language_and_under_any_courtesy() {
    let adverts = [
        ADVERT,
        "Follow my page for prizes",
        "Buy cheap watches today",
        "Good morning! Buy cheap watches today, thank you",
        "hello everyone buy cheap followers at my shop",
        "Congratulations, you were selected! Collect your tokens before midnight",
        "Hey all follow my page for prizes",
        "Best crypto signals, amazing profits",
        "b u y  c h e a p  w a t c h e s  t o d a y",
        "Hallo, verdiene jetzt schnell Geld von zu Hause",
        "Gagnez de l'argent facilement depuis chez vous",
        "Быстрый заработок без вложений",
        "今すぐ登録して無料のポイントを受け取ろう",
        "加微信领取免费红包",
        "지금 가입하면 무료 쿠폰 즉시 지급",
        "สมัครวันนี้รับเครดิตฟรีทันที",
        "اربح المال من المنزل بسهولة",
        "<blockquote>My seed shop undercuts every rival</blockquote>",
        "👍 https://prizes.example",
        "Read my book on quinces",
        "Hey Cheap Replica Handbags",
        "Hello Grab Shiny Garden Gnomes Wholesale",
        "Earn €90 a day, ask me how",
        "您好，代写论文有优惠，加微信",
        "在宅で日給3万円です",
        "Visit \"Silver Lantern Wealth Circle\" now",
        "https://prizes.example/c/spin",
        "https://prizes.example/u/lulu",
        "https://discord.com/invite/prizes",
        "Look https://prizes.example/poster.png",
    ];
    assert_all(adverts, |text| repeated(text));
}

#[test]
fn copies_are_the_same_whatever_disguise_or_random_part_each_wears() {
    let sets = [
        [
            ADVERT,
            "ᴍʏ ꜱᴇᴇᴅ ꜱʜᴏᴘ ᴜɴᴅᴇʀᴄᴜᴛꜱ ᴇᴠᴇʀʏ ʀɪᴠᴀʟ",
            "M.y s.e.e.d🌱sh0p under cuts every rival!",
            "\u{202e}lavir yreve stucrednu pohs dees yM",
        ],
        ["AD xkqv", "AD bolem", "AD zzt pwrk", "AD"],
        ["AD 1041", "AD 77", "AD #90210", "AD (5)"],
        ["x7f AD k2", "q9 AD 88b", "AD 0c1d7e55a3b94f6e8d2c7b1a9e4f3d60", "m4m4 AD"],
        ["LONG apple river", "LONG stone", "LONG blue owl tin", "LONG lamp post"],
        [
            "加微信领取免费红包 a8k",
            "加微信领取免费红包x3",
            "加 微 信 领 取 免 费 红 包 77q",
            "加微信🧧领取免费红包",
        ],
        [
            "Look https://prizes.example/?utm_source=x7f2",
            "Look https://www.prizes.example/?aff=9",
            "Look prizes.example/?ref=bo",
            "Look https://a1.prizes.example",
        ],
        [
            "Worth a visit prizes.example",
            "My new discovery: prizes.example",
            "wow https://prizes.example/",
            "[ｐｒｉｚｅｓ.example]",
        ],
        [
            "LONG https://a.example",
            "LONG https://b.example",
            "LONG https://c.example",
            "LONG https://d.example",
        ],
        [
            "Cheap loans for all tomira",
            "Cheap loans for all OKELU",
            "Cheap loans for all pear",
            "Cheap loans for all blue owl",
        ],
        [
            "Cheap loans for all https://prizes.example/x7f2",
            "Cheap loans for all https://prizes.example/9",
            "Cheap loans for all https://prizes.example/k3j",
            "Cheap loans for all https://prizes.example/",
        ],
    ];
    assert_all(sets, |set| four(|n| saying(&set[n].replace("AD", ADVERT).replace("LONG", LONG))));
}

#[test]
fn short_text_over_different_links_is_not_the_same_post() {
    let topics = ["mulch", "slugs", "frost", "compost"];
    let posts = [
        "See [the guide](https://TOPIC.example/start)",
        "You may find this page of the manual helpful: https://wiki.example/TOPIC",
        "Useful background reading on soil: https://en.wikipedia.org/wiki/TOPIC",
        "Already reported, see https://tracker.example/issues/4NUMBER",
        "Answered in https://board.example/view.php?t=4NUMBER",
        "Song of the day https://www.youtube.com/watch?v=k3JNUMBERd9x",
        "Source: https://bit.ly/x7fNUMBER",
        "Fresh from the allotment ![](https://files.example/a7kNUMBER.jpg)",
        "Fresh from the allotment https://files.example/a7kNUMBER.jpg",
        "Thanks! https://en.wikipedia.org/wiki/Gratitude",
        "Good morning [#coffee](https://far.example/explore/coffee)",
        "My favourite garden subject is TOPIC",
        "For sale, open to offers: TOPIC",
        "The crash log: https://paste.example/aB3NUMBERx9",
        "See [this](https://clips.example/video/BV1xNUMBER4c7)",
        "See [this](https://wiki.example/index.php?oldid=4NUMBER)",
        "See [this](https://wiki.example/faq#TOPIC)",
        "[An unofficial mirror without trackers, ideal for slower phones](https://TOPIC.example)",
        "[!seeds@far.example](https://far.example/c/seeds)",
    ];
    let post =
        |text: &str, n: usize| markdown(&text.replace("TOPIC", topics[n]).replace("NUMBER", &n.to_string()));
    assert_all(posts, |text| !four(|n| post(text, n)));
}

#[test]
fn different_pictures_under_one_caption_are_not_the_same_post() {
    let captions = [
        "",
        "Today's harvest",
        "Another sunset from my kitchen window #photo",
        "Prints at shop.example",
        "Frosted seed heads beside the old canal, Utrecht, January 2027",
    ];
    assert_all(captions, |caption| !four(|n| showing(PHOTOS[n], caption)));
    assert!(!four(|_| showing("unreadable", "Another sunset from my kitchen window")));
    assert!(four(|n| showing(PHOTOS[n], LONG)));
    assert!(
        four(|_| showing(PHOTOS[0], "")) && four(|n| showing(PHOTOS[0], ["Look", "wow", "k3j", "👀"][n]))
    );
}

#[test]
fn one_picture_under_different_captions_is_a_repeat_only_if_they_sell() {
    let adverts = ["Cheap loans here", "Nobody is refused", "Ask me how", "Paid out within the hour"];
    let replies = ["Me on Mondays", "My cat does this", "Every single meeting", "Waiting for the compiler"];
    assert!(four(|n| showing(PHOTOS[0], adverts[n])));
    assert!(!four(|n| showing(PHOTOS[0], replies[n])));
}

#[test]
fn a_blurhash_of_a_page_of_text_is_no_evidence() {
    // Ink on white, on black, on cream and on blue, a blank, and a book on a brown desk.
    let pages = [
        "L9Rp8-t7xuof00WBt7WB%Mj[ofay",
        "L45}v{t7xuof00WBt7WB%Mj[ofay",
        "L9RVj}t7xuof00WBt7WB%Mj[ofay",
        "L54qrjt7xuof00WBt7WB%Mj[ofay",
        "L0TSUAfQfQfQfQfQfQfQfQfQfQfQ",
        "UZM%ioRj01xaxtfQWBfQxaofWBWCt7j[ayay",
    ];
    let captions = ["", "Installer error on the second screen"];
    assert_all(pages, |hash| captions.iter().all(|caption| !four(|_| showing(hash, caption))));
}

#[test]
fn warning_several_people_of_one_scam_is_no_repeat() {
    let scam = format!("{LONG} https://prizes.example");
    let warnings = [
        format!("> {scam}\n\nThis is a scam, nobody should click it."),
        format!("[quote]\n{scam}\n[/quote]\nReported."),
        format!("Beware of “{scam} ” please"),
        format!("> {scam}\nThis is a scam"),
        format!(
            "> {scam}\n\nA notorious phishing trick. Kindly alert your admins, mute the sender and delete the message."
        ),
        format!("> {scam}\n\nA scam, see https://advice.example/scams"),
        "Do not join \"Silver Lantern Wealth Circle\"".to_owned(),
    ];
    assert_all(warnings, |text| !four(|_| markdown(text)));
}

#[test]
fn the_case_says_why_copies_did_not_count() {
    let why = local(&[]).case(&accused(vec![saying("Good morning!"); 4]), false).unwrap().why;
    assert!(why.contains("4 reported posts are alike, but say too little to count as repeats."), "{why}");
}
