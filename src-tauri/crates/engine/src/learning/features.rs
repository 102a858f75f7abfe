//! What the score sees of a post and its author. It knows no language and no list of words.

use crate::model::{Account, Post};
use crate::text::{self, Own, is_wide};

/// Characters read of a post, and of a profile.
pub(super) const LONGEST_TEXT: usize = 2_500;
const LONGEST_PROFILE: usize = 400;
const LONGEST_NAME: usize = 60;
const LONGEST_LINK: usize = 100;
const MOST_LINKS: usize = 5;
const SKETCH: usize = 64;

/// Each part is scaled to its own length, so that none can swamp the text however much of it there is.
pub(super) const PARTS: [Part; 4] = [Part::Text, Part::Shapes, Part::Name, Part::Profile];
/// A constant, whether it links an unusual site, whether it has pictures, and its length.
pub(super) const MEASURES: usize = 4;
const LINK_SHARE: f32 = 0.05;
const PICTURE_SHARE: f32 = 0.03;
const LENGTH_SHARE: f32 = 0.02;
/// A post of this many characters is neither long nor short.
const USUAL_LENGTH: f32 = 55.0;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Part {
    Text,
    /// What folding takes out: capitals, and the run of digits and signs.
    Shapes,
    Name,
    Profile,
}

impl Part {
    /// How much two posts that agree wholly in this part count as alike.
    pub fn share(self) -> f32 {
        match self {
            Self::Text => 1.0,
            Self::Shapes | Self::Name => 0.03,
            Self::Profile => 0.25,
        }
    }
}

/// The hashes of some terms in order, each with how often it occurs.
pub(super) type Terms = Vec<(u32, u8)>;

/// One post and its author, as numbers.
#[derive(Debug, Clone)]
pub struct Features {
    pub(super) parts: [Terms; PARTS.len()],
    pub(super) measures: [f32; MEASURES],
}

impl Features {
    /// With no post, an applicant's reason for joining stands in. `None` if there is nothing to read but a name.
    pub fn of(post: Option<&Post>, author: &Account) -> Option<Self> {
        let profile = profile_text(author);
        let written = written(post, author);
        if post.is_none() && written.trim().is_empty() && profile.is_empty() {
            return None;
        }
        let mut folded = post.map_or_else(|| fold(&written), text::comparable_post);
        let length = folded.chars().count();
        folded.truncate(start_of(&folded, LONGEST_TEXT).len());
        let links = post.map(text::links).unwrap_or_default();
        for link in links.iter().take(MOST_LINKS).map(|link| start_of(link, LONGEST_LINK).to_lowercase()) {
            if !folded.contains(&link) {
                folded = folded + " " + &link;
            }
        }
        let unusual_link = !links.is_empty() && post.is_some_and(links_an_unusual_site);
        let has_pictures = post.is_some_and(|post| !post.media.is_empty());
        Some(Self {
            parts: [
                terms(Part::Text, &folded),
                shapes(start_of(&written, LONGEST_TEXT)),
                terms(Part::Name, &name_text(author)),
                terms(Part::Profile, &profile),
            ],
            measures: measures(length, unusual_link, has_pictures),
        })
    }

    pub(super) fn text(&self) -> &Terms {
        &self.parts[Part::Text as usize]
    }

    pub(super) fn sketch(&self) -> Sketch {
        Sketch(self.text().iter().take(SKETCH).map(|(term, _)| *term).collect())
    }
}

/// The lowest hashes of a text, which are a fair sample of its terms.
#[derive(Debug, Clone, Default)]
pub(super) struct Sketch(Vec<u32>);

impl Sketch {
    /// Roughly the share of their terms that two texts have in common.
    pub fn overlap(&self, other: &Self) -> f32 {
        let (ours, theirs) = (&self.0[..], &other.0[..]);
        let (mut a, mut b, mut shared) = (0, 0, 0);
        while a < ours.len() && b < theirs.len() {
            let (left, right) = (ours[a], theirs[b]);
            a += usize::from(left <= right);
            b += usize::from(right <= left);
            shared += usize::from(left == right);
        }
        shared as f32 / (a + b - shared).max(1) as f32
    }

    pub fn bytes(&self) -> usize {
        size_of_val(&self.0[..])
    }
}

pub(super) fn written(post: Option<&Post>, author: &Account) -> String {
    post.map_or_else(|| author.sign_up.as_ref().map(|s| s.reason.clone()).unwrap_or_default(), text::plain)
}

pub(super) fn fold(plain: &str) -> String {
    text::comparable(&html_escape::encode_text(plain))
}

pub(super) fn start_of(text: &str, characters: usize) -> &str {
    text.char_indices().nth(characters).map_or(text, |(end, _)| &text[..end])
}

fn profile_text(author: &Account) -> String {
    let Some(profile) = author.profile() else { return String::new() };
    let fields = profile.fields.iter().flat_map(|field| [&field.name, &field.value]);
    let pieces = profile.links.iter().take(MOST_LINKS).chain([&profile.bio]).chain(fields);
    fold(start_of(&pieces.map(String::as_str).collect::<Vec<_>>().join(" "), LONGEST_PROFILE))
}

/// A number counts only as a number. Names are often numbered in order of arrival, which says nothing of the next.
fn name_text(author: &Account) -> String {
    let both = [&author.name[..], author.display_name.as_deref().unwrap_or_default()];
    let name = if both == ["", ""] { author.name().to_owned() } else { both.join(" ") };
    let mut name: Vec<char> = fold(start_of(&name, LONGEST_NAME)).chars().map(without_digit).collect();
    name.dedup_by(|next, last| *next == '0' && *last == '0');
    name.into_iter().collect()
}

fn without_digit(c: char) -> char {
    if c.is_numeric() { '0' } else { c }
}

fn mix(hash: u64, c: char) -> u64 {
    (hash.rotate_left(23) ^ c as u64).wrapping_mul(0x9e37_79b9_7f4a_7c15)
}

fn finish(hash: u64) -> u32 {
    ((hash ^ (hash >> 29)).wrapping_mul(0xbf58_476d_1ce4_e5b9) >> 32) as u32
}

/// Keeps a run of letters apart from the word that it spells, and one part's terms from another's.
fn seed(part: Part, kind: char) -> u64 {
    mix(part as u64 + 1, kind)
}

/// Every run of two to five characters, and every word and sign. A Chinese, Japanese or Korean character says as
/// much as a syllable, and counts as two.
pub(super) fn terms(part: Part, folded: &str) -> Terms {
    if folded.is_empty() {
        return Terms::new();
    }
    let padded: Vec<(char, bool)> =
        [' '].into_iter().chain(folded.chars()).chain([' ']).map(|c| (c, is_wide(c))).collect();
    let (padded, mut found) = (&padded[..], Vec::with_capacity(padded.len() * 5));
    let (run_seed, word_seed) = (seed(part, 'r'), seed(part, 'w'));
    let mut word = None;
    for (start, &(first, wide)) in padded.iter().enumerate() {
        let (mut hash, mut width, mut at) = (run_seed, 0, start);
        while at < padded.len() {
            width += 1 + padded[at].1 as usize;
            if width > 5 {
                break;
            }
            hash = mix(hash, padded[at].0);
            if width >= 2 {
                found.push(finish(hash));
            }
            at += 1;
        }
        if first.is_alphanumeric() && !wide {
            word = Some(mix(word.unwrap_or(word_seed), first));
        } else {
            found.extend(word.take().map(finish));
            if first != ' ' && !wide {
                found.push(finish(mix(word_seed, first)));
            }
        }
    }
    // No two telephone numbers or prices are the same, but they are written alike.
    for number in folded.split(|c: char| !c.is_numeric()).filter(|number| !number.is_empty()) {
        let mut hash = seed(part, 'n');
        for _ in number.chars().take(12) {
            hash = mix(hash, '0');
            found.push(finish(hash));
        }
    }
    counted(found)
}

/// The outline of each word: `Aaa` for "Hello", `AA!!` for "FREE!!!", `$000` for "£250".
fn shapes(written: &str) -> Terms {
    let outline = |c: char| match c {
        _ if c.is_uppercase() => 'A',
        _ if c.is_alphabetic() => 'a',
        _ if c.is_numeric() => '0',
        '¢'..='¥' | '₠'..='⃀' | '＄' | '￠'..='￦' => '$',
        _ if c.is_ascii() => c,
        _ => '*',
    };
    let shape = |word: &str| {
        let (mut hash, mut before) = (seed(Part::Shapes, 'w'), [' '; 2]);
        for c in word.chars().map(outline) {
            if c == '0' || before != [c; 2] {
                hash = mix(hash, c);
            }
            before = [before[1], c];
        }
        finish(hash)
    };
    counted(written.split_whitespace().map(shape).collect())
}

fn counted(mut found: Vec<u32>) -> Terms {
    found.sort_unstable();
    found.chunk_by(|a, b| a == b).map(|same| (same[0], same.len().min(255) as u8)).collect()
}

/// As the rules see it: not a hashtag, the community's own server or a household name, which good posts link too.
fn links_an_unusual_site(post: &Post) -> bool {
    Own::of(post, LONGEST_TEXT).destinations.iter().any(|destination| !destination.well_known)
}

fn measures(length: usize, links: bool, pictures: bool) -> [f32; MEASURES] {
    let flag = |on: bool, share: f32| if on { share.sqrt() } else { 0.0 };
    let length = ((1 + length.min(LONGEST_TEXT)) as f32 / USUAL_LENGTH).ln();
    [1.0, flag(links, LINK_SHARE), flag(pictures, PICTURE_SHARE), length * LENGTH_SHARE.sqrt()]
}
