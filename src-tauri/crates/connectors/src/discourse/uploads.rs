//! Where the forum keeps its uploads.
//!
//! An author can write any picture's address, and the attributes that mark an upload too. So a store on another host
//! is learnt only from the forum's own icons. It is known by its folder, since others may have a bucket on that host.

use super::api::Forum;
use super::cooked::pictures;
use super::pull::{HOUR, Round};
use crate::Failure;
use serde_json::Value;
use std::collections::BTreeSet;
use std::sync::{MutexGuard, PoisonError};
use url::Url;

const STORES_EVERY: i64 = 24 * HOUR;
const ICONS: [&str; 5] =
    ["favicon_url", "apple_touch_icon_url", "logo_url", "logo_small_url", "mobile_logo_url"];

impl Forum {
    /// Each ends in a slash.
    pub fn stores(&self) -> MutexGuard<'_, Vec<String>> {
        self.upload_stores.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// The whole address, if it is one of the forum's uploads.
    pub fn own_upload(&self, address: &str) -> Option<String> {
        let url = String::from(self.http.base().join(address).ok()?);
        // A store may decode these after the folder has been compared.
        let climbs = ["%2f", "%5c"].iter().any(|slash| url.to_lowercase().contains(slash));
        let own = url.starts_with(self.http.url("/uploads/").as_str())
            || self.stores().iter().any(|store| url.starts_with(store));
        (own && !climbs).then_some(url)
    }

    fn store_of(&self, icon: &str) -> Option<String> {
        let url = self.http.base().join(icon).ok()?;
        let (store, _) =
            ["/optimized/", "/original/"].iter().find_map(|kind| url.as_str().split_once(kind))?;
        Some(format!("{store}/"))
    }
}

pub(super) fn origins(stores: &[String]) -> Vec<String> {
    let origins =
        stores.iter().filter_map(|store| Some(Url::parse(store).ok()?.origin().ascii_serialization()));
    BTreeSet::from_iter(origins).into_iter().collect()
}

impl Round<'_> {
    fn has_picture_elsewhere(&self) -> bool {
        let mut shown =
            self.facts.posts.values().filter_map(|post| post.cooked.as_deref()).flat_map(pictures);
        shown.any(|address| self.forum.own_upload(&address).is_none())
    }

    /// Only once a post has a picture that lies elsewhere.
    pub async fn read_upload_stores(&mut self) -> Result<(), Failure> {
        if !self.is_wanted("upload stores", STORES_EVERY) || !self.has_picture_elsewhere() {
            return Ok(());
        }
        let read = self.forum.get::<Value>("/site/basic-info.json", &[]).await;
        if let Some(about) = self.noted("upload stores", read)? {
            let stores = ICONS.iter().filter_map(|icon| self.forum.store_of(about[icon].as_str()?));
            *self.forum.stores() = BTreeSet::from_iter(stores).into_iter().collect();
        }
        Ok(())
    }
}
