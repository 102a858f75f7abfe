//! One pull: new posts and the review queue first, then whatever the call budget still allows.

use super::api::Forum;
use super::cursor::{Cursor, Gap, Pass};
use super::facts::Facts;
use super::presence::{ITEM, RESTORED, is_set, number};
use super::queue;
use crate::bookkeeping::Mishaps;
use crate::http::MAX_PAGES;
use crate::{Failure, Pull, Pulled, Watched};
use anteroom_engine::model::{Batch, Dossier, Time};
use serde::Deserialize;
use serde_json::{Value, json};
use std::collections::BTreeSet;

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

pub(super) struct Round<'a> {
    pub forum: &'a Forum,
    pub pull: &'a Pull<'a>,
    pub watched: &'a Watched,
    pub cursor: Cursor,
    pub facts: Facts<'a>,
    pub now: Time,
    /// Every pace is stretched by this as the day's calls run low.
    pub slowdown: i64,
    /// The entries of [`Cursor::read_at`] that still matter.
    pub relevant: BTreeSet<String>,
    /// What this pull has asked the cache about, or has otherwise seen to once.
    pub looked_up: BTreeSet<String>,
    /// What the forum failed to serve. It stays owed, and is not asked for again in this pull.
    pub mishaps: Mishaps,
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
        facts: Facts::for_pull(forum, pull.known, watched),
        now,
        slowdown: match forum.http.budget().share_used(now) {
            ..0.75 => 1,
            ..0.85 => 2,
            _ => 4,
        },
        relevant: BTreeSet::new(),
        looked_up: BTreeSet::new(),
        mishaps: Mishaps::default(),
        listed_back_to: None,
    };
    let interrupted = round.run().await.err();
    let skipped = std::mem::take(&mut round.mishaps).last();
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
        self.read_upload_stores().await?;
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
        self.settle().await?;
        self.read_upload_stores().await?;
        self.read_approval().await?;
        self.read_evidence().await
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
            Err(failure @ Failure::Unsure(_)) => self.mishaps.note(what, failure).map(|()| None),
            read => read.map(Some),
        }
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

    async fn finish(mut self, complete: bool) -> (Cursor, Batch) {
        self.note_debts().await;
        self.keep_cards();
        let Self { mut cursor, mut facts, now, relevant, .. } = self;
        // A post that is still owed is placed by its item, which the next pull must then read again.
        cursor.owed_items.extend(facts.posts_wanted().into_iter().take(queue::PAGE).map(|(_, item)| item));
        // These become new only when they are read again with their items.
        let unplaced = facts.posts.values().filter(|post| facts.awaits_item(post));
        cursor
            .owed_posts
            .extend(unplaced.filter(|post| post.created_at >= facts.connected_at).map(|post| post.id));
        cursor.owed_posts.extend(facts.stale_notices());
        cursor.pending.retain(|id| facts.items.get(id).is_none_or(|item| item.is_pending()));
        if complete {
            cursor.sweep = None;
            cursor
                .read_at
                .retain(|what, at| relevant.contains(what) || (now.timestamp() - *at).abs() < 24 * HOUR);
        }
        let mut batch = facts.batch();
        batch.posts.retain(|fresh| facts.cache.post_is_news(fresh, now));
        batch.accounts.retain(|fresh| facts.cache.account_is_news(fresh));
        (cursor, batch)
    }
}
