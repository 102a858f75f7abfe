//! Decisions and steps in words, and a step dressed with what its platform says of it.

use super::{Action, Basis, Intent, Plan, Step, StepKind};
use crate::model::{
    AccountSign, AppealState, Approval, CommunityId, Dossier, Presence, Ruling, SanctionKind,
};
use crate::rules::Rules;
use crate::text;
use crate::wording::{count, list, sentence};

impl SanctionKind {
    /// As a command, in the past tense, and as a noun.
    pub fn words(self) -> (&'static str, &'static str, &'static str) {
        match self {
            Self::Warn => ("Warn", "Warned", "warning"),
            Self::Limit => ("Limit", "Limited", "limit"),
            Self::Suspend => ("Suspend", "Suspended", "suspension"),
            Self::Ban => ("Ban", "Banned", "ban"),
            Self::Silence => ("Silence", "Silenced", "silence"),
        }
    }
}

impl Intent {
    /// As a command and as the journal tells it. `who` is a name or a count of accounts.
    pub fn describe(&self, who: &str) -> (String, String) {
        let (command, past, rest) = match self {
            Self::Approve => ("Approve", "Approved", who.to_owned()),
            Self::Hold => ("Hold", "Held", format!("the posts of {who}")),
            Self::Spam => ("Mark", "Marked", format!("{who} as spam")),
            Self::Dismiss => ("Dismiss", "Dismissed", format!("the reports on {who}")),
            Self::CloseReports => ("Close", "Closed", format!("the reports on {who}")),
            Self::ApprovePost { .. } => ("Approve", "Approved", format!("a post by {who}")),
            Self::HoldPosts { posts } => ("Hold", "Held", format!("{} by {who}", count(posts.len(), "post"))),
            Self::RejectPost { .. } => ("Reject", "Rejected", format!("a post by {who}")),
            Self::SetVerified { on: true } => ("Mark", "Marked", format!("{who} as verified")),
            Self::SetVerified { on: false } => ("Unmark", "Unmarked", format!("{who} as verified")),
            Self::SetApprovedSubmitter { on: true } => {
                ("Mark", "Marked", format!("{who} as an approved submitter"))
            }
            Self::SetApprovedSubmitter { .. } => {
                ("Unmark", "Unmarked", format!("{who} as an approved submitter"))
            }
            Self::GrantAppeal => ("Grant", "Granted", format!("the appeal of {who}")),
            Self::RefuseAppeal => ("Refuse", "Refused", format!("the appeal of {who}")),
            Self::ApproveSignUp => ("Admit", "Admitted", who.to_owned()),
            Self::RejectSignUp => ("Reject", "Rejected", format!("the sign-up of {who}")),
            Self::Sanction { sanction, .. } => (sanction.words().0, sanction.words().1, who.to_owned()),
            Self::LiftSanction { sanction } => {
                ("Lift", "Lifted", format!("the {} on {who}", sanction.words().2))
            }
            Self::Claim => ("Claim", "Claimed", format!("the reports on {who}")),
            Self::Unclaim => ("Hand back", "Handed back", format!("the reports on {who}")),
            Self::ReopenReport { .. } => ("Reopen", "Reopened", format!("a report on {who}")),
        };
        (format!("{command} {rest}"), format!("{past} {rest}"))
    }
}

impl Action {
    fn describe(&self, dossier: &Dossier) -> String {
        let who = dossier.account.name();
        let words =
            self.post().and_then(|id| dossier.post(id)).map(text::plain).filter(|text| !text.is_empty());
        let post = words.map_or("a post".into(), |text| format!("“{}”", text::one_line(&text, 48)));
        let reporter = self.report().and_then(|id| dossier.reporters.get(&dossier.report(id)?.reporter));
        let report =
            reporter.map_or("a report".into(), |reporter| format!("the report by {}", reporter.name()));
        let already_member = dossier.account.has(AccountSign::AlreadyMember);
        let flag = |to: &Option<bool>, what| match to {
            Some(true) => format!("Mark {who} as {what}"),
            Some(false) => format!("Unmark {who} as {what}"),
            None => format!("Take back the decision on whether {who} is {what}"),
        };
        match self {
            Self::SetApproval { to, .. } => match to.approval.unwrap_or(dossier.account.approval) {
                Approval::Approved => format!("Approve {who}, so that later posts pass"),
                Approval::Spammer => format!("Mark {who} as a spammer"),
                Approval::Unapproved => format!("Set {who} back to unapproved"),
            },
            Self::SetVerified { to, .. } => flag(to, "verified"),
            Self::SetApprovedSubmitter { to, .. } => flag(to, "an approved submitter"),
            Self::RulePost { to: Some(Ruling::Approved), .. } => format!("Mark {post} as approved"),
            Self::RulePost { to: Some(Ruling::Held), .. } => format!("Flag {post} for a decision"),
            Self::RulePost { to: Some(Ruling::Rejected), .. } => format!("Mark {post} as rejected"),
            Self::RulePost { to: None, .. } => format!("Clear the earlier decision on {post}"),
            Self::AnswerAppeal { to: AppealState::Granted, .. } => "Grant the appeal".into(),
            Self::AnswerAppeal { to: AppealState::Refused, .. } => "Refuse the appeal".into(),
            Self::AnswerAppeal { to: AppealState::Open, .. } => "Reopen the appeal".into(),
            Self::SetPolicy { from, to } => {
                let changes =
                    from.differences(to).into_iter().map(|(key, from, to)| match from.len() + to.len() {
                        ..60 => format!("{key} from {from} to {to}"),
                        _ => key,
                    });
                format!("Change {}", changes.collect::<Vec<_>>().join(", "))
            }
            Self::SetSurges { from, to } => match to.last() {
                Some(surge) if to.len() >= from.len() => {
                    format!("Surge until {}", surge.until.format("%-d %B, %H:%M UTC"))
                }
                _ => "Cancel the surge".into(),
            },
            Self::HoldPost { .. } => format!("Hide {post} until a moderator decides"),
            Self::ReleasePost { from: Presence::Queued, .. } => format!("Publish {post}"),
            Self::ReleasePost { .. } => format!("Show {post} in its place"),
            Self::RemovePost { .. } => format!("Remove {post}"),
            Self::RestorePost { to: Presence::Public, .. } => format!("Restore {post}"),
            Self::RestorePost { to: Presence::Withdrawn, .. } => {
                format!("Take back the removal of {post}, which its author deleted")
            }
            Self::RestorePost { .. } => format!("Put {post} back on hold"),
            Self::SendMessage { .. } => format!("Write to {who}"),
            Self::WithdrawMessage { .. } => format!("Withdraw the message to {who}"),
            Self::PostNotice { notice } => {
                format!("Post a notice linking {}", count(notice.links.len(), "post"))
            }
            Self::DeleteNotice { .. } => "Delete the notice".into(),
            Self::ResolveReport { upheld: true, .. } => format!("Close {report} as upheld"),
            Self::ResolveReport { .. } => format!("Dismiss {report}"),
            Self::ReopenReport { .. } => format!("Reopen {report}"),
            Self::ClaimReport { .. } => format!("Claim {report}"),
            Self::UnclaimReport { .. } => format!("Hand back {report}"),
            Self::ApproveSignUp if already_member => format!("Tell the server that {who} is no spammer"),
            Self::RejectSignUp if already_member => format!("Delete the account of {who}"),
            Self::ApproveSignUp => format!("Let {who} join"),
            Self::RejectSignUp => format!("Reject the sign-up of {who}"),
            Self::Sanction { sanction, .. } => match sanction.until {
                Some(until) => {
                    format!("{} {who} until {}", sanction.kind.words().0, until.format("%-d %B %Y"))
                }
                None => format!("{} {who}", sanction.kind.words().0),
            },
            Self::LiftSanction { sanction } => format!("Lift the {} on {who}", sanction.kind.words().2),
        }
    }
}

impl Rules {
    /// The step for an action on an account, as the dossier stands just before it.
    pub fn step(&self, community: CommunityId, dossier: &Dossier, action: Action) -> Step {
        let kind = action.kind();
        let ability = self.capabilities.ability(kind);
        let post = action.post().and_then(|id| dossier.post(id));
        let mut side_effects = ability.map(|a| a.side_effects_on(&dossier.account, post)).unwrap_or_default();
        if self.capabilities.closes_reports(kind) && kind != StepKind::ResolveReport {
            let closed =
                dossier.open_reports().filter(|r| action.post().is_none_or(|post| r.posts.contains(post)));
            match closed.filter(|report| !report.carried).count() {
                0 => {}
                closed => {
                    side_effects.push(format!("The server closes {} with it.", count(closed, "open report")))
                }
            }
        }
        // Putting the platform's own penalty back would make it the moderator's.
        let not_ours_to_redo = matches!(&action, Action::LiftSanction { sanction } if !sanction.ours);
        Step {
            community,
            account: dossier.account.id.clone(),
            reversible: kind.is_mark()
                || (self.capabilities.can_undo(kind) && action.inverse().is_some() && !not_ours_to_redo),
            destroys: ability.is_some_and(|ability| ability.destroys),
            summary: action.describe(dossier),
            side_effects,
            basis: Basis::of_post(&action, dossier),
            action,
        }
    }
}

impl Plan {
    /// What it comes to, for a plan too long to read step by step: "Removes 212 posts and closes 40 reports."
    pub fn totals(&self) -> String {
        use StepKind::*;
        let phrases: [(&[StepKind], &str, &str); 10] = [
            (&[SetApproval], "marks", "account"),
            (&[Warn, Limit, Suspend, Ban, Silence], "sanctions", "account"),
            (&[ApproveSignUp], "admits", "applicant"),
            (&[RejectSignUp], "rejects", "sign-up"),
            (&[HoldPost], "holds", "post"),
            (&[ReleasePost, RestorePost], "shows", "post"),
            (&[RemovePost], "removes", "post"),
            (&[ResolveReport], "closes", "report"),
            (&[SendMessage], "sends", "message"),
            (&[PostNotice], "posts", "notice"),
        ];
        let totals = phrases.into_iter().filter_map(|(kinds, verb, noun)| {
            let steps = self.steps.iter().filter(|step| kinds.contains(&step.action.kind())).count();
            (steps > 0).then(|| format!("{verb} {}", count(steps, noun)))
        });
        sentence(&list(&totals.collect::<Vec<_>>()))
    }
}
