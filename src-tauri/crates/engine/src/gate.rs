//! The gate: is the author old enough, and well enough regarded?

use crate::model::{Account, Post, PostKind};
use crate::policy::GatePolicy;
use crate::verdict::Reason;

pub(crate) fn reasons(
    post: &Post,
    author: &Account,
    reputation: Option<f64>,
    gate: &GatePolicy,
) -> Vec<Reason> {
    if !gate.enabled || (gate.exempt_comments && post.kind == PostKind::Comment) {
        return Vec::new();
    }
    age(post, author, gate).into_iter().chain(standing(reputation, gate)).collect()
}

fn age(post: &Post, author: &Account, gate: &GatePolicy) -> Option<Reason> {
    let waived = (gate.trust_email_verified && author.email_verified)
        || (gate.trust_phone_verified && author.phone_verified);
    let minimum = gate.min_age_seconds();
    if waived || minimum == 0 {
        return None;
    }
    let Some((posted, joined)) = post.created_at.zip(author.created_at) else {
        return Some(Reason::UnknownAge);
    };
    // Measured at the post, not now, so a late sync gives the same verdict. Clock skew counts as no age.
    let age_seconds = (posted - joined).num_seconds().max(0);
    (age_seconds < minimum)
        .then_some(Reason::AccountTooNew { age_seconds, wait_seconds: minimum - age_seconds })
}

fn standing(reputation: Option<f64>, gate: &GatePolicy) -> Option<Reason> {
    let minimum = gate.min_reputation;
    match reputation {
        _ if !gate.check_reputation => None,
        None => Some(Reason::UnknownReputation),
        Some(reputation) => (reputation < minimum).then_some(Reason::LowReputation { reputation, minimum }),
    }
}
