//! Logistic regression on TF-IDF, by coordinate ascent on its dual.
//!
//! It is fitted again after every decision, and again for each stage of the record, so it has to settle in a few
//! passes over sparse rows. The crates that fit one want a dense matrix (linfa, smartcore), take a whole pass for
//! each step (argmin), or bind to C++ (liblinear).
//!
//! The inner loops index slices by hand, which an unoptimised build runs several times faster than an iterator.

use super::features::{MEASURES, PARTS, Part};
use super::lessons::{Lesson, Row, importance};
use crate::model::Label;
use std::sync::LazyLock;

/// How much fitting the lessons counts against keeping the weights small.
const FIT: f32 = 30.0;
const MOST_PASSES: usize = 20;
/// It has settled when a pass moves the lessons' margins by less than this on average.
const SETTLED: f32 = 0.01;
/// The squared rarity of a term that no lesson has. It is slight, so that new words do not dilute the known ones,
/// but keeps one known term in a foreign text from speaking for all of it.
const UNKNOWN: f32 = 0.5;

/// By count. The tenth use of a term says less than the first.
static FREQUENCY: LazyLock<[f32; 256]> =
    LazyLock::new(|| std::array::from_fn(|count| 1.0 + (count.max(1) as f32).ln()));

pub(super) fn frequency(count: u8) -> f32 {
    FREQUENCY[usize::from(count)]
}

/// What brings each part of a row to its length.
type Scales = [f32; PARTS.len()];

#[derive(Debug)]
pub(super) struct Weights {
    /// By term, and already multiplied by its rarity.
    terms: Vec<f32>,
    /// By term: its inverse document frequency, squared. It is 0 for a term that no lesson has.
    rarity: Vec<f32>,
    /// What that would be for a term just short of being in one lesson.
    rarest: f32,
    measures: [f32; MEASURES],
}

impl Weights {
    /// `lessons` must hold both spam and good.
    pub fn fit(lessons: &[Lesson], vocabulary: usize) -> Self {
        let mut weights = Self::unfitted(lessons, vocabulary);
        let caps: Vec<f32> = importance(lessons).into_iter().map(|importance| importance * FIT).collect();
        let scales: Vec<Scales> = lessons.iter().map(|lesson| weights.scales(&lesson.row)).collect();
        let mut pulls = vec![0.0; lessons.len()];
        let (mut order, mut dice): (Vec<usize>, u64) = ((0..lessons.len()).collect(), 1);
        for _ in 0..MOST_PASSES {
            // In a fixed order it takes many times longer to settle. These dice always fall the same.
            for last in 1..order.len() {
                dice = dice.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1);
                order.swap(last, (dice >> 33) as usize % (last + 1));
            }
            let mut moved = 0.0;
            for &n in &order {
                let Lesson { row, origin, .. } = &lessons[n];
                let sign = if origin.label == Label::Spam { 1.0 } else { -1.0 };
                let size = squared_length(row);
                let without_it = sign * weights.scaled_margin(row, &scales[n]) - pulls[n] * size;
                let pull = best_pull(without_it, size, caps[n]);
                weights.add(row, &scales[n], sign * (pull - pulls[n]));
                moved += (pull - pulls[n]).abs() * size;
                pulls[n] = pull;
            }
            if moved < SETTLED * lessons.len() as f32 {
                break;
            }
        }
        weights
    }

    fn unfitted(lessons: &[Lesson], vocabulary: usize) -> Self {
        let mut rarity = vec![0.0_f32; vocabulary];
        let counts = &mut rarity[..];
        for entries in lessons.iter().flat_map(|lesson| &lesson.row.parts) {
            for entry in entries {
                counts[(entry >> 8) as usize] += 1.0;
            }
        }
        counts[0] = 0.0;
        let of = |lessons_with: f32| (((1 + lessons.len()) as f32 / (1.0 + lessons_with)).ln() + 1.0).powi(2);
        counts.iter_mut().filter(|count| **count > 0.0).for_each(|count| *count = of(*count));
        Self { terms: vec![0.0; vocabulary], rarity, rarest: of(0.0), measures: [0.0; MEASURES] }
    }

    /// Above 0 leans to spam.
    pub fn margin(&self, row: &Row) -> f32 {
        self.scaled_margin(row, &self.scales(row))
    }

    pub fn of_term(&self, number: u32) -> f32 {
        self.terms[number as usize]
    }

    /// Squared.
    pub fn rarity(&self, number: u32) -> f32 {
        Some(self.rarity[number as usize]).filter(|rarity| *rarity > 0.0).unwrap_or(self.rarest)
    }

    fn scales(&self, row: &Row) -> Scales {
        let (rarity, frequency) = (&self.rarity[..], &*FREQUENCY);
        PARTS.map(|part| {
            // Most names are like no other, and a few letters in common should then say next to nothing.
            let unknown = if part == Part::Name { self.rarest } else { UNKNOWN };
            let (entries, mut at, mut sum) = (&row.parts[part as usize][..], 0, 0.0);
            while at < entries.len() {
                let (rarity, often) =
                    (rarity[(entries[at] >> 8) as usize], frequency[entries[at] as u8 as usize]);
                sum += often * often * if rarity > 0.0 { rarity } else { unknown };
                at += 1;
            }
            if sum > 0.0 { (part.share() / sum).sqrt() } else { 0.0 }
        })
    }

    fn scaled_margin(&self, row: &Row, scales: &Scales) -> f32 {
        let (terms, frequency) = (&self.terms[..], &*FREQUENCY);
        let mut margin: f32 = self.measures.iter().zip(row.measures).map(|(weight, x)| weight * x).sum();
        for (entries, scale) in row.parts.iter().zip(scales) {
            let (entries, mut at, mut sum) = (&entries[..], 0, 0.0);
            while at < entries.len() {
                sum += terms[(entries[at] >> 8) as usize] * frequency[entries[at] as u8 as usize];
                at += 1;
            }
            margin += sum * scale;
        }
        margin
    }

    fn add(&mut self, row: &Row, scales: &Scales, amount: f32) {
        let (terms, rarity, frequency) = (&mut self.terms[..], &self.rarity[..], &*FREQUENCY);
        self.measures.iter_mut().zip(row.measures).for_each(|(weight, x)| *weight += amount * x);
        for (entries, scale) in row.parts.iter().zip(scales) {
            let (entries, mut at, amount) = (&entries[..], 0, amount * scale);
            while at < entries.len() {
                let term = (entries[at] >> 8) as usize;
                terms[term] += amount * frequency[entries[at] as u8 as usize] * rarity[term];
                at += 1;
            }
        }
    }
}

fn squared_length(row: &Row) -> f32 {
    let parts = PARTS.into_iter().filter(|part| !row.parts[*part as usize].is_empty());
    parts.map(Part::share).chain(row.measures.iter().map(|x| x * x)).sum()
}

/// The pull that equals `cap` times the chance of being wrong which is left after it. It is found by halving the
/// range of the margin that results.
fn best_pull(margin_without: f32, size: f32, cap: f32) -> f32 {
    let pull_at = |margin: f32| cap / (1.0 + margin.exp());
    let (mut low, mut high) = (margin_without, margin_without + size * pull_at(margin_without));
    while high - low > 1e-3 {
        let middle = (low + high) / 2.0;
        *if middle < margin_without + size * pull_at(middle) { &mut low } else { &mut high } = middle;
    }
    pull_at(high)
}
