//! What one pull or one reread has learnt. The forum describes a post partly on the post and partly on its
//! review item, so this also says which halves are still missing.

use super::api::Forum;
use super::presence::*;
use super::queue::{self, Item, Kind, Page};
use super::shapes::{ForumPost, Topic, User};
use crate::bookkeeping::Cached;
use crate::{Failure, Known, Watched};
use anteroom_engine::model::{
    AccountId, Appeal, Background, Dossier, Post, PostId, Presence, Profile, Sanction, SetAside, SignUp,
    Time, Version,
};
use chrono::TimeDelta;
use std::collections::{BTreeMap, BTreeSet};

/// From this trust level on an account is a member, whom the report rules protect.
pub(super) const MEMBER_LEVEL: i64 = 2;
/// How long another copy may take between a hold's flag and its lock.
const LOCK_FOLLOWS_WITHIN: TimeDelta = TimeDelta::hours(1);

pub(super) fn post_id(id: i64) -> PostId {
    id.to_string().into()
}

pub(super) fn account_id(id: i64) -> AccountId {
    id.to_string().into()
}

/// A post in the forum's own queue has no id until it is published, so it goes by its item's.
pub(super) fn queued_id(item: i64) -> PostId {
    format!("queued-{item}").into()
}

/// What is known of an account beyond its profile.
#[derive(Default)]
pub(super) struct Notes {
    pub sanctions: Option<Vec<Sanction>>,
    /// These two are known where `sanctions` is.
    pub silenced_by_forum: bool,
    pub has_posts: bool,
    pub post_count: Option<u64>,
    pub flags_received: Option<i64>,
    pub profile: Option<Profile>,
    pub background: Option<Background>,
    /// The reference of a message about a silence that has been sent.
    pub silence_message: Option<String>,
    /// `Some(None)` if it was looked up and could not be settled.
    pub standing: Option<Option<bool>>,
    /// When, and in which topic.
    pub told: Option<(Time, i64)>,
    pub sign_up: Option<(SignUp, i64)>,
}

pub(super) struct Facts<'a> {
    pub forum: &'a Forum,
    pub dossiers: &'a [Dossier],
    /// Posts from before this are history. `None` where only known posts are read.
    pub connected_at: Option<Time>,
    pub cache: Cached<'a>,
    pub posts: BTreeMap<i64, ForumPost>,
    pub items: BTreeMap<i64, Item>,
    pub users: BTreeMap<i64, User>,
    pub notes: BTreeMap<i64, Notes>,
    /// As they came. Only those of accounts in a case are kept.
    pub cards: BTreeMap<i64, serde_json::Value>,
    /// Earlier versions of posts, from their revisions.
    pub versions: BTreeMap<i64, Vec<Version>>,
    pub topics: BTreeMap<i64, Topic>,
    /// Asked for by id, and not there.
    pub missing_posts: BTreeSet<i64>,
    pub missing_items: BTreeSet<i64>,
    /// Asked for by id, whatever came of it.
    pub asked_posts: BTreeSet<i64>,
    asked_items: BTreeSet<i64>,
    pub appeals: Vec<Appeal>,
    pub set_aside: Vec<SetAside>,
}

impl<'a> Facts<'a> {
    pub fn new(forum: &'a Forum, dossiers: &'a [Dossier], connected_at: Option<Time>) -> Self {
        Self::with(forum, dossiers, Cached::of(dossiers), connected_at)
    }

    pub fn for_pull(forum: &'a Forum, known: &'a dyn Known, watched: &'a Watched) -> Self {
        Self::with(forum, &watched.dossiers, Cached::for_pull(known, watched), Some(watched.connected_at))
    }

    fn with(
        forum: &'a Forum,
        dossiers: &'a [Dossier],
        cache: Cached<'a>,
        connected_at: Option<Time>,
    ) -> Self {
        Self {
            forum,
            dossiers,
            connected_at,
            cache,
            posts: BTreeMap::new(),
            items: BTreeMap::new(),
            users: BTreeMap::new(),
            notes: BTreeMap::new(),
            cards: BTreeMap::new(),
            versions: BTreeMap::new(),
            topics: BTreeMap::new(),
            missing_posts: BTreeSet::new(),
            missing_items: BTreeSet::new(),
            asked_posts: BTreeSet::new(),
            asked_items: BTreeSet::new(),
            appeals: Vec::new(),
            set_aside: Vec::new(),
        }
    }

    pub fn add_user(&mut self, user: User) {
        self.users.entry(user.id).or_default().absorb(user);
    }

    pub fn add_post(&mut self, mut post: ForumPost) {
        if !post.is_for_readers() {
            return;
        }
        if let Some(id) = post.user_id {
            let (username, name) = (post.username.clone(), post.name.clone());
            let (trust_level, moderator) = (post.trust_level, post.staff);
            self.add_user(User { id, username, name, trust_level, moderator, ..User::default() });
        }
        if let Some(earlier) = self.posts.get(&post.id) {
            if post.partial && (earlier.hidden, &earlier.raw) == (post.hidden, &post.raw) {
                return;
            }
            post.topic_title = post.topic_title.or_else(|| earlier.topic_title.clone());
            post.created_at = post.created_at.or(earlier.created_at);
            post.raw = post.raw.or_else(|| earlier.raw.clone());
        }
        self.posts.insert(post.id, post);
    }

    pub fn add_posts(&mut self, list: &[serde_json::Value]) {
        ForumPost::list(list, &mut self.set_aside).into_iter().for_each(|post| self.add_post(post));
    }

    pub fn add_page(&mut self, page: Page) {
        page.users.into_iter().for_each(|user| self.add_user(user));
        self.topics.extend(page.topics.into_iter().map(|topic| (topic.id, topic)));
        self.set_aside.extend(page.set_aside);
        self.asked_items.extend(page.ids);
        for item in page.items {
            item.post().into_iter().for_each(|post| self.add_post(post));
            self.items.insert(item.id, item);
        }
    }

    pub async fn read_post(&mut self, id: i64) -> Result<(), Failure> {
        match self.forum.find(&format!("/posts/{id}.json"), &[]).await? {
            Some(post) => self.add_posts(&[post]),
            None => drop(self.missing_posts.insert(id)),
        }
        self.asked_posts.insert(id);
        Ok(())
    }

    /// Reads those that this reading has not seen yet.
    pub async fn read_items(&mut self, ids: impl IntoIterator<Item = i64>) -> Result<(), Failure> {
        let ids: BTreeSet<i64> = ids.into_iter().filter(|id| !self.has_asked_item(*id)).collect();
        for ids in Vec::from_iter(ids).chunks(queue::PAGE) {
            let page = self.forum.queue_items(ids).await?;
            self.missing_items.extend(ids.iter().filter(|id| !page.ids.contains(id)));
            self.asked_items.extend(ids);
            self.add_page(page);
        }
        Ok(())
    }

    pub fn has_asked_item(&self, id: i64) -> bool {
        self.asked_items.contains(&id)
    }

    pub fn cached(&self, post: i64) -> Option<&Post> {
        self.cache.posts.get(&post_id(post))
    }

    pub fn item_of(&self, post: i64, kind: Kind) -> Option<&Item> {
        self.items.values().find(|item| item.post_id == Some(post) && item.kind() == kind)
    }

    fn is_silenced_by_forum(&self, id: i64) -> bool {
        let read = self.notes.get(&id).filter(|notes| notes.sanctions.is_some());
        read.map_or_else(
            || {
                self.cache
                    .accounts
                    .get(&account_id(id))
                    .is_some_and(|known| known.platform_penalty().is_some())
            },
            |notes| notes.silenced_by_forum,
        )
    }

    pub fn evidence<'e>(&'e self, post: &'e ForumPost) -> Evidence<'e> {
        let item = self.item_of(post.id, Kind::Flagged);
        Evidence {
            post,
            item,
            flags_unread: item.is_none() && self.flag_item(post).is_some(),
            flagged: self.is_flagged(post),
            silenced_by_forum: post.user_id.is_some_and(|id| self.is_silenced_by_forum(id)),
            cached: self.cached(post.id),
            me: self.forum.me,
        }
    }

    /// The posts that were public when last seen and that the forum has hidden by itself, each with its author.
    pub fn just_hidden_by_forum(&self) -> Vec<(i64, i64)> {
        let was_public = |post: &&ForumPost| {
            self.cached(post.id).is_some_and(|cached| cached.presence == Presence::Public)
        };
        let hidden = self.posts.values().filter(|post| post.hidden).filter(was_public);
        let by_forum = hidden.filter(|post| self.evidence(post).hidden_by_forum());
        by_forum.filter_map(|post| Some((post.id, post.user_id?))).collect()
    }

    /// The posts of which an item that was read says too little, each with that item.
    pub fn posts_wanted(&self) -> Vec<(i64, i64)> {
        let now = self.forum.http.now();
        let wanted = |item: &Item, id: i64| {
            let (read, cached) = (self.posts.get(&id), self.cached(id));
            if self.asked_posts.contains(&id) || read.is_some_and(|post| !post.partial) {
                return false;
            }
            let (Some(read), Some(cached)) = (read, cached) else {
                return match (read, item.kind()) {
                    (Some(read), _) => read.created_at.is_none() || item.hold().is_some(),
                    (None, Kind::Flagged) => cached.is_none_or(|cached| !cached.presence.is_gone()),
                    (None, kind) => kind == Kind::Queued && cached.is_none(),
                };
            };
            item.hold().filter(|hold| item.is_open(hold)).is_some_and(|hold| match cached.presence {
                Presence::Held => !read.hidden || read.user_deleted,
                _ if !read.hidden || read.user_deleted => number(&cached.handles, VERSION) != read.version,
                Presence::Queued => hold.created_at.is_some_and(|at| now - at < LOCK_FOLLOWS_WITHIN),
                _ => true,
            })
        };
        let items = self.items.values().filter_map(|item| Some((item.post_id?, item)));
        items.filter(|(id, item)| wanted(item, *id)).map(|(id, item)| (id, item.id)).collect()
    }
}
