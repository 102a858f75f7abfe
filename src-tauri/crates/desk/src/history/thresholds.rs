//! A policy that is not yet saved, tried on the past beside the one that is.

use super::indexes::{Freshness, index_posts};
use crate::place::Place;
use crate::{Desk, Error, Result};
use anteroom_engine::backtest::{AppealCounts, ByTruth, Counts, ReportTrial, Setting, Suggestion, Trial};
use anteroom_engine::model::{AccountId, CommunityId, Label, PostId, ThreadId, Time};
use anteroom_engine::policy::Policy;
use anteroom_engine::text;
use anteroom_engine::wording::{count, span};
use anteroom_store::Db;
use serde::Serialize;
use std::collections::HashMap;
use ts_rs::TS;

/// Of each truth and direction.
const POSTS_LISTED: usize = 15;
const ACCOUNTS_LISTED: usize = 40;
const EXCERPT_CHARS: usize = 160;

#[derive(Debug, Clone, PartialEq, Serialize, TS)]
pub struct Backtest {
    /// The policy tried differs from the saved one.
    pub unsaved: bool,
    /// The first and the last dated post.
    pub span: Option<(Time, Time)>,
    pub posts: Trial,
    pub saved_posts: Counts,
    pub curve: Vec<Setting>,
    pub suggestion: Suggestion,
    pub newly_held: ByTruth,
    pub newly_passed: ByTruth,
    /// How many accounts wrote the posts that change sides.
    pub authors_changed: u32,
    pub changed_posts: Vec<ChangedPost>,
    pub reports: ReportTrial,
    pub saved_reports: ReportTrial,
    pub accounts_changed: u32,
    pub changed_accounts: Vec<ChangedAccount>,
    pub appeals: AppealCounts,
    pub saved_appeals: AppealCounts,
}

#[derive(Debug, Clone, PartialEq, Serialize, TS)]
pub struct ChangedPost {
    pub post: PostId,
    pub thread: ThreadId,
    pub author: String,
    pub truth: Option<Label>,
    /// Under the policy tried.
    pub held: bool,
    /// Its author's age and reputation then.
    pub facts: String,
    pub excerpt: String,
}

#[derive(Debug, Clone, PartialEq, Serialize, TS)]
pub struct ChangedAccount {
    pub account: AccountId,
    pub name: String,
    pub truth: Option<Label>,
    /// Under the policy tried.
    pub suspended: bool,
    pub facts: String,
}

impl Desk {
    /// What the policy would have done to the community's posts. It changes nothing.
    pub async fn backtest(&self, community: CommunityId, policy: &Policy) -> Result<Counts> {
        let db = &mut self.store.read().await?;
        policy.validate_for(&Place::load(db, community).await?.rules.capabilities)?;
        Ok(index_posts(db, community).await?.trial(policy).counts)
    }

    /// Brings the past that [`Desk::try_policy`] uses up to date.
    pub async fn read_history(&self, community: CommunityId) -> Result<()> {
        self.past(community, Freshness::Current).await.map(drop)
    }

    /// One update of the sliders. The suggestion holds at most `limit_percent` of the known good posts.
    pub async fn try_policy(
        &self,
        community: CommunityId,
        policy: Policy,
        limit_percent: f64,
    ) -> Result<Backtest> {
        if !(0.0..=100.0).contains(&limit_percent) {
            return Err(Error::bad_input(format!(
                "the limit on good posts held is {limit_percent}%, and must be from 0 to 100"
            )));
        }
        let past = self.past(community, Freshness::AsLastRead).await?;
        let db = &mut self.store.read().await?;
        let rules = Place::load(db, community).await?.rules;
        policy.validate_for(&rules.capabilities)?;
        let saved = &rules.policy;

        let curve = past.posts.curve(&policy);
        let posts = past.posts.changes(saved, &policy, POSTS_LISTED);
        let (accounts_changed, accounts) =
            past.reports.changes(&saved.reports, &policy.reports, ACCOUNTS_LISTED);
        let named = posts
            .examples
            .iter()
            .map(|change| &change.author)
            .chain(accounts.iter().map(|change| &change.account));
        let known = db.accounts(community, &named.cloned().collect::<Vec<_>>()).await?;
        let known: HashMap<_, _> = known.iter().map(|account| (&account.id, account)).collect();
        let mut stored = posts_at(db, posts.examples.iter().map(|change| change.sequence).collect()).await?;

        let changed_posts = posts.examples.iter().filter_map(|change| {
            let (post, author) = (stored.remove(&change.sequence)?, known.get(&change.author)?);
            let age = post
                .created_at
                .zip(author.created_at)
                .map(|(at, joined)| format!("{} old", span((at - joined).num_seconds())));
            let reputation =
                post.reputation_then.or(author.reputation).map(|number| format!("reputation {number}"));
            Some(ChangedPost {
                author: author.name().to_owned(),
                truth: change.truth,
                held: change.held,
                facts: age.into_iter().chain(reputation).collect::<Vec<_>>().join(", "),
                excerpt: text::one_line(&text::plain(&post), EXCERPT_CHARS),
                post: post.id,
                thread: post.thread,
            })
        });
        let changed_accounts = accounts.iter().filter_map(|change| {
            let has = &change.assessment;
            Some(ChangedAccount {
                account: change.account.clone(),
                name: known.get(&change.account)?.name().to_owned(),
                truth: change.truth,
                suspended: change.suspended,
                facts: format!(
                    "{} ({} from here), {}",
                    count(has.reporters, "reporter"),
                    has.local_reporters,
                    count(has.same_posts, "identical post")
                ),
            })
        });
        Ok(Backtest {
            unsaved: policy != *saved,
            span: past.posts.span(),
            posts: past.posts.trial(&policy),
            saved_posts: past.posts.trial(saved).counts,
            suggestion: past.posts.suggest(&curve, limit_percent),
            curve,
            newly_held: posts.newly_held,
            newly_passed: posts.newly_passed,
            authors_changed: posts.accounts,
            changed_posts: changed_posts.collect(),
            reports: past.reports.trial(&policy.reports),
            saved_reports: past.reports.trial(&saved.reports),
            accounts_changed,
            changed_accounts: changed_accounts.collect(),
            appeals: past.reports.appeals(&policy.appeals),
            saved_appeals: past.reports.appeals(&saved.appeals),
        })
    }

    /// The policy that a point of the curve stands for.
    pub(super) async fn apply_setting(&self, policy: Policy, setting: Setting) -> Result<Policy> {
        Ok(setting.applied_to(&policy))
    }
}

pub(super) async fn posts_at(
    db: &mut Db,
    sequences: Vec<i64>,
) -> Result<HashMap<i64, anteroom_engine::model::Post>> {
    Ok(db.posts_at(&sequences).await?.into_iter().map(|post| (post.sequence, post)).collect())
}
