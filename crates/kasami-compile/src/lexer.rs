//! The lexer of a grammar of tokens, and its classes.

use std::collections::BTreeSet;

use kasami_automata::{Action, END, Patterns, Search, Subsets};
use kasami_grammar::{Grammar, Lexing, Symbol, Terminal, TokenView};
use kasami_limits::{Limit, LimitError, Meter};
use kasami_recognize::Unit;
use kasami_recognize::tables::{Class, Lexer, TokenName, quote, show_ranges};

/// The lexer of `grammar`, for the rules of `view`.
pub(crate) fn lexer(
    grammar: &Grammar,
    view: &TokenView,
    unit: Unit,
    meter: &mut Meter,
) -> Result<Lexer, LimitError> {
    let patterns = Lexing::new(grammar, view, meter)?.patterns;
    let name = |&symbol: &Symbol| TokenName {
        is_token: symbol.nonterminal().is_some(),
        text: match symbol {
            Symbol::Nonterminal(id) => grammar.name(id).to_owned(),
            Symbol::Terminal(id) => match grammar.terminal(id) {
                Terminal::Literal(text) | Terminal::Caseless(text) => quote(text, unit),
                Terminal::Set(set) => show_ranges(set.ranges(), unit),
            },
        },
    };
    // Distinct literals never match the same text.
    let is_literal = |terminal: &Terminal| matches!(terminal, Terminal::Literal(_));
    let terminals_overlap = !view.grammar.terminals().iter().all(is_literal);
    let overlaps = overlaps(&patterns, terminals_overlap, meter)?;
    Ok(Lexer { patterns, terminals: view.symbols.iter().map(name).collect(), overlaps })
}

/// For each terminal, the sorted classes that it matches.
pub(crate) fn classes_of_terminals(lexer: &Lexer) -> Vec<Vec<Class>> {
    let own = |terminal| vec![lexer.class_of(&[terminal])];
    let mut classes: Vec<_> = (0..lexer.terminals.len() as u32).map(own).collect();
    for overlap in &lexer.overlaps {
        let class = lexer.class_of(overlap);
        overlap.iter().for_each(|&terminal| classes[terminal as usize].push(class));
    }
    classes
}

/// Each set of several terminals that one text can be read as, in order. The text matches a soft
/// pattern or a terminal, so the search follows only those.
fn overlaps(
    patterns: &Patterns,
    terminals_overlap: bool,
    meter: &mut Meter,
) -> Result<Vec<Vec<u32>>, LimitError> {
    let is_wanted = |index| {
        let pattern = patterns.get(index);
        pattern.is_soft
            || terminals_overlap && matches!(pattern.action, Action::Terminal | Action::Shadow)
    };
    let mut visits = 0;
    let mut spend = |more| {
        visits += more as u64;
        meter.budget().ensure(Limit::GrammarSize, visits / 8)?;
        meter.spend(more)
    };
    let (nfa, mut search, mut overlaps) = (&patterns.nfa, Search::default(), BTreeSet::new());
    let mut subsets = Subsets::new(nfa);
    for (mode, members) in (0..).zip(&patterns.modes) {
        if !members.iter().copied().any(is_wanted) {
            continue;
        }
        for at_line_start in [false, true] {
            let start = subsets.start(nfa, patterns.entries(mode, at_line_start), &mut spend)?;
            search.begin(start, (0, END));
            while let Some(found) = search.advance(nfa, &mut subsets, is_wanted, &mut spend)? {
                let readings =
                    found.iter().filter_map(|&it| patterns.read(subsets.accepted(nfa, it)));
                overlaps.extend(readings.map(|it| it.terminals).filter(|it| it.len() > 1));
            }
        }
    }
    Ok(overlaps.into_iter().collect())
}
