//! Finds the group that a trace belongs to, at a cost that does not depend on how many came before.
//!
//! Each key remembers only the latest group filed under it, so a common run of words never grows into a
//! bucket to scan. A trace is compared with a group's one example and never with its other members, so
//! likeness cannot creep from post to post.

use super::trace::Trace;
use std::collections::HashMap;

pub type GroupId = i64;

/// Either the whole index, or the part of a stored one that some traces' keys lead to.
#[derive(Debug)]
pub struct Index {
    next: GroupId,
    latest: HashMap<i64, GroupId>,
    examples: HashMap<GroupId, Trace>,
}

impl Index {
    /// New groups are numbered from `next`.
    pub fn starting_at(next: GroupId) -> Self {
        Self { next, latest: HashMap::new(), examples: HashMap::new() }
    }

    /// Brings back a stored key and the group it led to.
    pub fn restore(&mut self, key: i64, group: GroupId, example: Trace) {
        self.latest.insert(key, group);
        self.examples.entry(group).or_insert(example);
    }

    pub fn group_under(&self, key: i64) -> Option<GroupId> {
        self.latest.get(&key).copied()
    }

    /// The group that the trace joins, or founds as its example.
    pub fn place(&mut self, trace: &Trace) -> GroupId {
        let keys = trace.keys();
        let mut candidates: Vec<GroupId> = keys.iter().filter_map(|key| self.group_under(*key)).collect();
        candidates.sort_unstable();
        candidates.dedup();
        // The oldest group that fits, so that one wave does not split between two examples.
        let group = trace.first_resembled(candidates.iter().map(|group| (*group, &self.examples[group])));
        let group = group.unwrap_or_else(|| {
            self.examples.insert(self.next, trace.clone());
            self.next += 1;
            self.next - 1
        });
        self.latest.extend(keys.into_iter().map(|key| (key, group)));
        group
    }
}
