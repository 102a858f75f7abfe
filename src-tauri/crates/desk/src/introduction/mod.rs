//! What Anteroom will and will not do in a community, and where a screen has something to show.

mod promises;
mod starting;

pub use starting::StartingPlaces;

use crate::api::calls;
use crate::place::Place;
use crate::{AutopilotView, Desk, Error, Result};
use anteroom_engine::model::CommunityId;
use anteroom_engine::policy::Policy;
use serde::Serialize;
use ts_rs::TS;

calls! {
    introduction(community: CommunityId) -> Introduction;
    starting_places() -> StartingPlaces;
    policy_changes(community: CommunityId, policy: Policy) -> Vec<(String, String, String)>;
}

/// All in sentences, made from the community's platform, sign-in and policy as they are now.
#[derive(Debug, Clone, PartialEq, Serialize, TS)]
#[non_exhaustive]
pub struct Introduction {
    /// What the community is to Anteroom.
    pub lead: String,
    pub will: Vec<String>,
    pub will_not: Vec<String>,
    /// What the moderator can decide here.
    pub you_can: String,
    pub autopilot: String,
    /// The autopilot could do something here, so its settings are worth offering.
    pub has_autopilot: bool,
}

impl Desk {
    pub async fn introduction(&self, community: CommunityId) -> Result<Introduction> {
        let db = &mut self.store.read().await?;
        let place = Place::load(db, community).await?;
        let autopilot = AutopilotView::of(db, &place).await?;
        Ok(Introduction {
            lead: promises::lead(&place),
            will: promises::will(&place, self.options.grace),
            will_not: promises::will_not(&place),
            you_can: promises::you_can(&place.rules),
            autopilot: promises::autopilot(&place.rules.policy.autopilot, &autopilot),
            has_autopilot: autopilot.can_hold || autopilot.can_suspend,
        })
    }

    /// Each setting that saving this policy would change: its name, its value now, and its new value. An error
    /// names the setting too, and not its key.
    pub async fn policy_changes(
        &self,
        community: CommunityId,
        policy: Policy,
    ) -> Result<Vec<(String, String, String)>> {
        let place = Place::load(&mut self.store.read().await?, community).await?;
        policy.validate_for(&place.rules.capabilities).map_err(|error| Error::bad_input(error.in_words()))?;
        Ok(place.rules.policy.differences_in_words(&place.with_policy(policy).rules.policy))
    }
}
