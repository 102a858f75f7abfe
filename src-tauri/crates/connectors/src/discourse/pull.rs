//! One pull: new posts and the review queue first, then whatever the call budget still allows.

use super::api::Forum;
use super::cursor::{Cursor, Gap, Pass};
use super::facts::{Facts, account_id, post_id, queued_id};
use super::presence::{ITEM, RESTORED, is_set, number};
use super::queue::{self, Kind};
use super::shapes::User;
use crate::http::MAX_PAGES;
use crate::{Failure, Pull, Pulled, Watched};
use anteroom_engine::model::{Batch, Dossier, Time};
use serde::Deserialize;
use serde_json::{Value, json};
use std::collections::{BTreeMap, BTreeSet};

pub(super) const MINUTE: i64 = 60;
pub(super) const HOUR: i64 = 60 * MINUTE;
const POSTS_EVERY: i64 = 2 * MINUTE;
const QUEUE_EVERY: i64 = 5 * MINUTE;
const PASS_EVERY: i64 = HOUR;
/// A long queue is read through less often, so that it costs at most 240 calls a day.
const PASS_EVERY_PER_PAGE: i64 = 6 * MINUTE;
/// A poll that comes a little early still counts.
const SLACK: i64 = 15;
const HISTORY_PAGES: u32 = 10;
/// Ids can become visible out of order.
const LOOK_BELOW: i64 = 10;
const CARDS_PER_CALL: usize = 50;
/// One record that the forum cannot serve must not block the rest, nor a broken forum be asked for all.
const MOST_SKIPPED: usize = 3;

pub(super) struct Round<'a> {
    pub forum: &'a Forum,
    pub pull: &'a Pull<'a>,
    pub watched: &'a Watched,
    pub cursor: Cursor,
    pub facts: Facts<'a>,
    pub now: Time,
    /// Every pace is stretched by this as the day's calls run low.
    slowdown: i64,
    /// The entries of [`Cursor::read_at`] that still matter.
    pub relevant: BTreeSet<String>,
    /// The ids that the cache was asked about.
    looked_up: BTreeSet<String>,
    /// What the forum failed to serve. It stays owed, and is not asked for again in this pull.
    pub skipped: BTreeMap<String, Failure>,
    /// The oldest post that the list of new ones has shown. The queue brings in far older ones.
    listed_back_to: Option<Time>,
}

pub(super) async fn pull(forum: &Forum, pull: &Pull<'_>) -> Result<Pulled, Failure> {
    let Some(watched) = pull.communities.first() else {
        return Ok(Pulled { cursor: pull.cursor.clone(), ..Pulled::default() });
    };
    let forum = &Forum { http: forum.http.polling(), ..forum.clone() };
    let now = forum.http.now();
    let mut round = Round {
        forum,
        pull,
        watched,
        cursor: Cursor::deserialize(pull.cursor).unwrap_or_default(),
        facts: Facts::new(forum, &watched.dossiers, Some(watched.connected_at)),
        now,
        slowdown: match forum.http.budget().share_used(now) {
            ..0.75 => 1,
            ..0.85 => 2,
            _ => 4,
        },
        relevant: BTreeSet::new(),
        looked_up: BTreeSet::new(),
        skipped: BTreeMap::new(),
        listed_back_to: None,
    };
    let interrupted = round.run().await.err();
    let skipped = round.skipped.pop_first().map(|(_, failure)| failure);
    let (cursor, batch) = round.finish(interrupted.is_none()).await;
    let interrupted = interrupted.or(skipped);
    Ok(Pulled { cursor: json!(cursor), batches: [(watched.remote.clone(), batch)].into(), interrupted })
}

/// The review items that an account's case rests on.
pub(super) fn open_items(dossier: &Dossier) -> impl Iterator<Item = i64> {
    let posts =
        dossier.posts.iter().filter(|post| post.presence.is_waiting() && !is_set(&post.handles, RESTORED));
    let handles = (posts.map(|post| &post.handles))
        .chain(dossier.open_reports().map(|report| &report.handles))
        .chain(dossier.account.awaits_admission().then_some(&dossier.account.handles));
    handles.filter_map(|handles| number(handles, ITEM))
}

impl Round<'_> {
    async fn run(&mut self) -> Result<(), Failure> {
        if self.pull.thorough {
            self.cursor.sweep.get_or_insert_default();
        }
        if self.is_due("posts", POSTS_EVERY) || self.pull.thorough {
            self.read_newest_posts().await?;
        }
        if self.is_due("queue", QUEUE_EVERY) || self.pull.thorough {
            self.read_newest_items().await?;
        }
        self.read_ages().await?;
        for _ in 0..MAX_PAGES {
            let Some(gap) = self.cursor.gaps.last().copied() else { break };
            let left = self.read_gap(gap).await?;
            self.cursor.gaps.pop();
            self.cursor.gaps.extend(left);
            self.read_ages().await?;
        }
        self.read_rest_of_queue().await?;
        self.settle().await?;
        self.read_mail().await?;
        self.follow_up().await?;
        while let Some(gap) = self.cursor.history {
            self.cursor.history = self.read_gap(gap).await?;
            let oldest = self.listed_back_to;
            self.cursor.history_pages += u32::from(oldest.is_none_or(|at| at <= self.watched.connected_at));
            self.cursor.history.take_if(|_| self.cursor.history_pages >= HISTORY_PAGES);
            self.read_ages().await?;
        }
        self.settle().await
    }

    /// Whether the pace has come round. A time in the future means that the clock was set back.
    pub fn is_due(&mut self, what: &str, every: i64) -> bool {
        self.relevant.insert(what.to_owned());
        let since = self.cursor.read_at.get(what).map(|at| self.now.timestamp() - at);
        since.is_none_or(|since| since < 0 || since + SLACK >= every.saturating_mul(self.slowdown))
    }

    /// `None` if the forum failed on this one thing, and the pull can go on without it.
    pub fn unless_broken<T>(&mut self, what: String, read: Result<T, Failure>) -> Result<Option<T>, Failure> {
        match read {
            Err(failure @ Failure::Unsure(_)) if self.skipped.len() < MOST_SKIPPED => {
                self.skipped.insert(what, failure);
                Ok(None)
            }
            read => read.map(Some),
        }
    }

    fn unskipped(&self, kind: &str, owed: &BTreeSet<i64>) -> Vec<i64> {
        owed.iter().copied().filter(|id| !self.skipped.contains_key(&format!("{kind} {id}"))).collect()
    }

    /// Whether a thorough pull has yet to cover it.
    pub fn is_unswept(&self, what: &str) -> bool {
        self.cursor.sweep.as_ref().is_some_and(|swept| !swept.contains(what))
    }

    pub fn mark_read(&mut self, what: &str) {
        self.cursor.read_at.insert(what.to_owned(), self.now.timestamp());
        if let Some(swept) = &mut self.cursor.sweep {
            swept.insert(what.to_owned());
        }
    }

    /// The ids on one page of the newest posts, unreadable ones too.
    async fn read_posts(&mut self, before: Option<i64>) -> Result<Vec<i64>, Failure> {
        #[derive(Deserialize)]
        struct Latest {
            latest_posts: Vec<Value>,
        }
        let query = Vec::from_iter(before.map(|id| ("before", id.to_string())));
        let page: Latest = self.forum.get("/posts.json", &query).await?;
        self.facts.add_posts(&page.latest_posts);
        let times = page.latest_posts.iter().filter_map(|post| Time::deserialize(&post["created_at"]).ok());
        self.listed_back_to = times.chain(self.listed_back_to).min();
        Ok(page.latest_posts.iter().filter_map(|post| post["id"].as_i64()).collect())
    }

    async fn read_newest_posts(&mut self) -> Result<(), Failure> {
        let ids = self.read_posts(None).await?;
        let mark = self.cursor.newest_post;
        let floor = (mark - LOOK_BELOW).max(0);
        match ids.iter().min().copied() {
            Some(before) if mark == 0 => {
                self.cursor.history = (before > 1).then_some(Gap { before, floor: 0 })
            }
            Some(before) if before > mark => self.cursor.gaps.push(Gap { before, floor }),
            Some(_) => {}
            // On an old forum, 50 private messages in a row push every public post off the first page.
            None if mark > 0 && self.cursor.gaps.is_empty() => {
                self.cursor.gaps.push(Gap { before: mark + Gap::PAGE, floor: mark })
            }
            None => {}
        }
        self.cursor.newest_post = ids.into_iter().fold(mark, i64::max);
        self.mark_read("posts");
        Ok(())
    }

    async fn read_gap(&mut self, gap: Gap) -> Result<Option<Gap>, Failure> {
        let ids = self.read_posts(Some(gap.before)).await?;
        self.cursor.newest_post = ids.iter().copied().fold(self.cursor.newest_post, i64::max);
        Ok(gap.after(ids.iter().min().copied(), ids.len()))
    }

    async fn read_newest_items(&mut self) -> Result<(), Failure> {
        let page = self.forum.queue_page(&[], 0).await?;
        self.cursor.pending.extend(&page.ids);
        // A new flag reopens an old item deep in the list, where only the total gives it away.
        let unseen = page.total > self.cursor.pending.len();
        let every = PASS_EVERY.max(page.total.div_ceil(queue::PAGE) as i64 * PASS_EVERY_PER_PAGE);
        let due = self.is_due("whole queue", if unseen { every / 12 } else { every })
            || self.is_unswept("whole queue");
        let seen = BTreeSet::from_iter(page.ids.iter().copied());
        match &mut self.cursor.pass {
            _ if !page.more => self.end_pass(seen),
            Some(pass) => pass.seen.extend(seen),
            pass => *pass = due.then_some(Pass { offset: queue::PAGE, seen }),
        }
        self.facts.add_page(page);
        self.mark_read("queue");
        Ok(())
    }

    async fn read_rest_of_queue(&mut self) -> Result<(), Failure> {
        for _ in 0..MAX_PAGES {
            let Some(pass) = &mut self.cursor.pass else { break };
            let page = self.forum.queue_page(&[], pass.offset).await?;
            pass.offset += queue::PAGE;
            pass.seen.extend(&page.ids);
            if !page.more {
                let seen = std::mem::take(&mut pass.seen);
                self.end_pass(seen);
            }
            self.facts.add_page(page);
        }
        Ok(())
    }

    /// The list shifts while it is paged, so an item that did not turn up is asked for, not taken as closed.
    fn end_pass(&mut self, seen: BTreeSet<i64>) {
        let open = self.watched.dossiers.iter().flat_map(open_items);
        self.cursor.owed_items.extend(open.filter(|id| !seen.contains(id)));
        self.cursor.pending = seen;
        self.cursor.pass = None;
        self.mark_read("whole queue");
    }

    /// Fetches from the cache whatever it has on the posts and accounts read so far.
    pub async fn look_up(&mut self, also: &[i64]) {
        let Self { facts, looked_up, .. } = self;
        let of_items = facts.items.values().flat_map(|item| {
            item.post_id
                .map(post_id)
                .into_iter()
                .chain((item.kind() == Kind::Queued).then(|| queued_id(item.id)))
        });
        let posts =
            facts.posts.keys().chain(&facts.missing_posts).chain(also).map(|id| post_id(*id)).chain(of_items);
        let posts: Vec<_> = posts.filter(|id| looked_up.insert(format!("post {id}"))).collect();
        let applicants = facts.items.values().filter_map(|item| item.user_id);
        let accounts = facts.users.keys().copied().chain(applicants).map(account_id);
        let accounts: Vec<_> = accounts.filter(|id| looked_up.insert(format!("account {id}"))).collect();
        let (known, remote) = (self.pull.known, &self.watched.remote);
        if !posts.is_empty() {
            facts
                .cached_posts
                .extend(known.posts(remote, &posts).await.into_iter().map(|p| (p.id.clone(), p)));
        }
        if !accounts.is_empty() {
            let accounts = known.accounts(remote, &accounts).await;
            facts.cached_accounts.extend(accounts.into_iter().map(|a| (a.id.clone(), a)));
        }
    }

    /// Notes the authors and applicants whose age, or whether they are staff, is not known yet.
    async fn note_strangers(&mut self) {
        self.look_up(&[]).await;
        let facts = &self.facts;
        let new_posts =
            facts.posts.values().filter(|post| !facts.cached_posts.contains_key(&post_id(post.id)));
        let items = facts.items.values().filter(|item| item.is_pending());
        let ids = new_posts
            .filter_map(|post| post.user_id)
            .chain(items.filter_map(|item| item.author().or(item.user_id)));
        for id in ids.filter(|id| *id > 0) {
            let cached =
                facts.cached_accounts.get(&account_id(id)).is_some_and(|known| known.created_at.is_some());
            let read = facts
                .users
                .get(&id)
                .is_some_and(|user| user.created_at.is_some() && user.is_staff().is_some());
            if !cached && !read && self.looked_up.insert(format!("card {id}")) {
                self.cursor.owed_accounts.insert(id);
            }
        }
    }

    async fn read_ages(&mut self) -> Result<(), Failure> {
        self.note_strangers().await;
        for ids in self.unskipped("account", &self.cursor.owed_accounts).chunks(CARDS_PER_CALL) {
            let list = ids.iter().map(i64::to_string).collect::<Vec<_>>().join(",");
            let what = format!("cards {list}");
            let read = self.forum.find("/user-cards.json", &[("user_ids", list)]).await;
            let cards: Value = self.unless_broken(what, read)?.flatten().unwrap_or_default();
            for card in cards["users"].as_array().into_iter().flatten() {
                User::deserialize(card).into_iter().for_each(|user| self.facts.add_user(user));
            }
            let has_age =
                |facts: &Facts, id: &i64| facts.users.get(id).is_some_and(|user| user.created_at.is_some());
            self.cursor.owed_accounts.retain(|id| !(ids.contains(id) && has_age(&self.facts, id)));
            for id in ids {
                if self.cursor.owed_accounts.contains(id) {
                    let read = self.facts.read_account(*id).await;
                    if self.unless_broken(format!("account {id}"), read)?.is_some() {
                        self.cursor.owed_accounts.remove(id);
                    }
                }
            }
        }
        Ok(())
    }

    /// Writes down the halves that are still missing from what was read, and forgets those that came.
    async fn note_debts(&mut self) {
        self.note_strangers().await;
        let Self { cursor, facts, .. } = self;
        cursor.owed_items.retain(|id| !facts.has_asked_item(*id));
        cursor.owed_items.extend(facts.items_wanted());
        cursor
            .owed_posts
            .retain(|id| !facts.asked_posts.contains(id) && facts.posts.get(id).is_none_or(|p| p.partial));
        cursor.owed_posts.extend(facts.posts_wanted().into_iter().map(|(post, _)| post));
    }

    /// Reads what is owed, and what that in turn calls for.
    pub async fn settle(&mut self) -> Result<(), Failure> {
        loop {
            self.note_debts().await;
            if !self.cursor.owed_items.is_empty() {
                self.facts.read_items(self.cursor.owed_items.clone()).await?;
            } else if let Some(&id) = self.unskipped("post", &self.cursor.owed_posts).first() {
                let read = self.facts.read_post(id).await;
                self.unless_broken(format!("post {id}"), read)?;
            } else if let Some(&topic) = self.unskipped("topic", &self.cursor.owed_topics).first() {
                let read = self.read_thread(topic, 1).await;
                if self.unless_broken(format!("topic {topic}"), read)?.is_some() {
                    self.cursor.owed_topics.remove(&topic);
                }
            } else {
                return self.read_ages().await;
            }
        }
    }

    async fn finish(mut self, complete: bool) -> (Cursor, Batch) {
        self.note_debts().await;
        let Self { mut cursor, facts, now, relevant, .. } = self;
        // A post that is still owed is placed by its item, which the next pull must then read again.
        cursor.owed_items.extend(facts.posts_wanted().into_iter().take(queue::PAGE).map(|(_, item)| item));
        // These are stored as history for now, and become new only when they are read again with their items.
        let unplaced = facts.posts.values().filter(|post| facts.awaits_item(post));
        cursor
            .owed_posts
            .extend(unplaced.filter(|post| post.created_at >= facts.connected_at).map(|post| post.id));
        cursor.pending.retain(|id| facts.items.get(id).is_none_or(|item| item.is_pending()));
        if complete {
            cursor.sweep = None;
            cursor
                .read_at
                .retain(|what, at| relevant.contains(what) || (now.timestamp() - *at).abs() < 24 * HOUR);
        }
        // Each poll sees mostly what the last one saw, and only a change is worth storing.
        let (posts, accounts) = (facts.cached_posts.clone(), facts.cached_accounts.clone());
        let mut batch = facts.into_batch();
        batch.posts.retain(|fresh| {
            posts.get(&fresh.id).is_none_or(|old| old.updated_by(fresh.clone(), now) != *old)
        });
        batch
            .accounts
            .retain(|fresh| accounts.get(&fresh.id).is_none_or(|old| old.updated_by(fresh.clone()) != *old));
        (cursor, batch)
    }
}
