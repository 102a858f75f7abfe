//! What Mastodon knows of the follows between its members and other servers.

use super::blocks::covers;
use super::routes::{Answer, error, ok};
use super::world::World;
use crate::stand_in::Request;
use chrono::TimeDelta;
use serde_json::{Value, json};
use std::cmp::Reverse;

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
            let domain = body[key]["domain"].as_str().unwrap_or_default();
            // Ruby takes any string for true.
            let wide = kind == "measures"
                && !matches!(body[key]["include_subdomains"], Value::Null | Value::Bool(false));
            let there = |account: &usize| {
                self.domain_of(*account).is_some_and(|own| own == domain || (wide && covers(domain, &own)))
            };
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
}
