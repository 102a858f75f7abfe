//! Which other servers cannot be written to. Lemmy 0.19 sends a private message only as a `ChatMessage`, and
//! says that it was sent whether or not the other side takes those.

use super::api::{Api, Error, Result};
use crate::Failure;
use serde::{Deserialize, Serialize};
use serde_json::json;
use std::collections::{BTreeMap, BTreeSet};

/// Software whose source has no such type.
const WITHOUT_CHAT: [&str; 2] = ["mastodon", "gotosocial"];

/// By instance id, whether it drops messages. `None` if our server could not say.
#[derive(Debug, Default, Serialize, Deserialize)]
pub(super) struct Servers(BTreeMap<i64, Option<bool>>);

impl Servers {
    /// Those of `instances` that drop messages. The list runs to megabytes, so it is read only for a new one.
    pub async fn unreachable(&mut self, api: &Api, instances: BTreeSet<i64>) -> Result<BTreeSet<i64>> {
        if api.is_v4() {
            return Ok(BTreeSet::new());
        }
        if instances.iter().any(|id| !self.0.contains_key(id)) {
            let list = match api.get("/federated_instances", json!({})).await {
                Ok(answer) => answer.body,
                Err(Error::Said { .. } | Error::Failed(Failure::Unsure(_))) => json!({}),
                Err(error) => return Err(error),
            };
            let linked = list["federated_instances"]["linked"].as_array().map_or(&[][..], Vec::as_slice);
            for id in &instances {
                let software =
                    linked.iter().find(|row| row["id"] == *id).and_then(|row| row["software"].as_str());
                self.0.insert(*id, software.map(|name| WITHOUT_CHAT.contains(&name.to_lowercase().as_str())));
            }
        }
        Ok(instances.into_iter().filter(|id| self.0[id] == Some(true)).collect())
    }

    /// Lemmy finds out what a server runs some time after it first hears from it.
    pub fn forget_unknown(&mut self) {
        self.0.retain(|_, drops| drops.is_some());
    }
}
