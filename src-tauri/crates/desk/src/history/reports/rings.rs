//! Groups that keep reporting one protected account.

use super::Ledger;
use anteroom_engine::model::{AccountId, Report};
use serde::Serialize;
use std::collections::BTreeMap;
use ts_rs::TS;

/// Two people can share a quarrel. Three who each come back is a pattern.
const LEAST_MEMBERS: usize = 3;
const LEAST_REPORTS_EACH: usize = 2;

#[derive(Debug, Clone, PartialEq, Serialize, TS)]
pub struct Ring {
    pub target: AccountId,
    pub target_name: String,
    pub members: Vec<AccountId>,
    pub member_names: Vec<String>,
    /// The members' reports on the target, none of them upheld.
    pub reports: u32,
    pub dismissed: u32,
    pub open: u32,
}

impl Ledger {
    /// Those with most open reports first.
    pub(super) fn rings(&self) -> Vec<Ring> {
        let mut by_target = BTreeMap::<&AccountId, BTreeMap<&AccountId, Vec<&Report>>>::new();
        for report in self
            .reports
            .iter()
            .filter(|report| report.upheld != Some(true) && report.reporter != report.target)
        {
            by_target.entry(&report.target).or_default().entry(&report.reporter).or_default().push(report);
        }
        let ring = |(target, mut members): (&AccountId, BTreeMap<&AccountId, Vec<&Report>>)| {
            members.retain(|_, reports| reports.len() >= LEAST_REPORTS_EACH);
            let with =
                |test: fn(&Report) -> bool| members.values().flatten().filter(|r| test(r)).count() as u32;
            (members.len() >= LEAST_MEMBERS && self.is_protected(target)).then(|| Ring {
                target: target.clone(),
                target_name: self.accounts[target].name().to_owned(),
                members: members.keys().copied().cloned().collect(),
                member_names: members.keys().map(|id| self.accounts[*id].name().to_owned()).collect(),
                reports: with(|_| true),
                dismissed: with(|report| report.upheld == Some(false)),
                open: with(|report| !report.resolved),
            })
        };
        let mut rings: Vec<Ring> = by_target.into_iter().filter_map(ring).collect();
        rings.sort_by_key(|ring| std::cmp::Reverse((ring.open, ring.reports)));
        rings
    }
}
