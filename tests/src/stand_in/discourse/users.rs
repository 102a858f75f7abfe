//! The routes for accounts. They hand out e-mail and IP addresses, as the real ones do.

use super::forum::{Forum, Penalty};
use super::routes::{Answer, error, number, ok, require};
use crate::stand_in::{Request, Response};
use serde_json::{Value, json};

pub const IP_ADDRESS: &str = "192.0.2.77";
pub const MAIL_DOMAIN: &str = "@mail.example";

impl Forum {
    pub fn user_name_json(&self, id: i64) -> Option<Value> {
        Some(json!({"id": id, "username": self.users.get(&id)?.name, "name": null}))
    }

    /// As the review queue describes an author. It never says who is staff, and 3.5 gives only names.
    pub fn author_json(&self, id: i64) -> Option<Value> {
        let (mut json, user) = (self.user_name_json(id)?, &self.users[&id]);
        if self.is_old() || self.late {
            json["ip_address"] = json!(IP_ADDRESS);
            json["email"] = json!(format!("{}{MAIL_DOMAIN}", user.name));
        }
        if self.late {
            (json["created_at"], json["trust_level"]) = (json!(user.created_at), json!(user.trust_level));
        }
        Some(json)
    }

    pub fn card(&self, id: i64) -> Option<Value> {
        let user = self.users.get(&id)?;
        let mut json = json!({
            "id": id, "username": user.name, "trust_level": user.trust_level,
            "moderator": user.staff, "admin": false, "created_at": (!user.sparse_card).then_some(user.created_at),
        });
        // It does not say who silenced them.
        if let Some(silence) = self.in_force(&user.silence) {
            (json["silenced_till"], json["silence_reason"]) = (json!(silence.until), json!(silence.reason));
        }
        Some(json)
    }

    pub fn user_cards(&self, request: &Request) -> Answer {
        let ids = request.param("user_ids").ok_or(error(400))?;
        require(ids.split(',').count() <= 50, 400)?;
        let cards = ids.split(',').filter_map(|id| self.card_with_profile(id.parse().ok()?));
        ok(json!({"users": cards.collect::<Vec<_>>()}))
    }

    pub fn user_detail(&self, id: i64) -> Answer {
        let (mut json, user) = (self.card(id).ok_or(error(404))?, &self.users[&id]);
        let posts = || user.posts.iter().map(|post| &self.posts[post]);
        let public = user.posts.iter().filter(|post| self.is_public(**post));
        let topics = public.filter(|post| self.posts[post].number == 1).count();
        json["created_at"] = json!(user.created_at);
        json["active"] = json!(true);
        json["ip_address"] = json!(IP_ADDRESS);
        // Both counts take in private messages and hidden posts.
        json["like_count"] = json!(posts().map(|post| post.liked_by.len()).sum::<usize>());
        json["topic_count"] = json!(topics);
        json["post_count"] = json!(posts().filter(|post| post.deleted.is_none()).count());
        json["flags_received_count"] = json!(posts().map(|post| post.flags.len()).sum::<usize>());
        let penalties = [
            (&user.silence, ["silenced_till", "silence_reason", "silenced_by"]),
            (&user.suspension, ["suspended_till", "full_suspend_reason", "suspended_by"]),
        ];
        // The end of a penalty stays on the record once it has passed.
        for (penalty, [till, reason, by]) in penalties {
            if let Some(penalty) = penalty {
                (json[till], json[reason]) = (json!(penalty.until), json!(penalty.reason));
                json[by] = json!(self.user_name_json(penalty.by));
            }
        }
        ok(json)
    }

    pub fn activity(&self, request: &Request) -> Answer {
        require(!self.hides_activity, 404)?;
        let id = self
            .names
            .get(&request.param("username").unwrap_or_default().to_lowercase())
            .ok_or(error(404))?;
        let posts = self.users[id].posts.iter().rev().map(|id| (id, &self.posts[id]));
        let posts = posts.filter(|(_, post)| {
            let topic = &self.topics[&post.topic];
            post.deleted.is_none() && !topic.deleted && topic.people.is_empty()
        });
        // A topic's row has no post, and so does not say that it is hidden.
        let rows = posts.skip(number(request, "offset").unwrap_or(0) as usize).take(30).map(|(id, post)| {
            json!({
                "post_id": (post.number > 1).then_some(id), "topic_id": post.topic, "post_number": post.number,
                "created_at": post.created_at, "hidden": (post.number > 1).then_some(post.hidden_at.is_some()),
                "excerpt": post.raw.chars().take(10).collect::<String>(), "title": self.topics[&post.topic].title,
            })
        });
        ok(json!({"user_actions": rows.collect::<Vec<_>>()}))
    }

    /// A penalty hides none of the account's posts, and lifting one works on anybody's.
    pub fn penalise(&mut self, request: &Request, id: i64, change: &str, me: i64) -> Answer {
        let user = self.users.get(&id).ok_or(error(404))?;
        require(!user.staff, 403)?;
        let (current, field) = match change.trim_start_matches("un") {
            "silence" => (&user.silence, "silenced_till"),
            "suspend" => (&user.suspension, "suspend_until"),
            _ => return Err(error(404)),
        };
        let penalty = if change.starts_with("un") {
            None
        } else if self.in_force(current).is_some() {
            return Err(Response::json(409, json!({"failed": "FAILED", "message": "Schon bestraft."})));
        } else {
            let until = request.param(field).and_then(|text| text.parse().ok()).ok_or(error(400))?;
            let reason = request
                .param("reason")
                .filter(|reason| (1..=300).contains(&reason.len()))
                .ok_or(error(400))?;
            // The message is kept as part of the reason.
            let reason =
                [reason].into_iter().chain(request.param("message")).collect::<Vec<_>>().join("\n\n");
            Some(Penalty { until, reason, by: me })
        };
        let until = penalty.as_ref().map(|penalty| penalty.until);
        let answer = match field {
            "silenced_till" => json!({change: {"silenced": until.is_some(), "silenced_till": until}}),
            _ => json!({"suspension": {"suspended_till": until}}),
        };
        if field == "silenced_till" {
            self.tell(id, if penalty.is_some() { "silenced" } else { "unsilenced" });
            self.user(id).silence = penalty;
        } else {
            self.user(id).suspension = penalty;
        }
        self.writes.push(format!("{change} {id}"));
        ok(answer)
    }
}
