//! Deterministic automata over characters.

use kasami_grammar::CharSet;
use kasami_grammar::analysis::Unfolding;
use rustc_hash::{FxHashMap, FxHashSet};

use super::Work;
use super::regular::Nfa;
use crate::report::Halt;

pub(super) type State = u32;

/// The state from which nothing is accepted.
pub(super) const DEAD: State = State::MAX;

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
    let mut subsets = vec![closure(work, nfa, vec![Unfolding::START])?];
    let mut ids = FxHashMap::from_iter([(subsets[0].clone(), base)]);
    let mut next = 0;
    while let Some(subset) = subsets.get(next) {
        work.automata.accepts.push(subset.contains(&Unfolding::ACCEPT));
        let edges = subset.iter().flat_map(|&state| &nfa.edges[state as usize]);
        let edges: Vec<(&CharSet, u32)> =
            edges.filter_map(|&(set, to)| Some((&nfa.sets[set? as usize], to))).collect();
        work.spend(edges.iter().map(|(set, _)| set.ranges().len() / 4).sum())?;
        let sets: Vec<CharSet> = edges.iter().map(|&(set, _)| set.clone()).collect();
        let mut moves: Vec<(CharSet, State)> = Vec::new();
        for block in CharSet::partition(&sets, |cuts| work.spend(cuts))? {
            work.spend(block.ranges().len() + edges.len() / 16)?;
            let sample = block.ranges()[0].0;
            let targets = edges.iter().filter(|(set, _)| set.contains(sample)).map(|&(_, to)| to);
            let to =
                *ids.entry(closure(work, nfa, targets.collect())?).or_insert_with_key(|subset| {
                    subsets.push(subset.clone());
                    base + subsets.len() as State - 1
                });
            match moves.iter_mut().find(|(_, known)| *known == to) {
                Some((set, _)) => *set = set.union(&block),
                None => moves.push((block, to)),
            }
        }
        work.automata.moves.push(moves);
        next += 1;
    }
    Ok(base)
}

/// The states that read or accept, among those that `pending` reach without reading.
fn closure(work: &mut Work, nfa: &Nfa, mut pending: Vec<u32>) -> Result<Vec<u32>, Halt> {
    let (mut seen, mut subset) = (FxHashSet::default(), Vec::new());
    while let Some(state) = pending.pop() {
        if seen.insert(state) {
            let edges = &nfa.edges[state as usize];
            pending.extend(edges.iter().filter(|(set, _)| set.is_none()).map(|&(_, to)| to));
            if state == Unfolding::ACCEPT || edges.iter().any(|(set, _)| set.is_some()) {
                subset.push(state);
            }
        }
    }
    work.spend(subset.len() + seen.len() / 16)?;
    subset.sort_unstable();
    Ok(subset)
}
