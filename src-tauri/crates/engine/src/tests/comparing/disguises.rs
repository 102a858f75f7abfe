//! The documented disguises, in every combination.

use super::*;
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::select;

const LATIN: [&str; 3] = ["quick jumbo prizes for wives", "exchange your gold today", "free cash here"];
const OTHER: [&str; 5] = [
    "заработок без вложений",
    "免费领取红包",
    "今すぐ無料でポイント",
    "무료 쿠폰 지급",
    "gewinne für alle größen",
];
/// What stands for a, b, c and so on.
const ALPHABETS: [&str; 4] = [
    "ᴀʙᴄᴅᴇꜰɢʜɪᴊᴋʟᴍɴᴏᴘǫʀꜱᴛᴜᴠᴡxʏᴢ",
    "аbсdеfgһіјklmnорqrѕtuvwхуz",
    "αbcdεfɠhιjкlмηoρqɾsτυvωxyz",
    "ᵃᵇᶜᵈᵉᶠᵍʰⁱʲᵏˡᵐⁿᵒᵖqʳˢᵗᵘᵛʷˣʸᶻ",
];
/// Where a run of 26 begins: plain, capital, full-width, circled, bracketed, squared, the two negatives, regional
/// indicators, and mathematical bold, bold script, bold Fraktur and monospace.
const RUNS: [char; 14] = ['a', 'A', 'ａ', 'ⓐ', 'Ⓐ', '⒜', '🄰', '🅐', '🅰', '🇦', '𝐚', '𝓪', '𝖆', '𝚊'];
const MARKS: [&str; 6] = ["", "", "\u{332}", "\u{336}", "\u{301}\u{35b}\u{316}\u{489}", "\u{20dd}"];
const PARTINGS: [&str; 12] =
    ["", "", "", " ", ".", "-", "_", "·", "🌱", "👩\u{200d}🌾", "\u{200b}", "<b></b>"];
const BLANKS: [&str; 9] =
    [" ", "   ", "\u{a0}", "\u{3164}", "\u{2800}", "\u{ffa0}", "\u{115f}", "\u{3000}", "✨"];

fn lettered(c: char, alphabet: usize) -> char {
    let Some(place) = c.is_ascii_lowercase().then(|| c as usize - 'a' as usize) else { return c };
    match RUNS.get(alphabet) {
        Some(first) => char::from_u32(*first as u32 + place as u32).unwrap(),
        None => ALPHABETS[alphabet - RUNS.len()].chars().nth(place).unwrap(),
    }
}

prop_compose! {
    /// A phrase, and the same under one to three alphabets, marks, partings, blanks and perhaps an override.
    fn disguised()(
        phrase in select([&LATIN[..], &LATIN, &OTHER].concat()),
        alphabets in vec(0..RUNS.len() + ALPHABETS.len(), 1..4),
        marks in select(&MARKS[..]), parting in select(&PARTINGS[..]), blank in select(&BLANKS[..]),
        reversed in prop::bool::weighted(0.25),
    ) -> (&'static str, String) {
        let alphabets = if phrase.is_ascii() { alphabets } else { vec![0] };
        let mut alphabets = alphabets.into_iter().cycle();
        let mut pieces = Vec::new();
        for word in phrase.split(' ') {
            for c in word.chars() {
                pieces.extend([format!("{}{marks}", lettered(c, alphabets.next().unwrap())), parting.into()]);
            }
            *pieces.last_mut().unwrap() = blank.into();
        }
        pieces.pop();
        if reversed {
            pieces.reverse();
        }
        let text = pieces.concat();
        (phrase, if reversed { format!("\u{202e}{text}\u{202c}") } else { text })
    }
}

proptest! {
    #![proptest_config(seeded(1_500))]

    #[test]
    fn no_disguise_hides_a_phrase((phrase, text) in disguised(), before in select(&["", "@bo ", "Look: ", "🎉"][..])) {
        let post = saying(&format!("{before}{text} Hurry!"));
        prop_assert!(is_suspended(&knowing(phrase), &accused([post])), "{}", text);
    }
}
