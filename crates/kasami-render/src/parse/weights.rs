//! The best trees and the inside sum of an input.

use std::sync::{Mutex, PoisonError};

use kasami::{BestTrees, Grammar, Recognizer, Tree};

use super::Request;
use crate::Error;

/// What the weights make of a sentence, as far as it was requested.
#[derive(Debug, Default)]
pub(super) struct Weighing<'a> {
    /// Until they are written.
    best: Mutex<Option<BestTrees<'a>>>,
    pub(super) inside: Option<f64>,
}

impl<'a> Weighing<'a> {
    pub(super) fn new(
        recognizer: &'a Recognizer,
        input: &'a [u8],
        request: &Request,
    ) -> Result<Self, kasami::Error> {
        // The sum comes first, since its table is dropped and the other is kept.
        let inside = request.inside.then(|| recognizer.inside(input)).transpose()?;
        let best = request.best.then(|| recognizer.best_trees(input)).transpose()?;
        Ok(Self { best: best.into(), inside })
    }

    /// Visits the best `count` trees with their indices and the logarithms of their weights.
    pub(super) fn for_each_tree(
        &self,
        (recognizer, input): (&'a Recognizer, &'a [u8]),
        count: u64,
        mut visit: impl FnMut(u64, &Tree<'a>, Option<f64>) -> Result<(), Error>,
    ) -> Result<(), Error> {
        let unwritten = self.best.lock().unwrap_or_else(PoisonError::into_inner).take();
        let trees = unwritten.map_or_else(|| recognizer.best_trees(input), Ok)?;
        (0..count).zip(trees).try_for_each(|(index, found)| {
            let found = found?;
            visit(index, &found.tree, Some(found.log_probability))
        })
    }
}

/// Why the weights of `grammar` may not mean what its author expects.
pub(super) fn caveat(grammar: &Grammar) -> Option<&'static str> {
    let is_lexical = grammar.lexical_nonterminals(&[grammar.start()]);
    let mut weighted = grammar.rules().iter().filter(|rule| rule.weight().is_some()).peekable();
    if weighted.peek().is_none() {
        return Some("the grammar has no weights, so every rule weighs 1");
    }
    let is_ignored = weighted.any(|rule| is_lexical[rule.head().index()]);
    is_ignored.then_some("weights within tokens play no part, since the longest match decides")
}

/// A natural logarithm, and then the number itself, which may be far outside the range of a float.
pub(super) fn probability(log: f64) -> String {
    let number = match log / std::f64::consts::LN_10 {
        f64::NEG_INFINITY => "0".to_owned(),
        -4.0..5.0 => trimmed(log.exp(), (5.0 - log.exp().log10().floor()) as usize),
        tens => {
            // Rounding may carry into the exponent.
            let exponent = (tens + 2.2e-5).floor();
            format!("{}e{exponent}", trimmed(10f64.powf(tens - exponent), 3))
        }
    };
    format!("log probability {} ({number})", trimmed(log, 9))
}

/// A number with at most so many decimals.
fn trimmed(number: f64, decimals: usize) -> String {
    let text = format!("{number:.*}", decimals.max(1));
    match text.trim_end_matches('0').trim_end_matches('.') {
        "-0" => "0".to_owned(),
        text => text.to_owned(),
    }
}

#[test]
fn a_probability_is_shown_at_any_size() {
    let shown = [0.0, 0.25f64.ln(), 42f64.ln(), 1e-5f64.ln(), -10_000.0, f64::NEG_INFINITY];
    let expected = [
        "0 (1)",
        "-1.386294361 (0.25)",
        "3.737669618 (42)",
        "-11.512925465 (1e-5)",
        "-10000 (1.135e-4343)",
        "-inf (0)",
    ];
    assert_eq!(shown.map(probability), expected.map(|it| format!("log probability {it}")));
}
