//! Whether derivations can make a word longer, and do so without end.

use crate::analysis::{Relation, generating_rules, useful_rules};
use crate::{Grammar, Rule, Symbol};

/// The nonterminals that derive some word other than the empty one.
pub fn derives_nonempty(grammar: &Grammar) -> Vec<bool> {
    let mut users = vec![Vec::new(); grammar.nonterminals().len()];
    let mut ready = Vec::new();
    for rule in selected(grammar, generating_rules(grammar)) {
        for &symbol in rule.body() {
            match symbol {
                Symbol::Terminal(_) => ready.push(rule.head()),
                Symbol::Nonterminal(id) => users[id.index()].push(rule.head()),
            }
        }
    }
    let mut found = vec![false; users.len()];
    while let Some(id) = ready.pop() {
        found[id.index()] = true;
        ready.append(&mut users[id.index()]);
    }
    found
}

/// Whether the language has finitely many sentences. The empty language has.
pub fn is_finite(grammar: &Grammar) -> bool {
    let mut useful = grammar.without_rules();
    for rule in selected(grammar, useful_rules(grammar)) {
        useful.add_rule(rule.head(), rule.body().iter().copied(), None);
    }
    let mut component_of = vec![0; useful.nonterminals().len()];
    for (component, members) in Relation::uses(&useful).components().iter().enumerate() {
        members.iter().for_each(|id| component_of[id.index()] = component);
    }

    // A rule pumps if it leads back to its head beside something that is not empty.
    let nonempty = derives_nonempty(&useful);
    let grows = |symbol: &Symbol| symbol.nonterminal().is_none_or(|id| nonempty[id.index()]);
    !useful.rules().iter().any(|rule| {
        let growing = rule.body().iter().filter(|symbol| grows(symbol)).count();
        let mut used = rule.body().iter().filter_map(|symbol| symbol.nonterminal());
        growing > 1 && used.any(|id| component_of[id.index()] == component_of[rule.head().index()])
    })
}

fn selected(grammar: &Grammar, chosen: Vec<bool>) -> impl Iterator<Item = &Rule> {
    grammar.rules().iter().zip(chosen).filter_map(|(rule, chosen)| chosen.then_some(rule))
}
