//! Which cases Sweep shows together.

use super::features::{Features, Sketch};
use super::learner::Learner;
use crate::model::Label;

/// How many cases are compared with each other to find the most typical.
const COMPARED: usize = 200;

/// A case that may be swept.
#[derive(Debug)]
pub struct Candidate {
    sketch: Sketch,
    /// Of its worst post.
    margin: Option<f32>,
    /// The moderator has unticked it from the other decision.
    told: Option<Label>,
}

impl Candidate {
    /// One that is `reported` never leans to being fine by its score.
    pub fn new(learner: &Learner, posts: &[Features], reported: bool, told: Option<Label>) -> Self {
        let scored = posts.iter().map(|post| (learner.margin(post), post));
        let worst = scored.max_by(|a, b| a.0.unwrap_or(0.0).total_cmp(&b.0.unwrap_or(0.0)));
        Self {
            sketch: worst.map(|(_, post)| post.sketch()).unwrap_or_default(),
            margin: worst.and_then(|(margin, _)| margin).filter(|margin| !reported || *margin > 0.0),
            told,
        }
    }

    fn lean(&self) -> Option<Label> {
        self.told.or(self.margin.map(|margin| if margin > 0.0 { Label::Spam } else { Label::Ok }))
    }

    fn sureness(&self) -> f32 {
        if self.told.is_some() { f32::MAX } else { self.margin.map_or(0.0, f32::abs) }
    }
}

/// Up to `size` of the candidates by their place, and what they probably are. With no lean, they are the ones that
/// would teach most.
///
/// The surest go first, since the doubtful are less so once those are learnt. The sides take turns, so that
/// neither is learnt alone.
pub fn next_screen(learner: &Learner, candidates: &[Candidate], size: usize) -> (Vec<usize>, Option<Label>) {
    let side = |label| {
        let mut side: Vec<usize> =
            (0..candidates.len()).filter(|n| candidates[*n].lean() == Some(label)).collect();
        side.sort_by(|a, b| candidates[*b].sureness().total_cmp(&candidates[*a].sureness()));
        (side, label)
    };
    let fullest_then_least_known = |(side, label): &(Vec<usize>, Label)| {
        (side.len().min(size), std::cmp::Reverse(learner.own().of(*label)))
    };
    match [side(Label::Ok), side(Label::Spam)].into_iter().max_by_key(fullest_then_least_known) {
        Some((side, label)) if !side.is_empty() => (look_alikes(candidates, side, size), Some(label)),
        _ => (most_typical(candidates, size), None),
    }
}

/// Of the surest two screenfuls, those most like the very surest. What the moderator unticked comes first.
fn look_alikes(candidates: &[Candidate], mut surest: Vec<usize>, size: usize) -> Vec<usize> {
    surest.truncate(if surest.len() > size * 4 { size * 2 } else { size });
    let Some(first) = surest.first().map(|n| &candidates[*n]) else { return surest };
    let likeness = |n: usize| match &candidates[n] {
        Candidate { told: Some(_), .. } => f32::MAX,
        other => first.sketch.overlap(&other.sketch),
    };
    surest.sort_by(|a, b| likeness(*b).total_cmp(&likeness(*a)));
    surest.truncate(size);
    surest
}

/// Each next case is the one that resembles most of those which the earlier ones do not.
fn most_typical(candidates: &[Candidate], size: usize) -> Vec<usize> {
    let sample: Vec<usize> =
        (0..candidates.len()).step_by(candidates.len().div_ceil(COMPARED).max(1)).collect();
    let overlaps =
        |a: &usize| sample.iter().map(|b| candidates[*a].sketch.overlap(&candidates[*b].sketch)).collect();
    let mut left: Vec<(usize, Vec<f32>)> = sample.iter().rev().map(|n| (*n, overlaps(n))).collect();
    let (mut covered, mut chosen) = (vec![0.0_f32; sample.len()], Vec::new());
    while chosen.len() < size {
        let gain =
            |overlaps: &[f32]| overlaps.iter().zip(&covered).map(|(new, old)| (new - old).max(0.0)).sum();
        let gains = left.iter().map(|(_, overlaps)| gain(overlaps)).enumerate();
        let Some((best, _)) = gains.max_by(|a: &(usize, f32), b| a.1.total_cmp(&b.1)) else { break };
        let (n, overlaps) = left.remove(best);
        covered.iter_mut().zip(overlaps).for_each(|(old, new)| *old = old.max(new));
        chosen.push(n);
    }
    chosen
}
