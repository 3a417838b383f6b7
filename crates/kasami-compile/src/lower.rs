//! Rewrites a grammar over classes.

use kasami_grammar::{Grammar, NonterminalId, RuleId, Symbol, TreeOrder, analysis};
use kasami_recognize::tables::{self, Class, Rules};
use rustc_hash::FxHashMap;

use crate::Classes;

/// The rules of `grammar` that take part in a sentence of one of `starts`, over `classes`,
/// which must have been made from its terminals.
pub fn lower(grammar: &Grammar, starts: &[NonterminalId], classes: &Classes) -> Rules {
    let steps = grammar.terminals().iter().map(|terminal| classes.spell(terminal));
    lower_spelled(grammar, starts, classes.count(), steps)
}

/// Like [`lower`], given the classes of each step of each terminal that some input matches.
pub fn lower_spelled(
    grammar: &Grammar,
    starts: &[NonterminalId],
    class_count: u32,
    terminals: impl Iterator<Item = Option<Vec<Vec<Class>>>>,
) -> Rules {
    let order = match grammar.tree_order() {
        TreeOrder::FirstAlternative => tables::TreeOrder::FirstAlternative,
        _ => tables::TreeOrder::ShortestLast,
    };
    let mut rules = Rules { class_count, order, ..Rules::default() };
    let mut set_ids = FxHashMap::default();
    for steps in terminals {
        let steps = steps.unwrap_or_default().into_iter().map(|step| {
            *set_ids.entry(step).or_insert_with_key(|step| {
                rules.class_sets.push(step.clone());
                rules.class_sets.len() as u32 - 1
            })
        });
        rules.terminals.push(steps.collect());
    }

    // The rules that some input can match, under one root that reaches every start.
    let mut matchable = grammar.without_rules();
    let mut origins = Vec::new();
    for &id in grammar.nonterminals().flat_map(|head| grammar.rules_of(head)) {
        let rule = grammar.rule(id);
        let mut terminals = rule.body().iter().filter_map(|symbol| symbol.terminal());
        if terminals.all(|terminal| !rules.terminals[terminal.index()].is_empty()) {
            matchable.add_rule(rule.head(), rule.body().iter().copied(), None);
            origins.push(id);
        }
    }
    let root = matchable.add_numbered("root");
    matchable.set_start(root);
    for &start in starts {
        matchable.add_rule(root, [start.into()], None);
    }

    let useful =
        origins.into_iter().zip(analysis::useful_rules(&matchable)).filter(|&(_, useful)| useful);
    rules.rules.extend(useful.map(|(id, _)| tables::Rule {
        head: grammar.rule(id).head().index() as u32,
        body: grammar.rule(id).body().iter().map(lower_symbol).collect(),
        origin: id.index() as u32,
        alternative: alternative(grammar, id),
    }));
    if grammar.is_weighted() {
        let weight = |origin: u32| grammar.rules()[origin as usize].weight().unwrap_or(1.0);
        rules.weights = rules.rules.iter().map(|rule| weight(rule.origin).to_bits()).collect();
    }
    let nullable = analysis::nullable(grammar);
    rules.nonterminals.extend(grammar.nonterminals().map(|id| tables::Nonterminal {
        name: grammar.name(grammar.original(id)).to_owned(),
        original: grammar.original(id).index() as u32,
        helper: grammar.is_helper(id),
        nullable: nullable[id.index()],
        non_greedy: grammar.is_non_greedy(id),
    }));
    rules.starts.extend(starts.iter().map(|start| start.index() as u32));
    rules
}

/// The index of a rule among those of its head.
pub(crate) fn alternative(grammar: &Grammar, id: RuleId) -> u32 {
    grammar.rules_of(grammar.rule(id).head()).partition_point(|&other| other < id) as u32
}

fn lower_symbol(&symbol: &Symbol) -> tables::Symbol {
    match symbol {
        Symbol::Terminal(id) => tables::Symbol::Terminal(id.index() as u32),
        Symbol::Nonterminal(id) => tables::Symbol::Nonterminal(id.index() as u32),
    }
}
