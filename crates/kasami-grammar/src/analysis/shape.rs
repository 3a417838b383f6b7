//! Facts about how the rules are written, as opposed to their language.

use crate::analysis::sets::members;
use crate::analysis::{Relation, nullable};
use crate::{Grammar, NonterminalId, Symbol};

/// The nonterminals without rules that are the start or appear in a body. Tokens that the lexicon
/// declares or emits need none, nor does the end of the input.
pub fn undefined(grammar: &Grammar) -> Vec<bool> {
    let symbols = grammar.rules().iter().flat_map(|rule| rule.body());
    let used = symbols.filter_map(|symbol| symbol.nonterminal()).chain([grammar.start()]);
    let mut undefined = members(grammar, used.filter(|&id| grammar.rules_of(id).is_empty()));
    if let Some(lexicon) = grammar.lexicon() {
        let emitted = lexicon.tokens.iter().filter_map(|token| {
            token.emits()?.nonterminal().filter(|&emitted| emitted != token.pattern)
        });
        for id in emitted.chain(lexicon.declared.iter().copied()).chain(lexicon.end_of_input) {
            undefined[id.index()] = false;
        }
    }
    undefined
}

/// The nonterminals that derive a form that begins with themselves, perhaps past nullable symbols.
pub fn left_recursive(grammar: &Grammar) -> Vec<bool> {
    members(grammar, Relation::left_corners(grammar).cycles().into_iter().flatten())
}

/// The groups of nonterminals that derive each other, and themselves, with nothing around them:
/// through unit rules, or rules whose other symbols are nullable.
pub fn unit_cycles(grammar: &Grammar) -> Vec<Vec<NonterminalId>> {
    let nullable = nullable(grammar);
    let stays = |symbol: &&Symbol| symbol.nonterminal().is_none_or(|id| !nullable[id.index()]);
    let alone = Relation::from_rules(grammar, |rule| {
        let mut staying = rule.body().iter().filter(stays);
        match (staying.next(), staying.next()) {
            (None, _) => rule.body(),
            (Some(only), None) => std::slice::from_ref(only),
            _ => &[],
        }
    });
    let mut cycles = alone.cycles();
    cycles.sort_unstable();
    cycles
}

/// Whether no body has two nonterminals.
pub fn is_linear(grammar: &Grammar) -> bool {
    let nonterminals = |body: &[Symbol]| body.iter().filter_map(|s| s.nonterminal()).count();
    grammar.rules().iter().all(|rule| nonterminals(rule.body()) <= 1)
}

/// Whether a nonterminal is only ever the last symbol of a body.
pub fn is_right_linear(grammar: &Grammar) -> bool {
    grammar.rules().iter().all(|rule| rule.body().iter().rev().skip(1).all(is_terminal))
}

/// Whether a nonterminal is only ever the first symbol of a body.
pub fn is_left_linear(grammar: &Grammar) -> bool {
    grammar.rules().iter().all(|rule| rule.body().iter().skip(1).all(is_terminal))
}

/// The type of the rules in Chomsky's hierarchy: 3, regular, if they are right-linear or
/// left-linear, and otherwise 2, context-free. Rules of type 2 may still have a regular language.
pub fn chomsky_type(grammar: &Grammar) -> u8 {
    if is_right_linear(grammar) || is_left_linear(grammar) { 3 } else { 2 }
}

fn is_terminal(symbol: &Symbol) -> bool {
    symbol.terminal().is_some()
}
