//! What the server holds just before a step is sent, and whether an earlier try got through. No admin call
//! takes an idempotency key, and a repeated sanction is a second strike and a second e-mail.

use super::api::{Api, unreadable};
use super::entities::{AdminAccount, AdminReport};
use super::facts::Facts;
use super::safeguards::{Lookout, Suspect};
use super::{Software, notices, steps};
use crate::{Failure, Order, Progress, Reading};
use anteroom_engine::model::{AccountSign, Claim, Report, Sanction, SanctionKind, Time};
use anteroom_engine::plan::Action;
use chrono::TimeDelta;

/// How far the server's clock may be behind ours.
pub(super) const CLOCK_SKEW: TimeDelta = TimeDelta::minutes(10);

struct Reread<'a> {
    api: &'a Api,
    order: &'a Order<'a>,
    facts: Facts<'a>,
    /// `None` if it was not asked for, or is gone.
    account: Option<AdminAccount>,
    open: Vec<AdminReport>,
}

pub(super) async fn reread(api: &Api, order: &Order<'_>) -> Result<Reading, Failure> {
    let facts = Facts::new(api, std::slice::from_ref(order.dossier));
    let mut reread = Reread { api, order, facts, account: None, open: Vec::new() };
    let on_account = matches!(
        order.action,
        Action::Sanction { .. } | Action::LiftSanction { .. } | Action::ApproveSignUp | Action::RejectSignUp
    );
    if on_account || order.check_account || order.check_safeguards {
        reread.read_account().await?;
    }
    let progress = reread.progress().await?;
    if order.check_safeguards && reread.account.is_some() {
        let open: Vec<_> = reread.facts.open_reports().collect();
        if let Some(suspect) = Suspect::of(&reread.facts, &order.dossier.account.id, &open) {
            Lookout::new(api).read(&suspect, &mut reread.facts).await?;
        }
    }
    Ok(Reading { progress, facts: reread.facts.news() })
}

impl Reread<'_> {
    async fn read_account(&mut self) -> Result<(), Failure> {
        let Order { dossier, action, tried_at, .. } = *self.order;
        let id = &dossier.account.id;
        if tried_at.is_some() {
            steps::let_background_work_finish(self.api, self.order).await?;
        }
        let mut open = self.api.open_reports_on(id).await;
        open.end?;
        // A sanction would close that report unread.
        if let (Action::Sanction { .. }, Some(aside)) = (action, open.set_aside.first()) {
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
    async fn report(&mut self) -> Result<&Report, Failure> {
        let stored = self.order.report()?;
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

    async fn progress(&mut self) -> Result<Progress, Failure> {
        let done = match self.order.action {
            // The sanction before it closed the report, so a wave need not ask about each again.
            Action::ResolveReport { .. } if self.order.report()?.resolved && !self.order.check_account => {
                true
            }
            Action::ResolveReport { .. } => self.report().await?.resolved,
            Action::ReopenReport { .. } => !self.report().await?.resolved,
            Action::ClaimReport { .. } => self.report().await?.claim == Some(Claim::Me),
            // Unassigning would drop a colleague's claim just as well.
            Action::UnclaimReport { .. } => self.report().await?.claim != Some(Claim::Me),
            Action::ApproveSignUp | Action::RejectSignUp => {
                steps::shows(self.order.action, self.account.as_ref())
            }
            Action::LiftSanction { sanction } => !self.in_force(sanction.kind),
            Action::Sanction { sanction, .. } => return self.sanction_progress(sanction).await,
            Action::PostNotice { notice } => return notices::posted(self.api, self.order, notice).await,
            Action::DeleteNotice { notice } => notices::own(self.api, notice).await?.is_none(),
            _ => return Err(self.order.unsupported()),
        };
        Ok(Progress::done_if(done))
    }

    fn in_force(&self, kind: SanctionKind) -> bool {
        let fresh = self.facts.accounts.get(&self.order.dossier.account.id);
        self.account.is_some() && fresh.is_some_and(|account| account.sanction(kind).is_some())
    }

    /// A sanction that we never tried to send is a colleague's. It must come out as a conflict and never as
    /// done, or an undo would lift it.
    async fn sanction_progress(&mut self, sanction: &Sanction) -> Result<Progress, Failure> {
        let stored = &self.order.dossier.account;
        let Some(tried_at) = self.order.tried_at else {
            let ours = stored.sanction(sanction.kind).is_some_and(|known| known.ours);
            return Ok(Progress::done_if(ours && self.in_force(sanction.kind)));
        };
        let flagged = steps::shows(self.order.action, self.account.as_ref());
        if !flagged && sanction.kind != SanctionKind::Warn {
            return Ok(Progress::NotDone);
        }
        let (by_me, by_a_colleague) = self.closers(tried_at).await?;
        let outlived = self.open.iter().any(|report| report.created_at <= Some(tried_at));
        let ours = match sanction.kind {
            // A warning leaves no trace but the report that it names, which it closes.
            SanctionKind::Warn if by_me => return Ok(Progress::done_if(true)),
            SanctionKind::Warn if outlived && !by_a_colleague => false,
            SanctionKind::Warn => return Ok(Progress::Unknowable),
            _ if by_me || self.api.software == Software::GoToSocial => true,
            _ if by_a_colleague || outlived => false,
            // The flag was already set by its home server or by a block on that, so it shows nothing.
            SanctionKind::Suspend if stored.suspended_at_home || stored.has(AccountSign::ServerBlocked) => {
                return Ok(Progress::Unknowable);
            }
            SanctionKind::Limit if stored.has(AccountSign::ServerLimited) => return Ok(Progress::Unknowable),
            _ => true,
        };
        if ours {
            steps::record(&mut self.facts, self.order);
        }
        Ok(Progress::done_if(ours))
    }

    /// Whether we, and whether a colleague, closed a report on the account since the try, other than by one
    /// of Anteroom's own steps.
    async fn closers(&self, tried_at: Time) -> Result<(bool, bool), Failure> {
        let dossier = self.order.dossier;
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
