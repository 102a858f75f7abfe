//! A community's reports as a whole: who reported whom, when, and how it turned out.

mod evidence;
mod graph;
mod rings;

use super::calendar::Calendar;
use super::insights::Answers;
use crate::place::Place;
use crate::{Desk, Result};
use anteroom_engine::model::{Account, AccountId, CommunityId, Report, Time};
use anteroom_engine::outcome::{Assessment, Outcome, protections};
use anteroom_engine::rules::Rules;
use anteroom_store::Db;
use evidence::ReportedAccount;
use graph::{Member, ReportGraph};
use rings::Ring;
use serde::{Deserialize, Serialize};
use std::cmp::Reverse;
use std::collections::{BTreeMap, BTreeSet, HashMap};
use ts_rs::TS;

/// In each table. A filter reaches the rest.
const MOST_ROWS: usize = 100;
const MOST_RINGS: usize = 20;

#[derive(Debug, Clone, Default, PartialEq, Deserialize, TS)]
#[serde(default)]
pub struct ReportFilter {
    /// Closed reports too.
    pub closed: bool,
    /// Only local reporters, or only remote ones.
    pub local: Option<bool>,
    /// Part of the name of the reporter or the reported account.
    pub name: String,
    /// Only by these, and only against these. Empty is everyone.
    pub reporters: BTreeSet<AccountId>,
    pub targets: BTreeSet<AccountId>,
}

#[derive(Debug, Clone, PartialEq, Serialize, TS)]
pub struct ReportsView {
    /// Whatever the filter.
    pub ever: u32,
    pub reports: u32,
    pub graph: ReportGraph,
    /// The most pressing first. It has every account that stands alone in the graph.
    pub accounts: Vec<ReportedAccount>,
    pub account_count: u32,
    pub reporters: Vec<ReporterRecord>,
    pub reporter_count: u32,
    /// Whatever the filter.
    pub rings: Vec<Ring>,
    /// Open and closed alike.
    pub timeline: Vec<ReportBar>,
    pub days_each: u32,
}

#[derive(Debug, Clone, PartialEq, Serialize, TS)]
pub struct ReporterRecord {
    pub account: AccountId,
    pub name: String,
    pub local: bool,
    pub in_ring: bool,
    /// All that it ever made, whatever the filter.
    pub reports: Answers,
}

#[derive(Debug, Clone, PartialEq, Serialize, TS)]
pub struct ReportBar {
    pub from: Time,
    pub local: u32,
    pub remote: u32,
}

struct Ledger {
    rules: Rules,
    reports: Vec<Report>,
    /// Every reporter and target.
    accounts: HashMap<AccountId, Account>,
    assessments: HashMap<AccountId, Assessment>,
}

impl Ledger {
    async fn load(db: &mut Db, place: Place, now: Time) -> Result<Self> {
        let community = place.id();
        let mut reports = db.all_reports(community).await?;
        // Only the few accounts with unsent steps are read whole, to show those steps as made.
        let unsent = db.unsent().await?.into_iter().map(|stored| stored.step);
        let deciding: Vec<_> =
            unsent.filter(|step| step.community == community).map(|step| step.account).collect();
        let current = place.current(db, &deciding, now).await?;
        let deciding: BTreeSet<_> =
            current.iter().map(|current| current.dossier.account.id.clone()).collect();
        reports.retain(|report| !deciding.contains(&report.target));
        reports.extend(current.into_iter().flat_map(|current| current.dossier.reports));

        let ids: BTreeSet<_> = reports.iter().flat_map(|report| [&report.reporter, &report.target]).collect();
        let ids: Vec<AccountId> = ids.into_iter().cloned().collect();
        let mut accounts: HashMap<_, _> =
            ids.iter().map(|id| (id.clone(), Account::unknown(id.clone()))).collect();
        accounts.extend(
            db.accounts(community, &ids).await?.into_iter().map(|account| (account.id.clone(), account)),
        );
        let cases = db.cases_of(community, &ids).await?.into_iter();
        let assessments =
            cases.filter_map(|stored| Some((stored.account, stored.case.assessment?))).collect();
        Ok(Self { rules: place.rules, reports, accounts, assessments })
    }

    fn is_protected(&self, account: &AccountId) -> bool {
        !protections(&self.accounts[account], &self.rules.policy).is_empty()
    }

    fn records(&self, side: fn(&Report) -> &AccountId) -> HashMap<&AccountId, Answers> {
        let mut records = HashMap::<_, Answers>::new();
        self.reports
            .iter()
            .for_each(|report| records.entry(side(report)).or_default().add(report.resolved, report.upheld));
        records
    }

    fn members(
        &self,
        reports: &[(&Report, bool)],
        side: fn(&Report) -> &AccountId,
        marked: impl Fn(&AccountId) -> bool,
    ) -> Vec<Member<'_>> {
        let mut counts = BTreeMap::<&AccountId, u32>::new();
        reports.iter().for_each(|(report, _)| *counts.entry(side(report)).or_default() += 1);
        counts
            .into_iter()
            .map(|(id, reports)| Member { account: &self.accounts[id], marked: marked(id), reports })
            .collect()
    }

    fn view(&self, filter: &ReportFilter, now: Time) -> ReportsView {
        let name = filter.name.trim().to_lowercase();
        let among = |chosen: &BTreeSet<AccountId>, id| chosen.is_empty() || chosen.contains(id);
        let mut shown: Vec<(&Report, bool)> =
            self.reports.iter().map(|report| (report, self.accounts[&report.reporter].local)).collect();
        shown.retain(|(report, local)| {
            filter.local.is_none_or(|wanted| wanted == *local)
                && among(&filter.reporters, &report.reporter)
                && among(&filter.targets, &report.target)
                && [&report.reporter, &report.target]
                    .iter()
                    .any(|id| self.accounts[*id].name().to_lowercase().contains(&name))
        });
        let (timeline, days_each) = timeline(&shown, now);
        shown.retain(|(report, _)| filter.closed || !report.resolved);

        let mut rings = self.rings();
        let in_ring: BTreeSet<_> = rings.iter().flat_map(|ring| ring.members.clone()).collect();
        let ringed: BTreeSet<_> = rings.iter().map(|ring| ring.target.clone()).collect();
        rings.truncate(MOST_RINGS);
        let mut reporters = self.members(&shown, |report| &report.reporter, |id| in_ring.contains(id));
        reporters.sort_by_key(|member| Reverse((member.marked, member.reports)));
        let mut targets = self.members(&shown, |report| &report.target, |id| self.is_protected(id));
        targets.sort_by_key(|Member { account, reports, .. }| {
            let outcome = self.assessments.get(&account.id).map(|assessment| assessment.outcome);
            Reverse((
                outcome.is_some(),
                ringed.contains(&account.id),
                outcome == Some(Outcome::Suspend),
                *reports,
            ))
        });

        let (made, received) =
            (self.records(|report| &report.reporter), self.records(|report| &report.target));
        let accounts = targets.iter().take(MOST_ROWS).map(|Member { account, .. }| {
            ReportedAccount::of(
                account,
                received[&account.id],
                self.assessments.get(&account.id),
                &self.rules,
            )
        });
        let records = reporters.iter().take(MOST_ROWS).map(|Member { account, marked, .. }| ReporterRecord {
            account: account.id.clone(),
            name: account.name().to_owned(),
            local: account.local,
            in_ring: *marked,
            reports: made[&account.id],
        });
        ReportsView {
            ever: self.reports.len() as u32,
            reports: shown.len() as u32,
            graph: ReportGraph::of(&reporters, &targets, &shown),
            accounts: accounts.collect(),
            account_count: targets.len() as u32,
            reporters: records.collect(),
            reporter_count: reporters.len() as u32,
            rings,
            timeline,
            days_each,
        }
    }
}

fn timeline(reports: &[(&Report, bool)], now: Time) -> (Vec<ReportBar>, u32) {
    let dated = || reports.iter().filter_map(|(report, local)| Some((report.created_at?, *local)));
    let Some((first, _)) = dated().min() else { return (Vec::new(), 1) };
    let calendar = Calendar::covering(first.min(now - chrono::TimeDelta::days(13)), now);
    let mut bars: Vec<_> = calendar.starts().map(|from| ReportBar { from, local: 0, remote: 0 }).collect();
    for (bar, local) in dated().filter_map(|(at, local)| Some((calendar.bar(at)?, local))) {
        bars[bar].local += u32::from(local);
        bars[bar].remote += u32::from(!local);
    }
    (bars, calendar.days_each)
}

impl Desk {
    pub async fn reports(&self, community: CommunityId, filter: ReportFilter) -> Result<ReportsView> {
        let (db, now) = (&mut self.store.read().await?, self.now());
        let place = Place::load(db, community).await?;
        Ok(Ledger::load(db, place, now).await?.view(&filter, now))
    }
}
