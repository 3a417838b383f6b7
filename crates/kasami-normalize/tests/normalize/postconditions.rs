//! The property of the normalizer, for its seeded tests and its fuzz target.

use std::collections::BTreeSet;

use kasami_grammar::analysis::{self, Relation};
use kasami_grammar::{Grammar, Rule, Symbol};
use kasami_limits::{Limit, Limits};
use kasami_normalize::{Form, Method, Pass, Step, explain, normalize};
use kasami_testkit::{sentences, sketch_of};

/// Larger normal forms would take the enumerator too long.
const LARGEST: u64 = 4_000;

/// Checks that each pass meets its postcondition and keeps the sentences of at most `max_length`
/// characters, and that the result is in the form. Returns `false` if it was too large to check.
pub(crate) fn check_normal_form(
    grammar: &Grammar,
    form: Form,
    method: Method,
    max_length: usize,
) -> Result<bool, String> {
    let limits = Limits::new().with(Limit::NormalFormSize, LARGEST);
    let Ok(solution) = explain(grammar, form, method, &limits) else { return Ok(false) };
    let expected = sentences(grammar, max_length);
    let check = |stage: &str, after: &Grammar, shape_is_right: bool| {
        let fault = match difference(&expected, &sentences(after, max_length)) {
            Some(fault) => fault,
            None if shape_is_right => return Ok(()),
            None => "misses its postcondition".to_owned(),
        };
        Err(format!("{form} by {method}: {stage} {fault}\n  after it: {}", sketch_of(after)))
    };

    let mut before = solution.input();
    for step in solution.steps() {
        let after = step.grammar();
        check_sources(step, std::mem::replace(&mut before, after))?;
        check(&format!("{:?}", step.pass()), after, postcondition(step.pass(), after))?;
    }
    let result = solution.result();
    check("the result", result, form.holds(result))?;
    match normalize(grammar, form, method, &limits) {
        Ok(plain) if sketch_of(&plain) == sketch_of(result) => Ok(true),
        _ => Err(format!("{form} by {method}: `explain` and `normalize` differ")),
    }
}

/// An added rule comes from a rule that was there, unless it is empty or a new start's.
fn check_sources(step: &Step, before: &Grammar) -> Result<(), String> {
    let is_right = |(added, source): (&Rule, &Option<Rule>)| match source {
        Some(source) if step.pass() == Pass::RemoveUnitRules && source.body() != added.body() => {
            false
        }
        Some(source) => before.bodies(source.head()).any(|body| body == source.body()),
        None => added.body().is_empty() || added.head().index() >= before.nonterminals().len(),
    };
    let mut pairs = step.added().iter().zip(step.sources());
    match step.added().len() == step.sources().len() && pairs.all(is_right) {
        true => Ok(()),
        false => Err(format!("{:?} names a wrong source", step.pass())),
    }
}

fn difference(before: &BTreeSet<String>, after: &BTreeSet<String>) -> Option<String> {
    let word = before.symmetric_difference(after).min_by_key(|word| word.len())?;
    Some(format!("{} the word {word:?}", if before.contains(word) { "loses" } else { "gains" }))
}

fn postcondition(pass: Pass, grammar: &Grammar) -> bool {
    let mut bodies = grammar.rules().iter().map(Rule::body);
    let no_terminal = |symbols: &[Symbol]| symbols.iter().all(|s| s.terminal().is_none());
    match pass {
        Pass::SplitNullableBodies => {
            let nullable = analysis::nullable(grammar);
            let vanishes = |s: &&Symbol| s.nonterminal().is_some_and(|id| nullable[id.index()]);
            bodies.all(|body| body.iter().filter(vanishes).count() <= 3)
        }
        Pass::RemoveEmptyRules => Form::NoEpsilon.holds(grammar),
        Pass::MergeUnitCycles => Relation::units(grammar).cycles().is_empty(),
        Pass::RemoveUnitRules => Form::NoUnit.holds(grammar),
        Pass::RemoveNonGenerating => !analysis::generating_rules(grammar).contains(&false),
        Pass::RemoveUnreachable => {
            let reachable = analysis::reachable(grammar);
            grammar.rules().iter().all(|rule| reachable[rule.head().index()])
        }
        Pass::NameTerminals => bodies.all(|body| body.len() == 1 || no_terminal(body)),
        Pass::NameInnerTerminals => bodies.all(|body| body.is_empty() || no_terminal(&body[1..])),
        Pass::SplitLongBodies => bodies.all(|body| body.len() <= 2),
        Pass::SubstituteInOrder | Pass::LeftCorner => Form::NoLeftRecursion.holds(grammar),
        Pass::SubstituteBack => bodies.all(|body| !matches!(body, [Symbol::Nonterminal(_), ..])),
        Pass::MergeEqual => {
            let mut seen = BTreeSet::new();
            let sets = grammar.nonterminals().map(|id| grammar.bodies(id).collect::<BTreeSet<_>>());
            sets.filter(|set| !set.is_empty()).all(|set| seen.insert(set))
        }
        _ => unimplemented!("the postcondition of {pass:?}"),
    }
}
