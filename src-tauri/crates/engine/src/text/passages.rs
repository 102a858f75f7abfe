//! The parts of a post that phrases are looked for in.

use super::characters::{Kind, traits, undecorated};
use super::direction::Order;
use super::fold::Folded;
use super::letters::{is_letter, shapes};
use super::own::warns;
use super::quotations::holding;
use super::reading::Reading;
use crate::model::Post;
use std::ops::Range;

/// Where a phrase was found, the most telling first.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Place {
    Words,
    /// The address behind a link.
    Link,
    Quotation,
    /// People describe a screenshot by copying out its words.
    PictureDescription,
}

impl Place {
    /// Whether the words are the author's own.
    pub(crate) fn is_evidence(self) -> bool {
        self <= Self::Link
    }
}

/// A comparable text, ready to be searched.
#[derive(Debug)]
pub(crate) struct Passage {
    pub(super) text: Box<str>,
    pub(super) shapes: Box<str>,
    /// Its source has marks or decorative letters.
    pub(super) decorated: bool,
    quoted: Box<[Range<usize>]>,
    place: Place,
}

impl Passage {
    pub(crate) fn all_in(post: &Post) -> Vec<Self> {
        let reading = Reading::of(post);
        let mut passages = Self::words_of(&reading);
        let linked = reading.page.targets.iter().map(|target| (&*target.address, target.label.start));
        let Folded { text, from } = &reading.folded;
        // An address that is spelt out is among the words, but for what it encodes.
        let spelt = if text.contains('%') { reading.spelt_addresses() } else { Vec::new() };
        let spelt = spelt.into_iter().map(|range| (&text[range.clone()], from[range.start] as usize));
        for (address, at) in linked.chain(spelt) {
            let place = if reading.is_quoted(at) { Place::Quotation } else { Place::Link };
            passages.push(Self { place, ..Self::of_address(address) });
        }
        for description in post.media.iter().filter_map(|media| media.description.as_deref()) {
            let described = Self::all_in_text(description).into_iter();
            passages.extend(described.map(|passage| Self { place: Place::PictureDescription, ..passage }));
        }
        passages
    }

    pub(crate) fn all_in_text(text: &str) -> Vec<Self> {
        Self::words_of(&Reading::of_text(text))
    }

    /// Quotation marks at the start of a name are an ornament, unless it warns of what is between them.
    pub(crate) fn all_in_name(name: &str) -> Vec<Self> {
        let mut reading = Reading::of_text(name);
        if name.find(is_letter).is_some_and(|first| reading.is_quoted(first)) && !warns(name) {
            reading.page.quoted.clear();
        }
        Self::words_of(&reading)
    }

    pub(crate) fn of_address(address: &str) -> Self {
        let parts = url::form_urlencoded::parse(address.as_bytes()).flat_map(<[_; 2]>::from);
        Self::of_comparable(&Folded::of(&parts.collect::<Vec<_>>().join(" "), Order::Stored).text)
    }

    pub(super) fn of_comparable(text: &str) -> Self {
        let (shapes, quoted) = (shapes(text).into(), Box::default());
        Self { text: text.into(), shapes, decorated: false, quoted, place: Place::Words }
    }

    pub(super) fn of(reading: &Reading, folded: &Folded) -> Self {
        let source = &reading.page.text;
        let decorates = |c| traits(c).kind == Kind::Mark || undecorated(c).is_some();
        Self {
            decorated: !source.is_ascii() && source.contains(decorates),
            quoted: reading.quoted_in(folded).into(),
            ..Self::of_comparable(&folded.text)
        }
    }

    fn words_of(reading: &Reading) -> Vec<Self> {
        let others = reading.other_foldings().into_iter().map(|folded| Self::of(reading, &folded));
        std::iter::once(Self::of(reading, &reading.folded)).chain(others).collect()
    }

    /// Words that run out of a quotation, or from one into the next, are not quoted.
    pub(super) fn place_of(&self, found: &Range<usize>) -> Place {
        let inside =
            holding(&self.quoted, found.start).is_some_and(|number| found.end <= self.quoted[number].end);
        if inside { self.place.max(Place::Quotation) } else { self.place }
    }
}
