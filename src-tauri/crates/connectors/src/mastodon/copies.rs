//! Where the server keeps its own copies of pictures, which is often another host than its own.
//!
//! Mastodon and GoToSocial build `preview_url`, `avatar_static` and `header_static` from their own storage, and
//! never from anything that an author sends. Should a fork ever do otherwise, a host that has to do with the author
//! is still not learnt: asking it would give away the moderator's address.

use super::api::Api;
use super::entities::{Profile, server_name};
use crate::http::is_loopback;
use url::Url;

/// A server has one or two. More come only from moving its files, so the oldest are dropped.
const MAX_ORIGINS: usize = 8;

impl Api {
    /// The address, if it is the server's own copy. `original` is where the author says that the file is.
    pub fn own_copy(
        &self,
        address: Option<&str>,
        author: &Profile,
        original: Option<&str>,
    ) -> Option<String> {
        let (url, base) = (Url::parse(address?).ok()?, self.http.base());
        let secure =
            url.scheme() == "https" || (url.scheme() == "http" && is_loopback(&url) && is_loopback(base));
        if !secure || !url.username().is_empty() || url.password().is_some() {
            return None;
        }
        let (origin, mut details) = (url.origin().ascii_serialization(), self.details());
        // An author who names the media host as their own must not hide a picture by that.
        if url.origin() != base.origin() && !details.picture_origins.contains(&origin) {
            if !author.is_member() && self.is_authors(&url, author, original) {
                return None;
            }
            details.picture_origins.push(origin);
            let surplus = details.picture_origins.len().saturating_sub(MAX_ORIGINS);
            details.picture_origins.drain(..surplus);
        }
        Some(url.into())
    }

    fn is_authors(&self, url: &Url, author: &Profile, original: Option<&str>) -> bool {
        let mut named = [original, author.url.as_deref()].into_iter().filter_map(|it| Url::parse(it?).ok());
        let server = server_name(author.acct.rsplit('@').next().unwrap_or_default());
        let host = url.host_str().unwrap_or_default();
        let under = |host: &str| host.ends_with(&format!(".{server}"));
        named.any(|named| named.origin() == url.origin())
            || host == server
            || (under(host) && !under(self.http.host()))
    }
}
