//! Every community at a glance: what is open, what waits, and when it last synced.

use crate::background::Work;
use crate::place::{Place, Remote};
use crate::{Desk, Result};
use anteroom_engine::model::{CommunityId, Time};
use anteroom_engine::rules::Surge;
use anteroom_store::{CaseQuery, Problem, ProblemKind};
use serde::Serialize;
use ts_rs::TS;

#[derive(Debug, Clone, PartialEq, Serialize, TS)]
pub struct Overview {
    pub now: Time,
    pub communities: Vec<CommunityView>,
    /// Without the snoozed ones.
    pub open_cases: u32,
    pub snoozed: u32,
    /// Automatic decisions that nobody has confirmed or undone.
    pub unreviewed: u32,
}

#[derive(Debug, Clone, PartialEq, Serialize, TS)]
pub struct CommunityView {
    pub id: CommunityId,
    pub name: String,
    /// For people: "Local", "Lemmy".
    pub platform: String,
    /// Invented, to practise on.
    pub practice: bool,
    pub open_cases: u32,
    /// Steps on their way.
    pub waiting: u32,
    /// Steps that need a person.
    pub stopped: u32,
    /// Items that Anteroom could not read or deliver, or leaves to the server.
    pub set_aside: u32,
    /// Absent for a local community.
    pub sync: Option<SyncView>,
    /// The surge that is on now.
    pub surge: Option<Surge>,
    pub autopilot: bool,
    /// The autopilot has reached an hourly cap, and leaves the rest to a person.
    pub capped: bool,
}

#[derive(Debug, Clone, PartialEq, Serialize, TS)]
pub struct SyncView {
    pub host: String,
    /// For signing in again.
    pub address: String,
    pub user: String,
    pub syncing: bool,
    pub synced_at: Option<Time>,
    pub retry_at: Option<Time>,
    pub problem: Option<Problem>,
}

impl Desk {
    pub async fn overview(&self) -> Result<Overview> {
        let (db, now) = (&mut self.store.read().await?, self.now());
        let unsent = db.count_unsent().await?;
        let query = CaseQuery { community: None, kind: None, snoozed: false, now };
        let mut communities = Vec::new();
        for place in Place::all(db).await? {
            let id = place.id();
            let steps = |stopped| {
                unsent
                    .iter()
                    .filter(|(of, state, _)| *of == id && state.is_stopped() == stopped)
                    .map(|row| row.2)
                    .sum()
            };
            let autopilot = &place.rules.policy.autopilot;
            let autopilot = autopilot.hold || autopilot.suspend;
            communities.push(CommunityView {
                id,
                platform: place.rules.capabilities.platform.clone(),
                practice: place.community.practice,
                open_cases: db.count_cases(&CaseQuery { community: Some(id), ..query }).await?,
                waiting: steps(false),
                stopped: steps(true),
                set_aside: if place.server.is_some() { db.set_aside(id).await?.len() as u32 } else { 0 },
                sync: place.server.as_ref().map(|server| self.sync_view(server)),
                surge: place.community.surges.iter().rfind(|surge| surge.covers(now)).cloned(),
                autopilot,
                capped: autopilot && crate::autopilot::is_capped(db, id, now).await?,
                name: place.community.name,
            });
        }
        let open_cases = communities.iter().map(|community| community.open_cases).sum();
        let snoozed =
            db.communities().await?.iter().map(|community| community.open_cases).sum::<u32>() - open_cases;
        Ok(Overview { now, communities, open_cases, snoozed, unreviewed: db.count_unreviewed().await? })
    }

    fn sync_view(&self, server: &Remote) -> SyncView {
        let Remote { connection, login, .. } = server;
        let memory = self.memory();
        let tokenless = memory
            .tokenless
            .get(&connection.id)
            .map(|why| Problem { kind: ProblemKind::SignedOut, message: why.clone() });
        let broken =
            [Work::Loop, Work::Round(connection.id)].iter().find_map(|work| memory.troubles.get(work));
        // Of the kinds that scripts know, this is the one for a failure that is tried again and needs no sign-in.
        let broken = broken
            .map(|trouble| Problem { kind: ProblemKind::ServerError, message: trouble.message.clone() });
        SyncView {
            host: server.host().to_owned(),
            address: login.server.base.to_string(),
            user: login.user_name.clone(),
            syncing: memory.syncing.contains(&connection.id),
            synced_at: connection.health.synced_at,
            retry_at: connection.health.retry_at,
            problem: broken.or(tokenless).or_else(|| connection.health.problem.clone()),
        }
    }
}
