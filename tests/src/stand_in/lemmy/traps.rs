//! What other servers claim, what the moderator's own settings hide, and what a failing database looks like.

use super::world::{GARDENING, Instance, MODERATOR};
use super::{Lemmy, key, person};
use anteroom_engine::model::Time;

/// Other servers. Lemmy stores their dates as sent.
impl Lemmy {
    pub fn add_mastodon_account(&self, name: &str) -> String {
        self.world().add_person(name, chrono::TimeDelta::zero(), Instance::Mastodon).to_string()
    }

    pub fn claim_to_have_joined(&self, account: &str, at: Time) {
        self.world().person(person(account)).published = at;
    }

    /// An edit from another server brings both its dates with it.
    pub fn edit_claiming(&self, post: &str, text: &str, published: Time, updated: Time) {
        let mut world = self.world();
        let item = world.item(key(post));
        (item.text, item.published, item.updated) = (text.into(), published, Some(updated));
    }

    /// Their last message to anyone.
    pub fn date_last_message(&self, from: &str, published: Time) {
        let mut world = self.world();
        world.letters.iter_mut().rfind(|letter| letter.from == person(from)).unwrap().published = published;
    }

    /// A moderator can, and so can anyone on the community's own server if that is not ours.
    pub fn author_restores(&self, post: &str) {
        let mut world = self.world();
        let author = world.item(key(post)).creator;
        world.set_removed(author, key(post), false, None);
    }
}

/// The moderator's settings, and the community's.
impl Lemmy {
    pub fn moderator_reads_english_only(&self) {
        self.world().person(MODERATOR).reads_english_only = true;
    }

    pub fn mark_as_german(&self, post: &str) {
        self.world().item(key(post)).in_german = true;
    }

    pub fn moderator_blocks_server_of(&self, account: &str) {
        let mut world = self.world();
        let instance = world.person(person(account)).instance;
        world.person(MODERATOR).blocked_instances.insert(instance);
    }

    pub fn moderator_blocks_community(&self) {
        self.world().person(MODERATOR).blocked_communities.insert(GARDENING);
    }

    pub fn moderator_unblocks_everyone(&self) {
        let mut world = self.world();
        world.person(MODERATOR).blocks.clear();
        world.person(MODERATOR).blocked_instances.clear();
    }

    pub fn hide_community(&self) {
        self.world().communities.get_mut(&GARDENING).unwrap().hidden = true;
    }
}

/// Changes that leave no date behind.
impl Lemmy {
    pub fn author_undeletes(&self, post: &str) {
        self.world().item(key(post)).deleted = false;
    }

    pub fn set_link(&self, topic: &str, link: &str) {
        self.world().item(key(topic)).link = Some(link.into());
    }

    /// What a server that proxies all images does to an image's address, moments after it was posted.
    pub fn proxy_image(&self, topic: &str) {
        let link = self.world().item(key(topic)).link.clone().unwrap();
        let escaped: String = url::form_urlencoded::byte_serialize(link.as_bytes()).collect();
        self.set_link(topic, &format!("https://{}/api/v3/image_proxy?url={escaped}", Instance::Home.host()));
    }

    /// Whether a moderator has removed it, whatever its author has done.
    pub fn is_removed(&self, post: &str) -> bool {
        self.world().item(key(post)).removed
    }
}

/// The database.
impl Lemmy {
    /// `path` is below `/api/v3`.
    pub fn fail_token_check_once_on(&self, path: &str) {
        self.world().troubles.unrecognised_once_on = Some(path.into());
    }

    /// Lemmy's daily job does this to a denied account, and an admin's purge to any.
    pub fn erase_application(&self, account: &str) {
        self.world().person(person(account)).application = None;
    }

    pub fn fail_reading(&self, comment: Option<&str>) {
        self.world().troubles.unreadable = comment.map(key);
    }
}
