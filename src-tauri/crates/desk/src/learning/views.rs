//! What the screens show of the score.

use crate::Target;
use anteroom_engine::learning::{Looks, RecordPoint};
use anteroom_engine::model::{CommunityId, Label};
use serde::{Deserialize, Serialize};
use ts_rs::TS;

/// What the score has to say of one account.
#[derive(Debug, Clone, Default, PartialEq, Serialize, TS)]
#[non_exhaustive]
pub struct Advice {
    /// From 0 to 1. It orders cases, and is no probability. Absent while too little is known.
    pub spam_score: Option<f64>,
    pub looks: Option<Looks>,
    /// What that rests on, or why there is nothing to say, in plain sentences.
    pub why: String,
    /// As they were written, the heaviest first.
    pub words: Vec<WeighedWord>,
    /// The most similar first.
    pub similar: Vec<SimilarPost>,
}

#[derive(Debug, Clone, PartialEq, Serialize, TS)]
#[non_exhaustive]
pub struct WeighedWord {
    pub text: String,
    pub towards: Label,
}

/// A post that has been decided on, or was imported with a label.
#[derive(Debug, Clone, PartialEq, Serialize, TS)]
#[non_exhaustive]
pub struct SimilarPost {
    pub target: Target,
    pub name: String,
    pub excerpt: String,
    pub was: Label,
}

/// How the score has done, with each post scored only by what was decided before it.
#[derive(Debug, Clone, Default, PartialEq, Serialize, TS)]
#[non_exhaustive]
pub struct LearningRecord {
    /// What it has learnt from, and what it may say, in plain sentences.
    pub summary: String,
    /// Running totals, oldest first. The last is the whole record.
    pub points: Vec<RecordPoint>,
}

#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize, TS)]
#[serde(default)]
#[non_exhaustive]
pub struct LookAlikeQuery {
    /// `None` is all communities. One screen is always of one community.
    pub community: Option<CommunityId>,
    pub size: u32,
    /// Unticked before Spam. They come back among cases that lean the other way.
    pub not_spam: Vec<Target>,
    /// Unticked before Approve. An account in both lists is left out.
    pub not_fine: Vec<Target>,
    /// Left out.
    pub skipped: Vec<Target>,
}

/// The cases of one screen of Sweep.
#[derive(Debug, Clone, Default, PartialEq, Serialize, TS)]
#[non_exhaustive]
pub struct LookAlikes {
    /// Empty when nothing is left to sweep.
    pub targets: Vec<Target>,
    /// What they probably are. `None` is a screen chosen for what it will teach.
    pub lean: Option<Label>,
    /// Cases that could still be swept, these included.
    pub left: u32,
}
