//! The review queue's routes.

use super::Claiming;
use super::forum::*;
use super::routes::{Answer, error, number, numbers, ok, require};
use super::users::MAIL_DOMAIN;
use crate::stand_in::Request;
use serde_json::{Value, json};

const PAGE: usize = 10;
/// Added to a claimer's id to make the claim's own, which new forums point to.
const CLAIM_IDS: i64 = 900_000;

fn push(body: &mut Value, list: &str, row: impl Into<Option<Value>>) {
    if let Some(row) = row.into() {
        body.as_object_mut().unwrap().entry(list).or_insert(json!([])).as_array_mut().unwrap().push(row);
    }
}

/// What an item does not have is left out.
fn drop_nulls(json: &mut Value) {
    if let Some(fields) = json.as_object_mut() {
        fields.retain(|_, value| !value.is_null());
        fields.values_mut().for_each(drop_nulls);
    }
}

impl Forum {
    /// The item's author and topic.
    fn whereabouts(&self, item: &Item) -> (Option<i64>, Option<i64>) {
        match &item.subject {
            Subject::Flagged(post) | Subject::Listed(post) => {
                (Some(self.posts[post].author), Some(self.posts[post].topic))
            }
            Subject::Queued { author, topic, .. } => (Some(*author), *topic),
            _ => (None, None),
        }
    }

    fn offers(&self, item: &Item) -> Vec<&'static str> {
        let ignore = if self.is_old() { "ignore" } else { "ignore_and_do_nothing" };
        match (&item.subject, item.status) {
            (Subject::Flagged(post), PENDING) if self.posts[post].deleted.is_some() => {
                vec!["agree_and_keep_deleted", "disagree_and_keep_deleted", "unsilence_user_and_ignore"]
            }
            (Subject::Flagged(post), PENDING) => {
                let post = &self.posts[post];
                let mut offers =
                    vec!["agree_and_silence", "agree_and_suspend", "delete_and_agree", "delete_and_ignore"];
                match post.hidden_at {
                    Some(_) => offers.extend(["agree_and_keep_hidden", "disagree_and_restore"]),
                    None => offers.extend(["agree_and_hide", "agree_and_keep", "disagree"]),
                }
                offers.extend((post.hidden_at.is_none() || self.is_old()).then_some(ignore));
                offers.extend(post.withdrawn.is_some().then_some("agree_and_restore"));
                offers
            }
            (Subject::Queued { topic, .. }, status @ (PENDING | DISAGREED)) => {
                let closed = topic.is_some_and(|topic| self.topics[&topic].closed);
                let approve = if closed { "approve_post_closed" } else { "approve_post" };
                if status == PENDING { vec![approve, "reject_post", "delete_user"] } else { vec![approve] }
            }
            (Subject::User { .. }, PENDING) => vec!["approve_user", "delete_user", "delete_user_block"],
            (Subject::Listed(_) | Subject::Other(_), PENDING) => vec!["approve"],
            _ => Vec::new(),
        }
    }

    fn subject_json(&self, item: &Item) -> Value {
        match &item.subject {
            Subject::Flagged(id) | Subject::Listed(id) => {
                let kind = if matches!(item.subject, Subject::Listed(_)) {
                    "ReviewablePost"
                } else {
                    "ReviewableFlaggedPost"
                };
                let post = &self.posts[id];
                let author = self.users.get(&post.author);
                json!({
                    "type": kind, "post_id": id, "raw": post.raw, "cooked": post.cooked(), "post_version": post.version,
                    "post_updated_at": post.updated_at, "reply_to_post_number": post.reply_to,
                    "target_url": format!("{}/t/a-slug/{}/{}", self.address, post.topic, post.number),
                    "target_created_at": self.late.then_some(post.created_at),
                    "target_created_by_id": author.map(|_| post.author), "created_by_id": item.scores[0].by,
                    "target_created_by_trust_level": author.map(|user| user.trust_level),
                })
            }
            Subject::Queued { author, topic, raw, published } => json!({
                "type": "ReviewableQueuedPost", "post_id": published,
                "payload": {"raw": raw, "title": topic.is_none().then_some("A queued topic")},
                "target_created_by_id": (!self.is_old()).then_some(author),
                "created_by_id": if self.is_old() { *author } else { SYSTEM },
            }),
            Subject::User { id, name, bio } => json!({
                "type": "ReviewableUser", "user_id": self.users.contains_key(id).then_some(id), "created_by_id": SYSTEM,
                "payload": {"username": name, "email": self.late.then(|| format!("{name}{MAIL_DOMAIN}")), "bio": bio},
            }),
            Subject::Other(kind) => json!({"type": kind, "created_by_id": SYSTEM}),
        }
    }

    /// Side lists repeat their rows, rich ones before sparse, and are left out when empty.
    fn add_to_list(&self, body: &mut Value, id: i64, item: &Item) {
        let (author, topic) = self.whereabouts(item);
        push(body, "users", author.and_then(|author| self.author_json(author)));
        push(body, "users", author.and_then(|author| self.user_name_json(author)));
        push(body, "topics", topic.map(|topic| self.topic_json(topic)));
        for score in &item.scores {
            let mut json = json!({
                "id": score.id, "user_id": score.by, "score_type_id": score.kind, "status": score.status,
                "created_at": score.created_at, "reviewed_by_id": score.reviewed.map(|(_, by)| by),
            });
            if let Some(rule) = score.reason {
                json["reason"] = json!(format!(
                    "Bitte prüfen. Siehe <a href=\"/admin?filter=approve_{rule}s\">Regel</a>."
                ));
            }
            if !self.is_old() {
                json["reason_type"] = json!(score.reason);
            }
            push(body, "reviewable_scores", json);
            push(body, "users", self.user_name_json(score.by));
            push(body, "users", score.reviewed.and_then(|(_, by)| self.user_name_json(by)));
        }
        let mut action_ids = Vec::new();
        for name in self.offers(item) {
            let mut action = match self.is_old() {
                true => json!({"id": name}),
                false if self.late => json!({"id": format!("{id}-post-{name}"), "server_action": name}),
                false => json!({"id": format!("post-{name}"), "server_action": name}),
            };
            if let Some(dialog @ ("silence" | "suspend")) = name.strip_prefix("agree_and_") {
                action["client_action"] = json!(dialog);
            }
            if self.needs_classification && name.contains("agree_and") && !name.starts_with("dis") {
                action["dsa_classification_required"] = json!(true);
            }
            action_ids.push(action["id"].clone());
            push(body, "actions", action);
        }
        let bundle = (!action_ids.is_empty()).then(|| format!("{id}-all"));
        push(body, "bundled_actions", bundle.as_ref().map(|id| json!({"id": id, "action_ids": action_ids})));
        let claimer = topic.and_then(|topic| self.topics[&topic].claimed_by);
        push(body, "users", claimer.and_then(|by| self.user_name_json(by)));
        let claim = claimer.filter(|_| !self.is_old()).map(|by| json!({"id": CLAIM_IDS + by, "user_id": by}));
        let claimed_by_id = claim.as_ref().map_or(json!(claimer), |claim| claim["id"].clone());
        push(body, "claimed_bies", claim);

        let mut json = self.subject_json(item);
        drop_nulls(&mut json);
        let shared = json!({
            "id": id, "status": item.status, "version": item.version, "created_at": item.created_at,
            "topic_id": topic, "claimed_by_id": claimed_by_id, "bundled_action_ids": Vec::from_iter(bundle),
            "reviewable_score_ids": item.scores.iter().rev().map(|score| score.id).collect::<Vec<_>>(),
        });
        json.as_object_mut().unwrap().extend(shared.as_object().unwrap().clone());
        push(body, "reviewables", json);
    }

    pub fn review_list(&self, request: &Request) -> Answer {
        let ids = numbers(request, "ids[]");
        let all = request.param("status").as_deref() == Some("all");
        let author = request.param("username").map(|name| self.names.get(&name.to_lowercase()).copied());
        let (topic, kind) = (number(request, "topic_id"), request.param("type"));
        let mut items: Vec<_> = (self.items.iter())
            .filter(|(id, item)| (all || item.status == PENDING) && (ids.is_empty() || ids.contains(id)))
            .filter(|(_, item)| author.is_none_or(|author| author == self.whereabouts(item).0))
            .filter(|(_, item)| topic.is_none() || topic == self.whereabouts(item).1)
            .filter(|(_, item)| kind.as_ref().is_none_or(|kind| self.subject_json(item)["type"] == *kind))
            .collect();
        if request.param("sort_order").as_deref() == Some("created_at") {
            items.reverse();
        }
        let offset = number(request, "offset").unwrap_or(0) as usize;
        let mut body = json!({"reviewables": [], "meta": {"total_rows_reviewables": items.len()}});
        if items.len() > offset + PAGE {
            body["meta"]["load_more_reviewables"] = json!(format!("/review?offset={}", offset + PAGE));
        }
        for (id, item) in items.into_iter().skip(offset).take(PAGE) {
            self.add_to_list(&mut body, *id, item);
        }
        ok(body)
    }

    pub fn perform(&mut self, request: &Request, id: i64, action: &str, me: i64) -> Answer {
        let version = number(request, "version").ok_or(error(422))?;
        let item = self.items.get(&id).ok_or(error(404))?;
        if let Some(topic) = self.whereabouts(item).1 {
            let claimer = self.topics[&topic].claimed_by;
            require(claimer.map_or(self.claiming != Claiming::Required, |by| by == me), 422)?;
        }
        require(self.offers(item).contains(&action), 403)?;
        require(version == item.version, 409)?;
        self.decide(id, action, me);
        self.writes.push(format!("{action} {id}"));
        ok(json!({"reviewable_perform_result": {"success": true, "version": version + 1}}))
    }

    pub fn decide(&mut self, id: i64, action: &str, by: i64) {
        let status = match action {
            _ if action.contains("ignore") => IGNORED,
            _ if ["disagree", "reject", "delete_user"].iter().any(|start| action.starts_with(start)) => {
                DISAGREED
            }
            _ => AGREED,
        };
        match (self.items[&id].subject.clone(), action) {
            (Subject::Flagged(post), "delete_and_agree" | "delete_and_ignore") => {
                // From the queue, the author is told even when the flags are ignored.
                if status == IGNORED {
                    self.tell(self.posts[&post].author, "removed after flags");
                }
                return self.delete(post, by, status == AGREED);
            }
            (Subject::Flagged(post), "agree_and_hide") => self.hide(post, "hidden by community flags"),
            (Subject::Flagged(post), "disagree_and_restore") => {
                let author = self.posts[&post].author;
                self.unhide(post);
                self.tell(author, "community-flagged post restored");
                self.user(author).silence.take_if(|silence| silence.by == SYSTEM);
            }
            // It lands at the bottom with the time of approval, and any silence is lifted.
            (Subject::Queued { author, topic, raw, .. }, "approve_post" | "approve_post_closed") => {
                let place = topic.unwrap_or_else(|| self.add_topic("A queued topic", Vec::new()));
                let post = self.add_post(author, place, &raw);
                self.post(post).older_item = Some(id);
                self.user(author).silence = None;
                let published = Subject::Queued { author, topic, raw, published: Some(post) };
                self.items.get_mut(&id).unwrap().subject = published;
            }
            (Subject::User { id, .. }, "approve_user") => self.user(id).admitted = true,
            // An account with a post stays, and the answer is success all the same.
            (Subject::User { id, name, .. }, _) if !self.has_posts(id) => {
                self.users.remove(&id);
                self.names.remove(&name.to_lowercase());
            }
            _ => {}
        }
        self.settle(id, by, status);
    }

    /// Staff can drop anybody's claim.
    pub fn claim(&mut self, topic: i64, by: Option<i64>) -> Answer {
        require(self.claiming != Claiming::Disabled, 403)?;
        require(self.topics.get(&topic).ok_or(error(404))?.claimed_by.and(by).is_none(), 409)?;
        self.topic(topic).claimed_by = by;
        self.writes.push(format!("{} {topic}", if by.is_some() { "claim" } else { "unclaim" }));
        ok(json!({"success": "OK"}))
    }
}
