//! Chooses the cases of Sweep's next screen.

use super::learners::Currency;
use super::reading::Reading;
use super::{LookAlikeQuery, LookAlikes, aside};
use crate::place::Place;
use crate::{Desk, Result, Target};
use anteroom_engine::learning::{Candidate, next_screen};
use anteroom_engine::model::{AccountId, Label};
use anteroom_store::Db;
use std::collections::{HashMap, HashSet, VecDeque};

/// How many cases are scored afresh for one screen. In a longer queue they are those at its two ends.
const POOL: usize = 400;

/// The cases that one screen is chosen from.
#[derive(Default)]
struct Pool {
    /// Each with what the moderator's unticking says of it.
    cases: Vec<(Reading, Option<Label>)>,
    /// Cases beyond it, which have not been looked at.
    beyond: usize,
}

impl Desk {
    /// Complaints, appeals, stopped and snoozed cases, and people with standing are never among them.
    pub async fn look_alikes(&self, query: LookAlikeQuery) -> Result<LookAlikes> {
        let mut db = self.store.read().await?;
        let places = match query.community {
            Some(community) => vec![Place::load(&mut db, community).await?],
            None => Place::matching(&mut db, |community| community.open_cases > 0).await?,
        };
        let (mut first, mut left) = (None, 0);
        for place in places {
            let pool = self.pool(&mut db, &place, &query, if first.is_none() { POOL } else { 0 }).await?;
            left += pool.cases.len() + pool.beyond;
            first = first.or((!pool.cases.is_empty()).then_some((place.id(), pool.cases)));
        }
        drop(db);
        let Some((community, cases)) = first else { return Ok(LookAlikes::default()) };
        let fitted = self.learner(community, Currency::Prompt).await?;
        aside(move || {
            let candidate = |(reading, told): &(Reading, Option<Label>)| {
                Candidate::new(&fitted.learner, &reading.features(), reading.case.reported, *told)
            };
            let candidates: Vec<Candidate> = cases.iter().map(candidate).collect();
            let (chosen, lean) = next_screen(&fitted.learner, &candidates, query.size.max(1) as usize);
            let target = |n: usize| Target { community, account: cases[n].0.case.account.clone() };
            LookAlikes { targets: chosen.into_iter().map(target).collect(), lean, left: left as u32 }
        })
        .await
    }

    async fn pool(&self, db: &mut Db, place: &Place, query: &LookAlikeQuery, size: usize) -> Result<Pool> {
        let here = |targets: &[Target]| -> HashSet<AccountId> {
            targets.iter().filter(|t| t.community == place.id()).map(|t| t.account.clone()).collect()
        };
        let (not_spam, not_fine, skipped) =
            (here(&query.not_spam), here(&query.not_fine), here(&query.skipped));
        let is_left_out =
            |id: &AccountId| skipped.contains(id) || (not_spam.contains(id) && not_fine.contains(id));
        let told = |id: &AccountId| match (not_spam.contains(id), not_fine.contains(id)) {
            (true, _) => Some(Label::Ok),
            (_, true) => Some(Label::Spam),
            _ => None,
        };
        let routine =
            db.routine_cases(place.id(), self.now()).await?.into_iter().filter(|id| !is_left_out(id));
        let (mut unticked, mut rest): (VecDeque<_>, VecDeque<_>) = routine.partition(|id| told(id).is_some());
        let mut cases = Vec::new();
        while cases.len() < size && !(unticked.is_empty() && rest.is_empty()) {
            let from_an_end = |n: usize| {
                unticked
                    .pop_front()
                    .or_else(|| if n.is_multiple_of(2) { rest.pop_back() } else { rest.pop_front() })
            };
            let ids: Vec<AccountId> = (0..size).map_while(from_an_end).collect();
            // An urgency above a complaint's hides one.
            let reports = db.reports_against(place.id(), &ids).await?;
            let complaints = reports.iter().filter(|report| !report.resolved && !report.may_be_spam());
            let complained_of: HashSet<&AccountId> = complaints.map(|report| &report.target).collect();
            let open = db.scored_cases(place.id(), &ids).await?;
            let readings = Reading::of(db, place.id(), open).await?.into_iter();
            let mut readings: HashMap<_, _> =
                readings.map(|reading| (reading.case.account.clone(), reading)).collect();
            for id in ids.iter().filter(|id| !complained_of.contains(id)) {
                let Some(reading) = readings.remove(id) else { continue };
                // Approving does not answer a report, so one that was not spam has to be opened.
                let needs_opening = reading.case.reported && not_spam.contains(id);
                if !needs_opening && place.rules.standing(&reading.author).is_empty() {
                    cases.push((reading, told(id)));
                }
            }
        }
        Ok(Pool { cases, beyond: unticked.len() + rest.len() })
    }
}
