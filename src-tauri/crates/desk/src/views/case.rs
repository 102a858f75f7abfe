//! One person: who they are, why they are here, and their posts inside their threads.

use super::account::web_address;
use super::activity::entries;
use super::{AccountView, JournalEntry, StepView, ThreadView};
use crate::cache::Current;
use crate::place::Place;
use crate::{Desk, Error, Result, Target};
use anteroom_engine::capabilities::Hold;
use anteroom_engine::case::Case;
use anteroom_engine::messages::Decider;
use anteroom_engine::model::{
    AccountId, AppealId, AppealState, Approval, Claim, CommunityId, Dossier, Post, PostId, Presence, Report,
    ReportId, ThreadId, Time,
};
use anteroom_engine::plan::{Choice, Intent, StepKind};
use anteroom_engine::threads::Viewer;
use anteroom_store::{Db, JournalQuery};
use chrono::TimeDelta;
use serde::Serialize;
use ts_rs::TS;

const MAX_THREADS: usize = 12;
const MAX_POSTS_A_THREAD: usize = 20;
/// Shown for an account with no posts in its case.
const RECENT_POSTS: usize = 5;
const MAX_NOTE_CHARS: usize = 20_000;

#[derive(Debug, Clone, PartialEq, Serialize, TS)]
pub struct CaseView {
    pub community: CommunityId,
    pub account: AccountView,
    /// Absent if nothing is open.
    pub case: Option<Case>,
    /// What can be decided, the likeliest first.
    pub choices: Vec<Choice>,
    /// Its steps that are not done yet, stopped ones included.
    pub unsent: Vec<StepView>,
    /// Open ones first.
    pub reports: Vec<ReportView>,
    pub appeals: Vec<AppealView>,
    /// The case's posts, or else the latest few, each with its surroundings in the moderator's view.
    pub threads: Vec<ThreadView>,
    /// Posts of the case that `threads` has no room for.
    pub more_posts: u32,
    pub total_posts: u32,
    /// What the author is told about the hold.
    pub told: Option<String>,
    pub note: String,
    pub snoozed_until: Option<Time>,
    /// Earlier decisions on it here, newest first.
    pub history: Vec<JournalEntry>,
    /// Accounts of the same name in other communities. They may be other people.
    pub elsewhere: Vec<Elsewhere>,
}

#[derive(Debug, Clone, PartialEq, Serialize, TS)]
pub struct ReportView {
    pub id: ReportId,
    pub reporter: AccountId,
    pub reporter_name: String,
    pub reporter_local: bool,
    pub category: String,
    pub comment: String,
    pub posts: Vec<PostId>,
    pub created_at: Option<Time>,
    pub url: Option<String>,
    pub resolved: bool,
    pub resolved_by: Option<String>,
    pub upheld: Option<bool>,
    pub claim: Option<Claim>,
    /// The intent that reopens it, where the platform can.
    pub reopen: Option<Intent>,
}

#[derive(Debug, Clone, PartialEq, Serialize, TS)]
pub struct AppealView {
    pub id: AppealId,
    /// Plain text.
    pub text: String,
    pub created_at: Time,
    pub state: AppealState,
    pub late: bool,
}

#[derive(Debug, Clone, PartialEq, Serialize, TS)]
pub struct Elsewhere {
    pub target: Target,
    pub community_name: String,
    pub approval: Approval,
    pub note: String,
    /// The latest decisions, newest first.
    pub decisions: Vec<(Time, String)>,
}

impl CaseView {
    pub(crate) async fn of(db: &mut Db, place: &Place, current: &Current, now: Time) -> Result<Self> {
        let (rules, dossier) = (&place.rules, &current.dossier);
        let target = Target { community: place.id(), account: dossier.account.id.clone() };
        let Target { community, account } = &target;
        let case = place.case(current, now);
        let (threads, more_posts) = threads(db, place, dossier, case.as_ref(), now).await?;
        let history = entries(db, &decisions_on(&target, 10), now).await?;
        let appeal = |appeal: &anteroom_engine::model::Appeal| AppealView {
            id: appeal.id.clone(),
            text: appeal.text.clone(),
            created_at: appeal.created_at,
            state: appeal.state,
            late: rules.is_late(appeal, dossier),
        };
        Ok(Self {
            community: *community,
            account: AccountView::of(place, &dossier.account),
            choices: rules.choices(dossier, case.as_ref()),
            unsent: current.unsent.iter().map(StepView::stored).collect(),
            reports: reports(place, dossier),
            appeals: dossier.appeals.iter().map(appeal).collect(),
            threads,
            more_posts,
            total_posts: dossier.posts.len() as u32,
            told: case
                .as_ref()
                .filter(|case| case.held > 0)
                .and_then(|case| told(place, dossier, case, &history, now)),
            note: db.note(*community, account).await?,
            snoozed_until: db.snoozed_until(*community, account, now).await?,
            history,
            elsewhere: elsewhere(db, *community, dossier.account.name()).await?,
            case,
        })
    }
}

impl Desk {
    pub async fn case(&self, target: Target) -> Result<CaseView> {
        let (db, now) = (&mut self.store.read().await?, self.now());
        let place = Place::load(db, target.community).await?;
        let current = place.current_one(db, &target.account, now).await?;
        CaseView::of(db, &place, &current, now).await
    }

    /// By the platform's id, or else by name.
    pub async fn find_account(&self, community: CommunityId, typed: &str) -> Result<AccountId> {
        let db = &mut self.store.read().await?;
        if let Some(account) = db.accounts(community, &[typed.into()]).await?.pop() {
            return Ok(account.id);
        }
        let mut named = db.accounts_named(typed).await?;
        if named.iter().all(|(found_in, _)| *found_in != community) {
            named = db.accounts_named(typed.trim().trim_start_matches('@')).await?;
        }
        let mut named: Vec<_> =
            named.into_iter().filter(|(found_in, _)| *found_in == community).map(|(_, a)| a).collect();
        if named.iter().any(|account| account.name() == typed) {
            named.retain(|account| account.name() == typed);
        }
        match &named[..] {
            [] => Err(Place::load(db, community).await?.no_such_account(&typed.into())),
            [only] => Ok(only.id.clone()),
            many => {
                let ids: Vec<&str> = many.iter().take(10).map(|account| account.id.0.as_str()).collect();
                Err(Error::bad_input(format!(
                    "{} accounts are called \"{typed}\". Use an id: {}",
                    many.len(),
                    ids.join(", ")
                )))
            }
        }
    }

    /// A private note, kept on this machine alone.
    pub async fn set_note(&self, target: Target, text: String) -> Result<()> {
        if text.chars().count() > MAX_NOTE_CHARS {
            return Err(Error::bad_input(format!("a note holds at most {MAX_NOTE_CHARS} characters")));
        }
        let mut db = self.store.write().await?;
        db.save_note(target.community, &target.account, &text).await?;
        self.publish(db).await
    }

    /// Hides cases for some hours, or until a new report or appeal comes. `None` brings them back.
    pub async fn snooze(&self, targets: Vec<Target>, hours: Option<f64>) -> Result<()> {
        if hours.is_some_and(|hours| !(hours > 0.0 && hours <= 24.0 * 366.0)) {
            return Err(Error::bad_input("a snooze lasts more than 0 hours and at most a year"));
        }
        let mut db = self.store.write().await?;
        for Target { community, account } in targets {
            match hours {
                Some(hours) => {
                    db.snooze(community, &account, self.now() + TimeDelta::seconds((hours * 3600.0) as i64))
                        .await?
                }
                None => db.wake(community, &[account]).await?,
            }
        }
        self.publish(db).await
    }
}

/// The message that was sent from here, or in a local community the one that would be. A colleague's is not known.
fn told(
    place: &Place,
    dossier: &Dossier,
    case: &Case,
    history: &[JournalEntry],
    now: Time,
) -> Option<String> {
    let (rules, account) = (&place.rules, &dossier.account);
    let holds = history.iter().filter(|entry| account.told_at.is_some() && entry.kind.starts_with("hold"));
    let mut steps = holds.flat_map(|entry| &entry.steps).filter(|step| step.account == account.id);
    steps.find(|step| step.kind == StepKind::SendMessage).and_then(|step| step.text.clone()).or_else(|| {
        let held = rules.judge_all(dossier).filter(|judged| judged.presence == Presence::Held);
        let held: Vec<&Post> = held.map(|judged| judged.post).collect();
        (rules.capabilities.hold == Hold::OnArrival)
            .then(|| rules.message_on_holding(account, &held, &case.reasons, Decider::Rule, now).text)
    })
}

fn decisions_on(target: &Target, limit: u32) -> JournalQuery {
    JournalQuery {
        community: Some(target.community),
        account: Some(target.account.clone()),
        limit,
        ..JournalQuery::default()
    }
}

async fn threads(
    db: &mut Db,
    place: &Place,
    dossier: &Dossier,
    case: Option<&Case>,
    now: Time,
) -> Result<(Vec<ThreadView>, u32)> {
    let open: std::collections::HashSet<&PostId> = case.iter().flat_map(|case| &case.posts).collect();
    let mut posts: Vec<&Post> = dossier.posts.iter().filter(|post| open.contains(&post.id)).collect();
    if posts.is_empty() {
        posts = dossier.posts.iter().rev().take(RECENT_POSTS).collect();
    }
    let mut by_thread = Vec::<(&ThreadId, Vec<Post>)>::new();
    let mut left_out = 0;
    for post in posts {
        let room = by_thread.len() < MAX_THREADS;
        match by_thread.iter_mut().find(|(thread, _)| **thread == post.thread) {
            Some((_, posts)) if posts.len() < MAX_POSTS_A_THREAD => posts.push(post.clone()),
            None if room => by_thread.push((&post.thread, vec![post.clone()])),
            _ => left_out += 1,
        }
    }
    let mut views = Vec::new();
    for (thread, posts) in by_thread {
        views.push(place.excerpt(db, thread, posts, now).await?.view(place, Viewer::Moderator));
    }
    Ok((views, left_out))
}

impl ReportView {
    pub(crate) fn of(place: &Place, dossier: &Dossier, report: &Report) -> Self {
        let reporter = dossier.reporters.get(&report.reporter);
        let can_reopen = report.resolved && place.rules.capabilities.can(StepKind::ReopenReport);
        Self {
            id: report.id.clone(),
            reporter: report.reporter.clone(),
            reporter_name: reporter.map_or(report.reporter.0.as_str(), |reporter| reporter.name()).to_owned(),
            reporter_local: reporter.is_some_and(|reporter| reporter.local),
            category: report.category.clone(),
            comment: report.comment.clone(),
            posts: report.posts.clone(),
            created_at: report.created_at,
            url: web_address(&report.url),
            resolved: report.resolved,
            resolved_by: report.resolved_by.clone(),
            upheld: report.upheld,
            claim: report.claim.clone(),
            reopen: can_reopen.then(|| Intent::ReopenReport { report: report.id.clone() }),
        }
    }
}

fn reports(place: &Place, dossier: &Dossier) -> Vec<ReportView> {
    let mut views: Vec<_> =
        dossier.reports.iter().map(|report| ReportView::of(place, dossier, report)).collect();
    views.sort_by_key(|report| report.resolved);
    views
}

async fn elsewhere(db: &mut Db, here: CommunityId, name: &str) -> Result<Vec<Elsewhere>> {
    let namesakes: Vec<_> =
        db.accounts_named(name).await?.into_iter().filter(|(community, _)| *community != here).collect();
    let communities = if namesakes.is_empty() { Vec::new() } else { db.communities().await? };
    let mut found = Vec::new();
    for (community, account) in namesakes.into_iter().take(20) {
        let target = Target { community, account: account.id.clone() };
        let decisions = db.decisions(&decisions_on(&target, 3)).await?;
        found.push(Elsewhere {
            community_name: communities
                .iter()
                .find(|c| c.id == community)
                .map(|c| c.name.clone())
                .unwrap_or_default(),
            approval: account.approval(),
            note: db.note(community, &account.id).await?,
            decisions: decisions.into_iter().map(|decision| (decision.at, decision.summary)).collect(),
            target,
        });
    }
    Ok(found)
}
