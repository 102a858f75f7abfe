//! From a request to its handler, past the rate limits and the checks on token, scope and role.

use super::Version;
use super::render::stamp;
use super::world::{MODERATOR, RULES, World};
use crate::stand_in::{Request, Response};
use serde_json::{Value, json};

/// Everything that is served. A request that matches none of these gets a 404, so a test can tell from this
/// list whether each route has been held to a recording.
const ROUTES: [&str; 25] = [
    "GET /nodeinfo/2.0",
    "GET /api/v2/instance",
    "POST /api/v1/apps",
    "GET /oauth/authorize",
    "POST /oauth/token",
    "POST /oauth/revoke",
    "GET /api/v1/admin/reports",
    "GET /api/v1/admin/reports/:id",
    "POST /api/v1/admin/reports/:id/resolve",
    "GET /api/v2/admin/accounts",
    "GET /api/v1/admin/accounts/:id",
    "POST /api/v1/admin/accounts/:id/action",
    "POST /api/v1/admin/accounts/:id/approve",
    "POST /api/v1/admin/accounts/:id/reject",
    "GET /api/v1/admin/domain_blocks",
    "GET /api/v1/accounts/verify_credentials",
    "GET /api/v1/accounts/relationships",
    "GET /api/v1/accounts/:id/statuses",
    "GET /api/v1/accounts/:id/followers",
    "GET /api/v1/accounts/:id/following",
    "GET /api/v1/statuses/:id",
    "GET /api/v1/statuses/:id/context",
    "GET /api/v1/statuses/:id/history",
    "POST /api/v1/statuses",
    "DELETE /api/v1/statuses/:id",
];
const MASTODON_ONLY: [&str; 15] = [
    "PUT /api/v1/admin/reports/:id",
    "POST /api/v1/admin/accounts/:id/enable",
    "POST /api/v1/admin/accounts/:id/unsensitive",
    "GET /api/v1/apps/verify_credentials",
    "POST /api/v1/admin/domain_blocks",
    "PUT /api/v1/admin/domain_blocks/:id",
    "DELETE /api/v1/admin/domain_blocks/:id",
    "POST /api/v1/admin/reports/:id/reopen",
    "POST /api/v1/admin/reports/:id/assign_to_self",
    "POST /api/v1/admin/reports/:id/unassign",
    "POST /api/v1/admin/accounts/:id/unsilence",
    "POST /api/v1/admin/accounts/:id/unsuspend",
    "POST /api/v1/admin/measures",
    "POST /api/v1/admin/dimensions",
    "GET /api/v1/instance/domain_blocks",
];

impl Version {
    pub fn routes(self) -> impl Iterator<Item = &'static str> {
        ROUTES.into_iter().chain(MASTODON_ONLY.into_iter().filter(move |_| self != Self::GoToSocial))
    }

    /// The route that serves a request, if any does.
    pub fn route_of(self, method: &str, path: &str) -> Option<&'static str> {
        let asked = format!("{method} {}", path.trim_end_matches('/'));
        self.routes().find(|route| {
            route.split('/').count() == asked.split('/').count()
                && route.split('/').zip(asked.split('/')).all(|(own, asked)| own == ":id" || own == asked)
        })
    }
}

pub type Answer = Result<Response, Response>;

pub fn ok(body: Value) -> Answer {
    Ok(Response::json(200, body))
}

/// Not in English, as on a server whose moderator has chosen another language.
pub fn error(status: u16) -> Response {
    Response::json(status, json!({ "error": format!("Anfrage abgelehnt ({status})") }))
}

/// A parameter from the query, a form or a JSON body.
pub fn field(request: &Request, name: &str) -> Option<String> {
    request.param(name).or_else(|| match &request.json()[name] {
        Value::Null => None,
        Value::String(text) => Some(text.clone()),
        other => Some(other.to_string()),
    })
}

impl World {
    pub fn handle(&mut self, request: &Request) -> Response {
        let route = self.version.route_of(&request.method, &request.path);
        let reads_back = matches!(route, Some("GET /api/v1/admin/accounts/:id" | "GET /api/v1/statuses/:id"));
        if reads_back && !self.jobs.is_empty() && !self.jobs_overdue {
            self.jobs_overdue = true;
        } else {
            self.run_jobs();
        }
        if self.is_gotosocial() && request.header("user-agent").is_none() {
            return error(418);
        }
        if route.is_none() {
            let page = || Response::text(404, "text/html", "<!DOCTYPE html><title>Not found</title>");
            return if request.path.starts_with("/api/") { error(404) } else { page() };
        }
        let Some((limit, used, reset)) = self.count(request) else {
            return self.route(request).unwrap_or_else(|refusal| refusal);
        };
        let answer = if used > limit { Err(error(429)) } else { self.route(request) };
        let answer = self.charge().and(answer);
        (answer.unwrap_or_else(|refusal| refusal))
            .with_header("x-ratelimit-limit", limit)
            .with_header("x-ratelimit-remaining", limit.saturating_sub(used))
            .with_header("x-ratelimit-reset", stamp(reset))
    }

    /// Whose token it is. Mastodon treats one it has never issued like none at all.
    fn caller(&self, request: &Request, scope: &str) -> Result<Option<usize>, Response> {
        let token = request.header("authorization").and_then(|header| header.strip_prefix("Bearer "));
        let covers = |granted: &str| scope == granted || scope.starts_with(&format!("{granted}:"));
        match token.and_then(|token| self.tokens.get(token)) {
            None if self.is_gotosocial() => Err(error(401)),
            None => Ok(None),
            Some(token) if token.revoked || (self.token_refused && token.owner == MODERATOR) => {
                Err(error(401))
            }
            Some(token) if !token.scopes.split(' ').any(covers) => Err(error(403)),
            Some(token) => Ok(Some(token.owner)),
        }
    }

    fn member(&self, request: &Request, scope: &str) -> Result<usize, Response> {
        let caller = self.caller(request, scope)?.ok_or_else(|| error(401))?;
        if self.accounts[caller].lacks_second_factor { Err(error(403)) } else { Ok(caller) }
    }

    fn staff(&self, request: &Request, scope: &str, permission: u64) -> Result<usize, Response> {
        let permission = if self.is_gotosocial() { 0x1 } else { permission | 0x1 };
        let caller = self.caller(request, scope)?;
        caller.filter(|caller| self.accounts[*caller].permissions & permission != 0).ok_or_else(|| error(403))
    }

    fn route(&mut self, request: &Request) -> Answer {
        let path: Vec<&str> = request.path.split('/').skip(1).collect();
        if request.method != "GET" && self.refused.as_deref().is_some_and(|id| path.contains(&id)) {
            return Err(error(403));
        }
        match (request.method.as_str(), &path[..]) {
            ("GET", ["nodeinfo", "2.0"]) => {
                let (name, version) = match self.version {
                    Version::V4_3 => ("mastodon", "4.3.8"),
                    Version::V4_6 => ("mastodon", "4.6.5+glitch"),
                    Version::GoToSocial => ("gotosocial", "0.19.2"),
                };
                ok(json!({ "software": { "name": name, "version": version } }))
            }
            ("GET", ["api", "v2", "instance"]) => {
                let length = if self.is_gotosocial() { 5000 } else { 500 };
                ok(json!({
                    "domain": "social.example",
                    "configuration": { "statuses": { "max_characters": length } },
                    "rules": RULES.map(|(id, text)| json!({ "id": id, "text": text })),
                }))
            }
            ("GET", ["api", "v1", "apps", "verify_credentials"]) => self.application(request),
            ("POST", ["api", "v1", "apps"]) => self.register(request),
            ("GET", ["oauth", "authorize"]) => self.authorize(request),
            ("POST", ["oauth", "token"]) => self.exchange(request),
            ("POST", ["oauth", "revoke"]) => self.revoke(request),

            ("GET", ["api", "v1", "admin", "reports", rest @ ..]) => {
                self.staff(request, "admin:read:reports", 0x10)?;
                match rest {
                    [] => self.list_reports(request),
                    [id] => ok(self.report_json(self.find_report(id).ok_or_else(|| error(404))?)),
                    _ => Err(error(404)),
                }
            }
            ("POST", ["api", "v1", "admin", "reports", id, verb]) => {
                self.change_report(self.staff(request, "admin:write:reports", 0x10)?, id, verb)
            }
            ("PUT", ["api", "v1", "admin", "reports", id]) => {
                self.staff(request, "admin:write:reports", 0x10)?;
                self.file_report(id, request)
            }
            ("GET", ["api", "v2", "admin", "accounts"]) => {
                self.staff(request, "admin:read:accounts", 0x400)?;
                self.list_accounts(request)
            }
            ("GET", ["api", "v1", "admin", "accounts", id]) => {
                self.staff(request, "admin:read:accounts", 0x400)?;
                ok(self.admin_json(self.find_account(id).ok_or_else(|| error(404))?))
            }
            ("POST", ["api", "v1", "admin", "accounts", id, verb]) => {
                let caller = self.staff(request, "admin:write:accounts", 0x400)?;
                if *verb == "action" { self.act(caller, id, request) } else { self.change_account(id, verb) }
            }
            ("POST", ["api", "v1", "admin", kind @ ("measures" | "dimensions")]) => {
                self.staff(request, "admin:read", 0x8)?;
                self.metrics(kind, request)
            }
            ("GET", ["api", "v1", "admin", "domain_blocks"]) => {
                self.staff(request, "admin:read:domain_blocks", 0x20)?;
                self.list_blocks(request)
            }
            (_, ["api", "v1", "admin", "domain_blocks", rest @ ..]) => {
                self.staff(request, "admin:write:domain_blocks", 0x20)?;
                match rest {
                    [id] => self.change_block(id, request),
                    _ => self.create_block(request),
                }
            }
            ("GET", ["api", "v1", "instance", "domain_blocks"]) => self.published_blocks(),

            ("GET", ["api", "v1", "accounts", "verify_credentials"]) => {
                let me = self.member(request, "read:accounts")?;
                let mut profile = self.profile_json(me);
                profile["role"] = self.role_json(me);
                ok(profile)
            }
            ("GET", ["api", "v1", "accounts", "relationships"]) => {
                self.relationships(self.member(request, "read:follows")?, request)
            }
            ("GET", ["api", "v1", "accounts", id, "statuses"]) => {
                self.list_statuses(self.caller(request, "read:statuses")?, id, request)
            }
            ("GET", ["api", "v1", "accounts", id, list @ ("followers" | "following")]) => {
                self.list_follows(self.caller(request, "read:accounts")?, id, list, request)
            }
            ("GET", ["api", "v1", "statuses", id, rest @ ..]) => {
                let reader = self.caller(request, "read:statuses")?;
                let status = self.readable(id, reader)?;
                match rest {
                    ["context"] => Ok(self.context(status, reader)),
                    ["history"] => ok(self.history_json(status)),
                    _ => ok(self.status_json(status)),
                }
            }
            ("POST", ["api", "v1", "statuses"]) => {
                self.publish(self.member(request, "write:statuses")?, request)
            }
            ("DELETE", ["api", "v1", "statuses", id]) => {
                self.delete(self.member(request, "write:statuses")?, id)
            }
            _ => unreachable!("{} is among the routes and has no handler", request.path),
        }
    }
}
