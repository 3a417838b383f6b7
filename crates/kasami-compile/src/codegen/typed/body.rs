//! The children that a node can have, as an automaton over symbols.
//!
//! Trees leave helpers out, so a body with its helpers written out is a regular expression.

use std::collections::BTreeSet;

use kasami_recognize::tables::Symbol;

use super::rules::{Alternative, UserRules};

/// A body that takes more states, or nests deeper, is taken as any sequence of its symbols.
const MOST_STATES: usize = 2048;
const MOST_NESTING: usize = 64;

/// The state after the last child.
const DONE: usize = 0;

pub(super) enum State<'g> {
    Done,
    /// The preferred state comes first.
    Fork(Vec<usize>),
    Child(Child<'g>),
}

/// One place where a symbol is written.
pub(super) struct Child<'g> {
    pub(super) symbol: Symbol,
    pub(super) label: Option<&'g str>,
    /// Which of the body's alternatives it is written in.
    pub(super) alternative: usize,
    pub(super) then: usize,
}

/// The children of the nodes that take one of some alternatives. The last state is the first.
pub(super) struct Body<'g> {
    pub(super) states: Vec<State<'g>>,
}

impl<'g> Body<'g> {
    pub(super) fn new(rules: &UserRules<'g>, alternatives: &[&Alternative<'g>]) -> Self {
        let mut maker = Maker { rules, states: vec![State::Done], alternative: 0 };
        // States are made from the last to the first, since each names the next.
        let entries = alternatives.iter().enumerate().rev().map(|(index, alternative)| {
            maker.alternative = index;
            maker.sequence(&alternative.body, None, DONE, 0)
        });
        match entries.collect::<Option<Vec<_>>>() {
            Some(entries) => maker.states.push(State::Fork(entries.into_iter().rev().collect())),
            None => maker.any_sequence(alternatives),
        }
        Self { states: maker.states }
    }

    /// The places in the order they are written, each with its state.
    pub(super) fn children(&self) -> impl Iterator<Item = (usize, &Child<'g>)> {
        self.states.iter().enumerate().rev().filter_map(|(index, state)| match state {
            State::Child(child) => Some((index, child)),
            _ => None,
        })
    }

    fn successors(&self, state: usize) -> &[usize] {
        match &self.states[state] {
            State::Done => &[],
            State::Fork(targets) => targets,
            State::Child(child) => std::slice::from_ref(&child.then),
        }
    }

    /// Whether the first of `places` or the end that can be met from `pending` is as `wanted` says.
    fn meets(
        &self,
        mut pending: Vec<usize>,
        places: &[usize],
        wanted: impl Fn(usize) -> bool,
    ) -> bool {
        let (mut is_seen, mut is_place) =
            (vec![false; self.states.len()], vec![false; self.states.len()]);
        places.iter().for_each(|&place| is_place[place] = true);
        while let Some(state) = pending.pop() {
            if state == DONE || is_place[state] {
                if wanted(state) {
                    return true;
                }
            } else if !std::mem::replace(&mut is_seen[state], true) {
                pending.extend(self.successors(state));
            }
        }
        false
    }

    /// Whether a node can have no child from any of `places`.
    pub(super) fn can_lack(&self, places: &[usize]) -> bool {
        self.meets(vec![self.states.len() - 1], places, |state| state == DONE)
    }

    /// Whether a node can have several children from `places`.
    pub(super) fn can_repeat(&self, places: &[usize]) -> bool {
        let after = places.iter().flat_map(|&place| self.successors(place)).copied();
        self.meets(after.collect(), places, |state| state != DONE)
    }

    /// For each state, the number of children before it, if that is always the same.
    pub(super) fn positions(&self) -> Vec<Option<usize>> {
        let mut positions: Vec<Option<Option<usize>>> = vec![None; self.states.len()];
        let mut pending = vec![(self.states.len() - 1, Some(0))];
        while let Some((state, position)) = pending.pop() {
            let joined =
                position.filter(|_| positions[state].is_none_or(|known| known == position));
            if positions[state].replace(joined) != Some(joined) {
                let step = usize::from(matches!(self.states[state], State::Child(_)));
                pending.extend(
                    self.successors(state).iter().map(|&to| (to, joined.map(|at| at + step))),
                );
            }
        }
        positions.into_iter().map(Option::flatten).collect()
    }
}

struct Maker<'r, 'g> {
    rules: &'r UserRules<'g>,
    states: Vec<State<'g>>,
    alternative: usize,
}

impl<'g> Maker<'_, 'g> {
    fn add(&mut self, state: State<'g>) -> Option<usize> {
        self.states.push(state);
        (self.states.len() < MOST_STATES).then_some(self.states.len() - 1)
    }

    /// The state from which `symbols` lead to `then`. One without a label takes `outer_label`.
    fn sequence(
        &mut self,
        symbols: &[(Symbol, Option<&'g str>)],
        outer_label: Option<&'g str>,
        then: usize,
        nesting: usize,
    ) -> Option<usize> {
        symbols.iter().rev().try_fold(then, |then, &(symbol, label)| {
            let (label, alternative) = (label.or(outer_label), self.alternative);
            match self.rules.helper(symbol) {
                Some(helper) if nesting < MOST_NESTING => {
                    self.helper(helper, label, then, nesting + 1)
                }
                Some(_) => None,
                None => self.add(State::Child(Child { symbol, label, alternative, then })),
            }
        })
    }

    fn helper(
        &mut self,
        id: u32,
        label: Option<&'g str>,
        then: usize,
        nesting: usize,
    ) -> Option<usize> {
        let is_loop = |it: &&Alternative| {
            it.body.first().map(|first| first.0) == Some(Symbol::Nonterminal(id))
        };
        let (loops, bases): (Vec<_>, Vec<_>) =
            self.rules.alternatives(id).iter().partition(is_loop);
        let non_greedy = self.rules.is_non_greedy(id);
        let again = self.add(State::Done)?;
        let mut rounds = Vec::new();
        for round in loops.iter().rev() {
            rounds.insert(0, self.sequence(&round.body[1..], label, again, nesting)?);
        }
        rounds.insert(if non_greedy { 0 } else { rounds.len() }, then);
        self.states[again] = State::Fork(rounds);

        let mut firsts = Vec::new();
        for base in bases.iter().rev() {
            firsts.insert(0, self.sequence(&base.body, label, again, nesting)?);
        }
        firsts.sort_by_key(|&first| (first == again) != non_greedy);
        self.add(State::Fork(firsts))
    }

    /// Starts again, with every symbol that the alternatives can hold in any order and number.
    fn any_sequence(&mut self, alternatives: &[&Alternative<'g>]) {
        let mut pending: Vec<Symbol> = alternatives.iter().flat_map(|it| it.symbols()).collect();
        let mut symbols = BTreeSet::new();
        while let Some(symbol) = pending.pop() {
            if let (true, Some(helper)) = (symbols.insert(symbol), self.rules.helper(symbol)) {
                pending
                    .extend(self.rules.alternatives(helper).iter().flat_map(Alternative::symbols));
            }
        }
        symbols.retain(|&symbol| self.rules.helper(symbol).is_none());
        let first = symbols.len() + 1;
        let child =
            |symbol| State::Child(Child { symbol, label: None, alternative: 0, then: first });
        self.states =
            [State::Done].into_iter().chain(symbols.into_iter().rev().map(child)).collect();
        self.states.push(State::Fork((0..first).rev().collect()));
    }
}
