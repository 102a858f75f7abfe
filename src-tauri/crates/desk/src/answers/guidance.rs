//! What a case's choices have no room for: the likely decision, and the measures that can be taken or lifted.

use super::LiftOption;
use crate::place::Place;
use crate::waves::AccountWave;
use crate::{Desk, Result, Target};
use anteroom_engine::learning::Looks;
use anteroom_engine::plan::{Likely, MeasureKind, PenaltyOption, Surroundings};
use serde::Serialize;
use ts_rs::TS;

#[derive(Debug, Clone, PartialEq, Serialize, TS)]
#[non_exhaustive]
pub struct Guidance {
    pub likely: Option<Likely>,
    pub penalties: Vec<PenaltyOption>,
    /// An answer can lock a thread that they wrote in.
    pub can_lock: bool,
    pub liftings: Vec<LiftOption>,
}

impl Desk {
    pub async fn guidance(&self, target: Target) -> Result<Guidance> {
        let (db, now) = (&mut self.store.read().await?, self.now());
        let place = Place::load(db, target.community).await?;
        let current = place.current_one(db, &target.account, now).await?;
        let (rules, dossier) = (&place.rules, &current.dossier);
        let mut around = Surroundings::default();
        if let Some(wave) = AccountWave::of(db, target.community, &target.account).await? {
            (around.in_a_wave, around.marked) = (true, wave.marked_as_spam);
        }
        let scored = db.scored_cases(target.community, std::slice::from_ref(&target.account)).await?.pop();
        around.looks_like_spam =
            scored.and_then(|case| case.score).is_some_and(|score| score.looks == Looks::Spam);
        let has_written = !dossier.posts.is_empty() && !dossier.account.moderator;
        Ok(Guidance {
            likely: place.case(&current, now).and_then(|case| rules.likely(dossier, &case, around)),
            penalties: rules.penalties(dossier, now),
            can_lock: has_written && rules.powers().can(MeasureKind::LockThread),
            liftings: place.liftings(db, dossier).await?,
        })
    }
}
