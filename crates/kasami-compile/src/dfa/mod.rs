//! Minimal DFAs over bytes, for the start rules that are regular as a whole.
//!
//! `nfa` unfolds the rules, `subsets` makes that deterministic, and `minimize` merges states.
//! Each gives up at a fixed size, and the start is then left to the general engines.

mod minimize;
mod nfa;
mod subsets;

use kasami_grammar::{Grammar, NonterminalId};
use kasami_limits::{Budget, LimitError};
use kasami_recognize::Unit;
use kasami_recognize::tables::{Dfa, Tables};
use rustc_hash::FxHashMap;

use self::nfa::NfaMaker;

/// A complete DFA. State 0 is dead.
struct Automaton {
    column_of_byte: [u8; 256],
    rows: Vec<Vec<u32>>,
    accepting: Vec<bool>,
    start: u32,
}

/// The DFA of each start of `tables`, which were made from `grammar`.
pub(crate) fn of_starts(
    grammar: &Grammar,
    tables: &Tables,
    budget: &Budget<'_>,
) -> Result<Vec<Option<Dfa>>, LimitError> {
    if tables.alphabet.unit == Unit::Words {
        return Ok(vec![None; tables.rules.starts.len()]);
    }
    let mut useful = grammar.without_rules();
    for rule in tables.rules.rules.iter().map(|rule| &grammar.rules()[rule.origin as usize]) {
        useful.add_rule(rule.head(), rule.body().iter().copied(), None);
    }
    let maker = NfaMaker::new(&useful, tables);
    let of_start = |&start: &u32| {
        budget.check()?;
        let nfa = maker.nfa(NonterminalId::from_index(start as usize));
        let automaton = nfa.and_then(|nfa| subsets::determinize(&nfa));
        Ok(automaton.and_then(|automaton| pack(&minimize::minimize(&automaton))))
    };
    tables.rules.starts.iter().map(of_start).collect()
}

/// Merges equal columns and numbers the states as [`Dfa`] wants them, if 16 bits can.
fn pack(automaton: &Automaton) -> Option<Dfa> {
    let Automaton { rows, accepting, .. } = automaton;
    let (mut kept, mut known) = (Vec::new(), FxHashMap::default());
    let byte_classes = automaton.column_of_byte.map(|old| {
        let column: Vec<u32> = rows.iter().map(|row| row[usize::from(old)]).collect();
        *known.entry(column).or_insert_with(|| {
            kept.push(usize::from(old));
            (kept.len() - 1) as u8
        })
    });
    u16::try_from(rows.len() * kept.len()).ok()?;

    let mut order: Vec<usize> = (0..rows.len()).collect();
    order.sort_by_key(|&state| accepting[state]);
    let mut renamed = vec![0; rows.len()];
    for (rank, &state) in order.iter().enumerate() {
        renamed[state] = (rank * kept.len()) as u16;
    }
    let next = order.iter().flat_map(|&state| kept.iter().map(move |&column| rows[state][column]));
    let next = next.map(|target| renamed[target as usize]).collect();
    let first_accepting = accepting.iter().filter(|&&accepts| !accepts).count() * kept.len();
    Some(Dfa::owned(byte_classes, next, renamed[automaton.start as usize], first_accepting as u16))
}
