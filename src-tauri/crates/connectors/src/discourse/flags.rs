//! Which of a post's review items holds its flags.
//!
//! A post may also have one from the forum's queue or from "review every post". Its `reviewable_id` then names the
//! oldest, or within a topic the newest, and its count of pending flags follows. So an item counts as the one with
//! the flags only until it has been seen to be of another type.

use super::facts::Facts;
use super::presence::{FLAGGED, HIDDEN, ITEM, OTHER_ITEM, is_set, number};
use super::queue::{Kind, PAGE};
use super::shapes::ForumPost;
use crate::Failure;
use std::collections::BTreeSet;

const MOST_PAGES_SEARCHED: usize = 3;

impl Facts<'_> {
    fn cached_item(&self, post: i64, handle: &str) -> Option<i64> {
        number(&self.cached(post)?.handles, handle)
    }

    pub fn other_item(&self, post: &ForumPost) -> Option<i64> {
        let named = [Some(post.reviewable_id), self.cached_item(post.id, ITEM)];
        let read = named
            .into_iter()
            .flatten()
            .find(|id| self.items.get(id).is_some_and(|item| item.kind() != Kind::Flagged));
        read.or(self.cached_item(post.id, OTHER_ITEM))
    }

    /// The items that may hold its flags, the likelier first.
    fn candidates(&self, post: &ForumPost) -> impl Iterator<Item = i64> {
        let other = self.other_item(post);
        let named = [self.cached_item(post.id, ITEM), Some(post.reviewable_id)];
        named.into_iter().flatten().filter(move |id| *id > 0 && Some(*id) != other)
    }

    pub fn flag_item(&self, post: &ForumPost) -> Option<i64> {
        self.item_of(post.id, Kind::Flagged).map(|item| item.id).or_else(|| self.candidates(post).next())
    }

    /// Whether flags on it wait for an answer.
    pub fn is_flagged(&self, post: &ForumPost) -> bool {
        match self.item_of(post.id, Kind::Flagged) {
            Some(item) => item.is_pending(),
            None if self.other_item(post).is_none() => post.reviewable_score_pending_count > 0,
            None => {
                self.flag_item(post).is_some()
                    && self.cached(post.id).is_some_and(|cached| is_set(&cached.handles, FLAGGED))
            }
        }
    }

    /// Until its item is read, nothing says whether staff let the post out of the forum's own queue.
    pub fn awaits_item(&self, post: &ForumPost) -> bool {
        let placed = [ITEM, OTHER_ITEM].iter().any(|handle| self.cached_item(post.id, handle).is_some());
        post.reviewable_id > 0
            && !self.has_asked_item(post.reviewable_id)
            && self.cached(post.id).is_none_or(|cached| cached.history && !placed)
    }

    /// The items without which a post that was read cannot be placed.
    pub fn items_wanted(&self) -> BTreeSet<i64> {
        let wanted = self.posts.values().filter(|post| post.reviewable_id > 0).flat_map(|post| {
            let changed = self.cached(post.id).is_none_or(|cached| {
                is_set(&cached.handles, HIDDEN) != post.hidden
                    || is_set(&cached.handles, FLAGGED) != self.is_flagged(post)
            });
            self.candidates(post).filter(move |id| changed || Some(*id) != self.cached_item(post.id, ITEM))
        });
        wanted.filter(|id| !self.has_asked_item(*id)).collect()
    }

    /// Reads the flags of a post that does not name them.
    pub async fn search_flags(&mut self, post: i64, topic: i64, author: &str) -> Result<(), Failure> {
        let mut filter = vec![
            ("type", "ReviewableFlaggedPost".into()),
            ("status", "all".into()),
            ("topic_id", topic.to_string()),
        ];
        filter.extend((!author.is_empty()).then(|| ("username", author.to_owned())));
        for offset in (0..MOST_PAGES_SEARCHED).map(|page| page * PAGE) {
            let mut page = self.forum.queue_page(&filter, offset).await?;
            let last = !page.more;
            page.items.retain(|item| item.post_id == Some(post));
            page.ids = page.items.iter().map(|item| item.id).collect();
            self.add_page(page);
            if last || self.item_of(post, Kind::Flagged).is_some() {
                break;
            }
        }
        Ok(())
    }
}
