//! An order for a step of any kind, and a change to a server's blocks. The released [`Order`] can only carry an action.

use crate::{Failure, Order};
use anteroom_engine::language::Language;
use anteroom_engine::model::{Domain, Dossier, Post, Time};
use anteroom_engine::plan::{Act, Action, Citation};

/// One step on an account. Its other fields are as in [`Order`].
#[derive(Debug, Clone, Copy)]
#[non_exhaustive]
pub struct AnyOrder<'a> {
    pub remote: &'a str,
    pub act: &'a Act,
    /// Absent where nobody chose.
    pub cites: Option<&'a Citation>,
    /// For any fixed words that go with the step.
    pub language: Language,
    pub dossier: &'a Dossier,
    pub linked: &'a [Post],
    pub check_account: bool,
    pub check_safeguards: bool,
    pub tried_at: Option<Time>,
    pub key: &'a str,
}

impl<'a> AnyOrder<'a> {
    /// A first try, with no further checks.
    pub fn new(remote: &'a str, act: &'a Act, dossier: &'a Dossier, key: &'a str) -> Self {
        Self {
            remote,
            act,
            cites: None,
            language: Language::default(),
            dossier,
            linked: &[],
            check_account: false,
            check_safeguards: false,
            tried_at: None,
            key,
        }
    }

    /// Refused for a measure.
    pub fn for_action(&self) -> Result<Order<'a>, Failure> {
        let unsupported = || format!("this server has no way to carry out the step {}", self.act.name());
        let action: &Action = self.act.action().ok_or_else(|| Failure::Refused(unsupported()))?;
        let Self { remote, dossier, linked, check_account, check_safeguards, tried_at, key, .. } = *self;
        Ok(Order { remote, action, dossier, linked, check_account, check_safeguards, tried_at, key })
    }
}

/// Nothing here can suspend a server.
#[derive(Debug, Clone, Copy)]
#[non_exhaustive]
pub enum BlockChange<'a> {
    /// Makes a new block that limits.
    Limit {
        domain: &'a Domain,
        private_comment: &'a str,
    },
    /// Changes nothing else in the block.
    Comment {
        id: &'a str,
        private_comment: &'a str,
    },
    Delete {
        id: &'a str,
    },
}
