//! An edit, a deletion or an undeletion brings a post back to no list, so the watched ones are read again, by topic.

use super::facts::MEMBER_LEVEL;
use super::pull::{HOUR, MINUTE, Round};
use super::shapes::Topic;
use crate::Failure;
use anteroom_engine::model::{Dossier, Post, PostSign, Ruling};
use anteroom_engine::verdict::EDIT_WATCH;
use std::collections::BTreeMap;

/// No topic is checked more often than this.
const EDITS_EVERY: i64 = HOUR;
/// A sync that a person asks for reads every open case, and this many other topics.
const MOST_OTHERS_SWEPT: usize = 6;
/// Trust level 2 takes weeks to earn, so its posts wait this much longer for their turn.
const MEMBERS_WAIT: i64 = 24 * HOUR;
const POSTS_PER_CALL: usize = 20;

/// Why a post is watched, most pressing first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Watch {
    InCase,
    /// A pull is not told of verdicts, but the gate is likely to have stopped it.
    Suggested,
    Passed,
}

impl Watch {
    fn name(self) -> &'static str {
        match self {
            Self::InCase => "edits",
            Self::Suggested => "new edits",
            Self::Passed => "passed edits",
        }
    }

    /// Polls read one topic in this time. Posts that passed have a turn of their own, or cases would take them all.
    fn turn(self) -> (&'static str, i64) {
        match self {
            Self::InCase | Self::Suggested => ("edits", 10 * MINUTE),
            Self::Passed => ("passed edits", 20 * MINUTE),
        }
    }
}

struct Chore {
    watch: Watch,
    /// Since when it has waited, in Unix seconds.
    since: i64,
    what: String,
    topic: i64,
    ids: Vec<i64>,
}

pub(super) fn is_member(dossier: &Dossier) -> bool {
    dossier.account.reputation >= Some(MEMBER_LEVEL as f64)
}

pub(super) fn is_in_case(dossier: &Dossier, post: &Post) -> bool {
    post.presence.is_waiting() || post.has(PostSign::HoldUndone) || dossier.is_reported(&post.id)
}

pub(super) fn is_undecided(dossier: &Dossier, post: &Post) -> bool {
    !post.history
        && !post.released
        && post.ruling != Some(Ruling::Approved)
        && !dossier.account.is_vouched_for()
}

impl Round<'_> {
    fn watch(&self, dossier: &Dossier, post: &Post) -> Option<Watch> {
        let recent = |at| self.now - at <= EDIT_WATCH;
        if post.presence.is_gone() && !post.has(PostSign::CanReturn) {
            None
        } else if is_in_case(dossier, post) {
            Some(Watch::InCase)
        } else if is_undecided(dossier, post) && self.is_newcomer(post.author.0.parse().ok()?) {
            Some(Watch::Suggested)
        } else {
            let new = !post.history && post.created_at.is_none_or(recent);
            (new || dossier.account.marks.approved_at.is_some_and(recent)).then_some(Watch::Passed)
        }
    }

    fn chores(&self) -> Vec<Chore> {
        let mut topics = BTreeMap::<(Watch, i64), BTreeMap<i64, (i64, bool)>>::new();
        for dossier in &self.watched.dossiers {
            for post in &dossier.posts {
                if let (Some(watch), Ok(id), Ok(topic)) =
                    (self.watch(dossier, post), post.id.0.parse(), post.thread.0.parse())
                {
                    let written = post.created_at.map_or(0, |at| at.timestamp());
                    topics.entry((watch, topic)).or_default().insert(id, (written, is_member(dossier)));
                }
            }
        }
        let mut chores = Vec::new();
        for ((watch, topic), posts) in topics {
            for (part, posts) in Vec::from_iter(posts).chunks(POSTS_PER_CALL).enumerate() {
                let what = format!("{} {topic} {part}", watch.name());
                let (_, (written, _)) = posts[0];
                let by_members = watch == Watch::Passed && posts.iter().all(|(_, (_, member))| *member);
                let since = self.cursor.read_at.get(&what).unwrap_or(&written)
                    + if by_members { MEMBERS_WAIT } else { 0 };
                chores.push(Chore {
                    watch,
                    since,
                    what,
                    topic,
                    ids: posts.iter().map(|(id, _)| *id).collect(),
                });
            }
        }
        chores.sort_by_key(|chore| (chore.watch, chore.since));
        chores
    }

    fn has_others_to_sweep(&self) -> bool {
        let others = |what: &&String| {
            [Watch::Suggested, Watch::Passed]
                .iter()
                .any(|watch| what.starts_with(&format!("{} ", watch.name())))
        };
        self.cursor.sweep.iter().flatten().filter(others).count() < MOST_OTHERS_SWEPT
    }

    pub async fn read_edits(&mut self) -> Result<(), Failure> {
        let unread = |round: &Self, id: &i64| {
            !round.facts.posts.contains_key(id) && !round.facts.asked_posts.contains(id)
        };
        for Chore { watch, what, topic, mut ids, .. } in self.chores() {
            ids.retain(|id| unread(self, id));
            let (turn, every) = watch.turn();
            let due = self.is_due(&what, EDITS_EVERY) && self.is_due(turn, every);
            let asked_for = self.is_unswept(&what) && (watch == Watch::InCase || self.has_others_to_sweep());
            if ids.is_empty() || !(due || asked_for) {
                continue;
            }
            if ids.len() > 1 {
                let query = ids
                    .iter()
                    .map(|id| ("post_ids[]", id.to_string()))
                    .chain([("include_raw", "true".into())]);
                let path = format!("/t/{topic}/posts.json");
                let read: Option<Topic> = self.forum.find(&path, &query.collect::<Vec<_>>()).await?;
                self.facts.add_posts(&read.unwrap_or_default().post_stream.posts);
            }
            // One that did not come was deleted or moved, and only the post itself says which.
            ids.retain(|id| unread(self, id));
            self.cursor.owed_posts.extend(ids);
            self.mark_read(&what);
            self.mark_read(turn);
        }
        self.settle().await
    }
}
