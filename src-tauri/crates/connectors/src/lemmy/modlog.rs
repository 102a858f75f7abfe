//! The modlog: the only place that says who removed a post and why, lists held topics, lists a community's
//! bans, and shows a moderator the text of a removed comment.

use super::api::{Answer, Error, Result};
use super::locks::Lock;
use super::paging::{PAGE, Turn};
use super::rows::{Content, Item, Kind, Person, State, time_of};
use super::site_bans::SITE_MARKER;
use super::survey::Survey;
use super::v4::UNNAMED;
use crate::http::MAX_PAGES;
use anteroom_engine::messages::{ACTION_MARKER, HOLD_MARKER};
use anteroom_engine::model::{Presence, Time};
use serde::Deserialize;
use serde_json::{Value, json};
use std::cmp::Reverse;
use std::collections::BTreeMap;

/// How far back the first poll looks for holds that colleagues made.
const FIRST_PAGES: usize = 10;
const TOPICS: (&str, &str) = ("removed_posts", "mod_remove_post");
const COMMENTS: (&str, &str) = ("removed_comments", "mod_remove_comment");
pub(super) const BANS: (&str, &str) = ("banned_from_community", "mod_ban_from_community");
pub(super) const LOCKS: (&str, &str) = ("locked_posts", "mod_lock_post");
/// Lemmy's code, which we also give to a modlog that names nobody to us.
pub(super) const NOT_A_MODERATOR: &str = "not_a_moderator";

/// By list, the highest entry id that has been read. In 1.0, whose upgrade shuffles the ids, it is the latest date in
/// microseconds, and the highest counts for all the lists.
pub(super) type Tops = BTreeMap<String, i64>;

/// For 1.0.
pub(super) fn tops_at(read_to: Time) -> Tops {
    [(TOPICS.0.to_owned(), read_to.timestamp_micros())].into()
}

#[derive(Debug, Clone, Deserialize)]
pub(super) struct Entry {
    id: i64,
    pub mod_person_id: i64,
    pub reason: Option<String>,
    /// False for the entry that takes a removal, a ban or a lock back.
    #[serde(alias = "banned", alias = "locked")]
    pub removed: bool,
    pub expires: Option<Time>,
    pub when_: Time,
    /// It came with a ban or an unban.
    #[serde(default)]
    pub in_bulk: bool,
}

impl Entry {
    /// Sorts the newest first.
    pub fn age(&self) -> Reverse<(Time, i64)> {
        Reverse((self.when_, self.id))
    }

    fn is_marked(&self, marker: &str) -> bool {
        self.removed && self.reason.as_deref().is_some_and(|reason| reason.starts_with(marker))
    }

    /// Only holds are shared. A removal or ban through a colleague's Anteroom is still their own decision.
    pub fn is_action_by(&self, me: i64) -> bool {
        self.mod_person_id == me && self.is_marked(ACTION_MARKER)
    }

    /// Among a community's bans, it is only Lemmy's copy of a ban from the whole server that Anteroom made.
    pub fn is_of_a_site_ban(&self) -> bool {
        self.is_marked(ACTION_MARKER)
            && self.reason.as_deref().is_some_and(|reason| reason.ends_with(SITE_MARKER))
    }

    pub fn is_hold(&self) -> bool {
        self.is_marked(HOLD_MARKER)
    }
}

/// The post in it is the post as it is now.
#[derive(Deserialize)]
struct Removal {
    #[serde(rename = "mod_remove_comment", alias = "mod_remove_post")]
    entry: Entry,
    #[serde(flatten)]
    content: Content,
    /// A topic's entry does not describe its author.
    commenter: Option<Person>,
}

/// One post's entries, newest first.
struct Trail {
    content: Content,
    commenter: Option<Person>,
    entries: Vec<Entry>,
}

/// `entries` are newest first. With none, a removed post stays as it `was`.
pub(super) fn presence(content: &Content, entries: &[Entry], was: Option<Presence>, me: i64) -> Presence {
    match by_moderators(content.state(), entries, was, me) {
        presence if !content.state().deleted => presence,
        // A deleted topic can still be removed and restored. A deleted comment can be neither.
        Presence::Removed if content.item().kind == Kind::Topic => Presence::Removed,
        _ => Presence::Withdrawn,
    }
}

fn by_moderators(state: &State, entries: &[Entry], was: Option<Presence>, me: i64) -> Presence {
    let in_force: Vec<&Entry> = entries.iter().take_while(|entry| entry.removed).collect();
    match (in_force.first(), was) {
        _ if !state.removed => Presence::Public,
        (None, Some(ours @ (Presence::Held | Presence::Removed))) if entries.is_empty() => ours,
        // A ban that removes content writes no entries.
        (None, _) => Presence::RemovedByColleague,
        // Also when a hold landed on top of a colleague's removal.
        _ if in_force.iter().any(|entry| !entry.is_hold() && !entry.is_action_by(me)) => {
            Presence::RemovedByColleague
        }
        (Some(newest), _) if newest.is_hold() => Presence::Held,
        _ => Presence::Removed,
    }
}

impl Survey<'_> {
    /// How far along the modlog an entry is, as [`Tops`] count.
    fn position(&self, entry: &Value) -> Option<i64> {
        if self.api.is_v4() {
            time_of(&entry["when_"]).map(|at| at.timestamp_micros())
        } else {
            entry["id"].as_i64()
        }
    }

    /// 1.0 names moderators only to one who names their community, and whose token it could check just then. Without
    /// names our own actions would look like a colleague's.
    async fn modlog_page(&self, query: &Value, lists: &[(&str, &str)], turn: &Turn) -> Result<Answer> {
        if !self.api.is_v4() || query["type_"] == "ModBan" {
            return self.api.page("/modlog", query, turn).await;
        }
        let mut query = query.clone();
        query["community_id"] = self.community.into();
        for _ in 0..2 {
            let answer = self.api.page("/modlog", &query, turn).await?;
            if lists.iter().all(|(list, entry)| answer.body[list][0][entry]["mod_person_id"] != UNNAMED) {
                return Ok(answer);
            }
            self.api.check_token().await?;
        }
        Err(Error::Said { code: NOT_A_MODERATOR.into(), message: String::new() })
    }

    /// In 0.19 each list is paged on its own, so a page is the last when every list is short or has reached its top.
    pub async fn modlog<const N: usize>(
        &self,
        query: Value,
        lists: [(&str, &str); N],
        tops: &Tops,
        most: usize,
    ) -> Result<[Vec<Value>; N]> {
        let (mut found, mut turn) = ([(); N].map(|()| Vec::new()), Turn::default());
        let common_top = self.api.is_v4().then(|| tops.values().copied().max().unwrap_or_default());
        while turn.pages_read < most {
            let mut answer = self.modlog_page(&query, &lists, &turn).await?;
            turn = turn.after(&answer);
            let mut more = false;
            for ((list, entry), found) in lists.iter().zip(&mut found) {
                let top = common_top.or(tops.get(*list).copied()).unwrap_or_default();
                let mut rows = answer.take_list(list)?;
                rows.retain(|row| self.position(&row[entry]).is_none_or(|position| position > top));
                more |= rows.len() >= PAGE;
                found.extend(rows);
            }
            if let Some(top) = common_top {
                let oldest = time_of(&answer.body["oldest"]);
                more = answer.next_page().is_some() && oldest.is_none_or(|at| at.timestamp_micros() > top);
            }
            if !more {
                break;
            }
        }
        Ok(found)
    }

    async fn trails(&mut self, rows: &[Value]) -> Vec<Trail> {
        let mut removals: Vec<Removal> = self.parse(rows);
        removals.sort_by_key(|removal| removal.entry.age());
        let mut trails = BTreeMap::<Item, Trail>::new();
        for Removal { entry, content, commenter } in removals {
            let trail =
                trails.entry(content.item()).or_insert(Trail { content, commenter, entries: Vec::new() });
            trail.entries.push(entry);
        }
        self.recall_for(trails.values().map(|trail| &trail.content).collect(), Vec::new()).await;
        trails.into_values().collect()
    }

    fn see_trail(&mut self, trail: &Trail) {
        trail.commenter.iter().for_each(|person| self.see_person(person));
        self.see(&trail.content, &trail.entries);
        // The colleague's inbox is private, but their copy writes to whoever it holds first.
        let me = self.api.me;
        if let Some(hold) =
            trail.entries.iter().rfind(|entry| entry.is_hold()).filter(|e| e.mod_person_id != me)
        {
            let told_at = &mut self.amend(trail.content.state().creator_id).told_at;
            *told_at = Some(told_at.map_or(hold.when_, |known| known.min(hold.when_)));
        }
    }

    /// Reads what moderators did since `tops`, and returns the known people who were banned or unbanned.
    pub async fn read_modlog(&mut self, tops: &mut Option<Tops>) -> Result<Vec<i64>> {
        let lists = [TOPICS, COMMENTS, BANS, LOCKS];
        let most = if tops.is_some() { MAX_PAGES } else { FIRST_PAGES };
        let query = json!({ "community_id": self.community });
        let found = self.modlog(query, lists, &tops.clone().unwrap_or_default(), most).await?;
        let first_poll = tops.is_none();
        let tops = tops.get_or_insert_default();
        for ((list, entry), rows) in lists.iter().zip(&found) {
            let top = rows.iter().filter_map(|row| self.position(&row[entry])).max();
            tops.extend(top.map(|top| ((*list).to_owned(), top)));
        }
        let [topics, comments, bans, locks] = found;
        if self.api.is_v4() {
            self.listed.note(topics.iter().filter_map(|row| row["post"]["id"].as_i64()));
        }
        for trail in self.trails(&[topics, comments].concat()).await {
            if self.post(&trail.content.id()).is_some() || trail.entries.iter().any(Entry::is_hold) {
                self.see_trail(&trail);
            }
        }
        if first_poll {
            return Ok(Vec::new());
        }
        self.parse::<Lock>(&locks).into_iter().for_each(|lock| self.see_thread(lock.content.topic));
        let mut people: Vec<i64> =
            bans.iter().filter_map(|row| row["banned_person"]["id"].as_i64()).collect();
        self.recall(Vec::new(), people.clone()).await;
        people.retain(|person| self.account(*person).is_some());
        Ok(people)
    }

    /// Reads one post with its entries, and returns the newest.
    pub async fn read_post(&mut self, item: Item) -> Result<Option<Entry>> {
        let (kind, list) = match item.kind {
            Kind::Topic => ("ModRemovePost", TOPICS),
            Kind::Comment => ("ModRemoveComment", COMMENTS),
        };
        let [rows] = self.modlog(item.named_in(json!({ "type_": kind })), [list], &Tops::new(), 1).await?;
        let trails = self.whole_trails(&rows).await?;
        match trails.iter().find(|trail| trail.content.item() == item) {
            Some(trail) => {
                self.see_trail(trail);
                Ok(trail.entries.first().cloned())
            }
            None => self.look_up(item).await.map(|_| None),
        }
    }

    /// For a step, an entry that cannot be read might be a colleague's removal, so it cannot be passed over.
    async fn whole_trails(&mut self, rows: &[Value]) -> Result<Vec<Trail>> {
        let set_aside = self.batch.set_aside.len();
        let trails = self.trails(rows).await;
        if self.batch.set_aside.len() > set_aside { Err(Error::Malformed("modlog")) } else { Ok(trails) }
    }

    /// A person's removed posts, and the unparsed entries on their bans.
    async fn record(&mut self, person: i64) -> Result<(Vec<Trail>, Vec<Value>)> {
        let query = json!({ "community_id": self.community, "other_person_id": person });
        let [topics, comments, bans] =
            self.modlog(query, [TOPICS, COMMENTS, BANS], &Tops::new(), MAX_PAGES).await?;
        let mut trails = self.trails(&[topics, comments].concat()).await;
        trails.retain(|trail| trail.content.state().creator_id == person);
        Ok((trails, bans))
    }

    /// Reads a person's removed posts, with their current text, and their bans.
    pub async fn read_record(&mut self, person: &Person) -> Result<()> {
        let (trails, bans) = self.record(person.id).await?;
        let banned_at = self.see_bans(person, &bans).await?;
        for trail in trails {
            self.see_trail(&trail);
            self.yield_to_ban(trail.content.item(), trail.entries.first(), banned_at);
        }
        Ok(())
    }

    /// The first hold that any copy of Anteroom made on this person here.
    pub async fn first_hold(&mut self, person: i64) -> Result<Option<Entry>> {
        let entries = self.record(person).await?.0.into_iter().flat_map(|trail| trail.entries);
        Ok(entries.filter(Entry::is_hold).min_by_key(|hold| (hold.when_, hold.id)))
    }

    /// In 0.19 a ban can remove its target's posts without a trace, so a post that we hid before a colleague's ban is
    /// theirs while that ban lasts.
    pub fn yield_to_ban(&mut self, item: Item, newest: Option<&Entry>, banned_at: Option<Time>) {
        let ours = matches!(self.presence(&item.id()), Some(Presence::Held | Presence::Removed));
        if ours && newest.zip(banned_at).is_some_and(|(entry, banned_at)| banned_at >= entry.when_) {
            self.move_post(&item.id(), Presence::RemovedByColleague);
        }
    }
}
