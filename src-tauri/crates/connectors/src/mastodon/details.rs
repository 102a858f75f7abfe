//! What is known of a sign-in beyond whose it is. It is stored with the login, so that plans can be made offline,
//! and read again now and then, because an admin can change a role or the rules.

use super::Software;
use super::api::Api;
use super::entities::{MANAGE_FEDERATION, Me, VIEW_DASHBOARD};
use crate::{Failure, Login};
use anteroom_engine::model::{Domain, HouseRule, Time};
use chrono::TimeDelta;
use serde::{Deserialize, Serialize};
use serde_json::Value;
use std::sync::{MutexGuard, PoisonError};

pub(super) const BLOCKS_SCOPE: &str = "admin:write:domain_blocks";
const LASTS: TimeDelta = TimeDelta::hours(6);

#[derive(Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub(super) struct Details {
    /// The role may read the per-server follow counts.
    pub measures: bool,
    /// How many the server allows in five minutes.
    pub calls: Option<u32>,
    /// Absent in a login of an earlier release, until its next poll.
    pub blocks: Option<BlockRights>,
    pub rules: Vec<HouseRule>,
    /// What the server calls itself, which on a split domain is not its host.
    pub names: Vec<Domain>,
    /// Where the server keeps its copies of pictures, the latest last.
    pub picture_origins: Vec<String>,
    read_at: Option<Time>,
}

#[derive(Clone, Copy, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub(super) enum BlockRights {
    None,
    /// The role may change blocks, and the token may not.
    Read,
    Change,
}

impl Details {
    pub fn of(login: &Login) -> Self {
        Self::deserialize(&login.details).unwrap_or_default()
    }

    pub fn to_json(&self) -> Value {
        serde_json::to_value(self).unwrap_or_default()
    }
}

impl Api {
    pub fn details(&self) -> MutexGuard<'_, Details> {
        self.details.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub async fn read_details(&self, me: &Me) -> Result<(), Failure> {
        let mastodon = self.software == Software::Mastodon;
        let blocks = match mastodon && me.may(MANAGE_FEDERATION) {
            true if self.lacks_blocks_scope().await? => BlockRights::Read,
            true => BlockRights::Change,
            false => BlockRights::None,
        };
        let instance = self.optional("/api/v2/instance").await?.unwrap_or_default();
        let mut details = self.details();
        details.measures = mastodon && me.may(VIEW_DASHBOARD);
        (details.blocks, details.read_at) = (Some(blocks), Some(self.http.now()));
        if let Ok(rules) = Vec::deserialize(&instance["rules"]) {
            let names = ["domain", "account_domain"].into_iter().filter_map(|name| instance[name].as_str());
            (details.rules, details.names) = (rules, names.filter_map(Domain::parse).collect());
        }
        Ok(())
    }

    /// A poll does not depend on it, so a failure only leaves the old details in place.
    pub async fn refresh_details(&self) {
        let read_at = self.details().read_at;
        if read_at.is_some_and(|at| (self.http.now() - at).abs() < LASTS) {
            return;
        }
        if let Err(failure) = async { self.read_details(&self.whoami().await?.0).await }.await {
            tracing::debug!("the role and the rules are not read again: {failure}");
        }
    }

    /// The server names the scopes of the token's application, which are all that the token can have. It may have
    /// fewer, and the first refusal then tells.
    async fn lacks_blocks_scope(&self) -> Result<bool, Failure> {
        let app = self.optional("/api/v1/apps/verify_credentials").await?.unwrap_or_default();
        let allows = |scope: &Value| scope == BLOCKS_SCOPE || scope == "admin:write";
        Ok(app["scopes"].as_array().is_some_and(|scopes| !scopes.iter().any(allows)))
    }

    /// `None` where the server, or something in front of it, will not say.
    async fn optional(&self, path: &str) -> Result<Option<Value>, Failure> {
        match self.send(self.http.get(path), None).await {
            Ok(reply) => Ok(reply.json().ok().filter(|_| reply.is_success())),
            Err(Failure::Unsure(_)) => Ok(None),
            Err(failure) => Err(failure),
        }
    }
}
