//! Learning from a community's past: thresholds, phrases, reports and insights.

crate::api::calls! {}
