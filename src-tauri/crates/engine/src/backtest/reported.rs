//! The report rules and the appeal window, tried on every account that was ever reported or appealed.

use super::truth::{ByTruth, account_truth, rank};
use crate::model::{AccountId, AppealState, Dossier, Label, Marks};
use crate::outcome::{Assessment, Ground, Outcome};
use crate::policy::{AppealsPolicy, ReportsPolicy};
use crate::rules::Rules;
use serde::Serialize;
use ts_rs::TS;

#[derive(Debug)]
struct Reported {
    account: AccountId,
    truth: Option<Label>,
    local: bool,
    /// With no rules, the lowest floor and members unprotected, so that only what no slider moves is in it.
    bare: Assessment,
}

impl Reported {
    fn is_protected(&self, policy: &ReportsPolicy) -> bool {
        self.bare.outcome == Outcome::Protected || (self.local && policy.protect_local)
    }

    fn is_suspended(&self, policy: &ReportsPolicy) -> bool {
        let bare = &self.bare;
        let a_rule_matches = policy.rules.iter().any(|rule| {
            bare.reporters >= rule.reporters
                && bare.local_reporters >= rule.local_reporters
                && bare.same_posts >= rule.same_posts
        });
        let in_doubt = bare.outcome == Outcome::CleanUp || bare.reasons.contains(&Ground::SafeguardUnknown);
        (a_rule_matches || !bare.evidence.is_empty())
            && bare.reporters >= policy.min_reporters
            && !self.is_protected(policy)
            && !in_doubt
    }
}

/// It holds for as long as the policy's phrases and `accept_none_seen` stay as they were.
#[derive(Debug)]
pub struct ReportIndex {
    bare: Rules,
    reported: Vec<Reported>,
    /// How many seconds after the window opened each appeal came, and how it was answered.
    appeals: Vec<(i64, AppealState)>,
}

#[derive(Debug, Clone, Default, PartialEq, Serialize, TS)]
pub struct ReportTrial {
    pub reported: ByTruth,
    pub suspended: ByTruth,
    pub protected: u32,
}

#[derive(Debug, Clone, Default, PartialEq, Serialize, TS)]
pub struct AppealCounts {
    pub appeals: u32,
    pub late: u32,
    /// Late, and a moderator found that it was right.
    pub late_but_granted: u32,
}

/// An account that one policy would suspend and the other would not.
#[derive(Debug, Clone, PartialEq)]
pub struct AccountChange {
    pub account: AccountId,
    pub truth: Option<Label>,
    /// Under the second policy.
    pub suspended: bool,
    pub assessment: Assessment,
}

impl ReportIndex {
    pub fn new(rules: &Rules) -> Self {
        let mut policy = rules.policy.clone();
        policy.reports.rules.clear();
        policy.reports.min_reporters = 1;
        policy.reports.protect_local = false;
        let bare = Rules::new(&rules.community, policy, rules.capabilities.clone(), &[]);
        Self { bare, reported: Vec::new(), appeals: Vec::new() }
    }

    /// Weighs the account as if nothing had been decided and all its reports were open.
    pub fn add(&mut self, mut dossier: Dossier, by_autopilot: bool) {
        let truth = account_truth(&dossier, by_autopilot);
        dossier.account.marks = Marks::default();
        dossier.reports.iter_mut().for_each(|report| report.resolved = false);
        dossier.posts.iter_mut().for_each(|post| post.ruling = None);
        let account = &dossier.account;
        if let Some(bare) = self.bare.assess(&dossier) {
            self.reported.push(Reported { account: account.id.clone(), truth, local: account.local, bare });
        }
        for appeal in &dossier.appeals {
            let first_held =
                || self.bare.judge_all(&dossier).filter(|j| j.is_waiting()).find_map(|j| j.post.created_at);
            let opened = account.told_at.or_else(first_held).unwrap_or(appeal.created_at);
            self.appeals.push(((appeal.created_at - opened).num_seconds(), appeal.state));
        }
    }

    pub fn trial(&self, policy: &ReportsPolicy) -> ReportTrial {
        let mut trial = ReportTrial::default();
        for account in &self.reported {
            trial.reported.add(account.truth, 1);
            trial.suspended.add(account.truth, account.is_suspended(policy).into());
            trial.protected += u32::from(account.is_protected(policy));
        }
        trial
    }

    /// How many accounts change sides, and up to `examples` of them, good ones first.
    pub fn changes(
        &self,
        from: &ReportsPolicy,
        to: &ReportsPolicy,
        examples: usize,
    ) -> (u32, Vec<AccountChange>) {
        let mut changed: Vec<&Reported> = self
            .reported
            .iter()
            .filter(|account| account.is_suspended(from) != account.is_suspended(to))
            .collect();
        changed.sort_by_key(|account| rank(account.truth));
        let listed = changed.iter().take(examples).map(|account| AccountChange {
            account: account.account.clone(),
            truth: account.truth,
            suspended: account.is_suspended(to),
            assessment: account.bare.clone(),
        });
        (changed.len() as u32, listed.collect())
    }

    pub fn appeals(&self, policy: &AppealsPolicy) -> AppealCounts {
        let late = || self.appeals.iter().filter(|(after, _)| *after > policy.window_seconds());
        AppealCounts {
            appeals: self.appeals.len() as u32,
            late: late().count() as u32,
            late_but_granted: late().filter(|(_, state)| *state == AppealState::Granted).count() as u32,
        }
    }
}
