//! Inputs that are one edit away from a sentence, and are not sentences.

use std::fmt;

use fastrand::Rng;
use kasami_grammar::Grammar;
use kasami_limits::{LimitError, Meter};
use kasami_recognize::{Recognizer, Unit};

use crate::explorer::accepts;
use crate::letters::{Letters, pick};
use crate::{Explorer, Sentence};

/// Random edits that are tried before one that brings in something that no terminal matches.
const TRIES: usize = 64;

impl Explorer {
    /// A source of inputs that a parser of the grammar must reject.
    pub fn near_misses(&self, grammar: &Grammar) -> Result<NearMisses, LimitError> {
        let letters = Letters::new(&[grammar], self.unit, &Meter::checked(&self.limits)?)?;
        Ok(NearMisses {
            recognizer: self.recognizer(grammar)?,
            steps: (0..letters.count()).map(|letter| letters.example(letter).to_owned()).collect(),
            foreign: letters.foreign(),
            rng: Rng::with_seed(self.seed),
        })
    }
}

/// Spoils sentences, from [`Explorer::near_misses`].
pub struct NearMisses {
    recognizer: Recognizer,
    /// A character, word or byte of each class.
    steps: Vec<String>,
    foreign: Option<String>,
    rng: Rng,
}

impl NearMisses {
    /// The sentence with one character, word or byte added, dropped, replaced or swapped with the
    /// next, so that the recognizer rejects it. It is `None` if every edit tried was accepted.
    pub fn of(&mut self, sentence: &Sentence) -> Result<Option<Sentence>, LimitError> {
        let (text, unit) = (sentence.text(), self.recognizer.unit());
        let original: Vec<&str> = match unit {
            Unit::Words => text.split_whitespace().collect(),
            _ => text.split_inclusive(|_| true).collect(),
        };
        for _ in 0..TRIES {
            let mut steps = original.clone();
            let at = self.rng.u64(..=steps.len() as u64) as usize;
            let new = (!self.steps.is_empty()).then(|| pick(&self.steps, &mut self.rng));
            match (self.rng.u8(..4), new) {
                (0, Some(new)) => steps.insert(at, new),
                (1, Some(new)) if at < steps.len() => steps[at] = new,
                (2, _) if at < steps.len() => drop(steps.remove(at)),
                (3, _) if at + 1 < steps.len() => steps.swap(at, at + 1),
                _ => continue,
            }
            if let Some(miss) = self.rejected(steps)? {
                return Ok(Some(miss));
            }
        }
        let Some(foreign) = &self.foreign else { return Ok(None) };
        self.rejected([&original[..], &[foreign]].concat())
    }

    fn rejected(&self, steps: Vec<&str>) -> Result<Option<Sentence>, LimitError> {
        let input = Sentence::new(self.recognizer.unit(), steps);
        Ok((!accepts(&self.recognizer, &input)?).then_some(input))
    }
}

impl fmt::Debug for NearMisses {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("NearMisses").finish_non_exhaustive()
    }
}
