//! Follow-up reading that a poll gives rise to. It is listed in the cursor, so that a wave larger than the rate
//! limit is worked through over several polls, the most needed first.

use super::api::Result;
use super::notices::{THREAD, newest_in};
use super::rows::{Item, Kind};
use super::survey::Survey;
use anteroom_engine::model::{Approval, Dossier, Post, Presence, Time};
use anteroom_engine::verdict::EDIT_WATCH;
use chrono::TimeDelta;
use serde::{Deserialize, Serialize};
use std::collections::{BTreeSet, VecDeque};

/// How long a standing and a reputation are good for.
const PROFILE_LIFE: TimeDelta = TimeDelta::days(1);
/// Edits do not resurface in any feed, so watched accounts are read again this often, a few in each poll.
const REVIEW_EVERY: TimeDelta = TimeDelta::minutes(15);
const REVIEWS_PER_POLL: usize = 20;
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
    Review(i64),
}

impl Chore {
    pub fn name(self) -> String {
        match self {
            Self::Appeals(person) => format!("the messages from account {person}"),
            Self::Reported(person) | Self::Author(person) | Self::Review(person) => {
                format!("account {person}")
            }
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
}

fn is_older(read_at: Option<Time>, age: TimeDelta, now: Time) -> bool {
    read_at.is_none_or(|at| (now - at).abs() >= age)
}

fn needs_review(dossier: &Dossier, now: Time) -> bool {
    let account = &dossier.account;
    let watched = account.approval() != Approval::Approved
        || account.marks.approved_at.is_some_and(|at| now - at <= EDIT_WATCH)
        || dossier.open_reports().next().is_some();
    let matters = |post: &Post| post.presence == Presence::Held || (watched && !post.presence.is_gone());
    dossier.posts.iter().any(matters)
}

impl Chores {
    /// Lists what follows from what the survey has read so far.
    pub fn plan(&mut self, survey: &Survey, thorough: bool) {
        let now = survey.api.http.now();
        let mut in_cases: Vec<&Post> = Vec::new();
        self.waiting.extend(survey.held_elsewhere.iter().map(|person| Chore::Appeals(*person)));
        for report in survey.batch.reports.iter().filter(|report| !report.resolved) {
            self.waiting.extend(report.target.0.parse().map(Chore::Reported));
            in_cases.extend(report.posts.iter().filter_map(|id| survey.post(id)));
        }
        for post in survey.arrivals() {
            let Ok(person) = post.author.0.parse() else { continue };
            let Some(author) = survey.account(person) else { continue };
            let gated =
                !post.history && !post.presence.is_gone() && !author.moderator && !author.is_vouched_for();
            let open = gated || post.presence == Presence::Held;
            if author.unknown || (open && is_older(author.safeguards_read_at, PROFILE_LIFE, now)) {
                self.waiting.insert(Chore::Author(person));
            }
            in_cases.extend(open.then_some(post));
        }
        let mut dossiers = survey.dossiers();
        let edited = dossiers.iter().flat_map(|dossier| &dossier.posts).filter(|p| p.link_added_at.is_some());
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
        let most = if thorough { usize::MAX } else { REVIEWS_PER_POLL };
        let people = dossiers.iter().take(most).filter_map(|dossier| dossier.account.id.0.parse().ok());
        self.waiting.extend(people.map(Chore::Review));
    }

    /// The chore stays listed if it fails.
    pub async fn run(&mut self, chore: Chore, survey: &mut Survey<'_>) -> Result<()> {
        match chore {
            _ if !self.waiting.contains(&chore) => {}
            Chore::Appeals(person) => survey.read_appeals(person).await?,
            Chore::Reported(person) | Chore::Author(person) | Chore::Review(person) => {
                survey.read_person(person, chore == Chore::Reported(person)).await?;
                self.waiting.remove(&Chore::Author(person));
                self.waiting.remove(&Chore::Review(person));
            }
            Chore::Thread(number) => {
                read_thread(survey, number).await?;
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
