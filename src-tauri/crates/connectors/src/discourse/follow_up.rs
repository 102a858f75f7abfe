//! What a case needs beyond the lists: its threads, and its author's standing and other posts.

use super::accounts::{Detail, Listed};
use super::edits::{is_in_case, is_member, is_undecided};
use super::facts::{MEMBER_LEVEL, account_id, post_id};
use super::presence::{HIDDEN, NUMBER, is_set, number};
use super::pull::{HOUR, Round};
use super::shapes::Topic;
use crate::Failure;
use anteroom_engine::model::{AccountSign, Dossier, Post, PostKind, PostSign};
use std::collections::BTreeSet;

pub(super) const ONCE: i64 = i64::MAX;
const ACCOUNT_EVERY: i64 = 6 * HOUR;
/// Posts this close in one topic are covered by one reading of it.
const NEIGHBOURS: i64 = 5;

impl<'a> Round<'a> {
    pub async fn follow_up(&mut self) -> Result<(), Failure> {
        self.read_reported_accounts().await?;
        self.read_earlier_posts().await?;
        self.settle().await?;
        self.read_threads().await?;
        self.read_edits().await?;
        // A post that was read again may have shown that the forum has silenced its author.
        self.read_reported_accounts().await?;
        self.settle().await
    }

    pub fn dossier(&self, id: i64) -> Option<&'a Dossier> {
        self.facts.cache.dossier(&account_id(id))
    }

    async fn read_reported_accounts(&mut self) -> Result<(), Failure> {
        let items = self.facts.items.values();
        let just_reported =
            items.filter(|item| item.scores.iter().any(|score| score.is_report() && item.is_open(score)));
        let known = (self.watched.dossiers.iter())
            .filter(|dossier| {
                dossier.open_reports().next().is_some()
                    || !dossier.account.sanctions().is_empty()
                    || dossier.posts.iter().any(|post| post.has(PostSign::HiddenByPlatform))
            })
            .filter_map(|dossier| dossier.account.id.0.parse().ok());
        let just_hidden = self.facts.just_hidden_by_forum().into_iter().map(|(_, author)| author);
        let ids: BTreeSet<i64> =
            just_reported.filter_map(|item| item.author()).chain(just_hidden).chain(known).collect();
        let mut ids: Vec<_> = ids.into_iter().map(|id| (format!("account {id}"), id)).collect();
        ids.sort_by_key(|(what, _)| self.cursor.read_at.get(what).copied());
        for (what, id) in ids {
            if self.is_due(&what, ACCOUNT_EVERY) || self.is_unswept(&what) {
                if self.mishaps.has_failed(&what) {
                    continue;
                }
                let read = self.facts.read_account(id).await;
                let Some(detail) = self.unless_broken(what.clone(), read)? else { continue };
                if let Some(detail) = detail {
                    self.owe_what_the_forum_hid(&detail).await?;
                    let listed = self.facts.weigh(&detail, self.dossier(id)).await?;
                    self.owe(id, listed).await;
                    // A member's standing is settled without reading any posts.
                    if detail.user.trust_level < Some(MEMBER_LEVEL) {
                        self.mark_read(&format!("posts by {id}"));
                    }
                }
                self.mark_read(&what);
            }
        }
        Ok(())
    }

    /// Posts that the forum hid along with a silence are in no queue and no list but their author's own.
    async fn owe_what_the_forum_hid(&mut self, detail: &Detail) -> Result<(), Failure> {
        let (Some(until), Some(name)) = (detail.silenced_by_forum(self.now), &detail.user.username) else {
            return Ok(());
        };
        let what = format!("hidden with {} {}", detail.user.id, until.timestamp());
        if detail.post_count == Some(0) || !self.is_due(&what, ONCE) {
            return Ok(());
        }
        for row in self.forum.activity(name).await?.rows {
            let known_hidden = |id| self.facts.cached(id).is_some_and(|post| is_set(&post.handles, HIDDEN));
            match row.post_id {
                Some(id) if row.hidden == Some(true) && !known_hidden(id) => {
                    self.cursor.owed_posts.insert(id);
                }
                Some(_) => {}
                None => drop(self.cursor.owed_topics.insert(row.topic_id)),
            }
        }
        self.mark_read(&what);
        Ok(())
    }

    /// The forum deletes a suspect member only once all their posts are gone.
    fn suspects(&self) -> impl Iterator<Item = i64> {
        let accounts = self.watched.dossiers.iter().map(|dossier| &dossier.account);
        let known =
            accounts.filter(|account| account.awaits_admission() && account.has(AccountSign::AlreadyMember));
        let read = self.facts.items.values().filter(|item| item.is_pending() && item.is_suspicion());
        known.filter_map(|account| account.id.0.parse().ok()).chain(read.filter_map(|item| item.user_id))
    }

    /// Whether the gate is likely to stop what this account writes.
    pub fn is_newcomer(&self, id: i64) -> bool {
        let (user, cached) = (self.facts.users.get(&id), self.facts.cache.accounts.get(&account_id(id)));
        let joined = user.and_then(|user| user.created_at).or_else(|| cached?.created_at);
        let young = joined.is_some_and(|at| (self.now - at).num_seconds() < self.watched.newcomer_seconds);
        let trusted =
            user.and_then(|user| user.is_staff()) == Some(true) || cached.is_some_and(|a| a.is_vouched_for());
        !trusted && (young || user.is_some_and(|user| user.trust_level == Some(0)))
    }

    /// The posts that are in a case, or that this pull will put in one, as author, topic and number.
    pub fn in_cases(&self) -> BTreeSet<(i64, i64, i64)> {
        let known = self.watched.dossiers.iter().flat_map(|dossier| {
            let open = move |post: &&Post| {
                is_in_case(dossier, post) || (is_undecided(dossier, post) && !is_member(dossier))
            };
            dossier.posts.iter().filter(open).filter(|post| !post.presence.is_gone() && !post.private)
        });
        let known = known.filter_map(|post| {
            Some((post.author.0.parse().ok()?, post.thread.0.parse().ok()?, number(&post.handles, NUMBER)?))
        });
        let public = |topic: &i64| !self.facts.topics.get(topic).is_some_and(Topic::is_private);
        let read = self.facts.posts.values().filter(|post| public(&post.topic_id)).filter_map(|post| {
            let author = post.user_id?;
            let new = post.created_at >= Some(self.watched.connected_at)
                && !self.facts.cache.posts.contains_key(&post_id(post.id));
            let open = post.reviewable_score_pending_count > 0 || (new && self.is_newcomer(author));
            open.then_some((author, post.topic_id, post.post_number))
        });
        let queued = self.facts.items.values().filter(|item| item.is_queued_post());
        let queued = queued.filter_map(|item| {
            Some((item.author()?, item.topic_id?, item.reply_to_post_number.unwrap_or(super::api::LAST_POST)))
        });
        known.chain(read).chain(queued).collect()
    }

    /// An account made since the connection has had all its posts in the list of new ones.
    async fn read_earlier_posts(&mut self) -> Result<(), Failure> {
        for id in self
            .in_cases()
            .into_iter()
            .map(|(author, ..)| author)
            .chain(self.suspects())
            .collect::<BTreeSet<_>>()
        {
            let (user, cached) = (self.facts.users.get(&id), self.facts.cache.accounts.get(&account_id(id)));
            let joined = user.and_then(|user| user.created_at).or_else(|| cached?.created_at);
            let level = user.and_then(|user| user.trust_level).or_else(|| Some(cached?.reputation? as i64));
            let name = user.and_then(|user| user.username.clone()).or_else(|| Some(cached?.name.clone()));
            let what = format!("posts by {id}");
            let member = level >= Some(MEMBER_LEVEL);
            let settled = member && cached.is_some_and(|account| account.is_vouched_for());
            if let Some(name) = name.filter(|_| joined < Some(self.watched.connected_at) && !settled)
                && self.is_due(&what, ONCE)
            {
                let activity = self.forum.activity(&name).await?;
                // Each post costs a call, and one is enough to show that a member is established.
                let listed = match member {
                    true => Vec::from_iter(activity.oldest_standing(self.dossier(id))),
                    false => activity.rows,
                };
                self.owe(id, listed).await;
                self.mark_read(&what);
            }
        }
        Ok(())
    }

    /// Activity gives only excerpts, so each post that is new to us is read in full.
    async fn owe(&mut self, author: i64, listed: Vec<Listed>) {
        self.look_up(&listed.iter().filter_map(|row| row.post_id).collect::<Vec<_>>()).await;
        for row in listed {
            match row.post_id {
                Some(id) if self.facts.cache.posts.contains_key(&post_id(id)) => {}
                Some(id) => drop(self.cursor.owed_posts.insert(id)),
                None => {
                    let mut known = self.dossier(author).into_iter().flat_map(|dossier| &dossier.posts);
                    let known = known.any(|post| {
                        post.kind == PostKind::Topic && post.thread.0 == row.topic_id.to_string()
                    });
                    if !known && !self.has_read(row.topic_id, 1) {
                        self.cursor.owed_topics.insert(row.topic_id);
                    }
                }
            }
        }
    }

    fn has_read(&self, topic: i64, number: i64) -> bool {
        self.facts.posts.values().any(|post| (post.topic_id, post.post_number) == (topic, number))
    }

    pub async fn read_thread(&mut self, topic: i64, number: i64) -> Result<(), Failure> {
        if let Some(mut read) = self.forum.topic_near(topic, number).await?.filter(|read| !read.is_private())
        {
            self.facts.add_posts(&std::mem::take(&mut read.post_stream.posts));
            self.facts.topics.insert(topic, read);
        }
        Ok(())
    }

    /// Each case's post among its neighbours, and the post it answers. Later replies come as new posts.
    async fn read_threads(&mut self) -> Result<(), Failure> {
        for (_, topic, number) in self.in_cases() {
            let what = format!("thread {topic} {}", number / NEIGHBOURS);
            if !self.is_due(&what, ONCE) {
                continue;
            }
            let own =
                self.facts.posts.values().find(|post| (post.topic_id, post.post_number) == (topic, number));
            let (whole, answers) =
                own.map_or((false, None), |post| (!post.partial, post.reply_to_post_number));
            if !(whole && (1..number).rev().take(NEIGHBOURS as usize).all(|near| self.has_read(topic, near)))
            {
                self.read_thread(topic, number).await?;
            }
            if let Some(answered) = answers.filter(|answered| !self.has_read(topic, *answered)) {
                self.read_thread(topic, answered).await?;
            }
            self.mark_read(&what);
        }
        Ok(())
    }
}
