//! The connector itself: which reading and which calls each step takes.

use super::Role;
use super::api::Forum;
use super::facts::Facts;
use super::presence::{ITEM, number};
use super::pull::{self, open_items};
use super::queue;
use crate::{AnyOrder, Connector, Failure, Order, Progress, Pull, Pulled, Reading, Receipt};
use anteroom_engine::language::Language;
use anteroom_engine::model::{Batch, Claim, Dossier, Handles};
use anteroom_engine::plan::{Action, Measure};
use async_trait::async_trait;
use reqwest::Method;
use serde_json::{Value, json};

/// An account with more pending items than this is checked on its newest.
const MAX_ACCOUNT_PAGES: usize = 3;

pub(super) fn numeric(id: &str) -> Result<i64, Failure> {
    id.parse().map_err(|_| Failure::Refused(format!("{id} is not an id that the forum gave")))
}

pub(super) fn item_in(handles: &Handles) -> Result<i64, Failure> {
    number(handles, ITEM).ok_or_else(|| Failure::Refused("it is not in the forum's review queue".into()))
}

#[async_trait]
impl Connector for Forum {
    async fn pull(&self, pull: &Pull<'_>) -> Result<Pulled, Failure> {
        pull::pull(self, pull).await
    }

    async fn reread(&self, order: &Order<'_>) -> Result<Reading, Failure> {
        let account = &order.dossier.account;
        let id = numeric(&account.id.0)?;
        let mut facts = Facts::new(self, std::slice::from_ref(order.dossier), None);
        let checks = Checks { account: order.check_account, safeguards: order.check_safeguards };
        self.reread_account(order.dossier, Some(order.action), checks, &mut facts).await?;
        let progress = match order.action {
            Action::HoldPost { .. }
            | Action::ReleasePost { .. }
            | Action::RemovePost { .. }
            | Action::RestorePost { .. } => return self.reread_post(order, facts).await,
            Action::ResolveReport { .. } | Action::ClaimReport { .. } | Action::UnclaimReport { .. } => {
                let known = order.report()?;
                facts.read_items([item_in(&known.handles)?]).await?;
                let facts = facts.into_batch();
                let report = facts.reports.iter().find(|report| report.id == known.id).unwrap_or(known);
                let done = match order.action {
                    Action::ClaimReport { .. } => report.claim == Some(Claim::Me),
                    Action::UnclaimReport { .. } => report.claim != Some(Claim::Me),
                    _ => report.resolved,
                };
                return Ok(Reading { progress: Progress::done_if(done), facts });
            }
            Action::ApproveSignUp => self.is_admitted(order, &mut facts).await?,
            Action::RejectSignUp => self.is_deleted(order, id, &mut facts).await?,
            Action::Sanction { sanction, text } => {
                self.is_penalised(order, id, (sanction, text), &mut facts).await?
            }
            Action::LiftSanction { sanction } => {
                let in_force = &mut facts.notes.entry(id).or_default().sanctions;
                let lifted =
                    in_force.as_ref().is_some_and(|all| all.iter().all(|now| now.kind != sanction.kind));
                // A deleted account has none left to lift.
                in_force.get_or_insert_default();
                Progress::done_if(lifted)
            }
            Action::SendMessage { message } => self.find_message(order, id, message, &mut facts).await?,
            Action::PostNotice { notice } => self.is_notice_posted(order, notice).await?,
            Action::DeleteNotice { notice } => {
                Progress::done_if(self.own_notice(order, notice).await?.is_none())
            }
            _ => return Err(order.unsupported()),
        };
        Ok(Reading { progress, facts: facts.into_batch() })
    }

    async fn perform(&self, order: &Order<'_>) -> Result<Receipt, Failure> {
        self.perform_in(order, Language::English).await
    }

    async fn perform_in(&self, order: &Order<'_>, language: Language) -> Result<Receipt, Failure> {
        let id = numeric(&order.dossier.account.id.0)?;
        let mut facts = Batch::default();
        match order.action {
            Action::HoldPost { .. }
            | Action::ReleasePost { .. }
            | Action::RemovePost { .. }
            | Action::RestorePost { .. } => facts = self.move_post(order, language).await?,
            Action::ResolveReport { upheld, .. } => facts = self.resolve(order, *upheld).await?,
            Action::ClaimReport { .. } => self.claim(order, true).await?,
            Action::UnclaimReport { .. } => self.claim(order, false).await?,
            Action::ApproveSignUp => self.settle_sign_up(order, "approve_user").await?,
            Action::RejectSignUp => self.delete_account(order, id).await?,
            Action::Sanction { sanction, text } => {
                facts.set_aside.extend(self.penalise(order, id, sanction, text, language).await?)
            }
            Action::LiftSanction { sanction } => self.lift(id, sanction).await?,
            Action::SendMessage { message } => return self.send_message(order, id, message).await,
            Action::PostNotice { notice } => return self.post_notice(notice).await,
            Action::DeleteNotice { notice } => self.delete_notice(order, notice).await?,
            _ => return Err(order.unsupported()),
        }
        Ok(Receipt { posted_as: None, facts })
    }

    async fn reread_any(&self, order: &AnyOrder<'_>) -> Result<Reading, Failure> {
        let Some((thread, closed)) = order.act.measure().and_then(Measure::lock) else {
            return self.reread(&order.for_action()?).await;
        };
        let mut facts = Facts::new(self, std::slice::from_ref(order.dossier), None);
        let checks = Checks { account: order.check_account, safeguards: order.check_safeguards };
        self.reread_account(order.dossier, None, checks, &mut facts).await?;
        let progress = self.is_topic_as_wanted(thread, closed, order.tried_at.is_some(), &mut facts).await?;
        Ok(Reading { progress, facts: facts.into_batch() })
    }

    async fn perform_any(&self, order: &AnyOrder<'_>) -> Result<Receipt, Failure> {
        match order.act.measure().and_then(Measure::lock) {
            Some((thread, closed)) => self.set_closed(thread, closed).await.map(|()| Receipt::default()),
            None => self.perform_in(&order.for_action()?, order.language).await,
        }
    }

    async fn sign_out(&self) -> Result<(), Failure> {
        if self.admin_key {
            return Err(Failure::Refused("only an admin can revoke an admin key".into()));
        }
        match self.write(Method::POST, "/user-api-key/revoke.json", &[], "revoke the key").await {
            Ok(_) | Err(Failure::SignedOut(_)) => Ok(()),
            Err(failure) => Err(failure),
        }
    }

    fn changed_login(&self) -> Option<Value> {
        let approval = self.approval_seems_on().or(self.role.approval);
        let role = Role { approval, upload_stores: self.stores().clone(), ..self.role.clone() };
        (role != self.role).then(|| json!(role))
    }
}

/// What an order asks to be read besides its own subject.
struct Checks {
    account: bool,
    safeguards: bool,
}

impl Forum {
    async fn reread_account(
        &self,
        dossier: &Dossier,
        action: Option<&Action>,
        checks: Checks,
        facts: &mut Facts<'_>,
    ) -> Result<(), Failure> {
        let about_account = action.is_some_and(|action| match action {
            Action::Sanction { .. } | Action::LiftSanction { .. } | Action::RejectSignUp => true,
            // Publishing a queued post lifts any silence, a colleague's too.
            Action::ReleasePost { post, .. } | Action::RestorePost { post, .. } => numeric(&post.0).is_err(),
            _ => false,
        });
        if !(checks.account || checks.safeguards || about_account) {
            return Ok(());
        }
        let detail = facts.read_account(numeric(&dossier.account.id.0)?).await?;
        if checks.account {
            let flagged = detail.as_ref().filter(|detail| detail.flags_received_count != Some(0));
            if let Some(name) = flagged.and_then(|detail| detail.user.username.as_ref()) {
                for offset in (0..MAX_ACCOUNT_PAGES).map(|page| page * queue::PAGE) {
                    let page = self.queue_page(&[("username", name.clone())], offset).await?;
                    let more = page.more;
                    facts.add_page(page);
                    if !more {
                        break;
                    }
                }
            }
            facts.read_items(open_items(dossier)).await?;
            let holds = matches!(action, Some(Action::HoldPost { .. }));
            if let Some(detail) = detail.as_ref().filter(|_| holds && !dossier.account.is_vouched_for()) {
                facts.read_oldest_post(&detail.user, dossier).await?;
            }
        }
        if let Some(detail) = detail.filter(|_| checks.safeguards) {
            facts.weigh(&detail, Some(dossier)).await?;
        }
        Ok(())
    }
}
