//! Random sentences of a given length.

mod counts;
mod weight;
mod weighted;

use std::fmt;

use fastrand::Rng;
use kasami_grammar::Grammar;
use kasami_limits::{LimitError, Limits, Meter};
use kasami_recognize::tables::Rules;

use self::counts::Counts;
pub use self::weighted::{WeightedDraws, WeightedError};
use crate::alphabet::Alphabet;
use crate::circuit::Circuit;
use crate::diagram::{Diagrams, Slices};
use crate::{Explorer, Sentence};

/// The sentences of one length can be too many to hold, even as a diagram.
const WORK_TO_LIST: u64 = 1 << 24;

impl Explorer {
    /// A source of random sentences. The same seed and calls give the same sentences.
    pub fn sampler(&self, grammar: &Grammar) -> Result<Sampler, LimitError> {
        self.new_sampler(grammar, false)
    }

    fn new_sampler(&self, grammar: &Grammar, is_weighted: bool) -> Result<Sampler, LimitError> {
        let mut meter = Meter::checked(&self.limits)?;
        let (alphabet, mut rules) = self.lower(grammar, &mut meter)?;
        if !is_weighted {
            rules.weights.clear();
        }
        let circuit = Circuit::new(&rules, &mut meter)?;
        let (rng, limits) = (Rng::with_seed(self.seed), self.limits.clone());
        Ok(Sampler { alphabet, rules, counts: Counts::new(circuit), rng, limits })
    }
}

/// Draws sentences of an exact length, from [`Explorer::sampler`].
///
/// Up to a length of 5,000, every parse tree of that length is equally likely, so an ambiguous
/// sentence is drawn more often. A character set counts as one terminal, however large it is.
/// Where cycles give a sentence infinitely many trees, the rules that derive each other count as
/// one rule with all their other alternatives, which vanishes in one way at most.
///
/// A longer sentence takes about linear time and is not uniform: its largest subtrees choose as
/// those of a few hundred letters do.
pub struct Sampler {
    alphabet: Alphabet,
    rules: Rules,
    counts: Counts,
    rng: Rng,
    limits: Limits,
}

impl Sampler {
    /// A sentence of `length` characters, words, bytes or tokens, or `None` if the language has
    /// none. If the tokens of many draws in a row have no text, it is the first sentence that a
    /// bounded search finds, or `None`.
    pub fn sample(&mut self, length: usize) -> Result<Option<Sentence>, LimitError> {
        let mut meter = Meter::checked(&self.limits)?;
        let mut first = self.counts.draw(length, &mut self.rng, &mut meter)?;
        if first.is_none() {
            return Ok(None);
        }
        let drawn =
            self.alphabet.draw(&mut self.rng, &mut meter, |rng, meter| match first.take() {
                None => self.counts.draw(length, rng, meter),
                first => Ok(first),
            })?;
        let (None, Alphabet::Tokens(tokens)) = (&drawn, &self.alphabet) else { return Ok(drawn) };
        let (mut slices, mut diagrams) =
            (Slices::new(Circuit::new(&self.rules, &mut meter)?), Diagrams::new());
        match meter.trial(WORK_TO_LIST, |meter| slices.sentences(length, &mut diagrams, meter))? {
            Some(words) => tokens.spell_any(words, |it| diagrams.firsts(it), &mut meter),
            None => Ok(None),
        }
    }

    /// The least length, from `length` on, that a sentence has.
    pub fn next_length(&mut self, length: usize) -> Result<Option<usize>, LimitError> {
        self.counts.next_length(length, &mut Meter::checked(&self.limits)?)
    }

    /// Says why [`sample`](Self::sample) gave no sentence of `length`.
    pub fn why_none(&mut self, length: usize) -> String {
        match self.next_length(length) {
            Ok(Some(next)) if next == length => {
                format!("no text was found that lexes to a sentence of {length} tokens")
            }
            Ok(Some(next)) => {
                format!("no sentence has length {length}; the next length with one is {next}")
            }
            Ok(None) => format!("no sentence has length {length} or more"),
            // The next length is only a hint, and can be out of reach.
            Err(_) => format!("no sentence has length {length}"),
        }
    }
}

impl fmt::Debug for Sampler {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Sampler").finish_non_exhaustive()
    }
}
