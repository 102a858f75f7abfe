//! Each case's threads, fetched ahead so that they read offline, and before a suspension hides them. A thread
//! is named after its first post, which only a post's context reveals.

use super::api::items;
use super::facts::{REPLIES, Source};
use super::pull::Round;
use super::status::Status;
use crate::Failure;
use anteroom_engine::model::{AccountId, Approval, Post, PostId, Presence, ThreadId};
use std::collections::{BTreeMap, BTreeSet};

/// A post's handle: its count of replies when its context was read.
pub(super) const THREAD_READ: &str = "thread_read";
/// In its place, while the server was still fetching replies from elsewhere. The thread is read once more.
const GROWING: &str = "growing";

fn replies(post: &Post) -> &str {
    post.handles.get(REPLIES).map_or("unknown", String::as_str)
}

fn lacks_context(post: &Post) -> bool {
    let alone = post.parent.is_none() && replies(post) == "0";
    let read = post.handles.get(THREAD_READ).is_some_and(|then| then == replies(post));
    post.presence == Presence::Public && !alone && !read
}

impl Round<'_> {
    pub async fn add_statuses(&mut self, statuses: &[Status], source: Source) {
        let ids = statuses.iter().flat_map(|status| [Some(status.id.clone()), status.in_reply_to_id.clone()]);
        self.facts.cached.recall([], Vec::from_iter(ids.flatten())).await;
        // Parents first, so that a reply finds its thread.
        let mut statuses: Vec<_> = statuses.iter().collect();
        statuses.sort_by_key(|status| (status.created_at, status.id.0.len(), &status.id));
        statuses.into_iter().for_each(|status| self.facts.add_status(status, source));
    }

    pub async fn read_threads(&mut self) -> Result<(), Failure> {
        let facts = &self.facts;
        let reported = facts.open_reports().flat_map(|report| &report.posts);
        let gated = facts.posts.values().chain(facts.cached.posts.values()).filter(|post| {
            let author = facts.cached.accounts.get(&post.author);
            !post.history && author.is_none_or(|author| author.approval() == Approval::Unapproved)
        });
        let ids: BTreeSet<&PostId> = reported.chain(gated.map(|post| &post.id)).collect();
        // Every case gets one thread before any gets a second.
        let mut turns = BTreeMap::<&AccountId, usize>::new();
        let mut wanted = Vec::new();
        for post in ids.into_iter().filter_map(|id| facts.post(id)) {
            let turn = turns.entry(&post.author).or_default();
            *turn += 1;
            if lacks_context(post) && !self.is_put_off(&post.author) {
                wanted.push((*turn, post.id.clone(), post.author.clone()));
            }
        }
        wanted.sort();
        let mut whole = BTreeSet::new();
        for (_, id, author) in wanted {
            self.leave_room()?;
            let read = self.read_thread(&id, &mut whole).await;
            self.put_off(&author, read)?;
        }
        Ok(())
    }

    /// `whole` holds the threads already read from their root in this poll.
    async fn read_thread(&mut self, id: &PostId, whole: &mut BTreeSet<ThreadId>) -> Result<(), Failure> {
        let Some(post) = self.facts.post(id).cloned() else { return Ok(()) };
        let (thread, mut growing) = self.read_context(id, &post.thread).await?;
        // A post's context leaves out its siblings. They tell whether a thread moved on past a flagged post.
        if !post.history && thread.0 != id.0 && whole.insert(thread.clone()) {
            growing |= self.read_context(&PostId(thread.0.clone()), &thread).await?.1;
        }
        if let Some(post) = self.facts.post_mut(id) {
            let again = growing && post.handles.get(THREAD_READ).is_none_or(|then| then != GROWING);
            post.handles.insert(THREAD_READ.into(), if again { GROWING } else { replies(post) }.to_owned());
        }
        Ok(())
    }

    /// Returns the thread that the post turned out to be in, and whether it is still growing. Moderators get no
    /// privilege here: a post that a report shows may have no context, and a hidden ancestor is a gap.
    async fn read_context(&mut self, id: &PostId, assumed: &ThreadId) -> Result<(ThreadId, bool), Failure> {
        let Some(context) = self.api.context(id).await? else { return Ok((assumed.clone(), false)) };
        let mut statuses: Vec<Status> = items(&context.ancestors, "post", &mut self.facts.set_aside);
        let top = statuses.first().map(|first| first.in_reply_to_id.as_ref().unwrap_or(&first.id));
        let thread = top.map_or_else(|| assumed.clone(), |top| ThreadId(top.0.clone()));
        statuses.extend(items(&context.descendants, "post", &mut self.facts.set_aside));
        self.add_statuses(&statuses, Source::Context).await;
        for member in statuses.iter().map(|status| &status.id).chain([id]) {
            self.facts.post_mut(member).into_iter().for_each(|post| post.thread = thread.clone());
        }
        Ok((thread, context.growing))
    }
}
