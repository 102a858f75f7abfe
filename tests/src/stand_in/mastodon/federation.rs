//! What Mastodon knows of other servers: the counts of follows, and the blocks.

use super::paging::newest_first;
use super::routes::{Answer, error, ok};
use super::world::{Suspension, World};
use crate::stand_in::{Request, Response};
use chrono::TimeDelta;
use serde_json::{Value, json};
use sha2::{Digest, Sha256};
use std::cmp::Reverse;

fn digest(domain: &str) -> String {
    Sha256::digest(domain.as_bytes()).iter().map(|byte| format!("{byte:02x}")).collect()
}

impl World {
    /// The same parameters get the same answer for five minutes.
    pub fn metrics(&mut self, kind: &str, request: &Request) -> Answer {
        let (body, now) = (request.json(), self.now());
        let question = format!("{kind} {body}");
        let cached = self.measured.get(&question).filter(|(at, _)| now - *at < TimeDelta::minutes(5));
        if let Some((_, answer)) = cached {
            return ok(answer.clone());
        }
        let keys = body["keys"].as_array().ok_or_else(|| error(400))?.iter().filter_map(Value::as_str);
        let answer = |key: &str| {
            let there = |account: &usize| self.domain_of(*account).as_deref() == body[key]["domain"].as_str();
            let accounts: Vec<_> = (0..self.accounts.len()).filter(there).collect();
            if kind == "measures" {
                self.measure(key, &accounts)
            } else {
                self.dimension(key, &accounts, &body)
            }
        };
        let answer: Value = keys.map(answer).collect();
        self.measured.insert(question, (now, answer.clone()));
        ok(answer)
    }

    fn measure(&self, key: &str, accounts: &[usize]) -> Value {
        let total = match key {
            "instance_follows" => self.follows.iter().filter(|(_, to)| accounts.contains(to)).count(),
            "instance_followers" => self.follows.iter().filter(|(from, _)| accounts.contains(from)).count(),
            _ => accounts.len(),
        };
        json!({ "key": key, "total": total.to_string() })
    }

    /// It counts rows of follows, so nothing that hides a follower from a list plays a part.
    fn dimension(&self, key: &str, accounts: &[usize], body: &Value) -> Value {
        let followers = |account: &usize| self.follows.iter().filter(|(_, to)| to == account).count();
        let mut rows: Vec<_> = accounts.iter().map(|at| (&self.accounts[*at].name, followers(at))).collect();
        rows.sort_by_key(|(_, followers)| Reverse(*followers));
        rows.truncate(body["limit"].as_u64().map_or(usize::MAX, |limit| limit as usize));
        let row =
            |(name, count): (_, usize)| json!({ "key": name, "human_key": name, "value": count.to_string() });
        json!({ "key": key, "data": rows.into_iter().map(row).collect::<Value>() })
    }

    /// It covers subdomains, sets the flag on every account there, and closes no report.
    pub fn block(&mut self, domain: &str, severity: &str) {
        let domain = url::Host::parse(domain).unwrap().to_string();
        for place in 0..self.accounts.len() {
            let covered = |own: String| own == domain || own.ends_with(&format!(".{domain}"));
            if self.domain_of(place).is_some_and(covered) {
                let account = &mut self.accounts[place];
                account.silenced |= severity == "silence";
                account.suspended =
                    account.suspended.or((severity == "suspend").then_some(Suspension::WithItsServer));
            }
        }
        self.blocks.push((domain, severity.into()));
    }

    pub fn list_blocks(&self, request: &Request) -> Answer {
        let blocks = newest_first((0..self.blocks.len()).map(|place| ((place + 1).to_string(), place)));
        self.page(request, blocks, (100, 500), |world, place| {
            let (domain, severity) = &world.blocks[place];
            json!({ "id": (place + 1).to_string(), "domain": domain, "digest": digest(domain), "severity": severity })
        })
    }

    /// An admin may have a name obscured, and only its digest then tells which it is.
    pub fn published_blocks(&self) -> Answer {
        if !self.blocks_published {
            return Err(Response::text(404, "text/html", ""));
        }
        let shown = self.blocks.iter().filter(|(_, severity)| severity != "noop");
        ok(shown
            .map(|(domain, severity)| json!({ "domain": domain.replace('a', "*"), "digest": digest(domain), "severity": severity }))
            .collect())
    }
}
