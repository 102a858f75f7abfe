//! 1.0's changes, most of which are 0.19's under other names.

use super::super::routes::NO_RECORD;
use super::super::world::{GARDENING, Key, Target, World};
use super::super::writes::{Written, flag, number};
use serde_json::{Value, json};

impl World {
    pub fn write_v4(&mut self, (method, path): (&str, &str), by: i64, mut body: Value) -> Written {
        let needs_reason =
            ["/remove", "/lock", "/warn", "/ban", "/ban_user"].iter().any(|end| path.ends_with(end));
        if needs_reason && !body["reason"].is_string() {
            return Err("unknown");
        }
        assert!(
            body.get("remove_children").is_none() && body.get("remove_or_restore_data").is_none(),
            "{body}"
        );
        body["expires"] = body["expires_at"].take();
        let kind = if path.starts_with("/post") { "post" } else { "comment" };
        let key = number(&body, &format!("{kind}_id")).map(|number| (kind, number));
        match (method, path) {
            (_, "/post/warn" | "/comment/warn") => {
                let key = key?;
                let item = self.items.get(&key).ok_or(NO_RECORD)?;
                self.check_rank(by, by, item.community)?;
                if kind == "comment" && (item.removed || item.deleted) {
                    return Err("deleted");
                }
                self.log(by, Target::Warning(key), true, body["reason"].as_str(), None);
                Ok((
                    format!("warn {kind}-{}", key.1),
                    json!({ format!("{kind}_view"): self.row_v4(key, Some(by)) }),
                ))
            }
            (_, "/comment/lock") => {
                let (key, on) = (key?, flag(&body, "locked")?);
                self.check_rank(by, by, self.items.get(&key).ok_or(NO_RECORD)?.community)?;
                self.set_replies_locked(by, key, on, body["reason"].as_str());
                let line = format!("{} comment-{}", if on { "lock" } else { "unlock" }, key.1);
                Ok((line, json!({ "comment_view": self.row_v4(key, Some(by)) })))
            }
            (_, "/post/remove" | "/comment/remove") => {
                let (line, _) = self.write(method, path, by, &body)?;
                Ok((line, json!({ format!("{kind}_view"): self.row_v4(key?, Some(by)) })))
            }
            // Nothing in the answer shows a community's ban.
            (_, "/admin/ban" | "/community/ban_user") => {
                let (line, _) =
                    self.write(method, if path == "/admin/ban" { "/user/ban" } else { path }, by, &body)?;
                Ok((line, json!({ "person_view": self.person_view_json(number(&body, "person_id")?) })))
            }
            ("DELETE", _) => self.write("POST", &format!("{path}/delete"), by, &body),
            (_, "/private_message")
                if self
                    .people
                    .get(&number(&body, "recipient_id")?)
                    .is_some_and(|to| to.takes_no_messages) =>
            {
                Err("couldnt_create")
            }
            _ => self
                .write(method, path, by, &body)
                .map_err(|code| if code == NO_RECORD { "couldnt_update" } else { code }),
        }
    }

    /// The entry names whichever comment of the branch the database returned first.
    pub fn set_replies_locked(&mut self, by: i64, key: Key, on: bool, reason: Option<&str>) {
        let below = format!("{}.", self.items[&key].path);
        let mut named = key;
        for (other, item) in
            self.items.iter_mut().filter(|(other, item)| **other == key || item.path.starts_with(&below))
        {
            (item.locked, named) = (on, *other);
        }
        self.log(by, Target::RepliesLock(named), on, reason, None);
    }

    /// What a ban or an unban does when asked to: everything of theirs, whoever had removed it.
    pub fn set_all_removed(&mut self, by: i64, person: i64, removed: bool) {
        let theirs =
            self.items.iter().filter(|(_, item)| item.creator == person && item.community == GARDENING);
        for key in theirs.map(|(key, _)| *key).collect::<Vec<_>>() {
            self.item(key).removed = removed;
            self.log(by, Target::Item(key), removed, None, None);
            self.modlog.last_mut().unwrap().in_bulk = true;
        }
    }
}
