//! A person's profile in one community: their other posts, their standing, and our estimate of a reputation.

use super::api::{Answer, Api, PAGE, Result, despite_malformed};
use super::rows::{Item, Person, Row};
use super::survey::{Survey, account_id};
use anteroom_engine::model::{Followers, Post, PostId, Presence, Time};
use chrono::TimeDelta;
use serde_json::{Value, json};
use std::collections::BTreeSet;

/// How long a post must have stood for its author to have standing.
const STANDING: TimeDelta = TimeDelta::days(7);
const MOST_PAGES: usize = 10;
/// How many posts that a profile left out are looked up singly.
const MOST_LOOK_UPS: usize = 10;

fn ids(list: &Value, key: &str) -> BTreeSet<i64> {
    list.as_array().into_iter().flatten().filter_map(|row| row[key]["id"].as_i64()).collect()
}

pub(super) fn has_stood(post: &Post, now: Time) -> bool {
    post.created_at.is_some_and(|at| now - at >= STANDING)
}

pub(super) async fn admins(api: &Api) -> Result<BTreeSet<i64>> {
    Ok(ids(&api.get("/site", json!({})).await?.part("/admins")?, "person"))
}

/// Empty for a community that is gone.
pub(super) async fn moderators(api: &Api, community: i64) -> Result<BTreeSet<i64>> {
    match api.get("/community", json!({ "id": community })).await {
        Ok(answer) => Ok(ids(&answer.part("/moderators")?, "moderator")),
        Err(error) if error.is_not_found() => Ok(BTreeSet::new()),
        Err(error) => Err(error),
    }
}

impl Survey<'_> {
    /// `None` for an account that was deleted or purged.
    async fn profile(&mut self, id: i64, page: usize) -> Result<Option<(Person, Answer)>> {
        let query = json!({ "person_id": id, "community_id": self.community, "sort": "New" });
        let answer = match self.api.page("/user", &query, page).await {
            Err(error) if error.is_not_found() => return Ok(None),
            answer => answer?,
        };
        let person: Person = answer.part("/person_view/person")?;
        let moderates = ids(&answer.body["moderates"], "community").contains(&self.community);
        self.staff.extend((moderates || answer.body["person_view"]["is_admin"] == true).then_some(id));
        self.recall(Vec::new(), vec![id]).await;
        self.see_person(&person);
        Ok(Some((person, answer)))
    }

    /// Reads the account and its bans, and returns when a colleague's own ban began, if one is in force.
    pub async fn read_account(&mut self, id: i64) -> Result<Option<Time>> {
        match self.profile(id, 1).await? {
            Some((person, _)) => self.read_bans(&person).await,
            None => Ok(None),
        }
    }

    /// Reads all that a case about this person needs. Unless `whole`, it stops at the first sign of standing.
    pub async fn read_person(&mut self, id: i64, whole: bool) -> Result<()> {
        let now = self.api.http.now();
        let set_aside = self.batch.set_aside.len();
        let mut rows: Vec<Row> = Vec::new();
        let mut found = None;
        let mut complete = false;
        for page in 1..=MOST_PAGES {
            let Some((person, mut answer)) = self.profile(id, page).await? else { break };
            found = Some(person);
            let lists = [answer.take_list("posts")?, answer.take_list("comments")?];
            complete = lists.iter().all(|list| list.len() < PAGE);
            rows.extend(self.see_rows(&lists.concat()).await);
            if complete || (!whole && self.has_standing(id)) {
                break;
            }
        }
        let Some(person) = found else {
            let account = self.amend(id);
            (account.followers, account.dealings) = (Followers::Count(0), None);
            account.safeguards_read_at = Some(now);
            return self.look_up_unlisted(id, &[]).await.map(drop);
        };

        let was_sanctioned =
            self.account(id).is_some_and(|a| a.suspended_at_home || !a.sanctions().is_empty());
        let may_be_banned = person.banned || rows.first().is_none_or(|row| row.creator_banned_from_community);
        if was_sanctioned || may_be_banned || self.posts_by(id).iter().any(|p| p.presence != Presence::Public)
        {
            self.read_record(&person).await?;
        } else {
            self.amend(id).sanctions = Some(Vec::new());
        }
        let censored = complete && self.look_up_unlisted(id, &rows).await?;
        let filtered = censored || self.api.details.hides_nsfw;
        let seen_all = complete && !filtered && self.batch.set_aside.len() == set_aside;

        let standing = self.has_standing(id);
        let account = self.amend(id);
        account.followers = Followers::Count(0);
        account.dealings = (standing || seen_all || now - person.published < STANDING).then_some(standing);
        account.safeguards_read_at = Some(now);
        account.reputation = (!(censored && rows.is_empty())).then(|| reputation(&rows, now));
        Ok(())
    }

    fn has_standing(&self, id: i64) -> bool {
        let now = self.api.http.now();
        let author = account_id(id);
        let known = self.dossier(id).into_iter().flat_map(|dossier| &dossier.reports);
        let reports = known.chain(&self.batch.reports).filter(|r| r.target == author && !r.resolved);
        let reported: BTreeSet<&PostId> = reports.flat_map(|report| &report.posts).collect();
        let mut old = self.posts_by(id).into_iter().filter(|post| has_stood(post, now));
        old.any(|post| post.presence == Presence::Public && !reported.contains(&post.id))
    }

    /// A profile leaves out deleted topics, and also whatever the moderator's own blocks and settings hide.
    /// Looking up the posts we expected tells the two apart. Returns whether anything is hidden from us.
    async fn look_up_unlisted(&mut self, id: i64, listed: &[Row]) -> Result<bool> {
        let listed: BTreeSet<PostId> = listed.iter().map(|row| row.content.id()).collect();
        let public = self.posts_by(id).into_iter().filter(|post| post.presence == Presence::Public);
        let unlisted: Vec<PostId> =
            public.map(|post| post.id.clone()).filter(|id| !listed.contains(id)).collect();
        for post in unlisted.iter().take(MOST_LOOK_UPS) {
            despite_malformed(self.read_post(Item::parse(&post.0)?).await)?;
        }
        Ok(unlisted.iter().any(|post| self.presence(post) == Some(Presence::Public)))
    }
}

/// Each post starts with its author's own vote, which earns nothing until the post has stood.
fn reputation(rows: &[Row], now: Time) -> f64 {
    let standing = rows.iter().filter(|row| !row.content.state().removed && !row.content.state().deleted);
    let points =
        |row: &Row| f64::from(row.counts.score) - f64::from(now - row.content.state().published < STANDING);
    standing.map(points).fold(0.0, |sum, points| sum + points)
}
