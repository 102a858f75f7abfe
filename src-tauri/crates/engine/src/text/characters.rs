//! What Unicode says of a character, and which Latin letter it passes for.

use regex::Regex;
use std::iter::once;
use std::sync::{LazyLock, OnceLock};
use unicode_normalization::UnicodeNormalization;
use unicode_normalization::char::is_combining_mark;
use unicode_script::{Script, UnicodeScript};

static INVISIBLE: LazyLock<Regex> =
    LazyLock::new(|| Regex::new(r"[\p{Cf}\p{Default_Ignorable_Code_Point}]").expect("a fixed pattern"));
/// Sorted.
static LOOK_ALIKES: &[(char, char)] = include!(concat!(env!("OUT_DIR"), "/look_alikes.rs"));
/// The look-alike tables take several searches a character, so each block of 256 is looked up once.
static BLOCKS: [OnceLock<Box<[Traits]>>; 0x1100] = [const { OnceLock::new() }; _];

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Kind {
    /// A letter or a digit.
    Letter,
    Mark,
    /// White space, or something that is drawn as it.
    Blank,
    Invisible,
    /// Punctuation and emoji.
    Symbol,
}

#[derive(Debug, Clone, Copy)]
pub(super) struct Traits {
    pub kind: Kind,
    pub script: Script,
    /// NFKC has another spelling for it.
    pub has_normal_form: bool,
    /// The Latin letter that Unicode lists as confusable with it, in this case alone.
    pub twin: Option<char>,
    /// The one form of both its cases.
    pub folded: char,
    /// Without its accents, and the Latin letter that it resembles if there is one. Several letters of an
    /// alphabet can share it.
    pub outline: char,
    pub accented: bool,
}

pub(super) fn traits(c: char) -> &'static Traits {
    let block = BLOCKS[c as usize >> 8].get_or_init(|| {
        let first = c as u32 & !0xff;
        (first..first + 256).map(|code| look_up(char::from_u32(code).unwrap_or('\0'))).collect()
    });
    &block[c as usize & 0xff]
}

fn look_up(c: char) -> Traits {
    let kind = match c {
        // Hangul fillers, the empty Braille cell and the null notehead.
        '\u{115f}' | '\u{1160}' | '\u{3164}' | '\u{ffa0}' | '\u{2800}' | '\u{1d159}' => Kind::Blank,
        _ if c.is_whitespace() => Kind::Blank,
        // The Arabic tatweel only stretches a word.
        _ if c.is_control() || c == '\u{640}' || is_invisible(c) => Kind::Invisible,
        _ if is_combining_mark(c) => Kind::Mark,
        _ if c.is_alphanumeric() && !is_ornament(c) => Kind::Letter,
        _ => Kind::Symbol,
    };
    let (script, folded) = (c.script(), either_case(c));
    let base = once(c).nfd().next().unwrap_or(c);
    let outline = match script {
        _ if c.is_ascii() || kind != Kind::Letter => folded,
        // The usual stand-in for a small capital Q.
        Script::Latin if c == 'ǫ' => 'q',
        Script::Latin => bare_twin(base).or_else(|| look_alike(base)).unwrap_or(folded),
        Script::Greek
        | Script::Cyrillic
        | Script::Armenian
        | Script::Georgian
        | Script::Coptic
        | Script::Cherokee
        | Script::Canadian_Aboriginal
        | Script::Lisu
        | Script::Tifinagh => look_alike(either_case(base)).unwrap_or(either_case(base)),
        // Katakana is hiragana in another hand.
        _ if ('ァ'..='ヶ').contains(&c) => char::from_u32(c as u32 - 0x60).unwrap_or(c),
        _ => folded,
    };
    let has_normal_form = !is_ornament(c) && !once(c).nfkc().eq(once(c));
    Traits { kind, script, has_normal_form, twin: latin_twin(c), folded, outline, accented: base != c }
}

pub(super) fn is_invisible(c: char) -> bool {
    !c.is_ascii() && INVISIBLE.is_match(c.encode_utf8(&mut [0; 4]))
}

/// NFKC would make letters of these, and join them to the word that they stand beside.
fn is_ornament(c: char) -> bool {
    matches!(c, '™' | '℠' | 'ℹ' | '㊗' | '㊙' | '🈁' | '🈂' | '🉐' | '🉑')
}

pub(super) fn either_case(c: char) -> char {
    let mut upper = c.to_uppercase();
    let upper = if upper.len() == 1 { upper.next().unwrap_or(c) } else { c };
    let lower = upper.to_lowercase().next().unwrap_or(c);
    latin_twin(lower).or_else(|| lower.to_uppercase().find_map(latin_twin)).unwrap_or(lower)
}

fn latin_twin(c: char) -> Option<char> {
    if !c.is_alphabetic() || c.is_ascii() || ('\u{3000}'..'\u{a000}').contains(&c) {
        return None;
    }
    single_letter(c, unicode_security::skeleton(c.encode_utf8(&mut [0; 4])))
}

/// Unicode spells a hook or a stroke as a mark on the plain letter.
fn bare_twin(c: char) -> Option<char> {
    if c.is_ascii() {
        return Some(c.to_ascii_lowercase());
    }
    let mut buffer = [0; 4];
    single_letter(
        c,
        unicode_security::skeleton(c.encode_utf8(&mut buffer)).filter(|c| !is_combining_mark(*c)),
    )
}

fn single_letter(of: char, mut skeleton: impl Iterator<Item = char>) -> Option<char> {
    match (skeleton.next()?, skeleton.next(), skeleton.next()) {
        // Unicode files capital I under l, and m under rn.
        ('l', None, _) if of.is_uppercase() => Some('i'),
        ('r', Some('n'), None) => Some('m'),
        (twin, None, _) if twin.is_ascii_alphabetic() => Some(twin.to_ascii_lowercase()),
        _ => None,
    }
}

fn cured(c: char) -> Option<char> {
    LOOK_ALIKES.binary_search_by_key(&c, |(fancy, _)| *fancy).ok().map(|at| LOOK_ALIKES[at].1)
}

/// Looser than Unicode's list: what the generators of fancy text use. It takes nearly every Cyrillic letter and
/// many emoji for Latin letters, so it is never asked about a whole text.
pub(super) fn look_alike(c: char) -> Option<char> {
    cured(c).filter(char::is_ascii_lowercase)
}

/// What the generators of fancy text mean by the letters that both tables read otherwise, or not at all.
pub(super) fn drawn_for(c: char) -> Option<char> {
    let pairs = [
        ('ᔕ', 's'),
        ('ᑎ', 'n'),
        ('ᑫ', 'q'),
        ('ᘔ', 'z'),
        ('ք', 'p'),
        ('ֆ', 's'),
        ('է', 't'),
        ('վ', 'y'),
        ('ղ', 'n'),
    ];
    pairs.iter().find(|(fancy, _)| *fancy == c).map(|(_, plain)| *plain)
}

/// The plain form of a small capital, or of a boxed or ringed character that NFKC leaves alone.
pub(super) fn undecorated(c: char) -> Option<char> {
    match c {
        'ꞯ' => Some('q'),
        'ʙ' | 'ɢ' | 'ʜ' | 'ɪ' | 'ʟ' | 'ɴ' | 'ʀ' | 'ʏ' | 'ꜰ' | 'ꜱ' | 'ᴀ'..='ᴢ' | '🅐'..='🅩' | '🅰'..='🆉' => {
            look_alike(c)
        }
        '⓵'..='⓿' | '❶'..='➓' => cured(c).filter(char::is_ascii_digit),
        _ => None,
    }
}

/// The letter of a regional indicator. Two of them may be a flag instead.
pub(super) fn regional_letter(c: char) -> Option<char> {
    ('🇦'..='🇿').contains(&c).then(|| char::from(b'a' + (c as u32 - '🇦' as u32) as u8))
}

/// Chinese, Japanese or Korean.
pub(crate) fn is_wide(c: char) -> bool {
    matches!(c, '\u{3005}'..='\u{3007}' | '\u{3040}'..='\u{9fff}' | '\u{ac00}'..='\u{d7af}' | '\u{20000}'..)
}

/// Its script puts no spaces between words.
pub(super) fn is_unspaced(c: char) -> bool {
    use Script::{Hangul, Khmer, Lao, Myanmar, Thai, Tibetan};
    !c.is_ascii()
        && match traits(c).script {
            Thai | Lao | Khmer | Myanmar | Tibetan => true,
            Hangul => false,
            _ => is_wide(c),
        }
}

pub(super) fn is_hangul(c: char) -> bool {
    !c.is_ascii() && traits(c).script == Script::Hangul
}

pub(super) fn is_right_to_left(c: char) -> bool {
    use Script::{Arabic, Hebrew, Nko, Syriac, Thaana};
    matches!(traits(c).script, Arabic | Hebrew | Syriac | Thaana | Nko)
}
