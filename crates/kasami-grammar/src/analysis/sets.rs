//! Nullable, generating, reachable and useful nonterminals.

use crate::analysis::Relation;
use crate::{Grammar, NonterminalId, Rule, Symbol, Terminal};

/// The nonterminals that derive the empty word.
pub fn nullable(grammar: &Grammar) -> Vec<bool> {
    members(grammar, nullable_rounds(grammar).into_iter().flatten())
}

/// The nullable nonterminals, grouped by the round of the fixed point that finds them.
pub fn nullable_rounds(grammar: &Grammar) -> Vec<Vec<NonterminalId>> {
    derivation_rounds(grammar, |_| false)
}

/// The nonterminals that derive some word.
pub fn generating(grammar: &Grammar) -> Vec<bool> {
    members(grammar, generating_rounds(grammar).into_iter().flatten())
}

/// The generating nonterminals, grouped by the round of the fixed point that finds them.
pub fn generating_rounds(grammar: &Grammar) -> Vec<Vec<NonterminalId>> {
    derivation_rounds(grammar, |terminal| !terminal.matches_nothing())
}

/// The nonterminals that appear in some sentential form.
pub fn reachable(grammar: &Grammar) -> Vec<bool> {
    members(grammar, Relation::uses(grammar).closure_of(grammar.start()))
}

/// The nonterminals that take part in the derivation of some sentence.
pub fn useful(grammar: &Grammar) -> Vec<bool> {
    let rules = grammar.rules().iter().zip(useful_rules(grammar));
    members(grammar, rules.filter(|&(_, useful)| useful).map(|(rule, _)| rule.head()))
}

/// For each rule, whether it takes part in the derivation of some sentence.
pub fn useful_rules(grammar: &Grammar) -> Vec<bool> {
    let generating = generating(grammar);
    let generates = |rule: &Rule| generates(grammar, &generating, rule);
    let uses =
        Relation::from_rules(grammar, |rule| if generates(rule) { rule.body() } else { &[] });
    let reached = members(grammar, uses.closure_of(grammar.start()));
    grammar.rules().iter().map(|rule| reached[rule.head().index()] && generates(rule)).collect()
}

/// For each rule, whether its body derives some word.
pub fn generating_rules(grammar: &Grammar) -> Vec<bool> {
    let generating = generating(grammar);
    grammar.rules().iter().map(|rule| generates(grammar, &generating, rule)).collect()
}

fn generates(grammar: &Grammar, generating: &[bool], rule: &Rule) -> bool {
    rule.body().iter().all(|&symbol| match symbol {
        Symbol::Terminal(id) => !grammar.terminal(id).matches_nothing(),
        Symbol::Nonterminal(id) => generating[id.index()],
    })
}

pub(super) fn members(
    grammar: &Grammar,
    ids: impl IntoIterator<Item = NonterminalId>,
) -> Vec<bool> {
    let mut set = vec![false; grammar.nonterminals().len()];
    for id in ids {
        set[id.index()] = true;
    }
    set
}

/// The nonterminals that derive a word made of `allowed` terminals, by height of derivation.
fn derivation_rounds(
    grammar: &Grammar,
    allowed: impl Fn(&Terminal) -> bool,
) -> Vec<Vec<NonterminalId>> {
    let mut missing = vec![0usize; grammar.rules().len()];
    let mut waiting = vec![Vec::new(); grammar.nonterminals().len()];
    let mut ready = Vec::new();
    for (index, rule) in grammar.rules().iter().enumerate() {
        for &symbol in rule.body() {
            match symbol {
                Symbol::Terminal(id) if allowed(grammar.terminal(id)) => continue,
                Symbol::Terminal(_) => {}
                Symbol::Nonterminal(id) => waiting[id.index()].push(index),
            }
            missing[index] += 1;
        }
        if missing[index] == 0 {
            ready.push(rule.head());
        }
    }

    let mut found = vec![false; waiting.len()];
    let mut rounds = Vec::new();
    loop {
        let mut round = std::mem::take(&mut ready);
        round.retain(|id| !std::mem::replace(&mut found[id.index()], true));
        if round.is_empty() {
            return rounds;
        }
        round.sort_unstable();
        for &index in round.iter().flat_map(|id| &waiting[id.index()]) {
            missing[index] -= 1;
            if missing[index] == 0 {
                ready.push(grammar.rules()[index].head());
            }
        }
        rounds.push(round);
    }
}
