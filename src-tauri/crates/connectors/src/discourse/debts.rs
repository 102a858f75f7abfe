//! The halves that a pull still lacks: authors' ages, posts' items and items' posts. Each is written into the cursor
//! before it is read, so that a pull which is cut short loses none.

use super::facts::{account_id, post_id, queued_id};
use super::pull::Round;
use super::queue::Kind;
use super::shapes::User;
use crate::Failure;
use serde::Deserialize;
use serde_json::Value;
use std::collections::BTreeSet;

const CARDS_PER_CALL: usize = 50;

impl Round<'_> {
    fn unskipped(&self, kind: &str, owed: &BTreeSet<i64>) -> Vec<i64> {
        owed.iter().copied().filter(|id| !self.mishaps.has_failed(&format!("{kind} {id}"))).collect()
    }

    /// Fetches from the cache whatever it has on the posts and accounts read so far.
    pub async fn look_up(&mut self, also: &[i64]) {
        let Self { facts, looked_up, .. } = self;
        let of_items = facts.items.values().flat_map(|item| {
            item.post_id
                .map(post_id)
                .into_iter()
                .chain((item.kind() == Kind::Queued).then(|| queued_id(item.id)))
        });
        let posts =
            facts.posts.keys().chain(&facts.missing_posts).chain(also).map(|id| post_id(*id)).chain(of_items);
        let posts: Vec<_> = posts.filter(|id| looked_up.insert(format!("post {id}"))).collect();
        let applicants = facts.items.values().filter_map(|item| item.user_id);
        let accounts = facts.users.keys().copied().chain(applicants).map(account_id);
        let accounts: Vec<_> = accounts.filter(|id| looked_up.insert(format!("account {id}"))).collect();
        facts.cache.recall(accounts, posts).await;
    }

    /// Notes the authors and applicants whose age, or whether they are staff, is not known yet.
    async fn note_strangers(&mut self) {
        self.look_up(&[]).await;
        let facts = &self.facts;
        let new_posts =
            facts.posts.values().filter(|post| !facts.cache.posts.contains_key(&post_id(post.id)));
        let items = facts.items.values().filter(|item| item.is_pending());
        let ids = new_posts
            .filter_map(|post| post.user_id)
            .chain(items.filter_map(|item| item.author().or(item.user_id)));
        for id in ids.filter(|id| *id > 0) {
            let cached =
                facts.cache.accounts.get(&account_id(id)).is_some_and(|known| known.created_at.is_some());
            let read = facts
                .users
                .get(&id)
                .is_some_and(|user| user.created_at.is_some() && user.is_staff().is_some());
            if !cached && !read && self.looked_up.insert(format!("card {id}")) {
                self.cursor.owed_accounts.insert(id);
            }
        }
        // The forum may have silenced the author as it queued the post, which their card shows.
        let queued = facts
            .items
            .values()
            .filter(|item| item.is_queued_post() && !facts.cache.posts.contains_key(&queued_id(item.id)));
        let authors = queued.filter_map(|item| item.author());
        self.cursor.owed_accounts.extend(authors.filter(|id| self.looked_up.insert(format!("card {id}"))));
    }

    /// A card does not say who imposed a silence. That matters only while a post waits, and costs a call.
    fn is_card_enough(&self, id: i64) -> bool {
        let waits = || {
            self.facts.items.values().any(|item| item.is_queued_post() && item.author() == Some(id))
                || self
                    .dossier(id)
                    .is_some_and(|dossier| dossier.posts.iter().any(|post| post.presence.is_waiting()))
        };
        let user = self.facts.users.get(&id);
        user.is_some_and(|user| {
            user.created_at.is_some() && !(user.silenced_till > Some(self.now) && waits())
        })
    }

    /// An account is due again when the forum may have silenced it: on any spam flag against a newcomer, and when a
    /// post has been hidden with no flag at all.
    fn note_possible_silences(&mut self) {
        for (post, author) in self.facts.just_hidden_by_forum() {
            if self.looked_up.insert(format!("hidden {post}"))
                && !self.facts.notes.get(&author).is_some_and(|notes| notes.silenced_by_forum)
            {
                self.cursor.read_at.remove(&format!("account {author}"));
            }
        }
        for item in self.facts.items.values() {
            let level = |id: &i64| self.facts.users.get(id).and_then(|user| user.trust_level);
            let Some(id) = item.author().filter(|id| level(id) == Some(0)) else { continue };
            let dossier = self.dossier(id);
            for flag in item.scores.iter().filter(|score| score.is_spam_flag() && item.is_open(score)) {
                let known =
                    dossier.is_some_and(|dossier| dossier.report(&flag.id.to_string().into()).is_some());
                if !known && self.looked_up.insert(format!("flag {}", flag.id)) {
                    self.cursor.read_at.remove(&format!("account {id}"));
                }
            }
        }
    }

    pub async fn read_ages(&mut self) -> Result<(), Failure> {
        self.note_strangers().await;
        for ids in self.unskipped("account", &self.cursor.owed_accounts).chunks(CARDS_PER_CALL) {
            let list = ids.iter().map(i64::to_string).collect::<Vec<_>>().join(",");
            let what = format!("cards {list}");
            let read = self.forum.find("/user-cards.json", &[("user_ids", list)]).await;
            let cards: Value = self.unless_broken(what, read)?.flatten().unwrap_or_default();
            for card in cards["users"].as_array().into_iter().flatten() {
                let Ok(user) = User::deserialize(card) else { continue };
                self.facts.cards.insert(user.id, card.clone());
                self.facts.add_user(user);
            }
            for id in ids {
                if self.is_card_enough(*id) {
                    self.cursor.owed_accounts.remove(id);
                }
            }
            for id in ids {
                if self.cursor.owed_accounts.contains(id) {
                    let read = self.facts.read_account(*id).await;
                    if self.unless_broken(format!("account {id}"), read)?.is_some() {
                        self.cursor.owed_accounts.remove(id);
                    }
                }
            }
        }
        Ok(())
    }

    /// Writes down the halves that are still missing from what was read, and forgets those that came.
    pub async fn note_debts(&mut self) {
        self.note_strangers().await;
        self.note_possible_silences();
        let Self { cursor, facts, .. } = self;
        cursor.owed_items.retain(|id| !facts.has_asked_item(*id));
        cursor.owed_items.extend(facts.items_wanted());
        cursor
            .owed_posts
            .retain(|id| !facts.asked_posts.contains(id) && facts.posts.get(id).is_none_or(|p| p.partial));
        cursor.owed_posts.extend(facts.posts_wanted().into_iter().map(|(post, _)| post));
    }

    /// Reads what is owed, and what that in turn calls for. Topics go before posts, since a reply is judged by its topic.
    pub async fn settle(&mut self) -> Result<(), Failure> {
        loop {
            self.note_debts().await;
            if !self.cursor.owed_items.is_empty() {
                self.facts.read_items(self.cursor.owed_items.clone()).await?;
            } else if let Some(&topic) = self.unskipped("topic", &self.cursor.owed_topics).first() {
                let read = self.read_thread(topic, 1).await;
                if self.unless_broken(format!("topic {topic}"), read)?.is_some() {
                    self.cursor.owed_topics.remove(&topic);
                }
            } else if let Some(&id) = self.unskipped("post", &self.cursor.owed_posts).first() {
                let read = self.facts.read_post(id).await;
                self.unless_broken(format!("post {id}"), read)?;
            } else {
                self.take_off_stale_notices().await?;
                return self.read_ages().await;
            }
        }
    }
}
