//! Limiting servers and lifting limits: one plan for any number of them, and its undo.

use super::known::{CurrentBlocks, Known};
use super::rows::COUNT_LASTS;
use crate::decisions::record::record;
use crate::place::Place;
use crate::{AnyStepView, Decided, Desk, Error, ErrorCode, Result};
use anteroom_engine::limits::{LONGEST_DAYS, LimitIntent, Outlook};
use anteroom_engine::model::{AccountId, CommunityId, Domain, Time};
use anteroom_engine::plan::{Act, AnyStep, ServerMeasure};
use anteroom_engine::powers::ServerLimits;
use anteroom_engine::text::digest;
use anteroom_engine::wording::count;
use anteroom_store::{Db, Decision, DecisionCase};
use serde::{Deserialize, Serialize};
use std::collections::HashSet;
use ts_rs::TS;

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize, TS)]
#[non_exhaustive]
pub struct LimitRequest {
    pub community: CommunityId,
    pub domains: Vec<Domain>,
    pub intent: LimitIntent,
    /// The digest of the preview that was shown. The decision is refused if it would now do anything else.
    pub previewed: Option<String>,
}

impl LimitRequest {
    pub fn new(community: CommunityId, domains: Vec<Domain>, intent: LimitIntent) -> Self {
        Self { community, domains, intent, previewed: None }
    }
}

#[derive(Debug, Clone, PartialEq, Serialize, TS)]
#[non_exhaustive]
pub struct LimitPreview {
    /// Such as "Limit 20 servers for 7 days".
    pub title: String,
    pub digest: String,
    /// Empty if there is nothing to change.
    pub steps: Vec<AnyStepView>,
    /// The steps' side effects, each once.
    pub effects: Vec<String>,
    /// Whom it affects, in a sentence.
    pub affects: String,
    /// Why to think twice, such as that members follow accounts there.
    pub warnings: Vec<String>,
    pub left_out: Vec<LeftOutServer>,
    /// Deciding takes a sign-in that asks for more.
    pub needs_sign_in: bool,
}

#[derive(Debug, Clone, PartialEq, Serialize, TS)]
#[non_exhaustive]
pub struct LeftOutServer {
    pub domain: Domain,
    /// A sentence, which names the server.
    pub reason: String,
}

struct Draft {
    known: Known,
    intent: LimitIntent,
    steps: Vec<AnyStep>,
    left_out: Vec<LeftOutServer>,
}

impl Draft {
    async fn of(db: &mut Db, request: &LimitRequest, now: Time) -> Result<Self> {
        let (place, intent) = (Place::load(db, request.community).await?, request.intent);
        if !place.reads_blocks() {
            return Err(place.cannot_limit());
        }
        if matches!(intent, LimitIntent::Limit { days } if !(1..=LONGEST_DAYS).contains(&days)) {
            return Err(Error::bad_input(format!("a limit lasts from 1 to {LONGEST_DAYS} days")));
        }
        let mut known = Known::load(db, place, now).await?;
        let (mut seen, rules) = (HashSet::new(), &known.place.rules);
        let mut domains: Vec<&Domain> =
            request.domains.iter().filter(|domain| seen.insert(*domain)).collect();
        if let ([only], LimitIntent::Limit { .. }) = (&domains[..], intent)
            && let Some(reason) = rules.never_limits(only)
        {
            return Err(Error::bad_input(reason));
        }
        // Parents first, so that a subdomain is found to be covered.
        domains.sort_by_key(|domain| domain.and_parents().count());
        let (mut steps, mut left_out) = (Vec::new(), Vec::new());
        for domain in domains {
            let planned = rules.server_measure(&known.current.blocks, domain, intent, now);
            match known.current.stopped(domain).map_or(planned, Err) {
                Ok(measure) => {
                    let blocks = &mut known.current.blocks;
                    steps.push(rules.take_server_step(request.community, blocks, domain, measure, now));
                }
                Err(reason) => left_out.push(LeftOutServer { domain: domain.clone(), reason }),
            }
        }
        Ok(Self { known, intent, steps, left_out })
    }

    fn newly_limited(&self) -> impl Iterator<Item = &Domain> {
        let steps = self.steps.iter().filter_map(AnyStep::on_server);
        steps.filter(|(_, measure)| matches!(measure, ServerMeasure::Limit { .. })).map(|(domain, _)| domain)
    }

    /// As a command, and in the past tense.
    fn describe(&self) -> (String, String) {
        let (whom, limits) = match &self.steps[..] {
            [only] => (only.subject.server().map(Domain::to_string).unwrap_or_default(), "the limit"),
            many => (count(many.len(), "server"), "the limits"),
        };
        let (verbs, rest) = match self.intent {
            LimitIntent::Limit { days } if self.newly_limited().next().is_none() => {
                (["Extend", "Extended"], format!("{limits} on {whom} for {} from now", count(days, "day")))
            }
            LimitIntent::Limit { days } => {
                (["Limit", "Limited"], format!("{whom} for {}", count(days, "day")))
            }
            _ => (["Lift", "Lifted"], format!("{limits} on {whom}")),
        };
        verbs.map(|verb| format!("{verb} {rest}")).into()
    }

    /// It leaves out when a limit ends, which moves with the clock, and takes in who is known to be cut off.
    fn digest(&self) -> String {
        let parts = self.steps.iter().filter_map(AnyStep::on_server).map(|(domain, measure)| match measure {
            ServerMeasure::Limit { .. } => {
                format!("{domain} {}", self.known.follows(domain).is_some_and(|(it, _)| it.follows > 0))
            }
            ServerMeasure::Extend { from, .. } => format!("{domain} {from}"),
            other => format!("{domain} {other:?}"),
        });
        let parts: Vec<String> = parts.chain([format!("{:?}", self.intent)]).collect();
        digest(parts.iter().map(String::as_str))
    }

    fn affects(&self) -> String {
        let domains = self.steps.iter().filter_map(|step| step.subject.server());
        let met = domains.map(|domain| self.known.affected(domain).accounts).sum::<u32>();
        format!("Anteroom has seen {} there, and there may be many more.", count(met, "account"))
    }

    fn effects(&self) -> Vec<String> {
        let (all, mut seen) = (self.steps.iter().flat_map(|step| &step.side_effects), HashSet::new());
        all.filter(|effect| seen.insert(*effect)).cloned().collect()
    }

    fn warnings(&self) -> Vec<String> {
        let (mut warnings, mut unknown) = (Vec::new(), Vec::new());
        for domain in self.newly_limited() {
            match self.known.follows(domain) {
                Some((counted, _)) if counted.follows > 0 => {
                    warnings.push(format!("Members have {} on {domain}.", count(counted.follows, "follow")))
                }
                Some((_, at)) if self.known.now - at <= COUNT_LASTS => {}
                _ => unknown.push(domain),
            }
        }
        let unknown = match &unknown[..] {
            [] => return warnings,
            [only] => only.to_string(),
            many => format!("{} of these servers", many.len()),
        };
        warnings.insert(0, format!("It is not known whether members follow anyone on {unknown}."));
        warnings
    }
}

impl Desk {
    /// It works before the sign-in that deciding may need.
    pub async fn preview_limits(&self, request: LimitRequest) -> Result<LimitPreview> {
        let draft = Draft::of(&mut self.store.read().await?, &request, self.now()).await?;
        let nothing = draft.steps.is_empty();
        Ok(LimitPreview {
            title: if nothing { Decided::nothing().summary } else { draft.describe().0 },
            digest: draft.digest(),
            steps: draft.steps.iter().map(AnyStepView::planned).collect(),
            effects: draft.effects(),
            affects: draft.affects(),
            warnings: draft.warnings(),
            needs_sign_in: draft.known.place.limits() == ServerLimits::NeedsSignIn,
            left_out: draft.left_out,
        })
    }

    /// Records the decision, as [`Desk::decide`] does. Its preview says which servers it leaves out.
    pub async fn decide_limits(&self, request: LimitRequest) -> Result<Decided> {
        let (mut db, now) = (self.store.write().await?, self.now());
        let draft = Draft::of(&mut db, &request, now).await?;
        let place = &draft.known.place;
        match request.previewed {
            _ if place.limits() != ServerLimits::Possible => return Err(place.cannot_limit()),
            Some(digest) if digest != draft.digest() => {
                let message =
                    "Something changed after the preview was drawn, and nothing was done. Look at it again.";
                return Err(Error::new(ErrorCode::PlanChanged, message));
            }
            None if self.options.guard_keys => {
                return Err(Error::new(ErrorCode::NeedsPreview, "Look at what this will do first."));
            }
            _ if draft.steps.is_empty() => return Ok(Decided::nothing()),
            _ => {}
        }
        let kind = if draft.intent == LimitIntent::Lift { "lift_server_limits" } else { "limit_servers" };
        let decision =
            Decision { at: now, kind: kind.into(), summary: draft.describe().1, ..Decision::default() };
        let (account, name) = (AccountId::default(), place.community.name.clone());
        let about = DecisionCase { community: place.id(), account, name, case: None };
        let sends_at = self.end_of_grace(now);
        let id = record(&mut db, &decision, &[about], &draft.steps, sends_at).await?;
        let decided = Decided { sends_at, ..Decided::recorded(&mut db, id, decision.summary).await? };
        self.publish(db).await?;
        Ok(decided)
    }
}

impl Place {
    /// The steps for this community's part of an undo. A block that is known to have been changed since gets none,
    /// and a line in `kept`.
    pub(crate) async fn reverse_limits(
        &self,
        db: &mut Db,
        inverse: &[(&AnyStep, Act)],
        kept: &mut Vec<String>,
        now: Time,
    ) -> Result<Vec<AnyStep>> {
        let own: Vec<_> = inverse.iter().filter(|(step, _)| step.community == self.id()).collect();
        if own.is_empty() {
            return Ok(Vec::new());
        }
        let (mut blocks, mut steps) = (CurrentBlocks::load(db, self, now).await?.blocks, Vec::new());
        for (step, act) in own {
            let (Some(domain), Act::Server(measure)) = (step.subject.server(), act) else { continue };
            match blocks.outlook(domain, measure) {
                Outlook::Barred(why) => kept.push(why),
                _ => steps.push(self.rules.take_server_step(
                    self.id(),
                    &mut blocks,
                    domain,
                    measure.clone(),
                    now,
                )),
            }
        }
        Ok(steps)
    }
}
