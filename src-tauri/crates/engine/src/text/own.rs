//! What an author wrote and linked, without what they quote.

use super::reading::Reading;
use super::sites::Destination;
use super::substance::Substance;
use super::wording::Wording;
use crate::model::Post;

pub(crate) struct Own {
    pub wording: Wording,
    pub destinations: Vec<Destination>,
}

impl Own {
    /// Its words are read up to `letters`.
    pub(crate) fn of(post: &Post, letters: usize) -> Self {
        let reading = Reading::of(post);
        let spelt = reading.spelt_addresses();
        let wording = Wording::of(&reading, &spelt, Some(letters));
        let own =
            reading.addresses(&spelt).into_iter().filter(|address| !address.quoted || wording.only_quotes);
        let destinations = own.filter_map(|address| Destination::of(&address.text, post));
        Self { destinations: destinations.filter(|to| !to.is_in_a_directory()).collect(), wording }
    }
}

/// Whether a text without markup warns of something.
pub(crate) fn warns(text: &str) -> bool {
    Wording::of(&Reading::of_text(text), &[], None).warns()
}

/// Whether a text without markup has enough words beyond courtesies.
pub(crate) fn says_something(text: &str) -> bool {
    Wording::of(&Reading::of_text(text), &[], None).substance() > Substance::None
}
