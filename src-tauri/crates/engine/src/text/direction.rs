//! Text that is stored backwards, under a control that makes it show forwards.

use super::characters::is_right_to_left;
use super::clean::Placed;
use std::ops::Range;

const LEFT_TO_RIGHT: char = '\u{202d}';
const RIGHT_TO_LEFT: char = '\u{202e}';
/// Each level costs a pass over its text.
const MAX_DEPTH: usize = 16;

/// Which order overridden text is read in.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Order {
    /// As a browser draws it, where reversed words with only spaces between them also change places.
    Shown,
    /// Each override by itself, as where each is in an element of its own.
    Apart,
    /// As a program that ignores the controls draws it.
    Stored,
}

impl Order {
    /// The other orders that this text can be read in.
    pub(super) fn others(text: &str) -> &'static [Self] {
        let overridden = !text.is_ascii() && text.contains([LEFT_TO_RIGHT, RIGHT_TO_LEFT]);
        if overridden { &[Self::Apart, Self::Stored] } else { &[] }
    }
}

pub(super) fn is_control(c: char) -> bool {
    matches!(c, '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}')
}

/// Puts the characters in reading order, and drops the controls.
pub(super) fn reorder(text: &mut Vec<Placed>, order: Order) {
    if order != Order::Stored {
        text.split_mut(|placed| placed.c == '\n').for_each(|line| reorder_line(line, order));
    }
    text.retain(|placed| !is_control(placed.c));
}

fn reorder_line(line: &mut [Placed], order: Order) {
    // Where each open control stands, and whether its text is backwards.
    let mut open: Vec<(usize, bool)> = Vec::new();
    let mut outermost: Vec<Range<usize>> = Vec::new();
    let mut next_letter = 0;
    let mut close = |line: &mut [Placed], open: &mut Vec<(usize, bool)>, end: usize| {
        let Some((start, backwards)) = open.pop() else { return };
        match open.last() {
            Some((_, outer)) if *outer != backwards => line[start..end].reverse(),
            None if backwards => match outermost.last_mut() {
                Some(last)
                    if order == Order::Shown
                        && !line[last.end..start].iter().any(|placed| placed.c.is_alphabetic()) =>
                {
                    last.end = end
                }
                _ => outermost.push(start..end),
            },
            _ => {}
        }
    };
    for at in 0..line.len() {
        match line[at].c {
            '\u{202c}' | '\u{2069}' => close(line, &mut open, at),
            control if is_control(control) && open.len() < MAX_DEPTH => {
                next_letter = next_letter.max(at);
                while line.get(next_letter).is_some_and(|placed| !placed.c.is_alphabetic()) {
                    next_letter += 1;
                }
                // Arabic that is forced to run from the right runs as it always does.
                let from_the_right = line.get(next_letter).is_some_and(|placed| is_right_to_left(placed.c));
                open.push((at, control == if from_the_right { LEFT_TO_RIGHT } else { RIGHT_TO_LEFT }));
            }
            _ => {}
        }
    }
    while !open.is_empty() {
        let end = line.len();
        close(line, &mut open, end);
    }
    outermost.into_iter().for_each(|range| line[range].reverse());
}
