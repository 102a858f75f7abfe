//! The modlog: the only place that says who removed a post and why, lists held topics, lists a community's
//! bans, and shows a moderator the text of a removed comment.

use super::api::{Error, PAGE, Result};
use super::bans::SITE_MARKER;
use super::rows::{Content, Item, Kind, Person, State};
use super::survey::Survey;
use crate::http::MAX_PAGES;
use anteroom_engine::messages::{ACTION_MARKER, HOLD_MARKER};
use anteroom_engine::model::{Presence, Sanction, SanctionKind, Time};
use serde::Deserialize;
use serde_json::{Value, json};
use std::collections::{BTreeMap, BTreeSet};

/// How far back the first poll looks for holds that colleagues made.
const FIRST_PAGES: usize = 10;
const TOPICS: (&str, &str) = ("removed_posts", "mod_remove_post");
const COMMENTS: (&str, &str) = ("removed_comments", "mod_remove_comment");
const BANS: (&str, &str) = ("banned_from_community", "mod_ban_from_community");
const LOCKS: (&str, &str) = ("locked_posts", "mod_lock_post");

/// By list, the highest entry id that has been read.
pub(super) type Tops = BTreeMap<String, i64>;

#[derive(Debug, Clone, Deserialize)]
pub(super) struct Entry {
    id: i64,
    pub mod_person_id: i64,
    reason: Option<String>,
    /// False for the entry that takes a removal, a ban or a lock back.
    #[serde(alias = "banned", alias = "locked")]
    pub removed: bool,
    pub expires: Option<Time>,
    pub when_: Time,
}

impl Entry {
    fn is_marked(&self, marker: &str) -> bool {
        self.removed && self.reason.as_deref().is_some_and(|reason| reason.starts_with(marker))
    }

    /// Only holds are shared. A removal or ban through a colleague's Anteroom is still their own decision.
    fn is_action_by(&self, me: i64) -> bool {
        self.mod_person_id == me && self.is_marked(ACTION_MARKER)
    }

    /// Among a community's bans, it is only Lemmy's copy of a ban from the whole server that Anteroom made.
    fn is_of_a_site_ban(&self) -> bool {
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

#[derive(Deserialize)]
struct Ban {
    #[serde(rename = "mod_ban_from_community", alias = "mod_ban")]
    entry: Entry,
    banned_person: Person,
    moderator: Option<Person>,
    community: Option<Community>,
}

#[derive(Deserialize)]
struct Community {
    id: i64,
    name: String,
    local: bool,
}

/// Newest first.
fn bans_of(person: i64, rows: &[Value]) -> Result<Vec<Ban>> {
    let bans = rows.iter().map(Ban::deserialize).collect::<Result<Vec<_>, _>>();
    let mut bans = bans.map_err(|_| Error::Malformed("list of bans"))?;
    bans.retain(|ban| ban.banned_person.id == person);
    bans.sort_by_key(|ban| std::cmp::Reverse(ban.entry.id));
    Ok(bans)
}

impl Ban {
    /// A ban that runs out leaves no entry.
    fn is_in_force(&self, now: Time) -> bool {
        self.entry.removed && self.entry.expires.is_none_or(|end| end > now)
    }
}

#[derive(Deserialize)]
struct Lock {
    #[serde(rename = "mod_lock_post")]
    entry: Entry,
    #[serde(flatten)]
    content: Content,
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
    /// Each list is paged on its own, so a page is the last when every list is short or has reached its top.
    async fn modlog<const N: usize>(
        &self,
        query: Value,
        lists: [(&str, &str); N],
        tops: &Tops,
        most: usize,
    ) -> Result<[Vec<Value>; N]> {
        let mut found = [(); N].map(|()| Vec::new());
        for page in 1..=most {
            let mut answer = self.api.page("/modlog", &query, page).await?;
            let mut more = false;
            for ((list, entry), found) in lists.iter().zip(&mut found) {
                let top = tops.get(*list).copied().unwrap_or_default();
                let mut rows = answer.take_list(list)?;
                rows.retain(|row| row[entry]["id"].as_i64().is_none_or(|id| id > top));
                more |= rows.len() >= PAGE;
                found.extend(rows);
            }
            if !more {
                break;
            }
        }
        Ok(found)
    }

    async fn trails(&mut self, rows: &[Value]) -> Vec<Trail> {
        let mut removals: Vec<Removal> = self.parse(rows);
        removals.sort_by_key(|removal| std::cmp::Reverse(removal.entry.id));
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
            let top = rows.iter().filter_map(|row| row[entry]["id"].as_i64()).max();
            tops.extend(top.map(|top| ((*list).to_owned(), top)));
        }
        let [topics, comments, bans, locks] = found;
        for trail in self.trails(&[topics, comments].concat()).await {
            if self.post(&trail.content.id()).is_some() || trail.entries.iter().any(Entry::is_hold) {
                self.see_trail(&trail);
            }
        }
        if first_poll {
            return Ok(Vec::new());
        }
        self.parse::<Lock>(&locks).into_iter().for_each(|lock| self.see_thread(lock.content.topic));
        let mut people: Vec<i64> = self.parse::<Ban>(&bans).iter().map(|ban| ban.banned_person.id).collect();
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

    /// Reads a person's bans alone, and returns when a colleague's own began, if one is in force.
    pub async fn read_bans(&mut self, person: &Person) -> Result<Option<Time>> {
        let query = json!({
            "type_": "ModBanFromCommunity", "community_id": self.community, "other_person_id": person.id,
        });
        let [bans] = self.modlog(query, [BANS], &Tops::new(), 1).await?;
        self.see_bans(person, &bans).await
    }

    /// The bans in force that this server's own communities have made of a person, with each one's name.
    pub async fn bans_by_communities(&self, person: i64) -> Result<Vec<(String, Entry)>> {
        let query = json!({ "type_": "ModBanFromCommunity", "other_person_id": person });
        let [rows] = self.modlog(query, [BANS], &Tops::new(), MAX_PAGES).await?;
        let mut seen = BTreeSet::new();
        let bans = bans_of(person, &rows)?.into_iter().filter(|ban| !ban.entry.is_of_a_site_ban());
        let newest =
            bans.filter(|ban| ban.community.as_ref().is_some_and(|it| it.local && seen.insert(it.id)));
        let in_force = newest.filter(|ban| ban.is_in_force(self.api.http.now()));
        Ok(in_force.filter_map(|ban| Some((ban.community?.name, ban.entry))).collect())
    }

    /// The topic as it is now, and its locks and unlocks, newest first. `None` if it is gone.
    pub async fn read_locks(&mut self, item: Item) -> Result<Option<(Content, Vec<Entry>)>> {
        let query = item.named_in(json!({ "type_": "ModLockPost" }));
        let [rows] = self.modlog(query, [LOCKS], &Tops::new(), 1).await?;
        let locks = rows.iter().map(Lock::deserialize).collect::<Result<Vec<_>, _>>();
        let mut locks = locks.map_err(|_| Error::Malformed("modlog"))?;
        locks.retain(|lock| lock.content.item() == item);
        locks.sort_by_key(|lock| std::cmp::Reverse(lock.entry.id));
        let content = match locks.first() {
            Some(lock) => Some(lock.content.clone()),
            None => {
                let row = self.api.item(item).await?.map(Content::deserialize).transpose();
                row.map_err(|_| Error::Malformed(item.kind.word()))?
            }
        };
        Ok(content.map(|content| (content, locks.into_iter().map(|lock| lock.entry).collect())))
    }

    async fn see_bans(&mut self, person: &Person, rows: &[Value]) -> Result<Option<Time>> {
        let now = self.api.http.now();
        let mut sanctions = Vec::new();
        let mut by_colleague = None;
        let mut at_home = false;
        let newest = bans_of(person.id, rows)?.into_iter().find(|ban| !ban.entry.is_of_a_site_ban());
        if let Some(Ban { entry, .. }) = newest.filter(|ban| ban.is_in_force(now)) {
            let ours = entry.is_action_by(self.api.me);
            sanctions.push(Sanction { kind: SanctionKind::Ban, until: entry.expires, ours });
            by_colleague = (!ours).then_some(entry.when_);
        }
        if person.banned && person.ban_expires.is_none_or(|end| end > now) {
            // Bans from the whole server are listed only when no community is named.
            let query = json!({ "type_": "ModBan", "other_person_id": person.id });
            let [rows] = self.modlog(query, [("banned", "mod_ban")], &Tops::new(), 1).await?;
            let ban = bans_of(person.id, &rows)?.into_iter().next().filter(|ban| ban.entry.removed);
            let ours = ban.as_ref().is_some_and(|ban| ban.entry.is_action_by(self.api.me));
            let admin = ban.as_ref().and_then(|ban| ban.moderator.as_ref());
            at_home = !person.local && admin.is_some_and(|admin| admin.instance_id == person.instance_id);
            if !at_home {
                sanctions.push(Sanction { kind: SanctionKind::Suspend, until: person.ban_expires, ours });
            }
            by_colleague = by_colleague.max((!ours).then(|| ban.map_or(now, |ban| ban.entry.when_)));
        }
        let account = self.amend(person.id);
        (account.sanctions, account.suspended_at_home) = (Some(sanctions), at_home);
        Ok(by_colleague)
    }

    /// A ban can remove its target's posts without a trace, so a post that we hid before a colleague's ban is
    /// theirs while that ban lasts.
    pub fn yield_to_ban(&mut self, item: Item, newest: Option<&Entry>, banned_at: Option<Time>) {
        let ours = matches!(self.presence(&item.id()), Some(Presence::Held | Presence::Removed));
        if ours && newest.zip(banned_at).is_some_and(|(entry, banned_at)| banned_at >= entry.when_) {
            self.move_post(&item.id(), Presence::RemovedByColleague);
        }
    }
}
