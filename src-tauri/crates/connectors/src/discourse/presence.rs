//! Where a post is, and who put it there.
//!
//! A flag carries no text of ours, so the hold marker is a form: the post is hidden by an off-topic flag that
//! staff queued for review, and it is locked. Any copy of Anteroom can read that, on old forums and new.

use super::queue::{APPROVED, IGNORED, Item, PENDING, REJECTED};
use super::shapes::ForumPost;
use anteroom_engine::model::{Handles, Post, Presence};

// Handles. They are stored, so their names never change.
/// The review item of a post, report or sign-up.
pub(super) const ITEM: &str = "item";
pub(super) const NUMBER: &str = "number";
pub(super) const VERSION: &str = "version";
pub(super) const HIDDEN: &str = "hidden";
pub(super) const LOCKED: &str = "locked";
pub(super) const DELETED: &str = "deleted";
pub(super) const FLAGGED: &str = "flagged";
/// Somebody had locked it before the hold, so a release leaves the lock.
pub(super) const KEEP_LOCKED: &str = "keep_locked";
/// An undo put it back to waiting, though its review item cannot be reopened.
pub(super) const RESTORED: &str = "restored";
/// Staff let it out of the forum's own queue, so the gate leaves it alone.
pub(super) const FROM_QUEUE: &str = "from_queue";
/// A report that was decided here while its post was held. The forum closes it when the hold ends.
pub(super) const ANSWERED: &str = "answered";
/// The topic of the message that told an account of a hold.
pub(super) const CONVERSATION: &str = "conversation";

pub(super) fn number(handles: &Handles, name: &str) -> Option<i64> {
    handles.get(name)?.parse().ok()
}

pub(super) fn is_set(handles: &Handles, name: &str) -> bool {
    handles.get(name).is_some_and(|value| !value.is_empty())
}

pub(super) fn set(handles: &mut Handles, name: &str, on: bool) {
    handles.insert(name.into(), if on { "1" } else { "" }.into());
}

/// Everything known of one published post.
pub(super) struct Evidence<'a> {
    pub post: &'a ForumPost,
    /// Its flags, if they were read.
    pub item: Option<&'a Item>,
    pub cached: Option<&'a Post>,
    pub me: i64,
}

impl Evidence<'_> {
    fn was(&self) -> Option<Presence> {
        self.cached.map(|cached| cached.presence)
    }

    pub fn presence(&self) -> Presence {
        let post = self.post;
        if post.user_deleted || post.user_id.is_none() {
            Presence::Withdrawn
        } else if post.deleted_at.is_some() {
            self.deleted()
        } else if post.hidden {
            self.hidden()
        } else {
            Presence::Public
        }
    }

    fn deleted(&self) -> Presence {
        let by = self.post.deleted_by.map(|by| by.id);
        // The forum's daily job is nobody's decision, so a hold that expired can still be approved.
        let expired = self.post.hidden && by.is_some_and(|by| by < 0);
        match self.was() {
            Some(Presence::Removed) if expired || by.is_none_or(|by| by == self.me) => Presence::Removed,
            Some(Presence::Held) if expired => Presence::Removed,
            _ if by == self.post.user_id => Presence::Withdrawn,
            _ => Presence::RemovedByColleague,
        }
    }

    fn hidden(&self) -> Presence {
        let pending = self.item.map_or(self.post.reviewable_score_pending_count > 0, Item::is_pending);
        let restored = self.cached.is_some_and(|cached| is_set(&cached.handles, RESTORED));
        match (self.was(), self.item) {
            (Some(was), _) if !pending && (was == Presence::Removed || (was.is_waiting() && restored)) => was,
            (Some(was), None) if was.is_waiting() && self.post.reviewable_id > 0 => was,
            (_, Some(item)) if self.has_marker(item) => Presence::Held,
            // Members' flags or a colleague put it before the moderators, and nobody has decided.
            _ if pending => Presence::Queued,
            _ => Presence::RemovedByColleague,
        }
    }

    /// A flag that was ignored leaves the post hidden and undecided. One that was upheld is a decision.
    fn has_marker(&self, item: &Item) -> bool {
        let undecided = |status| matches!(status, PENDING | IGNORED);
        item.hold().filter(|hold| undecided(hold.status) && undecided(item.status)).is_some_and(|hold| {
            // Our own hold may have stopped between the flag and the lock.
            let ours = hold.user_id == Some(self.me) && item.is_open(hold);
            self.post.locked || ours || self.was() == Some(Presence::Held)
        })
    }

    /// A moderator let it out of a hold. An author's edit unhides an unlocked post too, and is no release.
    pub fn released(&self) -> bool {
        if self.presence() != Presence::Public {
            return false;
        }
        let held = self.cached.filter(|cached| cached.presence == Presence::Held);
        let unedited = held.is_some_and(|cached| {
            number(&cached.handles, VERSION) == self.post.version
                && self.post.raw.as_ref().is_none_or(|raw| *raw == cached.content)
        });
        match self.item.and_then(Item::hold) {
            Some(hold) if matches!(hold.status, REJECTED | IGNORED) => {
                unedited || hold.reviewed_by_id > Some(0)
            }
            Some(hold) if hold.status == APPROVED => unedited,
            hold => unedited || ((hold.is_some() || held.is_some()) && self.post.still_has_hold_flag()),
        }
    }
}
