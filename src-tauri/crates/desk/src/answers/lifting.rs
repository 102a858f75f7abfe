//! Ending a freeze, a sensitive mark or a lock. No platform says in passing who imposed one, so only what this
//! journal shows as imposed here is lifted.

use super::AnswerPreview;
use crate::decisions::Ask;
use crate::place::Place;
use crate::{Decided, Desk, Error, Result, Target};
use anteroom_engine::model::{AccountSign, Dossier, PostSign};
use anteroom_engine::plan::{Answer, Lifting, PlanError};
use anteroom_engine::text;
use anteroom_store::{Db, JournalQuery, StepState};
use serde::Serialize;
use std::collections::BTreeMap;
use ts_rs::TS;

/// How far back into an account's decisions to look.
const DECISIONS: u32 = 200;
const TITLE_CHARS: usize = 40;

#[derive(Debug, Clone, PartialEq, Serialize, TS)]
#[non_exhaustive]
pub struct LiftOption {
    pub lifting: Lifting,
    pub label: String,
}

impl Desk {
    pub async fn preview_lifting(&self, target: Target, lifting: Lifting) -> Result<AnswerPreview> {
        self.preview_of(target, Ask::Lifting(&lifting)).await
    }

    pub async fn lift_measure(
        &self,
        target: Target,
        lifting: Lifting,
        previewed: Option<String>,
    ) -> Result<Decided> {
        self.decide_on_one(target, Ask::Lifting(&lifting), previewed, false).await
    }
}

impl Place {
    pub(super) async fn liftings(&self, db: &mut Db, dossier: &Dossier) -> Result<Vec<LiftOption>> {
        let mut options = Vec::new();
        for lifting in self.imposed_here(db, dossier).await? {
            if let Some(label) = self.in_force(db, dossier, &lifting).await? {
                options.push(LiftOption { lifting, label });
            }
        }
        Ok(options)
    }

    pub(crate) async fn check_lifting(
        &self,
        db: &mut Db,
        dossier: &Dossier,
        lifting: &Lifting,
    ) -> Result<()> {
        if self.in_force(db, dossier, lifting).await?.is_none() {
            return Err(Error::bad_input("That is not in force, so there is nothing to lift"));
        }
        match self.imposed_here(db, dossier).await?.contains(lifting) {
            true => Ok(()),
            false => Err(PlanError::ColleaguesDecision.into()),
        }
    }

    /// If it is in force, what lifting it is called.
    async fn in_force(&self, db: &mut Db, dossier: &Dossier, lifting: &Lifting) -> Result<Option<String>> {
        let quoted = |words: &str| format!("“{}”", text::one_line(words, TITLE_CHARS));
        Ok(match lifting {
            Lifting::Freeze => dossier.account.has(AccountSign::Frozen).then(|| "Unfreeze".into()),
            Lifting::SensitiveMark => {
                dossier.account.has(AccountSign::MarkedSensitive).then(|| "Lift the sensitive mark".into())
            }
            Lifting::ThreadLock { thread } => {
                let locked =
                    self.threads_as_decided(db, [thread].into_iter()).await?.pop().filter(|it| it.closed);
                locked.map(|it| format!("Unlock {}", it.title.as_deref().map_or("the thread".into(), quoted)))
            }
            Lifting::RepliesLock { post } => {
                (dossier.post(post).filter(|post| post.has(PostSign::RepliesLocked)))
                    .map(|post| format!("Unlock the replies to {}", quoted(&text::plain(post))))
            }
            _ => None,
        })
    }

    /// The measures whose latest step on this account put them in force, and was not found done by somebody else.
    /// A freeze or a sensitive mark must also not have been seen lifted since.
    async fn imposed_here(&self, db: &mut Db, dossier: &Dossier) -> Result<Vec<Lifting>> {
        if self.rules.powers().measures.is_empty() {
            return Ok(Vec::new());
        }
        let account = &dossier.account.id;
        let (community, limit) = (Some(self.id()), DECISIONS);
        let query =
            JournalQuery { community, account: Some(account.clone()), limit, ..JournalQuery::default() };
        let mut latest = BTreeMap::new();
        // A decision on many has no measures, and may have thousands of steps.
        let with_measures = [Answer::KIND, "lift_sanction", "undo"];
        for decision in
            db.decisions(&query).await?.iter().filter(|it| with_measures.contains(&it.kind.as_str()))
        {
            for stored in db.any_steps_of(decision.id).await? {
                let counts = stored.state != StepState::Cancelled && !stored.state.is_stopped();
                if let Some((lifting, imposed)) =
                    stored.step.act.measure().and_then(Lifting::of).filter(|_| counts)
                {
                    latest.entry(lifting).or_insert(imposed && !stored.delivery.by_colleague);
                }
            }
        }
        latest.retain(|lifting, ours| {
            *ours && lifting.measure().sign().is_none_or(|sign| dossier.account.is_ours(sign))
        });
        Ok(latest.into_keys().collect())
    }
}
