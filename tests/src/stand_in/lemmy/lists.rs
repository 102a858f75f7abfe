//! The stand-in's feeds, threads and profiles.

use super::routes::{Call, Outcome};
use super::world::{Item, Key, Person, World};
use serde_json::{Value, json};
use std::cmp::Reverse;

impl World {
    fn rows(&self, keys: Vec<Key>, call: &Call) -> Vec<Value> {
        keys.into_iter().map(|key| self.row_json(key, call.viewer)).collect()
    }

    /// Blocks and languages, which only the moderator's view gets past. A blocked server hides its communities,
    /// and not its people.
    pub fn suits(&self, viewer: &Person, item: &Item) -> bool {
        !(viewer.blocks.contains(&item.creator)
            || viewer.blocked_communities.contains(&item.community)
            || viewer.blocked_instances.contains(&self.communities[&item.community].instance)
            || (viewer.reads_english_only && item.in_german))
    }

    /// In order, less what the viewer's own settings hide.
    fn listed(&self, kind: &'static str, call: &Call) -> Vec<Key> {
        let (community, topic, creator) =
            (call.number("community_id"), call.number("post_id"), call.number("person_id"));
        let parent = call.number("parent_id").map(|id| id.to_string());
        let moderator_view = call.is("type_", "ModeratorView") && community.is_none();
        let viewer = call.viewer.map(|id| &self.people[&id]);
        let shows_nsfw = call.is("show_nsfw", "true") || viewer.is_some_and(|viewer| !viewer.hides_nsfw);
        let shown = |item: &Item| {
            let asked = creator.is_none_or(|id| id == item.creator)
                && community.is_none_or(|id| id == item.community)
                && topic.is_none_or(|id| id == item.topic)
                && parent.as_ref().is_none_or(|id| item.path.split('.').any(|part| part == id));
            // Without a live token, the moderator's view has every post and no comment.
            let in_view = || match call.viewer {
                Some(id) if moderator_view => self.moderates(id, item.community),
                None if moderator_view => kind == "post",
                _ => viewer.is_none_or(|viewer| self.suits(viewer, item)),
            };
            let hidden_bot =
                || viewer.is_some_and(|viewer| viewer.hides_bots) && self.people[&item.creator].bot;
            let hidden_post = || {
                item.removed
                    || item.deleted
                    || (item.nsfw && !shows_nsfw)
                    || (creator.is_some() && self.communities[&item.community].hidden)
            };
            let hidden = || hidden_bot() || (kind == "post" && hidden_post());
            asked && in_view() && !hidden()
        };
        let mut items: Vec<_> =
            self.items.range((kind, 0)..=(kind, i64::MAX)).filter(|(_, item)| shown(item)).collect();
        let pins_first = if kind == "post" { creator.is_none() } else { topic.is_some() };
        let date = |item: &Item| if kind == "post" { item.first_published } else { item.published };
        items.sort_by_key(|(key, item)| Reverse((item.pinned && pins_first, date(item), key.1)));
        items.into_iter().map(|(key, _)| *key).collect()
    }

    /// `next_page` is there even on the last page with rows.
    pub fn post_feed(&self, call: &Call) -> Outcome {
        let mut keys = self.listed("post", call);
        if let Some(cursor) = call.request.param("page_cursor") {
            let at = keys.iter().position(|key| format!("P{:x}", key.1) == cursor).ok_or("unknown")?;
            keys.drain(..=at);
        }
        let keys = call.page(keys).or(Err("couldnt_get_posts"))?;
        let mut feed = keys.last().map_or(json!({}), |last| json!({ "next_page": format!("P{:x}", last.1) }));
        feed["posts"] = self.rows(keys, call).into();
        Ok(feed)
    }

    pub fn comment_list(&self, call: &Call) -> Outcome {
        match call.number("parent_id").map(|id| ("comment", id)) {
            // Unlike the read of a single comment, this one owns up to a failure.
            Some(parent) if self.troubles.unreadable == Some(parent) => return Err("couldnt_get_comments"),
            Some(parent) if !self.items.contains_key(&parent) => return Err("couldnt_find_comment"),
            _ => {}
        }
        let keys = call.page(self.listed("comment", call)).or(Err("couldnt_get_comments"))?;
        Ok(json!({ "comments": self.rows(keys, call) }))
    }

    pub fn profile(&self, call: &Call) -> Outcome {
        let id = call
            .number("person_id")
            .filter(|id| self.people.contains_key(id))
            .ok_or("couldnt_find_person")?;
        Ok(json!({
            "person_view": self.person_view_json(id),
            "posts": self.rows(call.page(self.listed("post", call))?, call),
            "comments": self.rows(call.page(self.listed("comment", call))?, call),
            "moderates": self.moderated_json(id),
        }))
    }
}
