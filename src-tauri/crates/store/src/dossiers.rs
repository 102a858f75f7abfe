//! Everything about an account, gathered from the cache's tables and written back to them.

use crate::{Db, Result};
use anteroom_engine::model::{AccountId, CommunityId, Dossier, Post};
use std::collections::{BTreeMap, HashMap};

impl Db {
    /// In order of id, without unsent steps. An id with no account is left out.
    pub async fn dossiers(&mut self, community: CommunityId, ids: &[AccountId]) -> Result<Vec<Dossier>> {
        let accounts = self.accounts(community, ids).await?;
        let mut dossiers: BTreeMap<_, _> =
            accounts.into_iter().map(|a| (a.id.clone(), Dossier::of(a))).collect();
        for post in self.posts_by(community, ids).await? {
            if let Some(dossier) = dossiers.get_mut(&post.author) {
                dossier.posts.push(post);
            }
        }
        let reports = self.reports_against(community, ids).await?;
        let reporters: Vec<AccountId> = reports.iter().map(|report| report.reporter.clone()).collect();
        let reporters: HashMap<_, _> =
            self.accounts(community, &reporters).await?.into_iter().map(|a| (a.id.clone(), a)).collect();
        for report in reports {
            if let Some(dossier) = dossiers.get_mut(&report.target) {
                dossier.reporters.extend(reporters.get(&report.reporter).map(|a| (a.id.clone(), a.clone())));
                dossier.reports.push(report);
            }
        }
        for appeal in self.appeals_by(community, ids).await? {
            if let Some(dossier) = dossiers.get_mut(&appeal.account) {
                dossier.appeals.push(appeal);
            }
        }
        for dossier in dossiers.values_mut() {
            dossier.posts.sort_unstable_by_key(Post::position);
            dossier.reports.sort_by(|a, b| (a.created_at, &a.id).cmp(&(b.created_at, &b.id)));
            dossier.appeals.sort_by(|a, b| (a.created_at, &a.id).cmp(&(b.created_at, &b.id)));
        }
        Ok(dossiers.into_values().collect())
    }

    /// Writes what differs. `after` must be `before` with actions applied, which add and remove nothing.
    pub async fn save_changes(
        &mut self,
        community: CommunityId,
        before: &Dossier,
        after: &Dossier,
    ) -> Result<()> {
        fn changed<T: PartialEq + Clone>(before: &[T], after: &[T]) -> Vec<T> {
            before.iter().zip(after).filter(|(was, is)| was != is).map(|(_, is)| is.clone()).collect()
        }
        if before.account != after.account {
            self.save_accounts(community, std::slice::from_ref(&after.account)).await?;
        }
        self.save_posts(community, &changed(&before.posts, &after.posts)).await?;
        self.save_reports(community, &changed(&before.reports, &after.reports)).await?;
        for appeal in changed(&before.appeals, &after.appeals) {
            self.save_appeal(community, &appeal).await?;
        }
        Ok(())
    }
}
