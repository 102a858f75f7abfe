//! The stand-in's records as Lemmy's JSON.

use super::world::{ADMIN, Community, Instance, Item, Key, Logged, Report, Target, World};
use serde_json::{Value, json};

/// Lemmy leaves out what is absent, and never writes null.
pub fn without_nulls(mut object: Value) -> Value {
    object.as_object_mut().unwrap().retain(|_, value| !value.is_null());
    object
}

pub fn instance_json(instance: Instance) -> Value {
    let software = if instance == Instance::Mastodon { "mastodon" } else { "lemmy" };
    json!({ "id": instance as i64, "domain": instance.host(), "software": software })
}

impl Item {
    /// A post needs a title, and a test gives only its text.
    fn title(&self) -> String {
        self.text.lines().next().unwrap_or_default().chars().take(200).collect()
    }
}

impl World {
    pub fn person_json(&self, id: i64) -> Value {
        let person = &self.people[&id];
        let folder = if person.instance == Instance::Mastodon { "users" } else { "u" };
        without_nulls(json!({
            "bio": person.bio, "avatar": person.avatar, "matrix_user_id": person.matrix_id,
            "ban_expires": person.site_ban_expires,
            "id": id, "name": person.name, "banned": person.site_banned, "published": person.published,
            "actor_id": format!("https://{}/{folder}/{}", person.instance.host(), person.name),
            "local": person.instance == Instance::Home, "instance_id": person.instance as i64,
            "deleted": false, "bot_account": person.bot,
        }))
    }

    pub fn person_view_json(&self, id: i64) -> Value {
        let standing =
            self.items.iter().filter(|(_, item)| item.creator == id && !item.removed && !item.deleted);
        let count = |kind| standing.clone().filter(|(key, _)| key.0 == kind).count();
        json!({
            "person": self.person_json(id), "is_admin": id == ADMIN,
            "counts": { "post_count": count("post"), "comment_count": count("comment") },
        })
    }

    pub fn letter_report_json(&self, id: usize) -> Value {
        let report = &self.letter_reports[id - 1];
        let mut letter = self.letter_json(report.letter);
        without_nulls(json!({
            "private_message_report": without_nulls(json!({
                "id": id, "reason": report.reason, "original_pm_text": report.original,
                "resolved": report.resolved, "resolver_id": report.resolver, "published": report.published,
            })),
            "private_message": letter["private_message"].take(),
            "private_message_creator": letter["creator"].take(), "creator": letter["recipient"].take(),
            "resolver": report.resolver.map(|id| self.person_json(id)),
        }))
    }

    pub fn community_json(&self, id: i64) -> Value {
        let Community { name, instance, hidden, .. } = &self.communities[&id];
        json!({
            "id": id, "name": name, "title": name, "local": *instance == Instance::Home, "hidden": hidden,
            "actor_id": format!("https://{}/c/{name}", instance.host()), "instance_id": *instance as i64,
        })
    }

    pub fn letter_json(&self, id: usize) -> Value {
        let letter = &self.letters[id - 1];
        json!({
            "private_message": {
                "id": id, "creator_id": letter.from, "recipient_id": letter.to, "content": letter.text,
                "published": letter.published, "read": true, "deleted": letter.deleted,
            },
            "creator": self.person_json(letter.from), "recipient": self.person_json(letter.to),
        })
    }

    pub fn moderated_json(&self, person: i64) -> Vec<Value> {
        let moderated = self.communities.keys().filter(|id| self.moderates(person, **id));
        moderated
            .map(|id| json!({ "community": self.community_json(*id), "moderator": self.person_json(person) }))
            .collect()
    }

    pub fn local_user_json(&self, id: i64) -> Value {
        let person = &self.people[&id];
        json!({
            "id": id + 100, "person_id": id, "email": format!("{}@mail.example", person.name), "admin": id == ADMIN,
            "show_bot_accounts": !person.hides_bots, "show_nsfw": !person.hides_nsfw,
            "accepted_application": person.application.as_ref().is_none_or(|a| a.accepted == Some(true)),
        })
    }

    fn item_json(&self, key: Key, blank: bool) -> Value {
        let item = &self.items[&key];
        let mut json = without_nulls(json!({
            "id": key.1, "creator_id": item.creator, "published": item.published, "updated": item.updated,
            "removed": item.removed, "deleted": item.deleted, "url": item.link,
            "local": self.people[&item.creator].instance == Instance::Home,
        }));
        let found = &item.found_at_link;
        let own = match key.0 {
            "post" => json!({
                "name": item.title(), "body": item.text, "community_id": item.community, "locked": item.locked,
                "nsfw": item.nsfw, "featured_local": item.pinned, "featured_community": false,
                "url_content_type": found.content_type, "embed_title": found.title,
                "embed_description": found.description, "thumbnail_url": found.thumbnail, "alt_text": found.alt_text,
            }),
            _ => json!({
                "post_id": item.topic, "path": item.path, "distinguished": item.pinned,
                "content": if blank { "" } else { &item.text },
            }),
        };
        json.as_object_mut().unwrap().extend(without_nulls(own).as_object().cloned().unwrap());
        if item.malformed {
            json["removed"] = "perhaps".into();
        }
        json
    }

    /// The item with its post and community, as every row about it begins.
    pub fn content_json(&self, key: Key, blank: bool) -> Value {
        let item = &self.items[&key];
        let mut json = json!({
            "post": self.item_json(("post", item.topic), false), "community": self.community_json(item.community),
        });
        if key.0 == "comment" {
            json["comment"] = self.item_json(key, blank);
        }
        json
    }

    /// Only an admin is shown the text of a removed comment here.
    pub fn row_json(&self, key: Key, viewer: Option<i64>) -> Value {
        let item = &self.items[&key];
        let mut json = self.content_json(key, (item.removed || item.deleted) && viewer != Some(ADMIN));
        json["creator"] = self.person_json(item.creator);
        json["counts"] = json!({ "score": item.score, "published": item.first_published });
        if key.0 == "post" {
            let comments =
                self.items.range(("comment", 0)..=("comment", i64::MAX)).map(|(_, comment)| comment);
            let counted =
                comments.filter(|comment| comment.topic == key.1 && !comment.removed && !comment.deleted);
            json["counts"]["comments"] = counted.count().into();
        }
        json["creator_is_moderator"] = self.moderates(item.creator, item.community).into();
        json["creator_is_admin"] = (item.creator == ADMIN).into();
        json["creator_banned_from_community"] = self.bans.contains(&(item.creator, item.community)).into();
        json["banned_from_community"] = false.into();
        json
    }

    pub fn report_json(&self, (kind, id): Key, report: &Report, viewer: i64) -> Value {
        let item = &self.items[&report.item];
        let mut json = self.content_json(report.item, false);
        let original = if kind == "post" { "original_post_body" } else { "original_comment_text" };
        json[format!("{kind}_report")] = without_nulls(json!({
            "id": id, "creator_id": report.reporter, "reason": report.reason, "resolved": report.resolved,
            "resolver_id": report.resolver, "published": report.published, original: report.original.text,
            "original_post_name": (kind == "post").then(|| report.original.title()),
            "original_post_url": report.original.link,
        }));
        json["creator"] = self.person_json(report.reporter);
        json[format!("{kind}_creator")] = self.person_json(item.creator);
        // On a post's report this describes whoever asks.
        let described = if kind == "post" { viewer } else { item.creator };
        json["creator_is_moderator"] = self.moderates(described, item.community).into();
        json["resolver"] = json!(report.resolver.map(|id| self.person_json(id)));
        without_nulls(json)
    }

    pub fn logged_json(&self, id: usize, logged: &Logged) -> Value {
        let (mut json, name, flag) = match logged.target {
            Target::Item(key @ ("post", _)) => (self.content_json(key, false), "mod_remove_post", "removed"),
            Target::Item(key) => {
                let mut json = self.content_json(key, false);
                json["commenter"] = self.person_json(self.items[&key].creator);
                (json, "mod_remove_comment", "removed")
            }
            Target::Lock(topic) => (self.content_json(("post", topic), false), "mod_lock_post", "locked"),
            Target::Ban { person, community } => (
                json!({ "banned_person": self.person_json(person), "community": self.community_json(community) }),
                "mod_ban_from_community",
                "banned",
            ),
            Target::RepliesLock(_) | Target::Warning(_) => unreachable!("only 1.0 has these"),
            Target::SiteBan(person) => {
                (json!({ "banned_person": self.person_json(person) }), "mod_ban", "banned")
            }
        };
        json[name] = without_nulls(json!({
            "id": id, "mod_person_id": logged.by, "reason": logged.reason, flag: logged.on,
            "expires": logged.expires, "when_": logged.when,
        }));
        json["moderator"] = self.person_json(logged.by);
        json
    }

    /// An application's id is not its applicant's.
    pub fn application_json(&self, person: i64) -> Option<Value> {
        let application = self.people.get(&person)?.application.as_ref()?;
        let record = json!({
            "id": person + 1000, "answer": application.answer, "admin_id": application.accepted.map(|_| ADMIN),
        });
        Some(json!({
            "registration_application": without_nulls(record),
            "creator_local_user": self.local_user_json(person), "creator": self.person_json(person),
        }))
    }
}
