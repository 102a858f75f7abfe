//! Carries out one step.

use super::api::{Api, account_path, report_path};
use super::entities::{AdminAccount, AdminReport};
use super::facts::Facts;
use super::{Software, notices};
use crate::http::Reply;
use crate::{Failure, Order, Receipt};
use anteroom_engine::model::{AccountSign, SanctionKind};
use anteroom_engine::plan::{Action, Citation};
use serde_json::{Value, json};
use std::time::Duration;

/// The pauses between looks at something that GoToSocial is still working on.
const PAUSES_MS: [u64; 4] = [0, 20, 100, 600];

pub(super) async fn perform(
    api: &Api,
    order: &Order<'_>,
    cites: Option<&Citation>,
) -> Result<Receipt, Failure> {
    let mastodon = api.software == Software::Mastodon;
    let account = &order.dossier.account;
    let on_account = |verb| account_path(&account.id, verb);
    let (path, body) = match order.action {
        Action::PostNotice { notice } => return notices::post(api, order, notice).await,
        Action::DeleteNotice { notice } => return notices::delete(api, notice).await,
        Action::ResolveReport { report, .. } => (report_path(report, "/resolve"), json!({})),
        Action::ApproveSignUp => (on_account("/approve"), json!({})),
        Action::RejectSignUp => (on_account("/reject"), json!({ "send_email": false })),
        Action::Sanction { sanction, text } => return impose(api, order, sanction.kind, text, cites).await,
        _ if !mastodon => return Err(order.unsupported()),
        Action::ReopenReport { report } => (report_path(report, "/reopen"), json!({})),
        Action::ClaimReport { report } => (report_path(report, "/assign_to_self"), json!({})),
        Action::UnclaimReport { report } => (report_path(report, "/unassign"), json!({})),
        Action::LiftSanction { sanction } => match sanction.kind {
            SanctionKind::Limit => (on_account("/unsilence"), json!({})),
            SanctionKind::Suspend => (on_account("/unsuspend"), json!({})),
            _ => return Err(order.unsupported()),
        },
        _ => return Err(order.unsupported()),
    };
    let reply = api.ask(api.http.post(&path).json(&body), None).await?.ok_or_else(|| {
        let what = if order.action.report().is_some() { "report" } else { "account" };
        Failure::Refused(format!("the {what} has been deleted from {}", api.http.host()))
    })?;
    confirmed(api, answer_shows(api, order.action, &reply))?;
    confirmed(api, let_background_work_finish(api, order).await)?;

    let mut facts = Facts::of(api, order.dossier);
    record(&mut facts, order);
    Ok(Receipt { posted_as: None, facts: facts.news() })
}

async fn impose(
    api: &Api,
    order: &Order<'_>,
    kind: SanctionKind,
    text: &str,
    cites: Option<&Citation>,
) -> Result<Receipt, Failure> {
    let name = match (kind, api.software) {
        (SanctionKind::Suspend, _) => "suspend",
        (SanctionKind::Limit, Software::Mastodon) => "silence",
        (SanctionKind::Warn, Software::Mastodon) if order.dossier.account.local => "none",
        _ => return Err(order.unsupported()),
    };
    let cited = api.strike(order.dossier, name, text, cites).await?;
    confirmed(api, let_background_work_finish(api, order).await)?;

    let mut facts = Facts::of(api, order.dossier);
    record(&mut facts, order);
    // A warning closes only the report that it cites, and GoToSocial closes none.
    for report in order.dossier.open_reports().filter(|_| api.software == Software::Mastodon) {
        if kind != SanctionKind::Warn || cited.as_ref() == Some(&report.id) {
            facts.close(report, Some(api.my_name.clone()));
        }
    }
    Ok(Receipt { posted_as: None, facts: facts.news() })
}

/// Notes a sanction as ours, or as lifted, so that the account's posts follow it.
pub(super) fn record(facts: &mut Facts<'_>, order: &Order<'_>) {
    let stored = &order.dossier.account;
    let (sanction, imposed) = match order.action {
        Action::Sanction { sanction, .. } if sanction.kind != SanctionKind::Warn => (sanction, true),
        Action::LiftSanction { sanction } => (sanction, false),
        _ => return,
    };
    let account = facts.account_mut(&stored.id);
    account.suspended_at_home &= sanction.kind != SanctionKind::Suspend;
    let other_causes = match sanction.kind {
        SanctionKind::Suspend => [AccountSign::ServerBlocked, AccountSign::ServerMayBeBlocked],
        _ => [AccountSign::ServerLimited, AccountSign::ServerMayBeLimited],
    };
    other_causes.into_iter().for_each(|sign| account.set_sign(sign, false));
    let sanctions = account.sanctions.get_or_insert_with(|| stored.sanctions().to_vec());
    sanctions.retain(|known| known.kind != sanction.kind);
    sanctions.extend(imposed.then(|| sanction.clone()));
}

/// Whether the account, which is `None` once deleted, is as the action would leave it.
pub(super) fn shows(action: &Action, account: Option<&AdminAccount>) -> bool {
    match (action, account) {
        (Action::RejectSignUp, account) => account.is_none(),
        (Action::ApproveSignUp, Some(account)) => account.is_admitted(),
        (Action::Sanction { sanction, .. }, Some(account)) => match sanction.kind {
            SanctionKind::Suspend => account.is_suspended(),
            SanctionKind::Limit => account.is_silenced(),
            _ => false,
        },
        _ => false,
    }
}

/// Most calls answer with the record as they left it. Mastodon makes the other changes before it answers, and
/// GoToSocial's are read back. A proxy's page may come with a 200 too.
fn answer_shows(api: &Api, action: &Action, reply: &Reply) -> Result<bool, Failure> {
    let assignee =
        || reply.json().map(|report: AdminReport| report.assigned_account.map(|account| account.id));
    Ok(match action {
        Action::ResolveReport { .. } => reply.json::<AdminReport>()?.action_taken,
        Action::ReopenReport { .. } => !reply.json::<AdminReport>()?.action_taken,
        Action::ClaimReport { .. } => assignee()?.as_ref() == Some(&api.me),
        Action::UnclaimReport { .. } => assignee()?.as_ref() != Some(&api.me),
        Action::ApproveSignUp => reply.json::<AdminAccount>()?.is_admitted(),
        Action::LiftSanction { sanction } => {
            let account: AdminAccount = reply.json()?;
            !if sanction.kind == SanctionKind::Limit { account.is_silenced() } else { account.is_suspended() }
        }
        _ => reply.json::<Value>()?.is_object(),
    })
}

/// The call has been accepted, so whatever goes wrong from here on leaves its result in doubt.
pub(super) fn confirmed(api: &Api, shown: Result<bool, Failure>) -> Result<(), Failure> {
    let host = api.http.host();
    match shown {
        Ok(true) => Ok(()),
        Ok(false) => Err(Failure::Unsure(format!("{host} accepted this, but does not show it yet"))),
        Err(unsure @ Failure::Unsure(_)) => Err(unsure),
        Err(failure) => {
            Err(Failure::Unsure(format!("{host} accepted this, but it could not be checked: {failure}")))
        }
    }
}

/// Whether it came true within a second.
pub(super) async fn wait_until<F>(look: impl Fn() -> F) -> Result<bool, Failure>
where
    F: Future<Output = Result<bool, Failure>>,
{
    for pause in PAUSES_MS {
        tokio::time::sleep(Duration::from_millis(pause)).await;
        if look().await? {
            return Ok(true);
        }
    }
    Ok(false)
}

/// GoToSocial answers first and acts afterwards, or fails to. Returns whether nothing is outstanding.
pub(super) async fn let_background_work_finish(api: &Api, order: &Order<'_>) -> Result<bool, Failure> {
    let deferred =
        matches!(order.action, Action::Sanction { .. } | Action::ApproveSignUp | Action::RejectSignUp);
    if api.software != Software::GoToSocial || !deferred {
        return Ok(true);
    }
    wait_until(|| async { Ok(shows(order.action, api.account(&order.dossier.account.id).await?.as_ref())) })
        .await
}
