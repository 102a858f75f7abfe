//! A community's policy: the numbers and switches that the rules read.

mod labels;
mod parse;
mod validate;

use crate::capabilities::Hold;
use crate::language::Language;
use serde::{Deserialize, Serialize};
use ts_rs::TS;

pub use validate::MIN_PHRASE_BYTES;

#[derive(Debug, Clone, PartialEq, thiserror::Error)]
#[error("{0}")]
pub struct PolicyError(pub String);

#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize, TS)]
#[serde(default, deny_unknown_fields)]
pub struct Policy {
    pub gate: GatePolicy,
    pub approval: ApprovalPolicy,
    pub appeals: AppealsPolicy,
    pub reports: ReportsPolicy,
    pub autopilot: AutopilotPolicy,
    pub messages: Templates,
}

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize, TS)]
#[serde(default, deny_unknown_fields)]
pub struct GatePolicy {
    pub enabled: bool,
    #[serde(serialize_with = "parse::whole_if_possible")]
    #[ts(type = "number")]
    pub min_account_age_days: f64,
    pub check_reputation: bool,
    #[serde(serialize_with = "parse::whole_if_possible")]
    #[ts(type = "number")]
    pub min_reputation: f64,
    pub exempt_comments: bool,
    pub trust_email_verified: bool,
    pub trust_phone_verified: bool,
}

impl Default for GatePolicy {
    fn default() -> Self {
        Self {
            enabled: true,
            min_account_age_days: 7.0,
            check_reputation: true,
            min_reputation: 10.0,
            exempt_comments: false,
            trust_email_verified: false,
            trust_phone_verified: false,
        }
    }
}

impl GatePolicy {
    pub fn min_age_seconds(&self) -> i64 {
        (self.min_account_age_days * 86_400.0).round() as i64
    }
}

#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize, TS)]
#[serde(default, deny_unknown_fields)]
pub struct ApprovalPolicy {
    pub enabled: bool,
    pub notice: NoticeStyle,
}

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Serialize, Deserialize, TS)]
#[serde(rename_all = "snake_case")]
pub enum NoticeStyle {
    #[default]
    Link,
    FullText,
    Off,
}

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize, TS)]
#[serde(default, deny_unknown_fields)]
pub struct AppealsPolicy {
    pub enabled: bool,
    #[serde(serialize_with = "parse::whole_if_possible")]
    #[ts(type = "number")]
    pub window_hours: f64,
}

impl Default for AppealsPolicy {
    fn default() -> Self {
        Self { enabled: true, window_hours: 72.0 }
    }
}

impl AppealsPolicy {
    pub fn window_seconds(&self) -> i64 {
        (self.window_hours * 3600.0).round() as i64
    }
}

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize, TS)]
#[serde(default, deny_unknown_fields)]
pub struct ReportsPolicy {
    pub min_reporters: u32,
    pub protect_local: bool,
    pub clean_up: CleanUp,
    /// How long a timed sanction lasts, on platforms that have one.
    pub sanction_days: u32,
    pub phrases: Vec<String>,
    pub rules: Vec<ReportRule>,
}

impl Default for ReportsPolicy {
    fn default() -> Self {
        // The thresholds that chaos.social publishes.
        let rules =
            [(1, 0, 8), (1, 1, 5), (2, 1, 4), (3, 3, 3)].map(|(reporters, local_reporters, same_posts)| {
                ReportRule { reporters, local_reporters, same_posts }
            });
        Self {
            min_reporters: 2,
            protect_local: true,
            clean_up: CleanUp::CloseReports,
            sanction_days: 30,
            phrases: Vec::new(),
            rules: rules.into(),
        }
    }
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize, TS)]
#[serde(rename_all = "snake_case")]
pub enum CleanUp {
    CloseReports,
    Suspend,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize, TS)]
#[serde(deny_unknown_fields)]
pub struct ReportRule {
    pub reporters: u32,
    pub local_reporters: u32,
    pub same_posts: u32,
}

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize, TS)]
#[serde(default, deny_unknown_fields)]
pub struct AutopilotPolicy {
    pub hold: bool,
    pub suspend: bool,
    pub max_holds_per_hour: u32,
    pub max_suspensions_per_hour: u32,
    pub accept_none_seen: bool,
}

impl Default for AutopilotPolicy {
    fn default() -> Self {
        Self {
            hold: false,
            suspend: false,
            max_holds_per_hour: 60,
            max_suspensions_per_hour: 30,
            accept_none_seen: false,
        }
    }
}

/// What Anteroom writes in a moderator's name. See [`crate::messages`] for the `{fields}`.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize, TS)]
#[serde(default, deny_unknown_fields)]
pub struct Templates {
    pub hold: String,
    pub appeal_granted: String,
    pub appeal_refused: String,
    pub notice: String,
}

impl Default for Templates {
    fn default() -> Self {
        Language::English.standard_templates(Hold::AfterPublication)
    }
}
