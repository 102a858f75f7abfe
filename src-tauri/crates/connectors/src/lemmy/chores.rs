//! Follow-up reading that a poll gives rise to. It is listed in the cursor, so that a wave larger than the rate
//! limit is worked through over several polls, the most needed first.

use super::api::Result;
use super::notices::{THREAD, newest_in};
use super::paging::PAGE;
use super::people::may_return;
use super::rows::{Item, Kind};
use super::survey::Survey;
use anteroom_engine::model::{Approval, Dossier, Post, PostKind, Presence, Time};
use anteroom_engine::verdict::EDIT_WATCH;
use chrono::TimeDelta;
use serde::{Deserialize, Serialize};
use serde_json::Value;
use std::collections::{BTreeMap, BTreeSet, VecDeque};

/// How long a standing and a reputation are good for.
const PROFILE_LIFE: TimeDelta = TimeDelta::days(1);
/// Edits do not resurface in any feed, so watched accounts are read again this often, a few in each poll.
const REVIEW_EVERY: TimeDelta = TimeDelta::minutes(15);
/// How many accounts with an open case, and how many without.
const REVIEWS_PER_POLL: (usize, usize) = (15, 5);
const REVIEWS_PER_SYNC: (usize, usize) = (usize::MAX, 20);
const MOST_THREAD_PAGES: usize = 20;
const THREADS_REMEMBERED: usize = 500;

/// In order of need. Each holds a person's id, or a topic's.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub(super) enum Chore {
    Appeals(i64),
    /// Everything they posted, because a decision may have to remove it all.
    Reported(i64),
    Author(i64),
    Thread(i64),
    /// How earlier reports on them ended.
    Earlier(i64),
    Review(i64),
    /// The same for an account without an open case.
    Watch(i64),
}

impl Chore {
    pub fn name(self) -> String {
        match self {
            Self::Appeals(person) => format!("the messages from account {person}"),
            Self::Reported(person) | Self::Author(person) | Self::Review(person) | Self::Watch(person) => {
                format!("account {person}")
            }
            Self::Earlier(person) => format!("the earlier reports on account {person}"),
            Self::Thread(topic) => format!("the comments on post {topic}"),
        }
    }
}

#[derive(Debug, Clone, Default, Serialize, Deserialize)]
#[serde(default)]
pub(super) struct Chores {
    pub waiting: BTreeSet<Chore>,
    /// Read whole once, and kept current by the feed since.
    threads_read: VecDeque<i64>,
    /// How many comments each of the newest topics had at the last poll.
    comment_counts: BTreeMap<i64, usize>,
}

fn is_older(read_at: Option<Time>, age: TimeDelta, now: Time) -> bool {
    read_at.is_none_or(|at| (now - at).abs() >= age)
}

fn needs_review(dossier: &Dossier, now: Time) -> bool {
    let account = &dossier.account;
    let watched = account.approval() != Approval::Approved
        || account.marks.approved_at.is_some_and(|at| now - at <= EDIT_WATCH)
        || dossier.open_reports().next().is_some();
    let matters = |post: &Post| {
        post.presence == Presence::Held || may_return(post, now) || (watched && !post.presence.is_gone())
    };
    dossier.posts.iter().any(matters)
}

/// As far as a connector can tell, which does not have the policy.
fn has_open_case(dossier: &Dossier, newcomer_seconds: i64) -> bool {
    let account = &dossier.account;
    let too_new = |post: &Post| {
        let age = post.created_at.zip(account.created_at).map(|(posted, joined)| posted - joined);
        !account.is_vouched_for() && age.is_none_or(|age| age.num_seconds() < newcomer_seconds)
    };
    let waits = |post: &Post| match post.presence {
        Presence::Public => {
            !post.history && post.ruling.is_none() && (too_new(post) || post.changed_at().is_some())
        }
        presence => presence == Presence::Held,
    };
    dossier.open_reports().next().is_some() || dossier.posts.iter().any(waits)
}

impl Chores {
    /// A backdated or undeleted comment lies deep in the feed, and shows only in its topic's count. `topics` is
    /// what this poll has read of their feed.
    pub fn count_comments(&mut self, survey: &Survey, topics: &[Value]) {
        let mut arrived = BTreeMap::<&str, usize>::new();
        for post in survey.arrivals().filter(|post| post.presence == Presence::Public) {
            *arrived.entry(&post.thread.0).or_default() += usize::from(post.kind == PostKind::Comment);
        }
        let before = std::mem::take(&mut self.comment_counts);
        for row in topics.iter().take(PAGE).filter(|row| row["community"]["id"] == survey.community) {
            let Some((number, count)) = row["post"]["id"].as_i64().zip(row["counts"]["comments"].as_u64())
            else {
                continue;
            };
            let (id, count) = (Item { kind: Kind::Topic, number }.id(), count as usize);
            let is_new =
                survey.cached_post(&id).is_none() && survey.post(&id).is_some_and(|topic| !topic.history);
            let arrived = arrived.get(number.to_string().as_str()).copied().unwrap_or_default();
            if before
                .get(&number)
                .copied()
                .or(is_new.then_some(0))
                .is_some_and(|known| count > known + arrived)
            {
                self.waiting.insert(Chore::Thread(number));
            }
            self.comment_counts.insert(number, count);
        }
    }

    /// Lists what follows from what the survey has read so far.
    pub fn plan(&mut self, survey: &Survey, thorough: bool) {
        let now = survey.api.http.now();
        let mut in_cases: Vec<&Post> = Vec::new();
        self.waiting.extend(survey.held_elsewhere.iter().map(|person| Chore::Appeals(*person)));
        for report in survey.batch.reports.iter().filter(|report| !report.resolved) {
            self.waiting.extend(report.target.0.parse().map(Chore::Reported));
            self.waiting.extend(report.target.0.parse().map(Chore::Earlier));
            in_cases.extend(report.posts.iter().filter_map(|id| survey.post(id)));
        }
        for post in survey.arrivals() {
            let Ok(person) = post.author.0.parse() else { continue };
            let Some(author) = survey.account(person) else { continue };
            let gated =
                !post.history && !post.presence.is_gone() && !author.moderator && !author.is_vouched_for();
            let open = gated || post.presence == Presence::Held;
            // Only the modlog tells whose removal an undeleted post has come back under.
            let undeleted =
                survey.cached_post(&post.id).is_some_and(|was| was.presence == Presence::Withdrawn);
            if author.unknown || undeleted || (open && is_older(author.safeguards_read_at, PROFILE_LIFE, now))
            {
                self.waiting.insert(Chore::Author(person));
            }
            in_cases.extend(open.then_some(post));
        }
        let mut dossiers = survey.dossiers();
        let edited = dossiers.iter().flat_map(|dossier| &dossier.posts).filter(|p| p.changed_at().is_some());
        for post in in_cases.into_iter().chain(edited) {
            let Ok(number) = post.thread.0.parse() else { continue };
            let topic = survey.post(&Item { kind: Kind::Topic, number }.id());
            // The feed has brought every comment of a topic that began after connecting.
            if topic.is_none_or(|topic| topic.history) && !self.threads_read.contains(&number) {
                self.waiting.insert(Chore::Thread(number));
            }
        }

        let due =
            |dossier: &Dossier| thorough || is_older(dossier.account.safeguards_read_at, REVIEW_EVERY, now);
        dossiers.retain(|dossier| due(dossier) && needs_review(dossier, now));
        dossiers.sort_by_key(|dossier| dossier.account.safeguards_read_at);
        let newcomer_seconds = survey.watched.map_or(0, |watched| watched.newcomer_seconds);
        let (open, quiet): (Vec<_>, Vec<_>) =
            dossiers.into_iter().partition(|d| has_open_case(d, newcomer_seconds));
        let (most_open, most_quiet) = if thorough { REVIEWS_PER_SYNC } else { REVIEWS_PER_POLL };
        let person = |dossier: &Dossier| dossier.account.id.0.parse().ok();
        self.waiting.extend(open.into_iter().take(most_open).filter_map(person).map(Chore::Review));
        self.waiting.extend(quiet.into_iter().take(most_quiet).filter_map(person).map(Chore::Watch));
    }

    /// The chore stays listed if it fails.
    pub async fn run(&mut self, chore: Chore, survey: &mut Survey<'_>) -> Result<()> {
        match chore {
            _ if !self.waiting.contains(&chore) => {}
            Chore::Appeals(person) => survey.read_appeals(person).await?,
            Chore::Reported(person)
            | Chore::Author(person)
            | Chore::Review(person)
            | Chore::Watch(person) => {
                survey.read_person(person, chore == Chore::Reported(person)).await?;
                for covered in [Chore::Author, Chore::Review, Chore::Watch] {
                    self.waiting.remove(&covered(person));
                }
            }
            Chore::Earlier(person) => survey.read_earlier_reports(person).await?,
            Chore::Thread(number) => {
                read_thread(survey, number).await?;
                self.threads_read.retain(|read| *read != number);
                self.threads_read.push_front(number);
                self.threads_read.truncate(THREADS_REMEMBERED);
            }
        }
        self.waiting.remove(&chore);
        Ok(())
    }
}

async fn read_thread(survey: &mut Survey<'_>, number: i64) -> Result<()> {
    let topic = Item { kind: Kind::Topic, number };
    survey.recall(vec![topic.id()], Vec::new()).await;
    if survey.post(&topic.id()).is_none() && !survey.look_up(topic).await? {
        return Ok(());
    }
    let pages = survey.api.pages(THREAD, newest_in(number), MOST_THREAD_PAGES, |_| false).await?;
    survey.see_rows(&pages.rows).await;
    Ok(())
}
