//! Posts sorted once into cells of look-alikes, so that a policy is tried on a few thousand cells rather than
//! a million posts. Only a cell that a threshold cuts through has its posts looked at.

use super::scale::{self, AGE_DAYS, REPUTATION};
use super::truth::{ByTruth, rank};
use crate::model::{Account, AccountId, Approval, Label, Post, PostKind, Time};
use crate::policy::Policy;
use crate::verdict::Status;
use std::collections::HashMap;

/// What the posts of a cell have in common.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct Traits {
    truth: u8,
    pub standing: Standing,
    pub comment: bool,
    pub email_verified: bool,
    pub phone_verified: bool,
    /// Bins of the scales. `None` is unknown.
    pub age: Option<u8>,
    pub reputation: Option<u8>,
}

impl Traits {
    pub fn truth(&self) -> Option<Label> {
        [Some(Label::Ok), Some(Label::Spam), None][usize::from(self.truth)]
    }
}

/// Only `Ordinary` authors meet the policy.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) enum Standing {
    Ordinary,
    Trusted,
    Spammer,
    Unknown,
}

impl Standing {
    fn when_first_seen(post: &Post, author: &Account) -> Self {
        // A server's members start as approved because their older posts stood, and a colleague's release
        // approves too. Neither had happened when that post was written.
        let approval = if post.history || post.released { Approval::Unapproved } else { author.approval };
        let vouched = author.verified || author.approved_submitter || approval == Approval::Approved;
        match approval {
            Approval::Unapproved if author.unknown && !vouched => Self::Unknown,
            _ if author.moderator => Self::Trusted,
            Approval::Spammer => Self::Spammer,
            _ if vouched => Self::Trusted,
            _ => Self::Ordinary,
        }
    }
}

/// A post's two numbers. One that its cell says is unknown is 0.
#[derive(Debug, Clone, Copy)]
pub(super) struct Point {
    age_seconds: i64,
    reputation: f64,
}

#[derive(Debug, Clone, Copy)]
pub(super) struct Row {
    pub point: Point,
    pub sequence: i64,
    /// A place in [`PostIndex::authors`].
    pub author: u32,
}

#[derive(Debug)]
pub(super) struct Cell {
    pub traits: Traits,
    least: Point,
    most: Point,
    pub rows: Vec<Row>,
}

/// What a policy asks of the posts in one cell.
#[derive(Debug, Clone, Copy)]
pub(super) struct Demand {
    pub age_seconds: Option<i64>,
    pub reputation: Option<f64>,
    /// The status of a post that meets both.
    otherwise: Status,
}

impl Demand {
    pub fn of(policy: &Policy, traits: &Traits) -> Self {
        let gate = &policy.gate;
        let gated = traits.standing == Standing::Ordinary
            && gate.enabled
            && !(gate.exempt_comments && traits.comment);
        let waived = (gate.trust_email_verified && traits.email_verified)
            || (gate.trust_phone_verified && traits.phone_verified);
        let age_seconds = Some(gate.min_age_seconds()).filter(|minimum| gated && !waived && *minimum > 0);
        let reputation = (gated && gate.check_reputation).then_some(gate.min_reputation);
        let unsure = (age_seconds.is_some() && traits.age.is_none())
            || (reputation.is_some() && traits.reputation.is_none());
        let otherwise = match traits.standing {
            Standing::Trusted => Status::Approved,
            Standing::Spammer => Status::Spam,
            Standing::Unknown => Status::PendingReview,
            Standing::Ordinary if policy.approval.enabled => Status::Held,
            Standing::Ordinary if unsure => Status::PendingReview,
            Standing::Ordinary => Status::Approved,
        };
        Self {
            age_seconds: traits.age.and(age_seconds),
            reputation: traits.reputation.and(reputation),
            otherwise,
        }
    }

    pub fn status(&self, point: Point) -> Status {
        let young = self.age_seconds.is_some_and(|minimum| point.age_seconds < minimum);
        let low = self.reputation.is_some_and(|minimum| point.reputation < minimum);
        if young || low { Status::Held } else { self.otherwise }
    }

    /// The status of every post in the cell, unless a threshold cuts through it.
    pub fn throughout(&self, cell: &Cell) -> Option<Status> {
        Some(self.status(cell.least)).filter(|status| *status == self.status(cell.most))
    }
}

#[derive(Debug, Default)]
pub struct Indexer {
    cells: HashMap<Traits, Cell>,
    authors: HashMap<AccountId, u32>,
    span: Option<(Time, Time)>,
}

impl Indexer {
    /// The post's `sequence` is how [`super::Change`] will name it.
    pub fn add(&mut self, post: &Post, author: &Account, truth: Option<Label>) {
        let age =
            post.created_at.zip(author.created_at).map(|(at, joined)| (at - joined).num_seconds().max(0));
        let reputation = post.reputation_then.or(author.reputation);
        let traits = Traits {
            truth: rank(truth) as u8,
            standing: Standing::when_first_seen(post, author),
            comment: post.kind == PostKind::Comment,
            email_verified: author.email_verified,
            phone_verified: author.phone_verified,
            age: age.map(|seconds| scale::bin(&AGE_DAYS, seconds as f64 / 86_400.0)),
            reputation: reputation.map(|reputation| scale::bin(&REPUTATION, reputation)),
        };
        let point = Point { age_seconds: age.unwrap_or(0), reputation: reputation.unwrap_or(0.0) };
        let cell =
            self.cells.entry(traits).or_insert(Cell { traits, least: point, most: point, rows: Vec::new() });
        cell.least.age_seconds = cell.least.age_seconds.min(point.age_seconds);
        cell.least.reputation = cell.least.reputation.min(point.reputation);
        cell.most.age_seconds = cell.most.age_seconds.max(point.age_seconds);
        cell.most.reputation = cell.most.reputation.max(point.reputation);
        let next = self.authors.len() as u32;
        let author = self.authors.get(&author.id).copied().unwrap_or_else(|| {
            self.authors.insert(author.id.clone(), next);
            next
        });
        cell.rows.push(Row { point, sequence: post.sequence, author });
        if let Some(at) = post.created_at {
            self.span = Some(self.span.map_or((at, at), |(first, last)| (first.min(at), last.max(at))));
        }
    }

    pub fn finish(self) -> PostIndex {
        let mut cells: Vec<Cell> = self.cells.into_values().collect();
        cells.sort_by_key(|cell| cell.traits);
        let mut posts = ByTruth::default();
        for cell in &mut cells {
            cell.rows.shrink_to_fit();
            posts.add(cell.traits.truth(), cell.rows.len() as u32);
        }
        let mut authors = vec![AccountId::default(); self.authors.len()];
        self.authors.into_iter().for_each(|(id, place)| authors[place as usize] = id);
        PostIndex { cells, authors, posts, span: self.span }
    }
}

#[derive(Debug)]
pub struct PostIndex {
    pub(super) cells: Vec<Cell>,
    pub(super) authors: Vec<AccountId>,
    pub(super) posts: ByTruth,
    span: Option<(Time, Time)>,
}

impl PostIndex {
    /// The first and the last dated post.
    pub fn span(&self) -> Option<(Time, Time)> {
        self.span
    }

    /// The cells whose posts meet the policy.
    pub(super) fn ordinary(&self) -> impl Iterator<Item = &Cell> {
        self.cells.iter().filter(|cell| cell.traits.standing == Standing::Ordinary)
    }

    /// The bins of the reputation scale worth showing: from 0 or the lowest seen, to one past the highest.
    pub(super) fn reputation_bins(&self) -> Option<std::ops::RangeInclusive<usize>> {
        let seen = || self.ordinary().filter_map(|cell| cell.traits.reputation).map(usize::from);
        let zero = usize::from(scale::bin(&REPUTATION, 0.0));
        Some(seen().min()?.min(zero)..=(seen().max()? + 1).clamp(zero + 4, REPUTATION.len() - 1))
    }
}
