//! A reported account's outcome: the evidence against it, and the safeguards that come first.

use crate::model::{Account, Dossier, Followers, Post, Report};
use crate::policy::{Policy, ReportRule};
use crate::rules::Rules;
use crate::text::{self, Likeness};
use chrono::TimeDelta;
use serde::{Deserialize, Serialize};
use std::collections::BTreeSet;
use ts_rs::TS;

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize, TS)]
#[serde(rename_all = "snake_case")]
pub enum Outcome {
    Protected,
    CleanUp,
    Suspend,
    Review,
}

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize, TS)]
#[serde(tag = "code", rename_all = "snake_case")]
pub enum Ground {
    Local,
    Followed { followers: u64 },
    Interacted,
    Trusted,
    SuspendedAtHome,
    RuleMatched { rule: ReportRule },
    KnownPhrase { phrase: String },
    NoEvidence,
    TooFewReporters { minimum: u32 },
    SafeguardUnknown,
}

impl Ground {
    pub fn code(&self) -> &'static str {
        match self {
            Self::Local => "local",
            Self::Followed { .. } => "followed",
            Self::Interacted => "interacted",
            Self::Trusted => "trusted",
            Self::SuspendedAtHome => "suspended_at_home",
            Self::RuleMatched { .. } => "rule_matched",
            Self::KnownPhrase { .. } => "known_phrase",
            Self::NoEvidence => "no_evidence",
            Self::TooFewReporters { .. } => "too_few_reporters",
            Self::SafeguardUnknown => "safeguard_unknown",
        }
    }
}

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize, TS)]
pub struct Assessment {
    pub outcome: Outcome,
    pub reasons: Vec<Ground>,
    /// The rule or phrase that matched, whatever the outcome.
    pub evidence: Vec<Ground>,
    pub reporters: u32,
    pub local_reporters: u32,
    pub same_posts: u32,
}

/// Why only a person may act on this account. Empty if nothing protects it.
pub fn protections(account: &Account, policy: &Policy) -> Vec<Ground> {
    let followed = match account.followers {
        Followers::Count(followers @ 1..) => Some(Ground::Followed { followers }),
        _ => None,
    };
    let grounds = [
        (account.local && policy.reports.protect_local).then_some(Ground::Local),
        followed,
        (account.dealings == Some(true)).then_some(Ground::Interacted),
        (account.moderator || account.is_vouched_for()).then_some(Ground::Trusted),
    ];
    grounds.into_iter().flatten().collect()
}

fn known_to_be_a_stranger(account: &Account, policy: &Policy) -> bool {
    let unfollowed = match account.followers {
        Followers::Count(count) => count == 0,
        Followers::NoneSeen => policy.autopilot.accept_none_seen,
        Followers::Unknown => false,
    };
    unfollowed && account.dealings == Some(false)
}

impl Rules {
    /// `None` unless someone else has an open report on the account.
    pub fn assess(&self, dossier: &Dossier) -> Option<Assessment> {
        dossier.reports.iter().find(|report| report.counts())?;
        let Dossier { account, .. } = dossier;
        let policy = &self.policy;
        let reports: Vec<&Report> =
            dossier.reports.iter().filter(|r| r.counts() && r.may_be_spam()).collect();
        let is_local = |report: &Report| dossier.reporters.get(&report.reporter).is_some_and(|a| a.local);
        let distinct = |counted: &dyn Fn(&Report) -> bool| {
            reports.iter().filter(|r| counted(r)).map(|r| &r.reporter).collect::<BTreeSet<_>>().len() as u32
        };
        let reporters = distinct(&|_| true);
        let local_reporters = distinct(&|report| report.category == Report::SPAM && is_local(report));
        let posts = self.posts_in_evidence(dossier);
        let likenesses: Vec<Likeness> = posts.iter().copied().map(Likeness::of).collect();
        let same_posts = text::largest_same_group(&likenesses) as u32;

        let rule = policy.reports.rules.iter().find(|rule| {
            reporters >= rule.reporters
                && local_reporters >= rule.local_reporters
                && same_posts >= rule.same_posts
        });
        let phrase = self.phrase_against(dossier, &posts);
        let evidence: Vec<Ground> = (rule.map(|&rule| Ground::RuleMatched { rule }).into_iter())
            .chain(phrase.map(|phrase| Ground::KnownPhrase { phrase: phrase.to_owned() }))
            .collect();

        let minimum = policy.reports.min_reporters;
        let missing = [
            evidence.is_empty().then_some(Ground::NoEvidence),
            (reporters < minimum).then_some(Ground::TooFewReporters { minimum }),
            (!known_to_be_a_stranger(account, policy)).then_some(Ground::SafeguardUnknown),
        ];
        let missing: Vec<Ground> = missing.into_iter().flatten().collect();
        let protections = protections(account, policy);
        let (outcome, reasons) = if !protections.is_empty() {
            (Outcome::Protected, protections)
        } else if !account.local && account.suspended_at_home {
            (Outcome::CleanUp, vec![Ground::SuspendedAtHome])
        } else if missing.is_empty() {
            (Outcome::Suspend, evidence.clone())
        } else {
            (Outcome::Review, missing)
        };
        Some(Assessment { outcome, reasons, evidence, reporters, local_reporters, same_posts })
    }

    /// The account's own posts that those reports attach. Someone else's post in a report is not evidence.
    pub(crate) fn attached<'a>(
        &self,
        dossier: &'a Dossier,
        reports: &[&'a Report],
    ) -> impl Iterator<Item = &'a Post> {
        let named: BTreeSet<_> = reports.iter().flat_map(|report| &report.posts).collect();
        let latest = reports.iter().filter_map(|report| report.created_at).max();
        let since = latest
            .zip(self.capabilities.attach_recent_days)
            .map(|(at, days)| at - TimeDelta::days(days.into()));
        dossier.posts.iter().filter(move |post| {
            named.contains(&post.id) || since.zip(post.created_at).is_some_and(|(since, at)| at >= since)
        })
    }
}
