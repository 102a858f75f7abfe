//! Changes to a community's policy and surges. They are decisions like any other: previewed, journalled and
//! open to undo.

use super::Decided;
use super::record::record;
use crate::place::Place;
use crate::{Desk, Error, Result};
use anteroom_engine::model::{Account, AccountId, CommunityId, Dossier, Time};
use anteroom_engine::plan::Action;
use anteroom_engine::policy::Policy;
use anteroom_engine::rules::Surge;
use anteroom_store::{Db, Decision, DecisionCase};
use chrono::TimeDelta;
use serde::{Deserialize, Serialize};
use ts_rs::TS;

const MAX_NAMES: usize = 20;
const MAX_SURGE_HOURS: f64 = 24.0 * 14.0;

/// What saving a policy would do to the queue.
#[derive(Debug, Clone, Default, PartialEq, Serialize, TS)]
pub struct PolicyPreview {
    /// Each setting that changes: its key, its value now, and its new value.
    pub changes: Vec<(String, String, String)>,
    pub cases_opened: u32,
    pub cases_closed: u32,
    /// Open before and after, with other posts or another outcome.
    pub cases_changed: u32,
    /// The first few names of each.
    pub opened: Vec<String>,
    pub closed: Vec<String>,
    /// The accounts that the autopilot would act on straight after saving.
    pub automatic: u32,
}

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize, TS)]
pub struct SurgeRequest {
    pub hours: f64,
    pub min_account_age_days: f64,
    /// Every account not yet approved waits for a person.
    pub approval: bool,
}

impl Desk {
    pub async fn preview_policy(&self, community: CommunityId, policy: Policy) -> Result<PolicyPreview> {
        let (db, now) = (&mut self.store.read().await?, self.now());
        let before = Place::load(db, community).await?;
        policy.validate_for(&before.rules.capabilities)?;
        let after = before.with_policy(policy);
        let mut preview = PolicyPreview {
            changes: before.rules.policy.differences(&after.rules.policy),
            ..PolicyPreview::default()
        };
        let mut ids = db.account_ids_after(community, None).await?;
        while !ids.is_empty() {
            for current in before.current(db, &ids, now).await? {
                let gist = |place: &Place| {
                    place
                        .case(&current, now)
                        .map(|case| (case.posts, case.held, case.pending, case.assessment.map(|a| a.outcome)))
                };
                let acts = after.rules.policy.autopilot.suspend
                    && after.rules.automatic_sanction(&current.dossier).is_some();
                preview.automatic += u32::from(acts);
                let (total, names) = match (gist(&before), gist(&after)) {
                    (None, Some(_)) => (&mut preview.cases_opened, &mut preview.opened),
                    (Some(_), None) => (&mut preview.cases_closed, &mut preview.closed),
                    (was, is) => {
                        preview.cases_changed += u32::from(was != is);
                        continue;
                    }
                };
                *total += 1;
                names.extend((names.len() < MAX_NAMES).then(|| current.dossier.account.name().to_owned()));
            }
            ids = db.account_ids_after(community, ids.last()).await?;
        }
        Ok(preview)
    }

    pub async fn set_policy(&self, community: CommunityId, policy: Policy) -> Result<Decided> {
        self.change_policy(community, |_| Ok(policy)).await
    }

    /// Changes the policy as it stands at that moment, so that another program's change is not lost.
    pub async fn change_policy(
        &self,
        community: CommunityId,
        change: impl FnOnce(Policy) -> Result<Policy>,
    ) -> Result<Decided> {
        let mut db = self.store.write().await?;
        let place = Place::load(&mut db, community).await?;
        let decided = place.set_policy(&mut db, change(place.community.policy.clone())?, self.now()).await?;
        self.publish(db).await?;
        Ok(decided)
    }

    /// Starts a surge, or with `None` ends the one that is on. Posts it has held stay in the queue.
    pub async fn set_surge(&self, community: CommunityId, surge: Option<SurgeRequest>) -> Result<Decided> {
        let (mut db, now) = (self.store.write().await?, self.now());
        let place = Place::load(&mut db, community).await?;
        let from = place.community.surges.clone();
        let mut to: Vec<Surge> =
            from.iter().map(|surge| Surge { until: surge.until.min(now), ..surge.clone() }).collect();
        let summary = match surge {
            Some(SurgeRequest { hours, min_account_age_days, approval }) => {
                if !(hours > 0.0 && hours <= MAX_SURGE_HOURS) {
                    return Err(Error::bad_input(format!(
                        "a surge lasts more than 0 and at most {MAX_SURGE_HOURS} hours"
                    )));
                }
                place
                    .community
                    .policy
                    .with_setting(&format!("gate.min_account_age_days={min_account_age_days}"))?;
                let until = now + TimeDelta::seconds((hours * 3600.0) as i64);
                to.push(Surge { from: now, until, min_account_age_days, approval });
                "Started a surge in"
            }
            None if to == from => return Ok(Decided::nothing()),
            None => "Ended the surge in",
        };
        let decided =
            place.decide_on_community(&mut db, "surge", summary, Action::SetSurges { from, to }, now).await?;
        self.publish(db).await?;
        Ok(decided)
    }
}

impl Place {
    pub(crate) async fn set_policy(&self, db: &mut Db, policy: Policy, now: Time) -> Result<Decided> {
        policy.validate_for(&self.rules.capabilities)?;
        let policy = self.with_policy(policy).community.policy;
        if policy == self.community.policy {
            return Ok(Decided::nothing());
        }
        let action =
            Action::SetPolicy { from: Box::new(self.community.policy.clone()), to: Box::new(policy) };
        self.decide_on_community(db, "policy", "Changed the policy of", action, now).await
    }

    async fn decide_on_community(
        &self,
        db: &mut Db,
        kind: &str,
        did: &str,
        action: Action,
        now: Time,
    ) -> Result<Decided> {
        let name = self.community.name.clone();
        let step = self.rules.step(self.id(), &Dossier::of(Account::default()), action);
        let decision =
            Decision { at: now, kind: kind.into(), summary: format!("{did} {name}"), ..Decision::default() };
        let about = DecisionCase { community: self.id(), account: AccountId::default(), name, case: None };
        let id = record(db, &decision, &[about], &[step.into()], None).await?;
        Decided::recorded(db, id, decision.summary).await
    }
}
