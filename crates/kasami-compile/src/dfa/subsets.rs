//! Runs the subset construction to its end.

use kasami_automata::{DEAD, Nfa, Subsets};
use kasami_grammar::analysis::Unfolding;

use super::Automaton;

const MOST_STATES: usize = 30_000;
/// The most threads that are followed, which bounds time and memory.
const MOST_VISITS: usize = 15_000_000;

/// The DFA of `nfa`, whose letters are bytes, unless it is too large.
pub(super) fn determinize(nfa: &Nfa) -> Option<Automaton> {
    let column_of_byte = columns(nfa);
    let column = |byte: u32| usize::from(column_of_byte[byte as usize]);
    let mut room = MOST_VISITS;
    let mut spend = |visits| room.checked_sub(visits).map(|left| room = left).ok_or(());
    let mut subsets = Subsets::new(nfa);
    let start = subsets.start(nfa, [(0, Unfolding::START)], &mut spend).ok()?;
    let (mut rows, mut accepting) = (Vec::new(), Vec::new());
    while rows.len() < subsets.count() {
        if subsets.count() > MOST_STATES {
            return None;
        }
        let (subset, mut row) = (rows.len() as u32, vec![DEAD; column(255) + 1]);
        for ((low, high), to) in subsets.moves(nfa, subset, &mut spend).ok()? {
            row[column(low)..=column(high)].fill(to);
        }
        rows.push(row);
        accepting.push(subsets.accepted(nfa, subset).next().is_some());
    }
    Some(Automaton { column_of_byte, rows, accepting, start })
}

/// Gives a column to each run of bytes that no set cuts.
fn columns(nfa: &Nfa) -> [u8; 256] {
    let mut is_cut = [false; 257];
    for &(low, high) in nfa.sets.iter().flatten() {
        is_cut[low as usize] = true;
        is_cut[high as usize + 1] = true;
    }
    let mut columns = [0; 256];
    for byte in 1..256 {
        columns[byte] = columns[byte - 1] + u8::from(is_cut[byte]);
    }
    columns
}
