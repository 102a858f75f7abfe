//! Saves what was reported from what its author does next.

use crate::Result;
use crate::place::Place;
use anteroom_engine::model::{Account, AccountId, Post, PostId, Profile, ReportId};
use anteroom_store::Db;
use std::collections::{HashMap, HashSet};

impl Place {
    /// Call it before `fresh` updates `stored`. The reports in `arrived` came with `fresh`.
    pub(super) async fn keep_reported_words(
        &self,
        db: &mut Db,
        stored: &[Post],
        fresh: &[Post],
        arrived: &HashSet<ReportId>,
    ) -> Result<()> {
        if stored.is_empty() {
            return Ok(());
        }
        // A file may repeat an id, and only its last record counts.
        let fresh: HashMap<&PostId, &Post> = fresh.iter().map(|post| (&post.id, post)).collect();
        let pairs = stored.iter().filter_map(|stored| Some((stored, *fresh.get(&stored.id)?)));
        let edited: Vec<(&Post, &Post)> = pairs
            .filter(|(old, new)| old.fingerprint() != new.fingerprint() || new.edited_at.is_some())
            .collect();
        if edited.is_empty() {
            return Ok(());
        }
        let authors: Vec<AccountId> = edited.iter().map(|(old, _)| old.author.clone()).collect();
        let mut reports = db.reports_against(self.id(), &authors).await?;
        reports.retain_mut(|report| {
            let was_known = !arrived.contains(&report.id);
            edited.iter().filter(|(old, new)| report.keep_wording(old, new, was_known)).count() > 0
        });
        Ok(db.save_reports(self.id(), &reports).await?)
    }

    /// `changes` has each account as it was stored, and as it now is.
    pub(super) async fn keep_reported_profiles(
        &self,
        db: &mut Db,
        changes: &[(Option<Account>, Account)],
    ) -> Result<()> {
        let rewritten = changes.iter().filter_map(|(old, new)| {
            let before = old.as_ref()?.profile().filter(Profile::has_words)?;
            (!new.profile()?.says_the_same_as(&before)).then(|| (new.id.clone(), before))
        });
        let rewritten: HashMap<AccountId, Profile> = rewritten.collect();
        if rewritten.is_empty() {
            return Ok(());
        }
        let ids: Vec<AccountId> = rewritten.keys().cloned().collect();
        let mut reports = db.reports_against(self.id(), &ids).await?;
        reports.retain_mut(|report| report.keep_profile(&rewritten[&report.target]));
        Ok(db.save_reports(self.id(), &reports).await?)
    }
}
