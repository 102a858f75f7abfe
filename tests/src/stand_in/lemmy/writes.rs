//! The stand-in's POST and PUT calls. Each returns its line for `StandIn::writes`, and Lemmy's answer.

use super::routes::{NO_RECORD, NO_ROUTE, Outcome};
use super::world::{ADMIN, Key, Target, World, YEAR};
use anteroom_engine::messages::{ACTION_MARKER, HOLD_MARKER, REFERENCE_PREFIX};
use anteroom_engine::model::Time;
use serde_json::{Value, json};

pub type Written = Outcome<(String, Value)>;

pub fn number(body: &Value, name: &str) -> Outcome<i64> {
    body[name].as_i64().ok_or("unknown")
}

pub fn flag(body: &Value, name: &str) -> Outcome<bool> {
    body[name].as_bool().ok_or("unknown")
}

/// The text as Lemmy stores it, without tracking parameters, and the reference that it ends with.
fn content(body: &Value) -> Outcome<(String, &str)> {
    let text = body["content"].as_str().ok_or("unknown")?;
    if text.encode_utf16().count() > 10_000 {
        return Err("invalid_body_field");
    }
    let reference = text.rfind(REFERENCE_PREFIX).map_or(text, |at| text[at..].trim_end_matches(')'));
    Ok((text.replace("?utm_source=anteroom", ""), reference))
}

impl World {
    pub fn write(&mut self, method: &str, path: &str, by: i64, body: &Value) -> Written {
        match (method, path) {
            ("POST", "/post/remove") => self.remove(by, ("post", number(body, "post_id")?), body),
            ("POST", "/comment/remove") => self.remove(by, ("comment", number(body, "comment_id")?), body),
            ("POST", "/community/ban_user") => self.ban(by, body),
            ("POST", "/user/ban") | ("PUT", "/private_message/report/resolve") if by != ADMIN => {
                Err("not_an_admin")
            }
            ("POST", "/user/ban") => {
                let (person, on, expires) =
                    (number(body, "person_id")?, flag(body, "ban")?, self.expiry(body)?);
                self.set_site_ban(by, person, on, body["reason"].as_str(), expires);
                let answer = json!({ "person_view": self.person_view_json(person), "banned": on });
                Ok((format!("{} {person}", if on { "site-ban" } else { "site-unban" }), answer))
            }
            ("PUT", "/private_message/report/resolve") => {
                let (id, resolved) = (number(body, "report_id")? as usize, flag(body, "resolved")?);
                let report =
                    self.letter_reports.get_mut(id - 1).ok_or("couldnt_find_private_message_report")?;
                (report.resolved, report.resolver) = (resolved, Some(by));
                let answer = json!({ "private_message_report_view": self.letter_report_json(id) });
                Ok((format!("{} report message-{id}", if resolved { "resolve" } else { "reopen" }), answer))
            }
            ("POST", "/post/lock") => {
                let (key, on) = (("post", number(body, "post_id")?), flag(body, "locked")?);
                self.check_rank(by, by, self.items.get(&key).ok_or("couldnt_find_post")?.community)?;
                self.set_locked(by, key.1, on, body["reason"].as_str());
                let answer = json!({ "post_view": self.row_json(key, Some(by)) });
                Ok((format!("{} post-{}", if on { "lock" } else { "unlock" }, key.1), answer))
            }
            ("PUT", "/post/report/resolve") => self.resolve(by, "post", body),
            ("PUT", "/comment/report/resolve") => self.resolve(by, "comment", body),
            ("POST", "/comment") => self.comment(by, body),
            ("POST", "/comment/delete") => {
                let key = ("comment", number(body, "comment_id")?);
                let item = self.items.get_mut(&key).ok_or("couldnt_find_comment")?;
                match std::mem::replace(&mut item.deleted, item.creator == by) {
                    _ if item.creator != by => Err("no_comment_edit_allowed"),
                    true => Err("couldnt_update_comment"),
                    false => Ok((
                        format!("delete comment-{}", key.1),
                        json!({ "comment_view": self.row_json(key, Some(by)) }),
                    )),
                }
            }
            ("POST", "/private_message") => {
                let (to, (text, reference)) = (number(body, "recipient_id")?, content(body)?);
                if self.people.get(&to).ok_or("couldnt_create_private_message")?.blocks.contains(&by) {
                    return Err("person_is_blocked");
                }
                self.write_letter(by, to, &text);
                let answer = json!({ "private_message_view": self.letter_json(self.letters.len()) });
                Ok((format!("message {to} {reference}"), answer))
            }
            ("POST", "/private_message/delete") => {
                let id = number(body, "private_message_id")?;
                let letter = self.letters.get_mut(id as usize - 1).filter(|letter| letter.from == by);
                letter.ok_or("edit_private_message_not_allowed")?.deleted = flag(body, "deleted")?;
                Ok((
                    format!("delete message {id}"),
                    json!({ "private_message_view": self.letter_json(id as usize) }),
                ))
            }
            ("PUT", "/admin/registration_application/approve") if by != ADMIN => Err("not_an_admin"),
            ("PUT", "/admin/registration_application/approve") => {
                let (person, approve) = (number(body, "id")? - 1000, flag(body, "approve")?);
                let application = self.people.get_mut(&person).and_then(|person| person.application.as_mut());
                application.ok_or(NO_RECORD)?.accepted = Some(approve);
                let answer = json!({ "registration_application": self.application_json(person) });
                Ok((format!("{} {person}", if approve { "admit" } else { "deny" }), answer))
            }
            _ => Err(NO_ROUTE),
        }
    }

    pub fn check_rank(&self, by: i64, target: i64, community: i64) -> Outcome<()> {
        let moderators = &self.communities.get(&community).ok_or("couldnt_find_community")?.moderators;
        let rank = |person: i64| moderators.iter().position(|id| *id == person);
        let own = rank(by).ok_or("not_a_mod_or_admin")?;
        if rank(target).is_some_and(|theirs| theirs < own) { Err("not_higher_mod") } else { Ok(()) }
    }

    fn remove(&mut self, by: i64, key: Key, body: &Value) -> Written {
        let item = self.items.get(&key).ok_or(if key.0 == "post" {
            "couldnt_find_post"
        } else {
            "couldnt_find_comment"
        })?;
        self.check_rank(by, item.creator, item.community)?;
        if (key.0 == "comment" && item.deleted) || self.troubles.unwritable == Some(key) {
            return Err(if key.0 == "post" { "couldnt_update_post" } else { "couldnt_update_comment" });
        }
        let (removed, reason) = (flag(body, "removed")?, body["reason"].as_str());
        let last = self.modlog.iter().rfind(|logged| logged.target == Target::Item(key));
        let was_spam =
            last.is_some_and(|last| last.on && last.reason.iter().any(|r| r.starts_with(ACTION_MARKER)));
        let verb = match (removed, reason.is_some_and(|reason| reason.starts_with(HOLD_MARKER)), was_spam) {
            (true, true, false) => "hold",
            (true, true, true) => "restore to held",
            (true, false, _) => "remove",
            (false, _, false) => "release",
            (false, _, true) => "restore",
        };
        self.set_removed(by, key, removed, reason);
        let answer = json!({ format!("{}_view", key.0): self.row_json(key, Some(by)) });
        Ok((format!("{verb} {}-{}", key.0, key.1), answer))
    }

    /// Over ten years is for ever.
    fn expiry(&self, body: &Value) -> Outcome<Option<Time>> {
        let now = self.clock.now();
        match body["expires"].as_i64().and_then(|seconds| Time::from_timestamp(seconds, 0)) {
            Some(end) if end < now => Err("ban_expiration_in_past"),
            expires => Ok(expires.filter(|end| *end <= now + YEAR * 10)),
        }
    }

    fn ban(&mut self, by: i64, body: &Value) -> Written {
        let (person, community, on) =
            (number(body, "person_id")?, number(body, "community_id")?, flag(body, "ban")?);
        let expires = self.expiry(body)?;
        self.check_rank(by, person, community)?;
        if body["remove_data"] == true {
            self.remove_data(person, community);
        }
        self.set_ban(by, (person, community), on, body["reason"].as_str(), expires);
        Ok((format!("{} {person}", if on { "ban" } else { "unban" }), json!({ "banned": on })))
    }

    /// A reopened report keeps its resolver.
    fn resolve(&mut self, by: i64, kind: &'static str, body: &Value) -> Written {
        let (key, resolved) = ((kind, number(body, "report_id")?), flag(body, "resolved")?);
        let report = self.reports.get(&key).ok_or(if kind == "post" {
            "couldnt_find_post_report"
        } else {
            "couldnt_find_comment_report"
        })?;
        self.check_rank(by, by, self.items[&report.item].community)?;
        self.reports
            .entry(key)
            .and_modify(|report| (report.resolved, report.resolver) = (resolved, Some(by)));
        let answer = json!({ format!("{kind}_report_view"): self.report_json(key, &self.reports[&key], by) });
        Ok((format!("{} report {kind}-{}", if resolved { "resolve" } else { "reopen" }, key.1), answer))
    }

    fn comment(&mut self, by: i64, body: &Value) -> Written {
        let (key, (text, reference)) = (("post", number(body, "post_id")?), content(body)?);
        let topic = self.items.get(&key).ok_or("couldnt_find_post")?;
        // Only for our own users. A comment from another server is checked for a lock alone.
        let refusals = [
            (self.bans.contains(&(by, topic.community)), "banned_from_community"),
            (topic.removed || topic.deleted, "deleted"),
            (topic.locked && !self.moderates(by, topic.community), "locked"),
        ];
        if let Some((_, code)) = refusals.into_iter().find(|(applies, _)| *applies) {
            return Err(code);
        }
        let comment = self.publish(by, topic.community, Some(key), &text);
        Ok((
            format!("comment {} {reference}", key.1),
            json!({ "comment_view": self.row_json(comment, Some(by)) }),
        ))
    }
}
