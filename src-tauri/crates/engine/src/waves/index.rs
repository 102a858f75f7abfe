//! Finds the group that a trace belongs to, at a cost that does not depend on how many came before.
//!
//! A key remembers only the latest group filed under it on each shelf, so a common run of words never grows
//! into a bucket to scan. A trace is compared with a group's one example and never with its other members, so
//! likeness cannot creep from post to post. Most traces never meet their like, and are forgotten after two
//! generations.

use super::trace::Trace;
use std::collections::{HashMap, HashSet};

pub type GroupId = i64;

/// In posts.
pub const GENERATION: usize = 65_536;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Shelf {
    /// Keys of groups that something has joined.
    Lasting,
    Current,
    Previous,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Placed {
    pub group: GroupId,
    /// The trace is the example of a new group, and its keys are on the current shelf. Otherwise they last.
    pub founded: bool,
}

/// Either the whole index, or the part of a stored one that some traces' keys lead to.
#[derive(Debug)]
pub struct Index {
    next: GroupId,
    shelves: [HashMap<i64, GroupId>; 3],
    examples: HashMap<GroupId, Trace>,
}

impl Index {
    /// New groups are numbered from `next`.
    pub fn starting_at(next: GroupId) -> Self {
        Self { next, shelves: Default::default(), examples: HashMap::new() }
    }

    /// Brings back a stored group. Its keys follow.
    pub fn restore_group(&mut self, group: GroupId, example: Trace) {
        self.examples.insert(group, example);
    }

    pub fn restore_key(&mut self, shelf: Shelf, key: i64, group: GroupId) {
        self.shelves[shelf as usize].insert(key, group);
    }

    /// Puts the trace, whose keys these are, in a group.
    pub fn place(&mut self, trace: &Trace, keys: &[i64]) -> Placed {
        let filed = self.shelves.iter().flat_map(|shelf| keys.iter().filter_map(|key| shelf.get(key)));
        let mut candidates: Vec<GroupId> = filed.copied().collect();
        candidates.sort_unstable();
        candidates.dedup();
        // The oldest group that fits, so that one wave does not split between two examples.
        let joined =
            trace.first_resembled(candidates.iter().filter_map(|g| Some((*g, self.examples.get(g)?))));
        let group = joined.unwrap_or(self.next);
        if joined.is_none() {
            self.examples.insert(group, trace.clone());
            self.next += 1;
        }
        let shelf = if joined.is_some() { Shelf::Lasting } else { Shelf::Current };
        self.shelves[shelf as usize].extend(keys.iter().map(|key| (*key, group)));
        Placed { group, founded: joined.is_none() }
    }

    pub(super) fn begin_generation(&mut self) {
        let [lasting, current, previous] = &mut self.shelves;
        std::mem::swap(current, previous);
        current.clear();
        let reachable: HashSet<&GroupId> = lasting.values().chain(previous.values()).collect();
        self.examples.retain(|group, _| reachable.contains(group));
    }
}
