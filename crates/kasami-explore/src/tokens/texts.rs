//! The texts of each kind of match, as walks through the lexers' automaton.

use fastrand::Rng;
use kasami_automata::{END, Letters, Patterns};
use kasami_limits::{LimitError, Meter};
use rustc_hash::FxHashMap;

use super::dfa::{Dfa, KindId, Role};
use super::parts::Parts;

/// What is easiest to read comes first.
const FAVOURITES: [(char, char); 8] = [
    ('a', 'z'),
    ('0', '9'),
    ('A', 'Z'),
    (' ', '~'),
    ('\n', '\n'),
    ('\t', '\r'),
    ('¡', char::MAX),
    ('\0', '¡'),
];
/// How many of those are printable ASCII.
const PRINTABLE: usize = 4;
/// A random walk strays for at most this many characters before it takes the shortest way.
const MOST_STRAYING: u32 = 6;

/// Characters, of which the last may be [`END`].
pub(super) type Text = Vec<u32>;

pub(super) struct Texts {
    pub(super) dfa: Dfa,
    /// For each kind, the fewest characters that lead to it from each state that can reach it.
    distances: Vec<FxHashMap<u32, u32>>,
    /// The kinds that the rules do not see.
    pub(super) silent: Vec<KindId>,
    patterns: Patterns,
}

impl Texts {
    /// `patterns` are those of the first lexer.
    pub(super) fn new(
        dfa: Dfa,
        patterns: &Patterns,
        meter: &mut Meter,
    ) -> Result<Self, LimitError> {
        let mut sources = vec![Vec::new(); dfa.states.len()];
        let mut queues = vec![Vec::new(); dfa.kinds.len()];
        for (from, state) in (0..).zip(&dfa.states) {
            state.kind.inspect(|&kind| queues[kind].push(from));
            for &(_, to) in &state.edges {
                if sources[to as usize].last() != Some(&from) {
                    sources[to as usize].push(from);
                }
            }
        }
        let (mut distances, mut entries) = (Vec::new(), 0);
        for mut queue in queues {
            let mut found: FxHashMap<u32, u32> = queue.iter().map(|&state| (state, 0)).collect();
            let mut done = 0;
            while let Some(&state) = queue.get(done) {
                let further = found[&state] + 1;
                meter.spend(1 + sources[state as usize].len())?;
                for &source in &sources[state as usize] {
                    found.entry(source).or_insert_with(|| {
                        queue.push(source);
                        further
                    });
                }
                done += 1;
            }
            entries += found.len();
            meter.ensure_room(entries, 24)?;
            distances.push(found);
        }
        let is_silent = |&id: &KindId| matches!(dfa.kinds[id].role, Role::Skip | Role::More);
        let silent = (0..dfa.kinds.len()).filter(is_silent).collect();
        Ok(Self { dfa, distances, silent, patterns: patterns.clone() })
    }

    pub(super) fn distance(&self, from: u32, kind: KindId) -> Option<u32> {
        self.distances[kind].get(&from).copied()
    }

    /// The states in which a text of some kind can end.
    pub(super) fn ends(&self, kind: KindId) -> impl Iterator<Item = u32> {
        self.distances[kind].iter().filter(|entry| *entry.1 == 0).map(|entry| *entry.0)
    }

    pub(super) fn has_context(&self, kind: KindId) -> bool {
        self.patterns.get(self.dfa.kinds[kind].pattern).parts.is_some()
    }

    pub(super) fn parts(&self) -> Parts<'_> {
        Parts::new(&self.dfa, &self.patterns)
    }

    /// A shortest text of a kind, in the first mode that has one, without its trailing context.
    pub(super) fn example(&self, kind: KindId, meter: &mut Meter) -> Result<String, LimitError> {
        let text = self.dfa.starts.iter().flatten().find_map(|&start| self.walk(start, kind, None));
        let text = text.unwrap_or_default();
        let token = self.parts().without_context(kind, &text, meter)?.unwrap_or_default();
        Ok(token.iter().copied().filter_map(char::from_u32).collect())
    }

    /// A text that leads from `start` to a kind, with its trailing context. It is the shortest
    /// and most readable, unless there is something `random`: a generator, and whether to keep to
    /// printable ASCII where that can be.
    pub(super) fn walk(
        &self,
        start: u32,
        kind: KindId,
        mut random: Option<(&mut Rng, bool)>,
    ) -> Option<Text> {
        let (mut state, mut text) = (start, Text::new());
        let straying = random.as_mut().map_or(0, |(rng, _)| rng.u32(..=MOST_STRAYING));
        let mut prefers_capitals = None;
        loop {
            let (distance, may_stray) =
                (self.distance(state, kind)?, text.len() < straying as usize);
            let edges = self.dfa.states[state as usize].edges.iter();
            let is_open = |&&((low, _), to): &&(Letters, u32)| {
                self.distance(to, kind)
                    .is_some_and(|left| left < distance || may_stray && low != END)
            };
            let open: Vec<Letters> = edges.filter(is_open).map(|edge| edge.0).collect();
            let letter = match &mut random {
                // A keyword is easier to read if all of it is in one case.
                Some((rng, true)) if let Some([capital, small]) = both_cases(&open) => {
                    Some(if *prefers_capitals.get_or_insert_with(|| rng.bool()) {
                        capital
                    } else {
                        small
                    })
                }
                Some((rng, is_tidy)) => any_letter(&open, *is_tidy, rng),
                None => None,
            };
            let closer = |&(low, _): &Letters| {
                self.dfa.step(state, low).and_then(|to| self.distance(to, kind)) < Some(distance)
            };
            let nearest = || best_letter(&open.iter().copied().filter(closer).collect::<Vec<_>>());
            let Some(letter) = letter.or_else(nearest) else { break };
            text.push(letter);
            state = self.dfa.step(state, letter)?;
        }
        Some(text)
    }
}

/// The parts of some ranges that lie within another.
fn clipped(ranges: &[Letters], (first, last): (char, char)) -> impl Iterator<Item = Letters> {
    let clip = move |&(low, high): &Letters| (low.max(first.into()), high.min(last.into()));
    ranges.iter().map(clip).filter(|(low, high)| low <= high)
}

/// The two cases of an ASCII letter, if the ranges hold nothing else that is printable ASCII.
fn both_cases(ranges: &[Letters]) -> Option<[u32; 2]> {
    let mut letters = clipped(ranges, (' ', '~')).flat_map(|(low, high)| low..=high);
    let (capital, small) = (letters.next()?, letters.next()?);
    let is_pair = (capital as u8).is_ascii_uppercase()
        && small == u32::from((capital as u8).to_ascii_lowercase());
    (is_pair && letters.next().is_none()).then_some([capital, small])
}

/// The rank of a letter among the [`FAVOURITES`].
pub(super) fn illegibility(letter: u32) -> usize {
    let has = |range| clipped(&[(letter, letter)], range).next().is_some();
    FAVOURITES.into_iter().position(has).unwrap_or(FAVOURITES.len())
}

pub(super) fn best_letter(ranges: &[Letters]) -> Option<u32> {
    let favourite = FAVOURITES.into_iter().find_map(|range| clipped(ranges, range).next());
    favourite.or(ranges.first().copied()).map(|range| range.0)
}

/// It draws a kind of character first, so that a large set is not all rare ones.
fn any_letter(ranges: &[Letters], is_tidy: bool, rng: &mut Rng) -> Option<u32> {
    let choices = if is_tidy { &FAVOURITES[..PRINTABLE] } else { &FAVOURITES[..] };
    let first = rng.u32(..choices.len() as u32) as usize;
    let parts =
        |range| Some(clipped(ranges, range).collect::<Vec<_>>()).filter(|it| !it.is_empty());
    let parts = choices[first..].iter().chain(choices).copied().find_map(parts)?;
    let mut rest = rng.u32(..parts.iter().map(|(low, high)| high - low + 1).sum::<u32>());
    parts.into_iter().find_map(|(low, high)| {
        let letter = low + rest;
        rest = rest.saturating_sub(high - low + 1);
        (letter <= high).then_some(letter)
    })
}
