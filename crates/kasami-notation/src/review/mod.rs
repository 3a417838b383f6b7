//! Warnings about a grammar as a whole.

use std::cmp::Reverse;

use kasami_grammar::analysis::Relation;
use kasami_grammar::{Grammar, NonterminalId};

use crate::cite::{cite, cite_choices};
use crate::lower::Lowered;
use crate::read::is_empty_word;
use crate::report::Report;
use crate::suggest::suggest;
use crate::{Diagnostic, Notation};

/// How many symbols the search for suggestions, or for a likelier start, may visit.
const EFFORT: usize = 2_000_000;

pub(crate) fn undefined_names(lowered: &Lowered, notation: Notation, report: &mut Report) {
    let grammar = &lowered.grammar;
    let searches = 1 + EFFORT / 20 / grammar.nonterminals().len();
    for (index, &(id, span)) in lowered.undefined.iter().enumerate() {
        report.warn(|| {
            let name = grammar.name(id);
            let message = format!("{} is undefined, so it derives nothing", cite(name));
            let warning = Diagnostic::warning(message).at(span, "");
            let close = if index < searches { suggest(grammar, name) } else { Vec::new() };
            if !close.is_empty() {
                warning.help(format!("did you mean {}?", cite_choices(&close)))
            } else if is_empty_word(name) || name == "empty" {
                warning.help(format!("if it is the empty word, pass `--epsilon {name}`"))
            } else if notation == Notation::Yacc {
                warning.help("if it is a token, declare it with `%token`")
            } else if notation == Notation::Abnf && index == 0 {
                warning.help("if another file defines it, give that file too")
            } else {
                warning
            }
        });
    }
}

pub(crate) fn prose(lowered: &Lowered, report: &mut Report) {
    if lowered.prose.is_empty() {
        return;
    }
    let reached = lowered.reached();
    let (live, idle): (Vec<_>, Vec<_>) =
        lowered.prose.iter().partition(|(owner, _)| reached[owner.index()]);
    for &&(owner, span) in live.iter().chain(&idle) {
        let name = cite(lowered.grammar.name(owner));
        report.warn(|| match reached[owner.index()] {
            true => Diagnostic::warning(format!("the prose in {name} matches nothing"))
                .at(span, "")
                .help("write it as a rule, or give the file that defines it"),
            false => Diagnostic::note(format!("the prose in {name} matches nothing"))
                .at(span, "the start rule does not reach this"),
        });
    }
}

/// Warns if the first rule reaches under half of its file's rules, and others reach far more.
pub(crate) fn default_start(grammar: &Grammar, report: &mut Report) {
    let counts = |&id: &NonterminalId| {
        let first = grammar.rules_of(id).first().and_then(|&rule| grammar.rule(rule).span());
        !grammar.is_helper(id) && first.is_some_and(|span| span.source == 0)
    };
    let uses = Relation::uses(grammar);
    let reach = |id| uses.closure_of(id).into_iter().filter(counts).count();
    let (reached, total) = (reach(grammar.start()), grammar.nonterminals().filter(counts).count());
    if reached * 2 >= total {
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
    likelier.retain(|&(reach, _)| reach >= 2 * reached);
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
