//! What it can tell apart: other scripts, what folding takes out, names and profiles.

use super::{advert, question};
use anteroom_engine::learning::{Features, Learner, Lessons};
use anteroom_engine::model::{Account, CommunityId, Label, Post, Profile, SignUp};

type Example = (Account, Option<Post>);

fn by(name: &str, content: &str) -> Example {
    (Account::new(name), Some(Post { content: content.into(), ..Post::default() }))
}

fn learnt(spam: impl IntoIterator<Item = Example>, good: impl IntoIterator<Item = Example>) -> Learner {
    let mut lessons = Lessons::for_community(CommunityId(1));
    let spam = spam.into_iter().map(|example| (example, Label::Spam));
    for ((author, post), label) in spam.chain(good.into_iter().map(|example| (example, Label::Ok))) {
        lessons.add(CommunityId(1), &author, post.as_ref(), label, None);
    }
    Learner::of(lessons)
}

fn score(learner: &Learner, (author, post): &Example) -> f64 {
    learner.score(Features::of(post.as_ref(), author).as_slice()).unwrap().spam_score
}

fn numbered<'a>(from: usize, texts: impl IntoIterator<Item = &'a str>) -> Vec<Example> {
    texts.into_iter().zip(from..).map(|(text, n)| by(&format!("user{n}"), text)).collect()
}

/// Spam, and then good messages. None has a link or a number to give it away.
const MESSAGES: [[&str; 2]; 4] = [
    [
        "恭喜您获得大奖，请立即联系客服领取|本店新品全场优惠，欢迎进店咨询|无抵押快速贷款，当天到账，详情咨询客服|\
         会员专享优惠，免费领取精美礼品|急需贷款请联系客服，快速到账|恭喜获得免费礼品，欢迎领取",
        "今天晚上我们一起去吃饭吧|我已经到家了，你早点休息|明天可能下雨，记得带伞|妈妈说周末回老家看看|这本书我还没有看完呢|\
         会议改到下午了，别迟到|你昨天说的那部电影叫什么|孩子今天有点发烧，我请假了|路上堵车，我晚一点到|钥匙放在门口的桌子上|\
         我们下周去爬山怎么样|作业写完了吗，借我看看|猫又把杯子打翻了|谢谢你帮我搬家，改天请你吃饭|这几天天气真不错|\
         火车票我已经买好了|你明天晚上有空一起看电影吗|我今天有点累，早点回家了|周末记得给妈妈打电话",
    ],
    [
        "مبروك لقد ربحت جائزة كبرى اتصل الآن لاستلامها|عرض خاص خصم كبير على جميع المنتجات اطلب الآن|\
         قروض سريعة بدون ضمان تواصل معنا فورا|اشترك الآن واربح هدية مجانية مع كل طلب|خصومات خاصة وهدايا مجانية اطلبها فورا|\
         اربح الجائزة الكبرى واشترك معنا",
        "وصلت إلى البيت قبل قليل|هل نلتقي غدا بعد العمل|أمي تسأل عنك وتسلم عليك|نسيت المفتاح على الطاولة|الجو جميل هذا الصباح|\
         تأخرت بسبب الزحام في الطريق|قرأت الكتاب الذي أعطيتني|سنزور جدتي يوم الجمعة|الأولاد ناموا مبكرا الليلة|\
         شكرا على مساعدتك أمس|ماذا تريد أن نطبخ للعشاء|الاجتماع تأجل إلى المساء|القطة كسرت الكوب مرة أخرى|\
         أشعر ببعض التعب اليوم|متى يبدأ الدرس غدا|اشتريت الخبز والحليب|سأتأخر عن العشاء في البيت الليلة|هل قرأت الدرس أمس|\
         نلتقي يوم الجمعة عند أمي",
    ],
    [
        "Tebrikler, büyük ödülü kazandınız, hemen arayın|Tüm ürünlerde dev indirim kampanyası başladı|\
         Kefilsiz kredi fırsatı için hemen başvurun|Üyelere özel bedava hediye fırsatını kaçırmayın|\
         İNDİRİMLİ ÜRÜNLERİ KAÇIRMAYIN, HEMEN BAŞVURUN|Kampanyaya özel hediyeler kazanın",
        "Eve yeni geldim, sen neredesin|Yarın işten sonra buluşalım mı|Annem sana selam söyledi|Anahtarı masada unutmuşum|\
         Bu sabah hava çok güzel|Trafik yüzünden biraz gecikeceğim|Verdiğin kitabı dün bitirdim|Cuma günü dedeme gideceğiz|\
         Çocuklar bu akşam erken uyudu|Dünkü yardımın için sağ ol|Akşama ne pişirelim|Toplantı öğleden sonraya kaldı|\
         Kedi yine bardağı devirdi|Bugün biraz yorgunum|Ders yarın kaçta başlıyor|Ekmekle süt aldım|\
         Bu akşam eve biraz geç geleceğim|Kitabı masada mı unuttun|Yarın anneme gidelim mi",
    ],
    [
        "ยินดีด้วยคุณได้รับรางวัลใหญ่ติดต่อรับทันที|โปรโมชั่นพิเศษลดราคาสินค้าทุกชิ้น|เงินกู้ด่วนอนุมัติไวสมัครทันที|\
         สมัครสมาชิกรับของขวัญฟรี|สินค้าราคาพิเศษสำหรับสมาชิก|สมัครด่วนรับรางวัลฟรีทันที",
        "ถึงบ้านแล้วนะ|พรุ่งนี้เจอกันหลังเลิกงานไหม|แม่ฝากความคิดถึงมาด้วย|ลืมกุญแจไว้บนโต๊ะ|เช้านี้อากาศดีมาก|รถติดคงไปช้าหน่อย|\
         อ่านหนังสือจบแล้ว|วันศุกร์จะไปเยี่ยมยาย|ลูกหลับไปแล้ว|ขอบใจที่ช่วยเมื่อวาน|เย็นนี้กินอะไรดี|ประชุมเลื่อนไปตอนบ่าย|\
         แมวทำแก้วแตกอีกแล้ว|วันนี้เหนื่อยนิดหน่อย|พรุ่งนี้เรียนกี่โมง|ซื้อขนมปังกับนมมาแล้ว|เย็นนี้จะกลับบ้านช้าหน่อยนะ|\
         ลืมหนังสือไว้ที่บ้านแม่|พรุ่งนี้ไปกินข้าวกันไหม",
    ],
];

#[test]
fn four_spam_messages_among_twenty_are_enough_in_any_script() {
    for [spam, good] in MESSAGES {
        let (spam, good) = (numbered(0, spam.split('|')), numbered(10, good.split('|')));
        let learner = learnt(spam[..4].to_vec(), good[..16].to_vec());
        let highest_good = good[16..].iter().map(|new| score(&learner, new)).fold(0.0, f64::max);
        for new in &spam[4..] {
            let text = &new.1.as_ref().unwrap().content;
            assert!(score(&learner, new) > highest_good, "{text}");
            let words = learner.heaviest_words(new.1.as_ref(), &new.0);
            assert!(words[0].1 == Label::Spam && words[0].0.len() < text.len(), "{words:?}");
            assert!(words.iter().all(|(word, _)| text.contains(word)), "{words:?}");
        }
    }
}

#[test]
fn capitals_and_the_form_of_a_number_count_though_folding_hides_them() {
    let each = |text: &dyn Fn(usize) -> String, from| {
        numbered(from, (0..12).map(text).collect::<Vec<_>>().iter().map(String::as_str))
    };
    let shouting = learnt(each(&|n| question(n).to_uppercase(), 0), each(&question, 20));
    assert!(
        score(&shouting, &by("a", "WHERE DO SLUGS HIDE"))
            > score(&shouting, &by("a", "Where do slugs hide")) + 0.1
    );
    let numbers =
        learnt(each(&|n| format!("ring {}", 11_111_111_111 + n), 0), each(&|n| format!("ring {n}"), 20));
    assert!(
        score(&numbers, &by("a", "ring 98765987659")) > score(&numbers, &by("a", "ring 9 8 7 6 5 9")) + 0.1
    );
}

#[test]
fn a_disguise_changes_little() {
    let learner = learnt(
        (0..12).map(|n| by(&format!("s{n}"), &advert(n))),
        (0..12).map(|n| by(&format!("g{n}"), &question(n))),
    );
    let [plain, disguised] = ["Cheap watches, order now", "Сhеар wa\u{200b}tches, ｏｒｄｅｒ now"]
        .map(|text| score(&learner, &by("a", text)));
    assert!(plain > 0.6 && (plain - disguised).abs() < 0.05, "{plain} {disguised}");
}

#[test]
fn a_name_counts_a_little_and_its_number_not_at_all() {
    let learner = learnt(
        (0..12).map(|n| by(&format!("deals{}", 100 + n), &advert(n))),
        (0..12).map(|n| by(&format!("gardener{}", 900 + n), &question(n))),
    );
    let named = |name| score(&learner, &by(name, &question(13)));
    assert_eq!(named("user101"), named("user9012"));
    assert!(named("gardener1") < named("deals1") && named("deals1") < 0.2);
}

#[test]
fn a_profile_or_a_reason_for_joining_is_enough_to_go_by() {
    let with_bio = |name: String, bio| {
        let (mut example, mut profile) = (by(&name, "Hello"), Profile::default());
        profile.bio = bio;
        example.0.set_profile(&profile);
        example
    };
    let applying = |name: String, reason| {
        (Account { sign_up: Some(SignUp { pending: true, reason }), ..Account::new(name) }, None)
    };
    for example in [&with_bio as &dyn Fn(String, String) -> Example, &applying] {
        let all = |text: fn(usize) -> String| (0..12).map(move |n| example(format!("a{n}"), text(n)));
        let learner = learnt(all(advert), all(question));
        let [spam, good] = [advert(13), question(13)].map(|text| score(&learner, &example("b".into(), text)));
        assert!(spam > 0.7 && good < 0.3, "{spam} {good}");
    }
}
