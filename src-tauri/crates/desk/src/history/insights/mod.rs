//! How moderation has gone over a period, counted from the cache and the journal.

mod export;
mod figures;

pub(crate) use export::inert;
pub(super) use figures::Answers;

use super::calendar::Calendar;
use crate::place::Place;
use crate::{Desk, Error, Result};
use anteroom_engine::case::{Case, Urgency};
use anteroom_engine::model::{CommunityId, Time};
use anteroom_store::Db;
use chrono::TimeDelta;
use figures::{Event, Figures, Holds};
use serde::{Deserialize, Serialize};
use std::path::PathBuf;
use ts_rs::TS;

const MOST_DAYS: u32 = 36_500;

#[derive(Debug, Clone, PartialEq, Serialize, TS)]
pub struct Insights {
    pub from: Time,
    pub to: Time,
    /// The width of a bar.
    pub days_each: u32,
    pub overall: InsightsSeries,
    pub communities: Vec<InsightsSeries>,
}

#[derive(Debug, Clone, PartialEq, Serialize, TS)]
pub struct InsightsSeries {
    pub name: String,
    /// Some of it is invented.
    pub practice: bool,
    /// Over all time, this includes what has no date and so is in no bar.
    pub total: Figures,
    pub bars: Vec<InsightsBar>,
}

#[derive(Debug, Clone, PartialEq, Serialize, TS)]
pub struct InsightsBar {
    pub from: Time,
    pub figures: Figures,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Deserialize, TS)]
#[serde(rename_all = "snake_case")]
pub enum InsightsFormat {
    Csv,
    Markdown,
}

type Dated = (Option<Time>, Event);

/// The queue dates an appeal by itself, but its author has been waiting since their post was held.
async fn opened_at(db: &mut Db, community: CommunityId, case: &Case) -> Result<Option<Time>> {
    if case.urgency != Urgency::Appeal {
        return Ok(case.since);
    }
    let posts = db.posts(community, &case.posts).await?;
    Ok(posts.iter().filter_map(|post| post.created_at).chain(case.since).min())
}

async fn events(db: &mut Db, place: &Place, since: Option<Time>) -> Result<Vec<Dated>> {
    let community = place.id();
    let judged = db.judged_by_day(community, since).await?.into_iter();
    let mut events: Vec<Dated> = judged.map(|(day, posts)| (day, Event::Judged { posts })).collect();
    for case in db.cases_with_holds(community).await? {
        let opened = opened_at(db, community, &case).await?;
        events.push((opened, Event::held(Holds { waiting: case.held, ..Holds::default() }, Some(&case))));
    }
    for decision in db.past_decisions(community).await? {
        let at = decision.at;
        let opened = match &decision.case {
            Some(case) => opened_at(db, community, case).await?,
            None => None,
        };
        let holds = Holds { overturned: decision.released, upheld: decision.removed, waiting: 0 };
        events.extend(
            (holds.total() > 0).then(|| (opened.or(Some(at)), Event::held(holds, decision.case.as_ref()))),
        );
        match decision.kind.as_str() {
            "approve" | "grant_appeal" => events.push((Some(at), Event::Approved)),
            "spam" => events.push((Some(at), Event::MarkedSpammer)),
            "undo" | "claim" | "unclaim" => continue,
            _ => {}
        }
        if let Some(opened) = opened.filter(|_| !decision.automatic) {
            // Nobody could have decided here before the community was added.
            let added = Some(place.community.connected_at).filter(|added| *added <= at);
            let waited = (at - added.map_or(opened, |added| opened.max(added))).num_seconds();
            events
                .push((Some(at), Event::Decided { after_seconds: waited.clamp(0, u32::MAX.into()) as u32 }));
        }
    }
    let automatic = db.automatic_actions(community).await?.into_iter();
    events.extend(automatic.map(|(at, undone)| (Some(at), Event::Automatic { undone })));
    let appeals = db.all_appeals(community).await?.into_iter();
    events.extend(appeals.map(|appeal| (Some(appeal.created_at), Event::Appealed(appeal.state))));
    let reports = db.all_reports(community).await?.into_iter();
    events
        .extend(reports.map(|r| (r.created_at, Event::Reported { resolved: r.resolved, upheld: r.upheld })));
    events.retain(|(at, _)| *at >= since);
    Ok(events)
}

fn series(name: &str, practice: bool, events: &[Dated], calendar: Calendar) -> InsightsSeries {
    let mut bars: Vec<(Time, Vec<&Event>)> = calendar.starts().map(|from| (from, Vec::new())).collect();
    for (bar, event) in events.iter().filter_map(|(at, event)| Some((calendar.bar((*at)?)?, event))) {
        bars[bar].1.push(event);
    }
    InsightsSeries {
        name: name.to_owned(),
        practice,
        total: Figures::of(events.iter().map(|(_, event)| event)),
        bars: bars
            .into_iter()
            .map(|(from, events)| InsightsBar { from, figures: Figures::of(events) })
            .collect(),
    }
}

impl Desk {
    /// For one community or all, over today and the days before it, or with no `days` over all time.
    pub async fn insights(&self, community: Option<CommunityId>, days: Option<u32>) -> Result<Insights> {
        if let Some(days) = days.filter(|days| !(1..=MOST_DAYS).contains(days)) {
            return Err(Error::bad_input(format!(
                "the period is {days} days, and must be from 1 to {MOST_DAYS}"
            )));
        }
        let (db, now) = (&mut self.store.read().await?, self.now());
        let since =
            days.map(|days| Calendar::covering(now - TimeDelta::days(i64::from(days) - 1), now).start);
        let places = match community {
            Some(community) => vec![Place::load(db, community).await?],
            None => Place::all(db).await?,
        };
        let mut each = Vec::new();
        for place in &places {
            each.push(events(db, place, since).await?);
        }
        let all = each.concat();
        let calendar =
            Calendar::covering(since.or(all.iter().filter_map(|(at, _)| *at).min()).unwrap_or(now), now);
        let communities = places.iter().zip(&each).map(|(Place { community, .. }, events)| {
            series(&community.name, community.practice, events, calendar)
        });
        Ok(Insights {
            from: calendar.start,
            to: now,
            days_each: calendar.days_each,
            overall: series(
                "All communities",
                places.iter().any(|place| place.community.practice),
                &all,
                calendar,
            ),
            communities: communities.collect(),
        })
    }

    pub async fn export_insights(
        &self,
        community: Option<CommunityId>,
        days: Option<u32>,
        format: InsightsFormat,
        path: PathBuf,
    ) -> Result<()> {
        self.refuse_own_file(&path)?;
        let insights = self.insights(community, days).await?;
        match format {
            InsightsFormat::Csv => super::save(&path, export::csv(&insights).map_err(Error::internal)?),
            InsightsFormat::Markdown => super::save(&path, export::markdown(&insights)),
        }
    }
}
