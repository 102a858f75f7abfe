//! A server's blocks have no end and no author, so a limit carries both in its private comment.

use crate::model::{Domain, ServerBlock, Severity, Time};
use chrono::NaiveDateTime;

/// Every copy of Anteroom must read what any other wrote, so this is never translated or reworded.
const COMMENT: &str = "Anteroom: temporary limit until %Y-%m-%d %H:%M:%S UTC. \
                       Change this comment or any setting, and Anteroom will leave the block alone.";

/// The private comment of a limit that ends then.
pub fn comment(until: Time) -> String {
    until.format(COMMENT).to_string()
}

impl ServerBlock {
    /// A limit as Anteroom makes it.
    pub fn limit(id: impl Into<String>, domain: Domain, until: Time) -> Self {
        Self { private_comment: comment(until), ..Self::new(id, domain, Severity::Limit) }
    }

    /// When it is to be lifted, if it is still exactly what some copy of Anteroom made. No other block is ever changed.
    pub fn ends(&self) -> Option<Time> {
        let untouched = self.severity == Severity::Limit
            && !(self.reject_media || self.reject_reports || self.obfuscate)
            && self.public_comment.trim().is_empty();
        let until = NaiveDateTime::parse_from_str(self.private_comment.trim(), COMMENT).ok()?;
        untouched.then(|| until.and_utc())
    }
}
