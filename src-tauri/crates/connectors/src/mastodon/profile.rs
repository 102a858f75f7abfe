//! What an account says of itself.

use super::api::Api;
use super::entities::{AdminAccount, Profile};
use super::facts::Facts;
use super::words::{as_post, plain_text};
use anteroom_engine::model::{self, ProfileField};
use anteroom_engine::text::links;
use serde_json::Value;
use std::collections::BTreeSet;

/// What the two servers give for an account that has no picture.
const PLACEHOLDERS: [&str; 2] = ["/original/missing.png", "/assets/default_"];

impl Api {
    fn profile_of(&self, account: &Profile) -> model::Profile {
        let text = |value: &Value| value.as_str().unwrap_or_default().to_owned();
        let (bio, fields) = (text(&account.note), account.fields.as_array().map_or(&[][..], Vec::as_slice));
        let picture = |address: &Value| {
            let own = address.as_str().filter(|it| !PLACEHOLDERS.iter().any(|stock| it.contains(stock)));
            self.own_copy(own, account, None)
        };
        let field = |field: &Value| {
            let mut read = ProfileField::new(text(&field["name"]), plain_text(&text(&field["value"])));
            read.verified = field["verified_at"].is_string();
            read
        };
        let markup = fields.iter().map(|field| text(&field["value"])).chain([bio.clone()]);
        let links: BTreeSet<String> = markup.flat_map(|html| links(&as_post(&html))).collect();

        let mut profile = model::Profile::default();
        (profile.bio, profile.links) = (plain_text(&bio), links.into_iter().collect());
        profile.fields = fields.iter().map(field).collect();
        (profile.avatar, profile.header) = (picture(&account.avatar_static), picture(&account.header_static));
        // A count that is hidden comes as -1.
        profile.posts = account.statuses_count.and_then(|count| count.try_into().ok());
        (profile.followers, profile.following) =
            (account.followers_count.as_u64(), account.following_count.as_u64());
        profile.bot = account.bot == Some(true);
        profile.moved_to = account.moved["acct"].as_str().map(str::to_owned);
        profile
    }
}

impl Facts<'_> {
    /// A suspended account's profile is blank. That marks the words that were kept as gone, and replaces nothing else.
    pub fn keep_profile(&mut self, admin: &AdminAccount) {
        let had_words = || {
            let stored = self.cached.accounts.get(&admin.id).and_then(model::Account::profile);
            stored.is_some_and(|profile| profile.has_words())
        };
        if !admin.is_suspended() || had_words() {
            let profile = self.api.profile_of(&admin.account);
            self.account_mut(&admin.id).set_profile(&profile);
        }
    }
}
