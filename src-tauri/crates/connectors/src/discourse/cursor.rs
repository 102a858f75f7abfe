//! How far pulls have come, and what they still owe. A key allows so few calls that any pull may be cut short,
//! so everything begun is written down here. It is stored: add fields, and never rename one.

use serde::{Deserialize, Serialize};
use std::collections::{BTreeMap, BTreeSet};

#[derive(Default, Serialize, Deserialize)]
#[serde(default)]
pub(super) struct Cursor {
    /// The highest post id seen.
    pub newest_post: i64,
    /// Stretches of the list of posts that are still unread.
    pub gaps: Vec<Gap>,
    /// The same for the posts from before the connection.
    pub history: Option<Gap>,
    pub history_pages: u32,
    /// The review items that were pending when last seen.
    pub pending: BTreeSet<i64>,
    /// A reading of the whole review queue that is under way.
    pub pass: Option<Pass>,
    pub owed_items: BTreeSet<i64>,
    pub owed_posts: BTreeSet<i64>,
    /// Topics whose first post is wanted.
    pub owed_topics: BTreeSet<i64>,
    pub owed_accounts: BTreeSet<i64>,
    /// For each mailbox that was too long for one reading, the next page and the Unix time to read back to.
    pub owed_mail: BTreeMap<String, (usize, i64)>,
    /// When each thing was last read, in Unix seconds.
    pub read_at: BTreeMap<String, i64>,
    /// What an unfinished thorough pull has covered, so that the next one goes on from there.
    pub sweep: Option<BTreeSet<String>>,
}

#[derive(Clone, Copy, Serialize, Deserialize)]
pub(super) struct Gap {
    pub before: i64,
    /// Ids up to this one need no reading.
    pub floor: i64,
}

#[derive(Default, Serialize, Deserialize)]
#[serde(default)]
pub(super) struct Pass {
    pub offset: usize,
    pub seen: BTreeSet<i64>,
}

impl Gap {
    pub const PAGE: i64 = 50;

    /// What is left after the page whose lowest id was `lowest`. New forums give the 50 posts below `before`.
    /// Old ones give whatever is public among the 50 ids up to it, so a short or empty page is not the end.
    pub fn after(self, lowest: Option<i64>, posts: usize) -> Option<Self> {
        let by_ids = self.before - Self::PAGE;
        let exhausted = lowest.is_some_and(|lowest| lowest < by_ids) && posts < Self::PAGE as usize;
        let before = lowest.map_or(by_ids, |lowest| lowest.min(by_ids));
        (before > self.floor && !exhausted).then_some(Self { before, ..self })
    }
}
