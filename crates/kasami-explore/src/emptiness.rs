//! Why a grammar has no sentence.

use std::borrow::Cow;

use kasami_grammar::analysis::{self, Relation};
use kasami_grammar::{Grammar, NonterminalId, Rule};
use kasami_notation::printable;
use kasami_recognize::Unit;

use crate::{Explorer, spelling};

const SHOWN_NAMES: usize = 5;

impl Explorer {
    /// Why the language is empty, as a clause, or `None` if it has a sentence.
    ///
    /// ```
    /// let grammar = kasami::notation::read("S -> aS")?;
    /// let why = kasami::explore::Explorer::new().why_empty(&grammar);
    /// assert_eq!(why.unwrap(), "`S` cannot end its recursion, so `S` derives nothing");
    /// # Ok::<(), kasami::notation::ReadError>(())
    /// ```
    pub fn why_empty(&self, grammar: &Grammar) -> Option<String> {
        why(grammar, self.unit)
    }
}

fn why(grammar: &Grammar, unit: Unit) -> Option<String> {
    // Precedence leaves some sentence of each rule, as it only rules out operators side by side.
    let view = grammar.over_tokens(&[]);
    let grammar = &*match &view {
        Some(view) => Cow::Borrowed(&view.grammar),
        None => spelling::restricted(grammar, unit),
    };
    let generating = analysis::generating(grammar);
    if generating[grammar.start().index()] {
        return None;
    }
    let start = format!("`{}`", printable(grammar.name(grammar.original(grammar.start()))));
    if grammar.rules_of(grammar.start()).is_empty() {
        return Some(format!("{start} has no rules"));
    }

    // Follow only what derives nothing: a cause is at the end of such a path, or is a loop on it.
    let blocked = Relation::from_rules(grammar, |rule| {
        if generating[rule.head().index()] { &[] } else { rule.body() }
    });
    let mut involved = vec![false; generating.len()];
    for id in blocked.closure_of(grammar.start()) {
        involved[id.index()] = !generating[id.index()];
    }
    let is_involved = |id: &NonterminalId| involved[id.index()];
    let is_impossible = |rule: &&Rule| {
        let mut terminals = rule.body().iter().filter_map(|symbol| symbol.terminal());
        terminals.any(|id| grammar.terminal(id).matches_nothing())
    };
    let undefined = grammar.nonterminals().filter(|&id| grammar.rules_of(id).is_empty());
    let impossible = grammar.rules().iter().filter(is_impossible).map(Rule::head);
    let endless = blocked.cycles().into_iter().filter(|cycle| {
        let leaves = |to: &NonterminalId| is_involved(to) && cycle.binary_search(to).is_err();
        !cycle.iter().any(|&id| blocked.successors(id).iter().any(leaves))
    });

    let causes = [
        (undefined.collect::<Vec<_>>(), "is undefined", "are undefined"),
        (impossible.collect(), "needs what no input matches", "need what no input matches"),
        (endless.flatten().collect(), "cannot end its recursion", "cannot end their recursion"),
    ];
    let clauses = causes.into_iter().filter_map(|(mut ids, one, several)| {
        ids.retain(is_involved);
        ids.iter_mut().for_each(|id| *id = grammar.original(*id));
        if ids.iter().any(|&id| !grammar.is_helper(id)) {
            ids.retain(|&id| !grammar.is_helper(id));
        }
        ids.sort_unstable();
        ids.dedup();
        let predicate = if ids.len() == 1 { one } else { several };
        (!ids.is_empty()).then(|| format!("{} {predicate}", listed(grammar, &ids)))
    });
    Some(format!("{}, so {start} derives nothing", clauses.collect::<Vec<_>>().join(" and ")))
}

fn listed(grammar: &Grammar, ids: &[NonterminalId]) -> String {
    let quoted = |&id| format!("`{}`", printable(grammar.name(id)));
    let names = ids.iter().take(SHOWN_NAMES).map(quoted).collect::<Vec<_>>().join(", ");
    match ids.len().saturating_sub(SHOWN_NAMES) {
        0 => names,
        more => format!("{names} and {more} more"),
    }
}
