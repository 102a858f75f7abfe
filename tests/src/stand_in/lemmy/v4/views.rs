//! The stand-in's records as 1.0's JSON, which mostly renames and folds 0.19's.

use super::super::views::{instance_json, without_nulls};
use super::super::world::{ADMIN, Key, Logged, Target, World};
use serde_json::{Map, Value, json};

const RENAMED: [(&str, &str); 3] =
    [("published", "published_at"), ("updated", "updated_at"), ("actor_id", "ap_id")];

impl World {
    /// Applied to every answer.
    pub fn modernised(&self, value: Value) -> Value {
        match value {
            Value::Array(items) => items.into_iter().map(|item| self.modernised(item)).collect(),
            Value::Object(mut fields) => {
                self.reshape(&mut fields);
                let renamed = |name: String| {
                    RENAMED.iter().find(|(old, _)| *old == name).map_or(name, |(_, new)| (*new).into())
                };
                fields.into_iter().map(|(name, value)| (renamed(name), self.modernised(value))).collect()
            }
            other => other,
        }
    }

    fn reshape(&self, fields: &mut Map<String, Value>) {
        let id = fields.get("id").and_then(Value::as_i64).unwrap_or_default();
        if fields.contains_key("bot_account") {
            fields.retain(|name, _| !name.starts_with("ban"));
            fields.extend(self.person_view_json(id)["counts"].as_object().cloned().unwrap());
        } else if fields.contains_key("title") {
            let unlisted = fields.remove("hidden") == Some(true.into());
            fields.insert("visibility".into(), if unlisted { "unlisted" } else { "public" }.into());
        } else if fields.contains_key("path") {
            let item = &self.items[&("comment", id)];
            fields.extend([("score".into(), item.score.into()), ("locked".into(), item.locked.into())]);
        } else if fields.contains_key("featured_local") {
            let (item, counts) =
                (&self.items[&("post", id)], self.row_json(("post", id), None)["counts"].take());
            fields.extend(["score", "comments"].map(|name| (name.into(), counts[name].clone())));
            fields.extend(item.scheduled_for.map(|at| ("scheduled_publish_time_at".into(), json!(at))));
        } else if fields.contains_key("recipient_id") && fields.contains_key("content") {
            fields.remove("read");
        } else if let (true, Some(id)) = (fields.contains_key("is_admin"), fields.get("person")) {
            let person = &self.people[&id["id"].as_i64().unwrap()];
            fields.insert("banned".into(), (person.site_banned || person.banned_at_home).into());
            fields.extend(person.site_ban_expires.map(|at| ("ban_expires_at".into(), json!(at))));
        }
        fields.retain(|name, _| name != "counts" && name != "banned_from_community");
    }

    /// What is removed or deleted is blank for all but its author and the moderators.
    pub fn row_v4(&self, key: Key, viewer: Option<i64>) -> Value {
        let item = &self.items[&key];
        let mut row = self.row_json(key, Some(ADMIN));
        let may_read = viewer.is_some_and(|id| id == item.creator || self.moderates(id, item.community));
        if (item.removed || item.deleted) && !may_read {
            row[key.0][if key.0 == "post" { "body" } else { "content" }] = "".into();
        }
        row
    }

    /// Its kind, the post that it is about, whom it concerns, and in which community.
    pub fn subject_of(&self, target: Target) -> Option<(String, Option<Key>, i64, Option<i64>)> {
        let on = |verb: &str, key: Key| {
            let item = self.items.get(&key)?;
            Some((format!("mod_{verb}_{}", key.0), Some(key), item.creator, Some(item.community)))
        };
        match target {
            Target::Item(key) => on("remove", key),
            Target::Lock(topic) => on("lock", ("post", topic)),
            Target::RepliesLock(key) => on("lock", key),
            Target::Warning(key) => on("warn", key),
            Target::Ban { person, community } => {
                Some(("mod_ban_from_community".into(), None, person, Some(community)))
            }
            Target::SiteBan(person) => Some(("admin_ban".into(), None, person, None)),
        }
    }

    /// The upgrade renumbers the entries in no stated order.
    pub fn logged_v4(&self, at: usize, logged: &Logged, named: bool) -> Value {
        let (kind, key, person, community) = self.subject_of(logged.target).unwrap();
        let mut content = key.map_or(json!({}), |key| self.content_json(key, false));
        without_nulls(json!({
            "modlog": {
                "id": if at < self.renumbered { self.renumbered - at } else { at + 1 },
                "kind": kind, "is_revert": !logged.on, "published": logged.when, "expires_at": logged.expires,
                "reason": logged.reason.as_deref().unwrap_or("No reason given"),
                "bulk_action_parent_id": logged.in_bulk.then_some(1),
            },
            "moderator": named.then(|| self.person_json(logged.by)),
            "target_person": self.person_json(person),
            "target_community": community.map(|id| self.community_json(id)),
            "target_instance": community.is_none().then(|| {
                let instance = instance_json(self.people[&logged.by].instance);
                json!({ "id": instance["id"], "domain": instance["domain"] })
            }),
            "target_post": content["post"].take(), "target_comment": content["comment"].take(),
        }))
    }
}
