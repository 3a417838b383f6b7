//! Makes a grammar acceptable to llama.cpp, which refuses left recursion.

use std::collections::BTreeSet;

use kasami_grammar::{Grammar, NonterminalId, Symbol, analysis};
use kasami_limits::{LimitError, Limits};
use kasami_normalize::{Form, Method, normalize};

use crate::{Diagnostic, printable};

pub(super) fn is_in(grammar: &Grammar) -> bool {
    !Form::NoLeftRecursion.holds(grammar)
}

/// A grammar of the same language whose GBNF is free of left recursion.
pub(super) fn remove(
    grammar: &Grammar,
    limits: &Limits,
    remarks: &mut Vec<Diagnostic>,
) -> Result<Grammar, LimitError> {
    let recursive = analysis::left_recursive(grammar);
    let mut named = grammar.nonterminals().filter(|&id| !grammar.is_helper(id));
    let turned = turn_right(grammar);
    let is_enough = !is_in(&turned);
    let note = match named.find(|id| recursive[id.index()]) {
        Some(id) => Some(format!(
            "llama.cpp refuses left recursion, as in `{}`, so it is removed",
            printable(grammar.name(id))
        )),
        None if is_enough => None,
        None => Some("llama.cpp refuses to repeat what may be empty, so rules are changed".into()),
    };
    remarks.extend(note.map(Diagnostic::note));
    if is_enough {
        return Ok(turned);
    }
    let mut result = normalize(&turned, Form::NoLeftRecursion, Method::Compact, limits)?;
    for id in result.nonterminals() {
        if grammar.find(result.name(id)).is_none_or(|old| grammar.is_helper(old)) {
            result.mark_helper(id);
        }
    }
    Ok(result)
}

/// Rewrites each `A -> A x | y` as `A -> y x*`, with helpers that recurse on the right.
fn turn_right(grammar: &Grammar) -> Grammar {
    let mut turned = grammar.without_rules();
    let first_rules = grammar.nonterminals().filter_map(|head| grammar.rules_of(head).first());
    for head in first_rules.collect::<BTreeSet<_>>().into_iter().map(|&id| grammar.rule(id).head())
    {
        let own = [Symbol::from(head)];
        let turns: Vec<_> = grammar.bodies(head).filter_map(|b| b.strip_prefix(&own)).collect();
        let exits: Vec<_> = grammar.bodies(head).filter(|body| !body.starts_with(&own)).collect();
        if turns.is_empty() {
            add_rules(&mut turned, head, &exits, None);
        } else if turns == exits {
            add_rules(&mut turned, head, &turns, Some(head));
            add_rules(&mut turned, head, &exits, None);
        } else {
            let [first, rest] = [(); 2].map(|()| turned.add_numbered(grammar.name(head)));
            turned.mark_helper(first);
            turned.mark_helper(rest);
            add_rules(&mut turned, head, &[&[first.into()]], Some(rest));
            add_rules(&mut turned, first, &exits, None);
            add_rules(&mut turned, rest, &turns, Some(rest));
            add_rules(&mut turned, rest, &[&[]], None);
        }
    }
    turned
}

fn add_rules(
    grammar: &mut Grammar,
    head: NonterminalId,
    bodies: &[&[Symbol]],
    last: Option<NonterminalId>,
) {
    for body in bodies {
        grammar.add_rule(head, body.iter().copied().chain(last.map(Symbol::from)), None);
    }
}
