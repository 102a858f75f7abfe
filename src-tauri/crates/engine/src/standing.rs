//! What an account has in a community that should make a moderator look twice before acting against it.

use crate::model::Account;
use crate::outcome::{Ground, protections};
use crate::rules::Rules;

impl Rules {
    /// As clauses, and empty for a stranger. Being local only keeps the autopilot off, and is no standing.
    pub fn standing(&self, account: &Account) -> Vec<String> {
        let grounds = protections(account, &self.policy);
        grounds.iter().filter(|ground| **ground != Ground::Local).map(Ground::explain).collect()
    }
}
