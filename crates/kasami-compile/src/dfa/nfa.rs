//! The NFA over bytes of a start rule.

use kasami_automata::Nfa;
use kasami_grammar::analysis::{Unfolder, Unfolding};
use kasami_grammar::{CharSet, Grammar, NonterminalId};
use kasami_recognize::Unit;
use kasami_recognize::tables::Tables;
use regex_syntax::utf8::Utf8Sequences;
use rustc_hash::FxHashMap;

/// The most edges over terminals, and the most over bytes.
const MOST_EDGES: usize = 500_000;

/// Inclusive ranges of bytes, one for each byte of a character.
type Spelling = Vec<(u8, u8)>;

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
    pub(super) fn nfa(&self, start: NonterminalId) -> Option<Nfa> {
        let take = |room: &mut usize, edges| room.checked_sub(edges).map(|left| *room = left);
        let mut room = MOST_EDGES;
        let unfolding = self.unfolder.unfold(start, |edges| take(&mut room, edges).ok_or(()));
        let unfolding = unfolding.ok()?.ok()?;

        let mut nfa = Nfa::with_states(unfolding.state_count as usize, Unfolding::ACCEPT);
        let (mut room, mut sets) = (MOST_EDGES, FxHashMap::default());
        for (from, terminal, mut then) in unfolding.edges {
            for &set in terminal.iter().flat_map(|id| &self.terminals[id.index()]).rev() {
                let spellings = &self.spellings[set as usize];
                take(&mut room, spellings.iter().map(Vec::len).sum())?;
                then = add_character(&mut nfa, &mut sets, spellings, then);
            }
            nfa.link(from, then);
        }
        Some(nfa)
    }
}

/// Returns a new state, from which a character with one of these spellings leads to `then`.
fn add_character(
    nfa: &mut Nfa,
    sets: &mut FxHashMap<(u8, u8), u32>,
    spellings: &[Spelling],
    then: u32,
) -> u32 {
    let fork = nfa.add_fork();
    for spelling in spellings {
        let set_of = |&(low, high): &(u8, u8)| {
            *sets.entry((low, high)).or_insert_with(|| nfa.add_set([(low.into(), high.into())]))
        };
        let path: Vec<u32> = spelling.iter().map(set_of).collect();
        let first = nfa.add_path(path.into_iter(), then);
        nfa.link(fork, first);
    }
    fork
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
