//! Decisions and steps in words, and a step dressed with what its platform says of it.

use super::{Act, Action, AnyStep, Basis, Intent, Measure, Step, StepKind};
use crate::model::{
    AccountSign, AppealState, Approval, CommunityId, Dossier, PostId, Presence, Ruling, SanctionKind, Time,
};
use crate::powers::Powers;
use crate::rules::Rules;
use crate::text;
use crate::wording::{count, list};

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
        self.describe_with(&Powers::default(), who)
    }

    /// The same, naming a sanction as its platform does.
    pub fn describe_with(&self, powers: &Powers, who: &str) -> (String, String) {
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
            Self::Sanction { sanction, .. } => {
                (powers.words(*sanction).0, powers.words(*sanction).1, who.to_owned())
            }
            Self::LiftSanction { sanction } => {
                ("Lift", "Lifted", format!("the {} on {who}", powers.words(*sanction).2))
            }
            Self::Claim => ("Claim", "Claimed", format!("the reports on {who}")),
            Self::Unclaim => ("Hand back", "Handed back", format!("the reports on {who}")),
            Self::ReopenReport { .. } => ("Reopen", "Reopened", format!("a report on {who}")),
        };
        (format!("{command} {rest}"), format!("{past} {rest}"))
    }
}

impl Action {
    fn describe(&self, dossier: &Dossier, powers: &Powers) -> String {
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
                Approval::Unapproved => format!("Check the posts of {who} like a newcomer's again"),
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
                    format!("{} {who} until {}", powers.words(sanction.kind).0, until.format("%-d %B %Y"))
                }
                None => format!("{} {who}", powers.words(sanction.kind).0),
            },
            Self::LiftSanction { sanction } => format!("Lift the {} on {who}", powers.words(sanction.kind).2),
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
            side_effects.extend(reports_closed(dossier, action.post()));
        }
        // Putting the platform's own penalty back would make it the moderator's.
        let not_ours_to_redo = matches!(&action, Action::LiftSanction { sanction } if !sanction.ours);
        Step {
            community,
            account: dossier.account.id.clone(),
            reversible: kind.is_mark()
                || (self.capabilities.can_undo(kind) && action.inverse().is_some() && !not_ours_to_redo),
            destroys: ability.is_some_and(|ability| ability.destroys),
            summary: action.describe(dossier, self.powers()),
            side_effects,
            basis: Basis::of_post(&action, dossier),
            action,
        }
    }
}

/// For a step with which the server closes the reports on this post, or else on the whole account.
pub(super) fn reports_closed(dossier: &Dossier, post: Option<&PostId>) -> Option<String> {
    let closed = dossier.open_reports().filter(|report| post.is_none_or(|post| report.posts.contains(post)));
    let closed = closed.filter(|report| !report.carried).count();
    (closed > 0).then(|| format!("The server closes {} with it.", count(closed, "open report")))
}

impl Rules {
    /// What an answer's steps come to, as a command and as the journal tells it.
    pub fn describe_answer(&self, steps: &[AnyStep], who: &str, now: Time) -> (String, String) {
        let tally = |test: fn(&Act) -> bool| steps.iter().filter(|step| test(&step.act)).count();
        let mut parts: Vec<(&str, &str, String)> = Vec::new();
        parts.extend(steps.iter().find_map(|step| match &step.act {
            Act::Action(Action::Sanction { sanction, .. }) => {
                let (command, past, _) = self.powers().words(sanction.kind);
                let days = sanction.until.map(|until| ((until - now).num_hours() + 12) / 24);
                let length = days.map(|days| format!(" for {}", count(days, "day"))).unwrap_or_default();
                Some((command, past, format!("{who}{length}")))
            }
            Act::Measure(Measure::Freeze { .. }) => {
                Some(("Freeze", "Froze", format!("the account of {who}")))
            }
            Act::Measure(Measure::MarkSensitive { .. }) => {
                Some(("Mark", "Marked", format!("the pictures of {who} as sensitive")))
            }
            _ => None,
        }));
        let counted = [
            (
                "Remove",
                "Removed",
                "",
                "post",
                "by",
                tally(|act| matches!(act, Act::Measure(Measure::RuleBreach { .. }))),
            ),
            (
                "Lock",
                "Locked",
                "",
                "thread",
                "with a post by",
                tally(|act| matches!(act, Act::Measure(Measure::LockThread { .. }))),
            ),
            (
                "Lock",
                "Locked",
                "the replies to ",
                "post",
                "by",
                tally(|act| matches!(act, Act::Measure(Measure::LockReplies { .. }))),
            ),
        ];
        for (command, past, lead, noun, by, number) in counted.into_iter().filter(|part| part.5 > 0) {
            let whose = if parts.is_empty() { format!(" {by} {who}") } else { String::new() };
            parts.push((command, past, format!("{lead}{}{whose}", count(number, noun))));
        }
        if parts.is_empty() {
            parts.push(match tally(|act| act.is(StepKind::SendMessage)) {
                0 => ("Uphold", "Upheld", format!("the reports on {who}")),
                _ => ("Write", "Wrote", format!("to {who}")),
            });
        }
        let tense = |in_the_past: bool| {
            let clauses = parts.iter().enumerate().map(|(index, (command, past, rest))| {
                let verb = if in_the_past { *past } else { *command };
                format!("{} {rest}", if index == 0 { verb.to_owned() } else { verb.to_lowercase() })
            });
            list(&clauses.collect::<Vec<_>>())
        };
        (tense(false), tense(true))
    }
}
