//! Sweep: a screenful of look-alike cases, and one decision that acts only on what was shown.

use super::sweep_row::SweepRow;
use crate::decisions::Actor;
use crate::learning::LookAlikeQuery;
use crate::place::Place;
use crate::{DecideRequest, Decided, Desk, Error, ErrorCode, Result, Target};
use anteroom_engine::model::{Label, Time};
use anteroom_engine::plan::Intent;
use anteroom_store::Db;
use serde::{Deserialize, Serialize};
use ts_rs::TS;

#[derive(Debug, Clone, PartialEq, Serialize, TS)]
#[non_exhaustive]
pub struct SweepScreen {
    /// All of one community. Empty when nothing is left to sweep.
    pub rows: Vec<SweepRow>,
    /// What they probably are. `None` is a screen chosen for what it will teach.
    pub lean: Option<Label>,
    /// Cases that could still be swept, these included.
    pub left: u32,
    /// The host that a decision is sent to, unless it stays on this computer.
    pub server: Option<String>,
}

/// A row as it was drawn.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize, TS)]
#[non_exhaustive]
pub struct Shown {
    pub target: Target,
    pub seen: String,
}

impl From<&SweepRow> for Shown {
    fn from(row: &SweepRow) -> Self {
        Self {
            target: Target { community: row.community, account: row.account.clone() },
            seen: row.seen.clone(),
        }
    }
}

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize, TS)]
#[non_exhaustive]
pub struct SweepDecision {
    pub ticked: Vec<Shown>,
    /// Spam, or approve.
    pub verdict: Label,
    /// The screen's own. Going against it needs a second look, in case a hand ran on from the screen before.
    pub lean: Option<Label>,
}

impl SweepDecision {
    pub fn new(ticked: Vec<Shown>, verdict: Label, lean: Option<Label>) -> Self {
        Self { ticked, verdict, lean }
    }
}

/// For each row, why it can no longer be decided as it was drawn.
async fn changes(db: &mut Db, shown: &[Shown], now: Time) -> Result<Vec<Option<String>>> {
    let places = Place::all(db).await?;
    let mut changes = Vec::new();
    for Shown { target, seen } in shown {
        let mut change = Some("Already settled");
        if let Some(place) = places.iter().find(|place| place.id() == target.community)
            && let Some(current) = place.current(db, std::slice::from_ref(&target.account), now).await?.pop()
            && place.case(&current, now).is_some()
        {
            change = match SweepRow::of(place, &current, now) {
                Some(row) if row.seen == *seen => None,
                Some(_) => Some("Changed: comes back"),
                None => Some("Needs its own look"),
            };
        }
        changes.push(change.map(str::to_owned));
    }
    Ok(changes)
}

impl Desk {
    pub async fn sweep(&self, mut query: LookAlikeQuery) -> Result<SweepScreen> {
        loop {
            let chosen = self.look_alikes(query.clone()).await?;
            let mut screen =
                SweepScreen { rows: Vec::new(), lean: chosen.lean, left: chosen.left, server: None };
            let Some(first) = chosen.targets.first() else { return Ok(screen) };
            let (db, now) = (&mut self.store.read().await?, self.now());
            let place = Place::load(db, first.community).await?;
            for target in &chosen.targets {
                let current = place.current(db, std::slice::from_ref(&target.account), now).await?;
                screen.rows.extend(current.first().and_then(|current| SweepRow::of(&place, current, now)));
            }
            if !screen.rows.is_empty() {
                let server = place.server.as_ref().map(|server| server.host().to_owned());
                return Ok(SweepScreen { server, ..screen });
            }
            // All of them have changed since they were chosen, and an empty screen would read as the end.
            query.skipped.extend(chosen.targets);
        }
    }

    /// For each row, a few words if it can no longer be decided as it was drawn.
    pub async fn check_sweep(&self, shown: Vec<Shown>) -> Result<Vec<Option<String>>> {
        changes(&mut self.store.read().await?, &shown, self.now()).await
    }

    /// An ordinary decision, made only if every row is still as it was drawn. Whatever would need a preview in the
    /// queue needs one here.
    pub async fn decide_sweep(&self, decision: SweepDecision) -> Result<Decided> {
        let SweepDecision { ticked, verdict, lean } = decision;
        let (mut db, now) = (self.store.write().await?, self.now());
        if changes(&mut db, &ticked, now).await?.iter().any(Option::is_some) {
            let message =
                "A case changed after this screen was drawn, and nothing was done. Look at it again.";
            return Err(Error::new(ErrorCode::PlanChanged, message));
        }
        if lean.is_some_and(|lean| lean != verdict) {
            return Err(Error::new(ErrorCode::NeedsPreview, "Look at what this will do first."));
        }
        let request = DecideRequest {
            targets: ticked.into_iter().map(|shown| shown.target).collect(),
            intent: if verdict == Label::Spam { Intent::Spam } else { Intent::Approve },
            previewed: None,
            confirmed: false,
        };
        let decided = self.decide_in(&mut db, &request, Actor::Person, now).await?;
        self.publish(db).await?;
        Ok(decided)
    }
}
