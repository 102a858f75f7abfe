//! Words of greeting, thanks, praise and sympathy. Many people write them alike, so they do not count
//! towards the length that a text needs before it can be part of a wave.

use super::letters::is_wide;
use crate::text;
use aho_corasick::{AhoCorasick, MatchKind};
use std::collections::HashSet;
use std::sync::LazyLock;

const WORDS: &str = "
    hello hi good morning afternoon evening night day weekend everyone everybody folks friends welcome aboard
    community glad happy merry birthday christmas holidays year anniversary congratulations congrats wishes
    hope luck thanks thank sharing appreciate appreciated helpful sorry loss condolences agree
    love lovely great nice best awesome amazing beautiful wonderful excellent fantastic brilliant favourite
    favorite really very much
    hallo guten morgen abend nacht zusammen willkommen herzlich herzlichen glückwunsch geburtstag danke dank
    vielen frohe frohes schönen schönes wochenende weihnachten
    bonjour bonsoir bonne journée année tous monde bienvenue merci beaucoup joyeux anniversaire félicitations
    hola buenos buenas días tardes noches todos bienvenido bienvenida gracias muchas feliz cumpleaños
    felicidades olá bom boa dia noite obrigado obrigada muito parabéns aniversário
    ciao buongiorno buonasera tutti grazie auguri buon compleanno goedemorgen allemaal bedankt gefeliciteerd
    привет всем доброе добрый утро день вечер спасибо большое поздравляю днём рождения";
/// These are found inside a run of text, as their scripts put no spaces round them.
const UNSPACED: &str = "
    おはよう こんにちは こんばんは おやすみなさい おやすみ ありがとう おめでとう ございます ございました よろしく
    お願いします お願いいたします おねがいします お疲れ様 おつかれさま あけまして 明けまして はじめまして 誕生日
    みなさん 皆さん 今日も 今年も 一日 大家好 早上好 晚上好 谢谢 謝謝 感谢 分享 生日 新年 快乐 快樂
    안녕하세요 감사합니다 축하합니다 여러분";

static SPACED_WORDS: LazyLock<HashSet<String>> =
    LazyLock::new(|| WORDS.split_whitespace().map(text::comparable).collect());
static UNSPACED_WORDS: LazyLock<AhoCorasick> = LazyLock::new(|| {
    let words = UNSPACED.split_whitespace().map(text::comparable);
    AhoCorasick::builder().match_kind(MatchKind::LeftmostLongest).build(words).expect("a fixed list")
});

/// How many letters of a comparable word are mere courtesy.
pub(super) fn letters_in(word: &str) -> usize {
    if !word.is_ascii() && word.contains(is_wide) {
        UNSPACED_WORDS.find_iter(word).map(|found| 2 * word[found.range()].chars().count()).sum()
    } else if SPACED_WORDS.contains(word) {
        word.len()
    } else {
        0
    }
}
