//! When two posts count as the same for the report rules. This is evidence for a suspension, so it is
//! much stricter than what groups a wave for a person to look at.

use super::blurhash::Blurhash;
use super::comparable_post;
use crate::model::Post;

/// The least text two posts must share before a difference can be put down to a random part.
const MIN_SHARED_CHARS: usize = 40;
const MAX_RANDOM_CHARS: usize = 24;
/// Comparing is quadratic in distinct posts, and no rule needs more than this to be reached.
const MAX_COMPARED: usize = 500;

/// What is compared of a post.
#[derive(Debug, Clone, PartialEq)]
pub struct Likeness {
    pub text: String,
    images: Vec<Blurhash>,
}

impl Likeness {
    pub fn of(post: &Post) -> Self {
        let images = post.media.iter().map(|media| Blurhash::parse(media.blurhash.as_deref()?));
        // One image that cannot be compared makes the set unknown.
        Self { text: comparable_post(post), images: images.collect::<Option<_>>().unwrap_or_default() }
    }

    pub fn same_as(&self, other: &Self) -> bool {
        match (self.text.is_empty(), other.text.is_empty()) {
            (false, false) => self.text == other.text || differ_by_a_random_part(&self.text, &other.text),
            (true, true) => {
                !self.images.is_empty()
                    && self.images.len() == other.images.len()
                    && self.images.iter().zip(&other.images).all(|(a, b)| a.nearly_matches(b))
            }
            _ => false,
        }
    }
}

/// One short word differs, in one place.
fn differ_by_a_random_part(a: &str, b: &str) -> bool {
    let before = a.chars().zip(b.chars()).take_while(|(a, b)| a == b).map(|(c, _)| c.len_utf8()).sum();
    let (rest_a, rest_b) = (&a[before..], &b[before..]);
    let ends = rest_a.chars().rev().zip(rest_b.chars().rev());
    let after: usize = ends.take_while(|(a, b)| a == b).map(|(c, _)| c.len_utf8()).sum();
    let shared = a[..before].chars().count() + rest_a[rest_a.len() - after..].chars().count();
    let short = |rest: &str| {
        let part = rest[..rest.len() - after].trim();
        !part.contains(' ') && part.chars().count() <= MAX_RANDOM_CHARS.min(shared / 4)
    };
    shared >= MIN_SHARED_CHARS && short(rest_a) && short(rest_b)
}

/// The most posts that are the same as any one of them. Likeness is not chained from post to post.
pub fn largest_same_group(posts: &[Likeness]) -> usize {
    let group = |centre: &Likeness| posts.iter().filter(|post| centre.same_as(post)).count().max(1);
    posts.iter().rev().take(MAX_COMPARED).map(group).max().unwrap_or(0)
}
