//! Judges a file without storing anything.

use crate::Result;
use anteroom_connectors::files::{ReadChoices, ReadOptions, Records};
use anteroom_engine::model::{AccountId, Batch, Dossier, Post, PostId};
use anteroom_engine::outcome::{Ground, Outcome};
use anteroom_engine::policy::Policy;
use anteroom_engine::rules::Rules;
use anteroom_engine::verdict::{Reason, Status};
use anteroom_engine::waves;
use serde::Serialize;
use std::path::Path;

#[derive(Debug, Clone, Default, PartialEq, Serialize)]
pub struct Checked {
    /// In the file's order.
    pub posts: Vec<CheckedPost>,
    /// The reported ones.
    pub accounts: Vec<CheckedAccount>,
    pub waves: Vec<CheckedWave>,
    /// What was assumed in reading the file.
    pub notes: Vec<String>,
}

#[derive(Debug, Clone, PartialEq, Serialize)]
pub struct CheckedPost {
    pub id: PostId,
    pub author: AccountId,
    pub status: Status,
    pub reasons: Vec<&'static str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub wait_seconds: Option<i64>,
}

#[derive(Debug, Clone, PartialEq, Serialize)]
pub struct CheckedAccount {
    pub id: AccountId,
    pub outcome: Outcome,
    pub reasons: Vec<&'static str>,
    pub reporters: u32,
    pub local_reporters: u32,
    pub same_posts: u32,
    pub explanation: String,
}

#[derive(Debug, Clone, PartialEq, Serialize)]
pub struct CheckedWave {
    pub posts: Vec<PostId>,
}

pub fn check(path: &Path, options: &ReadOptions, policy: Policy) -> Result<Checked> {
    check_with(path, &options.clone().into(), policy)
}

pub fn check_with(path: &Path, choices: &ReadChoices, policy: Policy) -> Result<Checked> {
    policy.validate()?;
    let (dossiers, notes) = read_whole(path, choices)?;
    Ok(judge(&dossiers, policy, notes))
}

/// With what was assumed in reading it.
pub(crate) fn read_whole(path: &Path, choices: &ReadChoices) -> Result<(Vec<Dossier>, Vec<String>)> {
    let mut records = Records::open_with(path, choices)?;
    let mut batch = Batch::default();
    for record in &mut records {
        batch.push(record?);
    }
    Ok((batch.into_dossiers(), records.notes()))
}

pub(crate) fn judge(dossiers: &[Dossier], policy: Policy, notes: Vec<String>) -> Checked {
    let rules = Rules::local(policy);
    let mut posts: Vec<_> = dossiers
        .iter()
        .flat_map(|dossier| dossier.posts.iter().map(|post| (post, &dossier.account)))
        .collect();
    posts.sort_unstable_by_key(|(post, _)| post.sequence);
    let judged = posts.iter().map(|(post, author)| {
        let verdict = rules.judge(post, author);
        CheckedPost {
            id: post.id.clone(),
            author: author.id.clone(),
            status: verdict.status,
            reasons: verdict.reasons.iter().map(Reason::code).collect(),
            wait_seconds: verdict.wait_seconds(),
        }
    });
    let accounts = dossiers.iter().filter_map(|dossier| {
        let assessment = rules.assess(dossier)?;
        Some(CheckedAccount {
            id: dossier.account.id.clone(),
            outcome: assessment.outcome,
            reasons: assessment.reasons.iter().map(Ground::code).collect(),
            reporters: assessment.reporters,
            local_reporters: assessment.local_reporters,
            same_posts: assessment.same_posts,
            explanation: assessment.explain(),
        })
    });
    let all: Vec<&Post> = posts.iter().map(|(post, _)| *post).collect();
    let waves = waves::find(&all).into_iter().map(|wave| CheckedWave { posts: wave.posts }).collect();
    Checked { posts: judged.collect(), accounts: accounts.collect(), waves, notes }
}
