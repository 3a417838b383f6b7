//! The subset construction.

use kasami_grammar::analysis::Unfolding;
use rustc_hash::FxHashMap;

use super::Automaton;
use super::nfa::State;

const MOST_STATES: usize = 30_000;
/// The most NFA states and edges that are looked at, which bounds time and memory.
const MOST_VISITS: usize = 30_000_000;

/// The DFA of `nfa`, unless it is too large.
pub(super) fn determinize(nfa: &[State]) -> Option<Automaton> {
    let column_of_byte = columns(nfa);
    let column = |byte: u8| usize::from(column_of_byte[usize::from(byte)]);
    let mut subsets = Subsets {
        nfa,
        members: Vec::new(),
        ids: FxHashMap::default(),
        seen_in: vec![0; nfa.len()],
        visits: 0,
    };
    subsets.closure(Vec::new())?;
    let start = subsets.closure(vec![Unfolding::START])?;
    let mut rows = Vec::new();
    while let Some(members) = subsets.members.get(rows.len()) {
        let mut targets = vec![Vec::new(); column(u8::MAX) + 1];
        for &(low, high, to) in members.iter().flat_map(|&state| &nfa[state as usize].on_bytes) {
            targets[column(low)..=column(high)].iter_mut().for_each(|target| target.push(to));
        }
        rows.push(targets.into_iter().map(|seeds| subsets.closure(seeds)).collect::<Option<_>>()?);
    }
    let accepting =
        subsets.members.iter().map(|members| members.contains(&Unfolding::ACCEPT)).collect();
    Some(Automaton { column_of_byte, rows, accepting, start })
}

/// Gives a column to each run of bytes that no edge cuts.
fn columns(nfa: &[State]) -> [u8; 256] {
    let mut is_cut = [false; 257];
    for &(low, high, _) in nfa.iter().flat_map(|state| &state.on_bytes) {
        is_cut[usize::from(low)] = true;
        is_cut[usize::from(high) + 1] = true;
    }
    let mut columns = [0; 256];
    for byte in 1..256 {
        columns[byte] = columns[byte - 1] + u8::from(is_cut[byte]);
    }
    columns
}

struct Subsets<'a> {
    nfa: &'a [State],
    /// For each subset, its sorted states that read a byte or accept.
    members: Vec<Vec<u32>>,
    ids: FxHashMap<Vec<u32>, u32>,
    /// For each state, the stamp of the last closure that reached it.
    seen_in: Vec<usize>,
    visits: usize,
}

impl Subsets<'_> {
    /// The id of the subset that `pending` reaches without reading.
    fn closure(&mut self, mut pending: Vec<u32>) -> Option<u32> {
        self.visits += 1;
        let (stamp, mut members) = (self.visits, Vec::new());
        while let Some(id) = pending.pop() {
            self.visits += 1;
            if std::mem::replace(&mut self.seen_in[id as usize], stamp) != stamp {
                let state = &self.nfa[id as usize];
                pending.extend(&state.on_nothing);
                members
                    .extend((id == Unfolding::ACCEPT || !state.on_bytes.is_empty()).then_some(id));
            }
        }
        members.sort_unstable();
        let id = *self.ids.entry(members).or_insert_with_key(|members| {
            self.members.push(members.clone());
            self.members.len() as u32 - 1
        });
        (self.members.len() <= MOST_STATES && self.visits <= MOST_VISITS).then_some(id)
    }
}
