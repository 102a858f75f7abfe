//! Other servers, as the moderator's own one deals with them.

use super::Time;
use serde::{Deserialize, Serialize};
use std::fmt;
use ts_rs::TS;

/// A server's name, in lower case and punycode, which is how servers compare them.
#[derive(Debug, Clone, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize, TS)]
#[serde(try_from = "String")]
pub struct Domain(String);

impl Domain {
    /// `None` for anything but a name with a dot in it.
    pub fn parse(typed: &str) -> Option<Self> {
        let url::Host::Domain(name) = url::Host::parse(typed.trim().trim_end_matches('.')).ok()? else {
            return None;
        };
        let is_label = |label: &str| {
            (1..=63).contains(&label.len())
                && label.bytes().all(|byte| byte.is_ascii_alphanumeric() || b"-_".contains(&byte))
        };
        (name.contains('.') && name.len() <= 253 && name.split('.').all(is_label)).then_some(Self(name))
    }

    /// The server in a name as people write one: bare or quoted, after `*.`, in a link, or in `@user@server`.
    pub fn from_typed(typed: &str) -> Option<Self> {
        let text = typed.trim().trim_matches(|c| "\"'`<>“”‘’".contains(c)).replace("[.]", ".");
        let (_, address) = text.split_once("://").unwrap_or(("", &text));
        let (host, path) = address.split_once(['/', '?']).unwrap_or((address, ""));
        // A page on one server about another, or about an account there, names both.
        let names_another = |part: &str| match part.strip_prefix('@') {
            Some(account) => account.contains('@'),
            None => part.contains('@') || Self::parse(part).is_some(),
        };
        if path.split(['/', '=']).any(names_another) || text.contains(' ') {
            return None;
        }
        let host = host.rsplit('@').next()?;
        let host =
            host.split_once(':').filter(|(_, port)| port.parse::<u16>().is_ok()).map_or(host, |it| it.0);
        Self::parse(host.strip_prefix("*.").or(host.strip_prefix('.')).unwrap_or(host))
    }

    pub fn as_str(&self) -> &str {
        &self.0
    }

    /// Itself, then each domain that covers it, nearest first.
    pub fn and_parents(&self) -> impl Iterator<Item = Self> {
        let parent = |Self(name): &Self| {
            name.split_once('.').map(|(_, rest)| Self(rest.to_owned())).filter(|rest| rest.0.contains('.'))
        };
        std::iter::successors(Some(self.clone()), parent)
    }

    /// The other is this server, or one of its subdomains.
    pub fn covers(&self, other: &Self) -> bool {
        other.0.strip_suffix(&self.0).is_some_and(|rest| rest.is_empty() || rest.ends_with('.'))
    }
}

impl TryFrom<String> for Domain {
    type Error = String;

    fn try_from(typed: String) -> Result<Self, String> {
        Self::parse(&typed).ok_or_else(|| format!("\"{typed}\" is not a server's name, such as far.example"))
    }
}

impl fmt::Display for Domain {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize, TS)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Severity {
    /// It only refuses pictures or reports.
    None,
    Limit,
    Suspend,
}

/// A block in force on the moderator's server. It covers the domain's subdomains.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct ServerBlock {
    /// The server's id for it.
    pub id: String,
    pub domain: Domain,
    pub severity: Severity,
    pub reject_media: bool,
    pub reject_reports: bool,
    pub obfuscate: bool,
    pub public_comment: String,
    pub private_comment: String,
    pub created_at: Option<Time>,
}

impl ServerBlock {
    pub fn new(id: impl Into<String>, domain: Domain, severity: Severity) -> Self {
        Self {
            id: id.into(),
            domain,
            severity,
            reject_media: false,
            reject_reports: false,
            obfuscate: false,
            public_comment: String::new(),
            private_comment: String::new(),
            created_at: None,
        }
    }
}

/// The follows between members and a server with its subdomains. One person may account for many.
#[derive(Debug, Clone, Copy, Default, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Follows {
    /// By members, of accounts there.
    pub follows: u64,
    /// By accounts there, of members.
    pub followers: u64,
}

impl Follows {
    pub fn new(follows: u64, followers: u64) -> Self {
        Self { follows, followers }
    }
}
