//! What the server holds just before a step is sent, and whether an earlier try got through. No admin call
//! takes an idempotency key, and a repeated sanction is a second strike and a second e-mail.

use super::api::{Api, unreadable};
use super::entities::{AdminAccount, AdminReport};
use super::facts::Facts;
use super::safeguards::{Lookout, Suspect};
use super::{Software, notices, steps, strikes};
use crate::{Failure, Order, Progress, Reading};
use anteroom_engine::model::{AccountSign, Claim, Dossier, Report, Sanction, SanctionKind, Time};
use anteroom_engine::plan::{Action, Citation};
use chrono::TimeDelta;

/// How far the server's clock may be behind ours.
pub(super) const CLOCK_SKEW: TimeDelta = TimeDelta::minutes(10);

pub(super) struct Reread<'a> {
    api: &'a Api,
    dossier: &'a Dossier,
    pub facts: Facts<'a>,
    /// `None` if it was not asked for, or is gone.
    pub account: Option<AdminAccount>,
    open: Vec<AdminReport>,
}

pub(super) async fn reread(
    api: &Api,
    order: &Order<'_>,
    cites: Option<&Citation>,
) -> Result<Reading, Failure> {
    let mut reread = Reread::new(api, order.dossier);
    let on_account = matches!(
        order.action,
        Action::Sanction { .. } | Action::LiftSanction { .. } | Action::ApproveSignUp | Action::RejectSignUp
    );
    if on_account || order.check_account || order.check_safeguards {
        if order.tried_at.is_some() {
            steps::let_background_work_finish(api, order).await?;
        }
        reread.read_account(matches!(order.action, Action::Sanction { .. })).await?;
    }
    let progress = reread.progress(order, cites).await?;
    if order.check_safeguards && reread.account.is_some() {
        let open: Vec<_> = reread.facts.open_reports().collect();
        if let Some(suspect) = Suspect::of(&reread.facts, &order.dossier.account.id, &open) {
            Lookout::new(api).read(&suspect, &mut reread.facts).await?;
        }
    }
    Ok(Reading { progress, facts: reread.facts.news() })
}

impl<'a> Reread<'a> {
    pub fn new(api: &'a Api, dossier: &'a Dossier) -> Self {
        Self { api, dossier, facts: Facts::of(api, dossier), account: None, open: Vec::new() }
    }

    pub async fn read_account(&mut self, closes_reports: bool) -> Result<(), Failure> {
        let dossier = self.dossier;
        let id = &dossier.account.id;
        let mut open = self.api.open_reports_on(id).await;
        open.end?;
        // The step would close that report unread.
        if let Some(aside) = open.set_aside.first().filter(|_| closes_reports) {
            return Err(unreadable(aside));
        }
        open.items.retain(|report| report.target_account.id == *id && !report.action_taken);
        for stored in dossier.open_reports().filter(|report| !open.ids.contains(&report.id.0)) {
            self.read_report(stored).await?;
        }
        for report in &open.items {
            self.facts.add_report(report).await;
        }
        self.account = self.api.account(id).await?;
        match &self.account {
            Some(account) => self.facts.add_account(account, !open.items.is_empty()).await,
            None => self.facts.account_is_gone(dossier),
        }
        self.open = open.items;
        Ok(())
    }

    async fn read_report(&mut self, stored: &Report) -> Result<(), Failure> {
        match self.api.report(&stored.id).await? {
            Some(report) => self.facts.add_report(&report).await,
            None => self.facts.close(stored, None),
        }
        Ok(())
    }

    /// The step's own report, as it is now.
    pub async fn report(&mut self, stored: &Report) -> Result<&Report, Failure> {
        if !self.facts.reports.contains_key(&stored.id) {
            self.read_report(stored).await?;
        }
        self.facts.reports.get(&stored.id).ok_or_else(|| {
            Failure::Unsure(format!(
                "{} answered with another report than {}",
                self.api.http.host(),
                stored.id
            ))
        })
    }

    async fn progress(&mut self, order: &Order<'_>, cites: Option<&Citation>) -> Result<Progress, Failure> {
        let done = match order.action {
            // The sanction before it closed the report, so a wave need not ask about each again.
            Action::ResolveReport { .. } if order.report()?.resolved && !order.check_account => true,
            Action::ResolveReport { .. } => self.report(order.report()?).await?.resolved,
            Action::ReopenReport { .. } => !self.report(order.report()?).await?.resolved,
            Action::ClaimReport { .. } => self.report(order.report()?).await?.claim == Some(Claim::Me),
            // Unassigning would drop a colleague's claim just as well.
            Action::UnclaimReport { .. } => self.report(order.report()?).await?.claim != Some(Claim::Me),
            Action::ApproveSignUp | Action::RejectSignUp => steps::shows(order.action, self.account.as_ref()),
            Action::LiftSanction { sanction } => !self.in_force(sanction.kind),
            Action::Sanction { sanction, .. } => {
                return match (sanction.kind, order.tried_at) {
                    (SanctionKind::Warn, Some(tried_at)) => self.warning_progress(tried_at, cites).await,
                    _ => self.sanction_progress(order, sanction).await,
                };
            }
            Action::PostNotice { notice } => return notices::posted(self.api, order, notice).await,
            Action::DeleteNotice { notice } => notices::own(self.api, notice).await?.is_none(),
            _ => return Err(order.unsupported()),
        };
        Ok(Progress::done_if(done))
    }

    fn in_force(&self, kind: SanctionKind) -> bool {
        let fresh = self.facts.accounts.get(&self.dossier.account.id);
        self.account.is_some() && fresh.is_some_and(|account| account.sanction(kind).is_some())
    }

    /// A sanction that we never tried to send is a colleague's. It must come out as a conflict and never as
    /// done, or an undo would lift it.
    async fn sanction_progress(
        &mut self,
        order: &Order<'_>,
        sanction: &Sanction,
    ) -> Result<Progress, Failure> {
        let stored = &order.dossier.account;
        let Some(tried_at) = order.tried_at else {
            let ours = stored.sanction(sanction.kind).is_some_and(|known| known.ours);
            return Ok(Progress::done_if(ours && self.in_force(sanction.kind)));
        };
        if !steps::shows(order.action, self.account.as_ref()) {
            return Ok(Progress::NotDone);
        }
        let ours = match (self.was_ours(tried_at).await?, sanction.kind) {
            _ if self.api.software == Software::GoToSocial => true,
            (Some(ours), _) => ours,
            // The flag was already set by its home server or by a block on that, so it shows nothing.
            (None, SanctionKind::Suspend)
                if stored.suspended_at_home || stored.has(AccountSign::ServerBlocked) =>
            {
                return Ok(Progress::Unknowable);
            }
            (None, SanctionKind::Limit) if stored.has(AccountSign::ServerLimited) => {
                return Ok(Progress::Unknowable);
            }
            _ => true,
        };
        if ours {
            steps::record(&mut self.facts, order);
        }
        Ok(Progress::done_if(ours))
    }

    /// Whether the restriction that the account now has is the one that we tried to send, going by the reports
    /// that it would have closed. `None` if there were none.
    pub async fn was_ours(&self, tried_at: Time) -> Result<Option<bool>, Failure> {
        let (by_me, by_a_colleague) = self.closers(tried_at).await?;
        let outlived = self.open.iter().any(|report| report.created_at <= Some(tried_at));
        Ok((by_me || by_a_colleague || outlived).then_some(by_me))
    }

    /// A warning leaves no trace but the report that it cites, which it closes.
    async fn warning_progress(&self, tried_at: Time, chosen: Option<&Citation>) -> Result<Progress, Failure> {
        if let Some(chosen) = chosen {
            let Some(id) = &chosen.report else { return Ok(Progress::Unknowable) };
            let Some(report) = self.api.report(id).await? else { return Ok(Progress::Unknowable) };
            let by_me = report.action_taken_by_account.is_some_and(|closer| closer.id == self.api.me);
            return Ok(match report.action_taken {
                false => Progress::NotDone,
                true if by_me && report.action_taken_at >= Some(tried_at - CLOCK_SKEW) => {
                    Progress::done_if(true)
                }
                true => Progress::Unknowable,
            });
        }
        let open_then: Vec<_> =
            self.facts.open_reports().filter(|it| it.created_at <= Some(tried_at)).collect();
        let would_be_closed = strikes::cited(None, self.dossier, &open_then).is_some();
        Ok(match self.closers(tried_at).await? {
            (true, _) => Progress::done_if(true),
            (false, false) if would_be_closed => Progress::NotDone,
            _ => Progress::Unknowable,
        })
    }

    /// Whether we, and whether a colleague, closed a report on the account since the try, other than by one
    /// of Anteroom's own steps.
    async fn closers(&self, tried_at: Time) -> Result<(bool, bool), Failure> {
        let dossier = self.dossier;
        let closed = self.api.closed_reports_on(&dossier.account.id, usize::MAX).await?;
        let by_a_step = |id: &str| dossier.report(&id.into()).is_some_and(|report| report.upheld.is_some());
        let closers: Vec<_> = (closed.items.iter())
            .filter(|report| report.action_taken_at >= Some(tried_at - CLOCK_SKEW) && !by_a_step(&report.id))
            .filter_map(|report| report.action_taken_by_account.as_ref())
            .map(|closer| closer.id == self.api.me)
            .collect();
        Ok((closers.contains(&true), closers.contains(&false)))
    }
}
