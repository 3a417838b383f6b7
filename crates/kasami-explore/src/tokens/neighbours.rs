//! Which token can come right after which.
//!
//! Two tokens cannot if the second, and all skipped text, is of another mode or would at once make
//! the first one longer. That misses longer overlaps and the stack of modes, so it may allow a
//! sequence that has no text, and never rules out one that has.

use kasami_automata::Letters;
use kasami_limits::{LimitError, Meter};
use rustc_hash::FxHashMap;

use super::dfa::{KindId, entered};
use super::texts::Texts;

/// An automaton over letters, all of whose states accept. It starts in state 0.
pub(super) struct Neighbours {
    /// For each state, whether each letter can come next.
    pub(super) allowed: Vec<Vec<bool>>,
    /// The state after each letter.
    pub(super) after: Vec<usize>,
}

impl Neighbours {
    /// `letters` has the kinds of each letter.
    pub(super) fn new(
        texts: &Texts,
        letters: &[&[KindId]],
        meter: &mut Meter,
    ) -> Result<Self, LimitError> {
        let mut finder = Finder { texts, letters, known: FxHashMap::default() };
        let first = finder.letters_from(0, |_| false, meter)?.to_vec();
        let mut states = FxHashMap::from_iter([(first.clone(), 0)]);
        let mut neighbours = Self { allowed: vec![first], after: Vec::new() };
        for kinds in letters {
            let mut row = vec![false; letters.len()];
            for &kind in *kinds {
                let ends: Vec<u32> = texts.ends(kind).collect();
                let runs_on = |first| {
                    !texts.has_context(kind)
                        && ends.iter().all(|&end| matches_after(texts, end, first))
                };
                for mode in modes_after(texts, kind) {
                    let next = finder.letters_from(mode, runs_on, meter)?;
                    row.iter_mut().zip(next).for_each(|(allowed, &next)| *allowed |= next);
                }
                meter.spend(ends.len() + letters.len())?;
            }
            neighbours.after.push(*states.entry(row).or_insert_with_key(|row| {
                neighbours.allowed.push(row.clone());
                neighbours.allowed.len() - 1
            }));
            meter.ensure_room(neighbours.allowed.len(), 2 * letters.len())?;
        }
        Ok(neighbours)
    }
}

struct Finder<'a> {
    texts: &'a Texts,
    letters: &'a [&'a [KindId]],
    /// The letters that can come next, by the states that the next match can be in at first.
    known: FxHashMap<Vec<u32>, Vec<bool>>,
}

impl Finder<'_> {
    /// The letters that can come next in a mode, if no match begins with what is `barred`.
    fn letters_from(
        &mut self,
        mode: usize,
        barred: impl Fn(Letters) -> bool,
        meter: &mut Meter,
    ) -> Result<&[bool], LimitError> {
        let (texts, dfa) = (self.texts, &self.texts.dfa);
        let mut firsts = Vec::new();
        for start in dfa.starts[mode] {
            // After an empty match, the next character is read in another mode.
            firsts.extend(dfa.kind_of(start).map(|_| start));
            let edges = dfa.states[start as usize].edges.iter();
            firsts.extend(edges.filter(|edge| !barred(edge.0)).map(|edge| edge.1));
        }
        firsts.sort_unstable();
        firsts.dedup();
        meter.spend(firsts.len())?;
        if !self.known.contains_key(&firsts) {
            let mut states = firsts.clone();
            let reaches =
                |states: &[u32], kind| states.iter().any(|&it| texts.distance(it, kind).is_some());
            let mut silent = texts.silent.clone();
            while let Some(position) = silent.iter().position(|&kind| reaches(&states, kind)) {
                meter.spend(silent.len() * states.len())?;
                let modes = modes_after(texts, silent.swap_remove(position));
                // They go in front, as a start reaches most kinds at the first look.
                states.splice(..0, modes.into_iter().flat_map(|mode| dfa.starts[mode]));
            }
            meter.spend(self.letters.len() * states.len())?;
            let row =
                self.letters.iter().map(|kinds| kinds.iter().any(|&kind| reaches(&states, kind)));
            self.known.insert(firsts.clone(), row.collect());
        }
        Ok(&self.known[&firsts])
    }
}

/// Whether each character of a range leads from `state` to a match.
fn matches_after(texts: &Texts, state: u32, (mut low, high): Letters) -> bool {
    let edges = &texts.dfa.states[state as usize].edges;
    for &((first, last), to) in &edges[edges.partition_point(|edge| edge.0.1 < low)..] {
        if first > low || texts.dfa.kind_of(to).is_none() {
            break;
        } else if last >= high {
            return true;
        }
        low = last + 1;
    }
    false
}

/// The modes that the lexer may be in after a match of some kind.
fn modes_after(texts: &Texts, kind: KindId) -> Vec<usize> {
    let all = 0..texts.dfa.starts.len();
    let has_kind = |&mode: &usize| {
        texts.dfa.starts[mode].iter().any(|&start| texts.distance(start, kind).is_some())
    };
    match texts.dfa.kinds[kind].mode_changes.last().map(|&change| entered(change)) {
        None => all.filter(has_kind).collect(),
        Some(Some(mode)) => vec![mode as usize],
        Some(None) => all.collect(),
    }
}
