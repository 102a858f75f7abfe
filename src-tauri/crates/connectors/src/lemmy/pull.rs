//! One poll for all of an account's communities. The feeds, the reports and the inbox are read once and sorted
//! by community; only the modlog is read for each.

use super::api::{Api, Error, Result, despite_malformed, number};
use super::chores::{Chore, Chores};
use super::feed::Feed;
use super::modlog::Tops;
use super::rows::Kind;
use super::survey::Survey;
use super::{inbox, people, reports, site};
use crate::{Failure, Pull, Pulled};
use anteroom_engine::model::{SetAside, Time};
use chrono::TimeDelta;
use serde::{Deserialize, Serialize};
use serde_json::{Value, json};
use std::collections::{BTreeMap, BTreeSet};

const SWEEP_EVERY: TimeDelta = TimeDelta::hours(1);
/// One profile that the server cannot serve must not block the rest, nor a broken server be asked for all.
const MOST_FAILED_CHORES: usize = 3;

#[derive(Debug, Default, Serialize, Deserialize)]
#[serde(default)]
struct Cursor {
    topics: Feed,
    comments: Feed,
    swept_at: Option<Time>,
    inbox_top: i64,
    /// Applications are to the whole server, and are shown in this one community.
    applications_in: Option<i64>,
    communities: BTreeMap<i64, Progress>,
}

#[derive(Debug, Default, Serialize, Deserialize)]
#[serde(default)]
struct Progress {
    /// Tells a community that was removed and added again between two polls.
    connected_at: Option<Time>,
    staff: BTreeSet<i64>,
    modlog: Option<Tops>,
    chores: Chores,
}

struct Poll<'a> {
    api: &'a Api,
    cursor: Cursor,
    communities: Vec<(Survey<'a>, Progress)>,
}

pub(super) async fn pull(api: &Api, pull: &Pull<'_>) -> Result<Pulled, Failure> {
    // It goes first because it is refused to a dead token, which the feeds would answer as if all were quiet.
    let counts = match api.get("/user/report_count", json!({})).await {
        Ok(answer) => answer.body,
        Err(error) => return Err(site::explain(api, error).await),
    };
    let mut poll = Poll::new(api, pull)?;
    let mut outcome = poll.read(&counts, pull.thorough).await;
    for (survey, progress) in &mut poll.communities {
        progress.chores.plan(survey, pull.thorough);
    }
    if outcome.is_ok() {
        outcome = poll.run_chores().await;
    }
    let Poll { mut cursor, communities, .. } = poll;
    let mut batches = BTreeMap::new();
    for (survey, progress) in communities {
        cursor.communities.insert(survey.community, Progress { staff: survey.staff.clone(), ..progress });
        batches.insert(survey.community.to_string(), survey.finish());
    }
    Ok(Pulled { cursor: json!(cursor), batches, interrupted: outcome.err().map(Failure::from) })
}

impl<'a> Poll<'a> {
    fn new(api: &'a Api, pull: &Pull<'a>) -> Result<Self> {
        let mut cursor = Cursor::deserialize(pull.cursor).unwrap_or_default();
        // The feeds move on without a community that is left out, so it starts afresh if it returns.
        let mut stored = std::mem::take(&mut cursor.communities);
        let mut communities = Vec::new();
        for watched in pull.communities {
            let id = number(&watched.remote)?;
            let same =
                |progress: &Progress| progress.connected_at.is_none_or(|at| at == watched.connected_at);
            let mut progress = stored.remove(&id).filter(same).unwrap_or_else(|| {
                cursor.topics.rewind(watched.connected_at);
                cursor.comments.rewind(watched.connected_at);
                cursor.swept_at = None;
                Progress::default()
            });
            progress.connected_at = Some(watched.connected_at);
            let mut survey =
                Survey::new(api, id, &watched.dossiers, Some((pull.known, watched.connected_at)));
            survey.staff.clone_from(&progress.staff);
            communities.push((survey, progress));
        }
        Ok(Self { api, cursor, communities })
    }

    async fn read(&mut self, counts: &Value, thorough: bool) -> Result<()> {
        let now = self.api.http.now();
        if thorough || self.cursor.swept_at.is_none_or(|at| (now - at).abs() >= SWEEP_EVERY) {
            self.read_staff().await?;
            self.cursor.topics.sweep();
            self.cursor.comments.sweep();
            self.cursor.swept_at = Some(now);
        }
        let reported = self.open_reports(counts).await?;
        let mut open = BTreeSet::new();
        for (survey, _) in &mut self.communities {
            open.extend(survey.see_reports(&reported).await);
        }
        for kind in Kind::BOTH {
            self.read_feed(kind).await?;
        }
        // After the feeds, because it explains the removals that they show.
        for (survey, progress) in &mut self.communities {
            let banned = survey.read_modlog(&mut progress.modlog).await?;
            progress.chores.waiting.extend(banned.into_iter().map(Chore::Author));
        }
        self.read_inbox().await?;
        self.read_applications().await?;
        for (survey, _) in &mut self.communities {
            for dossier in survey.dossiers() {
                despite_malformed(survey.read_closed_reports(dossier, &open).await)?;
            }
        }
        Ok(())
    }

    /// Also notices a community that the account no longer moderates, which the feeds leave out silently.
    async fn read_staff(&mut self) -> Result<()> {
        let admins = people::admins(self.api).await?;
        let mut lost = 0;
        for (survey, _) in &mut self.communities {
            let moderators = people::moderators(self.api, survey.community).await?;
            if !moderators.contains(&self.api.me) {
                lost += 1;
                set_aside(survey, "new posts and reports", "your account no longer moderates this community");
            }
            survey.staff = &moderators | &admins;
        }
        if lost > 0 && lost == self.communities.len() {
            let cause = "your account no longer moderates this community. Be appointed again, or disconnect";
            return Err(Failure::Refused(cause.into()).into());
        }
        Ok(())
    }

    async fn open_reports(&self, counts: &Value) -> Result<Vec<Value>> {
        // An admin's list would otherwise hold the reports of the whole server.
        let queries: Vec<Value> = match self.api.details.admin {
            true => self.communities.iter().map(|(survey, _)| reports::open_in(survey.community)).collect(),
            false => vec![json!({ "unresolved_only": true })],
        };
        let mut rows = Vec::new();
        for kind in Kind::BOTH.into_iter().filter(|kind| counts[format!("{}_reports", kind.word())] != 0) {
            for query in &queries {
                rows.extend(reports::list(self.api, kind, query.clone()).await?.rows);
            }
        }
        Ok(rows)
    }

    async fn read_feed(&mut self, kind: Kind) -> Result<()> {
        let feed = if kind == Kind::Topic { &mut self.cursor.topics } else { &mut self.cursor.comments };
        let mut rows = Vec::new();
        let caught_up = feed.read(self.api, kind, &mut rows).await;
        for (survey, _) in &mut self.communities {
            survey.see_rows(&rows).await;
            if matches!(caught_up, Ok(false)) {
                let cause =
                    "more than 5,000 arrived since the last sync, and only the newest 5,000 can be listed";
                set_aside(survey, &format!("older {}s", kind.word()), cause);
            }
        }
        caught_up.map(drop)
    }

    /// The moderator's inbox is opened only while somebody has a hold to appeal against.
    async fn read_inbox(&mut self) -> Result<()> {
        let dossiers = self.communities.iter().flat_map(|(survey, _)| survey.dossiers());
        let hidden = dossiers.filter(|dossier| dossier.posts.iter().any(inbox::is_appealable));
        let Some(since) = hidden.filter_map(|dossier| dossier.account.told_at).min() else { return Ok(()) };
        let senders =
            inbox::senders(self.api, &mut self.cursor.inbox_top, since - TimeDelta::days(1)).await?;
        for (survey, progress) in &mut self.communities {
            let held = senders.iter().filter(|person| survey.may_appeal(**person));
            progress.chores.waiting.extend(held.map(|person| Chore::Appeals(*person)));
        }
        Ok(())
    }

    async fn read_applications(&mut self) -> Result<()> {
        let shown_in = self.cursor.applications_in;
        let surveys = self.communities.iter_mut().map(|(survey, _)| survey);
        let survey = surveys.min_by_key(|survey| Some(survey.community) != shown_in);
        let Some(survey) = survey.filter(|_| self.api.details.admin) else { return Ok(()) };
        self.cursor.applications_in = Some(survey.community);
        match survey.read_applications().await {
            Err(error) if error.is("not_an_admin") => {
                set_aside(survey, "applications to join", "your account is no longer an admin");
                Ok(())
            }
            outcome => outcome,
        }
    }

    async fn run_chores(&mut self) -> Result<()> {
        let listed = self.communities.iter().enumerate();
        let chores: BTreeSet<(Chore, usize)> = listed
            .flat_map(|(i, (_, progress))| progress.chores.waiting.iter().map(move |c| (*c, i)))
            .collect();
        let mut failures = Vec::new();
        for (chore, i) in chores {
            let (survey, progress) = &mut self.communities[i];
            let outcome = progress.chores.run(chore, survey).await.map_err(|error| match error {
                Error::Malformed(part) => Failure::Refused(format!("its {part} cannot be read")),
                error => error.into(),
            });
            match outcome {
                Ok(()) => {}
                Err(Failure::Refused(cause)) => {
                    progress.chores.waiting.remove(&chore);
                    set_aside(survey, &chore.name(), &cause);
                }
                Err(failure @ Failure::Unsure(_)) if failures.len() < MOST_FAILED_CHORES => {
                    failures.push(failure)
                }
                Err(failure) => return Err(failure.into()),
            }
        }
        failures.pop().map_or(Ok(()), |failure| Err(Error::Failed(failure)))
    }
}

fn set_aside(survey: &mut Survey, item: &str, cause: &str) {
    survey.batch.set_aside.push(SetAside { item: item.into(), cause: cause.into(), url: None });
}
