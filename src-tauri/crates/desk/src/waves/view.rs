//! One wave, with its evidence and its accounts.

use super::profile::{self, WaveShare, WaveTimeline};
use super::shown_text;
use crate::place::Place;
use crate::{Desk, Result};
use anteroom_engine::model::{Account, AccountId, CommunityId, Followers, Post, StepId, Time};
use anteroom_engine::waves::{Common, Stretch, TraceKind};
use anteroom_engine::wording::{list, sentence, span};
use anteroom_store::waves::{WaveId, WaveMember, WaveProgress, WaveState};
use anteroom_store::{AnyStoredStep, Db, StepState};
use serde::Serialize;
use std::collections::{HashMap, HashSet};
use ts_rs::TS;

/// The most accounts shown, and so decided on, at once. The rest take their place as these are dealt with.
const MAX_ACCOUNTS: usize = 1_000;
/// The posts from which the shared words are worked out.
const SAMPLE: u32 = 40;
const MAX_EVIDENCE: usize = 4;

#[derive(Debug, Clone, PartialEq, Serialize, TS)]
pub struct WaveView {
    /// Not the id asked for, if that wave has turned out to be part of this one.
    pub id: WaveId,
    pub state: WaveState,
    pub posts: u32,
    /// The plainest of the posts. Empty unless they share their text.
    pub example: Vec<Stretch>,
    pub evidence: Vec<WaveEvidence>,
    pub timeline: Option<WaveTimeline>,
    /// These two cover the accounts shown.
    pub ages: Vec<WaveShare>,
    pub servers: Vec<WaveShare>,
    /// Those that most need a look come first.
    pub accounts: Vec<WaveAccount>,
    pub accounts_not_shown: u32,
}

#[derive(Debug, Clone, PartialEq, Serialize, TS)]
pub struct WaveEvidence {
    pub kind: TraceKind,
    /// The site or the blurhash. Empty for text.
    pub subject: String,
    pub posts: u32,
}

#[derive(Debug, Clone, PartialEq, Serialize, TS)]
pub struct WaveAccount {
    pub community: CommunityId,
    pub account: AccountId,
    pub name: String,
    /// When it posted, in words.
    pub age: Option<String>,
    pub progress: WaveProgress,
    /// It starts ticked.
    pub proposed: bool,
    /// Why it does not, as a sentence.
    pub protection: Option<String>,
    /// Nobody has looked up whether members follow it or deal with it.
    pub unchecked: bool,
    /// Why a step for it has stopped.
    pub problem: Option<String>,
    /// That step, if it failed and can simply be tried again.
    pub failed_step: Option<StepId>,
    pub posts: u32,
    /// These three are of its latest post in the wave.
    pub at: Option<Time>,
    pub text: Vec<Stretch>,
    pub blurhash: Option<String>,
}

/// A member with the records it points to.
pub(super) struct Loaded<'a> {
    pub member: WaveMember,
    pub place: &'a Place,
    pub account: Account,
    pub post: Post,
    stopped: Option<AnyStoredStep>,
    /// An open report on it is about something other than spam.
    complained_of: bool,
}

pub(super) async fn load<'a>(
    db: &mut Db,
    places: &'a [Place],
    members: &[WaveMember],
) -> Result<Vec<Loaded<'a>>> {
    let posts = db.posts_numbered(&members.iter().map(|member| member.latest).collect::<Vec<_>>()).await?;
    let mut posts: HashMap<i64, Post> = posts.into_iter().map(|post| (post.sequence, post)).collect();
    let mut loaded = Vec::new();
    for place in places {
        let here = members.iter().filter(|member| member.community == place.id());
        let ids: Vec<AccountId> = here.clone().map(|member| member.account.clone()).collect();
        let mut accounts: HashMap<_, _> =
            db.accounts(place.id(), &ids).await?.into_iter().map(|a| (a.id.clone(), a)).collect();
        let stopped = here.clone().filter(|member| member.progress == WaveProgress::Stopped);
        let stopped: Vec<AccountId> = stopped.map(|member| member.account.clone()).collect();
        let steps = db
            .any_unsent_for(place.id(), &stopped)
            .await?
            .into_iter()
            .rev()
            .filter(|stored| stored.state.is_stopped());
        let mut steps: HashMap<_, _> =
            steps.filter_map(|stored| Some((stored.step.account()?.clone(), stored))).collect();
        let reports = db.reports_against(place.id(), &ids).await?;
        let complaints = reports.iter().filter(|report| report.counts() && !report.may_be_spam());
        let complained_of: HashSet<&AccountId> = complaints.map(|report| &report.target).collect();
        loaded.extend(here.filter_map(|member| {
            let (account, post) = (accounts.remove(&member.account)?, posts.remove(&member.latest)?);
            Some(Loaded {
                member: member.clone(),
                place,
                account,
                post,
                stopped: steps.remove(&member.account),
                complained_of: complained_of.contains(&member.account),
            })
        }));
    }
    Ok(loaded)
}

impl Loaded<'_> {
    fn age(&self) -> Option<i64> {
        Some((self.post.created_at? - self.account.created_at?).num_seconds().max(0))
    }

    fn server(&self) -> String {
        let home =
            self.place.server.as_ref().map_or(self.place.community.name.as_str(), |server| server.host());
        let named = self.account.name().rsplit_once('@').map(|(_, server)| server);
        (if self.account.local {
            home
        } else {
            self.account.server.as_deref().or(named).unwrap_or("Unknown")
        })
        .to_owned()
    }

    fn view(&self, common: &Common) -> WaveAccount {
        let Self { member, account, post, stopped, .. } = self;
        let mut grounds = self.place.rules.standing(account);
        grounds.extend(self.complained_of.then(|| "a complaint about them needs its own answer".to_owned()));
        let failed_step =
            stopped.as_ref().filter(|stored| stored.state == StepState::Failed).map(|stored| stored.id);
        let problem = |AnyStoredStep { step, delivery, .. }: &AnyStoredStep| {
            let cause = delivery
                .conflict
                .as_ref()
                .map(|conflict| conflict.explanation.as_str())
                .or(delivery.problem.as_deref());
            format!("{}: {}", step.summary, cause.unwrap_or("it was not sent"))
        };
        WaveAccount {
            community: member.community,
            account: member.account.clone(),
            name: account.name().to_owned(),
            age: self.age().map(span),
            progress: member.progress,
            proposed: failed_step.is_some()
                || (member.progress == WaveProgress::Waiting && grounds.is_empty()),
            protection: (!grounds.is_empty()).then(|| sentence(&list(&grounds))),
            unchecked: !account.local
                && (account.followers == Followers::Unknown || account.dealings.is_none()),
            problem: stopped.as_ref().map(problem),
            failed_step,
            posts: member.posts,
            at: post.created_at,
            text: common.contrast(&shown_text(post)),
            blurhash: post.media.iter().find_map(|media| media.blurhash.clone()),
        }
    }
}

impl Desk {
    /// `None` once the wave is no more, as when its posts have been deleted.
    pub async fn wave(&self, id: WaveId) -> Result<Option<WaveView>> {
        let db = &mut self.store.read().await?;
        let Some((id, state)) = db.wave(id).await?.filter(|(_, state)| *state != WaveState::Faded) else {
            return Ok(None);
        };
        let mut members = db.wave_members(id).await?;
        members.sort_by_key(|member| member.progress);
        let accounts_not_shown = members.len().saturating_sub(MAX_ACCOUNTS) as u32;
        members.truncate(MAX_ACCOUNTS);
        let places =
            Place::matching(db, |community| members.iter().any(|member| member.community == community.id))
                .await?;
        let loaded = load(db, &places, &members).await?;

        let sample = db.wave_sample(id, SAMPLE).await?;
        let texts: Vec<String> = db.posts_numbered(&sample).await?.iter().map(shown_text).collect();
        let common = Common::to(&texts);
        let mut accounts: Vec<WaveAccount> = loaded.iter().map(|loaded| loaded.view(&common)).collect();
        accounts.sort_by_key(|account| (account.progress, account.protection.is_none(), account.at));

        let evidence = db.wave_traces(id).await?.into_iter().take(MAX_EVIDENCE).map(|(trace, posts)| {
            let subject =
                if trace.kind == TraceKind::Text { "".into() } else { String::from_utf8_lossy(&trace.bytes) };
            WaveEvidence { kind: trace.kind, subject: subject.into_owned(), posts }
        });
        let evidence: Vec<WaveEvidence> = evidence.collect();
        let example =
            common.plainest(&texts).filter(|_| evidence.iter().any(|shared| shared.kind == TraceKind::Text));
        let times = db.wave_times(id).await?;
        Ok(Some(WaveView {
            id,
            state,
            posts: times.len() as u32,
            example: example.map(|text| common.contrast(text)).unwrap_or_default(),
            evidence,
            timeline: profile::timeline(&times.iter().filter_map(|(_, at)| *at).collect::<Vec<_>>()),
            ages: profile::ages(loaded.iter().map(Loaded::age)),
            servers: profile::servers(loaded.iter().map(Loaded::server)),
            accounts,
            accounts_not_shown,
        }))
    }
}
