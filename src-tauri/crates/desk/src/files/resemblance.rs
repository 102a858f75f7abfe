//! What stays the same of a table's post, whichever columns are read and whichever version reads them.

use anteroom_engine::model::{AccountId, Post, PostId, ThreadId};
use std::hash::{BuildHasher, BuildHasherDefault, DefaultHasher, Hash};
use std::ops::RangeInclusive;

const DAY: i64 = 86_400;

pub(super) fn hash(value: impl Hash) -> u64 {
    BuildHasherDefault::<DefaultHasher>::default().hash_one(value)
}

/// The name in the file, without what a reader adds to tell people apart.
fn written_name(author: &str) -> &str {
    let nameless = ["Anonymous", "None", "NULL", "NaN", "nan", "<NA>", "\\N"];
    let marked = ["[deleted]", "[removed]", "[no name]"].into_iter().find(|mark| author.starts_with(mark));
    marked.or(nameless.contains(&author).then_some("[no name]")).unwrap_or_else(|| {
        let name = author.split_once(" (").filter(|_| author.ends_with(')')).map_or(author, |(name, _)| name);
        name.strip_suffix(".0").unwrap_or(name)
    })
}

/// Of its author and words, and of its author alone: the key that it had if its text was not found.
pub(super) fn keys(post: &Post) -> [u64; 2] {
    let (name, words) = (written_name(&post.author.0), post.content.trim());
    // Plain text that looks like markup is stored escaped, and was not always.
    let unescaped =
        words.contains('&').then(|| words.replace("amp;", "").replace("&lt;", "<").replace("&gt;", ">"));
    [hash((name, unescaped.as_deref().unwrap_or(words))), hash((name, ""))]
}

pub(super) fn seconds(post: &Post) -> Option<i64> {
    post.created_at.map(|time| time.timestamp())
}

/// The stored times that agree with a row's, the best first. A day alone agrees with any time in it.
pub(super) fn times(row: &Post) -> Vec<RangeInclusive<Option<i64>>> {
    let Some(time) = seconds(row) else { return vec![None..=Some(i64::MAX)] };
    let midnight = time - time.rem_euclid(DAY);
    let that_day = Some(midnight)..=Some(if time == midnight { midnight + DAY - 1 } else { midnight });
    vec![Some(time)..=Some(time), that_day, None..=None]
}

/// Apart from a data frame's `.0` and Reddit's `t3_`.
pub(super) fn same_id(one: &str, other: &str) -> bool {
    fn bare(id: &str) -> &str {
        id.strip_suffix(".0").or(id.strip_prefix("t3_")).unwrap_or(id)
    }
    bare(one) == bare(other)
}

fn looks_derived(id: &str) -> bool {
    let code = id.split_once('-').map_or(id, |(code, _)| code);
    code.len() == 16 && code.bytes().all(|byte| byte.is_ascii_hexdigit())
}

/// A stored post without its words.
pub(super) struct Trace {
    pub id: PostId,
    pub author: AccountId,
    pub thread: ThreadId,
    title: Option<u64>,
}

impl Trace {
    pub fn of(post: &Post) -> Self {
        let (id, author, thread) = (post.id.clone(), post.author.clone(), post.thread.clone());
        Self { id, author, thread, title: post.title.as_ref().map(hash) }
    }

    /// Two ids that both came from a file are two posts, however alike.
    pub fn may_have_had_id(&self, id: &str) -> bool {
        same_id(&self.id.0, id) || (looks_derived(&self.id.0) && !looks_derived(id))
    }

    pub fn title_agrees(&self, row: &Post) -> bool {
        self.title.zip(row.title.as_ref()).is_none_or(|(stored, title)| stored == hash(title))
    }
}
