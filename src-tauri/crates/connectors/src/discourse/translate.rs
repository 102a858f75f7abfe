//! From the forum's records to the engine's model.

use super::facts::{Facts, MEMBER_LEVEL, account_id, post_id, queued_id};
use super::presence::*;
use super::queue::{APPROVED, Item, Kind, REJECTED};
use super::shapes::{ForumPost, Topic, User};
use anteroom_engine::model::{
    Account, AccountSign, Batch, Claim, Followers, Format, Handles, Post, PostId, PostKind, PostSign,
    Presence, Report, Ruling, SanctionKind, Thread,
};
use anteroom_engine::text::shorten;
use std::collections::{BTreeMap, BTreeSet};

impl<'a> Facts<'a> {
    fn published(&self, post: &ForumPost, numbers: &BTreeMap<(i64, i64), PostId>) -> Option<Post> {
        let evidence = self.evidence(post);
        let (cached, item) = (evidence.cached, evidence.item);
        let presence = evidence.presence();
        let topic = self.topics.get(&post.topic_id);
        let private = topic.map_or(cached.is_some_and(|cached| cached.private), Topic::is_private)
            || (cached.is_none_or(|cached| cached.private) && self.is_old_reply_to_own_hidden_topic(post));
        let title = (topic.and_then(|topic| topic.title.clone()))
            .or_else(|| post.topic_title.clone())
            .or_else(|| cached?.title.clone());
        let (content, format) = match (&post.raw, cached) {
            // The forum overwrites a withdrawn post, and our copy is then the only evidence.
            (Some(raw), _) if !(post.user_deleted && cached.is_some()) => (raw.clone(), Format::Markdown),
            (_, Some(cached)) => (cached.content.clone(), cached.format),
            _ => (post.cooked.clone().unwrap_or_default(), Format::Html),
        };
        let from_queue = self.item_of(post.id, Kind::Queued).is_some()
            || cached.is_some_and(|cached| is_set(&cached.handles, FROM_QUEUE));
        let created_at = post.created_at.or_else(|| cached?.created_at);

        let mut handles = Handles::from([(NUMBER.into(), post.post_number.to_string())]);
        handles.extend(post.version.map(|version| (VERSION.into(), version.to_string())));
        let (flag_item, other_item) = (self.flag_item(post), self.other_item(post));
        if let Some(other) = other_item {
            handles.insert(OTHER_ITEM.into(), other.to_string());
            handles.extend(flag_item.is_none().then(|| (ITEM.into(), String::new())));
        }
        handles
            .extend(flag_item.filter(|id| self.has_asked_item(*id)).map(|id| (ITEM.into(), id.to_string())));
        set(&mut handles, HIDDEN, post.hidden);
        set(&mut handles, DELETED, post.deleted_at.is_some());
        set(&mut handles, FLAGGED, evidence.flagged);
        set(&mut handles, FROM_QUEUE, from_queue);
        if !post.partial {
            set(&mut handles, LOCKED, post.locked);
            handles.insert(NOTICE.into(), post.notice_kind().into());
        }
        if !presence.is_waiting() {
            set(&mut handles, RESTORED, false);
        }
        // A post that was once stored as new can never become history again.
        let history = private
            || self.awaits_item(post)
            || self.connected_at.is_none()
            || created_at < self.connected_at;
        let mut translated = Post {
            id: post_id(post.id),
            author: post.user_id.map(account_id).or_else(|| Some(cached?.author.clone()))?,
            thread: post.topic_id.to_string().into(),
            parent: (post.reply_to_post_number)
                .and_then(|to| numbers.get(&(post.topic_id, to)).cloned().or_else(|| cached?.parent.clone())),
            kind: if post.post_number == 1 { PostKind::Topic } else { PostKind::Comment },
            created_at,
            // Hiding moves `updated_at` too, and an edit in the first minutes leaves `version` alone.
            edited_at: match cached {
                Some(cached) if cached.content == content => cached.edited_at,
                _ => post.updated_at.filter(|_| cached.is_some() || post.version > Some(1)),
            },
            title: title.filter(|_| post.post_number == 1),
            content,
            format,
            url: self.forum.link(&format!("/t/{}/{}", post.topic_id, post.post_number)),
            presence,
            released: evidence.released(),
            // Staff approved it, so the gate leaves it alone. Only a post's first record can bring a ruling.
            ruling: (from_queue && !history).then_some(Ruling::Approved),
            history: history || (from_queue && cached.is_some()),
            private,
            held_at: item
                .and_then(Item::hold)
                .and_then(|hold| hold.created_at)
                .filter(|_| presence.is_waiting()),
            reputation_then: post.trust_level.map(|level| level as f64),
            handles,
            ..Post::default()
        };
        if let Some(cooked) = post.cooked.as_ref().filter(|_| !post.user_deleted) {
            translated.set_details(&self.forum.details_of(cooked));
        }
        if let Some(versions) = self.versions.get(&post.id) {
            translated.set_earlier_versions(versions);
        }
        evidence.sign(&mut translated);
        Some(translated)
    }

    fn queued(&self, item: &Item, numbers: &BTreeMap<(i64, i64), PostId>) -> Option<Post> {
        let id = queued_id(item.id);
        let cached = self.cache.posts.get(&id);
        let presence = match (item.status, cached) {
            _ if item.is_queued_post() => Presence::Queued,
            (_, None) => return None,
            // It goes on as a new post, with its own id.
            _ if item.is_published() => Presence::Withdrawn,
            (REJECTED, Some(cached)) if is_set(&cached.handles, RESTORED) || cached.presence.is_gone() => {
                cached.presence
            }
            (REJECTED, _) => Presence::RemovedByColleague,
            _ => Presence::Withdrawn,
        };
        let topic = item.topic_id.filter(|_| item.payload.title.is_none());
        let mut post = Post {
            author: item.author().map(account_id).or_else(|| Some(cached?.author.clone()))?,
            thread: topic.map_or_else(|| id.0.clone(), |topic| topic.to_string()).into(),
            parent: (topic.zip(item.reply_to_post_number))
                .and_then(|place| numbers.get(&place).cloned().or_else(|| cached?.parent.clone())),
            kind: if topic.is_some() { PostKind::Comment } else { PostKind::Topic },
            created_at: item.created_at,
            title: item.payload.title.clone(),
            content: item.payload.raw.clone().unwrap_or_default(),
            format: Format::Markdown,
            url: self.forum.link(&format!("/review/{}", item.id)),
            presence,
            private: item.is_published(),
            handles: Handles::from([(ITEM.into(), item.id.to_string())]),
            id,
            ..Post::default()
        };
        item.cooked.iter().for_each(|cooked| post.set_details(&self.forum.details_of(cooked)));
        post.set_queue_reason(item.reason_in_words().as_deref());
        Some(post)
    }

    fn name_of(&self, id: i64) -> Option<String> {
        self.users.get(&id)?.username.clone()
    }

    fn known_reports(&self) -> impl Iterator<Item = &'a Report> + use<'a> {
        self.dossiers.iter().flat_map(|dossier| &dossier.reports)
    }

    pub fn reports(&self, item: &Item) -> Vec<Report> {
        let claim = item.claimed_by.map(|by| match by == self.forum.me {
            true => Claim::Me,
            false => Claim::Colleague(self.name_of(by).unwrap_or_else(|| "A colleague".into())),
        });
        let scores = item.scores.iter().filter(|score| score.is_report() && item.kind() == Kind::Flagged);
        let reports = scores.filter_map(|score| {
            let id = score.id.to_string().into();
            let answered =
                self.known_reports().find(|known| known.id == id && is_set(&known.handles, ANSWERED));
            let open = item.is_open(score) && answered.is_none();
            Some(Report {
                id,
                reporter: account_id(score.user_id?),
                target: account_id(item.author()?),
                category: score.category.clone(),
                posts: item.post_id.map(post_id).into_iter().collect(),
                created_at: score.created_at,
                comment: score.comment.clone(),
                url: self.forum.link(&format!("/review/{}", item.id)),
                resolved: !open,
                resolved_by: score.reviewed_by_id.and_then(|by| self.name_of(by)),
                upheld: matches!(score.status, APPROVED | REJECTED).then_some(score.status == APPROVED),
                claim: claim.clone().filter(|_| open),
                handles: Handles::from([(ITEM.into(), item.id.to_string())]),
                ..Report::default()
            })
        });
        reports.collect()
    }

    /// Why a pending item makes no case.
    fn cannot_handle(&self, item: &Item) -> Option<String> {
        let for_us = |score| item.is_open(score) && (score.is_report() || item.hold().is_some());
        match item.kind() {
            _ if !item.is_pending() => None,
            _ if item.is_published() => Some(
                "a new flag reopened it, though its post is published. Approving it on the forum would post a \
                 second copy"
                    .into(),
            ),
            Kind::Other if item.type_name == "ReviewablePost" => {
                Some("the forum lists this published post for a look, as under \"review every post\"".into())
            }
            Kind::Other => {
                Some(format!("Anteroom does not decide items of the kind {}", shorten(&item.type_name, 60)))
            }
            Kind::Flagged | Kind::Queued if item.author().is_none() => Some("its author is gone".into()),
            Kind::Flagged if !item.hidden && !item.scores.iter().any(for_us) => {
                Some("the forum flagged this post by itself".into())
            }
            _ => None,
        }
    }

    fn account(&self, id: i64) -> Account {
        let user = self.users.get(&id).cloned().unwrap_or(User { id, ..User::default() });
        let mut account = Account::new(account_id(id));
        let cached = self.cache.accounts.get(&account.id);
        // Most lists leave out who is staff.
        account.moderator = user.is_staff().unwrap_or(cached.is_some_and(|cached| cached.moderator));
        // A reread has only one case in its cache, so this may be a colleague whose stored record is better.
        let unchecked = cached.is_none() && (self.connected_at.is_none() || !self.users.contains_key(&id));
        account.unknown = unchecked && user.is_staff().is_none() && !self.notes.contains_key(&id);
        account.url = user
            .username
            .as_ref()
            .and_then(|name| self.forum.link(&format!("/u/{}", crate::http::segment(name))));
        account.name = user.username.unwrap_or_default();
        account.display_name = user.name.filter(|name| !name.is_empty());
        account.created_at = user.created_at;
        account.reputation = user.trust_level.map(|level| level as f64);
        let mut standing = (user.trust_level >= Some(MEMBER_LEVEL)
            && cached.is_none_or(|c| c.dealings != Some(true)))
        .then_some(Some(true));
        if let Some(notes) = self.notes.get(&id) {
            standing = notes.standing.or(standing);
            account.sanctions.clone_from(&notes.sanctions);
            if notes.sanctions.is_some() {
                account.set_platform_penalty(notes.silenced_by_forum.then_some(SanctionKind::Silence));
            }
            account
                .handles
                .extend(notes.silence_message.clone().map(|reference| (SILENCE_MESSAGE.into(), reference)));
            if let Some(mut profile) = notes.profile.clone() {
                profile.posts = profile.posts.or(notes.post_count);
                account.set_profile(&profile);
            }
            notes.background.iter().for_each(|background| account.set_background(background));
            account.told_at = notes.told.map(|(at, _)| at);
            account.handles.extend(notes.told.map(|(_, topic)| (CONVERSATION.into(), topic.to_string())));
            account.sign_up = notes.sign_up.as_ref().map(|(sign_up, _)| sign_up.clone());
            account.handles.extend(notes.sign_up.as_ref().map(|(_, item)| (ITEM.into(), item.to_string())));
            if let Some(item) = notes
                .sign_up
                .as_ref()
                .and_then(|(_, item)| self.items.get(item))
                .filter(|item| item.is_pending())
            {
                account.set_sign(AccountSign::AlreadyMember, item.is_suspicion());
                account.set_queue_reason(item.reason_in_words().filter(|_| item.is_suspicion()).as_deref());
            }
        }
        if let Some(standing) = standing {
            account.dealings = standing;
            account.followers = Followers::Count(0);
            account.safeguards_read_at = Some(self.forum.http.now());
        }
        account
    }

    fn threads(&self) -> Vec<Thread> {
        let thread = |id: i64, title: &Option<String>, closed| {
            let url = self.forum.link(&format!("/t/{id}"));
            (id, Thread { id: id.to_string().into(), title: title.clone(), url, closed })
        };
        // The list of posts does not say whether a topic is closed, but one that just took a post is not.
        let new =
            self.posts.values().filter(|post| post.topic_title.is_some() && self.cached(post.id).is_none());
        let implied = new.map(|post| thread(post.topic_id, &post.topic_title, false));
        let read =
            self.topics.values().map(|topic| thread(topic.id, &topic.title, topic.closed || topic.archived));
        BTreeMap::from_iter(implied.chain(read)).into_values().collect()
    }

    /// A new post waits for the pull that reads its item, unless a report needs it now.
    fn is_put_off(&self, post: &ForumPost) -> bool {
        let new =
            self.connected_at.is_some_and(|at| post.created_at >= Some(at)) && self.cached(post.id).is_none();
        new && self.awaits_item(post) && self.item_of(post.id, Kind::Flagged).is_none()
    }

    pub fn into_batch(mut self) -> Batch {
        self.batch()
    }

    /// It takes the appeals and what was set aside, so it is made once.
    pub fn batch(&mut self) -> Batch {
        self.note_sign_ups();
        let place = |post: &Post| {
            Some(((post.thread.0.parse().ok()?, number(&post.handles, NUMBER)?), post.id.clone()))
        };
        let read = self.posts.values().map(|post| ((post.topic_id, post.post_number), post_id(post.id)));
        let numbers = self.cache.posts.values().filter_map(place).chain(read).collect();

        let mut batch = Batch { threads: self.threads(), ..Batch::default() };
        let placed = self.posts.values().filter(|post| !self.is_put_off(post));
        batch.posts.extend(placed.filter_map(|post| self.published(post, &numbers)));
        for item in self.items.values() {
            batch.posts.extend((item.kind() == Kind::Queued).then(|| self.queued(item, &numbers)).flatten());
            batch.reports.extend(self.reports(item));
            batch
                .set_aside
                .extend(self.cannot_handle(item).map(|why| self.forum.left_to_the_forum(item.id, why)));
        }
        let missing = self.missing_posts.iter().map(|id| post_id(*id));
        let missing = missing.chain(self.missing_items.iter().map(|id| queued_id(*id)));
        let missing = missing.filter_map(|id| self.cache.posts.get(&id));
        batch.posts.extend(missing.map(|post| {
            let mut gone = Post { presence: Presence::Withdrawn, ..post.clone() };
            change_sign(&mut gone, PostSign::CanReturn, false, Some(post));
            gone
        }));
        // A flag that its author takes back, or whose post's author is deleted, just disappears.
        for known in self.known_reports().filter(|known| !known.resolved) {
            let read = number(&known.handles, ITEM)
                .is_some_and(|item| self.items.contains_key(&item) || self.missing_items.contains(&item));
            if read && !batch.reports.iter().any(|report| report.id == known.id) {
                batch.reports.push(Report { resolved: true, claim: None, ..known.clone() });
            }
        }
        let named = batch.reports.iter().flat_map(|report| [&report.reporter, &report.target]);
        let named =
            named.chain(batch.posts.iter().map(|post| &post.author)).filter_map(|id| id.0.parse().ok());
        let ids: BTreeSet<i64> = self.users.keys().chain(self.notes.keys()).copied().chain(named).collect();
        batch.accounts = ids.into_iter().map(|id| self.account(id)).collect();
        batch.appeals = std::mem::take(&mut self.appeals);
        batch.set_aside.append(&mut self.set_aside);
        batch
    }
}
