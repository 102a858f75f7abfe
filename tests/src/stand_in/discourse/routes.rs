//! Which request does what. Error texts are in German, as on a translated forum.

use super::Claiming;
use super::forum::{Forum, GROUP};
use crate::stand_in::{Request, Response};
use serde_json::{Value, json};

/// All that it serves, with `*` for any one part. The first that fits a request is its route.
pub const ROUTES: &[&str] = &[
    "HEAD /user-api-key/new",
    "POST /user-api-key/device",
    "POST /user-api-key/device/poll",
    "POST /user-api-key/revoke",
    "GET /session/current",
    "GET /site/basic-info",
    "GET /site/settings",
    "GET /posts",
    "POST /posts",
    "DELETE /posts/destroy_many",
    "GET /posts/*",
    "GET /posts/*/revisions/*",
    "DELETE /posts/*",
    "PUT /posts/*/locked",
    "PUT /posts/*/notice",
    "PUT /posts/*/recover",
    "PUT /posts/*/unhide",
    "POST /post_actions",
    "GET /post_action_users",
    "DELETE /t/*",
    "PUT /t/*/recover",
    "PUT /t/*/status",
    "GET /t/*/posts",
    "GET /t/*/*",
    "GET /topics/private-messages-group/*/*",
    "GET /topics/private-messages-sent/*",
    "GET /review",
    "PUT /review/*/perform/*",
    "POST /reviewable_claimed_topics",
    "DELETE /reviewable_claimed_topics/*",
    "GET /user-cards",
    "GET /u/*",
    "GET /user_actions",
    "GET /admin/users/*",
    "PUT /admin/users/*/silence",
    "PUT /admin/users/*/unsilence",
    "PUT /admin/users/*/suspend",
    "PUT /admin/users/*/unsuspend",
];

pub fn route_of(method: &str, path: &str) -> Option<&'static str> {
    let asked = format!("{method} {}", path.trim_end_matches(".json"));
    ROUTES.iter().copied().find(|route| {
        route.split('/').count() == asked.split('/').count()
            && route.split('/').zip(asked.split('/')).all(|(wanted, part)| wanted == "*" || wanted == part)
    })
}

pub type Answer = Result<Response, Response>;

pub fn ok(body: Value) -> Answer {
    Ok(Response::json(200, body))
}

pub fn empty() -> Answer {
    Ok(Response::text(200, "text/plain", ""))
}

pub fn error(status: u16) -> Response {
    let (text, kind) = match status {
        400 => ("Ungültige Parameter.", "invalid_parameters"),
        403 => ("Das darfst du nicht.", "invalid_access"),
        404 => ("Nicht gefunden.", "not_found"),
        _ => return plain_error(status),
    };
    Response::json(status, json!({"errors": [text], "error_type": kind}))
}

pub fn plain_error(status: u16) -> Response {
    Response::json(status, json!({"errors": ["Das geht so nicht."]}))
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

    fn is_untouchable(&self, request: &Request, parts: &[&str]) -> bool {
        let Some(id) = self.untouchable else { return false };
        let post = &self.posts[&id];
        let named = parts.get(1).and_then(|text| text.parse().ok());
        match parts[0] {
            "post_actions" => number(request, "id") == Some(id),
            "posts" => named == Some(id) || numbers(request, "post_ids[]").contains(&id),
            "t" => named == Some(post.topic) && post.number == 1,
            "review" => named == post.flag_item,
            _ => false,
        }
    }

    fn route(&mut self, request: &Request, path: &str) -> Answer {
        let parts: Vec<&str> = path.split('/').skip(1).collect();
        let method = request.method.as_str();
        route_of(method, path).ok_or(error(404))?;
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
                let icon = format!("{}/optimized/1X/icon_2_32x32.png", self.uploads());
                return ok(json!({"title": super::TITLE, "login_required": false, "favicon_url": icon}));
            }
            ("POST", ["user-api-key", "device"]) if !self.is_old() => return self.start_device(request),
            ("POST", ["user-api-key", "device", "poll"]) if !self.is_old() => {
                return self.poll_device(request);
            }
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
            _ if method != "GET" && self.is_untouchable(request, &parts) => Err(plain_error(422)),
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
            ("GET", ["posts", post, "revisions", number]) => self.revision(id(post)?, id(number)?, me),
            ("DELETE", ["posts", post]) => self.delete_reply(id(post)?, me),
            ("PUT", ["posts", post, change]) => self.change_post(request, id(post)?, change, me),
            ("GET", ["post_action_users"]) => self.likers(request, me),
            ("DELETE", ["t", topic]) => self.delete_topic(id(topic)?, me),
            ("PUT", ["t", topic, "recover"]) => self.recover_topic(id(topic)?),
            ("PUT", ["t", topic, "status"]) => self.set_topic_status(request, id(topic)?, me),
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
            ("GET", ["u", name]) => self.profile(name),
            ("GET", ["user_actions"]) => self.activity(request),
            ("GET", ["admin", "users", user]) => self.user_detail(id(user)?),
            ("PUT", ["admin", "users", user, change]) => self.penalise(request, id(user)?, change, me),
            _ => Err(error(404)),
        }
    }
}
