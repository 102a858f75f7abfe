//! A look at a file before it is imported: how it will be read, and which policy suits it.

use super::batches::Tally;
use crate::{Desk, Result};
use anteroom_connectors::files::{Column, Layout, ReadChoices, ReadOptions, Records, read_columns};
use anteroom_engine::model::{Record, Time};
use anteroom_engine::policy::Policy;
use anteroom_engine::text;
use serde::Serialize;
use std::path::{Path, PathBuf};
use ts_rs::TS;

const SAMPLES: usize = 5;

#[derive(Debug, Clone, PartialEq, Serialize, TS)]
pub struct FilePreview {
    pub layout: Layout,
    pub accounts: u32,
    pub posts: u32,
    pub reports: u32,
    /// The first posts as they were read: author, time, text.
    pub samples: Vec<(String, Option<Time>, String)>,
    /// A name for the community.
    pub name: String,
    /// The best first.
    pub policies: Vec<OfferedPolicy>,
}

#[derive(Debug, Clone, PartialEq, Serialize, TS)]
pub struct OfferedPolicy {
    pub label: String,
    /// Why it does or does not suit this file.
    pub explanation: String,
    pub policy: Policy,
}

#[derive(Debug, Clone, PartialEq, Serialize, TS)]
#[non_exhaustive]
pub struct FileSurvey {
    pub preview: FilePreview,
    /// For each policy on offer, the keys that it changes, in TOML.
    pub settings: Vec<String>,
    /// No date, thread or text was found, and an ignored column may hold it.
    pub has_gap: bool,
}

impl Desk {
    /// Reads the whole file, so that any error in it shows now.
    pub async fn preview_file(&self, path: PathBuf, options: ReadOptions) -> Result<FilePreview> {
        Ok(self.survey_file(path, options.into()).await?.preview)
    }

    /// Reads the whole file, so that any error in it shows now.
    pub async fn survey_file(&self, path: PathBuf, choices: ReadChoices) -> Result<FileSurvey> {
        tokio::task::spawn_blocking(move || survey(&path, &choices)).await?
    }

    /// What a person can choose among, even where the file cannot be read until they have.
    pub async fn file_columns(&self, path: PathBuf, choices: ReadChoices) -> Result<Vec<Column>> {
        Ok(tokio::task::spawn_blocking(move || read_columns(&path, &choices)).await??)
    }
}

fn survey(path: &Path, choices: &ReadChoices) -> Result<FileSurvey> {
    let mut records = Records::open_with(path, choices)?;
    let (mut tally, mut samples) = (Tally::default(), Vec::new());
    let (mut described, mut with_age, mut with_reputation) = (0, 0, 0);
    for record in &mut records {
        let record = record?;
        tally.add(&record);
        match record {
            Record::Account(account) => {
                described += 1;
                with_age += u32::from(account.created_at.is_some());
                with_reputation += u32::from(account.reputation.is_some());
            }
            Record::Post(post) if samples.len() < SAMPLES => {
                samples.push((
                    post.author.0.clone(),
                    post.created_at,
                    text::shorten(&text::plain(&post), 160),
                ));
            }
            _ => {}
        }
    }
    let [accounts, posts, reports] = tally.counts();
    let name = path.file_stem().map(|stem| text::shorten(&stem.to_string_lossy(), 60)).unwrap_or_default();
    let policies = offers(with_age * 2 > described, with_reputation * 2 > described);
    let layout = Layout { notes: records.notes(), ..records.layout() };
    Ok(FileSurvey {
        settings: policies.iter().map(|offered| changed_keys(&offered.policy)).collect(),
        has_gap: records.gap().is_some_and(|gap| !gap.ignored.is_empty()),
        preview: FilePreview { layout, accounts, posts, reports, samples, name, policies },
    })
}

fn changed_keys(policy: &Policy) -> String {
    Policy::default().differences(policy).iter().map(|(key, _, value)| format!("{key} = {value}\n")).collect()
}

fn offers(has_ages: bool, has_reputation: bool) -> Vec<OfferedPolicy> {
    let offer = |label: &str, explanation: &str, change: &dyn Fn(&mut Policy)| {
        let mut policy = Policy::default();
        change(&mut policy);
        OfferedPolicy { label: label.into(), explanation: explanation.into(), policy }
    };
    let about_the_gate = match (has_ages, has_reputation) {
        (true, true) => {
            "The file has account ages and reputation, so only young or poorly rated accounts are held."
        }
        (true, false) => {
            "The file has account ages, so only young accounts are held. It has no reputation, so that check is off."
        }
        (false, true) => {
            "The file has reputation, so only poorly rated accounts are held. It has no account ages, so that check is off."
        }
        (false, false) => {
            "The file has neither account ages nor reputation, so the gate would only ask you to review every post."
        }
    };
    let gate = offer("The gate", about_the_gate, &|policy| {
        if has_ages != has_reputation {
            policy.gate.check_reputation = has_reputation;
            policy.gate.min_account_age_days *= f64::from(u8::from(has_ages));
        }
    });
    let approval = offer(
        "First-post approval",
        "You decide once on each person. It needs nothing but authors and posts.",
        &|policy| {
            (policy.gate.enabled, policy.approval.enabled) = (false, true);
        },
    );
    let reports =
        offer("Reports only", "Nothing is held. Only reported accounts come to the queue.", &|policy| {
            policy.gate.enabled = false
        });
    if has_ages || has_reputation { vec![gate, approval, reports] } else { vec![approval, gate, reports] }
}
