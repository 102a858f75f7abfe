//! What an action changes. The same function shows an unsent step in the window, and records it in the cache
//! once it is done, so the two cannot differ.

use super::{Action, StepKind};
use crate::capabilities::{Capabilities, Hold};
use crate::messages::Purpose;
use crate::model::{Claim, Dossier, Notice, Post, PostSign, Presence, SanctionKind, Time};

impl Action {
    pub fn apply(&self, dossier: &mut Dossier, capabilities: &Capabilities, now: Time) {
        let account = &mut dossier.account;
        match self {
            Self::SetApproval { to, .. } => {
                account.marks.approval = to.approval;
                account.marks.approved_at = to.approved_at;
            }
            Self::SetVerified { to, .. } => account.marks.verified = *to,
            Self::SetApprovedSubmitter { to, .. } => account.marks.approved_submitter = *to,
            Self::SendMessage { message } if message.purpose == Purpose::Hold => {
                account.told_at.get_or_insert(now);
            }
            Self::WithdrawMessage { message } if message.purpose == Purpose::Hold => account.told_at = None,
            Self::ApproveSignUp | Self::RejectSignUp => {
                account.sign_up.iter_mut().for_each(|s| s.pending = false)
            }
            Self::Sanction { sanction, .. } if sanction.kind != SanctionKind::Warn => {
                let sanctions = account.sanctions.get_or_insert_default();
                sanctions.retain(|known| known.kind != sanction.kind);
                sanctions.push(sanction.clone());
            }
            Self::LiftSanction { sanction } => {
                account.sanctions.get_or_insert_default().retain(|known| !known.same_as(sanction));
            }
            Self::AnswerAppeal { appeal, to, .. } => {
                dossier.appeals.iter_mut().filter(|a| a.id == *appeal).for_each(|appeal| appeal.state = *to);
            }
            _ => {}
        }
        if let Some(post) = self.post().and_then(|id| dossier.posts.iter_mut().find(|post| post.id == *id)) {
            self.apply_to_post(post, capabilities, now);
        }
        for report in &mut dossier.reports {
            match self {
                Self::HoldPost { post } if report.posts.contains(post) && !report.resolved => {
                    report.carried |= capabilities.closes_reports(StepKind::HoldPost);
                }
                _ if self.report() != Some(&report.id) => {}
                Self::ResolveReport { upheld, .. } => {
                    (report.resolved, report.upheld, report.carried) = (true, Some(*upheld), false);
                }
                Self::ReopenReport { .. } => {
                    (report.resolved, report.upheld, report.resolved_by) = (false, None, None);
                    report.forget_judged_posts();
                }
                Self::ClaimReport { .. } => report.claim = Some(Claim::Me),
                Self::UnclaimReport { .. } => report.claim = None,
                _ => {}
            }
        }
        if let Self::ResolveReport { report, upheld: false } = self {
            dossier.remember_dismissal(report, capabilities.attach_recent_days);
        }
    }

    /// A move applies only from where it makes sense: releasing a post that a colleague has since removed
    /// does not show it as public.
    pub fn apply_to_post(&self, post: &mut Post, capabilities: &Capabilities, now: Time) {
        post.presence = match (self, post.presence) {
            (Self::RulePost { to, .. }, _) => return post.ruling = *to,
            // A local post's presence follows from its verdict, and is not stored.
            _ if capabilities.hold == Hold::OnArrival => return,
            (Self::HoldPost { .. }, Presence::Public) => Presence::Held,
            (Self::ReleasePost { .. }, presence)
                if !presence.is_gone() || post.has(PostSign::HoldExpired) =>
            {
                post.released = true;
                Presence::Public
            }
            (Self::RemovePost { .. }, _) if post.is_removable() => Presence::Removed,
            (Self::RestorePost { to, .. }, Presence::Removed) => *to,
            _ => return,
        };
        post.forget_whereabouts();
        post.held_at = post.presence.is_waiting().then(|| post.held_at.unwrap_or(now));
    }

    /// `notices` are those of the action's own thread.
    pub fn apply_to_notices(&self, notices: &mut Vec<Notice>) {
        if let Self::PostNotice { notice } | Self::DeleteNotice { notice } = self {
            notices.retain(|known| known.reference != notice.reference);
            notices.extend(matches!(self, Self::PostNotice { .. }).then(|| notice.clone()));
        }
    }
}
