//! The blocks on one server's list, and which of them applies to a domain.

use super::{Outlook, day};
use crate::model::{Domain, ServerBlock, Severity, Time};
use crate::plan::ServerMeasure;
use std::collections::BTreeMap;

#[derive(Debug, Clone, Default, PartialEq)]
pub struct Blocks(BTreeMap<Domain, ServerBlock>);

impl FromIterator<ServerBlock> for Blocks {
    fn from_iter<I: IntoIterator<Item = ServerBlock>>(blocks: I) -> Self {
        Self(blocks.into_iter().map(|block| (block.domain.clone(), block)).collect())
    }
}

impl Blocks {
    pub fn iter(&self) -> impl Iterator<Item = &ServerBlock> {
        self.0.values()
    }

    /// The block on this very domain.
    pub fn on(&self, domain: &Domain) -> Option<&ServerBlock> {
        self.0.get(domain)
    }

    /// Its own block, or else its nearest parent's, however lax that is.
    pub fn in_force(&self, domain: &Domain) -> Option<&ServerBlock> {
        domain.and_parents().find_map(|name| self.0.get(&name))
    }

    pub fn insert(&mut self, block: ServerBlock) {
        self.0.insert(block.domain.clone(), block);
    }

    /// Does what sending the measure would do, which is nothing if somebody else's block is in the way.
    pub fn apply(&mut self, domain: &Domain, measure: &ServerMeasure, now: Time) {
        if self.outlook(domain, measure) != Outlook::Open {
            return;
        }
        let before = self.0.remove(domain);
        if let Some(until) = measure.ends() {
            let (id, created_at) = before.map_or((String::new(), Some(now)), |it| (it.id, it.created_at));
            self.insert(ServerBlock { created_at, ..ServerBlock::limit(id, domain.clone(), until) });
        }
    }
}

impl ServerBlock {
    /// It keeps the server's posts out of sight, or would be loosened by a plain limit on a subdomain.
    pub(super) fn restricts(&self) -> bool {
        self.severity >= Severity::Limit || self.reject_media || self.reject_reports
    }

    /// What it does to `domain`, such as "suspended, as part of far.example".
    pub(super) fn describe(&self, domain: &Domain) -> String {
        let state = match (self.ends(), self.severity) {
            (Some(until), _) => format!("limited until {}", day(until)),
            (_, Severity::Suspend) => "suspended".into(),
            (_, Severity::Limit) => "limited by somebody else's block".into(),
            (_, Severity::None) => "under somebody else's block, which does not limit it".into(),
        };
        if self.domain == *domain { state } else { format!("{state}, as part of {}", self.domain) }
    }
}
