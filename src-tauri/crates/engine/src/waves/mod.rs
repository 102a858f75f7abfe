//! Similar posts across accounts.
//!
//! A post leaves up to three kinds of [`Trace`]: its wording, the sites it links and its pictures. The
//! [`Index`] puts each trace in the group whose example it resembles. A group with three accounts is a wave,
//! and groups that hold mostly the same posts are one wave. Nothing here reads a label or a decision, and a
//! wave is only ever shown to a person.

mod contrast;
mod index;
mod letters;
mod phrases;
mod regulars;
mod sites;
#[cfg(test)]
mod tests;
mod trace;

pub use contrast::{Common, Sharing, Stretch};
pub use index::{GENERATION, GroupId, Index, Placed, Shelf};
pub use phrases::{PhraseTrial, PostTally, Standing, SuggestedPhrase};
pub use regulars::is_coincidence;
pub use sites::{SAMPLE_END, Sighting, is_ordinary_site};
pub use trace::{Found, Trace, TraceKind};

use crate::model::{Post, PostId};
use serde::Serialize;
use std::cmp::Reverse;
use std::collections::{BTreeMap, BTreeSet};

pub const MIN_ACCOUNTS: usize = 3;

#[derive(Debug, Clone, PartialEq, Serialize)]
pub struct Wave {
    /// Oldest first.
    pub posts: Vec<PostId>,
    /// What they have in common.
    pub shared: BTreeSet<TraceKind>,
}

struct Group {
    kind: TraceKind,
    /// Places in the sorted posts.
    members: Vec<usize>,
}

/// The waves among these posts, largest first. The order of `posts` does not matter.
pub fn find(posts: &[&Post]) -> Vec<Wave> {
    let mut posts = posts.to_vec();
    posts.sort_by_cached_key(|post| (post.position(), &post.id));
    let groups = qualifying_groups(&posts);
    let mut groups_of = BTreeMap::<usize, Vec<usize>>::new();
    for (number, group) in groups.iter().enumerate() {
        group.members.iter().for_each(|member| groups_of.entry(*member).or_default().push(number));
    }

    // Largest first, so a group's host has been settled before it.
    let mut roots: Vec<usize> = Vec::new();
    let mut waves = BTreeMap::<usize, (BTreeSet<usize>, BTreeSet<TraceKind>)>::new();
    for (number, group) in groups.iter().enumerate() {
        let larger = group.members.iter().flat_map(|member| &groups_of[member]).filter(|g| **g < number);
        let root = host(group.members.len(), larger.copied());
        let root = root.map_or(number, |host| roots[host]);
        roots.push(root);
        let (members, shared) = waves.entry(root).or_default();
        members.extend(&group.members);
        shared.insert(group.kind);
    }
    let wave = |(members, shared): (BTreeSet<usize>, _)| Wave {
        posts: members.into_iter().map(|member| posts[member].id.clone()).collect(),
        shared,
    };
    let mut waves: Vec<Wave> = waves.into_values().map(wave).collect();
    waves.sort_by_key(|wave| Reverse(wave.posts.len()));
    waves
}

/// The group that holds more than half of a group's `posts`, given the other groups that each of them is in.
/// One shared post never joins two waves: that is how unrelated people would be chained together.
pub fn host<G: Ord + Copy>(posts: usize, others: impl IntoIterator<Item = G>) -> Option<G> {
    let mut shared = BTreeMap::<G, usize>::new();
    others.into_iter().for_each(|group| *shared.entry(group).or_default() += 1);
    let most = shared.into_iter().max_by_key(|(group, count)| (*count, Reverse(*group)));
    most.filter(|(_, count)| count * 2 > posts).map(|(group, _)| group)
}

fn qualifying_groups(posts: &[&Post]) -> Vec<Group> {
    let mut index = Index::starting_at(0);
    let mut placed = Vec::new();
    for (member, post) in posts.iter().enumerate() {
        if member % GENERATION == 0 {
            index.begin_generation();
        }
        for Found { trace, page } in Trace::all_in(post) {
            placed.push((index.place(&trace, &trace.keys()).group, member, trace.kind, page));
        }
    }
    drop(index);
    placed.sort_unstable();
    placed.dedup_by_key(|(group, member, ..)| (*group, *member));

    let qualifies = |group: &&[(GroupId, usize, TraceKind, i64)]| {
        let mut accounts = BTreeSet::new();
        let enough = group.iter().any(|(_, member, ..)| {
            accounts.insert(&posts[*member].author);
            accounts.len() >= MIN_ACCOUNTS
        });
        let ordinary = || {
            let (first, rest) = group.split_at(group.len().min(SAMPLE_END));
            let ends = first.iter().chain(rest.iter().rev().take(SAMPLE_END));
            let seen = ends.map(|&(_, member, _, page)| Sighting {
                page,
                at: posts[member].created_at.map(|at| at.timestamp()),
            });
            is_ordinary_site(&seen.collect::<Vec<_>>())
        };
        enough && !(group[0].2 == TraceKind::Link && ordinary())
    };
    let groups = placed.chunk_by(|a, b| a.0 == b.0).filter(|group| group.len() >= MIN_ACCOUNTS);
    let mut groups: Vec<Group> = groups
        .filter(qualifies)
        .map(|group| Group { kind: group[0].2, members: group.iter().map(|placed| placed.1).collect() })
        .collect();
    groups.sort_by_key(|group| Reverse(group.members.len()));
    groups
}

/// Spreads a number's bits (SplitMix64's finaliser). Keys made with it are stored, so it never changes.
fn mix(mut x: u64) -> u64 {
    x = (x ^ (x >> 30)).wrapping_mul(0xbf58_476d_1ce4_e5b9);
    x = (x ^ (x >> 27)).wrapping_mul(0x94d0_49bb_1331_11eb);
    x ^ (x >> 31)
}

fn hash(seed: u64, bytes: &[u8]) -> u64 {
    let word = |chunk: &[u8]| chunk.iter().fold(0, |word, byte| word << 8 | u64::from(*byte));
    bytes.chunks(8).fold(mix(seed + 1), |hash, chunk| mix(hash ^ word(chunk)))
}
