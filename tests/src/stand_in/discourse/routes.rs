//! Which request does what. Error texts are in German, as on a translated forum.

use super::Claiming;
use super::forum::{Forum, GROUP};
use crate::stand_in::{Request, Response};
use serde_json::{Value, json};

pub type Answer = Result<Response, Response>;

pub fn ok(body: Value) -> Answer {
    Ok(Response::json(200, body))
}

pub fn empty() -> Answer {
    Ok(Response::text(200, "text/plain", ""))
}

pub fn error(status: u16) -> Response {
    let (text, kind) = match status {
        400 => ("Ungültige Parameter.", Some("invalid_parameters")),
        403 => ("Das darfst du nicht.", Some("invalid_access")),
        404 => ("Nicht gefunden.", Some("not_found")),
        _ => ("Das geht so nicht.", None),
    };
    Response::json(status, json!({"errors": [text], "error_type": kind}))
}

pub fn require(allowed: bool, status: u16) -> Result<(), Response> {
    if allowed { Ok(()) } else { Err(error(status)) }
}

pub fn number(request: &Request, name: &str) -> Option<i64> {
    request.param(name)?.parse().ok()
}

pub fn numbers(request: &Request, name: &str) -> Vec<i64> {
    request.params(name).iter().filter_map(|text| text.parse().ok()).collect()
}

/// Only the text "true" in a form or query is true. A JSON boolean is not.
pub fn is_true(request: &Request, name: &str) -> bool {
    request.param(name).as_deref() == Some("true")
}

impl Forum {
    pub fn serve(&mut self, request: &Request) -> Response {
        self.move_to(request.at);
        match request.path.strip_prefix(&self.folder) {
            Some(path) => {
                self.route(request, path.trim_end_matches(".json")).unwrap_or_else(|refusal| refusal)
            }
            None => Response::text(404, "text/html", "<html>The rest of the site</html>"),
        }
    }

    fn route(&mut self, request: &Request, path: &str) -> Answer {
        let parts: Vec<&str> = path.split('/').skip(1).collect();
        let method = request.method.as_str();
        match (method, &parts[..]) {
            ("HEAD", ["user-api-key", "new"]) => {
                let reply = empty()?.with_header("auth-api-version", 4);
                return Ok(if self.is_old() {
                    reply
                } else {
                    reply.with_header("auth-api-device-code", true)
                });
            }
            ("GET", ["site", "basic-info"]) => {
                return ok(json!({"title": super::TITLE, "login_required": false}));
            }
            ("POST", ["user-api-key", "device"]) if !self.is_old() => return self.start_device(request),
            ("POST", ["user-api-key", "device", "poll"]) if !self.is_old() => {
                return self.poll_device(request);
            }
            (_, ["api" | "nodeinfo" | ".well-known", ..]) => return Err(error(404)),
            _ => {}
        }
        let me = self.authenticate(request, path)?;
        let id = |text: &str| text.parse::<i64>().map_err(|_| error(404));
        let staff = self.users[&me].staff;
        match (method, &parts[..]) {
            ("GET", ["session", "current"]) => {
                let user = &self.users[&me];
                let groups = Vec::from_iter(staff.then(|| json!({"id": 2, "name": GROUP})));
                ok(json!({"current_user": {
                    "id": me, "username": user.name, "admin": false, "moderator": staff, "staff": staff,
                    "can_review": staff || user.reviewer, "groups": groups,
                }}))
            }
            ("POST", ["user-api-key", "revoke"]) => {
                self.access.keys.remove(request.header("user-api-key").ok_or(error(403))?);
                ok(json!({"success": "OK"}))
            }
            (_, ["admin", ..]) if !staff => Err(error(404)),
            _ if !staff => Err(error(403)),
            ("GET", ["site", "settings"]) => ok(json!({"reviewable_claiming": match self.claiming {
                Claiming::Disabled => "disabled",
                Claiming::Optional => "optional",
                Claiming::Required => "required",
            }})),

            ("GET", ["posts"]) => self.latest_posts(request),
            ("POST", ["posts"]) => self.create_post(request, me),
            ("POST", ["post_actions"]) => self.create_flag(request, me),
            ("DELETE", ["posts", "destroy_many"]) => self.delete_many(request, me),
            ("GET", ["posts", post]) => ok(self.post_json(self.visible_post(id(post)?, me)?, true)),
            ("DELETE", ["posts", post]) => self.delete_reply(id(post)?, me),
            ("PUT", ["posts", post, change]) => self.change_post(request, id(post)?, change, me),
            ("PUT", ["t", topic, "recover"]) => self.recover_topic(id(topic)?),
            ("GET", ["t", topic, "posts"]) => self.topic_view(request, id(topic)?, None, me),
            ("GET", ["t", topic, near]) => self.topic_view(request, id(topic)?, Some(id(near)?), me),
            ("GET", ["topics", "private-messages-sent", _]) => self.mailbox(request, me, false),
            ("GET", ["topics", "private-messages-group", _, GROUP]) => self.mailbox(request, me, true),

            ("GET", ["review"]) => self.review_list(request),
            ("PUT", ["review", item, "perform", action]) => self.perform(request, id(item)?, action, me),
            ("POST", ["reviewable_claimed_topics"]) => {
                self.claim(number(request, "reviewable_claimed_topic[topic_id]").ok_or(error(400))?, Some(me))
            }
            ("DELETE", ["reviewable_claimed_topics", topic]) => self.claim(id(topic)?, None),

            ("GET", ["user-cards"]) => self.user_cards(request),
            ("GET", ["user_actions"]) => self.activity(request),
            ("GET", ["admin", "users", user]) => self.user_detail(id(user)?),
            ("PUT", ["admin", "users", user, change]) => self.penalise(request, id(user)?, change, me),
            _ => Err(error(404)),
        }
    }
}
