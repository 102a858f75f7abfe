//! The connector itself: which reading and which calls each step takes.

use super::Role;
use super::api::Forum;
use super::facts::Facts;
use super::presence::{ITEM, number};
use super::pull::{self, open_items};
use super::queue;
use crate::{Connector, Failure, Order, Progress, Pull, Pulled, Reading, Receipt};
use anteroom_engine::language::Language;
use anteroom_engine::model::{Batch, Claim, Handles};
use anteroom_engine::plan::Action;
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
        self.reread_account(order, id, &mut facts).await?;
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
        let approval = self.approval_seems_on().filter(|on| Some(*on) != self.role.approval)?;
        Some(json!(Role { approval: Some(approval), ..self.role.clone() }))
    }
}

impl Forum {
    async fn reread_account(&self, order: &Order<'_>, id: i64, facts: &mut Facts<'_>) -> Result<(), Failure> {
        let about_account = match order.action {
            Action::Sanction { .. } | Action::LiftSanction { .. } | Action::RejectSignUp => true,
            // Publishing a queued post lifts any silence, a colleague's too.
            Action::ReleasePost { post, .. } | Action::RestorePost { post, .. } => numeric(&post.0).is_err(),
            _ => false,
        };
        if !(order.check_account || order.check_safeguards || about_account) {
            return Ok(());
        }
        let detail = facts.read_account(id).await?;
        if order.check_account {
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
            facts.read_items(open_items(order.dossier)).await?;
            let holds = matches!(order.action, Action::HoldPost { .. });
            if let Some(detail) = detail.as_ref().filter(|_| holds && !order.dossier.account.is_vouched_for())
            {
                facts.read_oldest_post(&detail.user, order.dossier).await?;
            }
        }
        if let Some(detail) = detail.filter(|_| order.check_safeguards) {
            facts.weigh(&detail, Some(order.dossier)).await?;
        }
        Ok(())
    }
}
