//! A person's profile in one community: their other posts, their standing, and our estimate of a reputation.

use super::api::{Answer, Api, Error, Result, despite_malformed};
use super::dates::{arrival, has_stood};
use super::landmarks::STANDING;
use super::moderator;
use super::paging::Turn;
use super::rows::{Item, Person, Row};
use super::survey::{Survey, account_id};
use crate::Failure;
use anteroom_engine::model::{Followers, Post, PostId, Presence, Time};
use anteroom_engine::verdict::EDIT_WATCH;
use serde_json::{Value, json};
use std::cmp::Reverse;
use std::collections::BTreeSet;

const MOST_PAGES: usize = 10;
/// How many posts that a profile left out are looked up singly.
const MOST_LOOK_UPS: usize = 10;
/// How many of the staff are read for landmarks, besides the moderator.
const MOST_WITNESSES: usize = 2;

fn ids(list: &Value, key: &str) -> BTreeSet<i64> {
    list.as_array().into_iter().flatten().filter_map(|row| row[key]["id"].as_i64()).collect()
}

/// Deleted by its author, and recent enough to be watched. Undeleting it would change no date.
pub(super) fn may_return(post: &Post, now: Time) -> bool {
    post.presence == Presence::Withdrawn
        && !post.history
        && post.created_at.is_some_and(|at| now - at <= EDIT_WATCH)
}

pub(super) fn admins(site: &Answer) -> Result<BTreeSet<i64>> {
    Ok(ids(&site.part("/admins")?, "person"))
}

/// Empty for a community that is gone.
pub(super) async fn moderators(api: &Api, community: i64) -> Result<BTreeSet<i64>> {
    match api.get("/community", json!({ "id": community })).await {
        Ok(answer) => Ok(ids(&answer.part("/moderators")?, "moderator")),
        Err(error) if error.is_not_found() => Ok(BTreeSet::new()),
        Err(error) => Err(error),
    }
}

/// One page of a person's posts.
pub(super) struct Page {
    pub rows: Vec<Value>,
    /// `None` after the last.
    next: Option<Turn>,
}

/// `query` names the person, and perhaps a community. 0.19 sends their profile along.
async fn posts(api: &Api, query: &Value, turn: &Turn) -> Result<(Page, Answer)> {
    let (path, keys) =
        if api.is_v4() { ("/person/content", &["items"][..]) } else { ("/user", &["posts", "comments"][..]) };
    let mut query = query.clone();
    if !api.is_v4() {
        query["sort"] = "New".into();
    }
    let mut answer = api.page(path, &query, turn).await?;
    let lists = keys.iter().map(|key| answer.take_list(key)).collect::<Result<Vec<_>>>()?;
    let last = api.is_last(&answer, lists.iter().map(Vec::len).max().unwrap_or_default());
    Ok((Page { rows: lists.concat(), next: (!last).then(|| turn.after(&answer)) }, answer))
}

impl Survey<'_> {
    /// `None` for an account that was deleted or purged. The first page of posts is there if it came for nothing.
    async fn profile(&mut self, id: i64) -> Result<Option<(Person, Option<Page>)>> {
        let read = match self.api.is_v4() {
            true => self.api.get("/person", json!({ "person_id": id })).await.map(|answer| (None, answer)),
            false => self.posts_page(id, &Turn::default()).await.map(|(page, answer)| (Some(page), answer)),
        };
        let (page, answer) = match read {
            Err(error) if error.is_not_found() => return Ok(None),
            read => read?,
        };
        let person: Person = answer.part("/person_view/person")?;
        let moderates = ids(&answer.body["moderates"], "community").contains(&self.community);
        self.staff.extend((moderates || answer.body["person_view"]["is_admin"] == true).then_some(id));
        self.recall(Vec::new(), vec![id]).await;
        self.see_person(&person);
        let count = |name: &str| answer.body["person_view"]["counts"][name].as_u64();
        if let (Some(topics), Some(comments)) = (count("post_count"), count("comment_count")) {
            self.post_counts.insert(id, topics.saturating_add(comments));
        }
        Ok(Some((person, page)))
    }

    pub async fn posts_page(&self, id: i64, turn: &Turn) -> Result<(Page, Answer)> {
        posts(self.api, &json!({ "person_id": id, "community_id": self.community }), turn).await
    }

    /// Reads the account and its bans, and returns when a colleague's own ban began, if one is in force.
    pub async fn read_account(&mut self, id: i64) -> Result<Option<Time>> {
        match self.profile(id).await? {
            Some((person, _)) => self.read_bans(&person).await,
            None => Ok(None),
        }
    }

    /// Reads all that a case about this person needs. Unless `whole`, it stops at the first sign of standing.
    pub async fn read_person(&mut self, id: i64, whole: bool) -> Result<()> {
        let now = self.api.http.now();
        let set_aside = self.batch.set_aside.len();
        let Some((person, mut first)) = self.profile(id).await? else {
            let account = self.amend(id);
            (account.followers, account.dealings) = (Followers::Count(0), None);
            account.safeguards_read_at = Some(now);
            return self.look_up_unlisted(id, &[], false).await.map(drop);
        };
        let (mut rows, mut next) = (Vec::<Row>::new(), Some(Turn::default()));
        while let Some(turn) = next.as_ref().filter(|turn| turn.pages_read < MOST_PAGES) {
            let page = match first.take() {
                Some(page) => page,
                None => self.posts_page(id, turn).await?.0,
            };
            next = page.next;
            rows.extend(self.see_rows(&page.rows).await);
            if !whole && self.standing(id, &rows) == Some(true) {
                break;
            }
        }
        let complete = next.is_none();

        let was_sanctioned =
            self.account(id).is_some_and(|a| a.suspended_at_home || !a.sanctions().is_empty());
        let may_be_banned = person.banned || rows.first().is_none_or(|row| row.creator_banned_from_community);
        let cached = self.dossier(id).into_iter().flat_map(|dossier| &dossier.posts);
        let ever_hidden = cached.chain(self.posts_by(id)).any(|post| post.presence != Presence::Public);
        if was_sanctioned || may_be_banned || ever_hidden {
            self.read_record(&person).await?;
        } else {
            self.amend(id).sanctions = Some(Vec::new());
        }
        let mut filtered = self.api.details.may_hide_posts_by(&person, self.community);
        let censored = complete && self.look_up_unlisted(id, &rows, filtered).await?;
        let seen_all = complete && !censored && self.batch.set_aside.len() == set_aside;

        let dealings = match self.standing(id, &rows) {
            Some(true) => Some(true),
            _ if now - person.published < STANDING => Some(false),
            standing => {
                // A step is about to rely on it, and the settings may have changed since they were read.
                if standing.is_some() && seen_all && !filtered && self.watched.is_none() {
                    filtered =
                        moderator::refresh(self.api).await?.0.may_hide_posts_by(&person, self.community);
                }
                standing.filter(|_| seen_all && !filtered)
            }
        };
        let unseen = (censored && rows.is_empty()) || (filtered && dealings.is_none());
        let reputation = (!unseen).then(|| self.reputation(&rows));
        let account = self.amend(id);
        account.followers = Followers::Count(0);
        (account.dealings, account.reputation, account.safeguards_read_at) =
            (dealings, reputation, Some(now));
        Ok(())
    }

    /// Whether a public, unreported post of theirs has stood for a week, as far as `rows` and the cache go.
    fn standing(&self, id: i64, rows: &[Row]) -> Option<bool> {
        let now = self.api.http.now();
        let author = account_id(id);
        let known = self.dossier(id).into_iter().flat_map(|dossier| &dossier.reports);
        let reports = known.chain(&self.batch.reports).filter(|r| r.target == author && !r.resolved);
        let reported: BTreeSet<&PostId> = reports.flat_map(|report| &report.posts).collect();
        let dated_long_ago = rows.iter().filter(|row| now - row.content.state().published >= STANDING);
        let dated_long_ago: BTreeSet<PostId> = dated_long_ago.map(|row| row.content.id()).collect();
        let mut in_doubt = false;
        for post in self.posts_by(id) {
            let hidden_topic = self.topic_of(post).filter(|topic| topic.is_hidden());
            let in_own_hidden_topic = hidden_topic.is_some_and(|topic| topic.state.creator_id == id);
            if post.presence != Presence::Public || reported.contains(&post.id) || in_own_hidden_topic {
                continue;
            }
            if has_stood(post, now) && hidden_topic.is_none() && !post.private {
                return Some(true);
            }
            // A date that nothing refutes may be true, and it is not their doing that another's topic is gone.
            let came_lately = arrival(post).is_some_and(|arrival| now - arrival.after < STANDING);
            in_doubt |= dated_long_ago.contains(&post.id) && !came_lately;
        }
        (!in_doubt).then_some(false)
    }

    /// Each post starts with its author's own vote, which earns nothing until the post has stood.
    fn reputation(&self, rows: &[Row]) -> f64 {
        let now = self.api.http.now();
        let public = |row: &&Row| {
            !row.content.state().removed && !row.content.state().deleted && !row.content.topic.is_hidden()
        };
        let stood = |row: &Row| self.post(&row.content.id()).is_some_and(|post| has_stood(post, now));
        rows.iter()
            .filter(public)
            .fold(0.0, |sum, row| sum + f64::from(row.counts.score) - f64::from(!stood(row)))
    }

    /// The staff's own latest posts, in any community, date the ids that a busy or a wholly remote feed cannot.
    pub async fn find_landmarks(&mut self) -> Result<()> {
        let me = self.api.me;
        let others = self.staff.iter().copied().filter(|person| *person != me).take(MOST_WITNESSES);
        for person in others.chain([me]).collect::<Vec<_>>() {
            match posts(self.api, &json!({ "person_id": person }), &Turn::default()).await {
                Ok((page, _)) => page.rows.iter().for_each(|row| self.landmarks.learn(row)),
                Err(Error::Said { .. } | Error::Failed(Failure::Unsure(_))) => {}
                Err(error) => return Err(error),
            }
        }
        Ok(())
    }

    /// A profile leaves out deleted topics, and also whatever the moderator's own blocks and settings hide.
    /// Looking up the posts we expected tells the two apart. Returns whether anything is hidden from us.
    async fn look_up_unlisted(&mut self, id: i64, listed: &[Row], filtered: bool) -> Result<bool> {
        let listed: BTreeSet<PostId> = listed.iter().map(|row| row.content.id()).collect();
        let now = self.api.http.now();
        let mut unlisted = self.posts_by(id);
        unlisted.retain(|post| {
            !listed.contains(&post.id)
                && (post.presence == Presence::Public || (filtered && may_return(post, now)))
        });
        // The newest are the ones that are watched for edits.
        unlisted.sort_by_key(|post| Reverse(post.position()));
        let unlisted: Vec<PostId> = unlisted.into_iter().map(|post| post.id.clone()).collect();
        for post in unlisted.iter().take(MOST_LOOK_UPS) {
            despite_malformed(self.read_post(Item::parse(&post.0)?).await)?;
        }
        Ok(unlisted.iter().any(|post| self.presence(post) == Some(Presence::Public)))
    }
}
