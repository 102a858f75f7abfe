//! What every call to the stand-in goes through: the rate limits, the token, and Lemmy's way with errors.

use super::super::{Request, Response};
use super::world::World;
use anteroom_engine::model::Time;
use serde_json::{Value, json};

/// `Err` is Lemmy's error code.
pub type Outcome<T = Value> = Result<T, &'static str>;

pub const NO_ROUTE: &str = "no route";
/// A row that a query expected and did not find.
pub const NO_RECORD: &str = "no record";

/// Every call that the stand-in answers, below `/api/v3`.
pub const ROUTES: [(&str, &str); 32] = [
    ("GET", "/site"),
    ("GET", "/federated_instances"),
    ("GET", "/community"),
    ("GET", "/post"),
    ("GET", "/post/list"),
    ("GET", "/post/report/list"),
    ("GET", "/comment"),
    ("GET", "/comment/list"),
    ("GET", "/comment/report/list"),
    ("GET", "/user"),
    ("GET", "/user/validate_auth"),
    ("GET", "/user/report_count"),
    ("GET", "/modlog"),
    ("GET", "/private_message/list"),
    ("GET", "/private_message/report/list"),
    ("GET", "/admin/registration_application"),
    ("GET", "/admin/registration_application/list"),
    ("POST", "/user/login"),
    ("POST", "/user/logout"),
    ("POST", "/user/ban"),
    ("POST", "/post/remove"),
    ("POST", "/post/lock"),
    ("POST", "/comment"),
    ("POST", "/comment/remove"),
    ("POST", "/comment/delete"),
    ("POST", "/community/ban_user"),
    ("POST", "/private_message"),
    ("POST", "/private_message/delete"),
    ("PUT", "/post/report/resolve"),
    ("PUT", "/comment/report/resolve"),
    ("PUT", "/private_message/report/resolve"),
    ("PUT", "/admin/registration_application/approve"),
];

/// Lemmy 1.0 still answers these on v3.
const KEPT_IN_1_0: [&str; 5] = ["/site", "/user/login", "/community", "/post/list", "/comment/list"];

pub struct Call<'a> {
    pub request: &'a Request,
    /// `None` for a dead token too.
    pub viewer: Option<i64>,
}

impl Call<'_> {
    pub fn signed_in(&self) -> Outcome<i64> {
        self.viewer.ok_or("incorrect_login")
    }

    pub fn number(&self, name: &str) -> Option<i64> {
        self.request.param(name)?.parse().ok()
    }

    pub fn is(&self, name: &str, value: &str) -> bool {
        self.request.param(name).is_some_and(|given| given == value)
    }

    /// Out of range is an error, not a clamp.
    pub fn page<T>(&self, rows: impl IntoIterator<Item = T>) -> Outcome<Vec<T>> {
        let (limit, page) = (self.number("limit").unwrap_or(10), self.number("page").unwrap_or(1));
        if !(1..=50).contains(&limit) || !(1..=100).contains(&page) {
            return Err("unknown");
        }
        Ok(rows.into_iter().skip(((page - 1) * limit) as usize).take(limit as usize).collect())
    }
}

impl World {
    pub fn serve(&mut self, request: &Request) -> Response {
        if self.is_1_0() && request.path.starts_with("/api/v4/") {
            return self.serve_v4(request);
        }
        match self.route(request) {
            Ok(body) => Response::json(200, body),
            Err(NO_ROUTE) => Response::text(404, "text/plain", ""),
            Err(NO_RECORD) => {
                Response::json(404, json!({ "error": "unknown", "message": "Record not found" }))
            }
            Err(code @ "incorrect_login") => Response::json(401, json!({ "error": code })),
            Err(code) => Response::json(400, json!({ "error": code })),
        }
    }

    fn route(&mut self, request: &Request) -> Outcome {
        let path = request.path.strip_prefix("/api/v3").ok_or(NO_ROUTE)?;
        let dropped = self.is_1_0() && !KEPT_IN_1_0.contains(&path);
        if dropped || !ROUTES.contains(&(&request.method, path)) {
            return Err(NO_ROUTE);
        }
        let bucket = match (request.method.as_str(), path) {
            ("POST", "/comment") => "comment",
            ("POST", "/user/login") => "register",
            _ => "message",
        };
        if !self.spend(bucket, request.at) {
            return Err("rate_limit_error");
        }
        let token = request.header("authorization").and_then(|header| header.strip_prefix("Bearer "));
        let unchecked = self.troubles.unrecognised_once_on.take_if(|failing| failing == path).is_some();
        let owner = token.and_then(|token| self.tokens.get(token).copied());
        let call =
            Call { request, viewer: owner.filter(|_| !unchecked && owner != self.troubles.unrecognised) };
        match (request.method.as_str(), path) {
            ("GET", _) => self.read(path, &call),
            ("POST", "/user/login") => self.log_in(&request.json()),
            ("POST", "/user/logout") => {
                call.signed_in()?;
                self.tokens.remove(token.unwrap_or_default());
                Ok(json!({ "success": true }))
            }
            (method, _) => {
                let (line, answer) = self.write(method, path, call.signed_in()?, &request.json())?;
                self.writes.push(line);
                Ok(answer)
            }
        }
    }

    pub fn spend(&mut self, bucket: &str, now: Time) -> bool {
        let in_windows = self.is_1_0();
        let bucket = self.buckets.get_mut(bucket).unwrap();
        if in_windows { bucket.take_in_window(now) } else { bucket.take(now) }
    }

    pub fn log_in(&mut self, body: &Value) -> Outcome {
        let named = self.people.iter().find(|(_, person)| body["username_or_email"] == person.name.as_str());
        let (&id, person) = named.filter(|_| body["password"] == super::PASSWORD).ok_or("incorrect_login")?;
        let accepted = person.application.as_ref().map(|application| application.accepted);
        match body["totp_2fa_token"].as_str() {
            _ if person.site_banned && !self.is_1_0() => Err("site_ban"),
            _ if accepted == Some(None) => Err("registration_application_is_pending"),
            _ if accepted == Some(Some(false)) => Err("registration_denied"),
            None if person.second_factor => Err("missing_totp_token"),
            Some(code) if person.second_factor && code != super::CODE => Err("incorrect_totp_token"),
            _ => Ok(json!({ "jwt": self.new_token(id) })),
        }
    }
}
