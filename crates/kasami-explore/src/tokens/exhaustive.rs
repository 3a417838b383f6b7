//! Looks at every text of some tokens, one character after another.
//!
//! It finds the text that few others are like, which drawing whole tokens misses. Texts that leave
//! the lexer in the same situation count as one.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::ops::ControlFlow;

use kasami_automata::{DEAD, END};
use kasami_limits::{LimitError, Meter};
use rustc_hash::FxHashSet;

use super::dfa::KindId;
use super::parts::Parts;
use super::place::{ModeStacks, Place};
use super::texts::{Texts, best_letter, illegibility};

/// The search gives up after this many situations that have no further token.
const PATIENCE: usize = 20_000;
const BYTES_PER_SITUATION: usize = 256;

/// A place, and the match that is being written there.
type Situation = (Place, Option<Match>);

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Match {
    kind: KindId,
    state: u32,
    /// With trailing context, the subset of the token alone.
    token: Option<u32>,
}

/// A situation, the index of the one before it, and the character between the two.
type Step = (Situation, usize, Option<char>);

/// Offers texts whose tokens have, in turn, one of the kinds of each of `tokens`, until `judge`
/// breaks.
pub(super) fn search<T>(
    texts: &Texts,
    tokens: &[&[KindId]],
    meter: &mut Meter,
    mut judge: impl FnMut(&str, &mut Meter) -> Result<ControlFlow<Option<T>>, LimitError>,
) -> Result<Option<T>, LimitError> {
    let mut search = Search { texts, tokens, stacks: ModeStacks::new(), parts: texts.parts() };
    let mut steps: Vec<Step> = vec![((Place::FIRST, None), 0, None)];
    let mut seen = FxHashSet::default();
    // The most tokens come first, and among those the earliest step, which has a short text.
    let mut queue = BinaryHeap::from([(0, Reverse(0))]);
    let (mut furthest, mut idle) = (0, 0);
    while let Some((count, Reverse(index))) = queue.pop() {
        (furthest, idle) = if count > furthest { (count, 0) } else { (furthest, idle + 1) };
        if idle > PATIENCE {
            break;
        }
        let (place, open) = &steps[index].0;
        if count == tokens.len()
            && open.is_none()
            && place.may_end(&texts.dfa)
            && let ControlFlow::Break(found) = judge(&text_of(&steps, index), meter)?
        {
            return Ok(found);
        }
        let successors = match *open {
            None => search.begin(place, meter)?,
            Some(open) => search.go_on(place, open, meter)?,
        };
        for (situation, letter) in successors {
            if seen.insert(situation.clone()) {
                queue.push((situation.0.tokens, Reverse(steps.len())));
                steps.push((situation, index, letter));
            }
        }
        meter.ensure_room(steps.len(), BYTES_PER_SITUATION)?;
    }
    Ok(None)
}

fn text_of(steps: &[Step], last: usize) -> String {
    let path = std::iter::successors(Some(last), |&at| (at > 0).then(|| steps[at].1));
    Vec::from_iter(path.filter_map(|at| steps[at].2)).into_iter().rev().collect()
}

struct Search<'a> {
    texts: &'a Texts,
    tokens: &'a [&'a [KindId]],
    stacks: ModeStacks,
    parts: Parts<'a>,
}

type Successors = Vec<(Situation, Option<char>)>;

impl Search<'_> {
    /// Begins the next token, or text that the rules do not see.
    fn begin(&mut self, place: &Place, meter: &mut Meter) -> Result<Successors, LimitError> {
        let (texts, state) = (self.texts, place.start(&self.texts.dfa));
        let token = self.tokens.get(place.tokens).copied().unwrap_or_default();
        meter.spend(token.len() + texts.silent.len())?;
        let mut successors = Vec::new();
        for &kind in token.iter().chain(&texts.silent) {
            if texts.distance(state, kind).is_some() {
                let token = self.parts.start(kind, meter)?;
                successors.push(((place.clone(), Some(Match { kind, state, token })), None));
            }
        }
        Ok(successors)
    }

    /// Ends a match, or adds a character to it.
    fn go_on(
        &mut self,
        place: &Place,
        Match { kind, state, token }: Match,
        meter: &mut Meter,
    ) -> Result<Successors, LimitError> {
        let (texts, dfa) = (self.texts, &self.texts.dfa);
        let mut successors = Vec::new();
        if token.map_or(dfa.kind_of(state) == Some(kind), |token| self.parts.accepts(token)) {
            let next = place.clone().end_match(texts, (kind, state), &mut self.stacks);
            successors.extend(next.map(|next| ((next, None), None)));
        }
        for letter in self.letters(place, state) {
            meter.spend(8)?;
            let to = dfa.step(state, letter).filter(|&to| texts.distance(to, kind).is_some());
            let Some((state, next)) = to.and_then(|to| Some((to, place.read(dfa, letter)?))) else {
                continue;
            };
            let token = token.map(|from| self.parts.step(from, letter, meter)).transpose()?;
            if token != Some(DEAD) {
                let open = Some(Match { kind, state, token });
                successors.push(((next, open), char::from_u32(letter)));
            }
        }
        Ok(successors)
    }

    /// One letter of each range that neither `state` nor a scan divides, the most legible first.
    fn letters(&self, place: &Place, state: u32) -> Vec<u32> {
        let edges =
            place.scans().chain([state]).flat_map(|it| &self.texts.dfa.states[it as usize].edges);
        let ranges = edges.map(|edge| edge.0).chain([('\n'.into(), '\n'.into()), (END, END)]);
        let mut cuts: Vec<u32> = ranges.flat_map(|(low, high)| [low, high + 1]).collect();
        cuts.sort_unstable();
        cuts.dedup();
        let mut letters = Vec::from_iter(
            cuts.windows(2).filter_map(|pair| best_letter(&[(pair[0], pair[1] - 1)])),
        );
        letters.sort_by_key(|&letter| illegibility(letter));
        letters
    }
}
