//! Learning from a community's past: thresholds, phrases, reports and insights.

mod calendar;
mod indexes;
mod insights;
mod marks;
mod phrases;
mod reports;
mod thresholds;

pub(crate) use indexes::Indexes;
pub(crate) use insights::inert;
pub use insights::{Insights, InsightsFormat};
pub(crate) use marks::marked_html;
pub use marks::{Marked, PostHeading};
pub use phrases::{PhraseList, PhrasePreview, PhraseTrial};
pub use reports::{ReportFilter, ReportsView};
pub use thresholds::Backtest;

use crate::{Decided, Error, ErrorCode, Result, Target};
use anteroom_engine::backtest::Setting;
use anteroom_engine::model::{CommunityId, DecisionId, PostId};
use anteroom_engine::policy::Policy;
use std::path::{Path, PathBuf};

crate::api::calls! {
    last_decision() -> Option<DecisionId>;

    read_history(community: CommunityId) -> ();
    try_policy(community: CommunityId, policy: Policy, limit_percent: f64) -> Backtest;
    apply_setting(policy: Policy, setting: Setting) -> Policy;

    phrase_list(community: CommunityId) -> PhraseList;
    try_phrase(community: CommunityId, phrase: String) -> PhraseTrial;
    preview_phrases(community: CommunityId, add: Vec<String>) -> PhrasePreview;
    change_phrases(community: CommunityId, add: Vec<String>, remove: Vec<String>) -> Decided;
    read_phrases(path: PathBuf) -> Vec<String>;
    export_phrases(community: CommunityId, path: PathBuf) -> ();
    marked_name(target: Target) -> Vec<Marked>;
    post_heading(community: CommunityId, post: PostId) -> PostHeading;

    reports(community: CommunityId, filter: ReportFilter) -> ReportsView;

    insights(community: Option<CommunityId>, days: Option<u32>) -> Insights;
    export_insights(community: Option<CommunityId>, days: Option<u32>, format: InsightsFormat, path: PathBuf) -> ();
}

fn save(path: &Path, contents: impl AsRef<[u8]>) -> Result<()> {
    let unwritten = |error| format!("{} could not be written: {error}. Choose another place", path.display());
    std::fs::write(path, contents).map_err(|error| Error::new(ErrorCode::Storage, unwritten(error)))
}
