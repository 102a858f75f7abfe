//! Who reported whom, as two columns joined by lines. However many reports there are, each column stays
//! short: those who matter most stand alone, and the rest are gathered by server.

use anteroom_engine::model::{Account, AccountId, Report};
use anteroom_engine::wording::count;
use serde::Serialize;
use std::collections::{BTreeMap, HashMap};
use ts_rs::TS;

const MOST_NODES: usize = 24;
const MOST_GROUPS: usize = 8;
/// Passes of moving each node towards those it is joined to. More hardly removes another crossing.
const SWEEPS: usize = 4;

#[derive(Debug, Clone, PartialEq, Serialize, TS)]
pub struct GraphNode {
    pub label: String,
    /// One, or the members of a group.
    pub accounts: Vec<AccountId>,
    /// How many of them are local.
    pub local: u32,
    /// How many are protected, if reported; or part of a ring, if reporters.
    pub marked: u32,
    pub reports: u32,
}

#[derive(Debug, Clone, PartialEq, Serialize, TS)]
pub struct GraphEdge {
    /// Places in the two columns.
    pub reporter: u32,
    pub target: u32,
    pub reports: u32,
    /// How many of them came from local reporters.
    pub local: u32,
}

#[derive(Debug, Clone, Default, PartialEq, Serialize, TS)]
pub struct ReportGraph {
    /// Top to bottom.
    pub reporters: Vec<GraphNode>,
    pub targets: Vec<GraphNode>,
    pub edges: Vec<GraphEdge>,
}

pub(super) struct Member<'a> {
    pub account: &'a Account,
    pub marked: bool,
    pub reports: u32,
}

fn node(label: String, members: &[&Member]) -> GraphNode {
    GraphNode {
        label: if let [only] = members { only.account.name().to_owned() } else { label },
        accounts: members.iter().map(|member| member.account.id.clone()).collect(),
        local: members.iter().filter(|member| member.account.local).count() as u32,
        marked: members.iter().filter(|member| member.marked).count() as u32,
        reports: members.iter().map(|member| member.reports).sum(),
    }
}

fn home(account: &Account) -> &str {
    let named = account.server.as_deref().or_else(|| Some(account.name().rsplit_once('@')?.1));
    if account.local { "this server" } else { named.unwrap_or("unknown servers") }
}

/// `members` come most important first. Opening a group gives smaller ones, so anyone is a few clicks away.
fn column(members: &[Member]) -> Vec<GraphNode> {
    let alone = if members.len() <= MOST_NODES { members.len() } else { MOST_NODES - MOST_GROUPS };
    let mut nodes: Vec<GraphNode> =
        members[..alone].iter().map(|member| node(String::new(), &[member])).collect();
    let mut homes = BTreeMap::<&str, Vec<&Member>>::new();
    members[alone..].iter().for_each(|member| homes.entry(home(member.account)).or_default().push(member));
    let mut homes: Vec<_> = homes.into_iter().collect();
    homes.sort_by_key(|(_, members)| std::cmp::Reverse(members.len()));
    let largest = homes.first().map_or(0, |(_, members)| members.len());
    let on = |members: &[&Member], home: &str| node(format!("{} on {home}", members.len()), members);
    if let [(_, members)] = &mut homes[..] {
        members.sort_by_key(|member| member.account.name());
        nodes.extend(members.chunks(largest.div_ceil(MOST_GROUPS)).map(|chunk| {
            let [first, last] = [0, chunk.len() - 1].map(|end| chunk[end].account.name());
            node(format!("{}: {first} to {last}", count(chunk.len(), "account")), chunk)
        }));
        return nodes;
    }
    // A long tail of small servers is shared out over the groups that are left, or it would open too slowly.
    let fair = (members.len() - alone).div_ceil(2 * MOST_GROUPS);
    let large = homes.iter().take(MOST_GROUPS - 2).take_while(|(_, members)| members.len() >= fair).count();
    let (large, small) = homes.split_at(if homes.len() <= MOST_GROUPS { homes.len() } else { large });
    nodes.extend(large.iter().map(|(home, members)| on(members, home)));
    nodes.extend(small.chunks(small.len().div_ceil((MOST_GROUPS - large.len()).max(1)).max(1)).map(
        |homes| {
            let members: Vec<&Member> = homes.iter().flat_map(|(_, members)| members).copied().collect();
            on(
                &members,
                &if let [(home, _)] = homes { (*home).to_owned() } else { count(homes.len(), "server") },
            )
        },
    ));
    nodes
}

fn edges(reporters: &[GraphNode], targets: &[GraphNode], reports: &[(&Report, bool)]) -> Vec<GraphEdge> {
    let [reporters, targets] = [reporters, targets].map(|nodes| -> HashMap<&AccountId, u32> {
        nodes
            .iter()
            .zip(0..)
            .flat_map(|(node, place)| node.accounts.iter().map(move |id| (id, place)))
            .collect()
    });
    let mut edges = BTreeMap::new();
    for (report, local) in reports {
        let (reporter, target) = (reporters[&report.reporter], targets[&report.target]);
        let edge =
            edges.entry((target, reporter)).or_insert(GraphEdge { reporter, target, reports: 0, local: 0 });
        edge.reports += 1;
        edge.local += u32::from(*local);
    }
    edges.into_values().collect()
}

/// Sorts a column by the mean place of what each node is joined to, with groups last.
fn untangle(nodes: &mut Vec<GraphNode>, joins: impl Iterator<Item = (u32, u32)>) {
    let mut sums = vec![(0, 0); nodes.len()];
    for (own, other) in joins {
        let (places, lines) = &mut sums[own as usize];
        (*places, *lines) = (*places + other, *lines + 1);
    }
    let mut placed: Vec<_> = nodes.drain(..).zip(sums).collect();
    placed.sort_by_key(|(node, (places, lines))| (node.accounts.len() > 1, places * 1000 / lines));
    nodes.extend(placed.into_iter().map(|(node, _)| node));
}

impl ReportGraph {
    /// Each report comes with whether its reporter is local. Every member has at least one of them.
    pub(super) fn of(reporters: &[Member], targets: &[Member], reports: &[(&Report, bool)]) -> Self {
        let (mut reporters, mut targets) = (column(reporters), column(targets));
        for sweep in 0..=SWEEPS {
            let edges = edges(&reporters, &targets, reports).into_iter();
            if sweep % 2 == 0 {
                untangle(&mut reporters, edges.map(|edge| (edge.reporter, edge.target)));
            } else {
                untangle(&mut targets, edges.map(|edge| (edge.target, edge.reporter)));
            }
        }
        Self { edges: edges(&reporters, &targets, reports), reporters, targets }
    }
}
