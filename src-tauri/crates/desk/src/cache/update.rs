//! After an update that changes the rules, nothing that the old ones concluded is relied on.

use crate::place::Place;
use crate::{Desk, Result};
use anteroom_engine::outcome::Outcome;
use anteroom_engine::plan::{Conflict, ConflictKind, Intent};
use anteroom_engine::rules::RULES_VERSION;
use anteroom_store::{Db, StepState, StoredStep};
use std::collections::HashSet;

/// The setting that names the rules by which the stored cases were worked out.
const RULES: &str = "rules version";

impl Desk {
    pub(crate) async fn follow_new_rules(&self) -> Result<()> {
        if self.store.read().await?.setting(RULES).await? == Some(RULES_VERSION) {
            return Ok(());
        }
        self.rejudge_automatic_decisions().await?;
        let (mut db, now) = (self.store.write().await?, self.now());
        for place in Place::all(&mut db).await? {
            place.refresh_all(&mut db, now).await?;
        }
        db.index_for_search_again().await?;
        db.save_setting(RULES, &RULES_VERSION).await?;
        Ok(db.commit().await?)
    }

    /// Sending judges only a decision's first step again, and until then the window shows the decision as made.
    async fn rejudge_automatic_decisions(&self) -> Result<()> {
        let mut seen = HashSet::new();
        let mut next_steps = self.store.read().await?.unsent().await?;
        next_steps.retain(|stored| seen.insert(stored.decision));
        for next in next_steps {
            let mut db = self.store.write().await?;
            let (Some(stored), Some(decision)) = (db.step(next.id).await?, db.decision(next.decision).await?)
            else {
                continue;
            };
            // A step that may have been applied is read on the server first, and judged then.
            let waiting = stored.state == StepState::Waiting;
            if !(waiting && decision.automatic && decision.kind == Intent::Spam.kind()) {
                continue;
            }
            let place = Place::load(&mut db, stored.step.community).await?;
            if let Some(doubt) = doubt(&mut db, &place, &stored).await? {
                let conflict = Conflict::new(
                    ConflictKind::NoLongerQualifies,
                    format!("The rules have changed. {doubt}"),
                );
                self.stop(db, &place, stored.into(), &decision, conflict).await?;
            }
        }
        Ok(())
    }
}

/// Why today's rules would not have sanctioned the account on the reports that were open then.
async fn doubt(db: &mut Db, place: &Place, stored: &StoredStep) -> Result<Option<String>> {
    let cases = db.decision_cases(stored.decision).await?;
    let open_then: Vec<_> =
        cases.iter().flat_map(|about| &about.case).flat_map(|case| &case.reports).collect();
    let mut dossier = place.stored(db, &stored.step.account).await?;
    for report in dossier.reports.iter_mut().filter(|report| open_then.contains(&&report.id)) {
        report.resolved = false;
    }
    let assessment = place.rules.assess(&dossier);
    let innocent =
        assessment.filter(|assessment| !matches!(assessment.outcome, Outcome::Suspend | Outcome::CleanUp));
    Ok(innocent.map(|assessment| assessment.explain()))
}
