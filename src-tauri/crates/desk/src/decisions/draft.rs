//! A plan and what it was made from. A preview draws it, and deciding records it.

use super::notices::NoticeChanges;
use super::{Actor, Skipped, Target};
use crate::cache::Current;
use crate::place::Place;
use crate::{Error, Result};
use anteroom_engine::messages::Decider;
use anteroom_engine::model::{AccountId, CommunityId, Dossier, Post, Time};
use anteroom_engine::plan::{Answer, AnyPlanned, AnyStep, Intent, Lifting, Step, StepKind};
use anteroom_engine::powers::Powers;
use anteroom_engine::text;
use anteroom_engine::wording::count;
use anteroom_store::{Db, DecisionCase};
use std::collections::{BTreeMap, HashSet};

/// What a decision is asked to bring about.
#[derive(Clone, Copy)]
pub(crate) enum Ask<'a> {
    Intent(&'a Intent),
    Answer(&'a Answer),
    Lifting(&'a Lifting),
}

impl Ask<'_> {
    /// As the journal spells it.
    pub fn kind(self) -> String {
        match self {
            Self::Intent(intent) => intent.kind(),
            Self::Answer(_) => Answer::KIND.into(),
            Self::Lifting(_) => StepKind::LiftSanction.name(),
        }
    }

    pub fn takes_a_reason(self) -> bool {
        matches!(self, Self::Intent(Intent::Sanction { .. }) | Self::Answer(_))
    }
}

pub(crate) struct Draft<'a> {
    pub(super) ask: Ask<'a>,
    pub(super) actor: Actor,
    pub(super) now: Time,
    pub steps: Vec<AnyStep>,
    /// Its steps have been moved to the end of `steps`.
    pub(super) notices: NoticeChanges,
    pub(super) cases: Vec<DecisionCase>,
    pub(super) skipped: Vec<Skipped>,
    /// Why the moderator should look before deciding.
    pub(super) warnings: Vec<String>,
    /// Each community, with its accounts as they will be.
    pub(super) after: Vec<(Place, Vec<Dossier>)>,
}

impl<'a> Draft<'a> {
    pub async fn of(db: &mut Db, targets: &[Target], ask: Ask<'a>, actor: Actor, now: Time) -> Result<Self> {
        let mut by_community = BTreeMap::<CommunityId, Vec<AccountId>>::new();
        for target in targets {
            by_community.entry(target.community).or_default().push(target.account.clone());
        }
        let (steps, notices, cases, skipped, warnings, after) = Default::default();
        let mut draft = Self { ask, actor, now, steps, notices, cases, skipped, warnings, after };
        for (community, accounts) in by_community {
            let place = Place::load(db, community).await?;
            draft.add(db, place, &accounts, targets.len() > 1).await?;
        }
        Ok(draft)
    }

    /// Among `many`, an account that cannot be decided on is left out, and does not stop the others.
    async fn add(&mut self, db: &mut Db, place: Place, accounts: &[AccountId], many: bool) -> Result<()> {
        let (community, now) = (place.id(), self.now);
        let currents = place.current(db, accounts, now).await?;
        let is_missing =
            |id: &&AccountId| currents.binary_search_by_key(id, |c| &c.dossier.account.id).is_err();
        if let Some(missing) = accounts.iter().find(is_missing) {
            return Err(place.no_such_account(missing));
        }
        let (mut revealed, mut hidden, mut after) = (Vec::new(), Vec::new(), Vec::new());
        for current in currents {
            let (account, name) =
                (current.dossier.account.id.clone(), current.dossier.account.name().to_owned());
            match self.plan(db, &place, &current).await {
                Ok(planned) if planned.steps.is_empty() => {
                    // Its case stays open, which among many would go unnoticed.
                    if many && place.case(&current, now).is_some() {
                        let reason = "this changes nothing in their case".into();
                        self.skipped.push(Skipped { target: Target { community, account }, name, reason });
                    }
                }
                Ok(planned) => {
                    self.cases.push(DecisionCase {
                        community,
                        account,
                        name,
                        case: place.case(&current, now),
                    });
                    hidden.extend(hidden_again(&planned));
                    self.warnings.extend(planned.warnings);
                    self.steps.extend(planned.steps);
                    revealed.extend(planned.revealed);
                    after.push(planned.after);
                }
                Err(error) if !many => return Err(error),
                Err(error) => self.skipped.push(Skipped {
                    target: Target { community, account },
                    name,
                    reason: error.message,
                }),
            }
        }
        place.change_notices(db, &revealed, &hidden, &mut self.notices, now).await?;
        self.steps.extend(self.notices.steps.drain(..).map(AnyStep::from));
        self.after.push((place, after));
        Ok(())
    }

    async fn plan(&self, db: &mut Db, place: &Place, current: &Current) -> Result<AnyPlanned> {
        unblocked(current)?;
        let (rules, community, dossier, now) = (&place.rules, place.id(), &current.dossier, self.now);
        match self.ask {
            Ask::Intent(intent) => {
                let decider = if self.actor == Actor::Autopilot { Decider::Rule } else { Decider::Moderator };
                Ok(rules.plan_any(decider, community, dossier, intent, now)?)
            }
            Ask::Answer(answer) => {
                let threads = place.threads_as_decided(db, answer.lock_threads.iter()).await?;
                rules.plan_answer(community, dossier, &threads, answer, now).map_err(Error::bad_input)
            }
            Ask::Lifting(lifting) => {
                place.check_lifting(db, dossier, lifting).await?;
                rules.plan_lifting(community, dossier, lifting, now).map_err(Error::bad_input)
            }
        }
    }

    /// As a command and as the journal tells it.
    pub(super) fn describe(&self) -> (String, String) {
        let who = match &self.cases[..] {
            [only] => only.name.clone(),
            many => count(many.len(), "account"),
        };
        let rules = if let [(place, _)] = &self.after[..] { Some(&place.rules) } else { None };
        let only_admits = self.steps.iter().all(|step| step.act.is(StepKind::ApproveSignUp));
        match self.ask {
            Ask::Intent(Intent::Approve) if only_admits => {
                Intent::Approve.describe(&format!("the sign-up of {who}"))
            }
            Ask::Intent(intent) => {
                intent.describe_with(rules.map_or(&Powers::default(), |it| it.powers()), &who)
            }
            Ask::Answer(_) => {
                rules.map(|it| it.describe_answer(&self.steps, &who, self.now)).unwrap_or_default()
            }
            Ask::Lifting(lifting) => lifting.describe(&who),
        }
    }

    /// An answer's length is no part of its steps' digest, so it is added here.
    pub(super) fn digest(&self) -> String {
        let of_steps = AnyStep::digest(&self.steps);
        match self.ask {
            Ask::Answer(_) => text::digest([of_steps.as_str(), &self.describe().0]),
            _ => of_steps,
        }
    }

    /// The plan, after a deletion for each notice that it calls off, for a picture of the threads afterwards.
    pub(super) fn steps_with_notices_called_off(&self) -> Vec<Step> {
        let deletions = (self.notices.called_off.iter())
            .filter_map(|stored| Some(Step { action: stored.step.action.inverse()?, ..stored.step.clone() }));
        deletions.chain(self.steps.iter().cloned().filter_map(AnyStep::into_step)).collect()
    }

    pub(super) fn destroys(&self) -> bool {
        self.steps.iter().any(|step| step.destroys)
    }
}

/// The posts that were once released, and that the plan hides again.
fn hidden_again(planned: &AnyPlanned) -> Vec<Post> {
    let hides = |step: &&AnyStep| step.act.is(StepKind::HoldPost) || step.act.is(StepKind::RemovePost);
    let ids: HashSet<_> = planned.steps.iter().filter(hides).filter_map(|step| step.act.post()).collect();
    planned.after.posts.iter().filter(|post| post.released && ids.contains(&post.id)).cloned().collect()
}

/// A new decision would only queue behind a stopped one, unseen, and could not call off a deletion.
fn unblocked(current: &Current) -> Result<()> {
    if let Some(deletion) = current.unsent.iter().find(|stored| stored.step.destroys) {
        let (summary, decision) = (&deletion.step.summary, deletion.decision);
        return Err(Error::bad_input(format!(
            "\"{summary}\" is waiting to be sent, and deletes for good. Undo decision {decision} first"
        )));
    }
    match current.unsent.iter().find(|stored| stored.holds_up_its_subject()) {
        None => Ok(()),
        Some(stopped) => Err(Error::bad_input(format!(
            "\"{}\" is stopped, and waits for you. Send it, skip it or undo decision {} first",
            stopped.step.summary, stopped.decision
        ))),
    }
}
