//! Facts that few records have. They are kept among a record's handles, under names that no connector uses, so
//! a record that does not mention one keeps the stored one, and setting it to `false` or `None` clears it.

use super::{Account, Handles, Post, Presence, Report, Ruling, Sanction, SanctionKind, Time};
use crate::plan::StepKind;
use serde::Serialize;
use serde::de::DeserializeOwned;

const PREFIX: &str = "anteroom.";
const PLATFORM_PENALTY: &str = "anteroom.platform_penalty";
const QUEUE_REASON: &str = "anteroom.queue_reason";
const FIRST_POSTED_AT: &str = "anteroom.first_posted_at";

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum AccountSign {
    /// Its pending sign-up is only the platform's suspicion of someone who has joined already.
    AlreadyMember,
    AddressUnconfirmed,
    /// Its whole server is suspended here.
    ServerBlocked,
    /// It is suspended, and nothing tells whether by its home server or with its whole server here.
    ServerMayBeBlocked,
    ServerLimited,
    /// It is limited, and nothing tells whether alone or with its whole server.
    ServerMayBeLimited,
    /// A moderator's messages never reach it.
    CannotBeTold,
    /// Its answers never reach this moderator.
    CannotBeHeard,
    /// A moderator has stopped it from being used.
    Frozen,
    /// A moderator has put all its pictures behind a warning.
    MarkedSensitive,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum PostSign {
    /// It was held, and its author made it public again.
    HoldUndone,
    /// The platform hid it by itself.
    HiddenByPlatform,
    /// The platform deleted it for having been held too long, and it can be restored.
    HoldExpired,
    /// Its author deleted it and can bring it back, unless a moderator removes it.
    CanReturn,
    DirectMessage,
    /// Only for people signed in to its own server.
    LocalOnly,
    /// A moderator has stopped replies to it.
    RepliesLocked,
    /// The platform gives moderators no way to take it down.
    Unremovable,
    /// It was rejected in answer to a complaint, which does not make it spam.
    BrokeRule,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum ReportSign {
    /// It is about something that the server does not attach.
    EvidenceOnServer,
    /// A copy went to the account's own server.
    Forwarded,
}

impl AccountSign {
    fn key(self) -> &'static str {
        match self {
            Self::AlreadyMember => "anteroom.already_member",
            Self::AddressUnconfirmed => "anteroom.address_unconfirmed",
            Self::ServerBlocked => "anteroom.server_blocked",
            Self::ServerMayBeBlocked => "anteroom.server_may_be_blocked",
            Self::ServerLimited => "anteroom.server_limited",
            Self::ServerMayBeLimited => "anteroom.server_may_be_limited",
            Self::CannotBeTold => "anteroom.cannot_be_told",
            Self::CannotBeHeard => "anteroom.cannot_be_heard",
            Self::Frozen => "anteroom.frozen",
            Self::MarkedSensitive => "anteroom.marked_sensitive",
        }
    }

    fn ours_key(self) -> String {
        format!("{}.ours", self.key())
    }
}

impl PostSign {
    fn key(self) -> &'static str {
        match self {
            Self::HoldUndone => "anteroom.hold_undone",
            Self::HiddenByPlatform => "anteroom.hidden_by_platform",
            Self::HoldExpired => "anteroom.hold_expired",
            Self::CanReturn => "anteroom.can_return",
            Self::DirectMessage => "anteroom.direct_message",
            Self::LocalOnly => "anteroom.local_only",
            Self::RepliesLocked => "anteroom.replies_locked",
            Self::Unremovable => "anteroom.unremovable",
            Self::BrokeRule => "anteroom.broke_rule",
        }
    }
}

impl ReportSign {
    fn key(self) -> &'static str {
        match self {
            Self::EvidenceOnServer => "anteroom.evidence_on_server",
            Self::Forwarded => "anteroom.forwarded",
        }
    }
}

pub(super) fn get<'a>(handles: &'a Handles, key: &str) -> Option<&'a str> {
    handles.get(key).map(String::as_str).filter(|value| !value.is_empty())
}

pub(super) fn set(handles: &mut Handles, key: &str, value: Option<&str>) {
    handles.insert(key.to_owned(), value.unwrap_or_default().to_owned());
}

pub(super) fn get_time(handles: &Handles, key: &str) -> Option<Time> {
    get(handles, key)?.parse().ok()
}

pub(super) fn set_time(handles: &mut Handles, key: &str, time: Time) {
    set(handles, key, Some(&time.to_rfc3339()));
}

pub(super) fn get_json<T: DeserializeOwned>(handles: &Handles, key: &str) -> Option<T> {
    serde_json::from_str(get(handles, key)?).ok()
}

pub(super) fn set_json(handles: &mut Handles, key: &str, value: &impl Serialize) {
    set(handles, key, serde_json::to_string(value).ok().as_deref());
}

/// A file's record replaces the stored one, but says nothing of what Anteroom has noted beside it.
pub(super) fn carried_over(stored: &Handles, mut fresh: Handles) -> Handles {
    fresh.extend(
        stored.iter().filter(|(key, _)| key.starts_with(PREFIX)).map(|(k, v)| (k.clone(), v.clone())),
    );
    fresh
}

/// Once a post has moved, how it came to its last place no longer matters.
pub(super) fn forget_whereabouts(handles: &mut Handles) {
    for sign in [PostSign::HoldUndone, PostSign::HiddenByPlatform, PostSign::HoldExpired] {
        handles.remove(sign.key());
    }
}

impl Account {
    pub fn has(&self, sign: AccountSign) -> bool {
        get(&self.handles, sign.key()).is_some()
    }

    pub fn set_sign(&mut self, sign: AccountSign, on: bool) {
        set(&mut self.handles, sign.key(), on.then_some("1"));
    }

    /// A step from here put this sign on it, and the server has not shown it off since.
    pub fn is_ours(&self, sign: AccountSign) -> bool {
        self.has(sign) && get(&self.handles, &sign.ours_key()).is_some()
    }

    pub(crate) fn set_our_sign(&mut self, sign: AccountSign, on: bool) {
        self.set_sign(sign, on);
        set(&mut self.handles, &sign.ours_key(), on.then_some("1"));
    }

    /// A measure that has been seen lifted is somebody else's if it comes back.
    pub(super) fn disown_lifted_measures(&mut self) {
        for sign in [AccountSign::Frozen, AccountSign::MarkedSensitive] {
            if !self.has(sign) {
                self.handles.remove(&sign.ours_key());
            }
        }
    }

    /// The sanction in force that no moderator imposed: the platform did, by its own rules.
    pub fn platform_penalty(&self) -> Option<&Sanction> {
        let name = get(&self.handles, PLATFORM_PENALTY)?;
        self.sanctions()
            .iter()
            .find(|sanction| !sanction.ours && StepKind::from(sanction.kind).name() == name)
    }

    /// Set it whenever `sanctions` is set.
    pub fn set_platform_penalty(&mut self, kind: Option<SanctionKind>) {
        set(&mut self.handles, PLATFORM_PENALTY, kind.map(|kind| StepKind::from(kind).name()).as_deref());
    }

    /// Why the platform's own queue has it, as a clause.
    pub fn queue_reason(&self) -> Option<&str> {
        get(&self.handles, QUEUE_REASON)
    }

    pub fn set_queue_reason(&mut self, reason: Option<&str>) {
        set(&mut self.handles, QUEUE_REASON, reason);
    }

    /// It has asked to join, and is no member yet.
    pub fn is_applicant(&self) -> bool {
        self.awaits_admission() && !self.has(AccountSign::AlreadyMember)
    }

    /// When it first posted past the gate, once that has mattered. Its edits are watched from then.
    pub fn first_posted_at(&self) -> Option<Time> {
        get_time(&self.handles, FIRST_POSTED_AT)
    }

    pub fn set_first_posted_at(&mut self, time: Time) {
        set_time(&mut self.handles, FIRST_POSTED_AT, time);
    }
}

impl Post {
    /// A sign about where the post is holds only while it is there.
    pub fn has(&self, sign: PostSign) -> bool {
        let applies = match sign {
            PostSign::HoldUndone => self.presence == Presence::Public,
            PostSign::HiddenByPlatform => self.presence == Presence::Held,
            PostSign::HoldExpired => self.presence == Presence::Removed,
            PostSign::BrokeRule => self.ruling == Some(Ruling::Rejected),
            PostSign::CanReturn => self.presence == Presence::Withdrawn,
            PostSign::DirectMessage
            | PostSign::LocalOnly
            | PostSign::RepliesLocked
            | PostSign::Unremovable => true,
        };
        applies && get(&self.handles, sign.key()).is_some()
    }

    pub fn set_sign(&mut self, sign: PostSign, on: bool) {
        set(&mut self.handles, sign.key(), on.then_some("1"));
    }

    /// A moderator has moved it.
    pub(crate) fn forget_whereabouts(&mut self) {
        forget_whereabouts(&mut self.handles);
    }

    /// It is there to be taken down, or could be again at its author's wish.
    pub(crate) fn is_removable(&self) -> bool {
        (!self.presence.is_gone() || self.has(PostSign::CanReturn)) && !self.has(PostSign::Unremovable)
    }

    /// Why the platform's own queue has it, as a clause.
    pub fn queue_reason(&self) -> Option<&str> {
        get(&self.handles, QUEUE_REASON)
    }

    pub fn set_queue_reason(&mut self, reason: Option<&str>) {
        set(&mut self.handles, QUEUE_REASON, reason);
    }

    /// Whom it was written for, unless that is everyone.
    pub fn readers_in_words(&self) -> Option<&'static str> {
        let labels = [
            (self.has(PostSign::DirectMessage), "Direct message"),
            (self.has(PostSign::LocalOnly), "This server only"),
            (self.private, "Not public"),
        ];
        labels.into_iter().find_map(|(applies, label)| applies.then_some(label))
    }
}

impl Report {
    pub fn has(&self, sign: ReportSign) -> bool {
        get(&self.handles, sign.key()).is_some()
    }

    pub fn set_sign(&mut self, sign: ReportSign, on: bool) {
        set(&mut self.handles, sign.key(), on.then_some("1"));
    }
}
