//! What an account says of itself. A user card, which is read anyway, has all of it but a bio's links and its end.

use super::api::Forum;
use super::facts::account_id;
use super::pull::{HOUR, Round};
use crate::Failure;
use crate::http::segment;
use anteroom_engine::model::{Format, Post, Profile, ProfileField};
use anteroom_engine::text::{links, plain};
use serde_json::Value;
use std::collections::BTreeSet;

const PROFILE_EVERY: i64 = 24 * HOUR;
/// One of the sizes that a forum keeps by default.
const AVATAR_SIZE: &str = "144";

impl Forum {
    /// From a card or a whole profile.
    fn profile_of(&self, user: &Value) -> Profile {
        let text = |name: &str| user[name].as_str().filter(|text| !text.is_empty());
        let (content, format) = match text("bio_raw") {
            Some(raw) => (raw.into(), Format::Markdown),
            None => (text("bio_excerpt").unwrap_or_default().into(), Format::Html),
        };
        let bio = Post { content, format, ..Post::default() };
        let fields = [("Website", "website"), ("Location", "location")].into_iter();
        let mut profile = Profile::default();
        profile.bio = plain(&bio);
        profile.links = links(&Post { link: text("website").map(Into::into), ..bio }).into_iter().collect();
        profile.fields = fields.filter_map(|(name, key)| Some(ProfileField::new(name, text(key)?))).collect();
        profile.avatar = text("avatar_template").and_then(|template| self.avatar(template));
        profile.header = text("card_background_upload_url").and_then(|address| self.own_upload(address));
        profile.posts = user["post_count"].as_u64();
        profile
    }

    /// The forum serves every uploaded avatar itself, whichever cache it names. A letter on a colour is none.
    fn avatar(&self, template: &str) -> Option<String> {
        let (_, path) = template.split_once("/user_avatar/")?;
        self.link(&format!("/user_avatar/{}", path.replace("{size}", AVATAR_SIZE)))
    }
}

impl Round<'_> {
    /// Those who are in a case, or about to be.
    fn under_review(&self) -> BTreeSet<i64> {
        let items = self.facts.items.values().filter(|item| item.is_pending());
        let stored =
            self.watched.dossiers.iter().filter(|dossier| {
                dossier.open_reports().next().is_some() || dossier.account.awaits_admission()
            });
        (self.in_cases().into_iter().map(|(author, ..)| author))
            .chain(items.filter_map(|item| item.author().or(item.user_id)))
            .chain(stored.filter_map(|dossier| dossier.account.id.0.parse().ok()))
            .collect()
    }

    /// It makes no call, so even a pull that is cut short keeps them.
    pub fn keep_cards(&mut self) {
        for id in self.under_review() {
            let Some(card) = self.facts.cards.remove(&id) else { continue };
            let cached = self.facts.cache.accounts.get(&account_id(id));
            let profile = self.forum.profile_of(&card);
            if profile.bio.is_empty() {
                self.mark_read(&format!("profile {id}"));
            } else if cached.is_some_and(|account| account.profile().is_some()) {
                continue;
            }
            self.facts.notes.entry(id).or_default().profile.get_or_insert(profile);
        }
    }

    pub async fn read_profiles(&mut self) -> Result<(), Failure> {
        self.keep_cards();
        for id in self.under_review() {
            let what = format!("profile {id}");
            let Some(name) = self.name_to_ask_by(id) else { continue };
            if self.is_wanted(&what, PROFILE_EVERY) && self.can_spare_a_call() {
                let path = format!("/u/{}.json", segment(&name));
                let read = self.forum.find(&path, &[]).await;
                let page: Value = self.noted(&what, read)?.flatten().unwrap_or_default();
                if page["user"]["id"] == id {
                    self.facts.notes.entry(id).or_default().profile =
                        Some(self.forum.profile_of(&page["user"]));
                }
            }
        }
        Ok(())
    }
}
