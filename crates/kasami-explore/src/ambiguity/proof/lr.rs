//! The LALR(1) and LR(1) conditions.

use std::collections::VecDeque;

use kasami_limits::{LimitError, Meter};
use rustc_hash::FxHashMap;

use super::items::{Items, Next};
use super::sets::{Sets, claim, insert, merge};
use crate::letters::Letter;

/// An automaton can have exponentially many states. After this many steps there is no proof.
const MOST_WORK: u64 = 40_000_000;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum States {
    /// States with the same items are one, whose lookaheads grow: LALR(1).
    Merged,
    Canonical,
}

/// Some items, and their sets of lookaheads end to end.
#[derive(Clone, Default, PartialEq, Eq, Hash)]
struct State {
    items: Vec<usize>,
    lookaheads: Vec<u64>,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Move {
    Shift(Letter),
    Goto(usize),
}

/// Whether the automaton is built without a conflict.
pub(super) fn is_deterministic(
    items: &Items,
    states: States,
    meter: &mut Meter,
) -> Result<bool, LimitError> {
    let mut first = State { items: vec![0], lookaheads: vec![0; items.width] };
    insert(&mut first.lookaheads, items.end_of_input);
    let mut automaton = Automaton::default();
    automaton.add(first, states);
    let mut wanted = Sets::new(items.rules.len(), items.width, meter)?;
    let give_up = meter.work() + MOST_WORK;
    while let Some(id) = automaton.queue.pop_front() {
        automaton.queued[id] = false;
        let state = close(items, automaton.kernels[id].clone(), &mut wanted, meter)?;
        let moves = count_moves(items, &state);
        meter.spend(moves)?;
        meter.ensure_room(
            moves,
            2 * size_of::<(Move, usize, &[u64])>() + size_of::<u64>() * items.width,
        )?;
        // Lookaheads only grow, so a conflict now is a conflict in the end.
        if meter.work() > give_up || has_conflict(items, &state) {
            return Ok(false);
        }
        for kernel in successors(items, &state) {
            meter.spend(4 + kernel.items.len() + kernel.lookaheads.len())?;
            meter.ensure_room(automaton.words, 2 * size_of::<u64>())?;
            automaton.add(kernel, states);
        }
    }
    Ok(true)
}

#[derive(Default)]
struct Automaton {
    kernels: Vec<State>,
    ids: FxHashMap<State, usize>,
    queue: VecDeque<usize>,
    queued: Vec<bool>,
    /// The size of the kernels, with their upkeep.
    words: usize,
}

impl Automaton {
    fn add(&mut self, kernel: State, states: States) {
        let key = match states {
            States::Merged => State { items: kernel.items.clone(), lookaheads: Vec::new() },
            States::Canonical => kernel.clone(),
        };
        let id = *self.ids.entry(key).or_insert(self.kernels.len());
        if id == self.kernels.len() {
            self.words += 16 + kernel.items.len() + kernel.lookaheads.len();
            self.kernels.push(kernel);
            self.queued.push(false);
        } else if !merge(&mut self.kernels[id].lookaheads, &kernel.lookaheads) {
            return;
        }
        if !std::mem::replace(&mut self.queued[id], true) {
            self.queue.push_back(id);
        }
    }
}

/// Adds the rules that a kernel predicts. The sets of `wanted` are empty before and after.
fn close(
    items: &Items,
    mut state: State,
    wanted: &mut Sets,
    meter: &mut Meter,
) -> Result<State, LimitError> {
    let mut predicted = Vec::new();
    let mut predict =
        |item: usize, after: &[u64], wanted: &mut Sets, grown: &mut VecDeque<usize>| {
            if let Next::Call(callee) = items.next[item]
                && items.add_lookaheads(item + 1, after, &mut wanted[callee])
            {
                predicted.push(callee);
                grown.push_back(callee);
            }
        };
    let mut grown = VecDeque::new();
    for (&item, after) in state.items.iter().zip(state.lookaheads.chunks(items.width)) {
        predict(item, after, wanted, &mut grown);
    }
    let mut after = vec![0; items.width];
    while let Some(head) = grown.pop_front() {
        meter.spend(items.rules[head].len() * items.width)?;
        after.copy_from_slice(&wanted[head]);
        items.rules[head].iter().for_each(|&item| predict(item, &after, wanted, &mut grown));
    }

    predicted.sort_unstable();
    predicted.dedup();
    let added = predicted.iter().map(|&head| items.rules[head].len()).sum();
    meter.ensure_room(added, 2 * size_of::<u64>() * (1 + items.width))?;
    for head in predicted {
        for &item in &items.rules[head] {
            state.items.push(item);
            state.lookaheads.extend(&wanted[head]);
        }
        wanted[head].fill(0);
    }
    Ok(state)
}

fn has_conflict(items: &Items, state: &State) -> bool {
    let mut taken = vec![0; items.width];
    for &item in &state.items {
        if let Next::Step(set) = items.next[item] {
            set.iter().for_each(|&letter| insert(&mut taken, letter));
        }
    }
    let mut all = state.items.iter().zip(state.lookaheads.chunks(items.width));
    all.any(|(&item, after)| matches!(items.next[item], Next::End) && !claim(&mut taken, after))
}

/// An item that wants a set has a move for each of its letters.
fn count_moves(items: &Items, state: &State) -> usize {
    let moves = |&item: &usize| match items.next[item] {
        Next::Step(set) => set.len(),
        Next::Call(_) | Next::End => 1,
    };
    state.items.iter().map(moves).sum()
}

fn successors(items: &Items, state: &State) -> Vec<State> {
    let mut moves = Vec::new();
    for (&item, after) in state.items.iter().zip(state.lookaheads.chunks(items.width)) {
        match items.next[item] {
            Next::Step(set) => {
                moves.extend(set.iter().map(|&on| (Move::Shift(on), item + 1, after)))
            }
            Next::Call(callee) => moves.push((Move::Goto(callee), item + 1, after)),
            Next::End => {}
        }
    }
    moves.sort_unstable_by_key(|&(on, item, _)| (on, item));
    let kernel = |same: &[(Move, usize, &[u64])]| State {
        items: same.iter().map(|&(_, item, _)| item).collect(),
        lookaheads: same.iter().flat_map(|&(.., after)| after).copied().collect(),
    };
    moves.chunk_by(|a, b| a.0 == b.0).map(kernel).collect()
}
