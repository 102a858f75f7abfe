//! Phrases drawn from a wave's confirmed spam, each tried on its community's whole past.

use super::view::load;
use crate::place::Place;
use crate::{Decided, Desk, Result};
use anteroom_engine::backtest::truth;
use anteroom_engine::model::{Account, AccountId, Approval, CommunityId, Label, Post};
use anteroom_engine::waves::{PhraseTrial, Standing, SuggestedPhrase};
use anteroom_store::Db;
use anteroom_store::waves::{WaveId, WaveProgress};
use serde::Serialize;
use std::collections::{HashMap, HashSet};
use ts_rs::TS;

/// The accounts whose posts phrases are drawn from.
const MAX_SOURCES: usize = 500;
const PAGE: u32 = 2_000;

#[derive(Debug, Clone, PartialEq, Serialize, TS)]
pub struct WavePhrase {
    pub community: CommunityId,
    pub suggestion: SuggestedPhrase,
}

/// Outside the wave, any post not known to be spam counts as good: most good posts are never decided on.
fn standing(post: &Post, author: &Account, in_wave: bool) -> Standing {
    match truth(post, author, false) {
        Some(Label::Spam) => Standing::Spam,
        None if author.approval() == Approval::Spammer => Standing::Spam,
        None if in_wave && !author.moderator && !author.is_vouched_for() => Standing::Undecided,
        _ => Standing::Good,
    }
}

/// `undecided` holds the wave's accounts that no decision has covered or spared.
async fn try_on_community(
    db: &mut Db,
    community: CommunityId,
    undecided: &HashSet<&AccountId>,
    mut trial: PhraseTrial,
) -> Result<PhraseTrial> {
    let mut after = 0;
    loop {
        let posts = db.posts_after(community, after, PAGE).await?;
        let Some(last) = posts.last() else { return Ok(trial) };
        after = last.sequence;
        let authors: Vec<AccountId> = posts.iter().map(|post| post.author.clone()).collect();
        let authors = db.accounts(community, &authors).await?;
        let authors: HashMap<_, _> = authors.iter().map(|author| (&author.id, author)).collect();
        let standing = |post: &Post| {
            let author = authors.get(&post.author);
            author.map_or(Standing::Good, |author| standing(post, author, undecided.contains(&author.id)))
        };
        let standings: Vec<Standing> = posts.iter().map(standing).collect();
        let folding = tokio::task::spawn_blocking(move || {
            posts.iter().zip(standings).for_each(|(post, standing)| trial.try_on(post, standing));
            trial
        });
        trial = folding.await?;
    }
}

impl Desk {
    /// Empty until some of the wave's accounts have been marked as spam.
    pub async fn wave_phrases(&self, id: WaveId) -> Result<Vec<WavePhrase>> {
        let db = &mut self.store.read().await?;
        let Some((id, _)) = db.wave(id).await? else { return Ok(Vec::new()) };
        let members = db.wave_members(id).await?;
        let mut phrases = Vec::new();
        for place in Place::all(db).await? {
            let here = members.iter().filter(|member| member.community == place.id());
            let confirmed = here.clone().filter(|member| member.progress == WaveProgress::Spam);
            let confirmed: Vec<_> = confirmed.take(MAX_SOURCES).cloned().collect();
            let loaded = load(db, std::slice::from_ref(&place), &confirmed).await?;
            let spam: Vec<&Post> = loaded.iter().map(|loaded| &loaded.post).collect();
            let trial = PhraseTrial::new(&spam, &place.rules.policy.reports.phrases);
            if trial.is_empty() {
                continue;
            }
            let undecided =
                here.filter(|member| matches!(member.progress, WaveProgress::Waiting | WaveProgress::Gone));
            let trial =
                try_on_community(db, place.id(), &undecided.map(|member| &member.account).collect(), trial)
                    .await?;
            phrases.extend(
                trial
                    .suggestions()
                    .into_iter()
                    .map(|suggestion| WavePhrase { community: place.id(), suggestion }),
            );
        }
        Ok(phrases)
    }

    /// A change of policy like any other, with its journal entry and its undo.
    pub async fn add_wave_phrase(&self, community: CommunityId, phrase: String) -> Result<Decided> {
        self.change_policy(community, |mut policy| {
            if !policy.reports.phrases.contains(&phrase) {
                policy.reports.phrases.push(phrase);
            }
            Ok(policy)
        })
        .await
    }
}
