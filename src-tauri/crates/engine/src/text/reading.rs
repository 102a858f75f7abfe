//! The one reading of a post, from which phrases, repeats and waves all start.

use super::direction::Order;
use super::fold::Folded;
use super::markup::{Page, Role, addresses_in};
use super::quotations::{self, holding};
use super::wording::SHORTCODE;
use crate::model::Post;
use regex::Captures;
use std::borrow::Cow;
use std::ops::Range;

#[derive(Debug)]
pub(super) struct Reading {
    /// Its `quoted` also has what the text itself quotes.
    pub page: Page,
    pub folded: Folded,
}

/// Something that a post links, embeds or spells out.
#[derive(Debug)]
pub(super) struct Address {
    pub text: String,
    pub is_picture: bool,
    pub quoted: bool,
}

impl Reading {
    pub fn of(post: &Post) -> Self {
        Self::new(Page::of(post))
    }

    /// Of text that has no markup.
    pub fn of_text(text: &str) -> Self {
        Self::new(Page { text: text.to_owned(), ..Page::default() })
    }

    fn new(mut page: Page) -> Self {
        page.quoted = quotations::in_text(&page.text, page.quoted);
        Self { folded: Folded::of(&page.text, Order::Shown), page }
    }

    /// What else a reader may see: the text in another direction, or with emoji in place of their codes.
    pub fn other_foldings(&self) -> Vec<Folded> {
        let source = &self.page.text;
        let mut others: Vec<Folded> =
            Order::others(source).iter().map(|order| Folded::of(source, *order)).collect();
        let blank = |code: &Captures| " ".repeat(code[0].len());
        if let Cow::Owned(text) = SHORTCODE.replace_all(&self.folded.text, blank) {
            others.push(Folded { text, from: self.folded.from.clone() });
        }
        others
    }

    /// The quotations, as stretches of a folding of this text.
    pub fn quoted_in(&self, folded: &Folded) -> Vec<Range<usize>> {
        let (mut stretches, mut before) = (Vec::<Range<usize>>::new(), None);
        if self.page.quoted.is_empty() {
            return stretches;
        }
        for (at, from) in folded.from.iter().enumerate() {
            let quotation = holding(&self.page.quoted, *from as usize);
            match stretches.last_mut() {
                Some(last) if quotation.is_some() && quotation == before => last.end = at + 1,
                _ => stretches.extend(quotation.map(|_| at..at + 1)),
            }
            before = quotation;
        }
        stretches
    }

    pub fn is_quoted(&self, in_source: usize) -> bool {
        holding(&self.page.quoted, in_source).is_some()
    }

    /// The character of the source that stands at this offset of the folded text.
    pub fn written_at(&self, at: usize) -> char {
        let from = self.folded.from[at] as usize;
        match self.page.text.as_bytes()[from] {
            byte if byte.is_ascii() => char::from(byte),
            _ => self.page.text[from..].chars().next().unwrap_or(' '),
        }
    }

    /// Where the folded text spells out an address.
    pub fn spelt_addresses(&self) -> Vec<Range<usize>> {
        let text = &self.folded.text;
        if text.is_ascii() {
            return addresses_in(text);
        }
        // Japanese follows an address with no space between.
        addresses_in(&text.replace(|c| ('\u{3000}'..='\u{9fff}').contains(&c), "   "))
    }

    /// Hashtags and mentions are left out, and so is an address that only labels a link to another.
    pub fn addresses(&self, spelt: &[Range<usize>]) -> Vec<Address> {
        let targets = || self.page.targets.iter().filter(|target| target.role != Role::Label);
        let links = targets().filter(|target| target.role == Role::Link);
        let labels: Vec<Range<usize>> = links.map(|target| target.label.clone()).collect();
        let linked = targets().map(|target| Address {
            text: target.address.clone(),
            is_picture: target.role == Role::Picture,
            quoted: self.is_quoted(target.label.start),
        });
        let unlinked = spelt.iter().filter_map(|range| {
            let from = self.folded.from[range.start] as usize;
            let as_written = |(at, c): (usize, char)| {
                if self.written_at(range.start + at).is_uppercase() { c.to_ascii_uppercase() } else { c }
            };
            holding(&labels, from).is_none().then(|| Address {
                text: self.folded.text[range.clone()].char_indices().map(as_written).collect(),
                is_picture: false,
                quoted: self.is_quoted(from),
            })
        });
        linked.chain(unlinked).collect()
    }
}
