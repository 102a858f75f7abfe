//! 1.0's lists, which all page by cursor.

use super::super::routes::{Call, NO_RECORD, Outcome};
use super::super::world::{ADMIN, Instance, Item, Key, MODERATOR, World};
use super::BROKEN;
use serde_json::{Value, json};
use std::cmp::Reverse;

/// `name` tells the rows apart. A cursor names the last row of its page, and only a full page has one.
pub fn page<T>(
    call: &Call,
    mut rows: Vec<T>,
    name: impl Fn(&T) -> String,
    json: impl Fn(T) -> Value,
) -> Outcome {
    let limit = call.number("limit").unwrap_or(20);
    if !(1..=50).contains(&limit) {
        return Err("invalid_fetch_limit");
    }
    if let Some(cursor) = call.request.param("page_cursor") {
        let at = rows.iter().position(|row| name(row) == cursor).ok_or(NO_RECORD)?;
        rows.drain(..=at);
    }
    rows.truncate(limit as usize);
    let mut answer =
        rows.get(limit as usize - 1).map_or(json!({}), |last| json!({ "next_page": name(last) }));
    answer["items"] = rows.into_iter().map(json).collect();
    Ok(answer)
}

fn name(key: &Key) -> String {
    format!("{}{}", key.0, key.1)
}

fn tagged(mut row: Value, tag: &str) -> Value {
    row["type_"] = tag.into();
    row
}

impl World {
    fn newest(&self, wanted: impl Fn(Key, &Item) -> bool) -> Vec<Key> {
        let mut items: Vec<_> = self.items.iter().filter(|(key, item)| wanted(**key, item)).collect();
        items.sort_by_key(|(key, item)| Reverse((item.published, key.1)));
        items.into_iter().map(|(key, _)| *key).collect()
    }

    /// Comments obey the viewer's languages and NSFW setting even in the moderator's view.
    pub fn feed_v4(&self, kind: &'static str, call: &Call) -> Outcome {
        if call.request.param("type_").is_some_and(|asked| asked != asked.to_lowercase()) {
            return Err("unknown");
        }
        let parent = call.number("parent_id");
        match parent.map(|id| ("comment", id)) {
            Some(parent) if self.troubles.unreadable == Some(parent) => return Err(BROKEN),
            Some(parent) if !self.items.contains_key(&parent) => return Err(NO_RECORD),
            _ => {}
        }
        let (topic, viewer) = (call.number("post_id"), call.viewer.map(|id| &self.people[&id]));
        let hides_nsfw = viewer.is_none_or(|viewer| viewer.hides_nsfw);
        let moderator_view = call.is("type_", "moderator_view");
        // Without these, a site's default window and an account's wish to see no pictures apply.
        let any_age = call.is("time_range_seconds", "0");
        let with_pictures = call.is("hide_posts_with_media", "false");
        let keys = self.newest(|key, item| {
            let asked = key.0 == kind
                && topic.is_none_or(|id| id == item.topic)
                && parent.is_none_or(|id| item.path.split('.').any(|part| part == id.to_string()))
                && (any_age || (call.request.at - item.published).num_hours() < 1);
            let in_view = || match moderator_view {
                true => call.viewer.is_some_and(|id| self.moderates(id, item.community)),
                false => viewer.is_none_or(|viewer| self.suits(viewer, item)),
            };
            let hidden = || match kind {
                _ if viewer.is_some_and(|viewer| viewer.hides_bots) && self.people[&item.creator].bot => true,
                "post" => {
                    let own = call.viewer == Some(item.creator);
                    (item.removed && call.viewer != Some(ADMIN))
                        || ((item.deleted || item.scheduled_for.is_some()) && !own)
                        || (item.nsfw && hides_nsfw && !call.is("show_nsfw", "true"))
                        || (item.hidden && !call.is("show_hidden", "true"))
                        || (item.found_at_link.content_type == Some("image/png") && !with_pictures)
                }
                _ => {
                    (item.in_german && viewer.is_some_and(|viewer| viewer.reads_english_only))
                        || (hides_nsfw && self.items[&("post", item.topic)].nsfw)
                }
            };
            asked && in_view() && !hidden()
        });
        page(call, keys, name, |key| self.row_v4(key, call.viewer))
    }

    /// It has what is removed, deleted or only scheduled, and leaves out only what is under a hidden topic.
    pub fn content_v4(&self, call: &Call) -> Outcome {
        let person = call.number("person_id").filter(|id| self.people.contains_key(id)).ok_or(NO_RECORD)?;
        let community = call.number("community_id");
        let keys = self.newest(|_, item| {
            item.creator == person
                && community.is_none_or(|id| id == item.community)
                && !(call.viewer == Some(MODERATOR) && self.items[&("post", item.topic)].hidden)
        });
        page(call, keys, name, |key| tagged(self.row_v4(key, call.viewer), key.0))
    }

    pub fn hidden_v4(&self, call: &Call) -> Outcome {
        let viewer = call.signed_in()?;
        page(call, self.newest(|_, item| item.hidden && viewer == MODERATOR), name, |key| {
            self.row_v4(key, call.viewer)
        })
    }

    /// Newest first. A report on a message is keyed `private_message`.
    pub fn reports_v4(&self, viewer: i64, open_only: bool) -> Vec<Key> {
        let on_posts = self.reports.iter().filter(|(_, report)| {
            viewer == ADMIN
                || (self.moderates(viewer, self.items[&report.item].community) && !report.for_admins)
        });
        let on_posts = on_posts.map(|(key, report)| (*key, report.published, report.resolved));
        let on_letters = self.letter_reports.iter().zip(1..).filter(|_| viewer == ADMIN);
        let on_letters =
            on_letters.map(|(report, id)| (("private_message", id), report.published, report.resolved));
        let mut reports: Vec<_> =
            on_posts.chain(on_letters).filter(|(.., resolved)| !(open_only && *resolved)).collect();
        reports.sort_by_key(|(_, published, _)| Reverse(*published));
        reports.into_iter().map(|(key, ..)| key).collect()
    }

    /// Nothing filters by comment, and `post_id` matches the reports on its comments too.
    pub fn report_list_v4(&self, call: &Call) -> Outcome {
        let (viewer, open_only) = (call.signed_in()?, call.is("unresolved_only", "true"));
        let (kind, community, topic) =
            (call.request.param("type_"), call.number("community_id"), call.number("post_id"));
        let mut keys = self.reports_v4(viewer, open_only);
        keys.retain(|key| {
            let item = self.reports.get(key).map(|report| &self.items[&report.item]);
            kind.as_ref().is_none_or(|kind| *kind == format!("{}s", key.0))
                && community.is_none_or(|id| item.is_some_and(|item| item.community == id))
                && topic.is_none_or(|id| item.is_some_and(|item| item.topic == id))
        });
        if open_only {
            keys.reverse();
        }
        page(call, keys, name, |key| {
            let row = match self.reports.get(&key) {
                Some(report) => self.report_json(key, report, self.items[&report.item].creator),
                None => self.letter_report_json(key.1 as usize),
            };
            tagged(row, key.0)
        })
    }

    /// It names moderators only to an admin, or to a moderator who names their community.
    pub fn modlog_v4(&self, call: &Call) -> Outcome {
        let [community, person, topic, comment] =
            ["community_id", "other_person_id", "post_id", "comment_id"].map(|name| call.number(name));
        let (kind, with_bulk) = (call.request.param("type_"), call.is("show_bulk", "true"));
        let named =
            call.viewer.is_some_and(|id| id == ADMIN || community.is_some_and(|it| self.moderates(id, it)));
        let entries = self.modlog.iter().enumerate().rev().filter(|(_, logged)| {
            self.subject_of(logged.target).is_some_and(|(its_kind, key, who, place)| {
                (with_bulk || !logged.in_bulk)
                    && person.is_none_or(|id| id == who)
                    && kind.as_ref().is_none_or(|kind| *kind == its_kind)
                    && (community.is_none() || community == place)
                    && topic.is_none_or(|id| key.is_some_and(|key| self.items[&key].topic == id))
                    && comment.is_none_or(|id| key == Some(("comment", id)))
            })
        });
        page(
            call,
            entries.collect(),
            |(at, _)| at.to_string(),
            |(at, logged)| self.logged_v4(at, logged, named),
        )
    }

    /// Only a message to someone on this server, or from before the upgrade, has a notification, and nothing else lists messages.
    pub fn notifications_v4(&self, call: &Call) -> Outcome {
        let (viewer, other) = (call.signed_in()?, call.number("creator_id"));
        let me = &self.people[&viewer];
        let listed = self.letters.iter().zip(1..).filter(|(letter, id)| {
            let ends = [letter.from, letter.to];
            call.is("type_", "private_message")
                && ends.contains(&viewer)
                && other.is_none_or(|id| ends.contains(&id))
                && (self.people[&letter.to].instance == Instance::Home || *id <= self.letters_upgraded)
                && !letter.deleted
                && !me.blocks.contains(&letter.from)
                && !me.blocked_instances.contains(&self.people[&letter.from].instance)
        });
        let mut listed: Vec<_> = listed.collect();
        listed.reverse();
        page(
            call,
            listed,
            |(_, id)| format!("{id}"),
            |(letter, id): (_, usize)| {
                json!({
                    "notification": {
                        "id": id + 500, "recipient_id": letter.to, "creator_id": 0, "kind": "private_message",
                        "private_message_id": id, "published": letter.published,
                    },
                    "data": tagged(self.letter_json(id), "private_message"),
                })
            },
        )
    }
}
