//! How near a reported account is to each rule, and what protects it.

use super::super::insights::Answers;
use anteroom_engine::model::{Account, AccountId, Dossier};
use anteroom_engine::outcome::{Assessment, Ground};
use anteroom_engine::policy::ReportRule;
use anteroom_engine::rules::Rules;
use anteroom_engine::wording::{count, list, sentence};
use serde::Serialize;
use ts_rs::TS;

#[derive(Debug, Clone, PartialEq, Serialize, TS)]
pub struct RuleDistance {
    pub rule: ReportRule,
    /// What it still needs, such as "1 more reporter". `None` once the rule is met.
    pub short_of: Option<String>,
}

#[derive(Debug, Clone, PartialEq, Serialize, TS)]
pub struct ReportedAccount {
    pub account: AccountId,
    pub name: String,
    /// All that were ever made against it.
    pub reports: Answers,
    /// `None` when nobody else has an open report on it.
    pub assessment: Option<Assessment>,
    pub explanation: Option<String>,
    pub rules: Vec<RuleDistance>,
    /// The known phrase in one of its reported posts.
    pub phrase: Option<String>,
    /// Sentences. Empty if nothing protects it.
    pub safeguards: Vec<String>,
}

fn distance(rule: ReportRule, assessment: &Assessment) -> RuleDistance {
    let needs = [
        (rule.reporters, assessment.reporters, "more reporter"),
        (rule.local_reporters, assessment.local_reporters, "more local reporter"),
        (rule.same_posts, assessment.same_posts, "more identical post"),
    ];
    let missing = needs
        .iter()
        .filter(|(needed, has, _)| has < needed)
        .map(|(needed, has, noun)| count(needed - has, noun));
    RuleDistance { rule, short_of: Some(list(&missing.collect::<Vec<_>>())).filter(|text| !text.is_empty()) }
}

impl ReportedAccount {
    pub(super) fn of(
        account: &Account,
        reports: Answers,
        assessment: Option<&Assessment>,
        judge: &Rules,
    ) -> Self {
        let (policy, dossier) = (&judge.policy, Dossier::of(account.clone()));
        let rules =
            assessment.iter().flat_map(|has| policy.reports.rules.iter().map(|rule| distance(*rule, has)));
        let phrase = assessment.iter().flat_map(|has| &has.evidence).find_map(|ground| match ground {
            Ground::KnownPhrase { phrase } => Some(phrase.clone()),
            _ => None,
        });
        Self {
            account: account.id.clone(),
            name: account.name().to_owned(),
            reports,
            explanation: assessment.map(|assessment| judge.explain_assessment(assessment, &dossier)),
            rules: rules.collect(),
            phrase,
            safeguards: judge.safeguards(account).iter().map(|clause| sentence(clause)).collect(),
            assessment: assessment.cloned(),
        }
    }
}
