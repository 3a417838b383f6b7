//! Which passes lead to which form.

use kasami_grammar::{Grammar, analysis};

use crate::Pass::{self, *};
use crate::passes::corners::leading_nonterminal;
use crate::{Form, Method};

const USELESS: &[Pass] = &[RemoveNonGenerating, RemoveUnreachable];

pub(crate) fn passes(grammar: &Grammar, form: Form, method: Method) -> Vec<Pass> {
    let to = |form| passes(grammar, form, method);
    match (form, method) {
        (Form::NoEpsilon, Method::Textbook) => vec![RemoveEmptyRules],
        (Form::NoEpsilon, Method::Compact) => vec![SplitNullableBodies, RemoveEmptyRules],
        // The nonterminals of a cycle have one language, but not the same weights.
        (Form::NoUnit, Method::Compact) if !grammar.is_weighted() => {
            vec![MergeUnitCycles, RemoveUnitRules]
        }
        (Form::NoUnit, _) => vec![RemoveUnitRules],
        (Form::NoUseless, _) => USELESS.to_vec(),
        (Form::Reduced, _) => [&to(Form::NoEpsilon), &to(Form::NoUnit), USELESS].concat(),
        (Form::NoLeftRecursion, _) => without_left_recursion(grammar, method),
        (Form::Cnf, Method::Textbook) => {
            [&to(Form::Reduced)[..], &[NameTerminals, SplitLongBodies]].concat()
        }
        (Form::Cnf, Method::Compact) => [
            USELESS,
            &[SplitNullableBodies, SplitLongBodies, RemoveEmptyRules],
            &to(Form::NoUnit),
            USELESS,
            &[NameTerminals, MergeEqual],
        ]
        .concat(),
        (Form::Gnf, Method::Textbook) => {
            [&to(Form::Cnf)[..], &[SubstituteInOrder, SubstituteBack, RemoveUnreachable]].concat()
        }
        (Form::Gnf, Method::Compact) => [
            USELESS,
            &to(Form::NoEpsilon),
            &[MergeUnitCycles, MergeEqual, LeftCorner, RemoveEmptyRules, MergeEqual],
            &[SubstituteBack, RemoveUnreachable, NameInnerTerminals, MergeEqual],
        ]
        .concat(),
    }
}

/// The passes against left recursion do not carry weights.
pub(crate) fn keeps_weights(grammar: &Grammar, form: Form) -> bool {
    match form {
        Form::Gnf => false,
        Form::NoLeftRecursion => form.holds(grammar),
        _ => true,
    }
}

/// Empty rules and unit rules stay unless they are in the way, so that the user's structure does.
fn without_left_recursion(grammar: &Grammar, method: Method) -> Vec<Pass> {
    let recursive = analysis::left_recursive(grammar);
    if !recursive.contains(&true) {
        return Vec::new();
    }
    let nullable = analysis::nullable(grammar);
    let hidden = grammar.rules().iter().any(|rule| {
        let begins_empty = leading_nonterminal(rule.body()).is_some_and(|id| nullable[id.index()]);
        recursive[rule.head().index()] && (rule.body().is_empty() || begins_empty)
    });
    let cyclic = !analysis::unit_cycles(grammar).is_empty();
    let (break_cycles, transform) = match method {
        Method::Textbook => (RemoveUnitRules, SubstituteInOrder),
        Method::Compact => (MergeUnitCycles, LeftCorner),
    };

    let mut plan = Vec::new();
    if hidden || cyclic {
        plan = passes(grammar, Form::NoEpsilon, method);
    }
    plan.extend(cyclic.then_some(break_cycles));
    plan.push(transform);
    plan.extend(USELESS);
    plan
}
