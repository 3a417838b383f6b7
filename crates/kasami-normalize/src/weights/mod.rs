//! The sums of weights over the derivations that a pass does away with.
//!
//! The weight of a sentence is the sum over its trees of the product of their rules' weights. A
//! sum that diverges is infinite here.

mod empty;
mod matrix;
mod units;

use std::fmt;

pub(crate) use empty::of_empty_word;
use kasami_grammar::{Grammar, NonterminalId, RuleId};
pub(crate) use units::UnitChains;

use crate::Form;

/// Why a normal form lacks the weights of its grammar.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum WeightLoss {
    /// The passes to this form do not carry weights.
    Form(Form),
    /// The derivations of the nonterminal with this name have no finite total weight.
    Diverges(String),
}

impl fmt::Display for WeightLoss {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Form(form) => {
                write!(
                    f,
                    "the weights are dropped: {form} cannot keep them, while reduced and cnf do"
                )
            }
            Self::Diverges(name) => write!(
                f,
                "the weights are dropped: their sum over the empty and unit rules below `{}` diverges",
                name.escape_debug()
            ),
        }
    }
}

pub(crate) fn weight_of(grammar: &Grammar, rule: RuleId) -> f64 {
    grammar.rule(rule).weight().unwrap_or(1.0)
}

/// Whether the weights of a head's rules sum to 1, as nearly as NLTK asks.
pub(crate) fn is_distribution(grammar: &Grammar, head: NonterminalId) -> bool {
    let sum: f64 = grammar.rules_of(head).iter().map(|&id| weight_of(grammar, id)).sum();
    (sum - 1.0).abs() < 0.01
}

/// A product in which 0 wins over infinity, as an endless sum of zeros is 0.
pub(crate) fn times(left: f64, right: f64) -> f64 {
    if left == 0.0 || right == 0.0 { 0.0 } else { left * right }
}

/// The weight of going round a cycle any number of times.
pub(crate) fn any_turns(cycle: f64) -> f64 {
    // A weight of the empty word can be wrong by the root of the rounding error, and so can a
    // cycle that weighs exactly 1.
    if cycle < 1.0 - 1e-7 { 1.0 / (1.0 - cycle) } else { f64::INFINITY }
}
