//! The NFA over bytes of a start rule.

use kasami_grammar::analysis::Unfolder;
use kasami_grammar::{CharSet, Grammar, NonterminalId};
use kasami_recognize::Unit;
use kasami_recognize::tables::Tables;
use regex_syntax::utf8::Utf8Sequences;

/// The most edges over terminals, and the most over bytes.
const MOST_EDGES: usize = 500_000;

/// Inclusive ranges of bytes, one for each byte of a character.
type Spelling = Vec<(u8, u8)>;

#[derive(Clone, Default)]
pub(super) struct State {
    pub(super) on_bytes: Vec<(u8, u8, u32)>,
    pub(super) on_nothing: Vec<u32>,
}

/// What all the starts of one grammar share.
pub(super) struct NfaMaker<'a> {
    unfolder: Unfolder<'a>,
    terminals: &'a [Vec<u32>],
    /// For each set of classes.
    spellings: Vec<Vec<Spelling>>,
}

impl<'a> NfaMaker<'a> {
    /// The `grammar` has just the rules of `tables`.
    pub(super) fn new(grammar: &'a Grammar, tables: &'a Tables) -> Self {
        let mut ranges_of = vec![Vec::new(); tables.rules.class_count as usize];
        for &(low, high, class) in &tables.alphabet.chars {
            ranges_of[class as usize].push((low, high));
        }
        let spellings = tables.rules.class_sets.iter().map(|set| {
            let ranges = set.iter().flat_map(|&class| &ranges_of[class as usize]);
            spell(&CharSet::from_ranges(ranges.copied()), tables.alphabet.unit)
        });
        let (unfolder, terminals) = (Unfolder::new(grammar), &tables.rules.terminals);
        Self { unfolder, terminals, spellings: spellings.collect() }
    }

    /// The NFA of `start`, unless it is not regular by its form or is too large.
    pub(super) fn nfa(&self, start: NonterminalId) -> Option<Vec<State>> {
        let take = |room: &mut usize, edges| room.checked_sub(edges).map(|left| *room = left);
        let mut room = MOST_EDGES;
        let unfolding = self.unfolder.unfold(start, |edges| take(&mut room, edges).ok_or(()));
        let unfolding = unfolding.ok()?.ok()?;

        let mut states = vec![State::default(); unfolding.state_count as usize];
        let mut room = MOST_EDGES;
        for (mut from, terminal, to) in unfolding.edges {
            for &set in terminal.iter().flat_map(|id| &self.terminals[id.index()]) {
                let spellings = &self.spellings[set as usize];
                take(&mut room, spellings.iter().map(Vec::len).sum())?;
                from = add_character(&mut states, from, spellings);
            }
            states[from as usize].on_nothing.push(to);
        }
        Some(states)
    }
}

/// Returns the new state after one character with one of these spellings.
fn add_character(states: &mut Vec<State>, from: u32, spellings: &[Spelling]) -> u32 {
    let add_state = |states: &mut Vec<State>| {
        states.push(State::default());
        states.len() as u32 - 1
    };
    let end = add_state(states);
    for spelling in spellings {
        let mut at = from;
        for (index, &(low, high)) in spelling.iter().enumerate() {
            let next = if index + 1 == spelling.len() { end } else { add_state(states) };
            states[at as usize].on_bytes.push((low, high, next));
            at = next;
        }
    }
    end
}

fn spell(set: &CharSet, unit: Unit) -> Vec<Spelling> {
    let ranges = set.ranges().iter();
    if unit == Unit::Bytes {
        return ranges.map(|&(low, high)| vec![(low as u8, high as u8)]).collect();
    }
    let sequences = ranges.flat_map(|&(low, high)| Utf8Sequences::new(low, high));
    sequences
        .map(|bytes| bytes.as_slice().iter().map(|range| (range.start, range.end)).collect())
        .collect()
}
