//! Which topics the feed has listed. In 1.0 a scheduled topic appears under the date and id of its writing, and
//! nothing says that it was scheduled. One that turns up where the feed has been read before has only just appeared.

use super::feed::{OVERLAP, Reach};
use super::rows::State;
use anteroom_engine::model::Time;
use serde::{Deserialize, Serialize};
use serde_json::Value;
use std::collections::BTreeSet;

const MOST: usize = 2_000;

/// The cache cannot stand in for this, since old posts are pruned from it.
#[derive(Debug, Clone, Default, Serialize, Deserialize)]
#[serde(default)]
pub(super) struct Listed {
    topics: BTreeSet<i64>,
    /// Every topic of our own server's from this id on, and dated before `until`, is among them if it was public.
    from: Option<i64>,
    until: Option<Time>,
}

impl Listed {
    pub fn has_missed(&self, topic: &State) -> bool {
        topic.local
            && self.from.is_some_and(|from| topic.id >= from)
            && self.until.is_some_and(|until| topic.published < until - OVERLAP)
            && !self.topics.contains(&topic.id)
    }

    /// For topics that have been dated, and for those whose absence a removal explains.
    pub fn note(&mut self, topics: impl IntoIterator<Item = i64>) {
        self.topics.extend(topics);
        while self.topics.len() > MOST {
            self.topics.pop_first();
        }
        if self.topics.len() == MOST {
            self.from = self.from.zip(self.topics.first()).map(|(from, first)| from.max(*first));
        }
    }

    /// A reading of the feed has ended with these rows. Their topics are to be noted next.
    pub fn extend_over(&mut self, rows: &[Value], reach: &Reach, read_to: Option<Time>) {
        let own = rows.iter().map(|row| &row["post"]).filter(|topic| topic["local"] == true);
        let lowest =
            if reach.to_the_end { Some(0) } else { own.filter_map(|topic| topic["id"].as_i64()).min() };
        self.from = self.from.filter(|_| reach.caught_up).into_iter().chain(lowest).min();
        self.until = read_to;
    }
}
