//! Deterministic automata over characters.

use kasami_automata::{Nfa, Subsets};
use kasami_grammar::CharSet;
use kasami_grammar::analysis::Unfolding;
use rustc_hash::FxHashMap;

use super::Work;
use crate::report::Halt;

pub(super) type State = u32;

/// The state from which nothing is accepted.
pub(super) const DEAD: State = State::MAX;

/// So many threads of the subset construction cost as much as one part of a grammar.
const VISITS_PER_PART: usize = 2;

/// The automata of all subtractions, with their states in one numbering.
#[derive(Default)]
pub(super) struct Automata {
    accepts: Vec<bool>,
    /// Disjoint sets, and where each leads. Any other character leads to [`DEAD`].
    moves: Vec<Vec<(CharSet, State)>>,
}

impl Automata {
    pub(super) fn accepts(&self, state: State) -> bool {
        state != DEAD && self.accepts[state as usize]
    }

    pub(super) fn moves(&self, state: State) -> &[(CharSet, State)] {
        self.moves.get(state as usize).map_or(&[], Vec::as_slice)
    }

    pub(super) fn step(&self, state: State, c: char) -> State {
        self.moves(state).iter().find(|(set, _)| set.contains(c)).map_or(DEAD, |&(_, to)| to)
    }
}

/// Adds the subset automaton of `nfa`, and returns its start.
pub(super) fn determinize(work: &mut Work, nfa: &Nfa) -> Result<State, Halt> {
    let base = work.automata.moves.len() as State;
    // The dead subset comes first, and gets no state.
    let state_of =
        |subset: u32| if subset == kasami_automata::DEAD { DEAD } else { base + subset - 1 };
    let mut subsets = Subsets::new(nfa);
    let mut visits = 0;
    let mut spend = |work: &mut Work, more: usize| {
        visits += more;
        let parts = visits / VISITS_PER_PART;
        visits %= VISITS_PER_PART;
        work.spend(parts)
    };
    let start = subsets.start(nfa, [(0, Unfolding::START)], |more| spend(work, more))?;
    let mut next = 1;
    while (next as usize) < subsets.count() {
        let mut targets: Vec<(Vec<(u32, u32)>, u32)> = Vec::new();
        let mut index_of = FxHashMap::default();
        let moves = subsets.moves(nfa, next, |more| spend(work, more))?;
        work.spend(subsets.threads(next).len() + moves.len())?;
        for (letters, to) in moves {
            let index = *index_of.entry(to).or_insert_with(|| {
                targets.push((Vec::new(), to));
                targets.len() - 1
            });
            targets[index].0.push(letters);
        }
        let moves =
            targets.into_iter().map(|(codes, to)| (CharSet::from_codes(codes), state_of(to)));
        work.automata.moves.push(moves.collect());
        work.automata.accepts.push(subsets.accepted(nfa, next).next().is_some());
        next += 1;
    }
    Ok(state_of(start))
}
