//! A decision may be hours old when it is sent. This compares what it relied on with what the server says
//! now, and stops it if a person should look again.

use super::{Act, Action, AnyStep, Measure, MeasureKind, Step};
use crate::model::{
    Approval, Claim, Dossier, Filing, Post, PostId, PostSign, Presence, ReportId, SanctionKind, is_default,
};
use crate::wording::count;
use serde::{Deserialize, Serialize};
use std::collections::{BTreeMap, BTreeSet};
use ts_rs::TS;

const BECAME_A_MODERATOR: &str =
    "They have become a moderator since you decided, and Anteroom does not act against moderators.";
const COLLEAGUES_SANCTION: &str =
    "Another moderator has put their own sanction on this account, and Anteroom never changes that.";

#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Basis {
    /// The fingerprint of the post that was read.
    #[serde(skip_serializing_if = "is_default")]
    pub text: Option<String>,
    #[serde(skip_serializing_if = "is_default")]
    pub released: bool,
    /// On the first step that a decision sends for an account, and on a sanction that follows a filing. Later steps
    /// follow from our own earlier ones.
    #[serde(skip_serializing_if = "is_default")]
    pub account: Option<AccountBasis>,
}

#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct AccountBasis {
    open_reports: Vec<ReportId>,
    claimed_by_colleagues: Vec<ReportId>,
    sanctions: Vec<SanctionKind>,
    suspended_at_home: bool,
    awaits_admission: bool,
    /// Approved by the server's facts, as when a colleague releases a hold, whatever is marked here.
    let_in: bool,
    /// The fingerprint of each reported post.
    evidence: BTreeMap<PostId, String>,
}

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize, TS)]
pub struct Conflict {
    pub kind: ConflictKind,
    pub explanation: String,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize, TS)]
#[serde(rename_all = "snake_case")]
pub enum ConflictKind {
    ColleagueActed,
    PostEdited,
    NewReports,
    /// An automatic action no longer meets the rules.
    NoLongerQualifies,
    /// The reply was lost, and the server has no way to tell whether the step was applied.
    Unknowable,
    /// Sending it would overturn another moderator's own removal or sanction, or act against a moderator. It can only
    /// be skipped.
    WouldOverturn,
}

impl Conflict {
    pub fn new(kind: ConflictKind, explanation: impl Into<String>) -> Self {
        Self { kind, explanation: explanation.into() }
    }
}

impl AccountBasis {
    fn of(dossier: &Dossier) -> Self {
        let claimed =
            dossier.open_reports().filter(|report| matches!(report.claim, Some(Claim::Colleague(_))));
        let reported = dossier.posts.iter().filter(|post| dossier.is_reported(&post.id));
        Self {
            open_reports: dossier.open_reports().map(|report| report.id.clone()).collect(),
            claimed_by_colleagues: claimed.map(|report| report.id.clone()).collect(),
            sanctions: dossier.account.sanctions().iter().map(|sanction| sanction.kind).collect(),
            suspended_at_home: dossier.account.suspended_at_home,
            awaits_admission: dossier.account.awaits_admission(),
            let_in: dossier.account.approval == Approval::Approved,
            evidence: reported.map(|post| (post.id.clone(), post.fingerprint())).collect(),
        }
    }

    fn conflict(&self, fresh: &Dossier, mind_new_reports: bool) -> Option<Conflict> {
        let colleague = |explanation: String| Some(Conflict::new(ConflictKind::ColleagueActed, explanation));
        let account = &fresh.account;
        let mut by_people =
            account.sanctions().iter().filter(|sanction| account.platform_penalty() != Some(sanction));
        if by_people.any(|sanction| !self.sanctions.contains(&sanction.kind)) {
            return colleague("Somebody else has sanctioned the account since you decided.".into());
        }
        if account.suspended_at_home && !self.suspended_at_home {
            return colleague(
                "The account has been suspended since you decided, probably by its home server.".into(),
            );
        }
        if self.awaits_admission && !account.awaits_admission() {
            return colleague("A colleague has already settled this sign-up.".into());
        }
        for report in self.open_reports.iter().filter_map(|id| fresh.report(id)) {
            if report.resolved {
                let who = report.resolved_by.as_deref().unwrap_or("A colleague");
                return colleague(format!("{who} has closed a report on this account since you decided."));
            }
            if let Some(Claim::Colleague(who)) = &report.claim
                && !self.claimed_by_colleagues.contains(&report.id)
            {
                return colleague(format!("{who} has claimed a report on this account since you decided."));
            }
        }
        let mut standing = fresh.posts.iter().filter(|post| !post.presence.is_gone());
        if standing.any(|post| self.evidence.get(&post.id).is_some_and(|read| *read != post.fingerprint())) {
            return Some(Conflict::new(
                ConflictKind::PostEdited,
                "A reported post was edited after you read it. Read it again.",
            ));
        }
        let new = fresh.open_reports().filter(|report| !self.open_reports.contains(&report.id)).count();
        (mind_new_reports && new > 0).then(|| {
            Conflict::new(
                ConflictKind::NewReports,
                format!("{} came in after you decided.", count(new, "new report")),
            )
        })
    }
}

impl Filing {
    /// A rule stays the same rule when its wording changes.
    pub(super) fn is_like(&self, other: &Self) -> bool {
        let ids = |filing: &Self| filing.rules.iter().map(|rule| rule.id.clone()).collect::<BTreeSet<_>>();
        self.category == other.category && ids(self) == ids(other)
    }
}

impl Basis {
    pub(super) fn of_post(action: &Action, dossier: &Dossier) -> Self {
        let post = action.post().filter(|_| !action.kind().is_mark()).and_then(|id| dossier.post(id));
        Self {
            text: post.map(Post::fingerprint),
            released: post.is_some_and(|post| post.released),
            account: None,
        }
    }
}

impl AnyStep {
    /// As [`Step::conflict`].
    pub fn conflict(&self, fresh: &Dossier, mind_new_reports: bool) -> Option<Conflict> {
        match self.clone().into_step() {
            Some(step) => step.conflict(fresh, mind_new_reports),
            None => (self.measure_overturns(fresh))
                .or_else(|| self.basis.account.as_ref()?.conflict(fresh, mind_new_reports))
                .or_else(|| self.filed_anew(fresh)),
        }
    }

    /// A colleague's measure is neither lifted nor taken over, which would make it ours to lift.
    fn measure_overturns(&self, fresh: &Dossier) -> Option<Conflict> {
        let (account, measure) = (&fresh.account, self.act.measure()?);
        let explanation = match measure.sign()? {
            _ if measure.restricts() && account.moderator => BECAME_A_MODERATOR,
            sign if account.has(sign) && (measure.restricts() || !account.is_ours(sign)) => {
                COLLEAGUES_SANCTION
            }
            _ => return None,
        };
        Some(Conflict::new(ConflictKind::WouldOverturn, explanation))
    }

    fn filed_anew(&self, fresh: &Dossier) -> Option<Conflict> {
        let Measure::FileReport { report, from, to } = self.act.measure()? else { return None };
        let filed = fresh.report(report)?.filing();
        (!filed.is_like(from) && !filed.is_like(to)).then(|| {
            let explanation = format!("A colleague has since filed this report under {}.", filed.in_words());
            Conflict::new(ConflictKind::ColleagueActed, explanation)
        })
    }

    /// As [`Step::rebased`].
    pub fn rebased(&self, fresh: &Dossier) -> Self {
        let of_post = self.act.action().map(|action| Basis::of_post(action, fresh)).unwrap_or_default();
        let account = self.basis.account.as_ref().map(|_| AccountBasis::of(fresh));
        let mut step = Self { basis: Basis { account, ..of_post }, ..self.clone() };
        if let Act::Measure(Measure::FileReport { report, from, .. }) = &mut step.act
            && let Some(report) = fresh.report(report)
        {
            *from = report.filing();
        }
        step
    }

    /// As [`Step::is_moot`].
    pub fn is_moot(&self, fresh: &Dossier) -> bool {
        self.clone().into_step().is_some_and(|step| step.is_moot(fresh))
    }

    /// Lets the first of an account's steps that is sent check the account as a whole. A filing settles nothing,
    /// and the sanction after it may go much later, so that checks again.
    pub fn note_account(steps: &mut [Self], dossier: &Dossier) {
        for step in steps.iter_mut().filter(|step| !step.act.is_mark()) {
            step.basis.account = Some(AccountBasis::of(dossier));
            if step.act.measure_kind() != Some(MeasureKind::FileReport) {
                break;
            }
        }
    }
}

impl Step {
    /// Why this step should not be sent, given the account as the server now describes it. The autopilot
    /// weighs new reports by the rules instead, so it passes `false` for `mind_new_reports`.
    pub fn conflict(&self, fresh: &Dossier, mind_new_reports: bool) -> Option<Conflict> {
        let post = self.action.post().and_then(|id| fresh.post(id));
        self.overturns(fresh, post)
            .or_else(|| self.basis.account.as_ref()?.conflict(fresh, mind_new_reports))
            .or_else(|| self.sanctions_someone_let_in(fresh))
            .or_else(|| self.post_changed(post?))
    }

    /// The same step, relying on the facts as they are now: a person has seen them and said to go on.
    pub fn rebased(&self, fresh: &Dossier) -> Step {
        let account = self.basis.account.as_ref().map(|_| AccountBasis::of(fresh));
        Step { basis: Basis { account, ..Basis::of_post(&self.action, fresh) }, ..self.clone() }
    }

    /// Its post is out of our reach, the sanction to lift has ended, or the platform has imposed the same by itself:
    /// there is nothing left to send.
    pub fn is_moot(&self, fresh: &Dossier) -> bool {
        let post = self.action.post().and_then(|id| fresh.post(id));
        match (&self.action, post) {
            (Action::LiftSanction { sanction }, _) => fresh.account.sanction(sanction.kind).is_none(),
            (Action::Sanction { sanction, .. }, _) => {
                fresh.account.platform_penalty().is_some_and(|penalty| penalty.kind == sanction.kind)
            }
            (Action::HoldPost { .. }, Some(post)) => post.presence.is_gone(),
            (Action::RemovePost { .. }, Some(post)) => !post.is_removable(),
            (_, post) => post.is_some_and(|post| post.presence == Presence::Withdrawn),
        }
    }

    fn overturns(&self, fresh: &Dossier, post: Option<&Post>) -> Option<Conflict> {
        let explanation = match (&self.action, post.map(|post| post.presence)) {
            (
                Action::Sanction { .. } | Action::HoldPost { .. } | Action::RemovePost { spam: true, .. },
                _,
            ) if fresh.account.moderator => BECAME_A_MODERATOR,
            _ if post.is_some_and(|post| post.has(PostSign::HoldExpired)) => return None,
            (Action::ReleasePost { .. }, Some(Presence::Removed | Presence::RemovedByColleague))
            | (Action::RestorePost { .. }, Some(Presence::RemovedByColleague)) => {
                "Another moderator has removed this post, and Anteroom never overturns that."
            }
            // Imposing ours would replace theirs, and undoing ours would then lift it.
            (Action::Sanction { sanction, .. } | Action::LiftSanction { sanction }, _)
                if fresh
                    .account
                    .sanction(sanction.kind)
                    .filter(|now| fresh.account.platform_penalty() != Some(now))
                    .is_some_and(|now| !(now.ours && now.same_as(sanction))) =>
            {
                COLLEAGUES_SANCTION
            }
            _ => return None,
        };
        Some(Conflict::new(ConflictKind::WouldOverturn, explanation))
    }

    fn sanctions_someone_let_in(&self, fresh: &Dossier) -> Option<Conflict> {
        let let_in = !self.basis.account.as_ref()?.let_in && fresh.account.approval == Approval::Approved;
        let explanation =
            "A colleague has released this account's posts, or it has turned out to be an old member.";
        (let_in && matches!(self.action, Action::Sanction { .. }))
            .then(|| Conflict::new(ConflictKind::ColleagueActed, explanation))
    }

    fn post_changed(&self, post: &Post) -> Option<Conflict> {
        let hides = matches!(self.action, Action::HoldPost { .. } | Action::RemovePost { .. });
        if post.presence == Presence::Withdrawn || (hides && post.presence.is_gone()) {
            return None;
        }
        if hides && post.released && !self.basis.released {
            return Some(Conflict::new(ConflictKind::ColleagueActed, "A colleague has approved this post."));
        }
        let edited = self.basis.text.as_ref().is_some_and(|text| *text != post.fingerprint());
        edited.then(|| {
            Conflict::new(ConflictKind::PostEdited, "The post was edited after you read it. Read it again.")
        })
    }
}
