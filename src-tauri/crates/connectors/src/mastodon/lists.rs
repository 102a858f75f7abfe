//! The server's lists, page by page.

use super::api::{ACCOUNTS, Api, PAGING, items};
use super::entities::AdminAccount;
use crate::Failure;
use crate::http::{MAX_PAGES, segment};
use anteroom_engine::model::{AccountId, SetAside};
use serde::de::DeserializeOwned;
use serde_json::Value;
use std::collections::BTreeSet;

const CURSORS: [&str; 3] = ["max_id", "min_id", "since_id"];
/// After this many pages that showed nothing, the rest of a list is left unread.
const MAX_EMPTY_PAGES: usize = 10;

/// Parameters without a value are left out.
pub(super) type Query<'a> = [(&'a str, Option<&'a str>)];

pub(super) struct Page<T> {
    pub items: Vec<T>,
    /// Of every item, the unreadable ones too, in the list's order.
    pub ids: Vec<String>,
    pub set_aside: Vec<SetAside>,
    /// The cursors in its links. GoToSocial makes them before it drops what the reader is not to see, so a page
    /// can be empty and have a next.
    pub next: Option<String>,
    pub previous: Option<String>,
}

/// As much of a list as could be read.
pub(super) struct Listing<T> {
    pub items: Vec<T>,
    /// Of every item, the unreadable ones too.
    pub ids: BTreeSet<String>,
    pub set_aside: Vec<SetAside>,
    /// It was read to its very end.
    pub whole: bool,
    /// Unless this is `Ok`, nothing may be concluded from an item's absence.
    pub end: Result<(), Failure>,
}

impl<T> Listing<T> {
    pub fn new() -> Self {
        Self { items: Vec::new(), ids: BTreeSet::new(), set_aside: Vec::new(), whole: false, end: Ok(()) }
    }

    /// Returns the cursor of the next page.
    pub fn add(&mut self, page: Page<T>) -> Option<String> {
        self.items.extend(page.items);
        self.ids.extend(page.ids);
        self.set_aside.extend(page.set_aside);
        self.whole = page.next.is_none();
        page.next
    }
}

pub(super) fn list_path(id: &AccountId, list: &str) -> String {
    format!("/api/v1/accounts/{}/{list}", segment(&id.0))
}

impl Api {
    pub async fn members(
        &self,
        status: Option<&str>,
        enough: impl FnMut(&[AdminAccount]) -> bool + Send,
    ) -> Listing<AdminAccount> {
        let query = [("origin", Some("local")), ("limit", Some("200")), ("status", status)];
        self.list(ACCOUNTS, &query, "account", enough).await
    }

    /// An account's `statuses`, `followers` or `following`.
    pub async fn listed_by<T: DeserializeOwned + Send>(
        &self,
        id: &AccountId,
        list: &str,
        enough: impl FnMut(&[T]) -> bool + Send,
    ) -> Listing<T> {
        let path = list_path(id, list);
        match list {
            "statuses" => {
                self.list(&path, &[("limit", Some("40")), ("exclude_reblogs", Some("true"))], "post", enough)
                    .await
            }
            _ => self.list(&path, &[("limit", Some("80"))], "account", enough).await,
        }
    }

    /// Reads pages until there are no more, or `enough` is content with all the items so far.
    pub async fn list<T: DeserializeOwned + Send>(
        &self,
        path: &str,
        query: &Query<'_>,
        noun: &str,
        mut enough: impl FnMut(&[T]) -> bool + Send,
    ) -> Listing<T> {
        let mut listing = Listing::new();
        listing.end = async {
            let (mut cursor, mut empty_pages) = (None::<String>, 0);
            for _ in 0..MAX_PAGES {
                let page = self.page(path, &[query, &[("max_id", cursor.as_deref())]].concat(), noun).await?;
                empty_pages += usize::from(page.ids.is_empty());
                match listing.add(page) {
                    None => return Ok(()),
                    _ if empty_pages >= MAX_EMPTY_PAGES || enough(&listing.items) => return Ok(()),
                    next if next == cursor => break,
                    next => cursor = next,
                }
            }
            Err(self.endless(path))
        }
        .await;
        listing
    }

    pub async fn page<T: DeserializeOwned>(
        &self,
        path: &str,
        query: &Query<'_>,
        noun: &str,
    ) -> Result<Page<T>, Failure> {
        let paged = query.iter().any(|(name, value)| CURSORS.contains(name) && value.is_some());
        let reply = self.ask(self.http.get(path).query(query), paged.then_some(PAGING)).await?;
        let reply =
            reply.ok_or_else(|| Failure::Refused(format!("{} has no list at {path}", self.http.host())))?;
        let list: Vec<Value> = reply.json()?;
        let (links, mut set_aside) = (reply.header("link").unwrap_or_default(), Vec::new());
        Ok(Page {
            items: items(&list, noun, &mut set_aside),
            ids: list.iter().filter_map(|item| item["id"].as_str()).map(str::to_owned).collect(),
            set_aside,
            next: cursor(links, "next", "max_id"),
            previous: cursor(links, "prev", "min_id"),
        })
    }

    pub fn endless(&self, path: &str) -> Failure {
        Failure::Unsure(format!(
            "the list at {}{path} did not end within {MAX_PAGES} pages",
            self.http.host()
        ))
    }
}

/// Only the cursor is taken from a link. Its host may be another, and the token must not follow it.
fn cursor(header: &str, relation: &str, name: &str) -> Option<String> {
    let mut links = header.split('<').filter_map(|link| link.split_once('>'));
    let (address, _) = links.find(|(_, rel)| rel.replace('"', "").contains(&format!("rel={relation}")))?;
    let mut query = url::form_urlencoded::parse(address.split_once('?')?.1.as_bytes());
    query.find(|(key, _)| key == name).map(|(_, cursor)| cursor.into_owned())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_next_cursor_is_found_wherever_it_stands() {
        let next_cursor = |header: &str| cursor(header, "next", "max_id");
        let prev = r#"<https://a.example/x?min_id=9>; rel="prev""#;
        let next = r#"<https://b.example/x?limit=2&max_id=%2F%40fern,a>; rel="next""#;
        assert_eq!(next_cursor(&format!("{prev}, {next}")).as_deref(), Some("/@fern,a"));
        assert_eq!(next_cursor(&format!("{next}, {prev}")).as_deref(), Some("/@fern,a"));
        assert_eq!(next_cursor(prev), None);
    }
}
