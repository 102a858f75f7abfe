//! The two textbook classifiers that the score is measured against. They share no code with it.

use super::{Comment, Split};
use std::collections::{BTreeMap, HashMap};

const C: f64 = 10.0;
const PASSES: usize = 60;

fn words(comment: &Comment) -> Vec<String> {
    let text = comment.text.to_lowercase();
    text.split(|c: char| !c.is_alphanumeric()).filter(|word| !word.is_empty()).map(str::to_owned).collect()
}

/// Multinomial, on lower-case words, with one added to every count.
pub fn naive_bayes(split: &Split) -> Vec<f64> {
    let (mut counts, mut totals) = (HashMap::<String, [f64; 2]>::new(), [0.0; 2]);
    for comment in &split.labelled {
        for word in words(comment) {
            counts.entry(word).or_default()[usize::from(comment.spam)] += 1.0;
            totals[usize::from(comment.spam)] += 1.0;
        }
    }
    let chance =
        |count: &[f64; 2], class: usize| (count[class] + 1.0) / (totals[class] + counts.len() as f64);
    let odds =
        |word: String| counts.get(&word).map_or(0.0, |count| (chance(count, 1) / chance(count, 0)).ln());
    split.others.iter().map(|comment| words(comment).into_iter().map(odds).sum()).collect()
}

/// Of each lower-case word with a space on either side.
fn grams(comment: &Comment) -> BTreeMap<String, f64> {
    let mut counts = BTreeMap::new();
    for word in comment.text.to_lowercase().split_whitespace() {
        let padded: Vec<char> = format!(" {word} ").chars().collect();
        for gram in (2..=5).flat_map(|n| padded.windows(n)) {
            *counts.entry(gram.iter().collect()).or_default() += 1.0;
        }
    }
    counts
}

/// On character 2- to 5-grams, with logarithmic counts, smoothed IDF and rows of length 1.
pub fn logistic_regression(split: &Split) -> Vec<f64> {
    // For each gram: its column, and how many comments have it. Column 0 is the intercept.
    let mut columns = HashMap::<String, (usize, f64)>::new();
    for gram in split.labelled.iter().flat_map(|comment| grams(comment).into_keys()) {
        let next = columns.len() + 1;
        columns.entry(gram).or_insert((next, 0.0)).1 += 1.0;
    }
    let row = |comment: &Comment| -> Vec<(usize, f64)> {
        let value = |(gram, count): (String, f64)| {
            let (column, comments) = columns.get(&gram)?;
            let idf = ((1 + split.labelled.len()) as f64 / (1.0 + comments)).ln() + 1.0;
            Some((*column, (1.0 + count.ln()) * idf))
        };
        let row: Vec<_> = grams(comment).into_iter().filter_map(value).collect();
        let length = row.iter().map(|(_, value)| value * value).sum::<f64>().sqrt();
        row.into_iter().map(|(column, value)| (column, value / length)).chain([(0, 1.0)]).collect()
    };
    let margin =
        |weights: &[f64], row: &[(usize, f64)]| row.iter().map(|(at, x)| weights[*at] * x).sum::<f64>();
    // At the optimum the weights are the sum of the rows, each times C times its error.
    let mut rows: Vec<_> =
        split.labelled.iter().map(|comment| (row(comment), f64::from(comment.spam), 0.0)).collect();
    let mut weights = vec![0.0; columns.len() + 1];
    for _ in 0..PASSES {
        for (row, truth, share) in &mut rows {
            let error = *truth - 1.0 / (1.0 + (-margin(&weights, row)).exp());
            let step = (C * error - *share) / (1.0 + C / 2.0);
            row.iter().for_each(|(at, x)| weights[*at] += step * x);
            *share += step;
        }
    }
    split.others.iter().map(|comment| margin(&weights, &row(comment))).collect()
}
