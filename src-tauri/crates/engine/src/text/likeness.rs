//! When two posts count as the same for the report rules. This is evidence for a suspension, so it is
//! much stricter than what groups a wave for a person to look at.

use super::blurhash::Blurhash;
use super::reading::Reading;
use super::sites::Destination;
use super::substance::{MIN_TO_SELL, Substance};
use super::wording::Wording;
use crate::model::Post;
use std::collections::BTreeSet;

/// Comparing is quadratic in distinct posts, and no rule needs more than this to be reached.
const MAX_COMPARED: usize = 500;
/// Words around a link that are this short are only its wrapping.
const MAX_WRAPPING: usize = 60;

/// What is compared of a post.
#[derive(Debug, Clone, PartialEq)]
pub struct Likeness {
    pub text: String,
    wording: Wording,
    /// Each link's page, without its referral codes.
    pages: BTreeSet<String>,
    /// The pages of unusual sites that its author links, as above and without any part that looks generated.
    unusual_pages: BTreeSet<String>,
    without_codes: BTreeSet<String>,
    /// The addresses of pictures in its text.
    embedded: BTreeSet<String>,
    /// `None` for one that cannot be compared.
    images: Vec<Option<Blurhash>>,
    /// The post that it quotes, and its poll's options.
    subject: (Option<String>, Vec<String>),
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
enum Pictures {
    None,
    Same,
    /// They may be the same, and a blurhash cannot say.
    Unknown,
    Different,
}

impl Likeness {
    pub fn of(post: &Post) -> Self {
        let reading = Reading::of(post);
        let spelt = reading.spelt_addresses();
        let details = post.details();
        let mut likeness = Self {
            subject: (details.quote.map(|quote| quote.url.unwrap_or(quote.text)), details.poll),
            text: reading.folded.text.clone(),
            wording: Wording::of(&reading, &spelt, None),
            pages: BTreeSet::new(),
            unusual_pages: BTreeSet::new(),
            without_codes: BTreeSet::new(),
            embedded: BTreeSet::new(),
            images: post.media.iter().map(|media| Blurhash::parse(media.blurhash.as_deref()?)).collect(),
        };
        for address in reading.addresses(&spelt) {
            let destination = Destination::of(&address.text, post);
            let own = !address.quoted || likeness.wording.only_quotes;
            match destination {
                _ if address.is_picture => likeness.embedded.insert(address.text),
                Some(to) if to.is_picture() => {
                    likeness.unusual_pages.extend((own && to.is_unusual()).then(|| to.page()));
                    likeness.embedded.insert(address.text)
                }
                Some(to) if own && to.is_unusual() => {
                    likeness.without_codes.insert(to.page_without_codes());
                    likeness.unusual_pages.insert(to.page());
                    likeness.pages.insert(to.page())
                }
                _ => likeness.pages.insert(address.text),
            };
        }
        likeness
    }

    /// Whether one is a copy of the other, however little it says.
    pub fn same_as(&self, other: &Self) -> bool {
        match (self.text.is_empty(), other.text.is_empty()) {
            (true, true) => self.pictures(other) == Pictures::Same,
            _ if self == other || self.repeats(other) => true,
            _ => {
                let same_words =
                    || self.wording.size() > 0 && self.wording.shared_with(&other.wording).is_some();
                self.pages == other.pages
                    && self.pictures(other) != Pictures::Different
                    && (self.text == other.text || same_words())
            }
        }
    }

    /// Whether they are the same, and what they share says something.
    fn repeats(&self, other: &Self) -> bool {
        let both = |test: fn(&Wording) -> bool| test(&self.wording) && test(&other.wording);
        let either = |test: fn(&Wording) -> bool| test(&self.wording) || test(&other.wording);
        // Whoever warns several people of one scam says much the same to each.
        if either(|words| words.quotes() && words.warns()) {
            return false;
        }
        let sells = |words: &Wording| words.selling_words() >= MIN_TO_SELL;
        let throwaway_links = || both(sells) && !self.without_codes.is_disjoint(&other.without_codes);
        let pictures = self.pictures(other);
        let same_site = !self.unusual_pages.is_disjoint(&other.unusual_pages);
        let needed = match pictures {
            // People make one remark on many posts, and ask one question of many things. An advert stays one.
            _ if self.subject != other.subject && !both(sells) && !same_site => return false,
            Pictures::Different => Substance::BeyondACaption,
            Pictures::Unknown if !same_site => Substance::BeyondACaption,
            _ if self.pages != other.pages && throwaway_links() => Substance::Some,
            _ if self.pages != other.pages => Substance::BeyondALabel,
            _ if same_site || pictures == Pictures::Same => Substance::None,
            _ if self.wording.quotes() => Substance::BeyondALabel,
            _ => Substance::Some,
        };
        // People answer many things with one favourite picture, so its captions must show it to be a flyer.
        let flyer =
            || pictures == Pictures::Same && (either(sells) || both(|words| words.selling_words() > 0));
        let only_wrapped = needed == Substance::None
            && (both(Wording::says_nothing)
                || (same_site && both(|words| words.size() <= MAX_WRAPPING))
                || flyer());
        only_wrapped || self.wording.shared_with(&other.wording).is_some_and(|shared| shared >= needed)
    }

    fn pictures(&self, other: &Self) -> Pictures {
        let pairs = || self.images.iter().zip(&other.images).map(|(a, b)| a.as_ref().zip(b.as_ref()));
        if self.embedded != other.embedded
            || self.images.len() != other.images.len()
            || pairs().flatten().any(|(a, b)| !a.nearly_matches(b))
        {
            Pictures::Different
        } else if self.images.is_empty() {
            Pictures::None
        } else if pairs().flatten().any(|(a, b)| a.is_distinctive() && b.is_distinctive()) {
            Pictures::Same
        } else {
            Pictures::Unknown
        }
    }
}

fn largest_group(posts: &[Likeness], same: fn(&Likeness, &Likeness) -> bool) -> usize {
    let group = |centre: &Likeness| posts.iter().filter(|post| same(centre, post)).count().max(1);
    let mut largest = 0;
    for centre in posts.iter().rev().take(MAX_COMPARED) {
        largest = largest.max(group(centre));
        if largest == posts.len() {
            break;
        }
    }
    largest
}

/// The most posts that repeat any one of them, where what they share says something. Likeness is not chained
/// from post to post.
pub fn largest_same_group(posts: &[Likeness]) -> usize {
    largest_group(posts, Likeness::repeats)
}

/// The same, however little they say.
pub(crate) fn most_copies(posts: &[Likeness]) -> usize {
    largest_group(posts, Likeness::same_as)
}
