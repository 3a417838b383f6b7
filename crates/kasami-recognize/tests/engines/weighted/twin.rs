//! Compares a layout with plain iteration. The fuzz targets include this file.

use std::collections::BTreeSet;

use kasami_compile::Compiler;
use kasami_grammar::{Grammar, Symbol};
use kasami_recognize::weighted::Options;
use kasami_recognize::{Error, Node, Recognizer, WeightedTree};
use kasami_testkit::{BEST_COUNT, best_weights, inside};

/// Fails unless the best trees and the sum are those of the oracles, under each of `options`.
pub(crate) fn check(grammar: &Grammar, text: &str, options: &[Options]) -> Result<(), String> {
    let recognizer = Compiler::new().compile(grammar).map_err(|error| error.to_string())?;
    let (best, sum) = (best_weights(grammar, text), inside(grammar, text));
    options.iter().try_for_each(|&options| {
        check_best(grammar, &recognizer, text, options, best.as_deref())
            .and_then(|()| check_sum(grammar, &recognizer, text, options, sum))
            .map_err(|fault| {
                let weights = Vec::from_iter(grammar.rules().iter().map(|rule| rule.weight()));
                format!("{text:?}, {options:?}, weights {weights:?}: {fault}")
            })
    })
}

/// Whether two logarithms agree to one part in a million.
pub(crate) fn agree(a: f64, b: f64) -> bool {
    a == b || (a - b).abs() <= 1e-6 * a.abs().min(b.abs()) + 1e-9
}

fn check_best(
    grammar: &Grammar,
    recognizer: &Recognizer,
    text: &str,
    options: Options,
    expected: Option<&[f64]>,
) -> Result<(), String> {
    let (trees, expected) = match (recognizer.best_trees_with(text.as_bytes(), options), expected) {
        (Err(Error::Diverges(_)), None) => return Ok(()),
        (Err(Error::Rejected(_)), Some([])) if !recognizer.is_match(text) => return Ok(()),
        // All its trees weigh 0, and the first is given.
        (Ok(trees), Some([])) => (trees, &[0.0][..]),
        (Ok(trees), Some(expected)) => (trees, expected),
        (found, _) => return Err(format!("the best are {expected:?}, not {found:?}")),
    };
    let trees: Result<Vec<WeightedTree>, _> = trees.take(BEST_COUNT).collect();
    let trees = trees.map_err(|error| error.to_string())?;
    let mut derivations = BTreeSet::new();
    for (found, weight) in trees.iter().zip(expected) {
        let root = found.tree.root();
        let weighed: Option<f64> = root.descendants().map(|node| log_weight(grammar, node)).sum();
        let leaves = root.descendants().filter(|node| node.rule().is_none());
        if leaves.map(|leaf| leaf.text()).collect::<String>() != text
            || !weighed.is_some_and(|weighed| agree(weighed, found.log_probability))
            || !agree(weight.ln(), found.log_probability)
        {
            return Err(format!("{found:?} is no tree of weight {weight}"));
        }
        derivations.insert(Vec::from_iter(root.descendants().map(|node| node.origin())));
    }
    match (trees.len(), derivations.len()) == (expected.len(), expected.len()) {
        true => Ok(()),
        false => Err(format!("{trees:?} are not the trees of {expected:?}")),
    }
}

/// The logarithm of the weight of a node's rule, or `None` if its children are not that body.
fn log_weight(grammar: &Grammar, node: Node<'_, '_>) -> Option<f64> {
    let Some(origin) = node.origin() else { return Some(0.0) };
    let rule = &grammar.rules()[origin as usize];
    let fits = |(child, &symbol): (Node<'_, '_>, &Symbol)| match symbol {
        Symbol::Nonterminal(id) => child.rule() == Some(grammar.name(id)),
        Symbol::Terminal(id) => {
            let sets = grammar.terminal(id).char_sets();
            child.text().chars().zip(sets).all(|(c, set)| set.contains(c))
        }
    };
    node.children().zip(rule.body()).all(fits).then(|| rule.weight().unwrap_or(1.0).ln())
}

fn check_sum(
    grammar: &Grammar,
    recognizer: &Recognizer,
    text: &str,
    options: Options,
    expected: Option<f64>,
) -> Result<(), String> {
    match (recognizer.inside_with(text.as_bytes(), options).map(|(sum, _)| sum), expected) {
        (Err(Error::Diverges(_)), None) => Ok(()),
        (Err(Error::Rejected(_)), Some(0.0)) if !recognizer.is_match(text) => Ok(()),
        (Ok(found), Some(sum)) if agree(found, sum.ln()) => Ok(()),
        // Iteration is too slow at the very edge of divergence, but not a little way in.
        (Ok(found), None)
            if inside(&lighter(grammar), text).is_some_and(|sum| sum.ln() < found) =>
        {
            Ok(())
        }
        (found, _) => Err(format!("the sum is {expected:?}, not e to the {found:?}")),
    }
}

fn lighter(grammar: &Grammar) -> Grammar {
    let mut lighter = grammar.clone();
    for &id in grammar.nonterminals().flat_map(|head| grammar.rules_of(head)) {
        lighter.set_weight(id, grammar.rule(id).weight().unwrap_or(1.0) * 0.99);
    }
    lighter
}
