//! Which decisions make sense for an account or a post, so that no screen has to work that out.

use super::{Intent, StepKind};
use crate::capabilities::Hold;
use crate::case::{Case, Urgency};
use crate::model::{Account, Approval, Claim, Dossier, PostSign, Presence, SanctionKind};
use crate::outcome::Outcome;
use crate::rules::Rules;
use crate::text;
use crate::verdict::{Judged, Status};
use crate::wording::{count, list, sentence};
use serde::Serialize;
use ts_rs::TS;

#[derive(Debug, Clone, PartialEq, Serialize, TS)]
pub struct Choice {
    pub intent: Intent,
    pub label: String,
    /// What it does, in a sentence.
    pub effect: String,
    /// It answers what the case asks, and deserves a button. The rest belong in a menu.
    pub main: bool,
}

/// The decision that a case most likely wants.
#[derive(Debug, Clone, PartialEq, Serialize, TS)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Likely {
    Answer,
    Spam,
    CloseReports,
    Approve,
}

/// What is known of an account beyond its dossier.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
#[non_exhaustive]
pub struct Surroundings {
    /// It is in a wave that nobody has called harmless.
    pub in_a_wave: bool,
    /// The other accounts there that are marked as spam.
    pub marked: u32,
    /// By the spam score.
    pub looks_like_spam: bool,
}

/// One marked account may be a mistake.
const MARKED_OTHERS: u32 = 2;

fn choice(intent: Intent, label: &str, effect: &str, main: bool) -> Choice {
    Choice { intent, label: label.to_owned(), effect: effect.to_owned(), main }
}

fn clauses(parts: impl IntoIterator<Item = Option<String>>) -> String {
    sentence(&list(&parts.into_iter().flatten().collect::<Vec<_>>()))
}

impl Rules {
    /// `None` where a moderator could as well decide either way.
    pub fn likely(&self, dossier: &Dossier, case: &Case, around: Surroundings) -> Option<Likely> {
        let account = &dossier.account;
        let outcome = case.assessment.as_ref().map(|assessment| assessment.outcome);
        let unprotected = self.standing(account).is_empty();
        let links = |judged: Judged| judged.is_waiting() && !text::links(judged.post).is_empty();
        let harmless = case.reports.is_empty()
            && case.held + case.exposed + case.pending > 0
            && !around.in_a_wave
            && !around.looks_like_spam
            && account.platform_penalty().is_none()
            && account.sanctions().is_empty()
            && !self.judge_all(dossier).any(links);
        let rows = [
            (account.moderator || case.urgency == Urgency::Stopped, None),
            (dossier.complaints().next().is_some(), Some(Likely::Answer)),
            (case.appeal, None),
            (outcome == Some(Outcome::CleanUp), Some(Likely::CloseReports)),
            (
                outcome == Some(Outcome::Suspend) || account.approval() == Approval::Spammer,
                Some(Likely::Spam),
            ),
            (unprotected && around.marked >= MARKED_OTHERS, Some(Likely::Spam)),
            (harmless, Some(Likely::Approve)),
        ];
        rows.into_iter().find(|(applies, _)| *applies)?.1
    }

    pub fn choices(&self, dossier: &Dossier, case: Option<&Case>) -> Vec<Choice> {
        let (account, can) = (&dossier.account, |kind| self.capabilities.can(kind));
        let (held, exposed, pending) = case.map_or((0, 0, 0), |case| (case.held, case.exposed, case.pending));
        let (waiting, reports) = (held + exposed + pending, dossier.open_reports().count());
        let (appeal, sign_up) = (case.is_some_and(|case| case.appeal), account.awaits_admission());
        let outcome = case.and_then(|case| case.assessment.as_ref()).map(|assessment| assessment.outcome);
        let up = self
            .judge_all(dossier)
            .filter(|it| !it.presence.is_gone() && !it.post.has(PostSign::Unremovable))
            .count();
        let complaint = dossier.complaints().next().is_some();
        let words = |kind| self.powers().words(kind);
        let mut choices = Vec::new();
        let mut offer = |when: bool, intent, label: &str, effect: &str, main| {
            choices.extend(when.then(|| choice(intent, label, effect, main)));
        };

        offer(
            appeal,
            Intent::GrantAppeal,
            "Grant appeal",
            "Approves the account, shows its posts and tells them so.",
            true,
        );
        offer(
            appeal,
            Intent::RefuseAppeal,
            "Refuse appeal",
            "Rejects the held posts and tells them so.",
            true,
        );
        let (applicant, only_admits) = (account.is_applicant(), self.only_asks_to_join(dossier));
        let penalty = account.platform_penalty();
        let admits = if applicant { "lets them join" } else { "clears the server's suspicion" };
        let approve = match only_admits {
            true => format!("{} Their first posts are still checked.", sentence(admits)),
            false => clauses([
                sign_up.then(|| admits.to_owned()),
                penalty.map(|penalty| format!("lifts the server's {}", words(penalty.kind).2)),
                (held > 0).then(|| format!("shows {} in place", count(held, "post"))),
                Some("lets later posts pass".to_owned()),
            ]),
        };
        let unapproved = account.approval() != Approval::Approved && !account.moderator;
        let asked_for = waiting > 0 || sign_up || penalty.is_some();
        offer(
            unapproved || asked_for,
            Intent::Approve,
            if only_admits && applicant { "Let them join" } else { "Approve" },
            &approve,
            !appeal && !complaint && asked_for,
        );
        let sanction = self
            .capabilities
            .spam_sanction
            .filter(|_| !applicant && penalty.is_none() && outcome != Some(Outcome::CleanUp));
        let spam = clauses([
            Some(
                sanction
                    .map_or("marks them a spammer".to_owned(), |kind| format!("imposes a {}", words(kind).2)),
            ),
            sign_up.then(|| if applicant { "rejects the sign-up" } else { "deletes the account" }.to_owned()),
            (up > 0 && can(StepKind::RemovePost)).then(|| format!("removes {}", count(up, "post"))),
            (reports > 0).then(|| format!("closes {}", count(reports, "report"))),
        ]);
        let spam_open = account.approval() != Approval::Spammer || case.is_some();
        offer(spam_open && !account.moderator, Intent::Spam, "Spam", &spam, case.is_some());
        let closes = |how| format!("Closes {} as {how}.", count(reports, "report"));
        offer(
            reports > 0,
            Intent::Dismiss,
            "Dismiss reports",
            &closes("unfounded"),
            outcome != Some(Outcome::CleanUp),
        );
        offer(
            reports > 0,
            Intent::CloseReports,
            "Close as dealt with",
            &closes("upheld"),
            outcome == Some(Outcome::CleanUp),
        );
        let hideable = can(StepKind::HoldPost) && !account.moderator && up as u32 > held;
        offer(
            hideable,
            Intent::Hold,
            "Hold",
            "Hides their posts until someone decides, and tells them why.",
            exposed > 0 || (complaint && held == 0),
        );
        offer(
            sign_up && !only_admits,
            Intent::ApproveSignUp,
            if applicant { "Only let them join" } else { "Only clear the suspicion" },
            "Their first posts are still checked.",
            false,
        );
        offer(applicant, Intent::RejectSignUp, "Reject sign-up", "Turns the request down.", true);

        // A complaint needs an answer other than "spam": the mildest sanction that restricts.
        let mut answer_wanted = complaint;
        for kind in [
            SanctionKind::Warn,
            SanctionKind::Limit,
            SanctionKind::Silence,
            SanctionKind::Ban,
            SanctionKind::Suspend,
        ] {
            let (verb, _, noun) = words(kind);
            let possible = can(kind.into())
                && !account.moderator
                && !applicant
                && (account.local || kind != SanctionKind::Warn);
            let intent = Intent::Sanction { sanction: kind, text: String::new() };
            let effect = format!("Imposes a {noun} and closes the reports on them. It removes no post.");
            let possible = possible && account.sanction(kind).is_none();
            let answers = possible && kind != SanctionKind::Warn && std::mem::take(&mut answer_wanted);
            offer(possible, intent, verb, &effect, answers);
            let liftable = can(StepKind::LiftSanction)
                && account.sanction(kind).is_some_and(|sanction| sanction.ours || penalty == Some(sanction));
            offer(
                liftable,
                Intent::LiftSanction { sanction: kind },
                &format!("Lift the {noun}"),
                "Ends it now.",
                false,
            );
        }
        let mine = dossier.open_reports().filter(|report| report.claim == Some(Claim::Me)).count();
        offer(
            can(StepKind::ClaimReport) && mine < reports,
            Intent::Claim,
            "Claim",
            "Shows colleagues that you have it.",
            false,
        );
        offer(
            can(StepKind::UnclaimReport) && mine > 0,
            Intent::Unclaim,
            "Hand back",
            "Drops your claim.",
            false,
        );
        let mark = |on: bool, what| match on {
            true => (
                format!("Mark as {what}"),
                "Their posts are never held, and the autopilot leaves them alone.",
            ),
            false => (format!("Unmark as {what}"), "The rules apply to them again."),
        };
        let on = !account.is_verified();
        offer(true, Intent::SetVerified { on }, &mark(on, "verified").0, mark(on, "").1, false);
        let on = !account.is_approved_submitter();
        offer(
            true,
            Intent::SetApprovedSubmitter { on },
            &mark(on, "approved submitter").0,
            mark(on, "").1,
            false,
        );
        choices.sort_by_key(|choice| !(choice.main && matches!(choice.intent, Intent::Sanction { .. })));
        choices
    }

    pub fn post_choices(&self, judged: &Judged, author: &Account) -> Vec<Choice> {
        let post = || judged.post.id.clone();
        let out_of_reach = matches!(judged.presence, Presence::RemovedByColleague | Presence::Withdrawn);
        if author.moderator || out_of_reach || judged.post.has(PostSign::Unremovable) {
            return Vec::new();
        }
        let can = |kind| self.capabilities.can(kind);
        let choices = [
            (judged.verdict.status != Status::Approved).then(|| {
                choice(
                    Intent::ApprovePost { post: post() },
                    "Approve this post",
                    "Only this post is shown.",
                    false,
                )
            }),
            (judged.presence == Presence::Public && can(StepKind::HoldPost)).then(|| {
                choice(
                    Intent::HoldPosts { posts: vec![post()] },
                    "Hold this post",
                    "Hides it until someone decides.",
                    false,
                )
            }),
            ((!judged.presence.is_gone() || judged.is_waiting()) && can(StepKind::RemovePost)).then(|| {
                choice(
                    Intent::RejectPost { post: post() },
                    "Reject this post",
                    "Removes only this post.",
                    false,
                )
            }),
        ];
        choices.into_iter().flatten().collect()
    }

    /// Where a post stands, in a word or two. A post that is still public is never called held.
    pub fn state_in_words(&self, judged: &Judged, on_server: Presence) -> Option<String> {
        let words = match (judged.presence, judged.verdict.status) {
            (Presence::Held, _) if on_server == Presence::Public => "Hold not sent yet, still public",
            (Presence::Removed, _) if on_server == Presence::Public => "Removal not sent yet, still public",
            (Presence::Public, _) if on_server != Presence::Public => "Approved, not sent yet",
            (Presence::Held, _) if judged.post.has(PostSign::HiddenByPlatform) => "Hidden by the server",
            (Presence::Held, _) => "Held",
            (Presence::Removed, _) if judged.is_waiting() => "Held too long, and deleted by the server",
            (Presence::Queued, _) => "In the server's queue",
            (Presence::Removed, Status::Rejected) => "Rejected",
            (Presence::Removed, Status::Spam) => "Removed as spam",
            (Presence::Removed, _) => "Removed",
            (Presence::RemovedByColleague, _) => "Removed by a colleague",
            (Presence::Withdrawn, _) => "Deleted",
            (Presence::Public, Status::Approved) => return None,
            (Presence::Public, _) if judged.is_waiting() && judged.post.has(PostSign::HoldUndone) => {
                "Its author undid the hold, public again"
            }
            (Presence::Public, Status::PendingReview) => "For review, still public",
            (Presence::Public, Status::Held) if self.capabilities.hold == Hold::FlagOnly => {
                "Flagged, still public"
            }
            (Presence::Public, Status::Held) => "Hold suggested, still public",
            (Presence::Public, Status::Spam) => "Spam",
            (Presence::Public, Status::Rejected) => "Rejected, still public",
        };
        Some(words.to_owned())
    }
}
