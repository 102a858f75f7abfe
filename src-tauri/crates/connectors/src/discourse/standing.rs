//! Whether an account has standing: a public post that has stood for a week, or a person's like on a public post.

use super::accounts::{Activity, Detail, Listed};
use super::api::Forum;
use super::facts::{Facts, MEMBER_LEVEL, account_id, post_id};
use super::shapes::{ForumPost, LIKE, User};
use crate::Failure;
use anteroom_engine::model::{Dossier, PostKind, Presence, Time};
use chrono::TimeDelta;
use serde_json::Value;
use std::collections::BTreeSet;

const STANDING_AFTER: TimeDelta = TimeDelta::days(7);
// One weighing must fit in a minute's calls. What it cannot reach leaves the standing unknown.
const MOST_TOPICS_READ: usize = 2;
const MOST_LIKES_READ: usize = 5;

/// A post that is public as far as is known.
struct Written {
    /// `None` for a topic whose first post has not been read.
    post: Option<i64>,
    topic: i64,
    at: Time,
}

impl Forum {
    /// `None` if the forum does not say who liked it. Its bots have negative ids.
    async fn is_liked_by_a_person(&self, post: i64) -> Result<Option<bool>, Failure> {
        let query = [("id", post.to_string()), ("post_action_type_id", LIKE.to_string())];
        let body: Value = self.find("/post_action_users.json", &query).await?.unwrap_or_default();
        let likers = body["post_action_users"].as_array();
        Ok(likers.map(|likers| likers.iter().any(|liker| liker["id"].as_i64() > Some(0))))
    }
}

impl Facts<'_> {
    /// Reads the one post that would get an old member approved, whose posts the history did not reach.
    pub async fn read_oldest_post(&mut self, user: &User, dossier: &Dossier) -> Result<(), Failure> {
        let old = self.forum.http.now() - STANDING_AFTER;
        let Some(name) = user.username.as_ref().filter(|_| user.created_at <= Some(old)) else {
            return Ok(());
        };
        match self
            .forum
            .activity(name)
            .await?
            .oldest_standing(Some(dossier))
            .filter(|row| row.created_at <= old)
        {
            Some(Listed { post_id: Some(post), .. }) => self.read_post(post).await,
            Some(row) => self.read_first_post(row.topic_id).await,
            None => Ok(()),
        }
    }

    async fn read_first_post(&mut self, topic: i64) -> Result<(), Failure> {
        if let Some(topic) = self.forum.topic_near(topic, 1).await? {
            topic
                .posts()
                .into_iter()
                .filter(|post| post.post_number == 1)
                .for_each(|post| self.add_post(post));
            self.topics.insert(topic.id, topic);
        }
        Ok(())
    }

    /// Its id, and whether readers see it.
    pub fn first_post(&self, topic: i64) -> Option<(i64, bool)> {
        let read = self.posts.values().find(|post| (post.topic_id, post.post_number) == (topic, 1));
        read.map(|post| (post.id, post.stands())).or_else(|| {
            let thread = topic.to_string();
            let post = self
                .cache
                .posts
                .values()
                .find(|post| post.kind == PostKind::Topic && post.thread.0 == thread)?;
            Some((post.id.0.parse().ok()?, post.presence == Presence::Public))
        })
    }

    /// An old reply by the author of a hidden topic. Taken as public, it would make them an established member.
    pub fn is_old_reply_to_own_hidden_topic(&self, post: &ForumPost) -> bool {
        let old = post.created_at.is_some_and(|at| self.forum.http.now() - at >= STANDING_AFTER);
        let author = |first| {
            self.posts
                .get(&first)
                .map_or_else(|| self.cached(first)?.author.0.parse().ok(), |read| read.user_id)
        };
        old && post.post_number > 1
            && self
                .first_post(post.topic_id)
                .is_some_and(|(first, stands)| !stands && author(first) == post.user_id)
    }

    fn known_public_posts(&self, author: i64) -> Vec<Written> {
        let cached = (self.cache.posts.values())
            .filter(|post| {
                post.author == account_id(author) && post.presence == Presence::Public && !post.private
            })
            .filter_map(|post| {
                let id = post.id.0.parse().ok().filter(|id| !self.posts.contains_key(id))?;
                Some(Written { post: Some(id), topic: post.thread.0.parse().ok()?, at: post.created_at? })
            });
        let read = (self.posts.values())
            .filter(|post| post.user_id == Some(author) && post.stands())
            .filter(|post| !self.topics.get(&post.topic_id).is_some_and(|topic| topic.is_private()))
            .filter_map(|post| {
                let at = post.created_at.or_else(|| self.cached(post.id)?.created_at)?;
                Some(Written { post: Some(post.id), topic: post.topic_id, at })
            });
        cached.chain(read).collect()
    }

    /// Settles whether the account has standing. Returns its activity, if that had to be read.
    pub async fn weigh(
        &mut self,
        detail: &Detail,
        dossier: Option<&Dossier>,
    ) -> Result<Vec<Listed>, Failure> {
        let User { id, trust_level, .. } = detail.user;
        if trust_level >= Some(MEMBER_LEVEL) {
            self.notes.entry(id).or_default().standing = Some(Some(true));
            return Ok(Vec::new());
        }
        let mut written = self.known_public_posts(id);
        let counted = detail.post_count.zip(detail.topic_count).map(|(posts, topics)| posts + topics);
        let all_known = counted.is_some_and(|counted| counted <= written.len());
        let activity = match &detail.user.username {
            Some(name) if !all_known => self.forum.activity(name).await?,
            _ => Activity { rows: Vec::new(), complete: all_known },
        };
        for row in &activity.rows {
            written.retain(|known| row.post_id.is_none() || known.post != row.post_id);
            written.extend(row.may_stand().then_some(Written {
                post: row.post_id,
                topic: row.topic_id,
                at: row.created_at,
            }));
        }
        let standing = self.standing(detail, dossier, written, &activity).await?;
        self.notes.entry(id).or_default().standing = Some(standing);
        Ok(activity.rows)
    }

    async fn standing(
        &mut self,
        detail: &Detail,
        dossier: Option<&Dossier>,
        mut written: Vec<Written>,
        activity: &Activity,
    ) -> Result<Option<bool>, Failure> {
        let old = self.forum.http.now() - STANDING_AFTER;
        // The count takes in bots' likes and those in private messages, so it only says whether to look.
        let liked = detail.like_count > Some(0);
        let too_young = detail.user.created_at > Some(old);
        let mut seen_all = detail.like_count.is_some() && (activity.complete || (too_young && !liked));

        // A topic's line never says that it is hidden, and what its author adds to a hidden topic is no more public.
        let own_topics = activity.rows.iter().filter(|row| row.post_id.is_none()).map(|row| row.topic_id);
        let own_topics = BTreeSet::from_iter(own_topics);
        let (mut topics_read, mut public) = (BTreeSet::new(), BTreeSet::new());
        written.sort_by_key(|written| written.at);
        for Written { mut post, topic, at } in
            written.into_iter().filter(|written| liked || written.at <= old)
        {
            if own_topics.contains(&topic) {
                if self.first_post(topic).is_none()
                    && topics_read.len() < MOST_TOPICS_READ
                    && topics_read.insert(topic)
                {
                    self.read_first_post(topic).await?;
                }
                let first = self.first_post(topic);
                seen_all &= first.is_some();
                post = first.filter(|(_, stands)| *stands).map(|(first, _)| post.unwrap_or(first));
            }
            let Some(post) = post else { continue };
            let reported = self.items.values().any(|item| item.post_id == Some(post) && item.is_pending())
                || dossier.is_some_and(|dossier| dossier.is_reported(&post_id(post)));
            if at <= old && !reported {
                return Ok(Some(true));
            }
            public.extend(liked.then_some(post));
        }

        let mut public = Vec::from_iter(public);
        public.sort_by_key(|post| !self.posts.get(post).is_some_and(ForumPost::has_likes));
        seen_all &= public.len() <= MOST_LIKES_READ;
        for post in public.into_iter().take(MOST_LIKES_READ) {
            match self.forum.is_liked_by_a_person(post).await? {
                Some(true) => return Ok(Some(true)),
                answer => seen_all &= answer.is_some(),
            }
        }
        Ok(seen_all.then_some(false))
    }
}
