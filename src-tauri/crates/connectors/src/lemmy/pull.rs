//! One poll for all of an account's communities. The feeds, the reports and the inbox are read once and sorted
//! by community; only the modlog is read for each.

use super::api::{Api, Error, MOVED, Result, despite_malformed};
use super::chores::Chore;
use super::cursor::{Cursor, Progress};
use super::feed::Reach;
use super::listed::Listed;
use super::modlog::NOT_A_MODERATOR;
use super::rows::Kind;
use super::survey::Survey;
use super::{inbox, moderator, people, reports};
use crate::bookkeeping::{Borne, Cached, Mishaps};
use crate::{Failure, Pull, Pulled};
use anteroom_engine::model::SetAside;
use chrono::TimeDelta;
use serde::Deserialize;
use serde_json::{Value, json};
use std::collections::{BTreeMap, BTreeSet};

const SWEEP_EVERY: TimeDelta = TimeDelta::hours(1);

struct Poll<'a> {
    api: &'a Api,
    cursor: Cursor,
    communities: Vec<(Survey<'a>, Progress)>,
    /// The end of a reading of the topics' feed, if this poll got there.
    topics_read: Option<(Vec<Value>, Reach)>,
}

pub(super) async fn pull(stored: &Api, pull: &Pull<'_>) -> Result<Pulled, Failure> {
    // It goes first because it is refused to a dead token, which the feeds would answer as if all were quiet.
    let counts = async |api: &Api| api.get("/user/report_count", json!({})).await.map(|answer| answer.body);
    let (mut api, counts) = match counts(stored).await {
        Err(error) if error.is(MOVED) => {
            let api = stored.on(stored.details.wire.other());
            let counts = counts(&api).await?;
            (api, counts)
        }
        counts => (stored.clone(), counts?),
    };
    let mut cursor = Cursor::deserialize(pull.cursor).unwrap_or_default();
    cursor.follow(api.details.wire);
    let mut progress = cursor.take_progress(pull.communities, &api.details)?;
    let now = api.http.now();
    let hourly = cursor.swept_at.is_none_or(|at| (now - at).abs() >= SWEEP_EVERY);
    let mut admins = None;
    if hourly || pull.thorough {
        let (details, site) = moderator::refresh(&api).await?;
        admins = Some(people::admins(&site)?);
        if details.filters.unblocks_some_of(&api.details.filters) {
            cursor.inbox_top = 0;
        }
        if details.filters.bots != api.details.filters.bots {
            progress.iter_mut().for_each(|(_, progress)| progress.listed = Listed::default());
        }
        *api.changed_details() = Some(details.clone()).filter(|details| *details != stored.details);
        api.details = details;
    }
    let mut poll = Poll::new(&api, pull, cursor, progress);
    let mut outcome = poll.read(&counts, admins, hourly).await;
    for (survey, progress) in &mut poll.communities {
        progress.chores.plan(survey, pull.thorough);
    }
    if outcome.is_ok() {
        outcome = poll.run_chores().await;
    }
    let Poll { mut cursor, communities, topics_read, .. } = poll;
    let mut batches = BTreeMap::new();
    let read_to = [cursor.topics.read_to, cursor.comments.read_to];
    for ((survey, progress), watched) in communities.into_iter().zip(pull.communities) {
        let mut landmarks = survey.landmarks.clone();
        landmarks.end_poll(read_to, watched.connected_at, api.http.now());
        let mut listed = survey.listed.clone();
        if api.is_v4() {
            topics_read
                .iter()
                .for_each(|(rows, reach)| listed.extend_over(rows, reach, cursor.topics.read_to));
            listed.note(survey.topics_seen());
        }
        let progress =
            Progress { staff: survey.staff.clone(), landmarks: Some(landmarks), listed, ..progress };
        cursor.communities.insert(survey.community, progress);
        batches.insert(survey.community.to_string(), survey.finish());
    }
    Ok(Pulled { cursor: json!(cursor), batches, interrupted: outcome.err().map(Failure::from) })
}

impl<'a> Poll<'a> {
    fn new(api: &'a Api, pull: &Pull<'a>, cursor: Cursor, progress: Vec<(i64, Progress)>) -> Self {
        let communities = progress.into_iter().zip(pull.communities).map(|((id, mut progress), watched)| {
            let mut survey = Survey::new(api, id, Cached::for_pull(pull.known, watched), Some(watched));
            survey.staff.clone_from(&progress.staff);
            survey.landmarks = progress.landmarks.take().unwrap_or_default();
            survey.listed = std::mem::take(&mut progress.listed);
            (survey, progress)
        });
        Self { api, cursor, communities: communities.collect(), topics_read: None }
    }

    /// `admins` are given when it is time to read what is read less often.
    async fn read(&mut self, counts: &Value, admins: Option<BTreeSet<i64>>, hourly: bool) -> Result<()> {
        let sweeps = admins.is_some();
        if let Some(admins) = admins {
            self.read_staff(&admins).await?;
            self.cursor.topics.sweep(hourly);
            self.cursor.comments.sweep(hourly);
        }
        if hourly {
            self.cursor.servers.forget_unknown();
            self.cursor.swept_at = Some(self.api.http.now());
        }
        for (survey, progress) in self.communities.iter_mut().filter(|(_, progress)| !progress.staff_dated) {
            survey.find_landmarks().await?;
            progress.staff_dated = true;
        }
        let reported = self.open_reports(counts).await?;
        let mut open = BTreeSet::new();
        for (survey, _) in &mut self.communities {
            open.extend(survey.see_reports(&reported).await);
        }
        self.topics_read = Some(self.read_feed(Kind::Topic).await?);
        self.read_feed(Kind::Comment).await?;
        let topics = self.topics_read.as_ref().map_or(&[][..], |(rows, _)| rows);
        for (survey, progress) in &mut self.communities {
            progress.chores.count_comments(survey, topics);
            if sweeps {
                note_hidden_comments(survey, topics);
            }
        }
        // After the feeds, because it explains the removals that they show.
        for (survey, progress) in &mut self.communities {
            let banned = match survey.read_modlog(&mut progress.modlog).await {
                // The sweep tells the moderator, and their other communities go on.
                Err(error) if error.is(NOT_A_MODERATOR) => Vec::new(),
                banned => banned?,
            };
            progress.chores.waiting.extend(banned.into_iter().map(Chore::Author));
        }
        self.read_servers().await?;
        self.read_inbox().await?;
        self.read_admins_queues(counts).await?;
        for (survey, _) in &mut self.communities {
            for dossier in survey.dossiers() {
                despite_malformed(survey.read_closed_reports(dossier, &open).await)?;
            }
        }
        Ok(())
    }

    /// Also notices a community that the account no longer moderates, which the feeds leave out silently.
    async fn read_staff(&mut self, admins: &BTreeSet<i64>) -> Result<()> {
        let mut lost = 0;
        for (survey, _) in &mut self.communities {
            let moderators = people::moderators(self.api, survey.community).await?;
            if !moderators.contains(&self.api.me) {
                lost += 1;
                set_aside(survey, "new posts and reports", "your account no longer moderates this community");
            }
            survey.staff = &moderators | admins;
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

    async fn read_feed(&mut self, kind: Kind) -> Result<(Vec<Value>, Reach)> {
        let feed = if kind == Kind::Topic { &mut self.cursor.topics } else { &mut self.cursor.comments };
        let mut rows = Vec::new();
        let reach = feed.read(self.api, kind, &mut rows).await;
        for (survey, _) in &mut self.communities {
            survey.see_rows(&rows).await;
            let Ok(Reach { caught_up, pages_ahead, .. }) = reach else { continue };
            if pages_ahead > 0 {
                let cause = "another server has sent a great many, and Lemmy lists them first even once \
                             they are removed. Each 50 cost every sync a call, and 5,000 would hide all that \
                             is new. Ask an admin to purge them";
                set_aside(survey, &format!("{}s dated in the future", kind.word()), cause);
            }
            if !caught_up {
                let cause =
                    "more than 5,000 arrived since the last sync, and only the newest 5,000 can be listed";
                set_aside(survey, &format!("older {}s", kind.word()), cause);
            }
        }
        reach.map(|reach| (rows, reach))
    }

    /// Of the people who could be told of a hold, finds those whose server would drop the message.
    async fn read_servers(&mut self) -> Result<()> {
        for (survey, _) in &mut self.communities {
            let elsewhere = survey.people.values().filter(|person| !person.local && !person.is_on_a_forum());
            let gated =
                elsewhere.filter(|person| survey.posts_by(person.id).iter().any(|post| !post.history));
            let instances = gated.map(|person| person.instance_id).collect();
            survey.unreachable = self.cursor.servers.unreachable(self.api, instances).await?;
        }
        Ok(())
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

    /// Applications and reports on private messages, which are the whole server's.
    async fn read_admins_queues(&mut self, counts: &Value) -> Result<()> {
        let shown_in = self.cursor.applications_in;
        let surveys = self.communities.iter_mut().map(|(survey, _)| survey);
        let survey = surveys.min_by_key(|survey| Some(survey.community) != shown_in);
        let Some(survey) = survey.filter(|_| self.api.details.admin) else { return Ok(()) };
        self.cursor.applications_in = Some(survey.community);
        let read = async {
            survey.read_applications().await?;
            survey
                .read_message_reports(counts["private_message_reports"].as_i64().is_some_and(|open| open > 0))
                .await
        };
        match read.await {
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
        let mut mishaps = Mishaps::default();
        for (chore, i) in chores {
            let (survey, progress) = &mut self.communities[i];
            let outcome = progress.chores.run(chore, survey).await.map_err(|error| match error {
                Error::Malformed(part) => Failure::Refused(format!("its {part} cannot be read")),
                error => error.into(),
            });
            match mishaps.bear(chore.name(), outcome)? {
                Borne::Read(()) | Borne::Later => {}
                Borne::Refused(set_aside) => {
                    progress.chores.waiting.remove(&chore);
                    survey.batch.set_aside.push(set_aside);
                }
            }
        }
        mishaps.last().map_or(Ok(()), |failure| Err(failure.into()))
    }
}

/// In 1.0 the moderator's own settings filter even the moderator's feed of comments.
fn note_hidden_comments(survey: &mut Survey, topics: &[Value]) {
    let (api, community) = (survey.api, survey.community);
    let is_nsfw = |row: &Value| row["post"]["nsfw"] == true || row["community"]["nsfw"] == true;
    let any_nsfw = topics.iter().any(|row| row["community"]["id"] == community && is_nsfw(row));
    if api.is_v4() && api.details.filters.languages {
        let cause = "your Lemmy settings show only some languages, so the rest meet no rule. Choose them all";
        set_aside(survey, "comments in other languages", cause);
    }
    if api.is_v4() && api.details.hides_nsfw && any_nsfw {
        let cause = "your Lemmy settings hide NSFW content, so they meet no rule. Switch it on there";
        set_aside(survey, "comments under NSFW topics", cause);
    }
}

fn set_aside(survey: &mut Survey, item: &str, cause: &str) {
    survey.batch.set_aside.push(SetAside { item: item.into(), cause: cause.into(), url: None });
}
