//! Inputs that are one edit away from a sentence, and are not sentences.

use std::fmt;

use fastrand::Rng;
use kasami_grammar::Grammar;
use kasami_limits::{LimitError, Limits, Meter};
use kasami_recognize::tables::Lexeme;
use kasami_recognize::{Recognizer, Unit};

use crate::alphabet::Alphabet;
use crate::explorer::accepts;
use crate::letters::{Letters, pick};
use crate::tokens::lexemes;
use crate::{Explorer, Sentence};

/// Random edits that are tried before one that brings in something that no terminal matches.
const TRIES: usize = 64;

impl Explorer {
    /// A source of inputs that a parser of the grammar must reject.
    pub fn near_misses(&self, grammar: &Grammar) -> Result<NearMisses, LimitError> {
        let (mut meter, recognizer) = (Meter::checked(&self.limits)?, self.recognizer(grammar)?);
        let (steps, foreign) = match self.lower(grammar, &mut meter)?.0 {
            Alphabet::Steps(letters) => {
                let examples =
                    (0..letters.count()).map(|letter| letters.example(letter).to_owned());
                (examples.collect(), letters.foreign())
            }
            Alphabet::Tokens(tokens) => {
                // A space keeps a new token from merging with the next.
                let skips_spaces = lexemes(&recognizer, b" ", &mut meter)?.is_empty();
                let gap = if skips_spaces { " " } else { "" };
                let examples = tokens.examples().map(|text| format!("{text}{gap}"));
                (examples.collect(), Letters::new(&[grammar], self.unit, &meter)?.foreign())
            }
        };
        Ok(NearMisses {
            recognizer,
            steps,
            foreign,
            limits: self.limits.clone(),
            rng: Rng::with_seed(self.seed),
        })
    }
}

/// Spoils sentences, from [`Explorer::near_misses`].
pub struct NearMisses {
    recognizer: Recognizer,
    /// A character, word, byte or token of each class.
    steps: Vec<String>,
    foreign: Option<String>,
    limits: Limits,
    rng: Rng,
}

impl NearMisses {
    /// The sentence with one character, word, byte or token added, dropped, replaced or swapped
    /// with the next, so that the recognizer rejects it. It is `None` if every edit tried was
    /// accepted.
    pub fn of(&mut self, sentence: &Sentence) -> Result<Option<Sentence>, LimitError> {
        let (text, unit) = (sentence.text(), self.recognizer.unit());
        let original: Vec<&str> = match unit {
            Unit::Words => {
                unit.steps(text.as_bytes()).into_iter().flatten().map(|word| &text[word]).collect()
            }
            _ if self.recognizer.lexer().is_some() => {
                // Each token takes the skipped text after it along. As text, a raw byte may be two.
                let tokens = lexemes(
                    &self.recognizer,
                    sentence.as_bytes(),
                    &mut Meter::new(&self.limits, 0),
                )?;
                let offsets: Vec<usize> =
                    text.char_indices().map(|(at, _)| at).chain([text.len()]).collect();
                let start = |token: &Lexeme| {
                    if unit == Unit::Bytes { offsets[token.start] } else { token.start }
                };
                let cuts: Vec<_> = tokens.iter().map(start).chain([text.len()]).collect();
                cuts.windows(2).map(|pair| &text[pair[0]..pair[1]]).collect()
            }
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
