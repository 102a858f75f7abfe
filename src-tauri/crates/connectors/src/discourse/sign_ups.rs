//! Applicants, and members whom the forum lists as suspect. Rejecting either deletes the account.

use super::api::Forum;
use super::facts::Facts;
use super::presence::{ITEM, number};
use super::queue::{APPROVED, Kind, REJECTED};
use super::shapes::User;
use super::steps::item_in;
use crate::{Failure, Order, Progress};
use anteroom_engine::model::SignUp;

impl Facts<'_> {
    pub fn note_sign_ups(&mut self) {
        let waiting = self.items.values().filter(|item| item.kind() == Kind::User && item.is_pending());
        for (id, item) in waiting.filter_map(|item| Some((item.user_id?, item))) {
            let about = &item.payload;
            let reason =
                [&about.bio, &about.website].into_iter().flatten().cloned().collect::<Vec<_>>().join("\n");
            self.notes.entry(id).or_default().sign_up = Some((SignUp { pending: true, reason }, item.id));
            let (username, name) = (about.username.clone(), about.name.clone());
            self.users.entry(id).or_insert(User { id, username, name, ..User::default() });
        }
        // A rejected applicant is deleted, and the item no longer says who it was.
        for account in self.dossiers.iter().map(|dossier| &dossier.account) {
            let known = (account.id.0.parse().ok(), number(&account.handles, ITEM), &account.sign_up);
            if let (Some(id), Some(item), Some(sign_up)) = known
                && self.items.get(&item).map_or(self.missing_items.contains(&item), |item| !item.is_pending())
            {
                let settled = SignUp { pending: false, ..sign_up.clone() };
                self.notes.entry(id).or_default().sign_up.get_or_insert((settled, item));
            }
        }
    }
}

impl Forum {
    fn still_there(&self, id: i64, what: &str) -> Failure {
        let page = self.link(&format!("/admin/users/{id}/-")).unwrap_or_default();
        Failure::Refused(format!(
            "{what}. Mark it as spam to silence it and remove its posts. One that has written private messages can \
             be deleted only at {page}"
        ))
    }

    fn kept(&self, id: i64) -> Failure {
        self.still_there(id, "the forum closed the item and kept the account, which has posts")
    }

    pub async fn is_admitted(&self, order: &Order<'_>, facts: &mut Facts<'_>) -> Result<Progress, Failure> {
        let item = item_in(&order.dossier.account.handles)?;
        facts.read_items([item]).await?;
        Ok(Progress::done_if(facts.items.get(&item).is_some_and(|item| item.status == APPROVED)))
    }

    /// `facts` must hold the account, if it still exists. The item says "rejected" whether or not it was deleted.
    pub async fn is_deleted(
        &self,
        order: &Order<'_>,
        id: i64,
        facts: &mut Facts<'_>,
    ) -> Result<Progress, Failure> {
        let item = item_in(&order.dossier.account.handles)?;
        facts.read_items([item]).await?;
        let Some(account) = facts.notes.get(&id).filter(|notes| notes.sanctions.is_some()) else {
            return Ok(Progress::done_if(true));
        };
        match facts.items.get(&item) {
            Some(item) if item.is_pending() && account.has_posts => {
                Err(self.still_there(id, "the forum does not delete an account that still has posts"))
            }
            Some(item)
                if item.status == REJECTED
                    && item.scores.iter().any(|score| score.reviewed_by_id == Some(self.me)) =>
            {
                Err(self.kept(id))
            }
            _ => Ok(Progress::NotDone),
        }
    }

    pub async fn settle_sign_up(&self, order: &Order<'_>, action: &str) -> Result<(), Failure> {
        let (item, _) = self.item(order, item_in(&order.dossier.account.handles)?).await?;
        self.act(&item, &[action]).await.map(drop)
    }

    pub async fn delete_account(&self, order: &Order<'_>, id: i64) -> Result<(), Failure> {
        self.settle_sign_up(order, "delete_user").await?;
        match Facts::new(self, &[], None).read_account(id).await {
            Ok(None) => Ok(()),
            Ok(Some(_)) => Err(self.kept(id)),
            // Any other failure would say that nothing was sent.
            Err(failure) => Err(Failure::Unsure(format!("the deletion could not be read back: {failure}"))),
        }
    }
}
