//! What a forum keeps.

use anteroom_engine::model::Time;

pub const SYSTEM: i64 = -1;
pub const TUTOR: i64 = -2;
pub const MODERATOR: i64 = 1;
pub const COLLEAGUE: i64 = 2;
pub const GROUP: &str = "moderatoren";

pub const OFF_TOPIC: i64 = 3;
pub const INAPPROPRIATE: i64 = 4;
pub const SPAM: i64 = 8;
pub const NEEDS_APPROVAL: i64 = 9;
pub const ILLEGAL: i64 = 10;

// Why a post is hidden.
pub const BY_FLAGS: i64 = 1;
pub const WITH_SILENCE: i64 = 3;

pub const PENDING: i64 = 0;
pub const AGREED: i64 = 1;
pub const DISAGREED: i64 = 2;
pub const IGNORED: i64 = 3;

#[derive(Clone, Default)]
pub struct User {
    pub name: String,
    pub created_at: Time,
    pub trust_level: i64,
    pub staff: bool,
    /// Moderates a category.
    pub reviewer: bool,
    pub admitted: bool,
    pub silence: Option<Penalty>,
    pub suspension: Option<Penalty>,
    pub posts: Vec<i64>,
    pub bio: String,
    pub website: Option<String>,
    /// Its user card lacks the date, as one real forum's did.
    pub sparse_card: bool,
}

#[derive(Clone)]
pub struct Penalty {
    pub until: Time,
    pub reason: String,
    pub by: i64,
}

#[derive(Clone, Default)]
pub struct Post {
    pub topic: i64,
    pub number: i64,
    pub author: i64,
    /// 1 for an ordinary post, 3 for a system line, 4 for a whisper.
    pub kind: i64,
    /// What a system line is about.
    pub action_code: Option<&'static str>,
    pub reply_to: Option<i64>,
    pub raw: String,
    pub created_at: Time,
    pub updated_at: Time,
    pub version: i64,
    /// What it said before each revision, and when that was made.
    pub revisions: Vec<(String, Time)>,
    /// HTML that the forum has made of something in it, such as a picture.
    pub cooked_extra: String,
    pub hidden_at: Option<Time>,
    /// It stays once the post is unhidden.
    pub hidden_reason: Option<i64>,
    pub notice: Option<Notice>,
    pub liked_by: Vec<i64>,
    pub locked: bool,
    /// When, and by whom.
    pub deleted: Option<(Time, i64)>,
    /// What it said before its author deleted it.
    pub withdrawn: Option<String>,
    /// Who flagged it, and as what. A settled flag stays.
    pub flags: Vec<(i64, i64)>,
    pub flag_item: Option<i64>,
    /// The item that it had before any flag: from the forum's queue, or from "review every post".
    pub older_item: Option<i64>,
    /// A plugin sends one of its fields in another type.
    pub garbled: bool,
}

/// The line above a post. There is room for one.
#[derive(Clone)]
pub enum Notice {
    /// The forum's own welcome on a first post.
    NewUser,
    Custom {
        raw: String,
        by: i64,
    },
}

#[derive(Default)]
pub struct Topic {
    pub title: String,
    pub posts: Vec<i64>,
    pub unlisted: bool,
    pub closed: bool,
    pub deleted: bool,
    /// The people in a private message. Empty for a public topic.
    pub people: Vec<i64>,
    pub to_group: bool,
    pub archived_by_group: bool,
    pub claimed_by: Option<i64>,
}

#[derive(Clone)]
pub enum Subject {
    Flagged(i64),
    Queued {
        author: i64,
        topic: Option<i64>,
        raw: String,
        published: Option<i64>,
    },
    User {
        id: i64,
        name: String,
        bio: String,
    },
    /// From "review every post".
    Listed(i64),
    Other(String),
}

#[derive(Clone)]
pub struct Item {
    pub subject: Subject,
    pub status: i64,
    pub version: i64,
    pub created_at: Time,
    pub scores: Vec<Score>,
}

#[derive(Clone)]
pub struct Score {
    pub id: i64,
    pub by: i64,
    pub kind: i64,
    pub status: i64,
    pub created_at: Time,
    /// The forum's name for the rule behind it.
    pub reason: Option<&'static str>,
    /// When, and by whom.
    pub reviewed: Option<(Time, i64)>,
}
