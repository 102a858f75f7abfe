//! What a post leaves behind to be recognised by. Traces and their keys are stored, so a change to how either
//! is made needs the store to read its posts again.

use super::letters::{self, Runs};
use super::{hash, mix, sites};
use crate::model::Post;
use crate::text::Own;
use crate::text::blurhash::Blurhash;
use serde::{Deserialize, Serialize};
use ts_rs::TS;

const MAX_IMAGES: usize = 4;
const IMAGE_KEYS: u64 = 8;
const BITS_PER_IMAGE_KEY: u64 = 14;

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize, TS)]
#[serde(rename_all = "snake_case")]
pub enum TraceKind {
    Text,
    Link,
    Image,
}

#[derive(Debug, Clone, PartialEq)]
pub struct Trace {
    pub kind: TraceKind,
    /// The text's letters, the site's name, or the blurhash.
    pub bytes: Vec<u8>,
}

#[derive(Debug, Clone, PartialEq)]
pub struct Found {
    pub trace: Trace,
    /// For a link, a code for the page on that site. Otherwise 0.
    pub page: i64,
}

impl Trace {
    pub fn all_in(post: &Post) -> Vec<Found> {
        let found = |kind, bytes, page| Found { trace: Trace { kind, bytes }, page };
        let Own { wording, destinations } = Own::of(post, letters::MAX_LETTERS);
        let links = sites::among(destinations);
        let shares_a_page = links.well_known && links.rare.is_empty();
        let text = letters::of(&wording, shares_a_page).map(|letters| found(TraceKind::Text, letters, 0));
        let sites = links.rare.into_iter().map(|(site, page)| found(TraceKind::Link, site.into(), page));
        let images = (post.media.iter().filter_map(|media| media.blurhash.as_deref()))
            .filter(|hash| Blurhash::parse(hash).is_some_and(|image| image.is_distinctive()))
            .map(|hash| found(TraceKind::Image, hash.into(), 0));
        text.into_iter().chain(sites).chain(images.take(MAX_IMAGES)).collect()
    }

    /// Traces that resemble each other very likely share a key, and equal ones always do.
    pub fn keys(&self) -> Vec<i64> {
        let near = match self.kind {
            TraceKind::Text => letters::keys(&self.bytes),
            TraceKind::Link => Vec::new(),
            TraceKind::Image => self.image().map(|image| image_keys(&image)).unwrap_or_default(),
        };
        // 48 bits, which SQLite stores in six bytes. A clash only costs a comparison.
        near.into_iter()
            .chain([hash(self.kind as u64, &self.bytes)])
            .map(|key| (key << 16) as i64 >> 16)
            .collect()
    }

    /// Whether this trace would join the group that has that example.
    pub fn resembles(&self, example: &Self) -> bool {
        self.first_resembled(std::iter::once(((), example))).is_some()
    }

    pub(super) fn first_resembled<'a, G>(&self, examples: impl Iterator<Item = (G, &'a Trace)>) -> Option<G> {
        let mut runs = None;
        let mut resembles = |example: &Trace| match self.kind {
            TraceKind::Text => runs.get_or_insert_with(|| Runs::of(&self.bytes)).resemble(&example.bytes),
            TraceKind::Link => false,
            TraceKind::Image => self.image().zip(example.image()).is_some_and(|(a, b)| a.nearly_matches(&b)),
        };
        let mut examples = examples.filter(|(_, example)| example.kind == self.kind);
        examples.find(|(_, example)| *example == self || resembles(example)).map(|(group, _)| group)
    }

    fn image(&self) -> Option<Blurhash> {
        Blurhash::parse(str::from_utf8(&self.bytes).ok()?)
    }
}

/// Each key is a coarse colour, and the side on which the detail falls of some fixed random planes.
fn image_keys(image: &Blurhash) -> Vec<u64> {
    let key = |number: u64| {
        let sides = (0..BITS_PER_IMAGE_KEY).fold(number, |sides, bit| {
            let plane = mix((number << 8 | bit) + 1);
            // The red, green and blue of a component lean the same way, as light and shade move all three.
            let lean = |(at, x): (usize, &f32)| if plane >> (at / 3 % 64) & 1 == 1 { *x } else { -*x };
            sides << 1 | u64::from(image.detail.iter().enumerate().map(lean).sum::<f32>() > 0.0)
        });
        // The grid shifts from key to key, so that no edge parts two close colours in all of them.
        hash(sides, &image.colour.map(|level| ((u64::from(level) + number * 8) / 64) as u8))
    };
    (0..IMAGE_KEYS).map(key).collect()
}
