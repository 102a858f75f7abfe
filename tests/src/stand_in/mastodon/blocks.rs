//! Mastodon's blocks on other servers.

use super::paging::newest_first;
use super::render::stamp;
use super::routes::{Answer, error, field, ok};
use super::world::{Suspension, World};
use crate::stand_in::{Request, Response};
use anteroom_engine::model::Time;
use serde_json::{Value, json};
use sha2::{Digest, Sha256};

#[derive(Debug, Clone, Default, PartialEq)]
#[non_exhaustive]
pub struct Block {
    pub id: String,
    /// In punycode.
    pub domain: String,
    /// `silence`, `suspend` or `noop`.
    pub severity: String,
    pub reject_media: bool,
    pub private_comment: Option<String>,
    pub created_at: Time,
}

fn digest(domain: &str) -> String {
    Sha256::digest(domain.as_bytes()).iter().map(|byte| format!("{byte:02x}")).collect()
}

pub fn covers(parent: &str, domain: &str) -> bool {
    domain == parent || domain.ends_with(&format!(".{parent}"))
}

pub fn punycode(domain: &str) -> Option<String> {
    let name = url::Host::parse(domain.trim()).ok()?.to_string();
    name.bytes().all(|byte| byte.is_ascii_alphanumeric() || b"-.".contains(&byte)).then_some(name)
}

impl Block {
    fn json(&self) -> Value {
        json!({
            "id": self.id,
            "domain": self.domain,
            "digest": digest(&self.domain),
            "created_at": stamp(self.created_at),
            "severity": self.severity,
            "reject_media": self.reject_media,
            "reject_reports": false,
            "private_comment": self.private_comment,
            "public_comment": null,
            "obfuscate": false,
        })
    }

    fn is_as_strict_as(&self, other: &Self) -> bool {
        let rank = |block: &Self| ["noop", "silence", "suspend"].iter().position(|it| *it == block.severity);
        self.severity == "suspend"
            || (rank(self) >= rank(other) && (self.reject_media || !other.reject_media))
    }

    fn changed_by(mut self, request: &Request) -> Result<Self, Response> {
        self.severity = field(request, "severity").unwrap_or(self.severity);
        self.private_comment = field(request, "private_comment").or(self.private_comment);
        self.reject_media = field(request, "reject_media").map_or(self.reject_media, |on| on == "true");
        matches!(self.severity.as_str(), "noop" | "silence" | "suspend")
            .then_some(self)
            .ok_or_else(|| error(422))
    }
}

impl World {
    /// The longest one that covers it.
    fn rule_for(&self, domain: &str) -> Option<&Block> {
        self.blocks
            .iter()
            .filter(|block| covers(&block.domain, domain))
            .max_by_key(|block| block.domain.len())
    }

    pub fn new_block(&self, domain: String) -> Block {
        let id = (self.blocks_made + 1).to_string();
        Block { id, domain, severity: "silence".into(), created_at: self.now(), ..Block::default() }
    }

    /// Adds or replaces it. That sets the flag on every account there, and closes no report.
    pub fn save_block(&mut self, block: Block) {
        match self.blocks.iter().find(|known| known.id == block.id) {
            Some(_) => self.remove_block(&block.id),
            None => self.blocks_made += 1,
        }
        for place in 0..self.accounts.len() {
            if self.domain_of(place).is_some_and(|own| covers(&block.domain, &own)) {
                self.put_under(place, &block);
            }
        }
        self.blocks.push(block);
    }

    /// An account that is first seen under a block starts with its flag.
    pub fn apply_blocks(&mut self, account: usize) {
        if let Some(block) = self.domain_of(account).and_then(|own| self.rule_for(&own).cloned()) {
            self.put_under(account, &block);
        }
    }

    fn put_under(&mut self, account: usize, block: &Block) {
        let account = &mut self.accounts[account];
        if block.severity == "silence" && !account.silenced {
            (account.silenced, account.flagged_by_block) = (true, Some(block.id.clone()));
        } else if block.severity == "suspend" && account.suspended.is_none() {
            account.suspended = Some(Suspension::WithItsServer);
            account.flagged_by_block = Some(block.id.clone());
        }
    }

    /// An account that was restricted apart from it stays so.
    pub fn remove_block(&mut self, id: &str) {
        self.blocks.retain(|block| block.id != id);
        for account in &mut self.accounts {
            if account.flagged_by_block.take_if(|block| block == id).is_some()
                && account.suspended.take_if(|by| *by == Suspension::WithItsServer).is_none()
            {
                account.silenced = false;
            }
        }
    }

    pub fn create_block(&mut self, request: &Request) -> Answer {
        let domain =
            field(request, "domain").and_then(|domain| punycode(&domain)).ok_or_else(|| error(422))?;
        let block = self.new_block(domain).changed_by(request)?;
        let in_the_way = |known: &&Block| known.domain == block.domain || !block.is_as_strict_as(known);
        if let Some(known) = self.rule_for(&block.domain).filter(in_the_way) {
            let body = json!({ "error": "Es gibt schon eine Sperre", "existing_domain_block": known.json() });
            return Err(Response::json(422, body));
        }
        self.writes.push(format!("block {} {}", block.domain, block.severity));
        self.save_block(block.clone());
        ok(block.json())
    }

    pub fn change_block(&mut self, id: &str, request: &Request) -> Answer {
        let block = self.blocks.iter().find(|block| block.id == id).cloned().ok_or_else(|| error(404))?;
        if request.method == "DELETE" {
            self.writes.push(format!("unblock {}", block.domain));
            self.remove_block(id);
            return ok(json!({}));
        }
        let block = block.changed_by(request)?;
        self.writes.push(format!("change block {}", block.domain));
        self.save_block(block.clone());
        ok(block.json())
    }

    pub fn list_blocks(&self, request: &Request) -> Answer {
        let blocks =
            newest_first(self.blocks.iter().zip(0..).map(|(block, place)| (block.id.clone(), place)));
        self.page(request, blocks, (100, 500), |world, place| world.blocks[place].json())
    }

    /// An admin may have a name obscured, and only its digest then tells which it is.
    pub fn published_blocks(&self) -> Answer {
        if !self.blocks_published {
            return Err(Response::text(404, "text/html", ""));
        }
        let obscured = |Block { domain, severity, .. }: &Block| json!({ "domain": domain.replace('a', "*"), "digest": digest(domain), "severity": severity });
        ok(self.blocks.iter().filter(|block| block.severity != "noop").map(obscured).collect())
    }
}
