//! Where a post is, and who put it there.
//!
//! A flag carries no text of ours, so the hold marker is a form: the post is hidden by an off-topic flag that
//! staff queued for review, and it is locked. Any copy of Anteroom can read that, on old forums and new.

use super::queue::{APPROVED, IGNORED, Item, PENDING, REJECTED};
use super::shapes::{ForumPost, HIDDEN_WITH_SILENCE};
use anteroom_engine::model::{Handles, Post, PostSign, Presence};

// Handles. They are stored, so their names never change.
/// The review item of a post, report or sign-up.
pub(super) const ITEM: &str = "item";
/// A post's item that has no flags: from the forum's queue, or from "review every post".
pub(super) const OTHER_ITEM: &str = "other_item";
pub(super) const NUMBER: &str = "number";
pub(super) const VERSION: &str = "version";
pub(super) const HIDDEN: &str = "hidden";
pub(super) const LOCKED: &str = "locked";
pub(super) const DELETED: &str = "deleted";
pub(super) const FLAGGED: &str = "flagged";
/// The forum hid it along with silencing its author, so it has no flag, lock or notice of ours.
pub(super) const BY_FORUM: &str = "by_forum";
/// Its staff notice, if it has one: one of the two values that follow.
pub(super) const NOTICE: &str = "notice";
pub(super) const HOLD_NOTICE: &str = "hold";
pub(super) const OTHER_NOTICE: &str = "other";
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
/// The reference of the latest message found that went ahead of a silence.
pub(super) const SILENCE_MESSAGE: &str = "silence_message";

pub(super) fn number(handles: &Handles, name: &str) -> Option<i64> {
    handles.get(name)?.parse().ok()
}

pub(super) fn is_set(handles: &Handles, name: &str) -> bool {
    handles.get(name).is_some_and(|value| !value.is_empty())
}

pub(super) fn set(handles: &mut Handles, name: &str, on: bool) {
    handles.insert(name.into(), if on { "1" } else { "" }.into());
}

/// A sign that was never set is left out, since most posts never have one.
pub(super) fn change_sign(post: &mut Post, sign: PostSign, on: bool, cached: Option<&Post>) {
    if on || cached.is_some_and(|cached| cached.has(sign)) {
        post.set_sign(sign, on);
    }
}

/// Everything known of one published post.
pub(super) struct Evidence<'a> {
    pub post: &'a ForumPost,
    /// Its flags, if they were read.
    pub item: Option<&'a Item>,
    pub flags_unread: bool,
    /// Some of its flags wait for an answer.
    pub flagged: bool,
    /// Its author is.
    pub silenced_by_forum: bool,
    pub cached: Option<&'a Post>,
    pub me: i64,
}

impl Evidence<'_> {
    pub fn was(&self) -> Option<Presence> {
        self.cached.map(|cached| cached.presence)
    }

    fn had(&self, handle: &str) -> bool {
        self.cached.is_some_and(|cached| is_set(&cached.handles, handle))
    }

    pub fn presence(&self) -> Presence {
        let post = self.post;
        let removed_since = post.deleted_at.is_some() && self.was() == Some(Presence::Removed);
        if (post.user_deleted && !removed_since) || post.user_id.is_none() {
            Presence::Withdrawn
        } else if post.deleted_at.is_some() {
            self.deleted()
        } else if post.hidden {
            self.hidden()
        } else {
            Presence::Public
        }
    }

    /// The forum's daily job is nobody's decision, so a hidden post that it deleted can still be approved.
    fn expired(&self) -> bool {
        self.post.hidden
            && self.post.deleted_at.is_some()
            && self.post.deleted_by.is_some_and(|by| by.id < 0)
            && self.was().is_some_and(|was| was.is_waiting() || was == Presence::Removed)
    }

    fn deleted(&self) -> Presence {
        let by = self.post.deleted_by.map(|by| by.id);
        match self.was() {
            _ if self.expired() => Presence::Removed,
            Some(Presence::Removed) if by.is_none_or(|by| by == self.me) => Presence::Removed,
            _ if by == self.post.user_id => Presence::Withdrawn,
            _ => Presence::RemovedByColleague,
        }
    }

    fn hidden(&self) -> Presence {
        match (self.was(), self.item) {
            (Some(was), _)
                if !self.flagged
                    && (was == Presence::Removed || (was.is_waiting() && self.had(RESTORED))) =>
            {
                was
            }
            _ if self.hidden_by_forum() => Presence::Held,
            (Some(was), None) if was.is_waiting() && self.post.reviewable_id > 0 => was,
            (_, Some(item)) if self.has_marker(item) => Presence::Held,
            // Members' flags or a colleague put it before the moderators, and nobody has decided.
            _ if self.flagged => Presence::Queued,
            _ => Presence::RemovedByColleague,
        }
    }

    /// On silencing a newcomer the forum hides their last day's posts, and puts none of those in its queue.
    pub fn hidden_by_forum(&self) -> bool {
        if !self.post.hidden || self.flagged || self.item.is_some_and(|item| item.status == APPROVED) {
            return false;
        }
        // A post that was once held keeps the hold's reason.
        let with_silence = self.post.hidden_reason_id == Some(HIDDEN_WITH_SILENCE)
            || (self.silenced_by_forum && self.cached.is_some_and(|cached| cached.released));
        self.had(BY_FORUM)
            || (with_silence && !self.flags_unread && !self.item.is_some_and(|item| self.has_marker(item)))
    }

    /// Its author deleted and undeleted it, which no lock stops, or edited it while it was unlocked.
    fn hold_undone(&self) -> bool {
        let was_held = match self.was() {
            Some(Presence::Held) => !self.had(BY_FORUM),
            Some(Presence::Withdrawn) => self.had(HIDDEN) && self.had(LOCKED),
            _ => false,
        };
        let hold_waits = !self.post.partial
            && !self.cached.is_some_and(|cached| cached.released)
            && self.item.is_some_and(|item| item.hold().is_some_and(|hold| item.is_open(hold)));
        (was_held || hold_waits) && self.presence() == Presence::Public && !self.released()
    }

    /// Says on its record how the post came to be where it is.
    pub fn sign(&self, record: &mut Post) {
        let Self { post, cached, .. } = *self;
        let (presence, by_forum) = (record.presence, self.hidden_by_forum());
        let still = |sign| cached.is_some_and(|cached| cached.has(sign) && cached.presence == presence);
        let signs = [
            (PostSign::HoldUndone, self.hold_undone() || (still(PostSign::HoldUndone) && !record.released)),
            (PostSign::HiddenByPlatform, by_forum),
            // It stays while a release has recovered the post and not yet unhidden it.
            (PostSign::HoldExpired, self.expired() || still(PostSign::HoldExpired)),
            (PostSign::CanReturn, post.user_deleted && post.deleted_at.is_none() && post.user_id.is_some()),
        ];
        signs.into_iter().for_each(|(sign, on)| change_sign(record, sign, on, cached));
        if by_forum || self.had(BY_FORUM) {
            set(&mut record.handles, BY_FORUM, by_forum);
        }
        if by_forum && !post.partial {
            set(&mut record.handles, KEEP_LOCKED, post.locked);
        }
        if let Some(item) = self.item.filter(|_| presence == Presence::Queued) {
            record.set_queue_reason(item.reason_in_words().as_deref());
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
