//! Accounts as the window shows them: the last sync plus the decisions not yet sent.

use crate::place::Place;
use crate::servers::held_up;
use crate::{Error, Result};
use anteroom_engine::capabilities::Hold;
use anteroom_engine::case::{Case, EXPIRY_WARNING, Urgency};
use anteroom_engine::model::{AccountId, Dossier, Time};
use anteroom_engine::plan::{Changing, Intent, StepKind, Subject};
use anteroom_engine::wording::count;
use anteroom_store::{AnyStoredStep, Db, StoredCase};
use std::collections::HashMap;

/// Accounts loaded at once.
const CHUNK: usize = 500;

pub(crate) struct Current {
    /// With the unsent steps applied.
    pub dossier: Dossier,
    pub unsent: Vec<AnyStoredStep>,
}

/// A stopped step may never be sent, so the window goes back to showing what the server has.
pub(crate) fn counted_as_made(unsent: &[AnyStoredStep]) -> impl Iterator<Item = &AnyStoredStep> {
    let held_up = held_up(unsent);
    unsent.iter().filter(move |stored| !held_up.contains(&stored.id))
}

/// The engine sees a hold as made once it is decided, and readers do not.
fn before_the_hold(case: &Case, unsent: u32) -> String {
    let posts = |number: u32| format!("{} {}", count(number, "post"), if number == 1 { "is" } else { "are" });
    let truth = match case.held.saturating_sub(unsent) {
        0 => format!("{} still public until the hold is sent", posts(case.held)),
        held => format!("{} held, and {} still public until the hold is sent", posts(held), posts(unsent)),
    };
    case.why.replacen(&format!("{} held", posts(case.held)), &truth, 1)
}

impl Place {
    pub async fn current(&self, db: &mut Db, ids: &[AccountId], now: Time) -> Result<Vec<Current>> {
        let mut unsent = HashMap::<AccountId, Vec<AnyStoredStep>>::new();
        for stored in db.any_unsent_for(self.id(), ids).await? {
            if let Some(account) = stored.step.account() {
                unsent.entry(account.clone()).or_default().push(stored);
            }
        }
        let current = |dossier: Dossier| {
            let Some(unsent) = unsent.remove(&dossier.account.id) else {
                return Current { dossier, unsent: Vec::new() };
            };
            let mut changing = Changing::new(dossier);
            for stored in counted_as_made(&unsent) {
                changing.apply_act(&stored.step.act, &self.rules.capabilities, now);
            }
            Current { dossier: changing.into_dossier(), unsent }
        };
        Ok(db.dossiers(self.id(), ids).await?.into_iter().map(current).collect())
    }

    pub async fn current_one(&self, db: &mut Db, id: &AccountId, now: Time) -> Result<Current> {
        let current = self.current(db, std::slice::from_ref(id), now).await?.pop();
        current.ok_or_else(|| self.no_such_account(id))
    }

    /// As last read from the server.
    pub async fn stored(&self, db: &mut Db, id: &AccountId) -> Result<Dossier> {
        db.dossiers(self.id(), std::slice::from_ref(id)).await?.pop().ok_or_else(|| self.no_such_account(id))
    }

    pub fn no_such_account(&self, id: &AccountId) -> Error {
        Error::not_found(format!("{} has no account \"{id}\"", self.community.name))
    }

    pub fn case(&self, current: &Current, now: Time) -> Option<Case> {
        let stopped = current.unsent.iter().any(|stored| stored.state.is_stopped());
        let mut case = self.rules.case(&current.dossier, stopped)?;
        // A local community hides a post the moment that it is decided.
        let unsent_holds = counted_as_made(&current.unsent)
            .filter(|stored| stored.step.act.is(StepKind::HoldPost) && self.server.is_some());
        match unsent_holds.count() as u32 {
            0 => {}
            unsent => case.why = before_the_hold(&case, unsent),
        }
        if let Some(at) = case.expires_at.filter(|at| *at - now <= EXPIRY_WARNING) {
            case.urgency = case.urgency.min(Urgency::Expiring);
            case.why = format!(
                "The server deletes held posts: the oldest goes on {}. {}",
                at.format("%-d %B"),
                case.why
            );
        }
        Some(case)
    }

    /// Works out these accounts' cases again. Call it in the transaction that changed them.
    pub async fn refresh(&self, db: &mut Db, ids: &[AccountId], now: Time) -> Result<()> {
        let holds_possible = self.rules.capabilities.hold == Hold::AfterPublication;
        for ids in ids.chunks(CHUNK) {
            let (mut open, mut would_sanction) = (Vec::new(), Vec::new());
            for current in self.current(db, ids, now).await? {
                let Some(case) = self.case(&current, now) else { continue };
                let account = &current.dossier.account;
                let sanction =
                    case.assessment.as_ref().and_then(|_| self.rules.automatic_sanction(&current.dossier));
                if sanction == Some(Intent::Spam) && !self.rules.policy.autopilot.suspend {
                    would_sanction.push(account.id.clone());
                }
                let automatic = sanction.is_some() || (holds_possible && case.exposed > 0);
                let name = account.name().to_owned();
                open.push(StoredCase {
                    community: self.id(),
                    account: account.id.clone(),
                    name,
                    automatic,
                    case,
                });
            }
            db.replace_cases(self.id(), ids, &open).await?;
            db.note_would_have(self.id(), &Intent::Spam.kind(), &would_sanction, now).await?;
        }
        Ok(())
    }

    pub async fn refresh_one(&self, db: &mut Db, id: &AccountId, now: Time) -> Result<()> {
        self.refresh(db, std::slice::from_ref(id), now).await
    }

    pub async fn refresh_subject(&self, db: &mut Db, subject: &Subject, now: Time) -> Result<()> {
        self.refresh(db, subject.account().cloned().as_slice(), now).await
    }

    pub async fn refresh_all(&self, db: &mut Db, now: Time) -> Result<()> {
        let mut ids = db.account_ids_after(self.id(), None).await?;
        while !ids.is_empty() {
            self.refresh(db, &ids, now).await?;
            ids = db.account_ids_after(self.id(), ids.last()).await?;
        }
        Ok(())
    }
}
