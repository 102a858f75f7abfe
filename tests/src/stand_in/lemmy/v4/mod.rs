//! The same world as Lemmy 1.0 serves it. The live suite holds these answers to a running server's.

mod happenings;
mod lists;
mod reads;
mod views;
mod writes;

use super::super::{Request, Response};
use super::routes::{Call, NO_RECORD, NO_ROUTE, Outcome};
use super::world::World;
use chrono::TimeDelta;
use serde_json::json;

/// A failure of the database, which has the same code as a missing row.
const BROKEN: &str = "broken";

/// Every call that the stand-in answers, below `/api/v4`.
pub const ROUTES_V4: [(&str, &str); 35] = [
    ("GET", "/site"),
    ("GET", "/account"),
    ("GET", "/account/hidden"),
    ("GET", "/account/validate_auth"),
    ("GET", "/account/unread_counts"),
    ("GET", "/account/notification/list"),
    ("GET", "/community"),
    ("GET", "/post"),
    ("GET", "/post/list"),
    ("GET", "/comment"),
    ("GET", "/comment/list"),
    ("GET", "/person"),
    ("GET", "/person/content"),
    ("GET", "/report/list"),
    ("GET", "/modlog"),
    ("GET", "/admin/registration_application"),
    ("GET", "/admin/registration_application/list"),
    ("POST", "/account/auth/login"),
    ("POST", "/account/auth/logout"),
    ("POST", "/post/remove"),
    ("POST", "/post/lock"),
    ("POST", "/post/warn"),
    ("POST", "/comment"),
    ("POST", "/comment/remove"),
    ("POST", "/comment/lock"),
    ("POST", "/comment/warn"),
    ("POST", "/community/ban_user"),
    ("POST", "/admin/ban"),
    ("POST", "/private_message"),
    ("DELETE", "/comment"),
    ("DELETE", "/private_message"),
    ("PUT", "/post/report/resolve"),
    ("PUT", "/comment/report/resolve"),
    ("PUT", "/private_message/report/resolve"),
    ("PUT", "/admin/registration_application/approve"),
];

impl World {
    pub fn serve_v4(&mut self, request: &Request) -> Response {
        let not_found = |cause| Response::json(404, json!({ "error": "not_found", "cause": cause }));
        let said = |status, code| Response::json(status, json!({ "error": code, "cause": code }));
        match self.route_v4(request) {
            Ok(body) => Response::json(200, self.modernised(body)),
            Err(NO_ROUTE) => Response::text(404, "text/plain", ""),
            Err(BROKEN) => not_found("canceling statement due to statement timeout"),
            Err(code) if code == NO_RECORD || code.starts_with("couldnt_find_") => {
                not_found("Record not found")
            }
            Err(code) if code.starts_with("couldnt_update") => said(400, "couldnt_update"),
            Err(code) if code.starts_with("couldnt_create") => said(400, "couldnt_create"),
            Err("banned_from_community") => said(400, "person_is_banned_from_community"),
            Err(code @ "unknown") => Response::json(400, json!({ "error": code })),
            Err(code @ "incorrect_login") => said(401, code),
            Err(code @ "too_many_requests") => Response::json(429, json!({ "error": code })),
            Err(code) => said(400, code),
        }
    }

    fn route_v4(&mut self, request: &Request) -> Outcome {
        let route = (request.method.as_str(), &request.path["/api/v4".len()..]);
        if !ROUTES_V4.contains(&route) {
            return Err(NO_ROUTE);
        }
        let besides = match route {
            ("POST", "/comment") => Some("comment"),
            (_, "/account/auth/login" | "/account/auth/logout") => Some("register"),
            (_, "/report/list") => Some("message"),
            _ => None,
        };
        if !["message"].into_iter().chain(besides).all(|bucket| self.spend(bucket, request.at)) {
            return Err("too_many_requests");
        }
        let token = request.header("authorization").and_then(|header| header.strip_prefix("Bearer "));
        let token = token.filter(|token| self.token_ends.get(*token).is_none_or(|end| request.at < *end));
        let unchecked = self.troubles.unrecognised_once_on.take_if(|failing| failing == route.1).is_some();
        let owner = token.and_then(|token| self.tokens.get(token).copied());
        let call =
            Call { request, viewer: owner.filter(|_| !unchecked && owner != self.troubles.unrecognised) };
        match route {
            ("GET", path) if self.troubles.failing_path.as_deref() == Some(path) => Err(BROKEN),
            ("GET", path) => self.read_v4(path, &call),
            (_, "/account/auth/login") => {
                let session = self.log_in(&request.json())?;
                if request.json()["stay_logged_in"] != true {
                    self.token_ends
                        .insert(session["jwt"].as_str().unwrap().into(), request.at + TimeDelta::weeks(1));
                }
                Ok(session)
            }
            (_, "/account/auth/logout") => {
                call.signed_in()?;
                self.tokens.remove(token.unwrap_or_default());
                Ok(json!({ "success": true }))
            }
            _ => {
                let (line, answer) = self.write_v4(route, call.signed_in()?, request.json())?;
                self.writes.push(line);
                Ok(answer)
            }
        }
    }
}
