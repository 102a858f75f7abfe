//! From a request to its handler, past the rate limits and the checks on token, scope and role.

use super::Version;
use super::render::stamp;
use super::world::World;
use crate::stand_in::{Request, Response};
use anteroom_engine::model::Time;
use serde_json::{Value, json};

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
        let reads_account = request.method == "GET" && request.path.starts_with("/api/v1/admin/accounts/");
        if reads_account && !self.jobs.is_empty() && !self.jobs_overdue {
            self.jobs_overdue = true;
        } else {
            self.run_jobs();
        }
        if self.is_gotosocial() && request.header("user-agent").is_none() {
            return error(418);
        }
        let Some((limit, used, reset)) = self.count(request) else {
            return self.route(request).unwrap_or_else(|refusal| refusal);
        };
        let answer = if used > limit { Err(error(429)) } else { self.route(request) };
        (answer.unwrap_or_else(|refusal| refusal))
            .with_header("x-ratelimit-limit", limit)
            .with_header("x-ratelimit-remaining", limit.saturating_sub(used))
            .with_header("x-ratelimit-reset", stamp(reset))
    }

    /// The tightest allowance that applies: its size, its use, and when it starts again.
    fn count(&mut self, request: &Request) -> Option<(u32, u32, Time)> {
        request.path.strip_prefix("/api/")?;
        let paged = ["max_id", "min_id", "since_id"].iter().any(|cursor| request.param(cursor).is_some());
        let mastodon = !self.is_gotosocial();
        let allowances = [
            ("all", 300, 300, true),
            ("paging", 300, 900, mastodon && paged),
            ("apps", 5, 600, mastodon && request.path == "/api/v1/apps"),
            ("deleting", 30, 1800, mastodon && request.method == "DELETE"),
        ];
        let (now, caller) = (self.now().timestamp(), request.header("authorization").unwrap_or_default());
        let counted =
            allowances.into_iter().filter(|(.., applies)| *applies).map(|(name, limit, seconds, _)| {
                let period = now / seconds;
                let calls = self.calls.entry(format!("{name} {caller}")).or_default();
                *calls = (period, if calls.0 == period { calls.1 + 1 } else { 1 });
                let limit: u32 = if self.rate_limit_lifted { 1_000_000 } else { limit };
                (limit, calls.1, Time::from_timestamp((period + 1) * seconds, 0).unwrap())
            });
        counted.min_by_key(|(limit, used, _)| i64::from(*limit) - i64::from(*used))
    }

    /// Whose token it is. Mastodon treats one it has never issued like none at all.
    fn caller(&self, request: &Request, scope: &str) -> Result<Option<usize>, Response> {
        let token = request.header("authorization").and_then(|header| header.strip_prefix("Bearer "));
        let covers = |granted: &str| scope == granted || scope.starts_with(&format!("{granted}:"));
        match token.and_then(|token| self.tokens.get(token)) {
            None if self.is_gotosocial() => Err(error(401)),
            None => Ok(None),
            Some(token) if token.revoked => Err(error(401)),
            Some(token) if !token.scopes.split(' ').any(covers) => Err(error(403)),
            Some(token) => Ok(Some(token.owner)),
        }
    }

    fn member(&self, request: &Request, scope: &str) -> Result<usize, Response> {
        self.caller(request, scope)?.ok_or_else(|| error(401))
    }

    fn staff(&self, request: &Request, scope: &str, permission: u64) -> Result<usize, Response> {
        let permission = if self.is_gotosocial() { 0x1 } else { permission | 0x1 };
        let caller = self.caller(request, scope)?;
        caller.filter(|caller| self.accounts[*caller].permissions & permission != 0).ok_or_else(|| error(403))
    }

    fn route(&mut self, request: &Request) -> Answer {
        let path: Vec<&str> = request.path.split('/').skip(1).collect();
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
                ok(json!({ "configuration": { "statuses": { "max_characters": length } } }))
            }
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
            ("POST", ["api", "v1", "admin", "measures"]) if !self.is_gotosocial() => {
                self.staff(request, "admin:read", 0x8)?;
                self.measure(request)
            }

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
                ok(if rest == ["context"] { self.context(status, reader) } else { self.status_json(status) })
            }
            ("POST", ["api", "v1", "statuses"]) => {
                self.publish(self.member(request, "write:statuses")?, request)
            }
            ("DELETE", ["api", "v1", "statuses", id]) => {
                self.delete(self.member(request, "write:statuses")?, id)
            }
            (_, ["api", ..]) => Err(error(404)),
            _ => Err(Response::text(404, "text/html", "<!DOCTYPE html><title>Not found</title>")),
        }
    }

    /// One page of `items`, each a cursor and a record's place, given in the list's order. `sizes` are the usual
    /// and the largest page.
    pub fn page(
        &self,
        request: &Request,
        items: Vec<(String, usize)>,
        sizes: (usize, usize),
        render: fn(&Self, usize) -> Value,
    ) -> Answer {
        let asked = request.param("limit").and_then(|limit| limit.parse().ok());
        let size = asked.unwrap_or(sizes.0).min(sizes.1).min(self.page_size);
        let after = request.param("max_id");
        let is_later = |cursor: &String| match &after {
            Some(after) if after.starts_with('/') => cursor > after,
            Some(after) => (cursor.len(), cursor) < (after.len(), after),
            None => true,
        };
        let page: Vec<_> = items.iter().filter(|(cursor, _)| is_later(cursor)).take(size).collect();
        let response = Response::json(200, page.iter().map(|(_, place)| render(self, *place)).collect());
        let (Some((first, _)), Some((last, _))) = (page.first(), page.last()) else { return Ok(response) };
        let link = |name, cursor: &str, rel| {
            let mut url = url::Url::parse(&format!("{}{}", self.link_origin, request.path)).unwrap();
            let kept = request.query.iter().filter(|(key, _)| key != "max_id");
            url.query_pairs_mut().extend_pairs(kept).append_pair(name, cursor);
            format!("<{url}>; rel=\"{rel}\"")
        };
        // GoToSocial offers a next page until one is empty.
        let next = (self.is_gotosocial() || page.len() == size).then(|| link("max_id", last, "next"));
        let links: Vec<_> = next.into_iter().chain([link("min_id", first, "prev")]).collect();
        Ok(response.with_header("link", links.join(", ")))
    }
}

pub fn newest_first(items: impl Iterator<Item = (String, usize)>) -> Vec<(String, usize)> {
    let mut items: Vec<_> = items.collect();
    items.sort_by(|(a, _), (b, _)| (b.len(), b).cmp(&(a.len(), a)));
    items
}
