//! Looks at every text of some sequences of tokens, one character after another.
//!
//! It finds the text that few others are like, which drawing whole tokens misses. Texts that leave
//! the lexer in the same situation count as one.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::hash::Hash;
use std::ops::ControlFlow::{Break, Continue};

use kasami_automata::{DEAD, END};
use kasami_limits::{LimitError, Meter};
use rustc_hash::FxHashSet;

use super::Tokens;
use super::dfa::{KindId, cut_apart};
use super::parts::Parts;
use super::place::{ModeStacks, Place};
use super::texts::{best_letter, illegibility};
use crate::Sentence;
use crate::letters::Letter;

/// The search gives up after this many situations that have no further token.
const PATIENCE: usize = 20_000;
/// It also does after this many texts that the lexer reads otherwise.
const MISREADINGS: usize = 64;
const BYTES_PER_SITUATION: usize = 256;

#[derive(Clone, PartialEq, Eq, Hash)]
struct Situation<Rest> {
    place: Place,
    open: Option<Match>,
    /// The tokens that may come after the open match.
    rest: Rest,
}

/// A match that is being written.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Match {
    kind: KindId,
    state: u32,
    /// With trailing context, the subset of the token alone.
    token: Option<u32>,
}

/// What leads from one situation to the next.
#[derive(Clone, Copy)]
enum Move {
    Token(Letter),
    Char(char),
    Other,
}

/// A situation, the move into it, and the index of the step before.
type Step<Rest> = (Situation<Rest>, Move, usize);
type Successors<Rest> = Vec<(Situation<Rest>, Move)>;

impl Tokens {
    /// A short text of some word of a set. `firsts` gives the letters that the words of a set begin
    /// with, and the set after each. A set without any is that of the empty word.
    pub(crate) fn spell_any<Rest: Copy + Eq + Hash>(
        &self,
        words: Rest,
        firsts: impl Fn(Rest) -> Vec<(Letter, Rest)>,
        meter: &mut Meter,
    ) -> Result<Option<Sentence>, LimitError> {
        let mut search =
            Search { tokens: self, stacks: ModeStacks::new(), parts: self.texts.parts() };
        let first = Situation { place: Place::FIRST, open: None, rest: words };
        let (mut steps, mut seen) = (vec![(first, Move::Other, 0)], FxHashSet::default());
        // The most tokens come first, and among those the earliest step, which has a short text.
        let mut queue = BinaryHeap::from([(0, Reverse(0))]);
        let (mut furthest, mut idle, mut misread) = (0, 0, 0);
        while let Some((count, Reverse(index))) = queue.pop() {
            (furthest, idle) = if count > furthest { (count, 0) } else { (furthest, idle + 1) };
            if idle > PATIENCE || misread == MISREADINGS {
                break;
            }
            let Situation { ref place, open, rest } = steps[index].0;
            let successors = if let Some(open) = open {
                search.go_on(place, open, rest, meter)?
            } else {
                let firsts = firsts(rest);
                if firsts.is_empty() && place.may_end(&self.texts.dfa) {
                    let (text, word) = written(&steps, index);
                    match self.judge(&text, &word, meter)? {
                        Break(found) => return Ok(found),
                        Continue(()) => misread += 1,
                    }
                }
                search.begin(place, &firsts, rest, meter)?
            };
            for (situation, step) in successors {
                if seen.insert(situation.clone()) {
                    queue.push((situation.place.tokens, Reverse(steps.len())));
                    steps.push((situation, step, index));
                }
            }
            meter.ensure_room(steps.len(), BYTES_PER_SITUATION)?;
        }
        Ok(None)
    }
}

/// The text and the letters of the way to a step.
fn written<Rest>(steps: &[Step<Rest>], last: usize) -> (String, Vec<Letter>) {
    let path = std::iter::successors(Some(last), |&at| (at > 0).then(|| steps[at].2));
    let (mut text, mut word) = (String::new(), Vec::new());
    for at in Vec::from_iter(path).into_iter().rev() {
        match steps[at].1 {
            Move::Token(letter) => word.push(letter),
            Move::Char(c) => text.push(c),
            Move::Other => {}
        }
    }
    (text, word)
}

struct Search<'a> {
    tokens: &'a Tokens,
    stacks: ModeStacks,
    parts: Parts<'a>,
}

impl Search<'_> {
    /// Begins one of the tokens that may come first in `rest`, or text that the rules do not see.
    fn begin<Rest: Copy>(
        &mut self,
        place: &Place,
        firsts: &[(Letter, Rest)],
        rest: Rest,
        meter: &mut Meter,
    ) -> Result<Successors<Rest>, LimitError> {
        let Tokens { texts, members, .. } = self.tokens;
        let tokens = firsts.iter().flat_map(|&(letter, rest)| {
            let kinds = members[letter as usize].kinds.iter();
            kinds.map(move |&kind| (kind, rest, Move::Token(letter)))
        });
        let silent = texts.silent.iter().map(|&kind| (kind, rest, Move::Other));
        let (state, mut successors) = (place.start(&texts.dfa), Vec::new());
        for (kind, rest, step) in tokens.chain(silent) {
            meter.tick()?;
            if texts.distance(state, kind).is_some() {
                let open = Some(Match { kind, state, token: self.parts.start(kind, meter)? });
                successors.push((Situation { place: place.clone(), open, rest }, step));
            }
        }
        Ok(successors)
    }

    /// Ends a match, or adds a character to it.
    fn go_on<Rest: Copy>(
        &mut self,
        place: &Place,
        Match { kind, state, token }: Match,
        rest: Rest,
        meter: &mut Meter,
    ) -> Result<Successors<Rest>, LimitError> {
        let (texts, dfa) = (&self.tokens.texts, &self.tokens.texts.dfa);
        let mut successors = Vec::new();
        if token.map_or(dfa.kind_of(state) == Some(kind), |token| self.parts.accepts(token))
            && let Some(place) = place.clone().end_match(texts, (kind, state), &mut self.stacks)
        {
            successors.push((Situation { place, open: None, rest }, Move::Other));
        }
        for letter in self.characters(place, state) {
            meter.spend(8)?;
            let to = dfa.step(state, letter).filter(|&to| texts.distance(to, kind).is_some());
            let Some((state, place)) = to.and_then(|to| Some((to, place.read(dfa, letter)?)))
            else {
                continue;
            };
            let token = token.map(|from| self.parts.step(from, letter, meter)).transpose()?;
            if token != Some(DEAD) {
                let open = Some(Match { kind, state, token });
                let step = char::from_u32(letter).map_or(Move::Other, Move::Char);
                successors.push((Situation { place, open, rest }, step));
            }
        }
        Ok(successors)
    }

    /// One of each range that neither `state` nor a scan divides, the most legible first.
    fn characters(&self, place: &Place, state: u32) -> Vec<u32> {
        let states = &self.tokens.texts.dfa.states;
        let edges = place.scans().chain([state]).flat_map(|it| &states[it as usize].edges);
        let ranges = edges.map(|edge| edge.0).chain([('\n'.into(), '\n'.into()), (END, END)]);
        let mut best = Vec::from_iter(cut_apart(ranges).filter_map(|range| best_letter(&[range])));
        best.sort_by_key(|&letter| illegibility(letter));
        best
    }
}
