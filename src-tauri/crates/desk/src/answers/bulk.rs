//! The accounts of a decision on many, each with its words, so that any can be left out.

use crate::place::Place;
use crate::{Desk, Result, Target};
use anteroom_engine::model::{AccountId, CommunityId};
use anteroom_engine::plan::Intent;
use serde::Serialize;
use std::collections::{BTreeMap, HashMap};
use ts_rs::TS;

const TEXT_CHARS: usize = 280;

#[derive(Debug, Clone, PartialEq, Serialize, TS)]
#[non_exhaustive]
pub struct BulkRow {
    pub target: Target,
    pub name: String,
    /// Plain text: a post of its case, or else its latest.
    pub text: String,
    pub posts: u32,
    /// Why it is safer left out.
    pub caution: Option<String>,
}

impl Desk {
    /// In the order given, but those with a caution last: who is about to be acted on must be seen first.
    pub async fn bulk_rows(&self, targets: Vec<Target>, intent: Intent) -> Result<Vec<BulkRow>> {
        let (db, now) = (&mut self.store.read().await?, self.now());
        let mut by_community = BTreeMap::<CommunityId, Vec<AccountId>>::new();
        for target in &targets {
            by_community.entry(target.community).or_default().push(target.account.clone());
        }
        let mut rows = Vec::new();
        for (community, accounts) in by_community {
            let place = Place::load(db, community).await?;
            for current in place.current(db, &accounts, now).await? {
                let (dossier, account) = (&current.dossier, &current.dossier.account);
                let posted = place
                    .rules
                    .posts_to_answer(dossier)
                    .first()
                    .map(|post| dossier.excerpt_of(post, TEXT_CHARS));
                rows.push(BulkRow {
                    target: Target { community, account: account.id.clone() },
                    name: account.name().to_owned(),
                    text: posted.or_else(|| Some(place.case(&current, now)?.excerpt)).unwrap_or_default(),
                    posts: dossier.posts.len() as u32,
                    caution: place.rules.caution(dossier, &intent).map(|caution| caution.why),
                });
            }
        }
        let order: HashMap<&Target, usize> = targets.iter().zip(0..).collect();
        rows.sort_by_key(|row| (row.caution.is_some(), order.get(&row.target).copied()));
        Ok(rows)
    }
}
