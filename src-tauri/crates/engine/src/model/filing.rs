//! What a report is about: its category, and the server's rules that it cites.

use super::{Report, signs};
use crate::wording::list;
use serde::{Deserialize, Serialize};
use ts_rs::TS;

const RULES: &str = "anteroom.rules";

/// One of the rules that a server publishes.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize, TS)]
#[serde(default)]
#[non_exhaustive]
pub struct HouseRule {
    pub id: String,
    pub text: String,
}

impl HouseRule {
    pub fn new(id: impl Into<String>, text: impl Into<String>) -> Self {
        Self { id: id.into(), text: text.into() }
    }
}

#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct Filing {
    pub category: String,
    pub rules: Vec<HouseRule>,
}

impl Filing {
    pub fn new(category: impl Into<String>, rules: Vec<HouseRule>) -> Self {
        Self { category: category.into(), rules }
    }

    pub(crate) fn in_words(&self) -> String {
        match self.rules.is_empty() {
            true => format!("“{}”", self.category),
            false => list(&self.rules.iter().map(|rule| format!("“{}”", rule.text)).collect::<Vec<_>>()),
        }
    }
}

impl Report {
    /// The category of a report that cites rules.
    pub const VIOLATION: &str = "violation";

    pub fn cited_rules(&self) -> Vec<HouseRule> {
        signs::get_json(&self.handles, RULES).unwrap_or_default()
    }

    pub fn set_cited_rules(&mut self, rules: &[HouseRule]) {
        match rules.is_empty() {
            true => signs::set(&mut self.handles, RULES, None),
            false => signs::set_json(&mut self.handles, RULES, &rules),
        }
    }

    pub fn filing(&self) -> Filing {
        Filing::new(&self.category, self.cited_rules())
    }

    pub(crate) fn file(&mut self, filing: &Filing) {
        self.category.clone_from(&filing.category);
        self.set_cited_rules(&filing.rules);
    }
}
