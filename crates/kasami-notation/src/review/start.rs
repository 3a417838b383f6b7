//! Warns of a first rule that is not meant as the start.

use std::cmp::Reverse;

use kasami_grammar::analysis::Relation;
use kasami_grammar::{Grammar, NonterminalId};

use super::EFFORT;
use crate::Diagnostic;
use crate::cite::{cite, cite_choices};
use crate::report::Report;

/// What authors call the start.
fn is_usual(name: &str) -> bool {
    ["S", "S0", "S_0", "S'", "start", "Start", "START", "root", "ROOT"].contains(&name)
}

/// Warns if the first rule reaches under half of its file's rules, and others reach far more. It
/// also warns if another reaches them all or is called `S`, unless the first is.
pub(super) fn review(grammar: &Grammar, report: &mut Report) {
    let counts = |&id: &NonterminalId| {
        let first = grammar.rules_of(id).first().and_then(|&rule| grammar.rule(rule).span());
        !grammar.is_helper(id) && first.is_some_and(|span| span.source == 0)
    };
    let uses = Relation::uses(grammar);
    let reach = |id| uses.closure_of(id).into_iter().filter(counts).count();
    let (reached, total) = (reach(grammar.start()), grammar.nonterminals().filter(counts).count());
    let (is_small, is_named) = (reached * 2 < total, is_usual(grammar.name(grammar.start())));
    if reached == total || (is_named && !is_small) {
        return;
    }

    // The candidates are the first rules of the components that no other component uses.
    let mut is_used = vec![false; grammar.nonterminals().len()];
    let mut roots = Vec::new();
    for component in uses.components().iter().rev() {
        if component.iter().all(|id| !is_used[id.index()]) {
            roots.extend(component.iter().copied().find(counts));
        }
        for used in component.iter().flat_map(|&id| uses.successors(id)) {
            is_used[used.index()] = true;
        }
    }
    roots.sort_unstable();
    roots.truncate(2 + EFFORT / grammar.size());
    let mut likelier: Vec<_> = roots.into_iter().map(|id| (reach(id), id)).collect();
    likelier.retain(|&(reach, id)| {
        let is_above = reach == total || (reach > reached && is_usual(grammar.name(id)));
        (is_small && reach >= 2 * reached) || (is_above && !is_named)
    });
    likelier.sort_by_key(|&(reach, _)| Reverse(reach));
    let names: Vec<&str> = likelier.iter().take(3).map(|&(_, id)| grammar.name(id)).collect();
    let Some(span) = grammar.span(grammar.start()).filter(|_| !names.is_empty()) else { return };
    let start = cite(grammar.name(grammar.start()));
    report.warn(|| {
        Diagnostic::warning(format!("the start rule {start} reaches {reached} of {total} rules"))
            .at(span, "the first rule is the start")
            .help(format!("{} is likelier; choose with `--start`", cite_choices(&names)))
    });
}
