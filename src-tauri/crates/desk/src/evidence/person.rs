//! What stands beside an account's name. It says only what is known: most members count as approved without anybody
//! having approved them.

use crate::cache::{Current, counted_as_made};
use crate::place::Place;
use anteroom_engine::model::{AccountSign, Approval, Dossier, Presence, Time};
use anteroom_engine::plan::{AnyStep, MeasureKind, StepKind};
use chrono::{Datelike, TimeDelta};
use serde::Serialize;
use ts_rs::TS;

/// A first post that is newer than this says no more than the case does.
const SETTLED: TimeDelta = TimeDelta::days(7);

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, TS)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum BadgeTone {
    Neutral,
    Good,
    Warn,
    Danger,
}

#[derive(Debug, Clone, PartialEq, Serialize, TS)]
#[non_exhaustive]
pub struct AccountBadge {
    pub text: String,
    pub tone: BadgeTone,
    /// A sentence that says more.
    pub detail: Option<String>,
}

pub(super) fn badges(
    place: &Place,
    current: &Current,
    standing: Option<&str>,
    now: Time,
) -> Vec<AccountBadge> {
    use BadgeTone::*;
    let account = &current.dossier.account;
    let badge = |text: &str, tone| AccountBadge { text: text.to_owned(), tone, detail: None };
    // Only in a server's community is approval ever inferred.
    let by_somebody =
        account.marks.approval.is_some() || account.marks.approved_at.is_some() || place.server.is_none();
    let marks = [
        (account.moderator, "Moderator", Good),
        (account.approval() == Approval::Approved && by_somebody, "Approved", Good),
        (account.is_verified(), "Verified", Good),
        (account.is_approved_submitter(), "Approved submitter", Good),
    ];
    let mut badges: Vec<_> =
        marks.iter().filter(|mark| mark.0).map(|(_, text, tone)| badge(text, *tone)).collect();
    if badges.is_empty() {
        badges.extend(
            standing.map(|why| AccountBadge { detail: Some(why.into()), ..badge("Known here", Neutral) }),
        );
    }
    badges.extend((account.approval() == Approval::Spammer).then(|| badge("Spammer", Danger)));
    badges.extend(account.suspended_at_home.then(|| badge("Suspended at home", Danger)));

    let is_unsent = |is_it: &dyn Fn(&AnyStep) -> bool| {
        place.server.is_some() && counted_as_made(&current.unsent).any(|stored| is_it(&stored.step))
    };
    let restriction = |text: String, unsent: bool, tone| match unsent {
        true => badge(&format!("{text}, not sent yet"), Warn),
        false => badge(&text, tone),
    };
    for sanction in account.sanctions().iter().filter(|sanction| sanction.until.is_none_or(|end| end > now)) {
        let (_, did, _) = place.rules.powers().words(sanction.kind);
        let until = sanction.until.map(|end| end.format(" until %-d %b %Y").to_string()).unwrap_or_default();
        let unsent = is_unsent(&|step| step.act.is(StepKind::from(sanction.kind)));
        badges.push(restriction(format!("{did}{until}"), unsent, Danger));
    }
    let measures = [
        (AccountSign::Frozen, MeasureKind::Freeze, "Frozen", Danger),
        (AccountSign::MarkedSensitive, MeasureKind::MarkSensitive, "Pictures marked sensitive", Warn),
    ];
    for (_, kind, text, tone) in measures.into_iter().filter(|(sign, ..)| account.has(*sign)) {
        badges.push(restriction(text.into(), is_unsent(&|step| step.act.measure_kind() == Some(kind)), tone));
    }
    badges
}

pub(super) fn posting_since(dossier: &Dossier, now: Time) -> Option<String> {
    let public = dossier.posts.iter().filter(|post| post.presence == Presence::Public && !post.private);
    // Another server dates its own posts, and a reported one is no sign of belonging.
    let stood = public.filter(|post| !dossier.is_reported(&post.id));
    let belongs = dossier.account.local || dossier.account.approval() == Approval::Approved;
    let first =
        stood.filter_map(|post| post.created_at).min().filter(|at| belongs && now - *at >= SETTLED)?;
    let pattern = match (first.year() == now.year(), first.month() == now.month()) {
        (true, true) => "%-d %B",
        (true, false) => "%B",
        (false, _) => "%B %Y",
    };
    Some(format!("Posting here since {}", first.format(pattern)))
}
