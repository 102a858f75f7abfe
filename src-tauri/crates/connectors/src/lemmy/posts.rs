//! One topic or comment as Anteroom keeps it: from its row, its modlog entries, and what was known before.

use super::evidence::unproxied;
use super::modlog::{self, Entry};
use super::rows::{Content, Kind};
use super::survey::Survey;
use anteroom_engine::model::{Post, PostSign, Presence};

impl Survey<'_> {
    /// `entries` are newest first.
    pub fn describe(&self, content: &Content, entries: &[Entry]) -> Post {
        let mut post = content.post(self.api);
        self.date(&mut post, content);
        let cached = self.cached_post(&post.id);
        let earlier = self.post(&post.id);
        let state = content.state();
        post.presence = modlog::presence(content, entries, earlier.map(|post| post.presence), self.api.me);
        let was_held = cached.is_some_and(|post| post.presence == Presence::Held);
        if post.presence == Presence::Public {
            let last_was_a_hold = entries.iter().find(|entry| entry.removed).map(Entry::is_hold);
            // Any moderator can restore their own post, and so can anyone on the community's own
            // server, if that is not ours. And 1.0's unban can restore everything, unread.
            let approves_nobody = |entry: &Entry| {
                let by_author = entry.mod_person_id == state.creator_id && entry.mod_person_id != self.api.me;
                !entry.removed && (by_author || entry.in_bulk)
            };
            let undone = match entries.first() {
                Some(newest) => approves_nobody(newest) && last_was_a_hold.unwrap_or(was_held),
                None => earlier.is_some_and(|post| post.has(PostSign::HoldUndone)),
            };
            let left_a_hold = earlier.is_some_and(|post| post.presence == Presence::Held || post.released);
            post.released = !undone && last_was_a_hold.unwrap_or(left_a_hold);
            if undone {
                post.set_sign(PostSign::HoldUndone, true);
            }
        }
        if post.presence == Presence::Withdrawn && content.item().kind == Kind::Topic {
            post.set_sign(PostSign::CanReturn, !state.removed);
        }
        // Or the desk would approve its author for an old comment that no list leads to.
        post.private = post.history && content.item().kind == Kind::Comment && content.topic.is_hidden();
        // An earlier release stored the proxy's address, and the same picture is no edit.
        let same_link = |old: &&String| Some(unproxied(old, self.api)) == post.link;
        if let Some(old) = cached.and_then(|post| post.link.as_ref()).filter(same_link) {
            post.link = Some(old.clone());
        }
        if content.item().kind == Kind::Topic {
            content.topic.illustrate(&mut post, earlier, self.api);
        } else if content.is_locked() || earlier.is_some_and(|post| post.has(PostSign::RepliesLocked)) {
            post.set_sign(PostSign::RepliesLocked, content.is_locked());
        }
        if post.presence == Presence::Held {
            post.held_at = entries.first().map(|entry| entry.when_).or(earlier.and_then(|post| post.held_at));
        }
        // Lemmy blanks a removed or deleted comment everywhere but in the modlog and in reports, and 1.0 a topic too.
        if let Some(earlier) =
            earlier.filter(|_| post.presence != Presence::Public && post.content.is_empty())
            && (post.title.is_none() || self.api.is_v4())
        {
            post.content.clone_from(&earlier.content);
        }
        post
    }
}
