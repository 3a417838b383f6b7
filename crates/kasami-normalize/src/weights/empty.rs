//! The weight with which each nonterminal derives the empty word.
//!
//! It is the least solution of one polynomial equation a nonterminal. Newton's method, begun at 0,
//! rises to that solution and gains at least a bit a round in the end (Etessami and Yannakakis).
//! Plain iteration can take millions of rounds, as on `S -> S S [0.5] | ε [0.5]`.

use kasami_grammar::analysis::Relation;
use kasami_grammar::{Grammar, NonterminalId, Rule, Symbol};
use kasami_limits::{LimitError, Meter};

use super::matrix::Matrix;
use super::times;

const MOST_ROUNDS: usize = 200;
/// An equation whose sides differ by no more than this share holds but for rounding.
const ROUNDING: f64 = 2.0 * f64::EPSILON;
/// What rounding may leave of a difference when no round can lessen it.
const TOLERANCE: f64 = 1e-13;

pub(crate) fn of_empty_word(
    grammar: &Grammar,
    nullable: &[bool],
    meter: &mut Meter,
) -> Result<Vec<f64>, LimitError> {
    let vanishes = |symbol: &Symbol| symbol.nonterminal().is_some_and(|id| nullable[id.index()]);
    let counts = |rule: &Rule| rule.weight() != Some(0.0) && rule.body().iter().all(vanishes);
    let uses = Relation::from_rules(grammar, |rule| if counts(rule) { rule.body() } else { &[] });
    let mut weights = vec![0.0; nullable.len()];
    for members in uses.components() {
        let ids = members.iter().flat_map(|&head| grammar.rules_of(head));
        let rules: Vec<_> = ids.map(|&id| grammar.rule(id)).filter(|rule| counts(rule)).collect();
        if !solve(&members, &rules, &mut weights, meter)? {
            members.iter().for_each(|id| weights[id.index()] = f64::INFINITY);
        }
    }
    Ok(weights)
}

/// Finds the `weights` of some sorted `members` that use each other, if they are finite.
fn solve(
    members: &[NonterminalId],
    rules: &[&Rule],
    weights: &mut [f64],
    meter: &mut Meter,
) -> Result<bool, LimitError> {
    for round in 1.. {
        let (lacking, slopes) = linearize(members, rules, weights, meter)?;
        let is_within = |share: f64| {
            members.iter().zip(&lacking).all(|(id, &lack)| lack <= share * weights[id.index()])
        };
        if is_within(ROUNDING) {
            break;
        }
        let exact = |cycle: f64| if cycle < 1.0 { 1.0 / (1.0 - cycle) } else { f64::INFINITY };
        let paths = slopes.closure(exact, meter)?;
        let step = |from| paths.row(from).iter().zip(&lacking).map(|(&p, &l)| times(p, l)).sum();
        let steps: Vec<f64> = (0..members.len()).map(step).collect();
        if round == MOST_ROUNDS || !steps.iter().all(|step| step.is_finite()) {
            return Ok(is_within(TOLERANCE));
        }
        members.iter().zip(steps).for_each(|(id, step)| weights[id.index()] += step);
    }
    Ok(true)
}

/// What each member lacks of the sum over its rules, and the derivatives of those sums.
fn linearize(
    members: &[NonterminalId],
    rules: &[&Rule],
    weights: &[f64],
    meter: &mut Meter,
) -> Result<(Vec<f64>, Matrix), LimitError> {
    let mut sums = vec![0.0; members.len()];
    let mut slopes = Matrix::zero(members.len(), meter)?;
    for rule in rules {
        meter.spend(1 + rule.body().len())?;
        let head = members.binary_search(&rule.head()).expect("the rule is a member's");
        let body: Vec<_> = rule.body().iter().filter_map(|symbol| symbol.nonterminal()).collect();
        let mut before = vec![rule.weight().unwrap_or(1.0)];
        for (position, id) in body.iter().enumerate() {
            before.push(times(before[position], weights[id.index()]));
        }
        sums[head] += before[body.len()];
        let mut after = 1.0;
        for (id, &before) in body.iter().zip(&before).rev() {
            if let Ok(member) = members.binary_search(id) {
                slopes.add(head, member, times(before, after));
            }
            after = times(after, weights[id.index()]);
        }
    }
    let lacking = members.iter().zip(sums).map(|(id, sum)| (sum - weights[id.index()]).max(0.0));
    Ok((lacking.collect(), slopes))
}
