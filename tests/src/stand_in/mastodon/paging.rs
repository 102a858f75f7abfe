//! Pages of a list, with their `Link` header.

use super::routes::Answer;
use super::world::World;
use crate::stand_in::{Request, Response};
use serde_json::Value;

pub const CURSORS: [&str; 3] = ["max_id", "min_id", "since_id"];

/// Whether `cursor` stands after `other` in its list. Names run upwards, and ids downwards.
fn comes_after(cursor: &str, other: &str) -> bool {
    if other.starts_with('/') { cursor > other } else { (cursor.len(), cursor) < (other.len(), other) }
}

pub fn newest_first(items: impl Iterator<Item = (String, usize)>) -> Vec<(String, usize)> {
    let mut items: Vec<_> = items.collect();
    items.sort_by(|(a, _), (b, _)| (b.len(), b).cmp(&(a.len(), a)));
    items
}

impl World {
    /// One page of `items`, each a cursor and a record's place, given in the list's order. `sizes` are the usual
    /// and the largest page.
    pub fn page(
        &self,
        request: &Request,
        items: Vec<(String, usize)>,
        sizes: (usize, usize),
        render: fn(&Self, usize) -> Value,
    ) -> Answer {
        self.thinned_page(request, items, sizes, |place| Some(render(self, place)))
    }

    /// The same, where some records are dropped after the page and its links have been made.
    pub fn thinned_page(
        &self,
        request: &Request,
        mut items: Vec<(String, usize)>,
        sizes: (usize, usize),
        render: impl Fn(usize) -> Option<Value>,
    ) -> Answer {
        let asked = request.param("limit").and_then(|limit| limit.parse().ok());
        let size = asked.unwrap_or(sizes.0).min(sizes.1).min(self.page_size);
        let [max, min, since] = CURSORS.map(|cursor| request.param(cursor));
        items.retain(|(cursor, _)| {
            max.as_ref().is_none_or(|max| comes_after(cursor, max))
                && min.as_ref().or(since.as_ref()).is_none_or(|min| comes_after(min, cursor))
        });
        // `min_id` gives the page next to it, and `since_id` the newest.
        let skipped = if min.is_some() { items.len().saturating_sub(size) } else { 0 };
        let page: Vec<_> = items.iter().skip(skipped).take(size).collect();
        let response = Response::json(200, page.iter().filter_map(|(_, place)| render(*place)).collect());
        let (Some((first, _)), Some((last, _))) = (page.first(), page.last()) else { return Ok(response) };
        let link = |name, cursor: &str, rel| {
            let mut url = url::Url::parse(&format!("{}{}", self.link_origin, request.path)).unwrap();
            let kept = request.query.iter().filter(|(key, _)| !CURSORS.contains(&key.as_str()));
            url.query_pairs_mut().extend_pairs(kept).append_pair(name, cursor);
            format!("<{url}>; rel=\"{rel}\"")
        };
        // GoToSocial offers a next page until one is empty.
        let next = (self.is_gotosocial() || page.len() == size).then(|| link("max_id", last, "next"));
        let links: Vec<_> = next.into_iter().chain([link("min_id", first, "prev")]).collect();
        Ok(response.with_header("link", links.join(", ")))
    }
}
