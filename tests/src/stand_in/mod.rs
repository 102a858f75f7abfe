//! Stateful stand-ins for the real platforms, traps included, served over HTTP on loopback.

pub mod discourse;
mod every;
pub mod lemmy;
pub mod mastodon;
pub mod media;
mod wire;

pub use every::Kind;
pub use wire::{Fault, Request, Response, Wire};

use anteroom_connectors::Clock;
use anteroom_engine::model::Time;
use chrono::TimeDelta;
use std::sync::{Arc, Mutex};

/// The time that a stand-in and a desk share. It stands still until a test moves it.
#[derive(Clone)]
pub struct TestClock(Arc<Mutex<Time>>);

impl Default for TestClock {
    /// Starts at the real time, so that a real window or command line can join in.
    fn default() -> Self {
        Self(Arc::new(Mutex::new(Time::from_timestamp(chrono::Utc::now().timestamp(), 0).unwrap())))
    }
}

impl TestClock {
    pub fn now(&self) -> Time {
        *self.0.lock().unwrap()
    }

    pub fn advance(&self, by: TimeDelta) {
        *self.0.lock().unwrap() += by;
    }

    pub fn clock(&self) -> Clock {
        let clock = self.clone();
        Clock::from_fn(move || clock.now())
    }
}

/// What the people on a server can do, in words that fit every platform. The conformance, fault and window
/// tests use nothing else. Ids are the ones that the connector gives to Anteroom. A stand-in panics if asked
/// for something that its platform's capabilities rule out.
pub trait StandIn: Send + Sync {
    fn wire(&self) -> &Wire;
    /// The address a moderator would type.
    fn address(&self) -> String;
    /// The name to connect it under.
    fn community(&self) -> String;
    /// A working token of a moderator who is no admin, unless only admins can moderate there.
    fn token(&self) -> String;
    /// The same for a second moderator, who runs their own copy of Anteroom.
    fn colleague_token(&self) -> String;
    /// Kills the first moderator's token. `token` gives a new one afterwards.
    fn revoke_token(&self);

    /// A member of a year's standing, whom the report rules protect.
    fn add_member(&self, name: &str) -> String;
    /// A local account made just now.
    fn add_newcomer(&self, name: &str) -> String;
    /// A new account that nothing protects: on another server where there is federation, and provably without
    /// followers where the platform can prove it.
    fn add_stranger(&self, name: &str) -> String;
    /// A pending sign-up, or `None` if this moderator cannot see sign-ups.
    fn add_sign_up(&self, name: &str, reason: &str) -> Option<String>;
    /// A public post written now: a new topic, or a reply to the post `reply_to`.
    fn add_post(&self, author: &str, reply_to: Option<&str>, text: &str) -> String;
    /// The author edits it.
    fn edit_post(&self, post: &str, text: &str);
    /// A member reports one post, as spam or for something else.
    fn add_report(&self, reporter: &str, post: &str, spam: bool) -> String;
    /// The account answers the last private message it got from a moderator.
    fn appeal(&self, account: &str, text: &str);

    /// The second moderator uses the platform's own pages.
    fn colleague_resolves(&self, report: &str);
    fn colleague_removes(&self, post: &str);
    fn colleague_sanctions(&self, account: &str);

    /// Whether an ordinary reader sees its text.
    fn is_public(&self, post: &str) -> bool;
    fn is_open(&self, report: &str) -> bool;
    /// Suspended, banned or silenced.
    fn is_sanctioned(&self, account: &str) -> bool;
    /// `Some(true)` once admitted, `Some(false)` while pending, `None` once rejected.
    fn is_admitted(&self, account: &str) -> Option<bool>;
    /// The private messages that moderators wrote to it, without the platform's automatic ones.
    fn messages_to(&self, account: &str) -> Vec<String>;
    /// The public posts by either moderator that still stand.
    fn notices(&self) -> Vec<String>;
    /// A line for every write that a moderator's token made and the server accepted, naming the call and its
    /// object, such as "suspend 17". A step applied twice shows as the same line twice.
    fn writes(&self) -> Vec<String>;

    // What only some tests need. Each default says that the platform has no such thing.

    /// The account writes its own profile.
    fn write_bio(&self, _account: &str, _bio: &str) -> bool {
        false
    }
    /// Gives a post a picture. `copy` is the address that the server names for its own small copy, and `original`
    /// the one on the author's server.
    fn attach_picture(&self, _post: &str, _copy: &str, _original: &str) -> bool {
        false
    }
    /// Whether the thread that this post stands in takes no replies.
    fn is_locked(&self, _post: &str) -> bool {
        false
    }
    /// When its sanction ends, if it has one that does.
    fn sanction_ends(&self, _account: &str) -> Option<Time> {
        None
    }

    // Traps. Each default says that the platform has no such trap.

    /// Gives an account real dealings with members, or standing, that the first moderator cannot see: a muted
    /// member answered it, or its old posts are in a language that the moderator has not chosen.
    fn deal_unseen(&self, _account: &str) -> bool {
        false
    }
    /// Gives an account everything that looks like standing and is none: a bot's like or answer, a hidden topic, a
    /// post with a date that it claims itself. None of it is a new public post for the gate to meet.
    fn fake_standing(&self, _account: &str) -> bool {
        false
    }
    /// The platform silences a newcomer who has posted, and hides their posts, by its own rules.
    fn platform_penalises(&self, _account: &str) -> bool {
        false
    }
    /// The author of a held reply makes it public again.
    fn author_undoes_hold(&self, _post: &str) -> bool {
        false
    }
    /// The server refuses for good every write on this post, or where posts cannot be moderated on this report,
    /// until it is called with `None`.
    fn refuse_writes_on(&self, _post_or_report: Option<&str>) -> bool {
        false
    }
    /// A pending sign-up, with a public post, whose rejection the server answers with success and does not carry
    /// out while that post stands.
    fn add_undeletable_sign_up(&self, _name: &str) -> Option<String> {
        None
    }
    /// All the words that moderators have sent and a reader without an account can find: reasons, logs, profiles,
    /// notes on posts and notices.
    fn words_anyone_can_read(&self) -> Option<Vec<String>> {
        None
    }
    /// While on, the first moderator's token is answered as a dead one would be, although it is good.
    fn refuse_token(&self, _on: bool) -> bool {
        false
    }
    /// Spends, for the next ten minutes or more, an allowance of the first moderator that only some calls draw on
    /// and that a sanction does not need.
    fn exhaust_side_allowance(&self) -> bool {
        false
    }
}
