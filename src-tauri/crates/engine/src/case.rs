//! A case is a person: everything about one account in one community that waits for a moderator.

use crate::capabilities::Hold;
use crate::excerpt;
use crate::model::{Approval, Dossier, PostId, Presence, Report, ReportId, Time};
use crate::outcome::{Assessment, Outcome};
use crate::plan::StepKind;
use crate::remarks;
use crate::rules::Rules;
use crate::text;
use crate::verdict::{Judged, Reason, Status};
use crate::wording::{count, list};
use chrono::TimeDelta;
use serde::{Deserialize, Serialize};
use ts_rs::TS;

/// How long before a platform deletes a held post its case moves to the top.
pub const EXPIRY_WARNING: TimeDelta = TimeDelta::days(10);

/// Why a case is where it is in the queue, most urgent first. Within one, the oldest case comes first.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize, TS)]
#[serde(rename_all = "snake_case")]
pub enum Urgency {
    /// A decision was stopped by a conflict or refused by the server.
    Stopped,
    /// The platform will soon delete a held post.
    Expiring,
    /// Reported for something other than spam: somebody may be getting hurt.
    Complaint,
    /// Plain spam by the rules.
    Spam,
    Appeal,
    Reported,
    /// Posts that should be held or removed, and are still public.
    Exposed,
    Held,
    SignUp,
    Review,
}

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize, TS)]
pub struct Case {
    pub urgency: Urgency,
    /// When its oldest open item arrived, or for an appeal when that did.
    pub since: Option<Time>,
    /// The waiting and the reported posts.
    pub posts: Vec<PostId>,
    pub reports: Vec<ReportId>,
    /// Posts hidden from readers until someone decides.
    pub held: u32,
    /// Posts that the rules would hold or remove, and that are still public.
    pub exposed: u32,
    pub pending: u32,
    pub appeal: bool,
    pub appeal_late: bool,
    pub sign_up: bool,
    /// Each reason once, as its first post gave it.
    pub reasons: Vec<Reason>,
    pub assessment: Option<Assessment>,
    /// When the platform will delete the oldest held post.
    pub expires_at: Option<Time>,
    /// Why the person is here, in plain sentences.
    pub why: String,
    pub excerpt: String,
}

impl Rules {
    /// Whether the post itself needs a decision. Spam that can be taken down and is still up does.
    pub fn needs_decision(&self, judged: &Judged) -> bool {
        let unwanted = matches!(judged.verdict.status, Status::Spam | Status::Rejected);
        judged.is_waiting()
            || (unwanted && !judged.presence.is_gone() && self.capabilities.can(StepKind::RemovePost))
    }

    /// The account's open case, if it has one. `stopped` says that one of its steps waits for a person.
    pub fn case(&self, dossier: &Dossier, stopped: bool) -> Option<Case> {
        let waiting: Vec<Judged> = self.judge_all(dossier).filter(|j| self.needs_decision(j)).collect();
        let reports: Vec<_> = dossier.open_reports().collect();
        let appeals: Vec<_> = self.open_appeals(dossier).collect();
        let sign_up = dossier.account.awaits_admission();
        // No moderator chose it, and it lasts until one looks.
        let penalised =
            dossier.account.platform_penalty().is_some() && dossier.account.approval() != Approval::Spammer;
        if waiting.is_empty()
            && reports.is_empty()
            && appeals.is_empty()
            && !sign_up
            && !penalised
            && !stopped
        {
            return None;
        }
        let tally = |test: &dyn Fn(&Judged) -> bool| waiting.iter().filter(|j| test(j)).count() as u32;
        let held = tally(&|j| j.presence != Presence::Public);
        let pending = tally(&|j| j.verdict.status == Status::PendingReview);
        let exposed = waiting.len() as u32 - held - pending;
        let mut reasons: Vec<Reason> = Vec::new();
        for reason in waiting.iter().flat_map(|j| &j.verdict.reasons) {
            if !reasons.iter().any(|known| known.code() == reason.code()) {
                reasons.push(reason.clone());
            }
        }
        let assessment = self.assess(dossier);
        let ranks = [
            (stopped, Urgency::Stopped),
            (reports.iter().any(|report| !report.may_be_spam()), Urgency::Complaint),
            (assessment.as_ref().is_some_and(|a| a.outcome == Outcome::Suspend), Urgency::Spam),
            (!appeals.is_empty(), Urgency::Appeal),
            (!reports.is_empty(), Urgency::Reported),
            (exposed > 0, Urgency::Exposed),
            (held > 0 || penalised, Urgency::Held),
            (sign_up, Urgency::SignUp),
        ];
        let times = (waiting.iter().map(|j| j.post.created_at))
            .chain(reports.iter().map(|report| report.created_at))
            .chain(appeals.iter().map(|appeal| Some(appeal.created_at)))
            .chain([dossier.account.created_at.filter(|_| sign_up)]);
        let reported = || dossier.posts.iter().filter(|post| dossier.is_reported(&post.id));
        let also_reported = reported().filter(|post| !waiting.iter().any(|j| j.post.id == post.id));
        let first_held =
            waiting.iter().filter(|j| j.presence == Presence::Held).filter_map(|j| j.post.held_at).min();
        let lifetime = self.capabilities.hold_expires_days.map(|days| TimeDelta::days(days.into()));
        let urgency =
            ranks.into_iter().find(|(applies, _)| *applies).map_or(Urgency::Review, |(_, rank)| rank);

        let mut case = Case {
            urgency,
            since: match urgency {
                Urgency::Appeal => appeals.iter().map(|appeal| appeal.created_at).min(),
                _ => times.flatten().min(),
            },
            posts: waiting.iter().map(|j| j.post).chain(also_reported).map(|post| post.id.clone()).collect(),
            reports: reports.iter().map(|report| report.id.clone()).collect(),
            held,
            exposed,
            pending,
            appeal: !appeals.is_empty(),
            appeal_late: !appeals.is_empty() && appeals.iter().all(|appeal| self.is_late(appeal, dossier)),
            sign_up,
            reasons,
            assessment,
            expires_at: first_held.zip(lifetime).map(|(at, lifetime)| at + lifetime),
            why: String::new(),
            excerpt: excerpt::of(dossier, &waiting, appeals.last().copied()),
        };
        case.why = self.why(&case, dossier, &waiting);
        Some(case)
    }

    fn why(&self, case: &Case, dossier: &Dossier, waiting: &[Judged]) -> String {
        let mut sentences = Vec::new();
        if case.urgency == Urgency::Stopped {
            sentences.push("A decision about them could not be carried out, and needs you.".to_owned());
        }
        sentences.extend(remarks::on_holds(waiting));
        if case.appeal {
            let when = if case.appeal_late { ", later than the time allowed" } else { "" };
            sentences.push(format!("They have appealed{when}."));
        }
        if !case.reports.is_empty() {
            let mut categories: Vec<String> = (dossier
                .open_reports()
                .map(|report| text::shorten(&report.category, 30)))
            .filter(|category| category != Report::UNSPECIFIED)
            .map(|category| if category == Report::VIOLATION { "a broken rule".into() } else { category })
            .collect();
            categories.sort();
            categories.dedup();
            let about =
                if categories.is_empty() { String::new() } else { format!(" ({})", categories.join(", ")) };
            sentences.push(format!("{}{about}.", count(case.reports.len(), "open report")));
            sentences.extend(case.assessment.as_ref().map(|it| self.explain_assessment(it, dossier)));
            sentences.extend(self.remarks_on_evidence(dossier));
        }
        let exposed = match self.capabilities.hold {
            Hold::FlagOnly => "flagged and still public",
            _ => "still public",
        };
        let states = [(case.held, "held"), (case.exposed, exposed), (case.pending, "waiting for review")];
        let states = states.iter().filter(|(posts, _)| *posts > 0).map(|(posts, state)| {
            format!("{} {} {state}", count(*posts, "post"), if *posts == 1 { "is" } else { "are" })
        });
        let states: Vec<String> = states.collect();
        if !states.is_empty() {
            let first_with = |reason: &Reason| waiting.iter().find(|j| j.verdict.reasons.contains(reason));
            let reasons: Vec<String> =
                case.reasons.iter().filter_map(|reason| Some(first_with(reason)?.explain(reason))).collect();
            sentences.push(format!("{}: {}.", list(&states), list(&reasons)));
        }
        if case.sign_up {
            sentences.push(remarks::on_sign_up(&dossier.account));
        }
        sentences.extend(remarks::on_account(dossier, waiting));
        sentences.join(" ")
    }
}
